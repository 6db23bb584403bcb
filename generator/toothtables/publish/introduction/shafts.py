"""The tables with which a reader estimates the shafts, checks the rims and clearances, and finds the bearings.

Every entry errs on the safe side, so what passes by the tables passes the first estimates of `toothtables check`.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from toothtables.common.figures import digits_down
from toothtables.drives.sizing.box import UNROUNDED_SERIES
from toothtables.standards.profile import Profile
from toothtables.standards.series import named_series
from toothtables.strength.geometry import ADDENDUM, DEDENDUM
from toothtables.strength.housing import Bearing
from toothtables.strength.room import (
    ROUND_OFF,
    SEAT,
    Bending,
    Spline,
    sag_alone,
    spindle_seat,
    stage_length,
    tooth_force,
)
from toothtables.strength.shafts import shaft_diameter

UNIT_SPAN = 100
"""In mm. The bending figure counts a span in these, to keep its numbers short."""

_MOTOR_POWERS = (0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30)


class SplineLine(NamedTuple):
    """The most torque, in N·m, and the largest bending figure that a spline takes."""

    spline: Spline
    torque: float
    bending: float


class SeatLine(NamedTuple):
    """The spindle's seat for a motor of up to so many kW, and the most torque that it takes."""

    power: float
    diameter: float
    torque: float


@dataclass(frozen=True)
class ShaftTables:
    """There are no `seats` where the profile's last shaft is an ordinary one."""

    profile: Profile

    @property
    def splines(self) -> list[SplineLine]:
        room = self.profile.room
        unit = Bending(tooth_force(torque=1, module=1, teeth=1), UNIT_SPAN - 2 * room.bearing_offset, module=1)
        return [
            SplineLine(
                spline,
                self._most_torque(self._usable(spline.core)),
                digits_down(room.max_sag / sag_alone(unit, spline, room)),
            )
            for spline in room.splines
        ]

    @property
    def seats(self) -> list[SeatLine]:
        room = self.profile.room
        diameters = {power: spindle_seat(power, 1, 0, room) for power in _MOTOR_POWERS if room.spindle == SEAT}
        return [SeatLine(power, diameter, self._most_torque(diameter)) for power, diameter in diameters.items()]

    @property
    def bearings(self) -> dict[float, list[Bearing]]:
        """By rising bore."""
        every = self.profile.housing.bearings
        return {bore: [each for each in every if each.bore == bore] for bore in sorted({each.bore for each in every})}

    @property
    def teeth_beyond_bore(self) -> float:
        """That a gear needs for its rim, beyond its bore in modules."""
        return 2 * (DEDENDUM + self.profile.room.min_rim)

    @property
    def lengths(self) -> dict[int, float]:
        """For each number of pairs, a stage's length along the shaft in modules."""
        return {pairs: self.length(pairs) for pairs in sorted({1, *self.profile.formulas.group_sizes})}

    @property
    def diameters(self) -> list[float]:
        """The lines of the tables of rims and of clearances."""
        return sorted({spline.outside for spline in self.profile.room.splines} | {seat.diameter for seat in self.seats})

    def length(self, pairs: int) -> float:
        return stage_length(pairs, 1, self.profile.sizing)

    def least_teeth(self, outside: float, module: float) -> int:
        """Of an unshifted gear that has its rim on a shaft of this diameter."""
        return math.ceil(outside / module + self.teeth_beyond_bore - ROUND_OFF)

    def least_spare(self, outside: float, module: float) -> float:
        """The least 2a/m − z with which a gear clears a shaft of this diameter, to a tenth."""
        spare = (outside + 2 * self.profile.room.min_clearance) / module + 2 * ADDENDUM
        return math.ceil(10 * spare - ROUND_OFF) / 10

    def _usable(self, core: float) -> float:
        """A works' own series of shafts rounds the diameter for torsion up, before a spline is chosen."""
        name = self.profile.sizing.shaft_series
        return core if name == UNROUNDED_SERIES else named_series()[name].neighbours(core)[0]

    def _most_torque(self, core: float) -> float:
        return digits_down((core / shaft_diameter(1, self.profile.sizing.shaft_stress)) ** 3)
