"""A stage's options, and the least that the stages before a shaft can come to.

Both are worked out from the motor on, for each level of the shaft. They hold an option to the load of its lowest ratio
alone, at the easiest that the level and the windows allow, and to each demand of the next stage by itself. So no drive
is smaller.
"""

import math

from toothtables.drives.designing.millimetres.plan import (
    LOG_STEP,
    LOW,
    PLAY,
    SLOTS,
    STEP,
    TIPS,
    Plan,
    bending_of,
    least_shaft,
    least_with,
    level_of,
)
from toothtables.drives.designing.millimetres.teeth import log_reserve
from toothtables.search.compiled import compiled, entry_point
from toothtables.strength.geometry import ADDENDUM

MOST_GAIN = 1.2
"""At one power, a mesh's reserve grows by no higher power of its speed: 1 from the torque, the rest from the oil."""
_A_RATING, _A_LEVEL = 24, 4  # of work


@entry_point
def list_options(plan: Plan, at: int) -> None:
    """List a stage's options, and fill `before` for the shaft that it drives."""
    stage, after = plan.stages[at], plan.stages[at + 1]
    first = stage["first_candidate"]
    while first < stage["end_candidate"]:
        end = first + 1
        while end < stage["end_candidate"] and not stage["back_gear"] and _alike(plan, first, end):
            end += 1
        _list_modules(plan, at, first, end)
        first = end
    for level in range(after["first_level"], after["last_level"] + 1):
        row = after["row"] + level
        for demand in range(2):
            for slot in range(SLOTS - 2, -1, -1):  # what meets a greater demand meets a lesser one
                plan.before[row, demand, slot] = min(plan.before[row, demand, slot], plan.before[row, demand, slot + 1])
        after["least_before"] = min(after["least_before"], plan.before[row, TIPS, 0])


