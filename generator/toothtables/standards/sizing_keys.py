"""The keys of a profile's [sizing], [room], [steels] and [belt_sections]."""

from itertools import pairwise
from typing import Annotated, Any

from pydantic import BaseModel, Field, PlainValidator

from toothtables.reading import fields
from toothtables.reading.fields import Fault, number, one_of, text, whole
from toothtables.reading.typed import folded
from toothtables.standards.series import named_series
from toothtables.strength.assumptions import LARGEST_MODULE, LEAST_MODULE
from toothtables.strength.room import SEAT, SHAFT
from toothtables.strength.steel import Treatment

MAX_MODULES = MAX_SPLINES = MAX_NAMED = 60


def described(description: str) -> Any:
    """A key that may be left out, with its comment."""
    return Field(None, description=description)


def _modules(value: object) -> tuple[float, ...]:
    """up to 60, rising, from 0.1 to 50"""

    def rising(modules: list[float]) -> tuple[float, ...]:
        if not 1 <= len(modules) <= MAX_MODULES:
            raise ValueError(f"the list has {len(modules)} modules. Give 1 to {MAX_MODULES}.")
        for at in range(1, len(modules)):
            if modules[at] <= modules[at - 1]:
                raise Fault(at, f"{modules[at]:g} follows {modules[at - 1]:g}. List the modules rising, each once.")
        return tuple(modules)

    return fields.decimals(value, number(LEAST_MODULE, LARGEST_MODULE), rising)


def _spline(value: object) -> tuple[float, float]:
    def two(figures: list[float]) -> tuple[float, float]:
        if len(figures) != 2 or figures[0] > figures[1]:
            raise ValueError("a spline is its core and then its outside diameter. Write it like [23, 26].")
        return figures[0], figures[1]

    return fields.decimals(value, number(1, 1000), two)


def _splines(value: object) -> tuple[tuple[float, float], ...]:
    """up to 60, rising, like [[23, 26], [26, 30]]"""
    if not isinstance(value, list) or not value:
        raise ValueError("this is a list of splines, each its core and outside. Write it like [[23, 26], [26, 30]].")
    splines = fields.each(_spline, fields.at_most(MAX_SPLINES, value))
    for at, (before, after) in enumerate(pairwise(splines), 1):
        if after[0] <= before[0] or after[1] < before[1]:
            raise Fault(at, f"{after[0]:g} × {after[1]:g} follows {before[0]:g} × {before[1]:g}. List them rising.")
    return tuple(splines)


Efficiency = Annotated[float, PlainValidator(number(0.5, 1))]
Factor = Annotated[float, PlainValidator(number(1, 5))]
Roughness = Annotated[float, PlainValidator(number(0.1, 40))]
Safety = Annotated[float, PlainValidator(number(0.5, 10))]
BlockLength = Annotated[float, PlainValidator(number(2, 20))]


class Sizing(BaseModel):
    steel: Annotated[str, PlainValidator(text(40, 1))] = described("one of [steels], unless --steel names another")
    design_speed_exponent: Annotated[float, PlainValidator(number(0, 1))] = described(
        "full power from the speed first × (last ÷ first)^this; 0 gives it on every step"
    )
    mesh_efficiency: Efficiency = described("share of the power that a pair of gears passes on")
    belt_efficiency: Efficiency = described("share that a belt passes on")
    life: Annotated[float, PlainValidator(number(100, 1_000_000))] = described(
        "hours, shared equally among the pairs of a group"
    )
    application_factor: Factor = described("K_A, for shocks from the motor and the cut")
    face_factor: Factor = described("K_Hβ, for uneven load across the face; K_Fβ follows from it")
    transverse_factor: Factor = described("K_Hα and K_Fα, for uneven load between pairs of teeth")
    accuracy_class: Annotated[int, PlainValidator(whole(3, 11))] = described("of the teeth, by ISO 1328-1, for K_v")
    viscosity: Annotated[float, PlainValidator(number(10, 500))] = described("of the oil at 40 °C, in mm²/s")
    flank_roughness: Roughness = described("R_z of the flanks, in µm")
    root_roughness: Roughness = described("R_z in the root, in µm")
    face_width: Annotated[float, PlainValidator(number(2, 40))] = described("in modules")
    modules: Annotated[tuple[float, ...], PlainValidator(_modules)] = described("those to choose from, in mm")
    least_module: Annotated[float, PlainValidator(number(LEAST_MODULE, LARGEST_MODULE))] = described(
        "none finer is chosen from the next key's power up, where the list has one as large"
    )
    least_module_power: Annotated[float, PlainValidator(number(0, 100_000))] = described("in kW")
    min_safety_pitting: Safety = described("least S_H")
    min_safety_root: Safety = described("least S_F")
    min_shift_sum: Annotated[float, PlainValidator(number(-1, 0))] = described("least sum of a pair's profile shifts")
    max_shift_sum: Annotated[float, PlainValidator(number(0, 2))] = described("largest sum of a pair's profile shifts")
    min_tip: Annotated[float, PlainValidator(number(0, 1))] = described("a thinner tip, in modules, is called pointed")
    min_contact_ratio: Annotated[float, PlainValidator(number(1, 2))] = described("a lower contact ratio is named")
    shaft_stress: Annotated[float, PlainValidator(number(1, 500))] = described("τ for a shaft's first diameter, in MPa")
    shaft_series: Annotated[str, PlainValidator(one_of(*named_series()))] = described(
        "any but R40 rounds that up, before a spline is chosen"
    )
    block_of_two: BlockLength = described(
        "face widths of a sliding block of two gears, for a first estimate; a single gear takes half"
    )
    block_of_three: BlockLength = described("those of a block of three")


