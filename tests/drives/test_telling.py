"""What `design`, `table` and `check` must say of a drive, and what they must not."""

from pypdf import PdfReader

from calling import run, run_json
from toothtables import check, design

WORKS = ["--phi", "1.41", "--formula", "3x2", "--first", "100", "--profile", "examples/works-standard.toml"]


def test_a_winner_that_no_module_serves_sends_the_search_on_to_more_gears():
    answer = design(125, last=6300, steps=18, motor=1440, power=5.5)
    assert answer.recommended.sizing.fits
    assert answer.recommended.unsound == ()


def test_a_belt_that_carries_no_load_sends_the_search_on_to_a_second_link():
    answer = design(100, phi=1.41, formula="2", motor=1440, power=22, belt=True)
    assert (answer.recommended.links, answer.recommended.unsound) == (2, ())
    assert "so a second link was tried" in answer.notes[0]
    again = design(100, phi=1.41, teeth=answer.recommended.teeth, motor=1440, power=22, belt=True).recommended
    assert (again.links, again.unsound) == (2, ())


def test_the_other_series_says_how_far_it_is_from_the_request():
    (other, *_) = design(255, last=1061, steps=7).alternatives
    assert other.design.drive.terms[-1].nominal == 1400
    assert other.costs == ("a last speed +32.0 % off the 1061 asked for, against -5.7 %",)


def test_a_lopsided_grade_is_named_with_the_input_speed_that_meets_it(tmp_path):
    (row,) = (line for line in run("table", *WORKS).stdout.splitlines() if "P108" in line)
    speed = row.partition("[general at an input of ")[2].rstrip("]")
    assert (
        f"At an input speed of {speed} rpm the same groups meet general" in run("design", *WORKS, "--size", 108).stdout
    )
    (tmp_path / "a.toml").write_text(f"input_speed = {speed}\nstages = ['20/33 24/29 29/24', '20/35 34/21']")
    assert run_json("check", tmp_path / "a.toml", *WORKS[-2:])["grade"] == "general"


def test_tips_are_turned_down_only_where_a_blocks_gears_are_four_teeth_apart(tmp_path):
    for group, said in {
        "22/36 27/31 32/26": "",
        "18/31 22/27 26/23": "Turn the tips",
        "27/34 30/31 34/27": "Split the blo",
    }.items():
        (tmp_path / "a.toml").write_text(f"motor = 1000\nstages = ['{group}']")
        found = [
            each.text for each in check(tmp_path / "a.toml").cautions if each.kind in ("tips_touch", "split_block")
        ]
        assert "".join(each[:13] for each in found) == said


def test_a_range_boxs_sheet_has_no_steps_and_no_grade_that_nobody_asked_for(tmp_path):
    run("design", "--first", 30, "--last", 3000, "--motor", "1500..4500", "--report", tmp_path / "s.html")
    page = (tmp_path / "s.html").read_text(encoding="utf-8")
    assert page.count("<tr") < 35
    assert not any(words in page for words in ("equired grade", "balanced"))


def test_an_unsound_winner_is_the_nearest_found_and_not_recommended():
    answer = run(
        "design", "--first", 100, "--phi", 1.41, "--steps", 2, "--motor", 1440, "--power", 7.5, "--belt", "63/250"
    )
    assert "Nearest found: " in answer.stdout and "Unsound: " in answer.stdout and "Recommended" not in answer.stdout


def test_the_first_page_of_a_sheet_has_the_results(tmp_path):
    run("design", "--first", 30, "--last", 3000, "--motor", "1500..4500", "--report", tmp_path / "s.pdf")
    assert "Strictest grade met" in PdfReader(tmp_path / "s.pdf").pages[0].extract_text()
