"""The depth-first search of one tree, from the spindle back to the motor. It can pause at any node, and go on."""

import math
from typing import NamedTuple

from toothtables.drives.designing.millimetres.fitting import fits, largest_driving, tip_room
from toothtables.drives.designing.millimetres.tree import Tree, lower_bound, speed_bin
from toothtables.kinematics.limits import ROUND_OFF
from toothtables.search.compiled import compiled, entry_point

DONE, FOUND, PAUSED = 0, 1, 2
_WORK_OF_A_PATH = 4


class Limit(NamedTuple):
    """A drive passes if it is smaller than `size`, or of that size with no larger an `error`."""

    size: float = math.inf
    error: float = math.inf


def restart(tree: Tree, limit: Limit) -> None:
    """Go back to the root."""
    state, last = tree.state[0], tree.stages[-2]
    state["stage"], state["least_cut_off"] = len(tree.stages) - 2, math.inf
    last["branch"], last["reduction"], last["most_tip_radius"] = last["first_branch"] - 1, 1, math.inf
    set_limit(tree, limit)


def set_limit(tree: Tree, limit: Limit) -> None:
    tree.state[0]["limit"], tree.state[0]["error_limit"] = limit


def search_on(tree: Tree, budget: int) -> tuple[int, int]:
    """To the next drive that fits within the limit, or until the budget is spent. It gives which, and the work done."""
    tree.state["work"] = 0
    return _search(tree, budget), int(tree.state[0]["work"])


@entry_point
def _search(tree: Tree, budget: int) -> int:
    state = tree.state[0]
    while state["work"] < budget:
        at = state["stage"]
        if not _next_candidate(tree, at):
            state["stage"] += 1  # backtrack
            if at + 2 == len(tree.stages):
                return DONE
        elif _is_feasible(tree, at):
            if at == 0:
                return FOUND
            _descend(tree, at - 1)
    return PAUSED


@compiled
def _next_candidate(tree: Tree, at: int) -> bool:
    """In the stage's branch or, where that has no more, in its next. It is false when none is left."""
    stage = tree.stages[at]
    stage["candidate"] += 1
    has_a_branch = stage["branch"] >= stage["first_branch"]
    if has_a_branch and stage["candidate"] < tree.branches[stage["branch"]]["end_candidate"]:
        return True
    return _next_branch(tree, at)


@compiled
def _is_feasible(tree: Tree, at: int) -> bool:
    """The cheap tests come first."""
    if not (_keeps_shaft_clearance(tree, at) and _narrow_windows(tree, at)):
        return False
    return (at > 0 or _whole_drive_passes(tree)) and fits(tree, at)


@compiled
def _descend(tree: Tree, at: int) -> None:
    """To the stage before the one just chosen, with what that one asks of it."""
    stage, following = tree.stages[at], tree.stages[at + 1]
    chosen = tree.branches[following["branch"]]
    stage["downstream_sum"] = following["downstream_sum"] + chosen["distance"]
    stage["reduction"] = following["reduction"] / chosen["lowest_ratio"]
    stage["most_tip_radius"] = math.inf if stage["belt"] else tip_room(tree, at + 1, following["shaft"] + 1)
    stage["driven_shaft_outside"] = tree.shafts[following["shaft"]]["outside"]
    # Bisect past the branches whose driving shaft would lie within the next stage's driving gears.
    too_small, large_enough = stage["first_branch"] - 1, stage["end_branch"]
    while large_enough - too_small > 1 and not stage["belt"]:
        middle = (too_small + large_enough) // 2
        if tree.branches[middle]["distance"] < chosen["driving_tip_radius"]:
            too_small = middle
        else:
            large_enough = middle
    stage["branch"], stage["candidate"] = too_small, len(tree.sums)  # as if that branch were used up
    tree.state[0]["stage"] = at


@compiled
def _next_branch(tree: Tree, at: int) -> bool:
    """Choose the stage's next branch whose bound is within the limit. It is false when none is left."""
    state, stage, following = tree.state[0], tree.stages[at], tree.stages[at + 1]
    driven_bin, start = speed_bin(stage["reduction"]), stage["branch"]
    allowance, least_cut_off = state["limit"] + ROUND_OFF - stage["downstream_sum"], math.inf
    # The first path must come from within the range of inputs, and through this stage's lowest ratio.
    least_ratio = tree.windows[at + 1, 0, 0] / stage["most_input"]
    most_ratio = tree.windows[at + 1, 0, 1] / stage["least_input"]
    if stage["has_rules_with_next"] and not following["back_gear"]:
        least_ratio = max(
            least_ratio, tree.branches[following["branch"]]["lowest_ratio"] / tree.rules[0]["reduce_late"]
        )
    number, found = start + 1, False
    while number < stage["end_branch"] and not found:
        branch = tree.branches[number]
        if branch["distance"] + stage["upstream_bound"] > allowance:  # and the distances only rise
            least_cut_off = min(least_cut_off, branch["distance"] + stage["upstream_bound"])
            break
        if (  # & and not `and`, which would put six jumps in the innermost loop
            (branch["lowest_ratio"] >= least_ratio)
            & (branch["lowest_ratio"] <= most_ratio)
            & (branch["first_driven_bin"] <= driven_bin)
            & (branch["last_driven_bin"] >= driven_bin)
            & (branch["driven_tip_radius"] <= stage["most_tip_radius"])
            & (branch["largest_driven_shaft"] >= stage["driven_shaft_outside"])
        ):
            bound = lower_bound(tree, at, number, driven_bin)
            if bound <= allowance:
                stage["branch"], stage["candidate"], found = number, branch["first_candidate"], True
            else:
                least_cut_off = min(least_cut_off, bound)
        number += 1
    state["work"] += number - start
    state["least_cut_off"] = min(state["least_cut_off"], stage["downstream_sum"] + least_cut_off)
    return found


