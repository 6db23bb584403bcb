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
from toothtables.drives.designing.millimetres import Found, Judgement, best_in_millimetres
from toothtables.drives.designing.request import Request
from toothtables.drives.designing.request.belt import by_fitting, duties_of
from toothtables.drives.sizing import Sizer
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Order, Prefer
from toothtables.standards.formula import by_characteristic

# Sizing takes far longer than finishing, so of the fronts only so many rows are sized, each with so many links.
_ROWS_SIZED, _LINKS_SIZED = 40, 3
_OTHER_FORMULAS = 2
# A count and not a time, so that every machine and the browser give one answer. A second is about 2**28.
MOST_WORK, WORK_ON_MORE_GEARS, _WORK_ON_RUNNERS_UP = 1 << 30, 1 << 28, 1 << 26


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
    winner = None if order.prefer is Prefer.SIZE else best_with_room(chooser, sizer, pool, by_teeth, order, MOST_WORK)
    return winner or Winner(_best_of_rows(chooser, sizer, pool, by_teeth, order), proved=False)


def best_with_room(
    chooser: Chooser, sizer: Sizer, pool: Pool, by_teeth: Finished, order: Order, most_work: int
) -> Winner | None:
    """The best of all teeth that leave room in the box, as far as `most_work` finds any."""
    own = by_teeth.candidate
    search = _Search(chooser, sizer, pool.ruled, own.links, most_work)
    levels = [formulas for formulas in pool.by_gears() if formulas[0].gears >= own.along.gears]
    for request in _by_belts(chooser.request):
        for formulas in levels:
            chooser.fronts.searched |= dict.fromkeys(map(by_characteristic, formulas))
            if best := search.best(request, formulas, order):
                proved = search.lower_bound is None and own.links < 2
                return Winner(best, proved, (search.lower_bound or 0) if own.links < 2 else 0)
    return None


def runners_up(chooser: Chooser, sizer: Sizer, pool: Pool, best: Finished) -> Iterator[Finished | None]:
    """The best of the winner's formula at the loosest grade, and of some other formulas with as few gears."""
    request, along = _by_belts(chooser.request)[0], best.candidate.along
    search = _Search(chooser, sizer, pool.ruled, best.candidate.links, _WORK_ON_RUNNERS_UP)
    if request.grade is None:
        loosest = replace(request, grade=request.profile.grading.grades[0].name)
        yield search.best(loosest, [along], loosest.order(Prefer.GEARS))
    for other in [each for each in pool.formulas if each != along and each.gears == along.gears][:_OTHER_FORMULAS]:
        yield search.best(request, [other], request.order(Prefer.GEARS))


def best_links_with_power(chooser: Chooser, sizer: Sizer, row: Candidate, order: Order) -> Finished:
    """For teeth that are settled, every link that keeps a grade competes."""
    return _best_sized(chooser.gearbox(row).every_way, sizer, order)


def _by_belts(request: Request) -> list[Request]:
    """The request with the belts that carry the load, and then with the others, as far as there are any."""
    if not request.belt:
        return [request]
    duties = duties_of(request.motor, request.sizing, request.range_box)
    return [replace(request, belt=belts) for belts in by_fitting(request.belt, duties, request.profile)]


class _Search:
    """Puts questions to the search in millimetres, within some work for all of them, and judges what it meets."""

    def __init__(self, chooser: Chooser, sizer: Sizer, ruled: bool, links: int, most_work: int) -> None:
        self._chooser, self._sizer, self._ruled, self._links = chooser, sizer, ruled, links
        self._judge, self._work_left = cache(self._judged), most_work
        self.lower_bound: float | None = None
        """Of the drives that it has left unsearched; None where there are none."""

    def best(self, request: Request, formulas: Sequence[Formula], order: Order) -> Finished | None:
        if self._work_left <= 0:
            self.lower_bound = 0
            return None
        found, lower_bound, work = best_in_millimetres(
            request, self._chooser.speeds, formulas, self._ruled, self._links, order, self._judge, self._work_left
        )
        self._work_left -= work
        self.lower_bound = min((each for each in (self.lower_bound, lower_bound) if each is not None), default=None)
        return found and sized(self._finished(found), self._sizer)

    def _finished(self, found: Found) -> Finished:
        gearbox = self._chooser.gearbox(Candidate(found.along, found.teeth, self._links))
        return gearbox.through([found.constant])[0] if found.constant else gearbox.most_accurate[0]

    def _judged(self, found: Found) -> Judgement:
        drive = sized(self._finished(found), self._sizer, shelter=False)
        # The belts of one search all carry the load or all fail to, so only the room in the box counts.
        fits = drive.accurate and drive.serves and drive.has_room
        return Judgement(drive.merit._replace(lacks_room=False) if fits else None, drive.raised)


def _best_of_rows(chooser: Chooser, sizer: Sizer, pool: Pool, by_teeth: Finished, order: Order) -> Finished:
    """The best in millimetres among the rows of the fronts that are best by teeth."""
    winner = by_teeth.candidate
    formulas = [winner.along, *(along for along in pool.formulas[:8] if along != winner.along)]
    rows = (row for along in formulas for row in chooser.fronts.rows(along, pool.ruled, winner.links))
    finished = sorted((chooser.finish(row, order) for row in rows), key=lambda drive: standing(drive, order))
    ways = [by_teeth]
    for drive in finished[:_ROWS_SIZED]:
        ways += sorted(drive.gearbox.every_way, key=lambda way: standing(way, order))[:_LINKS_SIZED]
    return _best_sized(ways, sizer, order)


def _best_sized(ways: Iterable[Finished], sizer: Sizer, order: Order) -> Finished:
    best = best_of((sized(way, sizer) if way.accurate else way for way in ways), order)
    assert best
    return best
