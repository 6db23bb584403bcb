"""A designer's request, once it has been read, and the questions that it puts to the search."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from toothtables.common.figures import plain
from toothtables.drives.assignment import Assignment
from toothtables.drives.designing.request.range_box import RangeRequest
from toothtables.drives.grade import asked_grade
from toothtables.drives.sizing import SizingRequest
from toothtables.kinematics.constant import Links, pair_links
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.limits import ROUND_OFF, Layout
from toothtables.kinematics.merit import Order, Prefer
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Phi, Term
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.tolerance import TextbookGrade
from toothtables.search.question import Question, Range
from toothtables.standards.formula import TypedOrder, characteristic_order
from toothtables.standards.profile import Profile

Progress = Callable[[int, int], None]
"""Told how many formulas have been searched, and how many there are so far."""


@dataclass(frozen=True)
class Speeds:
    """A selection that answers the requirement, or the speeds that a range box aims at, which go by its `name`.

    `miss` is by how many per cent its last speed or, where none was asked for, its φ exceeds the one asked for.
    """

    phi: Phi
    terms: tuple[Term, ...]
    name: str = field(default="", compare=False)
    miss: float = field(default=0.0, compare=False)

    def __str__(self) -> str:
        first, last = plain(self.terms[0].nominal), plain(self.terms[-1].nominal)
        return self.name or f"{len(self.terms)} speeds from {first} to {last} at φ {self.phi}"


class Aim(NamedTuple):
    """What errors are measured against, and the error on which they are centred."""

    terms: tuple[Term, ...]
    centre: float


@dataclass(frozen=True)
class Request:
    """`profile` holds the limits in force: the layout's, then the pinned ones. `lowest` are powers of φ.

    `selections` are those that come nearest to the speeds asked for, of which `last` is the highest, if it was given.
    `first_asked` is the first speed before it became a term, and `assignment` what was worked out before all this.
    With `grade_assumed` no grade was asked for, and a range box keeps to the loosest.
    With `direct` there is no constant pair. `belt` has the belts that the first link may be.
    A formula called `along` has its groups in their order along the shafts, a two-speed motor's first.
    """

    profile: Profile
    first: int
    formula: TypedOrder | None
    layout: Layout
    motor: Motor | None
    direct: bool
    belt: Links | None
    grade: str | None
    prefer: Prefer
    sums: tuple[int | None, ...]
    lowest: tuple[float | None, ...]
    input_range: Range | None
    whole_powers: bool
    unified: bool
    sizing: SizingRequest | None
    progress: Progress
    range_box: RangeRequest | None = None
    selections: tuple[Speeds, ...] = ()
    last: float | None = None
    grade_assumed: bool = False
    assignment: Assignment = field(default_factory=Assignment)
    first_asked: float | None = None

    def as_built(self, drive: Drive) -> Drive | SteplessDrive:
        """A range box is searched with its motor at the base speed, and is sized and saved with the real one."""
        return self.range_box.stepless(drive) if self.range_box else drive

    def speeds(self, phi: Phi, steps: int) -> Speeds:
        return Speeds(phi, self.profile.series.selection(self.first, phi, steps))

    def grade_at(self, phi: Phi) -> Grade | None:
        return None if self.grade is None else asked_grade(self.grade, self.profile, phi)

    def grade_asked(self, phi: Phi) -> Grade | None:
        return None if self.grade_assumed else self.grade_at(phi)

    def aim(self, speeds: Speeds, grade: Grade | None = None) -> Aim:
        """The profile's own or, where a grade's band lies otherwise, the one in which that band is ±width/2."""
        centre = self.profile.grading.centre
        if isinstance(grade, TextbookGrade):
            return Aim(tuple(Term(each.nominal, each.nominal, each.nominal) for each in speeds.terms), 0.0)
        if grade and abs((grade.low + grade.high) / 2 - centre) > ROUND_OFF:
            centre = (grade.low + grade.high) / 2
        return Aim(speeds.terms, centre)

    def order(self, prefer: Prefer | None = None) -> Order:
        """The order of merit, with the request's own preference unless told."""
        return Order(self.profile.merit, prefer or self.prefer, grade_asked=self.grade is not None)

    def modules_suit(self, along: Formula, links: int) -> bool:
        """Whether a drive has as many stages of gears as the request has modules, if it has several."""
        stages = len(along.groups) - self.motor_groups + links - bool(self.belt)
        return self.sizing is None or len(self.sizing.modules) in (0, 1, stages)

    @property
    def power(self) -> float | None:
        return self.sizing.power if self.sizing else None

    @property
    def pinned_groups(self) -> int:
        return len(self.sums or self.lowest)

    @property
    def motor_groups(self) -> int:
        """1 where a two-speed motor is the first group."""
        return len(self.motor.stages) if self.motor else 0

    @property
    def motor_speed(self) -> float:
        """The motor's speed on the slowest step, where a design's input speed is taken."""
        return self.motor.at(self.profile.series.at(self.first).nominal) if self.motor else 1.0

    @property
    def link_counts(self) -> tuple[int, ...]:
        """How many constant links a drive may have, the fewest first."""
        if self.motor is None or self.direct:
            return (1,) if self.belt else (0,)
        return 1, 2

    def links(self, count: int, distinct: bool = True) -> list[Links]:
        """What each of so many links may be. Where only the last is free, it keeps the input within its range."""
        pairs = pair_links(self.profile.limits, distinct)
        series = [self.belt or pairs, pairs][:count]
        if series and self._inputs and _one_free(series):
            fixed = math.prod(links.ratios[0] for links in series[:-1])
            series[-1] = series[-1].between(self._inputs[0] / fixed, self._inputs[1] / fixed)
        return series

    def geared(self, along: Formula) -> Formula:
        """The groups of gears."""
        return Formula(along.groups[1:]) if self.motor_groups else along

    def question(self, speeds: Speeds, along: Formula, ruled: bool, count: int, aim: Aim) -> Question | None:
        """The question for a drive with so many constant links; None where no link gives an input within its range.

        One free link is searched with the teeth. Two give almost any ratio, so the input is only held to their reach.
        """
        question = self._bare(speeds, along, ruled, aim)
        if self.motor is None:
            return question
        series = self.links(count)
        if _one_free(series):
            ratios = math.prod((links.ratios for links in series), start=np.ones(1))
            return replace(question, input_range=None, links=tuple(ratios.tolist())) if len(ratios) else None
        least, most = (math.prod(float(links.ratios[end]) for links in series) for end in (0, -1))
        limits, meshes = question.limits, len(along.groups) + along.has_back_gear
        slowest = speeds.terms[0].nominal / self.motor_speed / limits.max_ratio**meshes
        fastest = speeds.terms[-1].nominal / self.motor_speed / limits.min_ratio**meshes
        if least <= slowest and fastest <= most and not self.motor_groups:
            return question
        pinned = self._inputs or (0.0, math.inf)
        return replace(question, input_range=(max(pinned[0], least), min(pinned[1], most)))

    def lowest_ratios(self, phi: Phi) -> tuple[Range | None, ...]:
        # A speed chart is drawn to whole or half powers of φ, so a pin holds to half a term of the series.
        play = self.profile.series.half_term
        return tuple(None if at is None else (phi.power(at) / play, phi.power(at) * play) for at in self.lowest)

    @property
    def _inputs(self) -> Range | None:
        return self.input_range and (self.input_range[0] / self.motor_speed, self.input_range[1] / self.motor_speed)

    def _bare(self, speeds: Speeds, along: Formula, ruled: bool, aim: Aim) -> Question:
        profile, geared, lowest = self.profile, self.geared(along), self.lowest_ratios(speeds.phi)
        order = characteristic_order(geared)
        pins = [order.index(at) for at in range(len(order))]  # they are in order of characteristic
        windings = self.motor.stages[0] if self.motor and self.motor_groups else ()
        shifts = tuple((at * along.groups[0].characteristic, each.ratio) for at, each in enumerate(windings))
        return Question(
            speeds.phi,
            geared,
            aim.terms,
            Layout.PRACTICAL if ruled else Layout.COMPACT,
            profile.limits,
            profile.rules,
            aim.centre,
            profile.front_margin,
            motor=self.motor,
            sums=self.sums and tuple(self.sums[at] for at in pins),
            lowest=lowest and tuple(lowest[at] for at in pins),
            shifts=shifts or Question.shifts,
            input_range=self._inputs,
            whole_powers=self.whole_powers,
        )


def _one_free(series: list[Links]) -> bool:
    return all(len(links.ratios) == 1 for links in series[:-1])
