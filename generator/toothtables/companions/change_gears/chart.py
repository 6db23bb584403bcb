"""A set with the chart of settings that goes on the machine's door."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from toothtables.companions.change_gears.layout import Fit
from toothtables.companions.change_gears.mechanisms import Setting, mildest, ratio_of
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.stocks import Piece
from toothtables.kinematics.accuracy import balancing_input, step_errors
from toothtables.kinematics.teeth import Pair

_SAME_RATIO = 1e-12


@dataclass(frozen=True)
class GearSet:
    """`settings` and `errors` (per cent) run from the slowest step. No set has fewer gears than `at_least`.

    `input_speed` is the speed or feed at a ratio of 1, in the units of the request's terms.
    """

    request: Request
    settings: tuple[Setting, ...]
    errors: tuple[float, ...]
    input_speed: float
    pieces: tuple[Piece, ...]
    at_least: int

    @property
    def gears(self) -> list[int]:
        return sorted(teeth for piece in self.pieces for teeth in piece)

    @property
    def teeth(self) -> str:
        """The set as it is ordered: its pairs, such as `24/95 31/88`, or a quadrant's gears."""
        return " ".join("/".join(map(str, reversed(piece))) for piece in sorted(self.pieces, key=min))

    @property
    def tooth_sum(self) -> int | None:
        return None if self.request.mechanism.quadrant else sum(self.pieces[0])

    @property
    def scatter(self) -> float:
        return max(self.errors) - min(self.errors)

    @property
    def proved(self) -> bool:
        return len(self.gears) == self.at_least

    @property
    def status(self) -> str:
        return "proved least" if self.proved else "best found"


def charted(request: Request, fit: Fit, at_least: int) -> GearSet:
    """For each step the ratio nearest the middle of its band, mounted in the mildest way."""
    patterns, pieces = fit.patterns, fit.pick.pieces
    settings = []
    for middle in fit.offset + np.mean(request.bands(fit.scatter), axis=0):
        nearest = fit.ratios[np.abs(fit.ratios - middle).argmin()]
        equal = patterns[np.abs(fit.ratios - nearest) < _SAME_RATIO].tolist()
        ways = (way for pattern in equal for way in _mountings(pattern, pieces))
        settings.append(mildest(filter(request.admits, ways)))
    ratios = np.array([ratio_of(setting) for setting in settings])
    speed = float(balancing_input(ratios, request.terms, request.centre))
    errors = step_errors(speed * ratios, request.terms).tolist()
    used: Counter[Piece] = Counter()
    for setting in settings:
        used |= Counter(_pieces(setting, request.mechanism.quadrant))
    return GearSet(request, tuple(settings), tuple(errors), speed, tuple(sorted(used.elements())), at_least)


def _pieces(setting: Setting, quadrant: bool) -> list[Piece]:
    if quadrant:
        return [(teeth,) for pair in setting for teeth in pair]
    return [(max(pair), min(pair)) for pair in setting]


def _mountings(pattern: list[int], pieces: list[Piece]) -> Iterator[Setting]:
    taken = [(pieces[slot], turned) for slot, turned in (divmod(place - 1, 3) for place in pattern if place)]
    if len(pieces[0]) == 2:
        yield from permutations(Pair(piece[turned], piece[1 - turned]) for piece, turned in taken)
        return
    for driving in permutations(piece[0] for piece, turned in taken if not turned):
        for driven in permutations(piece[0] for piece, turned in taken if turned):
            yield tuple(map(Pair, driving, driven))
