"""Pairs of gears, the choices that they make up, and the one string in which teeth are written."""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import reduce
from itertools import accumulate
from operator import or_
from typing import NamedTuple, cast

from toothtables.common.figures import plain


class Pair(NamedTuple):
    """Two gears in mesh.

    >>> str(Pair(29, 40)), Pair(29, 40).ratio, Pair(29, 40).tooth_sum
    ('29/40', 0.725, 69)
    """

    driving: int
    driven: int

    @staticmethod
    def of_pulleys(driving: float, driven: float) -> "Pair":
        """Diameters in millimetres, which unlike teeth need not be whole."""
        return Pair(*(int(size) if size.is_integer() else cast(int, size) for size in (driving, driven)))

    @property
    def ratio(self) -> float:
        return self.driving / self.driven

    @property
    def tooth_sum(self) -> int:
        return self.driving + self.driven

    def __str__(self) -> str:
        return f"{self.driving}/{self.driven}"


@dataclass(frozen=True)
class Choice:
    """One way through a stage: pairs and plain factors in series. A direct coupling is the factor 1.

    >>> belt = Choice.belt(125, 250, slip=1.5)
    >>> str(belt), belt.ratio, belt.is_belt
    ('125/250*0.985', 0.4925, True)
    """

    links: tuple[Pair | float, ...]
    written: int = field(default=0, compare=False, repr=False, kw_only=True)
    """Its place in its stage as a user wrote that, which modules follow."""

    @staticmethod
    def belt(driving: int, driven: int, slip: float) -> "Choice":
        """A belt on pulleys of these diameters, in millimetres, with a slip in per cent."""
        return Choice((Pair(driving, driven), round(1 - slip / 100, 9)))

    @property
    def is_geared(self) -> bool:
        """Whether it is gears alone."""
        return self.pairs == self.links

    @property
    def is_belt(self) -> bool:
        """A pair beside a plain factor is a belt: its figures are diameters."""
        return bool(self.pairs) and not self.is_geared

    @property
    def pairs(self) -> tuple[Pair, ...]:
        return tuple(link for link in self.links if isinstance(link, Pair))

    @property
    def ratio(self) -> float:
        return math.prod(link.ratio if isinstance(link, Pair) else link for link in self.links)

    @property
    def first_ratio(self) -> float:
        """That of its first pair, or of its belt with the slip."""
        first = self.links[:2] if self.is_belt else self.links[:1]
        return self.ratio if first == self.links else Choice(first).ratio

    def __str__(self) -> str:
        return "*".join(str(link) if isinstance(link, Pair) else factor_text(link) for link in self.links)


def factor_text(factor: float) -> str:
    """
    >>> factor_text(0.985), factor_text(1 / 1.5)
    ('0.985', '1:1.5')
    """
    # The point stays in 1:3.0, which would otherwise be read back as a pair.
    return min(plain(factor), f"1:{round(1 / factor, 9)}", key=len) if round(factor, 8) != factor else plain(factor)


@dataclass(frozen=True)
class Winding(Choice):
    """One `speed` of a two-speed motor. Its only link is that speed over the motor's lower one."""

    speed: float

    def __str__(self) -> str:
        return plain(self.speed)


DIRECT = Choice((1.0,))

Stage = tuple[Choice, ...]
"""The choices between two shafts: a group, or a constant pair or belt where there is only one."""

Teeth = tuple[Stage, ...]
"""The groups of a gearbox in order of characteristic, each slowest first."""


def is_group(stage: Stage) -> bool:
    """Whether a stage is a group of gears, and not a constant link, stepped pulleys or a motor's two speeds."""
    return len(stage) > 1 and all(choice.is_geared or choice == DIRECT for choice in stage)


def is_motor(stage: Stage) -> bool:
    return isinstance(stage[0], Winding)


def stage_shafts(stages: Teeth) -> list[int]:
    """The shaft, from 0 at the motor, on which each stage starts, and last the spindle.

    A stage adds a shaft for each pair on its longest route, so a back gear's countershaft is one. A motor adds none.

    >>> stage_shafts(parse_teeth("19/42 24/57*26/55,1"))
    [0, 1, 3]
    """
    added = (0 if is_motor(stage) else max(1, *(len(choice.pairs) for choice in stage)) for stage in stages)
    return list(accumulate(added, initial=0))


def ranks(stage: Stage) -> list[int]:
    """Each choice's place in its stage, from 0 for the slowest.

    >>> ranks(parse_teeth("41/52,31/62,36/57")[0])
    [2, 0, 1]
    """
    order = sorted(range(len(stage)), key=lambda at: stage[at].ratio)
    return sorted(range(len(stage)), key=order.__getitem__)


def gear_count(stages: Teeth) -> int:
    """The gears of some stages, with a belt as two. A pair that lies on several routes of a stage counts once.

    >>> gear_count(parse_teeth("125/250*0.985 24/48,30/42,36/36 24/57*24/57,1"))
    12
    """
    return 2 * sum(reduce(or_, (Counter(choice.pairs) for choice in stage)).total() for stage in stages)


def belt_count(stages: Teeth) -> int:
    """The pairs of pulleys. Beside several pairs, a factor makes a belt of one."""
    return sum(len({choice.pairs[0] for choice in stage if choice.is_belt}) for stage in stages)


def tooth_sum(stage: Stage) -> int:
    """A group's tooth sum; the largest, where its pairs differ."""
    return max((pair.tooth_sum for choice in stage for pair in choice.pairs), default=0)


def odd_pairs(stage: Stage) -> tuple[Pair | None, list[Pair]]:
    """Of a group on one centre distance: a pair of its commonest tooth sum, and the pairs of any other sum.

    >>> odd_pairs(parse_teeth("24/48,30/43,36/36")[0])
    (Pair(driving=24, driven=48), [Pair(driving=30, driven=43)])
    """
    if not is_group(stage) or sorted(len(choice.pairs) for choice in stage) not in ([1] * len(stage), [0, 2]):
        return None, []
    pairs = [pair for choice in stage for pair in choice.pairs]
    sums = [pair.tooth_sum for pair in pairs]
    usual = max(pairs, key=lambda pair: (sums.count(pair.tooth_sum), pair.tooth_sum))
    return usual, [pair for pair in pairs if pair.tooth_sum != usual.tooth_sum]


def size(teeth: Teeth) -> int:
    """The sum of the groups' tooth sums. A back gear's counts once.

    >>> size(parse_teeth("24/48,30/42,36/36 24/57*26/55,1"))
    153
    """
    return sum(tooth_sum(stage) for stage in teeth)


def format_teeth(teeth: Teeth) -> str:
    """Groups split by spaces and choices by commas.

    >>> format_teeth(parse_teeth("20/79,66/33 24/57*26/55,1"))
    '20/79,66/33 24/57*26/55,1'
    """
    return " ".join(",".join(map(str, stage)) for stage in teeth)


def parse_teeth(text: str) -> Teeth:
    """Read back what `format_teeth` wrote. What users type goes through `reading`."""

    def link(word: str) -> Pair | float:
        driving, slash, driven = word.partition("/")
        return Pair(int(driving), int(driven)) if slash else float(word)

    return tuple(
        tuple(Choice(tuple(map(link, choice.split("*")))) for choice in stage.split(",")) for stage in text.split()
    )
