"""Problems as they are set, and one verdict on the same teeth from `table`, `design` and `check`."""

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from calling import run, run_json
from toothtables import InputError, NoAnswer, check, design
from toothtables.drives.designing.writing import save_drive
from toothtables.kinematics.limits import Layout
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.formula import parse_formula
from toothtables.standards.loading import load_profile
from toothtables.tables.explaining import too_wide
from toothtables.tables.rows import table_rows

R40 = load_profile()
EIGHTEEN = {"first": 31.5, "phi": 1.26}
TWO_SPEED = {"first": 50, "phi": 1.26, "motor": "715/1440"}


def checked(designs, folder):
    save_drive(designs, folder / "drive.toml", "r40", load_profile())
    return check(folder / "drive.toml")


def test_a_first_speed_off_the_series():
    designs = design(35, last=650, steps=18)
    assert str(designs.recommended.speeds) == "18 speeds from 35.5 to 670 at φ 1.19"
    assert designs.notes[0] == "35 is no term of R40, so the speeds start at the nearest, 35.5."
    assert design(34, phi=1.26, steps=4).recommended.verdict.steps[0].nominal == 33.5


@pytest.mark.parametrize("formula", ["2x3x3", "2(9)3(1)3(3)"])
def test_an_order_with_no_practical_design(formula):
    designs = design(**EIGHTEEN, formula=formula, motor=1440)
    best, typed = designs.recommended, designs.alternatives[0].design
    assert (best.along.typeset, best.broken_rules, typed.along.sizes) == ("3₁·3₃·2₉", (), (2, 3, 3))
    assert [rule.partition(" has")[0] for rule in typed.broken_rules] == ["slow early shafts: group 1"]
    assert [len(stage) for stage in typed.drive.stages] == [1, 2, 3, 3] and typed.teeth.count(",", 0, 17) == 2
    assert "No practical design" in designs.notes[-1]
    assert ("each order of characteristics" in designs.notes[0]) == (formula == "2x3x3")


def test_a_plain_reading_that_fails_takes_other_characteristics():
    designs = design(31.5, phi=1.41, formula="2x2x3")
    assert designs.recommended.formula.name in ("3x2x2", "2x3x2") and "cannot be built" in designs.notes[0]
    assert (2, 2, 3) in {each.along.sizes for each in designs.front}


def test_rules_follow_the_order_typed_and_pins_that_of_characteristic(tmp_path):
    designs = design(**EIGHTEEN, formula="3(3)3(1)2(9)", motor=1440, sums="84,76,-")
    best = designs.recommended
    assert [stage[0].pairs[0].tooth_sum for stage in best.drive.stages[1:3]] == [76, 84]
    assert [stage[0].pairs[0].tooth_sum for stage in best.groups[:2]] == [84, 76]
    assert not best.broken_rules and not checked(designs, tmp_path).broken_rules
    again = design(**EIGHTEEN, formula="3(3)3(1)2(9)", motor=1440, teeth=best.teeth).recommended
    assert (again.along, again.shafts_teeth) == (best.along, best.shafts_teeth)


def test_a_belt(tmp_path):
    options = ["design", "--first", 50, "--phi", 1.26, "--steps", 12, "--belt", "--motor", 1440]
    document = run_json(*options, "--save", tmp_path / "drive.toml")
    best = document["designs"][document["recommended"]]
    pulleys, slip = best["constant"].split("*")
    assert min(map(int, pulleys.split("/"))) in (63, 71, 80, 90, 100, 112, 125) and slip == "0.985"
    assert (best["gears"], best["grade"], best["balanced"]) == (16, "especially-precise-3", True)
    assert check(tmp_path / "drive.toml").drive.stages[0][0].is_belt


@pytest.mark.parametrize(("belt", "pulleys"), [("125/250", "125/250"), (0.4, "80/200"), ("1:2,5", "80/200")])
def test_a_given_belt_is_fixed(belt, pulleys):
    designs = design(50, phi=1.26, steps=12, motor=1440, belt=belt)
    assert designs.recommended.constant == f"{pulleys}*0.985"
    assert all(each.constant.startswith(f"{pulleys}*0.985") for each in designs.front)


