"""A user's profile file, with the files that it extends."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from toothtables.common.problems import InputError
from toothtables.kinematics.assignment import Conventions
from toothtables.kinematics.limits import Limits
from toothtables.reading import fields
from toothtables.reading.text import printable_stem
from toothtables.reading.toml import Document, read_toml
from toothtables.reading.typed import folded
from toothtables.standards.inheritance import BASE, BUILT_IN, Settings, built_in_settings, inherit, profile_of
from toothtables.standards.profile import BeltLimits, Profile
from toothtables.standards.profile_keys import ProfileFile
from toothtables.standards.series import named_series
from toothtables.standards.sizing_keys import BeltSection
from toothtables.strength.steel import Treatment

MAX_CHAIN = 16
MAX_TABLES = 500_000
MAX_READY_DRIVES = 10_000

Contradiction = tuple[list[str], str]
"""The keys that clash, with the cause and the remedy. A key that two sections have is the first's, unless told."""


def read_profile(document: Document) -> Profile:
    documents, path = [document], document.path
    if not documents[0].values:
        raise InputError(f"{path}: the file sets nothing. Give at least its `name`, or use the profile {BASE}.")
    owns = [_given(fields.validated(documents[0], ProfileFile))]
    while (extends := owns[-1].pop("extends", BASE)).casefold() not in BUILT_IN:
        documents.append(_parent(extends, documents))
        owns.append(_given(fields.validated(documents[-1], ProfileFile)))
    owns[0].setdefault("name", printable_stem(path))
    settings = built_in_settings(extends.casefold())
    for source, own in zip(reversed(documents), reversed(owns), strict=True):
        _check_new_steels(settings["steels"], own.get("steels", {}), source)
        _check_new_belts(settings["belt_sections"], own.get("belt_sections", {}), source)
        settings = inherit(settings, own)
    profile = profile_of(settings)
    for keys, message in _contradictions(profile):
        raise InputError(f"{_last_to_set(keys, documents, owns)}: {message}")
    for source in documents:
        source.warn_of_thousands(partial(fields.suits, source, ProfileFile))
    return profile


def _given(value: object) -> Any:
    if isinstance(value, BaseModel):
        value = {key: inner for key, inner in value if key in value.model_fields_set}
    return {key: _given(inner) for key, inner in value.items()} if isinstance(value, dict) else value


def _check_new_steels(inherited: Settings, own: Settings, document: Document) -> None:
    for name, figures in own.items():
        if folded(name) not in map(folded, inherited) and "treatment" not in figures:
            raise InputError(
                f"{document.place('steels', name)}: a new steel needs its `treatment`. "
                f"Give one of {', '.join(Treatment)}."
            )


def _check_new_belts(inherited: Settings, own: Settings, document: Document) -> None:
    for name, figures in own.items():
        lacking = [key for key in BeltSection.model_fields if key not in (*figures, "mass")]
        if lacking and folded(name) not in map(folded, inherited):
            raise InputError(
                f"{document.place('belt_sections', name)}: a new belt needs all its figures. Add {', '.join(lacking)}."
            )


def named_profile_file(name: str, naming: Document, key: str) -> Document:
    """The file that a key of another names. One that is no profile is never quoted, and is not opened unless TOML."""
    place = naming.place(key)
    folder = (Path(os.path.realpath(naming.path)) if naming.path.is_symlink() else naming.path).parent
    path = folder / name.replace("\\", "/")
    if not path.suffix:
        path = Path(f"{path}.toml")
    remedy = f"Name a built-in profile ({', '.join(BUILT_IN)}), or a profile's .toml file by its path from this one."
    # Windows would reach the network for a path like //host/share.
    remote = name.replace("\\", "/").startswith("//")
    if remote or not os.path.realpath(path).casefold().endswith(".toml") or not os.path.isfile(path):  # noqa: PTH113
        meant = fields.closest(name, BUILT_IN)
        raise InputError(
            f"{place}: there is no profile {name[:200]!r}. {f'Did you mean {meant}?' if meant else remedy}"
        )
    named = read_toml(path)
    if not all(fields.closest(each, fields.homes(ProfileFile)) for each in named.values):
        raise InputError(f"{place}: {name[:200]!r} is not a profile, as it has keys that no profile has. {remedy}")
    return named


def _parent(extends: str, children: list[Document]) -> Document:
    parent, place = named_profile_file(extends, children[-1], "extends"), children[-1].place("extends")
    if any(parent.path.samefile(child.path) for child in children):
        circle = " → ".join(each.path.name for each in (*children, parent))
        raise InputError(f"{place}: the profiles extend each other in a circle: {circle}. Let one extend {BASE}.")
    if len(children) == MAX_CHAIN:
        raise InputError(f"{place}: over {MAX_CHAIN} files extend one another. Merge some of them.")
    return parent


