"""Looking for a set by seeded annealing, where there are too many to try."""

from dataclasses import dataclass

import numpy as np

from toothtables.companions.change_gears import kernel
from toothtables.companions.change_gears.layout import Fit, Pick, fit_of, frame_of, patterns_of, pitch_of
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import Stock
from toothtables.kinematics.accuracy import Floats

_HEAT = 0.18  # in steps without a setting; chosen by trial, as are the next two
_ROUNDS = 4
_FIRST_MOVES = 14  # for each piece, in the first round
_START_WORK = 8000  # what setting up a walk costs, in the kernel's units of work


@dataclass
class _Walk:
    stock: Stock
    picks: kernel.Integers
    state: Floats

    @property
    def pick(self) -> Pick:
        return Pick(self.stock, tuple(sorted(self.picks.tolist())))


class Annealer:
    """`offsets` has the stocks that can serve the request, each with the offsets at which it can."""

    def __init__(self, request: Request, offsets: dict[Stock, Floats]) -> None:
        self._request, self._offsets, self._stocks = request, offsets, list(offsets)
        self._random = np.random.default_rng(0)
        sizes = np.array([len(stock.pieces) for stock in offsets], dtype=np.float64)
        self._stock_odds = np.cumsum(sizes**3)
        self._offset_odds: dict[Stock, Floats] = {}

    def find(self, count: int, scatter: float, work: int, near: Fit | None = None) -> Fit | None:
        """A set of `count` pieces within `scatter`. Walks start at random and from `near`; the best third go on."""
        request = self._request
        frame, patterns = frame_of(request), patterns_of(request.mechanism, count)
        low, high = request.bands(scatter)
        bands = np.column_stack([(high + low) / 2, (high - low) / 2])
        pitch, held, misses = pitch_of(request), np.zeros(1 + 3 * count), np.empty(request.steps)
        moves = max(work // (_ROUNDS * (len(patterns) + request.steps + 10)), 1)
        starts = min(moves // (_FIRST_MOVES * count), work // (_ROUNDS * _START_WORK)) or 1
        walks = [self._start(count) for _ in range(starts)]
        if near:
            # A set that is only to be made more accurate is also tried on the other tooth sums.
            others = self._stocks[:starts] if len(near.pick.places) == count else []
            walks[:0] = [self._start_near(near, count, stock) for stock in (near.pick.stock, *others)]
        for _ in range(_ROUNDS):
            for walk in walks:
                dice = self._random.random((moves // len(walks) + 1, 4))
                figures = walk.stock.figures
                kernel.anneal(frame, figures, patterns, bands, pitch, _HEAT, dice, walk.picks, held, misses, walk.state)
                if walk.state[1] == 0 and (found := fit_of(request, walk.pick, scatter)):
                    return found
            walks = sorted(walks, key=lambda walk: walk.state[2])[: len(walks) // 3 + 1]
        return None

    def _start(self, count: int) -> _Walk:
        stock = self._stocks[self._draw(self._stock_odds)]
        if stock not in self._offset_odds:
            # A series centred on 1 has the most use of its settings, which come in reciprocal twos.
            off_centre = np.abs(self._offsets[stock] / pitch_of(self._request) + (self._request.steps - 1) / 2)
            self._offset_odds[stock] = np.cumsum(np.exp(off_centre.min() - off_centre))
        offset = self._offsets[stock][self._draw(self._offset_odds[stock])]
        picks = (self._random.random(count) * len(stock.pieces)).astype(np.int64)
        return _Walk(stock, picks, np.array([offset, 0, 0]))

    def _start_near(self, near: Fit, count: int, stock: Stock) -> _Walk:
        kept = np.array(near.pick.places)[np.argsort(self._random.random(len(near.pick.places)))[:count]]
        sizes = near.pick.stock.figures[kept, 2]
        picks = np.abs(stock.figures[:, 2] - sizes[:, None]).argmin(axis=1)
        return _Walk(stock, picks, np.array([near.offset, 0, 0]))

    def _draw(self, odds: Floats) -> int:
        return int(odds.searchsorted(self._random.random() * odds[-1]))
