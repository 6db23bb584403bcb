"""Whether a drive's parts have room, and the modules with which they do."""

import heapq
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from toothtables.drives.sizing.loads import Gearing, Span
from toothtables.drives.sizing.results import Clearance, Rim
from toothtables.strength.geometry import Gear, Mesh
from toothtables.strength.room import Bending, Room, Spline, clearance, least_spline, rim


@dataclass(frozen=True)
class Shafting:
    """What the shafts need whatever the modules: each one's core for torsion, and the spindle's seat if it has one.

    Without a power there are no `cores`, and a shaft is its axis alone.
    """

    cores: tuple[float, ...]
    seat: float | None
    room: Room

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


def outside_of(shaft: int, stages: Stages) -> float:
    return max(stage.outsides.get(shaft, 0) for stage in stages.values())


def rims(stages: Stages, room: Room) -> Iterator[Rim]:
    """Of each stage, the gear on each shaft whose rim has the least to spare."""
    for at, stage in stages.items():
        for shaft, gears in stage.gears.items():
            gear = min(gears, key=lambda gear: gear.root_diameter / 2 - room.min_rim * gear.module)
            thickness = rim(gear.root_diameter, outside_of(shaft, stages))
            yield Rim(at, gear, shaft, thickness, room.min_rim * gear.module)


def clearances(stages: Stages, room: Room) -> Iterator[Clearance]:
    """Where two stages share a shaft, the gears that each has on it must pass the far shaft of the other."""
    for (at, stage), (_, other) in permutations(stages.items(), 2):
        for shared, far in other.gearing.ways:
            if shared in stage.gears:
                gear = max(stage.gears[shared], key=lambda gear: gear.tip_diameter)
                gap = clearance(gear.tip_diameter, other.centre_distance, outside_of(far, stages))
                yield Clearance(at, gear, far, other.centre_distance, gap, room.min_clearance)


def obstacles(stages: Stages, room: Room, with_rims: bool = True) -> Iterator[Rim | Clearance]:
    """The rims that are too thin, and then the gaps that are too narrow."""
    if with_rims:
        yield from (each for each in rims(stages, room) if not each.holds)
    yield from (each for each in clearances(stages, room) if not each.holds)


def fitting_modules(
    gearings: Sequence[Gearing],
    modules: Sequence[Sequence[float]],
    mount: Callable[[int, float], Mounted | None],
    room: Room,
) -> tuple[float, ...] | None:
    """The set that fits with the least sum of centre distances, and of equals the smaller modules from the motor on.

    `modules` has those that each stage may take, rising, and `mount` gives a stage at one of them, unless that does
    not serve. Sets are built from the motor on, always going on with the one whose sum could be least, so the first
    that is complete is the answer. More stages only thicken the shafts, so a part that does not fit is given up.
    """
    near = _within_two_shafts(gearings)

    def least_sum(picks: tuple[int, ...]) -> float:
        whole = picks + (0,) * (len(gearings) - len(picks))
        return round(sum(gearings[at].centre_distance(modules[at][pick]) for at, pick in enumerate(whole)), 9)

    queue: list[tuple[float, tuple[int, ...]]] = [(least_sum((0,)), (0,))]
    met = set()
    while queue:
        _, picks = heapq.heappop(queue)
        last = len(picks) - 1
        if picks[last] + 1 < len(modules[last]):
            larger = (*picks[:last], picks[last] + 1)
            heapq.heappush(queue, (least_sum(larger), larger))
        stages = {at: stage for at in near[last] if at <= last and (stage := mount(at, modules[at][picks[at]]))}
        if last not in stages or any(obstacles(stages, room)):
            continue
        if len(picks) == len(gearings):
            return tuple(modules[at][pick] for at, pick in enumerate(picks))
        # Two parts that agree in all that the later stages can feel go on alike, and the first has the lesser sum.
        felt = last, tuple(pick for at, pick in enumerate(picks) if max(near[at]) > last)
        if felt not in met:
            met.add(felt)
            heapq.heappush(queue, (least_sum(picks), (*picks, 0)))
    return None


def _within_two_shafts(gearings: Sequence[Gearing]) -> list[list[int]]:
    """For each stage, all with which it can meet in a rim or a clearance: its neighbours, and theirs."""
    shafts = [{shaft for shaft, _ in gearing.ways} for gearing in gearings]
    neighbours = [{at for at, other in enumerate(shafts) if own & other} for own in shafts]
    return [sorted({further for at in own for further in neighbours[at]}) for own in neighbours]
