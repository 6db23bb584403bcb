"""Whether the stages chosen so far can fit, under every load at the easiest that their first shaft's windows allow.

Once the first stage is chosen the windows are points, and the loads are the drive's own.
"""

import math

from toothtables.drives.designing.millimetres.strengths import Loading, log_reserve, running
from toothtables.drives.designing.millimetres.tree import (
    UNIT_TORQUE,
    Tree,
    largest_shaft,
    pitch_line_speed,
    sag_figure,
    tangential_force,
    thinnest_shaft,
    tip_radius,
)
from toothtables.kinematics.limits import ROUND_OFF, SLACK
from toothtables.search.compiled import compiled

_LIGHT_LOAD = 0.75  # of a pair's largest torque so far. It is not rated here: the real sizing has the last word.
_WORK_OF_A_CASE = 12  # in each stage


@compiled
def fits(tree: Tree, first: int) -> bool:
    """Of the stages from `first` on. It leaves each of their shafts with the least `outside` that it can have."""
    stages = len(tree.stages) - 1
    for number in range(tree.stages[first]["shaft"], len(tree.shafts)):
        shaft = tree.shafts[number]
        shaft["torque"], shaft["sag_figure"], shaft["most_bore"] = 0.0, 0.0, math.inf
    for at in range(first, stages):
        for pair in range(tree.torques.shape[1]):
            tree.torques[at, pair] = 0.0
    tree.state[0]["work"] += _WORK_OF_A_CASE * len(tree.cases) * (stages - first)
    fastest_shaft, fastest_spindle = 0.0, 0.0
    for case in range(len(tree.cases)):
        all_serve, shaft_speed, spindle_speed = _follow_case(tree, first, case)
        if not all_serve:
            return False
        fastest_shaft, fastest_spindle = max(fastest_shaft, shaft_speed), max(fastest_spindle, spindle_speed)
    if fastest_shaft > max(tree.rules[0]["fastest_motor"], fastest_spindle) * (1 + SLACK):
        return False
    first_with_gears = first + tree.stages[first]["belt"]
    return _rims_hold(tree, first_with_gears) and _clearances_hold(tree, first_with_gears)


@compiled
def _follow_case(tree: Tree, first: int, number: int) -> tuple[bool, float, float]:
    """Follow a load case to the spindle, and note its torques.

    It gives whether every pair serves, the least that the fastest shaft before the spindle can turn at, and the most
    that the spindle can.
    """
    case, path, stages = tree.cases[number], tree.paths_up_to[number, first], len(tree.stages) - 1
    slowest, fastest = case["speed"] * tree.windows[first, path, 0], case["speed"] * tree.windows[first, path, 1]
    spindle_speed, fastest_shaft = fastest, 0.0
    for at in range(first, stages):
        spindle_speed *= tree.ratios[tree.stages[at]["candidate"], tree.choices_in[number, at]]
    # The torque is level up to the design speed and falls above it, so it is least at the greatest speed.
    power = case["power"] * tree.stages[first]["power_share"] * min(spindle_speed / tree.rules[0]["design_speed"], 1.0)
    torque = UNIT_TORQUE * power / fastest
    for at in range(first, stages):
        stage, choice = tree.stages[at], tree.choices_in[number, at]
        is_coupled = stage["back_gear"] and choice == 1
        for mesh in range(2 if stage["back_gear"] and not is_coupled else 1):
            shaft = tree.shafts[stage["shaft"] + mesh]
            shaft["torque"], fastest_shaft = max(shaft["torque"], torque), max(fastest_shaft, slowest)
            if is_coupled:
                break
            ratio = tree.ratios[stage["candidate"], 0]  # a belt's, with its slip
            if not stage["belt"]:
                if not _pair_serves(tree, at, choice + mesh, (torque, slowest, fastest)):
                    return False, fastest_shaft, spindle_speed
                driving = tree.driving[stage["candidate"], choice + mesh]
                ratio = driving / (tree.sums[stage["candidate"]] - driving)
            torque, slowest, fastest = torque * stage["efficiency"] / ratio, slowest * ratio, fastest * ratio
    spindle = tree.shafts[len(tree.shafts) - 1]
    spindle["torque"] = max(spindle["torque"], torque)
    return True, fastest_shaft, spindle_speed


