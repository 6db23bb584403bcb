"""Why a setting that someone gives cannot go on a lathe. The rules are those of `Lathe.mounts`, each with its words."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from toothtables.common.figures import plain
from toothtables.companions.change_gears.lathe import Lathe
from toothtables.companions.change_gears.lathe_words import span_words
from toothtables.companions.change_gears.mechanisms import TIPS, Setting, tips_clear
from toothtables.kinematics.teeth import Pair


def mounting_faults(lathe: Lathe, setting: Setting) -> list[str]:
    """A sentence for each rule that is broken. A lathe with no gears is taken to have any that are needed."""
    if len(setting) not in lathe.meshes:
        pairs = " or ".join(map(str, lathe.meshes))
        return [f"The number of pairs is {len(setting)}, and the quadrant takes {pairs}."]
    if idler_for(lathe, setting):
        return []
    return [*_of_gears(lathe, setting), *_of_meshes(lathe, setting), *_of_neighbours(lathe, setting)]


def idler_for(lathe: Lathe, setting: Setting) -> int:
    """The gear of the set through which a short single pair reaches; otherwise 0."""
    return next((idler for *pair, idler in lathe.with_idlers().T.tolist() if (tuple(pair),) == setting), 0)


def most_clearance(setting: Setting) -> int | None:
    """The largest clearance with which every gear passes the next shaft; None for a single pair.

    >>> most_clearance((Pair(20, 50), Pair(60, 57)))
    10
    """
    return min((passed.tooth_sum - gear for gear, passed in _passing(setting)), default=None)


def _passing(setting: Setting) -> Iterator[tuple[int, Pair]]:
    """Each gear on a stud, with the pair whose other shaft it must clear."""
    for before, after in pairwise(setting):
        yield from ((after.driving, before), (before.driven, after))


def _of_gears(lathe: Lathe, setting: Setting) -> Iterator[str]:
    gears = [teeth for pair in setting for teeth in pair]
    first, (least, greatest) = gears[0], lathe.first_gears
    if lathe.first_gear:
        del gears[0]
        if first != lathe.first_gear:
            yield f"The first gear is fixed, with {lathe.first_gear} teeth, not {first}."
    elif not least <= first <= greatest:
        yield f"The first gear must have {least} to {greatest} teeth, not {first}."
    for teeth, needed in Counter(gears).items():
        held = lathe.gears.count(teeth)
        if lathe.gears and not held:
            yield f"The set has no gear of {teeth} teeth."
        elif lathe.gears and held < needed:
            yield f"It takes {needed} gears of {teeth} teeth, and the set has {held}."
        if teeth > lathe.max_gear:
            yield f"The {teeth} is too large: the lathe takes no gear over {lathe.max_gear} teeth."


def _of_meshes(lathe: Lathe, setting: Setting) -> Iterator[str]:
    for pair, (least, greatest) in zip(setting, lathe.sums, strict=False):
        if not least <= pair.tooth_sum <= greatest:
            yield f"The tooth sum of {pair} is {pair.tooth_sum}, and must be {span_words(least, greatest)}."
        if not lathe.allows_ratio(pair.ratio):
            yield f"The ratio of {pair} is outside {plain(lathe.between[0])} to {plain(lathe.between[1])}."
    reach = sum(pair.tooth_sum for pair in setting)
    if not lathe.reach[0] <= reach <= lathe.reach[1]:
        idler = " No idler of the set carries it across." if len(setting) == 1 and reach < lathe.reach[0] else ""
        yield f"The tooth sums add up to {reach}, and the reach must be {span_words(*lathe.reach)}.{idler}"


def _of_neighbours(lathe: Lathe, setting: Setting) -> Iterator[str]:
    for gear, passed in _passing(setting):
        if passed.tooth_sum < gear + lathe.clearance:
            yield (
                f"The {gear} does not clear the other shaft of {passed}: "
                f"the tooth sum {passed.tooth_sum} is less than {gear} + {lathe.clearance}."
            )
    if len(setting) == 3 and lathe.planes == 2:
        (_, z2), (z3, z4), (z5, _) = setting
        if not tips_clear(z2, z3, z4, z5):
            yield (
                f"The {z2} and the {z5} lie in one plane, and their tips do not clear: "
                f"{z2} + {z5} + {TIPS} is not less than {z3} + {z4}."
            )
