"""How a profile's own settings lie over those of the profile that it extends."""

import tomllib
from dataclasses import replace
from functools import cache
from typing import Any

from toothtables.common.resources import PACKAGE
from toothtables.kinematics.assignment import Conventions, StandardMotor
from toothtables.kinematics.grades import Grade, Grading
from toothtables.kinematics.limits import Limits, Rules
from toothtables.kinematics.merit import Prices
from toothtables.kinematics.series import Series
from toothtables.reading.typed import folded
from toothtables.standards.profile import (
    BeltLimits,
    CompanionLimits,
    Exams,
    FormulaLimits,
    Imprint,
    PlanetaryLimits,
    Profile,
    Ready,
    TextbookLimits,
)
from toothtables.standards.series import named_series
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.belts import Section
from toothtables.strength.housing import Bearing, Housing, KeySize
from toothtables.strength.room import Room, Spline
from toothtables.strength.steel import Steel, Treatment

Settings = dict[str, Any]

BASE = "r40"
BUILT_IN = {
    BASE: "Main drives on R40 (ISO 3, GOST 8032).",
    "r40u": "The refined series R40U, whose terms lie closer to their exact values.",
    "feeds": "Feed drives on R40, with wider ratio limits.",
    "din804": "DIN 804 on R20, with its lopsided bands. Its figures are second-hand.",
}
LATER_KEYS = (
    "fast_shaft",
    "textbook",
    "assignment",
    "exams",
    "ready",
    "merit",
    "belt",
    "imprint",
    "sizing",
    "steels",
    "room",
    "housing",
    "belt_sections",
)
"""What the first release's profiles and manifests do not have."""


@cache
def built_in_settings(name: str) -> Settings:
    """A built-in profile's settings, all filled in. The tests validate these files, so that no command need."""
    own = tomllib.loads((PACKAGE / "standards/profiles" / f"{name}.toml").read_text(encoding="utf-8"))
    return inherit({} if name == BASE else built_in_settings(BASE), own)


def inherit(parent: Settings, own: Settings) -> Settings:
    """Sections merge key by key, but a standard's grades stand or fall together, so they are replaced."""
    settings = dict(parent)
    for key, value in own.items():
        settings[key] = parent.get(key, {}) | value if isinstance(value, dict) else value
    if own.get("grades"):
        spelling = {folded(name): name for name in parent.get("grades", {})}
        settings["grades"] = {spelling.get(folded(name), name): band for name, band in own["grades"].items()}
    if parent and "steels" in own:
        settings["steels"] = _steels(parent["steels"], own["steels"])
    if parent and "belt_sections" in own:
        settings["belt_sections"] = _belt_sections(parent["belt_sections"], own["belt_sections"])
    if "series" in own:
        series = named_series()[own["series"]] if isinstance(own["series"], str) else Series("", own["series"])
        settings["series"], settings["series_name"] = series.terms, own.get("series_name", series.name)

    def same_phis(strides: list[int]) -> list[int]:
        """Those of the parent's values of φ that this series has."""
        scaled = (divmod(stride * len(settings["series"]), len(parent["series"])) for stride in strides)
        return [stride for stride, rest in scaled if not rest]

    if "strides" not in own:
        settings["strides"] = same_phis(parent["strides"])
    if "more_strides" not in own.get("exams", {}):
        # A profile that lists its own values of φ gets no others unasked.
        strides = [] if "strides" in own else same_phis(parent["exams"]["more_strides"])
        settings["exams"] = settings["exams"] | {"more_strides": strides}
    return settings


def _steels(inherited: Settings, own: Settings) -> Settings:
    """A new steel starts from the inherited one that is named for its treatment."""
    steels, spelling = dict(inherited), {folded(name): name for name in inherited}
    for typed, figures in own.items():
        name = spelling.get(folded(typed), typed)
        treatment = figures.get("treatment")
        kept = name in inherited and treatment in (None, inherited[name]["treatment"])
        steels[name] = inherited.get(name if kept else treatment, {}) | figures
    return steels


