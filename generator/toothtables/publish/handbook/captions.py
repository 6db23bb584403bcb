"""Titles and numbered captions on the pages of tables, and a formula's grid with its own."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from markupsafe import escape

from toothtables.kinematics.formula import Formula
from toothtables.publish.handbook.drawings import grid
from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.paragraphs import paragraphs
from toothtables.publish.handbook.plates import Cell, Plate, Style
from toothtables.typesetting.language import Language

NOTE = Style(8)
GUTTER = 14.0

_TITLE, _SUBTITLE, _CAPTION = Style(16, SEMIBOLD), Style(11), Style(8.5, SEMIBOLD)
_GRID_CAPTION_DEPTH = 12.0


@dataclass(frozen=True)
class Numbers:
    """Those of a volume's next tables and figures."""

    tables: Iterator[int]
    figures: Iterator[int]

    @classmethod
    def after(cls, prose: str) -> "Numbers":
        return cls(count(prose.count("<caption") + 1), count(prose.count("<figcaption") + 1))


def title(main: str, under: str, measure: float) -> Plate:
    plate = paragraphs(f"<p>{escape(main)}</p>", _TITLE, measure, gap=1)
    plate.add(paragraphs(f"<p>{escape(under)}</p>", _SUBTITLE, measure))
    plate.bar(0, plate.height + 3, measure, 1.2)
    plate.height += 6
    return plate


def caption(number: int, text: str, lang: Language, measure: float, continued: bool = False) -> Plate:
    label = lang.pgettext("caption", "Table {number}.").format(number=number)
    whole = lang.gettext("Table {number}, continued").format(number=number) if continued else f"{label} {text}"
    plate = paragraphs(f"<p>{escape(whole)}</p>", _CAPTION, measure)
    plate.height += 2.5
    return plate


def grid_size(formula: Formula) -> tuple[float, float]:
    """The width and height that a formula's figure would like."""
    return max(170, 62 + 42 * len(formula.groups)), min(80 + 5 * formula.steps, 200)


def beside_grid(text: Plate, formula: Formula, number: int, lang: Language, measure: float, height: float) -> Plate:
    """Some text, with the formula's structural grid at its right."""
    width, plate = grid_size(formula)[0], Plate(max(height, text.height))
    plate.place(text, 0, 0)
    plate.place(grid(formula, lang, width, height - _GRID_CAPTION_DEPTH), measure - width, 0)
    label, subject = lang.pgettext("caption", "Figure {number}.").format(number=number), lang.gettext("Structural grid")
    plate.line(height - 3, [Cell.centred(measure - width / 2, f"{label} {subject}", NOTE)])
    return plate
