"""Which pages the site has, and what each of them says."""

import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from operator import itemgetter
from typing import Any, TypeAlias

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup

from toothtables.common.figures import plain
from toothtables.kinematics.series import Phi
from toothtables.publish.introduction import introduction_chapters
from toothtables.publish.ready import key_facts, printed_table
from toothtables.publish.site import ready
from toothtables.publish.site.data import by_steps, finder_settings
from toothtables.publish.site.downloads import Download, shelves
from toothtables.publish.site.screen import for_screen, list_of_contents, with_downloads
from toothtables.publish.site.table_rows import FINDER, marks, rows_by_selection
from toothtables.publish.site.words import first_words, speeds, steel_names
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.overview import printed_rows, typical_rows
from toothtables.tables.ready import ReadyLine
from toothtables.typesetting.diagrams import structural_grid
from toothtables.typesetting.language import SOURCE_LANGUAGE, Language
from toothtables.typesetting.rendering import Chapter, as_page, render
from toothtables.typesetting.typography import printed_formula

_GRID_HEIGHT = 170
"""Points: as tall as the words beside it, so that the table starts on the first screen."""

_NAMES_COMMAND = re.compile(r"<code[^>]*>[^<]*toothtables")


@dataclass(frozen=True)
class Listing:
    """What the search box finds by its facts. `address` is from the language's folder.

    `first` is an index in the series. With `steps` and no `first`, it is a page that has every selection, each
    under an anchor like `from-31.5`.
    """

    address: str
    title: str
    stride: int
    steps: int | None = None
    formula: str | None = None
    first: int | None = None


@dataclass(frozen=True)
class Page:
    """The search finds it by its `listings`, or else by its `prose`, in HTML. One that is `alone` has no side bar."""

    address: str
    title: str
    body: Callable[[], str]
    prose: str = ""
    listings: Sequence[Listing] = ()
    alone: bool = False


Contents: TypeAlias = list[tuple[str, "Page | Contents"]]


def language_folder(code: str) -> str:
    return "" if code == SOURCE_LANGUAGE else f"{code}/"


def top_of(lang: Language) -> str:
    """The way from a language's folder to the files that all languages share."""
    return "../" if language_folder(lang.code) else ""


def pages_of(sections: Contents) -> list[Page]:
    return [page for _, item in sections for page in ([item] if isinstance(item, Page) else pages_of(item))]


def page_settings(edition: Edition, lang: Language) -> dict[str, Any]:
    """The scripts' `SETTINGS`."""
    return {**finder_settings(edition, lang), "top": top_of(lang), "words": first_words(lang)}


