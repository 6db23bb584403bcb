"""From a profile's catalogue to an edition's rows."""

from base64 import b64decode, b64encode
from collections.abc import Collection, Sequence
from dataclasses import astuple, replace
from functools import partial
from itertools import starmap
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from toothtables.building.cache import Cache
from toothtables.building.ready import search_ready
from toothtables.building.workers import Workers
from toothtables.common.digest import digest, source_digest
from toothtables.companions import COMPANIONS, Companion
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import Phi
from toothtables.search.fronts import packed_front, packed_fronts
from toothtables.search.question import Question
from toothtables.standards.profile import Imprint, Profile
from toothtables.tables import catalogue
from toothtables.tables.best import best_rows
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.explaining import rules_in_the_way
from toothtables.tables.figures import figures_of
from toothtables.tables.rows import as_rows, row_columns
from toothtables.tables.wider import wider_formulas

Page = tuple[Phi, int]
"""A φ and a number of steps, to which the desk handbook gives a page."""

_TABLES_CODE = ("search", "kinematics", "tables/explaining.py", "building/searching.py")
_CHOOSING_CODE = (*_TABLES_CODE, "tables", "standards/profile.py")
_COMPANIONS_CODE = (*_TABLES_CODE, "tables", "standards/profile.py", "companions/use.py")


def choose_entries(
    profile: Profile, phis: Collection[Phi], formulas: Collection[Formula], cache: Path, workers: Workers
) -> list[Entry]:
    """The catalogue at some φ: all of it, or what it has of some formulas."""

    def may_be_wider(phi: Phi, steps: int) -> bool:
        plain = catalogue.plain_formulas(profile, phi, steps)
        return not formulas or any(formula.steps == steps and formula not in plain for formula in formulas)

    pages = [(phi, steps) for phi in phis for steps in catalogue.steps_at(profile, phi) if may_be_wider(phi, steps)]
    kept = Cache(cache)
    if unknown := [page for page in pages if not kept.has(_page_key(profile, page))]:
        _prepare(profile, workers)
        workers.map("Choosing the formulas", partial(_wider_formulas, profile, kept), unknown)
    wider = [Entry.of(profile, page[0], formula) for page in pages for formula in _wider_formulas(profile, kept, page)]
    listed = [entry for entry in (*catalogue.entries(profile), *wider) if entry.phi in phis]
    return catalogue.in_order(entry for entry in listed if not formulas or entry.formula in formulas)


def _page_key(profile: Profile, page: Page) -> str:
    phi, steps = page
    searched = _any_question(profile), profile.series, profile.formulas, phi, phi in profile.exam_phis
    judged = profile.grading, profile.merit, profile.textbook.tolerance
    return f"{phi}-steps-{steps}-{digest(searched, judged, source_digest(*_CHOOSING_CODE))}"


def _wider_formulas(profile: Profile, cache: Cache, page: Page) -> list[Formula]:
    def choose() -> list[list[tuple[Any, ...]]]:
        return [[astuple(group) for group in formula.groups] for formula in wider_formulas(profile, *page)]

    return [Formula(tuple(starmap(Group, groups))) for groups in cache.fetch(_page_key(profile, page), choose)]


def _any_question(profile: Profile) -> Question:
    return Question.of(profile, profile.phis[0], Formula.of([2]), profile.series.firsts[0], Layout.PRACTICAL)


def _prepare(profile: Profile, workers: Workers) -> None:
    """One process compiles the kernel, where that is needed, and the others find it on disk."""
    title = "Preparing the search"
    if all(done.description != title for done in workers.progress.tasks):
        workers.map(title, packed_front, [_any_question(profile)])


