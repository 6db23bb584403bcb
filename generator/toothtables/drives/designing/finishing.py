"""Step 4: from a candidate's teeth to whole drives, each with its constant links and the facts that rank it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.request import Request, Speeds
from toothtables.kinematics.accuracy import Floats, balancing_input, step_errors
from toothtables.kinematics.constant import best_links
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.limits import ROUND_OFF, SLACK
from toothtables.kinematics.merit import Merit, merit_of_formula
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import DIRECT, Choice, tooth_sum
from toothtables.kinematics.tolerance import TextbookGrade, textbook_grade


class Bands:
    """The speeds that each grade allows on each step of a selection, as [least, greatest] by step."""

    def __init__(self, request: Request, speeds: Speeds) -> None:
        self.request, self.speeds, self.asked = request, speeds, request.grade_at(speeds.phi)
        self.tolerance = textbook_grade(speeds.phi, request.profile.textbook.tolerance)
        self.strictest_first = request.profile.grading.grades[::-1]
        self.accepted = (self.asked,) if self.asked else self.strictest_first
        self.allowed = {
            grade: self._allowed(grade) for grade in (self.tolerance, *self.strictest_first, *self.accepted)
        }
        self.widest_score = {grade: self._widest_score(grade) for grade in self.allowed}

    def _allowed(self, grade: Grade) -> Floats:
        standard, exact = np.array([(term.standard, term.exact) for term in self.speeds.terms]).T
        errors = np.array([grade.band(term) for term in self.speeds.terms]).T + np.array([[-ROUND_OFF], [ROUND_OFF]])
        allowed: Floats = standard + exact * errors / 100
        return allowed

    def _widest_score(self, grade: Grade) -> float:
        """A candidate with a wider score cannot meet the grade."""
        aim = self.request.aim(self.speeds, self.asked)
        return 2 * float(np.abs(step_errors(self.allowed[grade], aim.terms) - aim.centre).max())


@dataclass(frozen=True, eq=False)
class Finished:
    """A gearbox with its `constant` links, if any. `ratio` is theirs or, with no motor, the input speed.

    It is `accurate` where it meets the grade asked for or, with none asked, any. It `serves` unless its sizing is
    a "no". Its `merit` goes by teeth until `powered.sized` puts it in millimetres, and finds whether its
    box `has_room` for every part, and whether its layout has `raised` a module.
    """

    gearbox: "Gearbox"
    constant: Choice | None
    ratio: float
    accurate: bool
    merit: Merit
    serves: bool
    has_room: bool = True
    raised: bool = False

    @property
    def candidate(self) -> Candidate:
        return self.gearbox.candidate

    @property
    def drive(self) -> Drive:
        motor = self.gearbox.request.motor or Motor.steady(self.ratio)
        links = self.constant.links if self.constant else ()
        parts = (links[:2], links[2:]) if self.constant and self.constant.is_belt else (links,)  # a belt is a stage
        stages = (*motor.stages, *((Choice(part),) for part in parts if part), *self.candidate.teeth)
        return Drive(motor, stages or ((DIRECT,),), self.gearbox.bands.speeds.terms, self.candidate.along)


def merit_of_teeth(request: Request, candidate: Candidate) -> Merit:
    """All that the teeth settle, whatever the constant links."""
    merit = merit_of_formula(request.geared(candidate.along), request.profile.merit)
    split = any(map(request.profile.rules.splits_block, candidate.teeth))
    if request.range_box and request.range_box.dips_by_rounding(candidate.teeth):
        merit = merit._replace(departures=merit.departures + 1)
    return merit._replace(gears=merit.gears + 2 * candidate.links, size=candidate.size, split_block=split)


class Gearbox:
    """A candidate, and the ways to finish it."""

    def __init__(self, bands: Bands, candidate: Candidate) -> None:
        self.bands, self.request, self.candidate = bands, bands.request, candidate
        self._terms = self._by_path(bands.speeds.terms)

    @cached_property
    def every_way(self) -> list[Finished]:
        """With each free link that keeps a grade, the most accurate first. Otherwise as `most_accurate`."""
        series = self.request.links(self.candidate.links, distinct=False)
        if len(series) == 1:
            least, most = np.array([self._ratios_within(grade) for grade in self.bands.accepted]).T
            links = series[0].between(least.min(), min(most.max(), math.inf if self.candidate.steps_up else 1))
            if len(links.ratios):
                ways = self._judged(list(links.choices), links.ratios)
                order = np.lexsort((links.sums, np.array([way.merit.error for way in ways])))
                ways = [ways[at] for at in order]
                return self._small_pulleys_first(ways) if self.request.belt and not self.request.power else ways
        return self.most_accurate

    @cached_property
    def most_accurate(self) -> list[Finished]:
        """With the few links that leave the least errors, the best first; or at the balancing input speed."""
        request, speeds, asked = self.request, self.bands.speeds, self.bands.asked
        if request.motor and not self.candidate.links:
            return self._judged([None], np.ones(1))
        # Centred as its table has it, a drive may meet a stricter grade too. The tolerance has its own best pair.
        aims = dict.fromkeys([request.aim(speeds), request.aim(speeds, asked)])
        if request.motor and isinstance(asked, TextbookGrade):
            aims = {request.aim(speeds, asked): None}
        for aim in aims:
            terms = self._by_path(aim.terms)
            if request.motor:
                found = best_links(self.direct.tolist(), terms, aim.centre, request.links(self.candidate.links))
                ways = self.through([each.choice for each in found])
            else:
                ways = self._judged([None], np.array([balancing_input(self.direct, terms, aim.centre)]))
            if ways[0].accurate:
                break
        return ways

    @cached_property
    def least_scatter(self) -> float:
        """At the balancing input. Where the input is not that free, twice the least largest |error|."""
        if len(self.request.link_counts) == 1:
            return 2 * self.most_accurate[0].merit.error
        centre = self.request.profile.grading.centre
        return float(np.ptp(self.errors(np.array([balancing_input(self.direct, self._terms, centre)]))))

    def through(self, constants: list[Choice]) -> list[Finished]:
        return self._judged(list(constants), np.array([constant.ratio for constant in constants]))

    @cached_property
    def direct(self) -> Floats:
        """Each path's speed with the motor coupled directly, or at an input of 1."""
        motor, ratios = self.request.motor or Motor.steady(1), np.ones(1)
        for stage in (*motor.stages, *self.candidate.teeth):
            ratios = np.outer([choice.ratio for choice in stage], ratios).ravel()
        speeds: Floats = motor.at_each([term.nominal for term in self._terms]) * ratios
        return speeds

    def errors(self, ratios: Floats) -> Floats:
        """By ratio of the links, and by path."""
        return step_errors(np.outer(ratios, self.direct), self._terms)

    def _small_pulleys_first(self, belts: list[Finished]) -> list[Finished]:
        """Belts that come as near to the best as balance asks are equally accurate, and the smallest of them wins."""
        near = belts[0].merit.error + self.request.profile.grading.balance
        equals = [replace(belt, merit=belt.merit._replace(error=max(belt.merit.error, near))) for belt in belts]
        return sorted(equals, key=lambda belt: (belt.merit.error, belt.constant and belt.constant.pairs[0].tooth_sum))

    def _by_path(self, terms: tuple[Term, ...]) -> list[Term]:
        return [terms[step] for step in self.candidate.along.path_steps]

    def _ratios_within(self, grade: Grade) -> tuple[float, float]:
        """The least and the greatest ratio of the links that keep a grade."""
        least, most = self.bands.allowed[grade][:, self.candidate.along.path_steps] / self.direct
        return float(least.max()), float(most.min())

    def _judged(self, constants: list[Choice | None], ratios: Floats) -> list[Finished]:
        bands, own = self.bands, merit_of_teeth(self.request, self.candidate)
        windows = {grade: self._ratios_within(grade) for grade in bands.allowed}
        graded = [(grade.width, *windows[grade]) for grade in bands.strictest_first]
        errors = np.abs(self.errors(ratios) - self.request.profile.grading.centre).max(axis=1).round(9)
        least_tolerated, most_tolerated = windows[bands.tolerance]
        least_asked, most_asked = windows[bands.asked] if bands.asked else (0, math.inf)
        serves, ways = self.request.modules_suit(self.candidate.along, self.candidate.links), []
        for constant, ratio, error in zip(constants, ratios.tolist(), errors.tolist(), strict=True):
            width = next((width for width, least, most in graded if least <= ratio <= most), math.inf)
            first_link = constant.first_ratio if constant else 1.0
            merit = own._replace(
                grade_width=width,
                error=error,
                too_fast=self._too_fast(first_link, ratio),
                misses_tolerance=not least_tolerated <= ratio <= most_tolerated,
                departures=own.departures + (first_link > 1),
                shortfall=self._shortfall(constant),
            )
            accurate = least_asked <= ratio <= most_asked if bands.asked else width < math.inf
            ways.append(Finished(self, constant, ratio, accurate, merit, serves))
        return ways

    def _too_fast(self, first_link: float, ratio: float) -> bool:
        """Whether a shaft before the spindle passes both the motor's highest speed and the spindle's."""
        if self.request.motor is None:
            return False
        motor, early, spindle = self._top_speeds
        return max(motor * first_link, early * ratio) > max(motor, spindle * ratio) * (1 + SLACK)

    @cached_property
    def _top_speeds(self) -> tuple[float, float, float]:
        """Those of the motor, of any shaft before the spindle, and of the spindle, with the motor coupled directly."""
        shaft, early = self.direct, np.zeros(len(self.direct))
        paths = np.array(self.candidate.along.choices())[:, self.request.motor_groups :]
        for stage, taken in zip(self.candidate.teeth[::-1], paths.T[::-1], strict=True):
            shaft = shaft / np.array([choice.ratio for choice in stage])[taken]
            early = np.maximum(early, shaft)
        return float(shaft.max()), float(early.max()), float(self.direct.max())

    def _shortfall(self, constant: Choice | None) -> int:
        """The teeth by which the constant pair and the first group miss the rule of shaft clearance."""
        if constant is None or not self.candidate.teeth or not isinstance(pair := constant.links[-1], tuple):
            return 0
        first_sum, largest_driving = self._first_group
        clearance = self.request.profile.rules.shaft_clearance
        return max(pair.driven + clearance - first_sum, largest_driving + clearance - pair.tooth_sum, 0)

    @cached_property
    def _first_group(self) -> tuple[int, int]:
        group = self.candidate.teeth[0]
        return tooth_sum(group), max(choice.pairs[0].driving for choice in group if choice.pairs)
