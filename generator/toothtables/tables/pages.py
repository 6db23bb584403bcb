"""Which formula a page of the desk handbook has: the one whose best rows stand highest in the order of merit.

Searching every table of every rival would take longer than all the rest of a build. So each rival starts from a bound,
the best that its rows could be. Only the rival with the best bound is searched further, which can only worsen that
bound, until the leader's is exact.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import Any, NamedTuple

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.merit import Merit, Order, merit_of_formula
from toothtables.kinematics.series import Phi
from toothtables.search.board import Ints
from toothtables.search.fronts import packed_front, packed_fronts
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.best import best_rows
from toothtables.tables.bounds import Bounds
from toothtables.tables.figures import figures_of

_LARGEST_BATCH = 10  # tables searched at one go: it changes the speed only


class Standing(NamedTuple):
    """A formula by its best practical rows, the least being the best. The middle four count selections."""

    gears: int
    misses_tolerance: int
    split_block: int
    back_gear: int
    large_group: int
    mean_cost: float


def standing(best: Sequence[Merit], order: Order) -> Standing:
    return Standing(
        gears=best[0].gears,
        misses_tolerance=sum(merit.misses_tolerance for merit in best),
        split_block=sum(merit.split_block for merit in best),
        back_gear=sum(merit.back_gear for merit in best),
        large_group=sum(merit.large_group for merit in best),
        mean_cost=round(math.fsum(map(order.cost, best)) / len(best), 6),
    )


def page_formula(profile: Profile, phi: Phi, formulas: Sequence[Formula]) -> Formula | None:
    """The best of some formulas of one number of steps with practical rows in every selection; of equals, the first."""
    bounds = Bounds(profile, phi, formulas[0].steps)
    rivals = [_Rival(profile, phi, formula, bounds) for formula in formulas]
    queue = [(standing(rival.merits, rival.order), place) for place, rival in enumerate(rivals)]
    heapq.heapify(queue)
    while queue:
        _, place = heapq.heappop(queue)
        leader = rivals[place]
        if leader.is_exact:
            return leader.formula
        if leader.search_further():
            heapq.heappush(queue, (standing(leader.merits, leader.order), place))
    return None


class _Stage(IntEnum):
    """Where a table's best row is sought next. The first search is the quicker, and settles what counts first."""

    WITHIN_TOLERANCE = 0
    BEYOND_TOLERANCE = 1
    FOUND = 2


class _Rival:
    """By selection, `merits` has the best row's or a bound on it, and `stages` the search that comes next."""

    def __init__(self, profile: Profile, phi: Phi, formula: Formula, bounds: Bounds) -> None:
        self.profile, self.phi, self.formula, self.bounds = profile, phi, formula, bounds
        self.order, self.strictest = Order(profile.merit), profile.grading.grades[-1].width
        self.must_split = bounds.must_split(formula)
        keeps = merit_of_formula(formula, profile.merit)._replace(split_block=self.must_split)
        misses, certain = keeps._replace(misses_tolerance=True), bounds.must_miss_tolerance(formula)
        self.merits = [misses if miss else keeps for miss in certain]
        self.stages = [_Stage.BEYOND_TOLERANCE if miss else _Stage.WITHIN_TOLERANCE for miss in certain]
        self.batches, self.has_size_bound = dict.fromkeys(_Stage, 1), False

    @property
    def is_exact(self) -> bool:
        return min(self.stages) is _Stage.FOUND

    def search_further(self) -> bool:
        """Search a few tables, and twice as many the next time. False where one is empty."""
        if self.stages.count(_Stage.FOUND) > 1 and not self.has_size_bound:
            self._bound_sizes()
            return True
        stage, firsts = min(self.stages), self.profile.series.firsts
        selections = [at for at, own in enumerate(self.stages) if own is stage][: self.batches[stage]]
        self.batches[stage] = min(2 * self.batches[stage], _LARGEST_BATCH)
        questions = [
            Question.of(self.profile, self.phi, self.formula, firsts[at], Layout.PRACTICAL) for at in selections
        ]
        figures = figures_of(questions, self.profile, self._fronts(questions, stage))
        for at, best in zip(selections, best_rows(figures, self.formula, self.profile), strict=True):
            if stage is _Stage.WITHIN_TOLERANCE and (best is None or best.merit.misses_tolerance):
                self.merits[at] = self.merits[at]._replace(misses_tolerance=True)
                self.stages[at] = _Stage.BEYOND_TOLERANCE
            elif best is None:
                return False
            else:
                self.merits[at], self.stages[at] = best.merit, _Stage.FOUND
        return True

    def _bound_sizes(self) -> None:
        """The bound is for rows as good as hoped. Any other loses on a point that comes before cost."""
        scatter = self.profile.limits.max_scatter
        if not any(merit.misses_tolerance for merit in self.merits):
            scatter = min(scatter, self.bounds.tolerated_scatters[1])
        size = self.bounds.least_size(self.formula, scatter, whole_blocks=not self.must_split)
        for at, stage in enumerate(self.stages):
            if stage is not _Stage.FOUND:
                self.merits[at] = self.merits[at]._replace(size=size, grade_width=self.strictest)
        self.has_size_bound = True

    def _fronts(self, questions: Sequence[Question], stage: _Stage) -> list[Ints]:
        """As much of each table as can hold its best row. The least accurate rows take most of a search's work."""

        def search(**limits: Any) -> list[Ints]:
            return list(packed_fronts(replace(questions[0], **limits), [question.terms for question in questions]))

        # Where only some rows split a block, the best may lie anywhere. Otherwise none follows the strictest grade.
        anywhere = self.bounds.may_split(self.formula) and not self.must_split
        if stage is _Stage.WITHIN_TOLERANCE:
            surely, at_most = self.bounds.tolerated_scatters
            return search(to_beat=((0, at_most),), enough=0 if anywhere else min(surely, self.strictest))
        if anywhere:
            return search()
        strict = search(to_beat=((0, self.strictest),), smallest_only=True)
        return [packed_front(self._no_dearer(each, rows)) for each, rows in zip(questions, strict, strict=True)]

    def _no_dearer(self, question: Question, strict: Ints) -> Question:
        """For the rows that cost no more than the first of the strictest grade, if there is one."""
        if not len(strict):
            return question
        size, price = int(strict[0, :, 0].sum()), self.profile.merit.grade_price
        widths = [grade.width for grade in self.profile.grading.grades]
        # Past the size at which a grade costs as much as that row, a row needs the next grade.
        even = [math.ceil(size / math.pow(price, width - self.strictest)) + 1 for width in widths]
        return replace(question, to_beat=tuple(zip(even, [*widths[1:], -1.0], strict=True)))