@compiled
def _pair_serves(tree: Tree, at: int, pair: int, load: Loading) -> bool:
    """Whether a pair of a chosen stage may bear a load, clear of resonance and at a speed that the class allows."""
    stage, (torque, slowest, fastest) = tree.stages[at], load
    driving, module = tree.driving[stage["candidate"], pair], tree.branches[stage["branch"]]["module_index"]
    driven = tree.sums[stage["candidate"]] - driving
    if pitch_line_speed(_chosen_module(tree, at), driving, slowest) > tree.rules[0]["max_velocity"]:
        return False
    # A mesh is furthest from resonance at its least speed and greatest torque.
    dynamics = running(tree.strengths, module, driving, driven, torque * fastest / slowest, slowest)
    if dynamics.resonance > dynamics.resonance_limit + ROUND_OFF:
        return False
    if torque <= _LIGHT_LOAD * tree.torques[at, pair]:
        return True
    tree.torques[at, pair] = max(tree.torques[at, pair], torque)
    return log_reserve(tree.strengths, module, driving, driven, load, stage["hours"]) >= -ROUND_OFF


@compiled
def _rims_hold(tree: Tree, first: int) -> bool:
    """Give each shaft its first estimate, and see whether that leaves all its gears their rims."""
    for at in range(first, len(tree.stages) - 1):
        stage = tree.stages[at]
        tooth_sum, module = tree.sums[stage["candidate"]], _chosen_module(tree, at)
        for pair in range(stage["choices"]):
            teeth, number = tree.driving[stage["candidate"], pair], stage["shaft"] + pair * stage["back_gear"]
            driving, driven = tree.shafts[number], tree.shafts[number + 1]
            figure = sag_figure(tree, at, module, tangential_force(tree.torques[at, pair], module, teeth))
            driving["sag_figure"] = max(driving["sag_figure"], figure)
            driven["sag_figure"] = max(driven["sag_figure"], figure * stage["efficiency"])
            driving["most_bore"] = min(driving["most_bore"], largest_shaft(tree, module, teeth))
            driven["most_bore"] = min(driven["most_bore"], largest_shaft(tree, module, tooth_sum - teeth))
    for number in range(tree.stages[first]["shaft"], len(tree.shafts)):
        shaft = tree.shafts[number]
        size = tree.shaft_sizes[thinnest_shaft(tree, shaft["first_size"], shaft["torque"], shaft["sag_figure"])]
        shaft["outside"] = size["outside"]
        if size["bore"] > shaft["most_bore"] + ROUND_OFF:
            return False
    return True


@compiled
def _clearances_hold(tree: Tree, first: int) -> bool:
    """On the shaft between two stages, the gears of each must pass the far shaft of the other."""
    for at in range(first, len(tree.stages) - 2):
        stage, following = tree.stages[at], tree.stages[at + 1]
        if tip_radius(_chosen_module(tree, at + 1), largest_driving(tree, at + 1)) > tip_room(tree, at, stage["shaft"]):
            return False
        if tree.branches[stage["branch"]]["driven_tip_radius"] > tip_room(tree, at + 1, following["shaft"] + 1):
            return False
    return True


@compiled
def _chosen_module(tree: Tree, at: int) -> float:
    module: float = tree.strengths.modules[tree.branches[tree.stages[at]["branch"]]["module_index"]]["size"]
    return module


@compiled
def largest_driving(tree: Tree, at: int) -> int:
    """The teeth of the largest gear on the driving shaft of a chosen stage."""
    stage = tree.stages[at]
    teeth: int = tree.driving[stage["candidate"], stage["fastest_pair"]]
    return teeth


@compiled
def tip_room(tree: Tree, at: int, shaft: int) -> float:
    """The largest radius that clears one of a chosen stage's two shafts, on the other."""
    distance = tree.branches[tree.stages[at]["branch"]]["distance"]
    room: float = distance - tree.shafts[shaft]["outside"] / 2 - tree.rules[0]["min_clearance"] + ROUND_OFF
    return room
