"""Blocks of figures, drawn straight onto the page in the room that WeasyPrint has left for them.

A volume has tens of thousands of lines of figures, and WeasyPrint takes some milliseconds over each. Their places are
known without it. Lengths are points from a plate's top left corner.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pypdf import PageObject, PdfWriter
from pypdf.generic import DictionaryObject, NameObject, StreamObject

from toothtables.publish.handbook.faces import UNITS_PER_EM, Face, width


class Style(NamedTuple):
    weight: int = 400
    grey: float = 0.0
    size: float = 7.5

    def width(self, text: str) -> float:
        return width(text, self.weight) * self.size / UNITS_PER_EM


class Cell(NamedTuple):
    left: float
    text: str
    style: Style


@dataclass
class Plate:
    height: float = 0.0
    _bars: list[str] = field(default_factory=list)
    _lines: list[tuple[float, Sequence[Cell]]] = field(default_factory=list)

    def bar(self, left: float, top: float, length: float, depth: float, grey: float = 0.0) -> None:
        """A rule, or a band behind the text."""
        self._bars.append(f"{grey} g {left:.2f} {-top - depth:.2f} {length:.2f} {depth:.2f} re f")

    def line(self, baseline: float, cells: Iterable[Cell]) -> None:
        self._lines.append((baseline, [cell for cell in cells if cell.text]))

    def operators(self, faces: dict[int, Face]) -> str:
        """The plate as part of a content stream. It adds to `faces` those that it needs."""
        lines = (_line(baseline, cells, faces) for baseline, cells in self._lines if cells)
        return "\n".join([*self._bars, *lines])


def _line(baseline: float, cells: Sequence[Cell], faces: dict[int, Face]) -> str:
    """One run of text with real spaces between its cells, so that it is found and copied as a line."""
    reached, style, parts = cells[0].left, None, [f"BT\n1 0 0 1 {cells[0].left:.2f} {-baseline:.2f} Tm\n"]
    for number, cell in enumerate(cells, 1):
        if cell.style != style:
            face = faces.get(cell.style.weight) or faces.setdefault(cell.style.weight, Face(cell.style.weight))
            parts.append(f"{'] TJ' if style else ''}\n{cell.style.grey} g\n{face.name} {cell.style.size} Tf\n[")
            style = cell.style
        text = cell.text if number == len(cells) else f"{cell.text} "
        skip = round((cell.left - reached) * UNITS_PER_EM / cell.style.size)
        parts.append(f"{-skip or ''}{face.encode(text)}")
        reached += skip * cell.style.size / UNITS_PER_EM + cell.style.width(text)
    return "".join(parts) + "] TJ\nET"


class Press:
    """Prints plates onto the pages of one PDF."""

    def __init__(self, writer: PdfWriter) -> None:
        self._writer = writer
        self._faces: dict[int, Face] = {}
        self._pages: list[PageObject] = []

    def print(self, page: PageObject, plates: Iterable[tuple[float, float, Plate]]) -> None:
        """Each plate comes with its top left corner, in the page's own coordinates."""
        drawn = "".join(f"q\n1 0 0 1 {x:.2f} {y:.2f} cm\n{plate.operators(self._faces)}\nQ\n" for x, y, plate in plates)
        if drawn:
            contents = page["/Contents"]
            assert isinstance(contents, StreamObject)
            contents.set_data(b"q\n" + contents.get_data() + b"\nQ\n" + drawn.encode())
            contents.decoded_self = None  # pypdf would keep the uncompressed page as well
            self._pages.append(page)

    def finish(self) -> None:
        """Embed the letters that were printed."""
        fonts = {NameObject(face.name): face.embed(self._writer) for face in self._faces.values()}
        for page in self._pages:
            resources = page["/Resources"]
            assert isinstance(resources, DictionaryObject)
            known = resources["/Font"]
            assert isinstance(known, DictionaryObject)
            known.update(fonts)
