"""The planetary tables: every stage listed again, and every train weighed again and shown to be the lightest."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toothtables.verify.expected import FAULT, Record, differences, read_rows, spelt

SunPlanetRing = tuple[int, int, int]
Floats = NDArray[np.float64]

_MEMBERS = {"fixed": "ring", "driving": "sun", "driven": "carrier"}
_STRENGTHS = ("bending", "contact")
_R20 = (100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800, 900)
_LOW, _HIGH = 0.99 * (1 - 1e-12), 1.01 * (1 + 1e-12)
_MOST_PAIRED = 4000
_BLOCK = 1024
_PUBLISHED = (
    ("bending", ((19, 44, 107), (61, 20, 101), (48, 18, 84), (18, 45, 108))),
    ("contact", ((18, 42, 102), (18, 27, 72), (18, 24, 66), (18, 45, 108))),
    ("contact", ((18, 45, 108), (25, 41, 107), (21, 30, 81), (18, 45, 108))),
)


def check(data: Path, settings: dict[str, Any]) -> Iterator[str]:
    stages, trains, published = (data / f"planetary-{name}.csv" for name in ("stages", "trains", "published"))
    counts = sorted(settings["planetary"]["planets"])
    stage_rows = [row for planets in counts for row in _stage_rows(settings, planets)]
    yield from differences(stages, stage_rows, ("planets", "sun", "planet", "ring"))

    key = ("planets", "strength", "nominal", "stages")
    claims = {tuple(row.get(column) for column in key): row.get("teeth", "") for row in read_rows(trains) or ()}
    train_rows = [
        row
        for planets, strength in product(counts, _STRENGTHS)
        for row in _train_rows(_Trains(settings, planets, strength), claims)
    ]
    yield from differences(trains, train_rows, key)

    beside = {row.get("teeth"): row.get("lightest_teeth", "") for row in read_rows(published) or ()}
    published_rows = list(_published_rows(settings, beside))
    yield from differences(published, published_rows, ("teeth",))


class _Part:
    """Every ratio that some stages in a row can have, in order, with its least mass."""

    def __init__(self, ratios: Floats, masses: Floats) -> None:
        order = np.argsort(ratios)
        self.ratios, firsts = np.unique(ratios[order], return_index=True)
        self.masses = np.minimum.reduceat(masses[order], firsts)
        self._blocks = np.minimum.reduceat(self.masses, np.arange(0, len(firsts), _BLOCK))

    def least(self, start: Any, stop: Any) -> Any:
        first, last = start // _BLOCK + 1, stop // _BLOCK - 1
        if first >= last:
            return self.masses[start:stop].min()
        ends = self.masses[start : first * _BLOCK].min(), self.masses[last * _BLOCK : stop].min()
        return min(*ends, self._blocks[first:last].min())


class _Trains:
    def __init__(self, settings: dict[str, Any], planets: int, strength: str) -> None:
        self.planets, self.strength, self.housing = planets, strength, settings["planetary"]["housing_factor"]
        self.stages = {_written([stage]): stage for stage in _stages(settings, planets)}
        self.most = 4 if len(self.stages) <= _MOST_PAIRED else 2
        self._parts = [_Part(np.ones(1), np.zeros(1))]

    def mass(self, stages: Sequence[tuple[float, int]]) -> float:
        """Of ratios with their suns: each stage's volume, times the share of the output torque that it carries."""
        total, torque = 0.0, 1.0
        for u, sun in reversed(stages):
            volume = (4 + self.planets * (u - 2) ** 2 + self.housing * u * u) / 4
            total += torque * (volume * sun / u if self.strength == "bending" else volume / (u - 2))
            torque /= u
        return total

    def weigh(self, train: Sequence[SunPlanetRing]) -> tuple[float, float]:
        stages = [(1 + ring / sun, sun) for sun, _, ring in train]
        return math.prod(u for u, _ in stages), self.mass(stages)

    def least(self, wanted: float, count: int, teeth: str) -> float:
        """The least mass within the tolerance, or infinity where there is no train. Sound `teeth` shorten the work."""
        claim = self.claimed(teeth, wanted, count, math.inf)
        bound = math.inf if isinstance(claim, str) else claim[1]
        early, late = self._part(count // 2), self._part(count - count // 2)

        def search(first: int, last: int, best: float) -> float:
            """Among the late parts from `first` to `last`, halving them for as long as they could beat the best."""
            start = early.ratios.searchsorted(wanted * _LOW / late.ratios[last])
            stop = early.ratios.searchsorted(wanted * _HIGH / late.ratios[first], "right")
            if start >= stop:
                return best
            floor = late.least(first, last + 1) + early.least(start, stop) / late.ratios[last]
            if first == last or floor >= best:
                return min(best, floor)
            middle = (first + last) // 2
            return search(middle + 1, last, search(first, middle, best))

        return float(search(0, len(late.ratios) - 1, bound))

    def claimed(self, teeth: str, wanted: float, count: int, least: float) -> tuple[float, float] | str:
        """The ratio and mass of what should be the lightest train, or what is wrong with it."""
        names = teeth.split(" ")
        if len(names) != count or not all(name in self.stages for name in names):
            return f"{teeth[:80]!r} is not {count} of the stages that assemble within the limits"
        ratio, mass = self.weigh([self.stages[name] for name in names])
        if not wanted * _LOW <= ratio <= wanted * _HIGH:
            return f"{teeth} has the ratio {ratio:.6f}, outside the tolerance"
        if mass > least * (1 + 1e-10):
            return f"{teeth} weighs {mass:.6f}, and the lightest {least:.6f}"
        return ratio, mass

    def continuous(self, ratio: float, count: int) -> float:
        """From equal stages, shift ratio from one to another for as long as that saves mass."""
        sun, least = min(stage[0] for stage in self.stages.values()), 2 * (self.strength == "contact")
        split, step = [math.pow(ratio, 1 / count)] * count, 0.25
        best = self.mass([(u, sun) for u in split])
        while step > 1e-7:
            before = best
            for gains, loses in permutations(range(count), 2):
                tried = list(split)
                tried[gains], tried[loses] = split[gains] * (1 + step), split[loses] / (1 + step)
                if tried[loses] > least and (mass := self.mass([(u, sun) for u in tried])) < best:
                    split, best = tried, mass
            if best == before:
                step /= 2
        return best

    def _part(self, count: int) -> _Part:
        while len(self._parts) <= count:
            u, c = np.array([self.weigh([stage]) for stage in self.stages.values()]).T
            before = self._parts[-1]
            self._parts.append(_Part(np.outer(before.ratios, u).ravel(), (before.masses[:, None] / u + c).ravel()))
        return self._parts[count]


def _written(train: Sequence[SunPlanetRing]) -> str:
    return " ".join("/".join(map(str, stage)) for stage in train)


def _stages(settings: dict[str, Any], planets: int) -> Iterator[SunPlanetRing]:
    limits, planetary = settings["limits"], settings["planetary"]
    cuttable = set(range(limits["min_teeth"], planetary["max_ring"] + 1)) - set(limits["forbidden_teeth"])
    for sun, ring in product(sorted(cuttable), repeat=2):
        planet, odd = divmod(ring - sun, 2)
        if not odd and planet in cuttable and (sun + ring) % planets == 0:
            between_centres = (sun + ring) / 2 * math.sin(math.radians(180 / planets))
            if between_centres > planet + planetary["planet_clearance"] + 1e-9:
                yield sun, planet, ring


def _stage_rows(settings: dict[str, Any], planets: int) -> Iterator[Record]:
    bending, contact = (_Trains(settings, planets, strength) for strength in _STRENGTHS)
    for stage in bending.stages.values():
        ratio, mass = bending.weigh([stage])
        teeth = dict(zip(("sun", "planet", "ring"), stage, strict=True))
        masses = {"bending_mass": mass, "contact_mass": contact.weigh([stage])[1]}
        yield {"planets": planets, **teeth, "ratio": ratio, **_MEMBERS, **masses}


def _train_rows(trains: _Trains, claims: dict[tuple[str | None, ...], str]) -> Iterator[Record]:
    if not trains.stages:
        return
    singles = [trains.weigh([stage])[0] for stage in trains.stages.values()]
    for nominal in (term * 10**power / 100 for power in range(8) for term in _R20):
        counts = [n for n in range(1, trains.most + 1) if min(singles) ** n / 1.1 < nominal < max(singles) ** n * 1.1]
        teeth_of = {n: claims.get((str(trains.planets), trains.strength, spelt(nominal), str(n)), "") for n in counts}
        least = {n: mass for n, teeth in teeth_of.items() if (mass := trains.least(nominal, n, teeth)) < math.inf}
        for count in least:
            row: dict[str, Any] = {"planets": trains.planets, "strength": trains.strength}
            row |= {"nominal": nominal, "stages": count}
            teeth = teeth_of[count]
            found = trains.claimed(teeth, nominal, count, least[count])
            if isinstance(found, str):
                yield row | {FAULT: found}
                continue
            ratio, mass = found
            yield row | {
                "teeth": teeth,
                "ratio": ratio,
                **_MEMBERS,
                "error": 100 * (ratio / nominal - 1),
                "mass": mass,
                "continuous_mass": trains.continuous(ratio, count),
                "lightest": least[count] == min(least.values()),
            }


def _published_rows(settings: dict[str, Any], beside: dict[str | None, str]) -> Iterator[Record]:
    for strength, train in _PUBLISHED:
        trains = _Trains(settings, 3, strength)
        ratio, mass = trains.weigh(train)
        teeth = beside.get(_written(train), "")
        if not trains.stages or trains.most < 4 or (least := trains.least(ratio, 4, teeth)) == math.inf:
            continue
        found = trains.claimed(teeth, ratio, 4, least)
        if isinstance(found, str):
            yield {"teeth": _written(train), FAULT: found}
            continue
        yield {
            **{"planets": 3, "strength": strength, "teeth": _written(train), "ratio": ratio, **_MEMBERS, "mass": mass},
            **{"lightest_teeth": teeth, "lightest_ratio": found[0], "lightest_mass": found[1]},
        }
