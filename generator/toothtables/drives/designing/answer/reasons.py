"""Why a design is recommended, and what was not taken as it was asked."""

import math
from collections.abc import Iterator

from toothtables.drives.designing.choosing import Chooser
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.formulas import Pool
from toothtables.drives.designing.pipeline import Outcome
from toothtables.drives.designing.request import Request
from toothtables.drives.designing.shaft_orders import MOST_ORDERS, other_characteristics, readings
from toothtables.drives.saving import spelt_out
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Prefer
from toothtables.kinematics.series import Phi
from toothtables.kinematics.tolerance import TextbookGrade
from toothtables.standards.formula import by_characteristic
from toothtables.tables.explaining import too_wide


def reason(main: Outcome, outcomes: list[Outcome]) -> str:
    if not main.best.candidate.teeth:
        if not main.best.constant:
            return "There is no constant pair, as asked."
        return "Of the links that come near its ratio, this makes the best drive."
    if not main.pool.formulas:
        return " ".join(["The teeth were given.", *_without_pair(main)])
    if not main.best.accurate:
        return "No design meets a grade, and this one has the least errors."
    if not main.best.serves:
        return "No drive was found whose gears and shafts carry this power at these speeds."
    sentences = [*_by_the_order(main), *_without_pair(main)]
    if main.request.power:
        sentences.append(_how_far_searched(main))
    if len(outcomes) > 1:
        sentences.append(f"It is of the {'nearer' if main is outcomes[0] else 'only practical'} series.")
    return " ".join(sentences)


def _by_the_order(outcome: Outcome) -> Iterator[str]:
    request, best, asked = outcome.request, outcome.best, outcome.chooser.bands.asked
    met = next((each for each in outcome.chooser.bands.strictest_first if each.width == best.merit.grade_width), None)
    grade = asked or met
    assert grade
    name = "the textbook tolerance" if isinstance(grade, TextbookGrade) else grade.name
    if request.prefer is Prefer.SIZE:
        yield f"It is the smallest here to meet {name}{'' if asked else ', and none meets a stricter grade'}."
        return
    if best.candidate.links > 1 and (outcome.passed_over or best).candidate.links > 1:
        link = "the belt alone" if request.belt else "one constant pair"
        yield f"With {link}, no design meets {name if asked else 'a grade'}."
    meets = f"Its ranges keep within {grade.with_band} of their aims" if request.range_box else f"It meets {name}"
    yield f"{meets}{'' if request.formula or outcome.passed_over else ' with the fewest gears'}."
    if request.prefer is Prefer.ACCURACY:
        yield "Accuracy is preferred, so a stricter grade was taken at any cost in size."
    elif not asked:
        yield "Of such drives it best combines a small box, accuracy and a simple build."


def _without_pair(outcome: Outcome) -> Iterator[str]:
    if outcome.needless:
        yield f"The motor drives the first group directly: a constant pair, {outcome.needless.constant}, gains nothing."


def _how_far_searched(outcome: Outcome) -> str:
    if outcome.proved:
        return "No other teeth within the limits do better, though the search counts on no wall to prevent a clash."
    if 0 < (least := math.floor(outcome.lower_bound)) < outcome.best.merit.size:
        return f"It is the best found: a better drive may exist, but with no less than {least} mm."
    return "It is the best found: a smaller drive may exist."


def needless_pair(best: Finished, direct: Finished, alternative: int) -> str:
    """A sentence that points to the `direct` drive, with no constant pair, where the best drive's pair does little."""
    request = best.gearbox.request
    if best.candidate.links == 1 and request.profile.merit.is_needless(best.ratio):
        return f" Its constant pair is near 1:1, and alternative {alternative} does without one."
    if request.prefer is Prefer.SIZE:
        return ""
    order = request.order(Prefer.GEARS)
    as_many_gears = direct.merit._replace(gears=best.merit.gears)
    if direct.serves and order.rank(as_many_gears) <= order.rank(best.merit):
        return f" It is for a motor that needs a constant link; if yours does not, take alternative {alternative}."
    return ""


