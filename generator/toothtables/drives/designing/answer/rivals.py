"""The drives that could stand beside the best one: the winners by other orders of merit, or of other requests."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.choosing import Chooser
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.formulas import Pool
from toothtables.drives.designing.pipeline import Outcome, best_of_pool
from toothtables.drives.designing.powered import runners_up
from toothtables.drives.designing.request import Request
from toothtables.drives.designing.shaft_orders import readings
from toothtables.kinematics.limits import Rule
from toothtables.kinematics.merit import Prefer
from toothtables.tables.explaining import without_rules

_OTHER_FORMULAS = 5
_SAME_GRADE = 1e-6  # points of width


def in_the_order_typed(outcome: Outcome) -> Finished | None:
    """Where the typed order along the shafts has no practical drive: its best, with as few rules lifted as will do."""
    request, profile = outcome.request, outcome.request.profile
    typed = readings(request, outcome.speeds.phi) if request.formula else []
    if not typed or outcome.best.candidate.along in typed:
        return None
    for count in range(1, len(Rule) + 1):
        for lifted in combinations(Rule, count):
            eased = replace(request, profile=replace(profile, rules=without_rules(profile.rules, lifted)))
            if best := _winner(outcome, eased, Pool(True, tuple(typed))):
                return replace(best, gearbox=outcome.chooser.gearbox(best.candidate))  # judged by the real rules
    return None


def most_accurate(outcome: Outcome) -> Finished | None:
    """The strictest grade at any cost."""
    request = outcome.request
    if request.range_box:
        return None
    if outcome.best.merit.grade_width == request.profile.grading.grades[-1].width and request.prefer is Prefer.GEARS:
        return None
    return _winner(outcome, request, outcome.pool, Prefer.ACCURACY)


def with_other_links(outcome: Outcome) -> Finished | None:
    """The best drive with no constant pair or, where that one has won, the best with a pair."""
    return outcome.needless or (outcome.direct.best if outcome.direct else None)


def others(outcome: Outcome, front: list[Finished]) -> Iterator[Finished | None]:
    """The most telling first. They are made one at a time, since only a few are named."""
    request, chooser, best = outcome.request, outcome.chooser, outcome.best
    if not outcome.pool.formulas:
        yield _with_a_second_link(outcome)
        return
    if request.prefer is not Prefer.GEARS:
        yield _winner(outcome, request, outcome.pool, Prefer.GEARS)
    if request.power and outcome.sizer:  # the rows of the fronts are seldom small in millimetres
        yield from runners_up(chooser, outcome.sizer, outcome.pool, best)
        return
    order, along, links = request.order(Prefer.GEARS), best.candidate.along, best.candidate.links
    # The loosest rows of some fronts take long to search, and then the front is taken from the next grade on.
    scores = sorted(chooser.bands.widest_score[grade] for grade in chooser.bands.accepted)
    near = next((score for score in scores if score > best.merit.grade_width + _SAME_GRADE), scores[-1])
    within = () if chooser.fronts.is_quick(along, outcome.pool.ruled, links) else ((0, near),)
    own = [chooser.finish(row, order) for row in chooser.fronts.rows(along, outcome.pool.ruled, links, within)]
    own = [drive for drive in own if drive.accurate]
    looser = [drive.candidate for drive in own if drive.merit.grade_width > best.merit.grade_width]
    yield chooser.best_among(looser, order)
    yield min(own, key=lambda drive: drive.merit.size, default=None)
    most_links = [Candidate(each.candidate.along, each.candidate.teeth, request.link_counts[-1]) for each in front]
    yield chooser.best_among([*(drive.candidate for drive in front), *most_links], request.order(Prefer.SIZE))
    if most_exact := min(own, key=lambda drive: drive.candidate.score, default=None):
        yield most_exact.gearbox.most_accurate[0]
    for other in [each for each in outcome.competitors if each != along][:_OTHER_FORMULAS]:
        yield chooser.best_on_fronts(Pool(outcome.pool.ruled, (other,)), links, order)


def _with_a_second_link(outcome: Outcome) -> Finished | None:
    """For given teeth, where it brings a stricter grade."""
    row = outcome.best.candidate._replace(links=outcome.request.link_counts[-1])
    double = outcome.chooser.gearbox(row).most_accurate[0]
    return double if double.merit.grade_width < outcome.best.merit.grade_width else None


def _winner(outcome: Outcome, request: Request, pool: Pool, prefer: Prefer | None = None) -> Finished | None:
    chooser = outcome.chooser if request is outcome.request else Chooser(request, outcome.speeds)
    found = best_of_pool(chooser, outcome.sizer, pool, request.order(prefer))
    return found.best if found and found.best.accurate else None
