"""The relative mass of a train of equally strong stages, and its least value when the teeth are left out of account.

Formula numbers are those of the paper «Равнопрочность зубчатых зацеплений в задаче оптимизации многоступенчатого
планетарного механизма AI по критерию массы». Masses leave out its constant, which depends on the number of planets.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from toothtables.companions.planetary.stage import Stage

_HALVINGS = 60  # exhausts a float


class Strength(StrEnum):
    BENDING = "bending"
    CONTACT = "contact"


@dataclass(frozen=True)
class Train:
    """Stages from the motor end."""

    stages: tuple[Stage, ...]
    ratio: float
    mass: float

    def error(self, wanted: float) -> float:
        """By how many per cent the ratio exceeds the one wanted."""
        return 100 * (self.ratio - wanted) / wanted


@dataclass(frozen=True)
class Optimum:
    """The best split of a ratio between stages that may have any ratio, from the motor end."""

    ratios: tuple[float, ...]
    mass: float


@dataclass(frozen=True)
class MassModel:
    """`housing` is the paper's n, which stands for housing, carrier and ring."""

    strength: Strength
    planets: int
    housing: float

    def factor(self, ratio: float) -> float:
        """A = 1 + k ((u − 2)/2)² + n u²/4: a stage's mass in masses of its sun (formula 1).

        >>> MassModel(Strength.BENDING, 3, 5).factor(7)
        81.0
        """
        return 1 + self.planets * ((ratio - 2) / 2) ** 2 + self.housing * ratio**2 / 4

    def stage_mass(self, ratio: float, sun: int) -> float:
        """c, for a unit of output torque: z₁ A / u in bending (formula 4), A / (u − 2) in contact (formula 13).

        >>> MassModel(Strength.CONTACT, 3, 5).stage_mass(7, 18)
        16.2
        """
        return self.factor(ratio) * (sun / ratio if self.strength is Strength.BENDING else 1 / (ratio - 2))

    def weigh(self, stages: Sequence[Stage]) -> Train:
        """A train's mass is the sum of each stage's c over the product of the ratios after it.

        >>> round(MassModel(Strength.CONTACT, 3, 5).weigh([Stage(18, 45, 108)] * 2).mass, 3)
        18.514
        """
        ratio = math.prod(stage.sun + stage.ring for stage in stages) / math.prod(stage.sun for stage in stages)
        return Train(tuple(stages), ratio, self._mass([(stage.ratio, stage.sun) for stage in stages]))

    def next_ratio(self, ratio: float, sun_ratio: float = 1.0) -> float:
        """The ratio that follows a stage in the continuous optimum; `sun_ratio` is the next sun over this one.

        It solves d(u c)/du at this stage = u² dc/du at the next: formula 8 in bending, and 15 in contact.

        >>> round(MassModel(Strength.CONTACT, 3, 5).next_ratio(7), 5)
        4.80297
        """
        planets, square = self.planets, (self.planets + self.housing) / 4
        if self.strength is Strength.BENDING:
            return math.sqrt((2 * square * ratio + (planets + 1) * sun_ratio - planets) / (sun_ratio * square))

        def slope(u: float) -> float:
            return square - (1 + self.housing) / (u - 2) ** 2

        here = self.factor(ratio) / (ratio - 2) + ratio * slope(ratio)
        return _solve(lambda u: u**2 * slope(u), here, 2)

    def optimum(self, ratio: float, stages: int, sun: int) -> Optimum:
        """The continuous optimum with every sun of `sun` teeth. No train of that ratio with such suns is lighter.

        >>> [round(u, 4) for u in MassModel(Strength.BENDING, 3, 5).optimum(2.224745**2, 2, 18).ratios]
        [2.2247, 2.2247]
        """

        def split(first: float) -> list[float]:
            ratios = [first]
            while len(ratios) < stages:
                ratios.append(self.next_ratio(ratios[-1]))
            return ratios

        least = 0 if self.strength is Strength.BENDING else 2
        ratios = split(_solve(lambda first: math.prod(split(first)), ratio, least))
        return Optimum(tuple(ratios), self._mass([(each, sun) for each in ratios]))

    def _mass(self, stages: Sequence[tuple[float, int]]) -> float:
        mass = 0.0
        for ratio, sun in stages:
            mass = mass / ratio + self.stage_mass(ratio, sun)
        return mass


def _solve(rising: Callable[[float], float], value: float, low: float) -> float:
    """Where, above `low`, a function that rises without end takes a value."""
    high = low + 4
    while rising(high) < value:
        high *= 2
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if rising(middle) < value else (low, middle)
    return high
