"""A drive whose motor can be set to any speed in a range."""

import itertools
import math
from dataclasses import dataclass

from toothtables.kinematics.drive import Step
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import Stage


@dataclass(frozen=True)
class SteplessDrive:
    """It gives a speed exactly unless that lies beyond its ranges or in a gap between them.

    Klenova et al. (2017), doi:10.21822/2073-6185-2017-44-1-17-25, check such a drive on the R20 values.

    >>> from toothtables.kinematics.teeth import parse_teeth
    >>> terms = tuple(Term(speed, speed, speed) for speed in (200.0, 280.0, 560.0))
    >>> drive = SteplessDrive((500, 1000), parse_teeth("20/80,1"), terms)
    >>> [step.actual for step in drive.steps()], drive.range_needed()
    ([200.0, 250.0, 560.0], (500, 1120.0))
    """

    motor_range: tuple[float, float]
    stages: tuple[Stage, ...]
    terms: tuple[Term, ...]

    def steps(self) -> tuple[Step, ...]:
        """The nearest that the drive comes to each speed; of several paths, the one on which the motor is fastest."""
        low, high = self.motor_range
        paths = itertools.product(*(range(len(stage)) for stage in self.stages))
        ratios = sorted((self.ratio(path), path) for path in paths)
        steps = []
        for number, term in enumerate(self.terms, 1):
            reached = ((min(max(term.standard, low * ratio), high * ratio), path) for ratio, path in ratios)
            steps.append(Step(number, term, *min(reached, key=lambda way: abs(way[0] - term.standard))))
        return tuple(steps)

    def ratio(self, path: tuple[int, ...]) -> float:
        return math.prod(stage[choice].ratio for stage, choice in zip(self.stages, path, strict=True))

    def range_needed(self) -> tuple[float, float]:
        """The motor's range, widened until each speed is reached on the path that now comes nearest."""
        speeds = [*self.motor_range, *(step.term.standard / self.ratio(step.path) for step in self.steps())]
        return min(speeds), max(speeds)
