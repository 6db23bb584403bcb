"""The safeties of a mesh against pitting and against breakage at the root: ISO 6336, method B."""

import math
from typing import NamedTuple

from toothtables.strength import stresses
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.geometry import Gear, Mesh
from toothtables.strength.load_factors import root_face_factor, spring_of
from toothtables.strength.steel import Steel

TEST_GEAR_CORRECTION = 2
"""Y_ST, the stress correction of the gears on which σ_Flim was measured."""


class Load(NamedTuple):
    """The pinion's torque in N·m and speed in rpm, and the hours for which it carries them."""

    torque: float
    speed: float
    hours: float


class GearRating(NamedTuple):
    """One gear of a rated mesh. `z_single` is Z_B or Z_D, and `z_film` is Z_L Z_v Z_R as far as its cycles reach.

    A strength is the stress at which the safety is 1: σ_Hlim Z_NT z_film, and 2 σ_Flim Y_NT Y_δ Y_R Y_X.
    """

    gear: Gear
    cycles: float
    z_single: float
    contact_stress: float
    z_nt: float
    z_film: float
    contact_strength: float
    y_f: float
    y_s: float
    nominal_root_stress: float
    root_stress: float
    y_nt: float
    y_delta: float
    root_strength: float

    @property
    def safety_pitting(self) -> float:
        return self.contact_strength / self.contact_stress

    @property
    def safety_root(self) -> float:
        return self.root_strength / self.root_stress

    @property
    def y_fa(self) -> float:
        """The textbooks' form factor, for a load on the tip. The rating does not use it, nor Y_Sa."""
        return stresses.root_form(self.gear, self.gear.tip_diameter).form

    @property
    def y_sa(self) -> float:
        return stresses.root_form(self.gear, self.gear.tip_diameter).correction


class Rating(NamedTuple):
    """A mesh under one load, with every factor by its symbol. `force` is F_t in N, and `velocity` is in m/s.

    `k_alpha` is K_Hα = K_Fα, and `resonance` is the speed as a share N of the resonant one.
    """

    mesh: Mesh
    load: Load
    face_width: float
    force: float
    velocity: float
    k_a: float
    k_v: float
    k_h_beta: float
    k_f_beta: float
    k_alpha: float
    resonance: float
    resonance_limit: float
    z_h: float
    z_e: float
    z_epsilon: float
    nominal_contact_stress: float
    z_l: float
    z_v: float
    z_r: float
    y_r: float
    y_x: float
    pinion: GearRating
    wheel: GearRating

    @property
    def safety_pitting(self) -> float:
        return min(self.pinion.safety_pitting, self.wheel.safety_pitting)

    @property
    def safety_root(self) -> float:
        return min(self.pinion.safety_root, self.wheel.safety_root)

    @property
    def resonates(self) -> bool:
        return self.resonance > self.resonance_limit

    def reserve(self, assumed: Assumptions) -> float:
        """Roughly, by how many times the torque could grow. Both safeties are met exactly when it is 1 or more."""
        return min((self.safety_pitting / assumed.min_safety_pitting) ** 2, self.safety_root / assumed.min_safety_root)


