"""A volume: front matter and prose that WeasyPrint sets, and then any number of pages drawn without it."""

import gc
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup
from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import Destination, Fit, IndirectObject, NameObject, StreamObject, TextStringObject

from toothtables import __version__
from toothtables.publish.handbook.contents import Heading, contents
from toothtables.publish.handbook.faces import Faces
from toothtables.publish.handbook.objects import Objects, as_object
from toothtables.publish.handbook.pages import Page, Paper, framed
from toothtables.publish.handbook.plates import Cell, Folio, Plate
from toothtables.standards.profile import Profile
from toothtables.typesetting.language import Language
from toothtables.typesetting.pdf import pdf_bytes, typeset
from toothtables.typesetting.rendering import render

_STYLESHEETS = ("shared/chapter.css", "handbook/volume.css")
_IMPRINTS = Markup('<section class="imprint"></section>') * 2
_PIXEL = 0.75  # in points
_PLACE_OF_A_PLATE = re.compile(rb"^(?=q\n.* re\nW\nn\nq\n(?:.* gs\n)?0\.996078 0\.992157 0\.988235 rg$)", re.MULTILINE)
"""Just before WeasyPrint clips to the speck, in this colour, that `volume.css` gives to the room for each plate."""
UNDER_A_TITLE = 40.0
"""The points that a chapter's title takes."""


@dataclass(frozen=True)
class Volume:
    """`name` is in the running head; `tabs` name the thumb tabs, from the top of the page down.

    One `in_openings` asks a viewer to show its facing pages together. The `divider` fills a right-hand page that would
    otherwise be blank before an opening.
    """

    profile: Profile
    lang: Language
    name: str
    summary: Sequence[str]
    headings: Sequence[Heading]
    tabs: Sequence[str] = ()
    in_openings: bool = False
    divider: Plate = field(default_factory=Plate)

    @property
    def title(self) -> str:
        return self.lang.title(self.profile.title)


@dataclass(frozen=True)
class Prose:
    """Each plate is printed in the element that has its key as the id. That has, or its row has, the class `room`."""

    html: Markup
    plates: Mapping[str, Plate] = field(default_factory=dict)


def bind(volume: Volume, prose: Prose, pages: Iterable[Page], path: Path) -> dict[str, int]:
    """Write a title page, the contents, the prose and the pages. Returns the page of every anchor."""
    with _collecting_afterwards():
        book = _Book(volume, prose)
        for page in pages:
            book.add(page)
        book.finish()
        book.writer.write(path)
        return {anchor: place.page for anchor, place in book.anchors.items()}


@contextmanager
def _collecting_afterwards() -> Iterator[None]:
    """A volume's boxes all live until it is written, so looking for garbage among them before then only costs time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


class _Place(NamedTuple):
    """A page of the volume, from 1, and the points from its top edge."""

    page: int
    top: float


class _ProsePage(NamedTuple):
    """WeasyPrint's operators, cut where each plate belongs in the order of the text."""

    pieces: list[bytes]
    plates: list[Plate]


