import itertools
import os
import pty
import subprocess

import pytest
from pypdf import PdfReader

from calling import run, run_json
from running import COMMAND, ROOT
from toothtables import InputError, NoAnswer, check, design
from toothtables.drives.designing.writing import save_drive
from toothtables.kinematics.accuracy import step_error
from toothtables.kinematics.constant import best_constants
from toothtables.kinematics.limits import Limits
from toothtables.kinematics.teeth import Choice
from toothtables.standards.formula import parse_formula

CURVE = ROOT / "examples/mill-motor.csv"
MILL = {"first": 31.5, "phi": 1.12, "formula": "6x3x2"}
EARLY = "29/40,31/38,33/36,35/34,37/32,39/30 18/72,30/60,45/45"


def front_of(**request):
    return [(each.size, round(each.verdict.scatter, 4)) for each in design(**request).front]


def options(**request):
    return [word for name, value in request.items() for word in (f"--{name}", value)]


def test_slip_inside_the_search_beats_the_paper():
    document = run_json("design", *options(**MILL, motor=CURVE))
    designs = document["designs"]
    rows = [(each["size"], round(each["scatter"], 4)) for each in designs]
    assert {(246, 2.3599), (253, 2.1677)} < set(rows) and rows[-1] == (341, 1.9639)
    assert designs[document["alternatives"][0]["design"]]["grade"] == "especially-precise-3"
    for each in designs:
        errors = [step["error"] for step in each["steps"]]
        assert (len(errors), max(errors), min(errors)) == (36, each["w_max"], each["w_min"])
        assert each["grade"] and len(each["alternatives"]) == (3 if each["constant"] else 0)


@pytest.mark.parametrize(("last", "constant"), [("20/79,66/33", "22/48"), ("69:34,21:82", "19/42")])
def test_given_teeth_get_their_constant_pair(last, constant):
    for requirement in ({"last": 1800}, {"phi": 1.12}):
        assert design(31.5, **requirement, motor=CURVE, teeth=f"{last} {EARLY}").recommended.constant == constant


def test_any_stride():
    designs = design(180, last=1800, steps=9)
    assert {each.phi.stride for each in designs.front} == {5} and not designs.notes
    assert [step.nominal for step in designs.recommended.verdict.steps][1::3] == [236, 560, 1320]


def test_any_two_figures_give_the_same():
    whole = {"last": 2000, "steps": 12, "phi": 1.41}
    fronts = [front_of(first=45, **dict(two)) for two in itertools.combinations(whole.items(), 2)]
    assert fronts == [front_of(first=45, **whole)] * 3


def test_the_front_is_over_every_formula():
    designs = design(45, last=2000, steps=12)
    assert {formula.name for formula in designs.formulas} == {"6x2", "3x2x2", "2x3x2"}
    rows = sorted(row for name in ("3x2x2", "2x3x2") for row in front_of(first=45, last=2000, formula=name))
    best = [row for at, row in enumerate(rows) if all(row[1] < before[1] for before in rows[:at])]
    listed = [(each.size, round(each.verdict.scatter, 4)) for each in designs.front]
    assert set(best) <= set(listed) <= set(rows) and len(listed) <= len(best) + 7


@pytest.mark.parametrize(
    ("requirement", "answered"),
    [
        ({"last": 1500, "steps": 12}, [("1.41", 12), ("1.33", 12)]),
        ({"last": 236, "phi": 1.26}, [("1.26", 9), ("1.26", 8)]),
        ({"steps": 6, "phi": 1.3}, [("1.33", 6), ("1.26", 6)]),
    ],
)
def test_a_requirement_between_two_series(requirement, answered):
    designs = design(40, **requirement)
    assert list(dict.fromkeys((each.phi.name, each.formula.steps) for each in designs.front)) == answered
    assert "between two series" in designs.notes[0]
    assert (designs.recommended.phi.name, designs.recommended.formula.steps) == answered[0]


def test_a_grade_is_judged_with_the_real_pair():
    # 253 has a scatter of 2.1677, within 2.2, but its constant pair leaves it at -1.1258.
    assert design(**MILL, motor=CURVE, grade="Especially precise 3").recommended.size == 260


def test_pinned_sums():
    assert front_of(**MILL, sums="69,90,99") == [(258, 2.0304)]
    assert front_of(**MILL, sums=[69, 90, 99], layout="compact") == [(258, 1.9669)]


