"""Two editions' tables side by side, one table at a time."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import groupby, product
from operator import itemgetter
from typing import Any, NamedTuple

from toothtables.tables.built import Built, Listed, MoreListed, damaged

Cells = dict[str, str]
"""A row as a data file has it, by column."""

_LAYOUTS = ("practical", "compact", "textbook")
_NEEDED = {"phi", "formula", "first", "layout", "size", "scatter", "teeth", "label"}


class Table(NamedTuple):
    phi: str
    formula: str
    first: str
    layout: str
    rows: dict[int, Cells]
    """By size, which names a row within its table."""

    def size_for(self, scatter: float) -> int:
        return min(size for size, row in self.rows.items() if float(row["scatter"]) <= scatter)

    @property
    def best_scatter(self) -> float:
        return min(float(row["scatter"]) for row in self.rows.values())


class RowChange(NamedTuple):
    change: str
    old: Cells
    new: Cells
    columns: list[str]


@dataclass(frozen=True)
class TablePair:
    """One table in both editions; None in the one whose catalogue lacks it."""

    old: Table | None
    new: Table | None

    @property
    def table(self) -> Table:
        table = self.new or self.old
        assert table
        return table

    def compare(self) -> tuple[str, list[RowChange]]:
        """What became of the table, and of each of its rows that is not the same."""
        before, after = (table.rows if table else {} for table in (self.old, self.new))
        rows = []
        for size in sorted({*before, *after}) if before != after else ():
            old, new = before.get(size, {}), after.get(size, {})
            columns = [column for column in old if old[column] != new.get(column, old[column])]
            if columns or not (old and new):
                rows.append(RowChange("changed" if columns else "went" if old else "appeared", old, new, columns))
        if not (self.old and self.new):
            return "went" if self.old else "appeared", rows
        return "same" if not rows else "filled" if not before else "emptied" if not after else "changed", rows


def paired_tables(old: Built, new: Built) -> Iterator[TablePair]:
    """Selections are matched by their exact first speed, so 31.5 of R40 meets 31.6 of R40U."""
    files = [
        _tables(built, file, side) for side, built in (("old", old), ("new", new)) for file in built.manifest.listings
    ]
    for _, found in groupby(heapq.merge(*files, key=itemgetter(0)), itemgetter(0)):
        tables = {side: table for _, side, table in found}
        yield TablePair(tables.get("old"), tables.get("new"))


def _tables(built: Built, file: str, side: str) -> Iterator[tuple[tuple[Any, ...], str, Table]]:
    """Every table of one file, empty ones too, under a key that sorts alike in any edition."""
    rows = _rows(built, file)
    row = next(rows, None)
    for key, name in _catalogue(built, file):
        table = Table(*name, {})
        while row and (row["phi"], row["formula"], row["first"], row["layout"]) == name:
            if table.rows.setdefault(int(row["size"]), row) is not row:
                break
            row = next(rows, None)
        yield key, side, table
    if row:
        cause = f"the row {row['label'][:40]} is repeated, out of order or in no table of the manifest"
        raise damaged(built.folder / built.named(file), cause)


def _catalogue(built: Built, file: str) -> Iterator[tuple[tuple[Any, ...], tuple[str, str, str, str]]]:
    try:
        firsts = [f"{Decimal(repr(term)).scaleb(1).normalize():f}" for term in built.manifest.profile["series"]]
        formulas = [
            (Fraction(entry.stride, len(firsts)), *_order(entry), entry.phi, entry.formula, layouts)
            for entry in built.manifest.listings[file]
            for layouts in [sorted(entry.rows, key=_LAYOUTS.index)]
        ]
    except (LookupError, TypeError, ValueError, ArithmeticError):
        raise damaged(built.folder / built.named("manifest.json"), "its series or catalogue is not valid") from None
    for *order, phi, formula, layouts in sorted(formulas):
        for (place, first), layout in product(enumerate(firsts), layouts):
            key = *order, formula, Fraction(place, len(firsts)), _LAYOUTS.index(layout)
            yield key, (phi, formula, first, layout)


def _order(entry: Listed | MoreListed) -> tuple[int, int, list[int]]:
    """As the files have the formulas of one φ: the plain ones by their groups, and the others by their gears."""
    if "(" in entry.formula:
        return entry.steps, entry.gears, []
    sizes = [int(pairs) for pairs in entry.formula.split("x")]
    return entry.steps, len(sizes), sizes


def _rows(built: Built, file: str) -> Iterator[Cells]:
    records = built.records(file)
    header = next(records, (0, []))[1]
    place = built.folder / built.named(file)
    if missing := _NEEDED - set(header):
        raise damaged(place, f"it has no column {min(missing)}")
    for line, record in records:
        try:
            row = dict(zip(header, record, strict=True))
            sound = int(row["size"]) > 0 and math.isfinite(float(row["scatter"]))
        except ValueError:
            sound = False
        if not sound:
            raise damaged(place, f"line {line} is no row")
        yield row
