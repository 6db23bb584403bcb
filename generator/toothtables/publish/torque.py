"""The chapter with which a reader finds a module, and what a reader finds with it."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from toothtables.drives.loads import OperatingPoint, Train, centre_distance
from toothtables.kinematics.drive import Drive, Step
from toothtables.kinematics.teeth import Pair
from toothtables.standards.profile import Profile
from toothtables.strength.room import least_module
from toothtables.strength.shafts import design_speed
from toothtables.strength.torque_table import FASTEST, SPEED, Line, TorqueTable, torque_table
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import Chapter, render

_MOST_COLUMNS = 14


def table_of(profile: Profile) -> TorqueTable:
    return torque_table(profile.steel(), profile.sizing, profile.limits.min_teeth, profile.limits.max_sum)


def torque_chapter(profile: Profile, lang: Language) -> Chapter:
    table = table_of(profile)
    body = render(
        "chapters/torque.html",
        lang,
        table=table,
        parts=in_parts(range(len(table.modules))),
        assumed=profile.sizing,
        steel=profile.steel(),
        speed=SPEED,
        fastest=FASTEST,
        three_digits=partial(three_digits, lang),
        least=least_module(profile.sizing.least_module_power, profile.sizing),
    )
    return Chapter("torque", lang.gettext("Modules from the torque"), body)


def in_parts(columns: Sequence[float]) -> list[Sequence[float]]:
    """A table's columns, shared evenly among as few parts as fit across a page."""
    width = math.ceil(len(columns) / math.ceil(len(columns) / _MOST_COLUMNS))
    return [columns[start : start + width] for start in range(0, len(columns), width)]


def three_digits(lang: Language, value: float) -> str:
    """A positive figure, with the decimals that show at least three digits."""
    return lang.number(value, max(2 - math.floor(math.log10(value)), 0))


class LookUp(NamedTuple):
    """A pair on the path that loads it most: the power that enters it, and its pinion's speed and torque.

    The `entry` under `module` in the `line` is the first that is at least `torque / factor`, of the modules that
    are coarse enough for the motor.
    """

    pair: Pair
    step: Step
    power: float
    speed: float
    torque: float
    factor: float
    line: Line
    entry: float
    module: float


class PocketStage(NamedTuple):
    """The gears of `drive.stages[stage]`, with a look-up for each pair.

    Above the `largest_module` they run too fast for the table.
    """

    stage: int
    look_ups: tuple[LookUp, ...]
    largest_module: float

    @property
    def governing(self) -> LookUp:
        return max(self.look_ups, key=lambda each: (each.module, each.torque / each.factor / each.entry))

    @property
    def centre_distance(self) -> float:
        return centre_distance(tuple(each.pair for each in self.look_ups), self.governing.module)


class PocketSizing(NamedTuple):
    design_speed: float
    stages: tuple[PocketStage, ...]


def pocket_sizing(drive: Drive, power: float, profile: Profile) -> PocketSizing | None:
    """The chapter's steps, for a motor's power in kW. None where a pair lies outside the table."""
    table, train = table_of(profile), Train(drive.stages, profile.sizing)
    full_from = design_speed(drive.terms[0].nominal, drive.terms[-1].nominal, profile.sizing.design_speed_exponent)
    flows = [(seat, point) for step in drive.steps() for _, point, seat in train.flow(step, power, full_from)]
    least, stages = least_module(power, profile.sizing), []
    for gearing in train.gearings:
        points = [(seat.pair, [each for own, each in flows if own == seat]) for seat in gearing.seats]
        look_ups = tuple(filter(None, (_look_up(table, least, *each) for each in points)))
        if len(look_ups) < len(points):
            return None
        fastest = max(pair.driving * each.speed for pair, own in points for each in own)
        stages.append(PocketStage(gearing.stage, look_ups, FASTEST / fastest))
        if stages[-1].governing.module > stages[-1].largest_module:
            return None
    return PocketSizing(full_from, tuple(stages))


def _look_up(table: TorqueTable, least: float, pair: Pair, points: list[OperatingPoint]) -> LookUp | None:
    most = max(points, key=lambda each: (round(each.torque, 6), round(each.speed, 6), -each.step.number))
    torque, speed, _ = most.load(pair, 1)
    line, factor = table.line(min(pair), max(pair) / min(pair)), table.factor(speed)
    if line and factor:
        for module, entry in zip(table.modules, line.torques, strict=True):
            if module >= least and entry and entry * factor >= torque:
                return LookUp(pair, most.step, most.power, speed, torque, factor, line, entry, module)
    return None
