"""How far a flat joint closes under load, and the gap that a dimension chain leaves at the nut.

Formula numbers are those of Fedukov (2022), doi:10.30987/2782-5957-2022-12-26-35.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from statistics import fmean, harmonic_mean

KGF = 9.80665
"""Newtons in a kilogram-force."""

FINISHES = {"lapped": 0.07, "rough-scraped": 1.5}
"""The two ends of the range of C that the paper gives."""


def approach_by_finish(pressure: float, finish: float, exponent: float = 0.5) -> float:
    """δ = C σ^m in µm, at a pressure in MPa (formula 1). C is as handbooks give it, for σ in kgf/cm².

    >>> round(approach_by_finish(0.392266, FINISHES["rough-scraped"]), 6)
    3.0
    """
    return finish * math.pow(pressure * 100 / KGF, exponent)


def approach_by_roughness(
    pressure: float, roughness: Sequence[float], moduli: Sequence[float], lay: float, scale: float
) -> float:
    """δ = Ra C₀ ε √(σ/E) in µm (formula 2), from the faces' Ra in µm and moduli in GPa, at a pressure in MPa.

    >>> round(approach_by_roughness(2, [0.8, 1.6], [200, 200], lay=500, scale=2), 3)
    3.795
    """
    return fmean(roughness) * lay * scale * math.sqrt(pressure / (1000 * harmonic_mean(moduli)))


class Side(StrEnum):
    """The two ways from the base to the table. The joint of the nut's housing with the table closes the chain."""

    GUIDE = "guide"
    SCREW = "screw"
    NUT = "nut"


@dataclass(frozen=True)
class Joint:
    """`approach` is in µm. `pressure`, in MPa, is None where the approach was given."""

    name: str
    side: Side
    approach: float
    pressure: float | None = None


@dataclass(frozen=True)
class Link:
    """A size of the dimension chain, by its deviations in mm. The nominal sizes of the two sides are equal."""

    name: str
    side: Side
    upper: float
    lower: float


def closing(joints: Sequence[Joint], side: Side) -> float:
    """By how many mm the joints of one side close."""
    return math.fsum(joint.approach for joint in joints if joint.side is side) / 1000


def worst_case(links: Sequence[Link]) -> float:
    """The largest gap or interference, in mm: one side at its highest and the other at its lowest.

    >>> round(worst_case([Link("rail", Side.GUIDE, 0.04, -0.04), Link("housing", Side.SCREW, 0, -0.03)]), 6)
    0.07
    """
    gap = math.fsum(link.upper if link.side is Side.GUIDE else -link.lower for link in links)
    interference = math.fsum(-link.lower if link.side is Side.GUIDE else link.upper for link in links)
    return max(gap, interference)
