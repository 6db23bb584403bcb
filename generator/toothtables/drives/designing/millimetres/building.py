"""Building the tree of one class of drives: its arrays, its speed bins, and then its branches and bounds."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.drives.designing.millimetres.bounds import add_branches
from toothtables.drives.designing.millimetres.problem import Problem
from toothtables.drives.designing.millimetres.tree import (
    BRANCH,
    COLUMNS,
    RULES,
    SHAFT,
    STATE,
    UNIT_TORQUE,
    Tree,
    speed_bin_in_python,
)
from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.limits import SLACK
from toothtables.search.board import Ints
from toothtables.search.listing import Candidates, Windows
from toothtables.strength.geometry import DEDENDUM


class SpeedLimits(NamedTuple):
    """Whether no shaft may run faster than both the motor and the spindle, and the top speed of a pitch line."""

    on_shafts: bool
    pitch_line: float


def build_tree(problem: Problem, lists: list[Candidates], windows: Windows, limits: SpeedLimits) -> Tree | None:
    """`lists` has each stage's candidates. It is None where no shaft speeds lead from the motor to the spindle."""
    stages, rules, cases = problem.stages.copy(), _rules(problem, limits), problem.cases
    _set_loads(problem, stages, windows)
    fastest_spindle = (cases["speed"] * windows.upper[cases["path"]]).max()
    _set_speed_bins(problem, stages, lists, windows, max(rules[0]["fastest_motor"], fastest_spindle))
    if (stages["last_bin"] < stages["first_bin"]).any():
        return None
    sums, driving, ratios = _all_candidates(stages, lists)
    shafts = np.zeros(stages[-1]["shaft"] + 1, SHAFT)
    shafts[-1]["first_size"] = problem.stock.first_seat
    windows_by_stage = np.empty((len(stages), len(windows.lower), 2))
    windows_by_stage[-1] = np.transpose(windows)
    tree = Tree(
        rules=rules,
        state=np.zeros(1, STATE),
        stages=stages,
        shafts=shafts,
        shaft_sizes=problem.stock.shaft_sizes,
        cases=cases,
        paths_up_to=problem.paths_up_to,
        choices_in=problem.choices_in,
        strengths=problem.stock.strengths,
        sums=sums,
        driving=driving,
        ratios=ratios,
        branches=np.empty(len(sums) * len(problem.stock.strengths.modules) + 1, BRANCH),
        bounds=_blank_bounds(stages),
        windows=windows_by_stage,
        aims=problem.aims,
        torques=np.empty((len(lists), driving.shape[1])),
        path_ratios=np.empty(problem.aims.shape[1]),
    )
    _add_all_branches(tree)
    return tree


def _add_all_branches(tree: Tree) -> None:
    """From the motor on, since each stage's bounds rest on those of the one before."""
    for at, (stage, following) in enumerate(zip(tree.stages, tree.stages[1:], strict=False)):
        if stage["upstream_bound"] == math.inf:
            return
        add_branches(tree, at)
        own = tree.branches[stage["first_branch"] : stage["end_branch"]]
        own[:] = own.take(own["distance"].argsort(kind="stable"))
        following["first_branch"] = following["end_branch"] = stage["end_branch"]


def _all_candidates(stages: NDArray[np.void], lists: list[Candidates]) -> tuple[Ints, Ints, Floats]:
    """The stages' candidates one after another. Each stage is told where its own lie."""
    counts = np.array([*(len(each.sums) for each in lists), 0])
    stages["end_candidate"] = np.cumsum(counts)
    stages["first_candidate"] = stages["end_candidate"] - counts
    shape = counts.sum(), stages["choices"].max()
    driving, ratios = np.zeros(shape, np.int32), np.zeros(shape)
    for stage, each in zip(stages, lists, strict=False):
        own = slice(stage["first_candidate"], stage["end_candidate"]), slice(stage["choices"])
        driving[own], ratios[own] = each.driving, each.ratios
    return np.concatenate([each.sums for each in lists], dtype=np.int32), driving, ratios


