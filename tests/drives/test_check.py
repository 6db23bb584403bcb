"""`check`: the verdict on drive files and readings, and its advice."""

import csv
import io
import re
from dataclasses import replace
from itertools import product

import pytest
from pypdf import PdfReader

from calling import run, run_json
from running import ROOT
from toothtables.common.problems import InputError
from toothtables.drives.checking import check
from toothtables.drives.checking.advice import LEAST_GAIN
from toothtables.kinematics.teeth import Choice

EXAMPLES = ROOT / "examples"
PUBLISHED, MILL, LATHE = (EXAMPLES / f"{name}.toml" for name in ("published-36", "course-mill", "back-geared-lathe"))
PRINTED = 5e-5  # half a unit in the fourth decimal
SERIES = "phi = 1.26\nfirst = 100\n"
REST = "motor = 400\nstages = ['20/80 24/76 28/70']\n"

TWELVE = """phi = 1.41
first = 45
motor = 1440
stages = ["37/81", "22/36 27/31 32/26", "22/51 40/33", "18/70 59/29"]
"""


@pytest.fixture
def checked(tmp_path):
    def save_and_check(text, name="drive.toml", encoding="utf-8", **options):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return check(tmp_path / name, **options)

    return save_and_check


def nominals(result):
    return [step.nominal for step in result.verdict.steps]


def worst(steps):
    return max(abs(step.error) for step in steps)


def test_the_published_drive():
    found = run_json("check", PUBLISHED)
    assert [found[key] for key in ("scatter", "w_max", "w_min")] == pytest.approx([2.3888, 1.1688, -1.22], abs=PRINTED)
    assert (found["balanced"], found["grade"], found["broken_rules"]) == (True, "especially-precise-2", [])
    assert found["steps"][13]["error"] == found["w_max"]
    assert (
        "misses the grade especially-precise-3"
        in run("check", PUBLISHED, "--grade", "Especially precise 3", code=1).stderr
    )


def test_the_course_mill():
    found = run_json("check", MILL, code=1)
    assert found["scatter"] == pytest.approx(4.0561, abs=PRINTED)
    assert (found["steps"][3]["nominal"], round(found["steps"][3]["actual"], 1)) == (80, 77.7)
    assert (found["grade"], found["balanced"], found["passed"]) == (None, False, False)
    assert found["broken_rules"] == ["max_sum: group 3 has a tooth sum of 150, above 120"]


def test_the_back_geared_lathe():
    rows = list(csv.DictReader(io.StringIO(run("check", LATHE, "--format", "csv", code=1).stdout)))
    assert [row["nominal"] for row in rows] == "46 63 90 125 180 250 250 355 500 710 1000 1400".split()  # noqa: SIM905
    slowest = 1440 * 125 / 250 * 0.985 * 24 / 48 * 25 / 35 * 24 / 57 * 26 / 61
    assert float(rows[0]["error"]) == pytest.approx(100 * (slowest - 46) / 46, abs=1e-6)
    assert [text.split(" has")[0] for text in check(LATHE).broken_rules] == [
        "slow early shafts: group 2",
        "reduce late: group 2",
    ]


def test_a_drive_file_as_it_is_really_typed(checked, tmp_path):
    (tmp_path / "кривая.csv").write_bytes((EXAMPLES / "mill-motor.csv").read_bytes())
    stages = "['19:42', '39:30, 37:32, 35:34, 33:36, 31:38, 29:40', ['18/72', '30/60', '45/45'], '21 / 82; 69 / 34']"
    curve = "[[1800; 1490,008], [140, 1498,759], [1250,1493.325], [1600, 1491.114]]"
    for series in (
        "PHI = 1,12\nFirst = 31,5",
        "phi = R20\nfirst = 31.5\nlast = 1800",
        "first=31.5\nlast=1800\nsteps=36",
    ):
        for motor, encoding in product((curve, "кривая.csv"), ("utf-16", "cp1251")):
            text = f"{series}\r\nMotor = {motor}\r\nSTAGES = {stages}"
            assert checked(text, "drive.txt", encoding).verdict == check(PUBLISHED).verdict


