"""A sizing's remarks in words, each with its cause and what would help."""

import math
from collections.abc import Iterable, Sequence
from itertools import groupby

from toothtables.common.figures import plain
from toothtables.drives.cautions import Caution
from toothtables.drives.cautions import Kind as CautionKind
from toothtables.drives.sizing.results import Clearance, Kind, Remark, Rim, SizedStage, Sizing
from toothtables.strength.belts import Belt
from toothtables.strength.geometry import shift_sum

LEFT_OUT = "scuffing, load spectra, the shafts' fatigue, and the spindle's bearings and own stiffness"


def shaft_name(sizing: Sizing, number: int) -> str:
    """As in the sheet's drawings."""
    from toothtables.typesetting.diagrams.shafts import shaft_names  # slow to load, and most answers size nothing
    from toothtables.typesetting.language import SOURCE_LANGUAGE, language

    return shaft_names(sizing.drive, language(SOURCE_LANGUAGE))[number]


def stage_label(stage: SizedStage) -> str:
    return f"the constant pair {stage.teeth}" if stage.name == "constant" else stage.name


def refusal(sizing: Sizing) -> str:
    """The "no" of a sizing that has not passed: for each stage, its causes and then what would help."""
    lines = []
    for at in range(len(sizing.stages)):
        if own := [each for each in sizing.remarks if _is_of_a_module(each) and each.stage == at]:
            for _, alike in groupby(own, lambda each: _opening(each, sizing)):
                causes = list(alike)
                lines.append(f"{_opening(causes[0], sizing)} {'; '.join(_cause(each, sizing) for each in causes)}.")
            lines.append(f"  {_remedy(own[0], sizing)}")
            pulleys = (each for each in sizing.remarks if each.kind is Kind.LIKE_PULLEYS and each.stage == at)
            lines += [f"  {_pulleys_hint(each)}" for each in pulleys]
    lines += [remark_text(each, sizing) for each in sizing.remarks if each.is_refusal and not _is_of_a_module(each)]
    return "\n".join(lines)


def remarks_beside(cautions: Sequence[Caution], sizing: Sizing) -> list[Remark]:
    """The sizing's remarks, without those that the drive's own cautions have made."""
    doubted = {each.pair for each in cautions if each.kind is CautionKind.PULLEYS}
    return [each for each in sizing.remarks if each.kind is not Kind.LIKE_PULLEYS or each.pair not in doubted]


def _is_of_a_module(remark: Remark) -> bool:
    return remark.is_refusal and remark.kind not in (Kind.NO_SPLINE, Kind.TOO_FEW_WALLS)


def unsound(sizing: Sizing) -> list[str]:
    """A sentence for each part that has no room, and for each belt that does not carry its load."""
    opening = (
        "With the modules given" if sizing.request.modules else "No modules give every part room: with those shown"
    )
    sentences = [f"{opening}, {_lack_of_room(each, sizing)}." for each in sizing.cramped]
    return sentences + [belt_fault(belt) for belt in sizing.belts if not belt.fits]


def cures(sizing: Sizing) -> list[str]:
    """What would make an unsound drive sound."""
    sentences = []
    if not sizing.fits and sizing.fitting_modules:
        sentences.append(f"Every part has room with the modules {listed(sizing.fitting_modules)}.")
    elif sizing.cramped:
        sentences.append("More teeth on the small gears, or larger tooth sums beside the large ones, would give room.")
    for belt in sizing.belts:
        if belt.too_fast:
            sentences.append("A smaller driving pulley would slow the belt; else use a toothed or a ribbed belt.")
        elif not belt.fits:
            sentences.append("Larger pulleys carry more; else use a narrow V-belt, a ribbed belt or a pair of gears.")
    return list(dict.fromkeys(sentences))


def listed(modules: Iterable[float | None]) -> str:
    """As --module takes them."""
    return " ".join("none" if module is None else plain(module) for module in modules)


def belt_fault(belt: Belt) -> str:
    rules, section, faults = belt.rules, belt.section, []
    if belt.too_many and belt.count:
        faults.append(f"it takes {belt.count} belts of section {section.name}, and at most {rules.max_belts} fit")
    elif belt.too_many:
        faults.append(f"section {section.name} carries no power there")
    if belt.too_small:
        faults.append(f"section {section.name} needs a pulley of at least {plain(section.min_pulley)} mm")
    if belt.too_slow or belt.too_fast:
        limit = f"above {plain(rules.max_speed)}" if belt.too_fast else f"below {plain(rules.min_speed)}"
        faults.append(f"it runs at {belt.speed:.2f} m/s, {limit}")
    return f"The belt on the pulleys {belt.pulleys} will not do: {'; '.join(faults)}."


def obstacle_text(obstacle: Rim | Clearance, sizing: Sizing) -> str:
    """What would be in the way, were a module smaller."""
    gear = f"the {obstacle.gear.teeth}-tooth gear of {stage_label(sizing.stages[obstacle.stage])}"
    shaft = f"shaft {shaft_name(sizing, obstacle.shaft)}"
    if isinstance(obstacle, Rim):
        return f"{gear} would have too thin a rim on {shaft}"
    return f"{gear} would {'strike' if obstacle.gap < 0 else 'pass too near'} {shaft}"