def test_pinned_ratios_input_and_limits():
    for each in design(**MILL, lowest="-3,-,-12").front:
        assert [each.groups[at][0].ratio for at in (0, 2)] == pytest.approx([10**-0.15, 10**-0.6], rel=0.03)
    for motor in (None, 1440):
        speeds = [each.input_speed for each in design(**MILL, input_range="600..700", motor=motor).front]
        assert min(speeds) >= 599 and max(speeds) <= 701  # a real constant pair may miss the input by 0.1 %
    for each in design(**MILL, motor=1440, limits={"min_teeth": 21, "max_sum": "110"}).front:
        pairs = [pair for stage in each.drive.stages for choice in stage for pair in choice.pairs]
        assert min(map(min, pairs)) >= 21 and max(map(sum, pairs)) <= 110


def test_a_direct_motor_minimises_the_largest_error():
    front = design(**MILL, motor=710, constant=False).front
    worst = [max(each.verdict.w_max, -each.verdict.w_min) for each in front]
    assert worst == sorted(set(worst), reverse=True) and worst[0] <= 2.6
    assert {(each.constant, each.input_speed, len(each.drive.stages)) for each in front} == {(None, 710, 3)}


def test_two_links_reach_what_one_cannot():
    for each in design(200, phi=1.26, formula="3", motor=1440, lowest=[0]).front:
        assert each.constant.count("*") == 1 and each.verdict.balanced


@pytest.mark.parametrize("motor", [37, 100, 151.3, 333, 700, 1440, 9000])
def test_the_constant_pair_against_every_pair(r40, motor):
    limits, terms = Limits(18, 56, 0.4, 2.05, 5.2, (23,)), r40.series.selection(80, r40.series.phi(4), 3)
    speeds = [motor * ratio for ratio in (1, 1.27, 1.58)]

    def errors(choice):
        return [step_error(speed * choice.ratio, term) for speed, term in zip(speeds, terms, strict=True)]

    def merit(choice):
        return round(max(map(abs, errors(choice))), 9), sum(pair.tooth_sum for pair in choice.pairs)

    expected = min((Choice((pair,)) for pair in limits.pairs()), key=merit)
    if abs(max(errors(expected)) + min(errors(expected))) > 0.2:
        expected = min((expected, *map(Choice, itertools.combinations_with_replacement(limits.pairs(), 2))), key=merit)
    assert merit(best_constants(speeds, terms, limits, r40.grading)[0].choice) == merit(expected)


@pytest.mark.parametrize(("phi", "steps"), [(1.41, 16), (1.41, 18), (1.26, 24), (1.26, 7), (1.26, 5)])
def test_overlap_and_back_gears_are_tried_unasked(phi, steps):
    designs = design(12.5, phi=phi, steps=steps)
    assert "overlap and a back gear" in designs.notes[0]
    for each in designs.front:
        assert parse_formula(each.formula.name).formula == each.formula
        assert {step.number for step in each.verdict.steps} == set(range(1, steps + 1))
        assert len(each.verdict.steps) == each.formula.paths and not each.broken_rules


def test_compact_designs_name_their_broken_rules():
    done = run("design", *options(first=10, phi=1.41, formula="3(1)2(3)2(6)2(6)"))
    assert "No practical design" in done.stderr and "breaks slow early shafts: group 3" in done.stdout


def test_unified_drives_share_their_parts():
    best = design(**MILL, motor=CURVE, unified=True).recommended
    assert [(each.phi.name, each.formula.name) for each in best.unified] == [("1.26", "3x3x2"), ("1.41", "2x3x2")]
    for k, each in enumerate(best.unified, 2):
        assert [step.actual for step in each.verdict.steps] == [step.actual for step in best.verdict.steps[::k]]


def test_the_least_change_is_the_least():
    with pytest.raises(NoAnswer, match=r"(?s)tooth sums up to 80.*--max-sum 87,.*--min-teeth 16,"):
        design(**MILL, limits={"max_sum": 80})
    with pytest.raises(NoAnswer):
        design(**MILL, limits={"max_sum": 86})
    assert design(**MILL, limits={"max_sum": 87}).front


@pytest.mark.parametrize(
    ("request_", "said"),
    [
        ({"first": 10, "phi": 2, "steps": 18}, r"(?s)2\.05/0\.245.*--steps 14 --phi 2"),
        ({"first": 10, "phi": 1.26, "formula": "2(1)3(2)3(6)"}, "group 3 .* use 3x3x2"),
        ({**MILL, "lowest": "-3,-12,-15"}, r"group 3 to φ\^-15 = 0.178, below the lowest ratio, 0.245"),
        ({**MILL, "lowest": "-3,-,-11"}, r"group 3 to φ\^7 = 2.239, above the highest ratio, 2.05"),
        ({"first": 10, "phi": 1.06, "steps": 48}, "at most 36 steps"),
        ({**MILL, "motor": 100_000, "constant": False}, "from the motor alone(?s:.*)--motor 2000"),
        ({**MILL, "sums": "69,90,99", "motor": CURVE, "grade": "especially-precise-3"}, "leaving out --sums"),
    ],
)
def test_no_design_says_what_blocks_it(request_, said):
    with pytest.raises(NoAnswer, match=said):
        design(**request_)


