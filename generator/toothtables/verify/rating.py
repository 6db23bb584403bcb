"""Whether an unshifted pair carries a torque, by ISO 6336, method B, worked out again from the profile's settings."""

from math import acos, cos, log, pi, radians, sin, sqrt, tan
from typing import Annotated, Literal

from pydantic import BaseModel, Field, PositiveFloat

_ALPHA = radians(20)


class Steel(BaseModel):
    treatment: Literal["case-hardened", "induction-hardened", "nitrided", "through-hardened"]
    flank_limit: PositiveFloat
    root_limit: PositiveFloat
    slip_layer: PositiveFloat

    @property
    def curves(self) -> tuple[tuple[float, float, float], tuple[float, float, float]]:
        """For the flank and for the root: the static life factor, the cycles until which it holds, and the knee."""
        if self.treatment == "nitrided":
            return (1.3, 1e5, 2e6), (1.6, 1e3, 3e6)
        return (1.6, 1e5, 5e7), (2.5, 1e4 if self.treatment == "through-hardened" else 1e3, 3e6)


class Assumed(BaseModel):
    steel: str
    life: PositiveFloat
    application_factor: PositiveFloat
    face_factor: PositiveFloat
    transverse_factor: PositiveFloat
    accuracy_class: Annotated[int, Field(ge=0, le=12)]
    viscosity: PositiveFloat
    flank_roughness: PositiveFloat
    root_roughness: PositiveFloat
    face_width: PositiveFloat
    modules: Annotated[list[PositiveFloat], Field(min_length=1, max_length=100)]
    min_safety_pitting: PositiveFloat
    min_safety_root: PositiveFloat


def _life(curve: tuple[float, float, float], cycles: float) -> tuple[float, float]:
    """The life factor, and how far the cycles have gone towards the knee."""
    static, start, knee = curve
    if cycles >= knee:
        return (min(cycles, 1e10) / knee) ** (log(0.85) / log(1e10 / knee)), 1
    way = log(max(cycles, start) / start) / log(knee / start)
    return static / static**way, way


def _root(teeth: int, roll: float) -> tuple[float, float]:
    """Y_F·Y_S and q, under a load where the involute has rolled through this angle."""
    g, e = 0.38 - 1.25, pi / 4 - 1.25 * tan(_ALPHA) - 0.38 * (1 - sin(_ALPHA)) / cos(_ALPHA)
    theta = pi / 6
    for _ in range(200):
        theta = 2 * g / teeth * tan(theta) - (pi - 2 * e) / teeth + pi / 3
    chord = teeth * sin(pi / 3 - theta) + sqrt(3) * (g / cos(theta) - 0.38)
    fillet = 0.38 + 2 * g * g / cos(theta) / (teeth * cos(theta) ** 2 - 2 * g)
    angle = roll - pi / 2 / teeth - tan(_ALPHA) + _ALPHA
    arm = (teeth * (cos(_ALPHA) / cos(angle) - cos(pi / 3 - theta)) - g / cos(theta) + 0.38) / 2
    q, slender = chord / 2 / fillet, chord / arm
    return 6 * cos(angle) / (slender * chord * cos(_ALPHA)) * (1.2 + 0.13 * slender) * q ** (
        1 / (1.21 + 2.3 / slender)
    ), q


class Involutes:
    """What does not depend on the module. It is worked in angles of roll, and not in lengths as the build does."""

    def __init__(self, pinion: int, wheel: int) -> None:
        self.counts = pinion, wheel
        tips = [tan(acos(z * cos(_ALPHA) / (z + 2))) for z in self.counts]
        self.overlap = sum(z * (tip - tan(_ALPHA)) for z, tip in zip(self.counts, tips, strict=True)) / (2 * pi)
        self.flanks, self.roots = [], []
        for own, other in ((0, 1), (1, 0)):
            lowest = tips[own] - 2 * pi / self.counts[own]
            highest = tips[other] - (self.overlap - 1) * 2 * pi / self.counts[other]
            self.flanks.append(max(tan(_ALPHA) / sqrt(lowest * highest), 1))
            self.roots.append(_root(self.counts[own], tips[own] - (self.overlap - 1) * 2 * pi / self.counts[own]))


