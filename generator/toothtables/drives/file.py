"""Drive files: a motor, the stages from it to the spindle, and the speeds that they should give."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, NamedTuple

from pydantic import BaseModel, Field, PlainValidator

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.drives import feeds
from toothtables.drives.formula import fitted_formula
from toothtables.drives.motor import motor_curve, parse_motor
from toothtables.drives.quantities import LENGTH, parse_quantity
from toothtables.drives.sizing.request import NEED_A_POWER, SizingRequest, option, read_request
from toothtables.drives.teeth import MAX_PATHS, MAX_STAGES, check_paths, limited, parse_stage, parse_stages
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.nearest_series import nearest_series
from toothtables.kinematics.series import Phi, Series, Term
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.teeth import Stage, Teeth, is_motor
from toothtables.reading import fields
from toothtables.reading.fields import HERE, Fault
from toothtables.reading.table import MAX_ROWS, SpeedLine
from toothtables.reading.toml import Document, Doubt, read_toml
from toothtables.reading.typed import FASTEST, FASTEST_LIKELY, folded, parse_speed
from toothtables.standards.inheritance import BASE, BUILT_IN
from toothtables.standards.limits import LIMIT_KEYS, pinned_limits
from toothtables.standards.loading import load_profile
from toothtables.standards.profile import Profile
from toothtables.standards.profile_file import named_profile_file, read_profile
from toothtables.standards.series import STEPLESS_SERIES, stepless_terms
from toothtables.standards.typed import parse_phi, parse_term

_SERIES_KEYS = frozenset({"phi", "first", "last", "steps"})
_SIZING_KEYS = ("power", "design_speed", "steel", "module", "spindle", "walls")
_SPEED_KEYS = ("motor", "input_speed", "motor_range", "base_speed", "first", "last", "speeds", "design_speed")
_MOST_MODULES = 100

Point = tuple[float, float]


def _stages_by_slip(value: object) -> Callable[[float], Teeth]:
    """Their faults are found now, and a belt gets its slip once the profile is known."""
    _stages(value, 0)
    return partial(_stages, value)


def _stages(value: object, slip: float) -> Teeth:
    def stage(typed: object) -> Stage:
        return parse_stage(" ".join(map(str, typed)) if isinstance(typed, list) else str(typed), HERE, slip)

    if not isinstance(value, list):
        return parse_stages(str(value), HERE, slip)
    return limited(fields.each(stage, fields.at_most(MAX_STAGES, value)), HERE)


def _two(figures: list[float]) -> Point:
    if len(figures) != 2:
        raise ValueError(
            f"there must be two speeds in the brackets, not {len(figures)}. Write them like [140, 1498.8]."
        )
    return figures[0], figures[1]


def _point(value: object) -> Point:
    return fields.decimals(value, fields.speed, _two)


def _motor(value: object) -> str | list[Point]:
    if not isinstance(value, list):
        return str(value)
    if not value or not all(isinstance(point, list) for point in value):
        raise ValueError(
            "a curve is a list of points [spindle, motor], like [[140, 1498.8], [1800, 1490]]. One speed needs no "
            'brackets, two are written "710/1420", and a stepless motor has the key motor_range.'
        )
    return fields.each(_point, fields.at_most(MAX_ROWS, value))


def _nameplate(speeds: list[float]) -> tuple[float, ...]:
    if not speeds:
        raise ValueError("the list is empty. Give the speeds on the nameplate, like [46, 63, 90].")
    for at, (before, after) in enumerate(pairwise(speeds), 1):
        if after < before if speeds[0] <= speeds[-1] else after > before:
            raise Fault(
                at, f"{plain(after)} is out of order after {plain(before)}. Keep to one order, with decimal points."
            )
    return tuple(sorted(set(speeds)))


def _speeds(value: object) -> tuple[float, ...]:
    return fields.decimals(value, fields.speed, _nameplate)


Typed = Annotated[str | None, PlainValidator(str)]
"""A value that can be read only once the profile is known."""


def _as_typed(value: object) -> object:
    if isinstance(value, list | dict):
        raise ValueError("this takes one value. Remove the brackets.")
    return value


def _modules(value: object) -> object:
    """In brackets with no space, [3,5] is two modules, as TOML reads it."""
    if not isinstance(value, list):
        return _as_typed(value)
    return str(value[0]).split(",") if len(value) == 1 else fields.at_most(_MOST_MODULES, value)


Sized = Annotated[object, PlainValidator(_as_typed)]


class DriveFile(BaseModel):
    title: Annotated[str, PlainValidator(fields.text(200))] = ""
    profile: Annotated[str, PlainValidator(fields.text(1000, 1))] = BASE
    phi: Typed = None
    first: Typed = None
    last: Typed = None
    formula: Typed = None
    grade: Typed = None
    steps: Annotated[int | None, PlainValidator(fields.whole(1, MAX_PATHS))] = None
    speeds: Annotated[tuple[float, ...], PlainValidator(_speeds)] = ()
    motor: Annotated[str | list[Point] | None, PlainValidator(_motor)] = None
    motor_range: Annotated[Point | None, PlainValidator(_point)] = None
    base_speed: Annotated[float | None, PlainValidator(fields.speed)] = None
    input_speed: Annotated[float | None, PlainValidator(fields.speed)] = None
    lead: Sized = None
    min_teeth: Sized = None
    max_sum: Sized = None
    min_ratio: Sized = None
    max_ratio: Sized = None
    max_scatter: Sized = None
    forbidden_teeth: object = None
    power: Sized = None
    design_speed: Sized = None
    steel: Sized = None
    spindle: Sized = None
    walls: Sized = None
    module: Annotated[object, PlainValidator(_modules)] = None
    stages: Annotated[Callable[[float], Teeth], PlainValidator(_stages_by_slip)] = Field(
        description='the stages from the motor to the spindle, like stages = ["19/42", "18/72 30/60 45/45"].'
    )


class TitledDrive(NamedTuple):
    title: str
    drive: Drive | SteplessDrive
    profile: Profile
    series_assumed: bool = False
    """Whether the file names no speeds, so that the drive's terms are those of the nearest standard series."""
    sizing: SizingRequest | None = None
    grade: tuple[str, str] | None = None
    """The grade that the file asks for, as it was typed, and its place."""
    motor_given: bool = True
    """If not, the drive's motor only stands for the speed of its first shaft."""
    feeds: bool = False
    """Whether it is a feed box, whose motor stands for the lead."""