def test_no_design_as_json():
    document = run_json("design", *options(first=10, phi=2, steps=18), code=1)
    assert document["designs"] == [] and "No design gives 18 speeds" in document["notes"][0]


@pytest.mark.parametrize(
    ("request_", "said"),
    [
        ({"first": "fast"}, "--first: 'fast' is not a number"),
        ({"phi": None}, "give --last, or both --steps and --phi"),
        ({"last": 1000}, "end at 1800"),
        ({"last": 20}, "--last: 20 is not above"),
        ({"steps": 12}, "gives 36 speeds"),
        ({"steps": "1e9", "formula": None}, "--steps"),
        ({"last": 1e7, "phi": 1.06, "first": 0.001, "formula": None}, "end at|the most is|No design"),
        ({"sums": "69,90"}, "2 given for 3 groups"),
        ({"sums": "69,90,130"}, "raise --max-sum"),
        ({"input_range": "800..700"}, "--input: 800 is not below 700"),
        ({"input_range": "600..700..800"}, "neither a speed nor a range"),
        ({"input_range": "1,400"}, "--input: .*1400"),
        ({"first": 2000, "last": 45, "phi": None}, "may be swapped"),
        ({"constant": False}, "Add --motor"),
        ({"limits": {"max_sum": 20}}, "--max-sum: no pair"),
        ({"limits": {"max_sum": 10**6}}, "--max-sum: .* out of range"),
        ({"grade": "fine"}, "normal-1"),
        ({"motor": "missing.csv"}, "--motor"),
        ({"teeth": EARLY}, "the groups are 6x3, not 6x3x2"),
        ({"teeth": f"{EARLY} 20/79,66/33", "phi": 1.26}, "--teeth: the ratios of group 2"),
        ({"formula": "3x2", "unified": True}, "cannot be thinned"),
    ],
)
def test_bad_requests(request_, said):
    with pytest.raises(InputError, match=said):
        design(**MILL | request_)


@pytest.mark.parametrize(
    "request_",
    [
        {**MILL, "motor": CURVE},
        {"first": 180, "last": 1800, "steps": 9},
        {"first": 12.5, "phi": 1.26, "formula": "3(1)2(3)2(6)2(9)", "motor": 2880},
        {"first": 31.5, "phi": 1.41, "steps": 16, "motor": 960},
        {"first": 45, "phi": 1.41, "steps": 12, "motor": 1440, "profile": "din804"},
        {"first": 100, "phi": 1.41, "steps": 6, "motor": 1440, "profile": ROOT / "examples/works-standard.toml"},
    ],
)
def test_a_saved_design_checks_to_the_same_figures(tmp_path, request_):
    designs = design(**request_)
    save_drive(designs, tmp_path / "drive.toml", str(request_.get("profile", "r40")), designs.profile)
    assert check(tmp_path / "drive.toml").verdict == designs.recommended.verdict


def test_saving_replaces_a_saved_design_and_nothing_else(tmp_path):
    saved, own = tmp_path / "drive.toml", tmp_path / "own.toml"
    own.write_text('name = "own"')
    for first in (100, 125):
        run("design", *options(first=first, phi=2, steps=2, save=saved))
    assert "first = 125" in saved.read_text()
    assert "not a saved design" in run("design", *options(**MILL, save=own), code=2).stderr
    assert own.read_text() == 'name = "own"'


def test_notes_on_what_was_not_taken_as_typed():
    assert "order along the shafts" in design(31.5, phi=1.12, teeth=f"20/79,66/33 {EARLY}").notes[0]
    assert design(31.5, phi=1.12, teeth=f"{EARLY} 20/79,66/33").notes == ()
    assert design(45, phi=1.41, steps=12, unified=True).notes == (
        "With --unified, only formulas whose first group can be thinned are searched.",
    )


def test_the_sheet_of_a_chosen_size(tmp_path):
    run("design", *options(**MILL, motor=CURVE, size=253, report=tmp_path / "sheet.pdf"))
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "sheet.pdf").pages)
    assert "67/34" in text and "2.17" in text


def test_a_terminal_shows_progress():
    ours, theirs = pty.openpty()
    arguments = [COMMAND, "design", "--first", "100", "--phi", "1.06", "--steps", "6"]
    subprocess.run(arguments, stdout=subprocess.DEVNULL, stderr=theirs, check=True, env=os.environ | {"TERM": "xterm"})
    assert b"Searching formulas" in os.read(ours, 1 << 16)
