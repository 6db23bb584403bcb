"""Whether a drive's gears have room on shafts of given sizes, and the sets of modules with which they may."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from toothtables.drives.loads import Gearing, Span
from toothtables.drives.sizing.results import Clearance, Rim
from toothtables.strength.geometry import Gear, Mesh
from toothtables.strength.housing import Housing
from toothtables.strength.room import Bending, Room, Spline, clearance, least_spline, rim

_MOST_PARTS = 20_000  # of sets of modules that are looked at once the first set has been given


@dataclass(frozen=True)
class Shafting:
    """What the shafts need whatever the modules: each one's core for torsion, and the spindle's seat if it has one.

    Without a power there are no `cores`, and a shaft is its axis alone.
    """

    cores: tuple[float, ...]
    seat: float | None
    room: Room
    housing: Housing

    def has_seat(self, shaft: int) -> bool:
        return self.seat is not None and shaft == len(self.cores) - 1

    def spline(self, shaft: int, bendings: Sequence[Bending]) -> Spline | None:
        return least_spline(self.cores[shaft], bendings, self.room)

    def outside(self, shaft: int, bendings: Sequence[Bending]) -> float:
        """Infinite where no spline is large enough."""
        if not self.cores:
            return 0
        if self.seat and self.has_seat(shaft):
            return self.seat
        spline = self.spline(shaft, bendings)
        return spline.outside if spline else math.inf

    def first_estimate(self, shaft: int, stages: "Stages") -> Spline | None:
        """The spline that is stiff enough under each stage by itself, or the spindle's seat twice."""
        if self.seat and self.has_seat(shaft):
            return Spline(self.seat, self.seat)
        bendings = [each for stage in stages.values() for each in stage.bendings.get(shaft, {}).values()]
        return self.spline(shaft, bendings)

    def rims(self, stages: "Stages", outsides: Mapping[int, float]) -> Iterator[Rim]:
        """Of each stage, the gear on each shaft whose rim has the least to spare. With no power none is known."""
        for at, stage in stages.items() if self.cores else ():
            for shaft, gears in stage.gears.items():
                gear = min(gears, key=lambda gear: gear.root_diameter / 2 - self.room.min_rim * gear.module)
                bore = self.housing.over_keyway(outsides[shaft]) if self.has_seat(shaft) else outsides[shaft]
                yield Rim(at, gear, shaft, bore, rim(gear.root_diameter, bore), self.room.min_rim * gear.module)


class Mounted(NamedTuple):
    """A stage at one module. By shaft, it has its `gears`, how it bends that shaft, and the outside that this needs."""

    gearing: Gearing
    module: float
    meshes: Sequence[Mesh]
    gears: Mapping[int, Sequence[Gear]]
    bendings: Mapping[int, Mapping[Span, Bending]]
    outsides: Mapping[int, float]

    @property
    def centre_distance(self) -> float:
        return self.gearing.centre_distance(self.module)


Stages = Mapping[int, Mounted]
"""Some or all of a drive's stages, by their places from the motor on."""


def first_outsides(stages: Stages) -> dict[int, float]:
    """Each shaft's outside diameter by its first estimate."""
    outsides: dict[int, float] = {}
    for stage in stages.values():
        for shaft, outside in stage.outsides.items():
            outsides[shaft] = max(outsides.get(shaft, 0), outside)
    return outsides


def clearances(stages: Stages, outsides: Mapping[int, float], room: Room) -> Iterator[Clearance]:
    """Where two stages share a shaft, the gears that each has on it must pass the far shaft of the other."""
    for (at, stage), (_, other) in permutations(stages.items(), 2):
        for shared, far in other.gearing.ways:
            if shared in stage.gears:
                gear = max(stage.gears[shared], key=lambda gear: gear.tip_diameter)
                gap = clearance(gear.tip_diameter, other.centre_distance, outsides[far])
                yield Clearance(at, gear, shared, far, other.centre_distance, gap, room.min_clearance)


@dataclass
class ModuleSets:
    """The sets of modules that `may_fit`, by rising sum of centre distances up to `most_sum`, which may be lowered
    on the way. Of equals, those with the smaller modules from the motor on come first.

    `modules` has those that each stage may take, rising, and `mount` gives a stage at one of them, unless that does
    not serve. Sets are built from the motor on, always going on with the one whose sum could be least. More stages
    only thicken the shafts, so a part of a set that does not fit is given up.
    """

    gearings: Sequence[Gearing]
    modules: Sequence[Sequence[float]]
    mount: Callable[[int, float], Mounted | None]
    may_fit: Callable[[Stages], bool]
    most_sum: float = math.inf

    def __iter__(self) -> Iterator[Stages]:
        near = _within_two_shafts(self.gearings)
        queue: list[tuple[float, tuple[int, ...]]] = []
        self._push(queue, (0,))
        # Parts that agree in all that later stages meet go on alike, so all but the first wait until a set is given.
        met, waiting, parts_left = set(), list[tuple[int, ...]](), math.inf
        while queue and queue[0][0] <= self.most_sum and (parts_left := parts_left - 1):
            _, picks = heapq.heappop(queue)
            last = len(picks) - 1
            if picks[last] + 1 < len(self.modules[last]):
                self._push(queue, (*picks[:last], picks[last] + 1))
            stages = self._stages(picks, [at for at in near[last] if at <= last])
            if last not in stages or not self.may_fit(stages):
                continue
            if len(picks) == len(self.gearings):
                yield self._stages(picks, range(len(picks)))
                parts_left = min(parts_left, _MOST_PARTS)
                while waiting:
                    self._push(queue, waiting.pop())
                continue
            ends = last, tuple(pick for at, pick in enumerate(picks) if max(near[at]) > last)
            if ends in met and parts_left == math.inf:
                waiting.append((*picks, 0))
            else:
                met.add(ends)
                self._push(queue, (*picks, 0))

    def _push(self, queue: list[tuple[float, tuple[int, ...]]], picks: tuple[int, ...]) -> None:
        """A part goes by the least sum that it could come to."""
        whole = picks + (0,) * (len(self.gearings) - len(picks))
        least = sum(self.gearings[at].centre_distance(self.modules[at][pick]) for at, pick in enumerate(whole))
        heapq.heappush(queue, (round(least, 9), picks))

    def _stages(self, picks: tuple[int, ...], places: Iterable[int]) -> Stages:
        return {at: stage for at in places if (stage := self.mount(at, self.modules[at][picks[at]]))}


def _within_two_shafts(gearings: Sequence[Gearing]) -> list[list[int]]:
    """For each stage, all with which it can meet in a rim or a clearance: its neighbours, and theirs."""
    shafts = [{shaft for shaft, _ in gearing.ways} for gearing in gearings]
    neighbours = [{at for at, other in enumerate(shafts) if own & other} for own in shafts]
    return [sorted({further for at in own for further in neighbours[at]}) for own in neighbours]
