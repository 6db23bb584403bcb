"""Why a setting that someone gives cannot go on a lathe. The rules are those of `Lathe.mounts`, each with its words."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from toothtables.common.figures import plain
from toothtables.companions.change_gears.lathe import Lathe
from toothtables.companions.change_gears.lathe_words import span_words
from toothtables.companions.change_gears.mechanisms import TIPS, Setting, tips_clear


def mounting_faults(lathe: Lathe, setting: Setting) -> list[str]:
    """A sentence for each rule that is broken. A lathe with no gears is taken to have any that are needed."""
    if len(setting) not in lathe.meshes:
        pairs = " or ".join(map(str, lathe.meshes))
        return [f"The number of pairs is {len(setting)}, and the quadrant takes {pairs}."]
    return [*_of_gears(lathe, setting), *_of_meshes(lathe, setting), *_of_neighbours(lathe, setting)]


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
        idler = ", without an idler" if len(setting) == 1 else ""
        yield f"The tooth sums add up to {reach}{idler}, and the reach must be {span_words(*lathe.reach)}."


def _of_neighbours(lathe: Lathe, setting: Setting) -> Iterator[str]:
    for before, after in pairwise(setting):
        for gear, passed in ((after.driving, before), (before.driven, after)):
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