class _Book:
    def __init__(self, volume: Volume, prose: Prose) -> None:
        self.volume, self.writer, self._paper = volume, PdfWriter(), Paper.named(volume.profile.paper)
        self._objects, self._faces = Objects(self.writer), Faces()
        self._headings = (Heading("contents", volume.lang.pgettext("volume", "Contents")), *volume.headings)
        self.anchors: dict[str, _Place] = {}
        self._prose: list[_ProsePage] = []

        listed = contents(volume.headings, self._paper.measure, self._paper.depth - UNDER_A_TITLE)
        own = {f"contents-{number}": plate for number, plate in enumerate(listed)}
        front = render("handbook/front.html", volume.lang, volume=volume, paper=self._paper, contents=own)
        document = typeset(front + prose.html + _IMPRINTS, _STYLESHEETS)
        # The last two pages hold only the imprint, one for each side. It is users' text, in any script.
        *pages, one, other = PdfReader(io.BytesIO(pdf_bytes(document, warn=False))).pages
        imprints = [self._objects.stream(_enclosed(page)) for page in (one, other)]
        self._imprints = imprints if len(pages) % 2 else imprints[::-1]
        for page, laid_out in zip(pages, document.pages, strict=False):
            self._take(page, laid_out.anchors, {**own, **prose.plates})
        self._resources = self.writer.pages[0].raw_get("/Resources")

    def _take(self, page: PageObject, anchors: Mapping[str, Any], plates: Mapping[str, Plate]) -> None:
        """One of WeasyPrint's pages. Its plates wait until every page number is known."""
        self.writer.add_page(page, excluded_keys=["/Contents"])
        self._prose.append(_ProsePage(_PLACE_OF_A_PLATE.split(_enclosed(page)), []))
        for name, (x, y, *_) in anchors.items():
            if name in plates:
                placed = Plate()
                placed.place(plates[name], x * _PIXEL, y * _PIXEL)
                self._prose[-1].plates.append(placed)
            else:
                self.anchors.setdefault(name, _Place(len(self._prose), y * _PIXEL))

    def add(self, page: Page) -> None:
        number = len(self.writer.pages) + 1
        if page.opens and number % 2:
            self.add(Page(self.volume.divider))
            number += 1
        added = self.writer.add_blank_page(self._paper.width, self._paper.height)
        added[NameObject("/Resources")] = self._resources
        if page.anchor:
            self.anchors[page.anchor] = _Place(number, 0)
        self._print(added, number, framed(page, number, self._paper, self.volume.tabs))

    def _print(self, page: PageObject, number: int, sheet: Plate, prose: bytes = b"") -> None:
        drawn = prose + self._drawn(page, sheet, f"1 0 0 1 0 {self._paper.height:.2f}")
        page[NameObject("/Contents")] = as_object([self._objects.stream(drawn), self._imprints[number % 2]])

    def _with_plates(self, page: PageObject, prose: _ProsePage) -> bytes:
        """Each plate stands where it belongs, so that the page is copied and read aloud in its order."""
        # WeasyPrint counts pixels down from the top of the page.
        plates = [self._drawn(page, plate, f"{1 / _PIXEL:.6f} 0 0 {-1 / _PIXEL:.6f} 0 0") for plate in prose.plates]
        return b"".join(piece + plate for piece, plate in zip(prose.pieces, [*plates, b""], strict=True))

    def _drawn(self, page: PageObject, sheet: Plate, matrix: str) -> bytes:
        """A sheet's operators, with its page numbers filled in. Its links are added to the page."""
        height, links = self._paper.height, []
        for baseline, cells in sheet.linked:
            sheet.line(baseline, (self._numbered(cell) if isinstance(cell, Folio) else cell for cell in cells))
            links += [self._link(cell, height - baseline) for cell in cells if isinstance(cell, Folio)]
        if links:
            page[NameObject("/Annots")] = as_object([*page.get("/Annots", []), *links])
        drawn = "\n".join([f"q {matrix} cm", *sheet.operators, "Q\n"])
        self._faces.note(drawn)
        return drawn.encode()

    def _numbered(self, folio: Folio) -> Cell:
        return Cell.ending(folio.left + folio.width, str(self.anchors[folio.anchor].page), folio.style)

    def _link(self, folio: Folio, level: float) -> IndirectObject:
        box = [folio.left, level - 0.3 * folio.style.size, folio.left + folio.width, level + folio.style.size]
        link = {"Type": "/Annot", "Subtype": "/Link", "Rect": box, "Border": [0, 0, 0], "Dest": folio.anchor}
        return self._objects.add(link)

    def _running_head(self, number: int) -> str:
        """The chapter in which a page begins."""
        top = _Place(number, self._paper.top + UNDER_A_TITLE)
        begun = [each.title for each in self._headings if not each.nested and self.anchors[each.anchor] <= top]
        return f"{self.volume.name} · {begun[-1]}" if begun else ""

    def finish(self) -> None:
        volume, writer = self.volume, self.writer
        for number, prose in enumerate(self._prose, 1):
            frame = framed(Page(Plate(), self._running_head(number)), number, self._paper, ())
            self._print(writer.pages[number - 1], number, frame, self._with_plates(writer.pages[number - 1], prose))
        fonts = self._faces.embed(self._objects)
        self._resources.get_object()["/Font"].update({NameObject(name): font for name, font in fonts.items()})

        for name, (page, top) in sorted(self.anchors.items()):
            target = writer.pages[page - 1].indirect_reference
            assert target is not None
            writer.add_named_destination_object(Destination(name, target, Fit.xyz(0, self._paper.height - top)))
        parent: IndirectObject | None = None
        for heading in self._headings:
            (page, top), under = self.anchors[heading.anchor], parent if heading.nested else None
            fit = Fit.xyz(0, self._paper.height - top)
            title = heading.title.replace("×", "x")  # as it is typed in a search
            bookmark = writer.add_outline_item(
                title=title, page_number=page - 1, parent=under, fit=fit, is_open=not volume.in_openings
            )
            parent = under or bookmark
        writer.add_metadata({"/Title": f"{volume.title}: {volume.name}", "/Creator": f"toothtables {__version__}"})
        writer.root_object[NameObject("/Lang")] = TextStringObject(volume.lang.code)
        writer.page_mode, writer.pdf_header = "/UseOutlines", "%PDF-1.7"
        if volume.in_openings:
            writer.page_layout = "/TwoPageRight"


def _enclosed(page: PageObject) -> bytes:
    """A page's operators, with nothing left over for those that follow."""
    contents = page["/Contents"]
    assert isinstance(contents, StreamObject)
    return b"q\n" + contents.get_data() + b"\nQ\n"
