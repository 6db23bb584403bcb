"""A volume from its pieces. Each is typeset alone and then forgotten, so a thick volume needs no more memory."""

import gc
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from markupsafe import Markup
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Destination, Fit, IndirectObject, NameObject, TextStringObject

from toothtables import __version__
from toothtables.profile import Profile
from toothtables.publish.language import Language
from toothtables.publish.pdf import typeset
from toothtables.publish.rendering import render

_STYLESHEETS = ("shared/chapter.css", "handbook/volume.css")
_POINTS_PER_PIXEL = 0.75
_POINTS_PER_MM = 72 / 25.4
_PAPER_MM = {"A4": (210.0, 297.0), "Letter": (215.9, 279.4)}


@dataclass(frozen=True)
class Paper:
    """A page for two-sided binding, in points."""

    width: float
    height: float
    inner: float = 20 * _POINTS_PER_MM
    outer: float = 13 * _POINTS_PER_MM

    @classmethod
    def named(cls, name: str) -> "Paper":
        width, height = _PAPER_MM[name]
        return cls(width * _POINTS_PER_MM, height * _POINTS_PER_MM)

    @property
    def measure(self) -> float:
        return self.width - self.inner - self.outer


@dataclass(frozen=True)
class Heading:
    """A line of the contents, and a bookmark. `anchor` is the id of the place that it leads to."""

    anchor: str
    title: str
    nested: bool = False


@dataclass(frozen=True)
class Volume:
    """`name` is in the running head; `tabs` name the thumb tabs, from the top of the page down."""

    profile: Profile
    lang: Language
    name: str
    summary: str
    headings: Sequence[Heading]
    tabs: Sequence[int] = ()

    @property
    def title(self) -> str:
        return self.lang.title(self.profile.title)


@dataclass(frozen=True)
class _Piece:
    pdf: bytes
    pages: int
    anchors: dict[str, tuple[int, float]]
    """Each anchor's page in the volume, from 1, and its height above the foot of the page."""


def bind(volume: Volume, bodies: Iterable[Markup], path: Path) -> dict[str, int]:
    """Write a title page, the contents and the bodies, each from a new page. Returns the page of every anchor."""

    def front(page_of: Callable[[str], int]) -> _Piece:
        return _typeset(volume, render("handbook/front.html", volume.lang, volume=volume, page_of=page_of), 1)

    # The contents take the same room whatever their page numbers, so a dry run tells where the body starts.
    pieces = [front(lambda _: 0)]
    for body in bodies:
        pieces.append(_typeset(volume, body, 1 + sum(piece.pages for piece in pieces)))
        gc.collect()  # A typeset piece is full of cycles, and would linger while the next one grows.
    pages = {anchor: page for piece in pieces for anchor, (page, _) in piece.anchors.items()}
    pieces[0] = front(pages.__getitem__)
    _join(volume, pieces).write(path)
    return pages


def _typeset(volume: Volume, body: Markup, first_page: int) -> _Piece:
    paper = Paper.named(volume.profile.paper)
    html = render("handbook/page.html", volume.lang, volume=volume, paper=paper, body=body, first_page=first_page)
    document = typeset(html, _STYLESHEETS)
    anchors = {
        anchor: (number, (page.height - place[1]) * _POINTS_PER_PIXEL)
        for number, page in enumerate(document.pages, first_page)
        for anchor, place in page.anchors.items()
    }
    _keep_links_to_other_pieces(document, volume.headings)
    return _Piece(document.write_pdf(), len(document.pages), anchors)


def _keep_links_to_other_pieces(document: Any, headings: Sequence[Heading]) -> None:
    """WeasyPrint drops a link whose anchor it has not seen. A link holds only the name, which `_join` places."""
    for heading in headings:
        document.pages[0].anchors.setdefault(heading.anchor, (0, 0, 0, 0))


def _join(volume: Volume, pieces: Sequence[_Piece]) -> PdfWriter:
    writer = PdfWriter()
    writer.pdf_header = "%PDF-1.7"
    # pypdf tells its readers apart by their addresses, so all must outlive the copying.
    readers = [PdfReader(io.BytesIO(piece.pdf)) for piece in pieces]
    pages = [writer.add_page(page) for reader in readers for page in reader.pages]
    anchors = {anchor: place for piece in pieces for anchor, place in piece.anchors.items()}
    for anchor, (page, top) in sorted(anchors.items()):
        target = pages[page - 1].indirect_reference
        assert target is not None
        writer.add_named_destination_object(Destination(anchor, target, Fit.xyz(0, top)))
    parent: IndirectObject | None = None
    for heading in (Heading("contents", volume.lang.pgettext("volume", "Contents")), *volume.headings):
        page, top = anchors[heading.anchor]
        under = parent if heading.nested else None
        bookmark = writer.add_outline_item(heading.title, page - 1, under, fit=Fit.xyz(0, top))
        parent = under or bookmark
    writer.add_metadata({"/Title": f"{volume.title}: {volume.name}", "/Creator": f"toothtables {__version__}"})
    writer.root_object[NameObject("/Lang")] = TextStringObject(volume.lang.code)
    writer.page_mode = "/UseOutlines"
    return writer
