"""Columns of speeds from a CSV file, as spreadsheets and people save it."""

import csv
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from toothtables.common.problems import InputError
from toothtables.reading.text import read_text
from toothtables.reading.typed import RPM, doubtful_mark, folded, parse_speed

MAX_ROWS = 1000
_MAX_TITLE_ROWS = 100
_DELIMITERS = ";\t,| "  # a comma is tried late, as the cells of other files hold commas
_COMMENT = re.compile(r"#(?![A-ZА-Я/0]+[!?]?$|#+$|\d+$)")  # but not a spreadsheet's #N/A or ####, nor a row's #1
_SPEED = re.compile(r"speed|rpm|r/min|revol|частот|скорост|оборот|об/мин")
_OTHER_QUANTITY = re.compile(
    r"power|torque|current|volt|temperat|error|deviat|slip|мощн|момент|напряж|температ|погрешн|отклон|скольж|[%°]"
    r"|\b(?:k?w|hp|n[·. ]?m|amps?|hz|к?вт|н[·. ]?м|гц|ток)\b"
)


class Column(NamedTuple):
    name: str
    heads: str
    """A pattern found in any head that means this column, such as "Measured speed, rpm"."""


class SpeedLine(NamedTuple):
    place: str
    speeds: tuple[float, ...]


class _Line(NamedTuple):
    number: int
    cells: list[str]


def read_speeds(path: Path, columns: Sequence[Column]) -> list[SpeedLine]:
    """The speeds in some columns of a table. A title, empty rows, comments and other columns are passed over."""
    text = read_text(path)
    other = _head_of_no_speed(text, columns)
    for delimiter in _DELIMITERS.strip(" ") if other else _DELIMITERS:  # spaces would part that head's words
        lines = _lines(text, delimiter, path)
        if start := _start(lines, columns):
            break
    else:
        names = " and ".join(column.name for column in columns)
        example = ",".join(column.name for column in columns)
        cause = f", and {other[:40]!r} is no speed" if other else ""
        raise InputError(
            f"{path}: no line names the columns {names}{cause}. Put the line `{example}` above the figures."
        )
    head, *body = start
    for line in lines:
        body.append(line)
        if len(body) > MAX_ROWS:
            raise InputError(f"{path}, line {line.number}: the most is {MAX_ROWS} rows. Split the file.")
    at = [_position(head, column, path) for column in columns]
    body = [line for line in body if line.cells != head.cells and not _COMMENT.match(line.cells[0])]
    if body and not any(re.search(r"\d", cell) for cell in body[0].cells):  # a row of units
        del body[0]
    while body and _is_footnote(body[-1], at):
        body.pop()
    if not body:
        raise InputError(f"{path}, line {head.number}: there are no figures under the heads. Add a row for each speed.")
    table = {line.number: _cells(line, head, at, delimiter, path) for line in body}
    decimal, thousands = _marks([cell for cells in table.values() for cell in cells], delimiter)
    rows = []
    for number, cells in table.items():
        place = f"{path}, line {number}"
        bare = [cell.replace(thousands, "") if doubtful_mark(cell) == thousands else cell for cell in cells]
        speeds = (parse_speed(cell, f"{place}, {name}", decimal) for cell, (name, _) in zip(bare, columns, strict=True))
        rows.append(SpeedLine(place, tuple(speeds)))
    return rows


def _lines(text: str, delimiter: str, path: Path) -> Iterator[_Line]:
    """The rows that hold something, with no units in their cells and no empty cells at their ends."""
    reader = csv.reader(text.splitlines(keepends=True), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            cells = [RPM.sub("", cell.strip().removeprefix("=").strip("'\"[]()")).strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield _Line(number, cells)
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{path}, line {number}: a cell is far too long. Look for a quote left open.") from None


def _start(lines: Iterator[_Line], columns: Sequence[Column]) -> list[_Line]:
    """The heads, and the lines read after them. A title may name the columns too, so the last such line counts."""
    start: list[_Line] = []
    for _, line in zip(range(_MAX_TITLE_ROWS), lines, strict=False):
        found = [_matches(line, column) for column in columns]
        if all(found) and len(set().union(*found)) >= len(columns):
            start = [line]
        elif start:
            start.append(line)
            if sum(bool(re.fullmatch(r"[\d\s.,]+", cell)) for cell in line.cells) >= len(columns):
                break
    return start


def _matches(head: _Line, column: Column) -> list[int]:
    exact = [at for at, cell in enumerate(head.cells) if folded(cell) == column.name]
    return exact or [at for at, cell in enumerate(head.cells) if _names(cell, column) and not _is_no_speed(cell)]


def _names(cell: str, column: Column) -> bool:
    return re.search(column.heads, cell.casefold()) is not None


def _head_of_no_speed(text: str, columns: Sequence[Column]) -> str:
    """In a line that seems to name every column, a head such as "Motor power"."""
    for line in text.splitlines()[:_MAX_TITLE_ROWS]:
        heads = [cell.strip() for cell in re.split(r"[;\t,|]", line) if any(_names(cell, each) for each in columns)]
        if len(heads) >= len(columns) and (other := next(filter(_is_no_speed, heads), "")):
            return other
    return ""


def _is_no_speed(cell: str) -> bool:
    """
    >>> [_is_no_speed(head) for head in ("Motor power kW", "Motor speed at full power", "Двигатель, кВт", "Motor")]
    [True, False, True, False]
    """
    return bool(_OTHER_QUANTITY.search(cell.casefold())) and not _SPEED.search(cell.casefold())


def _position(head: _Line, column: Column, path: Path) -> int:
    first, *others = _matches(head, column)
    if others:
        raise InputError(
            f"{path}, line {head.number}: both column {first + 1} and column {others[0] + 1} may be the "
            f"{column.name} speed. Head just one of them `{column.name}`."
        )
    return first


def _is_footnote(line: _Line, at: Sequence[int]) -> bool:
    """Whether a line holds words alone. One that may be a mistyped row is never passed over."""
    filled = [cell for cell in line.cells if cell]
    words = len(filled) == 1 and re.match(r"[^\W\d]{2}", filled[0])
    return bool(words) or not any(re.search(r"\d", line.cells[each]) for each in at if each < len(line.cells))


def _cells(line: _Line, head: _Line, at: Sequence[int], delimiter: str, path: Path) -> list[str]:
    place = f"{path}, line {line.number}"
    if any(re.fullmatch(r"[\d.]+", cell) for cell in line.cells[len(head.cells) :]) and delimiter in ", ":
        cause = "a decimal comma splits a number" if delimiter == "," else "a space splits a number"
        raise InputError(
            f"{place}: there are {len(line.cells)} cells under {len(head.cells)} heads, as when {cause}. "
            "Write decimal points, or part the columns with semicolons."
        )
    for each in at:
        if each >= len(line.cells) or not line.cells[each]:
            raise InputError(
                f"{place}: there is nothing under {head.cells[each][:40]!r}. "
                "Fill the cell, parting the columns as the heads are parted, or remove the row."
            )
    return [line.cells[each] for each in at]


def _marks(cells: Sequence[str], delimiter: str) -> tuple[str, str]:
    """The decimal mark and the thousands mark, as the numbers with one reading show them; empty where unknown."""
    plain = (re.search(r"([.,])\d+$", cell) for cell in cells if not doubtful_mark(cell))
    shown = {match[1] for match in plain if match}
    if len(shown) == 1:
        return (".", ",") if shown == {"."} else (",", ".")
    return ("." if delimiter == "," else ""), ""
