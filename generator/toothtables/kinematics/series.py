"""Series of preferred numbers, and the speeds selected from them."""

import math
from dataclasses import dataclass
from functools import cached_property

from toothtables.common.figures import plain

# Typed speeds are short decimals, so only binary rounding parts one from its term.
_SAME_SPEED = 1e-9


@dataclass(frozen=True)
class Term:
    """One speed of a series.

    `nominal` is on the nameplate, and `exact` is g. Errors are measured from `standard`, h: the nominal value, or g
    where the standard measures against g alone.
    """

    nominal: float
    standard: float
    exact: float


@dataclass(frozen=True, order=True)
class Phi:
    """The series ratio φ = 10^(stride / terms a decade).

    >>> Phi(4, 40).name, round(Phi(4, 40).exact, 6), Phi(12, 40).name
    ('1.26', 1.258925, '2')
    """

    stride: int
    per_decade: int

    @property
    def exact(self) -> float:
        return self.power(1)

    @property
    def name(self) -> str:
        return plain(round(self.exact, 2))

    def power(self, exponent: float) -> float:
        return math.pow(10, self.stride * exponent / self.per_decade)

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Series:
    """A series of m terms a decade, such as R40 of ISO 3: term n has the exact value g = 10^(n/m).

    >>> r5 = Series("R5", (1.0, 1.6, 2.5, 4.0, 6.3))
    >>> r5.at(9).nominal, round(r5.at(9).exact, 3), r5.index(630), r5.neighbours(50)
    (63.0, 63.096, 14, (40.0, 63.0))
    """

    name: str
    terms: tuple[float, ...]
    against_exact: bool = False

    @property
    def per_decade(self) -> int:
        return len(self.terms)

    @property
    def half_term(self) -> float:
        """The factor of half a step from one term to the next: 1.029 in R40."""
        return self.phi(1).power(0.5)

    @property
    def firsts(self) -> range:
        """The indices of the terms that name the selections: the decade from 10."""
        return range(self.per_decade, 2 * self.per_decade)

    @cached_property
    def _known(self) -> dict[int, Term]:
        return {}

    def at(self, index: int) -> Term:
        if index not in self._known:
            self._known[index] = self._term(index)
        return self._known[index]

    def _term(self, index: int) -> Term:
        decade, place = divmod(index, self.per_decade)
        nominal = float(f"{self.terms[place]}e{decade}")  # read as a decimal: 3.55 * 100 is not 355.0
        exact = math.pow(10, index / self.per_decade)
        return Term(nominal, exact if self.against_exact else nominal, exact)

    def floor(self, speed: float) -> int:
        """The index of the last term that does not exceed a speed."""
        index = math.floor(self.per_decade * math.log10(speed))
        while self.at(index).nominal <= speed * (1 + _SAME_SPEED):
            index += 1
        while self.at(index).nominal > speed * (1 + _SAME_SPEED):
            index -= 1
        return index

    def index(self, speed: float) -> int | None:
        """The index of a nominal speed, or None when it is no term."""
        index = self.floor(speed)
        return index if math.isclose(self.at(index).nominal, speed, rel_tol=_SAME_SPEED) else None

    def neighbours(self, speed: float) -> tuple[float, float]:
        """The two terms between which a speed lies."""
        index = self.floor(speed)
        return self.at(index).nominal, self.at(index + 1).nominal

    def term(self, speed: float) -> Term:
        """The term of a nominal speed. One that is no term of the series stands for itself: g = h."""
        index = self.index(speed)
        return Term(speed, speed, speed) if index is None else self.at(index)

    def phi(self, stride: int) -> Phi:
        return Phi(stride, self.per_decade)

    def selection(self, first: int, phi: Phi, steps: int) -> tuple[Term, ...]:
        """The speeds from the term with index `first`, slowest first."""
        return tuple(map(self.at, range(first, first + steps * phi.stride, phi.stride)))
