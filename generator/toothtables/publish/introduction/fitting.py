"""What a reader finds with the tables of shafts, rims and clearances, for a drive of ordinary groups."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from toothtables.kinematics.teeth import Pair
from toothtables.publish.introduction.shafts import UNIT_SPAN, SeatLine, ShaftTables
from toothtables.publish.torque import LookUp, PocketStage
from toothtables.strength.room import ROUND_OFF, Spline


class StageLoad(NamedTuple):
    """A stage on its module: its span between bearings, and the bending figure of the pair that is pressed hardest."""

    pairs: tuple[Pair, ...]
    module: float
    span: float
    hardest: LookUp
    bending: float

    @property
    def centre_distance(self) -> float:
        return self.module * self.pairs[0].tooth_sum / 2


class Shaft(NamedTuple):
    """`spline` is None for a spindle, whose `outside` is its seat."""

    torque: float
    bending: float
    outside: float
    spline: Spline | None


class Check(NamedTuple):
    """Of a gear's rim on a `shaft`, or of its clearance from one. A larger module in the stage `cure` helps.

    `diameter` is the shaft's outside or, for a rim on the spindle, that over the keyway.
    """

    teeth: int
    module: float
    shaft: int
    diameter: float
    has: float
    needs: float
    cure: int

    @property
    def passes(self) -> bool:
        return self.has >= self.needs - ROUND_OFF


@dataclass(frozen=True)
class Round:
    """One pass through the steps. Stage k runs from shaft k to shaft k + 1."""

    stages: list[StageLoad]
    shafts: list[Shaft]
    rims: list[Check]
    clearances: list[Check]

    @property
    def modules(self) -> tuple[float, ...]:
        return tuple(stage.module for stage in self.stages)

    @property
    def failing_stages(self) -> set[int]:
        return {check.cure for check in (*self.rims, *self.clearances) if not check.passes}


def fit(stages: Sequence[PocketStage], power: float, top_speed: float, tables: ShaftTables) -> list[Round]:
    """Each round gives the next larger module to every stage that failed the one before, and the last one passes.

    There are none where the drive outgrows the tables.
    """
    larger = dict(pairwise(tables.profile.sizing.modules))
    most = tables.profile.room.seat_speed / top_speed
    seats = [line for line in tables.seats if line.power >= power or line.diameter >= most]
    rounds: list[Round] = []
    modules = [stage.governing.module for stage in stages]
    while latest := _round(stages, modules, seats, tables):
        rounds.append(latest)
        if not latest.failing_stages:
            return rounds
        for stage in latest.failing_stages:
            modules[stage] = larger.get(modules[stage], math.inf)
            if modules[stage] > stages[stage].largest_module:
                return []
    return []


def _round(
    stages: Sequence[PocketStage], modules: list[float], seats: list[SeatLine], tables: ShaftTables
) -> Round | None:
    loads = [_load(stage, module, tables) for stage, module in zip(stages, modules, strict=True)]
    shafts = list(_shafts(stages, loads, seats, tables))
    if len(shafts) <= len(stages):
        return None
    return Round(loads, shafts, list(_rims(loads, shafts, tables)), list(_clearances(loads, shafts, tables)))


def _load(stage: PocketStage, module: float, tables: ShaftTables) -> StageLoad:
    span = tables.length(len(stage.look_ups)) * module + 2 * tables.profile.room.bearing_offset
    hardest = max(stage.look_ups, key=lambda each: each.torque / min(each.pair))
    bending = hardest.torque * (span / UNIT_SPAN) ** 3 / (module**2 * min(hardest.pair))
    return StageLoad(tuple(each.pair for each in stage.look_ups), module, span, hardest, bending)


def _shafts(
    stages: Sequence[PocketStage], loads: list[StageLoad], seats: list[SeatLine], tables: ShaftTables
) -> Iterator[Shaft]:
    """From the motor on. They end early at one for which the tables have no line."""
    torques: list[list[float]] = [[] for _ in range(len(stages) + 1)]
    efficiency = tables.profile.sizing.mesh_efficiency
    for at, stage in enumerate(stages):
        for each in stage.look_ups:
            torques[at].append(each.torque * each.pair.driving / min(each.pair))
            torques[at + 1].append(efficiency * each.torque * each.pair.driven / min(each.pair))
    for at, torque in enumerate(map(max, torques)):
        bending = max(load.bending for load in loads[max(at - 1, 0) : at + 1])
        if at == len(stages) and tables.seats:
            found = [Shaft(torque, bending, line.diameter, None) for line in seats if line.torque >= torque]
        else:
            splines = (line for line in tables.splines if line.torque >= torque and line.bending >= bending)
            found = [Shaft(torque, bending, line.spline.outside, line.spline) for line in splines]
        if not found:
            return
        yield found[0]


def _rims(loads: list[StageLoad], shafts: list[Shaft], tables: ShaftTables) -> Iterator[Check]:
    """Of each stage's smallest driving and smallest driven gear."""
    for at, load in enumerate(loads):
        driving, driven = zip(*load.pairs, strict=True)
        for shaft, teeth in ((at, min(driving)), (at + 1, min(driven))):
            outside = shafts[shaft].outside
            bore = outside if shafts[shaft].spline else tables.profile.housing.over_keyway(outside)
            yield Check(
                teeth, load.module, shaft, bore, has=teeth, needs=tables.least_teeth(bore, load.module), cure=at
            )


def _clearances(loads: list[StageLoad], shafts: list[Shaft], tables: ShaftTables) -> Iterator[Check]:
    """Of each middle shaft's largest driven gear from the next shaft, and largest driving gear from the one before."""

    def check(teeth: int, module: float, shaft: int, across: int) -> Check:
        spare = 2 * loads[across].centre_distance / module - teeth
        outside = shafts[shaft].outside
        return Check(teeth, module, shaft, outside, spare, tables.least_spare(outside, module), cure=across)

    for at, (before, after) in enumerate(pairwise(loads), 1):
        yield check(max(pair.driven for pair in before.pairs), before.module, shaft=at + 1, across=at)
        yield check(max(pair.driving for pair in after.pairs), after.module, shaft=at - 1, across=at - 1)
