"""A request for a range box. It is answered as an ordinary gearbox for a few speeds at the motor's base speed."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.range_box import Demand, dips
from toothtables.kinematics.series import Phi, Term
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.teeth import Teeth
from toothtables.reading.typed import RPM, parse_speed, parse_whole
from toothtables.standards.formula import MAX_PATHS
from toothtables.standards.profile import Profile
from toothtables.standards.series import STEPLESS_SERIES, stepless_terms
from toothtables.strength.shafts import design_speed

_BETWEEN = re.compile(r"\s*(?:\.{2,3}|…)\s*")
_FINE_SERIES = 10**9  # terms a decade: any step between ranges is a φ of this series
_SAMPLE = "like --motor 1500..4500"


@dataclass(frozen=True)
class RangeRequest:
    """So many `ranges` for a `demand`, from the spindle's `first` speed. `checked` are the speeds of its check."""

    demand: Demand
    ranges: int
    first: float
    checked: tuple[Term, ...]

    def __str__(self) -> str:
        count = f"{self.ranges} range{'s' * (self.ranges > 1)}"
        return f"{plain(self.first)} to {plain(self.demand.last)} rpm in {count}"

    @property
    def phi(self) -> Phi:
        step = self.demand.step(self.ranges) if self.ranges > 1 else 1
        return Phi(round(_FINE_SERIES * math.log10(step)), _FINE_SERIES)

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """The speeds that the teeth aim at. They are no terms of a series, so each stands for itself."""
        terms = [Term(*3 * [round(speed, 6)]) for speed in self.demand.nominal_speeds(self.ranges)]
        last = self.checked[-1]
        if last.exact < last.standard == self.demand.last:
            # `check` measures a shortfall at the last speed against its exact value, and must find the grade met too.
            terms[-1] = replace(terms[-1], exact=terms[-1].exact * last.exact / last.standard)
        return tuple(terms)

    def fastest_motor(self, step: int, error: float = 0) -> float:
        """The motor's highest speed in a range, from 0, whose ratio is too high by so many per cent."""
        at_base = self.terms[step].nominal * (1 + error / 100)
        return min(self.demand.top, self.demand.base * self.demand.last / at_base)

    def dips_by_rounding(self, teeth: Teeth) -> bool:
        """Whether these groups leave a dip in the power that exact ratios would not."""
        if self.ranges < self.demand.ranges_needed:
            return False
        drive = SteplessDrive((self.demand.base, self.demand.top), teeth, self.checked, self.demand.base)
        return any(dips(drive.ranges(), math.inf))

    def stepless(self, drive: Drive) -> SteplessDrive:
        """The same stages behind the real motor, which runs down to what the first speed needs.

        Where ranges lie far apart it runs lower still, so that each begins where the one before it ends.
        """
        demand = self.demand
        ratios = sorted(math.prod(choice.ratio for choice in path) for path in product(*drive.stages))
        needed = min([self.first / ratios[0], *(demand.top * slower / faster for slower, faster in pairwise(ratios))])
        lowest = min(math.floor(100 * needed) / 100 or needed, demand.base)
        return SteplessDrive(
            motor_range=(lowest, demand.top),
            stages=drive.stages,
            terms=self.checked,
            base_speed=demand.base,
            design_speed=demand.design_speed,
            ends=(self.first, demand.last),
        )


def read_range_box(
    *,
    motor: object,
    first: str,
    last: str | None,
    wanted: float | str | None,
    ranges: int | str | None,
    ranges_given: int | None,
    others: Mapping[str, object],
    profile: Profile,
) -> RangeRequest | None:
    """None where the motor's speed is not varied. `wanted` is the design speed, if one is given.

    `ranges_given` are those of a formula or of teeth. `others` are the options that a range box cannot take.
    """
    speeds = _base_and_top(motor)
    if speeds is None:
        if ranges is not None:
            raise InputError(f"--ranges: it is for a variable-speed motor. Give its base and top speeds, {_SAMPLE}.")
        return None
    for name, value in others.items():
        if value:
            remedy = "Give --ranges instead" if name == "--steps" else "Leave it out"
            raise InputError(f"{name}: a range box's speeds follow from its motor, and are no series. {remedy}.")
    if last is None:
        raise InputError("--last: a range box needs the spindle's highest speed. Add it, like --last 3000.")
    lowest, highest = parse_speed(first, "--first"), parse_speed(last, "--last")
    if highest <= lowest:
        parse_speed(last, "--last", "")  # 2.000 may have been meant as thousands
        raise InputError(
            f"--last: {plain(highest)} is not above the first speed, {plain(lowest)}. Are the two swapped?"
        )
    checked = stepless_terms(lowest, highest, profile.series)
    if not checked:
        raise InputError(f"--last: no {STEPLESS_SERIES} value lies from {plain(lowest)} to {plain(highest)}. Raise it.")
    demand = Demand(*speeds, _design_speed(wanted, lowest, highest, profile), highest)
    return RangeRequest(demand, _count(demand, ranges, ranges_given), lowest, checked)


def _base_and_top(typed: object) -> tuple[float, float] | None:
    """None for any other kind of motor.

    >>> [_base_and_top(text) for text in ("1500..4500", "1 500 … 4500 rpm", "1440", "../curve.csv")]
    [(1500.0, 4500.0), (1500.0, 4500.0), None, None]
    """
    parts = _BETWEEN.split(typed.strip()) if isinstance(typed, str) else []
    if len(parts) < 2 or not all(re.fullmatch(r"[\d\s.,'’+−-]*", RPM.sub("", part)) for part in parts):
        return None
    if len(parts) > 2 or not all(parts):
        raise InputError(f"--motor: give two speeds, the motor's base speed and its top speed, {_SAMPLE}.")
    base, top = (parse_speed(part, "--motor", "") for part in parts)
    if top <= base:
        raise InputError(
            f"--motor: the top speed, {plain(top)}, must be above the base speed, {plain(base)}. "
            f"Write the base speed first, {_SAMPLE}."
        )
    return base, top


def _design_speed(typed: float | str | None, first: float, last: float, profile: Profile) -> float:
    if typed is None:
        return design_speed(first, last, profile.sizing.design_speed_exponent)
    speed = parse_speed(str(typed), "--design-speed", "" if isinstance(typed, str) else ".")
    if not first <= speed <= last:
        raise InputError(
            f"--design-speed: {plain(speed)} is no speed of this spindle. Give the one from which it needs full power, "
            f"from {plain(first)} to {plain(last)}."
        )
    return speed


def _count(demand: Demand, typed: int | str | None, of_formula: int | None) -> int:
    asked = None if typed is None else parse_whole(str(typed), "--ranges", 1, MAX_PATHS)
    if asked and of_formula and asked != of_formula:
        raise InputError(f"--ranges: the formula or the teeth give {of_formula} ranges, not {asked}. Leave it out.")
    ranges = asked or of_formula or demand.ranges_needed
    if ranges > MAX_PATHS:
        raise InputError(
            f"--motor: its full power spans only {demand.motor_span:.4g} to 1, which takes {ranges} ranges, and the "
            f"most is {MAX_PATHS}. Check its two speeds, or give --ranges."
        )
    if ranges > 1 and demand.ranges_needed == 1:
        raise InputError(
            f"{'--ranges' if asked else 'design'}: one range already gives full power from {demand.design_speed:.4g} "
            f"to {plain(demand.last)} rpm, so {ranges} have nothing to share. Ask for one, or lower --design-speed."
        )
    return ranges