def _belt_sections(inherited: Settings, own: Settings) -> Settings:
    sections, spelling = dict(inherited), {folded(name): name for name in inherited}
    for typed, figures in own.items():
        name = spelling.get(folded(typed), typed)
        sections[name] = inherited.get(name, {}) | figures
    return sections


def _belt_section(name: str, figures: Settings) -> Section:
    """c3 is what the centrifugal force takes, so a belt whose mass is not given has one in proportion to it."""
    usual = built_in_settings(BASE)["belt_sections"]
    like = usual.get(name, usual["A"])
    return Section(name, **{"mass": round(like["mass"] * figures["c3"] / like["c3"], 3)} | figures)


def _housing(figures: Settings) -> Housing:
    tables: Settings = {
        "grooves": tuple(map(tuple, figures["grooves"])),
        "bearings": tuple(Bearing(*row) for row in figures["bearings"]),
        "keys": tuple(KeySize(*row) for row in figures["keys"]),
    }
    return Housing(**figures | tables)


def profile_of(settings: Settings) -> Profile:
    """The profile that sound settings describe: the inverse of `Profile.settings`.

    A later key that they lack, as an older edition's manifest does, has its built-in value.
    """
    usual = built_in_settings(BASE)
    settings = {key: usual[key] for key in LATER_KEYS} | settings
    settings |= {key: usual[key] | settings[key] for key in ("belt", "sizing", "room", "merit")}

    def section(name: str) -> Settings:
        return {key: tuple(sorted(v)) if isinstance(v, list | tuple) else v for key, v in settings[name].items()}

    grades = (
        Grade(name, *map(float, band if isinstance(band, list | tuple) else (-band / 2, band / 2)))
        for name, band in settings["grades"].items()
    )
    motors = tuple(StandardMotor(*motor) for motor in settings["assignment"]["motors"])
    steels = tuple(
        Steel(name, **figures | {"treatment": Treatment(figures["treatment"])})
        for name, figures in settings["steels"].items()
    )
    chosen = settings["sizing"]["steel"]
    chosen = next((steel.name for steel in steels if folded(steel.name) == folded(chosen)), chosen)
    splines = tuple(Spline(*spline) for spline in settings["room"]["splines"])
    belt_sections = (_belt_section(name, figures) for name, figures in settings["belt_sections"].items())
    return Profile(
        name=settings["name"],
        title=settings["title"],
        series=Series(settings["series_name"], tuple(settings["series"]), settings["errors_against"] == "exact"),
        strides=tuple(sorted(settings["strides"])),
        formulas=FormulaLimits(**section("formulas")),
        limits=Limits(**section("limits")),
        rules=Rules(**section("rules")),
        grading=Grading(tuple(sorted(grades, key=lambda grade: -grade.width)), settings["balance"]),
        front_margin=settings["front_margin"],
        companions=CompanionLimits(**section("companions")),
        planetary=PlanetaryLimits(**section("planetary")),
        second_hand=settings["second_hand"],
        paper=settings["paper"],
        languages=tuple(settings["languages"]),
        fast_shaft=settings["fast_shaft"],
        textbook=TextbookLimits(**section("textbook")),
        assignment=Conventions(**settings["assignment"] | {"motors": motors}),
        exams=Exams(**section("exams")),
        ready=replace(Ready(**section("ready")), speeds=tuple(sorted(map(tuple, settings["ready"]["speeds"])))),
        merit=Prices(**section("merit")),
        belt=BeltLimits(**section("belt")),
        imprint=Imprint(**section("imprint")),
        sizing=replace(Assumptions(**section("sizing")), steel=chosen),
        steels=steels,
        room=Room(**settings["room"] | {"splines": splines}),
        housing=_housing(settings["housing"]),
        belt_sections=tuple(sorted(belt_sections, key=lambda each: each.min_pulley)),
    )