@compiled
def _keeps_shaft_clearance(tree: Tree, at: int) -> bool:
    """The practical rule, which goes by teeth."""
    stage, clearance = tree.stages[at], tree.rules[0]["shaft_clearance"]
    if not stage["has_rules_with_next"]:
        return True
    own_sum, next_sum = tree.sums[stage["candidate"]], tree.sums[tree.stages[at + 1]["candidate"]]
    largest_driven = own_sum - tree.driving[stage["candidate"], 0]
    return bool(largest_driven + clearance <= next_sum and largest_driving(tree, at + 1) + clearance <= own_sum)


@compiled
def _narrow_windows(tree: Tree, at: int) -> bool:
    """Work out the windows of a stage's driving shaft from those of its driven one. It is false when one is empty.

    The paths that differ only in this stage share their ratio up to it, so that must lie in all their windows.
    """
    stage, windows = tree.stages[at], tree.windows
    for path in range(stage["paths"]):
        tree.state[0]["work"] += _WORK_OF_A_PATH * stage["choices"]
        lower, upper = (stage["least_input"], stage["most_input"]) if path == 0 else (0.0, math.inf)
        for choice in range(stage["choices"]):
            ratio, onward = tree.ratios[stage["candidate"], choice], path + choice * stage["paths"]
            lower = max(lower, windows[at + 1, onward, 0] / ratio)
            upper = min(upper, windows[at + 1, onward, 1] / ratio)
        if lower > upper:
            return False
        windows[at, path, 0], windows[at, path, 1] = lower, upper
    return True


@compiled
def _whole_drive_passes(tree: Tree) -> bool:
    """At a leaf: whether the drive has an input speed within its window, and passes the limit."""
    state, first, ratios = tree.state[0], tree.stages[0], tree.path_ratios
    _fill_path_ratios(tree)
    state["work"] += _WORK_OF_A_PATH * len(ratios)
    speed = 1.0  # a motor's is in the aims
    if tree.rules[0]["has_no_motor"]:
        for measure in range(len(tree.aims)):
            speed = _balancing_input(tree, measure)
            if tree.windows[0, 0, 0] <= speed <= tree.windows[0, 0, 1]:
                break
        else:
            return False
        tree.windows[0, 0, 0] = tree.windows[0, 0, 1] = speed
    error = 0.0
    for path in range(len(ratios)):
        error = max(error, 100 * abs(speed * ratios[path] - tree.aims[0, path, 0]) / tree.aims[0, path, 1])
    size = first["downstream_sum"] + tree.branches[first["branch"]]["distance"]
    is_smaller = size <= state["limit"] - ROUND_OFF
    is_equal_and_as_accurate = size <= state["limit"] + ROUND_OFF and error <= state["error_limit"] + ROUND_OFF
    return bool(is_smaller or is_equal_and_as_accurate)


@compiled
def _fill_path_ratios(tree: Tree) -> None:
    ratios, stages = tree.path_ratios, len(tree.stages) - 1
    ratios[0] = 1.0
    for at in range(stages):
        stage = tree.stages[at]
        for choice in range(stage["choices"] - 1, -1, -1):  # the first choice last, as it overwrites what all use
            for path in range(stage["paths"]):
                ratios[path + choice * stage["paths"]] = ratios[path] * tree.ratios[stage["candidate"], choice]
    paths = tree.stages[stages]["paths"]
    for path in range(paths, len(ratios)):  # a path serves each speed of the motor
        ratios[path] = ratios[path - paths]


@compiled
def _balancing_input(tree: Tree, measure: int) -> float:
    """The input speed with the least largest |error|.

    Within an error of ±`reach`, each path allows a range of inputs. Raise the reach until the two ranges that are
    furthest apart touch, and repeat until all share an input.
    """
    ratios, aims, reach = tree.path_ratios, tree.aims, 0.0
    while True:
        lower, upper, slow, fast = -math.inf, math.inf, 0, 0
        for path in range(len(ratios)):
            aim, half_range = aims[measure, path, 0] / ratios[path], reach * aims[measure, path, 1] / ratios[path]
            if aim - half_range > lower:
                lower, slow = aim - half_range, path
            if aim + half_range < upper:
                upper, fast = aim + half_range, path
        gap = aims[measure, slow, 0] / ratios[slow] - aims[measure, fast, 0] / ratios[fast]
        to_touch = gap / (aims[measure, slow, 1] / ratios[slow] + aims[measure, fast, 1] / ratios[fast])
        if to_touch <= reach:
            return lower
        reach = to_touch
