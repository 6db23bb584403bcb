"""The outline of each kind of part in a development, in millimetres. Along the shafts is x, and y runs down."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from toothtables.drives.layout.model import Block, Coupling, Key, LaidShaft, PlacedGear, Pulley, Support
from toothtables.strength.housing import Housing

Point = tuple[float, float]

_ABOVE_DATUM, _BELOW_DATUM = 3, 9  # of a pulley's groove, only to show it
_HUB = 14  # the most metal that a block needs round its shaft
_COLLAR = 3  # each side of the groove for a fork


class Layer(StrEnum):
    SHAFTS = "SHAFTS"
    JOURNALS = "JOURNALS"
    SPLINES = "SPLINES"
    GEARS = "GEARS"
    HUBS = "HUBS"
    KEYS = "KEYS"
    PULLEYS = "PULLEYS"
    BEARINGS = "BEARINGS"
    WALLS = "WALLS"
    STROKES = "STROKES"
    PITCH_LINES = "PITCH_LINES"
    CENTRE_LINES = "CENTRE_LINES"
    PARTED_MESHES = "PARTED_MESHES"


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(x: float, y: float, width: float, height: float) -> "Box":
        return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @staticmethod
    def over(points: Sequence[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def corners(self) -> tuple[Point, ...]:
        return (self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)


class Shape(NamedTuple):
    """Two points make a line, and more a closed outline."""

    layer: Layer
    points: tuple[Point, ...]


def turned_part(layer: Layer, start: float, end: float, axis: float, diameter: float) -> Shape:
    return Shape(layer, Box(min(start, end), axis - diameter / 2, max(start, end), axis + diameter / 2).corners)


def both_sides(layer: Layer, start: float, end: float, axis: float, diameter: float) -> Iterator[Shape]:
    for y in (axis - diameter / 2, axis + diameter / 2):
        yield Shape(layer, ((start, y), (end, y)))


class Ring(NamedTuple):
    """A bearing as it is drawn."""

    at: float
    bore: float
    outside: float
    width: float

    @staticmethod
    def of(support: Support, shaft: LaidShaft) -> "Ring":
        """Where none is chosen, it has about the section of a light one."""
        if bearing := support.bearing:
            return Ring(support.at, bearing.bore, bearing.outside, bearing.width)
        bore = support.bore or (shaft.size.outside if shaft.size else 0)
        return Ring(support.at, bore, 1.35 * bore + 14, min(0.14 * bore + 10, 30))

    def shapes(self, axis: float) -> Iterator[Shape]:
        height = (self.outside - self.bore) / 2
        for side in (-1, 1):
            corners = Box.around(self.at, axis + side * (self.bore + height) / 2, self.width, height).corners
            yield from (Shape(Layer.BEARINGS, points) for points in (corners, corners[::2], corners[1::2]))


def shaft_shapes(shaft: LaidShaft, axis: float, ends: tuple[float, float]) -> Iterator[Shape]:
    """`ends` lie at or beyond the end bearings, for a coupling, a pulley or the spindle's nose."""
    rings = [Ring.of(support, shaft) for support in shaft.supports]
    for ring in rings:
        yield from ring.shapes(axis)
    if shaft.size is None:
        yield Shape(Layer.SHAFTS, ((ends[0], axis), (ends[1], axis)))
    elif shaft.is_seat:
        yield turned_part(Layer.SHAFTS, *ends, axis, shaft.size.outside)
    else:
        left, right = rings[0].at + rings[0].width / 2, rings[-1].at - rings[-1].width / 2
        yield turned_part(Layer.SHAFTS, left, right, axis, shaft.size.outside)
        yield from both_sides(Layer.SPLINES, left, right, axis, shaft.size.core)
        for at, shoulder in ((0, left), (-1, right)):
            journal = shaft.size.core if shaft.supports[at].on_sleeve else rings[at].bore
            yield turned_part(Layer.JOURNALS, ends[at], shoulder, axis, journal)
        for ring, support in zip(rings, shaft.supports, strict=True):
            if support.on_sleeve:
                yield turned_part(Layer.HUBS, ring.at - ring.width / 2, ring.at + ring.width / 2, axis, ring.bore)


