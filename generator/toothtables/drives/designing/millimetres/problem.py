"""What all drives of one formula share: their stages, and the loads on each path."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.drives.designing.millimetres.stock import Stock, stock_for
from toothtables.drives.designing.millimetres.tree import LOAD_CASE, STAGE
from toothtables.drives.designing.request import Aim, Request, Speeds
from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.constant import Links
from toothtables.kinematics.formula import Formula
from toothtables.search.board import Ints, path_aims
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.strength.room import stage_length


class LoadCase(NamedTuple):
    """A `path` is a place in `Formula.choices` of the groups of gears. With no motor the `speed` is 1.

    The motor gives the `power` from the design speed up, and less in proportion below it.
    """

    path: int
    speed: float
    power: float


@dataclass(frozen=True, eq=False)
class Problem:
    """`question` has the groups and their limits, and `links` what each constant link may be. `aims` are `Tree`'s."""

    profile: Profile
    stock: Stock
    question: Question
    links: list[Links]
    unsorted_cases: list[LoadCase]
    design_speed: float
    aims: Floats

    @property
    def has_belt(self) -> bool:
        return bool(self.links) and self.links[0].choices[0].is_belt

    @cached_property
    def stages(self) -> NDArray[np.void]:
        """With all that neither the grade nor the candidates change."""
        groups, links, assumed = self.question.formula.groups, len(self.links), self.profile.sizing
        stages = np.zeros(links + len(groups) + 1, STAGE)
        stages["choices"] = [*[1] * links, *(group.pairs for group in groups), 1]
        stages["belt"][0], stages["back_gear"][-2] = self.has_belt, groups[-1].back_gear
        stages["has_rules_with_next"][links:-2] = self.question.layout.ruled
        stages["paths"] = np.cumprod(stages["choices"]) // stages["choices"]
        countershafts_before = np.cumsum(stages["back_gear"]) - stages["back_gear"]
        stages["shaft"] = np.arange(len(stages)) + countershafts_before
        pairs_on_shaft = np.where(stages["back_gear"], 1, stages["choices"])
        stages["fastest_pair"] = pairs_on_shaft - 1
        stages["length"] = [stage_length(each, 1, assumed) / assumed.face_width for each in pairs_on_shaft.tolist()]
        stages["hours"] = assumed.life / stages["choices"]
        stages["efficiency"] = np.where(stages["belt"], assumed.belt_efficiency, assumed.mesh_efficiency)
        # The spindle's share is that through a back gear, which is the less.
        passed_on = stages["efficiency"] ** (1 + stages["back_gear"])
        stages["power_share"] = np.cumprod(passed_on) / passed_on
        if self.stock.has_a_module_a_stage:
            stages["first_module"] = np.maximum(np.arange(len(stages)) - self.has_belt, 0)
        has_one = stages["belt"] | self.stock.has_a_module_a_stage
        stages["end_module"] = np.where(has_one, stages["first_module"] + 1, len(self.stock.strengths.modules))
        stages["upstream_bound"][1:] = math.inf
        return stages

    @cached_property
    def cases(self) -> NDArray[np.void]:
        """Those nearest the design speed come first, as they are the likeliest to be too heavy."""
        aims, steps, cases = self.aims[0, :, 0].tolist(), self.question.formula.path_steps, self.unsorted_cases
        hardest = min(range(len(steps)), key=lambda path: abs(aims[path] * cases[path].speed - self.design_speed))
        return np.array(sorted(cases, key=lambda case: abs(steps[case.path] - steps[hardest])), LOAD_CASE)

    @cached_property
    def paths_up_to(self) -> Ints:
        return np.asarray(self.cases["path"][:, None] % self.stages["paths"], np.int32)

    @cached_property
    def choices_in(self) -> Ints:
        return np.asarray(self.cases["path"][:, None] // self.stages["paths"] % self.stages["choices"], np.int32)


def problem_of(request: Request, speeds: Speeds, along: Formula, keeps_rules: bool, links: int) -> Problem | None:
    """None where no link gives an input within its range, or the given modules are not one a stage."""
    assert request.sizing
    profile, usual_aim = request.profile, request.aim(speeds)
    question = request.question(speeds, along, keeps_rules, links, usual_aim)
    if question is None or not request.modules_suit(along, links):
        return None
    cases = _load_cases(request, speeds, along)
    top_speed = request.range_box.demand.last if request.range_box else speeds.terms[-1].nominal
    stock = stock_for(request.sizing, profile, max(case.power for case in cases), top_speed)
    # A grade that is asked for may measure errors in its own way.
    measures = dict.fromkeys((usual_aim, request.aim(speeds, request.grade_at(speeds.phi))))
    aims = np.array([aims_of(question, aim) for aim in measures])
    design_speed = request.sizing.full_power_from(speeds.terms, profile)
    if request.range_box:
        design_speed /= 2  # the motor has its full power at its base speed, even in a range that comes out slow
    return Problem(profile, stock, question, request.links(links, distinct=False), cases, design_speed, aims)


def aims_of(question: Question, aim: Aim) -> Floats:
    """By speed of the motor and then by path: the ratio that is aimed at, and the ratio that is an error of 100 %."""
    return np.transpose(path_aims(replace(question, terms=aim.terms, centre=aim.centre))).copy()


def _load_cases(request: Request, speeds: Speeds, along: Formula) -> list[LoadCase]:
    """One for each step that a path gives. A range box has another, at the highest speed that is sure to be used."""
    assert request.sizing and request.sizing.power
    motor, steps, power = request.motor, request.geared(along).path_steps, request.sizing.power
    if motor and motor.speeds:
        windings = zip(motor.speeds, request.sizing.powers or (power, power), strict=True)
        return [LoadCase(path, speed, own) for speed, own in windings for path in range(len(steps))]
    motor_speeds = [motor.at(speeds.terms[step].nominal) if motor else 1 for step in steps]
    cases = [LoadCase(path, speed, power) for path, speed in enumerate(motor_speeds)]
    if (box := request.range_box) and (grade := request.grade_at(speeds.phi)):
        cases += [LoadCase(path, box.fastest_motor(step, grade.high), power) for path, step in enumerate(steps)]
    return cases