def direct_coupling(outcome: Outcome) -> str:
    """A note where a drive of one range could do without its link."""
    request = outcome.request
    if request.direct or request.belt:
        return ""
    direct = outcome.chooser.gearbox(outcome.best.candidate._replace(links=0)).most_accurate[0]
    return "The motor's own speeds will do: with --no-constant it drives the spindle directly." * direct.accurate


def fallbacks(outcome: Outcome) -> Iterator[str]:
    request, ruled, along = outcome.request, outcome.pool.ruled, outcome.best.candidate.along
    grade, layout = outcome.chooser.bands.asked, request.layout if ruled else "compact"
    wanted = f"{outcome.speeds}{f' of the grade {grade.name}' if grade else ''}"
    if request.formula:
        yield from _of_order(request, along, outcome.speeds.phi, wanted)
    elif request.unified:
        yield "With --unified, only formulas whose first group can be thinned are searched."
    elif not along.plain and not outcome.passed_over and not _has_a_plain_drive(outcome):
        yield f"No plain formula gives a {layout} design for {wanted}, so overlap and a back gear were tried."
    if outcome.passed_over:
        yield _why_more_gears(outcome.passed_over, outcome.best)
    if ruled != request.layout.ruled:
        among = "" if request.formula else " with the formulas searched"
        yield f"No {request.layout} design gives {wanted}{among}. These are compact, with the rules that they break."
        yield from _other_characteristics(outcome)


def _why_more_gears(passed_over: Finished, best: Finished) -> str:
    lack = "whose belt carries the load" if passed_over.has_room else "with room for its parts"
    lack = lack if passed_over.serves else "that carries the load"
    if best.candidate.links > passed_over.candidate.links:
        return f"No drive of one constant link was found {lack}, so a second link was tried."
    return f"No box of fewer gears was found {lack}, so overlap and a back gear were tried."


def _has_a_plain_drive(outcome: Outcome) -> bool:
    plain_ones = Pool(outcome.pool.ruled, tuple(along for along in outcome.pool.formulas if along.plain))
    best = outcome.chooser.best_of_pool(plain_ones, outcome.request.order())
    return best is not None and best.accurate


def _of_order(request: Request, best: Formula, phi: Phi, wanted: str) -> Iterator[str]:
    assert request.formula
    along = request.formula.along
    typed = readings(request, phi)
    if along not in typed:
        cause = too_wide(along, phi, request.profile.limits)
        if request.motor_groups and not cause:
            yield f"The two-speed motor is the first group, {typed[0].groups[0].typeset}: {_listed(typed)}."
        else:
            yield (
                f"Read plainly, {along.typeset} cannot be built at φ {phi}: {cause}. So its groups are taken to "
                f"stand along the shafts in that order, and each order of characteristics was tried: {_listed(typed)} "
                f"{'fits' if len(typed) == 1 else 'fit'} the ratio limits."
            )
    if best not in typed:
        yield (
            f"No {request.layout} design gives {wanted} with the groups in the order {_listed(typed)}. The same groups "
            f"have one as {best.typeset}, which is recommended; the first alternative keeps the order typed."
        )
    if best != by_characteristic(best) or (request.pinned_groups and along != best):
        pins = "Pins, and the teeth in JSON and CSV, are" if request.pinned_groups else "The teeth in JSON and CSV are"
        yield f"{pins} in order of characteristic, {by_characteristic(best).typeset}."


def _other_characteristics(outcome: Outcome) -> Iterator[str]:
    """A formula typed without characteristics may be practical with others."""
    request = outcome.request
    if not request.formula or request.formula.marked or request.motor_groups or request.pinned_groups:
        return
    limits, others = request.profile.limits, other_characteristics(request.formula.along)[:MOST_ORDERS]
    if others := [each for each in others if not too_wide(each, outcome.speeds.phi, limits)]:
        best = Chooser(request, outcome.speeds).best_of_pool(Pool(True, tuple(others)), request.order())
        if best and best.accurate:
            yield f"With other characteristics the same groups have one: --formula '{spelt_out(best.candidate.along)}'."


def _listed(formulas: list[Formula]) -> str:
    names = [formula.typeset for formula in formulas]
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
