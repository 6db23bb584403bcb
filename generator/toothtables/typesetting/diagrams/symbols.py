"""The parts of a kinematic scheme, in the symbols of GOST 2.770 and ISO 3952.

A part is drawn once, about an origin on its driving shaft, without its wheels and numbers. `scheme.py` and the site's
finder both only put parts one after another and fill those in. Each part gives its driving shaft a second bearing
and its driven shaft a first, so every shaft stands on two. The motor's shaft is `overhung`: it has the motor's own.
A sized drive has its real walls and bearings in place of those.
"""

from collections.abc import Sequence
from typing import Any

from toothtables.kinematics.teeth import Pair
from toothtables.strength.blocks import sliding_blocks, travel_of
from toothtables.typesetting.diagrams.svg import DASHED, THICK, THIN, Drawing, Pen, Point, text_width
from toothtables.typesetting.language import Language

SHAFT, WHEEL, BEARING = Pen(1.5), Pen(0.8), Pen(1.8)
FACE = 7.0
DISTANCE = 60.0
"""Between any two shafts in mesh."""

_PITCH = 12.0
_LEAST_RADIUS = 12.0
_BELT_DISTANCE = 76.0
_GROUPS = (2, 3, 4, 5, 6)
_TO_A_WALL = 6.5
_PAST_A_BACK_GEAR = 32


class Part:
    """`meshes` has the centres of each pair's driving and driven wheel; `shafts` and `blocks`, where names go.

    `advance` is the origin of the next part. `sections` has, for each set of pairs between two shafts, where the walls
    before and after it would stand, and the heights of its driving and driven shafts.
    """

    def __init__(self) -> None:
        self.drawing = Drawing(0, 0, "")
        self.advance: Point = (0, 0)
        self.meshes: list[tuple[float, float, float, float]] = []
        self.shafts: list[Point] = []
        self.blocks: list[Point] = []
        self.bearings: list[Point] = []
        self.sections: list[tuple[float, float, float, float]] = []
        self.reach: Point = (-16, 16)
        """How far above and below the origin it goes, without the wheels of its `meshes`."""

    def bearing(self, x: float, y: float, named: bool = False) -> None:
        self.bearings.append((x, y))
        if named:
            self.shafts.append((x, y - 10))

    def key(self, x: float, y: float) -> None:
        """A cross marks a wheel that is fixed on its shaft."""
        for slant in (-3.4, 3.4):
            self.drawing.line(x - 2.4, y - slant, x + 2.4, y + slant, THIN)

    def hub(self, first: float, last: float, y: float, named: bool = True) -> None:
        for side in (-2.8, 2.8):
            self.drawing.line(first - FACE / 2 - 3, y + side, last + FACE / 2 + 3, y + side, WHEEL)
        if named:
            self.blocks.append((last + 12.5, y - 9))

    def end_shaft(self, right: float, overhung: bool) -> float:
        """Take the driving shaft past `right`, and return where it ends."""
        if not overhung:
            self.bearing(right + 8, 0, named=True)
        end = right if overhung else right + 13
        self.drawing.line(0, 0, end, 0, SHAFT)
        return end

    def drop(self, right: float, overhung: bool, distance: float = DISTANCE) -> "Part":
        """End the driving shaft past the wheels, and start the driven one below it, before them."""
        self.end_shaft(right, overhung)
        self.advance = right + 16, distance
        self.drawing.line(-10, distance, *self.advance, SHAFT)
        self.bearing(-5, distance)
        return self

    def between_walls(self) -> "Part":
        """Make it one section."""
        self.sections = [(-_TO_A_WALL, self.advance[0] - _TO_A_WALL, 0, DISTANCE)]
        return self

    def go_on(self, start: float) -> "Part":
        """Start the driven shaft on the same axis."""
        self.advance = start + 18, 0
        self.drawing.line(start, 0, *self.advance, SHAFT)
        self.bearing(start + 10, 0)
        return self


def driving_radius(pair: Pair) -> float:
    """Wheels keep their proportions from 1:4 to 4:1, so that none comes near another shaft.

    >>> driving_radius(Pair(20, 40)), driving_radius(Pair(1, 40))
    (20.0, 12.0)
    """
    return min(max(DISTANCE * pair.driving / pair.tooth_sum, _LEAST_RADIUS), DISTANCE - _LEAST_RADIUS)


def bearing(drawing: Drawing, x: float, y: float) -> None:
    for side in (-3.2, 3.2):
        drawing.line(x - 3.5, y + side, x + 3.5, y + side, BEARING)


