"""The power and the torque of a range box against the spindle's speed, range by range on logarithmic axes."""

from collections.abc import Sequence

from markupsafe import Markup

from toothtables.kinematics.range_box import SpeedRange
from toothtables.strength.shafts import torque
from toothtables.typesetting.diagrams.plot import Axis, Curve, Plot, round_ticks
from toothtables.typesetting.diagrams.svg import PAGE_WIDTH, THICK, Drawing, Pen, Point
from toothtables.typesetting.language import Language

_PENS = (THICK, Pen(1.2, "5 2.5"), Pen(1.2, "1.2 2"), Pen(1.2, "7 2 1.2 2"))
_HEIGHT = 165
_MOST_NAMED = 2 * len(_PENS)
_HEADROOM = 1.15  # so that a level line does not lie on the frame


def power_chart(
    ranges: Sequence[SpeedRange], powers: Sequence[float] | None, first: float, last: float, lang: Language
) -> Markup:
    """From the `first` speed to the `last`. `powers` has each range's full power at the spindle, in kW.

    Without them the power is in per cent, and there is no torque.
    """
    full = powers or [100.0] * len(ranges)
    power = [_corners(each, own, first, last) for each, own in zip(ranges, full, strict=True)]
    if powers:
        torques = [[(speed, torque(value, speed)) for speed, value in points] for points in power]
        panels = [(lang.pgettext("drawing", "P, kW"), power), (lang.pgettext("drawing", "T, N·m"), torques)]
        title = lang.gettext("Power and torque at the spindle")
    else:
        panels = [(lang.pgettext("drawing", "P, per cent"), power)]
        title = lang.gettext("Power at the spindle")
    speeds = Axis(lang.gettext("Spindle speed n, rpm"), ticks=round_ticks(first, last, log=True), log=True)
    plots = []
    for label, lines in panels:
        named = lines is panels[-1][1] and 1 < len(lines) <= _MOST_NAMED
        curves = [
            Curve(points, lang.gettext("range {number}").format(number=at + 1) if named else "", _PENS[at % len(_PENS)])
            for at, points in enumerate(lines)
        ]
        values = [value for points in lines for _, value in points]
        scale = Axis(label, ticks=round_ticks(min(values), _HEADROOM * max(values), log=True), log=True)
        plots.append(Plot(title, curves, speeds, scale, lang, size=(PAGE_WIDTH, _HEIGHT), left=42))
    drawing = Drawing(PAGE_WIDTH, 0, title)
    for plot in plots:
        drawing.place(plot.drawing, 0, drawing.height)
        drawing.height += plot.drawing.height
    return drawing.svg()


def _corners(speeds: SpeedRange, power: float, first: float, last: float) -> list[Point]:
    """On logarithmic axes the lines between these are straight. A range outside the speeds wanted is drawn whole."""
    start, end = max(speeds.lowest_speed, first), min(speeds.top_speed, last)
    if start >= end:
        start, end = speeds.lowest_speed, speeds.top_speed
    corners = sorted({start, min(max(speeds.base_speed, start), end), end})
    return [(speed, power * speeds.share_of_power(speed)) for speed in corners]
