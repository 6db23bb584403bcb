"""What the desk handbook and the φ volumes print alike of a row."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from toothtables.kinematics.formula import Group
from toothtables.kinematics.series import Series, Term
from toothtables.kinematics.teeth import DIRECT, parse_teeth
from toothtables.tables.catalogue import Entry
from toothtables.tables.rows import Row
from toothtables.typesetting.language import Language

NOTHING = "—"
MARKS = {"†": "split_block", "‡": "misses_tolerance", "↑": "fast_shaft"}


class Printed(NamedTuple):
    """One way through a group."""

    teeth: str
    ratio: float


@lru_cache(maxsize=1 << 14)
def _group(text: str) -> tuple[Printed, ...]:
    (stage,) = parse_teeth(text)
    return tuple(Printed("1:1" if way == DIRECT else str(way).replace("*", "·"), way.ratio) for way in stage)


def by_group(rows: Sequence[Row]) -> list[list[tuple[Printed, ...]]]:
    """For each group and each of its pairs, that pair in every row."""
    groups = zip(*(map(_group, row["teeth"].split()) for row in rows), strict=True)
    return [list(zip(*group, strict=True)) for group in groups]


@lru_cache(maxsize=8)
def _terms(series: Series, stride: int, steps: int) -> dict[float, tuple[Term, ...]]:
    return {series.at(first).nominal: series.selection(first, series.phi(stride), steps) for first in series.firsts}


def selections(series: Series, entry: Entry) -> dict[float, tuple[Term, ...]]:
    """Every selection's speeds, by the first."""
    return _terms(series, entry.phi.stride, entry.formula.steps)


def marks(row: Row) -> str:
    """The signs of `MARKS` that a row carries."""
    return "".join(sign for sign, fault in MARKS.items() if row[fault])


def shared_marks(rows: Sequence[Row]) -> str:
    """The signs that every row of a table carries."""
    return "".join(sign for sign, fault in MARKS.items() if rows and all(row[fault] for row in rows))


def own_marks(rows: Sequence[Row]) -> list[str]:
    """Each row's signs, less those that all share."""
    shared = shared_marks(rows)
    return ["".join(sign for sign in marks(row) if sign not in shared) for row in rows]


@lru_cache(maxsize=1 << 15)
def number(lang: Language, value: float | str, digits: int | None = None, sign: bool = False) -> str:
    """`Language.number`, for figures that come again and again."""
    return lang.number(value, digits, sign)


def input_speeds(rows: Sequence[Row], lang: Language) -> list[str]:
    """With five figures at least, so that an input speed gives the errors as printed."""
    digits = 2 if min(row["input_speed"] for row in rows) >= 100 else 3
    return [lang.number(row["input_speed"], digits) for row in rows]


def group_title(group: Group, lang: Language) -> str:
    if group.back_gear:
        return lang.pgettext("column head", "Back gear {name}").format(name=group.typeset)
    return lang.pgettext("column head", "Group {name}").format(name=group.typeset)


def count_speeds(steps: int, lang: Language) -> str:
    return lang.ngettext("{steps} speed", "{steps} speeds", steps).format(steps=steps)


def name_phi(entry: Entry, lang: Language) -> str:
    return f"φ\N{NO-BREAK SPACE}{lang.number(entry.phi.name)}"


def first_speeds(low: float, high: float, lang: Language) -> str:
    return lang.gettext("First speeds from {low} to {high}").format(low=lang.number(low), high=lang.number(high))
