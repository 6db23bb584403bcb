"""What the windows allow a group: bounds on the quotient of any two of its ratios."""

import math

import numpy as np

from toothtables.search.board import Board
from toothtables.search.compiled import compiled


@compiled
def bound_ratios(board: Board, depth: int, group: int) -> bool:
    """Bound each quotient of two of a group's ratios; false when no ratios at all can meet the bounds.

    Two paths that differ only in this group differ by that quotient, whatever the other groups are.
    """
    most = board.most
    pairs, spacing = np.uint64(board.groups[group]["pairs"]), board.groups[group]["spacing"]
    others = board.nodes[depth]["open"] & ~(1 << group)
    board.state[0]["work"] += np.int64(pairs * pairs * (board.paths[others, 0] + pairs))
    for j in range(pairs):
        most[group, j, j] = 1
        for i in range(j):
            rise, fall = _quotient(board, depth, others, i * spacing, j * spacing)
            if rise * fall < 1:
                return False
            most[group, i, j], most[group, j, i] = rise, fall
    # A quotient is the product of two others, so it cannot exceed the product of their bounds.
    if pairs > 2:
        for via in range(pairs):
            for i in range(pairs):
                for j in range(pairs):
                    most[group, i, j] = min(most[group, i, j], most[group, i, via] * most[group, via, j])
                if most[group, i, i] < 1:
                    return False
    return True


@compiled
def bound_crosswise(board: Board, depth: int) -> bool:
    """Tighten what `bound_ratios` left for the open groups, two groups at a time; false when nothing is left.

    With only two groups open it would find nothing new.
    """
    count, mask = len(board.groups), board.nodes[depth]["open"]
    if count - depth <= 2:
        return True
    for one in range(count):
        for other in range(one):
            both = 1 << one | 1 << other
            if mask & both == both and not _bound_two_groups(board, depth, one, other):
                return False
    return True


@compiled
def _bound_two_groups(board: Board, depth: int, one: int, other: int) -> bool:
    """Paths that differ in both groups bound x·y and x/y, and so x² and y².

    x is the one's ratio j over its ratio i, and y the other's ratio n over its ratio m.
    """
    most, rest = board.most, board.nodes[depth]["open"] & ~(1 << one | 1 << other)
    spacing, other_spacing = board.groups[one]["spacing"], board.groups[other]["spacing"]
    for j in range(1, board.groups[one]["pairs"]):
        for i in range(j):
            for n in range(1, board.groups[other]["pairs"]):
                for m in range(n):
                    slow, fast = i * spacing, j * spacing
                    other_slow, other_fast = m * other_spacing, n * other_spacing
                    xy, over_xy = _quotient(board, depth, rest, slow + other_slow, fast + other_fast)
                    x_over_y, y_over_x = _quotient(board, depth, rest, slow + other_fast, fast + other_slow)
                    board.state[0]["work"] += 4 * board.paths[rest, 0] + 8
                    if xy * over_xy < 1 or x_over_y * y_over_x < 1:
                        return False
                    most[one, i, j] = min(most[one, i, j], math.sqrt(xy * x_over_y))
                    most[one, j, i] = min(most[one, j, i], math.sqrt(over_xy * y_over_x))
                    most[other, m, n] = min(most[other, m, n], math.sqrt(xy * y_over_x))
                    most[other, n, m] = min(most[other, n, m], math.sqrt(over_xy * x_over_y))
    return True


@compiled
def _quotient(board: Board, depth: int, rest: int, start: int, end: int) -> tuple[float, float]:
    """The most that path `end` can be over path `start`, and the reverse, whatever the groups of `rest` engage."""
    windows = board.windows
    rise = fall = math.inf
    for at in range(np.uint64(1), np.uint64(board.paths[rest, 0] + 1)):
        slow, fast = np.uint64(board.paths[rest, at] + start), np.uint64(board.paths[rest, at] + end)
        rise = min(rise, windows[depth, slow, 0] * windows[depth, fast, 1])
        fall = min(fall, windows[depth, fast, 0] * windows[depth, slow, 1])
    return rise, fall


@compiled
def accurate(board: Board, group: int, candidate: int) -> bool:
    """Whether a candidate keeps to the bounds that stand."""
    most = board.most
    for j in range(1, board.groups[group]["pairs"]):
        upper = board.ratios[group, candidate, j]
        for i in range(j):
            lower = board.ratios[group, candidate, i]
            if (upper > most[group, i, j] * lower) | (lower > most[group, j, i] * upper):
                return False
    return True