def test_overlap_is_seen_without_being_told(checked):
    drive = "phi = 2\nfirst = 125\nmotor = 1000\nstages = ['20/80 30/60', '30/60 45/45']"
    assert nominals(checked(drive)) == [125, 250, 250, 500]


def test_errors_at_a_fine_ratio_are_not_taken_for_overlap(checked):
    result = checked("phi = 1.06\nfirst = 100\nmotor = 100\nstages = ['1.02 1.06 1.10']")
    assert (nominals(result), result.passed) == ([100, 106, 112], True)


def test_a_series_whose_ratio_changes(checked):
    result = checked("speeds = [250, 160, 125, 100, 63]\nmotor = 100\nstages = ['0.63 1 1.26 1.6 2.5']")
    assert [step.error for step in result.verdict.steps] == pytest.approx([0, 0, 100 / 10**2.1, 0, 0])


def test_a_speed_that_no_path_gives_misses_every_grade(checked):
    result = checked(SERIES + "steps = 4\n" + REST)
    assert worst(result.verdict.steps) < 1.1
    assert (result.unreached, result.verdict.grade, result.passed) == ((200,), None, False)


def test_a_stepless_drive_is_checked_on_r20(checked):
    text = (EXAMPLES / "stepless.toml").read_text("utf-8")
    result = checked(text, profile="r40u")
    assert nominals(result)[:4] == [100, 112, 125, 140]
    assert {step.nominal: step.actual for step in result.verdict.steps if step.error} == {630: pytest.approx(640.25)}
    assert "A motor range of 491.9 to 3000 gives every speed" in run("check", EXAMPLES / "stepless.toml").stdout
    assert checked(text.replace("[500,", "[491.9,")).verdict.scatter == 0
    assert not checked(text.replace("last = 3550", "last = 4100")).passed


def test_readings(checked):
    result = checked("Протокол\n\nНоминал;Измерено\n170;172\n46;45,54\n170;171\n", "readings.csv", "cp1251")
    assert [step.number for step in result.verdict.steps] == [1, 2, 2]
    assert (result.verdict.w_max, result.verdict.w_min) == pytest.approx((1.1913, -1), abs=PRINTED)


def test_readings_are_told_the_factor_that_balances_them():
    factor, after = check(EXAMPLES / "readings.csv").rebalanced()
    assert after.w_max == pytest.approx(-after.w_min)
    assert f"by a factor of {factor:.4f}" in run("check", EXAMPLES / "readings.csv").stdout


def test_the_csv_answer_reads_back_as_readings(checked):
    again = checked(run("check", PUBLISHED, "--format", "csv").stdout, "again.csv")
    assert again.verdict.scatter == pytest.approx(2.3888, abs=PRINTED)


@pytest.mark.parametrize(("phi", "formula"), [("1.26", "3(1)2(3)2(4)"), ("1.41", "2x2x(1+1)")])
def test_a_saved_design_gives_the_same_figures(tmp_path, phi, formula):
    wanted = ["--first", "25", "--phi", phi, "--formula", formula, "--motor", EXAMPLES / "mill-motor.csv"]
    found = run_json("design", *wanted, "--save", tmp_path / "saved.toml")
    errors = [[step["error"] for step in design["steps"]] for design in found["designs"]]
    assert pytest.approx([step.error for step in check(tmp_path / "saved.toml").verdict.steps], abs=1e-6) in errors


def test_a_lopsided_band(checked):
    """DIN 804 lets 125 lie from 123 to 130, or to 133 with the motor."""
    grades = [checked(f"nominal,measured\n125,{f}", "r.csv", profile="din804").verdict.grade for f in (123, 129, 133)]
    assert [grade and grade.name for grade in grades] == [None, "gears", "with-motor"]


@pytest.mark.parametrize("constant", ['"22/48",', '"30/40",', ""])
def test_an_unbalanced_drive_gets_the_papers_pair(checked, constant):
    change = checked(PUBLISHED.read_text("utf-8").replace('"19/42",', constant)).advice[0]
    assert (change.stage, len(change.old), str(*change.new)) == (0, bool(constant), "19/42")
    assert change.verdict.scatter == pytest.approx(2.3888, abs=PRINTED)


