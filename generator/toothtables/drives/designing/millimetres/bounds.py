"""A stage's branches, and lower bounds on the sum of the centre distances up to its driven shaft.

The bounds are a dynamic programme over the shafts' speed bins, from the motor on. They relax the problem: a branch
bears only one load, on its slowest pair, at the easiest that the bin allows; and it meets the two things that the next
stage asks each by itself. So no real drive is smaller.
"""

import math

from toothtables.drives.designing.millimetres.strengths import log_reserve
from toothtables.drives.designing.millimetres.tree import (
    BIN_RATIO,
    BY_LOWEST_RATIO,
    BY_TIP_ROOM,
    COLUMNS,
    LOG_BIN_RATIO,
    Tree,
    largest_shaft,
    lower_bound,
    pitch_line_speed,
    sag_figure,
    speed_bin,
    tangential_force,
    thinnest_shaft,
    tip_radius,
)
from toothtables.kinematics.limits import ROUND_OFF
from toothtables.search.compiled import compiled, entry_point

MOST_GAIN = 1.2
"""At one power, a mesh's reserve grows by no higher power of its speed: 1 from the torque, the rest from the oil."""
_WORK_OF_A_RATING = 24
_WORK_OF_A_BIN = 4


@entry_point
def add_branches(tree: Tree, at: int) -> None:
    """List a stage's branches, and fill the bounds of its driven shaft."""
    stage, following = tree.stages[at], tree.stages[at + 1]
    first = stage["first_candidate"]
    while first < stage["end_candidate"]:
        end = first + 1
        while end < stage["end_candidate"] and not stage["back_gear"] and _same_slowest_pair(tree, first, end):
            end += 1
        _add_a_branch_for_each_module(tree, at, first, end)
        first = end
    for own_bin in range(following["first_bin"], following["last_bin"] + 1):
        row = following["row_of_bin_0"] + own_bin
        for table in (BY_TIP_ROOM, BY_LOWEST_RATIO):
            for column in range(COLUMNS - 2, -1, -1):  # what gives more also serves where less is asked
                tree.bounds[row, table, column] = min(
                    tree.bounds[row, table, column], tree.bounds[row, table, column + 1]
                )
        following["upstream_bound"] = min(following["upstream_bound"], tree.bounds[row, BY_TIP_ROOM, 0])


@compiled
def _same_slowest_pair(tree: Tree, one: int, other: int) -> bool:
    return bool(tree.sums[one] == tree.sums[other] and tree.driving[one, 0] == tree.driving[other, 0])


