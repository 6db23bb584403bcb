"""What `design` recommends: the ranking, the constant links, and the designs that it sets beside the winner."""

import csv
import json
import math
import re
from dataclasses import replace
from pathlib import Path

import pytest

from brute_force import brute_front
from calling import run, run_json
from running import ROOT
from toothtables import InputError, NoAnswer, check, design
from toothtables.kinematics.drive import judge
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import Choice, format_teeth
from toothtables.search.question import Question

RELEASED = json.loads((Path(__file__).parent / "released_fronts.json").read_text(encoding="utf-8"))
"""Requests to version 0.1, with the size that it recommended and its front as size, teeth and constant pair."""
STRICTEST = "especially-precise-3"
PREFERENCES = ("gears", "accuracy")
TWELVE = {"first": 100, "phi": 1.12, "steps": 12, "motor": 1440}


def score(own):
    return round(2 * max(own.verdict.w_max, -own.verdict.w_min), 4)


@pytest.mark.parametrize(
    ("phi", "formula", "first", "size", "expected"),
    [(1.26, "3x3x2", 20, 235, 1.7694), (1.41, "3x2x2", 42.5, 241, 2.1997), (1.41, "2x2x2", 71, 152, 2.1129)],
)
def test_the_smallest_gearbox_through_one_pair(phi, formula, first, size, expected):
    for asked in ({"grade": STRICTEST}, {"prefer": "accuracy"}):
        best = design(first, phi=phi, formula=formula, motor=1440, **asked).recommended
        assert (best.size, best.verdict.grade.name, best.constant.count("/")) == (size, STRICTEST, 1)
    assert score(design(first, phi=phi, motor=1440, teeth=best.teeth).recommended) == expected


def test_teeth_and_pair_against_brute_force(r40):
    limits = {"min_teeth": 14, "max_sum": 44}
    curve, small = ROOT / "examples/mill-motor.csv", replace(r40, limits=replace(r40.limits, **limits))
    designs = design(500, phi=1.26, formula="2x2", motor=curve, limits=limits, all_fronts=True)
    best, motor = designs.recommended, designs.recommended.drive.motor
    links = tuple(sorted({pair.ratio for pair in small.limits.pairs()}))
    question = Question.of(small, best.phi, best.formula, r40.series.index(500), Layout.PRACTICAL, links=links)
    expected = list(map(format_teeth, brute_front(replace(question, motor=motor))))
    assert motor != Motor.steady(motor.at(500)) and len(expected) > 2
    assert best.teeth in expected and set(expected) <= {each.teeth for each in designs.front if each.gears == 10}


def test_six_speeds_take_ten_gears():
    best, smallest = (design(63, phi=1.26, steps=6, prefer=prefer).recommended for prefer in ("gears", "Size"))
    assert (best.gears, smallest.formula.name, smallest.gears) == (10, "6", 12)


def rank_by_the_method(own):
    """The order of merit with no power, written out from a design's own figures."""
    sizes, (link,) = own.along.sizes, own.drive.stages[0]
    shafts = [1440 * link.ratio]
    for stage in own.shafts_teeth:
        shafts.append(shafts[-1] * stage[-1].ratio)
    departures = (link.ratio > 1) + Formula(own.along.groups[:-1]).overlaps + (list(sizes) != sorted(sizes)[::-1])
    return (
        own.gears,
        max(shafts[:-1]) > max(1440, shafts[-1]) + 1e-6,
        not own.textbook_tolerance.met,
        own.split_block,
        own.along.has_back_gear,
        max(sizes) > 3,
        round(own.size * 1.2**own.verdict.grade.width * 1.1**departures, 6),
    )


@pytest.mark.parametrize(("phi", "first"), [(1.12, 100), (1.26, 125), (1.41, 45), (1.58, 25)])
@pytest.mark.parametrize("steps", [4, 6, 7, 8, 12])
def test_no_design_on_any_front_outranks_the_recommended(phi, first, steps):
    designs = design(first, phi=phi, steps=steps, motor=1440, all_fronts=True)
    rivals = [each for each in designs.front if each.links == 1]
    assert rank_by_the_method(designs.recommended) == min(map(rank_by_the_method, rivals))
    assert all(bool(each.unsound) == rank_by_the_method(each)[1] for each in rivals)
    assert "*" not in designs.recommended.constant and len(designs.alternatives) <= 6
    assert all(each.gains and each.design in designs.front for each in designs.alternatives)


