"""Columns set with spaces of known width, which WeasyPrint lays out ten times faster than a table's cells.

Lengths are thousandths of the type size. The text must be set without kerning.
"""

from collections.abc import Iterable
from functools import cache, lru_cache

from fontTools.ttLib import TTFont

from toothtables.publish.pdf import FONT_FILES

FIGURE_SPACE = "\N{FIGURE SPACE}"
_UNKNOWN_LETTER = 1000


@cache
def _advances(weight: int) -> dict[str, int]:
    with TTFont(FONT_FILES[weight]) as font:
        return {chr(code): font["hmtx"][glyph][0] for code, glyph in font.getBestCmap().items()}


@lru_cache(maxsize=4096)
def width(text: str, weight: int = 400) -> int:
    """The room that some text takes. All figures are equally wide.

    >>> width("29/40"), width("11/11")
    (2338, 2338)
    """
    advances = _advances(weight)
    return sum(advances.get(letter, _UNKNOWN_LETTER) for letter in text)


@cache
def _blank(room: int) -> str:
    """The spaces that come nearest to filling some room. One is an ordinary space, so that words stay apart."""
    runs = (
        " " * spaces + FIGURE_SPACE * max(0, round((room - spaces * width(" ")) / width(FIGURE_SPACE)))
        for spaces in range(1, 6)
    )
    return min(runs, key=lambda run: abs(width(run) - room))


def set_line(cells: Iterable[tuple[int, str]]) -> str:
    """One line, from each cell's left edge and text.

    >>> set_line([(0, "18/72"), (2738, "30/60")])
    '18/72  30/60'
    """
    line, reached = "", 0
    for left, text in cells:
        if text:
            piece = (_blank(left - reached) if left else "") + text
            line += piece
            reached += width(piece)
    return line
