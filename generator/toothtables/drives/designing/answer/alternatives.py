"""Which designs are worth setting beside the recommended one, and what each gains and costs."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from toothtables.common.figures import plain
from toothtables.drives.designing.request import Request
from toothtables.drives.designing.results import Alternative, Design
from toothtables.drives.designing.shaft_orders import readings
from toothtables.kinematics.merit import Prefer, merit_of_formula
from toothtables.kinematics.teeth import is_motor

MOST_ALTERNATIVES = 6

_LEAST_GAIN = 0.05  # points of scatter
_LEAST_SAVING = 0.02  # of size


class _Difference(NamedTuple):
    """By how much an alternative is the `better`, and the words for that as a gain and as a cost."""

    better: float
    gain: str
    cost: str
    is_a_figure: bool = False


def worth_naming(request: Request, best: Design, always: list[Design], others: Iterable[Design]) -> list[Design]:
    """Those that are `always` named, then each other that gains something over all before it."""
    named = [best]
    for design in always:
        if all(design.drive != each.drive for each in named):
            named.append(design)
    for design in others:
        if _can_be_built(design) and all(_gains_over(request, design, each) for each in named):
            named.append(design)
        if len(named) > MOST_ALTERNATIVES:
            break
    return named[1 : MOST_ALTERNATIVES + 1]


def _can_be_built(design: Design) -> bool:
    return design.sizing is None or design.sizing.passed


def _gains_over(request: Request, design: Design, other: Design) -> bool:
    """A tooth or two is no reason to choose a design."""
    gains = compared(request, design, other).gains
    only_teeth = len(gains) == 1 and design.size < other.size and not request.power
    return design.size <= other.size * (1 - _LEAST_SAVING) if only_teeth else bool(gains)


def compared(request: Request, design: Design, best: Design) -> Alternative:
    differences = [
        *_in_request(request, design, best),
        *_in_parts(design, best),
        *(_in_power(design, best) if request.range_box else _in_accuracy(request, design, best)),
        *_in_structure(request, design, best),
        *_in_size(request, design, best),
    ]
    gains = tuple(each.gain for each in differences if each.better > 0)
    costs = tuple(each.cost for each in differences if each.better < 0)
    figures = tuple(each.gain if each.better > 0 else each.cost for each in differences if each.is_a_figure)
    return Alternative(design, gains, costs, figures)


def _in_request(request: Request, design: Design, best: Design) -> Iterator[_Difference]:
    if design.speeds != best.speeds:
        yield _Difference(1, f"the other series, {design.speeds}", "")
        yield _in_series(request, design, best)
    if request.formula:
        typed = readings(request, design.phi)
        better = (design.along in typed) - (best.along in typed)
        yield _Difference(better, "the order typed", "another order than that typed")
    # What makes a drive unsound is not all known where it has no modules.
    if not _can_be_built(design):
        yield _Difference(-1, "", "does not carry the load")
    elif not _can_be_built(best):
        yield _Difference(1, "carries the load", "")
        yield _Difference(-bool(design.unsound), "", "unsound")
    else:
        yield _Difference(bool(best.unsound) - bool(design.unsound), "sound", "unsound")
    if design.broken_rules and best.broken_rules:
        yield _fewer(len(best.broken_rules) - len(design.broken_rules), "broken rule", is_a_figure=True)
    else:
        better = bool(best.broken_rules) - bool(design.broken_rules)
        yield _Difference(
            better, "keeps the practical rules", f"breaks {'; '.join(design.broken_rules)}", is_a_figure=better < 0
        )


def _in_series(request: Request, design: Design, best: Design) -> _Difference:
    """How far the speeds of each lie from those asked for."""
    own, other = (request.selections[request.selections.index(each.speeds)].miss for each in (design, best))
    what = f"a last speed {own:+.1f} % off the {plain(request.last)}" if request.last else f"a φ {own:+.1f} % off that"
    words = f"{what} asked for, against {other:+.1f} %"
    return _Difference(1 if abs(own) < abs(other) else -1, words, words, is_a_figure=True)


def _in_parts(design: Design, best: Design) -> Iterator[_Difference]:
    yield _fewer(best.gears - design.gears, "gear", is_a_figure=True)
    yield _fewer(_shafts(best) - _shafts(design), "shaft")
    if best.links and not design.links:
        yield _Difference(1, "no constant pair", "")
    elif design.gears == best.gears:
        yield _fewer(best.links - design.links, "constant link")


def _in_accuracy(request: Request, design: Design, best: Design) -> Iterator[_Difference]:
    grades, grade = [None, *request.profile.grading.grades], design.verdict.grade
    stricter = grades.index(grade) - grades.index(best.verdict.grade)
    yield _Difference(stricter, "a stricter grade", "a looser grade" if grade else "no grade")
    met = design.textbook_tolerance.met - best.textbook_tolerance.met
    yield _Difference(met, "meets the textbook tolerance", "misses the textbook tolerance")
    gain = best.verdict.scatter - design.verdict.scatter
    if abs(gain) >= _LEAST_GAIN:
        yield _Difference(gain, f"{gain:.2f} points less scatter", f"{-gain:.2f} points more scatter", is_a_figure=True)


def _in_power(design: Design, best: Design) -> Iterator[_Difference]:
    """A range box's motor makes up its errors, so they count only where they leave a dip or too fast a mesh."""
    own, other = design.range_box, best.range_box
    if own and other:
        gain = round(100 * (own.least_power - other.least_power))
        dip = f"a dip in the power to {100 * own.least_power:.0f} %"
        yield _Difference(gain, f"only {dip}" if own.dips else "no dip in the power", dip)
        better = bool(other.fast_mesh) - bool(own.fast_mesh) if _can_be_built(design) else 0
        yield _Difference(
            better, "a pitch line slow enough for spur gears", "a pitch line too fast for usual spur gears"
        )


