"""A V-belt as the first link: any that the profile allows, or the one that the designer has."""

import math
import re
from collections.abc import Sequence

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.drives.designing.request.range_box import RangeRequest
from toothtables.drives.sizing import SizingRequest
from toothtables.drives.sizing.belts import pulleys_taken, rated_pulleys, small_pulleys
from toothtables.kinematics.constant import Links
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import Pair
from toothtables.reading.typed import folded, parse_number
from toothtables.standards.profile import Profile
from toothtables.strength.belts import Duty, rate_belt

ANY_BELT = "any"

_REMEDY = "Leave it bare, or give the pulleys in millimetres, like 125/250, or the ratio, like 0.5 or 1:2."
_MILLIMETRES = re.compile(r"mm|мм|[⌀Ø∅]", re.IGNORECASE)
_LEAST_PULLEY, _MOST_PULLEY = 20, 5000  # two figures below the least are a ratio


def parse_belt(typed: bool | float | str | None, profile: Profile, duties: Sequence[Duty] = ()) -> Links | None:
    """The belts to choose from. Pulleys fix it, and so does a ratio, on the standard pulleys that come nearest.

    Under `duties`, each ratio has only the pulleys that the method takes for it.

    >>> from toothtables.standards.loading import load_profile
    >>> [str(*parse_belt(text, load_profile()).choices) for text in ("125/250 mm", "0,5", "1:2.5")]
    ['125/250*0.985', '63/126*0.985', '80/200*0.985']
    >>> str(*parse_belt("0.5", load_profile(), [Duty(7.5, 1440)]).choices)
    '140/280*0.985'
    """
    if typed is None or typed is False:
        return None
    if typed is True or folded(str(typed)) == ANY_BELT:
        return _standard_belts(profile, profile.limits.min_ratio, profile.limits.max_ratio, duties)
    words = re.split(r"[/:÷]", _MILLIMETRES.sub("", str(typed)))
    figures = [parse_number(word, "--belt", _REMEDY) for word in words]
    if len(figures) > 2 or min(figures) <= 0:
        raise InputError(f"--belt: {str(typed)[:40]!r} is neither two pulleys nor a ratio. {_REMEDY}")
    driving, driven = (*figures, 1.0)[:2]
    if min(driving, driven) < _LEAST_PULLEY:
        if _MILLIMETRES.search(str(typed)):
            raise InputError(f"--belt: {str(typed)[:40]!r} is not two pulleys of {_LEAST_PULLEY} mm or more. {_REMEDY}")
        return Links.of([_of_ratio(driving / driven, profile, duties)], profile.belt.slip)
    if not (driving.is_integer() and driven.is_integer()) or max(figures) > _MOST_PULLEY:
        raise InputError(f"--belt: pulleys are in whole millimetres, up to {_MOST_PULLEY}. Write them like 125/250.")
    return Links.of([Pair(int(driving), int(driven))], profile.belt.slip)


def _of_ratio(ratio: float, profile: Profile, duties: Sequence[Duty]) -> Pair:
    pulleys = [belt.pairs[0] for belt in _standard_belts(profile, 0, math.inf, duties).choices]
    least, most = pulleys[0], pulleys[-1]
    if not least.ratio <= ratio <= most.ratio:
        raise InputError(
            f"--belt: the profile's pulleys give ratios from {least} = {least.ratio:.3g} to {most} = "
            f"{most.ratio:.3g}, not {ratio:.4g}. {_REMEDY}"
        )
    return min(pulleys, key=lambda pair: abs(pair.ratio - ratio))


def _standard_belts(profile: Profile, least: float, most: float, duties: Sequence[Duty]) -> Links:
    """A small pulley of the profile's series with any larger one, either way round, within some ratios."""
    belt = profile.belt
    smalls = rated_pulleys(profile) if duties else small_pulleys(belt)
    both = ((small, large) for small in smalls for large in range(small, belt.max_pulley + 1))
    pulleys = [Pair(*each) for two in both for each in (two, two[::-1]) if least <= each[0] / each[1] <= most]
    if not pulleys:
        raise InputError(
            f"--belt: no pulley of {belt.pulley_series} from {plain(belt.min_pulley)} to {plain(belt.max_pulley)} mm "
            "gives a ratio within the limits. Widen the profile's [belt], or give the pulleys, like 125/250."
        )
    return Links.of(pulleys_taken(pulleys, duties, profile) if duties else pulleys, belt.slip)


def duties_of(motor: Motor | None, sizing: SizingRequest | None, box: RangeRequest | None = None) -> list[Duty]:
    """What a belt on the motor carries: the full power, at each of two speeds or at the ends of a curve or a span."""
    if not (motor and sizing and sizing.power):
        return []
    idle = [speed for _, speed in motor.points] + ([box.fastest_motor(0)] if box else [])
    speeds, powers = motor.speeds or (min(idle), max(idle)), sizing.powers or (sizing.power, sizing.power)
    return list(dict.fromkeys(map(Duty, powers, speeds)))


def by_fitting(belts: Links, duties: Sequence[Duty], profile: Profile) -> list[Links]:
    """The belts that carry the load, and then those that do not, as far as there are any."""
    rules, pulleys = profile.belt_rules, [belt.pairs[0] for belt in belts.choices]
    fits = {each: rate_belt(each, duties, rules).fits for each in pulleys}
    kinds = sorted(set(fits.values()), reverse=True)
    return [Links.of([each for each in pulleys if fits[each] == kind], profile.belt.slip) for kind in kinds]
