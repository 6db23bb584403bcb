"""The introductory and the companion volume: the site's chapters, bound."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from markupsafe import Markup

from toothtables.publish.handbook.binding import Prose, Volume, bind
from toothtables.publish.handbook.bodies import with_plates
from toothtables.publish.handbook.contents import Heading
from toothtables.publish.handbook.pages import Paper
from toothtables.publish.introduction import introduction_chapters
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import Chapter, as_volume

_SECTION = re.compile(r'<h2\b(?:[^>]*? id="([^"]*)")?[^>]*>(.*?)</h2>', re.DOTALL)
_CHAPTER = Markup('<section class="{kind}"><h1 id="{slug}">{title}</h1>{body}</section>')


def write_introduction(edition: Edition, lang: Language, pages: Mapping[Entry, int], path: Path) -> None:
    """`pages` has the page of each plain formula in its own volume."""
    headings, prose = set_chapters(introduction_chapters(edition, lang, pages), edition.profile, lang, run_on=True)
    name = lang.pgettext("volume", "Introduction")
    summary = lang.gettext("How to use the tables, the method, a worked example and the auxiliary tables")
    bind(Volume(edition.profile, lang, name, [summary], headings), prose, (), path)


def write_companion(edition: Edition, lang: Language, chapters: Sequence[Chapter], path: Path) -> None:
    if chapters:
        headings, prose = set_chapters(chapters, edition.profile, lang)
        name = lang.pgettext("volume", "Companion volume")
        summary = lang.gettext("Drives beyond the ordinary gearbox")
        bind(Volume(edition.profile, lang, name, [summary], headings), prose, (), path)


def set_chapters(
    chapters: Sequence[Chapter], profile: Profile, lang: Language, run_on: bool = False
) -> tuple[list[Heading], Prose]:
    """The chapters' headings, and the chapters with an anchor at each, numbered right through, with a bibliography.

    Each starts a new page, unless they `run_on`.
    """
    headings: list[Heading] = []
    bodies = []

    def section(match: re.Match[str]) -> str:
        headings.append(Heading(match[1] or f"section-{len(headings)}", Markup(match[2]).striptags(), nested=True))
        return f'<h2 id="{headings[-1].anchor}">{match[2]}</h2>'

    for chapter in as_volume(chapters, lang):
        headings.append(Heading(chapter.slug, chapter.title))
        body = Markup(_SECTION.sub(section, str(chapter.body)))
        bodies.append(
            _CHAPTER.format(
                kind="chapter runs-on" if run_on else "chapter", slug=chapter.slug, title=chapter.title, body=body
            )
        )
    return headings, with_plates("".join(bodies), Paper.named(profile.paper).measure)