def test_a_far_wrong_constant_does_not_hide_an_overlap(checked):
    result = checked("phi = 2\nfirst = 125\nmotor = 2000\nstages = ['40/40', '20/80 30/60', '30/60 45/45']")
    assert (str(*result.advice[0].new), result.advice[0].verdict.scatter) == ("18/36", pytest.approx(0))


def constants(result):
    return [str(*change.new) for change in result.advice if len(change.new) == 1]


def test_a_drive_that_has_its_grade_gets_no_more_gears(checked):
    """Two pairs would take a third of a point off its largest error."""
    text = "phi = 1.26\nfirst = 100\nmotor = {}\nstages = ['1 1.25 1.6']"
    assert not checked(text.format(100.33)).verdict.balanced
    assert constants(checked(text.format(100.33))) == constants(checked(text.format(101.7))) == []
    assert constants(checked(text.format(101.7), grade="precise-3")) == ["59/60"]


def test_four_gears_are_not_added_for_a_third_of_a_point_even_to_win_a_grade(checked):
    text = "speeds = [1000, 2000]\nmotor = {}\nstages = ['0.99 2.02']"
    third, more = (checked(text.format(motor), grade="especially-precise-3") for motor in (1003.3, 1008))
    assert (third.passed, constants(third)) == (False, [])
    assert [(change.added_gears, change.meets(more.required)) for change in more.advice] == [(4, True)]


def test_a_second_link_only_where_one_pair_misses_the_grade(checked):
    """No single ratio lies between 59/60 and 1."""
    text = "speeds = [1000, 2000]\nmotor = 1008\nstages = ['30/40', '0.99 2.02']"
    assert [new.count("/") for new in constants(checked(text))] == [1]
    assert [new.count("/") for new in constants(checked(text, grade="especially-precise-3"))] == [2]
    assert [new.count("/") for new in constants(checked(text.replace("1008", "8000")))] == [2]


def test_a_belt_keeps_its_small_pulley():
    assert constants(check(LATHE)) == ["125/252*0.985"]


def test_advice_follows_a_two_speed_motor_and_counts_the_files_stages(tmp_path):
    (tmp_path / "two.toml").write_text("phi = 1.41\nfirst = 180\nmotor = '710/1420'\nstages = ['30/60 37/53']")
    found = run_json("check", tmp_path / "two.toml", code=1)
    assert [found["advice"][0][key] for key in ("stage", "old", "added_gears")] == [1, None, 2]
    assert [step["path"] for step in found["steps"]] == ["710 30/60", "710 37/53", "1420 30/60", "1420 37/53"]


def test_routes_that_share_gears_get_no_advice_that_would_part_them(checked):
    result = checked("phi = 2\nfirst = 125\nmotor = 1000\nstages = ['(30/60 46/44)*(20/80 50/50)']")
    assert [change for change in result.advice if len(change.new) > 1] == []


def test_a_file_with_no_series_is_told_which_was_taken():
    done = run("check", EXAMPLES / "two-route-lathe.toml")
    assert "nearest standard series: 16 to 800 at φ 1.26" in done.stderr
    assert "18 speeds from 16 to 800, the nearest standard series" in done.stdout


def test_the_textbook_tolerance_divides_by_the_standard_speed(checked, tmp_path):
    result = checked("nominal,measured\n100,100\n125,128.27\n160,160", "r.csv")
    assert (result.passed, result.verdict.w_max) == (True, pytest.approx(2.5975, abs=PRINTED))
    found = run_json("check", tmp_path / "r.csv", "--grade", "Textbook", code=1)
    assert found["textbook_tolerance"] == {"limit": 2.6, "worst": pytest.approx(2.616), "met": False}
    text = run("check", tmp_path / "r.csv", "--grade", "textbook", "--full", code=1).stdout
    assert "+2.5975  !" in text
    assert "textbook misses the tolerance of ±2.6 % at φ 1.26" in text


