"""Step 2: the formulas to try. The plain ones come first, with any other that takes no more gears."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from toothtables.drives.designing.request import Request, Speeds
from toothtables.drives.designing.shaft_orders import motor_first, thinnings, typed_orders
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Prefer, merit_of_formula
from toothtables.kinematics.series import Phi
from toothtables.standards.profile import Profile
from toothtables.tables.structures import by_gears

MOST_PATHS = 3
"""To a speed. A box that repeats its speeds more often is mostly wasted."""
ENOUGH_FORMULAS = 2000
"""No formula of more gears is tried once there are so many. Only a profile of five groups or more has as many."""


class Pool(NamedTuple):
    """Formulas in shaft order that compete, the most promising first. With `ruled`, the practical rules hold."""

    ruled: bool
    formulas: tuple[Formula, ...]

    def by_gears(self) -> list[list[Formula]]:
        return [list(alike) for _, alike in groupby(self.formulas, lambda formula: formula.gears)]


def pools(request: Request, speeds: Speeds) -> Iterator[Pool]:
    """Each pool is tried where those before it give no drive. The practical rules are the last thing given up."""
    for ruled in (True, False) if request.layout.ruled else (False,):
        tried: set[Formula] = set()
        for formulas in typed_orders(request, speeds.phi, ruled) if request.formula else unasked(request, speeds):
            fresh = tuple(along for along in formulas if along not in tried)
            if fresh:
                tried.update(fresh)
                yield Pool(ruled, fresh)


def unasked(request: Request, speeds: Speeds) -> Iterator[list[Formula]]:
    """The lists of `formulas_for`, as far as they suit the motor and the pins."""
    for formulas in formulas_for(request.profile, speeds.phi, len(speeds.terms), request.prefer):
        suitable = motor_first(request, speeds.phi, [each for each in formulas if _suits_the_pins(request, each)])
        if request.motor_groups:
            suitable.sort(key=lambda along: _promise(request.profile, request.geared(along)))
        yield suitable


def formulas_for(profile: Profile, phi: Phi, steps: int, prefer: Prefer = Prefer.GEARS) -> list[list[Formula]]:
    """The plain formulas, with those that have overlap or a back gear and no more gears; and then the rest.

    By size alone a back gear nearly always wins, so where size is preferred the plain formulas stand by themselves.
    """
    every = every_formula(profile, phi, steps)
    most_gears = max((formula.gears for formula in every if formula.plain and prefer is not Prefer.SIZE), default=0)
    first = [formula for formula in every if formula.plain or formula.gears <= most_gears]
    return [first, [formula for formula in every if not formula.plain and formula.gears > most_gears]]


def every_formula(profile: Profile, phi: Phi, steps: int) -> list[Formula]:
    """Those of so many steps whose groups fit the ratio limits, whatever the layout. The most promising come first."""
    if steps > profile.formulas.max_steps:
        return []
    # Only the limits on ratios decide which formulas there are, so requests that differ in the others share them.
    ratios_alone = replace(profile.limits, min_teeth=0, max_sum=0, max_scatter=0)
    any_layout = replace(profile.rules, max_early_ratio=math.inf)
    return _listed(replace(profile, limits=ratios_alone, rules=any_layout), phi, steps)


@lru_cache(maxsize=64)
def _listed(profile: Profile, phi: Phi, steps: int) -> list[Formula]:
    found = [formula for formula in profile.plain_formulas(phi) if formula.steps == steps]
    for alike in by_gears(profile, phi, steps, max(profile.formulas.group_sizes)):
        found += [formula for formula in alike if formula.paths <= MOST_PATHS * steps and not formula.plain]
        if len(found) >= ENOUGH_FORMULAS:
            break
    return sorted(found, key=lambda formula: _promise(profile, formula))


def _suits_the_pins(request: Request, formula: Formula) -> bool:
    if request.unified and not thinnings(formula):
        return False
    return request.pinned_groups in (0, len(formula.groups) - request.motor_groups)


def _promise(profile: Profile, along: Formula) -> tuple[object, ...]:
    """A key by all that the order of merit knows before there are teeth. Of two equal drives the earlier wins."""
    merit = merit_of_formula(along, profile.merit)
    shape = [(-group.pairs, -group.characteristic) for group in along.groups]
    return merit.gears, merit.back_gear, merit.large_group, merit.departures, shape
