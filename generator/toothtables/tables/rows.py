"""From the teeth that the search found to a table's rows, as the data files have them."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.common.figures import DECIMALS, figure, plain
from toothtables.kinematics.accuracy import group_errors
from toothtables.kinematics.formula import Group
from toothtables.kinematics.limits import ROUND_OFF
from toothtables.kinematics.series import Phi
from toothtables.kinematics.teeth import Teeth, tooth_sum
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.best import Best, best_rows
from toothtables.tables.figures import Figures, Whole, figures_of, group_ratios

Row = dict[str, Any]
Columns = dict[str, NDArray[Any]]
Texts = NDArray[np.object_]

COLUMNS = (
    *("phi", "formula", "first", "layout", "size", "scatter", "teeth", "input_speed", "label", "ratios", "fields"),
    *("w_max", "w_max_step", "w_min", "w_min_step", "additive_absolute", "additive_relative"),
    *("grade", "split_block", "selected", "best"),
)
"""Those of `rows.csv`, which docs/build.md describes."""
MARKS = ("misses_tolerance", "fast_shaft")
"""What a row knows besides, for the handbooks' marks."""


def table_rows(question: Question, profile: Profile, front: Sequence[Teeth]) -> list[Row]:
    """One table's rows, with the keys of `COLUMNS` and `MARKS`."""
    formula = question.formula
    packed = np.zeros((len(front), len(formula.groups), max(formula.sizes) + 1), np.int32)
    for row, teeth in zip(packed, front, strict=True):
        for group, stage in zip(row, teeth, strict=True):
            gears = [tooth_sum(stage), *(pair.driving for choice in stage for pair in choice.pairs)]
            group[: len(gears)] = gears
    figures = figures_of([question], profile, [packed])
    columns = row_columns([question], profile, figures, best_rows(figures, formula, profile))
    return as_rows(columns)


def as_rows(columns: Columns) -> list[Row]:
    cells = zip(*(column.tolist() for column in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in cells]


def row_columns(
    questions: Sequence[Question], profile: Profile, figures: Figures, best: Sequence[Best | None]
) -> Columns:
    """The rows of some tables of one φ and formula, under `COLUMNS` and `MARKS`."""
    phi, formula = questions[0].phi, questions[0].formula
    counts = [table.stop - table.start for table in figures.tables]
    groups = [_group_texts(figures.teeth[:, at], group, phi) for at, group in enumerate(formula.groups)]

    def by_table(value: Callable[[Question], object], dtype: type = object) -> NDArray[Any]:
        return np.repeat(np.array([value(question) for question in questions], dtype), counts)

    stem = f"{phi}-{formula}-"
    stems = by_table(lambda each: f"{stem}{plain(_selection(each.terms[0].nominal))}-{each.layout[0].upper()}")
    additives = figures.input_speed - figures.exact_input
    return {
        "phi": np.array([phi.name], object).repeat(sum(counts)),
        "formula": np.array([formula.name], object).repeat(sum(counts)),
        "first": by_table(lambda each: each.terms[0].nominal, float),
        "layout": by_table(lambda each: each.layout.value),
        "size": figures.size,
        "scatter": figures.w_max - figures.w_min,
        "teeth": _joined([group.teeth for group in groups]),
        "input_speed": figures.input_speed,
        "label": stems + figures.size.astype(str).astype(object),
        "ratios": _joined([group.ratios for group in groups]),
        "fields": _joined([group.field for group in groups]),
        "w_max": figures.w_max,
        "w_max_step": figures.w_max_step,
        "w_min": figures.w_min,
        "w_min_step": figures.w_min_step,
        "additive_absolute": additives,
        "additive_relative": 100 * additives / figures.exact_input,
        "grade": np.array(["", *(grade.name for grade in profile.grading.grades)], object)[figures.grade],
        "split_block": figures.split_block,
        "selected": _select_for_print(questions, figures.tables, figures.grade),
        "best": np.isin(np.arange(sum(counts)), [found.row for found in best if found]),
        "misses_tolerance": figures.misses_tolerance,
        "fast_shaft": figures.fast_shaft,
    }


class _GroupTexts(NamedTuple):
    """Of one group, by row."""

    teeth: Texts
    ratios: Texts
    field: Texts


def _group_texts(packed: Whole, group: Group, phi: Phi) -> _GroupTexts:
    """The rows share most of their groups, and each is written out once."""
    own = np.ascontiguousarray(packed[:, : group.pairs + 1])
    _, once, back = np.unique(own.view(f"V{own.itemsize * (group.pairs + 1)}")[:, 0], True, True)
    driving, driven, ratios = own[once, 1:], own[once, :1] - own[once, 1:], group_ratios(own[once], group)
    fields = np.ptp(group_errors(list(ratios.T), phi, group.characteristic), axis=0)
    teeth, number = "%d/%d*%d/%d,1" if group.back_gear else ",".join(["%d/%d"] * group.pairs), f"%.{DECIMALS}f"
    return _GroupTexts(
        _written(teeth, np.dstack([driving, driven]).reshape(-1, 2 * group.pairs))[back],
        _written(",".join([number] * group.pairs), ratios)[back],
        _written(number, fields[:, None])[back],
    )


def _written(pattern: str, numbers: NDArray[Any]) -> Texts:
    return np.array([pattern % row for row in zip(*numbers.T.tolist(), strict=True)], object)


def _joined(groups: Sequence[Texts]) -> Texts:
    return np.array(list(map(" ".join, zip(*(group.tolist() for group in groups), strict=True))), object)


def _selection(first: float) -> float:
    """The same speed in the decade from 10: the decade changes no teeth, so it changes no label."""
    return first / math.pow(10, math.floor(math.log10(first) + ROUND_OFF) - 1)


def _select_for_print(questions: Sequence[Question], tables: Sequence[slice], ranks: Whole) -> Texts:
    """`ranks` are the rows' grades, the strictest being the highest."""
    selected = np.array([""], object).repeat(len(ranks))
    for question, rows in zip(questions, tables, strict=True):
        if rows.stop > rows.start:
            smallest, last = rows.start + ranks[rows].argmax(), rows.stop - 1
            if question.layout.ruled:
                selected[last] = "accurate"
                selected[smallest] = "smallest+accurate" if smallest == last else "smallest"
            else:
                selected[smallest] = "compact"
    return selected


def spelt(row: Row) -> Row:
    """A row as `rows.csv` has it."""
    cells = {key: figure(row[key]) if isinstance(row[key], float) else row[key] for key in COLUMNS}
    return cells | {"first": plain(row["first"])}