@compiled
def _ratio_column(bin_shift: int) -> int:
    """Of a lowest ratio that slows a shaft by so many bins. The higher the ratio, the higher its column."""
    return min(max(COLUMNS // 2 - bin_shift, 0), COLUMNS - 1)


@compiled
def _add_a_branch_for_each_module(tree: Tree, at: int, first: int, end: int) -> None:
    """Of the candidates from `first` to `end`. Each is drafted at the end of the list, and kept if it has a bound."""
    rules, stage, following = tree.rules[0], tree.stages[at], tree.stages[at + 1]
    tooth_sum, lowest_ratio = tree.sums[first], tree.ratios[first, 0]
    largest_driving = tooth_sum  # in the candidate where that is least
    for candidate in range(first, end):
        largest_driving = min(largest_driving, tree.driving[candidate, stage["fastest_pair"]])
    largest_driven = tooth_sum - tree.driving[first, 1 if stage["back_gear"] else 0]
    smallest_driven = largest_driven if stage["back_gear"] else tooth_sum - largest_driving
    bin_shift, ratio_column = speed_bin(1 / lowest_ratio), 0
    if at > 0 and tree.stages[at - 1]["has_rules_with_next"] and not stage["back_gear"]:
        ratio_column = _ratio_column(speed_bin(rules["reduce_late"] / lowest_ratio))
    strong_from = following["last_bin"] + 1  # the first bin in which some module so far is strong enough
    for place in range(stage["first_module"], stage["end_module"]):
        branch = tree.branches[stage["end_branch"]]
        module = 0.0 if stage["belt"] else tree.strengths.modules[place]["size"]
        branch["first_candidate"], branch["end_candidate"], branch["module_index"] = first, end, place
        branch["distance"], branch["lowest_ratio"] = module * tooth_sum / 2, lowest_ratio
        branch["driving_tip_radius"] = tip_radius(module, largest_driving)
        branch["driven_tip_radius"] = tip_radius(module, largest_driven)
        branch["tip_column"] = int(branch["driving_tip_radius"] / rules["column_width"])
        branch["ratio_column"], branch["bin_shift"] = ratio_column, bin_shift
        branch["first_driven_bin"] = max(following["first_bin"], stage["first_bin"] - bin_shift - 1)
        branch["last_driven_bin"] = min(following["last_bin"], stage["last_bin"] - bin_shift)
        if stage["belt"]:
            branch["largest_driven_shaft"] = math.inf
        else:
            branch["largest_driven_shaft"] = largest_shaft(tree, module, smallest_driven) + ROUND_OFF
            at_reduction_1 = pitch_line_speed(module, largest_driving, stage["top_speed"] / lowest_ratio)
            branch["last_driven_bin"] = min(
                branch["last_driven_bin"], speed_bin(min(rules["max_velocity"] / at_reduction_1, 1e9))
            )
            strong_from = _first_strong_bin(tree, at, strong_from)
            branch["first_driven_bin"] = max(branch["first_driven_bin"], strong_from)
        if _enter_in_bounds(tree, at):
            stage["end_branch"] += 1


@compiled
def _driven_bin_ratio(tree: Tree, at: int) -> float:
    """From the bottom of a bin of a stage's driven shaft to its top. The spindle's reduction is 1 exactly."""
    return 1.0 if at + 2 == len(tree.stages) else BIN_RATIO


@compiled
def _first_strong_bin(tree: Tree, at: int, of_a_smaller_module: int) -> int:
    """The lowest in which the drafted branch may bear its load.

    It is taken to be strong enough wherever a smaller module is, which can only lower the bound.
    """
    stage = tree.stages[at]
    branch = tree.branches[stage["end_branch"]]
    own_bin, candidate = branch["first_driven_bin"], branch["first_candidate"]
    while own_bin < of_a_smaller_module and own_bin <= branch["last_driven_bin"]:
        least_reduction = math.exp(own_bin * LOG_BIN_RATIO) / branch["lowest_ratio"]  # of the driving shaft
        most_reduction = least_reduction * _driven_bin_ratio(tree, at)
        torque = stage["torque"] / most_reduction
        slowest, fastest = stage["slowest"] * least_reduction, stage["fastest"] * most_reduction
        reserve = math.inf
        for pair in range(2 if stage["back_gear"] else 1):
            driving = tree.driving[candidate, pair]
            driven, load = tree.sums[candidate] - driving, (torque, slowest, fastest)
            reserve = min(
                reserve, log_reserve(tree.strengths, branch["module_index"], driving, driven, load, stage["hours"])
            )
            ratio = driving / driven
            torque, slowest, fastest = torque * stage["efficiency"] / ratio, slowest * ratio, fastest * ratio
        tree.state[0]["work"] += _WORK_OF_A_RATING
        if reserve >= -ROUND_OFF:
            return int(own_bin)
        bins_that_must_fail = int(min(-reserve / (MOST_GAIN * LOG_BIN_RATIO), 1e4))
        own_bin += 1 + bins_that_must_fail
    return of_a_smaller_module


@compiled
def _enter_in_bounds(tree: Tree, at: int) -> bool:
    """Enter the drafted branch in each of its bins, from the fastest down to where its shafts leave it no rim.

    It is false where the branch has no finite bound in any.
    """
    rules, stage, following = tree.rules[0], tree.stages[at], tree.stages[at + 1]
    branch = tree.branches[stage["end_branch"]]
    module, pinion = tree.strengths.modules[branch["module_index"]]["size"], tree.driving[branch["first_candidate"], 0]
    largest_driving_shaft = largest_shaft(tree, module, pinion) + ROUND_OFF
    # The loads of both shafts, with the driven one at a reduction of 1.
    driving_torque, driven_torque = stage["most_torque"] * branch["lowest_ratio"], following["most_torque"]
    force = tangential_force(stage["torque"] * branch["lowest_ratio"], module, pinion)
    driving_figure = sag_figure(tree, at, module, force)
    driven_figure = 0.0 if stage["belt"] or stage["back_gear"] else driving_figure * stage["efficiency"]
    driving_size, driven_size = tree.shafts[stage["shaft"]]["first_size"], tree.shafts[following["shaft"]]["first_size"]
    own_bin, ratio_column, has_a_bound = branch["last_driven_bin"], _ratio_column(branch["bin_shift"]), False
    reduction = math.exp(own_bin * LOG_BIN_RATIO) * _driven_bin_ratio(tree, at)
    while own_bin >= branch["first_driven_bin"]:  # the slower, the thicker are the shafts
        driven_size = thinnest_shaft(tree, driven_size, driven_torque / reduction, driven_figure / reduction)
        if tree.shaft_sizes[driven_size]["bore"] > branch["largest_driven_shaft"]:
            break
        tip_column = COLUMNS - 1
        if not stage["belt"]:
            driving_size = thinnest_shaft(tree, driving_size, driving_torque / reduction, driving_figure / reduction)
            outside = tree.shaft_sizes[driving_size]["outside"]
            if outside > largest_driving_shaft:
                break
            tip_room = branch["distance"] - outside / 2 - rules["min_clearance"] + ROUND_OFF
            tip_column = max(int(tip_room / rules["column_width"]), 0)
        row, bound = following["row_of_bin_0"] + own_bin, lower_bound(tree, at, stage["end_branch"], own_bin)
        tree.bounds[row, BY_TIP_ROOM, tip_column] = min(tree.bounds[row, BY_TIP_ROOM, tip_column], bound)
        tree.bounds[row, BY_LOWEST_RATIO, ratio_column] = min(tree.bounds[row, BY_LOWEST_RATIO, ratio_column], bound)
        has_a_bound |= bound < math.inf
        own_bin, reduction = own_bin - 1, reduction / BIN_RATIO
    tree.state[0]["work"] += _WORK_OF_A_BIN * (branch["last_driven_bin"] - own_bin + 1)
    branch["first_driven_bin"] = own_bin + 1
    return has_a_bound
