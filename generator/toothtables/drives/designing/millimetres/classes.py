"""The classes into which the order of merit sorts a formula's drives. Within one, the smallest drive is the best."""

import math
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from toothtables.drives.designing.millimetres.branching import DONE, Limit, restart, search_on
from toothtables.drives.designing.millimetres.building import SpeedLimits, build_tree
from toothtables.drives.designing.millimetres.problem import Problem, aims_of
from toothtables.drives.designing.millimetres.tree import Tree
from toothtables.drives.designing.request import Request, Speeds
from toothtables.kinematics.constant import Links
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.limits import ROUND_OFF
from toothtables.kinematics.merit import Merit, Order, Prefer
from toothtables.kinematics.tolerance import textbook_grade
from toothtables.search.listing import Candidates, Crowded, Windows, candidates

_WORK_OF_A_TREE = 1 << 18
_WORK_OF_A_CANDIDATE = 16
_PROBE_BUDGET = 1 << 23  # for a short search that may show a class to be empty


class DriveClass(NamedTuple):
    """The drives that meet a `grade`, and are in no other way worse than the class allows.

    None stands for any grade, and for any first link. Where a grade is asked for, every class keeps within it too.
    """

    grade: Grade | None
    within_tolerance: bool
    speed_limits: SpeedLimits
    may_split_block: bool
    steps_up: bool | None


class Member(NamedTuple):
    """A class that the order tells from others, with its merit at a size of 0.

    Its `relaxation` holds it and others, so that one bound serves them all.
    """

    drive_class: DriveClass
    merit: Merit
    relaxation: DriveClass | None


