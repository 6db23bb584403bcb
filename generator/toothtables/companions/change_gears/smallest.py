"""The smallest set for a series: found by annealing, and proved by counting or by trying every smaller set."""

from dataclasses import replace

from toothtables.companions.change_gears.annealing import Annealer
from toothtables.companions.change_gears.chart import GearSet, charted
from toothtables.companions.change_gears.exhaustive import CLEARLY_LESS, Sweep
from toothtables.companions.change_gears.greedy import greedy_pick
from toothtables.companions.change_gears.layout import Fit, fit_of
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import log_limits, most_steps, offsets, stocks_of

# Work is counted in ratios looked at, so an answer never depends on the machine or on its load.
_PROOF_WORK = 80_000_000
_FINDING_WORK = 20_000_000
_POLISHING_WORK = 2_000_000
_GROWTH = 4
"""Each level of effort repeats the levels below it and then does this many times the work of the last."""

_MOST_RATIOS = 3000
_PROMISING = 1 / 12  # the share of a sweep that must be done already for a proof to be attempted
_QUADRANT_SET_WORK = 30
_POLISHES = 4


def smallest_set(request: Request, effort: int = 1) -> GearSet | None:
    """The set with the fewest gears that the effort finds, and of those the most accurate found."""
    search = _Search(request)
    best = None
    for level in range(effort if search.stocks else 0):
        scale = _GROWTH**level
        if best := best or search.any_set():
            best = search.polished(search.shrunk(best, scale), scale)
    return charted(request, best, search.at_least * request.mechanism.gears_a_piece) if best else None


def longest_below(request: Request, effort: int = 1) -> GearSet | None:
    """A set for the longest shorter series that one is found for."""
    steps, stride = min(request.steps - 1, most_steps(request)), 1
    while steps >= 2:
        if found := smallest_set(replace(request, terms=request.terms[:steps]), effort):
            return found
        steps, stride = steps - stride, 2 * stride
    return None


def counting_bound(request: Request) -> int:
    """The fewest pieces that have a ratio for every step.

    A set's ratios come in reciprocal twos, so at most half are below 1 and at most half above. The limits leave room
    for only so many steps on either side, and the rest must lie on the other.
    """
    lowest, highest = log_limits(request.limits)
    low, high = request.bands(request.max_scatter)
    room = max(request.mechanism.meshes * min(highest, -lowest), 0)
    # Steps on the short side lie within `room` of each other, and they are the first steps or the last.
    short_side = max((low - high[0] <= room).sum(), (low[-1] - high <= room).sum())
    count = 1
    while request.mechanism.ratios(count) < max(request.steps, 2 * (request.steps - short_side)):
        count += 1
    return count


class _Search:
    def __init__(self, request: Request) -> None:
        self.request, self.limit = request, request.max_scatter
        self._offsets = {stock: found for stock in stocks_of(request) if len(found := offsets(request, stock))}
        self.stocks = list(self._offsets)
        self.at_least = counting_bound(request)
        self._annealer = Annealer(request, self._offsets)
        self._sweeps: dict[int, Sweep] = {}

    def any_set(self) -> Fit | None:
        mechanism, count = self.request.mechanism, self.at_least
        while count == self.at_least or (mechanism.ratios(count) <= _MOST_RATIOS and count <= 4 * self.at_least):
            if found := self._annealer.find(count, self.limit, _POLISHING_WORK):
                return found
            count += 1 + count // 8
        if mechanism.quadrant:
            return None
        picks = (greedy_pick(self.request, stock, places) for stock, places in self._offsets.items())
        return next(filter(None, (fit_of(self.request, pick, self.limit) for pick in picks if pick)), None)

    def shrunk(self, best: Fit, scale: int) -> Fit:
        """Take pieces away for as long as a smaller set turns up; then try all sets of each size still in doubt."""
        while (count := len(best.pick.places) - 1) >= self.at_least:
            smaller = self._annealer.find(count, self.limit, scale * _POLISHING_WORK, best)
            smaller = smaller or self._swept(count, scale * _FINDING_WORK // 2)
            if not smaller and count >= self.at_least:
                smaller = self._annealer.find(count, self.limit, scale * _FINDING_WORK, best)
            if not smaller:
                break
            best = smaller
        while (count := self.at_least) < len(best.pick.places):
            best = self._swept(count, scale * _FINDING_WORK // 4) or best
            if self.at_least == count < len(best.pick.places) and self._sweep(count).share_done >= _PROMISING:
                best = self._swept(count, scale * _PROOF_WORK) or best
            if self.at_least == count:
                break
        return best

    def polished(self, best: Fit, scale: int) -> Fit:
        """A more accurate set of the same size."""
        count, work = len(best.pick.places), scale * _POLISHING_WORK
        sweep = self._sweep(count)
        if not self.request.mechanism.quadrant:
            best = sweep.best(best.scatter * CLEARLY_LESS, work * (16 if scale > 1 else 2)) or best
        for _ in range(0 if sweep.finished else _POLISHES):
            better = self._annealer.find(count, best.scatter * 0.95, work, best)
            if not better:
                break
            best = better
        return best

    def _sweep(self, count: int) -> Sweep:
        if count not in self._sweeps:
            self._sweeps[count] = Sweep(self.request, self.stocks, count)
        return self._sweeps[count]

    def _swept(self, count: int, work: int) -> Fit | None:
        """Go on with the sweep of a size of which no set is known yet."""
        sweep = self._sweep(count)
        if self.request.mechanism.quadrant:
            # No bound cuts a quadrant's sets short, so it is known beforehand whether the sweep can end.
            work = 8 * work if sweep.sets * _QUADRANT_SET_WORK < 8 * work else 0
        found = sweep.best(self.limit, work, first_will_do=True)
        if sweep.finished and not found:
            # A piece more takes no setting away, so if no set of this size will do, no smaller one will.
            self.at_least = count + 1
        return found
