"""The exact search for the lightest trains.

A train is a head of at most two stages, at the motor end, and a tail of the rest. Its mass is the tail's plus the
head's over the tail's ratio. With the heads in order of ratio, those that complete a tail are one slice, so four
stages cost the square of the number of stages and not its fourth power.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from toothtables.companions.planetary.mass import MassModel, Optimum, Strength, Train
from toothtables.companions.planetary.stage import Stage, all_stages
from toothtables.kinematics.limits import SLACK
from toothtables.profile import Profile

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class _Halves:
    """Every train of `count` stages, in order of ratio. A `code` has a digit for each stage."""

    count: int
    code: NDArray[np.intp]
    ratio: Floats
    mass: Floats
    least_up_to: Floats
    least_from: Floats


def band(ratio: float, within: float) -> tuple[float, float]:
    """The ratios that are `within` per cent of one, both ends included."""
    return ratio * (1 - within / 100) * (1 - SLACK), ratio * (1 + within / 100) * (1 + SLACK)


class TrainSearch:
    """All trains of one number of planets and one kind of strength. Keep it to ask many questions."""

    def __init__(self, profile: Profile, planets: int, strength: Strength) -> None:
        self.model = MassModel(strength, planets, profile.planetary.housing_factor)
        # In contact, stages of one ratio weigh the same: the one with the fewest teeth stands for them all.
        distinct: dict[tuple[float, float], Stage] = {}
        for stage in all_stages(profile, planets):
            distinct.setdefault((stage.ratio, self.model.stage_mass(stage.ratio, stage.sun)), stage)
        self.stages = list(distinct.values())
        self._ratios, self._masses = np.array(list(distinct)).reshape(-1, 2).T
        self._known: dict[int, _Halves] = {}

    def reach(self, count: int) -> tuple[float, float]:
        """The lowest and the highest ratio of `count` stages. There must be a stage."""
        return self.stages[0].ratio ** count, self.stages[-1].ratio ** count

    def optimum(self, train: Train) -> Optimum:
        """The continuous optimum at a train's own ratio, with the smallest sun of any stage: a floor to its mass."""
        return self.model.optimum(train.ratio, len(train.stages), min(stage.sun for stage in self.stages))

    def lightest(self, ratio: float, within: float, count: int, keep: int = 1) -> list[Train]:
        """The `keep` lightest trains of `count` stages within a tolerance in per cent. Fewer teeth win a tie."""
        low, high = band(ratio, within)
        if not self.stages or high < self.reach(count)[0] or low > self.reach(count)[1]:
            return []
        heads, tails = self._split(count)
        starts = np.searchsorted(heads.ratio, low / tails.ratio, "left")
        stops = np.searchsorted(heads.ratio, high / tails.ratio, "right")
        usable = np.flatnonzero(starts < stops)
        # No head in a slice is lighter than the lightest from its start on, or than the lightest up to its end.
        least = np.maximum(heads.least_from[starts[usable]], heads.least_up_to[stops[usable] - 1])
        floors = tails.mass[usable] + least / tails.ratio[usable]

        found: list[Train] = []
        limit = math.inf
        for place in _ascending(floors):
            if floors[place] > limit:
                break  # every later tail has a floor at least as high
            tail = usable[place]
            masses = tails.mass[tail] + heads.mass[starts[tail] : stops[tail]] / tails.ratio[tail]
            light = np.flatnonzero(masses <= limit)
            for head in light[np.argsort(masses[light])]:
                if masses[head] > limit:
                    break
                stages = self._stages(heads, starts[tail] + head) + self._stages(tails, tail)
                found = sorted([*found, self.model.weigh(stages)], key=_rank)[:keep]
                if len(found) == keep:
                    limit = found[-1].mass * (1 + SLACK)
        return found

    def neighbours(self, ratio: float, count: int) -> list[float]:
        """The nearest ratios of `count` stages below and above one, as far as there are any."""
        heads, tails = self._split(count)
        places = np.searchsorted(heads.ratio, ratio / tails.ratio)
        lower, higher = places > 0, places < len(heads.ratio)
        below = heads.ratio[places[lower] - 1] * tails.ratio[lower]
        above = heads.ratio[places[higher]] * tails.ratio[higher]
        return [float(nearest(side)) for nearest, side in ((np.max, below), (np.min, above)) if side.size]

    def _split(self, count: int) -> tuple[_Halves, _Halves]:
        return self._halves(count - count // 2), self._halves(count // 2)

    def _halves(self, count: int) -> _Halves:
        if count not in self._known:
            ratio, mass = np.ones(1), np.zeros(1)
            for _ in range(count):
                ratio = np.outer(ratio, self._ratios).ravel()
                mass = (mass[:, None] / self._ratios + self._masses).ravel()
            code = np.argsort(ratio, kind="stable")
            mass = mass[code]
            least_up_to, least_from = np.minimum.accumulate(mass), np.minimum.accumulate(mass[::-1])[::-1]
            self._known[count] = _Halves(count, code, ratio[code], mass, least_up_to, least_from)
        return self._known[count]

    def _stages(self, halves: _Halves, place: int) -> list[Stage]:
        code, base = int(halves.code[place]), len(self.stages)
        return [self.stages[code // base**power % base] for power in reversed(range(halves.count))]


def _rank(train: Train) -> tuple[float, int, tuple[Stage, ...]]:
    # Twelve figures, so that binary rounding does not settle a tie.
    return float(f"{train.mass:.12g}"), sum(map(sum, train.stages)), train.stages


def _ascending(values: Floats, few: int = 256) -> Iterator[int]:
    """The places of the values, least first. Mostly the first few are enough, so the rest are sorted only if needed."""
    cut = np.partition(values, few)[few] if len(values) > few else math.inf
    for part in (values <= cut, values > cut):
        places = np.flatnonzero(part)
        yield from places[np.argsort(values[places], kind="stable")]
