"""The kernel's candidates for each group, for a search that weighs them by something other than their teeth."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from toothtables.kinematics.accuracy import Floats
from toothtables.search.board import Board, Ints, lay_out
from toothtables.search.kernel import NO_ROOM, PAUSED, search_front
from toothtables.search.question import Question

_CAPACITIES = (1 << 14, 1 << 18)
_EVERY_SIZE = 1 << 30


class Windows(NamedTuple):
    """By path: the least and the greatest that input × ratio may be."""

    lower: Floats
    upper: Floats


class Candidates(NamedTuple):
    """By rising tooth sum and driving gears. A back gear has its two pairs in `driving`, and its two `ratios`."""

    sums: Ints
    driving: Ints
    ratios: Floats

    def only(self, kept: np.ndarray) -> "Candidates":
        return Candidates(self.sums[kept], self.driving[kept], self.ratios[kept])


class Crowded(Exception):
    """A group has more candidates than there is room for."""


def candidates(question: Question, windows: Windows) -> list[Candidates] | None:
    """Every set of teeth of each group that the limits, the pins and the windows allow; None where a group has none."""
    for capacity in _CAPACITIES:
        board = _board(question, windows, capacity)
        board.state["band"] = _EVERY_SIZE
        status = search_front(board, 0)  # it lists its first band, and pauses
        if status == PAUSED:
            return [_listed(board, group) for group in range(len(board.groups))]
        if status != NO_ROOM:
            return None
    raise Crowded


def _listed(board: Board, group: int) -> Candidates:
    """Copies, so that the board can go."""
    end, pairs = board.groups[["listed", "pairs"]][group].tolist()
    sums, driving, ratios = board.candidates["sum"][group], board.driving[group], board.ratios[group]
    return Candidates(sums[:end].copy(), driving[:end, :pairs].copy(), ratios[:end, :pairs].copy())


def _board(question: Question, windows: Windows, capacity: int) -> Board:
    """With these windows as those of a half of 1. An input range, however wide, keeps a group's mirror image listed."""
    board = lay_out(replace(question, input_range=question.input_range or (0, np.inf)), capacity)
    board.state["half"] = 1
    return board._replace(aim=(windows.upper + windows.lower) / 2, width=(windows.upper - windows.lower) / 2)
