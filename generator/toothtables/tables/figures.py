"""The figures of many rows at once, from their teeth. None comes from the search."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from toothtables.kinematics.accuracy import Floats, balance
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.limits import ROUND_OFF, Rules
from toothtables.kinematics.tolerance import tolerance_limit
from toothtables.search.board import Ints
from toothtables.search.question import Question
from toothtables.standards.profile import Profile

Whole = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Figures:
    """Of some tables of one φ and formula, with an element for each row. `tables` says which rows each table has.

    `teeth` are packed as the search packs them. `grade` counts the profile's grades from the loosest, with 0 for none.
    `exact_input` puts step 1 on its exact value. With `fast_shaft`, a shaft before the spindle turns more than a step
    faster than the last speed.
    """

    tables: list[slice]
    teeth: Whole
    size: Whole
    input_speed: Floats
    exact_input: Floats
    w_max: Floats
    w_max_step: Whole
    w_min: Floats
    w_min_step: Whole
    grade: Whole
    split_block: Flags
    misses_tolerance: Flags
    fast_shaft: Flags


def figures_of(questions: Sequence[Question], profile: Profile, fronts: Sequence[Ints]) -> Figures:
    """A build has over half a million rows, so all is done a column at a time."""
    phi, formula, counts = questions[0].phi, questions[0].formula, [len(front) for front in fronts]
    teeth = np.concatenate(fronts).astype(np.int64)
    tables = [slice(*ends) for ends in pairwise(accumulate(counts, initial=0))]
    ratios, fastest_shaft = _path_ratios(teeth, formula)

    speeds = np.array([[(term.nominal, term.standard, term.exact) for term in each.terms] for each in questions])
    nominal, standard, exact = speeds.transpose(2, 0, 1)[:, :, formula.path_steps].repeat(counts, axis=1)
    inputs = balance(ratios, standard, exact, questions[0].centre)
    actual = inputs[:, None] * ratios
    errors = 100 * (actual - standard) / exact
    (w_max, max_step), (fall, min_step) = (_extreme(each, formula.path_steps) for each in (errors, -errors))
    grades = np.zeros(len(teeth), np.int64)
    for number, grade in enumerate(profile.grading.grades, 1):
        grades[(grade.low - ROUND_OFF <= -fall) & (w_max <= grade.high + ROUND_OFF)] = number

    tolerance = tolerance_limit(phi, profile.textbook.tolerance)
    splits = [_splits(teeth[:, at], group, profile.rules) for at, group in enumerate(formula.groups)]
    return Figures(
        tables=tables,
        teeth=teeth,
        size=teeth[:, :, 0].sum(axis=1),
        input_speed=inputs,
        exact_input=exact[:, 0] / ratios[:, 0],
        w_max=w_max,
        w_max_step=max_step,
        w_min=-fall,
        w_min_step=min_step,
        grade=grades,
        split_block=np.logical_or.reduce(splits),
        misses_tolerance=100 * np.abs(actual / nominal - 1).max(axis=1) > tolerance + ROUND_OFF,
        fast_shaft=inputs * fastest_shaft > nominal[:, -1] * phi.exact * (1 + ROUND_OFF),
    )


def group_ratios(teeth: Whole, group: Group) -> Floats:
    """By row, the ratio of each way through one group."""
    driving = teeth[:, 1 : group.pairs + 1]
    ratios = driving / (teeth[:, :1] - driving)
    return np.column_stack([ratios.prod(axis=1), np.ones(len(teeth))]) if group.back_gear else ratios


def _path_ratios(teeth: Whole, formula: Formula) -> tuple[Floats, Floats]:
    """By row: the ratio of each path, and the highest speed of any shaft before the spindle over the input's."""
    ratios, fastest = np.ones((len(teeth), 1)), np.ones(len(teeth))
    for at, group in enumerate(formula.groups):
        fastest = np.maximum(fastest, ratios[:, -1])
        own = group_ratios(teeth[:, at], group)
        ratios = (own[:, :, None] * ratios[:, None]).reshape(len(teeth), group.pairs * ratios.shape[1])
    return ratios, fastest


def _splits(teeth: Whole, group: Group, rules: Rules) -> Flags:
    if group.back_gear or group.pairs < rules.block_pairs:
        return np.zeros(len(teeth), np.bool_)
    too_close: Flags = np.diff(teeth[:, 1 : group.pairs + 1]).min(axis=1) < rules.block_gap
    return too_close


def _extreme(errors: Floats, path_steps: Sequence[int]) -> tuple[Floats, Whole]:
    """Each row's largest error, and the slowest step that has it."""
    largest = errors.max(axis=1)
    steps = np.where(errors >= largest[:, None] - ROUND_OFF, np.array(path_steps) + 1, np.iinfo(np.int64).max)
    return largest, steps.min(axis=1)
