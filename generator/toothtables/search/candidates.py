"""Listing each group's candidates, a tooth sum at a time, within the bounds of the moment.

The limit on scatter only falls, so a candidate that is left out now could never have been used later.
"""

import math

from toothtables.search.board import Board
from toothtables.search.compiled import compiled
from toothtables.search.quotients import accurate

_NUDGE = 1e-9  # a number of teeth that rounding puts just outside its range is still tried


@compiled
def drop_inaccurate(board: Board, group: int) -> None:
    kept = 0
    for candidate in range(board.groups[group]["listed"]):
        if accurate(board, group, candidate):
            board.candidates[group, kept] = board.candidates[group, candidate]
            for pair in range(board.groups[group]["pairs"]):
                board.ratios[group, kept, pair] = board.ratios[group, candidate, pair]
                board.driving[group, kept, pair] = board.driving[group, candidate, pair]
            kept += 1
    board.groups[group]["listed"] = kept


@compiled
def list_next_sum(board: Board, group: int) -> bool:
    """List the candidates on the group's next tooth sum; false when the board has no room for them."""
    own = board.groups[group]
    own["listed_sum"] += 1
    total = own["listed_sum"]
    fewest = math.ceil(_driving_teeth(board.terms[0]["min_ratio"], 1.0, total))
    most = math.floor(_driving_teeth(own["most_ratio"], 1.0, total))
    for first in range(fewest, most + 1):
        if board.cuttable[first] and board.cuttable[total - first]:
            board.gears[0] = first
            if not (_list_back_gears(board, group, most) if own["back_gear"] else _list_pairs(board, group, most)):
                return False
    return True


@compiled
def _driving_teeth(driving: float, driven: float, total: int) -> float:
    """For the ratio driving / driven on a tooth sum."""
    return total * driving / (driving + driven)


@compiled
def _list_pairs(board: Board, group: int, most_teeth: int) -> bool:
    """List every way to go on from the first pair, in rising order of driving gears."""
    own, gears, most = board.groups[group], board.gears, board.most
    total, last = own["listed_sum"], own["pairs"] - 1
    pair, fresh = 1, True
    while pair > 0:
        teeth = gears[pair - 1] + own["least_gap"] if fresh else gears[pair] + 1
        stop = most_teeth
        for before in range(pair):
            driving, driven = gears[before], total - gears[before]
            teeth = max(teeth, math.ceil(_driving_teeth(driving, driven * most[group, pair, before], total) - _NUDGE))
            stop = min(stop, math.floor(_driving_teeth(driving * most[group, before, pair], driven, total) + _NUDGE))
        fresh = False
        while teeth <= stop and not fresh:
            if board.cuttable[teeth] and board.cuttable[total - teeth]:
                gears[pair] = teeth
                if pair < last:
                    fresh = True
                elif not _add(board, group):
                    return False
            teeth += 1
        pair += 1 if fresh else -1
    return True


@compiled
def _list_back_gears(board: Board, group: int, most_teeth: int) -> bool:
    """The order of the two pairs changes no speed, and the smaller driving gear first leaves more clearance."""
    total, first = board.groups[group]["listed_sum"], board.gears[0]
    for second in range(first, min(most_teeth, total - first - 1) + 1):
        low = first * second / ((total - first) * (total - second))
        within = low * board.most[group, 0, 1] >= 1 and low <= board.most[group, 1, 0]
        if within and board.cuttable[second] and board.cuttable[total - second]:
            board.gears[1] = second
            if not _add(board, group):
                return False
    return True


@compiled
def _add(board: Board, group: int) -> bool:
    own, ratios = board.groups[group], board.ratios
    at, total, last = own["listed"], own["listed_sum"], own["pairs"] - 1
    if at == board.candidates.shape[1]:
        return False
    for pair in range(last + 1):
        board.driving[group, at, pair] = board.gears[pair]
        ratios[group, at, pair] = board.gears[pair] / (total - board.gears[pair])
    if own["back_gear"]:
        ratios[group, at, 0] *= ratios[group, at, 1]
        ratios[group, at, 1] = 1
    candidate = board.candidates[group, at]
    candidate["low"] = ratios[group, at, 0]
    candidate["sum"] = total
    candidate["driving"] = board.gears[0 if own["back_gear"] else last]
    candidate["driven"] = total - board.gears[0]
    # Two pairs turned round keep their quotient and their sum, and the slower version wins the tie.
    mirrored = last == 1 and board.gears[0] + board.gears[1] > total and not own["back_gear"]
    if board.terms[0]["free"] and mirrored and 1 / ratios[group, at, 1] >= board.terms[0]["min_ratio"]:
        return True
    if own["least_low"] <= candidate["low"] <= own["most_low"] and _on_a_power(board, candidate["low"]):
        own["listed"] += 1
    return True


@compiled
def _on_a_power(board: Board, ratio: float) -> bool:
    terms = board.terms[0]
    if terms["off_power"] == math.inf:
        return True
    power = math.log(ratio) / terms["log_phi"]
    return bool(abs(power - math.floor(power + 0.5)) <= terms["off_power"])
