"""The bodies of the chapters' tables as plates. WeasyPrint keeps a table's caption and heads, and breaks its pages.

The measures are those of `table.figures` in `shared/chapter.css` and `handbook/volume.css`. A table that does not
stand across the page, or whose cells hold more than text, is left as it is.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, count, pairwise, product
from typing import NamedTuple
from xml.etree.ElementTree import Element

from markupsafe import Markup

from toothtables.publish.handbook.binding import Prose
from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.paragraphs import Span, cells, length, lines_of, parse_fragment, words, wrapped
from toothtables.publish.handbook.plates import Cell, Plate, Style

_TABLE = re.compile(
    r"<(div(?= )|figure|li|dd)\b.*?</\1>"
    r'|<table class="figures(?P<kinds>(?: [\w-]+)*)"(?P<whole> style="break-inside: avoid")?>\s*'
    r"(?P<caption><caption\b(?:(?!</caption>).)*</caption>)?\s*(?P<head><thead>(?:(?!</thead>).)*</thead>)\s*"
    r"<tbody>(?P<body>.*?)</tbody>\s*</table>",
    re.DOTALL,
)
_PLAIN = {
    "tbody": set(),
    "tr": {"class"},
    "td": {"class", "colspan", "style"},
    "th": {"class", "colspan", "scope", "style"},
}
_PLAIN |= {tag: set() for tag in ("b", "strong", "sub", "sup")}
"""The elements that a plate can show, with their attributes."""

_ROWS_A_PLATE = 3
_SHADE, _GUIDE = 0.94, 0.47
_BEFORE_TEXT = 7.0
_SLACK = 0.1


class _Look(NamedTuple):
    size: float
    leading: float
    above: float
    padding: float


_USUAL, _DENSE = _Look(8.0, 10.0, 1.2, 3.5), _Look(7.5, 9.0, 0.9, 2.0)


class _Entry(NamedTuple):
    """A cell or a head. `inset` is its padding on the left."""

    columns: range
    text: list[Span]
    words: bool
    wraps: bool
    edge: bool
    inset: float

    def needs(self, look: _Look, wrapping: bool) -> float:
        pieces = words(self.text) if wrapping and self.wraps else [self.text]
        return self.inset + max(map(length, pieces), default=0) + look.padding + _SLACK


_Rows = Sequence[Sequence[_Entry]]


def with_plates(html: str, measure: float) -> Prose:
    plates: dict[str, Plate] = {}
    keys = (f"body-{number}" for number in count())

    def table(found: re.Match[str]) -> str:
        if not found["body"]:
            return found[0]
        head, body = parse_fragment(f"<table>{found['head']}<tbody>{found['body']}</tbody></table>")[0]
        if not all(map(_is_plain, body.iter())):
            return found[0]
        look = _DENSE if "dense" in found["kinds"] else _USUAL
        heads, rows = (list(_entries(section, look)) for section in (head, body))
        widths = _widths(heads, rows, look, measure) if rows and all((*heads, *rows)) else None
        if widths is None:
            return found[0]
        whole = "whole" in found["kinds"] or found["whole"]
        starts = [0] if whole else range(0, max(1, len(rows) - 1), _ROWS_A_PLATE)
        rooms, lefts = [], [0.0, *accumulate(widths)]
        for start, end in pairwise([*starts, len(rows)]):
            key, plate = next(keys), Plate()
            for place in range(start, end):
                ruled = body[place].get("class") == "rule"
                _add_row(plate, rows[place], lefts, look, shaded=place % 2 == 1, ruled=ruled)
            plates[key] = plate
            room = f'id="{key}" colspan="{len(widths)}" style="padding: {plate.height:.2f}pt 0 0"'
            rooms.append(f'<tr class="room"><td {room}></td></tr>')
        columns = "".join(f'<col style="width: {width:.3f}pt">' for width in widths)
        return (
            f'<table class="figures{found["kinds"]} plated"{found["whole"] or ""}>{found["caption"] or ""}'
            f"<colgroup>{columns}</colgroup>{found['head']}<tbody>{''.join(rooms)}</tbody></table>"
        )

    return Prose(Markup(_TABLE.sub(table, str(html))), plates)


def _is_plain(element: Element) -> bool:
    return (
        element.tag in _PLAIN
        and element.attrib.keys() <= _PLAIN[element.tag]
        and set(element.get("class", "").split()) <= {"rule", "text", "edge"}
        and element.get("style", "").replace(" ", "") in ("", "white-space:nowrap")
    )


def _entries(section: Element, look: _Look) -> Iterator[list[_Entry]]:
    """The rows of a table's head or body."""
    taken: set[tuple[int, int]] = set()
    for line, row in enumerate(section):
        entries: list[_Entry] = []
        for cell in row:
            start = entries[-1].columns.stop if entries else 0
            while (line, start) in taken:
                start += 1
            columns = range(start, start + int(cell.get("colspan", 1)))
            taken.update(product(range(line + 1, line + int(cell.get("rowspan", 1))), columns))
            # A head of several lines is as wide as the longest.
            text = max(lines_of(cell, Style(look.size, SEMIBOLD) if cell.tag == "th" else Style(look.size)), key=length)
            kinds, wraps = cell.get("class", "").split(), look is _USUAL and "nowrap" not in cell.get("style", "")
            inset = _BEFORE_TEXT if "text" in kinds and entries and not entries[-1].words else look.padding
            entries.append(_Entry(columns, text, "text" in kinds, wraps, "edge" in kinds, inset))
        yield entries


