"""The motor's idle speed at each spindle speed, after Rudikov (2024), doi:10.60797/IRJ.2024.144.12."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Motor:
    """Points (spindle speed, motor speed), by rising spindle speed. Linear between them, level beyond.

    >>> curve = Motor(((1000, 1494), (2000, 1490)))
    >>> curve.at(1500), curve.at(31.5), Motor.steady(1440).at(2000)
    (1492.0, 1494.0, 1440.0)
    """

    points: tuple[tuple[float, float], ...]

    @classmethod
    def steady(cls, speed: float) -> "Motor":
        return cls(((0.0, speed),))

    @property
    def is_steady(self) -> bool:
        return len({speed for _, speed in self.points}) == 1

    def at(self, spindle: float) -> float:
        spindles, speeds = zip(*self.points, strict=True)
        return float(np.interp(spindle, spindles, speeds))
