"""What the chapters say of ranges, the series, the tolerances, the constant pairs and the pinions."""

from bisect import bisect
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import groupby, pairwise
from typing import Any

from toothtables.kinematics.accuracy import rounding_error
from toothtables.kinematics.constant import distinct_pairs
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.pinions import pinion_teeth, standard_ratios
from toothtables.kinematics.series import Phi, Series, Term
from toothtables.kinematics.teeth import Pair
from toothtables.kinematics.tolerance import textbook_error, tolerance_limit
from toothtables.standards.loading import load_profile
from toothtables.standards.profile import Profile
from toothtables.standards.series import named_series
from toothtables.tables.edition import Edition
from toothtables.tables.overview import desk_rows

_PAPER_SERIES = ("R40", "R40U")
"""The papers work on the first, and propose the second in its place."""

FEWEST_DESK_STEPS = 4

_HANDY_PULLEY = 100  # mm
_EXAM_STEPS, _EXAM_FIRST, _EXAM_PHI = 9, 180, 1.33  # the classic problem


@dataclass(frozen=True)
class Gap:
    """The highest speeds that two neighbouring φ give from one first speed."""

    steps: int
    first: float
    phis: tuple[Phi, Phi]
    lasts: tuple[float, ...]


def ranges(edition: Edition) -> dict[str, Any]:
    """For step 1: the ratios that only exam problems take, and how far apart the ranges of two usual φ lie."""
    profile, own = edition.profile, edition.profile.series
    exam = [entry for entry in edition.entries if entry.phi not in profile.phis]
    first, gap = own.floor(_EXAM_FIRST), None
    if len(profile.phis) > 1:
        phis = min(pairwise(profile.phis), key=lambda pair: abs(pair[0].exact * pair[1].exact - _EXAM_PHI**2))
        lasts = tuple(own.selection(first, phi, _EXAM_STEPS)[-1].nominal for phi in phis)
        gap = Gap(_EXAM_STEPS, own.at(first).nominal, phis, lasts)
    return {
        "exam_phis": sorted({entry.phi for entry in exam}),
        "exam_steps": sorted({entry.formula.steps for entry in exam}),
        "half_a_term": 100 * (own.half_term - 1),
        "gap": gap,
    }


def series(edition: Edition) -> dict[str, Any]:
    """The profile's series beside the papers' two where it has as many terms, its grades, and each φ's tolerance."""
    profile = edition.profile
    own, grades = profile.series, profile.grading.grades
    papers = [named_series()[name] for name in _PAPER_SERIES if named_series()[name].per_decade == own.per_decade]
    shown = [own, *(other for other in papers if other.terms != own.terms)]

    def rounded(term: Term) -> tuple[float, float]:
        return term.nominal, rounding_error(Term(term.nominal, term.nominal, term.exact))

    limits = {phi: tolerance_limit(phi, profile.textbook.tolerance) for phi in profile.table_phis}
    bands = [list(alike) for _, alike in groupby(grades, lambda grade: (grade.low, grade.high))]
    return {
        "series_names": [each.name for each in shown],
        "series_terms": [(own.at(n).exact, [rounded(each.at(n)) for each in shown]) for n in range(own.per_decade)],
        "largest_rounding": max(abs(rounded(own.at(n))[1]) for n in own.firsts),
        "on_papers_series": bool(papers),
        "papers_grades": grades == load_profile().grading.grades,
        "shared_bands": [alike for alike in bands if len(alike) > 1],
        "always_missed": partial(_always_missed, edition),
        "tolerances": [
            (phi, limit, next((alike[-1] for alike in bands if largest_deviation(alike[-1], own) <= limit), None))
            for phi, limit in limits.items()
        ],
    }


@lru_cache(maxsize=8)  # each language of the site and of print asks for it
def _always_missed(edition: Edition, phi: Phi) -> bool:
    """Whether every line of the desk handbook at this φ misses the textbook tolerance."""
    entries = replace(edition, entries=tuple(edition.entries_at(phi))).best_entries()
    lines = (
        row
        for entry in entries
        if entry.formula.steps >= FEWEST_DESK_STEPS
        for layout in (Layout.PRACTICAL, Layout.TEXTBOOK)
        for row in desk_rows(edition, entry, layout)
    )
    missed = {row["misses_tolerance"] for row in lines}
    return missed == {True}


def largest_deviation(grade: Grade, series: Series) -> float:
    """How far from its nominal value, in per cent of it, a speed of this grade can lie."""
    return max(
        abs(textbook_error(term.standard + error * term.exact / 100, term.nominal))
        for term in map(series.at, series.firsts)
        for error in (grade.low, grade.high)
    )


@dataclass(frozen=True)
class TwoLinks:
    """A ratio beyond the table, reached by a chosen pair and either a second pair or a belt."""

    wanted: float
    first: Pair
    quotient: float
    second: Pair
    pulleys: tuple[float, int]


def constant_pairs(profile: Profile) -> dict[str, Any]:
    """Every ratio on its smallest tooth sum, and again on a larger where the textbook's limits need one."""
    course = distinct_pairs(profile.textbook_limits)[0]
    pairs = sorted({*distinct_pairs(profile.limits)[0], *course}, key=lambda pair: (pair.ratio, pair.tooth_sum))
    return {
        "constant_pairs": [(pair, profile.textbook_limits.admits(pair)) for pair in pairs],
        "two_links": _two_links(profile, course or pairs),
    }


def nearest_pair(pairs: list[Pair], ratio: float) -> Pair:
    """As a reader finds it among rising ratios, printed to four decimals."""
    above = bisect(pairs, ratio, key=lambda pair: pair.ratio)
    near = pairs[max(0, above - 2) : above + 2]
    return min(near, key=lambda pair: (round(abs(round(pair.ratio, 4) - ratio), 9), pair.tooth_sum))


def _two_links(profile: Profile, pairs: list[Pair]) -> TwoLinks | None:
    """None where no pair reduces, or where two in series reach too little further than one to be worth showing."""
    wanted = round(pairs[0].ratio ** 1.45, 3) if pairs else 0
    about_half = [pair for pair in pairs if wanted**0.55 <= pair.ratio <= wanted**0.45]
    if not about_half or wanted >= pairs[0].ratio:
        return None

    def miss(first: Pair) -> float:
        return abs(first.ratio * nearest_pair(pairs, wanted / first.ratio).ratio - wanted)

    # Of a few small pairs, the one whose quotient lies in no gap of the table.
    first = min(sorted(about_half, key=lambda pair: pair.tooth_sum)[:4], key=miss)
    quotient = round(wanted / first.ratio, 4)
    belt, diameters = profile.belt, named_series()[profile.belt.pulley_series]
    small = max(diameters.at(diameters.floor(min(_HANDY_PULLEY, belt.max_pulley))).nominal, belt.min_pulley)
    pulleys = small, round(small * (1 - belt.slip / 100) / quotient)
    return TwoLinks(wanted, first, quotient, nearest_pair(pairs, quotient), pulleys)


def pinions(profile: Profile) -> dict[str, Any]:
    limits, tolerance = profile.limits, profile.grading.grades[-1].width / 2
    ratios = standard_ratios(profile.series, limits)
    by_sum = {
        total: [pinion_teeth(total, ratio.exact, limits, tolerance) for ratio in ratios]
        for total in range(2 * limits.min_teeth, limits.max_sum + 1)
    }
    return {"pinion_ratios": ratios, "pinions": by_sum, "pinion_tolerance": tolerance}
