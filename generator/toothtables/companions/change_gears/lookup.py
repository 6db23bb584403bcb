"""The best settings of a lathe from gears that one already owns. The search is exhaustive.

One mesh of a train is left open, and all the ways to fill the others are put in order of ratio. Each pair for the
open mesh then needs one ratio of them, and only walks away from that place until its error is past the best found.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.companions.change_gears.lathe import ANY_REACH, ROUND_OFF, Gears, Lathe, Position, Setup, within
from toothtables.companions.change_gears.mechanisms import mildness
from toothtables.kinematics.teeth import Pair

Floats = NDArray[np.float64]
Places = NDArray[np.intp]

_AT_ONCE = 500_000  # trains in memory


class _Rest(NamedTuple):
    """The ways to fill every mesh but the open one, by rising ratio. `reaches` has each one's total of tooth sums."""

    train: dict[int, Gears]
    ratios: Floats
    reaches: Gears

    def only(self, kept: NDArray[np.bool_]) -> "_Rest":
        train = {mesh: pairs[:, kept] for mesh, pairs in self.train.items()}
        return _Rest(train, self.ratios[kept], self.reaches[kept])


class _Found(NamedTuple):
    """Trains that can be mounted: rows of teeth from the spindle on, the place of the gearbox's position, |error|."""

    teeth: Gears
    positions: Places
    errors: Floats

    def only(self, kept: NDArray[np.bool_]) -> "_Found":
        return _Found(self.teeth[:, kept], self.positions[kept], self.errors[kept])

    def joined(self, more: "_Found") -> "_Found":
        teeth = np.hstack([self.teeth, more.teeth])
        return _Found(teeth, np.append(self.positions, more.positions), np.append(self.errors, more.errors))


