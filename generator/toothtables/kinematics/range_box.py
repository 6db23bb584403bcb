"""A range box: a few ratios behind a motor whose speed is varied.

The motor gives its full torque up to its base speed, and its full power from there to its top speed.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

_SAME = 1e-9  # relative: ranges that just meet leave no dip, and need no further range


@dataclass(frozen=True)
class Demand:
    """A motor with full power from `base` to `top`, for a spindle that wants it from `design_speed` to `last`, in rpm.

    >>> demand = Demand(base=1500, top=4500, design_speed=150, last=3000)
    >>> demand.ranges_needed, round(demand.step(3), 3), [round(speed, 1) for speed in demand.nominal_speeds(3)]
    (3, 2.582, [150.0, 387.3, 1000.0])
    >>> [round(demand.least_power(ranges), 2) for ranges in (3, 2, 1)]
    [1.0, 0.45, 0.15]
    """

    base: float
    top: float
    design_speed: float
    last: float

    @property
    def motor_span(self) -> float:
        """r."""
        return self.top / self.base

    @property
    def spindle_span(self) -> float:
        """R."""
        return self.last / self.design_speed

    @property
    def ranges_needed(self) -> int:
        """Z = ⌈ln R / ln r⌉: the fewest that leave no dip in the power."""
        return max(math.ceil(math.log(self.spindle_span) / math.log(self.motor_span) - _SAME), 1)

    def step(self, ranges: int) -> float:
        """φ = (R/r)^(1/(Z − 1)), the ratio of neighbouring ranges in a box of two or more."""
        return math.pow(self.spindle_span / self.motor_span, 1 / (ranges - 1))

    def nominal_speeds(self, ranges: int) -> list[float]:
        """The spindle's speed in each range with the motor at its base speed: n_d·φ^k.

        A single range that cannot give both ends is made to reach the last speed, and has full power later.
        """
        if ranges == 1:
            return [max(self.design_speed, self.last / self.motor_span)]
        return [self.design_speed * math.pow(self.step(ranges), power) for power in range(ranges)]

    def least_power(self, ranges: int) -> float:
        """The least share of the full power from the design speed on: r/φ, or with a single range r/R."""
        return min(self.motor_span / (self.step(ranges) if ranges > 1 else self.spindle_span), 1.0)


class SpeedRange(NamedTuple):
    """One `ratio` from motor to spindle, and the spindle's speeds with the motor at its lowest, base and top speeds.

    `path` has the index of the choice taken in each stage.
    """

    ratio: float
    lowest_speed: float
    base_speed: float
    top_speed: float
    path: tuple[int, ...] = ()

    def share_of_power(self, speed: float) -> float:
        """Of the motor's full power, at a speed of the spindle within the range."""
        return min(speed / self.base_speed, 1.0)


class Dip(NamedTuple):
    """Between two speeds of the spindle the power is short. It is least at the `start`, where its share is `least`."""

    start: float
    end: float
    least: float


def dips(ranges: Sequence[SpeedRange], last: float) -> Iterator[Dip]:
    """Below the `last` speed, wherever a range ends before the next has full power. The ranges are slowest first.

    Where the next range does not even reach down so far, there is no power at all.

    >>> list(dips([SpeedRange(0.25, 25, 250, 750), SpeedRange(1, 100, 1000, 3000)], last=3000))
    [Dip(start=750, end=1000, least=0.75)]
    """
    for slower, faster in pairwise(ranges):
        start = slower.top_speed
        if start * (1 + _SAME) < min(faster.base_speed, last):
            reached = faster.lowest_speed <= start * (1 + _SAME)
            yield Dip(start, min(faster.base_speed, last), faster.share_of_power(start) if reached else 0.0)
