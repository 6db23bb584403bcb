"""What a sizing takes for granted: the figures of a profile's [sizing]."""

from dataclasses import dataclass

LEAST_MODULE, LARGEST_MODULE = 0.1, 50


@dataclass(frozen=True)
class Assumptions:
    """`life` is in hours, `viscosity` in mm²/s at 40 °C, a roughness is R_z in µm and `shaft_stress` is τ in MPa.

    `face_width` and `min_tip` are in modules, and the blocks' lengths in face widths. The three factors are K_A, K_Hβ
    and K_Hα = K_Fα.
    """

    steel: str
    design_speed_exponent: float
    mesh_efficiency: float
    belt_efficiency: float
    life: float
    application_factor: float
    face_factor: float
    transverse_factor: float
    accuracy_class: int
    viscosity: float
    flank_roughness: float
    root_roughness: float
    face_width: float
    modules: tuple[float, ...]
    least_module: float
    least_module_power: float
    min_safety_pitting: float
    min_safety_root: float
    min_shift_sum: float
    max_shift_sum: float
    min_tip: float
    min_contact_ratio: float
    shaft_stress: float
    shaft_series: str
    block_of_two: float
    block_of_three: float
