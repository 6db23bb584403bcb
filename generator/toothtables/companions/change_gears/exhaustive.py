"""Trying every set of a given number of pieces. When that ends with none, it is a proof that there is none.

The kernel goes through the sets with a quick, coarse test, the sieve, which never rejects a set that gives the
series. Each set that passes is then worked out exactly.
"""

import math
from collections.abc import Sequence

import numpy as np

from toothtables.companions.change_gears import kernel
from toothtables.companions.change_gears.layout import Fit, Pick, fit_of, frame_of, patterns_of, pitch_of
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import Stock

CLEARLY_LESS = 0.999
"""A set counts as more accurate than another when its scatter is at most this share of the other's."""

_CELLS_A_STEP = 64  # the bits of one word of the sieve
_GENEROUS = 1e-6  # cells by which the sieve is widened against binary rounding
_CHECK_WORK = 10_000  # what a return to Python costs, in the kernel's units of work
_FIT_WORK = 200_000  # and what finding a good set's least scatter costs
_NO_PIECE_YET = -1


class Sweep:
    """One pass over the sets of `count` pieces, stock by stock. It can be taken up again where its work ran out."""

    def __init__(self, request: Request, stocks: Sequence[Stock], count: int) -> None:
        self._request = request
        self._count = count
        self._frame = frame_of(request)
        self._patterns = patterns_of(request.mechanism, count)
        self._ends = np.array([request.mechanism.ratios(pieces) for pieces in range(count + 1)], dtype=np.int64)

        # Where the sweep stands: in the first of these stocks, at these pieces, about to change the one in this slot.
        self._stocks_left = list(stocks)
        self._picks = np.full(count, _NO_PIECE_YET, dtype=np.int64)
        self._slot = 0

        # The kernel's memory of the pieces before that slot.
        self._held = np.zeros(1 + 3 * count)
        self._marks = np.zeros((count + 1, self._words()), dtype=np.int64)

        self.sets = self._sets_left()

    @property
    def finished(self) -> bool:
        return not self._stocks_left

    @property
    def share_done(self) -> float:
        """The share of all sets that lies in the stocks already finished."""
        return 1 - self._sets_left() / self.sets

    def best(self, scatter: float, work: int, first_will_do: bool = False) -> Fit | None:
        """The most accurate set within `scatter` among those that the work reaches.

        A later call must not allow more scatter, since the sets that were passed over are not tried again.
        """
        best = None
        sieve = self._sieve(scatter)
        while not self.finished:
            stock = self._stocks_left[0]
            outcome, self._slot, work = kernel.next_set(
                frame=self._frame,
                sieve=sieve,
                figures=stock.figures,
                patterns=self._patterns,
                ends=self._ends,
                picks=self._picks,
                held=self._held,
                marks=self._marks,
                slot=self._slot,
                work=work,
            )
            if outcome == kernel.OUT_OF_WORK:
                break
            work -= _CHECK_WORK
            if outcome == kernel.NO_MORE_SETS:
                self._begin_next_stock()
                continue
            found = fit_of(self._request, Pick(stock, tuple(self._picks.tolist())), scatter)
            if found is None:
                continue
            if first_will_do:
                return found
            best = found
            scatter = found.scatter * CLEARLY_LESS
            sieve = self._sieve(scatter)
            work -= _FIT_WORK
        return best

    def _begin_next_stock(self) -> None:
        del self._stocks_left[0]
        self._slot = 0
        self._picks[0] = _NO_PIECE_YET

    def _sets_left(self) -> int:
        """A set may hold a piece more than once."""
        return sum(math.comb(len(stock.pieces) + self._count - 1, self._count) for stock in self._stocks_left)

    def _sieve(self, scatter: float) -> kernel.Sieve:
        pitch = pitch_of(self._request)
        under, over = self._widest_band(scatter)
        lowest_ratio = self._frame.meshes * self._frame.lowest
        return kernel.Sieve(
            steps=self._request.steps,
            origin=lowest_ratio - self._margin() * pitch,
            cell=pitch / _CELLS_A_STEP,
            over=_CELLS_A_STEP * over / pitch + _GENEROUS,
            under=_CELLS_A_STEP * under / pitch - _GENEROUS,
        )

    def _words(self) -> int:
        """The length of the sieve: a word for each step that the settings can span, and a margin at either end."""
        span = self._frame.meshes * (self._frame.highest - self._frame.lowest)
        return int(span / pitch_of(self._request)) + 2 * self._margin() + 1

    def _margin(self) -> int:
        """Words enough for the band of a ratio that lies at the very end."""
        under, over = self._widest_band(self._request.max_scatter)
        return int(max(abs(under), abs(over)) / pitch_of(self._request)) + 2

    def _widest_band(self, scatter: float) -> tuple[float, float]:
        """The lowest and the highest that any step's band reaches, measured from that step of the geometric series."""
        low, high = self._request.bands(scatter)
        geometric = np.arange(self._request.steps) * pitch_of(self._request)
        return float((low - geometric).min()), float((high - geometric).max())
