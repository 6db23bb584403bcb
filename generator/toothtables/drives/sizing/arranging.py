"""The choice of modules, inner walls and splines with which a drive fits as it is laid out."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from toothtables.drives.layout import Layout
from toothtables.drives.layout.assembling import Frame, assemble_layout
from toothtables.drives.layout.places import Meshes, Places
from toothtables.drives.sizing.fitting import ModuleSets, Mounted, Shafting, Stages, clearances, first_outsides
from toothtables.drives.sizing.results import Clearance, Rim
from toothtables.strength.room import ROUND_OFF, Spline

MOST_TRIALS = 3000
"""Of layouts, in one choice of modules. Only a limit on the walls takes more than a few."""


class Arrangement(NamedTuple):
    """One set of modules and walls, with the thinnest shafts that are stiff enough, and what is then in the way."""

    stages: Stages
    places: Places
    sizes: dict[int, Spline | None]
    outsides: dict[int, float]
    obstacles: list[Rim | Clearance]
    spindle_sags: bool
    shelter: bool

    @property
    def modules(self) -> tuple[float, ...]:
        return tuple(stage.module for stage in self.stages.values())

    @property
    def centre_distances(self) -> float:
        return round(sum(stage.centre_distance for stage in self.stages.values()), 9)

    @property
    def rank(self) -> tuple[float, ...]:
        """The least is the best. No module cures a spindle that sags, so only walls are spent on it."""
        walls, outsides = len(self.places.inner), sum(self.outsides.values())
        return len(self.obstacles), self.centre_distances, self.spindle_sags, walls, outsides


class Arranger:
    """Arranges one drive. With `shelter`, a shaft that does not enter a bay strikes nothing there.

    It has room for inner walls at so many `joints`, and `raised` says whether a layout has turned down
    modules that fit by the first estimates.
    """

    def __init__(self, frame: Frame, shafting: Shafting) -> None:
        self._frame, self._shafting, self._row = frame, shafting, frame.placer.row
        self.joints, self.raised, self._trials = len(self._row.free), False, 0

    def smallest(
        self,
        modules: Sequence[Sequence[float]],
        mount: Callable[[int, float], Mounted | None],
        most_walls: int,
        shelter: bool,
        most_sum: float = math.inf,
    ) -> Arrangement | None:
        """Of the `modules` that each stage may take, those that fit with the least sum of centre distances; then
        the fewest walls; then the thinnest shafts.
        """

        def may_fit(stages: Stages) -> bool:
            """The first estimates are the thinnest that shafts can be, and a wall at every joint shelters most."""
            return not self.obstacles(stages, first_outsides(stages), self._row.free if shelter else None)

        sets, best = ModuleSets(self._frame.flows.gearings, modules, mount, may_fit, most_sum), None
        last_trial = self._trials + MOST_TRIALS
        for stages in sets:
            found = self.with_best_walls(stages, most_walls, shelter)
            if not found.obstacles and (best is None or found.rank < best.rank):
                best, sets.most_sum = found, found.centre_distances
            self.raised |= best is None
            if self._trials >= last_trial:
                break
        return best

    def with_best_walls(self, stages: Stages, most_walls: int, shelter: bool) -> Arrangement:
        """The fewest with which some modules fit or, where none do, that leave the least in the way."""
        meshes, tried = _meshes(stages), []
        for count in range(min(most_walls, self.joints) + 1):
            tried += [self._arranged(stages, meshes, inner, shelter) for inner in self._row.choices_of_walls(count)]
            best = min(tried, key=lambda each: each.rank)
            if not (best.obstacles or best.spindle_sags):
                break
        return best

    def obstacles(
        self, stages: Stages, outsides: dict[int, float], sheltering: Sequence[int] | None
    ) -> list[Rim | Clearance]:
        """The rims that are too thin, and then the gaps that are too narrow. `sheltering` are inner walls."""
        thin = [each for each in self._shafting.rims(stages, outsides) if not each.holds]
        narrow = (each for each in clearances(stages, outsides, self._shafting.room) if not each.holds)
        return [*thin, *(each for each in narrow if sheltering is None or self._meet(each, sheltering))]

    def clearances(self, arranged: Arrangement) -> Iterator[Clearance]:
        """Each is told whether its shaft ends in a wall before the gear."""
        every = clearances(arranged.stages, arranged.outsides, self._shafting.room)
        return (each._replace(sheltered=not self._meet(each, arranged.places.inner)) for each in every)

    def shelters(self, arranged: Arrangement) -> bool:
        """Whether a shaft would strike a gear, but for a wall."""
        stages, outsides, inner = arranged.stages, arranged.outsides, arranged.places.inner
        return len(self.obstacles(stages, outsides, None)) > len(self.obstacles(stages, outsides, inner))

    def layout(self, arranged: Arrangement) -> Layout:
        meshes = _meshes(arranged.stages)
        return assemble_layout(self._frame, meshes, arranged.places, arranged.sizes, self.shelters(arranged))

    def _meet(self, clearance: Clearance, inner: Sequence[int]) -> bool:
        return self._row.passes(clearance.shaft, clearance.stage, clearance.carrier, inner)

    def _arranged(self, stages: Stages, meshes: Meshes, inner: tuple[int, ...], shelter: bool) -> Arrangement:
        self._trials += 1
        places, outsides = self._frame.placer.place(meshes, inner), first_outsides(stages)
        sizes: dict[int, Spline | None] = {}
        spindle_sags, room = False, self._shafting.room
        for shaft, beam in self._frame.beams.items():
            sizes[shaft] = size = self._shafting.first_estimate(shaft, stages)
            if size is None:
                continue
            # A shaft sags in inverse proportion to its I.
            inertia = size.inertia * beam.sag(meshes, places, size).in_modules / room.max_sag * (1 - ROUND_OFF)
            if shaft == self._row.spindle:
                spindle_sags = inertia > size.inertia
            elif inertia > size.inertia:
                sizes[shaft] = size = next((each for each in room.splines if each.inertia >= inertia), None)
                outsides[shaft] = size.outside if size else math.inf
        obstacles = self.obstacles(stages, outsides, inner if shelter else None)
        return Arrangement(stages, places, sizes, outsides, obstacles, spindle_sags, shelter)


def _meshes(stages: Stages) -> Meshes:
    return {seat: mesh for own in stages.values() for seat, mesh in zip(own.gearing.seats, own.meshes, strict=True)}
