"""Branch and bound over the stages, from the spindle back to the motor. docs/search.md gives the argument."""

import math

from toothtables.drives.designing.millimetres.fitting import fits, largest_driving, room_beside
from toothtables.drives.designing.millimetres.plan import PLAY, Plan, least_with, level_of
from toothtables.search.compiled import compiled, entry_point

DONE, FOUND, PAUSED = 0, 1, 2


def start(plan: Plan, limit: float, limit_error: float) -> None:
    """Put the walk at its beginning."""
    figures, last = plan.figures[0], plan.stages[-2]
    figures["at"], figures["beyond"] = len(plan.stages) - 2, math.inf
    figures["limit"], figures["limit_error"] = limit, limit_error
    last["option"], last["reduction"], last["most_tip"] = last["first_option"] - 1, 1, math.inf


def go_on(plan: Plan, most_work: int) -> tuple[int, int]:
    """Go on to the next drive that fits within the limit, or pause after so much work. It gives which, and the work."""
    plan.figures["work"] = 0
    return _walk(plan, most_work), int(plan.figures[0]["work"])


@entry_point
def _walk(plan: Plan, until: int) -> int:
    figures = plan.figures[0]
    while figures["work"] < until:
        at = figures["at"]
        stage = plan.stages[at]
        stage["candidate"] += 1
        spent = stage["option"] < stage["first_option"] or stage["candidate"] >= plan.options[stage["option"]]["end"]
        if spent and not _next_option(plan, at):
            figures["at"] += 1
            if at + 2 == len(plan.stages):
                return DONE
        elif _keeps_rule_4(plan, at) and _fold(plan, at) and (at > 0 or _accurate_enough(plan)) and fits(plan, at):
            if at == 0:
                return FOUND
            _open(plan, at - 1)
    return PAUSED


@compiled
def _open(plan: Plan, at: int) -> None:
    """Step back to a stage, and pass over the options that are too small to clear the next stage's driving gears."""
    stage, after = plan.stages[at], plan.stages[at + 1]
    chosen = plan.options[after["option"]]
    stage["after"], stage["reduction"] = after["after"] + chosen["distance"], after["reduction"] / chosen["low"]
    stage["most_tip"] = math.inf if stage["belt"] else room_beside(plan, at + 1, after["shaft"] + 1)
    stage["least_bore"] = plan.shafts[after["shaft"]]["outside"]
    below, above = stage["first_option"] - 1, stage["end_option"]
    while above - below > 1 and not stage["belt"]:
        middle = (below + above) // 2
        below, above = (middle, above) if plan.options[middle]["distance"] < chosen["driving_tip"] else (below, middle)
    stage["option"], stage["candidate"] = below, len(plan.sums)
    plan.figures[0]["at"] = at


@compiled
def _next_option(plan: Plan, at: int) -> bool:
    """Choose the stage's next option that may lead to a drive within the limit; false when none is left."""
    figures, stage, after = plan.figures[0], plan.stages[at], plan.stages[at + 1]
    level, start = level_of(stage["reduction"]), stage["option"]
    spare, beyond = figures["limit"] + PLAY - stage["after"], math.inf
    # The first path must come from within the range of inputs, and through this stage's lowest ratio.
    least_low = plan.windows[at + 1, 0, 0] / stage["most_input"]
    most_low = plan.windows[at + 1, 0, 1] / stage["least_input"]
    if stage["ruled"] and not after["back_gear"]:
        least_low = max(least_low, plan.options[after["option"]]["low"] / figures["reduce_late"])
    number, found = start + 1, False
    while number < stage["end_option"] and not found:
        option = plan.options[number]
        if option["distance"] + stage["least_before"] > spare:  # and the distances only rise
            beyond = min(beyond, option["distance"] + stage["least_before"])
            break
        if (
            (option["low"] >= least_low)
            & (option["low"] <= most_low)
            & (option["first_level"] <= level)
            & (option["last_level"] >= level)
            & (option["driven_tip"] <= stage["most_tip"])
            & (option["driven_bore"] >= stage["least_bore"])
        ):
            least = least_with(plan, at, number, level)
            if least <= spare:
                stage["option"], stage["candidate"], found = number, option["first"], True
            else:
                beyond = min(beyond, least)
        number += 1
    figures["work"] += number - start
    figures["beyond"] = min(figures["beyond"], stage["after"] + beyond)
    return found


