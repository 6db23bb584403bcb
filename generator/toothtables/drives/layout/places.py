"""From the modules and the inner walls to every part's place along the axis."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from toothtables.drives.layout.model import Block, Coupling, PlacedGear, Pulley
from toothtables.drives.layout.row import Row, Section
from toothtables.drives.loads import BeltSeat, Seat
from toothtables.standards.profile import Profile
from toothtables.strength.belts import Belt
from toothtables.strength.blocks import Travel, sliding_blocks, travel_of
from toothtables.strength.geometry import Mesh
from toothtables.strength.room import ROUND_OFF

Meshes = Mapping[Seat, Mesh]


class _Slide(NamedTuple):
    """One block of a section: its pairs in the order of their travel, where its room starts, and how long that is."""

    seats: tuple[Seat, ...]
    travel: Travel
    start: float
    length: float


class _Shape(NamedTuple):
    """A section by itself, with its slowest pair at the start. `meshes` has the middle of each pair."""

    length: float
    meshes: dict[Seat, float]
    slides: tuple[_Slide, ...]


class Places(NamedTuple):
    """By joint, `walls` has the middles of the wall that ends the bay before and of the one that starts the next.

    An inner wall is both. Each section has its `origins`, and runs from there in its direction, which is ±1.
    By shaft and wall, `offsets` has how far a staggered bearing stands from the wall's middle.
    """

    inner: tuple[int, ...]
    walls: dict[int, tuple[float, float]]
    origins: list[tuple[float, int]]
    meshes: dict[Seat, float]
    pulleys: dict[BeltSeat, float]
    offsets: dict[tuple[int, float], float]


class Placer:
    """Places one drive's parts, for any modules and walls. `seat` is the spindle's diameter, where that is known."""

    def __init__(self, row: Row, belts: Mapping[BeltSeat, Belt], seat: float | None, profile: Profile) -> None:
        self.row, self.belts, self._seat = row, belts, seat
        self._housing, self._face, self._block_gap = profile.housing, profile.sizing.face_width, profile.rules.block_gap
        self._shape = cache(self._shape_of)

    def place(self, meshes: Meshes, inner: tuple[int, ...]) -> Places:
        housing, shapes = self._housing, self._shapes(meshes)
        places = Places(inner, {0: (0.0, 0.0)}, [], {}, {}, {})
        self._add_pulleys(places, 0, -housing.wall_gap - self._width_of_belts(0))
        for first, end in pairwise(sorted((*self.row.outer, *inner))):
            start, own = places.walls[first][1], shapes[first:end]
            span = 2 * housing.wall_gap + sum(shape.length for shape in own) + housing.stage_gap * (len(own) - 1)
            left = start + housing.wall_gap + (spare := self._spare_for_spindle(first, span))
            span += spare
            for place, shape in enumerate(own, first):
                direction = self._direction(place, off_centre=left + shape.length / 2 - (start + span / 2))
                origin = left if direction > 0 else left + shape.length
                places.origins.append((origin, direction))
                places.meshes.update({seat: origin + direction * at for seat, at in shape.meshes.items()})
                left += shape.length + housing.stage_gap
            places.walls[end] = start + span, start + span + self._between_walls(end, shapes)
            self._add_pulleys(places, end, start + span + housing.wall_gap)
        return places

    def bearings(self, shaft: int, places: Places) -> list[float]:
        return [wall + places.offsets.get((shaft, wall), 0) for wall in self.walls_of(shaft, places)]

    def walls_of(self, shaft: int, places: Places) -> list[float]:
        """Those in which a shaft has its bearings."""
        first, *others = self.row.supports(shaft, places.inner)
        return [places.walls[first][1], *(places.walls[joint][0] for joint in others)]

    def gears(self, meshes: Meshes, places: Places) -> Iterator[PlacedGear]:
        for section in self.row.sections:
            for seat in section.seats:
                yield from (self._gear(section, seat, shaft, meshes, places) for shaft in seat.shafts)

    def blocks(self, meshes: Meshes, places: Places) -> Iterator[Block]:
        """They are drawn with one pair in mesh on the way to each shaft, and the other blocks in neutral."""
        driven = set()
        for section, shape, (origin, direction) in zip(
            self.row.sections, self._shapes(meshes), places.origins, strict=True
        ):
            for slide in shape.slides:
                assert section.sliding_on is not None
                gears = tuple(self._gear(section, seat, section.sliding_on, meshes, places) for seat in slide.seats)
                shifted = slide.travel.neutral if section.shafts[1] in driven else 0
                driven.add(section.shafts[1])
                yield Block(gears, slide.travel, origin + direction * slide.start, direction, slide.length, shifted)

    def pulleys(self, places: Places) -> Iterator[Pulley]:
        """Those on the shafts of the box."""
        for seat, at in places.pulleys.items():
            for shaft, diameter in zip((seat.shaft, seat.shaft + 1), seat.pulleys, strict=True):
                if shaft in self.row.shafts:
                    yield Pulley(self.belts[seat], shaft, diameter, self._width(seat), at)

    def couplings(self, meshes: Meshes, places: Places) -> Iterator[Coupling]:
        for joint, shafts in self.row.couplings.items():
            yield Coupling(shafts, places.walls[joint], self._stroke(joint, self._shapes(meshes)))

    def room_of(self, seat: Seat, meshes: Meshes, places: Places) -> tuple[float, float]:
        """The two ends of the section that holds a pair."""
        place = next(at for at, section in enumerate(self.row.sections) if seat in section.seats)
        origin, direction = places.origins[place]
        end = origin + direction * self._shapes(meshes)[place].length
        return min(origin, end), max(origin, end)

    def _gear(self, section: Section, seat: Seat, shaft: int, meshes: Meshes, places: Places) -> PlacedGear:
        gear = seat.gears(meshes[seat])[seat.shafts.index(shaft)]
        return PlacedGear(section.stage, seat, shaft, gear, self._face * gear.module, places.meshes[seat])

    def _shapes(self, meshes: Meshes) -> list[_Shape]:
        return [self._shape(at, tuple(meshes[seat] for seat in own.seats)) for at, own in enumerate(self.row.sections)]

    def _shape_of(self, place: int, meshes: tuple[Mesh, ...]) -> _Shape:
        section, housing = self.row.sections[place], self._housing
        widths = [self._face * mesh.module for mesh in meshes]
        if section.sliding_on is None:
            return _Shape(widths[0], {section.seats[0]: widths[0] / 2}, ())
        groove, start, slides = housing.groove(max(mesh.module for mesh in meshes)), 0.0, []
        # A back gear leaves its mesh before the claws of its coupling, on the same lever, begin to engage.
        gap = housing.neutral_gap + housing.claws * (section.coupled and len(meshes) == 1)
        for ranks in sliding_blocks(len(meshes), self._must_split(section, meshes)):
            travel = travel_of([widths[rank] for rank in ranks], groove, gap)
            length = travel.room + housing.fork
            slides.append(_Slide(tuple(section.seats[rank] for rank in ranks), travel, start, length))
            start += length
        middles = {
            seat: slide.start + at
            for slide in slides
            for seat, at in zip(slide.seats, slide.travel.meshes, strict=True)
        }
        return _Shape(start, middles, tuple(slides))

    def _must_split(self, section: Section, meshes: Sequence[Mesh]) -> bool:
        """In a block of three the two outer gears slide past the mate of the middle one."""
        teeth = sorted(seat.pair.driving for seat in section.seats)
        if any(larger - smaller < self._block_gap for smaller, larger in pairwise(teeth)):
            return True
        tips = [seat.gears(mesh)[0].tip_diameter for seat, mesh in zip(section.seats, meshes, strict=True)]
        for middle in range(2, len(meshes), 3):  # shifts or a second module can undo what the teeth promise
            mate = section.seats[middle].gears(meshes[middle])[1].tip_diameter
            allowed = meshes[middle].centre_distance + max(4 - self._block_gap, 0) * meshes[middle].module / 2
            if (max(tips[middle - 2 : middle]) + mate) / 2 > allowed + ROUND_OFF:
                return True
        return False

    def _direction(self, place: int, off_centre: float) -> int:
        """The slowest pair, with the largest force, goes towards the nearer wall; in a tie, the spindle's nose."""
        if self.row.sections[place].coupled:
            return -1
        if abs(off_centre) < ROUND_OFF:
            return -1 if place + 1 == len(self.row.sections) else 1
        return -1 if off_centre > 0 else 1

    def _spare_for_spindle(self, joint: int, span: float) -> float:
        """A spindle that starts at a back gear's support would be a stub, so its bay is made longer."""
        if self._seat and joint in self.row.couplings and self.row.couplings[joint][1] == self.row.spindle:
            return max(self._housing.spindle_span * self._seat - span, 0)
        return 0

    def _between_walls(self, joint: int, shapes: list[_Shape]) -> float:
        housing = self._housing
        if joint in self.row.couplings:
            return 2 * housing.wall_gap + housing.fork + housing.claws + self._stroke(joint, shapes)
        if joint in self.row.outer[1:-1]:
            return 2 * housing.wall_gap + self._width_of_belts(joint)
        return 0

    def _stroke(self, joint: int, shapes: list[_Shape]) -> float:
        return max(
            (slide.travel.stroke for shape in shapes[joint - 1 : joint + 1] for slide in shape.slides), default=0
        )

    def _belts_at(self, joint: int) -> list[BeltSeat]:
        """With no power a belt is not rated, and so has no width."""
        return [seat for seat in self.row.belts.get(joint, ()) if seat in self.belts]

    def _width(self, seat: BeltSeat) -> float:
        belt = self.belts[seat]
        return (belt.count or belt.rules.max_belts) * belt.section.groove_pitch + self._housing.pulley_edges

    def _width_of_belts(self, joint: int) -> float:
        return sum(map(self._width, self._belts_at(joint)))

    def _add_pulleys(self, places: Places, joint: int, left: float) -> None:
        for seat in self._belts_at(joint):
            places.pulleys[seat] = left + self._width(seat) / 2
            left += self._width(seat)
