"""What the desk handbook and the site print alike of the ready drives."""

from collections.abc import Sequence
from typing import NamedTuple

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.teeth import DIRECT, parse_teeth
from toothtables.standards.profile import Profile
from toothtables.tables.ready import Lack, ReadyLine, ReadyTable
from toothtables.typesetting.language import Language

NOTHING, SPLIT_BLOCK, SHELTERED = "—", "†", "*"


class PowerCell(NamedTuple):
    """The `words` are the modules, or why there are none. Only a sound drive has its `line`."""

    words: list[str]
    line: ReadyLine | None = None


class Printed(NamedTuple):
    """One set of teeth, with a cell for every power. `groups` has the pairs of each."""

    first: float
    last: float
    cells: list[PowerCell]
    formula: Formula | None = None
    links: int = 0
    constant: str = NOTHING
    groups: Sequence[Sequence[str]] = ()
    input_speed: str = ""
    w_max: str = ""
    w_min: str = ""
    band: str = ""
    mark: str = ""


class PrintedTable(NamedTuple):
    """Each of the `drives` is one set of teeth, or a light and a heavy one. `bands` name the grades that occur."""

    table: ReadyTable
    drives: list[list[Printed]]
    bands: list[tuple[str, str]]

    @property
    def sets(self) -> list[Printed]:
        return [each for drive in self.drives for each in drive]

    @property
    def formula(self) -> Formula | None:
        """The one that all its drives have, if they do."""
        formulas = {each.formula for each in self.sets if each.formula}
        return formulas.pop() if len(formulas) == 1 else None


def lack_words(lang: Language) -> dict[str, tuple[str, str]]:
    """What a cell says, and what that means."""
    _ = lang.gettext
    return {
        Lack.NO_TEETH: (
            lang.pgettext("lack", "no teeth"),
            _("no teeth were found that keep the limits and the practical rules"),
        ),
        Lack.MISSES_TOLERANCE: (
            lang.pgettext("lack", "inexact"),
            _("the best teeth found miss the textbook tolerance"),
        ),
        Lack.NO_MODULE: (lang.pgettext("lack", "no module"), _("no module or spline carries the load")),
        Lack.NO_ROOM: (lang.pgettext("lack", "no room"), _("no modules leave every gear its rim and clearance")),
        Lack.TOO_FAST: (lang.pgettext("lack", "too fast"), _("a shaft or a pitch line runs too fast")),
    }


def printed_table(table: ReadyTable, profile: Profile, lang: Language) -> PrintedTable:
    named = {line.grade for line in table.lines}
    grades = [grade for grade in profile.grading.grades[::-1] if grade.name in named]
    bands = {grade.name: lang.band(grade.low, grade.high) for grade in grades}

    def one_set(lines: Sequence[ReadyLine], teeth: ReadyLine, is_first: bool) -> Printed:
        def cell(line: ReadyLine) -> PowerCell:
            if line.lack and is_first:
                return PowerCell([lack_words(lang)[line.lack][0]])
            if line.lack or line.stages != teeth.stages:
                return PowerCell([NOTHING])
            return PowerCell([lang.number(module) for module in line.modules], line)

        bare = Printed(teeth.first, teeth.last, list(map(cell, lines)))
        if teeth.lack:
            return bare
        ways = ([("1:1" if way == DIRECT else str(way)) for way in stage] for stage in parse_teeth(teeth.teeth))
        return bare._replace(
            formula=Formula.named(teeth.formula),
            links=teeth.constant.count("/"),
            constant=teeth.constant.replace("*", "·") or NOTHING,
            groups=[[way.replace("*", "·") for way in stage] for stage in ways],
            input_speed=lang.number(teeth.input_speed, 1),
            w_max=lang.number(teeth.w_max, 2, sign=True),
            w_min=lang.number(teeth.w_min, 2, sign=True),
            band=bands.get(teeth.grade, NOTHING),
            mark=SPLIT_BLOCK * teeth.split_block,
        )

    def one_drive(lines: Sequence[ReadyLine]) -> list[Printed]:
        sets = list({line.stages: line for line in lines if not line.lack}.values()) or lines[:1]
        return [one_set(lines, teeth, teeth is sets[0]) for teeth in sets]

    return PrintedTable(table, list(map(one_drive, table.drives)), [(band, name) for name, band in bands.items()])


def key_facts(tables: Sequence[PrintedTable], lang: Language) -> dict[str, object]:
    """What the key under some tables has to explain."""
    lines = [line for each in tables for line in each.table.lines]
    return {
        "bands": sorted({band for each in tables for band in each.bands}),
        "lacks": [words for lack, words in lack_words(lang).items() if any(line.lack == lack for line in lines)],
        "two_sets": any(len(drive) > 1 for each in tables for drive in each.drives),
        "direct": any(line.teeth and not line.constant for line in lines),
        "split_block": any(line.split_block for line in lines),
        "sheltered": any(line.sheltered for line in lines),
        "back_gear": any("(1+1)" in line.formula for line in lines),
    }
