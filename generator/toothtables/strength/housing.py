"""The lengths of a layout, and the standard parts that hold its shafts and gears. Lengths are in mm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Bearing(NamedTuple):
    """A deep-groove ball bearing. `rating` is its dynamic load rating C, in kN, and `top_speed` is in rpm."""

    designation: str
    bore: float
    outside: float
    width: float
    rating: float
    top_speed: float


class KeySize(NamedTuple):
    """The parallel key for shafts up to a diameter, and the depths of its two keyways."""

    shaft_up_to: float
    width: float
    height: float
    depth_in_shaft: float
    depth_in_hub: float


@dataclass(frozen=True)
class Housing:
    """The figures of a profile's [housing]. Each of `grooves` is a module, and the groove for gears up to it."""

    stage_gap: float
    wall_gap: float
    wall_thickness: float
    grooves: tuple[tuple[float, float], ...]
    fork: float
    neutral_gap: float
    claws: float
    pulley_edges: float
    spindle_span: float
    wall_saving: float
    seat_gap: float
    bearing_life: float
    key_stress: float
    bearings: tuple[Bearing, ...]
    keys: tuple[KeySize, ...]

    def groove(self, module: float) -> float:
        """Between the gears of a block, for the cutter to run out."""
        return next((groove for up_to, groove in self.grooves if module <= up_to), self.grooves[-1][1])

    def key(self, diameter: float) -> KeySize | None:
        """None for a shaft beyond the table."""
        return next((key for key in self.keys if diameter <= key.shaft_up_to), None)

    def over_keyway(self, diameter: float) -> float:
        """The circle round a hub's keyway, from which its rim counts. Beyond the table the last depth holds.

        >>> from toothtables.standards.loading import load_profile
        >>> load_profile().housing.over_keyway(75)
        84.8
        """
        return diameter + 2 * (self.key(diameter) or self.keys[-1]).depth_in_hub


def equivalent_duty(loads: Sequence[tuple[float, float]], paths: int) -> float:
    """The mean of P³ n over all of a drive's paths, which share its hours equally: Miner's rule.

    `loads` has the reaction P, in N, and the speed n on each path that turns the bearing.
    """
    return sum(force**3 * speed for force, speed in loads) / paths


def bearing_life(rating: float, duty: float) -> float:
    """In hours, for a rating in kN: L₁₀ = (C/P)³ million turns, as in ISO 281.

    >>> round(bearing_life(30, equivalent_duty([(3000, 1500)], paths=1)), -2)
    11100.0
    """
    return 1e6 * (1000 * rating) ** 3 / (60 * duty)


def rating_needed(life: float, duty: float) -> float:
    """The C, in kN, that lasts so many hours."""
    return math.cbrt(60 * life * duty / 1e6) / 1000


def key_length(torque: float, diameter: float, key: KeySize, stress: float) -> float:
    """The working length 4000 T / (d h σ), at which half the key's height bears the stress σ, in MPa.

    >>> round(key_length(550, 75, KeySize(75, 20, 12, 7.5, 4.9), stress=110), 1)
    22.2
    """
    return 4000 * torque / (diameter * key.height * stress)
