"""Branch and bound for a whole front, in rising bands of size. docs/development/search.md gives the argument."""

import math

import numpy as np

from toothtables.search.board import TIE, Board
from toothtables.search.candidates import drop_inaccurate, list_next_sum
from toothtables.search.compiled import compiled, entry_point
from toothtables.search.neighbours import Demand, demand_on, meets, offer, shared_gears
from toothtables.search.quotients import accurate, bound_crosswise, bound_ratios
from toothtables.search.windows import UNFOLDED, fold, least_half

# These change the speed only.
_FIRST_BAND, _LEAST_BAND, _NARROWING, _WIDENING = 4, 2, 0.6, 1.8
_GENTLE, _STEEP, _LITTLE_WORK = 1.7, 3.0, 5000  # a band's work over that of the one before, each with a little added
_STEADY = 0.9  # the limit after a band, over that before it
_TWO_PAIRS = 3  # choosing a larger group settles more, so it goes first unless its list is this many times as long
_A_FIND = 8  # the work of a possible candidate, against one that is ruled out at a glance
DONE, NO_ROOM, PAUSED = 0, -1, -2


@entry_point
def search_front(board: Board, until: int) -> int:
    """Fill `best` and `found`. Once the work passes `until` it pauses, and another call goes on from there."""
    state = board.state[0]
    while True:
        if state["depth"] < 0:
            state["band"] = state["band"] or _FIRST_BAND
            state["half"] = min(state["half"], board.ceiling[state["settled"] + 1])
            if state["half"] < 0:
                return DONE
            last = _open_band(board, state["half"], state["settled"], state["band"])
            if last <= 0:
                return last
            for size in range(len(board.limit)):
                board.limit[size] = min(state["half"], board.ceiling[size]) if size <= last else -1
            _lay_root(board)
            state["last"], state["depth"] = last, 0
        state["depth"] = _walk(board, state["depth"], state["last"], until)
        if state["depth"] >= 0:
            return PAUSED
        before = state["half"]
        for size in range(state["settled"] + 1, state["last"] + 1):
            state["half"] = min(state["half"], board.best[size] - TIE)
        state["settled"] = state["last"]
        if state["half"] < min(before, board.terms[0]["enough"]):
            return DONE
        _fit_band(board, before)


@compiled
def _fit_band(board: Board, half_before: float) -> None:
    """Each band walks the smaller sizes again, which pays only while the work climbs or the limit falls fast."""
    state = board.state[0]
    work = state["work"] - state["work_settled"]
    growth = (work + _LITTLE_WORK) / (state["work_before"] + _LITTLE_WORK)
    state["work_settled"], state["work_before"] = state["work"], work
    if growth > _STEEP:
        state["band"] = max(int(state["band"] * _NARROWING), _LEAST_BAND)
    elif growth < _GENTLE and state["half"] >= half_before * _STEADY:
        state["band"] = min(int(state["band"] * _WIDENING) + 1, len(board.limit))


@compiled
def _open_band(board: Board, half: float, settled: int, band: int) -> int:
    """List all that a gearbox of the next band of sizes could use, and return the band's last size."""
    count = len(board.groups)
    board.nodes[0]["open"] = (1 << count) - 1
    if not fold(board, 0, half):
        return DONE
    for group in range(count):
        if not bound_ratios(board, 0, group):
            return DONE
    if not bound_crosswise(board, 0):
        return DONE
    for group in range(count):
        drop_inaccurate(board, group)
    least_size, most_size, last = 0, 0, 0
    for sweep in range(2):  # for each group's smallest candidate, then for all that fit beside the others' smallest
        for group in range(count):
            own = board.groups[group]
            room = last - least_size + board.candidates[group, 0]["sum"] if sweep else 0
            while own["listed_sum"] < own["most_sum"] and (own["listed"] == 0 or own["listed_sum"] < room):
                if not list_next_sum(board, group):
                    return NO_ROOM
            if own["listed"] == 0:
                return DONE
            if not sweep:
                least_size += board.candidates[group, 0]["sum"]
                most_size += own["most_sum"]
        last = min(max(settled, least_size - 1) + band, most_size)
    return last if settled < most_size else DONE


