"""The constant links between the motor and the first group: a pair or a belt, and perhaps a second pair."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from toothtables.kinematics.accuracy import Floats, balancing_input, step_errors
from toothtables.kinematics.grades import Grading
from toothtables.kinematics.limits import ROUND_OFF, Limits
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import Choice, Pair


@dataclass(frozen=True)
class Constant:
    """One constant link, or two in series, and the drive's extreme errors with it, in per cent."""

    choice: Choice
    w_max: float
    w_min: float

    @property
    def scatter(self) -> float:
        return self.w_max - self.w_min

    def off_centre(self, centre: float) -> float:
        return max(self.w_max - centre, centre - self.w_min)


@dataclass(frozen=True, eq=False)
class Links:
    """What one constant link may be, by rising ratio. `sums` are of the teeth, or of the pulleys' diameters."""

    choices: Sequence[Choice]
    ratios: Floats
    sums: NDArray[np.int64]

    @classmethod
    def of(cls, pairs: Sequence[Pair], slip: float | None = None, distinct: bool = True) -> "Links":
        """Of gears or, with a slip in per cent, of pulleys. With `distinct`, a ratio keeps its smallest sum alone."""
        driving, driven = np.array(pairs, np.int64).reshape(-1, 2).T
        ratios, sums = driving / driven, driving + driven
        order = np.lexsort((sums, ratios))
        if distinct:
            order = order[np.diff(ratios[order], prepend=0) > 0]
        kept: list[Pair] = [pairs[at] for at in order]
        if slip is None:
            return cls([Choice((pair,)) for pair in kept], ratios[order], sums[order])
        belts = [Choice.belt(pair.driving, pair.driven, slip) for pair in kept]
        return cls(belts, np.array([belt.ratio for belt in belts]), sums[order])

    def between(self, least: float, most: float) -> "Links":
        kept = slice(bisect_left(self.ratios, least), bisect_right(self.ratios, most))
        return Links(self.choices[kept], self.ratios[kept], self.sums[kept])


def pair_links(limits: Limits, distinct: bool) -> Links:
    return _pair_links(replace(limits, max_scatter=0), distinct)  # limits that differ only in that have the same pairs


@lru_cache(maxsize=8)
def _pair_links(limits: Limits, distinct: bool) -> Links:
    return Links.of(limits.pairs(), distinct=distinct)


@lru_cache(maxsize=8)
def distinct_pairs(limits: Limits) -> tuple[list[Pair], Floats, NDArray[np.int64]]:
    """Every ratio within the limits, rising, on its smallest tooth sum: the pairs, their ratios and their sums."""
    links = pair_links(limits, True)
    return [choice.pairs[0] for choice in links.choices], links.ratios, links.sums


def in_series(*choices: Choice) -> Choice:
    return Choice(tuple(link for choice in choices for link in choice.links))


def best_constants(
    speeds: Sequence[float], terms: Sequence[Term], limits: Limits, grading: Grading, count: int = 4
) -> list[Constant]:
    """The best constant pairs or, where none balances the drive and two in series do better, the best of those.

    Even these may not reach the ratio: see the errors.

    >>> from toothtables.kinematics.grades import Grade
    >>> limits, grading = Limits(18, 120, 0.245, 2.05, 5.2, ()), Grading((Grade("normal-1", -2.6, 2.6),), 0.1)
    >>> [str(best_constants([1000], [Term(h, h, h)], limits, grading)[0].choice) for h in (400, 100)]
    ['18/45', '18/60*18/54']
    """
    pairs, centre = pair_links(limits, True), grading.centre
    single = best_links(speeds, terms, centre, [pairs], count)
    if grading.balanced(single[0].w_min, single[0].w_max):
        return single
    double = best_links(speeds, terms, centre, [pairs, pairs], count)
    return double if double[0].off_centre(centre) < single[0].off_centre(centre) - ROUND_OFF else single


def best_links(
    speeds: Sequence[float], terms: Sequence[Term], centre: float, series: Sequence[Links], count: int = 4
) -> list[Constant]:
    """The best ways, of different ratios, to take one link from each of one or two sets; the best first.

    `speeds` are the paths' speeds with the motor coupled directly, each beside its term. The best way has the least
    largest |error| about `centre`, and on a tie the smaller sum. Of two like links, the slower comes first.
    """
    direct = np.array(speeds, dtype=np.float64)
    ways = _nearest(series, float(balancing_input(direct, terms, centre)), count)
    ratio = np.prod([links.ratios[way] for links, way in zip(series, ways, strict=True)], axis=0)
    sums = np.sum([links.sums[way] for links, way in zip(series, ways, strict=True)], axis=0)
    errors = step_errors(ratio[:, None] * direct, terms)
    best: dict[float, Constant] = {}
    for at in np.lexsort((ways[0], sums, np.abs(errors - centre).max(axis=1).round(9))):
        choice = in_series(*(links.choices[way[at]] for links, way in zip(series, ways, strict=True)))
        best.setdefault(round(ratio[at], 12), Constant(choice, float(errors[at].max()), float(errors[at].min())))
        if len(best) == count:
            break
    return list(best.values())


def _nearest(series: Sequence[Links], wanted: float, count: int) -> NDArray[np.intp]:
    """By set, the links of the ways whose ratio is among the `count` nearest on either side of the wanted one.

    The largest |error| grows on both sides of that ratio, so no others can be among the best.
    """
    near, last = np.arange(-count, count + 1), series[-1].ratios
    if len(series) == 1:
        return np.array([np.clip(np.searchsorted(last, wanted) + near, 0, len(last) - 1)])
    first = series[0].ratios
    second = np.clip(np.searchsorted(last, wanted / first)[:, None] + near, 0, len(last) - 1).ravel()
    ways = np.array([np.repeat(np.arange(len(first)), len(near)), second])
    if series[0] is series[1]:
        ways = np.array([ways.min(axis=0), ways.max(axis=0)])
    products = (first[ways[0]] * last[ways[1]]).round(12)
    distinct = np.unique(products)
    at = int(np.searchsorted(distinct, wanted))
    least, most = distinct[max(at - count, 0)], distinct[min(at + count, len(distinct) - 1)]
    nearest: NDArray[np.intp] = ways[:, (least <= products) & (products <= most)]
    return nearest
