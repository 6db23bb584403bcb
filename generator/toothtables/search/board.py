"""The kernel's board: a question as arrays, and the room in which it is worked out.

A *path* takes one pair from each group. A set of groups is a bit mask. `half` is half a scatter, as a fraction: a path
is within it when input × ratio lies in its *window*, aim ± half × width.

Numbers that serve as indices are unsigned, which spares the kernel a test for a negative one at every use.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.kinematics.accuracy import Floats
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import SLACK
from toothtables.search.question import Question

Ints = NDArray[np.int32]
Indices = NDArray[np.uint32]

TIE = 5e-12
"""Halves closer than this are equal: 1e-9 percentage points of scatter."""

GROUP = np.dtype(
    [
        ("pairs", "u4"),
        ("spacing", "u4"),  # between the numbers of two paths that differ by one pair of this group
        ("back_gear", "?"),
        ("least_sum", "i8"),
        ("most_sum", "i8"),
        ("least_low", "f8"),  # "low" is a group's lowest ratio
        ("most_low", "f8"),
        ("most_ratio", "f8"),
        ("least_gap", "i8"),  # between neighbouring driving gears
        ("listed_sum", "i8"),  # candidates are listed up to this tooth sum
        ("listed", "u4"),
    ],
    align=True,
)
TERMS = np.dtype(
    [
        ("min_ratio", "f8"),
        ("practical", "?"),
        ("tied", "?"),  # whether anything but accuracy ties one group to another
        ("free", "?"),  # whether the input is free and only the quotients of a group's ratios matter
        ("enough", "f8"),  # the half at which the search may stop
        ("reduce_late", "f8"),
        ("clearance", "i8"),
        ("least_input", "f8"),
        ("most_input", "f8"),
        ("bound_gears", "i8"),
        ("log_phi", "f8"),
        ("off_power", "f8"),  # the most by which a lowest ratio may miss a whole power of φ, in powers
    ],
    align=True,
)
CANDIDATE = np.dtype(
    [("low", "f8"), ("sum", "i4"), ("driving", "i2"), ("driven", "i2")],  # the largest of each gear
    align=True,
)
# What a group's remaining candidates offer its neighbours, at best.
OFFER = np.dtype(
    [("least_low", "f8"), ("most_low", "f8"), ("most_sum", "i8"), ("driving", "i8"), ("driven", "i8")], align=True
)
# A node of the search tree: its open groups, the size of the chosen ones, and the group that it branches on.
NODE = np.dtype(
    [
        ("open", "i8"),
        ("size", "i8"),
        ("least_size", "i8"),
        ("group", "u4"),
        ("next", "u4"),
        ("half", "f8"),  # for which its windows stand
        ("checked", "f8"),  # the half for which its group's bounds stand
    ],
    align=True,
)
# Where the search stands, so that it can pause and go on. Sizes up to `settled` are final, and the band ends at `last`.
STATE = np.dtype(
    [
        ("half", "f8"),
        ("settled", "i8"),
        ("band", "i8"),
        ("last", "i8"),
        ("depth", "i8"),  # -1 between two bands
        ("work", "i8"),  # candidates looked at, and windows folded
        ("work_settled", "i8"),  # that of all the bands before this one
        ("work_before", "i8"),  # that of the last of them
    ],
    align=True,
)


class Board(NamedTuple):
    terms: NDArray[np.void]  # one TERMS
    state: NDArray[np.void]  # one STATE
    groups: NDArray[np.void]
    cuttable: NDArray[np.bool_]  # by number of teeth
    aim: Floats  # by speed of the motor, then by path
    width: Floats
    links: Floats
    paths: Indices  # by mask: how many paths take the first pair of every group outside it, then those paths
    candidates: NDArray[np.void]  # by group, in rising tooth sum
    ratios: Floats  # by group, candidate and pair
    driving: Ints  # likewise; a back gear has its two pairs here
    lists: Indices  # by depth and group: the candidates still possible
    ranges: Floats  # beside each: its highest ratio over its lowest, which rules out most at a glance
    lengths: Ints
    offers: NDArray[np.void]  # by depth and group
    nodes: NDArray[np.void]  # by depth
    chosen: Indices  # by group
    starts: Ints  # by group: where its first possible candidate stands in the parent's list
    windows: Floats  # by depth and path: 1 / lower end, and upper end, with the chosen groups divided out
    most: Floats  # by group: [i, j] bounds ratio j / ratio i
    scratch: Floats  # like `aim`
    gears: Ints  # by pair: the candidate being listed
    best: Floats  # by size: the least half found
    ceiling: Floats  # by size: the half within which rows are wanted at all
    limit: Floats  # by size: the half that a gearbox must not exceed to matter
    found: Ints  # by size and group: the tooth sum, then the driving gears


def lay_out(question: Question, capacity: int) -> Board:
    """A board with room for `capacity` candidates in each group."""
    formula, limits = question.formula, question.limits
    count, pairs, sizes = len(formula.groups), max(formula.sizes), len(formula.groups) * limits.max_sum + 2
    aim, width = path_aims(question)
    cuttable = np.arange(limits.max_sum + 1) >= limits.min_teeth
    cuttable[[teeth for teeth in limits.forbidden_teeth if teeth <= limits.max_sum]] = False
    return Board(
        terms=_terms(question),
        state=np.array([(question.limits.max_scatter / 200 + TIE, 0, 0, 0, -1, 0, 0, 0)], STATE),
        groups=_groups(question),
        cuttable=cuttable,
        aim=aim,
        width=width,
        links=np.array(question.links, np.float64),
        paths=_paths(formula.sizes),
        candidates=np.empty((count, capacity), CANDIDATE),
        ratios=np.empty((count, capacity, pairs)),
        driving=np.empty((count, capacity, pairs), np.int32),
        lists=np.empty((count + 1, count, capacity), np.uint32),
        ranges=np.empty((count + 1, count, capacity)),
        lengths=np.zeros((count + 1, count), np.int32),
        offers=np.zeros((count + 1, count), OFFER),
        nodes=np.zeros(count + 1, NODE),
        chosen=np.zeros(count, np.uint32),
        starts=np.zeros(count, np.int32),
        windows=np.empty((count + 1, formula.paths, 2)),
        most=np.empty((count, pairs, pairs)),
        scratch=np.empty(len(aim)),
        gears=np.empty(pairs, np.int32),
        best=np.full(sizes, np.inf),
        ceiling=_ceiling(question, sizes),
        limit=np.empty(sizes),
        found=np.zeros((sizes, count, pairs + 1), np.int32),
    )


def aimed(unused: Board, question: Question) -> Board:
    """A board for a question that differs from that of an unused one in its speeds alone. They share their room."""
    aim, width = path_aims(question)
    state, groups, nodes, best = unused.state.copy(), unused.groups.copy(), unused.nodes.copy(), unused.best.copy()
    return unused._replace(aim=aim, width=width, state=state, groups=groups, nodes=nodes, best=best)


def path_aims(question: Question) -> tuple[Floats, Floats]:
    """The aim and the width of each path."""
    formula = question.formula
    terms = [question.terms[step + shift] for shift, _ in question.shifts for step in formula.path_steps]
    standard, exact = np.array([term.standard for term in terms]), np.array([term.exact for term in terms])
    motor = np.array([factor for _, factor in question.shifts]).repeat(formula.paths)
    if question.motor:
        motor *= question.motor.at_each([term.nominal for term in terms])
    return (standard + exact * question.centre / 100) / motor, exact / motor


def _ceiling(question: Question, sizes: int) -> Floats:
    """It never rises with size. So what would beat a row below it is below it too, and the rows found are true ones."""
    ceiling = np.full(sizes, np.inf)
    for size, scatter in question.to_beat:
        ceiling[size:] = np.minimum(ceiling[size:], scatter / 200 + TIE)
    return ceiling


def _terms(question: Question) -> NDArray[np.void]:
    practical, rules = question.layout.ruled, question.rules
    min_ratio = question.limits.min_ratio * (1 - SLACK)
    inputs = (question.links[0], question.links[-1]) if question.links else question.input_range
    tied = practical or inputs is not None
    figures = rules.reduce_late * (1 + SLACK), rules.shaft_clearance, *(inputs or (0, np.inf))
    free = not (tied or question.bound_gears or any(question.lowest) or question.whole_powers)
    powers = np.log(question.phi.exact), (0.5 + SLACK) / question.phi.stride if question.whole_powers else np.inf
    kind = practical, tied, free, np.inf if question.smallest_only else question.enough / 200
    return np.array([(min_ratio, *kind, *figures, question.bound_gears, *powers)], TERMS)


def _groups(question: Question) -> NDArray[np.void]:
    limits, rules, groups = question.limits, question.rules, question.formula.groups
    practical = question.layout.ruled
    records, spacing = [], 1
    for at, (group, step) in enumerate(zip(groups, question.group_steps, strict=True)):
        pinned = question.sums[at] if question.sums else None
        sums = max(pinned or 0, 2 * limits.min_teeth), min(pinned or limits.max_sum, limits.max_sum)
        least_low, most_low = (question.lowest[at] if question.lowest else None) or (0, np.inf)
        early = practical and at < len(groups) - 1
        most_ratio = min(limits.max_ratio, rules.max_early_ratio if early else np.inf) * (1 + SLACK)
        gap = max(rules.block_gap, 1) if practical and rules.slides(group.pairs, step) else 1
        records.append(
            (group.pairs, spacing, group.back_gear, *sums, least_low, most_low, most_ratio, gap, sums[0] - 1, 0)
        )
        spacing *= group.pairs
    return np.array(records, GROUP)


@lru_cache(maxsize=256)
def _paths(sizes: tuple[int, ...]) -> Indices:
    formula = Formula.of(sizes)
    used = (np.array(formula.choices()) > 0) @ (1 << np.arange(len(formula.groups)))
    table = np.zeros((1 << len(formula.groups), formula.paths + 1), np.uint32)
    for mask, row in enumerate(table):
        within = np.flatnonzero(used & ~mask == 0)
        row[: len(within) + 1] = len(within), *within
    return table
