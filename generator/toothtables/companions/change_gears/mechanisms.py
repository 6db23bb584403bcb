"""The mechanisms that take change gears, and their settings."""

import math
from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from toothtables.kinematics.teeth import Pair

Setting = tuple[Pair, ...]
"""The pairs in mesh, from the input shaft on."""

MOST_PAIRS = 3
"""On a lathe's quadrant. New sets are found for at most two."""

TIPS = 4
"""Teeth by which two gears' tip circles together exceed their pitch circles: each is two modules wider."""


class Mechanism(StrEnum):
    """At a constant centre distance a set is made of pairs of one tooth sum; on a quadrant, of single gears.

    Either is a *piece*, and a setting takes each piece at most once.
    """

    TWO_SHAFTS = "2 shafts"
    THREE_SHAFTS = "3 shafts"
    FOUR_SHAFTS = "4 shafts"
    ONE_PAIR = "1-pair quadrant"
    TWO_PAIRS = "2-pair quadrant"

    @property
    def quadrant(self) -> bool:
        return self in (Mechanism.ONE_PAIR, Mechanism.TWO_PAIRS)

    @property
    def meshes(self) -> int:
        return int(self[0]) if self.quadrant else int(self[0]) - 1

    @property
    def gears_a_piece(self) -> int:
        return 1 if self.quadrant else 2

    def ratios(self, pieces: int) -> int:
        """The most ratios that so many pieces can give: the order of the meshes changes none.

        >>> Mechanism.THREE_SHAFTS.ratios(7), Mechanism.TWO_PAIRS.ratios(6)
        (84, 90)
        """
        if self.quadrant:
            return math.comb(pieces, 2 * self.meshes) * math.comb(2 * self.meshes, self.meshes)
        return math.comb(pieces, self.meshes) << self.meshes


def clears(z1: Any, z2: Any, z3: Any, z4: Any, clearance: int) -> Any:
    """Whether z₁/z₂ · z₃/z₄ clears a quadrant's shafts: z₁ + z₂ ≥ z₃ + c and z₃ + z₄ ≥ z₂ + c. Takes arrays too.

    >>> clears(20, 40, 45, 60, 15), clears(20, 40, 46, 60, 15)
    (True, False)
    """
    return (z1 + z2 >= z3 + clearance) & (z3 + z4 >= z2 + clearance)


def tips_clear(z2: Any, z3: Any, z4: Any, z5: Any) -> Any:
    """Whether z₁/z₂ · z₃/z₄ · z₅/z₆ fits in two planes, where z₂ and z₅ share one: z₂ + z₅ + 4 < z₃ + z₄.

    It takes arrays too.

    >>> tips_clear(70, 20, 75, 40), tips_clear(75, 40, 70, 20)
    (False, True)
    """
    return z2 + z5 + TIPS < z3 + z4


def ratio_of(setting: Setting) -> float:
    return math.prod(pair.driving for pair in setting) / math.prod(pair.driven for pair in setting)


def spelled(setting: Setting) -> str:
    """A setting as the door chart has it.

    >>> spelled((Pair(66, 53), Pair(79, 40)))
    '66/53 79/40'
    """
    return " ".join(map(str, setting))


def mildness(setting: Setting) -> tuple[float, list[float], Setting]:
    """Orders settings of one ratio: the least steep meshes first, and then the one that reduces late."""
    steepest = max(max(pair) / min(pair) for pair in setting)
    return steepest, [-pair.ratio for pair in setting], setting


def mildest(settings: Iterable[Setting]) -> Setting:
    return min(settings, key=mildness)
