"""What the search box reads: the catalogue's listings, and the chapters' words section by section."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from markupsafe import Markup, escape
from pydantic_core import to_json

from toothtables.publish.site.pages import Page, language_folder
from toothtables.typesetting.language import Language

_EVERYDAY_PHI = 1.35
"""Between 1.26 and 1.41. Where a query names no φ, the nearest to it come first, and those of exams last."""

_HEADING_OR_TERM = re.compile(r'<(h[23]|dt) id="([^"]+)"[^>]*>(.*?)</\1>', re.DOTALL)
_NOT_PROSE = re.compile(r"<(table|svg|pre)\b.*?</\1>", re.DOTALL)


def write_search(pages: Sequence[Page], settings: dict[str, Any], lang: Language, site: Path) -> None:
    """`settings` are the finder's, which its readers need on every page."""
    per_decade, usual = len(settings["terms"]), settings["strides"]
    listings = [listing for page in pages for listing in page.listings]
    listings.sort(
        key=lambda listing: (listing.stride not in usual, abs(10 ** (listing.stride / per_decade) - _EVERYDAY_PHI))
    )
    index = {
        "settings": settings,
        "listings": [{key: fact for key, fact in asdict(each).items() if fact is not None} for each in listings],
        "sections": [section for page in pages if not page.listings for section in _sections(page)],
        "words": {
            "found": lang.gettext("Found: {count}"),
            "firstOf": lang.gettext("The first {shown} of {count}. Name φ or the number of speeds to narrow them."),
            "nothing": lang.gettext("Nothing found"),
            "noRow": lang.gettext("This edition has no row {label}."),
            "finder": lang.gettext("Find the teeth for a gearbox"),
        },
    }
    path = site / language_folder(lang.code) / "assets/search/index.js"
    path.write_bytes(b"const SEARCH = %b;\n" % to_json(index, ensure_ascii=True))


def _sections(page: Page) -> Iterator[dict[str, str]]:
    """The page's opening, and what stands under each heading. A term's definition is a section of its own."""
    lead, *rest = _HEADING_OR_TERM.split(_NOT_PROSE.sub(" ", page.prose))
    parts = [("", "", lead), *zip(rest[1::4], rest[2::4], rest[3::4], strict=True)]
    for anchor, heading, text in parts:
        address = f"{page.address}.html{'#' * bool(anchor)}{anchor}"
        yield {"address": address, "page": escape(page.title), "heading": _words(heading), "text": _words(text)}


def _words(html: str) -> str:
    """Without any tag but those of powers and subscripts, which a formula cannot do without.

    >>> _words('<p>g = <b>10</b><sup>k/40</sup> &lt; 2</p><p>So</p>')
    'g = 10<sup>k/40</sup> &lt; 2 So'
    """
    spaced = re.sub(r"</(?:p|li|dd|caption|figcaption)>|<br>", " ", html)
    pieces = re.split(r"(</?su[bp]>)", re.sub(r"<(?!/?su[bp]>)[^>]*>", "", spaced))
    text = "".join(piece if at % 2 else str(escape(Markup(piece).unescape())) for at, piece in enumerate(pieces))
    return re.sub(r"[ \n]+", " ", text).strip()
