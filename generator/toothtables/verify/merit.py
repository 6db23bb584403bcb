"""The order of merit, as far as it concerns the rows of tables, which have no motor and no power."""

import math
from collections.abc import Sequence

from toothtables.verify.figures import Figures
from toothtables.verify.standard import Standard


def best_row(standard: Standard, rows: Sequence[Figures]) -> Figures | None:
    """None for an empty table, and in an edition that marks no best rows."""

    def rank(row: Figures) -> tuple[float, ...]:
        price = round(_price(standard, row), 6)
        return not row["grade"], row["misses_tolerance"], row["split_block"], price, row["scatter"]

    return min(rows, key=rank) if rows and standard.merit else None


def _price(standard: Standard, row: Figures) -> float:
    """Its size at the price of its grade. A row that meets none pays for the loosest."""
    assert standard.merit
    low, high = standard.grades[row["grade"] or standard.strictest_first[-1]]
    return float(row["size"] * math.pow(standard.merit.grade_price, high - low))