@compiled
def _lay_root(board: Board) -> None:
    """The root starts from all that is listed."""
    for group in range(len(board.groups)):
        fastest = board.groups[group]["pairs"] - 1
        board.lengths[0, group] = board.groups[group]["listed"]
        for candidate in range(board.lengths[0, group]):
            board.lists[0, group, candidate] = candidate
            board.ranges[0, group, candidate] = (
                board.ratios[group, candidate, fastest] / board.ratios[group, candidate, 0]
            )
        if board.terms[0]["tied"]:
            offer(board, 0, group)


@compiled
def _walk(board: Board, depth: int, last: int, until: int) -> int:
    """Walk the tree depth first, each node narrowing its parent's lists. Returns the depth of a pause, or -1."""
    while depth >= 0 and board.state[0]["work"] < until:
        if not (_settle(board, depth, last) and bound_crosswise(board, depth) and _narrow(board, depth, last)):
            depth -= 1
        while depth >= 0 and not _choose_next(board, depth):
            depth -= 1
        if depth >= 0:
            depth += 1
    return depth


@compiled
def _choose_next(board: Board, depth: int) -> bool:
    """Choose the next candidate of a node's group and set up the child node; false when none is left."""
    node, child = board.nodes[depth], board.nodes[depth + 1]
    group = node["group"]
    others = node["least_size"] - _sum_at(board, depth, group, 0)
    while node["next"] < board.lengths[depth, group]:
        candidate = board.lists[depth, group, node["next"]]
        own = board.candidates[group, candidate]
        node["next"] += 1
        board.chosen[group] = candidate
        half = board.limit[others + own["sum"]]
        # The limit may have fallen since the list was made. Sums only rise along it, so what is hopeless stays so.
        if half != node["checked"]:
            if half < 0 or not (fold(board, depth, half) and bound_ratios(board, depth, group)):
                return False
            node["checked"] = half
        if not accurate(board, group, candidate):
            continue
        if depth + 1 == len(board.groups):
            _record(board, others + own["sum"])
            continue
        child["open"], child["size"] = node["open"] & ~(1 << group), node["size"] + own["sum"]
        child["half"] = UNFOLDED
        _leave_room(board, depth, board.state[0]["last"] - others - own["sum"])
        if board.terms[0]["tied"]:
            for other in range(len(board.groups)):
                board.offers[depth + 1, other] = board.offers[depth, other]
            board.lists[depth + 1, group, 0], board.lengths[depth + 1, group] = candidate, 1
            offer(board, depth + 1, group)
        return True
    return False


@compiled
def _leave_room(board: Board, depth: int, spare: int) -> None:
    """Drop from the lists beside a node's own what no longer fits the band. The node's later choices are no smaller."""
    for group in range(len(board.groups)):
        if board.nodes[depth + 1]["open"] >> group & 1:
            room, length = spare + _sum_at(board, depth, group, 0), board.lengths[depth, group]
            while _sum_at(board, depth, group, length - 1) > room:
                length -= 1
            board.lengths[depth, group] = length
            board.offers[depth, group]["most_sum"] = _sum_at(board, depth, group, length - 1)


@compiled
def _sum_at(board: Board, depth: int, group: int, at: int) -> int:
    total: int = board.candidates[group, board.lists[depth, group, at]]["sum"]
    return total


@compiled
def _settle(board: Board, depth: int, last: int) -> bool:
    """Find each open group's first possible candidate, and the limit that holds below the node; false when hopeless."""
    node, parent = board.nodes[depth], max(depth - 1, 0)
    least_size = node["size"]
    for group in range(len(board.groups)):
        if node["open"] >> group & 1:
            board.starts[group] = 0
            least_size += _sum_at(board, parent, group, 0)
    # No gearbox below this node is smaller than the groups' first possible candidates together, and a larger one must
    # be more accurate. So the limit at that size holds for all of them, and may in turn rule those candidates out.
    half = -2.0
    while half != board.limit[least_size]:
        half = board.limit[least_size]
        if half < 0 or not fold(board, depth, half):
            return False
        for group in range(len(board.groups)):
            if node["open"] >> group & 1:
                if not bound_ratios(board, depth, group):
                    return False
                demand, at = demand_on(board, depth, group), board.starts[group]
                others = least_size - _sum_at(board, parent, group, at)
                at = _next_possible(board, parent, group, at, demand)
                if at == board.lengths[parent, group]:
                    return False
                board.starts[group], least_size = at, others + _sum_at(board, parent, group, at)
                if least_size > last:
                    return False
    node["checked"], node["least_size"] = half, least_size
    return True


