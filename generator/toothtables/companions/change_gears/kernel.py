"""The compiled loops of the search for a set. All ratios are logarithms, so a setting's ratio is a sum.

`held` has three figures for each piece in the set (see `Stock.figures`), after a leading zero. A row of `patterns`
is a setting: the four places in `held` that add up to its ratio. A series is met when, for one offset, every step's
band, moved by that offset, holds a ratio.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.kinematics.accuracy import Floats
from toothtables.search.compiled import compiled, entry_point

Integers = NDArray[np.int64]
Patterns = NDArray[np.uint32]  # unsigned, which spares a test for a negative index at every use

FAR = 1e9
FOUND, NO_MORE_SETS, OUT_OF_WORK = 0, 1, 2


class Frame(NamedTuple):
    """The mechanism: its meshes, their limits, and a quadrant's clearance."""

    quadrant: bool
    meshes: int
    lowest: float
    highest: float
    clearance: float


@compiled
def _hold(held: Floats, slot: int, figures: Floats, piece: int) -> None:
    for figure in range(3):
        held[1 + 3 * slot + figure] = figures[piece, figure]


@compiled
def _ratio(held: Floats, patterns: Patterns, at: int) -> float:
    return float(held[patterns[at, 0]] + held[patterns[at, 1]] + held[patterns[at, 2]] + held[patterns[at, 3]])


@compiled
def _mounts(frame: Frame, held: Floats, patterns: Patterns, at: int) -> bool:
    """Whether a setting can go on the machine in some order. A pair of one sum has its limits in its figures."""
    if not frame.quadrant:
        return True
    a, b, c, d = patterns[at, 0], patterns[at, 1], patterns[at, 2], patterns[at, 3]
    if frame.meshes == 1:
        return bool(frame.lowest <= held[a] + held[b] <= frame.highest)
    for _ in range(2):
        first, second = held[a] + held[b], held[c] + held[d]
        if frame.lowest <= min(first, second) and max(first, second) <= frame.highest:
            z1, z2, z3, z4 = held[a + 2], held[b + 1], held[c + 2], held[d + 1]
            if max(min(z1 + z2 - z3, z3 + z4 - z2), min(z3 + z4 - z1, z1 + z2 - z4)) >= frame.clearance:
                return True
        b, d = d, b
    return False


@compiled
def _offset(ratios: Floats, low: Floats, high: Floats) -> float:
    """The least offset at which every band holds one of the ratios, or FAR."""
    offset, step, met = -FAR, 0, 0
    while met < len(low):
        nearest = FAR
        for at in range(len(ratios)):
            if offset + low[step] <= ratios[at] < nearest:
                nearest = ratios[at]
        if nearest == FAR:
            return FAR
        # No smaller offset than the one that brings this ratio into the band can serve the step.
        if nearest - high[step] > offset:
            offset, met = nearest - high[step], 0
        met += 1
        step = (step + 1) % len(low)
    return offset


@entry_point
def fit(frame: Frame, held: Floats, patterns: Patterns, low: Floats, high: Floats, ratios: Floats) -> float:
    """The least offset at which the held set meets the bands, or FAR. Fills `ratios`, with FAR where none mounts."""
    for at in range(len(ratios)):
        ratio = _ratio(held, patterns, at)
        ratios[at] = ratio if ratio < 100 and _mounts(frame, held, patterns, at) else FAR
    return _offset(ratios, low, high)


class Sieve(NamedTuple):
    """A line of offsets in words of 64 cells, a word to a step. A ratio marks the cells from which it is in a band.

    It marks from `over` cells below itself to `under` below, which is wide enough for every step. So a set can meet
    the series only if one bit is set in `steps` words running.
    """

    steps: int
    origin: float
    cell: float
    over: float
    under: float


@compiled
def _bits(first: int, last: int, word: int) -> int:
    """The part of the cells from `first` to `last` that lies in a word."""
    start, end = max(first - 64 * word, 0), min(last - 64 * word, 63)
    return (-1 << start) & ~(-2 << end) if start <= end else 0


@compiled
def _cells(sieve: Sieve, lowest: float, highest: float) -> tuple[int, int]:
    return int((lowest - sieve.origin) / sieve.cell - sieve.over), int(
        (highest - sieve.origin) / sieve.cell - sieve.under
    )


@compiled
def _passes(sieve: Sieve, marks: Integers, row: int, first: int, last: int, spare: int) -> bool:
    """Whether a row of marks can grow into a series by `spare` more ratios, which mark only `first` to `last`."""
    start = 0
    while start + sieve.steps <= marks.shape[1]:
        word, common = start + sieve.steps, -1
        while common != 0 and word > start:
            word -= 1
            common &= marks[row, word] | _bits(first, last, word)
        if common != 0:
            missing = 0
            if 0 < spare < sieve.steps:
                for each in range(start, start + sieve.steps):
                    missing += marks[row, each] & common == 0
            if missing <= spare:
                return True
        # A run that starts at or before the word where this one died holds the same words, and dies too.
        start = word + 1
    return False


