"""The structural grid: how a formula's groups build up its steps, with every fan of rays symmetric."""

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from markupsafe import Markup

from toothtables.kinematics.formula import Formula
from toothtables.typesetting.diagrams.shafts import roman
from toothtables.typesetting.diagrams.svg import GRID, THIN, Drawing, Pen, Point, labelled_steps
from toothtables.typesetting.language import Language

_OPEN_ROW = 7.0
"""Where the steps lie closer than this, rays and points are drawn finer."""


def structural_grid(
    formula: Formula,
    lang: Language,
    size: tuple[float, float] | None = None,
    *,
    shafts: Sequence[str] | None = None,
) -> Markup:
    """It runs as the speed chart does: the motion from left to right, and the speeds rising.

    `size` is the width and height in points; the type keeps its size, and fewer steps are numbered if need be.
    `shafts` has other names than I, II, III. A back gear's rays are dashed, and a speed on two paths has a ring.
    """
    groups = formula.groups
    numbers = accumulate((2 if group.back_gear else 1 for group in groups), initial=1)  # a countershaft has one too
    names = shafts or list(map(roman, numbers))
    last = formula.steps - 1
    width, height = size or (40 + 62 * len(groups), 36 + min(max(9.5 * last, 60), 220))
    drawing = Drawing(width, height, lang.gettext("Structural grid of {formula}").format(formula=formula.typeset))
    left, top, right, bottom = 8, 16, width - 20, height - 18
    fine = min(max((bottom - top) / last / _OPEN_ROW, 0.6), 1)
    ray, back_gear = Pen(0.8 * fine), Pen(0.8 * fine, "3 2")

    def at(shaft: float, level: float) -> Point:
        return left + (right - left) * shaft / len(groups), bottom - (bottom - top) * level / last

    for level in range(formula.steps):
        drawing.polyline([at(0, level), at(len(groups), level)], GRID)
    for step in labelled_steps(formula.steps, (bottom - top) / 9):
        drawing.text(right + 12, at(0, step - 1)[1], str(step))
    for shaft, name in enumerate(names):
        drawing.polyline([at(shaft, 0), at(shaft, last)], THIN)
        drawing.text(at(shaft, 0)[0], top - 10, name)

    paths = Counter({last / 2: 1})
    drawing.dot(*at(0, last / 2))
    for shaft, group in enumerate(groups):
        drawing.text(at(shaft + 0.5, 0)[0], bottom + 10, group.typeset, size=10)
        before, paths = paths, Counter()
        for start, count in before.items():
            for pair in range(group.pairs):
                end = start + group.characteristic * pair - group.span / 2
                pen = back_gear if group.back_gear and pair == 0 else ray
                drawing.polyline([at(shaft, start), at(shaft + 1, end)], pen)
                paths[end] += count
        for end, count in paths.items():
            drawing.dot(*at(shaft + 1, end), 1.3 * fine)
            if count > 1:
                drawing.circle(*at(shaft + 1, end), 2.8 * fine, Pen(0.6 * fine))
    return drawing.svg()
