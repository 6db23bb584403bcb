"""The classes into which the order of merit sorts a formula's drives. Within one, the smallest drive is the best."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from toothtables.drives.designing.millimetres.laying import Chain, Pace, lay_out
from toothtables.drives.designing.millimetres.plan import Plan
from toothtables.drives.designing.millimetres.walk import DONE, go_on, start
from toothtables.drives.designing.request import Aim, Request, Speeds
from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.constant import Links
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.limits import ROUND_OFF
from toothtables.kinematics.merit import Merit, Order, Prefer
from toothtables.kinematics.tolerance import textbook_grade
from toothtables.search.board import path_aims
from toothtables.search.listing import Candidates, Crowded, Windows, candidates
from toothtables.search.question import Question

_A_PLAN, _A_CANDIDATE, _A_GLANCE = 1 << 18, 16, 1 << 23  # of work


class Kind(NamedTuple):
    """A class: the drives that meet a `grade`, and are in no other way worse than it allows.

    None stands for any grade, and for any first link. Where a grade is asked for, every class keeps within it too.
    """

    grade: Grade | None
    within_tolerance: bool
    pace: Pace
    split_block: bool
    steps_up: bool | None


class Sorted(NamedTuple):
    """A class with its merit at a size of 0. Each `wider` one holds it and others, and so bounds them all at once."""

    kind: Kind
    merit: Merit
    wider: list[Kind]


class Classes:
    """Those of one formula. `work` counts what their plans have taken."""

    def __init__(self, request: Request, speeds: Speeds, chain: Chain) -> None:
        self._request, self._speeds, self._asked = request, speeds, request.grade_at(speeds.phi)
        self._tolerance = textbook_grade(speeds.phi, request.profile.textbook.tolerance)
        self._links = [_of_links(links) for links in chain.links]
        self._listed, self.bound = cache(self._list), cache(self._bound)
        self.chain, self.work = chain, 0

    def every(self, shape: Merit, order: Order) -> Iterator[Sorted]:
        """Every drive is in the class of its own merit, so the best of their best drives is the best of all."""
        profile, bands = self.chain.profile, self._bands(order)
        steps = sorted({bool(ratio > 1) for ratio in self._links[0].ratios[[0, -1], 0]}) if self._links else [False]
        splits = sorted({False, max(self.chain.question.formula.sizes) >= profile.rules.block_pairs})
        for too_fast, split in product((False, True), splits):
            fastest = Pace(not too_fast, math.inf if too_fast else profile.merit.max_velocity)
            usual = Pace(not too_fast, min(profile.merit.usual_velocity, fastest.max_velocity))
            widest = Kind(None, False, fastest, split, None)
            for (grade, within), steps_up, brisk in product(bands, steps, (False, True)):
                kind = Kind(grade, within, fastest if brisk else usual, split, steps_up)
                merit = shape._replace(
                    grade_width=grade.width if grade else math.inf,
                    too_fast=too_fast,
                    misses_tolerance=not within,
                    split_block=split,
                    departures=shape.departures + steps_up + brisk,
                )
                # The strictest grade is the likeliest to win, so it is not worth a second bound.
                strictest = grade == bands[0][0]
                yield Sorted(kind, merit, [widest] if strictest else [widest, kind._replace(grade=None)])

    def plan(self, kind: Kind) -> Plan | None:
        """None where the class is plainly empty. It raises `Crowded` where a group has too many candidates."""
        windows, groups = self._listed(kind.grade, kind.within_tolerance)
        if groups is None:
            return None
        lists, rules = list(self._links), self.chain.profile.rules
        if lists and kind.steps_up is not None:
            lists[0] = lists[0].only((lists[0].ratios[:, 0] > 1) == kind.steps_up)
        for group, own in zip(self.chain.question.formula.groups, groups, strict=True):
            if group.back_gear:
                lists.append(_either_way(own))
            elif group.pairs >= rules.block_pairs and not kind.split_block:
                lists.append(own.only(np.diff(own.driving).min(axis=1) >= rules.block_gap))
            else:
                lists.append(own)
        plan = lay_out(self.chain, lists, windows, kind.pace) if all(len(each.sums) for each in lists) else None
        self.work += _A_PLAN + _A_CANDIDATE * sum(len(each.sums) for each in groups)
        self.work += int(plan.figures[0]["work"]) if plan else 0
        return plan

    def _bound(self, kind: Kind) -> float:
        """The bounds take each group's accuracy by itself, so a short walk may show a class to be empty after all."""
        try:
            plan = self.plan(kind)
        except Crowded:
            return 0.0
        if plan is None or least_size(plan) == math.inf:
            return math.inf
        start(plan, math.inf, math.inf)
        status, work = go_on(plan, _A_GLANCE)
        self.work += work
        return math.inf if status == DONE else least_size(plan)

    def _bands(self, order: Order) -> list[tuple[Grade | None, bool]]:
        """Each grade that the order tells apart, the strictest first, within the textbook tolerance and not."""
        grades = list({(each.low, each.high): each for each in self.chain.profile.grading.grades[::-1]}.values())
        if self._asked:
            return [(grade, False) for grade in (*(grades if order.prefer is Prefer.ACCURACY else ()), None)]
        bands: list[tuple[Grade | None, bool]] = []
        for grade in grades:
            bands.append((grade, True))
            if all(grade.admits(*self._tolerance.band(term)) for term in self._speeds.terms):
                break  # all that is within the tolerance meets this grade
        return bands + [(grade, False) for grade in grades]

    def _list(self, grade: Grade | None, within_tolerance: bool) -> tuple[Windows, list[Candidates] | None]:
        own = grade or self._asked
        bands = np.array([self._windows(each) for each in ([own] if own else self.chain.profile.grading.grades)])
        lower, upper = bands[:, 0].min(axis=0), bands[:, 1].max(axis=0)
        if within_tolerance or self._asked:
            kept = self._windows(self._asked) if self._asked else self._windows(self._tolerance, math.inf)
            lower, upper = np.maximum(lower, kept.lower), np.minimum(upper, kept.upper)
        windows = Windows(lower, upper)
        return windows, candidates(self.chain.question, windows) if (lower <= upper).all() else None

    def _windows(self, grade: Grade, most_scatter: float | None = None) -> Windows:
        question = self.chain.question
        aim, width = aims_of(question, self._request.aim(self._speeds, grade)).T
        half = (min(grade.width, most_scatter or question.limits.max_scatter) / 2 + ROUND_OFF) / 100
        lower, upper = np.reshape([aim - half * width, aim + half * width], (2, -1, question.formula.paths))
        return Windows(lower.max(axis=0), upper.min(axis=0))  # a path serves each speed of the motor


def least_size(plan: Plan | None) -> float:
    """No drive of a plan has a smaller sum of centre distances."""
    return float(plan.stages[-1]["least_before"]) if plan else math.inf


def aims_of(question: Question, aim: Aim) -> Floats:
    """By speed of the motor and then by path: the ratio that is aimed at, and the ratio that is an error of 100 %."""
    return np.transpose(path_aims(replace(question, terms=aim.terms, centre=aim.centre))).copy()


@lru_cache(maxsize=4)
def _of_links(links: Links) -> Candidates:
    driving = np.array([choice.pairs[0].driving for choice in links.choices], np.int32)
    return Candidates(links.sums.astype(np.int32), driving[:, None], links.ratios[:, None])


def _either_way(back_gears: Candidates) -> Candidates:
    """The order of a back gear's two pairs changes no speed, so the kernel lists one. It does change their loads."""
    unlike = back_gears.only(back_gears.driving[:, 0] != back_gears.driving[:, 1])
    return Candidates(
        np.concatenate([back_gears.sums, unlike.sums]),
        np.concatenate([back_gears.driving, unlike.driving[:, ::-1]]),
        np.concatenate([back_gears.ratios, unlike.ratios]),
    )
