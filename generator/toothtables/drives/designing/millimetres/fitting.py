"""Whether the stages chosen so far can fit, under every load at the easiest that their shaft's windows allow.

Once the first stage is chosen the windows are points, and the loads are the drive's own.
"""

import math

from toothtables.drives.designing.millimetres.plan import PLAY, UNIT_TORQUE, Plan, bending_of, least_shaft
from toothtables.drives.designing.millimetres.teeth import Loading, log_reserve, running
from toothtables.kinematics.limits import SLACK
from toothtables.search.compiled import compiled
from toothtables.strength.geometry import ADDENDUM

_LIGHT = 0.75  # of a pair's largest torque so far. A lighter load is left to the sizing, which has the last word.
_A_CASE = 12  # of work, in each stage


@compiled
def fits(plan: Plan, first: int) -> bool:
    """Of the stages from `first` on. It leaves each of their shafts with the least `outside` that it can have."""
    for shaft in range(plan.stages[first]["shaft"], len(plan.shafts)):
        own = plan.shafts[shaft]
        own["torque"], own["bending"], own["bore"] = 0.0, 0.0, math.inf
    for at in range(first, len(plan.torques)):
        for pair in range(plan.torques.shape[1]):
            plan.torques[at, pair] = 0.0
    figures, fastest_shaft, fastest_spindle = plan.figures[0], 0.0, 0.0
    figures["work"] += _A_CASE * len(plan.cases) * (len(plan.torques) - first)
    for number in range(len(plan.cases)):
        shaft_speed, spindle_speed = _run(plan, first, number)
        if shaft_speed == math.inf:
            return False
        fastest_shaft, fastest_spindle = max(fastest_shaft, shaft_speed), max(fastest_spindle, spindle_speed)
    return fastest_shaft <= max(figures["fastest_motor"], fastest_spindle) * (1 + SLACK) and _has_room(plan, first)


@compiled
def _run(plan: Plan, first: int, number: int) -> tuple[float, float]:
    """Follow a case to the spindle, and note its torques.

    It gives the least speed of the fastest shaft before the spindle, which is infinite where a pair fails, and the
    greatest speed of the spindle.
    """
    case, path, count = plan.cases[number], plan.routes[number, first, 0], len(plan.torques)
    slowest, fastest = case["speed"] * plan.windows[first, path, 0], case["speed"] * plan.windows[first, path, 1]
    spindle, fastest_shaft = fastest, 0.0
    for at in range(first, count):
        spindle *= plan.ratios[plan.stages[at]["candidate"], plan.routes[number, at, 1]]
    # The torque is level up to the design speed and falls above it, so it is least at the greatest speed.
    power = case["power"] * plan.stages[first]["power_left"] * min(spindle / plan.figures[0]["design_speed"], 1.0)
    torque = UNIT_TORQUE * power / fastest
    for at in range(first, count):
        stage, choice = plan.stages[at], plan.routes[number, at, 1]
        for mesh in range(2 if stage["back_gear"] and choice == 0 else 1):
            shaft = plan.shafts[stage["shaft"] + mesh]
            shaft["torque"], fastest_shaft = max(shaft["torque"], torque), max(fastest_shaft, slowest)
            if stage["back_gear"] and choice == 1:  # the coupling
                break
            ratio = plan.ratios[stage["candidate"], 0]
            if not stage["belt"]:
                if not _serves(plan, at, choice + mesh, (torque, slowest, fastest)):
                    return math.inf, spindle
                driving = plan.driving[stage["candidate"], choice + mesh]
                ratio = driving / (plan.sums[stage["candidate"]] - driving)
            torque, slowest, fastest = torque * stage["efficiency"] / ratio, slowest * ratio, fastest * ratio
    shaft = plan.shafts[len(plan.shafts) - 1]
    shaft["torque"] = max(shaft["torque"], torque)
    return fastest_shaft, spindle


@compiled
def _serves(plan: Plan, at: int, pair: int, load: Loading) -> bool:
    """Whether a pair of a chosen stage may bear a load, clear of resonance and at a speed that the class allows."""
    stage, (torque, slowest, fastest) = plan.stages[at], load
    driving, module = plan.driving[stage["candidate"], pair], plan.options[stage["option"]]["module"]
    driven = plan.sums[stage["candidate"]] - driving
    if math.pi * _module(plan, at) * driving * slowest / 60_000 > plan.figures[0]["max_velocity"]:
        return False
    # A mesh is furthest from resonance at its least speed and greatest torque.
    shaken = running(plan.strengths, module, driving, driven, torque * fastest / slowest, slowest)
    if shaken.resonance > shaken.resonance_limit + PLAY:
        return False
    if torque <= _LIGHT * plan.torques[at, pair]:
        return True
    plan.torques[at, pair] = max(plan.torques[at, pair], torque)
    return log_reserve(plan.strengths, module, driving, driven, load, stage["hours"]) >= -PLAY


@compiled
def _has_room(plan: Plan, first: int) -> bool:
    """Whether every shaft is within the bores of its gears, and clear of the gears of the stages beside its own."""
    figures, count = plan.figures[0], len(plan.torques)
    gears_from = first + plan.stages[first]["belt"]
    for at in range(gears_from, count):
        stage = plan.stages[at]
        total, module = plan.sums[stage["candidate"]], _module(plan, at)
        for pair in range(stage["choices"]):
            driving, number = plan.driving[stage["candidate"], pair], stage["shaft"] + pair * stage["back_gear"]
            own, driven = plan.shafts[number], plan.shafts[number + 1]
            bending = bending_of(plan, at, module, 2000 * plan.torques[at, pair] / (module * driving))
            own["bending"] = max(own["bending"], bending)
            driven["bending"] = max(driven["bending"], bending * stage["efficiency"])
            own["bore"] = min(own["bore"], module * (driving - figures["bore"]))
            driven["bore"] = min(driven["bore"], module * (total - driving - figures["bore"]))
    for number in range(plan.stages[gears_from]["shaft"], len(plan.shafts)):
        shaft = plan.shafts[number]
        size = least_shaft(plan, shaft["first_size"], shaft["torque"], shaft["bending"])
        shaft["outside"] = plan.sizes[size]["outside"]
        if plan.sizes[size]["bore"] > shaft["bore"] + PLAY:
            return False
    for at in range(gears_from, count - 1):
        stage, after = plan.stages[at], plan.stages[at + 1]
        driving_tip = _module(plan, at + 1) * (largest_driving(plan, at + 1) / 2 + ADDENDUM)
        if driving_tip > room_beside(plan, at, stage["shaft"]):
            return False
        if plan.options[stage["option"]]["driven_tip"] > room_beside(plan, at + 1, after["shaft"] + 1):
            return False
    return True


@compiled
def _module(plan: Plan, at: int) -> float:
    size: float = plan.strengths.modules[plan.options[plan.stages[at]["option"]]["module"]]["size"]
    return size


@compiled
def largest_driving(plan: Plan, at: int) -> int:
    """The teeth of the largest gear on the shaft that drives a chosen stage."""
    stage = plan.stages[at]
    teeth: int = plan.driving[stage["candidate"], stage["fastest_pair"]]
    return teeth


@compiled
def room_beside(plan: Plan, at: int, shaft: int) -> float:
    """The largest radius on one of a chosen stage's shafts that clears the other."""
    distance = plan.options[plan.stages[at]["option"]]["distance"]
    room: float = distance - plan.shafts[shaft]["outside"] / 2 - plan.figures[0]["min_clearance"] + PLAY
    return room
