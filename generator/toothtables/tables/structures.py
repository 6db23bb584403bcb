"""The formulas that give some number of steps, and which of them a designer prefers."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.limits import SLACK
from toothtables.kinematics.series import Phi
from toothtables.standards.profile import Profile

_HANDY_PAIRS = 3


def structure_rank(formula: Formula) -> tuple[int, ...]:
    """The textbook's preferences, the least being the best: no back gear; no group of more than three pairs; overlap in
    the last group only; larger groups first. Formulas that differ only in how far early groups overlap rank alike.
    """
    sizes = formula.sizes
    return (
        formula.has_back_gear,
        max(sizes) > _HANDY_PAIRS,
        Formula(formula.groups[:-1]).overlaps,
        any(before < after for before, after in pairwise(sizes)),
        *(-pairs for pairs in sizes),
    )


def preference(formula: Formula) -> tuple[int, tuple[int, ...], tuple[int, ...]]:
    """A key that puts the best formula first: the fewest gears, then `structure_rank`, then the latest overlap."""
    return formula.gears, structure_rank(formula), tuple(-group.characteristic for group in formula.groups)


def by_preference(profile: Profile, phi: Phi, steps: int, most_pairs: int) -> Iterator[Formula]:
    """The formulas of `by_gears`, the best first."""
    for alike in by_gears(profile, phi, steps, most_pairs):
        yield from sorted(alike, key=preference)


def by_gears(profile: Profile, phi: Phi, steps: int, most_pairs: int) -> Iterator[list[Formula]]:
    """Every formula of so many steps that the practical layout might hold, in lists by rising number of gears.

    They are made a number of gears at a time, since the first few are all that is usually wanted.
    """
    shape, limits = profile.formulas, profile.limits
    sizes = [pairs for pairs in shape.group_sizes if pairs <= most_pairs]
    # An early group's range is at most this. Rounding and scatter may narrow its real range by a little.
    rounding = max(abs(term.standard / term.exact - 1) for term in map(profile.series.at, profile.series.firsts))
    leeway = rounding + (limits.max_scatter / 2 + abs(profile.grading.centre)) / 100
    early_range = profile.rules.max_early_ratio / limits.min_ratio * (1 + leeway) / max(1 - leeway, SLACK)
    early = [Group(pairs, characteristic) for pairs in sizes for characteristic in range(1, steps)]
    early = [group for group in early if group.span < steps and limits.spans(group, phi)]
    early = [group for group in early if phi.power(group.span) <= early_range]
    last = [Group(pairs, characteristic) for pairs in sizes for characteristic in range(1, steps)]
    last += [Group(2, characteristic, back_gear=True) for characteristic in range(1, steps)]
    last_by_size: defaultdict[tuple[int, int], list[Group]] = defaultdict(list)
    for group in last:
        if limits.spans(group, phi):
            last_by_size[group.pairs, group.span].append(group)
    early_spans = [(group, group.span) for group in early]
    widest_early = max((span for _, span in early_spans), default=0)
    widest_last = max((span for _, span in last_by_size), default=0)

    @cache
    def next_groups(least: int, reached: int, groups_left: int) -> list[tuple[Group, int]]:
        """The early groups that may come next, and from which the groups after them can still reach the last step."""
        shortest = steps - reached - (groups_left - 2) * widest_early - widest_last
        fitting = (each for each in early_spans if shortest <= each[1] < steps - reached)
        return [(group, span) for group, span in fitting if least <= group.characteristic <= reached]

    @cache
    def endings(least: int, reached: int, pairs_left: int, groups_left: int) -> list[tuple[Group, ...]]:
        """Every way to go on from `reached` steps, with characteristics from `least` up. Many formulas share each."""
        found: list[tuple[Group, ...]] = [
            (group,)
            for group in last_by_size[pairs_left, steps - reached]
            if least <= group.characteristic <= reached and not (group.back_gear and reached == 1)
        ]
        for group, span in next_groups(least, reached, groups_left) if groups_left > 1 else ():
            if 2 <= pairs_left - group.pairs <= (groups_left - 1) * max(most_pairs, 2):
                rests = endings(group.characteristic, reached + span, pairs_left - group.pairs, groups_left - 1)
                found += [(group, *rest) for rest in rests]
        return found

    for pairs in range(2, shape.max_groups * most_pairs + 1):
        yield list(map(Formula, endings(1, 1, pairs, shape.max_groups)))
