"""The formula of teeth that a designer already has."""

import math
import re
from contextlib import suppress
from dataclasses import replace

from toothtables.common.problems import InputError
from toothtables.drives.designing.request.model import Request
from toothtables.drives.teeth import parse_stage, parse_stages
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.series import Phi
from toothtables.kinematics.teeth import Stage, Teeth, is_motor
from toothtables.standards.formula import TypedOrder, by_characteristic, characteristic_order
from toothtables.standards.typed import parse_phi
from toothtables.tables.explaining import REORDERED


def parse_groups(text: str) -> Teeth:
    """Pairs that only spaces part are one group, since a group of one pair is none."""
    stages = parse_stages(text, "--teeth")
    return stages if re.search("[;|]", text) or max(map(len, stages)) > 1 else (parse_stage(text, "--teeth"),)


def with_formula_of(request: Request, typed: Teeth, phi: str | None) -> Request:
    """Teeth give their own formula where none is typed, and their characteristics to one that has none."""
    stages = (*(request.motor.stages if request.motor else ()), *typed)
    known = _known_phi(phi, request)
    ordered = in_order(stages, known)
    own = formula_of(ordered, known)
    if request.formula is None:
        return replace(request, formula=TypedOrder(own, marked=True))
    along, marked = request.formula
    if not marked and along.sizes != own.sizes and along.sizes == tuple(map(len, stages)):
        along = Formula(tuple(own.groups[ordered.index(stage)] for stage in stages))
        return replace(request, formula=TypedOrder(along, marked=True))
    return request


def along_the_shafts(request: Request, typed: Teeth, phi: Phi) -> tuple[Formula, Teeth, str]:
    """The formula and the groups of gears in shaft order, with a note where that is not the order typed."""
    assert request.formula
    formula = by_characteristic(request.formula.along)
    stages = in_order((*(request.motor.stages if request.motor else ()), *typed), phi)
    check_fit(stages, formula, phi)
    along, stages = on_shafts(request.formula.along, stages)
    geared = tuple(stage for stage in stages if not is_motor(stage))
    reordered = geared != typed and request.formula.along == formula
    return along, geared, REORDERED.format(formula=formula.typeset) if reordered else ""


def _known_phi(typed: str | None, request: Request) -> Phi | None:
    with suppress(InputError):  # `selections` reads it in earnest
        return None if typed is None else parse_phi(typed, request.profile.series)
    return None


def in_order(teeth: Teeth, phi: Phi | None) -> Teeth:
    """The groups in order of characteristic, with a back gear last. Those of one characteristic keep their order."""
    if any(len(stage) < 2 for stage in teeth):
        raise InputError(
            "--teeth: a group has only one pair. Give the groups alone, like '29/40,31/38 18/72,45/45'; "
            "`toothtables check` judges a drive that has its constant pair."
        )
    return tuple(sorted(teeth, key=lambda stage: (_is_back_gear(stage), _power(stage, phi) if phi else _rise(stage))))


def formula_of(teeth: Teeth, phi: Phi | None) -> Formula:
    """The plain formula of ordered groups, or an overlapping one where φ shows that they overlap."""
    groups: list[Group] = []
    for stage in teeth:
        characteristic = Formula(tuple(groups)).steps
        if phi:
            characteristic = min(characteristic, _power(stage, phi))
        groups.append(Group(len(stage), characteristic, stage is teeth[-1] and _is_back_gear(stage)))
    return Formula(tuple(groups))


def check_fit(teeth: Teeth, formula: Formula, phi: Phi) -> None:
    """Refuse teeth that are not of this formula and φ, rather than fit a constant pair to nonsense."""
    if formula.sizes != tuple(map(len, teeth)):
        sizes = "x".join(str(len(stage)) for stage in teeth)
        raise InputError(f"--teeth: the groups are {sizes}, not {formula}. Mend them, or leave out --formula.")
    for number, (stage, group) in enumerate(zip(teeth, formula.groups, strict=True), 1):
        if abs(math.log(_rise(stage), phi.exact) - group.characteristic) > max(1, 2 / phi.stride):
            raise InputError(
                f"--teeth: the ratios of group {number} rise by {_rise(stage):.3f}, where {formula.typeset} at φ {phi} "
                f"needs {phi.power(group.characteristic):.3f}. Check the teeth, --phi and --last."
            )


def on_shafts(along: Formula, teeth: Teeth) -> tuple[Formula, Teeth]:
    """Ordered groups and their formula, both in the formula's order along the shafts but with a motor first."""
    places = characteristic_order(along)
    order = sorted(range(len(teeth)), key=lambda at: (not is_motor(teeth[at]), places[at]))
    return Formula(tuple(along.groups[places[at]] for at in order)), tuple(teeth[at] for at in order)


def _rise(stage: Stage) -> float:
    return math.pow(stage[-1].ratio / stage[0].ratio, 1 / (len(stage) - 1))


def _power(stage: Stage, phi: Phi) -> int:
    return max(round(math.log(_rise(stage), phi.exact)), 1)


def _is_back_gear(stage: Stage) -> bool:
    return [len(choice.pairs) for choice in stage] == [2, 0]
