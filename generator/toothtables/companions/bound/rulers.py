"""Where to put h bound gears so that their speeds leave no gap.

With a second group that mirrors the first, the speeds are φ^(m_a - m_b) for marks m. So a gapless series of 2L + 1
steps is a sparse ruler: marks from 0 to L that measure every whole distance up to L.
"""

from collections.abc import Iterable
from functools import cache
from itertools import accumulate, combinations
from math import comb
from typing import Any

Marks = tuple[int, ...]

GEAR_COUNTS = range(3, 11)

PROVED, BEST_FOUND = "proved least", "best found"
"""A longest ruler is proved least in its gears: no fewer give as many steps, and as few give no more."""


def listed(numbers: Iterable[int]) -> str:
    """Marks or teeth in one cell."""
    return " ".join(map(str, numbers))


def step_count(marks: Marks) -> int:
    return 2 * marks[-1] + 1


def unmeasured(marks: Marks) -> list[int]:
    """The distances that a ruler lacks; each is two gaps in the series.

    >>> unmeasured((0, 1, 4, 6)), unmeasured((0, 1, 2, 6))
    ([], [3])
    """
    return sorted(set(range(1, marks[-1])) - {high - low for low, high in combinations(marks, 2)})


def rule_marks(gears: int) -> Marks:
    """The paper's formula 3: x gaps of 1, then h - x - 2 gaps of x + 2, then one of x + 1, with x = h/2 - 1 rounded up.

    >>> rule_marks(3), rule_marks(4), step_count(rule_marks(8))
    ((0, 1, 3), (0, 1, 4, 6), 45)
    """
    ones = (gears - 1) // 2
    return tuple(accumulate([0, *[1] * ones, *[ones + 2] * (gears - ones - 2), ones + 1]))


@cache
def longest_rulers(gears: int) -> tuple[Marks, ...]:
    """Every longest ruler, in order. Each greater length that the pairs of marks could cover is searched in vain.

    >>> longest_rulers(4)
    ((0, 1, 4, 6), (0, 2, 5, 6))
    """
    return next(filter(None, (_rulers(gears, length) for length in range(comb(gears, 2), 0, -1))))


def ruler_row(gears: int) -> dict[str, Any]:
    """The longest series beside the paper's."""
    marks, rule = longest_rulers(gears)[0], rule_marks(gears)
    found = {"bound_gears": gears, "steps": step_count(marks), "marks": marks, "status": PROVED}
    return found | {"rule_steps": step_count(rule), "rule_marks": rule}


def _rulers(gears: int, length: int) -> tuple[Marks, ...]:
    found: set[Marks] = set()
    seen: set[frozenset[int]] = set()
    every_distance = (1 << length + 1) - 1

    def extend(marks: frozenset[int], measured: int) -> None:
        missing = every_distance & ~measured
        # Each pair of marks still to come measures one distance at most.
        if len(marks) > gears or missing.bit_count() > comb(gears, 2) - comb(len(marks), 2) or marks in seen:
            return
        seen.add(marks)
        if not missing:
            found.update({tuple(sorted(marks)), tuple(sorted(length - mark for mark in marks))})
            return
        # Some two marks must measure the longest distance that is missing, and they have few places to stand.
        distance = missing.bit_length() - 1
        for low in range(length - distance + 1):
            more, now = marks | {low, low + distance}, measured
            if len(more) <= gears:
                for new in more - marks:
                    for mark in more:
                        now |= 1 << abs(mark - new)
                extend(more, now)

    # L - 1 is measured from one end or the other; the other end gives the mirror images.
    extend(frozenset({0, 1, length}), 1 | 1 << 1 | 1 << length - 1 | 1 << length)
    return tuple(sorted(found))
