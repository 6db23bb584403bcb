"""Reading a designer's request, and answering it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

from toothtables.common.problems import InputError
from toothtables.drives.designing.belt import parse_belt
from toothtables.drives.designing.formulas import thinnings
from toothtables.drives.designing.given_teeth import check_fit, formula_of, in_order, on_shafts
from toothtables.drives.designing.pins import ByGroup, parse_input_range, parse_lowest, parse_sums, pinned_limits
from toothtables.drives.designing.recommending import Showing, given, searched
from toothtables.drives.designing.request import Prefer, Progress, Request, Speeds
from toothtables.drives.designing.requirement import first_term, selections
from toothtables.drives.designing.results import Designs
from toothtables.drives.motor import parse_motor
from toothtables.drives.sizing import read_request
from toothtables.drives.teeth import parse_stages
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import Phi
from toothtables.kinematics.teeth import Teeth, is_motor
from toothtables.reading.typed import parse_whole
from toothtables.standards.formula import MAX_PATHS, TypedOrder, by_characteristic, parse_order
from toothtables.standards.loading import load_profile
from toothtables.standards.profile import Profile
from toothtables.standards.typed import parse_phi
from toothtables.tables.explaining import REORDERED

Named = TypeVar("Named", bound=StrEnum)


def design(
    first: float | str,
    *,
    last: float | str | None = None,
    steps: int | str | None = None,
    phi: float | str | None = None,
    formula: str | None = None,
    motor: float | str | Path | None = None,
    constant: bool = True,
    belt: bool | float | str | None = None,
    grade: str | None = None,
    layout: str = "practical",
    prefer: str = "gears",
    teeth: str | None = None,
    sums: ByGroup | None = None,
    lowest: ByGroup | None = None,
    input_range: str | Sequence[float] | None = None,
    limits: Mapping[str, float | str] | None = None,
    whole_powers: bool = False,
    unified: bool = False,
    power: float | str | None = None,
    design_speed: float | str | None = None,
    steel: str | None = None,
    module: float | str | Sequence[float | str] | None = None,
    size: int | str | None = None,
    alternative: int | str | None = None,
    all_fronts: bool = False,
    profile: str | Path | Profile = "r40",
    progress: Progress | None = None,
) -> Designs:
    """Drives for a first speed and any two of `last`, `steps` and `phi`; a `formula` or `teeth` fix the steps.

    The arguments are the options of `toothtables design`. Bad input raises `InputError`, and a request that nothing
    meets raises `NoAnswer`, whose message says what blocks it and what helps.

    >>> best = design(45, last=2000, steps=12, motor=1440).recommended
    >>> best.phi.name, len(best.verdict.steps), best.gears
    ('1.41', 12, 16)
    """
    standard = profile if isinstance(profile, Profile) else load_profile(profile)
    kind = _named(Layout, layout, "--layout")
    in_force = standard.textbook_limits if kind is Layout.TEXTBOOK else standard.limits
    standard = replace(standard, limits=pinned_limits(in_force, limits or {}))
    start, moved = first_term(str(first), standard.series)
    request = Request(
        standard,
        start,
        None if formula is None else parse_order(formula),
        kind,
        None if motor is None else parse_motor(motor),
        not constant,
        parse_belt(belt, standard),
        grade,
        _named(Prefer, prefer, "--prefer"),
        parse_sums(sums, standard.limits),
        parse_lowest(lowest),
        parse_input_range(input_range),
        whole_powers,
        unified,
        read_request(standard, power=power, design_speed=design_speed, steel=steel, module=module),
        progress or (lambda done, total: None),
    )
    typed = None if teeth is None else parse_stages(teeth, "--teeth")
    if typed:
        request = _with_formula_of(request, typed, _known_phi(phi, standard))
    if size is not None and alternative is not None:
        raise InputError("--size: it chooses a design, and so does --alternative. Leave out one of them.")
    _check_agreement(request, typed)
    wanted, between = selections(request, _text(last), _steps(steps, request), _text(phi))
    if request.sizing:
        request.sizing.full_power_from(wanted[0].terms, standard)
    showing = Showing(_text(size), _text(alternative), all_fronts)
    if typed:
        between = between and f"The teeth are taken for the nearest series, {wanted[0]}."
        return _given(request, wanted[0], typed, [moved, between], showing)
    return searched(request, wanted, [moved, between], showing)


def _text(value: float | str | None) -> str | None:
    return None if value is None else str(value)


def _named(names: type[Named], text: str, place: str) -> Named:
    if text.lower() not in list(names):
        raise InputError(f"{place}: {text[:40]!r} is not known. Use {' or '.join(names)}.")
    return names(text.lower())


def _known_phi(phi: float | str | None, profile: Profile) -> Phi | None:
    with suppress(InputError):  # `selections` reads it in earnest
        return None if phi is None else parse_phi(str(phi), profile.series)
    return None


def _steps(typed: int | str | None, request: Request) -> int | None:
    steps = None if typed is None else parse_whole(str(typed), "--steps", 2, MAX_PATHS)
    formula = request.formula and by_characteristic(request.formula.along)
    if formula and steps not in (None, formula.steps):
        motor = ", or begin the formula with the motor's own group of 2" * request.motor_groups
        raise InputError(f"--steps: {formula} gives {formula.steps} speeds, not {steps}. Leave out --steps{motor}.")
    return formula.steps if formula else steps


def _check_agreement(request: Request, teeth: Teeth | None) -> None:
    formula = request.formula
    if request.direct and not request.motor:
        raise InputError("--no-constant: it couples the motor directly, and there is none. Add --motor.")
    if request.belt and not request.motor:
        raise InputError("--belt: it runs from the motor, and there is none. Add --motor.")
    if request.direct and request.input_range and not request.belt:
        raise InputError("--input: with --no-constant the input speed is the motor's. Leave out one of them.")
    if teeth and (request.pinned_groups or request.input_range):
        raise InputError("--teeth: the teeth leave nothing to pin. Leave out --sums, --lowest and --input.")
    count = len(formula.along.groups) - request.motor_groups if formula else request.pinned_groups
    for place, pins in (("--sums", request.sums), ("--lowest", request.lowest)):
        if pins and len(pins) != count:
            raise InputError(
                f"{place}: {len(pins)} given for {count} groups{' of gears' * request.motor_groups}. "
                "Give one a group, with - for a free one."
            )
    if request.unified and formula and not thinnings(plain := by_characteristic(formula.along)):
        raise InputError(f"--unified: the first group of {plain} cannot be thinned. Use one of 4 or 6 pairs.")


def _with_formula_of(request: Request, typed: Teeth, phi: Phi | None) -> Request:
    """Teeth give their own formula where none is typed, and their characteristics to one that has none."""
    stages = (*(request.motor.stages if request.motor else ()), *typed)
    own = formula_of(in_order(stages), phi)
    if request.formula is None:
        return replace(request, formula=TypedOrder(own, marked=True))
    along, marked = request.formula
    if not marked and along.sizes != own.sizes and along.sizes == tuple(map(len, stages)):
        ordered = in_order(stages)
        along = Formula(tuple(own.groups[ordered.index(stage)] for stage in stages))
        return replace(request, formula=TypedOrder(along, marked=True))
    return request


def _given(request: Request, speeds: Speeds, typed: Teeth, notes: list[str], showing: Showing) -> Designs:
    assert request.formula
    formula = by_characteristic(request.formula.along)
    stages = in_order((*(request.motor.stages if request.motor else ()), *typed))
    check_fit(stages, formula, speeds.phi)
    along, stages = on_shafts(request.formula.along, stages)
    geared = tuple(stage for stage in stages if not is_motor(stage))
    if geared != typed and request.formula.along == formula:
        notes.append(REORDERED.format(formula=formula.typeset))
    return given(request, speeds, along, geared, notes, showing)
