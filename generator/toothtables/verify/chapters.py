"""A chapter's text, from the site's pages and from the PDFs, and the lines of figures that it must hold."""

import html
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from toothtables.tables.built import UNREADABLE, damaged
from toothtables.verify.handbooks import opened, page_text
from toothtables.verify.report import Report

Column = TypeVar("Column")

_VOLUMES = ("handbook", "introduction")
_MOST_COLUMNS = 14
_CHAPTER_PAGES = 12  # with 60 modules a table has five parts


class Chapter(NamedTuple):
    """Its page on the site, what a message calls its tables, and the standard that it alone cites in a volume."""

    slug: str
    tables: str
    cites: str


class Line(NamedTuple):
    """What a message calls it, the words that it starts with, and the figures that follow."""

    name: str
    start: str
    figures: list[str]


def in_parts(columns: Sequence[Column]) -> list[Sequence[Column]]:
    width = math.ceil(len(columns) / math.ceil(len(columns) / _MOST_COLUMNS))
    return [columns[start : start + width] for start in range(0, len(columns), width)]


def words_of(text: str) -> str:
    """With decimal points, single spaces, and one at each end. A PDF gives × as x."""
    return f" {' '.join(text.replace(',', '.').replace('×', 'x').split())} "


def wrong_lines(text: str, lines: Iterable[Line]) -> Iterator[str]:
    words = words_of(text)
    for name, start, figures in lines:
        if words_of(" ".join([start, *figures])) in words:
            continue
        ahead = rf"{re.escape(words_of(start).rstrip())}(?=((?: \S+){{{len(figures)}}}))"
        shown = [found.split() for found in re.findall(ahead, words)]
        nearest = max(shown, key=lambda each: sum(map(str.__eq__, each, figures)), default=figures)
        wrong = [f"{found} for {due}" for found, due in zip(nearest, figures, strict=True) if found != due]
        yield f"{name} has {', '.join(wrong)}" if 0 < 2 * len(wrong) <= len(figures) + 1 else f"{name} is missing"


def copies(chapter: Chapter, parts: Mapping[str, Path], code: str, report: Report) -> Iterator[tuple[str, str]]:
    """Each place that has the chapter, with its text."""
    if "site" in parts:
        name = f"{'' if code == 'en' else f'{code}/'}guide/{chapter.slug}.html"
        try:
            page = (parts["site"] / name).read_text(encoding="utf-8")
        except UNREADABLE as problem:
            report.add(str(damaged(f"site/{name}", problem)))
        else:
            yield f"site/{name}", html.unescape(re.sub(r"<[^>]*>", " ", re.sub("</?sub>", "", page)))
    for name in (f"{code}/{volume}.pdf" for volume in _VOLUMES if "pdf" in parts):
        with opened(parts["pdf"], name, Report()) as document:  # one that does not open is reported elsewhere
            count = len(document)
            from_both_ends = sorted(range(count), key=lambda page: min(page, count - 1 - page))
            cited = next((page for page in from_both_ends if re.search(chapter.cites, page_text(document, page))), None)
            if cited is not None:
                pages = range(max(cited - 1, 0), min(cited + _CHAPTER_PAGES, count))
                yield f"pdf/{name}, from page {cited + 1}", " ".join(page_text(document, page) for page in pages)
            elif count:
                report.fault(f"pdf/{name}", f"has no {chapter.tables}")
