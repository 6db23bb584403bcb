"""The limits on any gearbox, and the four rules of the practical layout."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from toothtables.kinematics.formula import Group
from toothtables.kinematics.series import Phi
from toothtables.kinematics.teeth import Pair, Stage, Teeth, tooth_sum

SLACK = 1e-12
"""Relative slack that keeps a limit inclusive: 21/20 must not miss 1.05 by binary rounding."""

ROUND_OFF = 1e-9
"""Percentage points within which two errors are equal: far above binary rounding, far below any printed digit."""

TOUCHING_GAP = 4
"""Teeth. A gear so much smaller than its neighbour just touches that one's mate, as each tip adds a module."""

FAR_SUM = 0.05
"""The share by which a pair's tooth sum may differ from its group's, and still pass for one with a profile shift."""


class Layout(StrEnum):
    PRACTICAL = "practical"
    COMPACT = "compact"
    TEXTBOOK = "textbook"

    @property
    def ruled(self) -> bool:
        """Whether the practical rules hold."""
        return self is not Layout.COMPACT


MAIN_LAYOUTS = (Layout.PRACTICAL, Layout.COMPACT)
"""Those under the profile's own limits."""


@dataclass(frozen=True)
class Limits:
    """What holds in both layouts. Every limit is inclusive; scatter is in per cent."""

    min_teeth: int
    max_sum: int
    min_ratio: float
    max_ratio: float
    max_scatter: float
    forbidden_teeth: tuple[int, ...]

    def cuttable(self, teeth: int) -> bool:
        return teeth >= self.min_teeth and teeth not in self.forbidden_teeth

    def admits(self, pair: Pair) -> bool:
        lowest, highest = self._ratios
        return (
            self.cuttable(pair.driving)
            and self.cuttable(pair.driven)
            and pair.tooth_sum <= self.max_sum
            and lowest <= pair.ratio <= highest
        )

    def pairs(self) -> list[Pair]:
        """Every pair within the limits, by tooth sum and then by ratio."""
        gears, (lowest, highest) = set(filter(self.cuttable, range(self.max_sum))), self._ratios
        every = ((z, total - z) for total in range(self.max_sum + 1) for z in range(total) if z in gears)
        return [Pair(z, mate) for z, mate in every if mate in gears and lowest <= z / mate <= highest]

    @property
    def _ratios(self) -> tuple[float, float]:
        return self.min_ratio * (1 - SLACK), self.max_ratio * (1 + SLACK)

    def max_range(self, group: Group) -> float:
        """The most by which a group's highest ratio can exceed its lowest."""
        return 1 / self.min_ratio**2 if group.back_gear else self.max_ratio / self.min_ratio

    def spans(self, group: Group, phi: Phi) -> bool:
        return phi.power(group.span) <= self.max_range(group) * (1 + SLACK)


class Rule(StrEnum):
    SLOW_EARLY_SHAFTS = "slow early shafts"
    SLIDING_BLOCK = "sliding block"
    REDUCE_LATE = "reduce late"
    SHAFT_CLEARANCE = "shaft clearance"


@dataclass(frozen=True)
class Breach:
    """A rule that a gearbox breaks at a group (from 1): the figure that it has, and the one allowed."""

    rule: Rule
    group: int
    found: float
    allowed: float

    def __str__(self) -> str:
        found, allowed = f"{self.found:.4g}", f"{self.allowed:.4g}"
        how = {
            Rule.SLOW_EARLY_SHAFTS: f"has a ratio of {found}, above {allowed}",
            Rule.SLIDING_BLOCK: f"has driving gears {found} teeth apart, fewer than {allowed}",
            Rule.REDUCE_LATE: f"has a lowest ratio of {found}, above {allowed}",
            Rule.SHAFT_CLEARANCE: f"has a tooth sum of {found}, where its neighbour's gear needs {allowed}",
        }
        return f"{self.rule}: group {self.group} {how[self.rule]}"


@dataclass(frozen=True)
class Rules:
    """The figures of the practical layout, all inclusive."""

    max_early_ratio: float
    block_pairs: int
    block_step: float
    block_gap: int
    reduce_late: float
    shaft_clearance: int

    def slides(self, pairs: int, step: float) -> bool:
        """Whether a group is one sliding block. Its step counts by its two-decimal name: 10^0.1 is 1.26."""
        return pairs == self.block_pairs and round(step, 2) >= self.block_step

    def splits_block(self, stage: Stage) -> bool:
        """Whether a group's driving gears come too close to slide as one block."""
        return len(stage) >= self.block_pairs and _least_gap(stage) < self.block_gap

    def tips_touch(self, stage: Stage) -> bool:
        """Whether a block that is not split passes its mates only with its tips turned down."""
        return len(stage) == self.block_pairs and self.block_gap <= _least_gap(stage) <= TOUCHING_GAP

    def breaches(self, teeth: Teeth, steps: list[float]) -> list[Breach]:
        """Every rule that groups in shaft order break; `steps` has each group's φ^characteristic."""
        return [*self._within_groups(teeth, steps), *self._between_groups(teeth)]

    def _within_groups(self, teeth: Teeth, steps: list[float]) -> Iterator[Breach]:
        for number, (stage, step) in enumerate(zip(teeth, steps, strict=True), 1):
            highest = max(choice.ratio for choice in stage)
            if number < len(teeth) and highest > self.max_early_ratio * (1 + SLACK):
                yield Breach(Rule.SLOW_EARLY_SHAFTS, number, highest, self.max_early_ratio)
            if self.slides(len(stage), step) and self.splits_block(stage):
                yield Breach(Rule.SLIDING_BLOCK, number, _least_gap(stage), self.block_gap)

    def _between_groups(self, teeth: Teeth) -> Iterator[Breach]:
        for number, (before, after) in enumerate(pairwise(teeth), 2):
            lowest = min(choice.ratio for choice in after)
            allowed = self.reduce_late * min(choice.ratio for choice in _without_strays(before))
            if lowest > allowed * (1 + SLACK) and not any(len(choice.pairs) > 1 for choice in after):
                yield Breach(Rule.REDUCE_LATE, number, lowest, allowed)
            driven = [choice.pairs[-1].driven for choice in _without_strays(before) if choice.pairs]
            driving = _driving(_without_strays(after))
            if driven and driving:
                for group, stage, gear in ((number, after, max(driven)), (number - 1, before, max(driving))):
                    if gear + self.shaft_clearance > tooth_sum(stage):
                        yield Breach(Rule.SHAFT_CLEARANCE, group, tooth_sum(stage), gear + self.shaft_clearance)


def _without_strays(stage: Stage) -> Stage:
    """A pair far off the sum of most of its group is mistyped or of another module, and no measure for a neighbour."""
    sums = [tooth_sum((choice,)) for choice in stage]
    usual = max(sums, key=sums.count)
    if 2 * sums.count(usual) <= len(stage):
        return stage
    return tuple(choice for choice, own in zip(stage, sums, strict=True) if abs(own - usual) <= FAR_SUM * usual)


def _driving(stage: Stage) -> list[int]:
    return sorted(choice.pairs[0].driving for choice in stage if choice.pairs)


def _least_gap(stage: Stage) -> float:
    return min((larger - smaller for smaller, larger in pairwise(_driving(stage))), default=float("inf"))
