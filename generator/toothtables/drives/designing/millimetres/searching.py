"""The contest among the classes: the one whose bound ranks best is searched a little further, until none can win."""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from toothtables.drives.designing.millimetres.classes import Classes, Kind, aims_of, least_size
from toothtables.drives.designing.millimetres.laying import Chain
from toothtables.drives.designing.millimetres.loads import cases_of
from toothtables.drives.designing.millimetres.plan import Plan
from toothtables.drives.designing.millimetres.walk import DONE, FOUND, go_on, start
from toothtables.drives.designing.millimetres.works import works_of
from toothtables.drives.designing.request import Request, Speeds
from toothtables.kinematics.constant import in_series
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Merit, Order, Rank, merit_of_formula
from toothtables.kinematics.teeth import DIRECT, Choice, Pair, Teeth
from toothtables.search.listing import Crowded

_A_SIZING = 1 << 20  # of work
_SLICE = 1 << 24  # of work between two pauses, in which Python sees Ctrl-C
_FIRST_RISE, _QUICKENING = 0.01, 1.25  # of a class's limit over its bound; they change the speed only
_MOST_RAISED = 24  # drives whose layouts need larger modules; each takes many times a plain sizing
_PLANS_KEPT = 48  # of some megabytes each; any other is laid out again
_HUGE = 1e9  # mm: larger than any drive


class Found(NamedTuple):
    """`teeth` are the groups of gears, in shaft order."""

    along: Formula
    teeth: Teeth
    constant: Choice | None


class Searched(NamedTuple):
    """It is `proved` where no drive within the limits is better or, with none `found`, where none fits.

    Otherwise a better drive may exist, but none whose centre distances add up to less than `lower_bound`.
    """

    found: Found | None
    lower_bound: float | None
    work: int

    @property
    def proved(self) -> bool:
        return self.lower_bound is None


class Judgement(NamedTuple):
    """A drive's `merit` once it is really sized, which is None where its gears and shafts do not fit.

    It is `raised` where its layout needs larger modules than its first estimates do.
    """

    merit: Merit | None
    raised: bool


Judge = Callable[[Found], Judgement]


def best_in_millimetres(
    request: Request,
    speeds: Speeds,
    formulas: Sequence[Formula],
    ruled: bool,
    links: int,
    order: Order,
    judge: Judge,
    most_work: int,
) -> Searched:
    """The drive that fits and is best by the `order`, of all teeth of some formulas with so many constant `links`.

    Of equals, the first formula wins; then, stage by stage from the motor, the smaller tooth sum and driving gears.
    """
    contest = _Contest(order, judge, most_work)
    for place, along in enumerate(formulas):
        if chain := _chain(request, speeds, along, ruled, links):
            classes, shape = Classes(request, speeds, chain), merit_of_formula(request.geared(along), order.prices)
            for kind, merit, wider in classes.every(shape._replace(gears=shape.gears + 2 * links), order):
                contest.enter(_Class(place, along, classes, kind, merit, wider))
    return contest.run()


def _chain(request: Request, speeds: Speeds, along: Formula, ruled: bool, links: int) -> Chain | None:
    """None where no link gives an input within its range, or the given modules are not one a stage."""
    assert request.sizing
    profile, aim, asked = request.profile, request.aim(speeds), request.aim(speeds, request.grade_at(speeds.phi))
    question, series = request.question(speeds, along, ruled, links, aim), request.links(links, distinct=False)
    if question is None or not request.modules_suit(along, links):
        return None
    cases = cases_of(request, speeds, along)
    top_speed = request.range_box.demand.last if request.range_box else speeds.terms[-1].nominal
    works = works_of(request.sizing, profile, max(case.power for case in cases), top_speed)
    aims = np.array([aims_of(question, each) for each in dict.fromkeys((aim, asked))])
    full_from = request.sizing.full_power_from(speeds.terms, profile)
    if request.range_box:
        full_from /= 2  # the motor has its full power at its base speed, even in a range that comes out slow
    return Chain(profile, works, question, series, cases, full_from, aims)


@dataclass
class _Class:
    """No drive of it that is not yet judged is smaller than `merit` says. `place` is its formula's."""

    place: int
    along: Formula
    classes: Classes
    kind: Kind
    merit: Merit
    wider: list[Kind]
    bounded: bool = False  # by its own plan
    rise: float = _FIRST_RISE


class _Judged(NamedTuple):
    """`tie` is the formula's place, and then each stage's tooth sum and driving gears."""

    rank: Rank
    tie: tuple[int, ...]
    merit: Merit
    found: Found


