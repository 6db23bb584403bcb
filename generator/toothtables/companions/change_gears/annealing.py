"""Looking for a set by seeded annealing, where there are too many sets to try them all.

A walk starts from some set and changes one piece at a time, mostly for the better. Many short walks run side by side.
After each round only the most promising third go on, and they share the next round's moves.
"""

from dataclasses import dataclass

import numpy as np

from toothtables.companions.change_gears import kernel
from toothtables.companions.change_gears.layout import Fit, Pick, fit_of, frame_of, patterns_of, pitch_of
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import Stock
from toothtables.kinematics.accuracy import Floats

# The first three were chosen by trial.
_HEAT = 0.18  # how much worse a change may usually make a set, in steps without a setting
_ROUNDS = 4
_FIRST_MOVES = 14  # for each piece, in the first round
_START_WORK = 8000  # what setting up a walk costs, in the kernel's units of work
_MOVE_WORK = 10  # what a move costs, besides a unit for each setting and each step
_DICE_A_MOVE = 4


@dataclass
class _Walk:
    """`places` are the pieces' places in the stock, and `offset` says where the series lies among their ratios.

    A shortfall measures how far a set is from giving every step. It is zero for a set that does.
    """

    stock: Stock
    places: kernel.Integers
    offset: float
    shortfall: float = kernel.FAR
    least_shortfall: float = kernel.FAR  # in the latest round

    @property
    def pick(self) -> Pick:
        return Pick(self.stock, tuple(sorted(self.places.tolist())))


class Annealer:
    """`offsets` has the stocks that can serve the request, each with the offsets at which it can."""

    def __init__(self, request: Request, offsets: dict[Stock, Floats]) -> None:
        self._request = request
        self._offsets = offsets
        self._stocks = list(offsets)
        self._random = np.random.default_rng(0)
        # A larger stock has finer ratios, so it is drawn far more often.
        stock_sizes = np.array([len(stock.pieces) for stock in self._stocks], dtype=np.float64)
        self._stock_odds = np.cumsum(stock_sizes**3)
        self._offset_odds: dict[Stock, Floats] = {}

    def find(self, count: int, scatter: float, work: int, near: Fit | None = None) -> Fit | None:
        """A set of `count` pieces within `scatter`, if the work finds one. Some walks start from the set `near`."""
        request = self._request
        frame = frame_of(request)
        pitch = pitch_of(request)
        patterns = patterns_of(request.mechanism, count)
        low, high = request.bands(scatter)
        middles_and_half_widths = np.column_stack([(high + low) / 2, (high - low) / 2])
        held = np.zeros(1 + 3 * count)
        misses = np.empty(request.steps)

        work_a_move = len(patterns) + request.steps + _MOVE_WORK
        moves_a_round = max(work // (_ROUNDS * work_a_move), 1)
        walks = self._first_walks(count, work, moves_a_round, near)
        for _ in range(_ROUNDS):
            moves_a_walk = moves_a_round // len(walks) + 1
            for walk in walks:
                walk.offset, walk.shortfall, walk.least_shortfall = kernel.anneal(
                    frame=frame,
                    figures=walk.stock.figures,
                    patterns=patterns,
                    bands=middles_and_half_widths,
                    pitch=pitch,
                    heat=_HEAT,
                    dice=self._random.random((moves_a_walk, _DICE_A_MOVE)),
                    picks=walk.places,
                    offset=walk.offset,
                    held=held,
                    misses=misses,
                )
                if walk.shortfall == 0 and (found := fit_of(request, walk.pick, scatter)):
                    return found
            walks.sort(key=lambda walk: walk.least_shortfall)
            walks = walks[: len(walks) // 3 + 1]
        return None

    def _first_walks(self, count: int, work: int, moves_a_round: int, near: Fit | None) -> list[_Walk]:
        """As many as can each make their first moves, and can be set up within a round's work."""
        can_move = moves_a_round // (_FIRST_MOVES * count)
        can_be_set_up = work // (_ROUNDS * _START_WORK)
        starts = max(min(can_move, can_be_set_up), 1)
        at_random = [self._walk_at_random(count) for _ in range(starts)]
        if near is None:
            return at_random
        stocks = [near.pick.stock]
        if len(near.pick.places) == count:
            # A set that is only to be made more accurate is also tried on the other tooth sums.
            stocks += self._stocks[:starts]
        return [self._walk_near(near, count, stock) for stock in stocks] + at_random

    def _walk_at_random(self, count: int) -> _Walk:
        stock = self._stocks[self._draw(self._stock_odds)]
        offset = self._offsets[stock][self._draw(self._odds_of_offsets(stock))]
        places = (self._random.random(count) * len(stock.pieces)).astype(np.int64)
        return _Walk(stock, places, offset)

    def _walk_near(self, near: Fit, count: int, stock: Stock) -> _Walk:
        """Keep `count` of a set's pieces, chosen at random, and take the piece of `stock` that is most like each."""
        shuffled = np.argsort(self._random.random(len(near.pick.places)))
        kept = np.array(near.pick.places)[shuffled[:count]]
        wanted_sizes = near.pick.stock.sizes[kept]
        places = np.abs(stock.sizes - wanted_sizes[:, None]).argmin(axis=1)
        return _Walk(stock, places, near.offset)

    def _odds_of_offsets(self, stock: Stock) -> Floats:
        """Settings come in reciprocal twos, so a series centred on 1 has the most use of them, and is drawn most."""
        if stock not in self._offset_odds:
            steps_off_centre = np.abs(self._offsets[stock] / pitch_of(self._request) + (self._request.steps - 1) / 2)
            self._offset_odds[stock] = np.cumsum(np.exp(steps_off_centre.min() - steps_off_centre))
        return self._offset_odds[stock]

    def _draw(self, odds: Floats) -> int:
        """A place at random. `odds` is the running total of the places' weights."""
        return int(odds.searchsorted(self._random.random() * odds[-1]))
