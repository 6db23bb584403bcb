"""A lathe's chart of threads, and the one gear that would improve it most."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from toothtables.companions.change_gears.lathe import ROUND_OFF, Lathe, Setup
from toothtables.companions.change_gears.lookup import Lookup
from toothtables.companions.change_gears.pitch import Pitch

LARGEST_TO_BUY = 127


class Line(NamedTuple):
    """`error` is in per cent, which is also millimetres over 100 mm."""

    thread: Pitch
    setup: Setup
    error: Fraction


class Purchase(NamedTuple):
    """A gear, and the chart's lines with it in the set."""

    teeth: int
    lines: list[Line]


@dataclass(frozen=True)
class ThreadChart:
    """`purchase` is the best of the gears `on_sale`; None where none of them lowers the worst error."""

    lathe: Lathe
    lines: list[Line]
    on_sale: range
    purchase: Purchase | None

    @property
    def improved(self) -> list[Line]:
        """The lines whose error the purchase lowers, as they then are."""
        after = self.purchase.lines if self.purchase else self.lines
        return [new for old, new in zip(self.lines, after, strict=True) if abs(new.error) < abs(old.error)]


def worst(lines: Sequence[Line]) -> Line:
    return max(lines, key=lambda line: abs(line.error))


def thread_chart(lathe: Lathe, threads: Sequence[Pitch], fewest_teeth: int) -> ThreadChart | None:
    """None where no setting can be mounted. A gear to buy has `fewest_teeth` or more, or as few as one of the set."""
    lookup = Lookup(lathe)
    if not (lines := _lines(lookup, threads)):
        return None
    largest = min(LARGEST_TO_BUY, lathe.max_gear)
    on_sale = range(min(fewest_teeth, *lathe.gears, largest), largest + 1)
    teeth = _gear_to_buy(lookup, lines, on_sale)
    if teeth is None:
        return ThreadChart(lathe, lines, on_sale, None)
    better = Lookup(replace(lathe, gears=(*lathe.gears, teeth)))
    with_it = [_lines(better, [line.thread])[0] if line.error else line for line in lines]
    return ThreadChart(lathe, lines, on_sale, Purchase(teeth, with_it))


def _lines(lookup: Lookup, threads: Sequence[Pitch]) -> list[Line]:
    wanted = {thread: lookup.lathe.ratio_for(thread) for thread in threads}
    return [Line(thread, best, best.error(ratio)) for thread, ratio in wanted.items() for best in lookup.best(ratio)]


def _gear_to_buy(lookup: Lookup, lines: list[Line], on_sale: range) -> int | None:
    """The gear that leaves the least worst error; of equals, the least sum of errors, and then the smallest."""
    needs = sorted(
        ((float(abs(line.error)) / 100, lookup.lathe.ratio_for(line.thread)) for line in lines if line.error),
        reverse=True,
    )
    gears, left = np.array(on_sale), np.zeros(len(on_sale))
    for error, wanted in needs:
        # A gear only lowers errors, so a thread that is already within its worst cannot change that.
        if (open_ := left < error).any():
            left[open_] = np.maximum(left[open_], lookup.errors_with(gears[open_].tolist(), wanted, error))
    if not needs or left.min() >= needs[0][0]:
        return None
    equals = gears[left <= left.min() + ROUND_OFF].tolist()
    if len(equals) > 1:
        totals = np.sum([lookup.errors_with(equals, wanted, error) for error, wanted in needs], axis=0)
        return int(equals[np.flatnonzero(totals <= totals.min() + ROUND_OFF)[0]])
    return int(equals[0])
