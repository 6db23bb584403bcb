"""The front by size: going up in size over all formulas, each set of teeth that is more accurate than all smaller."""

import math
from itertools import groupby

from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.formulas import unasked
from toothtables.drives.designing.pipeline import Outcome
from toothtables.drives.designing.shaft_orders import motor_first
from toothtables.kinematics.formula import Formula
from toothtables.standards.formula import by_characteristic
from toothtables.tables.explaining import too_wide

_USUAL_PATHS = 2  # to a speed


def front_by_size(outcome: Outcome) -> list[Finished]:
    """As far as it meets the grade asked for. Each row has its most accurate links, as given teeth have."""
    request, fronts, ruled = outcome.request, outcome.chooser.fronts, outcome.pool.ruled
    rows: list[Candidate] = []
    for formulas in _simplest_first(outcome):
        rows = fronts.least_scatter(formulas, ruled)
        if _front_of(outcome, rows):
            break
    rows += fronts.least_scatter(outcome.competitors, ruled)
    if request.grade or request.belt:  # the links may lose the grade of the rows above, and keep that of these
        rows += whole_fronts(outcome)
    return _front_of(outcome, rows)


def whole_fronts(outcome: Outcome) -> list[Candidate]:
    """Every row of the formulas that competed, with as many links as the best drive."""
    fronts, links = outcome.chooser.fronts, outcome.best.candidate.links
    return [row for along in outcome.competitors for row in fronts.rows(along, outcome.pool.ruled, links)]


def of_size(outcome: Outcome, size: int) -> Finished | None:
    """The best drive of a size on the front of any formula that was searched."""
    request, chooser = outcome.request, outcome.chooser
    every = (along for formulas in _simplest_first(outcome) for along in formulas)
    others = [along for along in every if by_characteristic(along) in chooser.fronts.searched]
    for formulas in (outcome.competitors, others):
        for links in request.link_counts:
            rows = (chooser.fronts.rows(along, outcome.pool.ruled, links, ((size + 1, -1),)) for along in formulas)
            best = chooser.best_among((row for front in rows for row in front if row.size == size), request.order())
            if best and (best.accurate or not request.grade):
                return best
    return None


def _simplest_first(outcome: Outcome) -> list[list[Formula]]:
    """The formulas in kinds. The front is that of the first kind that has one, whatever their gears."""
    request, phi = outcome.request, outcome.speeds.phi
    if request.formula:
        formula = by_characteristic(request.formula.along)
        return [] if too_wide(formula, phi, request.profile.limits) else [motor_first(request, phi, [formula])]
    every = (along for formulas in unasked(request, outcome.speeds) for along in formulas)
    return [list(alike) for _, alike in groupby(sorted(every, key=_kind), _kind)]


def _kind(along: Formula) -> int:
    """0 for a plain formula, and 1 for a back gear or for overlap in the last group. Any other goes by its paths."""
    if along.plain:
        return 0
    formula = by_characteristic(along)
    irregular = Formula(formula.groups[:-1]).overlaps or (formula.overlaps and formula.has_back_gear)
    return formula.paths if irregular or formula.paths > _USUAL_PATHS * formula.steps else 1


def _front_of(outcome: Outcome, rows: list[Candidate]) -> list[Finished]:
    request, chooser = outcome.request, outcome.chooser
    scatters = {row: round(chooser.gearbox(row).least_scatter, 9) for row in rows}
    front, to_beat = [], math.inf
    for row in sorted(scatters, key=lambda row: (row.size, scatters[row])):
        if scatters[row] < to_beat - request.profile.front_margin:
            drive = chooser.finish_accurately(row, request.order())
            if drive.accurate or not request.grade:
                front.append(drive)
                to_beat = scatters[row]
    return front