def test_the_textbook_tolerance_depends_on_phi(checked, tmp_path):
    assert [check(path).textbook_tolerance.limit for path in (PUBLISHED, MILL, LATHE)] == [1.2, 2.6, 4.1]
    assert (check(LATHE).passed, check(LATHE, grade="textbook").passed) == (False, True)
    assert checked("nominal,measured\n125,126", "one.csv").textbook_tolerance is None
    with pytest.raises(InputError, match="one speed has none"):
        check(tmp_path / "one.csv", grade="textbook")


def test_a_profiles_own_textbook_grade_wins(tmp_path):
    (tmp_path / "works.toml").write_text("[grades]\ntextbook = 3")
    assert check(LATHE, grade="textbook", profile=tmp_path / "works.toml").required.high == 1.5


@pytest.mark.parametrize(("path", "pieces"), [(MILL, 1), (LATHE, 2)])
def test_advice_gives_the_figures_that_it_promises(checked, path, pieces):
    advice = run_json("check", path, code=1)["advice"]
    assert len(advice) == pieces
    for change in advice:
        stages = [" ".join(map(str, stage)) for stage in check(path).drive.stages]
        stages[change["stage"] - 1 : change["stage"] - (change["old"] is None)] = [change["new"]]
        after = checked(path.read_text("utf-8").split("stages =")[0] + f"stages = {stages}")
        assert after.passed
        assert (after.verdict.w_max, after.verdict.w_min) == (change["w_max"], change["w_min"])


@pytest.mark.parametrize(
    "stages", ["'12/24 15/22', '13/26 18/17'", "'13/26 15/21', '13/20*16/19 1'", "'13/25 15/21', '13/20*14/19 1'"]
)
def test_the_group_that_gains_most_against_brute_force(checked, r40, stages):
    lax = replace(r40.rules, max_early_ratio=9, reduce_late=99, shaft_clearance=0)
    profile = replace(r40, limits=replace(r40.limits, min_teeth=12, max_sum=40), rules=lax)
    result = checked(f"phi = 1.41\nfirst = 250\nmotor = 1000\nstages = [{stages}]", profile=profile)
    drive, least = result.drive, []
    for (at, old), total in product(enumerate(drive.stages), range(24, 41)):
        pairs = [pair for pair in profile.limits.pairs() if pair.tooth_sum == total]
        ways = [[Choice(links or (1.0,)) for links in product(pairs, repeat=len(choice.pairs))] for choice in old]
        for new in product(*ways):
            least.append(worst(replace(drive, stages=(*drive.stages[:at], new, *drive.stages[at + 1 :])).steps()))
    advised = [worst(change.verdict.steps) for change in result.advice if len(change.new) > 1]
    gains = min(least) < worst(result.verdict.steps) - LEAST_GAIN
    assert advised == ([pytest.approx(min(least))] if gains else [])
    assert gains == ("13/25" not in stages)


@pytest.mark.parametrize(
    ("right", "wrong"), [("27/31", "27/13"), ("59/29", "29/59"), ("40/33", "33/40"), ("18/70", "70/18")]
)
def test_a_mistyped_pair_that_reorders_the_speeds_is_found(checked, right, wrong):
    meant = checked(TWELVE + "steps = 12")
    change = checked(TWELVE.replace(right, wrong) + "steps = 12").advice[-1]
    assert wrong in map(str, change.old)
    assert worst(change.verdict.steps) <= worst(meant.verdict.steps) + 1e-9


def test_advice_names_a_speed_that_is_still_lacking(tmp_path):
    (tmp_path / "drive.toml").write_text(SERIES + "steps = 4\n" + REST.replace("400", "415"))
    assert "still no grade.\n  No path then gives 200." in run("check", tmp_path / "drive.toml", code=1).stdout


def test_a_drive_file_names_its_profile(checked, tmp_path):
    (tmp_path / "works.toml").write_text("name = 'Works'\n[limits]\nmin_ratio = 1/3")
    works = checked("profile = 'works.toml'\n" + SERIES + REST)
    assert works.broken_rules == ("min_ratio: group 1 has the ratio 20/80 = 0.25, below 0.333333333",)
    assert checked("Profile = DIN804\n" + SERIES + REST).required.name == "with-motor"
    assert checked("profile = 'gone.toml'\n" + SERIES + REST, profile="r40u").profile.name == "r40u"


