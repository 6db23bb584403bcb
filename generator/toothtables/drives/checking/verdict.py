"""Checking a file."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from toothtables.common.problems import InputError
from toothtables.drives.cautions import Caution, cautions
from toothtables.drives.checking.advice import Change, advise, balancing_factor, drive_verdict
from toothtables.drives.checking.readings import read_readings
from toothtables.drives.file import read_drive
from toothtables.drives.grade import asked_grade, phi_of, tolerance_of
from toothtables.drives.ranges import RangeBox, range_box
from toothtables.drives.sizing import Sizing, size_drive
from toothtables.drives.sizing.request import Typed, TypedModules, option
from toothtables.drives.soundness import too_fast, unsound_sizing
from toothtables.kinematics.drive import Drive, Verdict, judge
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.series import Phi
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.tolerance import Tolerance
from toothtables.reading.text import printable_stem, read_text
from toothtables.standards.loading import load_profile
from toothtables.standards.profile import Profile


@dataclass(frozen=True)
class Check:
    """The `verdict` has the steps, the extremes, the scatter, the balance and the strictest grade.

    `drive` is None for readings. `unreached` are the nominal speeds that no path gives, and `broken_rules` has a
    sentence for each rule or limit of the profile that the teeth break. With `series_assumed`, the file names no
    speeds, and the drive is judged against the nearest standard series. `sizing` is there with a power or modules.
    Without `motor_given`, the drive starts from the speed of its first shaft. With `feeds` it is a feed box.
    """

    title: str
    profile: Profile
    required: Grade
    verdict: Verdict
    drive: Drive | SteplessDrive | None = None
    unreached: tuple[float, ...] = ()
    broken_rules: tuple[str, ...] = ()
    advice: tuple[Change, ...] = ()
    series_assumed: bool = False
    sizing: Sizing | None = None
    grade_asked: bool = False
    motor_given: bool = True
    feeds: bool = False

    @property
    def phi(self) -> Phi | None:
        """The series ratio; for speeds that are no selection, the standard one nearest their median step."""
        return phi_of(self.verdict, self.profile, self.drive.terms if self.drive else ())

    @property
    def textbook_tolerance(self) -> Tolerance | None:
        """None for a single speed, which has no φ."""
        return tolerance_of(self.verdict, self.profile, self.drive.terms if self.drive else ())

    @property
    def cautions(self) -> list[Caution]:
        """Every warning, the broken rules among them."""
        return cautions(self.drive, self.verdict, self.profile)

    @property
    def range_box(self) -> RangeBox | None:
        """The ranges of a stepless drive whose motor has a base speed, and the dips in its power."""
        return range_box(self.drive, self.profile, self.sizing)

    @property
    def unsound(self) -> tuple[str, ...]:
        """A sentence for each part with no room, each belt that will not do, and each thing that is too fast."""
        fast = too_fast(self.drive, self.verdict) if self.drive and self.motor_given else ()
        return *fast, *(unsound_sizing(self.sizing, self.profile) if self.sizing else ())

    @property
    def meets_grade(self) -> bool:
        """Whether every speed is given, within the required grade."""
        return not self.unreached and self.verdict.meets(self.required)

    @property
    def passed(self) -> bool:
        """Whether it meets the grade, and its sizing, if it has one, has passed."""
        return self.meets_grade and (self.sizing is None or self.sizing.passed)

    def rebalanced(self) -> tuple[float, Verdict]:
        """The factor on every speed that would balance the errors, and the verdict with it."""
        factor = balancing_factor(self.verdict.steps, self.profile.grading)
        steps = (replace(step, actual=step.actual * factor) for step in self.verdict.steps)
        return factor, judge(steps, self.profile.grading)


def check(
    source: str | Path,
    *,
    grade: str | None = None,
    profile: str | Path | Profile | None = None,
    power: Typed = None,
    design_speed: Typed = None,
    steel: str | None = None,
    module: TypedModules = None,
    spindle: Typed = None,
    walls: Typed = None,
) -> Check:
    """Judge a drive file (TOML) or tachometer readings (CSV) against a grade: the file's, or else the loosest.

    The grade may be "textbook". Without a `profile`, it is the one that the drive file names, or else r40.
    A `power` in kW or a `module` in mm sizes the drive. `spindle` is the seat in mm, or "shaft" for an ordinary one.
    `walls` is the greatest number of inner walls. Each of the last six stands in for the file's key.
    Bad input raises `InputError`, whose message names the place, the cause and the remedy.
    """
    path = Path(source)
    given = load_profile(profile) if isinstance(profile, str | Path) else profile
    typed = {"power": power, "design_speed": design_speed, "steel": steel, "module": module, "spindle": spindle}
    typed["walls"] = walls
    options = {key: value for key, value in typed.items() if value is not None}
    readings = "", None, given or load_profile(), False, None, None, True, False
    title, drive, standard, assumed, request, saved_grade, motor_given, feeds = (
        read_drive(path, given, options) if _is_drive_file(path) else readings
    )
    if options and drive is None:
        raise InputError(f"{option(next(iter(options)))}: readings have no teeth to size. Give a drive file instead.")
    grading = standard.grading
    if isinstance(drive, Drive):
        verdict = drive_verdict(drive, grading)
    else:
        verdict = judge(drive.steps() if drive else read_readings(path, standard.series), grading)
    result = Check(title or printable_stem(path), standard, grading.grades[0], verdict, drive, series_assumed=assumed)
    result = replace(result, motor_given=motor_given, feeds=feeds)
    if drive and request:
        sizing = size_drive(drive, request, standard)
        result = replace(result, drive=sizing.drive, sizing=sizing)  # it may have assumed a base speed
    if asked := saved_grade if grade is None else (grade, "--grade"):
        name, place = asked
        result = replace(result, required=asked_grade(name, standard, result.phi, place), grade_asked=True)
    result = replace(result, broken_rules=tuple(each.text for each in result.cautions if each.is_broken_rule))
    if not isinstance(drive, Drive):
        return result
    advice = advise(drive, verdict, standard, result.required)
    return replace(result, unreached=drive.unreached(verdict.steps), advice=advice)


def _is_drive_file(path: Path) -> bool:
    if path.suffix.lower() in (".toml", ".csv"):
        return path.suffix.lower() == ".toml"
    return re.search(r"^[^\S\n]*stages[^\S\n]*=", read_text(path), re.IGNORECASE | re.MULTILINE) is not None
