"""What ties one group to another besides accuracy: two practical rules, the input's range, and bound gears.

Each group is held to the best that any remaining candidate of the others offers, so nothing possible is lost. A chosen
group offers only itself, and then the test is the rule itself.
"""

import math
from typing import NamedTuple

from toothtables.search.board import Board
from toothtables.search.compiled import compiled

_ANY = 1 << 20


class Demand(NamedTuple):
    """What the other groups ask of a candidate."""

    least_low: float
    most_low: float
    least_sum: int
    most_driving: int
    most_driven: int


@compiled
def demand_on(board: Board, depth: int, group: int) -> Demand:
    terms, offers = board.terms[0], board.offers
    least_low, most_low, least_sum, most_driving, most_driven = 0.0, math.inf, 0, _ANY, _ANY
    if terms["least_input"] > 0:
        # The slowest path must reach its window from some input within the range.
        least_low = 1 / (board.windows[depth, 0, 0] * terms["most_input"])
        most_low = board.windows[depth, 0, 1] / terms["least_input"]
        for other in range(len(board.groups)):
            if other != group and board.nodes[depth]["open"] >> other & 1:
                least_low /= offers[depth, other]["most_low"]
                most_low /= offers[depth, other]["least_low"]
    if terms["practical"] and group > 0:
        before = offers[depth, group - 1]
        if not board.groups[group]["back_gear"]:
            most_low = min(most_low, before["most_low"] * terms["reduce_late"])
        least_sum, most_driving = before["driven"] + terms["clearance"], before["most_sum"] - terms["clearance"]
    if terms["practical"] and group + 1 < len(board.groups):
        after = offers[depth, group + 1]
        if not board.groups[group + 1]["back_gear"]:
            least_low = max(least_low, after["least_low"] / terms["reduce_late"])
        least_sum = max(least_sum, after["driving"] + terms["clearance"])
        most_driven = after["most_sum"] - terms["clearance"]
    return Demand(least_low, most_low, least_sum, most_driving, most_driven)


@compiled
def meets(board: Board, group: int, candidate: int, demand: Demand) -> bool:
    own = board.candidates[group, candidate]
    met: bool = (
        (own["low"] >= demand.least_low)
        & (own["low"] <= demand.most_low)
        & (own["sum"] >= demand.least_sum)
        & (own["driving"] <= demand.most_driving)
        & (own["driven"] <= demand.most_driven)
    )
    return met


@compiled
def offer(board: Board, depth: int, group: int) -> None:
    """Sum up a group's list for its neighbours."""
    least_low, most_low, most_sum, driving, driven = math.inf, 0.0, 0, _ANY, _ANY
    for at in range(board.lengths[depth, group]):
        own = board.candidates[group, board.lists[depth, group, at]]
        least_low, most_low, most_sum = min(least_low, own["low"]), max(most_low, own["low"]), own["sum"]
        driving, driven = min(driving, own["driving"]), min(driven, own["driven"])
    best = board.offers[depth, group]
    best["least_low"], best["most_low"], best["most_sum"] = least_low, most_low, most_sum
    best["driving"], best["driven"] = driving, driven


@compiled
def shared_gears(board: Board) -> int:
    """How many driven gears of the chosen first group are driving gears of the second."""
    first, second, shared = board.chosen[0], board.chosen[1], 0
    for i in range(board.groups[0]["pairs"]):
        driven = board.candidates[0, first]["sum"] - board.driving[0, first, i]
        for j in range(board.groups[1]["pairs"]):
            shared += driven == board.driving[1, second, j]
    return shared
