"""The best settings of a quadrant from gears that one already owns. Every setting is tried."""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations

import numpy as np

from toothtables.companions.change_gears.mechanisms import Setting, clears, mildness
from toothtables.kinematics.teeth import Pair

_ROUND_OFF = 1e-12


def exact_ratio(setting: Setting) -> Fraction:
    return Fraction(math.prod(pair.driving for pair in setting), math.prod(pair.driven for pair in setting))


def ratio_error(setting: Setting, wanted: Fraction) -> Fraction:
    """A setting's error against the wanted ratio, in per cent.

    >>> float(ratio_error((Pair(20, 40), Pair(30, 60)), Fraction(1, 5)))
    25.0
    """
    return 100 * (exact_ratio(setting) / wanted - 1)


def best_settings(
    gears: Sequence[int],
    wanted: Fraction,
    *,
    meshes: Sequence[int],
    clearance: int,
    count: int,
    between: tuple[float, float] = (0, math.inf),
) -> list[Setting]:
    """The `count` settings of least |error|, with every mesh's ratio `between` two limits.

    Of equal errors, fewer pairs come first and then the milder meshes. Settings that only rearrange the same driving
    and driven gears count as one, and the mildest that clears the shafts stands for them.

    >>> best_settings([20, 30, 40, 60], Fraction(1, 4), meshes=[1, 2], clearance=15, count=1)
    [(Pair(driving=20, driven=40), Pair(driving=30, driven=60))]
    """
    held = Counter(gears)
    pairs = [
        Pair(driving, driven)
        for driving, driven in sorted(set(permutations(gears, 2)))
        if between[0] * (1 - _ROUND_OFF) <= driving / driven <= between[1] * (1 + _ROUND_OFF)
    ]
    candidates: list[Setting] = [(pair,) for pair in pairs if 1 in meshes]
    if 2 in meshes and pairs:
        candidates += _nearest_doubles(pairs, held, float(wanted), clearance, count)
    distinct: dict[tuple[tuple[int, ...], ...], Setting] = {}
    for setting in sorted(candidates, key=mildness):
        distinct.setdefault(tuple(tuple(sorted(side)) for side in zip(*setting, strict=True)), setting)
    return heapq.nsmallest(count, distinct.values(), lambda setting: (abs(ratio_error(setting, wanted)), len(setting)))


def _nearest_doubles(
    pairs: list[Pair], held: Counter[int], wanted: float, clearance: int, count: int
) -> Iterator[Setting]:
    """Two-pair settings among which the best `count` must be: the same gears make at most four arrangements."""
    z3, z4 = np.array(pairs).T
    spare3, spare4 = np.array([[held[a] - 1 - (a == b), held[b] - 1 - (a == b)] for a, b in pairs]).T
    second_ratios, keep = z3 / z4, 4 * count
    found, worst = np.empty((0, 3)), math.inf
    for first, (z1, z2) in enumerate(pairs):
        errors = np.abs(second_ratios * (z1 / z2 / wanted) - 1)
        at = np.flatnonzero(errors <= worst)
        a, b = z3[at], z4[at]
        in_set = (spare3[at] >= (a == z1).astype(int) + (a == z2)) & (spare4[at] >= (b == z1).astype(int) + (b == z2))
        at = at[in_set & clears(z1, z2, a, b, clearance)]
        if len(at):
            found = np.vstack([found, np.column_stack([errors[at], np.full(len(at), first), at])])
            if len(found) > keep:
                worst = float(np.partition(found[:, 0], keep)[keep]) * (1 + _ROUND_OFF) + _ROUND_OFF
                found = found[found[:, 0] <= worst]
    return ((pairs[first], pairs[second]) for first, second in found[:, 1:].astype(int).tolist())