class Lookup:
    """Keep it to ask many questions of one lathe. Errors here are fractions, not per cent."""

    def __init__(self, lathe: Lathe) -> None:
        self.lathe = lathe
        self._gearbox = np.array([float(position.ratio) for position in lathe.positions])
        self._rests: dict[tuple[int, int], _Rest] = {}
        self._pairs: dict[tuple[int, int], Gears] = {}
        self._with_idlers = cache(lathe.with_idlers)

    def best(self, wanted: Fraction, count: int = 1) -> list[Setup]:
        """The `count` setups of least |error|. Of equal errors, fewer gears come first and then the milder meshes.

        Those that only rearrange the same driving and driven gears count as one, and the mildest stands for them.

        >>> Lookup(Lathe((20, 30, 40, 60), clearance=15)).best(Fraction(1, 4))[0].pairs
        (Pair(driving=20, driven=40), Pair(driving=30, driven=60))
        """
        best: list[Setup] = []
        for length in sorted(self.lathe.meshes):
            bound = abs(best[-1].error(wanted)) / 100 if len(best) == count else math.inf
            if bound == 0:  # more pairs would only tie, and lose the tie
                break
            distinct: dict[tuple[Position, tuple[tuple[int, ...], ...]], Setup] = {}
            for setup in sorted(self._nearest(length, float(wanted), count, float(bound)), key=_mildness):
                sides = tuple(tuple(sorted(side)) for side in zip(*setup.pairs, strict=True))
                distinct.setdefault((setup.position, sides), setup)
            idling = sorted(self._nearest_with_idlers(float(wanted), count), key=_mildness) if length == 1 else []
            best = heapq.nsmallest(count, [*best, *distinct.values(), *idling], lambda setup: abs(setup.error(wanted)))
        return best

    def errors_with(self, bought: Sequence[int], wanted: Fraction, error: float) -> Floats:
        """The least |error| with each of these gears added to the set, which by itself reaches `error`."""
        least = np.array([self._errors_with_idlers(float(wanted), gear).min(initial=error) for gear in bought])
        bounds = least - _slack(error)
        for length in self.lathe.meshes if error else ():
            for mesh in range(length):
                pairs = [self._pairs_for(mesh, gear) for gear in bought]
                owners = np.repeat(np.arange(len(bought)), [each.shape[1] for each in pairs])
                walk = self._walk(length, mesh, np.hstack(pairs), float(wanted), bounds, owners, bought)
                for found, owner in walk:
                    np.minimum.at(least, owner, found.errors)
                    bounds[:] = least - _slack(error)
        return least

    def _errors_with_idlers(self, wanted: float, bought: int = 0) -> Floats:
        """By pair, and by the gearbox's position."""
        driving, driven, _ = self._with_idlers(bought)
        errors: Floats = np.abs(np.outer(driving / driven, self._gearbox) / wanted - 1)
        return errors

    def _nearest_with_idlers(self, wanted: float, count: int) -> Iterator[Setup]:
        errors = self._errors_with_idlers(wanted)
        bound = float(np.sort(errors, axis=None)[:count].max(initial=0))
        for at, position in np.argwhere(errors <= bound + _slack(bound)).tolist():
            driving, driven, idler = self._with_idlers(0)[:, at].tolist()
            yield Setup((Pair(driving, driven),), self.lathe.positions[position], idler)

    def _nearest(self, length: int, wanted: float, count: int, bound: float) -> Iterator[Setup]:
        """Setups of so many pairs among which the best `count` must be, if their error is within `bound`."""
        enough = math.factorial(length) ** 2 * (count - 1) + 1  # the same gears make at most length!² arrangements
        pairs, bounds = self._pairs_for(length - 1), np.array([bound + _slack(bound)])
        kept = _Found(np.empty((2 * length, 0), np.int16), np.empty(0, np.intp), np.empty(0))
        for found, _ in self._walk(length, length - 1, pairs, wanted, bounds, np.zeros(pairs.shape[1], np.intp), [0]):
            kept = kept.joined(found)
            if len(kept.errors) >= enough:
                bound = float(np.partition(kept.errors, enough - 1)[enough - 1])
                bounds[0] = bound + _slack(bound)
                kept = _mildest(kept.only(kept.errors <= bounds[0]), enough)
        for teeth, position in zip(kept.teeth.T.tolist(), kept.positions.tolist(), strict=True):
            yield Setup(tuple(map(Pair, teeth[::2], teeth[1::2])), self.lathe.positions[position])

    def _walk(
        self, length: int, mesh: int, pairs: Gears, wanted: float, bounds: Floats, owners: Places, bought: Sequence[int]
    ) -> Iterator[tuple[_Found, Places]]:
        """Every train with one of `pairs` in the open mesh whose error is within the bound of that pair's owner.

        An owner is a place in `bounds` and in `bought`. The caller may lower the bounds between batches.
        """
        rest, extra = self._rest(length, mesh), np.array(bought, np.int16)
        useful = np.flatnonzero(self._has_neighbours(length, mesh, pairs))
        if self.lathe.reach != ANY_REACH:
            sums = pairs[0, useful] + pairs[1, useful]
            rest = rest.only(self._can_reach(rest.reaches, sums))
            useful = useful[self._can_reach(sums, rest.reaches)]
        if not len(rest.ratios):
            return
        pair, position = (each.ravel() for each in np.meshgrid(useful, np.arange(len(self._gearbox))))
        scale = (pairs[0] / pairs[1])[pair] * self._gearbox[position] / wanted
        start = np.searchsorted(rest.ratios, 1 / scale)
        walker, step = np.tile(np.arange(len(pair)), 2), np.repeat([-1, 1], len(pair))
        at, stride = np.concatenate([start - 1, start]), 1

        def near(walkers: Places, places: Places) -> tuple[NDArray[np.bool_], Floats]:
            errors = np.abs(rest.ratios.take(places, mode="clip") * scale[walkers] - 1)
            return (places >= 0) & (places < len(rest.ratios)) & (errors <= bounds[owners[pair[walkers]]]), errors

        # The error only grows along a walk, so one that is past its bound has nothing more to find.
        while (going := near(walker, at)[0]).any():
            walker, step, at = walker[going], step[going], at[going]
            stride = max(1, min(stride, _AT_ONCE // len(walker)))
            walkers, places = np.repeat(walker, stride), (at[:, None] + step[:, None] * np.arange(stride)).ravel()
            close, errors = near(walkers, places)
            walkers, places, owner = walkers[close], places[close], owners[pair[walkers[close]]]
            train = {other: teeth[:, places] for other, teeth in rest.train.items()} | {mesh: pairs[:, pair[walkers]]}
            teeth = np.vstack([train[each] for each in range(length)])
            fits = self.lathe.mounts(train, extra[owner]) & within(teeth.sum(axis=0, dtype=np.int16), *self.lathe.reach)
            yield _Found(teeth, position[walkers], errors[close]).only(fits), owner[fits]
            at, stride = at + step * stride, 4 * stride

    def _rest(self, length: int, open_mesh: int) -> _Rest:
        if (length, open_mesh) not in self._rests:
            train: dict[int, Gears] = {}
            ratios = np.ones(1)
            for mesh in (mesh for mesh in range(length) if mesh != open_mesh):
                pairs = self._pairs_for(mesh)
                pairs = pairs[:, self._has_neighbours(length, mesh, pairs, but=open_mesh)]
                train = {other: teeth.repeat(pairs.shape[1], axis=1) for other, teeth in train.items()}
                train[mesh] = np.tile(pairs, len(ratios))
                ratios = np.outer(ratios, pairs[0] / pairs[1]).ravel()
            order = np.flatnonzero(self.lathe.mounts(train)) if train else np.zeros(1, np.intp)
            order = order[np.argsort(ratios[order])]
            ordered = {mesh: teeth.take(order, axis=1) for mesh, teeth in train.items()}
            reaches = sum((teeth[0] + teeth[1] for teeth in ordered.values()), np.zeros(len(order), np.int16))
            self._rests[length, open_mesh] = _Rest(ordered, ratios[order], reaches)
        return self._rests[length, open_mesh]

    def _can_reach(self, sums: Gears, others: Gears) -> NDArray[np.bool_]:
        """Whether each tooth sum makes up the lathe's reach with one of the `others`. The rest would walk in vain."""
        every_sum = np.arange(sums.max(initial=0) + 1, dtype=np.int16)
        totals = np.add.outer(every_sum, np.flatnonzero(np.bincount(others)))
        return np.asarray(within(totals, *self.lathe.reach).any(axis=1))[sums]

    def _has_neighbours(self, length: int, mesh: int, pairs: Gears, but: int = -1) -> NDArray[np.bool_]:
        """Whether some pair of each next mesh clears the shafts with a pair. One that has none would walk in vain."""
        useful = np.ones(pairs.shape[1], bool)
        for other, side in ((mesh - 1, 0), (mesh + 1, 1)):
            if 0 <= other < length and other != but:
                others = self._pairs_for(other)
                # The greatest tooth sum among the pairs whose gear on the common shaft has at most so many teeth.
                greatest = np.zeros(2 * int(max(pairs.max(initial=0), others.max(initial=0))) + 1, np.int16)
                np.maximum.at(greatest, others[1 - side], others[0] + others[1])
                room = np.maximum(pairs[0] + pairs[1] - self.lathe.clearance, 0)
                useful &= np.maximum.accumulate(greatest)[room] >= pairs[side] + self.lathe.clearance
        return useful

    def _pairs_for(self, mesh: int, bought: int = 0) -> Gears:
        if (mesh, bought) not in self._pairs:
            self._pairs[mesh, bought] = self.lathe.pairs_for(mesh, bought)
        return self._pairs[mesh, bought]


def _slack(error: float) -> float:
    return ROUND_OFF * (1 + error)


def _mildness(setup: Setup) -> tuple[object, ...]:
    return *mildness(setup.pairs), setup.position.number


def _mildest(found: _Found, enough: int) -> _Found:
    """Of each ratio in each position, `enough` of the least steep trains: a round ratio has many thousands."""
    driving, driven = found.teeth[::2], found.teeth[1::2]
    ratios = driving.prod(axis=0, dtype=float) / driven.prod(axis=0, dtype=float)
    steepest = (np.maximum(driving, driven) / np.minimum(driving, driven)).max(axis=0)
    kept = np.ones(len(ratios), bool)
    kinds, counts = np.unique(ratios, return_counts=True)
    for ratio in kinds[counts > enough]:
        for position in np.unique(found.positions[ratios == ratio]):
            alike = np.flatnonzero((ratios == ratio) & (found.positions == position))
            kept[alike] = steepest[alike] <= np.sort(steepest[alike])[:enough][-1]
    return found.only(kept)
