"""The rating of a V-belt, after GB/T 13575.1. The figures are second-hand, and the formula is a fit to its table.

Diameters and lengths are in mm, power in kW, a pulley's speed in rpm and the belt's in m/s.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from toothtables.kinematics.series import Series
from toothtables.kinematics.teeth import Pair

_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Section:
    """A belt's cross-section. Its table runs from `min_pulley` to `max_pulley`, and holds for the `base_length`.

    `mass` is in kg/m.
    """

    name: str
    min_pulley: float
    max_pulley: float
    c1: float
    c2: float
    c3: float
    c4: float
    bending_factor: float
    base_length: float
    groove_pitch: float
    mass: float


@dataclass(frozen=True)
class BeltRules:
    """`sections` are by rising size. `min_distance` is the least centre distance, as a share of d + D."""

    sections: tuple[Section, ...]
    lengths: Series
    service_factor: float
    max_belts: int
    min_speed: float
    max_speed: float
    min_distance: float


class Duty(NamedTuple):
    """The power that enters a belt, and the speed of the driving pulley."""

    power: float
    speed: float


@dataclass(frozen=True)
class Belt:
    """A rated belt. `needed` is the number of belts before rounding, under the hardest `duty`; infinite where the
    section carries nothing. `speed` is the belt's highest, and `wrap` is on the small pulley, in degrees.
    """

    pulleys: Pair
    section: Section
    rules: BeltRules
    length: float
    centre_distance: float
    wrap: float
    speed: float
    duty: Duty
    basic_power: float
    added_power: float
    wrap_factor: float
    length_factor: float
    needed: float

    @property
    def count(self) -> int | None:
        return math.ceil(self.needed - _ROUND_OFF) if math.isfinite(self.needed) else None

    @property
    def duty_speed(self) -> float:
        """The belt's, under its hardest duty."""
        return belt_speed(self.pulleys.driving, self.duty.speed)

    @property
    def small_pulley_speed(self) -> float:
        return self.duty.speed * self.pulleys.driving / min(self.pulleys)

    @property
    def tension(self) -> float | None:
        """Of each belt at rest, in N."""
        if not self.count:
            return None
        power = self.rules.service_factor * self.duty.power / self.count
        return initial_tension(power, self.duty_speed, self.wrap_factor, self.section.mass)

    @property
    def pull(self) -> float | None:
        """On each of the two shafts, in N."""
        return shaft_pull(self.count, self.tension, self.wrap) if self.count and self.tension else None

    @property
    def too_many(self) -> bool:
        return self.needed > self.rules.max_belts + _ROUND_OFF

    @property
    def too_small(self) -> bool:
        return min(self.pulleys) < self.section.min_pulley

    @property
    def too_slow(self) -> bool:
        return self.speed < self.rules.min_speed

    @property
    def too_fast(self) -> bool:
        return self.speed > self.rules.max_speed

    @property
    def fits(self) -> bool:
        return not (self.too_many or self.too_small or self.too_slow or self.too_fast)


def belt_speed(diameter: float, speed: float) -> float:
    return math.pi * diameter * speed / 60_000


def basic_power(section: Section, small: float, speed: float) -> float:
    """P₀ = v (C₁ − C₂/d − C₃ v² − C₄ lg v): what one belt carries on two such pulleys, at this speed in rpm.

    A pulley beyond the section's table gains nothing by bending the belt less.

    >>> from toothtables.standards.loading import load_profile
    >>> round(basic_power(load_profile().belt_sections[0], 125, 1450), 2)
    1.92
    """
    v, bent_on = belt_speed(small, speed), min(small, section.max_pulley)
    return v * (section.c1 - section.c2 / bent_on - section.c3 * v**2 - section.c4 * math.log10(v))


def added_power(section: Section, ratio: float, speed: float) -> float:
    """ΔP₀ = K_b n (1 − 1/K_i), since the large pulley bends the belt less. `ratio` is large over small."""
    k_i = ratio * math.pow(2 / (1 + math.pow(ratio, 5.3)), 1 / 5.3)
    return section.bending_factor * speed * (1 - 1 / k_i)


def belt_length(small: float, large: float, distance: float) -> float:
    """L = 2a + π(d + D)/2 + (D − d)²/(4a)."""
    return 2 * distance + math.pi * (small + large) / 2 + (large - small) ** 2 / (4 * distance)