def _blank_bounds(stages: NDArray[np.void]) -> Floats:
    """A row for each bin of each shaft, and an infinite one on each side. Each stage is told where its rows lie."""
    heights = stages["last_bin"] - stages["first_bin"] + 3
    stages["row_of_bin_0"] = np.cumsum(heights) - heights + 1 - stages["first_bin"]
    bounds = np.full((heights.sum(), 2, COLUMNS), math.inf)
    bounds[1 : heights[0] - 1] = 0  # nothing stands before the first shaft
    return bounds


def _rules(problem: Problem, limits: SpeedLimits) -> NDArray[np.void]:
    profile, motor, record = problem.profile, problem.question.motor, np.zeros(1, RULES)
    rules, room = record[0], profile.room
    rules["design_speed"], rules["has_no_motor"] = problem.design_speed, motor is None
    rules["fastest_motor"] = math.inf
    if motor and limits.on_shafts:
        rules["fastest_motor"] = max(*problem.cases["speed"], *(speed for _, speed in motor.points))
    rules["max_velocity"] = limits.pitch_line * (1 + SLACK)
    rules["face_width"], rules["bearing_offset"] = profile.sizing.face_width, room.bearing_offset
    rules["teeth_for_rim"], rules["min_clearance"] = 2 * (DEDENDUM + room.min_rim), room.min_clearance
    rules["reduce_late"] = profile.rules.reduce_late * (1 + SLACK)
    rules["shaft_clearance"] = profile.rules.shaft_clearance
    beyond_any_radius = problem.stock.strengths.modules["size"].max() * (profile.limits.max_sum / 2 + 1)
    rules["column_width"] = beyond_any_radius / COLUMNS
    return record


def _set_loads(problem: Problem, stages: NDArray[np.void], windows: Windows) -> None:
    """At a reduction of 1, a shaft turns as the spindle does on the path that goes on through the lowest ratios."""
    path, motor_speed, power = (problem.cases[name] for name in ("path", "speed", "power"))
    for at, stage in enumerate(stages):
        up_to, choice = problem.paths_up_to[:, at], problem.choices_in[:, at]
        slowest, fastest = motor_speed * windows.lower[up_to], motor_speed * windows.upper[up_to]
        spindle = np.where(up_to == path, fastest, motor_speed * windows.lower[path])
        torques = UNIT_TORQUE * stage["power_share"] * power * np.minimum(spindle / problem.design_speed, 1) / fastest
        hardest = _hardest_on_slowest_pair(torques, slowest, choice)
        stage["torque"], stage["slowest"], stage["fastest"] = torques[hardest], slowest[hardest], fastest[hardest]
        stage["most_torque"] = torques.max()
        stage["top_speed"] = slowest[choice == stage["fastest_pair"]].max()


def _hardest_on_slowest_pair(torques: Floats, speeds: Floats, choices: Ints) -> int:
    """Speed counts a little, as it adds cycles. Any load would give a true bound, and the hardest gives the best."""
    return int(np.argmax(np.where(choices == 0, torques * speeds**0.1, 0)))


def _set_speed_bins(
    problem: Problem, stages: NDArray[np.void], lists: list[Candidates], windows: Windows, fastest_allowed: float
) -> None:
    """A shaft's reduction is within the reach of the stages after it, and of those before it from the motor."""
    lowest_ratios = [(own.ratios[:, 0].min() * (1 - SLACK), own.ratios[:, 0].max() * (1 + SLACK)) for own in lists]
    least_input, most_input = (1.0, 1.0) if problem.question.motor else (0.0, math.inf)
    for at, stage in enumerate(stages[:-1]):
        if at == len(problem.links) and (pinned := problem.question.input_range):
            least_input, most_input = max(least_input, pinned[0]), min(most_input, pinned[1])
        stage["least_input"], stage["most_input"] = least_input, most_input
        least_onward, most_onward = np.prod(lowest_ratios[at:], axis=0)
        least = max(1 / most_onward, least_input / windows.upper[0])
        most = min(1 / least_onward, most_input / windows.lower[0], fastest_allowed / stage["top_speed"])
        stage["first_bin"], stage["last_bin"] = speed_bin_in_python(least), speed_bin_in_python(most)
        least_input, most_input = least_input * lowest_ratios[at][0], most_input * lowest_ratios[at][1]
