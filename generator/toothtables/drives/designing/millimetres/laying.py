"""Laying out the plan of one class of drives, with its options and their bounds."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.drives.designing.millimetres.bounds import list_options
from toothtables.drives.designing.millimetres.loads import Case
from toothtables.drives.designing.millimetres.plan import (
    CASE,
    FIGURES,
    OPTION,
    SHAFT,
    SLOTS,
    STAGE,
    UNIT_TORQUE,
    Plan,
    level_in_python,
)
from toothtables.drives.designing.millimetres.works import Works
from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.constant import Links
from toothtables.kinematics.limits import SLACK
from toothtables.search.board import Ints
from toothtables.search.listing import Candidates, Windows
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.strength.geometry import DEDENDUM
from toothtables.strength.room import stage_length

_WEAR = 0.1  # a load counts as heavy by its torque times this power of its speed; any load would give a true bound


class Pace(NamedTuple):
    """Whether the shafts must keep below the motor or the spindle, and the most that a pitch line may run at."""

    held: bool
    max_velocity: float


@dataclass(frozen=True, eq=False)
class Chain:
    """The stages and the loads that all drives of one formula share. `aims` are as `Plan` has them."""

    profile: Profile
    works: Works
    question: Question
    links: list[Links]
    cases: list[Case]
    design_speed: float
    aims: Floats

    @property
    def has_belt(self) -> bool:
        return bool(self.links) and self.links[0].choices[0].is_belt

    @cached_property
    def stages(self) -> NDArray[np.void]:
        """All that neither the grade nor the candidates change."""
        groups, links, assumed = self.question.formula.groups, len(self.links), self.profile.sizing
        stages = np.zeros(links + len(groups) + 1, STAGE)
        stages["choices"] = [*[1] * links, *(group.pairs for group in groups), 1]
        stages["belt"][0], stages["back_gear"][-2] = self.has_belt, groups[-1].back_gear
        stages["ruled"][links:-2] = self.question.layout.ruled
        stages["paths"] = np.cumprod(stages["choices"]) // stages["choices"]
        stages["shaft"] = np.arange(len(stages)) + np.cumsum(stages["back_gear"]) - stages["back_gear"]
        pairs = np.where(stages["back_gear"], 1, stages["choices"])
        stages["fastest_pair"] = pairs - 1
        stages["length"] = [stage_length(each, 1, assumed) / assumed.face_width for each in pairs.tolist()]
        stages["hours"] = assumed.life / stages["choices"]
        stages["efficiency"] = np.where(stages["belt"], assumed.belt_efficiency, assumed.mesh_efficiency)
        # The spindle's share is that through a back gear, which is the less.
        passed = stages["efficiency"] ** (1 + stages["back_gear"])
        stages["power_left"] = np.cumprod(passed) / passed
        stages["first_module"] = np.maximum(np.arange(len(stages)) - self.has_belt, 0) * self.works.given
        one = stages["belt"] | self.works.given
        stages["end_module"] = np.where(one, stages["first_module"] + 1, len(self.works.strengths.modules))
        stages["least_before"][1:] = math.inf
        return stages

    @cached_property
    def loads(self) -> NDArray[np.void]:
        """Those nearest the design speed come first, as they are the likeliest to be too heavy."""
        aims = self.aims[0, :, 0].tolist()
        steps = self.question.formula.path_steps
        heavy = min(range(len(steps)), key=lambda path: abs(aims[path] * self.cases[path].speed - self.design_speed))
        return np.array(sorted(self.cases, key=lambda case: abs(steps[case.path] - steps[heavy])), CASE)

    @cached_property
    def routes(self) -> Ints:
        paths, stages = self.loads["path"][:, None], self.stages
        return np.stack([paths % stages["paths"], paths // stages["paths"] % stages["choices"]], -1).astype(np.int32)


def lay_out(chain: Chain, lists: list[Candidates], windows: Windows, pace: Pace) -> Plan | None:
    """`lists` has each stage's candidates. It is None where no shaft speeds lead from the motor to the spindle."""
    stages, figures = chain.stages.copy(), _figures(chain, pace)
    _set_loads(chain, stages, windows)
    fastest = max(figures[0]["fastest_motor"], (chain.loads["speed"] * windows.upper[chain.loads["path"]]).max())
    _set_levels(chain, stages, lists, windows, fastest)
    heights = stages["last_level"] - stages["first_level"] + 3  # with an empty row on each side
    if heights.min() < 3:
        return None
    stages["row"] = np.cumsum(heights) - heights + 1 - stages["first_level"]
    before = np.full((heights.sum(), 2, SLOTS), math.inf)
    before[1 : heights[0] - 1] = 0
    counts = np.array([*(len(each.sums) for each in lists), 0])
    stages["end_candidate"] = np.cumsum(counts)
    stages["first_candidate"] = stages["end_candidate"] - counts
    widest = stages["choices"].max()
    driving, ratios = np.zeros((counts.sum(), widest), np.int32), np.zeros((counts.sum(), widest))
    for stage, each in zip(stages, lists, strict=False):
        own = slice(stage["first_candidate"], stage["end_candidate"]), slice(stage["choices"])
        driving[own], ratios[own] = each.driving, each.ratios
    shafts = np.zeros(stages[-1]["shaft"] + 1, SHAFT)
    shafts[-1]["first_size"] = chain.works.first_seat
    by_stage = np.empty((len(stages), len(windows.lower), 2))
    by_stage[-1] = np.transpose(windows)
    plan = Plan(
        figures=figures,
        stages=stages,
        shafts=shafts,
        sizes=chain.works.sizes,
        cases=chain.loads,
        routes=chain.routes,
        strengths=chain.works.strengths,
        sums=np.concatenate([each.sums for each in lists], dtype=np.int32),
        driving=driving,
        ratios=ratios,
        options=np.empty(counts.sum() * len(chain.works.strengths.modules) + 1, OPTION),
        before=before,
        windows=by_stage,
        aims=chain.aims,
        torques=np.empty((len(lists), widest)),
        scratch=np.empty(chain.aims.shape[1]),
    )
    _list_options(plan)
    return plan


