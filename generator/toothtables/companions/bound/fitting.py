"""Whether a box fits: its teeth, or else the limit that it breaks and the nearest requests that work."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from toothtables.companions.bound.boxes import Box, Request
from toothtables.companions.bound.kinds import MAX_GEAR, Kind
from toothtables.companions.bound.rulers import GEAR_COUNTS, Marks
from toothtables.companions.bound.search import OutOfWork, least_scatter
from toothtables.kinematics.limits import ROUND_OFF

_HOPELESS_SCATTER = 30.0


class Limit(StrEnum):
    RATIO = "ratio"
    IDLER = "idler"
    LARGEST_GEAR = "largest gear"
    TOOTH_SUM = "tooth sum"
    SCATTER = "scatter"
    TOOTH_NUMBERS = "tooth numbers"
    WORK = "work"


@dataclass(frozen=True)
class Misfit:
    """What a box would need, and what the limit allows. Too few tooth numbers, or too little work, have no figures.

    Where the scatter is the limit, `best` is the box that comes nearest to it.
    """

    request: Request
    limit: Limit
    needed: float | None = None
    allowed: float | None = None
    best: Box | None = None

    @property
    def marks(self) -> Marks:
        return self.best.marks if self.best else self.request.rulers[0]


def fit(request: Request) -> Box | Misfit:
    """The search has the last word: teeth may err by enough to fit where exact ratios would just fail."""
    allowed = request.limits.max_scatter
    try:
        box = least_scatter(request, allowed)
        if box and box.verdict.scatter <= allowed + ROUND_OFF:
            return box
        if misfit := _too_wide(request):
            return misfit
        looser = 2 * allowed
        while box is None and looser < _HOPELESS_SCATTER:
            box, looser = least_scatter(request, looser), 2 * looser
    except OutOfWork:
        return Misfit(request, Limit.WORK)
    if box is None:
        return Misfit(request, Limit.TOOTH_NUMBERS)
    return Misfit(request, Limit.SCATTER, box.verdict.scatter, allowed, box)


def _too_wide(request: Request) -> Misfit | None:
    """A group spans φ^L, so its steepest mesh is φ^(L/2) at best, and a cone's gears differ by all of φ^L."""
    limits, mesh = request.limits, request.phi.power(request.length / 2)
    needs = [(Limit.RATIO, mesh, request.max_mesh)]
    if request.kind is Kind.NORTON:
        # To reach from beyond the largest gear to the smallest, an idler needs half the difference of their teeth.
        needs.append((Limit.IDLER, (mesh**2 - 1) / 2, request.max_mesh))
    if request.kind is Kind.CYLINDRICAL:
        largest = round(limits.min_teeth * mesh)
        needs.append((Limit.TOOTH_SUM, limits.min_teeth + largest, limits.max_sum))
    else:
        largest = round(limits.min_teeth * mesh**2)
    needs.append((Limit.LARGEST_GEAR, largest, request.largest_gear))
    return next((Misfit(request, *need) for need in needs if need[1] > need[2]), None)


def nearest(misfit: Misfit) -> list[Box]:
    """The nearest boxes of the same kind that fit: with a larger gear, the feed limits, another φ, or fewer gears.

    Each changes one thing. Only where no one change is enough do φ and the gears change together.
    """
    request = misfit.request
    phis = sorted(request.profile.phis, key=lambda phi: (abs(phi.stride - request.phi.stride), phi))
    fewer = [replace(request, gears=gears, marks=None) for gears in range(request.gears - 1, GEAR_COUNTS[0] - 1, -1)]
    ways = [
        _larger_gears(misfit),
        [replace(request, limits=request.profile.feed_limits)],
        [replace(request, phi=phi) for phi in phis],
        fewer,
    ]
    boxes = [box for way in ways if (box := _first_box(each for each in way if each != request))]
    both = (replace(each, phi=phi) for each in fewer for phi in phis)
    return boxes or list(filter(None, [_first_box(both)]))


def _larger_gears(misfit: Misfit) -> Iterator[Request]:
    if misfit.limit in (Limit.LARGEST_GEAR, Limit.SCATTER, Limit.TOOTH_NUMBERS):
        request = misfit.request
        # The least gear that works is found by halving: a larger one only adds to the choice.
        low, high = request.largest_gear, MAX_GEAR
        if low < high and _first_box([replace(request, max_gear=high)]):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (low, middle) if _first_box([replace(request, max_gear=middle)]) else (middle, high)
            yield replace(request, max_gear=high)


def _first_box(requests: Iterable[Request]) -> Box | None:
    return next((box for box in map(fit, requests) if isinstance(box, Box)), None)
