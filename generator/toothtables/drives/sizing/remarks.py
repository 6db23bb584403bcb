"""What a designer must know of a sized drive: why a stage does not serve, weak teeth, and gears that strike a shaft."""

import math
from collections.abc import Iterator, Sequence

from toothtables.drives.layout import Layout
from toothtables.drives.loads import Loads, Pairs, leading_sum
from toothtables.drives.sizing.modules import GearMaker
from toothtables.drives.sizing.results import Case, Clearance, Kind, Remark, Remedies, Rim, SizedShaft, SizedStage
from toothtables.kinematics.teeth import Pair
from toothtables.standards.profile import Profile
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.geometry import least_shift
from toothtables.strength.room import ROUND_OFF, Room, least_module


def failures(at: int, stage: SizedStage, assumed: Assumptions) -> Iterator[Remark]:
    """Why a stage under power does not serve at its module."""
    for each in stage.pairs:
        if not each.cases:
            yield Remark(Kind.NOT_RATED, at, each.pair, each.mesh.contact_ratio, 1, stage.module)

    def remark(kind: Kind, case: Case, found: float, allowed: float) -> Remark:
        return Remark(kind, at, case.pair, found, allowed, stage.module, step=case.step)

    if (case := stage.pitting) and case.rating.safety_pitting < assumed.min_safety_pitting:
        yield remark(Kind.PITTING, case, case.rating.safety_pitting, assumed.min_safety_pitting)
    if (case := stage.root) and case.rating.safety_root < assumed.min_safety_root:
        yield remark(Kind.BREAKAGE, case, case.rating.safety_root, assumed.min_safety_root)
    if ringing := [case for case in stage.cases if case.rating.resonates]:
        case = max(ringing, key=lambda case: case.rating.resonance)
        yield remark(Kind.RESONANCE, case, case.rating.resonance, case.rating.resonance_limit)


def misfit(at: int, pairs: Pairs, module: float | None) -> Remark:
    total = leading_sum(pairs)
    furthest = max(pairs, key=lambda pair: abs(pair.tooth_sum - total))
    return Remark(Kind.NO_FIT, at, furthest, furthest.tooth_sum, total, module)


def remedies(
    makers: Sequence[GearMaker], pairs: Pairs, loads: Loads, module: float | None, power: float | None, reserve: float
) -> Remedies:
    """What would let a stage serve, at its given module if it has one. Each remedy has been tried.

    The first of the `makers` is in the steel asked for. The stage bears no more than the share `reserve` of the power.
    """

    def choosable(share: float = 1) -> list[float]:
        assumed = makers[0].assumed
        return [each for each in assumed.modules if each >= least_module(share * (power or 0), assumed)]

    def serves(maker: GearMaker, share: float = 1) -> bool:
        lighter = [(at, load._replace(torque=share * load.torque)) for at, load in loads]
        return any(maker.serves(pairs, each, lighter) for each in ([module] if module else choosable(share)))

    own, *others = makers
    if power is None:
        fitting = (each for each in own.assumed.modules if own.meshes(pairs, each))
        return Remedies(min(fitting, key=lambda each: abs(each - (module or 0)), default=None))
    powers = _round_figures_below(power * min(reserve, 1)) if reserve else ()
    return Remedies(
        next((each for each in choosable() if own.serves(pairs, each, loads)), None),
        tuple(maker.steel.name for maker in others if serves(maker)),
        next((less for less in powers if serves(own, less / power)), None),
    )


def _round_figures_below(top: float) -> list[float]:
    """Those of two digits, downwards to a third of it."""
    decade = math.floor(math.log10(top)) - 1
    figures = (float(f"{digits}e{each}") for each in (decade, decade - 1) for digits in range(99, 9, -1))
    return [figure for figure in figures if top / 3 <= figure < top]


