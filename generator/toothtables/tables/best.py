"""A table's best row, by the order of merit."""

from typing import NamedTuple

import numpy as np

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Merit, Order, merit_of_formula
from toothtables.standards.profile import Profile
from toothtables.tables.figures import Figures


class Best(NamedTuple):
    """`row` is its place in the `Figures`."""

    row: int
    merit: Merit


def best_rows(figures: Figures, formula: Formula, profile: Profile) -> list[Best | None]:
    """The best row of each table; None for an empty one.

    Only rows that meet a grade compete. In a table with no such row all do, each at the loosest grade's price.
    """
    order, shape = Order(profile.merit), merit_of_formula(formula, profile.merit)
    widths = [grade.width for grade in (profile.grading.grades[0], *profile.grading.grades)]
    # A row that differs from the one before only in being larger cannot win, and most rows are such.
    facts = np.column_stack([figures.grade, figures.misses_tolerance, figures.split_block])
    competes = np.ones(len(facts), np.bool_)
    competes[1:] = (facts[1:] != facts[:-1]).any(axis=1)
    competes[[table.start for table in figures.tables if table.stop > table.start]] = True
    rows = np.flatnonzero(competes)
    halves = (figures.w_max - figures.w_min) / 2
    columns = figures.size, halves, figures.grade, figures.misses_tolerance, figures.split_block
    rivals = []
    for row, size, half, grade, misses, split in zip(
        rows.tolist(), *(each[rows].tolist() for each in columns), strict=True
    ):
        merit = shape._replace(
            size=size, grade_width=widths[grade], error=half, misses_tolerance=misses, split_block=split
        )
        rivals.append((not grade, order.rank(merit), Best(row, merit)))
    ends = np.searchsorted(rows, [(table.start, table.stop) for table in figures.tables]).tolist()
    return [min(rivals[start:stop])[-1] if stop > start else None for start, stop in ends]
