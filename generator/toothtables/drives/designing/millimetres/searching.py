"""Best-first search among the classes: the one whose bound ranks best is taken a step further, until none can win.

A class's steps are ever dearer: its family's bound, its relaxation's, its own, and then searches of its tree, each to a
limit a little above its bound. A low limit prunes most, and what it cuts off gives the next bound.
"""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from toothtables.drives.designing.millimetres.branching import DONE, FOUND, Limit, restart, search_on, set_limit
from toothtables.drives.designing.millimetres.classes import Classes, DriveClass, root_bound
from toothtables.drives.designing.millimetres.problem import problem_of
from toothtables.drives.designing.millimetres.tree import Tree
from toothtables.drives.designing.request import Request, Speeds
from toothtables.kinematics.constant import in_series
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Merit, Order, Rank, merit_of_formula
from toothtables.kinematics.teeth import DIRECT, Choice, Pair, Teeth
from toothtables.search.listing import Crowded

_WORK_OF_A_SIZING = 1 << 20
_WORK_BETWEEN_PAUSES = 1 << 24  # in a pause Python sees Ctrl-C
_FIRST_MARGIN = 0.01  # by which a class's limit lies above its bound
_MARGIN_GROWTH = 1.25  # from one search of its tree to the next
_TREES_KEPT = 48  # of some megabytes each; any other is built again
_HUGE = 1e9  # mm: larger than any drive


class Found(NamedTuple):
    """`teeth` are the groups of gears, in shaft order."""

    along: Formula
    teeth: Teeth
    constant: Choice | None


class Searched(NamedTuple):
    """With no `lower_bound`, no drive within the limits is better than the one `found` or, with none found, fits.

    Otherwise a better drive may exist, but none whose centre distances add up to less.
    """

    found: Found | None
    lower_bound: float | None
    work: int


class Judgement(NamedTuple):
    """A drive's `merit` once it is really sized, which is None where its gears and shafts do not fit.

    Its modules are `raised` where its layout needs larger ones than its first estimates do.
    """

    merit: Merit | None
    raised: bool


Judge = Callable[[Found], Judgement]


class Budget(NamedTuple):
    """A count of `work`, and not a time, so that every machine and the browser give one answer.

    A `raised` drive takes many times a plain sizing, so a search gives up after so many of them.
    """

    work: int
    raised: int


def best_in_millimetres(
    request: Request,
    speeds: Speeds,
    formulas: Sequence[Formula],
    keeps_rules: bool,
    links: int,
    order: Order,
    judge: Judge,
    budget: Budget,
) -> Searched:
    """The drive that fits and is best by the `order`, of all teeth of some formulas with so many constant `links`.

    Of equals, the first formula wins; then, stage by stage from the motor, the smaller tooth sum and driving gears.
    """
    search = _BestFirst(request, order, judge, budget)
    for place, along in enumerate(formulas):
        if problem := problem_of(request, speeds, along, keeps_rules, links):
            shape = merit_of_formula(request.geared(along), order.prices)
            classes = Classes(request, speeds, problem, shape._replace(gears=shape.gears + 2 * links), order)
            for number, family in enumerate(classes.families()):
                best_member = next(classes.members(family))
                search.add(_Node((place, number), along, classes, family, best_member.merit, is_family=True))
    return search.run()


@dataclass
class _Node:
    """An open class. None of its drives that is not yet judged ranks better than its `bound`.

    `number` starts with its formula's place, and settles which of two equal bounds comes first.
    """

    number: tuple[int, ...]
    along: Formula
    classes: Classes
    drive_class: DriveClass
    bound: Merit
    is_family: bool = False
    relaxation: DriveClass | None = None
    has_own_bound: bool = False
    margin: float = _FIRST_MARGIN


@dataclass(order=True)
class _Incumbent:
    """`tie` is the formula's place, and then each stage's tooth sum and driving gears."""

    rank: Rank
    tie: tuple[int, ...]
    merit: Merit = field(compare=False)
    found: Found = field(compare=False)