def test_advice_names_a_rule_that_it_cannot_keep(checked):
    """Each group has a gear of 120 teeth, which no sum within the limits lets the other group clear."""
    change = checked("phi = 1.41\nfirst = 250\nmotor = 1000\nstages = ['30/120 40/110', '75/75 120/60']").advice[-1]
    assert [text.split(":")[0] for text in change.breaks] == ["shaft clearance"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SERIES + "motor = 400", "the key `stages` is missing"),
        (SERIES + REST + "profile = 'din84'", "line 5, profile: there is no profile 'din84'. Did you mean din804?"),
        (SERIES + REST + "profile = 'drive.toml'", "line 5, profile: 'drive.toml' is not a profile"),
        (SERIES + "stages = ['1']", "give either `motor`"),
        (SERIES + REST + "motor_range = [1, 2]", "line 3, motor: give either `motor`"),
        (SERIES + REST.replace("motor", "motr"), "line 3, motr: there is no such key. Did you mean `motor`?"),
        (SERIES + REST.replace("400", "1,440"), "line 3, motor: 1,440 may have a decimal comma"),
        (SERIES + REST.replace("400", "-400"), "line 3, motor: -400 is no speed"),
        (SERIES + REST.replace("400", "[140, 1498]"), "line 3, motor: a curve is a list of points"),
        (SERIES + REST.replace("400", "[[140, 1498],\n[1, 2, 3]]"), "line 4, motor: there must be two speeds"),
        (SERIES + "motor = 400\nstages = [\n'20/80',\n'24/7b',\n]", "line 6, stages: '24/7b' is not a pair"),
        (SERIES + f"motor = 400\nstages = {['1/2 2/1'] * 10}", "1024 paths, and the most is 1000"),
        (SERIES + f"motor = 400\nstages = {['1/9999'] * 9}", "line 4, stages: these give a speed of"),
        (SERIES + "last = 150\n" + REST, "line 3, last: 150 does not fit the other keys. 2 steps at φ 1.26 end at 125"),
        (SERIES + "last = 160\nsteps = 4\n" + REST, "4 steps at φ 1.26 end at 200"),
        (SERIES + "last = 80\n" + REST, "Give one above `first`"),
        (SERIES + "speeds = [100]\n" + REST, "line 2, first: `speeds` already lists the speeds"),
        ("phi = 1.3\nfirst = 100\n" + REST, "line 1, phi: no stride of R40 has the ratio 1.3"),
        ("phi = 1.26\nfirst = 46\n" + REST, "45 or 47.5. For a nameplate off the series, list it all in `speeds`."),
        ("phi = 1.26\n" + REST, "first: this has no value"),
        ("speeds = [100, 160, 125, 200]\n" + REST, "125 is out of order after 160"),
        ("speeds = [46,63, 90]\n" + REST, "the comma in '46,63' may be a decimal comma"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_bad_drive_file_names_the_place_and_the_cause(checked, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        checked(text)


def test_a_reading_split_by_its_decimal_comma_is_caught(checked):
    with pytest.raises(InputError, match="line 2: 5 is too far from 31"):
        checked("nominal,measured,by,date\n31,5,31,9", "readings.csv")


def test_bad_input_exits_with_2(tmp_path):
    assert "Use one of normal-1" in run("check", PUBLISHED, "--grade", "best", code=2).stderr
    assert "Check the path" in run("check", tmp_path / "gone.toml", code=2).stderr
    refused = run("check", PUBLISHED, "--report", tmp_path / "sheet.doc", code=2)
    assert (refused.stdout, list(tmp_path.iterdir())) == ("", [])


def test_the_report_is_written_even_for_a_drive_that_misses(tmp_path):
    run("check", MILL, "--report", tmp_path / "mill.pdf", "--lang", "ru", code=1)
    assert "4,06" in PdfReader(tmp_path / "mill.pdf").pages[0].extract_text()
    run("check", EXAMPLES / "readings.csv", "--report", tmp_path / "readings.html")
    assert "1.60\xa0%" in (tmp_path / "readings.html").read_text("utf-8")
