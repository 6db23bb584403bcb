"""The classical table: the pinion's teeth by tooth sum and standard ratio."""

import math

from toothtables.kinematics.limits import ROUND_OFF, SLACK, Limits
from toothtables.kinematics.series import Series, Term
from toothtables.kinematics.teeth import Pair


def standard_ratios(series: Series, limits: Limits) -> list[Term]:
    """The terms u ≥ 1 of a series that a pair may have as wheel ÷ pinion, whichever of the two drives.

    >>> r5 = Series("R5", (1.0, 1.6, 2.5, 4.0, 6.3))
    >>> [term.nominal for term in standard_ratios(r5, Limits(18, 120, 0.245, 2.05, 5.2, ()))]
    [1.0, 1.6, 2.5, 4.0]
    """
    widest = max(1 / limits.min_ratio, limits.max_ratio) * (1 + SLACK)
    return [series.at(index) for index in range(1 + math.floor(series.per_decade * math.log10(widest)))]


def pinion_teeth(tooth_sum: int, ratio: float, limits: Limits, tolerance: float) -> int | None:
    """The pinion's teeth z for which (tooth sum - z) / z comes nearest to a ratio, if within `tolerance` per cent.

    >>> limits = Limits(18, 120, 0.245, 2.05, 5.2, ())
    >>> pinion_teeth(72, 10**0.15, limits, 1.1), pinion_teeth(73, 1, limits, 1.1), pinion_teeth(72, 4, limits, 1.1)
    (30, None, None)
    """

    def miss(pinion: int) -> float:
        return abs(100 * ((tooth_sum - pinion) / pinion / ratio - 1))

    def allowed(pair: Pair) -> bool:
        return limits.admits(pair) or limits.admits(Pair(pair.driven, pair.driving))

    below = math.floor(tooth_sum / (1 + ratio))
    near = [z for z in (below, below + 1) if 0 < 2 * z <= tooth_sum and allowed(Pair(z, tooth_sum - z))]
    return min((z for z in near if miss(z) <= tolerance + ROUND_OFF), key=miss, default=None)
