"""The tables with which a reader sizes a V-belt, and what a reader finds with them. Every entry is rounded down."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from toothtables.kinematics.series import Series
from toothtables.kinematics.teeth import Pair
from toothtables.standards.profile import Profile
from toothtables.standards.series import named_series
from toothtables.strength import belts
from toothtables.strength.belts import Belt, Duty, Section

SPEEDS = (700, 960, 1200, 1440, 1800, 2400, 2900)
"""Of the small pulley, in rpm."""

RATIOS = (1.1, 1.25, 1.5, 2)

_ROUND_OFF = 1e-9
_MOST_SLOPE = 15  # tenths of (D − d)/a: a wrap of 83°


@dataclass(frozen=True)
class BeltTables:
    profile: Profile

    def pulleys(self, section: Section) -> list[float]:
        """The small pulleys that both the section and the profile allow."""
        limits = self.profile.belt
        least, most = max(section.min_pulley, limits.min_pulley), min(section.max_pulley, limits.max_pulley)
        return _terms(named_series()[limits.pulley_series], least, most)

    def basic_power(self, section: Section, pulley: float, speed: float) -> float | None:
        """None where the belt runs too slowly or too fast, or carries nothing."""
        limits = self.profile.belt
        power = _down(belts.basic_power(section, pulley, speed))
        return power if limits.min_speed <= belts.belt_speed(pulley, speed) <= limits.max_speed and power > 0 else None

    def added_power(self, section: Section, ratio: float, speed: float) -> float:
        return _down(belts.added_power(section, ratio, speed))

    def length_factor(self, section: Section, length: float) -> float:
        return _down(belts.length_factor(section, length))

    @property
    def lengths(self) -> list[float]:
        """From the shortest that any pulleys need to the longest."""
        rules, smalls = self.profile.belt_rules, [d for each in self.profile.belt_sections for d in self.pulleys(each)]
        if not smalls:
            return []
        shortest = belts.standard_length(min(smalls), min(smalls), rules)
        return _terms(rules.lengths, shortest, belts.standard_length(max(smalls), self.profile.belt.max_pulley, rules))

    @property
    def wrap_factors(self) -> dict[float, float]:
        """By (D − d)/a, which stays below one over the least centre distance."""
        most = min(math.ceil(10 / self.profile.belt.min_distance - _ROUND_OFF), _MOST_SLOPE)
        return {tenths / 10: _down(belts.wrap_factor(belts.wrap_angle(tenths, 10))) for tenths in range(most + 1)}

    def choose(self, power: float, speed: float, ratio: float) -> Belt | None:
        """The first that serves, for a motor at one of the `SPEEDS` and a ratio that reduces.

        Its powers and factors are as the tables give them.
        """
        return next((belt for belt in self._tried(power, speed, ratio) if not belt.too_many), None)

    def _tried(self, power: float, speed: float, ratio: float) -> Iterator[Belt]:
        limits = self.profile.belt
        for section in self.profile.belt_sections:
            for small in self.pulleys(section):
                large = round((1 - limits.slip / 100) * small / ratio)
                basic = self.basic_power(section, small, speed)
                if not basic or not small.is_integer() or not small <= large <= limits.max_pulley:
                    continue
                exact = belts.rate_section(
                    section, Pair(int(small), large), [Duty(power, speed)], self.profile.belt_rules
                )
                slope = (large - small) / exact.centre_distance
                added = max([0.0, *(self.added_power(section, u, speed) for u in RATIOS if u <= large / small)])
                wrap = max((factor for most, factor in self.wrap_factors.items() if most >= slope), default=0)
                length = self.length_factor(section, exact.length)
                if carried := (basic + added) * wrap * length:
                    yield replace(
                        exact,
                        basic_power=basic,
                        added_power=added,
                        wrap_factor=wrap,
                        length_factor=length,
                        needed=limits.service_factor * power / carried,
                    )


def _terms(series: Series, least: float, most: float) -> list[float]:
    terms = (series.at(index).nominal for index in range(series.floor(least), series.floor(most) + 1))
    return [float(term) for term in terms if term >= least]


def _down(figure: float) -> float:
    return math.floor(100 * figure + _ROUND_OFF) / 100