@compiled
def _low_slot(shift: int) -> int:
    """The higher a lowest ratio, the higher its slot."""
    return min(max(SLOTS // 2 - shift, 0), SLOTS - 1)


@compiled
def _alike(plan: Plan, one: int, other: int) -> bool:
    return bool(plan.sums[one] == plan.sums[other] and plan.driving[one, 0] == plan.driving[other, 0])


@compiled
def _list_modules(plan: Plan, at: int, first: int, end: int) -> None:
    """The options of some candidates that share their slowest pair."""
    figures, stage, after = plan.figures[0], plan.stages[at], plan.stages[at + 1]
    total, low = plan.sums[first], plan.ratios[first, 0]
    largest_driving = total
    for candidate in range(first, end):
        largest_driving = min(largest_driving, plan.driving[candidate, stage["fastest_pair"]])
    largest_driven = total - plan.driving[first, 1 if stage["back_gear"] else 0]
    smallest_driven = largest_driven if stage["back_gear"] else total - largest_driving
    shift, serving = level_of(1 / low), after["last_level"] + 1
    reduces_late = at > 0 and plan.stages[at - 1]["ruled"] and not stage["back_gear"]
    low_slot = _low_slot(level_of(figures["reduce_late"] / low)) if reduces_late else 0
    for module in range(stage["first_module"], stage["end_module"]):
        option = plan.options[stage["end_option"]]
        size = 0.0 if stage["belt"] else plan.strengths.modules[module]["size"]
        option["first"], option["end"], option["module"] = first, end, module
        option["distance"], option["low"], option["shift"] = size * total / 2, low, shift
        option["driving_tip"] = size * (largest_driving / 2 + ADDENDUM)
        option["driven_tip"] = size * (largest_driven / 2 + ADDENDUM)
        option["driven_bore"] = math.inf if stage["belt"] else size * (smallest_driven - figures["bore"]) + PLAY
        option["tips_slot"], option["low_slot"] = int(option["driving_tip"] / figures["slot"]), low_slot
        option["first_level"] = max(after["first_level"], stage["first_level"] - shift - 1)
        option["last_level"] = min(after["last_level"], stage["last_level"] - shift)
        if not stage["belt"]:
            velocity = math.pi * size * largest_driving * stage["top_speed"] / (60_000 * low)  # at a reduction of 1
            option["last_level"] = min(option["last_level"], level_of(min(figures["max_velocity"] / velocity, 1e9)))
            serving = _first_serving(plan, at, serving)
            option["first_level"] = max(option["first_level"], serving)
        stage["end_option"] += _offer(plan, at)


@compiled
def _spread(plan: Plan, at: int) -> float:
    """How far above its level the reduction of the shaft that a stage drives may lie. The spindle's is 1 exactly."""
    return 1.0 if at + 2 == len(plan.stages) else STEP


@compiled
def _first_serving(plan: Plan, at: int, granted: int) -> int:
    """The lowest level at which the newest option may serve. To grant it those of a smaller module loses nothing."""
    stage = plan.stages[at]
    option = plan.options[stage["end_option"]]
    level, total = option["first_level"], plan.sums[option["first"]]
    while level < granted and level <= option["last_level"]:
        least = math.exp(level * LOG_STEP) / option["low"]
        most, reserve = least * _spread(plan, at), math.inf
        load = stage["torque"] / most, stage["slowest"] * least, stage["fastest"] * most
        for pair in range(1 + stage["back_gear"]):
            driving = plan.driving[option["first"], pair]
            ratio = driving / (total - driving)
            own = log_reserve(plan.strengths, option["module"], driving, total - driving, load, stage["hours"])
            reserve, load = min(reserve, own), (load[0] * stage["efficiency"] / ratio, load[1] * ratio, load[2] * ratio)
        plan.figures[0]["work"] += _A_RATING
        if reserve >= -PLAY:
            return int(level)
        level += 1 + int(min(-reserve / (MOST_GAIN * LOG_STEP), 1e4))
    return granted


@compiled
def _offer(plan: Plan, at: int) -> bool:
    """Enter the newest option in `before` at each of its levels, and drop those at which its rims are too thin."""
    figures, stage, after = plan.figures[0], plan.stages[at], plan.stages[at + 1]
    option = plan.options[stage["end_option"]]
    first, level, low_slot = option["first"], option["last_level"], _low_slot(option["shift"])
    module, driving = plan.strengths.modules[option["module"]]["size"], plan.driving[first, 0]
    bore = module * (driving - figures["bore"]) + PLAY
    bending = bending_of(plan, at, module, 2000 * stage["torque"] * option["low"] / (module * driving))
    driven_bending = 0.0 if stage["belt"] or stage["back_gear"] else bending * stage["efficiency"]
    own, driven = plan.shafts[stage["shaft"]]["first_size"], plan.shafts[after["shaft"]]["first_size"]
    reduction, offered = math.exp(level * LOG_STEP) * _spread(plan, at), False
    while level >= option["first_level"]:  # the slower, the thicker are the shafts
        slot = SLOTS - 1
        driven = least_shaft(plan, driven, after["most_torque"] / reduction, driven_bending / reduction)
        if plan.sizes[driven]["bore"] > option["driven_bore"]:
            break
        if not stage["belt"]:
            own = least_shaft(plan, own, stage["most_torque"] * option["low"] / reduction, bending / reduction)
            outside = plan.sizes[own]["outside"]
            if outside > bore:
                break
            slot = max(int((option["distance"] - outside / 2 - figures["min_clearance"] + PLAY) / figures["slot"]), 0)
        row, least = after["row"] + level, least_with(plan, at, stage["end_option"], level)
        plan.before[row, TIPS, slot] = min(plan.before[row, TIPS, slot], least)
        plan.before[row, LOW, low_slot] = min(plan.before[row, LOW, low_slot], least)
        offered |= least < math.inf
        level, reduction = level - 1, reduction / STEP
    figures["work"] += _A_LEVEL * (option["last_level"] - level + 1)
    option["first_level"] = level + 1
    return offered
