"""A request laid out for the kernel, for sets of a given number of pieces."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product

import numpy as np
from numpy.typing import NDArray

from toothtables.companions.change_gears import kernel
from toothtables.companions.change_gears.mechanisms import Mechanism, tips_clear
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import Piece, Stock, log_limits
from toothtables.kinematics.accuracy import Floats

_HALVINGS = 26  # of the scatter limit, which leaves less than the last printed digit in doubt


@dataclass(frozen=True)
class Pick:
    """A set: places in a stock."""

    stock: Stock
    places: tuple[int, ...]

    @property
    def pieces(self) -> list[Piece]:
        return [self.stock.pieces[place] for place in self.places]


@dataclass(frozen=True)
class Fit:
    """A set that meets a series: its least scatter, the bands' offset there, and its patterns' ratios."""

    pick: Pick
    scatter: float
    offset: float
    patterns: kernel.Patterns
    ratios: Floats


def frame_of(request: Request) -> kernel.Frame:
    mechanism = request.mechanism
    return kernel.Frame(mechanism.quadrant, mechanism.meshes, *log_limits(request.limits), float(request.clearance))


def pitch_of(request: Request) -> float:
    return math.log(request.phi.exact)


@lru_cache(maxsize=64)
def patterns_of(mechanism: Mechanism, count: int) -> kernel.Patterns:
    """Every setting of a set, whatever the order of its meshes. Those of the first n pieces come first."""
    taken = 2 * mechanism.meshes if mechanism.quadrant else mechanism.meshes

    def ways(slots: tuple[int, ...]) -> Iterator[list[int]]:
        if not mechanism.quadrant:
            yield from map(list, product(*((1 + 3 * slot, 2 + 3 * slot) for slot in slots)))
            return
        for driving in combinations(slots, mechanism.meshes):
            driven = [slot for slot in slots if slot not in driving]
            yield [place for a, b in zip(driving, driven, strict=True) for place in (1 + 3 * a, 2 + 3 * b)]

    every = (
        way for last in range(count) for rest in combinations(range(last), taken - 1) for way in ways((*rest, last))
    )
    return np.array([way + [0] * (4 - len(way)) for way in every], dtype=np.uint32).reshape(-1, 4)


def fit_in_two_planes(driving: kernel.Integers, tooth_sum: int) -> NDArray[np.bool_]:
    """Whether three pairs of one tooth sum, given as a row of their driving gears, fit in two planes in some order.

    They have the most room with the largest driving gear first and the smallest last.
    """
    return np.asarray(tips_clear(tooth_sum - driving.max(axis=1), tooth_sum, 0, driving.min(axis=1)))


def fit_of(request: Request, pick: Pick, scatter: float) -> Fit | None:
    """A set at its best, if that is within `scatter`."""
    frame, patterns = frame_of(request), patterns_of(request.mechanism, len(pick.places))
    if request.shares_a_plane:
        # The kernel knows a pair by its ratio alone, so its walks and its sieve leave this rule to be applied here.
        driving = np.array([0, *(teeth for piece in pick.pieces for teeth in (*piece, 0))])  # laid out as `held` is
        patterns = patterns[fit_in_two_planes(driving[patterns[:, :3]], sum(pick.pieces[0]))]
    held, ratios = np.append(0.0, pick.stock.figures[list(pick.places)]), np.empty(len(patterns))
    fails, offset = 0.0, kernel.fit(frame, held, patterns, *request.bands(scatter), ratios)
    if offset == kernel.FAR:
        return None
    for _ in range(_HALVINGS):
        between = (fails + scatter) / 2
        tried = kernel.fit(frame, held, patterns, *request.bands(between), ratios)
        if tried == kernel.FAR:
            fails = between
        else:
            scatter, offset = between, tried
    return Fit(pick, scatter, offset, patterns, ratios)
