"""Structure formulas: the groups of a gearbox and their characteristics."""

import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_MARKED_GROUP = re.compile(r"(?:\(1\+1\)|([0-9]+))\(([0-9]+)\)")


@dataclass(frozen=True)
class Group:
    """The pairs between two shafts. A back gear has two choices: two pairs in series, or a direct coupling."""

    pairs: int
    characteristic: int
    back_gear: bool = False

    @property
    def span(self) -> int:
        """The power of φ between the group's lowest and highest ratio."""
        return self.characteristic * (self.pairs - 1)

    @property
    def symbol(self) -> str:
        return "(1+1)" if self.back_gear else str(self.pairs)

    @property
    def gears(self) -> int:
        """A back gear has four: its two pairs, and none for the coupling."""
        return 2 * self.pairs

    @property
    def typeset(self) -> str:
        return self.symbol + str(self.characteristic).translate(_SUBSCRIPTS)


@dataclass(frozen=True)
class Formula:
    """Groups in order of characteristic. A drive with none has one speed.

    >>> formula = Formula.of([6, 3, 2])
    >>> formula.name, formula.typeset, formula.steps
    ('6x3x2', '6₁·3₆·2₁₈', 36)
    >>> overlapping = Formula((Group(3, 1), Group(2, 3), Group(2, 6), Group(2, 9)))
    >>> overlapping.name, overlapping.slug, overlapping.paths, overlapping.steps
    ('3(1)2(3)2(6)2(9)', '3_1x2_3x2_6x2_9', 24, 21)
    >>> folded = Formula.of([2, 2, 2], back_gear=True)
    >>> folded.name, folded.slug, folded.gears
    ('2x2x2x(1+1)', '2x2x2xb', 16)
    """

    groups: tuple[Group, ...]

    @classmethod
    def of(cls, sizes: Iterable[int], back_gear: bool = False) -> "Formula":
        """The formula in which each characteristic is the product of the sizes before it."""
        groups, characteristic = [], 1
        for pairs in sizes:
            groups.append(Group(pairs, characteristic))
            characteristic *= pairs
        return cls((*groups, Group(2, characteristic, back_gear=True)) if back_gear else tuple(groups))

    @classmethod
    def named(cls, name: str) -> "Formula":
        """Read back a `name`. What users type goes through `standards`."""
        if marked := _MARKED_GROUP.findall(name):
            return cls(tuple(Group(int(pairs or 2), int(mark), not pairs) for pairs, mark in marked))
        return cls.of(map(int, name.removesuffix("x(1+1)").split("x")), name.endswith("(1+1)"))

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(group.pairs for group in self.groups)

    @cached_property
    def steps(self) -> int:
        return 1 + sum(group.span for group in self.groups)

    @cached_property
    def paths(self) -> int:
        return math.prod(self.sizes)

    @cached_property
    def gears(self) -> int:
        return sum(group.gears for group in self.groups)

    @property
    def overlaps(self) -> bool:
        return self.paths > self.steps

    @cached_property
    def overlaps_early(self) -> bool:
        """Whether the groups before the last already repeat a speed."""
        reached = 1
        for group in sorted(self.groups[:-1], key=lambda group: group.characteristic):
            if group.characteristic < reached:
                return True
            reached += group.span
        return False

    @property
    def grows(self) -> bool:
        """Whether a larger group follows a smaller."""
        return any(before < after for before, after in itertools.pairwise(self.sizes))

    @property
    def has_back_gear(self) -> bool:
        return any(group.back_gear for group in self.groups)

    @cached_property
    def plain(self) -> bool:
        return not (self.overlaps or self.has_back_gear)

    @cached_property
    def name(self) -> str:
        if self.overlaps:
            return "".join(f"{group.symbol}({group.characteristic})" for group in self.groups)
        return "x".join(group.symbol for group in self.groups) or "1"

    @property
    def slug(self) -> str:
        """The name as a file or an address can hold it, with `b` for a back gear."""
        return "x".join(
            ("b" if group.back_gear else group.symbol) + (f"_{group.characteristic}" if self.overlaps else "")
            for group in self.groups
        )

    @property
    def typeset(self) -> str:
        return "·".join(group.typeset for group in self.groups) or "1"

    def choices(self) -> list[tuple[int, ...]]:
        """Every path, as the pair that it takes in each group; the first group changes fastest."""
        return [path[::-1] for path in itertools.product(*(range(pairs) for pairs in self.sizes[::-1]))]

    def step_of(self, path: tuple[int, ...]) -> int:
        """The step that a path gives, counted from 0."""
        return sum(group.characteristic * pair for group, pair in zip(self.groups, path, strict=True))

    @cached_property
    def path_steps(self) -> tuple[int, ...]:
        """The step of each of `choices`."""
        steps = [0]
        for group in self.groups:
            steps = [step + group.characteristic * pair for pair in range(group.pairs) for step in steps]
        return tuple(steps)

    @cached_property
    def _hash(self) -> int:
        return hash((self.groups,))

    def __hash__(self) -> int:
        """Kept, since one request looks thousands of formulas up many times over."""
        return self._hash

    def __str__(self) -> str:
        return self.name
