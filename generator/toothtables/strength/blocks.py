"""Sliding blocks: which gears each holds, and how far it moves from one mesh to the next."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple


class Travel(NamedTuple):
    """Along the shaft, from the end of a block's room. For each of its gears in turn, `offsets` has the middle with
    the block at that end, and `shifts` how far the block moves to put it in mesh.
    """

    offsets: list[float]
    shifts: list[float]
    stroke: float
    room: float

    @property
    def meshes(self) -> list[float]:
        """The middles of the fixed mates."""
        return [offset + shift for offset, shift in zip(self.offsets, self.shifts, strict=True)]

    @property
    def neutral(self) -> float:
        """A shift at which no gear is in mesh."""
        return self.shifts[1] / 2 if len(self.shifts) > 1 else self.stroke


def sliding_blocks(pairs: int, split: bool) -> list[list[int]]:
    """The gears of each sliding block of a group, in their order along the shaft, by rank from the smallest.

    A block of three has its largest gear in the middle. A group whose gears are too close in size for that is `split`.

    >>> sliding_blocks(3, split=False), sliding_blocks(3, split=True), sliding_blocks(4, split=False)
    ([[0, 2, 1]], [[0, 1], [2]], [[0, 1], [2, 3]])
    """
    if pairs % 3 == 0 and not split:
        return [[at, at + 2, at + 1] for at in range(0, pairs, 3)]
    return [list(range(at, min(at + 2, pairs))) for at in range(0, pairs, 2)]


def travel_of(widths: Sequence[float], groove: float, gap: float) -> Travel:
    """Of a block of gears with these face widths. It leaves one mate by `gap` before it meets the next.

    Without its fork, a block of two takes 4b + g + 2, and one of three 7b + 2g + 4.

    >>> travel_of([16, 16], groove=5, gap=2)
    Travel(offsets=[8.0, 29.0], shifts=[0, 34], stroke=34, room=71.0)
    >>> travel_of([16, 16, 16], groove=5, gap=2).room, travel_of([16], groove=5, gap=2).stroke
    (126.0, 18)
    """
    neighbours = [one + other for one, other in pairwise(widths)]
    offsets = list(accumulate((both / 2 + groove for both in neighbours), initial=widths[0] / 2))
    shifts = list(accumulate((both + gap for both in neighbours), initial=0))
    stroke = shifts[-1] or widths[0] + gap  # a single gear only leaves its mate
    return Travel(offsets, shifts, stroke, room=offsets[-1] + widths[-1] / 2 + stroke)
