"""Whether the parts of a request agree with one another."""

from enum import StrEnum
from typing import TypeVar

from toothtables.common.problems import InputError
from toothtables.drives.designing.request.model import Request
from toothtables.drives.designing.shaft_orders import thinnings
from toothtables.kinematics.teeth import Teeth
from toothtables.reading.typed import parse_whole
from toothtables.standards.formula import MAX_PATHS, by_characteristic

Named = TypeVar("Named", bound=StrEnum)


def named(names: type[Named], text: str, place: str) -> Named:
    if text.lower() not in list(names):
        *first, last = names
        raise InputError(f"{place}: {text[:40]!r} is not known. Use {', '.join(first)} or {last}.")
    return names(text.lower())


def steps_of(typed: int | str | None, request: Request) -> int | None:
    steps = None if typed is None else parse_whole(str(typed), "--steps", 2, MAX_PATHS)
    formula = request.formula and by_characteristic(request.formula.along)
    if formula and steps not in (None, formula.steps):
        motor = ", or begin the formula with the motor's own group of 2" * request.motor_groups
        raise InputError(f"--steps: {formula} gives {formula.steps} speeds, not {steps}. Leave out --steps{motor}.")
    return formula.steps if formula else steps


def check_agreement(request: Request, teeth: Teeth | None) -> None:
    formula = request.formula
    if request.direct and not request.motor:
        raise InputError("--no-constant: it couples the motor directly, and there is none. Add --motor.")
    if request.belt and not request.motor:
        raise InputError("--belt: it runs from the motor, and there is none. Add --motor.")
    if request.direct and request.input_range and not request.belt:
        raise InputError("--input: with --no-constant the input speed is the motor's. Leave out one of them.")
    if teeth and (request.pinned_groups or request.input_range):
        raise InputError("--teeth: the teeth leave nothing to pin. Leave out --sums, --lowest and --input.")
    if teeth and request.whole_powers:
        raise InputError(
            "--whole-powers: it steers the search for teeth, and --teeth gives them. Leave out one of them."
        )
    count = len(formula.along.groups) - request.motor_groups if formula else request.pinned_groups
    for place, pins in (("--sums", request.sums), ("--lowest", request.lowest)):
        if pins and len(pins) != count:
            raise InputError(
                f"{place}: {len(pins)} given for {count} groups{' of gears' * request.motor_groups}. "
                "Give one a group, with - for a free one."
            )
    if request.unified and formula and not thinnings(plain := by_characteristic(formula.along)):
        raise InputError(f"--unified: the first group of {plain} cannot be thinned. Use one of 4 or 6 pairs.")
