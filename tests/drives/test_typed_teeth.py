"""Teeth and pulleys as courses print them, and the slips that people make in them."""

import pytest

from toothtables import check, design
from toothtables.common.problems import InputError
from toothtables.drives.teeth import parse_stage


@pytest.fixture
def checked(tmp_path):
    def of(*stages, motor=1440, profile="r40"):
        (tmp_path / "a.toml").write_text(f"motor = {motor}\nprofile = '{profile}'\nstages = {list(stages)}", "utf-8")
        return check(tmp_path / "a.toml")

    return of


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ("belt 126/256", "126/256*0.985"),
        ("⌀126/⌀256", "126/256*0.985"),
        ("Ø126 / Ø256 · 0,97", "126/256*0.97"),
        ("Ремень: 126/256 мм", "126/256*0.985"),
        ("Ø98,5/Ø250,5", "98.5/250.5*0.985"),
        ("belt 100/200 150/150", "100/200*0.985 150/150*0.985"),
        ("belt 100/200*24/48", "100/200*0.985*24/48"),
        ("24/48*⌀100/⌀200", "24/48*100/200*0.985"),
        ("belt (4/8 5.5/5) in*1", "101.6/203.2*1 139.7/127*1"),
        ("belt 3,5/7,5 in", "88.9/190.5*0.985"),
        ("98.7425/250.825*1", "98.7425/250.825*1"),
        ("1:1 24/57·26/55", "24/57*26/55 1"),
        ("1:1.5 1:3.0", "1:3.0 1:1.5"),
    ],
)
def test_what_is_printed_can_be_typed_and_printed_again(typed, read):
    stage = parse_stage(typed, "stages", slip=1.5)
    assert " ".join(map(str, stage)) == read
    assert parse_stage(" ".join(map(str, stage)), "stages") == stage


@pytest.mark.parametrize("typed", ["belt 3,5/9 2,5/10 3/8 in", "belt 0.2/0.4", "belt", "29.5/40", "belt 500/900 in"])
def test_what_is_no_belt_is_refused(typed):
    with pytest.raises(InputError):
        parse_stage(typed, "stages")


def test_stepped_pulleys_in_inches_with_no_slip(checked):
    result = checked("belt 3.8875/9.875 2.5125/10.75 in*1", motor=1720)
    assert [round(step.actual, 1) for step in result.verdict.steps] == [402.0, 677.1]


def test_a_belt_has_the_slip_of_the_files_profile(checked, tmp_path):
    (tmp_path / "own.toml").write_text("[belt]\nslip = 3")
    assert checked("belt 100/200", profile="own.toml").verdict.steps[0].actual == pytest.approx(1440 / 2 * 0.97)


@pytest.mark.parametrize(
    ("stages", "words"),
    [
        (
            ["24/48 30/43 36/36"],
            "30/43 has a tooth sum of 73, against 72. Unless it is mistyped, one centre distance takes a",
        ),
        (["20/80 50/25"], "50/25 has a tooth sum of 75, against 100."),
        (["20/80 50/25"], "two modules, its own to the other as 4 to 3."),
        (["126/256", "24/48 36/36"], "For pulleys, write `belt 126/256`."),
        (["125/250*1.5"], "The factor 1.5 beside 125/250 is no belt's slip"),
        (["125/250*9.85"], "The factor 9.85 beside"),
    ],
)
def test_a_likely_slip_of_the_pen_is_named_first(checked, stages, words):
    assert words in checked(*stages).cautions[0].text


def test_a_mistyped_pair_is_not_blamed_on_the_next_group(checked):
    found = [each for each in checked("24/84 30/42 36/36", "19/53 36/36").cautions if each.stage == 1]
    assert found == []
    assert [each.stage for each in checked("24/84 30/42 36/36", "22/44 33/33").cautions if each.pair] == [0]


def test_one_group_may_be_given_with_spaces():
    assert design(500, phi=1.41, teeth="24/48 30/42 36/36").recommended.teeth == "24/48,30/42,36/36"
