"""A formula's printed rows as lines of text. A row has two lines, and more only where the page is too narrow."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import Pair, parse_teeth
from toothtables.publish.handbook.ruler import FIGURE_SPACE, set_line, width
from toothtables.publish.language import Language
from toothtables.rows import Row

SPLIT_MARK = "†"
NO_GRADE = "—"

# Gaps, in the ruler's units: the least, and the most to which a roomy page may widen them.
_CELL_GAP = (400, 1000)
_COLUMN_GAP = (750, 4500)

Cells = list[str]
"""A head, then a cell for each row."""


@dataclass(frozen=True)
class _Column:
    """The cells of a row's upper line and those below them, flush right unless they are `words`."""

    title: str
    upper: list[Cells]
    lower: list[Cells]
    words: bool = False

    def widths(self) -> tuple[list[int], list[int]]:
        upper, lower = ([max(map(width, cells)) for cells in line] for line in (self.upper, self.lower))
        if len(upper) == len(lower):
            upper = lower = list(map(max, upper, lower))
        return upper, lower

    def width(self, gap: int) -> int:
        return max(width(self.title), *(sum(line) + gap * (len(line) - 1) for line in self.widths()))

    def placed(self, left: int, gap: int) -> Iterator[list[list[tuple[int, str]]]]:
        """For the upper line and then the lower: each of its `Cells`, with their left edges."""
        for line, widths in zip((self.upper, self.lower), self.widths(), strict=True):
            right, placed = left + self.width(gap), []
            for cells, room in zip(line[::-1], widths[::-1], strict=True):
                placed.append([(left if self.words else right - width(cell), cell) for cell in cells])
                right -= room + gap
            yield placed[::-1]


@dataclass(frozen=True)
class Setting:
    """The lines of the column heads, and those of each row."""

    heads: list[str]
    rows: list[list[str]]


def set_rows(rows: Sequence[Row], formula: Formula, lang: Language, measure: int) -> Setting:
    """Rows of one formula, in lines no wider than `measure`."""
    kinds, groups = _kinds(rows, lang), list(_groups(rows, formula, lang))
    setting = Setting([], [[] for _ in rows])
    indent = kinds.width(0)
    for number, deck in enumerate(_decks(groups, _figures(rows, lang), measure - indent)):
        titles, placed = [], [] if number else [list(kinds.placed(0, 0))]
        cell_gap, column_gap = _gaps(deck, measure - indent)
        left = indent
        for column in deck:
            left += column_gap
            spare = 0 if column.words else column.width(cell_gap) - width(column.title)
            titles.append((left + spare, column.title))
            placed.append(list(column.placed(left, cell_gap)))
            left += column.width(cell_gap)
        setting.heads.append(set_line(titles))
        for line in zip(*placed, strict=True):
            across = zip(*(cells for column in line for cells in column), strict=True)
            for lines, cells in zip((setting.heads, *setting.rows), across, strict=True):
                lines.append(set_line(cells))
    return setting


def later_speeds(terms: Sequence[Term], lang: Language, measure: int) -> str:
    """A selection's speeds after the first, with the middle left out where they do not fit."""
    speeds = [lang.number(term.nominal) for term in terms[1:]]
    shown, kept = speeds, len(speeds) - 1
    while width(line := "   ".join(shown)) > measure and kept > 0:
        kept -= 1
        shown = [*speeds[:kept], "…", speeds[-1]]
    return line


def _speed_decimals(speed: float) -> int:
    """Enough for an input speed to give the errors as printed.

    >>> _speed_decimals(676.449), _speed_decimals(45.2)
    (2, 3)
    """
    return 2 if speed >= 100 else 3


def _needed(deck: Sequence[_Column], cell_gap: int = _CELL_GAP[0], column_gap: int = _COLUMN_GAP[0]) -> int:
    return sum(column.width(cell_gap) + column_gap for column in deck)


