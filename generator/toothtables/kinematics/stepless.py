"""A drive whose motor can be set to any speed in a range."""

import itertools
import math
from dataclasses import dataclass, replace

from toothtables.kinematics.drive import Step
from toothtables.kinematics.range_box import SpeedRange
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import Stage


@dataclass(frozen=True)
class SteplessDrive:
    """It gives a speed exactly unless that lies beyond its ranges or in a gap between them.

    Klenova et al. (2017), doi:10.21822/2073-6185-2017-44-1-17-25, check such a drive on the R20 values.

    The motor has its full torque up to `base_speed`, and its full power above. The spindle should have that power
    from `design_speed`. `ends` are its first and last speeds, which may lie beyond the terms.

    >>> from toothtables.kinematics.teeth import parse_teeth
    >>> terms = tuple(Term(speed, speed, speed) for speed in (200.0, 280.0, 560.0))
    >>> drive = SteplessDrive((500, 1000), parse_teeth("20/80,1"), terms)
    >>> [step.actual for step in drive.steps()], drive.range_needed()
    ([200.0, 250.0, 560.0], (500, 1120.0))
    """

    motor_range: tuple[float, float]
    stages: tuple[Stage, ...]
    terms: tuple[Term, ...]
    base_speed: float | None = None
    design_speed: float | None = None
    ends: tuple[float, float] | None = None
    base_assumed: bool = False

    @property
    def first(self) -> float:
        return self.ends[0] if self.ends else self.terms[0].nominal

    @property
    def last(self) -> float:
        return self.ends[1] if self.ends else self.terms[-1].nominal

    def ranges(self) -> tuple[SpeedRange, ...]:
        """One for each path, slowest first. A motor with no base speed counts as having full power only at its top."""
        low, high = self.motor_range
        paths = itertools.product(*(range(len(stage)) for stage in self.stages))
        ratios = sorted((self.ratio(path), path) for path in paths)
        base = self.base_speed or high
        return tuple(SpeedRange(ratio, low * ratio, base * ratio, high * ratio, path) for ratio, path in ratios)

    def with_base_speed(self, design_speed: float) -> "SteplessDrive":
        """Where none is given, it is the one at which the slowest range reaches the design speed, within the range."""
        if self.base_speed:
            return self
        low, high = self.motor_range
        return replace(self, base_speed=min(max(design_speed / self.ranges()[0].ratio, low), high), base_assumed=True)

    def fastest_motor(self, path: tuple[int, ...]) -> float:
        """The motor's top speed or, on a path that gives the last speed before that, its speed there."""
        low, high = self.motor_range
        return min(max(self.last / self.ratio(path), low), high)

    def working_steps(self) -> tuple[Step, ...]:
        """Each range at the motor's base speed, and at the two ends of what it is used for, each by its nearest term.

        The load is hardest at one of these: up to the base speed the torque stays as the cycles grow; then it falls.
        """
        steps = []
        for each in self.ranges():
            fastest = self.fastest_motor(each.path) * each.ratio
            wanted = (self.first, each.base_speed, self.last)
            for speed in {min(max(speed, each.lowest_speed), fastest) for speed in wanted}:
                _, at = min((abs(math.log(speed / term.standard)), at) for at, term in enumerate(self.terms))
                steps.append(Step(at + 1, self.terms[at], speed, each.path))
        return tuple(sorted(steps, key=lambda step: (step.number, step.actual)))

    def steps(self) -> tuple[Step, ...]:
        """The nearest that the drive comes to each speed; of several paths, the one on which the motor is fastest."""
        ranges, steps = self.ranges(), []
        for number, term in enumerate(self.terms, 1):
            reached = ((min(max(term.standard, each.lowest_speed), each.top_speed), each.path) for each in ranges)
            steps.append(Step(number, term, *min(reached, key=lambda way: abs(way[0] - term.standard))))
        return tuple(steps)

    def ratio(self, path: tuple[int, ...]) -> float:
        return math.prod(stage[choice].ratio for stage, choice in zip(self.stages, path, strict=True))

    def range_needed(self) -> tuple[float, float]:
        """The motor's range, widened until each speed is reached on the path that now comes nearest."""
        speeds = [*self.motor_range, *(step.term.standard / self.ratio(step.path) for step in self.steps())]
        return min(speeds), max(speeds)