def contents(edition: Edition, lang: Language, downloads: Sequence[Download], companions: list[Chapter]) -> Contents:
    def body(template: str, **context: Any) -> Callable[[], str]:
        shared = {"edition": edition, "profile": edition.profile, "top": top_of(lang), "by_steps": by_steps}
        return partial(render, f"site/{template}.html", lang, speeds=partial(speeds, lang=lang), **shared, **context)

    def phi_section(phi: Phi) -> tuple[str, Contents]:
        name = f"φ\N{NO-BREAK SPACE}{lang.number(phi.name)}"
        title = lang.gettext("Formulas at φ {phi}").format(phi=lang.number(phi.name))
        listed = [Listing(f"tables/{phi}/index.html", title, phi.stride)]
        text = body("phi", phi=phi, title=title, best_first=edition.best_first)
        index = Page(f"tables/{phi}/index", title, text, listings=listed)
        entries = [each for alike in by_steps(edition.entries_at(phi)).values() for each in edition.best_first(alike)]
        return name, [(name, index), *map(formula_page, entries)]

    def ready_page(phi: Phi) -> tuple[str, Page]:
        def listing(line: ReadyLine) -> Listing:
            named = lang.gettext("Ready drive, with its modules")
            first = edition.profile.series.floor(line.first)
            return Listing(ready.address(line), named, phi.stride, line.steps, line.formula, first)

        own = [table for table in edition.ready if table.phi == phi]
        title = lang.gettext("Ready drives at φ {phi}").format(phi=lang.number(phi.name))
        tables = [printed_table(table, edition.profile, lang) for table in own]
        text = body(
            "ready", title=title, tables=tables, anchor=ready.anchor, sheet=ready.sheet, **key_facts(tables, lang)
        )
        drives = (line for table in own for line in ready.sound_drives(table))
        listed = [Listing(f"ready/{phi}.html", title, phi.stride), *map(listing, drives)]
        return f"φ\N{NO-BREAK SPACE}{lang.number(phi.name)}", Page(
            f"ready/{phi}", title, text, listings=listed, alone=True
        )

    def formula_page(entry: Entry) -> tuple[str, Page]:
        formula = entry.formula
        printed = printed_formula(formula)
        named = {"formula": printed, "phi": lang.number(entry.phi.name), "speeds": speeds(formula.steps, lang)}
        title = lang.gettext("{formula} at φ {phi}: {speeds}").format(**named)
        address = f"tables/{entry.phi}/{formula.slug}"
        listed = [Listing(f"{address}.html", title, entry.phi.stride, formula.steps, formula.name)]
        page = Page(address, title, partial(formula_body, entry), listings=listed)
        return f"{printed} · {named['speeds']}", page

    def formula_body(entry: Entry) -> str:
        series, rows = edition.profile.series, printed_rows(edition, entry, entry.layouts)
        filled = {first: {row["layout"] for row in own} for first, own in itertools.groupby(rows, itemgetter("first"))}
        last = (entry.formula.steps - 1) * entry.phi.stride
        ends = [(series.at(first).nominal, series.at(first + last).nominal) for first in series.firsts]
        top, *rests = body(
            "formula",
            entry=entry,
            finder=FINDER,
            ready=ready.by_selection(edition, entry),
            ready_address=ready.address,
            marks=marks(lang),
            grid=structural_grid(entry.formula, lang, (40 + 48 * len(entry.formula.groups), _GRID_HEIGHT)),
            rules_in_the_way=edition.rules_in_the_way(entry),
            selections=[(first, last, filled.get(first, ())) for first, last in ends],
        )().split("<!-- rows -->")
        written = rows_by_selection(rows, lang)
        return "".join(
            [top, *(written.get(first, "") + str(rest) for (first, _), rest in zip(ends, rests, strict=True))]
        )

    finder, tables, files = lang.gettext("Finder"), lang.gettext("Tables"), lang.gettext("Downloads")
    intro = (
        lang.pgettext("site section", "Guide"),
        _chapters("guide", introduction_chapters(edition, lang), downloads, lang),
    )
    more = lang.pgettext("site section", "Other drives"), _chapters("companion", companions, downloads, lang)
    packed = htmlsafe_json_dumps(page_settings(edition, lang), ensure_ascii=False, separators=(",", ":"))
    steels = steel_names(edition.profile, lang)
    home = body("finder", steels=steels, settings_json=packed, example=_example(edition), guide=intro[1])
    shelf = body("downloads", **shelves(downloads, lang))()
    sections: Contents = [
        (finder, Page("index", finder, home, alone=True)),
        (lang.gettext("Ready drives"), list(map(ready_page, dict.fromkeys(table.phi for table in edition.ready)))),
        (tables, [(tables, Page("tables/index", tables, body("tables"))), *map(phi_section, edition.phis)]),
        intro,
        more,
        (files, Page("downloads", files, lambda: shelf, shelf, alone=True)),
        (lang.pgettext("site section", "Install"), _install_page(body("install")(), lang)),
    ]
    return [section for section in sections if section[1]]


def _install_page(text: str, lang: Language) -> Page:
    title, body = lang.gettext("Install the command"), for_screen(text)
    return Page("install", title, lambda: _with_title(title, body), body, alone=True)


def _with_title(title: str, body: str) -> str:
    return Markup('<h1>{}</h1><div class="chapter">{}</div>').format(title, Markup(body))


def _example(edition: Edition) -> dict[str, Any] | None:
    """An everyday request that the edition answers, and the label of one of its rows."""
    series = edition.profile.series
    for entry, row in typical_rows(edition, edition.entries):
        terms = series.selection(series.floor(row["first"]), entry.phi, entry.formula.steps)
        ends = {"first": plain(terms[0].nominal), "last": plain(terms[-1].nominal)}
        return {"query": {**ends, "steps": len(terms)}, "label": row["label"]}
    return None


def _chapters(section: str, chapters: Sequence[Chapter], downloads: Sequence[Download], lang: Language) -> Contents:
    def page(chapter: Chapter) -> Page:
        body = with_downloads(for_screen(as_page(chapter, lang).body), downloads, f"../{top_of(lang)}")
        link = Markup('<p><a href="../install.html">{}</a></p>').format(lang.gettext("Install the command"))
        parts = list_of_contents(body, lang), body, link if _NAMES_COMMAND.search(body) else ""
        whole = _with_title(chapter.title, "".join(parts))
        return Page(f"{section}/{chapter.slug}", chapter.title, lambda: whole, body)

    return [(chapter.title, page(chapter)) for chapter in chapters]
