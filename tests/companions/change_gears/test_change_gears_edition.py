"""The edition's tables of change gears: their chapters, and `verify` on their files."""

import json
import random
import re
from dataclasses import replace

import pytest

from toothtables.companions.change_gears.chapters import chapters
from toothtables.companions.change_gears.verifier import check
from toothtables.typesetting.language import language

FILES = ["change-gear-sets.csv", "change-gear-settings.csv"]


def faults(edition, **changed):
    settings = json.loads((edition.store / "manifest.json").read_text(encoding="utf-8"))["profile"]
    for section, values in changed.items():
        settings[section] |= values
    return list(check(edition.store, settings))


@pytest.fixture(scope="module")
def edition(coarse, built):
    return built(coarse, "change_gears")


def test_the_files_verify(edition):
    assert edition.companion("change-gear-sets")["mechanism"].nunique() == 5
    assert faults(edition) == []


@pytest.mark.parametrize("name", FILES)
def test_a_changed_digit_is_a_fault(edition, name):
    path, dice = edition.store / name, random.Random(1)
    text = path.read_text(encoding="utf-8")
    try:
        for at in dice.sample([match.start() for match in re.finditer(r"\d", text)], 150):
            digit = (int(text[at]) + dice.randint(1, 9)) % 10
            path.write_text(f"{text[:at]}{digit}{text[at + 1 :]}", encoding="utf-8")
            assert faults(edition), text[at - 60 : at + 1]
    finally:
        path.write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"limits": {"min_teeth": 40}}, "teeth outside"),
        ({"limits": {"max_ratio": 1.2}}, "ratio limits"),
        ({"limits": {"max_scatter": 0.1}}, "scatter by"),
        ({"companions": {"quadrant_clearance": 90}}, "does not clear"),
    ],
)
def test_a_broken_limit_is_a_fault(edition, changed, words):
    assert any(words in fault for fault in faults(edition, **changed))


def test_three_pairs_that_overlap_in_two_planes_are_a_fault(edition):
    path = edition.store / "change-gear-settings.csv"
    text = path.read_text(encoding="utf-8")
    first, second, third = re.search(r",(\d+/\d+) (\d+/\d+) (\d+/\d+),", text).groups()
    try:
        path.write_text(text.replace(f"{first} {second} {third}", f"{third} {second} {first}"), encoding="utf-8")
        assert "does not fit in two planes" in faults(edition)[0]
        assert faults(edition, companions={"planes": 3}) == []
    finally:
        path.write_text(text, encoding="utf-8")


@pytest.mark.parametrize("code", ["en", "ru"])
def test_the_chapters_hold_every_set_and_follow_the_profile(edition, code):
    method, sets, charts = (chapter.body for chapter in chapters(edition, language(code)))
    assert "z₃ + 22" in method and "1261" not in method and "<svg" in method
    assert all(teeth.replace(" ", ", ") in sets for teeth in edition.companion("change-gear-sets")["teeth"])
    settings = edition.companion("change-gear-settings").query("use == 'feeds' and steps == 6")
    assert all(pair in charts for pair in settings[settings["mechanism"] == "3 shafts"]["pairs"].iloc[0].split())
    assert ("proved least" in sets, "доказанный минимум" in sets) == (code == "en", code == "ru")


def test_limits_that_leave_no_set(r40, built):
    limits, own = replace(r40.limits, max_sum=37), replace(r40.companions, max_gear=19)
    edition = built(replace(r40, strides=(12,), limits=limits, companions=own), "change_gears")
    assert edition.companion("change-gear-sets").empty
    assert faults(edition) == []
    assert [chapter.slug for chapter in chapters(edition, language("en"))] == ["change-gears"]
