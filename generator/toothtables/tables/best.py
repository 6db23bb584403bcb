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
    differs = np.ones(len(facts), np.bool_)
    differs[1:] = (facts[1:] != facts[:-1]).any(axis=1)

    def judged(row: int) -> Best:
        merit = shape._replace(
            size=int(figures.size[row]),
            grade_width=widths[figures.grade[row]],
            error=float(figures.w_max[row] - figures.w_min[row]) / 2,
            misses_tolerance=bool(figures.misses_tolerance[row]),
            split_block=bool(figures.split_block[row]),
        )
        return Best(row, merit)

    def best_of(table: slice) -> Best | None:
        rivals = [row for row in range(table.start, table.stop) if row == table.start or differs[row]]
        graded = [row for row in rivals if figures.grade[row]]
        return min(map(judged, graded or rivals), key=lambda rival: order.rank(rival.merit), default=None)

    return [best_of(table) for table in figures.tables]
