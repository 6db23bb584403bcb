"""The step before the request: from the work, the power at the tool or the feeds, to speeds, a motor and a power."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.drives import feeds
from toothtables.drives.assignment import Assignment, ChosenMotor, OtherSeries, Work
from toothtables.drives.designing.request.requirement import around, first_term, place_of, stride_of
from toothtables.drives.quantities import CUTTING_SPEED, LENGTH, parse_quantity, parse_range
from toothtables.drives.sizing.request import option, parse_power
from toothtables.kinematics.assignment import Conventions
from toothtables.kinematics.series import Series
from toothtables.reading.typed import FASTEST, parse_speed, parse_whole
from toothtables.standards.profile import Profile

Figure = float | str | None
Range = float | str | Sequence[float] | None

FITS_WITHIN = 1.14
"""The factor by which another series may miss the last speed: two terms of R40, with their rounding."""


@dataclass(frozen=True)
class Start:
    """The options as if they had been typed, and the `assignment` that led to them."""

    first: float | str
    last: Figure
    motor: float | str | Path | None
    power: Figure
    assignment: Assignment


def start_of_speeds(
    profile: Profile,
    ends: tuple[Figure, Figure],
    motor: float | str | Path | None,
    power: Figure,
    *,
    cutting_speed: Range,
    diameter: Range,
    cutting_power: Figure,
    poles: int | str | None,
) -> Start:
    work = _work(ends, cutting_speed, diameter)
    first, last = work.speeds if work else ends
    if first is None:
        raise InputError("design: give --first, the lowest speed, or else --cutting-speed and --diameter.")
    if chosen := _motor(profile.assignment, motor is not None, power, cutting_power, poles):
        motor, power = chosen.motor.speed if chosen.with_speed else motor, chosen.motor.power
    return Start(first, last, motor, power, Assignment(work, chosen))


def start_of_feeds(profile: Profile, ends: tuple[Figure, Figure], lead: Figure, others: Mapping[str, object]) -> Start:
    """`others` are the options that only a main drive takes."""
    for name in (option(name) for name, value in others.items() if value is not None and value is not False):
        if "power" in name:
            raise InputError(f"{name}: {feeds.NO_POWER}")
        raise InputError(
            f"{name}: it is for a main drive, and a feed box is geared to the spindle. Leave it out; --lead gives the "
            "travel for one turn of the last shaft."
        )
    if ends[0] is None:
        raise InputError("--first: a feed box needs its finest feed. Add it, like --first 0.05mm/rev.")
    last = None if ends[1] is None else feeds.in_millimetres(ends[1], "--last")
    travel = None if lead is None else parse_quantity(str(lead), LENGTH, "--lead")
    assignment = Assignment(feeds=True, lead=travel)
    return Start(feeds.in_millimetres(ends[0], "--first"), last, travel, None, assignment)


def _work(ends: tuple[Figure, Figure], cutting_speed: Range, diameter: Range) -> Work | None:
    if cutting_speed is None and diameter is None:
        return None
    given = "--diameter" if cutting_speed is None else "--cutting-speed"
    for name in (name for name, end in zip(("--first", "--last"), ends, strict=True) if end is not None):
        raise InputError(
            f"{given}: the cutting data give the first and last speeds, and so does {name}. Give only one."
        )
    if cutting_speed is None or diameter is None:
        lacking = "--cutting-speed 15..50" if cutting_speed is None else "--diameter 5..25"
        raise InputError(f"{given}: the speeds follow from cutting speeds and diameters together. Add {lacking}.")
    work = Work(
        parse_range(cutting_speed, CUTTING_SPEED, "--cutting-speed"), parse_range(diameter, LENGTH, "--diameter")
    )
    first, last = work.speeds
    if last > FASTEST or last < 1.1 * first:
        cause = "no spindle turns so fast. Check the units" if last > FASTEST else "that needs no gearbox. Give a range"
        speeds = " to ".join(dict.fromkeys(map(plain, work.speeds)))
        raise InputError(f"--diameter: with these cutting speeds it gives {speeds} rpm, and {cause}, like 5..25 mm.")
    return work


def _motor(
    usual: Conventions, speed_given: bool, power: Figure, cutting_power: Figure, poles: int | str | None
) -> ChosenMotor | None:
    if cutting_power is None and poles is None:
        return None
    if cutting_power is not None and power is not None:
        raise InputError("--cutting-power: it chooses the motor's power, and --power gives it. Leave out one of them.")
    if poles is not None and speed_given:
        raise InputError("--poles: they choose the motor's speed, and --motor gives it. Leave out one of them.")
    if cutting_power is None and power is None:
        raise InputError("--poles: a motor's speed depends on its power too. Add --power, or --cutting-power.")
    count = None if speed_given else usual.poles if poles is None else parse_whole(str(poles), "--poles", 2, 99)
    if count and count not in usual.pole_counts:
        known = ", ".join(map(str, usual.pole_counts))
        raise InputError(f"--poles: the profile has no motor of {count} poles. Give one of {known}, or else --motor.")
    place = "--cutting-power" if power is None else "--power"
    cutting = None if cutting_power is None else parse_power(str(cutting_power), place)
    needed = cutting / usual.efficiency if cutting else parse_power(str(power))
    if motor := usual.motor_for(needed, count):
        return ChosenMotor(cutting, needed, motor, not speed_given)
    most = max(each.power for each in usual.motors if count in (None, each.poles))
    raise InputError(
        f"{place}: the motor must give {needed:.4g} kW, and the profile's table ends at {plain(most)} kW. "
        "Give your own motor with --power and --motor."
    )


def with_series(start: Start, steps: int | None, phi: str | None, profile: Profile) -> tuple[Start, str | None]:
    """The start, with neither too few of last speed, steps and φ nor too many; and φ."""
    series, (first, _) = profile.series, first_term(str(start.first), profile.series)
    if start.last is None or (steps is None) != (phi is None):
        return start, phi
    last = parse_speed(str(start.last), "--last")
    span = place_of(last, series) - first
    if steps is None and span <= 0:
        return start, series.phi(1).name  # `selections` says that the range is the wrong way round
    if steps is None:
        chosen = profile.assignment.phi_for(span, series)
        others = tuple(each for each in _fitting(first, last, profile) if each.phi != chosen)
        return replace(start, assignment=replace(start.assignment, other_series=others)), chosen.name
    if start.assignment.work and phi:
        _check_reach(span, steps, phi, series)
        return replace(start, last=None), phi
    return start, phi


def _fitting(first: int, last: float, profile: Profile) -> list[OtherSeries]:
    series, found = profile.series, []
    for phi in profile.phis:
        exact = (place_of(last, series) - first) / phi.stride
        for count in (count for count in around(exact) if abs(count - exact) <= 0.5):
            end = series.at(first + count * phi.stride).nominal
            if count < profile.formulas.max_steps and abs(math.log(end / last)) <= math.log(FITS_WITHIN):
                found.append(OtherSeries(phi, count + 1, end))
    return found


def _check_reach(span: float, steps: int, phi: str, series: Series) -> None:
    """The work never gives round figures, so the steps and φ agree with it where either is next to its own."""
    stride = stride_of(phi, series)
    if abs(span / (steps - 1) - stride) >= 1 and abs(span / stride + 1 - steps) >= 1:
        raise InputError(
            f"--phi: at φ {phi} the work needs about {round(span / stride) + 1} speeds, not {steps}. "
            "Give only one of --steps and --phi."
        )
