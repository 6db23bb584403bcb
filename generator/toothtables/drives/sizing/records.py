"""A sizing as JSON, and its table of gears."""

from collections.abc import Iterator
from typing import Any

from toothtables.drives.layout.model import Key, PlacedGear, Support
from toothtables.drives.loads import Seat
from toothtables.drives.sizing.explaining import (
    LEFT_OUT,
    remark_text,
    shaft_name,
)
from toothtables.drives.sizing.results import Case, SizedStage, Sizing
from toothtables.kinematics.teeth import is_motor
from toothtables.strength.belts import Belt

GEAR_COLUMNS = (
    "stage",
    "pair",
    "role",
    "shaft",
    "teeth",
    "module",
    "shift",
    "face_width",
    "pitch_diameter",
    "tip_diameter",
    "root_diameter",
    "span_teeth",
    "span",
    "centre_distance",
    "at",
)


def _number(sizing: Sizing, stage: SizedStage) -> int:
    """Its place, from 1, among a drive file's `stages`, which do not list a motor's two speeds."""
    return stage.index + 1 - is_motor(sizing.drive.stages[0])


def gears(sizing: Sizing) -> list[dict[str, Any]]:
    """Every gear from the motor on, under `GEAR_COLUMNS`."""
    return [gear for stage in sizing.stages for gear in gears_of(sizing, stage)]


def gears_of(sizing: Sizing, stage: SizedStage) -> Iterator[dict[str, Any]]:
    for each in stage.pairs:
        at = sizing.layout and sizing.layout.mesh_at(Seat(each.pair, each.shafts))
        for role, shaft, gear in zip(("driving", "driven"), each.shafts, each.gears, strict=True):
            where = _number(sizing, stage), str(each.pair), role, shaft_name(sizing, shaft)
            cut = gear.teeth, gear.module, gear.shift, each.face_width
            circles = gear.pitch_diameter, gear.tip_diameter, gear.root_diameter
            values = *where, *cut, *circles, gear.span_teeth, gear.span, stage.centre_distance, at
            yield dict(zip(GEAR_COLUMNS, values, strict=True))


def document(sizing: Sizing) -> dict[str, Any]:
    """The JSON's `sizing`."""
    assumed, steel, layout = sizing.assumed, sizing.steel, sizing.layout
    return {
        "preliminary": True,
        "leaves_out": LEFT_OUT,
        "passed": sizing.passed,
        "fits": None if sizing.fits and not sizing.power else sizing.fits,
        "power": sizing.power,
        "powers": sizing.request.powers or None,
        "design_speed": sizing.design_speed if sizing.power else None,
        "steel": steel.name if sizing.power else None,
        "centre_distances": sizing.centre_distances,
        "belt": sizing.belt and _belt_record(sizing.belt, sizing),
        "walls": layout and layout.walls,
        "stages": [_stage_record(sizing, at) for at in range(len(sizing.stages))],
        "shafts": [
            {"shaft": shaft_name(sizing, shaft.number), "speeds": shaft.speeds, "torque": shaft.torque}
            | {"step": shaft.step and shaft.step.number, "least_diameter": shaft.least_diameter}
            | {"diameter": shaft.diameter, "outside": shaft.outside, "middle_bearing": shaft.middle_bearing}
            | {"bearings": [_bearing_record(support) for support in shaft.supports], "sag": shaft.sag}
            for shaft in sizing.shafts
        ],
        "gears": gears(sizing),
        "keys": [_key_record(key, sizing) for key in layout.keys] if layout else [],
        "clearances": [
            {"stage": _number(sizing, sizing.stages[each.stage]), "teeth": each.gear.teeth}
            | {"shaft": shaft_name(sizing, each.shaft), "gap": each.gap, "sheltered": each.sheltered}
            for each in sizing.clearances
        ],
        "rims": [
            {"stage": _number(sizing, sizing.stages[each.stage]), "teeth": each.gear.teeth}
            | {"shaft": shaft_name(sizing, each.shaft), "thickness": each.thickness, "least": each.least}
            for each in sizing.rims
        ],
        "remarks": [
            {"kind": each.kind.value, "stage": _number(sizing, sizing.stages[each.stage]), "pair": str(each.pair)}
            | {"refusal": each.is_refusal, "text": remark_text(each, sizing)}
            for each in sizing.remarks
        ],
        "assumptions": vars(assumed)
        | vars(sizing.room)
        | {"steel": steel.name}
        | {k: v for k, v in vars(steel).items() if k != "name"},
    }


def _belt_record(belt: Belt, sizing: Sizing) -> dict[str, Any]:
    return {
        "pulleys": list(belt.pulleys),
        "section": belt.section.name,
        "count": belt.count,
        "length": belt.length,
        "centre_distance": belt.centre_distance,
        "speed": belt.speed,
        "wrap": belt.wrap,
        "fits": belt.fits,
        "pull": belt.pull,
        "at": sizing.layout and sizing.layout.pulley_at(belt),
    }


def _bearing_record(support: Support) -> dict[str, Any]:
    return {
        "at": support.at,
        "designation": support.bearing and support.bearing.designation,
        "life": support.life,
        "bore": support.bore,
        "load": support.load,
        "rating_needed": support.rating_needed,
        "staggered": support.staggered,
    }


def _key_record(key: Key, sizing: Sizing) -> dict[str, Any]:
    return {
        "shaft": shaft_name(sizing, key.part.shaft),
        "at": key.part.at,
        "teeth": key.part.gear.teeth if isinstance(key.part, PlacedGear) else None,
        "diameter": key.diameter,
        "width": key.size and key.size.width,
        "height": key.size and key.size.height,
        "working_length": key.needed,
        "count": key.quantity,
        "hub_length": key.length,
    }


def _stage_record(sizing: Sizing, at: int) -> dict[str, Any]:
    stage, blocks = sizing.stages[at], sizing.layout.blocks if sizing.layout else ()

    def governs(case: Case | None) -> dict[str, Any] | None:
        return {"pair": str(case.pair), "step": case.step.number} if case else None

    return {
        "stage": _number(sizing, stage),
        "teeth": stage.teeth,
        "module": stage.module,
        "strength_module": stage.strength_module,
        "governed_by": stage.governed_by and stage.governed_by.value,
        "face_width": stage.face_width,
        "centre_distance": stage.centre_distance,
        "safety_pitting": stage.pitting and stage.pitting.rating.safety_pitting,
        "safety_root": stage.root and stage.root.rating.safety_root,
        "governs_pitting": governs(stage.pitting),
        "governs_root": governs(stage.root),
        "pitch_line_speed": stage.velocity,
        "blocks": [
            {"gears": len(block.gears), "length": block.length, "stroke": block.travel.stroke}
            | {"shaft": shaft_name(sizing, block.shaft), "teeth": [each.gear.teeth for each in block.gears]}
            for block in blocks
            if block.stage == at
        ],
    }
