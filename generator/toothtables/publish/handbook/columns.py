"""Rows of figures in columns. Where the page is too narrow for them all, the later columns go below the earlier."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from toothtables.publish.handbook.faces import UNITS_PER_EM, encode, width
from toothtables.publish.handbook.plates import Cell, Plate, Style


class Cells(NamedTuple):
    """A head, and a text for each row. All the cells of a table have one type size.

    With a decimal `point` given, figures with different numbers of decimals are aligned on it.
    """

    head: str
    texts: Sequence[str]
    style: Style
    point: str = ""

    def padding(self) -> dict[str, int]:
        """For each text, the room that is left after it, in thousandths of the type size."""
        if not self.point:
            return dict.fromkeys(self.texts, 0)
        tails = {text: width("".join(text.partition(self.point)[1:]), self.style.weight) for text in self.texts}
        longest = max(tails.values())
        return {text: longest - tail for text, tail in tails.items()}

    def width(self) -> float:
        size, weight = self.style.size, self.style.weight
        widest = max(width(text, weight) + after for text, after in self.padding().items())
        return max(Style(size).width(self.head), widest * size / UNITS_PER_EM)


class _Slot(NamedTuple):
    cells: Cells
    left: float
    right: float
    words: bool


@dataclass(frozen=True)
class Column:
    """Under one title, the cells of each line of a row. They are flush right unless they are `words`."""

    title: str
    lines: Sequence[Sequence[Cells]]
    words: bool = False

    @cached_property
    def _widths(self) -> list[list[float]]:
        widths = [[cells.width() for cells in line] for line in self.lines]
        if len(set(map(len, widths))) == 1:
            return [list(map(max, zip(*widths, strict=True)))] * len(widths)
        return widths

    @property
    def style(self) -> Style:
        """That of its title and heads."""
        return Style(self.lines[0][0].style.size)

    def width(self, gap: float) -> float:
        return max(self.style.width(self.title), *(sum(line) + gap * (len(line) - 1) for line in self._widths))

    def slots(self, line: int, left: float, gap: float) -> Iterator[_Slot]:
        widths = self._widths[line]
        if not self.words:
            left += self.width(gap) - sum(widths) - gap * (len(widths) - 1)
        for cells, room in zip(self.lines[line], widths, strict=True):
            yield _Slot(cells, left, left + room, self.words)
            left += room + gap


class Gaps(NamedTuple):
    """The least, in points: between the cells of a column, and between columns."""

    cell: float
    column: float


_WIDEST = Gaps(9.0, 44.0)
# How many times the gap between cells that between columns should be. Cells that would nearly touch ask for less.
_COLUMN_TO_CELL_GAP, _IF_CROWDED, _CROWDED = 2.2, 1.4, 5.5


@dataclass(frozen=True)
class Setting:
    """`rows` has the lines of each row, for `Plate.write`. Where a row is one line, `gutters` part its columns."""

    heads: Plate
    rows: list[tuple[str, ...]]
    gutters: list[float]


def needed(columns: Sequence[Column], gaps: Gaps) -> float:
    return sum(column.width(gaps.cell) for column in columns) + gaps.column * (len(columns) - 1)


def set_columns(margin: Column, parts: Sequence[Sequence[Column]], gaps: Gaps, left: float, right: float) -> Setting:
    """Set a margin and its columns between two edges. Where they do not fit side by side, each part starts a line."""
    start = left + margin.width(gaps.cell)
    room = right - start - gaps.column
    every = [column for part in parts for column in part]
    decks = [every] if needed(every, gaps) <= room else [deck for part in parts for deck in _wrapped(part, gaps, room)]
    heads, lines, style = Plate(1.5), [], margin.style
    heads.bar(0, 0, right + left, 0.9)
    for number, deck in enumerate(decks):
        cell_gap, placed = _spread(margin if number == 0 else None, deck, gaps, left, right, start)
        titled = [(column, at, column.width(cell_gap)) for column, at in placed if column.title]
        heads.line(heads.height + style.size, (Cell.centred(at + room / 2, c.title, style) for c, at, room in titled))
        heads.height += style.size + 3.6
        for _, at, room in titled:
            heads.bar(at, heads.height, room, 0.3)
        for line in range(len(margin.lines)):
            slots = [slot for column, at in placed for slot in column.slots(line, at, cell_gap)]
            heads.height += style.size + 1
            heads.line(heads.height - 0.5, (_head(slot, style) for slot in slots))
            lines.append(_lines(slots))
        heads.height += 2.5
    gutters = [(at + column.width(cell_gap) + after) / 2 for (column, at), (_, after) in pairwise(placed)]
    return Setting(heads, list(zip(*lines, strict=True)), gutters if len(decks) == 1 else [])


def _wrapped(columns: Sequence[Column], gaps: Gaps, room: float) -> list[list[Column]]:
    decks = [[columns[0]]]
    for column in columns[1:]:
        if needed([*decks[-1], column], gaps) > room:
            decks.append([])
        decks[-1].append(column)
    return decks


def _spread(
    margin: Column | None, deck: Sequence[Column], gaps: Gaps, left: float, right: float, start: float
) -> tuple[float, list[tuple[Column, float]]]:
    """The widest gap between cells that leaves the columns plainly apart, and each column's left edge."""

    def spare(cell_gap: float) -> float:
        begins = left + margin.width(cell_gap) if margin else start
        return (right - begins - needed(deck, Gaps(cell_gap, 0))) / len(deck)

    def wanted(cell_gap: float) -> float:
        return cell_gap * (_COLUMN_TO_CELL_GAP if cell_gap > _CROWDED else _IF_CROWDED)

    cell_gap = _WIDEST.cell
    while cell_gap > gaps.cell and spare(cell_gap) < wanted(cell_gap):
        cell_gap = max(gaps.cell, cell_gap - 0.25)
    column_gap = min(_WIDEST.column, spare(cell_gap))
    placed, at = ([(margin, left)], left + margin.width(cell_gap)) if margin else ([], start)
    for column in deck:
        placed.append((column, at + column_gap))
        at += column_gap + column.width(cell_gap)
    return cell_gap, placed


def _head(slot: _Slot, style: Style) -> Cell:
    return Cell(slot.left, slot.cells.head, style) if slot.words else Cell.ending(slot.right, slot.cells.head, style)


def _lines(slots: Sequence[_Slot]) -> list[str]:
    """What `plates.run` would give for each row, only faster: a text always moves on to the end of its own slot, so
    its operators are made once for all the rows that have it.
    """
    style, reached, columns = None, 0, []
    for cells, left, right, words in slots:
        begin, end = (round(edge * UNITS_PER_EM / cells.style.size) for edge in (left, right))
        opening = "" if cells.style == style else f"{']TJ ' if style else ''}{cells.style.operators}["
        style, weight, made = cells.style, cells.style.weight, {}
        # A real space stands before the text, in the gap.
        room = end - reached - width(" ", weight)
        for text, padding in cells.padding().items():
            taken = width(text, weight)
            after = end - begin - taken if words else padding
            made[text] = f"{opening}<0020>{taken + after - room}{encode(text)}{-after or ''}"
        made[""] = f"{opening} {reached - end} "
        columns.append([made[text] for text in cells.texts])
        reached = end
    return ["".join(row) + "]TJ" for row in zip(*columns, strict=True)]
