"""Branch and bound for a whole front, in rising bands of size. docs/search.md gives the argument."""

from collections.abc import Callable

from toothtables.digest import source_digest
from toothtables.search.board import Board
from toothtables.search.candidates import drop_inaccurate, list_next_sum
from toothtables.search.compiled import compiled, entry_point
from toothtables.search.neighbours import Demand, demand_on, meets, offer, shared_gears
from toothtables.search.windows import TIE, accurate, bound_ratios, fold, least_half

# These change the speed only. A narrow band keeps the lists short while the limit is still falling fast.
_FIRST_BAND = 4
_DONE, _NO_ROOM = 0, -1


@compiled
def _search_front(board: Board) -> bool:
    """Fill `best` and `found`; false when the board has no room for the candidates."""
    half = board.terms[0]["half"] + TIE
    settled, band = 0, _FIRST_BAND
    while True:
        last = _open_band(board, half, settled, band)
        if last <= 0:
            return last == _DONE
        for size in range(len(board.limit)):
            board.limit[size] = half if size <= last else -1
        _search_band(board, last)
        before = half
        for size in range(settled + 1, last + 1):
            half = min(half, board.best[size] - TIE)
        settled = last
        band += band // 2 if half == before else 1


@compiled
def _open_band(board: Board, half: float, settled: int, band: int) -> int:
    """List all that a gearbox of the next band of sizes could use, and return the band's last size."""
    count = len(board.groups)
    board.nodes[0]["open"] = (1 << count) - 1
    fold(board, 0, half)
    for group in range(count):
        if not bound_ratios(board, 0, group):
            return _DONE
        drop_inaccurate(board, group)
    least_size, most_size, last = 0, 0, 0
    for sweep in range(2):  # for each group's smallest candidate, then for all that fit beside the others' smallest
        for group in range(count):
            own = board.groups[group]
            room = last - least_size + board.candidates[group, 0]["sum"] if sweep else 0
            while own["listed_sum"] < own["most_sum"] and (own["listed"] == 0 or own["listed_sum"] < room):
                if not list_next_sum(board, group):
                    return _NO_ROOM
            if own["listed"] == 0:
                return _DONE
            if not sweep:
                least_size += board.candidates[group, 0]["sum"]
                most_size += own["most_sum"]
        last = min(max(settled, least_size - 1) + band, most_size)
    return last if settled < most_size else _DONE


@compiled
def _search_band(board: Board, last: int) -> None:
    """Walk the tree depth first. Node d + 1 narrows the lists of node d; node 0 holds every listed candidate."""
    count, nodes = len(board.groups), board.nodes
    for group in range(count):
        board.lengths[0, group] = board.groups[group]["listed"]
        for candidate in range(board.lengths[0, group]):
            board.lists[0, group, candidate] = candidate
        offer(board, 0, group)
    depth = 0
    while depth >= 0:
        if not _narrow(board, depth, last):
            depth -= 1
        while depth >= 0 and not _choose_next(board, depth):
            depth -= 1
        if depth >= 0:
            depth += 1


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
            fold(board, depth, half)
            if half < 0 or not bound_ratios(board, depth, group):
                return False
            node["checked"] = half
        if not accurate(board, group, candidate):
            continue
        if depth + 1 == len(board.groups):
            _record(board, others + own["sum"])
            continue
        child["open"], child["size"] = node["open"] & ~(1 << group), node["size"] + own["sum"]
        child["half"] = -1
        if board.terms[0]["tied"]:
            for other in range(len(board.groups)):
                board.offers[depth + 1, other] = board.offers[depth, other]
            board.lists[depth + 1, group, 0], board.lengths[depth + 1, group] = candidate, 1
            offer(board, depth + 1, group)
        return True
    return False


@compiled
def _sum_at(board: Board, depth: int, group: int, at: int) -> int:
    total: int = board.candidates[group, board.lists[depth, group, at]]["sum"]
    return total


@compiled
def _narrow(board: Board, depth: int, last: int) -> bool:
    """Make a node's lists from its parent's and pick the shortest to branch on; false when one is empty."""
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
        if half < 0:
            return False
        fold(board, depth, half)
        for group in range(len(board.groups)):
            if node["open"] >> group & 1 and not bound_ratios(board, depth, group):
                return False
        for group in range(len(board.groups)):
            if node["open"] >> group & 1:
                demand, at = demand_on(board, depth, group), board.starts[group]
                others = least_size - _sum_at(board, parent, group, at)
                while not _possible(board, group, board.lists[parent, group, at], demand):
                    at += 1
                    if at == board.lengths[parent, group] or others + _sum_at(board, parent, group, at) > last:
                        return False
                board.starts[group], least_size = at, others + _sum_at(board, parent, group, at)
    node["group"], node["next"], node["checked"], node["least_size"] = -1, 0, half, node["size"]
    for group in range(len(board.groups)):
        if node["open"] >> group & 1:
            demand, kept = demand_on(board, depth, group), 0
            room = last - least_size + _sum_at(board, parent, group, board.starts[group])
            for at in range(board.starts[group], board.lengths[parent, group]):
                candidate = board.lists[parent, group, at]
                if board.candidates[group, candidate]["sum"] > room:
                    break
                board.lists[depth, group, kept] = candidate
                kept += _possible(board, group, candidate, demand)
            if kept == 0:
                return False
            board.lengths[depth, group] = kept
            node["least_size"] += _sum_at(board, depth, group, 0)
            if board.terms[0]["tied"]:
                offer(board, depth, group)
            if node["group"] < 0 or kept < board.lengths[depth, node["group"]]:
                node["group"] = group
    return True


@compiled
def _possible(board: Board, group: int, candidate: int, demand: Demand) -> bool:
    last, own = board.groups[group]["pairs"] - 1, board.candidates[group, candidate]
    within: bool = (own["range"] <= board.most[group, 0, last]) & (own["range"] * board.most[group, last, 0] >= 1)
    within &= meets(board, group, candidate, demand)
    return within if last == 1 else within and accurate(board, group, candidate)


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


def _for_source(source: str) -> Callable[[Board], bool]:
    # numba's cache watches this file alone, but it also keys on a closure's contents: here, all the kernel's code.
    def search_front(board: Board) -> bool:
        _ = source
        return _search_front(board)

    return entry_point(search_front)


search_front = _for_source(source_digest("search"))
