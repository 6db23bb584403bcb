"""What is certain of a formula's practical rows before its tables are searched."""

import math
from dataclasses import replace

import numpy as np

from toothtables.kinematics.accuracy import rounding_error
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import ROUND_OFF, Layout
from toothtables.kinematics.series import Phi
from toothtables.kinematics.tolerance import textbook_grade
from toothtables.search.fronts import packed_front
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.figures import Whole


class Bounds:
    """For the formulas of one φ and number of steps.

    A row within the first of `tolerated_scatters` keeps the textbook tolerance, and one beyond the second misses it.
    """

    def __init__(self, profile: Profile, phi: Phi, steps: int) -> None:
        series, centre = profile.series, profile.grading.centre
        self._profile, self._phi, self._tolerance = profile, phi, textbook_grade(phi, profile.textbook.tolerance)
        lows, highs = zip(*(self._tolerance.band(series.at(first)) for first in series.firsts), strict=True)
        self.tolerated_scatters = (
            2 * min(min(highs) - centre, centre - max(lows)),
            2 * (min(max(highs) - centre, centre - min(lows)) + ROUND_OFF),
        )
        terms = [series.selection(first, phi, steps) for first in series.firsts]
        # By selection and step.
        self._nominal = np.log([[term.nominal for term in own] for own in terms])
        standard, exact = np.array([[(term.standard, term.exact) for term in own] for own in terms]).transpose(2, 0, 1)
        half = profile.limits.max_scatter / 2 + ROUND_OFF
        self._slowest, self._fastest = (standard + exact * (centre + error) / 100 for error in (-half, half))

    def least_size(self, formula: Formula, scatter: float, whole_blocks: bool) -> int:
        """No practical row within a scatter is smaller, in any selection. It takes one short search.

        Against the exact series all selections are alike, and a row errs there by at most the rounding more.
        """
        profile = self._profile
        question = Question.of(profile, self._phi, formula, profile.series.firsts[0], Layout.PRACTICAL)
        rounding = max(abs(rounding_error(profile.series.at(first))) for first in profile.series.firsts)
        relaxed = replace(
            question,
            terms=tuple(replace(term, standard=term.exact) for term in question.terms),
            limits=replace(question.limits, max_scatter=scatter + 2 * rounding),
            rules=replace(question.rules, block_step=1) if whole_blocks else question.rules,
            smallest_only=True,
        )
        found = packed_front(relaxed)
        return int(found[0, :, 0].sum()) if len(found) else 0

    def must_miss_tolerance(self, formula: Formula) -> list[bool]:
        """By selection, whether no ratios at all could keep the textbook tolerance.

        Two pairs of a group have one quotient, whatever the other groups engage. So the quotients of the nominal speeds
        that they serve may differ by no more than the tolerance on four speeds.
        """
        share = (self._tolerance.high + ROUND_OFF) / 100
        allowed = 2 * math.log((1 + share) / (1 - share)) if share < 1 else math.inf
        misses = np.zeros(len(self._nominal), np.bool_)
        for at in range(len(formula.groups)):
            speeds = self._nominal[:, _steps_by_pair(formula, at)]
            quotients = speeds[:, :, None] - speeds[:, None, :]
            misses |= np.ptp(quotients, axis=3).max(axis=(1, 2)) > allowed
        found: list[bool] = misses.tolist()
        return found

    def may_split(self, formula: Formula) -> bool:
        """Whether a group is large enough to split its block, and no rule forbids it."""
        rules = self._profile.rules
        blocks = (group for group in formula.groups if group.pairs >= rules.block_pairs and not group.back_gear)
        return not all(rules.slides(group.pairs, self._phi.power(group.characteristic)) for group in blocks)

    def must_split(self, formula: Formula) -> bool:
        """Whether some group's ratios lie so close that its block must be split, even on the largest tooth sum."""
        rules, largest_sum = self._profile.rules, self._profile.limits.max_sum
        for at, group in enumerate(formula.groups):
            if group.pairs >= rules.block_pairs and not group.back_gear and self._slowest.min() > 0:
                steps = _steps_by_pair(formula, at)
                widest = (self._fastest[:, steps[-1]] / self._slowest[:, steps[0]]).min(axis=1).max()
                # The driving gears of two ratios differ most where those lie equally far on both sides of 1:1.
                teeth = largest_sum * (math.sqrt(widest) - 1) / (math.sqrt(widest) + 1)
                if teeth < rules.block_gap * (group.pairs - 1):
                    return True
        return False


def _steps_by_pair(formula: Formula, at: int) -> Whole:
    """For each pair of one group, its step on every path through the other groups."""
    others = Formula(formula.groups[:at] + formula.groups[at + 1 :]).path_steps
    group = formula.groups[at]
    steps: Whole = group.characteristic * np.arange(group.pairs)[:, None] + np.array(others)
    return steps
