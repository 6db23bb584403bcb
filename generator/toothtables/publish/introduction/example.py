"""The worked example: a line of the desk handbook, taken through the steps with the figures as they are printed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from toothtables.drives.sizing import Sizing, SizingRequest, size_drive
from toothtables.kinematics.constant import distinct_pairs
from toothtables.kinematics.drive import Drive, Verdict, judge
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.seven_steps import SevenSteps, seven_steps
from toothtables.kinematics.teeth import Choice, Pair, parse_teeth
from toothtables.kinematics.tolerance import Tolerance, textbook_error, textbook_tolerance
from toothtables.publish.introduction.auxiliary import nearest_pair
from toothtables.publish.introduction.belts import BeltTables
from toothtables.publish.introduction.fitting import Round, fit
from toothtables.publish.introduction.shafts import ShaftTables
from toothtables.publish.torque import PocketSizing, pocket_sizing
from toothtables.standards.loading import load_profile
from toothtables.standards.profile import Profile
from toothtables.strength.belts import Belt
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.overview import USUAL_FIRST, desk_rows, unusual
from toothtables.tables.rows import Row

_MOTOR_SPEED = 1440
_MOTOR_POWERS = (7.5, 5.5, 4, 3, 2.2, 1.5, 1.1)


@dataclass(frozen=True)
class Example:
    """A printed row with a steady motor and one constant pair. Its speeds are `scale` times the row's own.

    `printed_speed` is the row's input speed to its printed `digits`. `extremes` are the row's printed errors moved by
    `shift`, the highest first, and `grade` is what they meet; `verdict` is the exact one.
    """

    entry: Entry
    row: Row
    scale: int
    digits: int
    printed_speed: float
    motor: int
    wanted_ratio: float
    pair: Pair
    shift: float
    extremes: tuple[float, float]
    grade: Grade | None
    drive: Drive
    verdict: Verdict
    tolerance: Tolerance

    @property
    def input_speed(self) -> float:
        return self.scale * self.printed_speed

    @property
    def keeps_grade(self) -> bool:
        return self.grade is not None and self.grade == self.verdict.grade and self.grade.name == self.row["grade"]

    @property
    def deviations(self) -> list[float]:
        return [textbook_error(step.actual, step.nominal) for step in self.verdict.steps]


def worked_example(edition: Edition) -> Example | None:
    """The most everyday line of the desk handbook that one pair drives within its grade; None where there is no line.

    It is a textbook row whose ratios are whole powers of φ if it can be, as a course project would need.
    """

    def awkward(example: Example) -> tuple[bool, ...]:
        misses = not example.keeps_grade, not example.tolerance.met, example.row["split_block"]
        return *misses, not _has_whole_powers(example, edition.profile), example.scale > 1

    by_steps = groupby(edition.entries, lambda entry: (entry.phi, entry.formula.steps))
    for alike in sorted((tuple(alike) for _, alike in by_steps), key=lambda alike: unusual(alike[0])):
        for entry in replace(edition, entries=alike).best_entries():
            return min(_examples(edition, entry), key=awkward)
    return None


def _has_whole_powers(example: Example, profile: Profile) -> bool:
    """Whether each group's lowest ratio lies within half a term of the series of a whole power of φ."""
    step = math.log(example.entry.phi.power(1))
    lowest = (math.log(group[0].ratio) for group in example.drive.stages[1:])
    return all(abs(math.remainder(ratio, step)) <= math.log(profile.series.half_term) for ratio in lowest)


def _examples(edition: Edition, entry: Entry) -> Iterator[Example]:
    for layout in (Layout.TEXTBOOK, Layout.PRACTICAL):
        rows = desk_rows(edition, entry, layout)
        digits = 3 if any(row["input_speed"] < 100 for row in rows) else 2
        for row in sorted(rows, key=lambda row: abs(math.log(row["first"] / USUAL_FIRST))):
            yield _worked(edition, entry, row, digits)


def _worked(edition: Edition, entry: Entry, row: Row, digits: int) -> Example:
    profile, series = edition.profile, edition.profile.series
    limits = profile.textbook_limits if row["layout"] == Layout.TEXTBOOK else profile.limits
    printed = round(row["input_speed"], digits)
    decades = max(0, math.ceil(math.log10(_MOTOR_SPEED * limits.min_ratio / printed)))
    speed = printed * 10**decades
    wanted = round(speed / _MOTOR_SPEED, 4)
    pair = nearest_pair(distinct_pairs(limits)[0], wanted)
    shift = round(100 * (_MOTOR_SPEED * pair.ratio / speed - 1), 2)
    high, low = (round(round(row[key], 2) + shift, 2) for key in ("w_max", "w_min"))
    terms = series.selection(series.floor(row["first"]) + decades * series.per_decade, entry.phi, entry.formula.steps)
    drive = Drive(Motor.steady(_MOTOR_SPEED), ((Choice((pair,)),), *parse_teeth(row["teeth"])), terms)
    verdict = judge(drive.steps(), profile.grading)
    return Example(
        entry=entry,
        row=row,
        scale=10**decades,
        digits=digits,
        printed_speed=printed,
        motor=_MOTOR_SPEED,
        wanted_ratio=wanted,
        pair=pair,
        shift=shift,
        extremes=(high, low),
        grade=profile.grading.strictest_met(low, high),
        drive=drive,
        verdict=verdict,
        tolerance=textbook_tolerance(verdict.steps, entry.phi, profile.textbook.tolerance),
    )


@dataclass(frozen=True)
class Sized:
    """What a reader finds for a motor's power in kW. It is `confirmed` if the full sizing has no remark on it.

    There are no `rounds` for a back gear, or for a drive that outgrows the tables of shafts. `belt` could take the
    place of the constant pair. `sizing` lays the last round out.
    """

    power: float
    pocket: PocketSizing
    rounds: list[Round]
    belt: Belt | None
    confirmed: bool
    sizing: Sizing | None


def sized_example(example: Example, profile: Profile) -> Sized | None:
    """For the first of the usual powers that is confirmed, if any is; None where the torque table serves none."""
    found = []
    for power in _MOTOR_POWERS:
        if pocket := pocket_sizing(example.drive, power, profile):
            found.append(_sized(example, power, pocket, profile))
            if found[-1].confirmed:
                return found[-1]
    return found[0] if found else None


def _sized(example: Example, power: float, pocket: PocketSizing, profile: Profile) -> Sized:
    drive, sizing = example.drive, None
    rounds = [] if example.entry.formula.has_back_gear else fit(pocket.stages, power, drive.last, ShaftTables(profile))
    if rounds:
        sizing = size_drive(drive, SizingRequest(power, modules=rounds[-1].modules), profile)
    belt = BeltTables(profile).choose(power, example.motor, example.wanted_ratio)
    return Sized(power, pocket, rounds, belt, sizing is not None and not sizing.remarks, sizing)


def papers_example() -> SevenSteps:
    """The drive of Rudikov (2024), doi:10.60797/IRJ.2024.144.12, on its own series, with its motor's idle speeds."""
    r40 = load_profile()
    formula, phi = Formula.of([6, 3, 2]), r40.series.phi(2)
    teeth = parse_teeth("29/40,31/38,33/36,35/34,37/32,39/30 18/72,30/60,45/45 20/79,66/33")
    motor = Motor(((140, 1498.759), (1250, 1493.325), (1600, 1491.114), (1800, 1490.008)))
    terms = r40.series.selection(r40.series.floor(31.5), phi, formula.steps)
    return seven_steps(formula, phi, teeth, terms, motor, r40.limits, r40.grading)
