"""The teeth of least scatter, then least size, by branch and bound.

Write y for the logarithm of a first-group ratio and n for that of the input speed. The path in by gear a and out by
gear b keeps within a scatter exactly when n + y_a - y_b lies in its step's band, so every gear chosen narrows the
interval left for n, and an empty interval ends the branch.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from toothtables.companions.bound.boxes import Box, Request
from toothtables.companions.bound.kinds import Kind
from toothtables.companions.bound.rulers import Marks
from toothtables.kinematics.limits import ROUND_OFF, SLACK
from toothtables.kinematics.teeth import Choice, Pair

WORK = 500_000
"""The most gears that one search tries. Counting them, and not seconds, makes every run give the same answer."""

TIPS = 4
"""Two gears pass each other when their shafts are further apart than a tooth sum of theirs plus this: two addenda."""

Interval = tuple[float, float]


class OutOfWork(Exception):
    """The search stopped before it found teeth or proved that there are none."""


class _Gear(NamedTuple):
    log_ratio: float
    teeth: int


@dataclass(frozen=True)
class _Frame:
    """The two outer bound gears, which settle the size. `gears` are all that could be bound, by ratio.

    A cylindrical box has a `tooth_sum`. A cone has `mates`: the gears from the input shaft to it.
    """

    size: int
    gears: list[_Gear]
    ends: tuple[_Gear, _Gear]
    tooth_sum: int = 0
    mates: tuple[int, ...] = ()

    def choice(self, bound: int) -> Choice:
        train = (*(self.mates or (self.tooth_sum - bound,)), bound)
        return Choice(tuple(map(Pair, train, train[1:])))


class _Bands:
    """For one scatter, the logarithms between which each step's speed must lie, by its distance from the middle."""

    def __init__(self, request: Request, scatter: float) -> None:
        def edge(error: float) -> dict[int, float]:
            speeds = (term.standard + term.exact * (request.centre + error) / 100 for term in request.terms)
            return {at: math.log(speed) for at, speed in enumerate(speeds, -request.length)}

        self.low, self.high = edge(-scatter / 2), edge(scatter / 2)
        # A path and its reverse have inverse ratios, so their two bands confine n whatever the teeth.
        self.inputs = (
            max(self.low[at] + self.low[-at] for at in self.low) / 2,
            min(self.high[at] + self.high[-at] for at in self.high) / 2,
        )

    def narrow(self, inputs: Interval, distance: int, rise: float) -> Interval:
        """What is left of n when two gears `distance` marks apart differ by `rise` in y."""
        return (
            max(inputs[0], self.low[distance] - rise, self.low[-distance] + rise),
            min(inputs[1], self.high[distance] - rise, self.high[-distance] + rise),
        )

    def reach(self, gears: list[_Gear], start: _Gear, distance: int, inputs: Interval) -> list[_Gear]:
        """The gears that could stand `distance` marks above another."""
        least = max(self.low[distance] - inputs[1], inputs[0] - self.high[-distance])
        most = min(self.high[distance] - inputs[0], inputs[1] - self.low[-distance])
        return gears[bisect_left(gears, (start.log_ratio + least,)) : bisect_right(gears, (start.log_ratio + most,))]


def least_scatter(request: Request, max_scatter: float, work: int = WORK) -> Box | None:
    """The best box within a scatter, or None where there is none.

    Sizes are taken in rising order and a box must beat the one before it, so a tie goes to the smaller box, then to
    the larger outer gear, then to the earlier ruler.
    """
    search = _Search(_Bands(request, max_scatter + ROUND_OFF), work)
    best = None
    try:
        for frame in _frames(request, search):
            for marks in request.rulers:
                while teeth := search.fill(frame, marks):
                    best = Box(request, marks, tuple(map(frame.choice, teeth)))
                    search.bands = _Bands(request, best.verdict_at(best.balancing_speed).scatter - ROUND_OFF)
    except OutOfWork:
        if best is None:
            raise
        return replace(best, proved=False)
    return best


