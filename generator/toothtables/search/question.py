"""What the search is asked."""

from dataclasses import dataclass
from typing import Any

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout, Limits, Rules
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Phi, Term
from toothtables.standards.profile import Profile

Range = tuple[float, float]


@dataclass(frozen=True)
class Question:
    """One table, with whatever a designer has pinned.

    `sums` and `lowest` have, for each group, its tooth sum and the range of its lowest ratio, or None where it is free.
    The practical rules take the groups in the order in which `formula` has them.
    With a `motor`, its slip is inside the search, and the input is a ratio to the motor's speed instead of a speed.
    `shifts` has, for each speed of the motor, the steps by which it raises a path, and that speed over the lowest.
    `input_range` bounds the balancing input. `links` are instead the only inputs that there are, rising: the search
    then minimises the largest |error| with the best of them.
    `bound_gears` driven gears of the first group, at least, are driving gears of the second.
    With `whole_powers`, each group's lowest ratio lies within half a term of the series of a whole power of φ.
    `to_beat` has points (size, scatter): from that size on, only the rows within that scatter are wanted.
    With `smallest_only` the search stops soon after its first row, and with `enough` soon after its first row within
    that scatter.
    """

    phi: Phi
    formula: Formula
    terms: tuple[Term, ...]
    layout: Layout
    limits: Limits
    rules: Rules
    centre: float
    margin: float
    motor: Motor | None = None
    sums: tuple[int | None, ...] = ()
    lowest: tuple[Range | None, ...] = ()
    shifts: tuple[tuple[int, float], ...] = ((0, 1.0),)
    input_range: Range | None = None
    links: tuple[float, ...] = ()
    bound_gears: int = 0
    smallest_only: bool = False
    enough: float = 0.0
    whole_powers: bool = False
    to_beat: tuple[tuple[int, float], ...] = ()

    @classmethod
    def of(cls, profile: Profile, phi: Phi, formula: Formula, first: int, layout: Layout, **pins: Any) -> "Question":
        """The table of a profile whose first speed is the term with the index `first`."""
        terms = profile.series.selection(first, phi, formula.steps)
        limits = profile.textbook_limits if layout is Layout.TEXTBOOK else profile.limits
        centre = profile.grading.centre
        return cls(phi, formula, terms, layout, limits, profile.rules, centre, profile.front_margin, **pins)

    @property
    def path_terms(self) -> list[Term]:
        """The term that each of the formula's paths aims at."""
        return [self.terms[step] for step in self.formula.path_steps]

    @property
    def group_steps(self) -> list[float]:
        return [self.phi.power(group.characteristic) for group in self.formula.groups]
