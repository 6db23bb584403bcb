"""The loads of a drive, as data: on each path, the speeds and powers at which the motor works."""

from typing import NamedTuple

from toothtables.drives.designing.request import Request, Speeds
from toothtables.kinematics.formula import Formula


class Case(NamedTuple):
    """A `path` is a place in `Formula.choices` of the groups of gears. With no motor the `speed` is 1.

    The motor gives the `power` from the design speed up, and less in proportion below it. A case counts for strength,
    for the shafts and for what runs too fast. Accuracy is the question's own matter.
    """

    path: int
    speed: float
    power: float


def cases_of(request: Request, speeds: Speeds, along: Formula) -> list[Case]:
    """One for each step that a path gives. A range box has another, at the highest speed that is sure to be used."""
    assert request.sizing and request.sizing.power
    motor, steps, power = request.motor, request.geared(along).path_steps, request.sizing.power
    if motor and motor.speeds:
        windings = zip(motor.speeds, request.sizing.powers or (power, power), strict=True)
        return [Case(path, speed, own) for speed, own in windings for path in range(len(steps))]
    cases = [Case(path, motor.at(speeds.terms[step].nominal) if motor else 1, power) for path, step in enumerate(steps)]
    if (box := request.range_box) and (grade := request.grade_at(speeds.phi)):
        cases += [Case(path, box.fastest_motor(step, grade.high), power) for path, step in enumerate(steps)]
    return cases
