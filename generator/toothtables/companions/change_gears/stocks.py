"""What a set may be chosen from, and where a series can lie if any number of gears is allowed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import permutations

import numpy as np

from toothtables.companions.change_gears.request import Request
from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.limits import SLACK, Limits
from toothtables.kinematics.teeth import Pair

Piece = tuple[int, ...]
"""A pair's two gears, the larger first, or a quadrant's one."""

NEVER = 1e3
"""Stands for the logarithm of a ratio that the limits forbid: it throws any setting far off every series."""

_CELL = 2e-4  # the grid, in logarithms, on which reachable ratios are kept as the bits of one integer


@dataclass(frozen=True, eq=False)
class Stock:
    """The pieces that can be in one set: all pairs of one tooth sum, steepest first, or all gears, largest first."""

    pieces: tuple[Piece, ...]
    lowest: float
    highest: float

    @cached_property
    def figures(self) -> Floats:
        """For each piece: what it adds to a setting's logarithm, what it adds the other way round, and its size.

        The size is a pair's logarithm whatever the limits, and a single gear's teeth.
        """
        teeth = np.array(self.pieces, dtype=np.float64)
        if teeth.shape[1] == 1:
            return np.column_stack([np.log(teeth), -np.log(teeth), teeth])
        steepness = np.log(teeth[:, 0] / teeth[:, 1])
        ways = np.column_stack([steepness, -steepness])
        return np.column_stack([np.where((self.lowest <= ways) & (ways <= self.highest), ways, NEVER), steepness])

    @property
    def sizes(self) -> Floats:
        return self.figures[:, 2]

    @cached_property
    def _mesh_cells(self) -> list[int]:
        logs = self.figures[:, :2] if len(self.pieces[0]) == 2 else self.figures[:, :1] + self.figures[:, 1]
        allowed = logs[(self.lowest <= logs) & (logs <= self.highest)]
        return sorted(set(((allowed - self.lowest) / _CELL).astype(int).tolist()))

    def reach(self, meshes: int) -> int:
        """Bit n is set if a setting's logarithm lies from n to n + `meshes` cells above the lowest allowed."""
        return _reach(self, meshes)


def log_limits(limits: Limits) -> tuple[float, float]:
    return math.log(limits.min_ratio) - SLACK, math.log(limits.max_ratio) + SLACK


def stocks_of(request: Request) -> list[Stock]:
    """Every stock within the limits, the largest tooth sum first."""
    if request.mechanism.quadrant:
        return _single_gears(request.limits, request.max_gear)
    every = _pairs_by_sum(request.limits)
    return [stock for stock in every if request.tooth_sum in (None, sum(stock.pieces[0]))]


def offsets(request: Request, stock: Stock) -> Floats:
    """The offsets of the request's bands at which every step may have a setting. None that has is left out."""
    *_, places = _places(request, stock)
    bits = np.frombuffer(places.to_bytes((places.bit_length() + 7) // 8, "little"), dtype=np.uint8)
    cells = np.flatnonzero(np.unpackbits(bits, bitorder="little"))
    top_of_first = request.bands(request.max_scatter)[1][0]
    found: Floats = request.mechanism.meshes * stock.lowest + cells * _CELL - top_of_first
    return found


def most_steps(request: Request) -> int:
    """No set of any size gives more of the request's steps, counted from the first."""
    return max((sum(map(bool, _places(request, stock))) for stock in stocks_of(request)), default=0)


def _places(request: Request, stock: Stock) -> Iterator[int]:
    """Step by step, the cells in which the top of the first band can lie. All rounding is on the generous side."""
    low, high = request.bands(request.max_scatter)
    meshes = request.mechanism.meshes
    served, width = stock.reach(meshes), 1
    wanted = math.ceil((high - low).max() / _CELL) + meshes + 2
    while width < wanted:
        shift = min(width, wanted - width)
        served, width = served | served << shift, width + shift
    places = -1
    for top in high.tolist():
        places &= served >> math.ceil((top - high[0]) / _CELL)
        yield places


@lru_cache(maxsize=1024)
def _reach(stock: Stock, meshes: int) -> int:
    before, cells = _reach(stock, meshes - 1) if meshes > 1 else 1, 0
    for cell in stock._mesh_cells:
        cells |= before << cell
    return cells


@lru_cache(maxsize=4)
def _single_gears(limits: Limits, max_gear: int) -> list[Stock]:
    gears = tuple((teeth,) for teeth in range(max_gear, 0, -1) if limits.cuttable(teeth))
    return [Stock(gears, *log_limits(limits))] if gears else []


@lru_cache(maxsize=4)
def _pairs_by_sum(limits: Limits) -> list[Stock]:
    def pairs(total: int) -> tuple[Piece, ...]:
        every = ((total - small, small) for small in range(limits.min_teeth, total // 2 + 1))
        return tuple(pair for pair in every if any(limits.admits(Pair(*way)) for way in permutations(pair)))

    return [Stock(pieces, *log_limits(limits)) for total in range(limits.max_sum, 0, -1) if (pieces := pairs(total))]
