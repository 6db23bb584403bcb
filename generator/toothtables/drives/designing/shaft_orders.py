"""The order of a formula's groups along the shafts: as it was typed, and with a two-speed motor first."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, permutations

from toothtables.drives.designing.request import Request
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Phi
from toothtables.standards.formula import by_characteristic
from toothtables.standards.profile import Profile
from toothtables.tables.explaining import too_wide

MOST_ORDERS = 24  # all those of four groups


def typed_orders(request: Request, phi: Phi, ruled: bool) -> list[list[Formula]]:
    """The typed formula; then its groups in order of characteristic; then in any order along the shafts.

    Another order serves only the practical rules. A plain reading that fits keeps its order.
    """
    assert request.formula
    typed = readings(request, phi)
    if not ruled or (request.formula.along in typed and not request.formula.marked):
        return [typed]
    orders = [list(islice(_orders(request, along), MOST_ORDERS)) for along in typed]
    usual = dict.fromkeys(each[0] for each in orders)
    others = dict.fromkeys(along for each in orders for along in each[1:])
    return [typed, list(usual)[:MOST_ORDERS], list(others)[:MOST_ORDERS]]


def readings(request: Request, phi: Phi) -> list[Formula]:
    """The typed formula or, where that cannot be built and has no characteristics, its groups with any that can."""
    assert request.formula
    along, marked = request.formula
    every = [along] if marked else [along, *other_characteristics(along)]
    fitting = [each for each in every if not too_wide(each, phi, request.profile.limits)]
    if request.unified:
        fitting = [each for each in fitting if thinnings(by_characteristic(each))]
    driven = motor_first(request, phi, fitting)
    as_typed = [each for each in driven if each.sizes == along.sizes]
    return [along] if along in driven else list(dict.fromkeys(as_typed or driven))[:MOST_ORDERS]


def other_characteristics(along: Formula) -> list[Formula]:
    """The same groups on the same shafts, in every other order of characteristic. A back gear keeps its own.

    >>> [each.typeset for each in other_characteristics(Formula.of([2, 3], back_gear=True))]
    ['2₃·3₁·(1+1)₆']
    """
    found = []
    for order in permutations(range(len(along.groups) - along.has_back_gear)):
        groups, characteristic = list(along.groups), 1
        for at in order:
            groups[at] = replace(groups[at], characteristic=characteristic)
            characteristic *= groups[at].pairs
        found.append(Formula(tuple(groups)))
    return found[1:]


def _orders(request: Request, along: Formula) -> Iterator[Formula]:
    """That of characteristic, then the others. A motor stays first and a back gear last."""
    motor, geared = along.groups[: request.motor_groups], by_characteristic(request.geared(along)).groups
    free = len(geared) - along.has_back_gear
    return (Formula((*motor, *order, *geared[free:])) for order in permutations(geared[:free]))


def motor_group(motor: Motor, phi: Phi, profile: Profile) -> Group | None:
    """A two-speed motor as a group; None where its speeds miss every power of φ by more than the scatter allowed."""
    rise = motor.speeds[1] / motor.speeds[0]
    characteristic = max(round(math.log(rise, phi.exact)), 1)
    missed = 100 * abs(math.log(rise / phi.power(characteristic)))
    return Group(2, characteristic) if missed <= profile.limits.max_scatter else None


def motor_first(request: Request, phi: Phi, formulas: list[Formula]) -> list[Formula]:
    """With a two-speed motor, the formulas that have its group and some gears besides, with that group moved first."""
    if not (request.motor and request.motor_groups):
        return formulas
    own, moved = motor_group(request.motor, phi, request.profile), []
    for formula in formulas:
        if own and own in formula.groups and len(formula.groups) > 1:
            at = formula.groups.index(own)
            moved.append(Formula((own, *formula.groups[:at], *formula.groups[at + 1 :])))
    return moved


def thinnings(formula: Formula) -> list[int]:
    """Each k for which keeping every k-th pair of the first group leaves a group, and a series at φ^k."""
    first, *others = formula.groups
    return [k for k in range(2, first.pairs) if first.pairs % k == 0 and all(g.characteristic % k == 0 for g in others)]
