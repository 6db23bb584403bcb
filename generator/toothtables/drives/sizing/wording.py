"""A sizing as text."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence

from toothtables.common.figures import plain, rounded
from toothtables.common.problems import InputError
from toothtables.common.terminal import Format, answer, columns, note
from toothtables.drives.cautions import Caution
from toothtables.drives.layout.model import Key, PlacedGear
from toothtables.drives.sizing.explaining import (
    LEFT_OUT,
    cures,
    inner_walls,
    listed,
    obstacle_text,
    remark_text,
    remarks_beside,
    safety,
    shaft_name,
    stage_label,
    unsound,
)
from toothtables.drives.sizing.records import GEAR_COLUMNS, gears, gears_of
from toothtables.drives.sizing.results import SizedShaft, SizedStage, Sizing
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.teeth import is_motor

_WIDTH, _LISTED_SPEEDS = 116, 12


def check_gears_asked(sized: bool, output: Format) -> None:
    """Refuse a `--gears` that could print nothing."""
    if not sized:
        raise InputError("--gears: there is no table of gears without a power or modules. Add --power or --module.")
    if output is not Format.CSV:
        raise InputError("--gears: this picks the table that a CSV holds. Add --format csv, or leave it out.")


def show_gears(sizing: Sizing) -> None:
    """The table of gears as CSV, which has no room for the assumptions and the warnings."""
    records = [rounded(gear) | {"module": plain(gear["module"])} for gear in gears(sizing)]
    answer(Format.CSV, text="", document={}, records=records, heads=GEAR_COLUMNS)
    note(
        "\n".join(
            filter(
                None, [unsound_text(unsound(sizing), sizing), _heading(sizing), _warnings(sizing), assumptions(sizing)]
            )
        )
    )


def text(sizing: Sizing, cautions: Sequence[Caution] = (), full: bool = True) -> str:
    """A sizing for a terminal, beside the drive's `cautions`. `explaining.refusal` has the causes of a "no"."""
    warnings = _warnings(sizing, cautions)
    if not full:
        stages = _stages_table(sizing, full) if sizing.stages else ""
        above = [_heading(sizing, f" in {sizing.steel.name} steel"), stages]
        below = [_shafts_table(sizing, full), *_walls(sizing, full), " ".join(_belts(sizing)), *_keys(sizing), warnings]
        return "\n\n".join("\n".join(filter(None, block)) for block in (above, below))
    blocks = [
        _heading(sizing),
        _shafts_table(sizing, full),
        "\n".join([_stages_table(sizing, full), *_larger_modules(sizing), *_lengths(sizing)]) if sizing.stages else "",
        "\n".join([*_belts(sizing), *_keys(sizing)]),
        _gears_table(sizing) if any(stage.pairs for stage in sizing.stages) else "",
        warnings,
        assumptions(sizing),
    ]
    return "\n\n".join(filter(None, blocks))


def unsound_text(sentences: Sequence[str], sizing: Sizing | None) -> str:
    """For the head of an answer: what makes a drive unsound, and what would cure it."""
    return "\n".join([*(f"Unsound: {each}" for each in sentences), *(cures(sizing) if sizing and sentences else [])])


def _warnings(sizing: Sizing, cautions: Sequence[Caution] = ()) -> str:
    """A lack of room is at the head of the answer."""
    remarks = remarks_beside(cautions, sizing)
    lines = [f"- {remark_text(each, sizing)}" for each in remarks if not (each.is_refusal or each.lacks_room)]
    return "\n".join(["Sizing warnings:", *lines]) if lines else ""


def _heading(sizing: Sizing, steel: str = "") -> str:
    if sizing.power is None:
        return "Preliminary sizing, geometry alone: with no power, no strength is checked. Lengths are in mm."
    power = f"{_short(sizing.power)} kW"
    if sizing.request.powers and isinstance(sizing.drive, Drive):
        both = zip(sizing.request.powers, sizing.drive.motor.speeds, strict=True)
        power = " and ".join(f"{_short(each)} kW at {_speed(speed)} rpm" for each, speed in both)
    start = f"the design speed {_speed(sizing.design_speed)}"
    if not isinstance(sizing.drive, Drive) and sizing.drive.base_speed:
        start = f"the motor's base speed {_speed(sizing.drive.base_speed)}"
    return f"Preliminary sizing{steel} for {power}, in full from {start} rpm up. Lengths are in mm."


