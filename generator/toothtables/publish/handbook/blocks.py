"""A formula's table in a φ volume: its column heads, and a block for each selection, which no page break may split."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from toothtables.kinematics.limits import Layout
from toothtables.publish.handbook.columns import Cells, Column, Gaps, Setting, set_columns
from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.plates import Cell, Plate, Style, run
from toothtables.publish.handbook.rows import NOTHING, by_group, group_title, input_speeds, marks, number, selections
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.overview import why_printed
from toothtables.tables.rows import Row
from toothtables.typesetting.language import Language

PLAIN, _STRONG, _QUIET = Style(7.5), Style(7.5, SEMIBOLD), Style(7.5, grey=0.25)
_FIRST_SPEED = Style(9.5, SEMIBOLD)
_SHADE = 0.91

# In points.
PADDING = 2.5
_GAPS = Gaps(2.75, 5.0)
_LEADING = 8.5
_ASCENT = 6.7
_ROW_GAP = 2.5
_SPEEDS_HEIGHT = 13.0
_SPEED_GAP = 6.0


@dataclass(frozen=True)
class Table:
    """`blocks` go by first speed."""

    heads: Plate
    blocks: dict[float, Plate]


def worth_printing(printed: Sequence[Row]) -> list[Row]:
    """A compact row is a lower bound, so it is left out where the practical row that it answers to is as small."""
    practical = [row for row in printed if row["layout"] != Layout.COMPACT]
    smallest = {row["first"]: row["size"] for row in practical if row["selected"].startswith("smallest")}
    best = {row["first"]: row["size"] for row in practical if row["best"]}

    def is_smaller(row: Row, sizes: dict[float, int]) -> bool:
        return bool(row["size"] < sizes.get(row["first"], math.inf))

    return [
        row
        for row in printed
        if row["layout"] != Layout.COMPACT
        or (row["selected"] and is_smaller(row, smallest))
        or (row["best"] and is_smaller(row, best))
    ]


def lay_out(entry: Entry, profile: Profile, rows: Sequence[Row], lang: Language, measure: float) -> Table:
    """A block for every selection, holding those of the rows that are its own."""
    setting = set_rows(rows, entry, lang, measure)
    own = defaultdict(list)
    for row, lines in zip(rows, setting.rows, strict=True):
        own[row["first"]].append((lines, row["layout"] == Layout.COMPACT))
    blocks = {}
    for first, terms in selections(profile.series, entry).items():
        blocks[first] = plate = Plate(_SPEEDS_HEIGHT)
        plate.bar(0, 0, measure, 0.4)
        plate.write(_SPEEDS_HEIGHT - 2.8, _speeds(tuple(term.nominal for term in terms), lang, measure - PADDING))
        for lines, shaded in own[first]:
            height = len(lines) * _LEADING + _ROW_GAP
            if shaded:
                plate.bar(0, plate.height, measure, height, _SHADE)
            for place, line in enumerate(lines):
                plate.write(plate.height + _ROW_GAP / 2 + _ASCENT + place * _LEADING, line)
            plate.height += height
    return Table(setting.heads, blocks)


@lru_cache(maxsize=256)
def _speeds(speeds: tuple[float, ...], lang: Language, right: float) -> str:
    """The standard speeds, with those before the last left out where they do not fit."""
    first, *between, last = (number(lang, speed) for speed in speeds)
    cells, left = [Cell(PADDING, first, _FIRST_SPEED)], PADDING + _FIRST_SPEED.width(first) + 1.5 * _SPEED_GAP
    for speed in between:
        full = left + _QUIET.width(f"{speed}…{last}") + 2 * _SPEED_GAP > right
        cells.append(Cell(left, "…" if full else speed, _QUIET))
        left += _QUIET.width(cells[-1].text) + _SPEED_GAP
        if full:
            break
    return run([*cells, Cell(left, last, _QUIET)])


def set_rows(rows: Sequence[Row], entry: Entry, lang: Language, measure: float) -> Setting:
    """A row has two lines. Where the page is too narrow it has more, with the teeth above the figures."""
    parts = list(_groups(rows, entry, lang)), _figures(rows, lang)
    return set_columns(_reasons(rows, lang), parts, _GAPS, PADDING, measure - PADDING)


def _reasons(rows: Sequence[Row], lang: Language) -> Column:
    words = {
        "best": lang.pgettext("row margin", "best"),
        "smallest": lang.pgettext("row margin", "smallest"),
        "accurate": lang.pgettext("row margin", "accurate"),
        "compact": lang.pgettext("row margin", "compact"),
    }
    upper, lower = [], []
    for row in rows:
        first, *others = (words[reason] for reason in why_printed(row))
        upper.append(first + marks(row))
        lower.append(others[-1] if others else "")  # the margin has two lines
    return Column("", [[Cells("", upper, PLAIN)], [Cells("", lower, PLAIN)]], words=True)


def _groups(rows: Sequence[Row], entry: Entry, lang: Language) -> Iterator[Column]:
    for group, pairs in zip(entry.formula.groups, by_group(rows), strict=True):
        teeth = [Cells("z₁/z₂", [way.teeth for way in pair], _STRONG) for pair in pairs]
        ratios = [Cells("i", [number(lang, way.ratio, 3) for way in pair], _QUIET) for pair in pairs]
        yield Column(group_title(group, lang), [teeth, ratios])


def _figures(rows: Sequence[Row], lang: Language) -> list[Column]:
    def figures(head: str, key: str, digits: int, sign: bool = False, style: Style = PLAIN) -> Cells:
        return Cells(head, [lang.number(row[key], digits, sign) for row in rows], style)

    def texts(head: str, text: Callable[[Row], object], style: Style = PLAIN) -> Cells:
        return Cells(head, [str(text(row)) for row in rows], style)

    def fields(row: Row) -> str:
        return "  ".join(number(lang, field, 2) for field in row["fields"].split())

    step = lang.pgettext("column head", "step")
    grades = {name: lang.grade(name) or NOTHING for name in {row["grade"] for row in rows}}
    additives = [("ΔN, %", "additive_relative"), ("ΔN", "additive_absolute")]
    return [
        Column(
            lang.pgettext("column head", "Gearbox"),
            [
                [texts("Σz", lambda row: row["size"]), figures("C, %", "scatter", 2)],
                [texts(lang.pgettext("column head", "Fields") + ", %", fields, _QUIET)],
            ],
        ),
        Column(
            lang.pgettext("column head", "Input speed"),
            [
                [Cells("N", input_speeds(rows, lang), _STRONG)],
                [figures(head, key, 2, True, _QUIET) for head, key in additives],
            ],
        ),
        Column(
            lang.pgettext("column head", "Errors") + ", %",
            [
                [figures("max", "w_max", 3, True), texts(step, lambda row: row["w_max_step"])],
                [figures("min", "w_min", 3, True), texts(step, lambda row: row["w_min_step"])],
            ],
        ),
        Column(
            "",
            [
                [texts(lang.pgettext("column head", "Grade"), lambda row: grades[row["grade"]])],
                [texts(lang.pgettext("column head", "Label"), lambda row: row["label"], _QUIET)],
            ],
            words=True,
        ),
    ]
