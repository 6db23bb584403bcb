"""The text of `design` and `check` without `--full`: short, and with nothing left out that warns."""

import re

import pytest

from calling import run, run_json

TWELVE = "design --first 45 --last 2000 --steps 12 --motor 1440 --power 7.5"
REQUESTS = [
    TWELVE,
    f"{TWELVE} --belt --alternative 2",
    "design --cutting-speed 15..50 --diameter 5..50 --steps 12 --cutting-power 3 --belt",
    "design --first 30 --last 3000 --motor 1500..4500 --power 7.5 --design-speed 150",
    "design --first 45 --phi 1.41 --formula 3x2x(1+1) --motor 1440 --power 4",
    "design --first 63 --phi 1.58 --steps 12 --motor 2880 --power 7.5",  # unsound, with overlap and a back gear
    "check examples/sized-mill.toml",
]


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("line", REQUESTS)
def test_up_to_twelve_speeds_fit_fifty_lines(line):
    lines = run(*line.split()).stdout.splitlines()
    assert len(lines) <= 50 and max(map(len, lines)) <= 120


def test_the_short_answer_has_the_figures_of_the_json():
    text, document = run(*TWELVE.split()).stdout, run_json(*TWELVE.split())
    best = document["designs"][document["recommended"]]
    assert f"16 gears, {best['sizing']['centre_distances']:g} mm in centre distances." in text and "size 2" not in text
    assert document["reason"] in words(text) and "counts on no wall" in document["reason"]
    for step in best["steps"]:
        path = step["path"].removeprefix(best["constant"])
        assert f" {step['step']} {step['nominal']:g} {step['actual']:.2f} {step['error']:+.4f}{path} " in words(text)
    for stage in best["sizing"]["stages"]:
        lengths = " ".join(f"{stage[key]:g}" for key in ("module", "face_width", "centre_distance"))
        safeties = f"{stage['safety_pitting']:.3f} {stage['safety_root']:.3f}"
        assert f"{lengths} {stage['pitch_line_speed']:.2f} {safeties}" in words(text)
    assert len(re.findall(r"^\d\. ", text, re.MULTILINE)) == len(document["alternatives"])
    assert "pitch ⌀" not in text and "pitch ⌀" in run(*TWELVE.split(), "--full").stdout


def test_no_warning_is_left_to_the_full_answer():
    line = "check", "examples/back-geared-lathe.toml", "--power", 4
    text, document = words(run(*line, code=1).stdout), run_json(*line, code=1)
    remarks = [each["text"] for each in document["sizing"]["remarks"] if not each["refusal"]]
    assert document["warnings"] and document["broken_rules"] and remarks
    assert [each for each in (*document["warnings"], *document["broken_rules"], *remarks) if each not in text] == []


def test_an_alternative_that_is_unsound_or_breaks_rules_says_so():
    text = run("design", "--first", 31.5, "--phi", 1.26, "--formula", "2(9)3(1)3(3)", "--motor", 1440).stdout
    assert re.search(r"1\. 2₉·3₁·3₃, [^;]*; but unsound, [^;]*1 broken rule 2\. ", words(text))


def test_a_pair_like_pulleys_is_doubted_once(tmp_path):
    path, sheet = tmp_path / "drive.toml", tmp_path / "sheet.html"
    path.write_text('motor = 700\npower = 0.5\nstages = ["71/142", "30/60 45/45"]')
    (remark,) = (each for each in run_json("check", path, code=1)["sizing"]["remarks"] if "pulleys" in each["kind"])
    assert remark["pair"] == "71/142"
    assert run("check", path, "--full", "--report", sheet, code=1).stdout.count("pulleys") == 1
    assert re.findall(r'data-kind="([\w ]*pulleys)"', sheet.read_text("utf-8")) == ["pulleys"]