def _decks(groups: list[_Column], figures: list[_Column], measure: int) -> list[list[_Column]]:
    """The columns that share a pair of lines: all of them, or else the teeth above the figures."""
    if _needed([*groups, *figures]) <= measure:
        return [[*groups, *figures]]
    decks: list[list[_Column]] = []
    for columns in (groups, figures):
        decks.append([])
        for column in columns:
            if decks[-1] and _needed([*decks[-1], column]) > measure:
                decks.append([])
            decks[-1].append(column)
    return decks


def _gaps(deck: Sequence[_Column], measure: int) -> tuple[int, int]:
    """The gaps between cells and between columns that fill the measure best."""
    roomy = (gap for gap in range(_CELL_GAP[1], _CELL_GAP[0], -100) if _needed(deck, gap, 2 * gap) <= measure)
    cell_gap = next(roomy, _CELL_GAP[0])
    return cell_gap, min(_COLUMN_GAP[1], (measure - _needed(deck, cell_gap, 0)) // len(deck))


def _kinds(rows: Sequence[Row], lang: Language) -> _Column:
    words = {
        "smallest": lang.pgettext("row margin", "smallest"),
        "accurate": lang.pgettext("row margin", "accurate"),
        "compact": lang.pgettext("row margin", "compact"),
    }
    reasons = [[words[reason] for reason in row["selected"].split("+")] for row in rows]
    upper = [first + SPLIT_MARK * row["split_block"] for row, (first, *_) in zip(rows, reasons, strict=True)]
    return _Column("", [["", *upper]], [["", *("".join(others) for _, *others in reasons)]], words=True)


def _groups(rows: Sequence[Row], formula: Formula, lang: Language) -> Iterator[_Column]:
    stages = zip(*(parse_teeth(row["teeth"]) for row in rows), strict=True)
    for group, stage_by_row in zip(formula.groups, stages, strict=True):
        places = [[choice.pairs[0] for choice in choices] for choices in zip(*stage_by_row, strict=True)]
        yield _Column(
            lang.pgettext("column head", "Group {name}").format(name=group.typeset),
            [["z₁/z₂", *_on_the_stroke(pairs)] for pairs in places],
            [["i", *(lang.number(pair.ratio, 3) for pair in pairs)] for pairs in places],
        )


def _on_the_stroke(pairs: Sequence[Pair]) -> list[str]:
    digits = len(str(max(pair.driven for pair in pairs)))
    return [f"{pair.driving}/{pair.driven:{FIGURE_SPACE}<{digits}}" for pair in pairs]


def _figures(rows: Sequence[Row], lang: Language) -> list[_Column]:
    def cells(head: str, key: str, digits: int | None = None, sign: bool = False) -> Cells:
        return [head, *(lang.number(row[key], digits, sign) for row in rows)]

    def texts(head: str, text: Callable[[Row], str]) -> Cells:
        return [head, *map(text, rows)]

    def fields(row: Row) -> str:
        return "  ".join(lang.number(field, 2) for field in row["fields"].split())

    decimals = _speed_decimals(min(row["input_speed"] for row in rows))
    step = lang.pgettext("column head", "step")
    return [
        _Column(
            lang.pgettext("column head", "Scatter"),
            [cells(lang.pgettext("column head", "Size"), "size"), cells("C, %", "scatter", 4)],
            [texts(lang.pgettext("column head", "Fields") + ", %", fields)],
        ),
        _Column(
            lang.pgettext("column head", "Input speed"),
            [cells("N", "input_speed", decimals)],
            [cells("ΔN, %", "additive_relative", 2, True), cells("ΔN", "additive_absolute", 2, True)],
        ),
        _Column(
            lang.pgettext("column head", "Errors") + ", %",
            [cells("max", "w_max", 3, True), cells(step, "w_max_step")],
            [cells("min", "w_min", 3, True), cells(step, "w_min_step")],
        ),
        _Column(
            "",
            [texts(lang.pgettext("column head", "Grade"), lambda row: lang.grade(row["grade"]) or NO_GRADE)],
            [texts(lang.pgettext("column head", "Label"), lambda row: str(row["label"]))],
            words=True,
        ),
    ]