def _widths(heads: _Rows, body: _Rows, look: _Look, measure: float) -> list[float] | None:
    """As a browser shares them out, but that the heads wrap before the body does. None where nothing fits."""
    columns = max(row[-1].columns.stop for row in (*heads, *body))
    narrowest_first = sorted(
        ((entry, rows is heads) for rows in (heads, body) for row in rows for entry in row),
        key=lambda found: len(found[0].columns),
    )
    wider: list[float] = []
    for heads_wrap, body_wraps in ((False, False), (True, False), (True, True)):
        widths = [0.0] * columns
        for entry, is_head in narrowest_first:
            needed = entry.needs(look, heads_wrap if is_head else body_wraps)
            if (lacking := needed - sum(widths[entry.columns.start : entry.columns.stop])) > 0:
                for column in entry.columns:
                    widths[column] += lacking / len(entry.columns)
        if sum(widths) > measure:
            wider = widths
        elif wider:
            share = (measure - sum(widths)) / (sum(wider) - sum(widths))
            return [low + share * (high - low) for low, high in zip(widths, wider, strict=True)]
        elif look is _DENSE and max(widths) * columns <= measure:
            return [measure / columns] * columns
        else:
            return [width * measure / sum(widths) for width in widths]
    return None


def _add_row(
    plate: Plate, row: Sequence[_Entry], lefts: Sequence[float], look: _Look, shaded: bool, ruled: bool
) -> None:
    lines: defaultdict[int, list[Cell]] = defaultdict(list)
    for entry in row:
        left, right = lefts[entry.columns.start] + entry.inset, lefts[entry.columns.stop] - look.padding
        fits = length(entry.text) <= right - left or not entry.wraps
        for place, line in enumerate([entry.text] if fits else wrapped(entry.text, right - left)):
            lines[place] += cells(line, left if entry.words else right - length(line))
    height = len(lines) * look.leading + 2 * look.above
    if shaded:
        plate.bar(0, plate.height, lefts[-1], height, _SHADE)
    if ruled:
        plate.bar(0, plate.height, lefts[-1], 0.3, _GUIDE)
    for entry in row:
        if entry.edge:
            plate.bar(lefts[entry.columns.start], plate.height, 0.3, height, _GUIDE)
    for place, line_cells in lines.items():
        plate.line(plate.height + look.above + (place + 0.5) * look.leading + 0.355 * look.size, line_cells)
    plate.height += height