class Classes:
    """Those of one formula, whose `shape` is the merit that it has whatever its teeth. `work` counts their trees'."""

    def __init__(self, request: Request, speeds: Speeds, problem: Problem, shape: Merit, order: Order) -> None:
        self._request, self._speeds, self._shape, self._order = request, speeds, shape, order
        self._asked = request.grade_at(speeds.phi)
        self._tolerance = textbook_grade(speeds.phi, request.profile.textbook.tolerance)
        self._links = [_as_candidates(links) for links in problem.links]
        self._candidates, self.bound = cache(self._list_candidates), cache(self._bound)
        self.problem, self.work = problem, 0

    def families(self) -> Iterator[DriveClass]:
        """The widest classes: of any grade and any first link, too fast or not, and with a split block or not."""
        profile = self.problem.profile
        has_blocks = max(self.problem.question.formula.sizes) >= profile.rules.block_pairs
        for limits in (SpeedLimits(True, profile.merit.max_velocity), SpeedLimits(False, math.inf)):
            for may_split_block in (False, True) if has_blocks else (False,):
                yield DriveClass(None, False, limits, may_split_block, None)

    def members(self, family: DriveClass) -> Iterator[Member]:
        """The best first. Every drive is in the class of its own merit, so the best of their best is best of all."""
        fast = family.speed_limits
        usual = fast._replace(pitch_line=min(self.problem.profile.merit.usual_velocity, fast.pitch_line))
        end_ratios = self._links[0].ratios[[0, -1], 0].tolist() if self._links else [1]  # they are listed in order
        first_links = sorted({ratio > 1 for ratio in end_ratios})
        for (grade, within_tolerance), steps_up, is_fast in product(self._accuracies, first_links, (False, True)):
            own = DriveClass(grade, within_tolerance, fast if is_fast else usual, family.may_split_block, steps_up)
            merit = self._shape._replace(
                grade_width=grade.width if grade else math.inf,
                too_fast=not fast.on_shafts,
                misses_tolerance=not within_tolerance,
                split_block=family.may_split_block,
                departures=self._shape.departures + steps_up + is_fast,
            )
            # The strictest grade is the likeliest to win, so it is not worth a relaxation.
            yield Member(own, merit, None if grade == self._accuracies[0][0] else own._replace(grade=None))

    def tree(self, own: DriveClass) -> Tree | None:
        """None where the class is plainly empty. It raises `Crowded` where a group has too many candidates."""
        windows, groups = self._candidates(own.grade, own.within_tolerance)
        if groups is None:
            return None
        lists, rules = list(self._links), self.problem.profile.rules
        if lists and own.steps_up is not None:
            lists[0] = lists[0].only((lists[0].ratios[:, 0] > 1) == own.steps_up)
        for group, listed in zip(self.problem.question.formula.groups, groups, strict=True):
            if group.back_gear:
                lists.append(_in_either_order(listed))
            elif group.pairs >= rules.block_pairs and not own.may_split_block:
                lists.append(listed.only(np.diff(listed.driving).min(axis=1) >= rules.block_gap))
            else:
                lists.append(listed)
        has_teeth = all(len(each.sums) for each in lists)
        tree = build_tree(self.problem, lists, windows, own.speed_limits) if has_teeth else None
        self.work += _WORK_OF_A_TREE + _WORK_OF_A_CANDIDATE * sum(len(each.sums) for each in groups)
        self.work += int(tree.state[0]["work"]) if tree else 0
        return tree

    def _bound(self, own: DriveClass) -> float:
        """The root's bound; infinity where a short search finds the class empty; 0 where it is too crowded to list."""
        try:
            tree = self.tree(own)
        except Crowded:
            return 0.0
        if tree is None or root_bound(tree) == math.inf:
            return math.inf
        restart(tree, Limit())
        status, work = search_on(tree, _PROBE_BUDGET)
        self.work += work
        return math.inf if status == DONE else root_bound(tree)

    @cached_property
    def _accuracies(self) -> list[tuple[Grade | None, bool]]:
        """Each grade that the order tells apart, the strictest first, within the textbook tolerance and not."""
        grades = list({(each.low, each.high): each for each in self.problem.profile.grading.grades[::-1]}.values())
        if self._asked:  # the order then ignores the tolerance and, unless accuracy is preferred, the grade
            return [(grade, False) for grade in (*(grades if self._order.prefer is Prefer.ACCURACY else ()), None)]
        within_tolerance: list[tuple[Grade | None, bool]] = []
        for grade in grades:
            within_tolerance.append((grade, True))
            if all(grade.admits(*self._tolerance.band(term)) for term in self._speeds.terms):
                break  # all that is within the tolerance meets this grade
        return within_tolerance + [(grade, False) for grade in grades]

    def _list_candidates(self, grade: Grade | None, within_tolerance: bool) -> tuple[Windows, list[Candidates] | None]:
        """The spindle's windows, and each group's teeth that they allow."""
        own = grade or self._asked
        bands = np.array([self._windows(each) for each in ([own] if own else self.problem.profile.grading.grades)])
        lower, upper = bands[:, 0].min(axis=0), bands[:, 1].max(axis=0)
        if within_tolerance or self._asked:
            kept = self._windows(self._asked) if self._asked else self._windows(self._tolerance, math.inf)
            lower, upper = np.maximum(lower, kept.lower), np.minimum(upper, kept.upper)
        windows = Windows(lower, upper)
        return windows, candidates(self.problem.question, windows) if (lower <= upper).all() else None

    def _windows(self, grade: Grade, most_scatter: float | None = None) -> Windows:
        question = self.problem.question
        aim, width = aims_of(question, self._request.aim(self._speeds, grade)).T
        half = (min(grade.width, most_scatter or question.limits.max_scatter) / 2 + ROUND_OFF) / 100
        lower, upper = np.reshape([aim - half * width, aim + half * width], (2, -1, question.formula.paths))
        return Windows(lower.max(axis=0), upper.min(axis=0))  # a path serves each speed of the motor


def root_bound(tree: Tree | None) -> float:
    """No drive of a tree has a smaller sum of centre distances."""
    return float(tree.stages[-1]["upstream_bound"]) if tree else math.inf


@lru_cache(maxsize=4)
def _as_candidates(links: Links) -> Candidates:
    driving = np.array([choice.pairs[0].driving for choice in links.choices], np.int32)
    return Candidates(links.sums.astype(np.int32), driving[:, None], links.ratios[:, None])


def _in_either_order(back_gears: Candidates) -> Candidates:
    """The order of a back gear's two pairs changes no speed, so only one is listed. It does change their loads."""
    unlike = back_gears.only(back_gears.driving[:, 0] != back_gears.driving[:, 1])
    return Candidates(
        np.concatenate([back_gears.sums, unlike.sums]),
        np.concatenate([back_gears.driving, unlike.driving[:, ::-1]]),
        np.concatenate([back_gears.ratios, unlike.ratios]),
    )
