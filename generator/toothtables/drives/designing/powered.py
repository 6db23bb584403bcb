"""Steps 3 to 5 for a request with a power: drives are sized, and ranked by their millimetres."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.choosing import Chooser, best_of, standing
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.formulas import Pool
from toothtables.drives.designing.millimetres import Budget, Found, Judgement, best_in_millimetres
from toothtables.drives.designing.request import Request
from toothtables.drives.designing.request.belt import by_fitting, duties_of
from toothtables.drives.sizing import Sizer
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Order, Prefer
from toothtables.standards.formula import by_characteristic

BUDGET = Budget(work=1 << 30, raised=24)  # about four seconds, in which nearly every request is proved
BUDGET_FOR_MORE_GEARS = Budget(work=1 << 28, raised=24)  # there may be hundreds of formulas to rule out
_BUDGET_FOR_ALTERNATIVES = Budget(work=1 << 26, raised=3)  # so that they add little to the wait

# Where no teeth fit, the rows of the fronts are sized, to show the nearest. That is slow, so only so many are.
_FORMULAS_SIZED = 8
_ROWS_SIZED = 40
_LINKS_SIZED = 3  # of each row

_ALTERNATIVE_FORMULAS = 2


class Winner(NamedTuple):
    """A drive that is `proved` best, or only the best found. No better one has less than `lower_bound`, in mm."""

    drive: Finished
    proved: bool
    lower_bound: float = 0


def sized(drive: Finished, sizer: Sizer, shelter: bool = True) -> Finished:
    """The same drive, with its merit in millimetres. Without `shelter`, no wall keeps a shaft away from a gear."""
    if not drive.serves:
        return drive
    request = drive.gearbox.request
    measures, prices = sizer.measure(request.as_built(drive.drive), shelter), request.profile.merit
    merit = drive.merit._replace(
        size=measures.centre_distances if measures.passed else math.inf,
        lacks_room=not measures.fits,
        too_fast=drive.merit.too_fast or measures.pitch_line > prices.max_velocity,
        departures=drive.merit.departures + (measures.pitch_line > prices.usual_velocity),
        shortfall=0,
    )
    return replace(drive, merit=merit, serves=measures.passed, has_room=measures.has_room, raised=measures.raised)


def best_with_power(chooser: Chooser, sizer: Sizer, pool: Pool, by_teeth: Finished, order: Order) -> Winner:
    """The best of all teeth that fits or, where none does or size is preferred, the best of the fronts' rows.

    `by_teeth` is the pool's best drive with no power. It settles the number of links and the fewest gears.
    """
    winner = None if order.prefer is Prefer.SIZE else best_that_fits(chooser, sizer, pool, by_teeth, order, BUDGET)
    return winner or Winner(_best_of_front_rows(chooser, sizer, pool, by_teeth, order), proved=False)


def best_that_fits(
    chooser: Chooser, sizer: Sizer, pool: Pool, by_teeth: Finished, order: Order, budget: Budget
) -> Winner | None:
    """The best of all teeth whose parts have room, as far as the `budget` finds any. Fewer gears are tried first."""
    fewest_gears, links = by_teeth.candidate.along.gears, by_teeth.candidate.links
    searches = _Searches(chooser, sizer, pool.ruled, links, budget)
    by_gears = [formulas for formulas in pool.by_gears() if formulas[0].gears >= fewest_gears]
    for request in _good_belts_first(chooser.request):
        for formulas in by_gears:
            chooser.fronts.searched |= dict.fromkeys(map(by_characteristic, formulas))
            if best := searches.best(request, formulas, order):
                if links > 1:  # the teeth that suit two links are not all listed
                    return Winner(best, proved=False)
                return Winner(best, searches.lower_bound is None, searches.lower_bound or 0)
            searches.budget = min(searches.budget, BUDGET_FOR_MORE_GEARS)
    return None


def runners_up(chooser: Chooser, sizer: Sizer, pool: Pool, best: Finished) -> Iterator[Finished | None]:
    """The best of the winner's formula at the loosest grade, and of some other formulas with as few gears."""
    request, along = _good_belts_first(chooser.request)[0], best.candidate.along
    searches = _Searches(chooser, sizer, pool.ruled, best.candidate.links, _BUDGET_FOR_ALTERNATIVES)
    if request.grade is None:
        loosest = replace(request, grade=request.profile.grading.grades[0].name)
        yield searches.best(loosest, [along], loosest.order(Prefer.GEARS))
    others = [each for each in pool.formulas if each != along and each.gears == along.gears]
    for other in others[:_ALTERNATIVE_FORMULAS]:
        yield searches.best(request, [other], request.order(Prefer.GEARS))


