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
from typing import NamedTuple

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import ROUND_OFF, Layout
from toothtables.kinematics.merit import Merit, Order, merit_of_formula
from toothtables.kinematics.series import Phi
from toothtables.search.fronts import packed_fronts
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.best import best_rows
from toothtables.tables.bounds import Bounds
from toothtables.tables.figures import figures_of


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
    queue = [(rival.standing(), place) for place, rival in enumerate(rivals)]
    heapq.heapify(queue)
    while queue:
        _, place = heapq.heappop(queue)
        leader = rivals[place]
        if leader.is_exact:
            return leader.formula
        if leader.search_further():
            heapq.heappush(queue, (leader.standing(), place))
    return None


class _Stage(IntEnum):
    """The next search of a table. Each is slower than the one before, and is needed only where that left a doubt."""

    WITHIN_TOLERANCE = 0
    WHOLE = 1
    TO_STRICTEST_GRADE = 2
    DONE = 3


class _Rival:
    """By selection, `merits` has the best row's or a bound on it, and `stages` the search that comes next."""

    def __init__(self, profile: Profile, phi: Phi, formula: Formula, bounds: Bounds) -> None:
        self.profile, self.phi, self.formula, self.bounds = profile, phi, formula, bounds
        hope = merit_of_formula(formula, profile.merit)._replace(
            grade_width=profile.grading.grades[-1].width, split_block=bounds.must_split(formula)
        )
        self.always_splits = hope.split_block
        misses = bounds.must_miss_tolerance(formula)
        self.merits = [hope._replace(misses_tolerance=miss) for miss in misses]
        self.stages = [_Stage.TO_STRICTEST_GRADE if miss else _Stage.WITHIN_TOLERANCE for miss in misses]
        self.batch = 1

    @property
    def is_exact(self) -> bool:
        return min(self.stages) is _Stage.DONE

    def standing(self) -> Standing:
        return standing(self.merits, Order(self.profile.merit))

    def search_further(self) -> bool:
        """Search a few tables, and twice as many the next time. False where one is empty."""
        stage = min(self.stages)
        selections = [at for at, own in enumerate(self.stages) if own is stage][: self.batch]
        self.batch *= 2
        questions = [self._question(at, stage) for at in selections]
        fronts = list(packed_fronts(questions[0], [question.terms for question in questions]))
        figures = figures_of(questions, self.profile, fronts)
        for at, table, best in zip(
            selections, figures.tables, best_rows(figures, self.formula, self.profile), strict=True
        ):
            if stage is _Stage.WITHIN_TOLERANCE and (best is None or best.merit.misses_tolerance):
                self.merits[at] = self.merits[at]._replace(misses_tolerance=True)
                self.stages[at] = _Stage.TO_STRICTEST_GRADE
                continue
            if best is None:
                return False
            last = table.stop - 1
            cut_short = (
                stage is not _Stage.WHOLE
                and figures.w_max[last] - figures.w_min[last] < questions[0].enough + ROUND_OFF
            )
            if cut_short and best.merit.split_block and not self.always_splits:
                self.stages[at] = _Stage.WHOLE  # a larger row may have whole blocks
            else:
                self.merits[at], self.stages[at] = best.merit, _Stage.DONE
        return True

    def _question(self, selection: int, stage: _Stage) -> Question:
        profile, strictest = self.profile, self.profile.grading.grades[-1].width
        question = Question.of(profile, self.phi, self.formula, profile.series.firsts[selection], Layout.PRACTICAL)
        if stage is _Stage.WITHIN_TOLERANCE:
            surely, at_most = self.bounds.tolerated_scatters
            return replace(question, to_beat=((0, at_most),), enough=min(surely, strictest))
        return replace(question, enough=strictest) if stage is _Stage.TO_STRICTEST_GRADE else question
