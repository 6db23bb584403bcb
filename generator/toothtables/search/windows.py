"""The accuracy condition: windows, what they allow a group, and a whole gearbox's scatter."""

import math

from toothtables.search.board import Board
from toothtables.search.compiled import compiled

TIE = 5e-12
"""Halves closer than this are equal: 1e-9 percentage points of scatter."""


@compiled
def fold(board: Board, depth: int, half: float) -> None:
    """Make the windows at a depth those for `half`, with the groups chosen above it divided out.

    The paths that differ only in a chosen group share the rest of their ratio, so it must lie in all their windows.
    """
    windows, nodes = board.windows, board.nodes
    fresh = depth
    while fresh >= 0 and nodes[fresh]["half"] != half:
        fresh -= 1
    if fresh < 0:
        for path in range(len(board.aim)):
            windows[0, path, 0] = 1 / (board.aim[path] - half * board.width[path])
            windows[0, path, 1] = board.aim[path] + half * board.width[path]
        nodes[0]["half"] = half
        fresh = 0
    for above in range(fresh, depth):
        group, mask = nodes[above]["group"], nodes[above + 1]["open"]
        spacing, candidate = board.groups[group]["spacing"], board.chosen[group]
        for pair in range(board.groups[group]["pairs"]):
            ratio = board.ratios[group, candidate, pair]
            inverse = 1 / ratio
            for at in range(1, board.paths[mask, 0] + 1):
                path = board.paths[mask, at]
                lower = windows[above, path + pair * spacing, 0] * ratio
                upper = windows[above, path + pair * spacing, 1] * inverse
                windows[above + 1, path, 0] = min(lower, windows[above + 1, path, 0]) if pair else lower
                windows[above + 1, path, 1] = min(upper, windows[above + 1, path, 1]) if pair else upper
        nodes[above + 1]["half"] = half


@compiled
def bound_ratios(board: Board, depth: int, group: int) -> bool:
    """Bound each quotient of two of a group's ratios; false when no ratios at all can meet the bounds.

    Two paths that differ only in this group differ by that quotient, whatever the other groups are.
    """
    windows, most = board.windows, board.most
    pairs, spacing = board.groups[group]["pairs"], board.groups[group]["spacing"]
    others = board.nodes[depth]["open"] & ~(1 << group)
    for i in range(pairs):
        for j in range(pairs):
            bound = math.inf
            for at in range(1, board.paths[others, 0] + 1):
                path = board.paths[others, at]
                bound = min(bound, windows[depth, path + i * spacing, 0] * windows[depth, path + j * spacing, 1])
            if i == j and bound < 1:
                return False
            most[group, i, j] = bound
    # A quotient is the product of two others, so it cannot exceed the product of their bounds.
    for via in range(pairs):
        for i in range(pairs):
            for j in range(pairs):
                most[group, i, j] = min(most[group, i, j], most[group, i, via] * most[group, via, j])
            if most[group, i, i] < 1:
                return False
    return True


@compiled
def accurate(board: Board, group: int, candidate: int) -> bool:
    """Whether a candidate keeps to the bounds that `bound_ratios` left."""
    most = board.most
    for j in range(1, board.groups[group]["pairs"]):
        upper = board.ratios[group, candidate, j]
        for i in range(j):
            lower = board.ratios[group, candidate, i]
            if (upper > most[group, i, j] * lower) | (lower > most[group, j, i] * upper):
                return False
    return True


@compiled
def least_half(board: Board) -> float:
    """Half the scatter of the chosen gearbox; infinite where its balancing input is out of range."""
    terms, inverse, aim, width = board.terms[0], board.scratch, board.aim, board.width
    inverse[0] = 1
    for group in range(len(board.groups)):
        spacing = board.groups[group]["spacing"]
        for pair in range(board.groups[group]["pairs"] - 1, -1, -1):
            factor = 1 / board.ratios[group, board.chosen[group], pair]
            for path in range(spacing):
                inverse[path + pair * spacing] = inverse[path] * factor
    half = 0.0
    if terms["least_input"] == terms["most_input"]:
        for path in range(len(aim)):
            half = max(half, abs(terms["least_input"] / inverse[path] - aim[path]) / width[path])
        return half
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
            return half if terms["least_input"] <= lower <= terms["most_input"] else math.inf
        half = touching
