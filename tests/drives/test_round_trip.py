"""A design survives its own file and its own teeth: `check` and `design --teeth` say of it what `design` said."""

import inspect
import random

import pytest

from calling import run, run_json
from toothtables.cli import design as command

# Each is a way to use some options together, on 4 speeds from 100 at φ 1.26.
MOTORS = [
    [],
    ["--motor", 1440],
    ["--motor", 200, "--no-constant"],
    ["--motor", "710/1420", "--steps", 6],
    ["--motor", "examples/mill-motor.csv"],
    ["--motor", 960, "--belt"],
    ["--motor", 960, "--belt", "100/250", "--input", "300..500"],
]
LIMITS = [
    [],
    ["--min-teeth", 14, "--prefer", "size"],
    ["--max-sum", 150, "--min-teeth", 50],
    ["--min-ratio", 0.15, "--lowest", "-7,-"],
    ["--max-ratio", 3, "--min-ratio", 2.1],
    ["--layout", "textbook", "--whole-powers"],
    ["--layout", "compact", "--max-scatter", 3],
    ["--grade", "textbook"],
    ["--grade", "precise-1", "--all"],
    ["--profile", "examples/works-standard.toml"],
    ["--unified"],
    ["--alternative", 1],
]
SIZINGS = [
    [],
    ["--power", 4, "--walls", 0],
    ["--power", "3hp", "--steel", "nitrided", "--design-speed", 160, "--spindle", "shaft"],
    ["--power", 1.5, "--module", 3],
    ["--module", 2.5],
]
OTHERS = [
    ["--cutting-speed", 30, "--diameter", "10..60", "--steps", 6, "--cutting-power", 2, "--poles", 6],
    ["--first", "0.1mm/rev", "--phi", 1.41, "--steps", 4, "--lead", 4],
    ["--first", 100, "--phi", 1.26, "--steps", 4, "--power", 4],
    ["--first", 100, "--last", 200, "--formula", "2(2)2(1)", "--sums", "60,-", "--lowest", "-2,-"],
    ["--first", 100, "--phi", 1.26, "--teeth", "22/44,26/41 20/50,27/43", "--motor", 1440],
    ["--first", 100, "--phi", 1.41, "--formula", "3x2", "--profile", "examples/works-standard.toml", "--size", 108],
    ["--first", 30, "--last", 3000, "--motor", "1500..4500", "--power", 7.5],
    ["--first", 30, "--last", 3000, "--motor", "1500..4500", "--ranges", 4, "--grade", "precise-1"],
    ["--cutting-speed", 30, "--diameter", "20..40", "--cutting-power", 2, "--poles", 6],
    ["--first", "0.05mm/rev", "--last", 0.14, "--steps", 4, "--lead", 4],
    ["--first", "0.05mm/rev", "--last", 0.14, "--steps", 4, "--profile", "r40"],
]


def requests():
    """Every line above at least once, in seeded company."""
    chance = random.Random(1)
    motors, sizings = (chance.sample(2 * each + each, len(LIMITS)) for each in (MOTORS, SIZINGS))
    motors[: len(MOTORS)], sizings[-len(SIZINGS) :] = MOTORS, SIZINGS
    for motor, limits, sizing in zip(motors, LIMITS, sizings, strict=True):
        motor = [] if "--min-ratio" in limits else motor  # such ratios reach from no usual motor
        yield ["--first", 100, "--phi", 1.26, *([] if "--steps" in motor else ["--steps", 4]), *motor, *limits, *sizing]
    yield from (
        ["--first", 100, "--phi", 1.26, *([] if "--steps" in each else ["--steps", 4]), *each] for each in MOTORS[3:5]
    )
    yield from OTHERS


def test_the_requests_use_every_option_that_shapes_a_design():
    used = {str(word).lstrip("-").replace("-", "_") for request in requests() for word in request}
    files_and_forms = {"save", "report", "drawing", "lang", "full", "gears", "output"}
    spelt = {"input_range": "input", "all_fronts": "all"}
    options = {spelt.get(name, name) for name in inspect.signature(command.design).parameters}
    assert options - files_and_forms - used == set()


@pytest.mark.parametrize("request_", list(requests()), ids=lambda words: " ".join(map(str, words[2:])))
def test_check_says_of_a_saved_design_what_design_said(request_, tmp_path):
    answer = run_json("design", *request_, "--save", tmp_path / "a.toml")
    design = answer["designs"][answer["recommended"]]
    checked = run_json("check", tmp_path / "a.toml", code=0 if design["grade"] else 1)
    for key in ("grade", "gears", "broken_rules", "textbook_tolerance", "sizing", "ranges"):
        assert checked.get(key) == design.get(key), key
    assert sorted(checked["unsound"]) == sorted(design["unsound"])
    assert checked["warnings"] == [each for each in design["warnings"] if not each.startswith("not balanced")]
    assert "ranges" in design or checked["steps"] == design["steps"]
    assert ("grade =" in (tmp_path / "a.toml").read_text()) == ("--grade" in request_)


def test_groups_of_one_characteristic_keep_their_order():
    request = ["--first", "10", "--phi", "1.41", "--steps", "6", "--motor", "1440", "--profile", "feeds"]
    teeth = "25/83,32/76 21/82,35/68 21/89,35/75"
    for typed in (teeth, "25/83,32/76 21/89,35/75 21/82,35/68"):
        answer = run_json("design", *request, "--teeth", typed)
        assert answer["designs"][answer["recommended"]]["teeth"] == typed


def test_a_file_has_a_motor_or_an_input_speed(tmp_path):
    (tmp_path / "a.toml").write_text("motor = 1440\ninput_speed = 700\nstages = ['30/60 37/53']")
    assert "line 2, input_speed: this is for a drive with no motor" in run("check", tmp_path / "a.toml", code=2).stderr
    (tmp_path / "a.toml").write_text("motor = 1440\nmax_sum = 20\nstages = ['30/60 37/53']")
    assert "line 2, max_sum: no pair has at least 18 teeth" in run("check", tmp_path / "a.toml", code=2).stderr
