"""The torque that an unshifted pinion carries, as a table in which every rounding errs on the safe side."""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from toothtables.common.figures import digits_down
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.geometry import mesh_of
from toothtables.strength.rating import Load, Rater
from toothtables.strength.steel import Steel

SPEED = 400
"""The pinion's, in rpm, at which the table holds."""

FASTEST = 300_000
"""The most that module × teeth × rpm may be: a pitch-line speed of 15.7 m/s."""

_TEETH = (12, 14, 16, 18, 20, 22, 25, 28, 32, 40, 50)
_RATIOS = (1, 1.5, 2, 3)
_SPEEDS = (50, 100, 200, SPEED, 630, 1000, 1600, 2500, 4000)


class Line(NamedTuple):
    """The torques in N·m, one for each module. None is a gear that would run too fast."""

    teeth: int
    ratio: float
    torques: tuple[float | None, ...]


@dataclass(frozen=True)
class TorqueTable:
    """`factors` has, for each speed, the share of its torque that every entry carries at any speed up to that."""

    modules: tuple[float, ...]
    lines: tuple[Line, ...]
    factors: tuple[tuple[int, float], ...]

    def line(self, teeth: int, ratio: float) -> Line | None:
        """The one to read for a pinion: the next fewer teeth, and with them the next lower ratio."""
        return next((line for line in reversed(self.lines) if line.teeth <= teeth and line.ratio <= ratio), None)

    def factor(self, speed: float) -> float | None:
        return next((factor for limit, factor in self.factors if speed <= limit), None)


@cache
def torque_table(steel: Steel, assumed: Assumptions, min_teeth: int, max_sum: int) -> TorqueTable:
    """For the pairs within some limits, each working for the whole life.

    >>> from toothtables.standards.loading import load_profile
    >>> table = torque_table(load_profile().steel(), load_profile().sizing, 18, 120)
    >>> line = table.line(21, 59 / 21)
    >>> line.teeth, line.ratio, line.torques[table.modules.index(3)], table.factor(1440)
    (20, 2, 97.3, 0.87)
    """
    fewest = max(teeth for teeth in _TEETH if teeth <= max(min_teeth, _TEETH[0]))
    lines: list[Line] = []
    entries = []
    for teeth, ratio in ((teeth, ratio) for teeth in _TEETH for ratio in _RATIOS if teeth >= fewest):
        mate = math.floor(teeth * ratio)
        if lines and teeth + mate > max_sum:
            continue
        torques = []
        for module in assumed.modules:
            rater = Rater(mesh_of(module, (teeth, mate)), steel, assumed)
            top = FASTEST / (module * teeth)
            torques.append(torque := _most_torque(rater, assumed) if top >= SPEED else None)
            entries += [(rater, torque, top)] if torque else []
        lines.append(Line(teeth, ratio, tuple(torques)))
    return TorqueTable(assumed.modules, tuple(lines), _factors(entries, steel, assumed.life))


def _most_torque(rater: Rater, assumed: Assumptions) -> float | None:
    """The largest of three digits with which both safeties are met."""
    torque = 1.0
    for _ in range(200):  # K_v falls as the torque grows, so each step goes only a part of the way
        reserve = rater.rate(Load(torque, SPEED, assumed.life)).reserve(assumed)
        torque *= reserve
        if abs(reserve - 1) < 1e-9:
            break
    torque = digits_down(torque)
    return torque if rater.serves(Load(torque, SPEED, assumed.life)) else None


def _factors(entries: list[tuple[Rater, float, float]], steel: Steel, life: float) -> tuple[tuple[int, float], ...]:
    """Each in whole hundredths. Between two speeds a pinion is weakest at one of them, or at a life curve's knee."""
    knees = [curve.knee / (60 * life) for curve in (steel.flank_life, steel.root_life)]
    factors, hundredths, slower = [], 300, 0
    for speed in _SPEEDS:
        for checked in (*(knee for knee in knees if slower < knee < speed), speed):
            for rater, torque, top in entries:
                while top > slower and hundredths:
                    if rater.serves(Load(torque * hundredths / 100, min(checked, top), life)):
                        break
                    hundredths -= 1
        if not hundredths or all(top <= slower for *_, top in entries):
            break
        factors.append((speed, hundredths / 100))
        slower = speed
    return tuple(factors)
