"""The wider catalogue: the formulas that it takes a search to list."""

import heapq
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache, partial
from itertools import takewhile

import numpy as np

from toothtables.kinematics.accuracy import Floats, balancing_input, step_errors
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.limits import ROUND_OFF, Layout
from toothtables.kinematics.series import Phi
from toothtables.search.fronts import packed_front, unpack
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import plain_formulas
from toothtables.tables.pages import page_formula
from toothtables.tables.structures import by_preference, preference

_MOST_PAIRS = 4  # two sliding blocks; a larger group with overlap besides is a box that nobody builds


def wider_formulas(profile: Profile, phi: Phi, steps: int) -> list[Formula]:
    """What the catalogue has besides its plain entries, by gears and then by name. All have rows in every selection.

    One is the page's formula. Where there is no plain entry, the textbook's choice is another, and if that has a back
    gear while one more pair would do instead, so is that other kind of gearbox.
    """
    first_filled = partial(_first_filled, profile, phi)
    plain = plain_formulas(profile, phi, steps)
    large = sorted((formula for formula in plain if max(formula.sizes) > _MOST_PAIRS), key=preference)
    formulas = heapq.merge(by_preference(profile, phi, steps, _MOST_PAIRS), large, key=preference)
    textbooks = first_filled(formulas)
    if textbooks is None:
        return []
    one_more_pair = textbooks.has_back_gear and not plain
    following = list(takewhile(lambda formula: formula.gears <= textbooks.gears + 2 * one_more_pair, formulas))
    rivals = [textbooks, *(formula for formula in following if formula.gears == textbooks.gears)]
    chosen = [page_formula(profile, phi, rivals) if len(rivals) > 1 else textbooks]
    if not plain:
        chosen.append(textbooks)
    if one_more_pair:
        chosen.append(first_filled(formula for formula in following if not formula.has_back_gear))
    found = {formula for formula in chosen if formula and formula not in plain}
    return sorted(found, key=lambda formula: (formula.gears, formula.name))


def _first_filled(profile: Profile, phi: Phi, formulas: Iterable[Formula]) -> Formula | None:
    """The first with practical rows in every selection. That is nearly always the very first, so it is just tried."""
    for failures, formula in enumerate(formulas):
        beginnings = (formula.groups[:count] for count in range(1, len(formula.groups)))
        if failures and not all(_can_begin(profile, phi, groups) for groups in beginnings):
            continue
        if _fills_every_selection(profile, phi, formula):
            return formula
    return None


@lru_cache(maxsize=1 << 14)
def _can_begin(profile: Profile, phi: Phi, groups: tuple[Group, ...]) -> bool:
    """A gearbox's first groups are a gearbox too, for its slowest steps. Thousands of formulas may begin with them."""
    slow = replace(profile.limits, max_ratio=min(profile.limits.max_ratio, profile.rules.max_early_ratio))
    return _fills_every_selection(replace(profile, limits=slow), phi, Formula(groups))


def _fills_every_selection(profile: Profile, phi: Phi, formula: Formula) -> bool:
    """Teeth that one selection has are within the limits and rules of all, so only their scatter is left to try."""
    ratios = None
    for first in profile.series.firsts:
        question = Question.of(profile, phi, formula, first, Layout.PRACTICAL)
        if ratios is None or _scatter(question, ratios) > profile.limits.max_scatter - ROUND_OFF:
            if not len(found := packed_front(question)):
                return False
            teeth = unpack(formula, found)[-1]
            ratios = np.array(
                [
                    math.prod(stage[pair].ratio for stage, pair in zip(teeth, path, strict=True))
                    for path in formula.choices()
                ]
            )
    return True


def _scatter(question: Question, ratios: Floats) -> float:
    terms = [question.terms[step] for step in question.formula.path_steps]
    return float(np.ptp(step_errors(balancing_input(ratios, terms, question.centre) * ratios, terms)))
