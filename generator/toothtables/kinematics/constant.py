"""The constant pair between the motor and the first group."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from toothtables.kinematics.accuracy import Floats, balancing_input, step_errors
from toothtables.kinematics.grades import Grading
from toothtables.kinematics.limits import Limits
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import Choice, Pair


@dataclass(frozen=True)
class Constant:
    """A constant pair, or two in series, and the drive's extreme errors with it, in per cent."""

    choice: Choice
    w_max: float
    w_min: float

    @property
    def scatter(self) -> float:
        return self.w_max - self.w_min


def best_constants(
    speeds: Sequence[float], terms: Sequence[Term], limits: Limits, grading: Grading, count: int = 4
) -> list[Constant]:
    """The best constant pairs of different ratios, best first.

    `speeds` are the paths' speeds with the motor coupled directly, each beside its term. The best pair has the least
    largest |error| about the centre of the band, and on a tie the smaller tooth sum. Where it does not balance the
    drive and two pairs in series do better, they are given instead. Even these may not reach the ratio: see the errors.

    >>> from toothtables.kinematics.grades import Grade
    >>> limits, grading = Limits(18, 120, 0.245, 2.05, 5.2, ()), Grading((Grade("normal-1", -2.6, 2.6),), 0.1)
    >>> [str(best_constants([1000], [Term(h, h, h)], limits, grading)[0].choice) for h in (400, 100)]
    ['18/45', '18/60*18/54']
    """
    direct = np.array(speeds, dtype=np.float64)
    wanted = float(balancing_input(direct, terms, grading.centre))
    pairs, ratios, sums = distinct_pairs(limits)

    def off_centre(constant: Constant) -> float:
        return max(constant.w_max - grading.centre, grading.centre - constant.w_min)

    def ranked(links: NDArray[np.intp]) -> list[Constant]:
        ratio = ratios[links].prod(axis=1)
        errors = step_errors(ratio[:, None] * direct, terms)
        worst = np.abs(errors - grading.centre).max(axis=1).round(9)
        best: dict[float, Constant] = {}
        for at in np.lexsort((links[:, 0], sums[links].sum(axis=1), worst)):
            choice = Choice(tuple(pairs[link] for link in links[at]))
            best.setdefault(round(ratio[at], 12), Constant(choice, float(errors[at].max()), float(errors[at].min())))
            if len(best) == count:
                break
        return list(best.values())

    # The largest |error| grows on both sides of the wanted ratio, so only its nearest neighbours can be among the best.
    near = np.arange(-count, count + 1)
    single = ranked(np.clip(np.searchsorted(ratios, wanted) + near, 0, len(pairs) - 1)[:, None])
    if grading.balanced(single[0].w_min, single[0].w_max):
        return single
    second = np.clip(np.searchsorted(ratios, wanted / ratios)[:, None] + near, 0, len(pairs) - 1).ravel()
    links = np.sort(np.column_stack([np.repeat(np.arange(len(pairs)), len(near)), second]), axis=1)
    double = ranked(_nearest_products(links, ratios, wanted, count))
    return double if off_centre(double[0]) < off_centre(single[0]) - 1e-9 else single


def _nearest_products(links: NDArray[np.intp], ratios: Floats, wanted: float, count: int) -> NDArray[np.intp]:
    """The links whose product is one of the `count` nearest on either side of the wanted ratio."""
    products, rank = np.unique(ratios[links].prod(axis=1).round(12), return_inverse=True)
    nearest: NDArray[np.intp] = links[np.abs(rank - np.searchsorted(products, wanted)) <= count]
    return nearest


@lru_cache(maxsize=8)
def distinct_pairs(limits: Limits) -> tuple[list[Pair], Floats, NDArray[np.int64]]:
    """Every ratio within the limits, rising, on its smallest tooth sum: the pairs, their ratios and their sums."""
    smallest: dict[float, Pair] = {}
    for pair in limits.pairs():
        smallest.setdefault(pair.ratio, pair)
    pairs = [smallest[ratio] for ratio in sorted(smallest)]
    return pairs, np.array([pair.ratio for pair in pairs]), np.array([pair.tooth_sum for pair in pairs])
