"""The desk handbook: an index, the chapters, the ready drives, and an opening for each φ and number of speeds."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, groupby
from pathlib import Path

from toothtables.kinematics.series import Phi
from toothtables.publish.handbook import ready
from toothtables.publish.handbook.binding import UNDER_A_TITLE, Prose, Volume, bind
from toothtables.publish.handbook.captions import Numbers
from toothtables.publish.handbook.contents import Heading
from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.openings import anchor, opening
from toothtables.publish.handbook.pages import Paper
from toothtables.publish.handbook.plates import Cell, Folio, Plate, Style
from toothtables.publish.handbook.prose import set_chapters
from toothtables.publish.handbook.rows import count_speeds, name_phi
from toothtables.publish.introduction import desk_chapters
from toothtables.publish.introduction.auxiliary import FEWEST_DESK_STEPS
from toothtables.tables.catalogue import Entry, has_textbook
from toothtables.tables.edition import Edition
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import render
from toothtables.typesetting.typography import printed_formula

_RANGE, _PAGE, _HEAD = Style(9), Style(9, SEMIBOLD), Style(8)
_DIVIDER = Style(30, SEMIBOLD)
_SHADE = 0.94
_PHIS_A_PAGE = 9

# In points.
_LEADING, _DIVIDER_DEPTH = (11.0, 17.0), 220.0
_STEPS_WIDTH, _WIDEST_PHI, _PAGE_WIDTH = 44.0, 90.0, 23.0
_HEADS_HEIGHT, _ABOVE_THE_INDEX = 28.0, UNDER_A_TITLE + 60
_READY_LEADING, _ABOVE_THE_READY_INDEX = 12.0, 105.0

Anchors = Mapping[tuple[Phi, int], str]
"""By φ and number of speeds."""


def write_desk_handbook(edition: Edition, lang: Language, path: Path) -> None:
    profile = edition.profile
    entries = [entry for entry in edition.best_entries() if entry.formula.steps >= FEWEST_DESK_STEPS]
    paper = Paper.named(profile.paper)
    of_ready = {(table.phi, table.steps): ready.anchor(table.phi, table.steps) for table in edition.ready}
    ready_index = {f"ready-index-{n}": plate for n, plate in enumerate(_index(of_ready, lang, paper, _READY_LEADING))}
    taken = sum(plate.height + _ABOVE_THE_READY_INDEX for plate in ready_index.values())
    of_tables = {(entry.phi, entry.formula.steps): anchor(entry) for entry in entries}
    index = {f"index-{n}": plate for n, plate in enumerate(_index(of_tables, lang, paper, _LEADING[1], taken))}
    headings, chapters = set_chapters(desk_chapters(edition, lang), profile, lang, run_on=True)
    before = render(
        "handbook/index.html", lang, index=index, ready_index=ready_index, whole=edition.whole, profile=profile
    )
    prose = Prose(before + chapters.html, {**ready_index, **index, **chapters.plates})
    headings = [Heading("index", lang.gettext("Index of the tables")), *headings]
    headings += [*_ready_headings(edition, lang), *_headings(entries, lang)]
    tabs = [ready.tab(lang)] * bool(edition.ready) + list(dict.fromkeys(lang.number(each.phi.name) for each in entries))
    name = lang.pgettext("volume", "Desk handbook")
    summary = [lang.gettext("One gearbox for each series ratio, number of speeds and first speed")]
    volume = Volume(
        profile, lang, name, summary, headings, tabs, in_openings=has_textbook(profile), divider=_divider(lang)
    )
    numbers = Numbers.after(prose.html)
    ready_pages = (page for table in edition.ready for page in ready.ready_pages(table, profile, lang, numbers))
    openings = (page for entry in entries for page in opening(edition, entry, lang, numbers))
    bind(volume, prose, chain(ready_pages, openings), path)


def _divider(lang: Language) -> Plate:
    plate = Plate()
    plate.line(_DIVIDER_DEPTH, [Cell(0, lang.pgettext("volume", "The tables"), _DIVIDER)])
    return plate


def _ready_headings(edition: Edition, lang: Language) -> Iterator[Heading]:
    for table in edition.ready:
        place = ready.anchor(table.phi, table.steps)
        if table is edition.ready[0]:
            yield Heading(place, lang.gettext("Tables of ready drives"))
        title = f"φ {lang.number(table.phi.name)} · {count_speeds(table.steps, lang)}"
        yield Heading(place, title, nested=True, listed=False)


def _headings(entries: Sequence[Entry], lang: Language) -> Iterator[Heading]:
    for _, alike in groupby(entries, lambda entry: entry.phi):
        own = list(alike)
        yield Heading(anchor(own[0]), lang.gettext("Tables for {phi}").format(phi=name_phi(own[0], lang)))
        for entry in own:
            title = f"{count_speeds(entry.formula.steps, lang)} · {printed_formula(entry.formula)}"
            yield Heading(anchor(entry), title, nested=True, listed=False)


def _index(held: Anchors, lang: Language, paper: Paper, most_leading: float, taken: float = 0) -> Iterator[Plate]:
    """One page, unless a profile has more φ or more numbers of speeds than a page can hold.

    It shares that page with what has `taken` some points of it, if it can.
    """
    phis, room = sorted({phi for phi, _ in held}), paper.depth - _ABOVE_THE_INDEX - _HEADS_HEIGHT
    for across in range(0, len(phis), _PHIS_A_PAGE):
        shown = phis[across : across + _PHIS_A_PAGE]
        steps = sorted({steps for phi, steps in held if phi in shown})
        count = math.ceil(len(steps) / math.ceil(len(steps) * _LEADING[0] / room))
        for down in range(0, len(steps), count):
            shared = (room - taken) / count
            leading = min(most_leading, shared if shared >= _LEADING[0] else room / count)
            yield _index_page(held, shown, steps[down : down + count], lang, paper.measure, leading)


def _index_page(
    held: Anchors,
    phis: Sequence[Phi],
    steps: Sequence[int],
    lang: Language,
    measure: float,
    leading: float,
) -> Plate:
    pitch = min(_WIDEST_PHI, (measure - _STEPS_WIDTH) / len(phis))
    lefts = {phi: _STEPS_WIDTH + place * pitch for place, phi in enumerate(phis)}
    width, plate = _STEPS_WIDTH + len(phis) * pitch, Plate(_HEADS_HEIGHT + len(steps) * leading + 1)
    for place in range(1, len(steps), 2):
        plate.bar(0, _HEADS_HEIGHT + place * leading, width, leading, _SHADE)
    for depth, thickness in ((0, 0.9), (_HEADS_HEIGHT, 0.4), (plate.height - 1, 0.9)):
        plate.bar(0, depth, width, thickness)
    heads = [Cell.ending(_STEPS_WIDTH - 5, lang.pgettext("index", "Speeds"), _HEAD)]
    for left in lefts.values():
        plate.bar(left, 0, 0.3, plate.height - 1)
        heads.append(Cell.ending(left + pitch - 5 - _PAGE_WIDTH, "R", _HEAD))
        heads.append(Cell.ending(left + pitch - 5, lang.pgettext("index", "page"), _HEAD))
    plate.line(12, (Cell.centred(at + pitch / 2, f"φ {lang.number(phi.name)}", _PAGE) for phi, at in lefts.items()))
    plate.line(24, heads)
    for place, count in enumerate(steps):
        baseline = _HEADS_HEIGHT + (place + 0.5) * leading + 3
        cells: list[Cell | Folio] = [Cell.ending(_STEPS_WIDTH - 5, str(count), _PAGE)]
        for phi, left in lefts.items():
            if target := held.get((phi, count)):
                span = phi.power(count - 1)
                text = lang.number(span, 2 if span < 10 else 1 if span < 100 else 0)
                cells.append(Cell.ending(left + pitch - 5 - _PAGE_WIDTH, text, _RANGE))
                cells.append(Folio(target, left, pitch - 5, _PAGE))
        plate.linked_line(baseline, cells)
    return plate
