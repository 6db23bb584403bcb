"""The flat layout of a sized drive for a page: to a standard scale, with the centre distances."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from markupsafe import Markup

from toothtables.typesetting.diagrams.plan import Box, Plan, PlannedGear
from toothtables.typesetting.diagrams.plot import round_ticks
from toothtables.typesetting.diagrams.svg import DASHED, PAGE_WIDTH, THIN, TYPE_SIZE, Drawing, Pen, text_width
from toothtables.typesetting.diagrams.symbols import WHEEL
from toothtables.typesetting.language import Language

_POINTS_A_MILLIMETRE = 72 / 25.4
_SCALES = (1, 2, 2.5, 4, 5)
"""The reductions of a drawing, in each decade."""

_TALLEST = 520
_CENTRE, _FINE = Pen(0.4, "7 2 1 2"), Pen(0.3)


class Layout:
    """`names` are the shafts', by number. `reduction` is the scale's: 4 for 1:4."""

    def __init__(self, plan: Plan, names: Sequence[str], lang: Language) -> None:
        self.plan, self._lang, self._extent = plan, lang, plan.extent
        on_axis: defaultdict[float, list[str]] = defaultdict(list)
        for shaft in plan.shafts:
            on_axis[shaft.axis].append(names[shaft.number])
        self._names = {axis: ", ".join(own) for axis, own in sorted(on_axis.items())}
        self._names_end = max(map(text_width, self._names.values())) + 3
        self._lane = max(text_width(lang.number(round(each.distance, 3))) for each in plan.dimensions) + 8
        self._left = self._names_end + 6 + self._lane * (max(each.lane for each in plan.dimensions) + 1)
        left, top, right, bottom = self._extent
        least = _POINTS_A_MILLIMETRE * max((right - left) / (PAGE_WIDTH - self._left - 4), (bottom - top) / _TALLEST)
        self.reduction: float = next(r * 10**n for n in count() for r in _SCALES if r * 10**n >= least)
        self._scale: float = _POINTS_A_MILLIMETRE / self.reduction
        self._drawing, self._taken = Drawing(0, 0, ""), list[Box]()
        self._draw_shafts()
        self._draw_dimensions()
        self._draw_gears()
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

    def _draw_box(self, box: Box, pen: Pen, shade: float = 0) -> Box:
        """Gives it as it is drawn, in points."""
        left, top, right, bottom = self._x(box.left), self._y(box.top), self._x(box.right), self._y(box.bottom)
        self._drawing.rect(left, top, right - left, max(bottom - top, 0.4), pen, shade)
        self._taken.append(Box(left - 0.4, top - 0.4, right + 0.4, bottom + 0.8))
        return Box(left, top, right, bottom)

    def _draw_shafts(self) -> None:
        drawing = self._drawing
        for shaft in self.plan.shafts:
            outline, y = self._draw_box(shaft.outline, THIN, 0.16), self._y(shaft.axis)
            for bearing in shaft.bearings:
                left, top, right, bottom = self._draw_box(bearing, THIN)
                drawing.line(left, top, right, bottom, _FINE)
                drawing.line(left, bottom, right, top, _FINE)
            drawing.line(self._names_end + 3, y, outline.right + 2, y, _CENTRE)
            self._taken.append(Box(self._names_end, y - 1, outline.right + 2, y + 1))
        free_from = -math.inf
        for axis, name in self._names.items():
            free_from = max(self._y(axis), free_from + 9)
            drawing.text(self._names_end, free_from, name, "end", bold=True)
            self._taken.append(Box(0, free_from - 5, self._names_end, free_from + 5))

    def _draw_dimensions(self) -> None:
        for each in self.plan.dimensions:
            x, top, bottom = (
                self._left - 5 - self._lane * each.lane,
                self._y(each.top),
                self._y(each.top + each.distance),
            )
            self._drawing.line(x, top, x, bottom, Pen(0.4))
            arrow = min(5, (bottom - top) / 3)
            for y, back in ((top, arrow), (bottom, -arrow)):
                self._drawing.polygon([(x, y), (x - 1.2, y + back), (x + 1.2, y + back)], None, 1)
            figure = self._lang.number(round(each.distance, 3))
            self._label(x - 2.5 - text_width(figure) / 2, (top + bottom) / 2, figure, 1)

    def _draw_gears(self) -> None:
        drawn = []
        for gear in self.plan.gears:
            outline = self._draw_box(gear.outline, WHEEL, 0.06)
            for level in map(self._y, gear.pitch_lines):
                self._drawing.line(outline.left, level, outline.right, level, _FINE)
            drawn.append((gear, outline, self._taken[-1]))
        for rims in self.plan.parted:
            (x1, y1), (x2, y2) = ((self._x(x), self._y(y)) for x, y in rims)
            self._drawing.line(x1, y1, x2, y2, DASHED)
            self._taken.append(Box(min(x1, x2) - 1, min(y1, y2), max(x1, x2) + 1, max(y1, y2)))
        for gear, outline, own in drawn:
            self._number(gear, outline, own)

    def _number(self, gear: PlannedGear, outline: Box, own: Box) -> None:
        """It stands beyond its gear's tips or, where a shaft is there, within them or beside them."""
        x, text, side = self._x(gear.x), str(gear.gear.teeth), gear.outward
        beyond = (outline.bottom if side > 0 else outline.top) + side * 5.5
        within = self._y(gear.pitch_lines[side > 0]) - side * 5.5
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
