"""A whole drive, its speeds by kinematic balance, and the verdict on them."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from toothtables.kinematics.accuracy import balancing_input, step_error, step_errors
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.grades import Grade, Grading
from toothtables.kinematics.limits import ROUND_OFF
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import Stage, gear_count, ranks


@dataclass(frozen=True)
class Step:
    """One entry of a drive's speeds. Two paths to one speed are two entries with one `number` (from 1).

    `path` has the index of the choice taken in each stage; a measured speed has none.
    """

    number: int
    term: Term
    actual: float
    path: tuple[int, ...] = ()

    @property
    def nominal(self) -> float:
        return self.term.nominal

    @property
    def error(self) -> float:
        return step_error(self.actual, self.term)


@dataclass(frozen=True)
class Drive:
    """A motor, the stages from it to the spindle, and the speeds that they should give, slowest first.

    A two-speed motor is the first of the `stages`. The `formula`, where it is known, has a group for each stage of
    several choices, in their order along the shafts.

    >>> from toothtables.kinematics.teeth import parse_teeth
    >>> drive = Drive(Motor.steady(1000), parse_teeth("20/40 25/50,38/37"), (Term(250, 250, 250), Term(500, 500, 500)))
    >>> [round(step.error, 2) for step in drive.steps()]
    [0.0, 2.7]
    """

    motor: Motor
    stages: tuple[Stage, ...]
    terms: tuple[Term, ...]
    formula: Formula | None = None

    @property
    def gears(self) -> int:
        return gear_count(self.stages)

    @property
    def last(self) -> float:
        """The nominal top speed."""
        return self.terms[-1].nominal

    @property
    def wanted_ratios(self) -> list[float]:
        """The ratio from motor to spindle that would give each nominal speed."""
        return [term.nominal / self.motor.at(term.nominal) for term in self.terms]

    def ratio(self, path: tuple[int, ...]) -> float:
        return math.prod(stage[choice].ratio for stage, choice in zip(self.stages, path, strict=True))

    def steps(self) -> tuple[Step, ...]:
        """Every path's speed, by step and then by speed.

        The formula assigns paths to steps. Without one they match in order where there is one path to each speed,
        and otherwise by nearness.
        """
        paths = itertools.product(*(range(len(stage)) for stage in self.stages))
        ratios = sorted((self.ratio(path), path) for path in paths)
        motor, wanted = [self.motor.at(term.nominal) for term in self.terms], self.wanted_ratios
        if self.formula:
            groups = [(at, ranks(stage)) for at, stage in enumerate(self.stages) if len(stage) > 1]
            places = [self.formula.step_of(tuple(rank[path[at]] for at, rank in groups)) for _, path in ratios]
        elif len(ratios) == len(wanted):
            places = list(range(len(wanted)))
        else:
            places = [_nearest(wanted, ratio) for ratio, _ in ratios]
        matched = sorted(zip(places, ratios, strict=True))
        return tuple(Step(at + 1, self.terms[at], motor[at] * ratio, path) for at, (ratio, path) in matched)

    def unreached(self, steps: Iterable[Step]) -> tuple[float, ...]:
        """The nominal speeds that none of these steps gives."""
        reached = {step.number for step in steps}
        return tuple(term.nominal for number, term in enumerate(self.terms, 1) if number not in reached)


def _nearest(wanted: list[float], ratio: float) -> int:
    return min(range(len(wanted)), key=lambda at: abs(math.log(ratio / wanted[at])))


@dataclass(frozen=True)
class Verdict:
    """How well some speeds keep to their series. Errors and scatter are in per cent."""

    steps: tuple[Step, ...]
    highest: Step
    lowest: Step
    balanced: bool
    grade: Grade | None

    @property
    def w_max(self) -> float:
        return self.highest.error

    @property
    def w_min(self) -> float:
        return self.lowest.error

    @property
    def scatter(self) -> float:
        return self.w_max - self.w_min

    def meets(self, grade: Grade) -> bool:
        """Whether every step lies within a grade, which may be the textbook tolerance."""
        return all(grade.admits_at(step.term, step.error) for step in self.steps)


def judge(steps: Iterable[Step], grading: Grading) -> Verdict:
    """The extremes, the balance and the strictest grade of some speeds.

    >>> steps = [Step(1, Term(100, 100, 100), 101), Step(2, Term(200, 200, 200), 198)]
    >>> verdict = judge(steps, Grading((Grade("normal-1", -2.6, 2.6),), balance=0.1))
    >>> verdict.scatter, verdict.balanced, verdict.grade.name
    (2.0, True, 'normal-1')
    """
    steps = tuple(steps)
    highest, lowest = max(steps, key=lambda step: step.error), min(steps, key=lambda step: step.error)
    extremes = lowest.error, highest.error
    return Verdict(steps, highest, lowest, grading.balanced(*extremes), grading.strictest_met(*extremes))


def lopsided_grade(steps: Sequence[Step], grading: Grading) -> tuple[Grade, float] | None:
    """The strictest grade, of those off the standard's centre, that some speeds meet times a factor; and that factor.

    >>> steps = [Step(1, Term(100, 100, 100), 97.75), Step(2, Term(200, 200, 200), 204.5)]
    >>> grade, factor = lopsided_grade(steps, Grading((Grade("general", -2, 3), Grade("fine", -1.8, 1.8)), 0.1))
    >>> grade.name, round(factor, 4)
    ('general', 1.005)
    """
    speeds, terms = np.array([step.actual for step in steps]), [step.term for step in steps]
    for grade in reversed(grading.grades):
        if abs((centre := (grade.low + grade.high) / 2) - grading.centre) > ROUND_OFF:
            factor = float(balancing_input(speeds, terms, centre))
            errors = step_errors(factor * speeds, terms)
            if grade.admits(errors.min(), errors.max()):
                return grade, factor
    return None