class _BestFirst:
    def __init__(self, request: Request, order: Order, judge: Judge, budget: Budget) -> None:
        self._range_box, self._order, self._judge, self._budget = request.range_box, order, judge, budget
        self._open: list[tuple[Rank, tuple[int, ...], _Node]] = []
        self._given_up: list[Merit] = []  # the bounds of the classes that are left unsettled
        self._raised: set[Found] = set()
        self._incumbent: _Incumbent | None = None
        self._tree = lru_cache(_TREES_KEPT)(Classes.tree)
        self._work = 0

    def add(self, node: _Node, least_size: float = 0) -> None:
        """With a new bound on its size. An infinite one closes it."""
        if least_size < math.inf:
            node.bound = node.bound._replace(size=max(least_size, node.bound.size))
            heapq.heappush(self._open, (self._order.rank(node.bound), node.number, node))

    def run(self) -> Searched:
        while self._open and self._may_win(self._open[0][2].bound):
            node = heapq.heappop(self._open)[2]
            if not (self._has_budget and self._advance(node)):
                self._given_up.append(node.bound)
        lower_bound = min((bound.size for bound in self._given_up if self._may_win(bound)), default=None)
        return Searched(self._incumbent.found if self._incumbent else None, lower_bound, self._work)

    @property
    def _has_budget(self) -> bool:
        return self._work < self._budget.work and len(self._raised) < self._budget.raised

    def _may_win(self, bound: Merit) -> bool:
        return self._incumbent is None or self._order.rank(bound) <= self._incumbent.rank

    def _advance(self, node: _Node) -> bool:
        """Take a class's next step. It is false where the class must be given up."""
        classes, work_before = node.classes, node.classes.work
        try:
            if node.is_family:
                self._add_members(node, classes.bound(node.drive_class))
                return True
            if relaxation := node.relaxation:
                node.relaxation = None
                self.add(node, classes.bound(relaxation))
                return True
            tree = self._tree(classes, node.drive_class)
        except Crowded:
            return False
        finally:
            self._work += classes.work - work_before
        if tree and node.has_own_bound:
            return self._search_tree(node, tree)
        node.has_own_bound = True
        self.add(node, root_bound(tree))
        return True

    def _add_members(self, family: _Node, least_size: float) -> None:
        members = family.classes.members(family.drive_class) if least_size < math.inf else ()
        for number, (own, merit, relaxation) in enumerate(members):
            node = _Node((*family.number, number), family.along, family.classes, own, merit, relaxation=relaxation)
            self.add(node, least_size)

    def _search_tree(self, node: _Node, tree: Tree) -> bool:
        """Judge the drives of a class up to a little above its bound. It is false where the budget runs out."""
        near_bound = Limit(node.bound.size * (1 + node.margin))
        node.margin *= _MARGIN_GROWTH
        restart(tree, min(near_bound, self._limit_to_win(node.bound)))
        while self._has_budget:
            status, work = search_on(tree, min(_WORK_BETWEEN_PAUSES, self._budget.work - self._work))
            self._work += work
            if status == DONE:
                if near_bound < self._limit_to_win(node.bound):  # a winner may lie among what was cut off
                    self.add(node, float(tree.state[0]["least_cut_off"]))
                return True
            if status == FOUND:
                self._offer(node, tree)
                set_limit(tree, min(near_bound, self._limit_to_win(node.bound)))
        return False

    def _limit_to_win(self, merit: Merit) -> Limit:
        """The size and the error at which a drive with this merit otherwise equals the incumbent."""
        order, huge = self._order, merit._replace(size=_HUGE)
        if self._incumbent is None or order.rank(huge) < self._incumbent.rank:
            return Limit()
        best = self._incumbent.merit
        return Limit(best.size * order.cost(best._replace(size=_HUGE)) / order.cost(huge), best.error)

    def _offer(self, node: _Node, tree: Tree) -> None:
        """The tree's tests are generous, so a leaf counts only as the real sizing and the real order find it."""
        self._work += _WORK_OF_A_SIZING
        stages = _teeth_at_leaf(tree)
        found = _drive_of(node, stages)
        if self._loses_by_a_dip(node, tree, found):
            return
        merit, raised = self._judge(found)
        if raised:
            self._raised.add(found)
        if merit:
            tie = node.number[0], *(teeth for stage in stages for teeth in stage)
            judged = _Incumbent(self._order.rank(merit), tie, merit, found)
            self._incumbent = min(self._incumbent or judged, judged)

    def _loses_by_a_dip(self, node: _Node, tree: Tree, found: Found) -> bool:
        """A range box whose power dips has a departure that no class knows. It is far quicker to see than to size."""
        if self._range_box is None:
            return False
        size = tree.stages[0]["downstream_sum"] + tree.branches[tree.stages[0]["branch"]]["distance"]
        with_a_dip = node.bound._replace(size=float(size), departures=node.bound.departures + 1)
        return not self._may_win(with_a_dip) and self._range_box.dips_by_rounding(found.teeth)


def _teeth_at_leaf(tree: Tree) -> list[list[int]]:
    """Each stage's tooth sum, and then its driving gears."""
    stages = tree.stages[["candidate", "choices"]][:-1].tolist()
    return [[int(tree.sums[candidate]), *tree.driving[candidate, :pairs].tolist()] for candidate, pairs in stages]


def _drive_of(node: _Node, teeth: list[list[int]]) -> Found:
    problem = node.classes.problem
    stages = [tuple(Pair(driving, tooth_sum - driving) for driving in gears) for tooth_sum, *gears in teeth]
    links = [Choice(pairs) for pairs in stages[: len(problem.links)]]
    if problem.has_belt:
        _, *slip = problem.links[0].choices[0].links
        links[0] = Choice((*stages[0], *slip))
    groups = tuple(
        (Choice(pairs), DIRECT) if group.back_gear else tuple(Choice((pair,)) for pair in pairs)
        for group, pairs in zip(problem.question.formula.groups, stages[len(links) :], strict=True)
    )
    return Found(node.along, groups, in_series(*links) if links else None)