def gear_shapes(gear: PlacedGear, x: float, axis: float) -> Iterator[Shape]:
    left, right = x - gear.width / 2, x + gear.width / 2
    yield turned_part(Layer.GEARS, left, right, axis, gear.gear.tip_diameter)
    yield from both_sides(Layer.PITCH_LINES, left - 1, right + 1, axis, gear.gear.pitch_diameter)


def block_shapes(block: Block, axis: float, shaft: float, fork: float) -> Iterator[Shape]:
    """The necks between its gears, its groove for the fork, and where its two ends come to in the stroke."""
    root = min(each.gear.root_diameter for each in block.gears)
    neck = min(max(root - 2, (root + shaft) / 2), shaft + 2 * _HUB)
    faces = [
        (offset - each.width / 2, offset + each.width / 2)
        for each, offset in zip(block.gears, block.travel.offsets, strict=True)
    ]
    for (_, start), (end, _) in pairwise(faces):
        yield turned_part(Layer.HUBS, block.place(start), block.place(end), axis, neck)
    start, end, collar = faces[-1][1], faces[-1][1] + fork, min(_COLLAR, fork / 4)
    yield turned_part(Layer.HUBS, block.place(start), block.place(start + collar), axis, neck)
    yield turned_part(Layer.HUBS, block.place(start + collar), block.place(end - collar), axis, (neck + shaft) / 2)
    yield turned_part(Layer.HUBS, block.place(end - collar), block.place(end), axis, neck)
    yield turned_part(Layer.STROKES, block.origin, block.origin + block.direction * block.length, axis, neck)


def coupling_shapes(coupling: Coupling, axis: float, diameter: float, housing: Housing) -> Iterator[Shape]:
    """The claws on the first shaft, and the sleeve on the second, drawn disengaged."""
    left, right = coupling.walls[0] + housing.wall_gap, coupling.walls[1] - housing.wall_gap
    sleeve = right - housing.fork - housing.claws
    yield turned_part(Layer.HUBS, left, left + housing.claws, axis, diameter)
    yield turned_part(Layer.HUBS, sleeve, sleeve + housing.claws, axis, diameter)
    yield turned_part(Layer.HUBS, sleeve + housing.claws, right - _COLLAR, axis, diameter - 4 * _COLLAR)
    yield turned_part(Layer.HUBS, right - _COLLAR, right, axis, diameter)
    yield turned_part(Layer.STROKES, left, right, axis, diameter)


def pulley_shapes(pulley: Pulley, axis: float) -> Iterator[Shape]:
    pitch, grooves = pulley.belt.section.groove_pitch, pulley.belt.count or 0
    outer, inner = pulley.diameter / 2 + _ABOVE_DATUM, pulley.diameter / 2 - _BELOW_DATUM
    left, right = pulley.at - pulley.width / 2, pulley.at + pulley.width / 2
    rim = [(left, outer)]
    for middle in (pulley.at + pitch * (at - (grooves - 1) / 2) for at in range(grooves)):
        rim += [(middle - 0.43 * pitch, outer), (middle - 0.15 * pitch, inner)]
        rim += [(middle + 0.15 * pitch, inner), (middle + 0.43 * pitch, outer)]
    rim.append((right, outer))
    yield Shape(Layer.PULLEYS, (*((x, axis - y) for x, y in rim), *((x, axis + y) for x, y in rim[::-1])))
    yield from both_sides(Layer.PITCH_LINES, left - 1, right + 1, axis, pulley.diameter)


def key_shapes(key: Key, axis: float, rim: float) -> Iterator[Shape]:
    """Each key in its keyways, and the part of a hub that stands out. `rim` is the hub's metal over the keyway."""
    if key.size is None:
        return
    faces = key.part.at - key.part.width / 2, key.part.at + key.part.width / 2
    for start, end in ((key.hub[0], faces[0]), (faces[1], key.hub[1])):
        if end - start > 1e-6:
            yield turned_part(Layer.HUBS, start, end, axis, key.diameter + 2 * (key.size.depth_in_hub + rim))
    middle = key.diameter / 2 - key.size.depth_in_shaft + key.size.height / 2
    for side in (1, -1)[: key.quantity]:
        yield Shape(Layer.KEYS, Box.around(sum(key.hub) / 2, axis + side * middle, key.length, key.size.height).corners)