def _in_structure(request: Request, design: Design, best: Design) -> Iterator[_Difference]:
    own, other = request.geared(design.along), request.geared(best.along)
    merit, other_merit = (merit_of_formula(formula, request.profile.merit) for formula in (own, other))
    largest = max(own.sizes, default=0)
    yield _Difference(best.split_block - design.split_block, "no block to split", "a block to split")
    yield _Difference(other.has_back_gear - own.has_back_gear, "no back gear", "a back gear")
    yield _Difference(
        other_merit.large_group - merit.large_group,
        f"no group of more than {largest} pairs",
        f"a group of {largest} pairs",
    )
    yield _Difference(
        other.overlaps_early - own.overlaps_early, "no overlap before the last group", "overlap before the last group"
    )
    yield _Difference(other.grows - own.grows, "no larger group after a smaller", "a larger group after a smaller")
    yield _Difference(_steps_up(best) - _steps_up(design), "no step-up from the motor", "a step-up from the motor")


def _in_size(request: Request, design: Design, best: Design) -> Iterator[_Difference]:
    own, other = (each.sizing.centre_distances if request.power and each.sizing else None for each in (design, best))
    if own is not None and other is not None:
        saved = round(other - own, 3)
        length = plain(abs(saved))
        yield _Difference(
            saved, f"{length} mm less in centre distances", f"{length} mm more in centre distances", is_a_figure=True
        )
    if own is None or other is None or request.prefer is Prefer.SIZE:
        teeth = best.size - design.size
        yield _Difference(teeth, f"smaller by {_teeth(teeth)}", f"larger by {_teeth(-teeth)}", is_a_figure=own is None)


def _steps_up(design: Design) -> bool:
    links = [stage[0] for stage in design.drive.stages if len(stage) == 1]
    return bool(links) and links[0].first_ratio > 1


def _fewer(count: int, thing: str, is_a_figure: bool = False) -> _Difference:
    things = thing + "s" * (abs(count) != 1)
    return _Difference(count, f"{count} {things} fewer", f"{-count} more {things}", is_a_figure)


def _teeth(count: int) -> str:
    return f"{count} {'tooth' if count == 1 else 'teeth'}"


def _shafts(design: Design) -> int:
    """After the motor's. Two links in series have a shaft between them."""
    return sum(max(len(choice.pairs) for choice in stage) for stage in design.drive.stages if not is_motor(stage))
