"""Short HTML on a plate: plain text with bold, subscripts and superscripts."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from operator import itemgetter
from xml.etree.ElementTree import Element, ParseError, fromstring

import tinyhtml5

from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.plates import Cell, Plate, Style

Span = tuple[str, Style]

_SPACES = re.compile(r"[ \t\n]+")
_BREAK = "\n"
_SMALLEST_TYPE = 7.5
_RISES = {"sub": -1.6, "sup": 3.2}
_LEADING = 1.22


def spans(markup: str | Element, style: Style) -> list[Span]:
    """The text in stretches of one style. Only b, strong, sub and sup change the style, and a `<br>` is a space.

    >>> [(text, style.rise) for text, style in spans(" z<sub>1</sub>  &lt; 2", Style(8))]
    [('z', 0.0), ('1', -1.6), (' < 2', 0.0)]
    """
    first, *others = lines_of(parse_fragment(markup) if isinstance(markup, str) else markup, style)
    for line in filter(None, others):
        first += [(" ", line[0][1]), *line]
    return first


def parse_fragment(markup: str) -> Element:
    """Some HTML as the children of a `<body>`. Most is well-formed XML too, which is read far more quickly."""
    try:
        return fromstring(f"<body>{markup}</body>".replace("&nbsp;", "\N{NO-BREAK SPACE}").replace("<br>", "<br/>"))
    except ParseError:
        document: Element = tinyhtml5.parse(f"<body>{markup}", namespace_html_elements=False)
        return document[1]


def lines_of(element: Element, style: Style) -> list[list[Span]]:
    """An element's text, parted at each `<br>`, with no space at the ends of a line."""
    lines: list[list[Span]] = [[]]
    for text, own in _stretches(element, style):
        if text == _BREAK:
            lines.append([])
        elif kept := (text if lines[-1] else text.lstrip(" ")):
            lines[-1].append((kept, own))
    for line in filter(None, lines):
        line[-1] = line[-1][0].rstrip(" "), line[-1][1]
    return lines


def _stretches(element: Element, style: Style) -> list[Span]:
    if element.tag in _RISES:
        style = style._replace(size=_SMALLEST_TYPE, rise=_RISES[element.tag])
    elif element.tag in ("b", "strong"):
        style = style._replace(weight=SEMIBOLD)
    found = [(_BREAK if element.tag == "br" else _SPACES.sub(" ", element.text or ""), style)]
    for child in element:
        if isinstance(child.tag, str):  # not a comment
            found += _stretches(child, style)
        found.append((_SPACES.sub(" ", child.tail or ""), style))
    if element.tag == "span" and "nowrap" in element.get("style", ""):
        return [(text.replace(" ", "\N{NO-BREAK SPACE}"), own) for text, own in found]
    return found


def length(line: Sequence[Span]) -> float:
    return sum(style.width(text) for text, style in line)


def cells(line: Sequence[Span], left: float) -> Iterator[Cell]:
    for text, style in line:
        yield Cell(left, text, style)
        left += style.width(text)


def words(line: Sequence[Span]) -> list[list[Span]]:
    found: list[list[Span]] = [[]]
    for text, style in line:
        for place, part in enumerate(text.split(" ")):
            if place:
                found.append([])
            if part:
                found[-1].append((part, style))
    return list(filter(None, found))


def paragraphs(markup: str, style: Style, measure: float, gap: float = 0.0) -> Plate:
    """Every `<p>` of some HTML, ragged right, with a `gap` above each."""
    plate = Plate()
    for paragraph in parse_fragment(markup).iter("p"):
        plate.add(_paragraph(tuple(spans(paragraph, style)), style, measure), gap)
    return plate


@lru_cache(maxsize=256)
def _paragraph(text: tuple[Span, ...], style: Style, measure: float) -> Plate:
    plate = Plate()
    for line in wrapped(text, measure):
        plate.line(plate.height + 0.92 * style.size, cells(line, 0))
        plate.height += _LEADING * style.size
    return plate


def wrapped(text: Sequence[Span], measure: float) -> list[list[Span]]:
    """Lines that break at spaces.

    >>> [line[0][0] for line in wrapped([("18/72 60/30 45/45", Style(10))], 52)]
    ['18/72 60/30', '45/45']
    """
    lines: list[list[Span]] = []
    room = -1.0
    for word in words(text):
        needed = length(word)
        if needed > room:
            lines.append([])
            room = measure
        else:
            lines[-1].append((" ", lines[-1][-1][1]))
        lines[-1] += word
        room -= needed + word[-1][1].width(" ")
    return [[("".join(t for t, _ in alike), style) for style, alike in groupby(line, itemgetter(1))] for line in lines]
