"""A sized drive laid out flat, in millimetres. The sheet's figure and the DXF both draw this one description.

Along the shafts is x, and y runs down from the first shaft to the spindle.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise
from typing import NamedTuple

from toothtables.kinematics.teeth import DIRECT
from toothtables.strength.geometry import Gear
from toothtables.typesetting.diagrams.shafts import AnyDrive, stage_shafts
from toothtables.typesetting.diagrams.symbols import group_places

_PLAY = 1.08
"""A block needs a little more room than its gears' faces."""

_BESIDE_A_BEARING = 2

Point = tuple[float, float]


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @staticmethod
    def around(x: float, y: float, width: float, height: float) -> "Box":
        return Box(x - width / 2, y - height / 2, x + width / 2, y + height / 2)


class SeatedPair(NamedTuple):
    """A driving and a driven gear, and the numbers of their shafts."""

    shafts: tuple[int, int]
    gears: tuple[Gear, Gear]
    face_width: float
    centre_distance: float


class ShaftSize(NamedTuple):
    """A spline's diameters, or a seat's twice. With no power both are 0, and the shaft is its axis alone."""

    core: float
    outside: float
    middle_bearing: bool

    @property
    def bearing(self) -> tuple[float, float]:
        """Roughly the width and the height of a light ball bearing's section, as none is chosen."""
        return 10 + 0.2 * self.outside, 6 + 0.3 * self.outside


class PlannedShaft(NamedTuple):
    """`bearings` has the upper and the lower section of each."""

    number: int
    size: ShaftSize
    axis: float
    outline: Box
    bearings: list[Box]


class PlannedGear(NamedTuple):
    """`outline` is to its tips. `outward` is the side away from its mate: −1 for above, 1 for below."""

    gear: Gear
    x: float
    axis: float
    outline: Box
    outward: int

    @property
    def pitch_lines(self) -> tuple[float, float]:
        return self.axis - self.gear.pitch_diameter / 2, self.axis + self.gear.pitch_diameter / 2


class Dimension(NamedTuple):
    """A centre distance between two axes. Dimensions that would overlap stand in different lanes, from 0."""

    top: float
    distance: float
    lane: int