class Rater:
    """A mesh in a steel, with all that no load changes worked out once.

    >>> from toothtables.standards.loading import load_profile
    >>> from toothtables.strength.geometry import mesh_of
    >>> r40 = load_profile()
    >>> rating = Rater(mesh_of(2, (37, 81)), r40.steel(), r40.sizing).rate(Load(49.736, 1440, 10_000))
    >>> round(rating.safety_pitting, 3), round(rating.safety_root, 3)
    (1.58, 3.615)
    """

    def __init__(self, mesh: Mesh, steel: Steel, assumed: Assumptions) -> None:
        self._mesh, self._steel, self._assumed = mesh, steel, assumed
        self._width = assumed.face_width * mesh.module
        self._diameter = mesh.pinion.pitch_diameter
        self._spring = spring_of(mesh, assumed.accuracy_class, steel)
        self._k_f_beta = root_face_factor(mesh, self._width, assumed.face_factor)
        self._zone = stresses.zone_factor(mesh), stresses.ELASTICITY, stresses.contact_ratio_factor(mesh)
        self._unit_stress = stresses.nominal_contact_stress(mesh, 1, self._width)
        self._z_l = steel.lubricant_factor(assumed.viscosity)
        self._z_r = steel.flank_roughness_factor(assumed.flank_roughness, mesh.radii)
        self._y_r, self._y_x = steel.root_roughness_factor(assumed.root_roughness), steel.size_factor(mesh.module)
        self._gears = [
            (gear, stresses.single_pair_factor(mesh, gear), form, steel.notch_factor(form.notch))
            for gear in mesh.gears
            for form in [stresses.single_pair_form(mesh, gear)]
        ]
        # Above this torque the flank fails even with K_v = 1 and at its best life and speed, so it needs no rating.
        best = steel.flank_limit * max(steel.flank_life.static, self._z_l * steel.speed_factor(math.inf) * self._z_r)
        factors = assumed.application_factor * assumed.face_factor * assumed.transverse_factor
        force = (best / (assumed.min_safety_pitting * self._unit_stress)) ** 2 / factors
        self._hopeless = force * self._diameter / 2000

    def serves(self, load: Load) -> bool:
        """Whether both safeties are met, clear of resonance."""
        if load.torque > self._hopeless:
            return False
        rating = self.rate(load)
        return rating.reserve(self._assumed) >= 1 and not rating.resonates

    def rate(self, load: Load) -> Rating:
        """σ_H = Z_B σ_H0 √(K_A K_v K_Hβ K_Hα) and σ_F = σ_F0 K_A K_v K_Fβ K_Fα, each against the steel's strength."""
        mesh, steel, assumed = self._mesh, self._steel, self._assumed
        force, velocity = 2000 * load.torque / self._diameter, math.pi * self._diameter * load.speed / 60_000
        k_a, k_h_beta, k_alpha = assumed.application_factor, assumed.face_factor, assumed.transverse_factor
        k_v, resonance, limit = self._spring.running(k_a * force / self._width, load.speed)
        nominal, z_v = self._unit_stress * math.sqrt(force), steel.speed_factor(velocity)
        flank_life, root_life = steel.flank_life, steel.root_life
        gears = []
        for gear, z_single, form, y_delta in self._gears:
            cycles = 60 * load.speed * load.hours * mesh.pinion.teeth / gear.teeth
            z_nt, y_nt = flank_life.at(cycles), root_life.at(cycles)
            z_film = math.pow(self._z_l * z_v * self._z_r, flank_life.fatigue(cycles))
            root = stresses.nominal_root_stress(form, force, self._width, gear.module)
            gears.append(
                GearRating(
                    gear=gear,
                    cycles=cycles,
                    z_single=z_single,
                    contact_stress=z_single * nominal * math.sqrt(k_a * k_v * k_h_beta * k_alpha),
                    z_nt=z_nt,
                    z_film=z_film,
                    contact_strength=steel.flank_limit * z_nt * z_film,
                    y_f=form.form,
                    y_s=form.correction,
                    nominal_root_stress=root,
                    root_stress=root * k_a * k_v * self._k_f_beta * k_alpha,
                    y_nt=y_nt,
                    y_delta=y_delta,
                    root_strength=TEST_GEAR_CORRECTION * steel.root_limit * y_nt * y_delta * self._y_r * self._y_x,
                )
            )
        factors = k_a, k_v, k_h_beta, self._k_f_beta, k_alpha, resonance, limit
        strength = self._z_l, z_v, self._z_r, self._y_r, self._y_x
        return Rating(
            mesh, load, self._width, force, velocity, *factors, *self._zone, nominal, *strength, gears[0], gears[1]
        )
