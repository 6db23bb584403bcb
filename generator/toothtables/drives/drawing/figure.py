"""The development of a sized drive for a page: to a standard scale, with its centre distances and spans."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from markupsafe import Markup

from toothtables.drives.drawing.development import Development, DrawnGear
from toothtables.drives.drawing.shapes import Box, Layer, Point
from toothtables.typesetting.diagrams.plot import round_ticks
from toothtables.typesetting.diagrams.svg import DASHED, PAGE_WIDTH, THIN, TYPE_SIZE, Drawing, Pen, text_width
from toothtables.typesetting.diagrams.symbols import WHEEL
from toothtables.typesetting.language import Language

_POINTS_A_MILLIMETRE = 72 / 25.4
_SCALES = (1, 2, 2.5, 4, 5)
"""The reductions of a drawing, in each decade."""

_TALLEST = 520
_CENTRE, _FINE = Pen(0.4, "7 2 1 2"), Pen(0.3)
_PENS = {  # and how dark the part is
    Layer.SHAFTS: (THIN, 0.16),
    Layer.JOURNALS: (THIN, 0.16),
    Layer.GEARS: (WHEEL, 0.06),
    Layer.HUBS: (Pen(0.45), 0.06),
    Layer.KEYS: (_FINE, 0.7),
    Layer.PULLEYS: (THIN, 0.06),
    Layer.BEARINGS: (Pen(0.4), 0),
    Layer.WALLS: (Pen(0.4), 0.35),
    Layer.STROKES: (Pen(0.35, "1.6 1.2"), 0),
    Layer.PITCH_LINES: (_FINE, 0),
    Layer.CENTRE_LINES: (_CENTRE, 0),
    Layer.PARTED_MESHES: (DASHED, 0),
}


class Figure:
    """`names` are the shafts', by number. `reduction` is the scale's: 4 for 1:4."""

    def __init__(self, drawn: Development, names: Sequence[str], lang: Language) -> None:
        self.drawn, self._lang, self._extent = drawn, lang, drawn.extent
        on_axis: defaultdict[float, list[str]] = defaultdict(list)
        for number, axis in sorted(drawn.axes.items()):
            on_axis[axis].append(names[number])
        self._names = {axis: ", ".join(own) for axis, own in sorted(on_axis.items())}
        self._names_end = max(map(text_width, self._names.values())) + 3
        self._lane = max(text_width(lang.number(round(each.length, 3))) for each in drawn.distances) + 8
        self._left = self._names_end + 6 + self._lane * (max(each.lane for each in drawn.distances) + 1)
        left, top, right, bottom = self._extent
        least = _POINTS_A_MILLIMETRE * max((right - left) / (PAGE_WIDTH - self._left - 8), (bottom - top) / _TALLEST)
        self.reduction: float = next(r * 10**n for n in count() for r in _SCALES if r * 10**n >= least)
        self._scale: float = _POINTS_A_MILLIMETRE / self.reduction
        self._drawing, self._taken = Drawing(0, 0, ""), list[Box]()
        self._draw_shapes()
        self._draw_names()
        self._draw_dimensions()
        for gear in drawn.gears:
            self._number(gear)
        self._draw_scale_bar()

    def svg(self) -> Markup:
        _, tops, rights, bottoms = zip(*self._taken, strict=True)
        title = self._lang.gettext("Shafts and gears, to scale")
        whole = Drawing(max(rights) + 1, max(bottoms) - min(tops) + 4, title)
        whole.place(self._drawing, 0, 2 - min(tops))
        return whole.svg()

    def _x(self, millimetres: float) -> float:
        return self._left + self._scale * (millimetres - self._extent.left)

    def _y(self, millimetres: float) -> float:
        return self._scale * (millimetres - self._extent.top)

    def _point(self, point: Point) -> Point:
        return self._x(point[0]), self._y(point[1])

    def _draw_shapes(self) -> None:
        for layer, millimetres in self.drawn.shapes:
            if layer not in _PENS:  # too fine for this scale
                continue
            (pen, shade), points = _PENS[layer], [self._point(point) for point in millimetres]
            if layer is Layer.CENTRE_LINES:
                points[0] = self._names_end + 3, points[0][1]
            if len(points) == 2:
                self._drawing.polyline(points, pen)
            else:
                self._drawing.polygon(points, pen, shade)
            if layer is not Layer.PITCH_LINES:
                self._taken.append(_with_margin(Box.over(points)))

    def _draw_names(self) -> None:
        free_from = -math.inf
        for axis, name in self._names.items():
            free_from = max(self._y(axis), free_from + 9)
            self._drawing.text(self._names_end, free_from, name, "end", bold=True)
            self._taken.append(Box(0, free_from - 5, self._names_end, free_from + 5))

    def _draw_dimensions(self) -> None:
        for start, length, lane in self.drawn.distances:
            x, top, bottom = self._left - 5 - self._lane * lane, self._y(start), self._y(start + length)
            self._arrows((x, top), (x, bottom))
            figure = self._lang.number(round(length, 3))
            self._label(x - 2.5 - text_width(figure) / 2, (top + bottom) / 2, figure, 1)
        below = self._y(self._extent.bottom) + 1
        for start, length, lane in self.drawn.lengths:
            left, right, y = self._x(start), self._x(start + length), below + 14 * (lane + 1)
            self._arrows((left, y), (right, y))
            for x in (left, right):
                self._drawing.line(x, below, x, y + 2, _FINE)
                self._taken.append(Box(x - 0.3, below, x + 0.3, y + 2))
            self._taken.append(Box(left, y - 1, right, y + 1.5))
        for start, length, lane in self.drawn.lengths:
            self._label(
                self._x(start + length / 2), below + 14 * (lane + 1) - 5.5, self._lang.number(round(length, 3)), 1
            )

    def _arrows(self, start: Point, end: Point) -> None:
        self._drawing.line(*start, *end, Pen(0.4))
        length = math.dist(start, end)
        for (x, y), (to_x, to_y) in ((start, end), (end, start)):
            dx, dy, head = (to_x - x) / length, (to_y - y) / length, min(5, length / 3)
            barbs = [(x + head * dx + side * dy, y + head * dy - side * dx) for side in (-1.2, 1.2)]
            self._drawing.polygon([(x, y), *barbs], None, 1)

    def _number(self, drawn: DrawnGear) -> None:
        """It stands beyond its gear's tips or, where a shaft is there, within them or beside them."""
        outline, side = Box.over([self._point(corner) for corner in drawn.outline.corners]), drawn.outward
        x, text, own = (outline.left + outline.right) / 2, str(drawn.gear.gear.teeth), _with_margin(outline)
        beyond = (outline.bottom if side > 0 else outline.top) + side * 5.5
        within = self._y(self.drawn.axes[drawn.gear.shaft] + side * drawn.gear.gear.pitch_diameter / 2) - side * 5.5
        beside = outline.right + text_width(text) / 2 + 1.5
        wide = outline.right - outline.left > text_width(text) + 1.5
        blocked = self._hits(x, beyond, text)
        if blocked and wide and self._hits(x, within, text) == [own]:
            self._drawing.text(x, within, text)
        elif blocked and not self._hits(beside, within, text):
            self._label(beside, within, text, side)
        else:
            self._label(x, beyond, text, side)

    def _draw_scale_bar(self) -> None:
        length = round_ticks(1, 20 * self.reduction, log=True)[-1]
        left, y = self._left, max(box.bottom for box in self._taken) + 12
        right = left + self._scale * length
        self._drawing.polyline([(left, y - 3), (left, y), (right, y), (right, y - 3)], THIN)
        figure = self._lang.pgettext("drawing", "{length} mm").format(length=self._lang.number(length))
        self._label(right + 5 + text_width(figure) / 2, y - 1, figure, 1)

    def _hits(self, x: float, y: float, text: str) -> list[Box]:
        left, top, right, bottom = _around(x, y, text)
        return [
            box
            for box in self._taken
            if box.left < right and left < box.right and box.top < bottom and top < box.bottom
        ]

    def _label(self, x: float, y: float, text: str, side: int) -> None:
        """It moves to that side, up or down, until it is clear of all that is drawn."""
        while hits := self._hits(x, y, text):
            edge = max(box.bottom for box in hits) if side > 0 else min(box.top for box in hits)
            y = edge + side * (TYPE_SIZE / 2 + 0.5)
        self._drawing.text(x, y, text)
        self._taken.append(_around(x, y, text))


def _around(x: float, y: float, text: str) -> Box:
    return Box.around(x, y, text_width(text) + 0.6, TYPE_SIZE)


def _with_margin(box: Box) -> Box:
    return Box(box.left - 0.4, box.top - 0.4, box.right + 0.4, box.bottom + 0.8)
