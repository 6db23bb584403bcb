"""The strength of unshifted pairs, in a form that can be asked a million times.

`strength.rating` rates each pair once, at a module of 1. Only what the module and the load change is worked out here,
in logarithms, and a test holds the result to that rating.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.limits import Limits
from toothtables.search.compiled import compiled
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.geometry import mesh_of
from toothtables.strength.load_factors import Running, Spring, spring_of
from toothtables.strength.rating import Load, Rater
from toothtables.strength.steel import AT_LONGEST_LIFE, LONGEST_LIFE, LifeCurve, Steel

_LOST_IN_LIFE, _LONGEST = math.log(AT_LONGEST_LIFE), math.log(LONGEST_LIFE)
_ANY_LOAD = Load(torque=1, speed=1000, hours=1000)
_spring_running = compiled(Spring.running)

Loading = tuple[float, float, float]
"""A driving gear's least torque, and its least and greatest speeds."""


class Curve(NamedTuple):
    """A `LifeCurve`, in logarithms."""

    static: float
    static_until: float
    knee: float


class Material(NamedTuple):
    """Z_v is `least_z_v` + `z_v_rise` / √(0.8 + 32/v). `line_load` is K_A F_t / b, for T = m = z = 1."""

    flank_life: Curve
    root_life: Curve
    least_z_v: float
    z_v_rise: float
    line_load: float


# At a module of 1. A strength is the logarithm of the force K_v F_t that a gear bears where its life factors are 1.
PAIR = np.dtype(
    [
        ("pinion_flank", "f8"),
        ("wheel_flank", "f8"),
        ("pinion_root", "f8"),
        ("wheel_root", "f8"),
        ("log_ratio", "f8"),
        ("film", "f8"),  # Z_L Z_R
        ("stiffness", "f8"),
        ("resonant_speed", "f8"),
    ]
)
MODULE = np.dtype([("size", "f8"), ("film", "f8"), ("log_y_x", "f8")])  # `film` is Z_R over that at a module of 1


class Strengths(NamedTuple):
    material: Material
    pairs: NDArray[np.void]  # by the teeth of the pinion and of the wheel
    modules: NDArray[np.void]
    deviations: Floats  # by module and the teeth of the wheel


@lru_cache(maxsize=4)
def strengths_of(steel: Steel, assumed: Assumptions, limits: Limits, modules: tuple[float, ...]) -> Strengths:
    """Of every pair within the limits, at these modules."""
    teeth = sorted({(min(pair), max(pair)) for pair in limits.pairs()})
    pairs = np.zeros((limits.max_sum // 2 + 1, limits.max_sum + 1), PAIR)
    for each in teeth:
        pairs[each] = _pair(each, steel, assumed)

    def z_r(module: float) -> float:
        return steel.flank_roughness_factor(assumed.flank_roughness, (module, module))

    sizes = [(module, z_r(module) / z_r(1), math.log(steel.size_factor(module))) for module in modules]
    deviations = np.zeros((len(modules), limits.max_sum + 1))
    for wheel in {wheel for _, wheel in teeth}:
        springs = (spring_of(mesh_of(module, (wheel, wheel)), assumed.accuracy_class, steel) for module in modules)
        deviations[:, wheel] = [spring.deviation for spring in springs]
    least_z_v = steel.speed_factor(1e-300)
    material = Material(
        flank_life=_curve(steel.flank_life),
        root_life=_curve(steel.root_life),
        least_z_v=least_z_v,
        z_v_rise=(steel.speed_factor(math.inf) - least_z_v) * math.sqrt(0.8),
        line_load=2000 * assumed.application_factor / assumed.face_width,
    )
    return Strengths(material, pairs, np.array(sizes, MODULE), deviations)


def _curve(curve: LifeCurve) -> Curve:
    return Curve(*map(math.log, curve))


def _pair(teeth: tuple[int, int], steel: Steel, assumed: Assumptions) -> tuple[float, ...]:
    mesh = mesh_of(1, teeth)
    if not mesh.can_be_rated:
        return -math.inf, -math.inf, -math.inf, -math.inf, 0, 1, 1, 1
    rating, spring = Rater(mesh, steel, assumed).rate(_ANY_LOAD), spring_of(mesh, assumed.accuracy_class, steel)
    force, gears = rating.force * rating.k_v, (rating.pinion, rating.wheel)
    flanks = [force * (steel.flank_limit / gear.contact_stress / assumed.min_safety_pitting) ** 2 for gear in gears]
    roots = [force * gear.safety_root / (gear.y_nt * rating.y_x * assumed.min_safety_root) for gear in gears]
    logs = map(math.log, (*flanks, *roots, mesh.ratio))
    return *logs, rating.z_l * rating.z_r, spring.stiffness, spring.resonant_speed


@compiled
def running(strengths: Strengths, module: int, driving: int, driven: int, torque: float, speed: float) -> Running:
    """K_v and the nearness to resonance, under the driving gear's torque and speed."""
    pinion, wheel, size = min(driving, driven), max(driving, driven), strengths.modules[module]["size"]
    pair, line_load = strengths.pairs[pinion, wheel], strengths.material.line_load * torque / (size * size * driving)
    spring = Spring(pair["stiffness"], strengths.deviations[module, wheel], pair["resonant_speed"] / size)
    return _spring_running(spring, line_load, speed * driving / pinion)


@compiled
def log_reserve(strengths: Strengths, module: int, driving: int, driven: int, load: Loading, hours: float) -> float:
    """The logarithm of `Rating.reserve`, or more: where it is below 0 the pair does not serve.

    A mesh bears no more when it runs faster, but for its oil film. So the film is taken at the greatest speed, and all
    else at the least.
    """
    torque, slowest, fastest = load
    material, sized = strengths.material, strengths.modules[module]
    pinion, wheel, size = min(driving, driven), max(driving, driven), sized["size"]
    pair, force, speed = strengths.pairs[pinion, wheel], 2000 * torque / (size * driving), slowest * driving / pinion
    k_v = running(strengths, module, driving, driven, torque, slowest).dynamic_factor
    velocity = math.pi * size * driving * fastest / 60_000
    z_v = material.least_z_v + material.z_v_rise / math.sqrt(0.8 + 32 / velocity)
    film, cycles = math.log(pair["film"] * sized["film"] * z_v), math.log(60 * speed * hours)
    wheel_cycles = cycles - pair["log_ratio"]
    flank = min(
        pair["pinion_flank"] + 2 * _life(material.flank_life, cycles, film),
        pair["wheel_flank"] + 2 * _life(material.flank_life, wheel_cycles, film),
    )
    root = min(
        pair["pinion_root"] + _life(material.root_life, cycles, 0.0),
        pair["wheel_root"] + _life(material.root_life, wheel_cycles, 0.0),
    )
    reserve: float = min(flank, root + sized["log_y_x"]) - math.log(k_v * force / (size * size))
    return reserve


@compiled
def _life(curve: Curve, cycles: float, film: float) -> float:
    """A life factor with the share of the film that acts at these cycles; all three as logarithms."""
    if cycles >= curve.knee:
        return film + _LOST_IN_LIFE * min((cycles - curve.knee) / (_LONGEST - curve.knee), 1.0)
    fatigue = max((cycles - curve.static_until) / (curve.knee - curve.static_until), 0.0)
    return curve.static + fatigue * (film - curve.static)