def test_a_pair_follows_a_belt_that_cannot_reach(tmp_path):
    designs = design(20, phi=1.26, formula="3x2", motor=1440, belt="125/250")
    belt, pair = (stage[0] for stage in checked(designs, tmp_path).drive.stages[:2])
    assert belt.is_belt and pair.is_geared and designs.recommended.gears == 14
    with pytest.raises(NoAnswer, match=r"(?s)through the belt within.*leaving out --no-constant"):
        design(20, phi=1.26, formula="3x2", motor=1440, belt="125/250", constant=False)


@pytest.mark.parametrize("more", [{"steps": 12}, {"formula": "2x3x2"}, {"formula": "3x2x2", "belt": True}])
def test_a_two_speed_motor_is_the_first_group(more, tmp_path):
    designs = design(**TWO_SPEED, **more)
    best = designs.recommended
    assert (best.along.typeset, best.gears, len(best.groups)) == ("2₃·3₁·2₆", 12, 2)
    speeds = [step.actual for step in best.verdict.steps]
    assert speeds[3] / speeds[0] == pytest.approx(1440 / 715) and best.verdict.grade
    assert checked(designs, tmp_path).verdict == best.verdict
    assert design(**TWO_SPEED, belt=more.get("belt"), teeth=best.teeth).recommended.drive == best.drive


def test_a_two_speed_motor_that_does_not_fit():
    with pytest.raises(NoAnswer, match=r"It fits φ 1.06, 1.12, 1.26, 1.41, 2\."):
        design(50, phi=1.58, steps=8, motor="710/1420")
    with pytest.raises(NoAnswer, match=r"(?s)the group 2₆.*--steps 12"):
        design(50, phi=1.12, steps=6, motor="710/1420")


@pytest.mark.parametrize(
    ("request_", "said"),
    [
        ({"motor": "710,1420"}, "710/1420"),
        ({"motor": "1.440"}, "1440"),
        ({"motor": None, "belt": True}, "Add --motor"),
        ({"belt": "wide"}, "--belt: 'wide' is not a number"),
        ({"belt": "1/2/3"}, "neither two pulleys nor a ratio"),
        ({"belt": "0"}, "neither two pulleys nor a ratio"),
        ({"belt": "125.5/250"}, "whole millimetres"),
        ({"belt": 0.01}, "ratios from 63/500"),
        ({"module": "2 3"}, "2 modules are given for 3 stages"),
        ({"prefer": "weight"}, "gears, size or accuracy"),
        ({"size": 1}, "--size: no design"),
        ({"size": 120, "alternative": 1}, "Leave out one"),
        ({"motor": "710/1420", "formula": "2x3", "sums": "60,70"}, "2 given for 1 groups of gears"),
    ],
)
def test_bad_requests(request_, said):
    with pytest.raises(InputError, match=said):
        design(**{"first": 63, "phi": 1.26, "steps": 6, "motor": 1440} | request_)


def test_a_bare_belt_may_come_last():
    assert "; a belt (" in run("design", "--first", 200, "--phi", 2, "--steps", 2, "--motor", 960, "--belt").stdout


@settings(max_examples=25)
@given(
    st.sampled_from([1, 2, 4, 6]),
    st.sampled_from(["3(1)2(2)", "2(1)2(1)", "2(1)3(1)", "3x2", "2x2x2", "2x(1+1)", "4"]),
    st.integers(40, 119),
    st.sampled_from(Layout),
    st.integers(0, 3),
)
@example(1, "3(1)2(2)", R40.series.index(106), Layout.PRACTICAL, 0)
def test_table_design_and_check_agree(tmp_path_factory, stride, name, first, layout, place):
    phi, formula = R40.series.phi(stride), parse_formula(name).formula
    assume(not too_wide(formula, phi, R40.limits))
    question = Question.of(R40, phi, formula, first, layout)
    rows = table_rows(question, R40, front(question))
    assume(place < len(rows))
    row = rows[place]
    designs = design(R40.series.at(first).nominal, phi=phi.name, formula=name, layout=layout, size=row["size"])
    assert designs.recommended.teeth == row["teeth"]
    for verdict in (designs.recommended.verdict, checked(designs, tmp_path_factory.mktemp("saved")).verdict):
        assert (verdict.scatter, verdict.w_max) == pytest.approx((row["scatter"], row["w_max"]), abs=1e-9)
        assert (verdict.grade.name if verdict.grade else None) == (row["grade"] or None)


def test_an_input_that_only_two_links_reach():
    designs = design(10, phi=1.26, steps=6, motor=2880, belt=True, input_range="100..200")
    assert {each.links for each in designs.front} == {2} and 100 <= designs.recommended.input_speed <= 200.5
