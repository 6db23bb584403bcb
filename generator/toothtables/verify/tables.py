"""Every column of every row, and every table as a front."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise

from toothtables.common.spreadsheet import cell
from toothtables.verify.figures import Figures, Gearboxes, agrees
from toothtables.verify.lines import COMPUTED, Line, line_fault
from toothtables.verify.merit import best_row
from toothtables.verify.report import Report
from toothtables.verify.standard import EQUAL, Standard
from toothtables.verify.structure import Structure

Tables = dict[tuple[str, str], list[Figures]]
"""The rows of one φ and formula as their teeth give them, by first speed and layout. Every table has its key."""


def selected(tables: Tables) -> list[Figures]:
    return [row for rows in tables.values() for row in rows if row["selected"]]


def printed(tables: Tables) -> list[Figures]:
    return [row for rows in tables.values() for row in rows if row["selected"] or row["best"]]


def check_tables(standard: Standard, structure: Structure, lines: list[Line], report: Report) -> Tables:
    """Checks one formula, and hands its rows on for the other parts to be held against."""
    gearboxes = Gearboxes(standard, structure)
    tables: Tables = {table: [] for table in standard.tables(structure)}
    readable = []
    for line in lines:
        if groups := gearboxes.read(line["teeth"]):
            readable.append((line, groups))
        else:
            line_fault(report, line, f"{line['teeth'][:80]!r} are not the teeth of a {structure.formula}")
    selections = {first: selection for selection, first in enumerate(standard.firsts)}
    figures = gearboxes.figures([groups for _, groups in readable], [selections[line["first"]] for line, _ in readable])
    for (line, groups), row in zip(readable, figures, strict=True):
        label = f"{structure}-{line['first']}-{line['layout'][0].upper()}{row['size']}"
        row.update(label=label, teeth=line["teeth"], line=line, broken=gearboxes.broken_rule(groups))
        row.update(selected="", best=False)
        tables[line["first"], line["layout"]].append(row)
    steps = str(structure.steps)
    for (first, layout), rows in tables.items():
        _select(standard, rows, layout)
        if best := best_row(standard, rows):
            best["best"] = True
        faults = [(row, fault) for row in rows for fault in _row_faults(standard, row, layout, steps)]
        faults += _front_faults(standard, rows)
        for other in standard.layouts(structure):
            faults += _rival_faults(standard, rows, other, tables[first, other]) if other != layout else ()
        for row, fault in faults:
            line_fault(report, row["line"], fault)
    return tables


def _select(standard: Standard, rows: list[Figures], layout: str) -> None:
    if not rows:
        return
    reached = {row["grade"] for row in rows}
    strictest = next((grade for grade in standard.strictest_first if grade in reached), "")
    smallest = next(row for row in rows if row["grade"] == strictest)
    smallest["selected"] = "compact" if layout == "compact" else "smallest"
    if layout != "compact":
        rows[-1]["selected"] = f"{rows[-1]['selected']}+accurate".lstrip("+")


def _misfits(row: Figures, layout: str) -> list[str]:
    """Why a row's teeth do not belong in a layout."""
    faults = [each for g in row["groups"] for each in (g.textbook_faults if layout == "textbook" else g.faults)]
    return [*faults, f"breaks the rule of {row['broken']}"] if row["broken"] and layout != "compact" else faults


def _row_faults(standard: Standard, row: Figures, layout: str, steps: str) -> Iterator[str]:
    line, groups = row["line"], row["groups"]
    yield from _misfits(row, layout)
    if row["scatter"] > standard.limits.max_scatter + EQUAL:
        yield f"its scatter of {row['scatter']:.6f} is above the limit of {standard.limits.max_scatter}"
    if line.get("steps", steps) != steps:
        yield f"steps is {line['steps']}, but the formula gives {steps}"
    for column in COMPUTED:
        if line[column] != f"{row[column]:z.6f}" and not agrees(line[column], row[column], 6):
            yield f"{column} is {line[column]}, but the teeth give {row[column]:z.6f}"
    fields = " ".join([group.field_text for group in groups])
    if line["fields"] != fields:
        shown = line["fields"].split(" ")
        if len(shown) != len(groups) or not all(agrees(a, g.field, 6) for a, g in zip(shown, groups, strict=True)):
            yield f"fields is {line['fields']}, but the teeth give {fields}"
    ratios = " ".join([group.ratios_text for group in groups])
    for column, text in (
        ("size", str(row["size"])),
        ("label", row["label"]),
        ("ratios", ratios),
        ("w_max_step", str(row["w_max_step"])),
        ("w_min_step", str(row["w_min_step"])),
        ("grade", cell(row["grade"])),
        ("split_block", "true" if row["split_block"] else "false"),
        ("selected", row["selected"]),
        ("best", "true" if row["best"] else "false"),
    ):
        if line.get(column, text) != text:
            yield f"{column} is {line[column] or 'empty'}, but the teeth give {text or 'none'}"


def _front_faults(standard: Standard, rows: list[Figures]) -> Iterator[tuple[Figures, str]]:
    for before, row in pairwise(rows):
        if row["size"] <= before["size"]:
            yield row, f"is no larger than the row before it, {before['line']['label']}"
        elif row["scatter"] >= before["scatter"] - standard.front_margin + EQUAL:
            yield row, f"is no more accurate than the smaller {before['line']['label']}"


def _rival_faults(
    standard: Standard, rows: list[Figures], layout: str, rivals: list[Figures]
) -> Iterator[tuple[Figures, str]]:
    """A gearbox competes in every layout that it fits, so that layout's table must match or beat it."""
    sizes, margin = [row["size"] for row in rivals], standard.front_margin + EQUAL
    for row in rows:
        at = bisect_right(sizes, row["size"])
        if (not at or rivals[at - 1]["scatter"] > row["scatter"] + margin) and not _misfits(row, layout):
            yield row, f"beats every row of its size or less in the {layout} table, which lacks it"