def best_links_with_power(chooser: Chooser, sizer: Sizer, row: Candidate, order: Order) -> Finished:
    """For teeth that are settled, every link that keeps a grade competes."""
    return _best_once_sized(chooser.gearbox(row).every_way, sizer, order)


def _good_belts_first(request: Request) -> list[Request]:
    """The request with the belts that carry the load, and then with the others, as far as there are any."""
    if not request.belt:
        return [request]
    duties = duties_of(request.motor, request.sizing, request.range_box)
    return [replace(request, belt=belts) for belts in by_fitting(request.belt, duties, request.profile)]


class _Searches:
    """Searches in millimetres that share one `budget`, and that size each drive only once.

    `lower_bound` is that of all the drives that they have left unsearched, and is None where there are none.
    """

    def __init__(self, chooser: Chooser, sizer: Sizer, keeps_rules: bool, links: int, budget: Budget) -> None:
        self._chooser, self._sizer, self._keeps_rules, self._links = chooser, sizer, keeps_rules, links
        self._judge_once = cache(self._judge)
        self.budget = budget
        self.lower_bound: float | None = None

    def best(self, request: Request, formulas: Sequence[Formula], order: Order) -> Finished | None:
        if self.budget.work <= 0:
            self.lower_bound = 0
            return None
        found, lower_bound, work = best_in_millimetres(
            request,
            self._chooser.speeds,
            formulas,
            self._keeps_rules,
            self._links,
            order,
            self._judge_once,
            self.budget,
        )
        self.budget = self.budget._replace(work=self.budget.work - work)
        self.lower_bound = min((each for each in (self.lower_bound, lower_bound) if each is not None), default=None)
        # The drives were ranked without shelter. With it the winner can only be smaller.
        return sized(self._finished(found), self._sizer) if found else None

    def _finished(self, found: Found) -> Finished:
        gearbox = self._chooser.gearbox(Candidate(found.along, found.teeth, self._links))
        return gearbox.through([found.constant])[0] if found.constant else gearbox.most_accurate[0]

    def _judge(self, found: Found) -> Judgement:
        drive = sized(self._finished(found), self._sizer, shelter=False)
        # The belts of one search all carry the load or all fail to, so only the room in the box counts.
        fits = drive.accurate and drive.serves and drive.has_room
        return Judgement(drive.merit._replace(lacks_room=False) if fits else None, drive.raised)


def _best_of_front_rows(chooser: Chooser, sizer: Sizer, pool: Pool, by_teeth: Finished, order: Order) -> Finished:
    """The best in millimetres among the rows of the fronts that are best by teeth."""
    winner = by_teeth.candidate
    formulas = [winner.along, *(along for along in pool.formulas[:_FORMULAS_SIZED] if along != winner.along)]
    rows = (row for along in formulas for row in chooser.fronts.rows(along, pool.ruled, winner.links))
    finished = sorted((chooser.finish(row, order) for row in rows), key=lambda drive: standing(drive, order))
    drives = [by_teeth]
    for drive in finished[:_ROWS_SIZED]:
        drives += sorted(drive.gearbox.every_way, key=lambda way: standing(way, order))[:_LINKS_SIZED]
    return _best_once_sized(drives, sizer, order)


def _best_once_sized(drives: Iterable[Finished], sizer: Sizer, order: Order) -> Finished:
    best = best_of((sized(drive, sizer) if drive.accurate else drive for drive in drives), order)
    assert best
    return best
