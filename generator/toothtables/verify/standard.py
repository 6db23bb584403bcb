"""The manifest's profile, and the series, selections and catalogue that follow from it."""

import itertools
import math
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from typing import Annotated, Literal

from pydantic import BaseModel, Field, PositiveFloat, PositiveInt

from toothtables.tables.built import MORE_ROWS, ROWS
from toothtables.verify.structure import Structure as Structure

LAYOUTS = ("practical", "compact")
"""Those under the profile's own limits."""
EQUAL = 1e-9
"""Percentage points within which two errors count as one."""


class _Shape(BaseModel):
    group_sizes: list[Annotated[int, Field(ge=2)]]
    max_groups: PositiveInt
    max_steps: PositiveInt


class _Limits(BaseModel):
    min_teeth: PositiveInt
    max_sum: PositiveInt
    min_ratio: PositiveFloat
    max_ratio: PositiveFloat
    max_scatter: float
    forbidden_teeth: set[int]


class _Textbook(BaseModel):
    min_teeth: PositiveInt
    min_ratio: PositiveFloat
    max_ratio: PositiveFloat
    tolerance: float


class _Rules(BaseModel):
    max_early_ratio: float
    block_pairs: int
    block_step: float
    block_gap: int
    reduce_late: float
    shaft_clearance: int


class _Exams(BaseModel):
    more_strides: list[Annotated[int, Field(ge=1, le=999)]] = []
    steps: list[int] = []


class _Prices(BaseModel):
    grade_price: PositiveFloat
    departure_price: PositiveFloat
    handy_pairs: int


@cache
def as_written(limit: float) -> Fraction:
    """A limit as the decimal or quotient that was typed, so that comparing a ratio with it needs no tolerance.

    >>> Fraction(21, 20) <= as_written(1.05), Fraction(49, 200) >= as_written(0.245), as_written(4 / 3)
    (True, True, Fraction(4, 3))
    """
    simple = Fraction(limit).limit_denominator()
    return simple if float(simple) == limit else Fraction(repr(limit))


class Standard(BaseModel):
    """An edition of version 0.1 has no `textbook` settings, and no `more-rows.csv`.

    One of version 0.2 has no `merit` or `exams` either, and marks no best rows.
    """

    series: list[PositiveFloat] = Field(min_length=1)
    strides: list[Annotated[int, Field(ge=1, le=999)]]
    errors_against: Literal["standard", "exact"]
    front_margin: float
    formulas: _Shape
    limits: _Limits
    rules: _Rules
    grades: dict[str, tuple[float, float]] = Field(min_length=1)
    textbook: _Textbook | None = None
    merit: _Prices | None = None
    exams: _Exams = _Exams()

    @property
    def files(self) -> tuple[str, ...]:
        return (ROWS, MORE_ROWS) if self.textbook else (ROWS,)

    @cached_property
    def _textbook_limits(self) -> _Limits:
        own, course = self.limits, self.textbook or self.limits
        tighter = {
            "min_teeth": max(own.min_teeth, course.min_teeth),
            "min_ratio": max(own.min_ratio, course.min_ratio),
            "max_ratio": min(own.max_ratio, course.max_ratio),
        }
        return own.model_copy(update=tighter)

    def limits_of(self, layout: str) -> _Limits:
        return self._textbook_limits if layout == "textbook" else self.limits

    def is_main(self, structure: Structure) -> bool:
        """Whether a formula is in `rows.csv` and a φ volume, and not of the wider catalogue."""
        return structure.plain and structure.stride in self.strides

    def layouts(self, structure: Structure, file: str | None = None) -> list[str]:
        """Those in which a formula has tables: all, or those of one data file."""
        files = dict.fromkeys(LAYOUTS, ROWS) if self.is_main(structure) else {"practical": MORE_ROWS}
        files |= {"textbook": MORE_ROWS} if self._textbook_limits != self.limits else {}
        return [layout for layout in files if file in (None, files[layout])]

    def tables(self, structure: Structure) -> list[tuple[str, str]]:
        """The first speed and the layout of each, in order."""
        return list(itertools.product(self.firsts, self.layouts(structure)))

    @cached_property
    def firsts(self) -> list[str]:
        """The selections' names, in order."""
        return [self.nominal(place) for place in range(len(self.series))]

    @cached_property
    def strictest_first(self) -> list[str]:
        """The grades by the width of their bands. Of two equally wide, the later is the one named."""
        return sorted(self.grades, key=lambda name: round(self.grades[name][0] - self.grades[name][1], 9))[::-1]

    @property
    def centre(self) -> float:
        return sum(self.grades[self.strictest_first[0]]) / 2

    def nominal(self, place: int) -> str:
        """The standard value of the term so many places above 10."""
        decade, term = divmod(place, len(self.series))
        return f"{Decimal(repr(self.series[term])).scaleb(decade + 1).normalize():f}"

    def nominal_speeds(self, structure: Structure, selection: int) -> list[float]:
        places = (divmod(selection + step * structure.stride, len(self.series)) for step in range(structure.steps))
        return [self.series[term] * math.pow(10, decade + 1) for decade, term in places]

    def speeds(self, structure: Structure, selection: int) -> tuple[list[float], list[float]]:
        """For each step, the value h that its error is measured from, and its exact value g."""
        places = [selection + step * structure.stride for step in range(structure.steps)]
        exact = [10 * math.pow(10, place / len(self.series)) for place in places]
        return exact if self.errors_against == "exact" else [float(self.nominal(place)) for place in places], exact

    def slides(self, structure: Structure, group: int) -> bool:
        """Whether the rule of the sliding block binds a group."""
        step = round(structure.power(structure.characteristics[group]), 2)
        return structure.sizes[group] == self.rules.block_pairs and step >= self.rules.block_step

    def catalogue(self) -> Iterator[Structure]:
        """Every plain formula whose groups fit between the ratio limits: by φ, steps, number of groups and sizes."""
        widest = math.log10(self.limits.max_ratio / self.limits.min_ratio) * len(self.series) + 1e-9
        for stride in self.strides:
            found: list[tuple[int, ...]] = []
            level: list[tuple[int, ...]] = [()]
            while level and len(level[0]) < self.formulas.max_groups:
                level = [
                    (*sizes, pairs)
                    for sizes, pairs in itertools.product(level, set(self.formulas.group_sizes))
                    if math.prod(sizes) * pairs <= self.formulas.max_steps
                    and stride * math.prod(sizes) * (pairs - 1) <= widest
                ]
                found += level
            for sizes in sorted(found, key=lambda sizes: (math.prod(sizes), len(sizes), sizes)):
                yield Structure.unrepeated(stride, len(self.series), sizes)

    def allows_wider(self, structure: Structure) -> bool:
        """Whether a formula may be of the wider catalogue, with the profile's shape and no gap in its series."""
        shape, sizes, steps = self.formulas, structure.sizes, structure.characteristics
        reached = itertools.accumulate(structure.spans, initial=1)
        for_exams = structure.stride in self.exams.more_strides and structure.steps in self.exams.steps
        return (
            self.textbook is not None
            and not self.is_main(structure)
            and (structure.stride in self.strides or for_exams)
            and len(sizes) <= shape.max_groups
            and structure.steps <= shape.max_steps
            and set(sizes[: len(sizes) - structure.back_gear]) <= set(shape.group_sizes)
            and list(steps) == sorted(steps)
            and all(1 <= step <= most for step, most in zip(steps, reached, strict=False))
        )