@dataclass
class _Search:
    bands: _Bands
    work: int

    def fill(self, frame: _Frame, marks: Marks) -> list[int] | None:
        """Any bound gears between a frame's ends that keep within the bands."""
        first, last = frame.ends
        inputs = self.bands.narrow(self.bands.inputs, marks[-1], last.log_ratio - first.log_ratio)
        if inputs[0] > inputs[1]:
            return None
        options = {mark: self.bands.reach(frame.gears, first, mark, inputs) for mark in marks[1:-1]}
        chosen = self._extend({0: first, marks[-1]: last}, options, inputs)
        return [chosen[mark].teeth for mark in marks] if chosen else None

    def _extend(
        self, chosen: dict[int, _Gear], options: dict[int, list[_Gear]], inputs: Interval
    ) -> dict[int, _Gear] | None:
        if not options:
            return chosen
        # A gear that fails beside those chosen fails beside more of them, so it is dropped for the whole branch.
        fitting: dict[int, dict[_Gear, Interval]] = {}
        for mark, gears in options.items():
            fitting[mark] = {gear: left for gear in gears if (left := self._place(gear, mark, chosen, inputs))}
            if not fitting[mark]:
                return None
        mark = min(fitting, key=lambda mark: len(fitting[mark]))
        rest = {other: list(gears) for other, gears in fitting.items() if other != mark}
        # The gear that leaves n the most room goes first: an accurate box found early cuts the most branches.
        for gear, left in sorted(fitting[mark].items(), key=lambda option: option[1][0] - option[1][1]):
            if found := self._extend(chosen | {mark: gear}, rest, left):
                return found
        return None

    def _place(self, gear: _Gear, mark: int, chosen: dict[int, _Gear], inputs: Interval) -> Interval | None:
        self.work -= 1
        if self.work < 0:
            raise OutOfWork
        for other_mark, other in chosen.items():
            distance, rise = mark - other_mark, gear.log_ratio - other.log_ratio
            inputs = self.bands.narrow(inputs, distance, rise)
            if inputs[0] > inputs[1] or distance * rise <= 0:
                return None
        return inputs


def _frames(request: Request, search: _Search) -> Iterator[_Frame]:
    """In rising size."""
    cuttable = [teeth for teeth in range(1, request.largest_gear + 1) if request.limits.cuttable(teeth)]
    steepest = request.max_mesh * (1 + SLACK)

    def ends(gears: list[_Gear]) -> Iterator[tuple[_Gear, _Gear]]:
        for first in gears:
            lasts = search.bands.reach(gears, first, request.length, search.bands.inputs)
            yield from ((first, last) for last in lasts if last.teeth < first.teeth)

    if request.kind is Kind.CYLINDRICAL:
        stock = set(cuttable)
        for total in range(request.limits.max_sum + 1):
            bound = [z for z in cuttable if total - z in stock and max(z, total - z) <= steepest * min(z, total - z)]
            gears = sorted(_Gear(math.log((total - z) / z), z) for z in bound)
            yield from (_Frame(2 * total, gears, outer, tooth_sum=total) for outer in ends(gears))
    else:
        gears = sorted(_Gear(-math.log(z), z) for z in cuttable)
        cones = [
            _Frame(2 * (mates[-1] + largest.teeth), gears, (largest, smallest), mates=mates)
            for largest, smallest in ends(gears)
            if (mates := _mates(request.kind, largest.teeth, smallest.teeth, cuttable, steepest))
        ]
        yield from sorted(cones, key=lambda frame: frame.size)


def _mates(kind: Kind, largest: int, smallest: int, cuttable: list[int], steepest: float) -> tuple[int, ...]:
    """The smallest sliding pinion that works with a whole cone, or the smallest idler with its smallest pinion."""
    least = largest / steepest
    if kind is Kind.NORTON:
        # The pinion must pass the cone's largest gear, and the idler must still reach its smallest.
        least = max(least, (largest - smallest + TIPS + 1) / 2)
    at = bisect_left(cuttable, least)
    if at == len(cuttable) or cuttable[at] > steepest * smallest:
        return ()
    mate = cuttable[at]
    return (cuttable[bisect_left(cuttable, mate / steepest)], mate) if kind is Kind.NORTON else (mate,)