class Plan:
    """The groups follow one another along the shafts, which run from wall to wall. Shafts with no gear are left out.

    A back gear brings the motion back to the axis that it left. The shafts before it end at its clutch, and those
    after it start beyond. `parted` has the two rims of each pair that meshes, though the unfolding parts it.
    """

    def __init__(
        self,
        drive: AnyDrive,
        pairs: Sequence[SeatedPair],
        sizes: Mapping[int, ShaftSize],
        block_gap: int,
        bearing_offset: float,
    ) -> None:
        groups: defaultdict[tuple[int, int], list[SeatedPair]] = defaultdict(list)
        for pair in sorted(pairs, key=lambda pair: (pair.shafts[1], -pair.shafts[0], pair.gears[0].teeth)):
            groups[pair.shafts].append(pair)
        spans = zip(drive.stages, pairwise(stage_shafts(drive)), strict=True)
        self._coaxial = {last: first for stage, (first, last) in spans if DIRECT in stage and last - first == 2}
        self._sizes = sizes
        widest = max(sizes[shaft].bearing[0] for span in groups for shaft in span)
        self._offset = max(bearing_offset, widest / 2 + _BESIDE_A_BEARING)
        self._wall = 2 * self._offset + widest + _BESIDE_A_BEARING  # for the two bearings of shafts end to end
        self._axes: dict[int, float] = {}
        self._starts: dict[int, float] = {}
        self._ends: dict[int, float] = {}
        self._middles: dict[int, float] = {}
        self._length = self._last_wall = 0.0
        self.gears: list[PlannedGear] = []
        self.parted: list[tuple[Point, Point]] = []
        self.dimensions: list[Dimension] = []
        for (driving, driven), own in groups.items():
            self._add_shafts(driving, driven, own)
            self._add_gears(own, block_gap)
            if driven in self._coaxial:
                self._ends[driving] = self._length
                if driven < max(last for _, last in groups):
                    self._last_wall = self._length = self._length + self._wall
        self.shafts = [self._shaft(number) for number in self._axes]

    @property
    def extent(self) -> Box:
        boxes = [gear.outline for gear in self.gears] + [box for shaft in self.shafts for box in shaft.bearings]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def _add_shafts(self, driving: int, driven: int, pairs: Sequence[SeatedPair]) -> None:
        """Those of a group that are not there yet, and room for a middle bearing in those that are."""
        before = self._length
        borne = [each for each in (driving, driven) if each in self._axes and self._sizes[each].middle_bearing]
        if driving not in self._axes:  # the first, or one that a belt drives: clear of all before it
            lowest = max((gear.outline.bottom for gear in self.gears), default=0)
            self._axes[driving] = lowest + 0.6 * max(pair.gears[0].tip_diameter for pair in pairs)
            self._starts[driving] = self._last_wall
        if driven in self._coaxial and driven not in self._axes:
            self._ends = {shaft: self._length for shaft in self._axes if shaft != driving} | self._ends
            self._starts[driven] = self._length = self._length + self._wall
            self._axes[driven] = self._axes[self._coaxial[driven]]
        elif driven not in self._axes:
            self._starts[driven] = self._last_wall
            if driving in self._coaxial.values() and self.gears:  # a countershaft stands beside its back gear alone
                self._starts[driven] = self._length = self._length + 2 * self._offset
            self._axes[driven] = self._axes[driving] + pairs[0].centre_distance
            self._add_dimension(self._axes[driving], pairs[0].centre_distance)
        for shaft in borne:
            self._length = max(self._length, before + self._sizes[shaft].bearing[0] + 2 * _BESIDE_A_BEARING)
            self._middles.setdefault(shaft, (before + self._length) / 2)

    def _add_dimension(self, top: float, distance: float) -> None:
        beside = (each for each in self.dimensions if each.top < top + distance and top < each.top + each.distance)
        used = {each.lane for each in beside}
        self.dimensions.append(Dimension(top, distance, next(lane for lane in count() if lane not in used)))

    def _add_gears(self, pairs: Sequence[SeatedPair], block_gap: int) -> None:
        pitch = _PLAY * max(pair.face_width for pair in pairs)
        split = any(b.gears[0].teeth - a.gears[0].teeth < block_gap for a, b in pairwise(pairs))
        places, start = group_places(len(pairs), split), self._length + pitch / 2
        for pair, own in zip(pairs, places, strict=True):
            axes = [self._axes[shaft] for shaft in pair.shafts]
            outward = -1 if axes[0] < axes[1] else 1
            rims = []
            for gear, place, axis, side in zip(pair.gears, own, axes, (outward, -outward), strict=True):
                x = start + pitch * place
                self.gears.append(
                    PlannedGear(gear, x, axis, Box.around(x, axis, pair.face_width, gear.tip_diameter), side)
                )
                rims.append((x, axis - side * gear.tip_diameter / 2))
            if not math.isclose(abs(axes[1] - axes[0]), pair.centre_distance):
                self.parted.append((rims[0], rims[1]))
        self._length = start + pitch * (max(map(max, places)) + 0.7)

    def _shaft(self, number: int) -> PlannedShaft:
        size, axis = self._sizes[number], self._axes[number]
        left, right = self._starts[number] - self._offset, self._ends.get(number, self._length) + self._offset
        places = [left, *([self._middles[number]] if number in self._middles else []), right]
        half = size.bearing[0] / 2
        outline = Box(left - half, axis - size.outside / 2, right + half, axis + size.outside / 2)
        return PlannedShaft(number, size, axis, outline, list(self._bearings(number, places)))

    def _bearings(self, number: int, places: Sequence[float]) -> Iterator[Box]:
        """They leave some wall between them and those of the next shaft."""
        size, axis = self._sizes[number], self._axes[number]
        others = ((at, self._sizes[shaft].outside) for shaft, at in self._axes.items() if at != axis)
        free = min(abs(at - axis) - (size.outside + outside) / 2 for at, outside in others)
        width, height = size.bearing[0], min(size.bearing[1], max(0.42 * free, 1))
        for x in places:
            for side in (-1, 1):
                yield Box.around(x, axis + side * (size.outside + height) / 2, width, height)
