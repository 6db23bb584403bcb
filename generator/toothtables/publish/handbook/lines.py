"""A table of the desk handbook: one line for each selection."""

from collections.abc import Iterator, Sequence

from toothtables.publish.handbook.columns import Cells, Column, Gaps, Setting, needed, set_columns
from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.plates import Style
from toothtables.publish.handbook.rows import (
    NOTHING,
    by_group,
    group_title,
    input_speeds,
    number,
    own_marks,
    selections,
)
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.rows import Row
from toothtables.typesetting.language import Language

_SIZES = (9.0, 8.5, 8.0)
_PADDING = 2.0
_ROOMY, _TIGHT = Gaps(6.0, 13.0), Gaps(3.4, 7.2)


def set_lines(
    tables: Sequence[Sequence[Row]], entry: Entry, profile: Profile, lang: Language, measure: float
) -> list[Setting]:
    """Facing tables, each with a line for every selection, in the largest type that leaves them both roomy."""
    texts = [list(_columns(rows, entry, profile, lang)) for rows in tables]
    for size in _SIZES:
        sized = [[_in_size(column, size) for column in columns] for columns in texts]
        if all(needed(columns, _ROOMY) <= measure - 2 * _PADDING for columns in sized):
            break
    split = len(entry.formula.groups)
    return [
        set_columns(speeds, (rest[:split], rest[split:]), _TIGHT, _PADDING, measure - _PADDING)
        for speeds, *rest in sized
    ]


def _in_size(column: Column, size: float) -> Column:
    line = [cells._replace(style=cells.style._replace(size=size)) for cells in column.lines[0]]
    return Column(column.title, [line], column.words)


def _columns(rows: Sequence[Row], entry: Entry, profile: Profile, lang: Language) -> Iterator[Column]:
    plain, strong = Style(_SIZES[0]), Style(_SIZES[0], SEMIBOLD)
    speeds = selections(profile.series, entry)
    places = {row["first"]: place for place, row in enumerate(rows)}

    def cells(head: str, texts: Sequence[str], style: Style = plain, absent: str = "") -> Cells:
        return Cells(head, [texts[places[first]] if first in places else absent for first in speeds], style)

    firsts, lasts = ([number(lang, terms[end].nominal) for terms in speeds.values()] for end in (0, -1))
    point = lang.number(0.5)[1]
    ends = [
        Cells(lang.pgettext("column head", "first"), firsts, strong, point),
        Cells(lang.pgettext("column head", "last"), lasts, plain, point),
    ]
    yield Column(lang.pgettext("column head", "Speeds"), [ends])
    for group, pairs in zip(entry.formula.groups, by_group(rows), strict=True):
        teeth = [cells(str(n), [way.teeth for way in pair], absent=NOTHING) for n, pair in enumerate(pairs, 1)]
        yield Column(group_title(group, lang), [teeth])
    yield Column("", [[cells("Σz", [str(row["size"]) for row in rows])]])
    yield Column("", [[cells("N", input_speeds(rows, lang), strong)]])
    for head in ("max", "min"):
        errors = cells(head, [lang.number(row[f"w_{head}"], 2, sign=True) for row in rows])
        steps = cells(lang.pgettext("column head", "st."), [str(row[f"w_{head}_step"]) for row in rows])
        yield Column(lang.pgettext("column head", "Error") + ", %", [[errors, steps]])
    bands = {grade.name: lang.band(grade.low, grade.high) for grade in profile.grading.grades}
    grades = cells(lang.pgettext("column head", "Grade"), [bands.get(row["grade"], NOTHING) for row in rows])
    flags = cells("", own_marks(rows))
    yield Column("", [[grades, flags] if any(flags.texts) else [grades]], words=True)