@pytest.mark.parametrize(
    ("phi", "formula", "first", "motor", "strictest", "best"),
    [
        (1.26, "3x3x2", 10.6, None, (299, 2.2), (241, 2.5)),
        (1.26, "3x2x2x(1+1)", 53, None, (460, 2.8), (294, 3.2)),
        (1.41, "3x2x2", 45, None, (219, 2.2), (219, 2.2)),
        (1.26, "3(1)3(3)2(5)", 125, 1440, (234, 2.2), (234, 2.2)),
    ],
)
def test_the_next_grade_is_not_bought_at_any_price(phi, formula, first, motor, strictest, best):
    usual, accurate = (design(first, phi=phi, formula=formula, motor=motor, prefer=each) for each in PREFERENCES)
    assert [(each.recommended.size, each.recommended.verdict.grade.width) for each in (usual, accurate)] == [
        best,
        strictest,
    ]
    assert accurate.recommended in [usual.recommended, *(each.design for each in usual.alternatives)]


def test_a_shaft_faster_than_motor_and_spindle_is_unsound():
    options = ["design", "--first", 125, "--phi", 1.26, "--formula", "3(1)3(3)2(5)", "--motor", 1440]
    assert "Unsound" not in run(*options).stdout
    head = run(*options, "--size", 223).stdout.split("\n\n")[1]
    assert "Unsound: A shaft turns faster than both the motor (1440 rpm)" in head and "2659 rpm" in head


def test_the_constant_pair_clears_the_first_group_as_well_as_its_grade_allows(r40):
    best = design(45, phi=1.41, steps=12, motor=1440).recommended
    given = design(45, phi=1.41, motor=1440, teeth=best.teeth).recommended
    assert (best.constant, given.constant, best.verdict.grade) == ("21/46", "37/81", given.verdict.grade)
    for pair in r40.limits.pairs():
        drive = replace(best.drive, stages=((Choice((pair,)),), *best.shafts_teeth))
        if pair.driven < 46 and abs(pair.ratio - 21 / 46) < 0.02:
            assert not judge(drive.steps(), r40.grading).meets(best.verdict.grade)


@pytest.mark.parametrize(
    ("phi", "formula", "first", "expected"),
    [(1.41, "3x2x2", 45, (239, 2.1426)), (1.26, "3x2x2", 100, (188, 1.9676)), (1.26, "3x3x2", 31.5, (255, 1.9704))],
)
def test_whole_powers(phi, formula, first, expected):
    designs = design(first, phi=phi, formula=formula, layout="textbook", whole_powers=True)
    assert (designs.recommended.size, round(designs.recommended.verdict.scatter, 4)) == expected
    for each in designs.front:
        powers = [math.log(stage[0].ratio, each.phi.exact) for stage in each.groups]
        assert max(abs(power - round(power)) for power in powers) <= 0.5 / each.phi.stride


def test_a_pair_near_one_to_one_points_to_the_drive_without_it():
    designs = design(530, phi=1.41, steps=6, motor=1440)
    number = int(re.search(r"near 1:1, and alternative (\d) does without one", designs.reason)[1])
    direct = designs.alternatives[number - 1].design
    assert direct.drive == design(530, phi=1.41, steps=6, motor=1440, constant=False).recommended.drive
    assert (direct.constant, direct.gears) == (None, designs.recommended.gears - 2)


def test_one_input_speed_is_held_to_half_a_term():
    for typed in (900, "900", "900 rpm"):
        speeds = [each.input_speed for each in design(100, phi=1.26, steps=6, input_range=typed).front]
        assert 900 / 1.0293 <= min(speeds) <= max(speeds) <= 900 * 1.0293


def test_a_saved_design_keeps_the_grade_asked_for(tmp_path):
    options = ["--first", 250, "--phi", 1.41, "--steps", 6, "--motor", 1440, "--grade", "textbook"]
    run("design", *options, "--save", tmp_path / "drive.toml")
    assert check(tmp_path / "drive.toml").required.name == "textbook"
    run("check", tmp_path / "drive.toml")
    run("check", tmp_path / "drive.toml", "--grade", STRICTEST, code=1)
    (tmp_path / "own.toml").write_text('grade = "finest"\nmotor = 1000\nstages = ["20/40 30/30"]\n')
    assert "own.toml, line 1" in run("check", tmp_path / "own.toml", code=2).stderr