def read_drive(path: Path, profile: Profile | None = None, options: Mapping[str, object] | None = None) -> TitledDrive:
    """A `profile` stands in for the file's profile and limits, and each of the sizing's `options` for the same key."""
    document = read_toml(path)
    given = fields.validated(document, DriveFile)
    if for_feeds := feeds.are_meant(given.first, given.last, given.lead):
        _as_a_drive(given, document, options or {})
    profile = profile or _with_own_limits(_read_profile(given.profile, document), given, document)
    drive = _drive(given, document, profile)._replace(feeds=for_feeds)
    drive = drive._replace(sizing=_sizing(given, document, drive, options or {}))
    if isinstance(drive.drive, SteplessDrive) and drive.sizing and drive.sizing.design_speed:
        drive = drive._replace(drive=replace(drive.drive, design_speed=drive.sizing.design_speed))
    if given.grade is not None:
        drive = drive._replace(grade=(given.grade, document.place("grade")))
    document.warn_of_thousands(_may_be_a_speed)
    return drive


def _as_a_drive(given: DriveFile, document: Document, options: Mapping[str, object]) -> None:
    """Make a feed box's keys those of the ordinary drive that it amounts to."""
    if "power" in options or given.power is not None:
        raise InputError(f"{option('power') if 'power' in options else document.place('power')}: {feeds.NO_POWER}")
    for key in sorted(given.model_fields_set & {"motor", "motor_range", "base_speed"}):
        raise InputError(f"{document.place(key)}: a feed box is geared to the spindle. Give its `lead` in mm instead.")
    if (given.lead is None) == (given.input_speed is None):
        raise InputError(
            f"{document.place('lead')}: a feed box needs the travel for one turn of its last shaft, like lead = 4, "
            "or else an `input_speed`. Give one of the two."
        )
    if given.lead is not None:
        given.motor = [(0.0, parse_quantity(str(given.lead), LENGTH, document.place("lead")))]
    given.first = given.first and feeds.in_millimetres(given.first, document.place("first"))
    given.last = given.last and feeds.in_millimetres(given.last, document.place("last"))
    if "profile" not in given.model_fields_set:
        given.profile = str(feeds.profile_for(None, for_feeds=True))


