"""The introductory chapters of a small edition, as a reader sees them."""

import re
from functools import cache

from markupsafe import Markup

from toothtables.publish.introduction import desk_chapters, introduction_chapters
from toothtables.typesetting.language import language
from toothtables.typesetting.rendering import as_page, as_volume


@cache
def pages(edition, code="en"):
    """The chapters as the site shows them."""
    lang = language(code)
    return {chapter.slug: str(as_page(chapter, lang).body) for chapter in introduction_chapters(edition, lang)}


@cache
def desk(edition, code="en"):
    lang = language(code)
    return {chapter.slug: str(chapter.body) for chapter in as_volume(desk_chapters(edition, lang), lang)}


def text(html):
    return Markup(re.sub("<svg.*?</svg>", "", html, flags=re.S)).striptags().replace("\u00a0", " ")


def tables(body):
    """Each table as rows of cells' texts, its heads among them."""
    return [
        [[text(cell) for cell in re.findall(r"<t[dh]\b.*?</t[dh]>", row, re.S)] for row in rows.split("</tr>")[:-1]]
        for rows in re.findall("<table.*?</table>", body, re.S)
    ]


def number(printed):
    return float(printed.replace("−", "-"))


def found(pattern, words):
    """The numbers that stand at each # of a pattern."""
    return [number(each) for each in re.search(re.escape(pattern).replace(r"\#", r"([+−]?[\d.]*\d)"), words).groups()]
