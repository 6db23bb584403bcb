"""The site: a finder, a page for each φ and formula, the handbook's chapters and the downloads."""

from collections.abc import Sequence
from functools import partial
from operator import call
from pathlib import Path

from toothtables.publish.lent import Chapters, Workers
from toothtables.publish.site.data import write_data
from toothtables.publish.site.downloads import Download, gather_downloads
from toothtables.publish.site.fonts import write_fonts
from toothtables.publish.site.notices import write_notices
from toothtables.publish.site.pages import contents, language_folder, page_settings, pages_of
from toothtables.publish.site.search import write_search
from toothtables.publish.site.shell import write_pages
from toothtables.tables.edition import Edition
from toothtables.typesetting.language import SOURCE_LANGUAGE, language
from toothtables.typesetting.rendering import render


def write_site(
    edition: Edition, folder: Path, downloads: Sequence[Path], companions: Chapters, workers: Workers
) -> None:
    """Fill an empty folder with a site that needs nothing outside it."""
    offered = gather_downloads(downloads, folder)
    languages = [partial(_write_language, edition, folder, offered, companions, code) for code in edition.languages]
    workers.map("Site", call, [*languages, partial(write_data, edition, folder), partial(write_fonts, folder)])
    write_notices(folder)
    if SOURCE_LANGUAGE not in edition.languages:
        # A language keeps its address in every edition, so the front door leads on to it.
        lang = language(edition.languages[0])
        door = render("site/door.html", lang, profile=edition.profile, home=f"{language_folder(lang.code)}index.html")
        (folder / "index.html").write_bytes(door.encode())


def _write_language(
    edition: Edition, folder: Path, downloads: Sequence[Download], companions: Chapters, code: str
) -> None:
    lang = language(code)
    sections = contents(edition, lang, downloads, companions(edition, lang))
    write_pages(edition, lang, sections, folder)
    write_search(pages_of(sections), page_settings(edition, lang), lang, folder)
