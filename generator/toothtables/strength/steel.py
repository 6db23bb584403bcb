"""What a steel bears, and the factors on it, by ISO 6336-2 and -3, method B. Stresses are in MPa."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

LONGEST_LIFE, AT_LONGEST_LIFE = 1e10, 0.85


class Treatment(StrEnum):
    CASE_HARDENED = "case-hardened"
    INDUCTION_HARDENED = "induction-hardened"
    NITRIDED = "nitrided"
    THROUGH_HARDENED = "through-hardened"


class LifeCurve(NamedTuple):
    """A life factor: straight in log–log from its static value to 1 at the knee, and on to 0.85 at 10¹⁰ cycles.

    >>> curve = LifeCurve(1.6, 1e5, 5e7)
    >>> [round(curve.at(cycles), 3) for cycles in (1e3, 1e6, 5e7, 7.7823e9, 1e12)]
    [1.6, 1.344, 1.0, 0.857, 0.85]
    """

    static: float
    static_until: float
    knee: float

    def fatigue(self, cycles: float) -> float:
        """The share of the way, in log cycles, from the static end to the knee."""
        return _share(cycles, self.static_until, self.knee)

    def at(self, cycles: float) -> float:
        if cycles < self.knee:
            return math.pow(self.static, 1 - self.fatigue(cycles))
        return math.pow(AT_LONGEST_LIFE, _share(cycles, self.knee, LONGEST_LIFE))


def _share(cycles: float, start: float, end: float) -> float:
    return 0.0 if cycles <= start else 1.0 if cycles >= end else math.log(cycles / start) / math.log(end / start)


_FLANK_LIFE = dict.fromkeys(Treatment, LifeCurve(1.6, 1e5, 5e7)) | {Treatment.NITRIDED: LifeCurve(1.3, 1e5, 2e6)}
_ROOT_LIFE = dict.fromkeys(Treatment, LifeCurve(2.5, 1e3, 3e6)) | {
    Treatment.NITRIDED: LifeCurve(1.6, 1e3, 3e6),
    Treatment.THROUGH_HARDENED: LifeCurve(2.5, 1e4, 3e6),
}


@dataclass(frozen=True)
class Steel:
    """`flank_limit` is σ_Hlim, `root_limit` σ_Flim, and `slip_layer` ρ′ in mm. The `name` may be a user's text.

    >>> steel = Steel("20MnCr5", Treatment.CASE_HARDENED, 1500, 425, 0.003)
    >>> round(steel.lubricant_factor(46), 3), round(steel.speed_factor(10), 3), steel.size_factor(10)
    (0.931, 1.0, 0.95)
    """

    name: str
    treatment: Treatment
    flank_limit: float
    root_limit: float
    slip_layer: float

    @property
    def flank_life(self) -> LifeCurve:
        """Z_NT."""
        return _FLANK_LIFE[self.treatment]

    @property
    def root_life(self) -> LifeCurve:
        """Y_NT."""
        return _ROOT_LIFE[self.treatment]

    @property
    def _held_limit(self) -> float:
        return min(max(self.flank_limit, 850), 1200)

    @property
    def _film(self) -> float:
        """C_ZL."""
        return 0.83 + 0.08 * (self._held_limit - 850) / 350

    def lubricant_factor(self, viscosity: float) -> float:
        """Z_L, for an oil's viscosity at 40 °C in mm²/s."""
        return self._film + 4 * (1 - self._film) / (1.2 + 134 / viscosity) ** 2

    def speed_factor(self, velocity: float) -> float:
        """Z_v, for a pitch-line speed in m/s."""
        film = self._film
        return film + 0.02 + 2 * (0.98 - film) / math.sqrt(0.8 + 32 / velocity)

    def flank_roughness_factor(self, roughness: float, radii: tuple[float, float]) -> float:
        """Z_R, for R_z in µm on flanks with these radii of curvature."""
        relative = roughness * math.cbrt(10 * sum(radii) / math.prod(radii))
        return math.pow(3 / relative, 0.32 - 0.0002 * self._held_limit)

    def notch_factor(self, notch: float) -> float:
        """Y_δ, for the notch parameter q."""
        return (1 + math.sqrt(0.2 * self.slip_layer * (1 + 2 * notch))) / (1 + math.sqrt(1.2 * self.slip_layer))

    def root_roughness_factor(self, roughness: float) -> float:
        """Y_R, for R_z in µm."""
        if self.treatment is Treatment.NITRIDED:
            return 4.299 - 3.259 * math.pow(roughness + 1, 0.0058)
        return 1.674 - 0.529 * math.pow(roughness + 1, 0.1)

    def size_factor(self, module: float) -> float:
        """Y_X."""
        if self.treatment is Treatment.THROUGH_HARDENED:
            return min(max((1030 - 6 * module) / 1000, 0.85), 1.0)
        return min(max((105 - module) / 100, 0.8), 1.0)

    def after_running_in(self, deviation: float) -> float:
        """What is left of a deviation of the pitch or the profile, in µm."""
        if self.treatment is Treatment.THROUGH_HARDENED:
            return deviation * (1 - 160 / self.flank_limit)
        return deviation - min(0.075 * deviation, 3)
