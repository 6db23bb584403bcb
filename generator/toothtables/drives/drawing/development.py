"""A layout unfolded into the plane of its shafts. The sheet's figure and the DXF both draw this one development."""

import math
from collections.abc import Iterator
from itertools import count, pairwise
from typing import NamedTuple

from toothtables.drives.drawing import shapes
from toothtables.drives.drawing.shapes import Box, Layer, Point, Ring, Shape
from toothtables.drives.layout import Layout
from toothtables.drives.layout.model import LaidShaft, PlacedGear
from toothtables.drives.sizing.results import Sizing

_TO_THE_COVER, _BOSS, _PLAY, _OVERRUN = 15, 6, 2, 5


class DrawnGear(NamedTuple):
    """`outward` is the side away from its mate: −1 for above, 1 for below."""

    gear: PlacedGear
    outline: Box
    outward: int


class Dimension(NamedTuple):
    """From `start`, along x or y. Those that would overlap stand in different lanes, from 0."""

    start: float
    length: float
    lane: int = 0


class Stroke(NamedTuple):
    """How far an edge moves, from `start` to `end`. It is shown at the height `y`."""

    start: float
    end: float
    y: float


class Development:
    """`axes` has each shaft's y. `distances` are the centre distances, and `lengths` those between walls."""

    def __init__(self, sizing: Sizing) -> None:
        assert sizing.layout
        self.layout: Layout = sizing.layout
        self._rim = sizing.room.min_rim
        self.axes: dict[int, float] = {}
        self.distances: list[Dimension] = []
        self.shapes: list[Shape] = []
        self.gears: list[DrawnGear] = []
        self.strokes: list[Stroke] = []
        apart = {each.shafts: stage.centre_distance or 0 for stage in sizing.stages for each in stage.pairs}
        self._add_axes(apart)
        self._add_gears(apart)
        for shaft in self.layout.shafts.values():
            self.shapes += shapes.shaft_shapes(shaft, self.axes[shaft.number], self._ends(shaft))
        self._add_small_parts()
        for walls in self._boxes():
            self._add_walls(walls)
        self.extent = Box.over([point for shape in self.shapes for point in shape.points])
        for axis in dict.fromkeys(self.axes.values()):
            line = (self.extent.left - _OVERRUN, axis), (self.extent.right + _OVERRUN, axis)
            self.shapes.append(Shape(Layer.CENTRE_LINES, line))
        marks = sorted({*self.layout.walls, *(each.at for each in self.layout.pulleys if each.at < 0)})
        self.lengths = [Dimension(left, right - left) for left, right in pairwise(marks)]
        self.lengths += [Dimension(0, self.layout.length, lane=1)] * (len(self.layout.walls) > 2)

    @property
    def is_parted(self) -> bool:
        """Whether the unfolding parts some gears that mesh, as on a short route."""
        return any(shape.layer is Layer.PARTED_MESHES for shape in self.shapes)

    def _add_axes(self, apart: dict[tuple[int, int], float]) -> None:
        in_line = {each.shafts[1]: each.shafts[0] for each in self.layout.couplings}
        belts = {each.shaft: each.belt.centre_distance for each in self.layout.pulleys}
        for driving, driven in self.layout.sections:
            if driving not in self.axes:  # the first, or one beyond a belt or a coupling
                self.axes[driving] = self.axes[max(self.axes)] + belts.get(driving, 0) if self.axes else 0
            if driven in in_line:
                self.axes[driven] = self.axes[in_line[driven]]
            elif driven not in self.axes:
                top, distance = self.axes[driving], apart[driving, driven]
                self.axes[driven] = top + distance
                used = {each.lane for each in self.distances if -distance < top - each.start < each.length - 1e-6}
                self.distances.append(Dimension(top, distance, next(lane for lane in count() if lane not in used)))

    def _add_gears(self, apart: dict[tuple[int, int], float]) -> None:
        layout, slid = self.layout, dict[PlacedGear, float]()
        for block in layout.blocks:
            axis, size = self.axes[block.shaft], layout.shafts[block.shaft].size
            slid |= dict(zip(block.gears, map(block.place, block.travel.offsets), strict=True))
            self.shapes += shapes.block_shapes(block, axis, size.outside if size else 0, layout.housing.fork)
            end = block.origin + block.direction * block.length
            self.strokes.append(Stroke(end - block.direction * block.travel.stroke, end, axis))
        for gear in layout.gears:
            x, axis = slid.get(gear, gear.at), self.axes[gear.shaft]
            mate = self.axes[sum(gear.seat.shafts) - gear.shaft]
            self.gears.append(
                DrawnGear(gear, Box.around(x, axis, gear.width, gear.gear.tip_diameter), 1 - 2 * (axis < mate))
            )
            self.shapes += shapes.gear_shapes(gear, x, axis)
        for one, other in zip(self.gears[::2], self.gears[1::2], strict=True):
            driving, driven = span = one.gear.seat.shafts
            if not math.isclose(abs(self.axes[driven] - self.axes[driving]), apart[span]):
                self.shapes.append(Shape(Layer.PARTED_MESHES, (_facing_rim(one), _facing_rim(other))))

    def _add_small_parts(self) -> None:
        layout = self.layout
        for pulley in layout.pulleys:
            self.shapes += shapes.pulley_shapes(pulley, self.axes[pulley.shaft])
        for key in layout.keys:
            rim = self._rim * key.part.gear.module if isinstance(key.part, PlacedGear) else key.diameter / 4
            self.shapes += shapes.key_shapes(key, self.axes[key.part.shaft], rim)
        for coupling in layout.couplings:
            largest = max(size.outside if (size := layout.shafts[each].size) else 0 for each in coupling.shafts)
            axis, left = self.axes[coupling.shafts[0]], coupling.walls[0] + layout.housing.wall_gap
            self.shapes += shapes.coupling_shapes(coupling, axis, largest + 30, layout.housing)
            self.strokes.append(Stroke(left + coupling.stroke, left, axis))

    def _ends(self, shaft: LaidShaft) -> tuple[float, float]:
        """A shaft stands out of its bearings for a pulley, a coupling or the motor, and a spindle for its nose."""
        layout, first, last = self.layout, Ring.of(shaft.supports[0], shaft), Ring.of(shaft.supports[-1], shaft)
        reached = [first.at - first.width / 2, last.at + last.width / 2]
        reached += [end for key in layout.keys if key.part.shaft == shaft.number for end in key.hub]
        for coupling in layout.couplings:
            if shaft.number in coupling.shafts:
                gap = _PLAY * coupling.shafts.index(shaft.number)
                reached.append(coupling.walls[0] + layout.housing.wall_gap + layout.housing.claws + gap)
        if not any(pulley.shaft == shaft.number for pulley in layout.pulleys):
            stub = layout.housing.wall_gap + (shaft.size.core if shaft.size else 0)
            reached += [first.at - stub] * (shaft.number == min(layout.shafts))
            reached += [last.at + stub] * (shaft.number == max(layout.shafts))
        return min(reached), max(reached)

    def _boxes(self) -> Iterator[list[float]]:
        """The walls of each box. Two boxes, which a belt or a coupling joins, have no shaft in common."""
        spans = [(shaft.supports[0].wall, shaft.supports[-1].wall) for shaft in self.layout.shafts.values()]
        walls = [self.layout.walls[0]]
        for left, right in pairwise(self.layout.walls):
            if not any(start <= left and right <= end for start, end in spans):
                yield walls
                walls = []
            walls.append(right)
        yield walls

    def _add_walls(self, walls: list[float]) -> None:
        thick, shafts = self.layout.housing.wall_thickness, self.layout.shafts.values()
        holes = {
            x: sorted(filter(None, (self._hole(x, shaft) for shaft in shafts)), key=lambda box: box.top) for x in walls
        }
        inside = [each.outline for each in self.gears if walls[0] < each.gear.at < walls[-1]]
        inside += [hole for own in holes.values() for hole in own]
        top, bottom = min(box.top for box in inside) - _TO_THE_COVER, max(box.bottom for box in inside) + _TO_THE_COVER
        for y in (top - thick / 2, bottom + thick / 2):
            cover = Box.around((walls[0] + walls[-1]) / 2, y, walls[-1] - walls[0] + thick, thick)
            self.shapes.append(Shape(Layer.WALLS, cover.corners))
        for x, own in holes.items():
            edges = [Box.around(x, top, 0, 0), *own, Box.around(x, bottom, 0, 0)]
            self.shapes += (_wall_between(*two, x, thick) for two in pairwise(edges) if two[0].bottom < two[1].top)

    def _hole(self, x: float, shaft: LaidShaft) -> Box | None:
        """For a shaft's bearing, or for the shaft itself where it passes freely."""
        axis = self.axes[shaft.number]
        for support in shaft.supports:
            if support.wall == x:
                ring = Ring.of(support, shaft)
                return Box.around(ring.at, axis, ring.width, ring.outside)
        if shaft.supports[0].at < x < shaft.supports[-1].at:
            return Box.around(x, axis, 0, (shaft.size.outside if shaft.size else 0) + 2 * _PLAY)
        return None


def _facing_rim(drawn: DrawnGear) -> Point:
    box = drawn.outline
    return (box.left + box.right) / 2, box.top if drawn.outward > 0 else box.bottom


def _wall_between(upper: Box, lower: Box, x: float, thick: float) -> Shape:
    """It has a boss at each end that holds the bearing there."""
    boss = min(_BOSS, (lower.top - upper.bottom) / 2)
    above, below = (max(hole.right - x, x - hole.left, thick / 2) for hole in (upper, lower))
    side = [(above, upper.bottom), (above, upper.bottom + boss), (thick / 2, upper.bottom + boss)]
    side += [(thick / 2, lower.top - boss), (below, lower.top - boss), (below, lower.top)]
    side = list(dict.fromkeys(side))
    return Shape(Layer.WALLS, (*((x + half, y) for half, y in side), *((x - half, y) for half, y in side[::-1])))