class Pair:
    def __init__(self, teeth: Involutes, module: float, steel: Steel, assumed: Assumed) -> None:
        self.teeth, self.module, self.steel, self.assumed = teeth, module, steel, assumed
        (z1, z2), soft = teeth.counts, steel.treatment == "through-hardened"
        self.diameter, self.width, u = module * z1, module * assumed.face_width, z2 / z1

        def run_in(fine: float) -> float:
            deviation = fine * sqrt(2) ** (assumed.accuracy_class - 5)
            return deviation - (160 / steel.flank_limit * deviation if soft else min(3, 0.075 * deviation))

        self.deviation = 0.32 * run_in(5 + module * (0.4 + z2 / 1000)) + 0.34 * run_in(5 + 0.55 * module)
        self.stiffness = 0.78 / (0.04723 + 0.15551 / z1 + 0.25791 / z2)
        self.mass = 7.83e-6 * pi / 8 * module**2 * (z1 - 0.25) ** 4 / (z1 * cos(_ALPHA)) ** 2 * u * u / (1 + u * u)
        self.contact = 189.8117**2 * 4 / sin(2 * _ALPHA) * (4 - teeth.overlap) / 3 * (u + 1) / u / self.diameter
        depths = max(assumed.face_width / 2.25, 3)
        self.root_spread = assumed.face_factor ** (1 / (1 + 1 / depths + 1 / depths**2))

        held = sorted((850, steel.flank_limit, 1200))[1]
        self.film = held / 4375 + 0.83 - 850 / 4375
        curvature = self.diameter / 2 * sin(_ALPHA) * u / (u + 1)
        self.oil = self.film + (1 - self.film) * (2 / (1.2 + 134 / assumed.viscosity)) ** 2
        self.oil *= (3 / assumed.flank_roughness * (curvature / 10) ** (1 / 3)) ** (0.32 - held / 5000)
        a, b, c = (4.299, 3.259, 0.0058) if steel.treatment == "nitrided" else (1.674, 0.529, 0.1)
        size = max(1.03 - 0.006 * module, 0.85) if soft else max(1.05 - 0.01 * module, 0.8)
        self.root_limit = 2 * steel.root_limit * (a - b * (assumed.root_roughness + 1) ** c) * min(size, 1)

    def carries(self, torque: float, speed: float) -> bool:
        """N·m on the pinion at so many rpm, for the whole life: with both safeties, and clear of resonance."""
        assumed, steel, teeth = self.assumed, self.steel, self.teeth
        load = assumed.application_factor * torque * 2000 / self.diameter / self.width
        stiffness = self.stiffness * min(load / 100, 1) ** 0.25
        share = speed * teeth.counts[0] * pi / 30_000 * sqrt(self.mass / stiffness / (0.75 * teeth.overlap + 0.25))
        if share > 0.5 + 0.35 * sqrt(min(load / 100, 1)):
            return False
        load *= assumed.transverse_factor * min(1 + share * (0.23 + stiffness * self.deviation / load), 2)
        velocity = self.diameter * speed * pi / 60_000
        film = self.oil * (self.film + 0.02 + (1.96 - 2 * self.film) / sqrt(0.8 + 32 / velocity))
        flank_curve, root_curve = steel.curves
        for count, flank, (form, q) in zip(teeth.counts, teeth.flanks, teeth.roots, strict=True):
            cycles = 60 * assumed.life * speed * teeth.counts[0] / count
            life, way = _life(flank_curve, cycles)
            stress = flank * sqrt(self.contact * load * assumed.face_factor)
            if stress * assumed.min_safety_pitting > steel.flank_limit * life * film**way:
                return False
            notch = (1 + sqrt(steel.slip_layer * (0.2 + 0.4 * q))) / (1 + sqrt(1.2 * steel.slip_layer))
            stress = load * self.root_spread * form / self.module
            if stress * assumed.min_safety_root > self.root_limit * notch * _life(root_curve, cycles)[0]:
                return False
        return True
