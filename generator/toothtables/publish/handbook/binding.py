"""A volume: front matter and prose that WeasyPrint sets, and then any number of pages drawn without it."""

import gc
import io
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
UNDER_A_TITLE = 40.0
"""The points that a chapter's title takes."""


@dataclass(frozen=True)
class Volume:
    """`name` is in the running head; `tabs` name the thumb tabs, from the top of the page down.

    One `in_openings` asks a viewer to show its facing pages together.
    """

    profile: Profile
    lang: Language
    name: str
    summary: Sequence[str]
    headings: Sequence[Heading]
    tabs: Sequence[str] = ()
    in_openings: bool = False

    @property
    def title(self) -> str:
        return self.lang.title(self.profile.title)


@dataclass(frozen=True)
class Prose:
    """Each plate is printed wherever the HTML has an element with its key as the id."""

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


class _Book:
    def __init__(self, volume: Volume, prose: Prose) -> None:
        self.volume, self.writer, self._paper = volume, PdfWriter(), Paper.named(volume.profile.paper)
        self._objects, self._faces = Objects(self.writer), Faces()
        self._headings = (Heading("contents", volume.lang.pgettext("volume", "Contents")), *volume.headings)
        self.anchors: dict[str, _Place] = {}
        self._overlays: list[Plate] = []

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
        added = self.writer.add_page(page, excluded_keys=["/Contents"])
        added[NameObject("/Contents")] = self._objects.stream(_enclosed(page))
        self._overlays.append(Plate())
        for name, (x, y, *_) in anchors.items():
            if name in plates:
                self._overlays[-1].place(plates[name], x * _PIXEL, y * _PIXEL)
            else:
                self.anchors.setdefault(name, _Place(len(self._overlays), y * _PIXEL))

    def add(self, page: Page) -> None:
        number = len(self.writer.pages) + 1
        if page.opens and number % 2:
            self.add(Page(Plate()))
            number += 1
        added = self.writer.add_blank_page(self._paper.width, self._paper.height)
        added[NameObject("/Resources")] = self._resources
        if page.anchor:
            self.anchors[page.anchor] = _Place(number, 0)
        self._print(added, number, framed(page, number, self._paper, self.volume.tabs))

    def _print(self, page: PageObject, number: int, sheet: Plate) -> None:
        height, links = self._paper.height, []
        for baseline, cells in sheet.linked:
            sheet.line(baseline, (self._numbered(cell) if isinstance(cell, Folio) else cell for cell in cells))
            links += [self._link(cell, height - baseline) for cell in cells if isinstance(cell, Folio)]
        if links:
            page[NameObject("/Annots")] = as_object([*page.get("/Annots", []), *links])
        drawn = "\n".join([f"q 1 0 0 1 0 {height:.2f} cm", *sheet.operators, "Q\n"])
        self._faces.note(drawn)
        before = [page.raw_get("/Contents")] if "/Contents" in page else []
        streams = [*before, self._objects.stream(drawn.encode()), self._imprints[number % 2]]
        page[NameObject("/Contents")] = as_object(streams)

    def _numbered(self, folio: Folio) -> Cell:
        return Cell.ending(folio.left + folio.width, str(self.anchors[folio.anchor].page), folio.style)

    def _link(self, folio: Folio, level: float) -> IndirectObject:
        box = [folio.left, level - 0.3 * folio.style.size, folio.left + folio.width, level + folio.style.size]
        link = {"Type": "/Annot", "Subtype": "/Link", "Rect": box, "Border": [0, 0, 0], "Dest": folio.anchor}
        return self._objects.add(link)

    def finish(self) -> None:
        volume, writer = self.volume, self.writer
        starts = {self.anchors[heading.anchor].page: heading.title for heading in self._headings if not heading.nested}
        place = ""
        for number, overlay in enumerate(self._overlays, 1):
            place = f"{volume.name} · {starts[number]}" if number in starts else place
            sheet = framed(Page(Plate(), place), number, self._paper, ())
            sheet.place(overlay, 0, 0)
            self._print(writer.pages[number - 1], number, sheet)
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