def reordered_modules(sizing: Sizing) -> str:
    """A warning where version 0.2 gave the same modules to other stages, as it took routes by their shafts."""
    given, stages = sizing.request.modules, sizing.stages
    by_shafts = sorted(range(len(stages)), key=lambda at: stages[at].shafts)
    moved = [(at, given[old]) for old, at in enumerate(by_shafts) if len(given) > 1 and given[old] != given[at]]
    if not moved:
        return ""
    now = " and ".join(f"{stages[at].teeth} has {plain(given[at])}" for at, _ in sorted(moved))
    then = " and ".join(plain(module) for _, module in sorted(moved))
    return f"Warning: the modules go in the order written, so {now}. Version 0.2 gave them {then}."


def remark_text(remark: Remark, sizing: Sizing) -> str:
    if remark.kind is Kind.NO_SPLINE:
        return _no_spline(remark, sizing)
    if remark.kind is Kind.TOO_FEW_WALLS:
        return _too_few_walls(remark, sizing)
    if remark.is_refusal:
        return f"{_opening(remark, sizing)} {_cause(remark, sizing)}. {_remedy(remark, sizing)}"
    label, pair, found, allowed = stage_label(sizing.stages[remark.stage]), remark.pair, remark.found, remark.allowed
    where, gear = _where(remark, sizing), _gear(remark, sizing)
    shaft = f"shaft {shaft_name(sizing, remark.shaft)}" if remark.shaft is not None else ""
    match remark.kind:
        case Kind.TWO_MODULES:
            return (
                f"{label} needs two modules: no profile shift within {_shifts(sizing)} brings {pair} to its centre "
                f"distance at module {plain(allowed)}, so that pair takes module {plain(found)}."
            )
        case Kind.UNDERCUT:
            return f"undercut: {gear} has a shift of {found:z.3f}, and needs {allowed:z.3f}. Give it more teeth."
        case Kind.POINTED_TIP:
            thickness = f"{max(found, 0):.2f} mm thick at the tip, under {allowed:.2f}"
            return f"pointed tip: {gear} is {thickness}. Give it more teeth."
        case Kind.LOW_CONTACT_RATIO:
            return f"low contact ratio: {where} has {found:.3f}, below {plain(allowed)}. Give it more teeth."
        case Kind.THIN_SEAT:
            return f"thin seat: the spindle's {plain(found)} mm is less than the {allowed:.1f} that its torque needs."
        case Kind.SAG:
            return (
                f"sag: the spindle bends by {found:.3f} of a module under a gear, above {plain(allowed)}. "
                "Give it a larger seat with --spindle, or allow an inner wall."
            )
        case Kind.NO_BEARING:
            return (
                f"no bearing: none in the table serves a seat of {plain(allowed)} mm on {shaft}. "
                f"It needs a rating of {found:.1f} kN at this shaft's speed: take a roller bearing."
            )
        case Kind.NO_KEY:
            return f"no key: the table ends at {plain(allowed)} mm, and the seat on {shaft} is {plain(found)}."
        case Kind.SHORT_KEY:
            return (
                f"short key: a gear on {shaft} needs {found:.0f} mm of key, and even two keys are too short in a hub "
                f"of {allowed:.0f}. Put it on a spline or a taper."
            )
        case Kind.LIKE_PULLEYS:
            return f"many teeth: {pair} is sized as gears. {_pulleys_hint(remark)}"
    return f"{remark.kind}: {_lack_of_room(remark, sizing)}."


def _where(remark: Remark, sizing: Sizing) -> str:
    label = stage_label(sizing.stages[remark.stage])
    return f"{remark.pair} in {label}" if str(remark.pair) not in label else label


def _gear(remark: Remark, sizing: Sizing) -> str:
    return f"the {remark.teeth}-tooth gear of {_where(remark, sizing)}"


def _lack_of_room(remark: Remark, sizing: Sizing) -> str:
    gear, shaft = _gear(remark, sizing), f"shaft {shaft_name(sizing, remark.shaft or 0)}"
    found, allowed = remark.found, remark.allowed
    if remark.kind is Kind.THIN_RIM and found <= 0:
        own = sizing.shafts[remark.shaft or 0]
        bore = next(rim.bore for rim in sizing.rims if rim.shaft == own.number)
        size = f"of {plain(own.outside or 0)}{' with a keyway' * own.is_seat}"
        return f"{gear} has a root circle of {bore + 2 * found:.1f} mm, and cannot go on {shaft}, {size}"
    if remark.kind is Kind.THIN_RIM:
        return f"{gear} has a rim of {found:.2f} mm on {shaft}, and needs {plain(round(allowed, 2))}"
    if found > allowed:
        return f"{gear} strikes {shaft}: its tips reach {found:.1f} mm, and there is room for {allowed:.1f}"
    return f"{gear} passes {allowed - found:.2f} mm from {shaft}, and needs {plain(sizing.room.min_clearance)}"