def _last_to_set(keys: list[str], documents: list[Document], owns: list[Settings]) -> str:
    """The place of the key that brought a clash about: the nearest file's, among those involved."""
    homes = fields.homes(ProfileFile)
    for document, own in zip(documents, owns, strict=True):
        for key in keys:
            section, name = key.split(".", 1) if "." in key else (homes[key], key)
            if name in (own.get(section, {}) if section else own):
                return document.place(*filter(None, (section, name)))
    return str(documents[0].path)


def _contradictions(profile: Profile) -> Iterator[Contradiction]:
    """Settings that are sound alone and clash together. Each check relies on those before it having passed."""
    yield from _in_series(profile)
    limits, companions = profile.limits, profile.companions
    if limits.max_sum < 2 * limits.min_teeth:
        yield (
            ["max_sum", "min_teeth"],
            f"no pair fits, as two gears of min_teeth = {limits.min_teeth} exceed max_sum = {limits.max_sum}. "
            f"Raise max_sum to at least {2 * limits.min_teeth}, or lower min_teeth.",
        )
    yield from _in_ratios(limits, "min_ratio", "max_ratio")
    yield from _in_ratios(profile.feed_limits, "feed_min_ratio", "feed_max_ratio")
    if profile.rules.max_early_ratio <= limits.min_ratio:
        yield (
            ["max_early_ratio", "min_ratio"],
            f"max_early_ratio = {profile.rules.max_early_ratio:g} is not above min_ratio = {limits.min_ratio:g}, "
            "so no group could come before another. Raise max_early_ratio.",
        )
    if companions.max_gear < limits.min_teeth:
        yield (
            ["max_gear", "min_teeth"],
            f"max_gear = {companions.max_gear} is below min_teeth = {limits.min_teeth}. Raise max_gear.",
        )
    yield from _in_catalogue(profile)
    yield from _in_textbook(profile)
    yield from _in_assignment(profile.assignment)
    yield from _in_ready(profile)
    yield from _in_belt(profile.belt)
    yield from _in_belt_rating(profile)
    yield from _in_sizing(profile)


def _in_series(profile: Profile) -> Iterator[Contradiction]:
    series = profile.series
    if named_series().get(series.name.upper(), series).terms != series.terms:
        yield ["series_name", "series"], f"these terms are not those of {series.name}. Give them another series_name."
    if not profile.strides:
        yield (
            ["series"],
            f"a series of {series.per_decade} terms has none of the inherited values of φ. "
            "Add its strides, like strides = [1, 2].",
        )
    for key, strides in (("strides", profile.strides), ("more_strides", profile.exams.more_strides)):
        if strides and strides[-1] > series.per_decade:
            yield [key], f"the stride {strides[-1]} is longer than the series' decade. Give 1 to {series.per_decade}."


def _not_below(low: str, least: float, high: str, most: float) -> str:
    return f"{low} = {least:g} is not below {high} = {most:g}. Lower {low}, or raise {high}."


def _in_ratios(limits: Limits, low: str, high: str) -> Iterator[Contradiction]:
    ratios = f"{low} = {limits.min_ratio:g}", f"{high} = {limits.max_ratio:g}"
    if limits.min_ratio >= limits.max_ratio:
        yield [low, high], _not_below(low, limits.min_ratio, high, limits.max_ratio)
    if not limits.pairs():
        yield (
            ["forbidden_teeth", low, high, "max_sum", "min_teeth"],
            f"no pair of teeth that can be cut has a ratio between {' and '.join(ratios)} on a sum of at most "
            f"max_sum = {limits.max_sum}. Widen the ratios, raise max_sum or forbid fewer teeth.",
        )


def _in_catalogue(profile: Profile) -> Iterator[Contradiction]:
    shape = profile.formulas
    if shape.max_steps < shape.group_sizes[0]:
        yield (
            ["max_steps", "group_sizes"],
            f"there is no formula, as max_steps = {shape.max_steps} is below the smallest of group_sizes. "
            f"Raise max_steps to at least {shape.group_sizes[0]}.",
        )
    tables = 0
    for phi in profile.phis:
        tables += len(profile.plain_formulas(phi)) * profile.series.per_decade * 2  # practical and compact
        if tables > MAX_TABLES:
            yield (
                ["max_steps", "group_sizes", "max_groups", "strides", "series"],
                f"the catalogue has over {MAX_TABLES} tables, which is the most. "
                "Lower max_steps or max_groups, or give fewer group_sizes or strides.",
            )
    if not tables:
        yield (
            ["min_ratio", "max_ratio", "strides", "group_sizes", "series"],
            f"there is no formula, as a group of {shape.group_sizes[0]} pairs at φ {profile.phis[0]} spans more than "
            "max_ratio ÷ min_ratio. Widen the ratios, or give shorter strides or smaller group_sizes.",
        )