class _Contest:
    def __init__(self, order: Order, judge: Judge, most_work: int) -> None:
        self._order, self._judge, self._most_work = order, judge, most_work
        self._classes: list[_Class] = []
        self._waiting: list[tuple[Rank, int]] = []
        self._unsettled: list[Merit] = []  # the bounds of the classes that were given up
        self._raised: set[Found] = set()
        self._best: _Judged | None = None
        self._plan = lru_cache(_PLANS_KEPT)(Classes.plan)
        self._work = 0

    def enter(self, own: _Class) -> None:
        heapq.heappush(self._waiting, (self._order.rank(own.merit), len(self._classes)))
        self._classes.append(own)

    def run(self) -> Searched:
        while self._waiting and self._may_win(self._waiting[0][0]):
            _, number = heapq.heappop(self._waiting)
            own = self._classes[number]
            least = self._advance(own) if self._may_go_on else None
            if least is None:
                self._unsettled.append(own.merit)
            elif least < math.inf:
                own.merit = own.merit._replace(size=max(least, own.merit.size))
                heapq.heappush(self._waiting, (self._order.rank(own.merit), number))
        open_bounds = (bound.size for bound in self._unsettled if self._may_win(self._order.rank(bound)))
        return Searched(self._best and self._best.found, min(open_bounds, default=None), self._work)

    @property
    def _may_go_on(self) -> bool:
        return self._work < self._most_work and len(self._raised) < _MOST_RAISED

    def _may_win(self, bound: Rank) -> bool:
        return self._best is None or bound <= self._best.rank

    def _advance(self, own: _Class) -> float | None:
        """Take a class's next step, each dearer than the last. It gives its new bound, or None where it is given up."""
        before = own.classes.work
        try:
            if own.wider:
                return own.classes.bound(own.wider.pop(0))
            plan = self._plan(own.classes, own.kind)
        except Crowded:
            return None
        finally:
            self._work += own.classes.work - before
        if plan and own.bounded:
            return self._search(own, plan)
        own.bounded = True
        return least_size(plan)

    def _search(self, own: _Class, plan: Plan) -> float | None:
        """Judge the drives of a class up to a little above its bound. A limit near the best drive rules out most."""
        figures, limit = plan.figures[0], (own.merit.size * (1 + own.rise), math.inf)
        own.rise *= _QUICKENING
        start(plan, *min(limit, self._to_beat(own.merit)))
        while self._may_go_on:
            status, work = go_on(plan, min(_SLICE, self._most_work - self._work))
            self._work += work
            if status == DONE:
                return math.inf if self._to_beat(own.merit) <= limit else float(figures["beyond"])
            if status == FOUND:
                self._try(own, plan)
                figures["limit"], figures["limit_error"] = min(limit, self._to_beat(own.merit))
        return None

    def _to_beat(self, merit: Merit) -> tuple[float, float]:
        """The size and the error at which a drive of a class equals the best so far."""
        order, huge = self._order, merit._replace(size=_HUGE)
        if self._best is None or order.rank(huge) < self._best.rank:
            return math.inf, math.inf
        best = self._best.merit
        return best.size * order.cost(best._replace(size=_HUGE)) / order.cost(huge), best.error

    def _try(self, own: _Class, plan: Plan) -> None:
        """The walk's tests are generous, so a drive counts only as the real sizing and the real order find it."""
        self._work += _A_SIZING
        chosen = _chosen(plan)
        found, tie = _found(own, chosen), (own.place, *(teeth for stage in chosen for teeth in stage))
        merit, raised = self._judge(found)
        if raised:
            self._raised.add(found)
        if merit:
            judged = _Judged(self._order.rank(merit), tie, merit, found)
            self._best = min(self._best or judged, judged)


def _chosen(plan: Plan) -> list[list[int]]:
    """Each stage's tooth sum, and then its driving gears."""
    stages = plan.stages[["candidate", "choices"]][:-1].tolist()
    return [[int(plan.sums[candidate]), *plan.driving[candidate, :pairs].tolist()] for candidate, pairs in stages]


def _found(own: _Class, chosen: list[list[int]]) -> Found:
    chain = own.classes.chain
    stages = [tuple(Pair(driving, total - driving) for driving in gears) for total, *gears in chosen]
    links = [Choice(pairs) for pairs in stages[: len(chain.links)]]
    if chain.has_belt:
        links[0] = Choice((*stages[0], *chain.links[0].choices[0].links[1:]))
    teeth = tuple(
        (Choice(pairs), DIRECT) if group.back_gear else tuple(Choice((pair,)) for pair in pairs)
        for group, pairs in zip(chain.question.formula.groups, stages[len(links) :], strict=True)
    )
    return Found(own.along, teeth, in_series(*links) if links else None)
