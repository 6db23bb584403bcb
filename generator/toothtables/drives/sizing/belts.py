"""The pulleys that the method takes for a V-belt."""

from collections.abc import Iterator, Sequence
from functools import cache

from toothtables.kinematics.teeth import Pair
from toothtables.standards.profile import BeltLimits, Profile
from toothtables.standards.series import named_series
from toothtables.strength.belts import Belt, Duty, best_belt, rate_belt


def small_pulleys(limits: BeltLimits) -> list[int]:
    """The diameters of the profile's series within its limits, rising."""
    series = named_series()[limits.pulley_series]
    places = range(series.floor(limits.min_pulley), series.floor(limits.max_pulley) + 1)
    terms = (series.at(place).nominal for place in places)
    return [int(term) for term in terms if term.is_integer() and term >= limits.min_pulley]


def rated_pulleys(profile: Profile) -> list[int]:
    """The small pulleys that some section's table holds or, where the profile allows none of them, all."""
    smalls, sections = small_pulleys(profile.belt), profile.belt_sections
    return [d for d in smalls if any(each.min_pulley <= d <= each.max_pulley for each in sections)] or smalls


def pulleys_taken(pulleys: Sequence[Pair], duties: Sequence[Duty], profile: Profile) -> list[Pair]:
    """Those of some pulleys that are the best belt for their ratio, against the nearest on each other small pulley.

    That is the smallest pulley that fits, in the lightest section that has one. Failing that, it has the fewest belts.
    """
    rules, smalls, known = profile.belt_rules, sorted({min(each) for each in pulleys}), dict.fromkeys(pulleys)
    rated = cache(lambda each: rate_belt(each, duties, rules))

    def rivals(own: Pair) -> Iterator[Belt]:
        for small in smalls:
            large = (2 * small * max(own) + min(own)) // (2 * min(own))
            alike = Pair(small, large) if own.ratio <= 1 else Pair(large, small)
            if alike in known:
                yield (belt := rated(alike))
                if belt.fits and belt.section is rules.sections[0]:  # no larger pulley can be better
                    return

    return [each for each in known if best_belt(list(rivals(each))).pulleys == each]
