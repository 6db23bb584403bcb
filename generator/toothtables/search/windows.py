"""The accuracy condition: the paths' windows, and a whole gearbox's scatter."""

import math

from toothtables.search.board import Board
from toothtables.search.compiled import compiled

UNFOLDED = -1.0
"""The half of a node whose windows stand for none."""


@compiled
def fold(board: Board, depth: int, half: float) -> bool:
    """Make the windows at a depth those for `half`, with the groups chosen above it divided out; false if one is empty.

    The paths that differ only in a chosen group share the rest of their ratio, so it must lie in all their windows.
    """
    windows, nodes = board.windows, board.nodes
    fresh = depth
    while fresh >= 0 and nodes[fresh]["half"] != half:
        fresh -= 1
    if fresh < 0 and not _open_windows(board, half):
        return False
    for above in range(max(fresh, 0), depth):
        group, mask = nodes[above]["group"], nodes[above + 1]["open"]
        spacing, candidate = board.groups[group]["spacing"], board.chosen[group]
        board.state[0]["work"] += board.groups[group]["pairs"] * board.paths[mask, 0]
        nodes[above + 1]["half"] = UNFOLDED
        for pair in range(board.groups[group]["pairs"]):
            ratio = board.ratios[group, candidate, pair]
            inverse = 1 / ratio
            for at in range(1, board.paths[mask, 0] + 1):
                path = board.paths[mask, at]
                lower = windows[above, path + pair * spacing, 0] * ratio
                upper = windows[above, path + pair * spacing, 1] * inverse
                if pair:
                    lower, upper = min(lower, windows[above + 1, path, 0]), min(upper, windows[above + 1, path, 1])
                    if lower * upper < 1:
                        return False
                windows[above + 1, path, 0], windows[above + 1, path, 1] = lower, upper
        nodes[above + 1]["half"] = half
    return True


@compiled
def _open_windows(board: Board, half: float) -> bool:
    """The root's windows. A path serves each speed of the motor, so it must lie in the windows of them all."""
    windows, paths = board.windows, board.windows.shape[1]
    board.nodes[0]["half"] = UNFOLDED
    for path in range(paths):
        windows[0, path, 0] = 1 / (board.aim[path] - half * board.width[path])
        windows[0, path, 1] = board.aim[path] + half * board.width[path]
    for at in range(paths, len(board.aim)):
        path = at % paths
        windows[0, path, 0] = min(windows[0, path, 0], 1 / (board.aim[at] - half * board.width[at]))
        windows[0, path, 1] = min(windows[0, path, 1], board.aim[at] + half * board.width[at])
        if windows[0, path, 0] * windows[0, path, 1] < 1:
            return False
    board.nodes[0]["half"] = half
    return True


@compiled
def least_half(board: Board) -> float:
    """Half the scatter of the chosen gearbox, or its largest |error| with its best link.

    It is infinite where the balancing input is out of range.
    """
    terms, inverse, aim, width = board.terms[0], board.scratch, board.aim, board.width
    inverse[0] = 1
    for group in range(len(board.groups)):
        spacing = board.groups[group]["spacing"]
        for pair in range(board.groups[group]["pairs"] - 1, -1, -1):
            factor = 1 / board.ratios[group, board.chosen[group], pair]
            for path in range(spacing):
                inverse[path + pair * spacing] = inverse[path] * factor
    for path in range(board.windows.shape[1], len(aim)):
        inverse[path] = inverse[path - board.windows.shape[1]]
    board.state[0]["work"] += 6 * len(aim)
    half = 0.0
    # Widen the windows until the two that are furthest apart touch, and repeat until all share an input.
    while True:
        lower, upper, slow, fast = -math.inf, math.inf, 0, 0
        for path in range(len(aim)):
            if (aim[path] - half * width[path]) * inverse[path] > lower:
                lower, slow = (aim[path] - half * width[path]) * inverse[path], path
            if (aim[path] + half * width[path]) * inverse[path] < upper:
                upper, fast = (aim[path] + half * width[path]) * inverse[path], path
        gap = aim[slow] * inverse[slow] - aim[fast] * inverse[fast]
        touching = gap / (width[slow] * inverse[slow] + width[fast] * inverse[fast])
        if touching <= half:
            if len(board.links):
                return _through_links(board, lower)
            return half if terms["least_input"] <= lower <= terms["most_input"] else math.inf
        half = touching


@compiled
def _through_links(board: Board, balancing: float) -> float:
    """The largest |error| grows on both sides of the balancing input, so the best link is one of the two beside it.

    No input does better than the balancing one, so every bound on scatter holds for this score too.
    """
    links, below, above = board.links, 0, len(board.links) - 1
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (middle, above) if links[middle] <= balancing else (below, middle)
    slower = faster = 0.0
    for path in range(len(board.aim)):
        slower = max(slower, abs(links[below] / board.scratch[path] - board.aim[path]) / board.width[path])
        faster = max(faster, abs(links[above] / board.scratch[path] - board.aim[path]) / board.width[path])
    return min(slower, faster)
