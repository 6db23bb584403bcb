"""The one way from a request to its best drive: formulas, candidates, finished drives, the order of merit."""

from dataclasses import dataclass

from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.choosing import Chooser
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.formulas import Pool, pools
from toothtables.drives.designing.powered import (
    WORK_ON_MORE_GEARS,
    best_links_with_power,
    best_with_power,
    best_with_room,
)
from toothtables.drives.designing.request import Request, Speeds
from toothtables.drives.sizing import Sizer
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Order, Prefer
from toothtables.kinematics.teeth import Teeth


@dataclass(frozen=True)
class Outcome:
    """The `best` drive for one selection, from the `pool` that gave it. Given teeth have an empty pool.

    With a power, the best may not be `proved` so, and may have been taken `for_room` from a later pool.
    """

    chooser: Chooser
    sizer: Sizer | None
    pool: Pool
    best: Finished
    proved: bool = True
    for_room: bool = False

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


def best_drive(request: Request, speeds: Speeds, sizer: Sizer | None) -> Outcome | None:
    """The best drive of the first pool of formulas that has one. Room for the parts counts for more than gears do."""
    chooser, order, untried = Chooser(request, speeds), request.order(), pools(request, speeds)
    first = next(filter(None, (best_of_pool(chooser, sizer, pool, order) for pool in untried)), None)
    if first and _is_cramped(first) and (pool := next(untried, None)) and pool.ruled == first.pool.ruled:
        return _with_more_gears(first, pool, order) or first
    return first


def _is_cramped(outcome: Outcome) -> bool:
    """Whether its drive carries the power but has no room for some part, and other formulas are free to try."""
    request, best = outcome.request, outcome.best
    if not request.sizing or request.formula or request.sizing.modules or request.prefer is Prefer.SIZE:
        return False
    return best.serves and not best.has_room


def _with_more_gears(cramped: Outcome, pool: Pool, order: Order) -> Outcome | None:
    chooser, sizer = cramped.chooser, cramped.sizer
    by_teeth = chooser.best_of_pool(pool, order)
    if not (sizer and by_teeth and by_teeth.accurate):
        return None
    winner = best_with_room(chooser, sizer, pool, by_teeth, order, WORK_ON_MORE_GEARS)
    return winner and Outcome(chooser, sizer, pool, winner.drive, proved=False, for_room=True)


def best_of_pool(chooser: Chooser, sizer: Sizer | None, pool: Pool, order: Order) -> Outcome | None:
    by_teeth = chooser.best_of_pool(pool, order)
    if by_teeth is None or (chooser.request.grade and not by_teeth.accurate):
        return None
    if not (sizer and chooser.request.power and by_teeth.accurate):
        return Outcome(chooser, sizer, pool, by_teeth)
    best, proved = best_with_power(chooser, sizer, pool, by_teeth, order)
    return Outcome(chooser, sizer, pool, best, proved)


def given_drive(request: Request, speeds: Speeds, sizer: Sizer | None, along: Formula, teeth: Teeth) -> Outcome:
    """Teeth that are settled need only their constant links."""
    chooser = Chooser(request, speeds)
    best = finish_given(chooser, sizer, Candidate(along, teeth, request.link_counts[0]))
    return Outcome(chooser, sizer, Pool(request.layout.ruled, ()), best)


def finish_given(chooser: Chooser, sizer: Sizer | None, row: Candidate) -> Finished:
    """With the most accurate links or, with a power, those that make the best drive."""
    order = chooser.request.order()
    drive = chooser.finish_accurately(row, order)
    if sizer and chooser.request.power and drive.accurate:
        return best_links_with_power(chooser, sizer, drive.candidate, order)
    return drive
