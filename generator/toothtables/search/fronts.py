"""The exact front of a question."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from toothtables.common.problems import InputError
from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import DIRECT, Choice, Pair, Stage, Teeth
from toothtables.search.board import Board, Ints, aimed, lay_out
from toothtables.search.effort import Ticker, watch
from toothtables.search.kernel import DONE, PAUSED, search_front
from toothtables.search.question import Question

_CAPACITIES = (16_080, 1 << 17, 1 << 20)  # at a power of two, all the lists would compete for the same cache lines
_QUICK = 1 << 25
_SLICE = 1 << 24  # of work between two pauses, in which Python sees Ctrl-C
_NO_PAUSE = 1 << 62


def front(question: Question) -> list[Teeth]:
    """Going up in size, the most accurate teeth of each size that beat the row before by more than the margin.

    A long search logs its progress, and a hopeless one raises `InputError`.
    """
    return unpack(question.formula, scored_front(question)[0])


def packed_front(question: Question) -> Ints:
    """The front by row and group: the tooth sum, then the driving gears. It is searched however long that takes."""
    return _rows(question, _solved(question, None))[0]


def packed_fronts(question: Question, selections: Iterable[tuple[Term, ...]]) -> Iterator[Ints]:
    """`packed_front` with each of some selections for the question's own. They share one board."""
    unused = lay_out(question, _CAPACITIES[0])
    for terms in selections:
        own = replace(question, terms=terms)
        board = aimed(unused, own)
        yield _rows(own, board)[0] if search_front(board, _NO_PAUSE) == DONE else packed_front(own)


def scored_front(question: Question) -> tuple[Ints, Floats]:
    """The packed front, and what each row minimises, in per cent: its scatter or, through links, twice its |error|."""
    return _rows(question, _solved(question, Ticker()))


def is_quick(question: Question) -> bool:
    """Whether the search takes so little work that it is worth making for a side remark."""
    return search_front(lay_out(question, _CAPACITIES[0]), _QUICK) == DONE


def probe(question: Question, most_work: int) -> tuple[bool | None, int]:
    """Whether a question has any row, or None where so much work does not settle it; and the work that it took."""
    board = lay_out(replace(question, smallest_only=True), _CAPACITIES[0])
    status = search_front(board, most_work)
    found = bool(np.isfinite(board.best).any())
    return found if found or status == DONE else None, int(board.state[0]["work"])


def _solved(question: Question, ticker: Ticker | None) -> Board:
    for capacity in _CAPACITIES:
        board = lay_out(question, capacity)
        while (status := search_front(board, int(board.state[0]["work"]) + _SLICE)) == PAUSED:
            if ticker:
                watch(question, board, ticker)
        if status == DONE:
            return board
    raise InputError(
        f"{question.formula} at φ {question.phi}: a group has more than {capacity:,} sets of teeth within the "
        "limits. Lower limits.max_sum or limits.max_scatter, or use smaller groups."
    )


def _rows(question: Question, board: Board) -> tuple[Ints, Floats]:
    sizes, before = [], np.inf
    found = np.isfinite(board.best).nonzero()[0]
    for size, half in zip(found.tolist(), board.best[found].tolist(), strict=True):
        if 200 * half < before - question.margin:
            sizes.append(size)
            before = 200 * half
    return board.found[sizes], 200 * board.best[sizes]


def unpack(formula: Formula, packed: Ints) -> list[Teeth]:
    return [tuple(map(_stage, formula.groups, map(tuple, row))) for row in packed.tolist()]


@lru_cache(maxsize=4096)
def _stage(group: Group, packed: tuple[int, ...]) -> Stage:
    pairs = tuple(Pair(driving, packed[0] - driving) for driving in packed[1 : group.pairs + 1])
    return (Choice(pairs), DIRECT) if group.back_gear else tuple(Choice((pair,)) for pair in pairs)