def _may_be_a_speed(doubt: Doubt) -> bool:
    return folded(str(doubt.keys[0])) in map(folded, _SPEED_KEYS) and doubt.as_thousands <= FASTEST_LIKELY


def _sizing(
    given: DriveFile, document: Document, drive: TitledDrive, options: Mapping[str, object]
) -> SizingRequest | None:
    typed: dict[str, Any] = {key: options.get(key, getattr(given, key)) for key in _SIZING_KEYS}
    if (
        typed["power"] is None
    ):  # a file may name its steel, spindle and design speed, and leave the power to the command
        typed |= {key: options.get(key) for key in NEED_A_POWER}
        typed["walls"] = options.get("walls") if typed["module"] is None else typed["walls"]
    return read_request(
        drive.profile,
        **typed,
        two_speed=is_motor(drive.drive.stages[0]),
        place=lambda key: option(key) if key in options else document.place(key),
    )


def _drive(given: DriveFile, document: Document, profile: Profile) -> TitledDrive:
    if given.input_speed and (given.motor is not None or given.motor_range):
        raise InputError(f"{document.place('input_speed')}: this is for a drive with no motor yet. Remove the key.")
    if given.motor_range and given.motor is None:
        return TitledDrive(given.title, _stepless(given, given.motor_range, document, profile), profile)
    if (given.motor is None and not given.input_speed) or given.motor_range:
        raise InputError(
            f"{document.place('motor')}: give either `motor`, its speed or curve, like motor = 1440, "
            "or for a stepless drive `motor_range`, like motor_range = [500, 4500]."
        )
    if given.base_speed:
        raise InputError(
            f"{document.place('base_speed')}: this is for a motor whose speed is varied. "
            "Give `motor_range` in place of `motor`, like motor_range = [150, 4500], or remove the key."
        )
    motor = Motor.steady(given.input_speed or 0) if given.motor is None else _read_motor(given.motor, document)
    stages = (*motor.stages, *given.stages(profile.belt.slip))
    check_paths(stages, document.place("stages"))
    _check_speeds(motor.at(0), stages, document)
    formula = None if given.formula is None else fitted_formula(given.formula, stages, document.place("formula"))
    drive = Drive(motor, stages, (), formula)
    if assumed := not given.model_fields_set & {"speeds", *_SERIES_KEYS}:
        terms = nearest_series(drive, profile.series, profile.phis, profile.limits.max_scatter)
    else:
        if formula and not given.steps and not given.speeds:
            given.steps = formula.steps
        terms = _terms(given, stages, document, profile)
    if formula and formula.steps != len(terms):
        raise InputError(
            f"{document.place('formula')}: {formula.typeset} gives {formula.steps} speeds, and the file asks for "
            f"{len(terms)}. Mend one of them, or remove the formula."
        )
    return TitledDrive(given.title, replace(drive, terms=terms), profile, assumed, motor_given=not given.input_speed)


def _stepless(given: DriveFile, motor_range: Point, document: Document, profile: Profile) -> SteplessDrive:
    if given.formula is not None:
        raise InputError(f"{document.place('formula')}: a stepless drive has no formula. Remove the key.")
    low, high = sorted(motor_range)
    stages = given.stages(profile.belt.slip)
    _check_speeds(high, stages, document)
    drive = SteplessDrive((low, high), stages, _terms(given, stages, document, profile))
    if given.first and given.last:
        drive = replace(drive, ends=(parse_speed(given.first, HERE), parse_speed(given.last, HERE)))
    if given.base_speed is None:
        return drive
    if not low <= given.base_speed <= high:
        raise InputError(
            f"{document.place('base_speed')}: {plain(given.base_speed)} is outside `motor_range`. Give the motor's own "
            f"speed from which it has full power, from {plain(low)} to {plain(high)}."
        )
    wanted = (
        None if given.design_speed is None else parse_speed(str(given.design_speed), document.place("design_speed"))
    )
    return replace(drive, base_speed=given.base_speed, design_speed=wanted)


