"""Why no design exists, and the least changes found that give one. Each change is tried before it is offered."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

from toothtables.common.figures import plain
from toothtables.drives.designing.answer.describing import design_of
from toothtables.drives.designing.answer.trials import Trials
from toothtables.drives.designing.formulas import pools
from toothtables.drives.designing.pipeline import best_drive
from toothtables.drives.designing.request import Request, Speeds
from toothtables.drives.designing.results import Design
from toothtables.drives.designing.shaft_orders import motor_group
from toothtables.kinematics.merit import Prefer
from toothtables.kinematics.motor import Motor
from toothtables.standards.formula import by_characteristic
from toothtables.tables.explaining import describe_limits, unbuildable

# How far a limit is worth easing: beyond these, the advice would be a different machine.
_MOST_SUM, _FEWEST_TEETH, _RATIO_FACTOR, _MOST_SCATTER, _MOTOR_DECADES = 200, 12, 1.5, 10, 6


def no_design(request: Request, speeds: Speeds) -> str:
    """What blocks the request, then what helps."""
    if request.motor and request.motor_groups and not motor_group(request.motor, speeds.phi, request.profile):
        return f"No design gives {speeds}. {_unfit_motor(request.motor, request, speeds)}"
    nearest = _nearest(request, speeds) if request.grade else None
    other_grade = [f"--grade {nearest.verdict.grade.name}"] if nearest and nearest.verdict.grade else []
    trials = Trials()
    changes = [
        *other_grade,
        *_without_pins(request, speeds, trials),
        *_eased_limits(request, speeds, trials),
        *(() if nearest else _other_speeds(request, speeds, trials)),
    ]
    if nearest and trials.works(request, speeds):  # the teeth are accurate enough: their constant pairs lose the grade
        changes = [*other_grade, "another motor speed, which brings other constant pairs"]
    helps = "Any one of these helps:" if changes else "No single change of a limit or a pin was found to help."
    return "\n".join(
        [f"No design gives {speeds}. {_cause(request, speeds, nearest)}", helps, *(f"- {c}" for c in changes)]
    )


def _unfit_motor(motor: Motor, request: Request, speeds: Speeds) -> str:
    profile, rise = request.profile, motor.speeds[1] / motor.speeds[0]
    fitting = [phi.name for phi in profile.phis if motor_group(motor, phi, profile)]
    remedy = f"It fits φ {', '.join(fitting)}." if fitting else "It fits no φ of the profile: give one speed."
    return (
        f"The motor's two speeds differ by a factor of {rise:.3g} = φ^{math.log(rise, speeds.phi.exact):.2f}, "
        f"and a group needs a whole power of φ. {remedy}"
    )


def _through(request: Request) -> str:
    if request.belt:
        return " through the belt" if request.direct else " through the belt and a constant pair"
    return "" if not request.motor else " from the motor alone" if request.direct else " through two constant pairs"


def _cause(request: Request, speeds: Speeds, nearest: Design | None) -> str:
    profile, steps, grade = request.profile, len(speeds.terms), request.grade_at(speeds.phi)
    if nearest and grade:
        return (
            f"None meets {grade.with_band}. The nearest, {nearest.formula} of size {nearest.size}, has errors from "
            f"{nearest.verdict.w_min:+.4f} to {nearest.verdict.w_max:+.4f} %."
        )
    if blocked := next(_pins_past_limits(request, speeds), None):
        return blocked
    if any(pools(request, speeds)):
        pins = " and the pins" if request.pinned_groups or request.input_range else ""
        return f"No teeth give them{_through(request)} within the limits{pins}: {describe_limits(profile.limits)}."
    if request.formula and (wide := unbuildable(profile, speeds.phi, by_characteristic(request.formula.along))):
        return wide if request.formula.marked else f"No order of characteristics fits. {wide}"
    if request.motor and request.motor_groups and (own := motor_group(request.motor, speeds.phi, profile)):
        which = "The formula does not have" if request.formula else "No formula within the limits has"
        return f"The two-speed motor is the group {own.typeset}. {which} that group with gears beside it."
    if steps > profile.formulas.max_steps:
        return (
            f"The profile's formulas have at most {profile.formulas.max_steps} steps (max_steps); --formula takes more."
        )
    groups = request.pinned_groups or f"at most {profile.formulas.max_groups}"
    span = speeds.phi.power(steps - 1)
    limits, unified = profile.limits, " that can be unified" if request.unified else ""
    no_formula = f"No formula of {groups} groups{unified} fits, even with overlap or a back gear"
    widest = limits.max_ratio / limits.min_ratio
    if span <= widest:
        return f"{no_formula}."
    return (
        f"{no_formula}: the speeds span {span:,.{0 if span >= 100 else 2}f}, and a group spans at most "
        f"{plain(limits.max_ratio)}/{plain(limits.min_ratio)} = {widest:.3g}."
    )


def _pins_past_limits(request: Request, speeds: Speeds) -> Iterator[str]:
    limits = request.profile.limits
    for _, formulas in islice(pools(request, speeds), 1):
        formula, pins = by_characteristic(request.geared(formulas[0])), request.lowest_ratios(speeds.phi)
        if len(formulas) > 1:
            return
        for number, (group, pin, power) in enumerate(zip(formula.groups, pins, request.lowest, strict=False), 1):
            if pin is None or power is None or group.back_gear:
                continue
            if pin[1] < limits.min_ratio:
                limit, reach = f"below the lowest ratio, {plain(limits.min_ratio)}", power
            elif pin[0] * speeds.phi.power(group.span) > limits.max_ratio:
                limit, reach = f"above the highest ratio, {plain(limits.max_ratio)}", power + group.span
            else:
                continue
            yield f"--lowest takes group {number} to φ^{reach:g} = {speeds.phi.power(reach):.3f}, {limit}."


def _nearest(request: Request, speeds: Speeds) -> Design | None:
    """The best drive of the strictest grade that is within reach."""
    outcome = best_drive(replace(request, grade=None, prefer=Prefer.ACCURACY, sizing=None), speeds, sizer=None)
    return design_of(outcome.best, sizer=None) if outcome else None


def _without_pins(request: Request, speeds: Speeds, trials: Trials) -> Iterator[str]:
    freed = {
        "leaving out --sums": replace(request, sums=()),
        "leaving out --lowest": replace(request, lowest=()),
        "leaving out --input": replace(request, input_range=None),
        "leaving out --no-constant": replace(request, direct=False),
        "leaving out --belt": replace(request, belt=None),
        "leaving out --whole-powers": replace(request, whole_powers=False),
        "leaving out --unified": replace(request, unified=False),
        "leaving out --formula": replace(request, formula=None),
    }
    yield from (change for change, other in freed.items() if other != request and trials.works(other, speeds))
    steady = request.motor and not request.motor_groups
    if steady and not request.grade and trials.works(replace(request, motor=None, direct=False, belt=None), speeds):
        yield from _other_motor(request, speeds, trials)


def _other_motor(request: Request, speeds: Speeds, trials: Trials) -> Iterator[str]:
    """The nearest term of the series that serves as a motor's speed."""
    series = request.profile.series
    own, stride = series.floor(request.motor_speed), max(series.per_decade // 10, 1)
    for away in range(stride, _MOTOR_DECADES * series.per_decade, stride):
        for speed in (series.at(own - own % stride + side * away).nominal for side in (-1, 1)):
            if trials.works(replace(request, motor=Motor.steady(speed)), speeds):
                yield f"--motor {plain(speed)}{'' if request.belt else ', or a belt that gives that speed'}"
                return


def _eased_limits(request: Request, speeds: Speeds, trials: Trials) -> Iterator[str]:
    limits = request.profile.limits
    thousandths, hundredths = math.ceil(limits.min_ratio * 1000), math.floor(limits.max_ratio * 100)
    values: dict[str, Sequence[float]] = {
        "max_sum": range(limits.max_sum + 1, _MOST_SUM + 1),
        "min_teeth": range(limits.min_teeth - 1, _FEWEST_TEETH - 1, -1),
        "min_ratio": [n / 1000 for n in range(thousandths - 1, int(thousandths / _RATIO_FACTOR), -1)],
        "max_ratio": [n / 100 for n in range(hundredths + 1, int(hundredths * _RATIO_FACTOR))],
        "max_scatter": [n / 10 for n in range(math.floor(limits.max_scatter * 10) + 1, _MOST_SCATTER * 10 + 1)],
    }
    for name, eased in values.items():
        if eased and (least := _first(eased, partial(_works_with, trials, request, speeds, name, eased[-1]))):
            yield f"--{name.replace('_', '-')} {plain(least)}, for {plain(getattr(limits, name))}"


def _works_with(trials: Trials, request: Request, speeds: Speeds, limit: str, furthest: float, value: float) -> bool:
    def changed(to: Any) -> Request:
        return replace(request, profile=replace(request.profile, limits=replace(request.profile.limits, **{limit: to})))

    return trials.works(changed(value), speeds, wider=changed(furthest))


def _first(values: Sequence[float], works: Callable[[float], bool]) -> float | None:
    """The first value that works, where all after it do too. It gallops, since the far ones cost most to search."""
    failed, at = -1, 0
    while values and not works(values[at]):
        if at == len(values) - 1:
            return None
        failed, at = at, min(4 * at + 3, len(values) - 1)
    while at - failed > 1:
        middle = (failed + at) // 2
        failed, at = (failed, middle) if works(values[middle]) else (middle, at)
    return values[at] if values else None


def _other_speeds(request: Request, speeds: Speeds, trials: Trials) -> Iterator[str]:
    if request.formula:
        return
    if box := request.range_box:
        counts = sorted(range(2, box.demand.ranges_needed + 3), key=lambda count: abs(count - box.ranges))
        for boxed in (replace(box, ranges=count) for count in counts if count != box.ranges):
            if trials.works(replace(request, range_box=boxed), Speeds(boxed.phi, boxed.terms)):
                yield f"--ranges {boxed.ranges}"
                break
        return
    series, steps = request.profile.series, len(speeds.terms)
    fewer = (request.speeds(speeds.phi, count) for count in range(steps - 1, 1, -1))
    finer = (request.speeds(series.phi(stride), steps) for stride in range(speeds.phi.stride - 1, 0, -1))
    most = request.profile.formulas.max_steps if request.motor_groups else 0  # a motor's group may need more steps
    more = (request.speeds(speeds.phi, count) for count in range(steps + 1, most + 1))
    for others in (fewer, more, finer):
        if other := next((other for other in others if trials.works(request, other)), None):
            yield f"--steps {len(other.terms)} --phi {other.phi}, which ends at {plain(other.terms[-1].nominal)}"