def _in_textbook(profile: Profile) -> Iterator[Contradiction]:
    course = profile.textbook
    if course.min_ratio >= course.max_ratio:
        yield (
            ["textbook.min_ratio", "textbook.max_ratio"],
            _not_below("min_ratio", course.min_ratio, "max_ratio", course.max_ratio),
        )
    # A profile that leaves the textbook's limits alone may have no use for them: its textbook tables are empty.
    usual, limits = built_in_settings(BASE)["textbook"], profile.textbook_limits
    changed = [key for key in ("min_teeth", "min_ratio", "max_ratio") if getattr(course, key) != usual[key]]
    if changed and not limits.pairs():
        yield (
            [*(f"textbook.{key}" for key in changed), "max_sum"],
            f"the textbook layout has no pair of at least {limits.min_teeth} teeth with a ratio from "
            f"{limits.min_ratio:g} to {limits.max_ratio:g} on a sum of at most {limits.max_sum}. "
            "Loosen [textbook] or [limits].",
        )


def _in_assignment(own: Conventions) -> Iterator[Contradiction]:
    if own.poles not in own.pole_counts:
        yield (
            ["assignment.poles", "assignment.motors"],
            f"no motor has poles = {own.poles}. Give one of {', '.join(map(str, own.pole_counts))}, or add some.",
        )


def _in_ready(profile: Profile) -> Iterator[Contradiction]:
    ready, usual = profile.ready, built_in_settings(BASE)["ready"]
    lasts, ends = len(ready.lasts(profile.series)), ["ready.lowest_last", "ready.highest_last"]
    if not lasts and (ready.lowest_last, ready.highest_last) != (usual["lowest_last"], usual["highest_last"]):
        yield (
            ends,
            f"no speed of the series lies from lowest_last = {ready.lowest_last:g} to highest_last = "
            f"{ready.highest_last:g}. Widen them, or write speeds = [] for no ready drives.",
        )
    names, most = [phi.name for phi in profile.table_phis], profile.formulas.max_steps
    # The built-in rows serve any profile as far as it has their tables.
    for phi, *steps in (row for row in ready.speeds if list(row) not in usual["speeds"]):
        if f"{phi:g}" not in names:
            yield ["ready.speeds"], f"the profile has no tables at φ {phi:g}. Use one of {', '.join(names)}."
        if steps[-1] > most:
            yield ["ready.speeds"], f"{steps[-1]} speeds are more than max_steps = {most}. Raise that, or list fewer."
    if lasts * sum(len(row) - 1 for row in ready.speeds) > MAX_READY_DRIVES:
        yield (
            ["ready.speeds", *ends],
            f"that is over {MAX_READY_DRIVES} ready drives, which is the most. List fewer, or narrow the last speeds.",
        )


def _in_belt(belt: BeltLimits) -> Iterator[Contradiction]:
    if belt.min_pulley > belt.max_pulley:
        yield (
            ["min_pulley", "max_pulley"],
            f"min_pulley = {belt.min_pulley} is above max_pulley = {belt.max_pulley}. "
            "Lower min_pulley, or raise max_pulley.",
        )
    below, above = named_series()[belt.pulley_series].neighbours(belt.max_pulley)
    if below < belt.min_pulley:
        yield (
            ["min_pulley", "max_pulley", "pulley_series"],
            f"no diameter of {belt.pulley_series} lies from {belt.min_pulley} to {belt.max_pulley} mm. "
            f"Take in {below:g} or {above:g}, or give a finer pulley_series.",
        )


def _in_belt_rating(profile: Profile) -> Iterator[Contradiction]:
    belt = profile.belt
    if belt.min_speed >= belt.max_speed:
        yield ["belt.min_speed", "belt.max_speed"], _not_below("min_speed", belt.min_speed, "max_speed", belt.max_speed)
    for section in profile.belt_sections:
        if section.min_pulley > section.max_pulley:
            yield (
                [f"belt_sections.{section.name}"],
                f"{section.name} has min_pulley = {section.min_pulley:g}, which is above its max_pulley = "
                f"{section.max_pulley:g}. Check that the two are not swapped.",
            )


def _in_sizing(profile: Profile) -> Iterator[Contradiction]:
    assumed, names = profile.sizing, [steel.name for steel in profile.steels]
    if assumed.steel not in names:
        yield (
            ["steel"],
            f"there is no steel {assumed.steel!r}. Use one of {', '.join(names)}, or add a section [steels.NAME].",
        )
    if assumed.block_of_three < assumed.block_of_two:
        yield (
            ["block_of_three", "block_of_two"],
            f"block_of_three = {assumed.block_of_three:g} is below block_of_two = {assumed.block_of_two:g}, "
            "though it has a gear more. Raise block_of_three, or lower block_of_two.",
        )
    for steel in profile.steels:
        if steel.root_limit >= steel.flank_limit:
            yield (
                [f"steels.{steel.name}"],
                f"{steel.name} has root_limit = {steel.root_limit:g}, which is not below its flank_limit = "
                f"{steel.flank_limit:g}. Check that the two are not swapped.",
            )
