"""The one way from a request to its best drive: formulas, candidates, finished drives, the order of merit."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.choosing import Chooser
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.formulas import Pool, pools
from toothtables.drives.designing.powered import (
    BUDGET_FOR_MORE_GEARS,
    best_links_with_power,
    best_that_fits,
    best_with_power,
    sized,
)
from toothtables.drives.designing.request import Request, Speeds
from toothtables.drives.designing.request.belt import duties_of
from toothtables.drives.sizing import Sizer
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Order, Prefer
from toothtables.kinematics.teeth import Teeth
from toothtables.strength.belts import rate_belt


@dataclass(frozen=True)
class Outcome:
    """The `best` drive for one selection, from the `pool` that gave it. Given teeth have an empty pool.

    With a power, the best may not be `proved` so, and then no better drive has less than `lower_bound`, in mm. It may
    have more gears or links than a drive that was `passed_over` for not carrying the load. Or it may stand in for a
    drive with a `needless` pair.
    """

    chooser: Chooser
    sizer: Sizer | None
    pool: Pool
    best: Finished
    proved: bool = True
    lower_bound: float = 0
    passed_over: Finished | None = None
    needless: Finished | None = None

    @property
    def request(self) -> Request:
        return self.chooser.request

    @property
    def speeds(self) -> Speeds:
        return self.chooser.speeds

    @property
    def competitors(self) -> list[Formula]:
        """The formulas worth showing: the plain ones and, where another wins, all that have no more gears than it."""
        winner = self.best.candidate.along
        most_gears = 0 if winner.plain else winner.gears
        if self.request.formula:
            return list(self.pool.formulas)
        return [along for along in self.pool.formulas if along.plain or along.gears <= most_gears]

    @cached_property
    def direct(self) -> "Outcome | None":
        """The best of the same formulas with no constant link, where the request leaves that open."""
        request = self.request
        if request.motor is None or request.direct or request.belt or request.input_range:
            return None
        most_gears = max((along.gears for along in self.competitors), default=0)
        pool = Pool(self.pool.ruled, tuple(along for along in self.pool.formulas if along.gears <= most_gears))
        found = best_of_pool(Chooser(replace(request, direct=True), self.speeds), self.sizer, pool, request.order())
        return found if found and found.best.accurate else None


def best_drive(request: Request, speeds: Speeds, sizer: Sizer | None) -> Outcome | None:
    """With a power, a constant pair near 1:1 is left out where a drive without it is as good."""
    outcome = _best_with_links(request, speeds, sizer)
    direct = outcome.direct if outcome and _has_needless_pair(outcome.best) else None
    if outcome and direct and _stands_in(direct.best, outcome.best):
        return replace(direct, chooser=outcome.chooser, pool=outcome.pool, needless=outcome.best)
    return outcome


def _has_needless_pair(drive: Finished) -> bool:
    request = drive.gearbox.request
    if not request.power or request.belt or request.input_range or drive.candidate.links != 1:
        return False
    return request.profile.merit.is_needless(drive.ratio)


def _stands_in(direct: Finished, linked: Finished) -> bool:
    order = linked.gearbox.request.order()
    return direct.accurate and direct.serves and order.does_without_link(direct.merit, linked.merit)


def _best_with_links(request: Request, speeds: Speeds, sizer: Sizer | None) -> Outcome | None:
    """The best drive of the first pool of formulas that has one. Carrying the load counts for more than gears do."""
    chooser, order, untried = Chooser(request, speeds), request.order(), pools(request, speeds)
    first = next(filter(None, (best_of_pool(chooser, sizer, pool, order) for pool in untried)), None)
    if not (first and sizer and request.power and first.best.accurate) or request.prefer is Prefer.SIZE:
        return first
    best = first
    for pool, links in _further_searches(first, untried):
        if not _may_be_mended(best.best):
            break
        by_teeth = chooser.best_on_fronts(pool, links, order)
        if by_teeth and by_teeth.accurate:
            winner = best_that_fits(chooser, sizer, pool, by_teeth, order, BUDGET_FOR_MORE_GEARS)
            if winner and _faults(winner.drive) < _faults(best.best):
                best = Outcome(chooser, sizer, pool, winner.drive, proved=False, passed_over=first.best)
    return best


def _further_searches(first: Outcome, untried: Iterator[Pool]) -> Iterator[tuple[Pool, int]]:
    """Each pool with a number of links: more gears in the box come before a second link."""
    request, own_links = first.request, first.best.candidate.links
    following = None if request.formula else next(untried, None)
    both = [first.pool, following] if following and following.ruled == first.pool.ruled else [first.pool]
    for links in request.link_counts:
        yield from ((pool, links) for pool in both if pool is not first.pool or links > own_links)


def _faults(drive: Finished) -> tuple[bool, bool, bool]:
    """By the first step of the order of merit, the gravest first: no module serves, a part lacks room, a belt fails."""
    return not drive.serves, not (drive.serves and drive.has_room), not drive.serves or drive.merit.lacks_room


def _may_be_mended(drive: Finished) -> bool:
    """Whether it has a fault that other teeth could cure. They cannot where none of the belts carries the load.

    Where the modules were given, the cure is other modules, and the answer names them.
    """
    request, (_, in_the_box, anywhere) = drive.gearbox.request, _faults(drive)
    if request.sizing and request.sizing.modules:
        return False
    if in_the_box or not (anywhere and request.belt):
        return in_the_box
    duties, rules = duties_of(request.motor, request.sizing, request.range_box), request.profile.belt_rules
    return any(rate_belt(belt.pairs[0], duties, rules).fits for belt in request.belt.choices)


def best_of_pool(chooser: Chooser, sizer: Sizer | None, pool: Pool, order: Order) -> Outcome | None:
    by_teeth = chooser.best_of_pool(pool, order)
    if by_teeth is None or (chooser.request.grade and not by_teeth.accurate):
        return None
    if not (sizer and chooser.request.power and by_teeth.accurate):
        return Outcome(chooser, sizer, pool, by_teeth)
    return Outcome(chooser, sizer, pool, *best_with_power(chooser, sizer, pool, by_teeth, order))


def given_drive(request: Request, speeds: Speeds, sizer: Sizer | None, along: Formula, teeth: Teeth) -> Outcome:
    """Teeth that are settled need only their constant links."""
    chooser = Chooser(request, speeds)
    best = finish_given(chooser, sizer, Candidate(along, teeth, request.link_counts[0]))
    outcome = Outcome(chooser, sizer, Pool(request.layout.ruled, ()), best)
    if sizer and teeth and _has_needless_pair(best):
        direct = sized(chooser.gearbox(Candidate(along, teeth, 0)).most_accurate[0], sizer)
        if _stands_in(direct, best):
            return replace(outcome, best=direct, needless=best)
    return outcome


def finish_given(chooser: Chooser, sizer: Sizer | None, row: Candidate) -> Finished:
    """With the most accurate links or, with a power, those that make the best drive."""
    order = chooser.request.order()
    drive = chooser.finish_accurately(row, order)
    if not (sizer and chooser.request.power and drive.accurate):
        return drive
    drive, most = best_links_with_power(chooser, sizer, drive.candidate, order), chooser.request.link_counts[-1]
    if drive.candidate.links < most and _may_be_mended(drive):
        double = best_links_with_power(chooser, sizer, drive.candidate._replace(links=most), order)
        return double if double.accurate and _faults(double) < _faults(drive) else drive
    return drive
