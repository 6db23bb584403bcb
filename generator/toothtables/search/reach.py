"""Whether a formula's ratios can reach from the input to the speeds at all. Knowing it spares a long search."""

import math

from toothtables.kinematics.limits import SLACK
from toothtables.search.board import path_aims
from toothtables.search.question import Question

_EASE = 1 + 1000 * SLACK


def within_reach(question: Question) -> bool:
    """False only where the question can have no rows: the slowest path is too slow or too fast for any teeth."""
    inputs = (question.links[0], question.links[-1]) if question.links else question.input_range
    if inputs is None:
        return True
    limits, rules, groups, ruled = question.limits, question.rules, question.formula.groups, question.layout.ruled
    aim, width = path_aims(question)
    least, most = (aim + side * width * limits.max_scatter / 200 for side in (-1, 1))
    fastest, low, spacing = inputs[1], math.inf, 1
    for at, group in enumerate(groups):
        # A group's highest ratio is within the limits, and its lowest lies below that by at least its range.
        highest = min(limits.max_ratio, rules.max_early_ratio if ruled and at < len(groups) - 1 else math.inf)
        own = (1 if group.back_gear else highest) * most[0] / least[spacing * (group.pairs - 1)]
        low = min(own, low * rules.reduce_late if ruled and not group.back_gear else math.inf)
        fastest, spacing = fastest * low, spacing * group.pairs
    slowest = inputs[0] * limits.min_ratio ** (len(groups) + question.formula.has_back_gear)
    return bool(slowest <= most[0] * _EASE and least[0] <= fastest * _EASE)