def inner_walls(count: float) -> str:
    return f"{count:g} inner wall{'s' * (count != 1)}" if count else "no inner wall"


def _too_few_walls(remark: Remark, sizing: Sizing) -> str:
    cause = "The modules given do not fit" if sizing.request.modules else "No modules were found that fit"
    limit = f"{'at most ' * bool(remark.allowed)}{inner_walls(remark.allowed)}"
    return f"{cause} with {limit}. The drive needs {inner_walls(remark.found)}: give --walls {remark.found:g}."


def _no_spline(remark: Remark, sizing: Sizing) -> str:
    core, outside = sizing.room.splines[-1]
    cause = f"its torque needs a core of {remark.found:.0f} mm" if remark.found > core else "it would bend too much"
    return (
        f"No spline serves shaft {shaft_name(sizing, remark.shaft or 0)}: {cause}, and the largest is "
        f"{plain(core)}×{plain(outside)}. What would help: less power; a higher design speed; larger splines in the "
        "profile's [room]."
    )


def _pulleys_hint(remark: Remark) -> str:
    return f"If {remark.pair} is a belt's pulleys, write {remark.pair}*1, or with a slip like {remark.pair}*0.985."


def _shifts(sizing: Sizing) -> str:
    return f"{plain(sizing.assumed.min_shift_sum)} ≤ Σx ≤ {plain(sizing.assumed.max_shift_sum)}"


def _opening(remark: Remark, sizing: Sizing) -> str:
    stage = sizing.stages[remark.stage]
    if remark.kind is Kind.NO_FIT:
        return f"No one module serves {stage_label(stage)}:"
    if remark.kind is Kind.NOT_RATED:
        return f"No module serves {stage_label(stage)}:"
    if stage.module:
        return f"Module {plain(stage.module)} does not serve {stage_label(stage)}:"
    return f"No module serves {stage_label(stage)}: at {plain(remark.module or 0)}, which comes nearest,"


def _cause(remark: Remark, sizing: Sizing) -> str:
    pair, found, allowed = remark.pair, remark.found, remark.allowed
    if remark.kind is Kind.NO_FIT:
        none = f"no module fits beside {plain(remark.module)}" if remark.module else "no two both fit and serve"
        return (
            f"no profile shift within {_shifts(sizing)} brings {pair}, with a tooth sum of {found:g}, to the centre "
            f"distance of the sum {allowed:g}. It needs two modules, and {none}"
        )
    if remark.kind is Kind.NOT_RATED:
        why = "too few teeth for the method" if 1 <= found < 2 else f"a contact ratio of {found:.3f}, not from 1 to 2"
        return f"{pair} cannot be rated, as it has {why}"
    step = f"{pair} on step {remark.step.number}" if remark.step else pair
    if remark.kind is Kind.RESONANCE:
        share = max(found, round(allowed, 2) + 0.01)  # a limit that is just passed never reads as met
        return f"{step} runs too near resonance, at {share:.2f} of the resonant speed, above {allowed:.2f}"
    return f"{step} has a safety against {remark.kind} of {safety(found, allowed)}, below {plain(allowed)}"


def safety(found: float, least: float) -> str:
    """To three decimals. One that is just missed never reads as met.

    >>> safety(1.0998, 1.1), safety(1.1688, 1.1)
    ('1.099', '1.169')
    """
    return f"{math.floor(found * 1000) / 1000 if found < least <= round(found, 3) else found:.3f}"


def _remedy(remark: Remark, sizing: Sizing) -> str:
    module, steels, power = remark.remedies
    helps = [f"module {plain(module)}"] if module else []
    helps += [f"the steel {' or '.join(steels)}"] if steels else []
    helps += [f"a power of {plain(power)} kW"] if power else []
    if remark.kind is Kind.NO_FIT:
        helps.append(f"tooth sums from {' to '.join(map(str, _sums_in_reach(int(remark.allowed), sizing)))}")
    elif remark.kind is Kind.NOT_RATED:
        helps.append("more teeth" if remark.found < 2 else "fewer teeth, or equal tooth sums")
    elif remark.kind is Kind.RESONANCE:
        helps.append("a slower shaft, or fewer teeth")
    else:
        helps.append("more teeth on the pinion; a higher design speed; a larger face_width in the profile")
    return f"What would help: {'; '.join(helps)}."


def _sums_in_reach(total: int, sizing: Sizing) -> tuple[int, int]:
    """The least and the largest tooth sum that shifts can bring to the centre distance of this one."""
    assumed = sizing.assumed
    shifts = ((other, shift_sum(1, other, total / 2)) for other in range(max(total - 9, 1), total + 9))
    within = [other for other, x in shifts if x is not None and assumed.min_shift_sum <= x <= assumed.max_shift_sum]
    return within[0], within[-1]
