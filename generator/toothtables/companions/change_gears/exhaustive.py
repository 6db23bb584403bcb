"""Trying every set of a given number of pieces. When it ends with none, that is a proof."""

import math
from collections.abc import Sequence

import numpy as np

from toothtables.companions.change_gears import kernel
from toothtables.companions.change_gears.layout import Fit, Pick, fit_of, frame_of, patterns_of, pitch_of
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import Stock

_GENEROUS = 1e-6  # cells by which the sieve is widened against binary rounding
_CHECK_WORK = 10_000  # what a return to Python costs, in the kernel's units of work


class Sweep:
    """One pass over the sets of `count` pieces, which can be taken up again where its work ran out."""

    def __init__(self, request: Request, stocks: Sequence[Stock], count: int) -> None:
        self._request, self._stocks = request, list(reversed(stocks))
        self._frame, self._patterns = frame_of(request), patterns_of(request.mechanism, count)
        self._ends = np.array([request.mechanism.ratios(pieces) for pieces in range(count + 1)], dtype=np.int64)
        self._picks, self._held = np.full(count, -1, dtype=np.int64), np.zeros(1 + 3 * count)
        self._state = np.zeros(2, dtype=np.int64)
        span = self._frame.meshes * (self._frame.highest - self._frame.lowest)
        self._marks = np.zeros((count + 1, int(span / pitch_of(request)) + 2 * self._margin + 1), dtype=np.int64)
        self.sets = self._sets_left()

    @property
    def finished(self) -> bool:
        return not self._stocks

    @property
    def share_done(self) -> float:
        """The share of all sets that lies in the stocks already finished."""
        return 1 - self._sets_left() / self.sets

    def _sets_left(self) -> int:
        count = len(self._picks)
        return sum(math.comb(len(stock.pieces) + count - 1, count) for stock in self._stocks)

    def best(self, scatter: float, work: int, first_will_do: bool = False) -> Fit | None:
        """The most accurate set within `scatter` among those that the work reaches. `scatter` must never grow."""
        best, sieve = None, self._sieve(scatter)
        self._state[1] = work
        while self._stocks and not (best and first_will_do):
            stock = self._stocks[-1]
            outcome = kernel.next_set(
                self._frame,
                sieve,
                stock.figures,
                self._patterns,
                self._ends,
                self._picks,
                self._held,
                self._marks,
                self._state,
            )
            if outcome == kernel.SPENT:
                break
            self._state[1] -= _CHECK_WORK
            if outcome == kernel.NONE:
                self._stocks.pop()
                self._state[0], self._picks[0] = 0, -1
            elif found := fit_of(self._request, Pick(stock, tuple(self._picks.tolist())), scatter):
                best, scatter = found, found.scatter * 0.999
                sieve = self._sieve(scatter)
                self._state[1] -= 20 * _CHECK_WORK
        return best

    @property
    def _margin(self) -> int:
        """Words beyond either end of the ratios, for the bands of the ratios at the ends."""
        return int(np.abs(self._about_pitch(self._request.max_scatter)).max() / pitch_of(self._request)) + 2

    def _about_pitch(self, scatter: float) -> tuple[float, float]:
        low, high = self._request.bands(scatter)
        even = np.arange(self._request.steps) * pitch_of(self._request)
        return float((low - even).min()), float((high - even).max())

    def _sieve(self, scatter: float) -> kernel.Sieve:
        pitch = pitch_of(self._request)
        under, over = (64 * edge / pitch for edge in self._about_pitch(scatter))
        origin = self._frame.meshes * self._frame.lowest - self._margin * pitch
        return kernel.Sieve(self._request.steps, origin, pitch / 64, over + _GENEROUS, under - _GENEROUS)