def assumptions(sizing: Sizing) -> str:
    assumed, steel, room = sizing.assumed, sizing.steel, sizing.room
    one_power = is_motor(sizing.drive.stages[0]) and not sizing.request.powers
    teeth = f"spur gears on the 20° rack of ISO 53 A, {plain(assumed.face_width)} modules wide"
    sentences = [f"Assumed: {teeth}. This preliminary sizing checks no strength, and leaves out {LEFT_OUT}."]
    if sizing.power:
        treated = "" if steel.name == steel.treatment else f"{steel.treatment}, "
        sentences = [
            f"Assumed: {teeth}, rated by ISO 6336, method B; steel {steel.name} ({treated}"
            f"σ_Hlim~{plain(steel.flank_limit)}~MPa, σ_Flim~{plain(steel.root_limit)}~MPa); "
            f"least S_H~{plain(assumed.min_safety_pitting)} and S_F~{plain(assumed.min_safety_root)}; "
            f"{plain(assumed.life)}~hours, shared among a group's pairs; K_A~{plain(assumed.application_factor)}, "
            f"K_Hβ~{plain(assumed.face_factor)}, K_Hα~{plain(assumed.transverse_factor)}; "
            f"accuracy class~{assumed.accuracy_class}; oil of {plain(assumed.viscosity)}~mm²/s; "
            f"R_z~{plain(assumed.flank_roughness)}~µm on the flank and {plain(assumed.root_roughness)} in the root; "
            f"efficiency {plain(assumed.mesh_efficiency)} a mesh and {plain(assumed.belt_efficiency)} a belt; "
            f"splined shafts in torsion at {plain(assumed.shaft_stress)}~MPa, that sag at most {plain(room.max_sag)} "
            f"of a module; rims of {plain(room.min_rim)}~modules and clearances of {plain(room.min_clearance)}~mm"
            f"{'; the same power at both speeds of the motor' * one_power}.",
            f"This preliminary sizing leaves out {LEFT_OUT}.",
        ]
    wrapped = (textwrap.fill(each, _WIDTH, break_on_hyphens=False) for each in sentences)
    return "\n".join(wrapped).replace("~", " ")  # ~ keeps a figure with its name and its unit


def _short(value: float | None, digits: int = 3) -> str:
    return "-" if value is None else plain(round(value, digits))


def _speed(speed: float) -> str:
    return _short(speed, max(0, 3 - math.floor(math.log10(speed))))


def _shafts_table(sizing: Sizing, full: bool) -> str:
    def speeds(shaft: SizedShaft) -> str:
        shown = list(dict.fromkeys(map(_speed, shaft.speeds)))
        steady = isinstance(sizing.drive, Drive) and sizing.drive.motor.is_steady  # or every step has its own speed
        if not (full and steady):
            return " to ".join(dict.fromkeys((shown[0], shown[-1])))
        return " ".join(shown) if len(shown) <= _LISTED_SPEEDS else f"{len(shown)} from {shown[0]} to {shown[-1]}"

    def loaded(shaft: SizedShaft) -> list[object]:
        if shaft.step is None or shaft.torque is None:
            return []
        torque = f"{shaft.torque:.{1 if shaft.torque >= 10 else 3}f}"
        sag = "-" if shaft.sag is None else f"{shaft.sag:.3f}"
        return [torque, *[shaft.step.number] * full, _shaft_size(shaft), sag, _bearings(shaft)]

    heads = ["torque, N·m", *["on step"] * full, "spline", "sag ÷ m", "bearings"] if sizing.power else []
    rows = ([shaft_name(sizing, shaft.number), *loaded(shaft), speeds(shaft)] for shaft in sizing.shafts)
    return columns(["shaft", *heads, "speeds, rpm"], rows, f"<{'>' * (len(heads) - 1)}<<" if heads else "<<")


def _bearings(shaft: SizedShaft) -> str:
    if shaft.is_seat and shaft.supports:
        return f"{len(shaft.supports)}, not chosen"
    return " ".join(each.bearing.designation if each.bearing else "none" for each in shaft.supports) or "-"


def _shaft_size(shaft: SizedShaft) -> str:
    if shaft.is_seat:
        return f"seat ⌀{_short(shaft.diameter)}"
    if shaft.spline and not shaft.number and not shaft.laid:
        return "-"  # the motor's own, with a pulley on it
    return f"{_short(shaft.diameter)}×{_short(shaft.outside)}" if shaft.diameter else "none"


def _stages_table(sizing: Sizing, full: bool) -> str:
    def safeties(stage: SizedStage) -> list[str]:
        if not stage.pitting or not stage.root:
            return ["-", "", "-", ""]
        return [
            safety(stage.pitting.rating.safety_pitting, sizing.assumed.min_safety_pitting),
            f"{stage.pitting.pair}, step {stage.pitting.step.number}",
            safety(stage.root.rating.safety_root, sizing.assumed.min_safety_root),
            f"{stage.root.pair}, step {stage.root.step.number}",
        ]

    heads = ["stage", "module", "face width", "centre distance", "v, m/s", "S_H", "pitting in", "S_F", "breakage in"]
    heads += ["module set by"] * (not sizing.request.modules)
    rows = (
        [
            stage.name,
            "/".join(map(plain, dict.fromkeys([stage.module, *(each.mesh.module for each in stage.pairs)])))
            if stage.module
            else "none",
            _short(stage.face_width),
            _short(stage.centre_distance),
            "-" if stage.velocity is None else f"{stage.velocity:.2f}",
            *safeties(stage),
            stage.governed_by or "",
        ]
        for stage in sizing.stages
    )
    count = len(heads) if sizing.power else heads.index("S_H")
    shown = [at for at in range(count) if full or heads[at] not in ("pitting in", "breakage in")]
    cells = ([row[at] for at in shown] for row in rows)
    return columns([heads[at] for at in shown], cells, "".join("<>>>>><><<"[at] for at in shown))


