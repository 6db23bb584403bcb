"""Small tables solved again by trying the gearboxes of each size in turn.

It skips only this: a group whose own steps already scatter more than the last row, whatever the other group is.
"""

import math

import numpy as np
from numpy.typing import NDArray

from toothtables.verify.standard import EQUAL, Standard, Structure, as_written

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

MOST_GROUPS, MOST_STEPS = 2, 12
_MOST_AT_ONCE = 4_000_000
_MOST_TRIED = 3_000_000


class TooLarge(Exception):
    """The profile's limits leave more gearboxes than are worth trying one by one."""


def is_small(structure: Structure) -> bool:
    return len(structure.sizes) <= MOST_GROUPS and structure.steps <= MOST_STEPS


class BruteForce:
    """A group is a line of integers: its driving gears, and last its tooth sum."""

    def __init__(self, standard: Standard, structure: Structure, selection: int, layout: str) -> None:
        self.standard, self.structure, self.practical = standard, structure, layout == "practical"
        measured_from, self.exact = np.array(standard.speeds(structure, selection))
        self.aim = measured_from / self.exact + standard.centre / 100
        self.tried = 0

    def front(self) -> list[tuple[int, float]]:
        """The size and scatter of every row."""
        limits, sizes = self.standard.limits, self.structure.sizes
        least, count = 2 * limits.min_teeth, len(sizes)
        groups = [np.empty((0, pairs + 1), np.int64) for pairs in sizes]
        own_scatter = [np.empty(0) for _ in sizes]
        rows, to_beat = [], limits.max_scatter + EQUAL
        for size in range(count * least, count * limits.max_sum + 1):
            for place in range(count):
                if (tooth_sum := size - (count - 1) * least) <= limits.max_sum:
                    new, scatter = self._groups(place, tooth_sum, to_beat)
                    groups[place] = np.concatenate([groups[place], new])
                    own_scatter[place] = np.concatenate([own_scatter[place], scatter])
                hopeful = own_scatter[place] <= to_beat + EQUAL
                groups[place], own_scatter[place] = groups[place][hopeful], own_scatter[place][hopeful]
            best = self._best(groups, size)
            if best < to_beat:
                rows.append((size, best))
                to_beat = best - self.standard.front_margin
        return rows

    def _scatter(self, ratios: Floats, steps: Ints) -> Floats:
        """The balanced scatter of some steps: the worst that any two of them have on their own."""
        self.tried += len(ratios)
        if self.tried > _MOST_TRIED:
            raise TooLarge
        reach, aim = np.ascontiguousarray((ratios / self.exact[steps]).T), self.aim[steps]
        worst = np.zeros(len(ratios))
        for j in range(1, len(steps)):
            apart = np.abs(aim[:j, None] * reach[j] - aim[j] * reach[:j]) / (reach[:j] + reach[j])
            worst = np.maximum(worst, 200 * apart.max(axis=0))
        return worst

    def _groups(self, place: int, tooth_sum: int, to_beat: float) -> tuple[Ints, Floats]:
        limits, rules, structure = self.standard.limits, self.standard.rules, self.structure
        lowest, highest = as_written(limits.min_ratio), as_written(limits.max_ratio)
        if self.practical and place + 1 < len(structure.sizes):
            highest = min(highest, as_written(rules.max_early_ratio))
        gap = max(rules.block_gap, 1) if self.practical and self.standard.slides(structure, place) else 1
        fewest = max(limits.min_teeth, math.ceil(tooth_sum * lowest / (1 + lowest)))
        most = min(tooth_sum - limits.min_teeth, math.floor(tooth_sum * highest / (1 + highest)))
        gears = np.arange(fewest, most + 1)
        forbidden = list(limits.forbidden_teeth)
        gears = gears[~np.isin(gears, forbidden) & ~np.isin(tooth_sum - gears, forbidden)]
        steps = np.arange(structure.sizes[place]) * structure.characteristics[place]
        driving = gears[:, None]
        for pairs in range(2, len(steps) + 1):
            known, added = np.nonzero(gears >= driving[:, -1:] + gap)
            driving = np.column_stack([driving[known], gears[added]])
            driving = driving[self._scatter(driving / (tooth_sum - driving), steps[:pairs]) <= to_beat + EQUAL]
        # The group works once for each choice in the other group, on steps with other roundings.
        starts = [step for step in range(structure.steps) if step // steps[1] % len(steps) == 0]
        scatter = np.max([self._scatter(driving / (tooth_sum - driving), start + steps) for start in starts], axis=0)
        return np.column_stack([driving, np.full(len(driving), tooth_sum)]), scatter

    def _best(self, groups: list[Ints], size: int) -> float:
        if len(groups) == 1:
            ratios = _ratios(groups[0][groups[0][:, -1] == size])
        else:
            first, second = groups
            if len(first) * len(second) > 10 * _MOST_AT_ONCE:
                raise TooLarge
            one, other = np.nonzero(first[:, -1:] == size - second[:, -1])
            if len(one) * self.structure.steps > _MOST_AT_ONCE:
                raise TooLarge
            first, second = first[one], second[other]
            if self.practical:
                obeys = self._neighbourly(first, second)
                first, second = first[obeys], second[obeys]
            ratios = (_ratios(second)[:, :, None] * _ratios(first)[:, None]).reshape(-1, self.structure.steps)
        return float(self._scatter(ratios, np.arange(self.structure.steps)).min(initial=np.inf))

    def _neighbourly(self, first: Ints, second: Ints) -> NDArray[np.bool_]:
        rules = self.standard.rules
        largest_driven = first[:, -1] - first[:, 0]
        obeys: NDArray[np.bool_] = (
            (_ratios(second)[:, 0] <= rules.reduce_late * _ratios(first)[:, 0] + 1e-12)
            & (largest_driven + rules.shaft_clearance <= second[:, -1])
            & (second[:, -2] + rules.shaft_clearance <= first[:, -1])
        )
        return obeys


def _ratios(groups: Ints) -> Floats:
    ratios: Floats = groups[:, :-1] / (groups[:, -1:] - groups[:, :-1])
    return ratios
