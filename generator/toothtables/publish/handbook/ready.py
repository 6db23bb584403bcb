"""The desk handbook's pages of ready drives: a table for each φ and number of speeds."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise

from toothtables.kinematics.series import Phi
from toothtables.publish.handbook.captions import NOTE, Numbers, caption, title
from toothtables.publish.handbook.columns import Cells, Column, Gaps, Setting, needed, set_columns
from toothtables.publish.handbook.faces import SEMIBOLD
from toothtables.publish.handbook.pages import Page, Paper
from toothtables.publish.handbook.paragraphs import paragraphs
from toothtables.publish.handbook.plates import Cell, Folio, Plate, Style
from toothtables.publish.handbook.rows import count_speeds, group_title
from toothtables.publish.ready import SHELTERED, PowerCell, Printed, PrintedTable, key_facts, printed_table
from toothtables.standards.profile import Profile
from toothtables.tables.ready import ReadyTable
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import render

_SIZES = (9.0, 8.5, 8.0)
_DRIVES_A_BAND, _SHADE = 3, 0.93

# In points.
_LEADING = (9.6, 13.0)
_PADDING, _GAP = 2.0, 6.0
_ROOMY, _TIGHT = Gaps(4.5, 10.0), Gaps(3.2, 5.5)

_Columns = Callable[[PrintedTable, Language, float], Iterator[Column]]


def anchor(phi: Phi, steps: int) -> str:
    return f"ready-{phi}-{steps}"


def tab(lang: Language) -> str:
    return lang.pgettext("example", "kW")


def ready_pages(table: ReadyTable, profile: Profile, lang: Language, numbers: Numbers) -> Iterator[Page]:
    """The teeth, and under them the modules, line for line. Where the drives need more pages, each page has both."""
    paper, printed = Paper.named(profile.paper), printed_table(table, profile, lang)
    measure, phi = paper.measure, lang.number(table.phi.name)
    place = f"{lang.gettext('Ready drives')} · {count_speeds(table.steps, lang)}, φ\N{NO-BREAK SPACE}{phi}"
    motor = lang.gettext("Motor at {speed} rpm").format(speed=lang.number(profile.ready.motor))
    top = title(place, f"{printed.formula.typeset} · {motor}" if printed.formula else motor, measure)
    foot = _foot(printed, profile, lang, measure)
    subjects = {
        next(numbers.tables): lang.gettext("The teeth, driving/driven"),
        next(numbers.tables): lang.gettext(
            "By the motor’s power: each stage’s module and the sum of the centre distances, mm"
        ),
    }
    settings = [_set(printed, columns, lang, measure) for columns in (_teeth, partial(_powers, profile))]
    heads = [caption(*each, lang, measure).height for each in subjects.items()] + [
        each.heads.height for each in settings
    ]
    room = paper.depth - top.height - sum(heads) - foot.height - 3 * _GAP - 2
    lines_a_set = sum(len(each.rows[0]) for each in settings)
    ends = list(accumulate(map(len, printed.drives), initial=0))
    pages = _by_page([range(*each) for each in pairwise(ends)], int(room / _LEADING[0] / lines_a_set))
    for at, drives in enumerate(pages):
        plate, leading = Plate(), min(_LEADING[1], room / lines_a_set / sum(map(len, drives)))
        plate.add(top)
        for (number, subject), setting in zip(subjects.items(), settings, strict=True):
            plate.add(caption(number, subject, lang, measure, continued=at > 0), _GAP)
            plate.add(setting.heads)
            lines = [[line for own in drive for line in setting.rows[own]] for drive in drives]
            plate.add(_lines(lines, leading, measure, setting.gutters if setting is settings[-1] else ()))
        plate.add(foot, _GAP)
        yield Page(plate, place, motor, tab(lang), "" if at else anchor(table.phi, table.steps))


def _by_page(drives: Sequence[range], most_sets: int) -> list[Sequence[range]]:
    """As evenly as they go on the fewest pages. A drive's two sets of teeth stay together."""
    for count in (math.ceil(len(drives) / pages) for pages in range(1, len(drives) + 1)):
        parts = [drives[start : start + count] for start in range(0, len(drives), count)]
        if all(sum(map(len, part)) <= most_sets for part in parts):
            break
    return parts


def _lines(drives: Sequence[Sequence[str]], leading: float, measure: float, rules: Sequence[float]) -> Plate:
    plate = Plate(1)
    for place, lines in enumerate(drives):
        if place // _DRIVES_A_BAND % 2:
            plate.bar(0, plate.height, measure, len(lines) * leading + 0.1, _SHADE)
        for line in lines:
            plate.write(plate.height + leading / 2 + 2.8, line)
            plate.height += leading
    for left in rules:
        plate.bar(left, 0, 0.3, plate.height)
    plate.bar(0, 0, measure, 0.4)
    plate.bar(0, plate.height, measure, 0.9)
    return plate