def pulley_distance(small: float, large: float, length: float) -> float:
    """The centre distance that a belt of this length gives.

    >>> round(pulley_distance(140, 280, 1600), 1)
    464.9
    """
    straight = length - math.pi * (small + large) / 2
    return (straight + math.sqrt(straight**2 - 2 * (large - small) ** 2)) / 4


def standard_length(small: float, large: float, rules: BeltRules) -> float:
    """The shortest that parts the pulleys enough."""
    least = belt_length(small, large, rules.min_distance * (small + large))
    return next(term for term in rules.lengths.neighbours(least) if term >= least - _ROUND_OFF)


def wrap_angle(difference: float, distance: float) -> float:
    """On the small pulley, in degrees, from the difference of the diameters."""
    return 180 - 2 * math.degrees(math.asin(difference / (2 * distance)))


def wrap_factor(wrap: float) -> float:
    """K_α = 1.25 (1 − 5^(−α/180))."""
    return 1.25 * (1 - math.pow(5, -wrap / 180))


def length_factor(section: Section, length: float) -> float:
    """K_L = 1 + ½ lg(L/L₀)."""
    return 1 + math.log10(length / section.base_length) / 2


def initial_tension(power: float, speed: float, wrap_factor: float, mass: float) -> float:
    """F₀ = 500 (2.5 − K_α) P / (K_α v) + q v², for one belt's share P of the design power.

    >>> round(initial_tension(6.6 / 4, belt_speed(140, 720), 0.93, mass=0.17), 1)
    268.6
    """
    return 500 * (2.5 - wrap_factor) * power / (wrap_factor * speed) + mass * speed**2


def shaft_pull(belts: int, tension: float, wrap: float) -> float:
    """2 z F₀ sin(α/2).

    >>> round(shaft_pull(4, 268.6, 151.9), 1)
    2084.5
    """
    return 2 * belts * tension * math.sin(math.radians(wrap / 2))


def rate_section(section: Section, pulleys: Pair, duties: Sequence[Duty], rules: BeltRules) -> Belt:
    """The belts number K P / ((P₀ + ΔP₀) K_α K_L), on the shortest standard length that parts the pulleys enough."""
    small, large = sorted(pulleys)
    length = standard_length(small, large, rules)
    distance = pulley_distance(small, large, length)
    wrap = wrap_angle(large - small, distance)
    k_wrap, k_length = wrap_factor(wrap), length_factor(section, length)
    fastest = belt_speed(pulleys.driving, max(duty.speed for duty in duties))

    def under(duty: Duty) -> Belt:
        speed = duty.speed * pulleys.driving / small
        basic, added = basic_power(section, small, speed), added_power(section, large / small, speed)
        carried = max(basic + added, 0) * k_wrap * k_length
        return Belt(
            pulleys=pulleys,
            section=section,
            rules=rules,
            length=length,
            centre_distance=distance,
            wrap=wrap,
            speed=fastest,
            duty=duty,
            basic_power=basic,
            added_power=added,
            wrap_factor=k_wrap,
            length_factor=k_length,
            needed=rules.service_factor * duty.power / carried if carried > 0 else math.inf,
        )

    return max(map(under, duties), key=lambda belt: belt.needed)


def rate_belt(pulleys: Pair, duties: Sequence[Duty], rules: BeltRules) -> Belt:
    """Given pulleys, in the lightest section that fits; where none does, in that of the fewest belts.

    >>> from toothtables.standards.loading import load_profile
    >>> belt = rate_belt(Pair(140, 280), [Duty(7.5, 1440)], load_profile().belt_rules)
    >>> belt.count, belt.section.name, belt.length, belt.fits
    (4, 'A', 1600.0, True)
    """
    small = min(pulleys)
    bendable = [section for section in rules.sections if section.min_pulley <= small]
    tabulated = [section for section in bendable if small <= section.max_pulley]
    sections = tabulated or bendable[-1:] or rules.sections[:1]
    return best_belt([rate_section(section, pulleys, duties, rules) for section in sections])


def best_belt(belts: Sequence[Belt]) -> Belt:
    """Of those that fit, the lightest section and then the smallest pulley. Where none fits, the fewest belts."""
    if fitting := [belt for belt in belts if belt.fits]:
        return min(fitting, key=lambda belt: (belt.rules.sections.index(belt.section), min(belt.pulleys)))
    return min(belts, key=lambda belt: (belt.too_fast, belt.count or math.inf, min(belt.pulleys), belt.needed))