@compiled
def _zone(frame: Frame, sieve: Sieve, held: Floats, slot: int) -> tuple[int, int]:
    """The cells that settings with the piece in `slot`, or with any later one, can mark."""
    if frame.quadrant:
        return _cells(sieve, frame.meshes * frame.lowest, frame.meshes * frame.highest)
    # Pairs come steepest first, so none of them does more than this pair does with the set's first.
    lowest = highest = 0.0
    for mesh in range(frame.meshes):
        steepness = held[3 + 3 * (slot if mesh == frame.meshes - 1 else min(mesh, slot))]
        lowest, highest = lowest + max(-steepness, frame.lowest), highest + min(steepness, frame.highest)
    return _cells(sieve, lowest, highest)


@entry_point
def next_set(
    frame: Frame,
    sieve: Sieve,
    figures: Floats,
    patterns: Patterns,
    ends: Integers,
    picks: Integers,
    held: Floats,
    marks: Integers,
    slot: int,
    work: int,
) -> tuple[int, int, int]:
    """Go on through every set of a stock, in order, to the next that passes the sieve; it is left in `picks`.

    `ends[n]` counts the patterns that use only the first n pieces, and row n of `marks` is theirs. A stock is begun
    at `slot` 0, with `picks[0]` at -1. Gives the outcome, the slot to go on from, and the work that is left.
    """
    words = marks.shape[1]
    outcome = NO_MORE_SETS
    while slot >= 0:
        if work <= 0:
            outcome = OUT_OF_WORK
            break
        picks[slot] += 1
        if picks[slot] == len(figures):
            slot -= 1
            continue
        _hold(held, slot, figures, picks[slot])
        first, last = _zone(frame, sieve, held, slot)
        work -= 2 * words + ends[slot + 1] - ends[slot]
        if not _passes(sieve, marks, slot, first, last, len(patterns) - ends[slot]):
            slot -= 1  # the zone only shrinks for the pieces that follow
            continue
        for word in range(words):
            marks[slot + 1, word] = marks[slot, word]
        for at in range(ends[slot], ends[slot + 1]):
            ratio = _ratio(held, patterns, at)
            if ratio < 100 and _mounts(frame, held, patterns, at):
                first, last = _cells(sieve, ratio, ratio)
                for word in range(first >> 6, (last >> 6) + 1):
                    marks[slot + 1, word] |= _bits(first, last, word)
        if slot + 1 < len(picks):
            slot += 1
            picks[slot] = picks[slot - 1] - 1
        elif _passes(sieve, marks, slot + 1, 0, -1, 0):
            outcome = FOUND
            break
    return outcome, slot, work


@compiled
def _shortfall(
    frame: Frame, held: Floats, patterns: Patterns, bands: Floats, offset: float, pitch: float, misses: Floats
) -> float:
    """How far a set is from the series: for each empty band a half, and up to a half more for the distance."""
    for step in range(len(misses)):
        misses[step] = pitch / 2
    start, per_step = offset + bands[0, 0] - pitch / 2, 1 / pitch
    for at in range(len(patterns)):
        ratio = _ratio(held, patterns, at)
        place = (ratio - start) * per_step
        if 0 <= place < len(misses):
            step = int(place)
            miss = abs(ratio - offset - bands[step, 0]) - bands[step, 1]
            if miss < misses[step] and _mounts(frame, held, patterns, at):
                misses[step] = max(miss, 0.0)
    total = 0.0
    for step in range(len(misses)):
        total += 0.5 * (misses[step] > 0) + misses[step] * per_step
    return total


@entry_point
def anneal(
    frame: Frame,
    figures: Floats,
    patterns: Patterns,
    bands: Floats,
    pitch: float,
    heat: float,
    dice: Floats,
    picks: Integers,
    offset: float,
    held: Floats,
    misses: Floats,
) -> tuple[float, float, float]:
    """Change one of the `picks` or the offset for each row of `dice`, and undo most changes for the worse.

    `bands` has each step's middle and half width, and `pitch` is the logarithm of φ. Stops at a shortfall of zero.
    Gives the last offset, the last shortfall and the least shortfall on the way.
    """
    for slot in range(len(picks)):
        _hold(held, slot, figures, picks[slot])
    shortfall, least, moves = FAR, FAR, 0
    while moves < len(dice) and shortfall > 0:
        kind, which, where = dice[moves, 0], dice[moves, 1], dice[moves, 2]
        slot = int(which * len(picks))
        piece, moved = picks[slot], offset
        if moves == 0:
            pass
        elif kind < 0.1:
            moved += (where - 0.5) * bands[0, 1]
        elif kind < 0.12:
            moved += math.copysign(pitch, where - 0.5)
        elif kind < 0.4:
            piece = min(max(piece + (1 if where < 0.5 else -1) * (1 + (kind < 0.2)), 0), len(figures) - 1)
        elif kind < 0.46:
            piece = picks[int(where * len(picks))]  # the ends of a long series need the same pair twice
        else:
            piece = int(where * len(figures))
        _hold(held, slot, figures, piece)
        tried = _shortfall(frame, held, patterns, bands, moved, pitch, misses)
        if tried == 0 or tried <= shortfall - heat * math.log(1 - dice[moves, 3]):
            picks[slot], offset, shortfall, least = piece, moved, tried, min(least, tried)
        else:
            _hold(held, slot, figures, picks[slot])
        moves += 1
    return offset, shortfall, least
