"""Range boxes behind a variable-speed motor: `check`, `design`, the saved file and the sheet."""

import math
import tomllib
from itertools import pairwise, product

import pytest
from pypdf import PdfReader

from calling import run, run_json
from toothtables import design
from toothtables.kinematics.range_box import Demand

MILL = 'first = 40\nlast = 3150\nmotor_range = [144, 4320]\nstages = ["100/150*1", "48/40 22/66"]\n'
LATHE = ["design", "--first", 30, "--last", 3000, "--motor", "1500..4500", "--design-speed", 150]
LOSSES = 0.96 * 0.97


@pytest.fixture
def drive_file(tmp_path):
    def written(text):
        (tmp_path / "drive.toml").write_text(text, encoding="utf-8")
        return tmp_path / "drive.toml"

    return written


def recommended(answer):
    return answer["designs"][answer["recommended"]]


def column(found, key):
    return [each[key] for each in found["ranges"]]


def test_the_motors_torque_is_constant_below_its_base_speed(drive_file):
    found = run_json("check", drive_file(MILL + "base_speed = 1440"), "--power", 7.5)
    assert [shaft["torque"] for shaft in found["sizing"]["shafts"]] == pytest.approx(
        [49.74, 74.6 * 0.96, 223.8 * LOSSES], abs=0.05
    )
    assert column(found, "torque") == pytest.approx([223.8 * LOSSES, 62.2 * LOSSES], abs=0.05)
    assert column(found, "base_speed") + column(found, "top_speed") == pytest.approx([320, 1152, 960, 3456])
    assert found["dips"] == [pytest.approx({"from": 960, "to": 1152, "least_power": 960 / 1152})]
    assert (found["full_power_from"], found["least_power"]) == pytest.approx((320, 960 / 1152))


def test_a_range_is_rated_no_faster_than_the_last_speed(drive_file):
    (stage,) = run_json("check", drive_file(MILL + "base_speed = 1440"), "--power", 7.5)["sizing"]["stages"]
    assert stage["pitch_line_speed"] == pytest.approx(math.pi * stage["module"] * 40 * 3150 / 60_000)


def test_without_a_power_there_are_ranges_and_no_torques(drive_file):
    found = run_json("check", drive_file(MILL + "base_speed = 1440"))
    assert (column(found, "torque"), round(found["least_power"], 3)) == ([None, None], 0.833)


@pytest.mark.parametrize(("design_speed", "base"), [(200, 900), (20, 144), (2000, 4320)])
def test_a_base_speed_is_assumed_within_the_motors_range(drive_file, design_speed, base):
    found = run_json("check", drive_file(MILL), "--power", 0.5, "--design-speed", design_speed)
    assert found["base_speed"] == pytest.approx(base)
    assert found["sizing"]["shafts"][0]["torque"] == pytest.approx(9549.3 * 0.5 / base, rel=1e-4)
    assert "no `base_speed`" in found["notes"][0]


def test_a_speed_that_no_range_gives_has_no_power(drive_file):
    text = 'first = 250\nlast = 2000\nmotor_range = [1000, 2000]\nbase_speed = 1500\nstages = ["20/80 50/50"]'
    assert run_json("check", drive_file(text), code=1)["least_power"] == 0


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (MILL + "base_speed = 5000", "line 5, base_speed: 5000 is outside `motor_range`"),
        ('motor = 1440\nbase_speed = 1440\nstages = ["20/40 30/30"]', "Give `motor_range` in place of `motor`"),
    ],
)
def test_a_base_speed_that_cannot_be(drive_file, text, words):
    assert words in run("check", drive_file(text), code=2).stderr


def test_ranges_that_just_meet_need_no_further_one():
    assert [Demand(1000, 5000, 40, last).ranges_needed for last in (40, 200, 201, 5000, 5001)] == [1, 1, 2, 3, 4]


def test_a_design_saves_and_checks_alike(tmp_path):
    answer = run_json(*LATHE, "--power", 7.5, "--save", tmp_path / "drive.toml")
    best, checked = recommended(answer), run_json("check", tmp_path / "drive.toml")
    assert column(best, "base_speed") == pytest.approx([150, 387.3, 1000], rel=0.0261)
    assert (best["least_power"], best["unsound"], round(answer["least_power_with_one_fewer"], 2)) == (1, [], 0.45)
    assert round(best["sizing"]["shafts"][0]["torque"], 1) == 47.7
    assert best["sizing"]["stages"][0]["pitch_line_speed"] == pytest.approx(
        math.pi * best["sizing"]["gears"][0]["pitch_diameter"] * 4500 / 60_000
    )
    assert (checked["ranges"], checked["sizing"]) == (best["ranges"], best["sizing"])
    lowest, top = tomllib.loads((tmp_path / "drive.toml").read_text(encoding="utf-8"))["motor_range"]
    assert (lowest * best["ranges"][0]["ratio"], top) == (pytest.approx(29.999, abs=0.001), 4500)


