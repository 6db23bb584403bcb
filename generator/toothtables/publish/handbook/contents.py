"""A volume's list of contents."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.plates import Cell, Folio, Plate, Style

_MAIN, _NESTED = Style(9.5, SEMIBOLD), Style(9.5)
_LEADING, _GAP_ABOVE, _INDENT, _GUTTER = 12.9, 7.0, 12.0, 18.0
_NUMBER_ROOM = 18.0
_LEADER = " ."


@dataclass(frozen=True)
class Heading:
    """A bookmark, and a line of the contents where it is `listed`. `anchor` names the place that it leads to."""

    anchor: str
    title: str
    nested: bool = False
    listed: bool = True

    @property
    def width(self) -> float:
        return _INDENT + _NESTED.width(self.title) if self.nested else _MAIN.width(self.title)

    @property
    def height(self) -> float:
        return _LEADING + (0 if self.nested else _GAP_ABOVE)


def contents(headings: Sequence[Heading], measure: float, depth: float) -> list[Plate]:
    """A plate for each page: in one column, or in two where the list is long and its lines are short."""
    listed = [heading for heading in headings if heading.listed]
    total, half = sum(heading.height for heading in listed), (measure - _GUTTER) / 2
    short = all(heading.width + _NUMBER_ROOM < half for heading in listed)
    count = 2 if short and total > depth else 1
    even = min(depth, total / (count * math.ceil(total / depth / count or 1)) + 4 * _LEADING)
    columns = [Plate()]
    for heading in listed:
        # A main heading takes a line along with it.
        if columns[-1].height + heading.height + (0 if heading.nested else _LEADING) > even:
            columns.append(Plate())
        _add_line(columns[-1], heading, half if count == 2 else measure)
    pages = []
    for start in range(0, len(columns), count):
        pages.append(Plate(max(column.height for column in columns[start : start + count])))
        for place, column in enumerate(columns[start : start + count]):
            pages[-1].place(column, place * (half + _GUTTER), 0)
    return pages


def _add_line(plate: Plate, heading: Heading, measure: float) -> None:
    left, style = (_INDENT, _NESTED) if heading.nested else (0, _MAIN)
    plate.height += heading.height
    end = measure - _NUMBER_ROOM
    leader = _LEADER * int((end - left - style.width(heading.title) - 2) / _NESTED.width(_LEADER))
    folio = Folio(heading.anchor, left, measure - left, style)
    plate.linked_line(plate.height - 3, [Cell(left, heading.title, style), Cell.ending(end, leader, _NESTED), folio])
