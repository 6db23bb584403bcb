"""A ball screw bent by a gap at its nut: the radial force, the extra idle torque and the stroke that is left.

Formula numbers are those of Fedukov (2022), doi:10.30987/2782-5957-2022-12-26-35. Lengths are in mm, forces in N,
torques in N·m and the modulus in GPa.
"""

import math
from dataclasses import dataclass

from toothtables.companions.axis.joints import KGF
from toothtables.kinematics.limits import SLACK

INFERRED = ("diameter", "modulus", "friction_arm")
"""The paper does not print these three. Their defaults are those that reproduce its Table 4 and its torque plot."""


@dataclass(frozen=True)
class Screw:
    """The defaults are the paper's axis.

    `length` lies between the bearings, and the nut comes no closer to either than `nearest`. The extra torque is the
    radial force times `friction_arm`, and may take a `share` of the motor's `rated_torque`.
    """

    diameter: float = 32.0
    modulus: float = 2e4 * KGF / 1000
    friction_arm: float = 0.24
    length: float = 400.0
    nearest: float = 30.0
    rated_torque: float = 7.0
    share: float = 0.2

    @property
    def second_moment(self) -> float:
        """I = π d⁴ / 64, in mm⁴."""
        return math.pi * self.diameter**4 / 64

    @property
    def travel(self) -> float:
        return self.length - 2 * self.nearest

    @property
    def allowed_torque(self) -> float:
        return self.share * self.rated_torque

    def force(self, gap: float, position: float) -> float:
        """P = 3 E I ω / l³ (formula 4): the screw is a cantilever from the nearer bearing.

        >>> round(Screw().force(0.12, 200) / KGF)
        46
        """
        return 3000 * self.modulus * self.second_moment * gap / min(position, self.length - position) ** 3

    def torque(self, gap: float, position: float) -> float:
        """The extra idle torque.

        >>> round(Screw().torque(0.128, 30), 1), round(Screw().torque(0.128, 90), 2)
        (34.5, 1.28)
        """
        return self.force(gap, position) * self.friction_arm / 1000

    def allows(self, gap: float, position: float) -> bool:
        return self.torque(gap, position) <= self.allowed_torque * (1 + SLACK)

    def dead_length(self, gap: float) -> float:
        """The distance from a bearing at which the extra torque has fallen to that allowed."""
        return self.nearest * math.cbrt(self.torque(gap, self.nearest) / self.allowed_torque)

    def usable_range(self, gap: float) -> tuple[float, float] | None:
        """Between which positions the extra torque is allowed, if anywhere.

        >>> [round(end, 1) for end in Screw().usable_range(0.128)]
        [87.3, 312.7]
        """
        start = max(self.nearest, self.dead_length(gap))
        return (start, self.length - start) if 2 * start < self.length else None

    def usable_stroke(self, gap: float) -> float:
        start, end = self.usable_range(gap) or (0.0, 0.0)
        return end - start

    def largest_gap(self, stroke: float) -> float:
        """The gap at which the torque is just allowed at both ends of a stroke, centred between the bearings.

        >>> round(Screw().largest_gap(280), 4)
        0.0416
        """
        return self.allowed_torque / self.torque(1, (self.length - stroke) / 2)

    def positions(self, intervals: int = 10) -> list[float]:
        """Both ends of the travel, and those divisions of the length that lie between them."""
        first, last = self.nearest, self.length - self.nearest
        marks = (self.length * step / intervals for step in range(intervals))
        return [first, *(mark for mark in marks if first < mark < last), last]


def rounded_down(limit: float, digits: int) -> float:
    """A limit for print, which rounding must not loosen.

    >>> rounded_down(0.04159, 4), rounded_down(0.29, 2)
    (0.0415, 0.29)
    """
    return math.floor(round(limit * math.pow(10, digits), 6)) / math.pow(10, digits)
