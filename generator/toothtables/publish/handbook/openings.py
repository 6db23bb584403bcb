"""An opening of the desk handbook: one formula's practical rows on the left, and its textbook rows facing them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.tolerance import tolerance_limit
from toothtables.publish.handbook.captions import GUTTER, NOTE, Numbers, beside_grid, caption, grid_size, title
from toothtables.publish.handbook.columns import Setting
from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.lines import set_lines
from toothtables.publish.handbook.pages import Page, Paper
from toothtables.publish.handbook.paragraphs import paragraphs
from toothtables.publish.handbook.plates import Cell, Plate, Style
from toothtables.publish.handbook.rows import (
    count_speeds,
    first_speeds,
    group_title,
    name_phi,
    own_marks,
    selections,
    shared_marks,
)
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.overview import desk_rows
from toothtables.tables.rows import Row
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import render
from toothtables.typesetting.typography import printed_formula

_LINES_A_PAGE, _LINES_A_BAND = 40, 5
_SHADE = 0.93

# In points.
_LEADING = (10.4, 14.0)
_LEAST_GRID = 110.0
_GAP = 5.0
_STEP_WIDTH, _STEP_LEADING = (12.0, 24.0), 10.2


def anchor(entry: Entry) -> str:
    return f"opening-{entry.phi}-{entry.formula.steps}"


@dataclass(frozen=True)
class _Side:
    """One layout's table. Without rows it has no `setting`, and its `foot` says why.

    `shared` explains the marks that every line would carry.
    """

    layout: Layout
    number: int
    setting: Setting | None
    shared: Plate
    foot: Plate


def opening(edition: Edition, entry: Entry, lang: Language, numbers: Numbers) -> Iterator[Page]:
    """A series of more terms than a page has lines takes further openings. With no textbook layout, nothing faces."""
    profile, formula, paper = edition.profile, entry.formula, Paper.named(edition.profile.paper)
    tables = {layout: desk_rows(edition, entry, layout) for layout in entry.layouts if layout.ruled}
    measure = paper.measure
    facing = Layout.TEXTBOOK in tables
    filled = [layout for layout, rows in tables.items() if rows]
    settings = dict(
        zip(filled, set_lines([tables[each] for each in filled], entry, profile, lang, measure), strict=True)
    )

    # The tables are numbered as they are met.
    width, wanted = grid_size(formula)
    tops: list[Plate] = []
    sides = []
    for layout, rows in tables.items():
        tops.append(_heading(edition, entry, layout, lang, measure if tops else measure - width - GUTTER))
        if layout is Layout.TEXTBOOK:
            tops[-1].add(caption(next(numbers.tables), lang.gettext("The pairs that give each step"), lang, measure), 4)
            tops[-1].add(_switching(formula, lang, measure))
        foot = _foot(edition, entry, layout, rows, lang, measure)
        shared = _shared(edition, entry, rows, lang, measure)
        sides.append(_Side(layout, next(numbers.tables) if rows else 0, settings.get(layout), shared, foot))

    # Facing lines stand level, so both sides take the measures of the fuller one.
    heads = max(side.shared.height + side.setting.heads.height for side in sides if side.setting)
    lines_a_row = max(len(setting.rows[0]) for setting in settings.values())
    room = paper.depth - heads - max(side.foot.height for side in sides) - 13 - 2 * _GAP
    firsts = list(selections(profile.series, entry))
    least_top = max(_LEAST_GRID, *(top.height for top in tops))
    most = max(1, min(_LINES_A_PAGE, int((room - least_top) / (_LEADING[0] * lines_a_row))))
    count = math.ceil(len(firsts) / math.ceil(len(firsts) / most))
    height = max(least_top, min(wanted, room - count * lines_a_row * (_LEADING[0] + 0.6)))
    leading = min(_LEADING[1], (room - height) / (count * lines_a_row))
    tops[0] = beside_grid(tops[0], formula, next(numbers.figures), lang, measure, height)

    place = f"{name_phi(entry, lang)} · {count_speeds(formula.steps, lang)} · {printed_formula(formula)}"
    for start in range(0, len(firsts), count):
        shown = range(start, min(start + count, len(firsts)))
        span = first_speeds(firsts[shown[0]], firsts[shown[-1]], lang)
        for top, side in zip(tops, sides, strict=True):
            plate = Plate(height + _GAP)
            plate.place(top, 0, 0)
            if side.setting:
                subject, spare = _subject(side.layout, lang), heads - side.shared.height - side.setting.heads.height
                plate.add(caption(side.number, subject, lang, measure, continued=start > 0), spare)
                plate.add(side.shared)
                plate.add(side.setting.heads)
                plate.add(_lines([side.setting.rows[at] for at in shown], leading, lines_a_row, measure))
            plate.add(side.foot, _GAP - 1)
            left = side is sides[0]
            name = anchor(entry) if left and start == 0 else ""
            yield Page(plate, place, span, lang.number(entry.phi.name), name, opens=left and facing)


def _subject(layout: Layout, lang: Language) -> str:
    return lang.gettext("Textbook rows") if layout is Layout.TEXTBOOK else lang.gettext("Practical rows")


def _heading(edition: Edition, entry: Entry, layout: Layout, lang: Language, measure: float) -> Plate:
    profile, formula = edition.profile, entry.formula
    gears = lang.ngettext("{count} gear", "{count} gears", formula.gears).format(count=formula.gears)
    kind = (
        lang.pgettext("page title", "textbook")
        if layout is Layout.TEXTBOOK
        else lang.pgettext("page title", "practical")
    )
    main = f"{name_phi(entry, lang)} · {count_speeds(formula.steps, lang)} · {kind}"
    plate = title(main, f"{formula.typeset} · {gears}", measure)
    held_to = replace(profile, limits=profile.textbook_limits) if layout is Layout.TEXTBOOK else profile
    notes = render("handbook/opening.html", lang, profile=held_to, formula=formula, layout=layout)
    plate.add(paragraphs(notes, NOTE, measure, gap=2))
    return plate


def _switching(formula: Formula, lang: Language, measure: float) -> Plate:
    """A column for each step, with the number of the pair that each group engages."""
    paths = dict(zip(formula.path_steps[::-1], formula.choices()[::-1], strict=True))
    names = [lang.pgettext("column head", "Step"), *(group_title(group, lang) for group in formula.groups)]
    margin = max(map(NOTE.width, names)) + 4
    banks = math.ceil(formula.steps / int((measure - margin) / _STEP_WIDTH[0]))
    count = math.ceil(formula.steps / banks)
    pitch, plate = min(_STEP_WIDTH[1], (measure - margin) / count), Plate()
    for start in range(0, formula.steps, count):
        steps, top = range(start, min(start + count, formula.steps)), plate.height
        plate.height += len(names) * _STEP_LEADING + 2
        for place in range(1, len(steps), 2):
            plate.bar(margin + place * pitch, top, pitch, plate.height - top, _SHADE)
        for depth, thickness in ((top, 0.9), (top + _STEP_LEADING + 1, 0.3), (plate.height, 0.9)):
            plate.bar(0, depth, margin + len(steps) * pitch, thickness)
        columns = [(step, *paths[step]) for step in steps]
        for line, (name, figures) in enumerate(zip(names, zip(*columns, strict=True), strict=True)):
            style = NOTE if line else Style(NOTE.size, SEMIBOLD)
            cells = (Cell.centred(margin + (at + 0.5) * pitch, str(n + 1), style) for at, n in enumerate(figures))
            plate.line(top + (line + 0.85) * _STEP_LEADING + bool(line), [Cell(2, name, NOTE), *cells])
    return plate


def _lines(rows: Sequence[Sequence[str]], leading: float, lines_a_row: int, measure: float) -> Plate:
    pitch = leading * lines_a_row
    plate = Plate(len(rows) * pitch + 1)
    banded = _LINES_A_BAND if lines_a_row == 1 else 1
    for start in range(banded, len(rows), 2 * banded):
        plate.bar(0, start * pitch + 1, measure, min(banded, len(rows) - start) * pitch, _SHADE)
    plate.bar(0, 0, measure, 0.4)
    plate.bar(0, plate.height, measure, 0.9)
    for place, lines in enumerate(rows):
        for below, line in enumerate(lines):
            plate.write(place * pitch + (below + 0.5) * leading + 3.8, line)
    return plate


def _shared(edition: Edition, entry: Entry, rows: Sequence[Row], lang: Language, measure: float) -> Plate:
    if not (signs := shared_marks(rows)):
        return Plate()
    tolerance = tolerance_limit(entry.phi, edition.profile.textbook.tolerance)
    plate = paragraphs(render("handbook/every-line.html", lang, marks=signs, tolerance=tolerance), NOTE, measure)
    plate.height += 2.5
    return plate


def _foot(edition: Edition, entry: Entry, layout: Layout, rows: Sequence[Row], lang: Language, measure: float) -> Plate:
    profile, named = edition.profile, {row["grade"] for row in rows}
    key = render(
        "handbook/opening-key.html",
        lang,
        profile=profile,
        entry=entry,
        letter=layout.value[0].upper(),
        rows=rows,
        marks="".join(own_marks(rows)),
        all_tolerated=not any(row["misses_tolerance"] for row in rows),
        bands=[(lang.band(g.low, g.high), g.name) for g in profile.grading.grades[::-1] if g.name in named],
        tolerance=tolerance_limit(entry.phi, profile.textbook.tolerance),
    )
    return paragraphs(key, NOTE, measure)
