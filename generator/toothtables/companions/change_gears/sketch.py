"""A lathe's quadrant, unfolded so that its shafts lie flat on the page. It is not to scale."""

from itertools import pairwise

from markupsafe import Markup

from toothtables.companions.change_gears.lathe import Lathe
from toothtables.typesetting.diagrams.svg import DASHED, GRID, THICK, THIN, Drawing
from toothtables.typesetting.language import Language

_WIDTH, _TOP, _DEPTH, _FOOT = 160, 32, 81, 26
_FACE, _FIRST_PLANE, _BETWEEN_PLANES = 11, 18, 14
_LETTERS = "abcdef"


def train_sketch(lathe: Lathe, pairs: int, lang: Language) -> Markup:
    """The gears are lettered from the spindle on. A single pair has an idler between its gears."""
    title = lang.ngettext("%(count)s pair", "%(count)s pairs", pairs) % {"count": pairs}
    drawing = Drawing(_WIDTH, _TOP + _DEPTH + _FOOT, lang.gettext("The train of change gears") + f": {title}")
    gaps = max(pairs, 2)
    step = _DEPTH / gaps
    shafts = [_TOP + step * shaft for shaft in range(gaps + 1)]
    _ends(drawing, lathe, shafts[0], shafts[-1], lang)
    planes = [_FIRST_PLANE + plane * _BETWEEN_PLANES for plane in range(min(pairs, lathe.planes))]
    of_mesh = [planes[mesh % len(planes)] for mesh in range(gaps)]  # with two planes, a third pair goes in the first
    for y, (before, after) in zip(shafts[1:-1], pairwise(of_mesh), strict=True):
        drawing.line(min(before, after) - _FACE, y, max(before, after) + _FACE, y, THICK)
    if pairs > 1:
        for number, x in enumerate(planes, 1):
            drawing.line(x - _FACE / 2, _TOP - 21, x + _FACE / 2, _TOP - 21, GRID)
            drawing.text(x, _TOP - 26, str(number))
        drawing.text(planes[-1] + _FACE, _TOP - 26, lang.pgettext("lathe", "planes"), "start")

    def gear(mesh: int, shaft: int, radius: float, letter: str) -> None:
        x, y = of_mesh[mesh], shafts[shaft]
        fixed = letter == "a" and lathe.first_gear
        drawing.rect(x - _FACE / 2, y - radius, _FACE, 2 * radius, THIN if letter else DASHED, 0.3 if fixed else 0.08)
        drawing.text(x, y - radius / 2 - 0.5, letter, size=9, bold=True)

    if pairs == 1:
        for shaft, (share, letter) in enumerate(((0.42, "a"), (0.58, ""), (0.42, "b"))):
            gear(0, shaft, share * step, letter)
        drawing.text(_FIRST_PLANE + _FACE + 4, shafts[1], lang.pgettext("lathe", "idler"), "start")
    else:
        for mesh in range(pairs):
            driving = 0.6 if pairs == 3 and mesh == 0 else 0.4  # which leaves a plain gap between b and e
            gear(mesh, mesh, driving * step, _LETTERS[2 * mesh])
            gear(mesh, mesh + 1, (1 - driving) * step, _LETTERS[2 * mesh + 1])
    return drawing.svg()


def _ends(drawing: Drawing, lathe: Lathe, top: float, foot: float, lang: Language) -> None:
    """The spindle, and the lead screw with any gearbox before it."""
    left, right, screw = _FIRST_PLANE - _FACE, _WIDTH - 10, 100
    drawing.line(left, top, right, top, THICK)
    drawing.text(right, top - 7, lang.pgettext("lathe", "from the spindle"), "end")
    if lathe.gearbox:
        drawing.line(left, foot, 62, foot, THICK)
        drawing.rect(62, foot - 6, 24, 12, THICK)
        drawing.text(62, foot + 13, lang.pgettext("lathe", "gearbox"), "start")
    drawing.line(86 if lathe.gearbox else left, foot, right, foot, THICK)
    for x in range(screw, right - 3, 4):
        drawing.line(x, foot + 3, x + 2.5, foot - 3)
    drawing.text(right, foot - 10, lang.pgettext("lathe", "lead screw"), "end")
