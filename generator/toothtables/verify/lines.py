"""The lines of `rows.csv` and `more-rows.csv`, shared out by φ and gathered by formula."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

from toothtables.tables.built import MORE_ROWS, Built, damaged
from toothtables.verify.report import Report
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure

COMPUTED = ("scatter", "input_speed", "w_max", "w_min", "additive_absolute", "additive_relative")
_NAMING = ("phi", "formula", "first", "layout", "size", "label", "teeth")
_COLUMNS = {*_NAMING, *COMPUTED, "ratios", "fields", "w_max_step", "w_min_step", "grade", "split_block", "selected"}

Line = dict[str, str]
"""A row's cells under their columns, with its `file` and the number of its `line`."""


class Section(NamedTuple):
    name: str
    header: list[str]
    first_line: int
    last_line: int


def sections(built: Built, standard: Standard, name: str, phis: Sequence[str]) -> dict[str, Section]:
    """Each φ's lines, so that they can be checked side by side. Every line after the header falls to one of them."""
    header = next(built.records(name), (0, []))[1]
    columns = _COLUMNS | ({"steps"} if name == MORE_ROWS else set()) | ({"best"} if standard.merit else set())
    if sorted(header) != sorted(columns):
        odd = sorted(columns.symmetric_difference(header)) or ["one is repeated"]
        raise damaged(built.named(name), f"its columns are not an edition's: {', '.join(odd[:5])[:200]}")
    phi_at, label_at, later = header.index("phi"), header.index("label"), list(phis[1:])
    starts, end = [2], 1
    for end, record in built.records(name, 2):
        # The label must agree, or one wrong digit would move a boundary.
        if len(record) == len(header) and record[phi_at] in later and record[label_at].startswith(record[phi_at]):
            passed = later.index(record[phi_at]) + 1
            starts += [end] * passed
            del later[:passed]
    starts += [end + 1] * (len(later) + 1)
    bounds = zip(phis, pairwise(starts), strict=False)
    return {phi: Section(name, header, start, stop - 1) for phi, (start, stop) in bounds}


def line_fault(report: Report, line: Line, message: str) -> None:
    report.fault(f"{line['file']}, line {line['line']}, row {line.get('label', 'with no label')}", message)


def by_formula(
    built: Built, section: Section, standard: Standard, catalogue: Sequence[Structure], report: Report
) -> Iterator[list[Line]]:
    """For each formula in turn, its lines in a section. A line that is out of place is a fault."""
    done = 0
    for place, placed in groupby(_placed(built, section, standard, catalogue, report), itemgetter(0)):
        lines = [line for _, line in placed]
        if place < done:
            for line in lines:
                line_fault(report, line, "stands apart from the other rows of its formula")
            continue
        order = {table: at for at, table in enumerate(standard.tables(catalogue[place]))}
        for before, line in pairwise(lines):
            if order[line["first"], line["layout"]] < order[before["first"], before["layout"]]:
                line_fault(report, line, f"stands after {before['label']}, whose table comes later")
        yield from ([] for _ in catalogue[done:place])
        yield lines
        done = place + 1
    yield from ([] for _ in catalogue[done:])


def _placed(
    built: Built, section: Section, standard: Standard, catalogue: Sequence[Structure], report: Report
) -> Iterator[tuple[int, Line]]:
    name, header, start, stop = section
    places = {
        (structure.phi, structure.formula, layout): place
        for place, structure in enumerate(catalogue)
        for layout in standard.layouts(structure, name)
    }
    firsts, file = set(standard.firsts), built.named(name)
    for number, record in built.records(name, start, stop):
        line = dict(zip(header, record, strict=False), file=file, line=str(number))
        if len(record) != len(header):
            line_fault(report, line, f"has {len(record)} cells for {len(header)} columns")
            continue
        phi, formula, first, layout = line["phi"], line["formula"], line["first"], line["layout"]
        table = f"{phi}-{formula}-{first}-{layout[:1].upper()}"
        if (phi, formula, layout) not in places or first not in firsts:
            line_fault(report, line, f"no table for φ {phi}, {formula}, from {first}, {layout} belongs here")
        elif not line["label"].startswith(table):
            line_fault(report, line, f"its columns make it {table}{line['size']}")
        else:
            yield places[phi, formula, layout], line
