"""A ball bearing for each seat of a splined shaft."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from toothtables.drives.layout.model import LaidShaft, Support
from toothtables.drives.loads import Span
from toothtables.strength.housing import Bearing, Housing, bearing_life, equivalent_duty, rating_needed
from toothtables.strength.room import ROUND_OFF, Spline


class Duty(NamedTuple):
    """What a seat asks of its bearing: its largest reaction and speed, and the `wear` of `equivalent_duty`."""

    wall: float
    at: float
    load: float
    speed: float
    wear: float

    @staticmethod
    def of(wall: float, at: float, loads: Sequence[tuple[float, float]], paths: int) -> "Duty":
        forces, speeds = zip(*loads, strict=True)
        return Duty(wall, at, max(forces), max(speeds), equivalent_duty(loads, paths))


def supports_of(
    duties: Sequence[Duty], spline: Spline, torsion_diameter: float, torque_ends: tuple[bool, bool], housing: Housing
) -> list[Support]:
    """The ends are turned down below the core, so that the gears go on. A bearing between them sits on a sleeve.

    One end may be as large as that: an end that passes torque and would be too thin, or else the more loaded end,
    where that makes its bearing smaller outside.
    """
    bores = sorted({bearing.bore for bearing in housing.bearings})
    small = max((bore for bore in bores if bore <= spline.core), default=None)
    large = min((bore for bore in bores if bore >= spline.outside), default=None)
    supports = [_support(duty, large, housing)._replace(on_sleeve=True) for duty in duties]
    for end in (0, -1):
        supports[end] = _support(duties[end], small, housing)
    too_thin = small is None or small < torsion_diameter - ROUND_OFF
    if driven := [end for end, passes_torque in zip((0, -1), torque_ends, strict=True) if passes_torque and too_thin]:
        for end in driven:  # where both must be large, the second is a sleeve
            supports[end] = _support(duties[end], large, housing)._replace(on_sleeve=end != driven[0])
        return supports
    end = -1 if duties[-1].wear > duties[0].wear else 0
    usual, larger = supports[end], _support(duties[end], large, housing)
    if larger.bearing and (usual.bearing is None or larger.bearing.outside < usual.bearing.outside):
        supports[end] = larger
    return supports


def _support(duty: Duty, bore: float | None, housing: Housing) -> Support:
    """With the first bearing of the table that lasts, and that may run so fast."""
    needed = rating_needed(housing.bearing_life, duty.wear)
    fitting = (each for each in housing.bearings if each.bore == bore)
    bearing = next((each for each in fitting if each.rating >= needed and each.top_speed >= duty.speed), None)
    life = bearing_life(bearing.rating, duty.wear) if bearing and duty.wear else None
    return Support(duty.wall, duty.at, duty.load, needed, bore, bearing, life)


def crowded_seats(
    shafts: Mapping[int, LaidShaft], distances: Mapping[Span, float], housing: Housing
) -> dict[float, dict[int, Bearing]]:
    """By wall and then by shaft, the bearings that come too near that of a shaft with which theirs is in mesh."""
    crowded: dict[float, dict[int, Bearing]] = {}
    for (driving, driven), distance in distances.items():
        others = {each.wall: each.bearing for each in shafts[driven].supports}
        for wall, one in ((each.wall, each.bearing) for each in shafts[driving].supports):
            if one and (other := others.get(wall)) and distance - (one.outside + other.outside) / 2 < housing.seat_gap:
                crowded.setdefault(wall, {}).update({driving: one, driven: other})
    return crowded