def _larger_modules(sizing: Sizing) -> Iterator[str]:
    cramped = [(stage, stage.obstacle) for stage in sizing.stages if stage.obstacle]
    if cramped:
        strength, own = listed(each.strength_module for each in sizing.stages), listed(sizing.fitting_modules or ())
        yield f"Strength alone needs the modules {strength}, but the parts have room only with {own}."
    for stage, obstacle in cramped:
        yield f"- With a smaller module in {stage_label(stage)}, {obstacle_text(obstacle, sizing)}."


def _belts(sizing: Sizing) -> Iterator[str]:
    for belt in sizing.belts:
        count = f"{belt.count} V-belt{'s' * (belt.count != 1)}" if belt.count else "no number of V-belts"
        yield (
            f"The pulleys {belt.pulleys} take {count} of section {belt.section.name}, {_short(belt.length)} mm long, "
            f"at {belt.speed:.1f} m/s, on a centre distance of {belt.centre_distance:.1f} mm."
        )
        if belt.pull:
            yield f"The belt pulls on its shafts with {belt.pull:.0f} N."
    sized, rated = {stage.index for stage in sizing.stages}, {belt.pulleys for belt in sizing.belts}
    for at, stage in enumerate(sizing.drive.stages):
        teeth = " ".join(map(str, stage))
        if at in sized or is_motor(stage) or any(choice.pairs[:1] == (pair,) for choice in stage for pair in rated):
            continue
        if not sizing.power and any(choice.is_belt for choice in stage):
            yield f"With no power, the belt {teeth} is not rated."
        else:
            yield f"{teeth} has no gears, and is not sized."


def _lengths(sizing: Sizing) -> Iterator[str]:
    if sizing.centre_distances:
        yield f"The centre distances add up to {_short(sizing.centre_distances)} mm."
    yield from _walls(sizing, full=True)
    least = min((each for each in sizing.clearances if not each.sheltered), key=lambda each: each.gap, default=None)
    if least and not sizing.clashes:
        yield (
            f"The least clearance is {least.gap:.1f} mm, from the {least.gear.teeth}-tooth gear of "
            f"{stage_label(sizing.stages[least.stage])} to {'' if sizing.power else 'the axis of '}"
            f"shaft {shaft_name(sizing, least.shaft)}."
        )


def _walls(sizing: Sizing, full: bool) -> Iterator[str]:
    if (layout := sizing.layout) is None:
        return
    support = " and a back gear's support" * bool(layout.couplings)
    places = " ".join(map(_short, layout.walls))
    yield f"The box has {inner_walls(layout.inner_walls)}{support}. The walls' middles are at {places} mm."
    if layout.sheltered:
        yield "A wall keeps a shaft away from a gear that would strike it, so that shaft must end there."
    strokes = (f"{sizing.stages[block.stage].name} {_short(block.travel.stroke)}" for block in layout.blocks)
    if layout.blocks and full:
        yield f"The blocks' strokes, in mm: {', '.join(strokes)}."
    for at in layout.interlocked:
        yield f"In {sizing.stages[at].name} an interlock must keep all blocks but one out of mesh."
    near: dict[float, list[str]] = defaultdict(list)
    for shaft in layout.shafts.values():
        for wall in (each.wall for each in shaft.supports if each.staggered):
            near[wall].append(shaft_name(sizing, shaft.number))
    crowded = [f"{' and '.join(names)} in the wall at {_short(wall)}" for wall, names in sorted(near.items())]
    if crowded:
        yield f"Stagger the bearings on a boss: those of shafts {'; of '.join(crowded)}."


def _keys(sizing: Sizing) -> Iterator[str]:
    def described(key: Key) -> str:
        assert key.size
        part = f"the {key.part.gear.teeth}-tooth gear" if isinstance(key.part, PlacedGear) else "the pulley"
        size = f"{'two of ' * (key.quantity > 1)}{plain(key.size.width)}×{plain(key.size.height)}×{_short(key.length)}"
        return f"{size} in {'a hub of ' * (key.length > key.part.width + 1e-6)}{part}"

    if keys := [key for key in sizing.layout.keys if key.size] if sizing.layout else []:
        yield f"Keys: {'; '.join(map(described, keys))}."


def _gears_table(sizing: Sizing) -> str:
    shifted = any(gear["shift"] for gear in gears(sizing))
    heads = ["stage", "pair", "shaft", "teeth", "module", *["shift"] * shifted, "pitch ⌀", "tip ⌀", "root ⌀", "span"]
    rows = (
        [
            *([stage.name, gear["pair"]] if gear["role"] == "driving" else ["", ""]),
            gear["shaft"],
            gear["teeth"],
            plain(gear["module"]),
            *[f"{gear['shift']:z.4f}"] * shifted,
            *(f"{gear[key]:.3f}" for key in ("pitch_diameter", "tip_diameter", "root_diameter", "span")),
            gear["span_teeth"],
        ]
        for stage in sizing.stages
        for gear in gears_of(sizing, stage)
    )
    return columns([*heads, "over teeth"], rows, "<<<" + ">" * (len(heads) - 2))
