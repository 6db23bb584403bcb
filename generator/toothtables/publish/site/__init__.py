"""The site: a finder, a page for each φ and formula, the handbook's chapters and the downloads."""

from collections.abc import Sequence
from functools import partial
from operator import call
from pathlib import Path

from toothtables.edition import Edition
from toothtables.publish.language import SOURCE_LANGUAGE, language
from toothtables.publish.rendering import render
from toothtables.publish.site.data import write_data
from toothtables.publish.site.downloads import Download, gather_downloads
from toothtables.publish.site.fonts import write_fonts
from toothtables.publish.site.pages import contents, language_folder
from toothtables.publish.site.shell import write_pages
from toothtables.workers import Workers


def write_site(edition: Edition, folder: Path, downloads: Sequence[Path], workers: Workers) -> None:
    """Fill an empty folder with a site that needs nothing outside it."""
    offered = gather_downloads(downloads, folder)
    languages = [partial(_write_language, edition, folder, offered, code) for code in edition.languages]
    workers.map("Site", call, [*languages, partial(write_data, edition, folder), partial(write_fonts, folder)])
    if SOURCE_LANGUAGE not in edition.languages:
        # A language keeps its address in every edition, so the front door leads on to it.
        lang = language(edition.languages[0])
        door = render("site/door.html", lang, profile=edition.profile, home=f"{language_folder(lang.code)}index.html")
        (folder / "index.html").write_bytes(door.encode())


def _write_language(edition: Edition, folder: Path, downloads: Sequence[Download], code: str) -> None:
    lang = language(code)
    write_pages(edition, lang, contents(edition, lang, downloads), folder)
