"""Plots of lines and points, told apart by their dashes and markers and never by colour."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from markupsafe import Markup

from toothtables.typesetting.diagrams.svg import DASHED, GRID, PAGE_WIDTH, THICK, THIN, Drawing, Pen, Point, text_width
from toothtables.typesetting.language import Language

Marker = Literal["dot", "ring", "halo", "square", "cross"]

_LEGEND_LINE = 12
_SAMPLE_LENGTH = 20


@dataclass(frozen=True)
class Axis:
    """Without `limits` it runs between round numbers around the data; without `ticks` it chooses round ones."""

    label: str
    limits: tuple[float, float] | None = None
    ticks: Sequence[float] | None = None
    log: bool = False


@dataclass(frozen=True)
class Curve:
    """Points joined by a `pen`, or marked, or both. One with a `label` is in the legend."""

    points: Sequence[Point]
    label: str = ""
    pen: Pen | None = THICK
    marker: Marker | None = None


def round_ticks(low: float, high: float, log: bool = False) -> list[float]:
    """A few round numbers that enclose a range.

    >>> round_ticks(-1.3, 2.2), round_ticks(3, 40, log=True)
    ([-2.0, -1.0, 0.0, 1.0, 2.0, 3.0], [2.0, 5.0, 10.0, 20.0, 50.0])
    """
    if log:
        decades = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
        marks = [float(f"{figure}e{power}") for power in decades for figure in ((1, 2, 5), (1,))[high > 1000 * low]]
        first = max(at for at, mark in enumerate(marks) if mark <= low)
        return marks[first : max(first + 1, min(at for at, mark in enumerate(marks) if mark >= high)) + 1]
    if high - low < 1e-9:
        low, high = low - 1, high + 1
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(figure * power for figure in (1, 2, 5, 10) if (high - low) / (figure * power) <= 6)
    return [round(n * step, 10) for n in range(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1)]


class _Scale:
    def __init__(self, axis: Axis, values: Sequence[float], lang: Language) -> None:
        self.log = axis.log
        ticks = list(axis.ticks or round_ticks(*(axis.limits or (min(values), max(values))), axis.log))
        self.low, self.high = axis.limits or (min(*ticks, *values), max(*ticks, *values))
        ticks = [tick for tick in ticks if self.low <= tick <= self.high]
        digits = None if axis.log else next((n for n in range(9) if all(round(t, n) == t for t in ticks)), None)
        self.ticks = {tick: lang.number(tick, digits) for tick in ticks}

    def fraction(self, value: float) -> float:
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


class Plot:
    """A frame with its axes and curves. Draw more on `drawing`, at the places that `at` gives.

    `levels` are dashed horizontal lines, each a value and its label. `size` leaves out the legend. The frame
    begins at `left` or beyond, so that plots can be set one above another.
    """

    def __init__(
        self,
        title: str,
        curves: Sequence[Curve],
        x: Axis,
        y: Axis,
        lang: Language,
        *,
        levels: Sequence[tuple[float, str]] = (),
        size: tuple[float, float] = (PAGE_WIDTH, 200),
        description: str = "",
        left: float = 0,
    ) -> None:
        points = [point for curve in curves for point in curve.points]
        self._x = _Scale(x, [point[0] for point in points] or [1], lang)
        self._y = _Scale(y, [*(point[1] for point in points), *(value for value, _ in levels)] or [1], lang)
        self.drawing = Drawing(*size, title, description)
        self.left, self.top = max(20 + max(map(text_width, self._y.ticks.values()), default=0), left), 6.0
        self.right = size[0] - max([12.0, *(text_width(label) + 5 for _, label in levels)])
        self.bottom = size[1] - 28
        self._draw_axes(x.label, y.label)
        written_at = math.inf
        for value, label in sorted(levels):
            height = self.at(self._x.low, value)[1]
            self.drawing.line(self.left, height, self.right, height, DASHED)
            written_at = min(height, written_at - 8)  # close levels keep their labels apart
            self.drawing.text(self.right + 4, written_at, label, "start")
        for curve in curves:
            self._draw_curve(curve, [self.at(*point) for point in curve.points])
        self._draw_legend([curve for curve in curves if curve.label])

    def at(self, x: float, y: float) -> Point:
        return (
            self.left + (self.right - self.left) * self._x.fraction(x),
            self.bottom - (self.bottom - self.top) * self._y.fraction(y),
        )

    def svg(self) -> Markup:
        return self.drawing.svg()

    def _draw_axes(self, x_label: str, y_label: str) -> None:
        drawing = self.drawing
        drawing.rect(self.left, self.top, self.right - self.left, self.bottom - self.top)
        for tick, label in self._x.ticks.items():
            x = self.at(tick, self._y.low)[0]
            drawing.line(x, self.top, x, self.bottom, GRID)
            drawing.text(x, self.bottom + 8, label)
        for tick, label in self._y.ticks.items():
            y = self.at(self._x.low, tick)[1]
            drawing.line(self.left, y, self.right, y, THIN if tick == 0 else GRID)
            drawing.text(self.left - 4, y, label, "end")
        drawing.text((self.left + self.right) / 2, self.bottom + 21, x_label)
        drawing.text(6, (self.top + self.bottom) / 2, y_label, angle=-90)

    def _draw_curve(self, curve: Curve, places: Sequence[Point]) -> None:
        if curve.pen:
            self.drawing.polyline(places, curve.pen)
        for place in places:
            self._draw_marker(curve.marker, *place)

    def _draw_marker(self, marker: Marker | None, x: float, y: float) -> None:
        if marker == "dot":
            self.drawing.dot(x, y, 1.9)
        elif marker == "ring":
            self.drawing.circle(x, y, 2.2)
        elif marker == "halo":
            self.drawing.circle(x, y, 4.2)
        elif marker == "square":
            self.drawing.rect(x - 1.9, y - 1.9, 3.8, 3.8, None, 1)
        elif marker == "cross":
            for side in (-2.4, 2.4):
                self.drawing.line(x - side, y - 2.4, x + side, y + 2.4, THICK)

    def _draw_legend(self, curves: Sequence[Curve]) -> None:
        x = math.inf
        for curve in curves:
            width = _SAMPLE_LENGTH + 4 + text_width(curve.label)
            if x + width > self.drawing.width:
                x = self.left
                self.drawing.height += _LEGEND_LINE
            y = self.drawing.height - _LEGEND_LINE / 2
            if curve.pen:
                self.drawing.line(x, y, x + _SAMPLE_LENGTH, y, curve.pen)
            self._draw_marker(curve.marker, x + _SAMPLE_LENGTH / 2, y)
            self.drawing.text(x + _SAMPLE_LENGTH + 4, y, curve.label, "start")
            x += width + 12