def weak_teeth(at: int, stage: SizedStage, assumed: Assumptions) -> Iterator[Remark]:
    for each in stage.pairs:
        pair, mesh = each.pair, each.mesh
        if stage.module and mesh.module != stage.module:
            yield Remark(Kind.TWO_MODULES, at, pair, mesh.module, stage.module, stage.module)
        for gear in dict.fromkeys(each.gears):
            if gear.undercut:
                yield Remark(Kind.UNDERCUT, at, pair, gear.shift, least_shift(gear.teeth), gear.module, gear.teeth)
            if gear.tip_thickness < (least := assumed.min_tip * gear.module):
                yield Remark(Kind.POINTED_TIP, at, pair, gear.tip_thickness, least, gear.module, gear.teeth)
        if mesh.contact_ratio < assumed.min_contact_ratio:
            yield Remark(Kind.LOW_CONTACT_RATIO, at, pair, mesh.contact_ratio, assumed.min_contact_ratio, mesh.module)


def no_room(obstacle: Rim | Clearance, stage: SizedStage) -> Remark:
    gear, at = obstacle.gear, obstacle.stage
    pair = next(each.pair for each in stage.pairs if gear in each.gears)
    if isinstance(obstacle, Rim):
        kind, found, allowed = Kind.THIN_RIM, obstacle.thickness, obstacle.least
    else:
        kind, found, allowed = Kind.CLASH, gear.tip_diameter / 2, gear.tip_diameter / 2 + obstacle.gap
    return Remark(kind, at, pair, found, allowed, gear.module, gear.teeth, shaft=obstacle.shaft)


def weak_shafts(shafts: Sequence[SizedShaft], stages: Sequence[SizedStage], room: Room) -> Iterator[Remark]:
    for shaft in shafts:
        if (where := _first_pair_on(shaft.number, stages)) is None or shaft.least_diameter is None:
            continue
        if shaft.diameter is None:
            yield Remark(Kind.NO_SPLINE, *where, shaft.least_diameter, room.splines[-1].core, shaft=shaft.number)
        elif shaft.is_seat and shaft.diameter < shaft.least_diameter:
            yield Remark(Kind.THIN_SEAT, *where, shaft.diameter, shaft.least_diameter, shaft=shaft.number)
        if shaft.is_seat and shaft.sag and shaft.sag > room.max_sag + ROUND_OFF:
            yield Remark(Kind.SAG, *where, shaft.sag, room.max_sag, shaft=shaft.number)
        for support in shaft.supports:
            if support.rating_needed is not None and support.bearing is None:
                bore = support.bore or shaft.diameter or 0
                yield Remark(Kind.NO_BEARING, *where, support.rating_needed, bore, shaft=shaft.number)


def weak_keys(layout: Layout, stages: Sequence[SizedStage]) -> Iterator[Remark]:
    """The worst of each shaft."""
    failing = sorted((key for key in layout.keys if not key.holds), key=lambda key: key.torque)
    for shaft, key in {key.part.shaft: key for key in failing}.items():
        where = _first_pair_on(shaft, stages)
        assert where
        if key.needed is None:
            yield Remark(Kind.NO_KEY, *where, key.diameter, layout.housing.keys[-1].shaft_up_to, shaft=shaft)
        else:
            yield Remark(Kind.SHORT_KEY, *where, key.needed, key.length, shaft=shaft)


def too_few_walls(needed: int, allowed: int, stages: Sequence[SizedStage]) -> Remark:
    return Remark(Kind.TOO_FEW_WALLS, 0, stages[0].pairs[0].pair, needed, allowed)


def _first_pair_on(shaft: int, stages: Sequence[SizedStage]) -> tuple[int, Pair] | None:
    """What is said of a shaft is put down to the first stage that has a gear on it."""
    return next(((at, each.pair) for at, own in enumerate(stages) for each in own.pairs if shaft in each.shafts), None)


def like_pulleys(at: int, pairs: Pairs, profile: Profile) -> Iterator[Remark]:
    """A belt with no factor beside it is read as gears, of far too many teeth."""
    most = profile.limits.max_sum
    if all(pair.tooth_sum > most and min(pair) >= profile.belt.min_pulley for pair in pairs):
        yield Remark(Kind.LIKE_PULLEYS, at, pairs[0], pairs[0].tooth_sum, most)
