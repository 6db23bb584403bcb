"""What each release wrote still opens, and its answers keep their fields and figures. Its files never change.

An answer is stored with the command that gave it. To keep the files small, most of 54a0c1d's designs are stored with
their formula, layout, size, scatter, teeth and constant alone.
"""

import csv
import json
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import calling
from running import ROOT

HERE = Path(__file__).parent
FORMULA_OF_EDITION = {"aa8e1b7": "2x2", "54a0c1d": "2"}  # at φ 2
RELEASES = list(FORMULA_OF_EDITION)
ANSWERS = {
    f"{release}/{path.stem}": json.loads(path.read_bytes())
    for release in RELEASES
    for path in sorted((HERE / release).glob("answers/*.json"))
}

ONLY_FIELDS = {
    # These have gained advice, tables or checks.
    "aa8e1b7/check",
    "aa8e1b7/profiles",
    "aa8e1b7/verify",
    "aa8e1b7/diff",
    "54a0c1d/verify",
    # The release gave three pairs whose gears overlap in a quadrant of two planes.
    "54a0c1d/lathe-three-pairs",
}
LINK_EFFECT = 0.02
"""Percentage points. Another constant link moves all speeds by up to 0.4 %, and a scatter of 5 % with them."""


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """A copy of each release's files, with what else its commands name."""
    copies = {release: tmp_path_factory.mktemp(release) for release in RELEASES}
    for release, copy in copies.items():
        shutil.copytree(HERE / release, copy, dirs_exist_ok=True)
    shutil.copytree(ROOT / "examples", copies["aa8e1b7"] / "examples")
    build_data("2x2", copies["aa8e1b7"] / "other", "--profile", "r40u")
    return copies


def build_data(formula, out, *options):
    calling.build("--phi", 2, "--formula", formula, "--only", "data", "--out", out, *options)


def leaves(value, place=()):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from leaves(item, (*place, key))
    else:
        yield place, value


def field(place):
    return tuple(key for key in place if isinstance(key, str))


def fields(answer):
    return {(field(place), isinstance(value, str)) for place, value in leaves(answer) if value is not None}


def may_be_corrected(place, command):
    """What a sizing finds may change. What it is given may not, nor may the geometry of gears of a given module."""
    if place[0] != "sizing":
        return False
    if place[1] == "remarks":
        return True
    if place[1] in ("power", "design_speed", "steel") or place[-1] in ("teeth", "pair", "role"):
        return False
    return not (place[1] == "gears" and "--module" in command)


def is_kept_or_beaten(design, designs):
    return any(
        each["teeth"] == design["teeth"]
        or (each["size"] <= design["size"] and each["scatter"] <= design["scatter"] + LINK_EFFECT)
        for each in designs
    )


@pytest.mark.parametrize("name", ANSWERS)
def test_an_answer_keeps_its_fields_and_figures(folders, name):
    command, then = ANSWERS[name]["command"], ANSWERS[name]["answer"]
    now = calling.run_json(*shlex.split(command), code=ANSWERS[name]["exit"], cwd=folders[name.split("/")[0]])
    assert fields(then) - fields(now) == set()
    if "designs" in then:
        # The drive recommended, the constant links and the sizing may all be corrected.
        assert [design for design in then["designs"] if not is_kept_or_beaten(design, now["designs"])] == []
    elif name not in ONLY_FIELDS:
        held = {place: value for place, value in leaves(then) if not may_be_corrected(place, command)}
        new = dict(leaves(now))
        assert {place: new.get(place) for place in held} == pytest.approx(held, abs=1e-9)


@pytest.mark.parametrize("release", RELEASES)
def test_its_rows_are_built_again_with_at_most_one_more_column(release, tmp_path):
    build_data(FORMULA_OF_EDITION[release], tmp_path)
    for stored in (HERE / release / "edition/data").glob("*.csv"):
        old, new = (
            list(csv.reader(path.read_text(encoding="utf-8").splitlines()))
            for path in (stored, tmp_path / "data" / stored.name)
        )
        assert new[0] in (old[0], [*old[0], "best"])
        assert [row[: len(old[0])] for row in new] == old
    old, new = (json.loads((top / "data/manifest.json").read_bytes()) for top in (HERE / release / "edition", tmp_path))
    assert fields(old) - fields(new) == set()
    assert new["format"] == old["format"]


@pytest.mark.parametrize("release", RELEASES)
def test_a_build_replaces_its_edition(release, tmp_path):
    out = shutil.copytree(HERE / release / "edition", tmp_path / "out")
    calling.build("--phi", 1.78, "--formula", "2", "--only", "data", "--out", out)
    assert {line.split(",")[0] for line in (out / "data/rows.csv").read_text("utf-8").splitlines()} == {"phi", "1.78"}


@pytest.mark.parametrize("release", RELEASES)
def test_its_filled_in_profile_keeps_every_value_and_sizes_a_drive(release):
    profile = HERE / release / "profile.toml"
    filled_in = tomllib.loads(calling.run("profiles", profile).stdout)
    assert set(leaves(tomllib.loads(profile.read_text(encoding="utf-8")))) <= set(leaves(filled_in))
    request = shlex.split("design --first 250 --phi 1.41 --steps 4 --motor 1440 --belt --power 3")
    answer = calling.run_json(*request, "--profile", profile)
    assert answer["designs"][answer["recommended"]]["sizing"]["passed"]
