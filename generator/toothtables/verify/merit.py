"""The order of merit, as far as it concerns the rows of tables, which have no motor and no power."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean

from toothtables.verify.figures import Figures
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure


def best_row(standard: Standard, rows: Sequence[Figures]) -> Figures | None:
    """None for an empty table, and in an edition that marks no best rows."""

    def rank(row: Figures) -> tuple[float, ...]:
        price = round(_price(standard, row), 6)
        return not row["grade"], row["misses_tolerance"], row["split_block"], price, row["scatter"]

    return min(rows, key=rank) if rows and standard.merit else None


def formula_rank(standard: Standard, structure: Structure, tables: Sequence[Sequence[Figures]]) -> tuple[float, ...]:
    """A formula by its filled practical tables, the least being the best. Version 0.2 is held to its gears alone."""
    if not standard.merit:
        return (structure.gears,)
    best = [row for rows in tables for row in rows if row["best"]]
    early_sizes, early_spans = structure.sizes[:-1], structure.spans[:-1]
    overlaps_early = math.prod(early_sizes) > 1 + sum(early_spans)
    grows = any(before < after for before, after in pairwise(structure.sizes))
    factor = math.pow(standard.merit.departure_price, overlaps_early + grows)
    return (
        structure.gears,
        sum(row["misses_tolerance"] for row in best),
        sum(row["split_block"] for row in best),
        structure.back_gear,
        max(structure.sizes) > standard.merit.handy_pairs,
        round(factor * fmean(_price(standard, row) for row in best), 3),
    )


def _price(standard: Standard, row: Figures) -> float:
    """Its size at the price of its grade. A row that meets none pays for the loosest."""
    assert standard.merit
    low, high = standard.grades[row["grade"] or standard.strictest_first[-1]]
    return float(row["size"] * math.pow(standard.merit.grade_price, high - low))
