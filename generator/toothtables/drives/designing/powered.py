"""Steps 3 to 5 for a request with a power: drives are sized, and ranked by their millimetres."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.choosing import Chooser, best_of, standing
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.formulas import Pool
from toothtables.drives.sizing import Sizer
from toothtables.kinematics.merit import Order

# Sizing takes far longer than finishing, so of the fronts only so many rows are sized, each with so many links.
_ROWS_SIZED, _LINKS_SIZED = 40, 3


class Winners(NamedTuple):
    """The best drive and then some others worth a look. It is `proved` best, or only the best found."""

    drives: list[Finished]
    proved: bool


def sized(drive: Finished, sizer: Sizer) -> Finished:
    """The same drive, with its merit in millimetres."""
    if not drive.serves:
        return drive
    sizing, prices = sizer.size(drive.drive), drive.gearbox.request.profile.merit
    velocity = max((stage.velocity or 0 for stage in sizing.stages), default=0)
    merit = drive.merit._replace(
        size=sizing.centre_distances or math.inf,
        lacks_room=bool(sizing.clashes),
        too_fast=drive.merit.too_fast or velocity > prices.max_velocity,
        departures=drive.merit.departures + (velocity > prices.usual_velocity),
        shortfall=0,
    )
    return replace(drive, merit=merit, serves=sizing.passed)


def best_with_power(chooser: Chooser, sizer: Sizer, pool: Pool, by_teeth: Finished, order: Order) -> Winners:
    """`by_teeth` is the pool's best drive with no power. It settles the number of links and the fewest gears."""
    return Winners([_best_of_rows(chooser, sizer, pool, by_teeth, order)], proved=False)


def best_links_with_power(chooser: Chooser, sizer: Sizer, row: Candidate, order: Order) -> Finished:
    """For teeth that are settled, every link that keeps a grade competes."""
    return _best_sized(chooser.gearbox(row).every_way, sizer, order)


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
