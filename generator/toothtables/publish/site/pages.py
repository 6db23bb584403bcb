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
from toothtables.publish.site.data import by_steps, finder_settings
from toothtables.publish.site.downloads import Download, shelves
from toothtables.publish.site.table_rows import FINDER, rows_by_selection
from toothtables.publish.site.words import first_words, speeds, steel_names
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.overview import printed_rows, typical_rows
from toothtables.typesetting.diagrams import structural_grid
from toothtables.typesetting.language import SOURCE_LANGUAGE, Language
from toothtables.typesetting.rendering import Chapter, as_page, render
from toothtables.typesetting.typography import printed_formula

_GRID_HEIGHT = 170
"""Points: as tall as the words beside it, so that the table starts on the first screen."""

_NAMES_COMMAND = re.compile(r"<code[^>]*>[^<]*toothtables")


@dataclass(frozen=True)
class Page:
    """`prose` is the HTML that search reads. A page that is `alone` has no side bar."""

    address: str
    title: str
    body: Callable[[], str]
    prose: str = ""
    boost: float = 1.0
    alone: bool = False


Contents: TypeAlias = list[tuple[str, "Page | Contents"]]


def language_folder(code: str) -> str:
    return "" if code == SOURCE_LANGUAGE else f"{code}/"


def top_of(lang: Language) -> str:
    """The way from a language's folder to the files that all languages share."""
    return "../" if language_folder(lang.code) else ""


def contents(edition: Edition, lang: Language, downloads: Sequence[Download], companions: list[Chapter]) -> Contents:
    def body(template: str, **context: Any) -> Callable[[], str]:
        shared = {"edition": edition, "profile": edition.profile, "top": top_of(lang), "by_steps": by_steps}
        return partial(render, f"site/{template}.html", lang, speeds=partial(speeds, lang=lang), **shared, **context)

    def phi_section(phi: Phi) -> tuple[str, Contents]:
        name = f"φ\N{NO-BREAK SPACE}{lang.number(phi.name)}"
        title = lang.gettext("Formulas at φ {phi}").format(phi=lang.number(phi.name))
        index = Page(
            f"tables/{phi}/index", title, body("phi", phi=phi, title=title, best_first=edition.best_first), boost=2
        )
        entries = [each for alike in by_steps(edition.entries_at(phi)).values() for each in edition.best_first(alike)]
        return name, [(name, index), *map(formula_page, entries)]

    def formula_page(entry: Entry) -> tuple[str, Page]:
        formula = entry.formula
        printed = printed_formula(formula)
        named = {"formula": printed, "phi": lang.number(entry.phi.name), "speeds": speeds(formula.steps, lang)}
        title = lang.gettext("{formula} at φ {phi}: {speeds}").format(**named)
        steps = lang.ngettext("{count} step", "{count} steps", formula.steps).format(count=formula.steps)
        # The search reduces a typed formula to its groups' sizes.
        searched = "x".join(group.symbol for group in formula.groups)
        words = f"{formula.typeset} ({searched}), {steps}"
        page = Page(f"tables/{entry.phi}/{formula.slug}", title, partial(formula_body, entry), words)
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
            grid=structural_grid(entry.formula, lang, (40 + 48 * len(entry.formula.groups), _GRID_HEIGHT)),
            rules_in_the_way=edition.rules_in_the_way(entry),
            selections=[(first, last, filled.get(first, ())) for first, last in ends],
        )().split("<!-- rows -->")
        written = rows_by_selection(rows, lang)
        return "".join(
            [top, *(written.get(first, "") + str(rest) for (first, _), rest in zip(ends, rests, strict=True))]
        )

    finder, tables, files = lang.gettext("Finder"), lang.gettext("Tables"), lang.gettext("Downloads")
    intro = lang.pgettext("site section", "Guide"), _chapters("guide", introduction_chapters(edition, lang), lang)
    more = lang.pgettext("site section", "Other drives"), _chapters("companion", companions, lang)
    settings = {**finder_settings(edition, lang), "top": top_of(lang), "words": first_words(lang)}
    packed = htmlsafe_json_dumps(settings, ensure_ascii=False, separators=(",", ":"))
    steels = steel_names(edition.profile, lang)
    home = body("finder", steels=steels, settings_json=packed, example=_example(edition), guide=intro[1])
    sections: Contents = [
        (finder, Page("index", finder, home, alone=True)),
        (tables, [(tables, Page("tables/index", tables, body("tables"))), *map(phi_section, edition.phis)]),
        intro,
        more,
        (files, Page("downloads", files, body("downloads", **shelves(downloads, lang)), "PDF, CSV, JSON", alone=True)),
        (lang.pgettext("site section", "Install"), _install_page(body("install")(), lang)),
    ]
    return [section for section in sections if section[1]]


def _install_page(text: str, lang: Language) -> Page:
    title, body = lang.gettext("Install the command"), _for_screen(text)
    return Page("install", title, lambda: _with_title(title, body), body, boost=2, alone=True)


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


def _chapters(section: str, chapters: Sequence[Chapter], lang: Language) -> Contents:
    def page(chapter: Chapter) -> Page:
        body = _for_screen(as_page(chapter, lang).body)
        link = Markup('<p><a href="../install.html">{}</a></p>').format(lang.gettext("Install the command"))
        whole = _with_title(chapter.title, body + str(link) if _NAMES_COMMAND.search(body) else body)
        return Page(f"{section}/{chapter.slug}", chapter.title, lambda: whole, body)

    return [(chapter.title, page(chapter)) for chapter in chapters]


def _for_screen(body: str) -> str:
    """Number the headings, alike in every language, and let wide things scroll by keyboard too."""
    number = itertools.count(1)
    body = re.sub(r"<h([23])(?![^>]* id=)", lambda tag: f'<h{tag[1]} id="s{next(number)}"', body)
    return re.sub(r"<(table|pre)\b.*?</\1>", r'<div class="scroll" tabindex="0">\g<0></div>', body, flags=re.DOTALL)