def _set(printed: PrintedTable, columns: _Columns, lang: Language, measure: float) -> Setting:
    """In the largest type that leaves them roomy."""
    for size in _SIZES:
        speeds, own = _speeds(printed, lang, size), list(columns(printed, lang, size))
        if needed([speeds, *own], _ROOMY) <= measure - 2 * _PADDING:
            break
    return set_columns(speeds, [own], _TIGHT, _PADDING, measure - _PADDING)


def _speeds(printed: PrintedTable, lang: Language, size: float) -> Column:
    """A letter tells a drive's two sets of teeth apart."""
    sets, strong, point = printed.sets, Style(size, SEMIBOLD), lang.number(0.5)[1]
    ends = [
        Cells(lang.pgettext("column head", "first"), [lang.number(each.first) for each in sets], strong, point),
        Cells(lang.pgettext("column head", "last"), [lang.number(each.last) for each in sets], strong, point),
    ]
    letters = [letter for drive in printed.drives for letter in (["A", "B"] if len(drive) > 1 else [""])]
    ends += [Cells("", letters, strong)] if any(letters) else []
    return Column(lang.pgettext("column head", "Speeds"), [ends])


def _teeth(printed: PrintedTable, lang: Language, size: float) -> Iterator[Column]:
    sets, plain = printed.sets, Style(size)
    if not printed.formula:
        formulas = [each.formula.typeset if each.formula else "" for each in sets]
        yield Column("", [[Cells(lang.pgettext("column head", "Formula"), formulas, plain)]], words=True)
    pair = Cells(lang.pgettext("constant pair", "pair"), [each.constant for each in sets], plain)
    yield Column(lang.pgettext("constant pair", "Constant"), [[pair]], words=True)
    for at in range(max(len(each.groups) for each in sets)):
        groups = [each.groups[at] if at < len(each.groups) else () for each in sets]
        pairs = [
            Cells(str(way + 1), [group[way] if way < len(group) else "" for group in groups], plain)
            for way in range(max(map(len, groups)))
        ]
        numbered = lang.pgettext("column head", "Group {name}").format(name=at + 1)
        yield Column(group_title(printed.formula.groups[at], lang) if printed.formula else numbered, [pairs])
    yield Column("", [[Cells("N", [each.input_speed for each in sets], plain)]])
    errors = [Cells("max", [each.w_max for each in sets], plain), Cells("min", [each.w_min for each in sets], plain)]
    yield Column(lang.pgettext("column head", "Error") + ", %", [errors])
    grades = [f"{each.band} {each.mark}".strip() for each in sets]
    yield Column("", [[Cells(lang.pgettext("column head", "Grade"), grades, plain)]], words=True)


def _powers(profile: Profile, printed: PrintedTable, lang: Language, size: float) -> Iterator[Column]:
    """A column for each stage: the constant pairs under c, and then the groups by their numbers."""
    sets = printed.sets
    links, groups = max(each.links for each in sets), max(len(each.groups) for each in sets)
    heads = [lang.pgettext("constant pair", "c")] * links + [str(at + 1) for at in range(groups)]

    def in_columns(own: Printed, cell: PowerCell) -> list[str]:
        if not cell.line:
            return [""] * len(heads) + cell.words
        total = str(math.floor(cell.line.centre_distances + 0.5)) + SHELTERED * cell.line.sheltered
        return [*[""] * (links - own.links), *cell.words, *[""] * (groups - len(own.groups)), total]

    for at, power in enumerate(profile.ready.powers):
        *modules, totals = zip(*(in_columns(each, each.cells[at]) for each in sets), strict=True)
        cells = [Cells(head, own, Style(size)) for head, own in zip(heads, modules, strict=True)]
        yield Column(
            f"{lang.number(power)} {tab(lang)}", [[*cells, Cells("Σa", totals, Style(size, SEMIBOLD))]], words=True
        )


def _foot(printed: PrintedTable, profile: Profile, lang: Language, measure: float) -> Plate:
    plate = paragraphs(
        render("shared/ready-key.html", lang, profile=profile, in_print=True, **key_facts([printed], lang)),
        NOTE,
        measure,
    )
    words = lang.gettext("For another motor, a belt and the remaining steps, see page")
    plate.height += 1.22 * NOTE.size
    folio = Folio("ready-steps", 0, NOTE.width(f"{words}  0"), NOTE._replace(weight=SEMIBOLD))
    plate.linked_line(plate.height - 0.3 * NOTE.size, [Cell(0, words, NOTE), folio])
    return plate
