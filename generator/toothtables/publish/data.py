"""The data files of an edition: every row as CSV, the ready drives, the companions' tables, and the manifest."""

import io
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TextIO

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toothtables import __version__
from toothtables.common.figures import DECIMALS, figure, plain
from toothtables.common.spreadsheet import cell, write_csv
from toothtables.kinematics.limits import MAIN_LAYOUTS, Layout
from toothtables.tables.built import MORE_ROWS, READY, ROWS
from toothtables.tables.edition import Edition
from toothtables.tables.ready import ReadyLine
from toothtables.tables.rows import COLUMNS

FORMAT = 1

_WITH_COMMAS = ("teeth", "ratios")
_FEW_VALUES = ("first", "grade", "split_block", "best")
# A new column goes last, so that every other keeps its place.
_MORE_COLUMNS = [*(name for name in COLUMNS if name != "best"), "steps", "best"]


def write_data(edition: Edition, folder: Path) -> dict[str, Any]:
    """Write the files, and return the manifest."""
    catalogue, more_catalogue = [], []
    selections = edition.profile.series.per_decade
    with _created(folder / ROWS) as main_file, _created(folder / MORE_ROWS) as more_file:
        main, more = (
            _RowsFile(main_file, list(COLUMNS), selections),
            _RowsFile(more_file, _MORE_COLUMNS, selections),
        )
        for entry in edition.entries:
            formula, rows = entry.formula, edition.rows(entry)
            place = {"phi": entry.phi.name, "formula": formula.name, "stride": entry.phi.stride}
            if entry.plain:
                catalogue.append(place | main.add(rows, MAIN_LAYOUTS))
            if others := [layout for layout in entry.layouts if not (entry.plain and layout in MAIN_LAYOUTS)]:
                counts = more.add(rows.assign(steps=formula.steps), others)
                more_catalogue.append(place | {"steps": formula.steps, "gears": formula.gears, "rows": counts})
    companions = {}
    for name in edition.companions:
        table = edition.companion(name)
        companions[name] = len(table)
        with _created(folder / f"{name}.csv") as file:
            write_csv(file, [list(table.columns), *_cells(table)], guarded=True)
    if ready := [line.cells() for table in edition.ready for line in table.lines]:
        with _created(folder / READY) as file:
            write_csv(file, [ReadyLine._fields, *ready])
    manifest = {
        "format": FORMAT,
        "version": __version__,
        "profile": edition.profile.settings(),
        "whole": edition.whole,
        "languages": edition.languages,
        "counts": main.counts,
        "catalogue": catalogue,
        "companions": companions,
        "more_counts": more.counts,
        "more_catalogue": more_catalogue,
        "ready_drives": len(ready),
    }
    with _created(folder / "manifest.json") as file:
        file.write(json.dumps(manifest, indent=2, ensure_ascii=False) + "\n")
    return manifest


def _created(path: Path) -> TextIO:
    return path.open("w", encoding="utf-8", newline="")


class _RowsFile:
    def __init__(self, file: TextIO, columns: list[str], selections: int) -> None:
        self.file, self.columns = file, columns
        self.counts = Counter(formulas=0, selections=selections, tables=0, empty_tables=0, rows=0, selected=0)
        write_csv(file, [columns])

    def add(self, table: pd.DataFrame, layouts: Sequence[Layout]) -> dict[str, int]:
        """Write one formula's rows in some layouts, and return their number in each."""
        wanted = table["layout"].isin(layouts).to_numpy()
        rows = {name: _unsigned_zeros(np.asarray(table[name])[wanted]).tolist() for name in self.columns}
        self.file.write(_lines(rows))
        sizes = Counter(zip(rows["first"], rows["layout"], strict=True))
        tables, total = self.counts["selections"] * len(layouts), sizes.total()
        printed = total - rows["selected"].count("")
        self.counts.update(formulas=1, tables=tables, empty_tables=tables - len(sizes), rows=total, selected=printed)
        return {layout.value: rows["layout"].count(layout.value) for layout in layouts}


def _unsigned_zeros(column: NDArray[Any]) -> NDArray[Any]:
    """A figure that rounds to zero is written without a minus."""
    return np.where(column.round(DECIMALS) == 0, 0.0, column) if column.dtype.kind == "f" else column


def _lines(rows: dict[str, list[Any]]) -> str:
    """One pattern for a whole line is four times quicker than the `csv` module. Only a grade is a user's text."""
    if not rows["size"]:
        return ""
    rows = rows | {name: list(map({v: _quoted(v) for v in set(rows[name])}.get, rows[name])) for name in _FEW_VALUES}
    pattern = ",".join(
        '"%s"' if name in _WITH_COMMAS else f"%.{DECIMALS}f" if isinstance(values[0], float) else "%s"
        for name, values in rows.items()
    )
    line = f"{pattern}\n"
    return "".join([line % row for row in zip(*rows.values(), strict=True)])


def _quoted(value: object) -> str:
    line = io.StringIO()
    write_csv(line, [[plain(value) if isinstance(value, float) else value, ""]])
    return line.getvalue().removesuffix(",\n")


def _cells(table: pd.DataFrame) -> Iterator[Sequence[object]]:
    """A column at a time, which is several times quicker than guarding each cell in turn."""

    def column(values: "pd.Series[Any]") -> list[object]:
        spell = figure if values.dtype.kind == "f" else cell
        spelt = {value: spell(value) for value in values.dropna().unique().tolist()}
        return [spelt.get(value, "") for value in values.tolist()]

    return zip(*(column(table[name]) for name in table.columns), strict=True)