def search_edition(
    profile: Profile, entries: Sequence[Entry], languages: Sequence[str], store: Path, cache: Path, workers: Workers
) -> Edition:
    """Search every entry, the ready drives and, for a whole catalogue, the companions. The rows stay in `store`."""
    whole = set(entries) >= set(catalogue.entries(profile))
    whole = whole and list(entries) == choose_entries(profile, profile.table_phis, (), cache, workers)
    edition = Edition(profile, tuple(entries), tuple(languages), store, whole)
    kept = Cache(cache)
    if unsearched(profile, entries, cache):
        _prepare(profile, workers)
    bare = replace(edition, entries=())
    workers.map("Searching the tables", partial(search_entry, bare, kept), entries)
    edition = replace(edition, ready=search_ready(profile, entries, kept, workers))
    if not edition.whole:
        return edition
    names = workers.map("Searching the companions", partial(_search_companion, bare, kept), COMPANIONS)
    return replace(edition, companions=tuple(sorted(name for tables in names for name in tables)))


def unsearched(profile: Profile, entries: Sequence[Entry], cache: Path) -> list[Entry]:
    return [entry for entry in entries if not Cache(cache).has(_entry_key(profile, entry))]


def _questions(profile: Profile, entry: Entry) -> list[Question]:
    firsts = profile.series.firsts
    return [
        Question.of(profile, entry.phi, entry.formula, first, layout) for first in firsts for layout in entry.layouts
    ]


def _entry_key(profile: Profile, entry: Entry) -> str:
    # One question holds every setting that the search sees, but for the rest of the series.
    series = profile.series
    questions = [Question.of(profile, entry.phi, entry.formula, series.firsts[0], each) for each in entry.layouts]
    return f"{entry.slug}-{digest(questions, series.terms, series.against_exact, source_digest(*_TABLES_CODE))}"


def search_entry(edition: Edition, cache: Cache, entry: Entry) -> None:
    def search() -> dict[str, Any]:
        count = len(entry.layouts)
        by_layout = [packed_fronts(each, [q.terms for q in questions[::count]]) for each in questions[:count]]
        fronts = [front for selection in zip(*by_layout, strict=True) for front in selection]
        empty = [q for q, rows in zip(questions, fronts, strict=True) if not len(rows) and q.layout.ruled]
        emptied = [(q.terms[0].nominal, q.layout, rules) for q in empty if (rules := rules_in_the_way(q))]
        teeth = b64encode(np.concatenate(fronts).astype(kind).tobytes()).decode()
        return {"teeth": teeth, "rows": list(map(len, fronts)), "emptied": emptied}

    questions, formula = _questions(edition.profile, entry), entry.formula
    kind = np.min_scalar_type(edition.profile.limits.max_sum).newbyteorder("<")
    found = cache.fetch(_entry_key(edition.profile, entry), search)
    edition.keep(f"{entry.slug}-emptied", found["emptied"])
    teeth = np.frombuffer(b64decode(found["teeth"]), kind).astype(np.int32)
    fronts = np.split(teeth.reshape(-1, len(formula.groups), max(formula.sizes) + 1), np.cumsum(found["rows"])[:-1])
    figures = figures_of(questions, edition.profile, fronts)
    best = best_rows(figures, formula, edition.profile)
    columns = row_columns(questions, edition.profile, figures, best)
    edition.keep(entry.slug, pd.DataFrame(columns, copy=False))
    printed = columns["best"] | (columns["selected"] != "")
    edition.keep(f"{entry.slug}-printed", as_rows({name: column[printed] for name, column in columns.items()}))
    practical = [
        row.merit for question, row in zip(questions, best, strict=True) if row and question.layout is Layout.PRACTICAL
    ]
    edition.keep(f"{entry.slug}-merits", practical)


def _search_companion(edition: Edition, cache: Cache, companion: Companion) -> list[str]:
    def search() -> dict[str, Any]:
        tables = companion.tables(edition.profile)
        return {
            name: {"types": table.dtypes.astype(str).to_dict(), "columns": table.to_dict("list")}
            for name, table in tables.items()
        }

    searched = replace(
        edition.profile, name="", title="", paper="", languages=(), second_hand=False, imprint=Imprint("", "", "")
    )
    code = source_digest(*_COMPANIONS_CODE, f"companions/{companion.name}")
    tables = cache.fetch(f"{companion.name}-{digest(searched, code)}", search)
    for name, table in tables.items():
        edition.keep(name, pd.DataFrame(table["columns"]).astype(table["types"]))
    return list(tables)
