"""A lathe as a lookup sees it: spindle, quadrant, fixed gears, gearbox and lead screw."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.companions.change_gears.gear_set import FEWEST_TEETH, MOST_TEETH
from toothtables.companions.change_gears.mechanisms import MOST_PAIRS, TIPS, Setting, clears, tips_clear
from toothtables.companions.change_gears.pitch import Pitch

Gears = NDArray[np.int16]
"""Many gears, or a row of them for each place in a train."""

ROUND_OFF = 1e-12
ANY_RATIO = (0.0, math.inf)
ANY_SUMS = MOST_PAIRS * ((0, 2 * MOST_TEETH),)
ANY_REACH = (0, 2 * MOST_PAIRS * MOST_TEETH)
ANY_GEAR = (FEWEST_TEETH, MOST_TEETH)


def within(figures: Gears, least: int, greatest: int) -> NDArray[np.bool_]:
    return (least <= figures) & (figures <= greatest)


def quotient(ratio: Fraction) -> str:
    """A ratio as a fraction, where that is short.

    >>> quotient(Fraction(5, 6)), quotient(Fraction("0.3183"))
    ('5/6', '0.3183')
    """
    return str(ratio) if ratio.denominator < 1000 else f"{float(ratio):.7g}"


class Position(NamedTuple):
    """Of the gearbox, counted from 1. `name` is what the lever is marked with, if that was given.

    `cuts` is the pitch that it cuts through a 1:1 quadrant, where it was given by that. `Lathe.positions` then works
    out its `ratio`.
    """

    number: int
    ratio: Fraction
    name: str = ""
    cuts: Pitch | None = None

    @property
    def label(self) -> str:
        return self.name or (self.cuts.short if self.cuts else str(self.number))

    @property
    def quotient(self) -> str:
        return quotient(self.ratio)


DIRECT = Position(1, Fraction(1))


class Setup(NamedTuple):
    """An `idler` from the set stands between the gears of a single pair that is too short to reach."""

    pairs: Setting
    position: Position = DIRECT
    idler: int = 0

    @property
    def quadrant_ratio(self) -> Fraction:
        return Fraction(math.prod(pair.driving for pair in self.pairs), math.prod(pair.driven for pair in self.pairs))

    @property
    def ratio(self) -> Fraction:
        return self.quadrant_ratio * self.position.ratio

    def error(self, wanted: Fraction) -> Fraction:
        """Against the wanted ratio of quadrant and gearbox, in per cent.

        >>> from toothtables.kinematics.teeth import Pair
        >>> float(Setup((Pair(20, 40), Pair(30, 60))).error(Fraction(1, 5)))
        25.0
        """
        return 100 * (self.ratio / wanted - 1)


@dataclass(frozen=True)
class Lathe:
    """`first_gear` stays on the first shaft and is not one of `gears`. A setting has any number of pairs in `meshes`.

    `sums` are the least and greatest tooth sum of each mesh from the spindle on, and `between` its limits of ratio.
    `reach` bounds the total of those sums, and `first_gears` the teeth of a first gear that is taken from the set.
    Unless `clearance_given`, the clearance is the profile's.
    """

    gears: tuple[int, ...]
    clearance: int
    meshes: tuple[int, ...] = (1, 2)
    first_gear: int | None = None
    sums: tuple[tuple[int, int], ...] = ANY_SUMS
    between: tuple[float, float] = ANY_RATIO
    gearbox: tuple[Position, ...] = ()
    constant: Fraction = Fraction(1)
    lead_screw: Pitch | None = None
    title: str = ""
    planes: int = 2
    reach: tuple[int, int] = ANY_REACH
    first_gears: tuple[int, int] = ANY_GEAR
    max_gear: int = MOST_TEETH
    clearance_given: bool = False

    @cached_property
    def positions(self) -> tuple[Position, ...]:
        box = self.gearbox or (DIRECT,)
        return tuple(each._replace(ratio=self.ratio_for(each.cuts)) if each.cuts else each for each in box)

    @property
    def limits_sums(self) -> bool:
        return set(self.sums) != set(ANY_SUMS)

    def ratio_for(self, thread: Pitch) -> Fraction:
        """What quadrant and gearbox must give between them."""
        assert self.lead_screw
        return thread.mm / self.lead_screw.mm / self.constant

    def pitch_at(self, ratio: Fraction) -> Fraction:
        """The millimetres that are cut with this ratio of quadrant and gearbox."""
        assert self.lead_screw
        return self.lead_screw.mm * self.constant * ratio

    def allows_ratio(self, ratio: Any) -> Any:
        """Whether a mesh may have this ratio. Takes an array too."""
        low, high = self.between
        return (low * (1 - ROUND_OFF) <= ratio) & (ratio <= high * (1 + ROUND_OFF))

    def pairs_for(self, mesh: int, bought: int = 0) -> Gears:
        """The rows of driving and of driven gears that can make a mesh, or only those with a gear that is `bought`."""
        sizes = np.unique(np.array([*self.gears, bought] if bought else self.gears, np.int16))
        sizes = sizes[sizes <= self.max_gear]
        fixed = [self.first_gear] if mesh == 0 and self.first_gear else None
        driving, driven = (side.ravel() for side in np.meshgrid(np.array(fixed or sizes, np.int16), sizes))
        fits = within(driving + driven, *self.sums[mesh]) & self.allows_ratio(driving / driven)
        if mesh == 0 and not fixed:
            fits &= within(driving, *self.first_gears)
        if bought:
            fits &= (driven == bought) | ((driving == bought) & (not fixed))
        return np.array([driving[fits], driven[fits]])

    def mounts(self, train: dict[int, Gears], bought: Gears | int = 0) -> NDArray[np.bool_]:
        """Which trains, given as the pairs of some meshes, clear everything and take no gear that the set lacks."""
        gears = [row for mesh, pairs in train.items() for row in pairs[1 if mesh == 0 and self.first_gear else 0 :]]
        fits = np.ones(len(gears[0]), bool)
        for at, gear in enumerate(gears):
            left = self._held[gear] + (gear == bought)
            for other in gears[:at]:
                left -= gear == other
            fits &= left > 0
        for mesh, pairs in train.items():
            if mesh + 1 in train:
                fits &= clears(pairs[0], pairs[1], train[mesh + 1][0], train[mesh + 1][1], self.clearance)
        if len(train) == 3 and self.planes == 2:
            fits &= tips_clear(train[0][1], train[1][0], train[1][1], train[2][0])
        return fits

    def with_idlers(self, bought: int = 0) -> Gears:
        """Rows of driving gears, driven gears and idlers: each single pair that reaches only through an idler.

        The idler is the smallest that will do, of the set and a gear that is `bought`. Its two meshes keep the limits
        of the first two. The pair's own gears lie in one plane, so their tips must clear.
        """
        if 1 not in self.meshes or not self.reach[0]:
            return np.empty((3, 0), np.int16)
        free = replace(self, gears=(*self.gears, bought) if bought else self.gears, sums=ANY_SUMS)
        pairs = free.pairs_for(0)
        pairs = pairs[:, free.mounts({0: pairs}) & (pairs[0] + pairs[1] + TIPS < self.reach[0])]
        driving, driven = pairs[:, :, None]
        idler = np.unique(np.array(free.gears, np.int16))
        fits = free._held[idler] - (driven == idler) - ((driving == idler) & (not self.first_gear)) > 0
        fits &= (idler <= self.max_gear) & within(driving + 2 * idler + driven, *self.reach)
        fits &= within(driving + idler, *self.sums[0]) & within(idler + driven, *self.sums[:2][-1])
        return np.vstack([pairs, idler[fits.argmax(axis=1)]])[:, fits.any(axis=1)]

    @cached_property
    def _held(self) -> NDArray[np.int8]:
        return np.bincount(self.gears, minlength=MOST_TEETH + 1).astype(np.int8)