def test_the_search_in_millimetres_finds_the_best_of_all_teeth():
    asked = {"last": 2000, "motor": "1500..4000", "design_speed": 400, "power": 2, "limits": {"max_sum": 53}}
    answer = design(50, **asked)
    (first, second), cost = answer.recommended.drive.terms, {}
    for total, low, high in product(range(36, 54), range(18, 36), range(18, 36)):
        step = high * (total - low) / (low * (total - high) or 1)
        if total - high >= 18 and low < high and abs(step * first.nominal / second.nominal - 1) < 0.054:
            found = design(50, teeth=f"{low}/{total - low},{high}/{total - high}", **asked).recommended
            if found.verdict.grade and not found.unsound and found.sizing.passed and not found.broken_rules:
                departures = bool(found.range_box.fast_mesh) + (found.drive.stages[0][0].ratio > 1)
                cost[found.teeth] = found.sizing.centre_distances * 1.1**departures
    assert answer.proved and len(cost) > 5
    assert cost[answer.recommended.teeth] == min(cost.values())


@pytest.mark.parametrize(("ranges", "least"), [(1, 0.15), (2, 0.45), (4, 1)])
def test_the_number_of_ranges_may_be_given(ranges, least):
    answer = run_json(*LATHE, "--ranges", ranges)
    assert (len(answer["ranges"]), answer["least_power"]) == (ranges, pytest.approx(least, rel=0.055))
    assert answer["ranges"][-1]["top_speed"] == pytest.approx(3000, rel=0.0261)


def test_ranges_far_apart_still_give_every_speed(tmp_path):
    asked = ["--first", 50, "--last", 2500, "--motor", "960..2400", "--design-speed", 125, "--ranges", 2]
    run("design", *asked, "--save", tmp_path / "drive.toml")
    assert run_json("check", tmp_path / "drive.toml")["least_power"] == pytest.approx(2.5 / 8, rel=0.055)


def test_a_shaft_is_too_fast_at_the_motors_top_speed(drive_file):
    text = 'first = 100\nlast = 1800\nmotor_range = [200, 4000]\nbase_speed = 1500\nstages = ["50/40", "20/80 28/72"]'
    (sentence,) = run_json("check", drive_file(text))["unsound"]
    assert "5000 rpm, on the shaft that drives group 1" in sentence


@pytest.mark.parametrize("design_speed", [300, 350, 400, 450])
def test_a_dip_from_rounding_is_avoided(design_speed):
    found = design(30, last=9 * design_speed, motor="1500..4500", design_speed=design_speed).recommended
    assert all(faster.ratio / slower.ratio <= 3 + 1e-9 for slower, faster in pairwise(found.range_box.ranges))


@pytest.mark.parametrize("link", [[], ["--belt"]])
def test_one_range_is_a_link_and_no_box(link, tmp_path):
    asked = ["--first", 100, "--last", 2500, "--motor", "1500..4500", "--design-speed", 900, "--power", 3, *link]
    files = ["--save", tmp_path / "drive.toml", "--report", tmp_path / "sheet.html"]
    best = recommended(run_json("design", *asked, *files))
    assert (best["teeth"], best["gears"], best["unsound"], bool(best["sizing"]["belt"])) == ("", 2, [], bool(link))
    assert column(best, "base_speed") == pytest.approx([900], rel=0.0261)
    assert run_json("check", tmp_path / "drive.toml")["sizing"] == best["sizing"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--belt", "140/400"], ("33.0 m/s, above 25", "toothed belt")),
        (["--belt"], ("above 25", "toothed belt")),
        (["--module", 4], ("above 15", "helical")),
    ],
)
def test_what_runs_too_fast_is_named_with_what_designers_use(options, words):
    warnings = " ".join(recommended(run_json(*LATHE, "--power", 7.5, *options))["warnings"])
    assert all(word in warnings for word in words)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--last 3000 --motor 4500..1500", "base speed first"),
        ("--last 3000 --motor 150..1500..4500", "give two speeds"),
        ("--last 3000 --motor 1500-4500", "1500..4500"),
        ("--last 3000 --motor 1500..1510", "the most is"),
        ("--motor 1500..4500", "--last"),
        ("--last 20 --motor 1500..4500", "swapped"),
        ("--last 3000 --motor 1500..4500 --steps 3", "Give --ranges"),
        ("--last 3000 --motor 1500..4500 --design-speed 4000", "--design-speed"),
        ("--last 3000 --motor 1500..4500 --design-speed 1500 --ranges 2", "one range already"),
        ("--last 3000 --motor 1500..4500 --ranges 3 --formula 2x2", "give 4 ranges"),
        ("--last 3000 --steps 12 --motor 1440 --ranges 3", "for a variable-speed motor"),
    ],
)
def test_bad_requests(options, words):
    assert words in run("design", "--first", 30, *options.split(), code=2).stderr


def test_too_few_ranges_for_any_teeth():
    asked = ["--first", 10, "--last", 4000, "--motor", "1500..3000", "--ranges", 2]
    assert "- --ranges 3" in run("design", *asked, code=1).stderr


@pytest.mark.parametrize(
    ("lang", "words"),
    [
        ("en", ("the power dips to 83.3 %", "at most 49.7 N·m", "T, N·m", "range 2")),
        ("ru", ("провал мощности до 83,3 %", "не превышает 49,7 Н·м", "T, Н·м", "диапазон 2")),
    ],
)
def test_the_sheet_has_the_ranges_and_their_chart(drive_file, tmp_path, lang, words):
    run("check", drive_file(MILL + "base_speed = 1440\npower = 7.5"), "--report", tmp_path / "s.pdf", "--lang", lang)
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "s.pdf").pages).split())
    assert [word for word in words if word not in text] == []
