"""The ways of answering that the commands share."""

import json
import sys
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum
from typing import TYPE_CHECKING, Any

from toothtables.common.spreadsheet import write_csv

if TYPE_CHECKING:
    from rich.progress import Progress

WIDTH = 120


class Format(StrEnum):
    TEXT = "text"
    CSV = "csv"
    JSON = "json"


def note(message: str) -> None:
    """Tell the user something that is not the answer."""
    print(message, file=sys.stderr)


def progress_bars(transient: bool = False) -> "Progress":
    """Bars on standard error. Where that is no terminal, they are printed once, at the end."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    shown = TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    return Progress(*shown, console=Console(stderr=True), transient=transient, redirect_stdout=False)


def answer(
    output: Format,
    *,
    text: str,
    document: Mapping[str, Any],
    records: Sequence[Mapping[str, Any]],
    heads: Sequence[str] = (),
) -> None:
    """Print an answer: `text` for a person, `document` as JSON, or `records`, which share their keys, as CSV.

    `heads` are those keys, for a CSV that may have no records.
    """
    if output is Format.JSON:
        print(json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False))
    elif output is Format.CSV:
        write_csv(sys.stdout, [list(records[0]) if records else heads, *(list(each.values()) for each in records)])
    else:
        print(text)


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, WIDTH, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False)


def with_sentences_wrapped(text: str) -> str:
    """A table's lines, which have two spaces between their columns, stay whole."""
    return "\n".join(line if "  " in line.lstrip() else wrapped(line, "  ") for line in text.split("\n"))


def columns(heads: Sequence[str], rows: Iterable[Sequence[object]], align: str) -> str:
    """A plain table that never wraps or cuts a figure. `align` has `<` or `>` for each column.

    >>> print(columns(["size", "teeth"], [[69, "29/40"]], "><"))
    size  teeth
      69  29/40
    """
    lines = [list(heads), *([str(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(f"{text:{side}{width}}" for text, side, width in zip(line, align, widths, strict=True)).rstrip()
        for line in lines
    )