def test_a_no_is_not_recommended_and_replaces_no_file(tmp_path):
    files = [tmp_path / "drive.toml", tmp_path / "sheet.html"]
    options = ["design", "--first", 250, "--phi", 1.41, "--steps", 6, "--motor", 1440]
    options += ["--save", files[0], "--report", files[1]]
    run(*options, "--power", 4)
    before = [path.read_bytes() for path in files]
    done = run(*options, "--power", 4000, code=1)
    assert "Not recommended" in done.stdout and "Recommended" not in done.stdout
    assert [path.read_bytes() for path in files] == before and done.stderr.count("as it was") == 2
    document = run_json(*options, "--power", 4000, code=1)
    assert document["designs"][document["recommended"]]["sizing"]["passed"] is False


def test_the_fewest_gears_of_the_wider_catalogue():
    with (ROOT / "tests/data/more-speeds.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if float(row["phi"]) > 1.2]
    for row in rows[::3]:
        best = design(31.5, phi=row["phi"], steps=row["steps"]).recommended
        assert (best.gears, best.broken_rules) == (int(row["gears"]), ()), row


def test_a_second_pair_only_where_one_does_not_serve():
    request = {"first": 25, "phi": 1.12, "formula": "6x3x2", "grade": STRICTEST, "motor": 1450}
    one, two = (design(**request, prefer=prefer).recommended for prefer in ("gears", "size"))
    assert (one.size, one.gears, two.size, two.gears, two.verdict.grade.name) == (267, 24, 248, 26, STRICTEST)
    back_geared = {"first": 25, "phi": 1.58, "steps": 12, "motor": 1440}
    assert [design(**back_geared, grade=grade).recommended.gears for grade in (None, STRICTEST)] == [16, 18]
    slow = design(20, phi=1.26, formula="2x2", motor=1440)
    assert slow.recommended.gears == 12 and slow.reason.startswith("With one constant pair, no design meets a grade.")


def test_given_teeth_keep_one_pair_where_it_meets_a_grade():
    request = {"first": 25, "phi": 1.12, "motor": 1450}
    teeth = design(**request, formula="6x3x2", size=248).recommended.teeth
    designs = design(**request, teeth=teeth)
    assert designs.recommended.gears == 24 and [each.design.gears for each in designs.alternatives] == [26]
    assert design(**request, teeth=teeth, grade=STRICTEST).recommended.gears == 26


@pytest.mark.parametrize("released", RELEASED, ids=lambda each: str(list(each["request"].values())))
def test_the_released_front_is_kept(released):
    designs = design(**released["request"])
    listed = {each.teeth for each in designs.front}
    assert [teeth for _, teeth, _ in released["front"] if teeth not in listed] == []
    for size, teeth, _ in released["front"]:
        if size == released["recommended"]:
            assert design(**released["request"], size=size).recommended.teeth == teeth


def test_an_alternative_can_be_chosen():
    usual, second = design(**TWELVE), design(**TWELVE, alternative=2)
    assert second.recommended == usual.alternatives[1].design and second.alternatives == usual.alternatives
    assert second.front == usual.front
    with pytest.raises(InputError, match="--alternative"):
        design(**TWELVE, alternative=7)
    for size in sorted({each.size for each in design(**TWELVE, all_fronts=True).front})[::25]:
        assert design(**TWELVE, size=size).recommended.size == size


def test_the_text_leads_with_the_answer():
    options = [word for name, value in TWELVE.items() for word in (f"--{name}", value)]
    short, long = (run("design", *options, *more).stdout for more in (["--full"], ["--all"]))
    request, recommended, *rest = short.split("\n\n")
    assert request.startswith("12 speeds from 100 to 355 at φ 1.12; a motor at 1440 rpm")
    assert recommended.startswith("Recommended: 2₁·2₂·3₄, size 146, 16 gears.")
    assert "meets the tolerance of ±1.2 %" in rest[0] and short.count("   gains  ") == short.count("   costs  ") == 6
    assert "2 more gears; 1 more shaft" not in short and len(long.splitlines()) > len(short.splitlines()) + 100


def test_the_textbook_layout_and_tolerance():
    best = design(31.5, phi=1.26, formula="3x3x2", layout="textbook").recommended
    assert (best.size, round(best.verdict.scatter, 4), best.layout) == (255, 1.9704, "textbook")
    drive = design(31.5, phi=1.26, formula="3x3x2", layout="textbook", motor=1440).recommended.drive
    pairs = [pair for stage in drive.stages for choice in stage for pair in choice.pairs]
    assert min(map(min, pairs)) >= 20 and all(0.25 <= pair.ratio <= 2 for pair in pairs)
    for motor in (None, 1440):
        request = {"first": 31.5, "phi": 1.12, "formula": "2x3", "motor": motor, "all_fronts": True}
        met = [each.size for each in design(**request).front if each.textbook_tolerance.met and each.gears <= 12]
        asked = design(**request, grade="textbook")
        assert all(each.textbook_tolerance.met for each in asked.front) and asked.recommended.size <= min(met)
    with pytest.raises(NoAnswer, match="textbook"):
        design(106, phi=1.06, formula="2x2x3", grade="textbook", limits={"max_sum": 70})


def test_a_power_ranks_by_millimetres(tmp_path):
    options = ["--first", 31.5, "--phi", 1.26, "--steps", 18, "--motor", 1440, "--power", "7,5"]
    document = run_json("design", *options, "--all", "--save", tmp_path / "drive.toml")
    best = document["designs"][document["recommended"]]
    plain = [each for each in document["designs"] if each["formula"] == "3x3x2"]
    equals = [each for each in plain if (each["gears"], each["grade"]) == (18, STRICTEST)]
    assert best in equals and best["sizing"]["centre_distances"] == min(e["sizing"]["centre_distances"] for e in equals)
    assert best["size"] > min(each["size"] for each in equals) and "No other teeth" in document["reason"]
    assert run_json("check", tmp_path / "drive.toml")["sizing"] == best["sizing"]


def test_every_constant_pair_that_keeps_the_grade_competes():
    request = {"first": 45, "phi": 1.41, "motor": 1440, "teeth": "22/36,27/31,32/26 22/51,40/33 18/70,59/29"}
    bare, sized = (design(**request, power=power).recommended for power in (None, 7.5))
    assert (bare.constant, sized.constant, sized.verdict.grade) == ("37/81", "21/46", bare.verdict.grade)
    assert sized.sizing.stages[0].centre_distance == 83.75


def test_modules_that_do_not_serve_are_a_no():
    options = ["--first", 100, "--phi", 1.41, "--formula", 3, "--motor", 1440, "--module", 1]
    assert "geometry alone" in run("design", *options).stdout
    assert "module" in run("design", *options, "--power", 30, code=1).stderr


def test_overlap_wins_where_it_takes_as_few_gears_as_a_plain_formula():
    designs = design(31.5, phi=1.26, steps=16)
    plain = design(31.5, phi=1.26, formula="2x2x2x2").recommended
    assert (designs.recommended.formula.name, designs.recommended.gears) == ("3(1)3(3)2(7)", plain.gears)
    assert designs.recommended.size < plain.size and designs.notes == ()


def test_an_alternative_that_fails_its_sizing_says_so():
    (direct,) = design(100, phi=1.41, steps=6, motor=1440, power=11, module=2.5).alternatives
    assert not direct.design.sizing.passed
    assert "does not carry the load" in direct.costs


def test_where_size_is_preferred_more_teeth_are_a_cost():
    answer = design(100, phi=1.41, steps=6, motor=1440, power=4, prefer="size")
    larger = [each for each in answer.alternatives if each.design.size > answer.recommended.size]
    assert larger
    for each in larger:
        assert f"larger by {each.design.size - answer.recommended.size} teeth" in each.costs
    assert "take alternative" not in answer.reason


def test_a_span_that_one_group_gives_is_not_blamed():
    said = run("design", "--first", 31.5, "--phi", 1.58, "--steps", 5, "--unified", code=1).stderr
    assert "that can be unified fits" in said
    assert "span" not in said


def test_an_alternative_with_no_modules_is_not_called_sound():
    direct = design(50, last=6000, motor="1500..6000", power=11).alternatives[0]
    assert direct.design.sizing.centre_distances is None
    assert "does not carry the load" in direct.costs
    assert not [gain for gain in direct.gains if gain == "sound" or "pitch line" in gain or " mm " in gain]


def test_a_range_box_takes_more_gears_for_room():
    lathe = {"last": 5000, "motor": "1000..4000", "power": 5.5, "spindle": 62}
    assert not design(50, formula="3", **lathe).recommended.sizing.fits
    answer = design(50, **lathe)
    assert (answer.recommended.gears, answer.recommended.sizing.fits) == (10, True)
    assert not answer.recommended.unsound
    assert any("room for its parts" in note for note in answer.notes)


def test_more_gears_are_taken_where_fewer_leave_no_room():
    request = {"first": 1000, "phi": 1.26, "motor": 1440, "power": 4, "spindle": 65}
    cramped, designs = design(**request, formula="3x3").recommended, design(**request, steps=9)
    assert not cramped.sizing.fits and designs.recommended.sizing.fits and designs.recommended.gears > cramped.gears
    assert "room" in designs.notes[0]
