"""Everything that a row says, worked out again from its teeth."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from toothtables.verify.standard import EQUAL, Standard, as_written
from toothtables.verify.structure import Structure

Figures = dict[str, Any]
"""A row under the names of its columns, with its numbers unrounded."""

_PAIR = re.compile(r"([1-9][0-9]{0,3})/([1-9][0-9]{0,3})")
_HALVINGS = 52


@dataclass(frozen=True)
class Group:
    """`faults` hold in any layout. `gap` is the least difference between neighbouring driving gears.

    A back gear's `pairs` are the two in series, and its `ratios` their product and 1.
    """

    pairs: tuple[tuple[int, int], ...]
    ratios: tuple[float, ...]
    ratios_text: str
    tooth_sum: int
    field: float
    field_text: str
    gap: float
    faults: tuple[str, ...]
    textbook_faults: tuple[str, ...]
    back_gear: bool


class Gearboxes:
    """Reads and judges the teeth of one φ and formula. Its rows share most of their groups, which are kept."""

    def __init__(self, standard: Standard, structure: Structure) -> None:
        self.standard, self.structure = standard, structure
        self._groups: dict[tuple[int, str], Group | None] = {}
        self._early = as_written(standard.rules.max_early_ratio).as_integer_ratio()
        self._late = as_written(standard.rules.reduce_late).as_integer_ratio()
        self._sliding = [group for group in range(len(structure.sizes)) if standard.slides(structure, group)]

    def read(self, teeth: str) -> list[Group] | None:
        """None where the text is not the teeth of this formula."""
        texts = list(enumerate(teeth.split(" ")))
        if len(texts) != len(self.structure.sizes):
            return None
        for text in texts:
            if text not in self._groups:
                self._groups[text] = self._group(*text)
        groups = [group for text in texts if (group := self._groups[text])]
        return groups if len(groups) == len(texts) else None

    def _group(self, place: int, text: str) -> Group | None:
        back_gear = self.structure.is_back_gear(place)
        if back_gear != text.endswith(",1"):
            return None
        matches = [_PAIR.fullmatch(pair) for pair in (text[:-2].split("*") if back_gear else text.split(","))]
        pairs = tuple((int(match[1]), int(match[2])) for match in matches if match)
        if not len(pairs) == len(matches) == self.structure.sizes[place]:
            return None
        ratios = tuple(driving / driven for driving, driven in pairs)
        ratios = (math.prod(ratios), 1.0) if back_gear else ratios
        step = self.structure.characteristics[place]
        reduced = [ratio / self.structure.power(step * rank) for rank, ratio in enumerate(ratios)]
        field = 100 * (max(reduced) - min(reduced)) / ratios[0]
        faults, textbook_faults = (
            tuple(f"group {place + 1} {fault}" for fault in self._outside_limits(pairs, ratios, layout))
            for layout in ("practical", "textbook")
        )
        return Group(
            pairs,
            ratios,
            ",".join(f"{ratio:.6f}" for ratio in ratios),
            max(map(sum, pairs)),
            field,
            f"{field:.6f}",
            math.inf if back_gear else min(later[0] - earlier[0] for earlier, later in pairwise(pairs)),
            faults,
            textbook_faults,
            back_gear,
        )

    def _outside_limits(self, pairs: Sequence[tuple[int, int]], ratios: Sequence[float], layout: str) -> Iterator[str]:
        limits = self.standard.limits_of(layout)
        lowest, highest = as_written(limits.min_ratio), as_written(limits.max_ratio)
        sums = sorted({driving + driven for driving, driven in pairs})
        if len(sums) > 1:
            yield f"has unequal tooth sums, {' and '.join(map(str, sums))}"
        elif any(earlier >= later for earlier, later in pairwise(ratios)):
            yield "has ratios that do not rise"
        if sums[-1] > limits.max_sum:
            yield f"has a tooth sum of {sums[-1]}, above {limits.max_sum}"
        for driving, driven in pairs:
            if min(driving, driven) < limits.min_teeth:
                yield f"has {driving}/{driven}, with fewer than {limits.min_teeth} teeth"
            if limits.forbidden_teeth & {driving, driven}:
                yield f"has {driving}/{driven}, with a forbidden tooth number"
            too_low = driving * lowest.denominator < driven * lowest.numerator
            if too_low or driving * highest.denominator > driven * highest.numerator:
                yield f"has {driving}/{driven}, outside the ratios {limits.min_ratio} to {limits.max_ratio}"

    def broken_rule(self, groups: Sequence[Group]) -> str | None:
        """The first practical rule that some groups break, in whole numbers."""
        rules = self.standard.rules
        if any(groups[place].gap < rules.block_gap for place in self._sliding):
            return "sliding block"
        for first, second in pairwise(groups):
            (slow_driving, slow_driven), (fast_driving, fast_driven) = first.pairs[0], first.pairs[-1]
            if fast_driving * self._early[1] > fast_driven * self._early[0]:
                return "slow early shafts"
            driving, driven = second.pairs[0]
            if not second.back_gear and driving * slow_driven * self._late[1] > driven * slow_driving * self._late[0]:
                return "reduce late"
            largest_driving = driving if second.back_gear else second.pairs[-1][0]
            room = min(second.tooth_sum - slow_driven, first.tooth_sum - largest_driving)
            if room < rules.shaft_clearance:
                return "shaft clearance"
        return None

    def figures(self, gearboxes: Sequence[Sequence[Group]], selections: Sequence[int]) -> Iterator[Figures]:
        """The columns that follow from the teeth and the selection alone."""
        standard, structure = self.standard, self.structure
        if not gearboxes:
            return
        speeds = np.array([standard.speeds(structure, selection) for selection in range(len(standard.series))])
        steps = np.array(structure.path_steps)
        measured_from, exact = np.ascontiguousarray(speeds[:, :, steps][list(selections)].transpose(1, 2, 0))
        ratio = np.ones_like(exact)
        for place, pairs in enumerate(structure.sizes):
            taken = np.arange(len(steps)) // math.prod(structure.sizes[:place]) % pairs
            ratio *= np.array([groups[place].ratios for groups in gearboxes]).T[taken]

        # Every error rises with the input speed, so halving finds the one at which the extremes mirror each other.
        slope, offset = 100 * ratio / exact, 100 * measured_from / exact + standard.centre
        low, high = (offset / slope).min(axis=0), (offset / slope).max(axis=0)
        for _ in range(_HALVINGS):
            speed = (low + high) / 2
            errors = speed * slope - offset
            too_fast = errors.max(axis=0) + errors.min(axis=0) > 0
            low, high = np.where(too_fast, low, speed), np.where(too_fast, speed, high)
        errors += standard.centre
        w_max, w_min, exact_input = errors.max(axis=0), errors.min(axis=0), exact[0] / ratio[0]
        nominal = np.array([standard.nominal_speeds(structure, place) for place in range(len(standard.series))])
        nominal = nominal[:, steps][list(selections)].T
        tolerance = standard.textbook.tolerance * (float(structure.phi) - 1) if standard.textbook else math.inf
        shafts = np.cumprod([[1, *(group.ratios[-1] for group in groups[:-1])] for groups in gearboxes], axis=1)
        bands = (standard.grades[name] for name in standard.strictest_first)
        met = [(lower - EQUAL <= w_min) & (w_max <= upper + EQUAL) for lower, upper in bands]
        columns = {
            "scatter": w_max - w_min,
            "input_speed": speed,
            "w_max": w_max,
            "w_max_step": 1 + np.where(errors >= w_max - EQUAL, steps[:, None], structure.steps).min(axis=0),
            "w_min": w_min,
            "w_min_step": 1 + np.where(errors <= w_min + EQUAL, steps[:, None], structure.steps).min(axis=0),
            "additive_absolute": speed - exact_input,
            "additive_relative": 100 * (speed / exact_input - 1),
            "grade": np.select(met, standard.strictest_first, ""),
            "misses_tolerance": 100 * abs(speed * ratio / nominal - 1).max(axis=0) > tolerance + EQUAL,
            "fast_shaft": speed * shafts.max(axis=1) / nominal[-1] > structure.power(1) * (1 + EQUAL),
        }
        rules = standard.rules
        for groups, *values in zip(gearboxes, *(column.tolist() for column in columns.values()), strict=True):
            yield dict(
                zip(columns, values, strict=True),
                size=sum(group.tooth_sum for group in groups),
                split_block=any(len(g.pairs) >= rules.block_pairs and g.gap < rules.block_gap for g in groups),
                groups=groups,
            )


def agrees(shown: str, value: float, decimals: int | None = None) -> bool:
    """Whether a printed figure is a value, rightly rounded to its own decimals or to those given.

    A value on the very edge between two figures is both. One rounded for reading may have had six decimals first.

    >>> agrees("−1,22", -1.2199), agrees("1.915219", 1.9152181, 6), agrees("0.313", 0.3125), agrees("2", 2.01)
    (True, False, True, False)
    """
    figure = shown.replace(",", ".").replace("−", "-").removeprefix("+")
    own = len(figure.partition(".")[2])
    if own != (decimals or max(own, 2)):
        return False
    return any(figure == f"{near:z.{own}f}" for near in (value, value - 1e-10, value + 1e-10, round(value, 6)))
