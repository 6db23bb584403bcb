"""What comes before the speeds are known: the speeds that the work needs, the motor, and a series for them."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from toothtables.kinematics.limits import ROUND_OFF
from toothtables.kinematics.series import Phi, Series


def spindle_speed(cutting_speed: float, diameter: float) -> float:
    """n = 1000 v / (π d) in rpm, with v in m/min and d in mm.

    >>> round(spindle_speed(30, 60), 1)
    159.2
    """
    return 1000 * cutting_speed / (math.pi * diameter)


class StandardMotor(NamedTuple):
    """Its power in kW, and its speed in rpm at full load."""

    power: float
    poles: int
    speed: float


@dataclass(frozen=True)
class Conventions:
    """What is taken where an assignment is silent. `efficiency` is the share of the motor's power at the tool."""

    efficiency: float
    poles: int
    usual_phi: float
    finer_phi: float
    least_steps: int
    motors: tuple[StandardMotor, ...]

    @property
    def pole_counts(self) -> list[int]:
        return sorted({motor.poles for motor in self.motors})

    def motor_for(self, power: float, poles: int | None) -> StandardMotor | None:
        """The weakest that gives this power, with so many poles or with any; None if it is beyond the table."""
        enough = (each for each in self.motors if each.power >= power - ROUND_OFF and poles in (None, each.poles))
        return min(enough, default=None)

    def phi_for(self, span: float, series: Series) -> Phi:
        """For speeds that span so many terms of the series: the usual φ, unless that gives too few of them."""
        usual, finer = (series.phi(nearest_stride(phi, series)) for phi in (self.usual_phi, self.finer_phi))
        # A range halfway between two numbers of speeds gets the fewer.
        return usual if span / usual.stride + 1 > self.least_steps - 0.5 else finer


def nearest_stride(phi: float, series: Series) -> int:
    return max(math.floor(series.per_decade * math.log10(phi) + 0.5), 1)