def wheel(drawing: Drawing, x: float, y: float, radius: float, label: str, side: float) -> None:
    """Its label is above it for a `side` of -1, and below for 1."""
    drawing.rect(x - FACE / 2, y - radius, FACE, 2 * radius, WHEEL, 0.08)
    drawing.text(x, y + side * (radius + 6), label)


def motor(lang: Language) -> Part:
    part = Part()
    part.drawing.rect(6, -11, 32, 22, THICK)
    part.drawing.text(22, 0, lang.pgettext("motor shaft", "M"), size=10)
    part.advance = 48, 0
    part.drawing.line(38, 0, *part.advance, SHAFT)
    return part


def spindle() -> Part:
    part = Part()
    nose = part.end_shaft(-4, overhung=False)
    part.drawing.polygon([(nose, 0), (nose + 12, -6), (nose + 12, 6)], THICK)
    part.advance = nose + 14, 0
    return part


def coupling(overhung: bool) -> Part:
    part = Part()
    x = part.end_shaft(0, overhung)
    for flange in (x, x + 3):
        part.drawing.line(flange, -6, flange, 6, THICK)
    return part.go_on(x + 3)


def fixed_pair(overhung: bool) -> Part:
    part, x = Part(), _PITCH / 2
    part.meshes.append((x, 0, x, DISTANCE))
    part.key(x, 0)
    part.key(x, DISTANCE)
    return part.drop(_PITCH, overhung).between_walls()


