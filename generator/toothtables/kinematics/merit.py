"""Which gearbox is best: the one order of merit of the handbooks, the finder and `design`.

docs/method.md gives it in words. It ranks only drives that meet the grade asked for or, with none asked, any grade.
"""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from toothtables.kinematics.formula import Formula

Rank = tuple[float, ...]
"""Of two drives, the one with the lesser rank is the better."""


class Prefer(StrEnum):
    GEARS = "gears"
    SIZE = "size"
    ACCURACY = "accuracy"


@dataclass(frozen=True)
class Prices:
    """A profile's [merit].

    A drive's cost is multiplied by `grade_price` for each point of its grade's width, and by `departure_price` for each
    departure from the textbook. A group of more than `handy_pairs` is avoided. A pitch line above `usual_velocity`, in
    m/s, is a departure, and one above `max_velocity` is too fast. A constant pair whose ratio is within
    `needless_pair` of 1 gives way to a drive that is as good without it.
    """

    grade_price: float
    departure_price: float
    handy_pairs: int
    usual_velocity: float
    max_velocity: float
    needless_pair: float = 0.0

    def is_needless(self, ratio: float) -> bool:
        return round(abs(ratio - 1), 9) <= self.needless_pair


class Merit(NamedTuple):
    """All that the order knows of a drive. What is left out is at its best, so a part of the facts gives a bound.

    `gears` include those of the constant links, with a belt as two. `size` is in teeth or, with a power, the sum of the
    centre distances. `grade_width` is that of the strictest grade met, and `error` the largest |error|, in per cent.
    `shortfall` is the teeth by which the constant pair misses its clearance with the first group.
    """

    gears: int
    size: float
    grade_width: float
    error: float = 0.0
    lacks_room: bool = False
    too_fast: bool = False
    misses_tolerance: bool = False
    split_block: bool = False
    back_gear: bool = False
    large_group: bool = False
    departures: int = 0
    shortfall: int = 0


@dataclass(frozen=True)
class Order:
    """The order for one request. With a grade asked for, the grade's width and the textbook tolerance are left out.

    >>> order = Order(Prices(grade_price=1.2, departure_price=1.1, handy_pairs=3, usual_velocity=15, max_velocity=25))
    >>> strict, small = Merit(gears=18, size=460, grade_width=2.8), Merit(gears=18, size=294, grade_width=3.2)
    >>> min(strict, small, key=order.rank).size, min(strict, small, key=Order(order.prices, Prefer.ACCURACY).rank).size
    (294, 460)
    """

    prices: Prices
    prefer: Prefer = Prefer.GEARS
    grade_asked: bool = False

    def cost(self, merit: Merit) -> float:
        """Rounded, so that equal costs are equal on every machine."""
        width = 0.0 if self.grade_asked else merit.grade_width
        factor = math.pow(self.prices.grade_price, width) * math.pow(self.prices.departure_price, merit.departures)
        return round(merit.size * factor, 6)

    def does_without_link(self, direct: Merit, linked: Merit) -> bool:
        """Whether a drive with no constant link is as good as one that has a link, and costs no more."""

        def faults(merit: Merit) -> Rank:
            misses = merit.misses_tolerance and not self.grade_asked
            width = 0.0 if self.prefer is Prefer.GEARS else merit.grade_width
            return (
                merit.lacks_room,
                merit.too_fast,
                misses,
                width,
                merit.split_block,
                merit.back_gear,
                merit.large_group,
            )

        return (
            direct.gears < linked.gears and faults(direct) <= faults(linked) and self.cost(direct) <= self.cost(linked)
        )

    def rank(self, merit: Merit) -> Rank:
        width = 0.0 if self.grade_asked else merit.grade_width
        if self.prefer is Prefer.SIZE:
            return merit.lacks_room, width, merit.size, merit.gears, merit.error
        return (
            merit.lacks_room,
            merit.gears,
            merit.too_fast,
            merit.misses_tolerance and not self.grade_asked,
            merit.grade_width if self.prefer is Prefer.ACCURACY else 0.0,
            merit.split_block,
            merit.back_gear,
            merit.large_group,
            self.cost(merit),
            merit.shortfall,
            merit.error,
        )


def merit_of_formula(formula: Formula, prices: Prices) -> Merit:
    """What the groups of gears settle before any teeth are known. They stand in their order along the shafts.

    >>> prices = Prices(grade_price=1.2, departure_price=1.1, handy_pairs=3, usual_velocity=15, max_velocity=25)
    >>> [merit_of_formula(Formula.of(sizes), prices).departures for sizes in ([3, 2, 2], [2, 3, 2])]
    [0, 1]
    """
    return Merit(
        gears=formula.gears,
        size=0,
        grade_width=0,
        back_gear=formula.has_back_gear,
        large_group=max(formula.sizes, default=0) > prices.handy_pairs,
        departures=formula.overlaps_early + formula.grows,
    )
