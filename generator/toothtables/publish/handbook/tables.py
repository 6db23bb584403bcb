"""The volume of one series ratio: how to read a row, then each formula's selected rows."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from markupsafe import Markup

from toothtables.catalogue import Entry
from toothtables.edition import Edition
from toothtables.explaining import emptying_rules
from toothtables.kinematics.limits import Layout, Rule
from toothtables.kinematics.series import Phi
from toothtables.overview import printed_rows, typical_rows
from toothtables.profile import Profile
from toothtables.publish.diagrams import structural_grid
from toothtables.publish.handbook.binding import Heading, Paper, Volume, bind
from toothtables.publish.handbook.columns import later_speeds, set_rows
from toothtables.publish.language import Language
from toothtables.publish.rendering import render
from toothtables.rows import Row
from toothtables.search.question import Question

_TYPE_SIZE = 7.5
_PADDING = 3.0
_FIRST_SPEED_ROOM = 5000
_SELECTIONS_A_PIECE = 320
"""About 35 pages. Fewer would repeat the embedded fonts too often, and more would take more memory."""

_STEPS_BESIDE_TEXT = 18
_NARROW_GRID = 260


@dataclass(frozen=True)
class _Selection:
    first: float
    later_speeds: str
    rows: list[tuple[str, list[str]]]
    """Each row's layout and lines."""

    @property
    def has_practical(self) -> bool:
        return any(layout == Layout.PRACTICAL for layout, _ in self.rows)


def write_table_volume(edition: Edition, phi: Phi, lang: Language, path: Path) -> dict[Entry, int]:
    """Returns the page on which each formula starts."""
    entries = edition.entries_at(phi)
    steps = sorted({entry.formula.steps for entry in entries})
    summary = lang.ngettext("{count} structure formula", "{count} structure formulas", len(entries))
    volume = Volume(
        edition.profile,
        lang,
        f"φ\N{NO-BREAK SPACE}{lang.number(phi.name)}",
        summary.format(count=len(entries)),
        list(_headings(entries, lang)),
        steps,
    )
    pages = bind(volume, _bodies(edition, entries, lang), path)
    return {entry: pages[_anchor(entry)] for entry in entries}


def _anchor(entry: Entry) -> str:
    return f"formula-{entry.formula}"


def _speeds(steps: int, lang: Language) -> str:
    return lang.ngettext("{count} speed", "{count} speeds", steps).format(count=steps)


def _headings(entries: Sequence[Entry], lang: Language) -> Iterator[Heading]:
    yield Heading("reading", lang.gettext("How to read a row"))
    for steps, alike in groupby(entries, lambda entry: entry.formula.steps):
        formulas = [Heading(_anchor(e), f"{e.formula}  ({e.formula.typeset})", nested=True) for e in alike]
        yield from (Heading(formulas[0].anchor, _speeds(steps, lang)), *formulas)


def _bodies(edition: Edition, entries: Sequence[Entry], lang: Language) -> Iterator[Markup]:
    yield _how_to_read(edition, entries, lang)
    count = max(1, _SELECTIONS_A_PIECE // edition.profile.series.per_decade)
    for start in range(0, len(entries), count):
        yield Markup().join(_formula(edition, entry, lang) for entry in entries[start : start + count])


def _set(profile: Profile, entry: Entry, rows: list[Row], lang: Language) -> tuple[list[str], list[_Selection]]:
    """The column heads, and every selection with those of the rows that are its own."""
    if not rows:
        return [], []
    measure = int(1000 * (Paper.named(profile.paper).measure - 2 * _PADDING) / _TYPE_SIZE)
    setting = set_rows(rows, entry.formula, lang, measure)
    selections = {}
    for first in profile.series.firsts:
        terms = profile.series.selection(first, entry.phi, entry.formula.steps)
        speeds = later_speeds(terms, lang, measure - _FIRST_SPEED_ROOM)
        selections[terms[0].nominal] = _Selection(terms[0].nominal, speeds, [])
    for row, lines in zip(rows, setting.rows, strict=True):
        selections[row["first"]].rows.append((row["layout"], lines))
    return setting.heads, list(selections.values())


def _formula(edition: Edition, entry: Entry, lang: Language) -> Markup:
    profile, formula = edition.profile, entry.formula
    heads, selections = _set(profile, entry, printed_rows(edition, entry), lang)
    compact_only = [selection.first for selection in selections if selection.rows and not selection.has_practical]
    wide = formula.steps > _STEPS_BESIDE_TEXT
    size = Paper.named(profile.paper).measure if wide else _NARROW_GRID, 36 + 20 * len(formula.groups)
    return render(
        "handbook/formula.html",
        lang,
        profile=profile,
        entry=entry,
        anchor=_anchor(entry),
        speeds=_speeds(formula.steps, lang),
        grid=structural_grid(formula, lang, size, across=True),
        wide=wide,
        heads=heads,
        selections=selections,
        rules_in_the_way={first: _rules_in_the_way(profile, entry, first) for first in compact_only},
    )


def _rules_in_the_way(profile: Profile, entry: Entry, first: float) -> list[Rule]:
    question = Question.of(profile, entry.phi, entry.formula, profile.series.floor(first), Layout.PRACTICAL)
    lifted = emptying_rules(question)
    return [rule for rule in Rule if any(rule in rules for rules in lifted)]


def _how_to_read(edition: Edition, entries: Sequence[Entry], lang: Language) -> Markup:
    entry, row = next(typical_rows(edition, entries), (None, None))
    sample = {}
    if entry and row:
        rows = [other for other in printed_rows(edition, entry) if other["first"] == row["first"]]
        heads, selections = _set(edition.profile, entry, rows, lang)
        selection = next(selection for selection in selections if selection.rows)
        sample = {"heads": heads, "selection": selection}
    return render("handbook/reading.html", lang, profile=edition.profile, sample=sample)
