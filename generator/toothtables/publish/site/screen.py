"""A chapter, written for print as well, as a page of the site."""

import itertools
import re
from collections.abc import Sequence

from markupsafe import Markup

from toothtables.publish.site.downloads import Download
from toothtables.typesetting.diagrams.svg import TYPE_SIZE
from toothtables.typesetting.language import Language

HEADING = re.compile(r'<h([23]) id="([^"]+)"[^>]*>(.*?)</h\1>', re.DOTALL)

_CELLS_BESIDE_CONTENTS = 8
_HEADINGS_WORTH_A_LIST = 3
_LEAST_LABEL = 11
"""Pixels. A drawing whose labels would be smaller scrolls instead."""

_DRAWING = re.compile(r'<svg\b[^>]*viewBox="0 0 ([\d.]+)[^>]*style="')
_DATA_FILE = re.compile(r"<pre\b.*?</pre>|(?<![\w/-])(?:data/)?([\w-]+)\.csv", re.DOTALL)


def for_screen(body: str) -> str:
    """Number the headings and terms, alike in every language, and let wide things scroll by keyboard too."""
    heading, term = itertools.count(1), itertools.count(1)
    body = re.sub(r"<h([23])(?![^>]* id=)", lambda tag: f'<h{tag[1]} id="s{next(heading)}"', body)
    body = re.sub(r"<dt(?![^>]* id=)", lambda _: f'<dt id="term{next(term)}"', body)
    body = _DRAWING.sub(lambda tag: f"{tag[0]}--least:{float(tag[1]) * _LEAST_LABEL / TYPE_SIZE:.0f}px;", body)
    wide = r"<(table|pre)\b.*?</\1>|(?:<svg\b.*?</svg>)+"
    return re.sub(wide, r'<div class="scroll" tabindex="0">\g<0></div>', body, flags=re.DOTALL)


def is_wide(body: str) -> bool:
    """Whether a table needs the room of the list of contents beside the page."""
    return any(len(re.findall(r"<t[dh]\b", row)) > _CELLS_BESIDE_CONTENTS for row in body.split("<tr"))


def list_of_contents(body: str, lang: Language) -> str:
    """For the top of a page that has none beside it."""
    links = [
        f'<li><a href="#{anchor}">{title}</a></li>' for level, anchor, title in HEADING.findall(body) if level == "2"
    ]
    if not is_wide(body) or len(links) < _HEADINGS_WORTH_A_LIST:
        return ""
    title = lang.pgettext("chapter", "Contents")
    return Markup('<nav class="contents" aria-label="{}"><ul>{}</ul></nav>').format(title, Markup("".join(links)))


def with_downloads(body: str, downloads: Sequence[Download], top: str) -> str:
    """Each data file that the text names leads to its download. `top` is the way to the top of the site."""
    addresses = {file.stem: file.address for file in downloads if not file.language}

    def link(named: re.Match[str]) -> str:
        return f'<a href="{top}{addresses[named[1]]}">{named[1]}.csv</a>' if named[1] in addresses else named[0]

    return _DATA_FILE.sub(link, body)
