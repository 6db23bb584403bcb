"""What a set of change gears is asked to do."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from toothtables.companions.change_gears.mechanisms import Mechanism, Setting, clears, tips_clear
from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.limits import SLACK, Limits
from toothtables.kinematics.series import Phi, Term
from toothtables.kinematics.teeth import Pair
from toothtables.standards.profile import Profile

_APART = 1e-6  # percentage points that keep neighbouring steps' bands from touching


@dataclass(frozen=True)
class Request:
    """A series to be given by a mechanism. Errors are centred on `centre`, in per cent.

    `tooth_sum` fixes the centre distance; without it every sum within the limits is tried.
    """

    mechanism: Mechanism
    phi: Phi
    terms: tuple[Term, ...]
    centre: float
    limits: Limits
    max_gear: int
    clearance: int
    planes: int
    tooth_sum: int | None = None

    @classmethod
    def of(
        cls,
        profile: Profile,
        limits: Limits,
        mechanism: Mechanism,
        phi: Phi,
        steps: int,
        first: int | None = None,
        tooth_sum: int | None = None,
    ) -> Self:
        """Against the selection from the term with index `first`, or without it against the geometric series."""
        if first is None:
            terms, centre = tuple(Term(*3 * [phi.power(step)]) for step in range(steps)), 0.0
        else:
            terms, centre = profile.series.selection(first, phi, steps), profile.grading.centre
        own = profile.companions
        return cls(mechanism, phi, terms, centre, limits, own.max_gear, own.quadrant_clearance, own.planes, tooth_sum)

    @property
    def steps(self) -> int:
        return len(self.terms)

    @cached_property
    def max_scatter(self) -> float:
        """The profile's limit, or less where steps lie so close that one ratio would pass for two of them."""
        exact, middle = self._exact_and_middle
        between = 200 * np.diff(middle) / (exact[1:] + exact[:-1]) - _APART
        return float(between.min(initial=self.limits.max_scatter))

    def bands(self, scatter: float) -> tuple[Floats, Floats]:
        """The least and the greatest logarithm of each step's ratio, both less one unknown offset."""
        exact, middle = self._exact_and_middle
        return np.log(middle - exact * scatter / 200), np.log(middle + exact * scatter / 200)

    @cached_property
    def _exact_and_middle(self) -> tuple[Floats, Floats]:
        standard, exact = np.array([(term.standard, term.exact) for term in self.terms]).T / self.terms[0].exact
        return exact, standard + exact * self.centre / 100

    def meshes(self, pair: Pair) -> bool:
        """Whether a pair's ratio is within the limits."""
        return self.limits.min_ratio * (1 - SLACK) <= pair.ratio <= self.limits.max_ratio * (1 + SLACK)

    @property
    def shares_a_plane(self) -> bool:
        """Whether a setting has a third pair, which lies in the plane of the first."""
        return self.mechanism.meshes == 3 and self.planes == 2

    def admits(self, setting: Setting) -> bool:
        if self.shares_a_plane and not tips_clear(setting[0].driven, *setting[1], setting[2].driving):
            return False
        if self.mechanism is Mechanism.TWO_PAIRS and not clears(*setting[0], *setting[1], self.clearance):
            return False
        return all(map(self.meshes, setting))