def _check_speeds(motor: float, stages: Teeth, document: Document) -> None:
    for end in (0, -1):
        if not 1 / FASTEST <= (speed := motor * math.prod(stage[end].ratio for stage in stages)) <= FASTEST:
            raise InputError(f"{document.place('stages')}: these give a speed of {speed:.3g}. Check the pairs.")


def _read_profile(name: str, document: Document) -> Profile:
    if name.casefold() in BUILT_IN:
        return load_profile(name)
    return read_profile(named_profile_file(name, document, "profile"))


def _with_own_limits(profile: Profile, given: DriveFile, document: Document) -> Profile:
    typed = {key: getattr(given, key) for key in LIMIT_KEYS if key in given.model_fields_set}
    return replace(profile, limits=pinned_limits(profile.limits, typed, document.place))


def _read_motor(typed: str | list[Point], document: Document) -> Motor:
    if isinstance(typed, str):
        return parse_motor(typed, document.place("motor"), document.path.parent)
    return motor_curve([SpeedLine(document.place("motor", at), point) for at, point in enumerate(typed)])


def _terms(given: DriveFile, stages: Teeth, document: Document, profile: Profile) -> tuple[Term, ...]:
    series = profile.series
    if given.speeds:
        for key in sorted(given.model_fields_set & _SERIES_KEYS):
            raise InputError(f"{document.place(key)}: `speeds` already lists the speeds. Remove one of the two keys.")
        return tuple(map(series.term, given.speeds))
    if given.motor_range and given.first and given.last and not given.phi and not given.steps:
        return _stepless_terms(given.first, given.last, document, series)
    if not given.first or not (given.phi or (given.last and given.steps)):
        wanted = "`first` and `last`" if given.motor_range else "`phi` and `first`, like phi = 1.26 and first = 31.5"
        lacking = "first" if not given.first else "last" if given.motor_range else "phi"
        unless = "" if given.motor_range else " With no key on speeds at all, the nearest standard series is taken."
        raise InputError(
            f"{document.place(lacking)}: this has no value. Give {wanted}, or list all the `speeds`.{unless}"
        )

    def index(key: str, typed: str) -> int:
        parse_speed(typed, document.place(key))  # what is no speed at all needs no word on nameplates
        try:
            return parse_term(typed, series, document.place(key))
        except InputError as problem:
            raise InputError(f"{problem} For a nameplate off the series, list it all in `speeds`.") from None

    first = index("first", given.first)
    span = index("last", given.last) - first if given.last else None
    if given.phi:
        phi = parse_phi(given.phi, series, document.place("phi"))
    else:
        phi = series.phi(max((span or 0) // max((given.steps or 1) - 1, 1), 1))
    steps = given.steps or (_steps_given(stages, phi, profile) if span is None else span // phi.stride + 1)
    if span is not None and (span < 0 or span != (steps - 1) * phi.stride):
        remedy = "Give one above `first`"
        if span >= 0:
            remedy = f"{steps} steps at φ {phi} end at {plain(series.at(first + (steps - 1) * phi.stride).nominal)}"
        raise InputError(
            f"{document.place('last')}: {given.last} does not fit the other keys. {remedy}; "
            "for a series whose φ changes, list it all in `speeds`."
        )
    if first + (steps - 1) * phi.stride > series.floor(FASTEST):
        raise InputError(f"{document.place('phi')}: {steps} steps at φ {phi} pass {plain(FASTEST)}. Check `phi`.")
    return series.selection(first, phi, steps)


def _stepless_terms(first: str, last: str, document: Document, own: Series) -> tuple[Term, ...]:
    low, high = parse_speed(first, document.place("first")), parse_speed(last, document.place("last"))
    if terms := stepless_terms(low, high, own):
        return terms
    raise InputError(f"{document.place('last')}: no {STEPLESS_SERIES} value lies from {first} to {last}. Raise `last`.")


def _steps_given(stages: Teeth, phi: Phi, profile: Profile) -> int:
    """One step a path, unless the ratios span less than errors can explain: then some paths overlap."""
    paths = math.prod(map(len, stages))
    span = sum(math.log(stage[-1].ratio / stage[0].ratio) for stage in stages) / math.log(phi.exact)
    errors = math.log1p(profile.limits.max_scatter / 100) / math.log(phi.exact)
    return round(span) + 1 if paths - 1 - span > max(errors, 0.5) else paths