@compiled
def _keeps_rule_4(plan: Plan, at: int) -> bool:
    stage, clearance = plan.stages[at], plan.figures[0]["shaft_clearance"]
    if not stage["ruled"]:
        return True
    total = plan.sums[stage["candidate"]]
    driven = total - plan.driving[stage["candidate"], 0]
    next_sum = plan.sums[plan.stages[at + 1]["candidate"]]
    return bool(driven + clearance <= next_sum and largest_driving(plan, at + 1) + clearance <= total)


@compiled
def _fold(plan: Plan, at: int) -> bool:
    """Make the windows of a stage's shaft; false when one is empty.

    The paths that differ only in this stage share their ratio up to it, so that must lie in all their windows.
    """
    stage, windows = plan.stages[at], plan.windows
    for path in range(stage["paths"]):
        plan.figures[0]["work"] += 4 * stage["choices"]
        lower, upper = (0.0, math.inf) if path else (stage["least_input"], stage["most_input"])
        for choice in range(stage["choices"]):
            ratio, later = plan.ratios[stage["candidate"], choice], path + choice * stage["paths"]
            lower, upper = max(lower, windows[at + 1, later, 0] / ratio), min(upper, windows[at + 1, later, 1] / ratio)
        if lower > upper:
            return False
        windows[at, path, 0], windows[at, path, 1] = lower, upper
    return True


@compiled
def _accurate_enough(plan: Plan) -> bool:
    """Settle a whole drive's input and its error. On the limit itself, it must be as accurate as the best so far."""
    figures, ratios, count = plan.figures[0], plan.scratch, len(plan.stages) - 1
    ratios[0] = 1.0
    for at in range(count):
        stage = plan.stages[at]
        for choice in range(stage["choices"] - 1, -1, -1):
            for path in range(stage["paths"]):
                ratios[path + choice * stage["paths"]] = ratios[path] * plan.ratios[stage["candidate"], choice]
    for path in range(plan.stages[count]["paths"], len(ratios)):  # a path serves each speed of the motor
        ratios[path] = ratios[path - plan.stages[count]["paths"]]
    figures["work"] += 4 * len(ratios)
    speed = 1.0
    if figures["balanced"]:
        for measure in range(len(plan.aims)):
            speed = _balancing_input(plan, measure)
            if plan.windows[0, 0, 0] <= speed <= plan.windows[0, 0, 1]:
                break
        else:
            return False
        plan.windows[0, 0, 0] = plan.windows[0, 0, 1] = speed
    figures["error"] = 0.0
    for path in range(len(ratios)):
        error = 100 * abs(speed * ratios[path] - plan.aims[0, path, 0]) / plan.aims[0, path, 1]
        figures["error"] = max(figures["error"], error)
    total = plan.stages[0]["after"] + plan.options[plan.stages[0]["option"]]["distance"]
    play = PLAY if figures["error"] <= figures["limit_error"] + PLAY else -PLAY
    return bool(total <= figures["limit"] + play)


@compiled
def _balancing_input(plan: Plan, measure: int) -> float:
    """Widen the windows until the two that are furthest apart touch, and repeat until all share an input."""
    ratios, aims, half = plan.scratch, plan.aims, 0.0
    while True:
        lower, upper, slow, fast = -math.inf, math.inf, 0, 0
        for path in range(len(ratios)):
            aim, reach = aims[measure, path, 0] / ratios[path], half * aims[measure, path, 1] / ratios[path]
            if aim - reach > lower:
                lower, slow = aim - reach, path
            if aim + reach < upper:
                upper, fast = aim + reach, path
        gap = aims[measure, slow, 0] / ratios[slow] - aims[measure, fast, 0] / ratios[fast]
        touching = gap / (aims[measure, slow, 1] / ratios[slow] + aims[measure, fast, 1] / ratios[fast])
        if touching <= half:
            return lower
        half = touching