def group_places(pairs: int, split: bool) -> list[tuple[float, float]]:
    """Where each pair's driving and driven gear stand along their shafts, in gear pitches, by rank from the smallest.

    Sliding blocks ride on the driving shaft, and one pair of the first is in mesh.

    >>> group_places(3, split=False)
    [(2.0, 0.0), (4.0, 6.0), (3.0, 3.0)]
    """
    left: float = 0
    places = {}
    for number, block in enumerate(sliding_blocks(pairs, split)):
        travel = travel_of([1] * len(block), groove=0, gap=0)
        shift = travel.neutral if number else travel.shifts[len(block) // 3]  # a block of three by its middle gear
        for rank, offset, mate in zip(block, travel.offsets, travel.meshes, strict=True):
            places[rank] = left + offset + shift - 0.5, left + mate - 0.5
        left += travel.meshes[-1] + 0.7
    return [places[rank] for rank in range(pairs)]


def group(pairs: int, split: bool, overhung: bool = False) -> Part:
    part = Part()
    places = [(_PITCH * (own + 0.5), _PITCH * (mate + 0.5)) for own, mate in group_places(pairs, split)]
    for own, mate in places:
        part.meshes.append((own, 0, mate, DISTANCE))
        part.key(mate, DISTANCE)
    for block in sliding_blocks(pairs, split):
        part.hub(places[block[0]][0], places[block[-1]][0], 0)
    return part.drop(max(max(own + _PITCH, mate) for own, mate in places) + _PITCH / 2 + 2, overhung).between_walls()


def back_gear(lang: Language) -> Part:
    """The countershaft's two gears slide out of mesh when the jaw clutch joins the two shafts."""
    part, first = Part(), _PITCH / 2
    clutch, second = first + 28, first + 54
    part.meshes = [(first, 0, first, DISTANCE), (second, DISTANCE, second, 0)]
    part.key(first, 0)
    part.key(second, 0)
    part.bearing(first + 14, 0, named=True)
    part.drawing.line(0, 0, clutch - 5, 0, SHAFT)
    part.drawing.rect(clutch - 5, -7.5, 10, 15, WHEEL)
    part.drawing.polyline([(clutch + 1.5 * (-1) ** ((at + 1) // 2), 5 * (at // 2) - 7.5) for at in range(1, 7)], WHEEL)
    part.drawing.text(clutch, 14, lang.pgettext("clutch", "C"))
    part.advance = second + 18, 0
    part.drawing.line(clutch + 5, 0, *part.advance, SHAFT)
    part.bearing(second - 13, 0)
    part.drawing.line(first - 16, DISTANCE, second + 34, DISTANCE, SHAFT)
    part.hub(first, first, DISTANCE, named=False)
    part.hub(second, second, DISTANCE)
    end = part.advance[0] + _PAST_A_BACK_GEAR - _TO_A_WALL
    part.sections = [(-_TO_A_WALL, first + 14, 0, DISTANCE), (second - 13, end, DISTANCE, 0)]
    part.bearing(first - 12, DISTANCE)
    part.bearing(second + 29, DISTANCE, named=True)
    return part


def past_a_back_gear() -> Part:
    """A length of shaft that clears the countershaft."""
    part = Part()
    part.advance = _PAST_A_BACK_GEAR, 0
    part.drawing.line(0, 0, *part.advance, SHAFT)
    return part


def belts(pulleys: Sequence[Pair], overhung: bool, lang: Language) -> Part:
    """Pulleys with their diameters. The belt lies on the first pair, with a V-belt's section on it."""
    part, distance = Part(), _BELT_DISTANCE
    scale = 24 / max(max(pair) for pair in pulleys)
    step = max(text_width(f"Ø{lang.number(size)}") for pair in pulleys for size in pair) + 1
    for number, pair in enumerate(pulleys):
        x = step * (number + 0.5)
        upper, lower = max(scale * pair.driving, 5), max(scale * pair.driven, 5)
        for y, radius, diameter, side in ((0.0, upper, pair.driving, -1.0), (distance, lower, pair.driven, 1.0)):
            wheel(part.drawing, x, y, radius, f"Ø{lang.number(diameter)}", side)
            part.key(x, y)
        if number == 0:
            y = (upper + distance - lower) / 2
            for side in (-1.5, 1.5):
                part.drawing.line(x + side, upper, x + side, distance - lower, WHEEL)
            part.drawing.polygon([(x - 4.5, y - 3), (x + 4.5, y - 3), (x + 2.5, y + 3), (x - 2.5, y + 3)], None, 1)
    part.reach = -35, distance + 35
    return part.drop(step * len(pulleys), overhung, distance)


def bare_belt(overhung: bool) -> Part:
    """The shafts of `belts` for one belt, whose pulleys a browser draws."""
    part, x = Part(), _PITCH
    part.meshes.append((x, 0, x, _BELT_DISTANCE))
    part.key(x, 0)
    part.key(x, _BELT_DISTANCE)
    return part.drop(2 * x, overhung, _BELT_DISTANCE)


def bypass(pairs: Sequence[Pair], start: Point) -> Part:
    """A short route beside a long one, from the shaft that was left open at `start` to the shaft in hand.

    Unfolding parts these gears from their mates, so a dashed line joins them.
    """
    part, y = Part(), start[1]
    for number, pair in enumerate(pairs):
        mate, radius = _PITCH * (3 * number + 0.5), driving_radius(pair)
        wheel(part.drawing, mate + _PITCH, y, radius, str(pair.driving), -1)
        wheel(part.drawing, mate, 0, DISTANCE - radius, str(pair.driven), 1)
        part.hub(mate + _PITCH, mate + _PITCH, y)
        part.key(mate, 0)
        part.drawing.line(mate + _PITCH, y + radius, mate, radius - DISTANCE, DASHED)
    right = _PITCH * 3 * len(pairs) + 2
    part.drawing.line(*start, right + 13, y, SHAFT)
    part.bearing(right + 8, y, named=True)
    part.advance, part.reach = (right + 16, 0), (y - DISTANCE, DISTANCE)
    part.drawing.line(0, 0, *part.advance, SHAFT)
    return part


def unit(lines: Sequence[str], overhung: bool) -> Part:
    """A stage with no usual symbol is a box that lists its ratios."""
    part = Part()
    width, height = max(map(text_width, lines)) + 10, 10 * len(lines) + 8
    left = part.end_shaft(0, overhung) + 5
    part.drawing.line(left - 5, 0, left, 0, SHAFT)
    part.drawing.rect(left, -height / 2, width, height, WHEEL)
    for number, line in enumerate(lines):
        part.drawing.text(left + width / 2, 9 + 10 * number - height / 2, line)
    part.reach = min(-height / 2, -16), max(height / 2, 16)
    return part.go_on(left + width)


def scheme_parts(lang: Language) -> dict[str, dict[str, Any]]:
    """The parts of which the tables' gearboxes are made, for a browser to place."""
    parts = {
        "motor": motor(lang),
        "coupling": coupling(overhung=True),
        "first pair": fixed_pair(overhung=True),
        "pair": fixed_pair(overhung=False),
        "first belt": bare_belt(overhung=True),
        "belt": bare_belt(overhung=False),
        **{str(pairs): group(pairs, split=False) for pairs in _GROUPS},
        **{f"{pairs} split": group(pairs, split=True) for pairs in _GROUPS if pairs % 3 == 0},
        "back gear": back_gear(lang),
        "past a back gear": past_a_back_gear(),
        "spindle": spindle(),
    }
    return {
        name: {
            "svg": part.drawing.contents(),
            "advance": part.advance,
            "meshes": part.meshes,
            "shafts": part.shafts,
            "blocks": part.blocks,
            "bearings": part.bearings,
            "sections": part.sections,
        }
        for name, part in parts.items()
    }
