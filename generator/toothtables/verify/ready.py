"""The lines of `ready-drives.csv`: their speeds, rims and clearances, worked out again from the teeth and modules."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations, product
from typing import Any, NamedTuple

from toothtables.tables.built import READY, Built
from toothtables.verify.figures import agrees
from toothtables.verify.report import Report
from toothtables.verify.standard import EQUAL, Standard, as_written
from toothtables.verify.structure import Structure

Cells = dict[str, str]
Settings = Mapping[str, Any]
Pair = tuple[int, int]

LACKS = ("no teeth", "misses tolerance", "no module", "no room", "too fast")
_PLACE = ("phi", "first", "last", "steps", "motor", "power")
_ROUND_OFF = 1e-6  # mm


class _Section(NamedTuple):
    """The pairs between the shaft of this number and the next. A back gear is two sections of one stage."""

    shaft: int
    stage: int
    module: float
    pairs: list[Pair]

    @property
    def distance(self) -> float:
        return self.module * sum(self.pairs[0]) / 2

    def teeth_on(self, shaft: int) -> list[int]:
        return [pair[shaft - self.shaft] for pair in self.pairs]


def check_lines(built: Built, standard: Standard, catalogue: Sequence[Structure], report: Report) -> list[Cells]:
    """Returns the lines that have no fault."""
    settings, name = built.manifest.profile, built.named(READY)
    due = list(_places(settings, standard, catalogue)) if "ready" in settings else []
    if built.manifest.ready_drives != len(due):
        said = built.manifest.ready_drives
        report.fault(built.named("manifest.json"), f"counts {said} lines of {READY}, but {len(due)} are due")
    (_, header), *records = list(built.records(READY) if due else ()) or [(0, [])]
    lines = {number: dict(zip(header, record, strict=False)) for number, record in records}
    places = {number: tuple(line.get(key, "") for key in _PLACE) for number, line in lines.items()}
    wanted = {place: (stride, first) for place, stride, first in due}
    if list(places.values()) != list(wanted):
        missing = sorted(wanted.keys() - places.values())
        for phi, first, last, steps, _, power in missing:
            report.fault(name, f"lacks {steps} speeds from {first} to {last} at φ {phi} and {power} kW")
        if not missing:
            report.fault(name, "is out of order, or has a line too many")
    sound = []
    for number, line in lines.items():
        try:
            known = wanted.get(places[number])
            faults = list(_faults(line, *known, standard, settings)) if known else ["is not due"]
        except (ValueError, LookupError, ArithmeticError):
            faults = ["has a cell that cannot be read, or too few or too many figures in one"]
        for fault in faults:
            report.fault(f"{name}, line {number}", fault)
        sound += [] if faults else [line]
    report.counts["ready"] += len(lines)
    return sound


def _places(
    settings: Settings, standard: Standard, catalogue: Sequence[Structure]
) -> Iterator[tuple[tuple[str, ...], int, int]]:
    """Each line that is due, with its stride and the place of its first speed."""
    ready, per_decade = settings["ready"], len(standard.series)
    listed = {(f"{phi:g}", steps) for phi, *counts in ready["speeds"] for steps in counts}
    low, high = (round(per_decade * math.log10(ready[end] / 10)) for end in ("lowest_last", "highest_last"))
    near = range(low - 1, high + 2)
    lasts = [at for at in near if ready["lowest_last"] <= float(standard.nominal(at)) <= ready["highest_last"]]
    for stride, phi, steps in sorted({(each.stride, each.phi, each.steps) for each in catalogue}):
        for last, power in product(lasts, ready["powers"]) if (phi, steps) in listed else ():
            first = last - stride * (steps - 1)
            ends = standard.nominal(first), standard.nominal(last)
            yield (phi, *ends, str(steps), f"{ready['motor']:.9g}", f"{power:.9g}"), stride, first


def _faults(line: Cells, stride: int, first: int, standard: Standard, settings: Settings) -> Iterator[str]:
    if line["lack"]:
        if line["lack"] not in LACKS or line["teeth"] or line["modules"]:
            yield f"has the lack {line['lack'][:40]!r}, which is not known or stands beside a drive"
        return
    structure = Structure.named(stride, len(standard.series), line["formula"])
    links = _pairs(line["constant"]) if line["constant"] else []
    groups = [[_pairs(way) if way != "1" else [] for way in group.split(",")] for group in line["teeth"].split()]
    if tuple(map(len, groups)) != structure.sizes or structure.steps != int(line["steps"]):
        yield f"does not have the pairs or the speeds of {line['formula']}"
        return
    yield from _speed_faults(line, structure, first, links, groups, standard)
    stages = [[[link]] for link in links] + groups
    modules, sections = list(map(float, line["modules"].split())), list[_Section]()
    for stage, (ways, module) in enumerate(zip(stages, modules, strict=True)):
        pairs = [pair for way in ways for pair in way]
        yield from _limit_faults(pairs, module, standard, settings)
        for own in [[pair] for pair in pairs] if [] in ways else [pairs]:
            sections.append(_Section(len(sections), stage, module, own))
    total = sum({section.stage: section.distance for section in sections}.values())
    if abs(total - float(line["centre_distances"])) > _ROUND_OFF:
        yield f"centre_distances is {line['centre_distances']}, but the teeth and modules give {total:g}"
    rules = standard.rules
    blocks = [[way[0][0] for way in group] for group in groups if len(group) >= rules.block_pairs and all(group)]
    split = any(abs(a - b) < rules.block_gap for block in blocks for a, b in pairwise(block))
    if line["split_block"] != str(split).lower():
        yield f"split_block is {line['split_block']}, but the teeth give {str(split).lower()}"
    yield from _room_faults(line, sections, structure.back_gear, settings)


def _pairs(text: str) -> list[Pair]:
    return [(int(driving), int(driven)) for driving, driven in (pair.split("/") for pair in text.split("*"))]


def _ratio(pairs: Sequence[Pair]) -> float:
    return math.prod(driving / driven for driving, driven in pairs)


def _speed_faults(
    line: Cells, structure: Structure, first: int, links: list[Pair], groups: list[list[list[Pair]]], standard: Standard
) -> Iterator[str]:
    speed = float(line["motor"]) * _ratio(links)
    actual = [speed * math.prod(map(_ratio, path)) for path in product(*groups[::-1])]
    (against, exact), nominal = standard.speeds(structure, first), standard.nominal_speeds(structure, first)
    paths = list(zip(actual, structure.path_steps, strict=True))
    errors = [100 * (each - against[step]) / exact[step] for each, step in paths]
    for column, value in (("input_speed", speed), ("w_max", max(errors)), ("w_min", min(errors))):
        if not agrees(line[column], value, 6):
            yield f"{column} is {line[column]}, but the teeth give {value:.6f}"
    bands = ((name, *standard.grades[name]) for name in standard.strictest_first)
    grade = next((name for name, low, high in bands if low - EQUAL <= min(errors) and max(errors) <= high + EQUAL), "")
    if line["grade"] not in (grade, f"'{grade}"):  # a name like a formula is guarded from spreadsheets
        yield f"grade is {line['grade']!r}, but the teeth give {grade!r}"
    assert standard.textbook
    worst = max(abs(100 * (each / nominal[step] - 1)) for each, step in paths)
    if worst > standard.textbook.tolerance * (float(structure.phi) - 1) + EQUAL:
        yield f"misses the textbook tolerance, with a deviation of {worst:.2f} %"


def _limit_faults(pairs: Sequence[Pair], module: float, standard: Standard, settings: Settings) -> Iterator[str]:
    limits = standard.limits
    if module not in settings["sizing"]["modules"]:
        yield f"the module {module:g} is none of the profile's"
    if len(set(map(sum, pairs))) > 1:
        yield f"the pairs beside {pairs[0][0]}/{pairs[0][1]} differ in their tooth sums"
    for driving, driven in pairs:
        in_ratio = as_written(limits.min_ratio) * driven <= driving <= as_written(limits.max_ratio) * driven
        in_teeth = limits.min_teeth <= min(driving, driven) and driving + driven <= limits.max_sum
        if not (in_ratio and in_teeth) or limits.forbidden_teeth & {driving, driven}:
            yield f"the pair {driving}/{driven} is outside the limits"


def _room_faults(line: Cells, sections: Sequence[_Section], back_gear: bool, settings: Settings) -> Iterator[str]:
    room, spindle = settings["room"], len(sections)
    outsides = dict(zip(range(spindle + 1), map(float, line["shafts"].split()), strict=True))
    bores, splined = dict(outsides), range(spindle + (room["spindle"] != "seat"))
    if any(outsides[shaft] not in [outside for _, outside in room["splines"]] for shaft in splined):
        yield "has a shaft that is none of the profile's splines"
    if spindle not in splined:
        usual = min(room["seat_factor"] * float(line["power"]) ** (1 / 3), room["seat_speed"] / float(line["last"]))
        if outsides[spindle] < usual - _ROUND_OFF:
            yield f"the spindle's seat is {outsides[spindle]:g} mm, but must be {usual:.1f} at least"
        keys = settings["housing"]["keys"]
        bores[spindle] += 2 * next((key for key in keys if outsides[spindle] <= key[0]), keys[-1])[4]
    for section in sections:
        for shaft in (section.shaft, section.shaft + 1):
            teeth = min(section.teeth_on(shaft))
            rim = (section.module * (teeth - 2.5) - bores[shaft]) / 2
            if rim < room["min_rim"] * section.module - _ROUND_OFF:
                yield f"the gear of {teeth} teeth on shaft {shaft + 1} has a rim of only {rim:.2f} mm"

    # A back gear's coupling has a wall, and its spindle starts there. Any other spindle runs through the whole box.
    walls, sheltered = {0, spindle, *map(int, line["walls_after"].split()), spindle - back_gear}, False
    for own, other in permutations(sections, 2):
        for shared, far in ((other.shaft, other.shaft + 1), (other.shaft + 1, other.shaft)):
            if own.stage == other.stage or shared not in (own.shaft, own.shaft + 1):
                continue
            teeth = max(own.teeth_on(shared))
            gap = other.distance - own.module * (teeth + 2) / 2 - outsides[far] / 2
            if gap >= room["min_clearance"] - _ROUND_OFF:
                continue
            start = (
                0 if far not in splined and not back_gear else max(wall for wall in walls if wall <= max(far - 1, 0))
            )
            if start <= own.shaft < min(wall for wall in walls if wall >= min(far + 1, spindle)):
                yield f"the gear of {teeth} teeth on shaft {shared + 1} clears shaft {far + 1} by only {gap:.2f} mm"
            sheltered = True
    if line["sheltered"] != str(sheltered).lower():
        yield f"sheltered is {line['sheltered']}, but the clearances give {str(sheltered).lower()}"
