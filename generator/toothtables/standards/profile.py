"""A profile: every number that a standard could change."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from toothtables.kinematics.assignment import Conventions
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.grades import Grading
from toothtables.kinematics.limits import Limits, Rules
from toothtables.kinematics.merit import Prices
from toothtables.kinematics.series import Phi, Series
from toothtables.standards.series import named_series
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.belts import BeltRules, Section
from toothtables.strength.housing import Housing
from toothtables.strength.room import Room
from toothtables.strength.steel import Steel


@dataclass(frozen=True)
class FormulaLimits:
    """Which structure formulas the catalogue holds."""

    group_sizes: tuple[int, ...]
    max_groups: int
    max_steps: int


@dataclass(frozen=True)
class TextbookLimits:
    """What courses set. The textbook layout takes each where it is tighter than the main limit."""

    min_teeth: int
    min_ratio: float
    max_ratio: float
    tolerance: float


@dataclass(frozen=True)
class Exams:
    """The further values of φ that exam papers use, and the numbers of steps that have tables there."""

    more_strides: tuple[int, ...]
    steps: tuple[int, ...]


@dataclass(frozen=True)
class Ready:
    """Which ready drives are tabulated. Each row of `speeds` is a φ by its name, and then its numbers of speeds."""

    speeds: tuple[tuple[float, ...], ...]
    lowest_last: float
    highest_last: float
    motor: float
    powers: tuple[float, ...]

    def lasts(self, series: Series) -> list[int]:
        """The indices of their last speeds."""
        near = range(series.floor(self.lowest_last), series.floor(self.highest_last) + 1)
        return [index for index in near if series.at(index).nominal >= self.lowest_last]


@dataclass(frozen=True)
class BeltLimits:
    """A V-belt as the first link. Diameters are in millimetres, the slip in per cent and speeds in m/s."""

    pulley_series: str
    min_pulley: int
    max_pulley: int
    slip: float
    length_series: str
    min_distance: float
    service_factor: float
    max_belts: int
    min_speed: float
    max_speed: float


@dataclass(frozen=True)
class Imprint:
    """Users' text, each empty where it is not given."""

    publisher: str
    year: str
    address: str


@dataclass(frozen=True)
class CompanionLimits:
    """What bound gears and change gears need beyond the main limits."""

    feed_min_ratio: float
    feed_max_ratio: float
    max_gear: int
    quadrant_clearance: int
    planes: int


@dataclass(frozen=True)
class PlanetaryLimits:
    planets: tuple[int, ...]
    max_ring: int
    planet_clearance: int
    housing_factor: float


@dataclass(frozen=True)
class Profile:
    """A standard with everything filled in. `name`, `title` and the grades' names are users' text."""

    name: str
    title: str
    series: Series
    strides: tuple[int, ...]
    formulas: FormulaLimits
    limits: Limits
    rules: Rules
    grading: Grading
    front_margin: float
    companions: CompanionLimits
    planetary: PlanetaryLimits
    second_hand: bool
    paper: str
    languages: tuple[str, ...]
    fast_shaft: float
    textbook: TextbookLimits
    assignment: Conventions
    exams: Exams
    ready: Ready
    merit: Prices
    belt: BeltLimits
    imprint: Imprint
    sizing: Assumptions
    steels: tuple[Steel, ...]
    room: Room
    housing: Housing
    belt_sections: tuple[Section, ...]

    def steel(self, name: str | None = None) -> Steel:
        """A steel by its very name; the one that a sizing takes, unless told."""
        return {steel.name: steel for steel in self.steels}[name or self.sizing.steel]

    @property
    def belt_rules(self) -> BeltRules:
        return BeltRules(
            sections=self.belt_sections,
            lengths=named_series()[self.belt.length_series],
            service_factor=self.belt.service_factor,
            max_belts=self.belt.max_belts,
            min_speed=self.belt.min_speed,
            max_speed=self.belt.max_speed,
            min_distance=self.belt.min_distance,
        )

    @property
    def phis(self) -> tuple[Phi, ...]:
        return tuple(self.series.phi(stride) for stride in self.strides)

    @property
    def exam_phis(self) -> tuple[Phi, ...]:
        return tuple(self.series.phi(stride) for stride in self.exams.more_strides if stride not in self.strides)

    @property
    def table_phis(self) -> tuple[Phi, ...]:
        """Every φ that has tables."""
        return tuple(sorted((*self.phis, *self.exam_phis)))

    @property
    def textbook_limits(self) -> Limits:
        own, course = self.limits, self.textbook
        return replace(
            own,
            min_teeth=max(own.min_teeth, course.min_teeth),
            min_ratio=max(own.min_ratio, course.min_ratio),
            max_ratio=min(own.max_ratio, course.max_ratio),
        )

    @property
    def feed_limits(self) -> Limits:
        return replace(self.limits, min_ratio=self.companions.feed_min_ratio, max_ratio=self.companions.feed_max_ratio)

    def plain_formulas(self, phi: Phi) -> list[Formula]:
        """Every plain formula whose groups fit the ratio limits, by steps, then by number of groups."""
        shape = self.formulas

        def grow(sizes: tuple[int, ...], steps: int) -> Iterator[Formula]:
            for pairs in shape.group_sizes:
                if steps * pairs <= shape.max_steps and self.limits.spans(Group(pairs, steps), phi):
                    yield Formula.of((*sizes, pairs))
                    if len(sizes) + 1 < shape.max_groups:
                        yield from grow((*sizes, pairs), steps * pairs)

        return sorted(grow((), 1), key=lambda formula: (formula.steps, len(formula.groups), formula.sizes))

    def settings(self) -> dict[str, Any]:
        """The whole profile under the keys of a profile file. A series with no name has an empty `series_name`."""
        return {
            "name": self.name,
            "title": self.title,
            "series_name": self.series.name,
            "series": self.series.terms,
            "strides": self.strides,
            "errors_against": "exact" if self.series.against_exact else "standard",
            "balance": self.grading.balance,
            "front_margin": self.front_margin,
            "fast_shaft": self.fast_shaft,
            "second_hand": self.second_hand,
            "paper": self.paper,
            "languages": self.languages,
            "formulas": asdict(self.formulas),
            "limits": asdict(self.limits),
            "rules": asdict(self.rules),
            "textbook": asdict(self.textbook),
            "assignment": asdict(self.assignment) | {"motors": tuple(map(tuple, self.assignment.motors))},
            "exams": asdict(self.exams),
            "ready": asdict(self.ready),
            "merit": asdict(self.merit),
            "belt": asdict(self.belt),
            "belt_sections": {section.name: _figures(section) for section in self.belt_sections},
            "imprint": asdict(self.imprint),
            "grades": {grade.name: (grade.low, grade.high) for grade in self.grading.grades},
            "companions": asdict(self.companions),
            "planetary": asdict(self.planetary),
            "sizing": asdict(self.sizing),
            "room": asdict(self.room) | {"splines": tuple(map(tuple, self.room.splines))},
            "housing": asdict(self.housing)
            | {"bearings": tuple(map(tuple, self.housing.bearings)), "keys": tuple(map(tuple, self.housing.keys))},
            "steels": {steel.name: _figures(steel) | {"treatment": steel.treatment.value} for steel in self.steels},
        }


def _figures(named: Steel | Section) -> dict[str, Any]:
    return {key: value for key, value in asdict(named).items() if key != "name"}


def flat_settings(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value under its full key, such as `limits.max_sum`."""
    for key, value in settings.items():
        yield from flat_settings(value, f"{prefix}{key}.") if isinstance(value, dict) else [(prefix + key, value)]
