"""Where an assignment started, and the working from there to its speeds and its motor, a line for each step."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from toothtables.kinematics.assignment import Conventions, StandardMotor, spindle_speed
from toothtables.kinematics.series import Phi, Term

if TYPE_CHECKING:
    from toothtables.typesetting.language import Language

Ends = tuple[float, float]


def four_figures(value: float) -> float:
    """As the working prints it. The next step takes that figure, as it would on paper."""
    return float(f"{value:.4g}")


class Work(NamedTuple):
    """The least and the greatest of each, in m/min and mm."""

    cutting_speeds: Ends
    diameters: Ends

    @property
    def cases(self) -> tuple[Ends, Ends]:
        """The cutting speed and diameter that need the first speed, and those that need the last."""
        return (self.cutting_speeds[0], self.diameters[1]), (self.cutting_speeds[1], self.diameters[0])

    @property
    def speeds(self) -> Ends:
        first, last = (four_figures(spindle_speed(*case)) for case in self.cases)
        return first, last


class ChosenMotor(NamedTuple):
    """`needed` is in kW. Without `with_speed` only the power is the table's, as the motor's speed was given."""

    cutting_power: float | None
    needed: float
    motor: StandardMotor
    with_speed: bool


class OtherSeries(NamedTuple):
    phi: Phi
    steps: int
    last: float


@dataclass(frozen=True)
class Assignment:
    """What was worked out before the search. `other_series` is None unless φ was chosen too."""

    work: Work | None = None
    chosen: ChosenMotor | None = None
    other_series: tuple[OtherSeries, ...] | None = None
    feeds: bool = False
    lead: float | None = None

    @property
    def has_working(self) -> bool:
        return bool(self.work or self.chosen or self.lead or self.other_series is not None)

    def working(self, terms: Sequence[Term], phi: Phi | None, usual: Conventions, lang: "Language") -> list[str]:
        """`terms` and `phi` are those of the drive. A range box has no φ, and gives the work's own speeds."""
        words = working_words(lang)

        def shown(figure: object) -> object:
            return lang.number(four_figures(figure)) if isinstance(figure, float) else figure

        def line(key: str, **figures: object) -> str:
            return words[key].format_map({name: shown(figure) for name, figure in figures.items()})

        lines = [line(key, **figures) for key, figures in self._steps(terms, phi, usual)]
        others = [
            line("otherOne", phi=float(phi.name), steps=steps, last=last)
            for phi, steps, last in self.other_series or ()
        ]
        return [*lines, line("otherSeries", others="; ".join(others))] if others else lines

    def _steps(
        self, terms: Sequence[Term], phi: Phi | None, usual: Conventions
    ) -> Iterator[tuple[str, dict[str, object]]]:
        first, last = terms[0].nominal, terms[-1].nominal
        if self.chosen:
            cutting, needed, motor, with_speed = self.chosen
            if cutting:
                yield "motorPower", {"cutting": cutting, "efficiency": usual.efficiency, "needed": needed}
            yield "standardMotor" if with_speed else "standardPower", {"needed": needed, **motor._asdict()}
        if self.work:
            for key, (cutting, diameter), speed in zip(
                ("firstSpeed", "lastSpeed"), self.work.cases, self.work.speeds, strict=True
            ):
                yield key, {"cutting": cutting, "diameter": diameter, "speed": speed}
        if self.lead:
            yield (
                "overallRatios",
                {"first": first, "last": last, "lead": self.lead, "low": first / self.lead, "high": last / self.lead},
            )
        if phi and self.other_series is not None:
            yield "chosenPhi", {"usual": usual.usual_phi, "least": usual.least_steps, "finer": usual.finer_phi}
        if phi and (self.work or self.other_series is not None):
            yield "standardSeries", {"steps": len(terms), "first": first, "last": last, "phi": float(phi.name)}
        if phi and self.work:
            ends = zip(
                ("firstTooFast", "lastTooSlow"), (1, -1), (first, last), self.work.speeds, self.work.cases, strict=True
            )
            for key, side, own, needed, (_, diameter) in ends:
                if (miss := round(100 * side * (own / needed - 1), 1)) > 0:
                    cutting = float(f"{math.pi * diameter * own / 1000:.3g}")
                    yield key, {"miss": miss, "diameter": diameter, "cutting": cutting}


def working_words(lang: "Language") -> dict[str, str]:
    """The finder says the same."""
    _ = lang.gettext
    return {
        "motorPower": _("The motor must give {cutting}/{efficiency} = {needed} kW."),
        "standardMotor": _(
            "The standard motor for {needed} kW has {power} kW, and with {poles} poles turns at {speed} rpm at full "
            "load. Check that speed on its nameplate."
        ),
        "standardPower": _("The standard motor for {needed} kW has {power} kW."),
        "firstSpeed": _("The first speed is 1000·{cutting}/(π·{diameter}) = {speed} rpm."),
        "lastSpeed": _("The last speed is 1000·{cutting}/(π·{diameter}) = {speed} rpm."),
        "overallRatios": _("The overall ratios run from {first}/{lead} = {low} to {last}/{lead} = {high}."),
        "chosenPhi": _(
            "With no number of speeds given, φ is {usual} where that gives at least {least}, and otherwise {finer}."
        ),
        "standardSeries": _("The standard series has {steps} speeds from {first} to {last} rpm at φ {phi}."),
        "firstTooFast": _("It starts {miss} % above what the work needs: Ø{diameter} mm cuts at {cutting} m/min."),
        "lastTooSlow": _("It ends {miss} % short of what the work needs: Ø{diameter} mm cuts at {cutting} m/min."),
        "otherSeries": _("Other series that fit: {others}."),
        "otherOne": _("{steps} steps to {last} at φ {phi}"),
    }