def _list_options(plan: Plan) -> None:
    stages = plan.stages
    for at in range(len(stages) - 1):
        if stages[at]["least_before"] == math.inf:
            return
        list_options(plan, at)
        options = plan.options[stages[at]["first_option"] : stages[at]["end_option"]]
        options[:] = options.take(options["distance"].argsort(kind="stable"))
        stages[at + 1]["first_option"] = stages[at + 1]["end_option"] = stages[at]["end_option"]


def _figures(chain: Chain, pace: Pace) -> NDArray[np.void]:
    profile, motor, figures = chain.profile, chain.question.motor, np.zeros(1, FIGURES)
    own, room = figures[0], profile.room
    own["design_speed"], own["balanced"] = chain.design_speed, motor is None
    speeds = [*chain.loads["speed"], *(speed for _, speed in motor.points)] if motor and pace.held else [math.inf]
    own["fastest_motor"], own["max_velocity"] = max(speeds), pace.max_velocity * (1 + SLACK)
    own["face_width"], own["bearing_offset"] = profile.sizing.face_width, room.bearing_offset
    own["bore"], own["min_clearance"] = 2 * (DEDENDUM + room.min_rim), room.min_clearance
    own["reduce_late"] = profile.rules.reduce_late * (1 + SLACK)
    own["shaft_clearance"] = profile.rules.shaft_clearance
    own["slot"] = chain.works.strengths.modules["size"].max() * (profile.limits.max_sum / 2 + 1) / SLOTS
    return figures


def _set_loads(chain: Chain, stages: NDArray[np.void], windows: Windows) -> None:
    """A shaft's speed, at a reduction of 1, is that of the path that goes on from it through the lowest ratios."""
    path, speed, power = (chain.loads[name] for name in ("path", "speed", "power"))
    for at, stage in enumerate(stages):
        up_to, choice = chain.routes[:, at].T
        slowest, fastest = speed * windows.lower[up_to], speed * windows.upper[up_to]
        spindle = np.where(up_to == path, fastest, speed * windows.lower[path])
        torques = UNIT_TORQUE * stage["power_left"] * power * np.minimum(spindle / chain.design_speed, 1) / fastest
        heavy = np.argmax(np.where(choice == 0, torques * slowest**_WEAR, 0))
        stage["torque"], stage["slowest"], stage["fastest"] = torques[heavy], slowest[heavy], fastest[heavy]
        stage["most_torque"] = torques.max()
        stage["top_speed"] = slowest[choice == stage["fastest_pair"]].max()


def _set_levels(
    chain: Chain, stages: NDArray[np.void], lists: list[Candidates], windows: Windows, fastest: float
) -> None:
    """A shaft's reduction is within the reach of the stages after it, and of those before it from the motor."""
    lows = [(each.ratios[:, 0].min() * (1 - SLACK), each.ratios[:, 0].max() * (1 + SLACK)) for each in lists]
    least, most = (1.0, 1.0) if chain.question.motor else (0.0, math.inf)
    for at, stage in enumerate(stages[:-1]):
        if at == len(chain.links) and (pinned := chain.question.input_range):
            least, most = max(least, pinned[0]), min(most, pinned[1])
        stage["least_input"], stage["most_input"] = least, most
        lowest, highest = np.prod(lows[at:], axis=0)
        stage["first_level"] = level_in_python(max(1 / highest, least / windows.upper[0]))
        stage["last_level"] = level_in_python(min(1 / lowest, most / windows.lower[0], fastest / stage["top_speed"]))
        least, most = least * lows[at][0], most * lows[at][1]