@compiled
def _narrow(board: Board, depth: int, last: int) -> bool:
    """Make a settled node's lists from its parent's and pick one to branch on; false when one is empty."""
    node, parent = board.nodes[depth], max(depth - 1, 0)
    spare, least_weight = last - node["least_size"], math.inf
    node["next"], node["least_size"] = 0, node["size"]
    for group in range(len(board.groups)):
        if node["open"] >> group & 1:
            demand, kept = demand_on(board, depth, group), 0
            room = spare + _sum_at(board, parent, group, board.starts[group])
            at = board.starts[group]
            while True:
                at = _next_possible(board, parent, group, at, demand)
                if at == board.lengths[parent, group] or _sum_at(board, parent, group, at) > room:
                    break
                board.lists[depth, group, kept] = board.lists[parent, group, at]
                board.ranges[depth, group, kept] = board.ranges[parent, group, at]
                kept, at = kept + 1, at + 1
            if kept == 0:
                return False
            board.lengths[depth, group] = kept
            node["least_size"] += _sum_at(board, depth, group, 0)
            if board.terms[0]["tied"]:
                offer(board, depth, group)
            weight = kept * (_TWO_PAIRS if board.groups[group]["pairs"] == 2 else 1)
            if weight < least_weight:
                node["group"], least_weight = group, weight
    return True


@compiled
def _next_possible(board: Board, depth: int, group: int, at: int, demand: Demand) -> int:
    """The place of the first possible candidate from `at` on, or the list's length."""
    last, end, ranges = board.groups[group]["pairs"] - 1, board.lengths[depth, group], board.ranges[depth, group]
    least, most = 1 / board.most[group, last, 0], board.most[group, 0, last]
    for place in range(np.uint64(at), np.uint64(end)):  # unsigned: no test for a negative index
        if (ranges[place] >= least) & (ranges[place] <= most):
            candidate = board.lists[depth, group, place]
            if meets(board, group, candidate, demand) and (last == 1 or accurate(board, group, candidate)):
                board.state[0]["work"] += _A_FIND + np.int64(place) - at
                return int(np.int64(place))
    board.state[0]["work"] += end - at
    return int(np.int64(end))


@compiled
def _record(board: Board, size: int) -> None:
    """Keep the chosen gearbox if it is the best of its size, and lower the limits from that size up."""
    if board.terms[0]["bound_gears"] and shared_gears(board) < board.terms[0]["bound_gears"]:
        return
    half = least_half(board)
    if half > board.limit[size] or (half >= board.best[size] - TIE and not _comes_first(board, size)):
        return
    board.best[size] = half
    for group in range(len(board.groups)):
        board.found[size, group, 0] = board.candidates[group, board.chosen[group]]["sum"]
        for pair in range(board.groups[group]["pairs"]):
            board.found[size, group, pair + 1] = board.driving[group, board.chosen[group], pair]
    # An equal of the same size may still win the tie; a larger gearbox has to be better.
    board.limit[size] = min(board.limit[size], half + TIE)
    for larger in range(size + 1, len(board.limit)):
        if board.limit[larger] <= half - TIE:
            break
        board.limit[larger] = half - TIE


@compiled
def _comes_first(board: Board, size: int) -> bool:
    """The tie rule: group by group, the smaller tooth sum, then the smaller driving gears from the slowest pair up."""
    for group in range(len(board.groups)):
        candidate = board.chosen[group]
        for at in range(board.groups[group]["pairs"] + 1):
            own = board.driving[group, candidate, at - 1] if at else board.candidates[group, candidate]["sum"]
            if own != board.found[size, group, at]:
                return bool(own < board.found[size, group, at])
    return False