class Room(BaseModel):
    splines: Annotated[tuple[tuple[float, float], ...], PlainValidator(_splines)] = described(
        "each a shaft's core and outside diameter, in mm; for a plain shaft, its diameter twice"
    )
    max_sag: Annotated[float, PlainValidator(number(0.001, 1))] = described("of a shaft under a gear, in modules")
    bearing_offset: Annotated[float, PlainValidator(number(0, 200))] = described(
        "mm from a stage to a bearing, for a first estimate"
    )
    elastic_modulus: Annotated[float, PlainValidator(number(50_000, 700_000))] = described("E of the shafts, in MPa")
    spindle: Annotated[str, PlainValidator(one_of(SEAT, SHAFT))] = described(
        'the last shaft has a spindle\'s "seat", or is an ordinary "shaft"'
    )
    seat_factor: Annotated[float, PlainValidator(number(1, 200))] = described(
        "the seat is this × ∛(power in kW), in mm"
    )
    seat_speed: Annotated[float, PlainValidator(number(10_000, 10_000_000))] = described(
        "or this ÷ the spindle's top speed in rpm, where that is less"
    )
    seat_step: Annotated[float, PlainValidator(number(0.1, 50))] = described("mm to which the seat is rounded up")
    min_rim: Annotated[float, PlainValidator(number(0, 10))] = described("modules from a gear's roots to its shaft")
    min_clearance: Annotated[float, PlainValidator(number(0, 100))] = described(
        "mm from a gear's tips to another shaft"
    )


class BeltSection(BaseModel):
    min_pulley: Annotated[float, PlainValidator(number(10, 999))] = described(
        "least small pulley, in mm; belt.min_pulley holds as well"
    )
    max_pulley: Annotated[float, PlainValidator(number(10, 999))] = described("largest small pulley of its table")
    c1: Annotated[float, PlainValidator(number(0.01, 20))] = described("the belt's strength")
    c2: Annotated[float, PlainValidator(number(0, 5000))] = described("what bending takes")
    c3: Annotated[float, PlainValidator(number(0, 0.01))] = described("what the centrifugal force takes")
    c4: Annotated[float, PlainValidator(number(0, 5))] = described("what fatigue takes")
    bending_factor: Annotated[float, PlainValidator(number(0, 0.1))] = described("K_b, for a larger second pulley")
    base_length: Annotated[float, PlainValidator(number(100, 20_000))] = described("L₀, for which the figures hold")
    groove_pitch: Annotated[float, PlainValidator(number(1, 100))] = described("mm of a pulley's width for each belt")
    mass: Annotated[float, PlainValidator(number(0, 20))] = described(
        "of one belt, in kg/m; if left out, in proportion to c3"
    )


class Steel(BaseModel):
    treatment: Annotated[str, PlainValidator(one_of(*(each.value for each in Treatment)))] = described(
        "which life curves and factors apply"
    )
    flank_limit: Annotated[float, PlainValidator(number(200, 2500))] = described("σ_Hlim, in MPa")
    root_limit: Annotated[float, PlainValidator(number(50, 1000))] = described(
        "σ_Flim of ISO 6336-5, in MPa: half of σ_FE, the limit of the tooth itself"
    )
    slip_layer: Annotated[float, PlainValidator(number(0.001, 0.5))] = described(
        "ρ′ of ISO 6336-3, in mm, for notch sensitivity"
    )


def spelt_steels(value: object) -> dict[str, dict[str, object]]:
    """up to 60 in a file"""
    return _spelt_sections(value, Steel, "steel", "steels")


def spelt_belt_sections(value: object) -> dict[str, dict[str, object]]:
    """up to 60 in a file"""
    return _spelt_sections(value, BeltSection, "belt", "belt_sections")


def _spelt_sections(value: object, model: type[BaseModel], noun: str, home: str) -> dict[str, dict[str, object]]:
    """Each named section under `home`, with its keys in their own spelling."""
    if not isinstance(value, dict) or len(value) > MAX_NAMED:
        raise ValueError(f"this must hold at most {MAX_NAMED} {noun}s, each in a section like [{home}.NAME].")
    sections: dict[str, dict[str, object]] = {}
    for typed, figures in value.items():
        try:
            name = text(40, 1)(typed)
            if folded(name) in map(folded, sections):
                raise ValueError(f"this {noun} is given twice, in two spellings. Keep one.")
            sections[name] = _spelt(figures, model, noun, home)
        except ValueError as problem:
            raise Fault(typed, str(problem)) from None
    return sections


def _spelt(figures: object, model: type[BaseModel], noun: str, home: str) -> dict[str, object]:
    if not isinstance(figures, dict):
        raise ValueError(f"a {noun} is a section. Write [{home}.NAME] on a line of its own, and its keys under it.")
    keys = {folded(key): key for key in model.model_fields}
    for typed, figure in figures.items():
        if isinstance(figure, dict):
            raise ValueError(f'a {noun}\'s name with a point in it needs quotes. Write it like [{home}."1.7131"].')
        if folded(typed) not in keys:
            meant = fields.closest(typed, model.model_fields)
            remedy = f"Did you mean `{meant}`?" if meant else f"Use {', '.join(model.model_fields)}."
            raise ValueError(f"a {noun} has no key `{typed[:40]}`. {remedy}")
    spelt = {keys[folded(typed)]: figure for typed, figure in figures.items()}
    if len(spelt) < len(figures):
        raise ValueError(f"a key of this {noun} is given twice, in two spellings. Keep one.")
    return spelt
