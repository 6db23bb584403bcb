"""A set built step by step, for series so near the ratio limits that annealing finds none to start from."""

from collections import Counter
from itertools import combinations_with_replacement

import numpy as np

from toothtables.companions.change_gears.layout import Pick, fit_in_two_planes
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import NEVER, Stock
from toothtables.kinematics.accuracy import Floats

_MOST_OFFSETS = 500
_MOST_CHOICES = 2000


def greedy_pick(request: Request, stock: Stock, offsets: Floats) -> Pick | None:
    """From the step with the fewest settings on, take the setting that needs the fewest new pairs."""
    ways = stock.figures[:, :2].ravel()
    usable = np.flatnonzero(ways < NEVER).tolist()
    settings = np.array(list(combinations_with_replacement(usable, request.mechanism.meshes)))
    if request.shares_a_plane:
        driving = np.ravel(stock.pieces)  # in the order of `ways`
        settings = settings[fit_in_two_planes(driving[settings], sum(stock.pieces[0]))]
    settings = settings[np.argsort(ways[settings].sum(axis=1), kind="stable")]
    ratios = ways[settings].sum(axis=1)
    tried = offsets[:: len(offsets) // _MOST_OFFSETS + 1, None]
    starts, ends = (np.searchsorted(ratios, tried + edge) for edge in request.bands(request.max_scatter))
    best = (ends - starts).min(axis=1).argmax()
    if (ends[best] == starts[best]).any():
        return None
    held: Counter[int] = Counter()
    for step in np.argsort(ends[best] - starts[best], kind="stable"):
        choices = settings[starts[best, step] : ends[best, step]][:_MOST_CHOICES] // 2
        needs: list[Counter[int]] = [Counter(choice) for choice in choices.tolist()]
        held |= min(needs, key=lambda needed: (needed - held).total())
    return Pick(stock, tuple(sorted(held.elements())))
