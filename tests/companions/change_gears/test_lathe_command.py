"""`toothtables change-gears` for a real lathe: its options, its file, its chart and the chart's page."""

import csv
import math
from fractions import Fraction

import pytest
from pypdf import PdfReader

from calling import run, run_json
from running import ROOT

BENCH, TOOLROOM = ROOT / "examples/bench-lathe.toml", ROOT / "examples/toolroom-lathe.toml"
SEVENTEEN = ["--gears", "16 18 24 24 32 32 36 40 44 46 48 52 54 56 60 64 72", "--lead-screw", "8tpi"]
SMALL = 'gears = "20 30 40 50 60"\nlead_screw = 2\n'


def best(*options, code=0):
    return run_json("change-gears", *options, code=code)["settings"][0]


def saved(folder, text):
    (folder / "lathe.toml").write_text(text, encoding="utf-8")
    return folder / "lathe.toml"


def pairs_of(setting):
    return [tuple(map(int, pair.split("/"))) for pair in setting["pairs"].split()]


def test_a_fixed_spindle_gear():
    asked = ["--gears", "20 24 33 40 50 52 60 66 72 80 80", "--first-gear", 54, "--thread", "20tpi", "--lead-screw", 2]
    three, two = best(*asked, "--quadrant", 3), best(*asked)
    assert (round(three["error"], 3), round(two["error"], 3)) == (-0.061, -0.887)
    assert list(map(sorted, zip(*pairs_of(three), strict=True))) == [[40, 54, 66], [52, 60, 72]]
    assert (pairs_of(three)[0][0], pairs_of(two)[0][0], two["gearbox"]) == (54, 54, None)


def test_a_third_pair():
    assert round(best(*SEVENTEEN, "--thread", 1.5)["error"], 3) == 0.061
    assert round(best(*SEVENTEEN, "--thread", 1.5, "--quadrant", 3)["error"], 4) == 0.0125
    assert round(best(*SEVENTEEN, "--thread", "0.004in", code=1)["error"]) == 95
    assert round(best(*SEVENTEEN, "--thread", "0.004in", "--quadrant", 3)["error"], 2) == 0.45


def test_fixed_gears_and_a_gearbox():
    asked = ["--gears", "27 36 40 44 45 46 48 52 56 60", "--thread", 1.75, "--lead-screw", "8tpi"]
    found = best(*asked, "--constant", "120/127*4/9", "--gearbox", "1 5/6 7/6")
    assert (found["pairs"], found["gearbox"], found["error"], found["pitch"]) == ("45/40", 3, 0, 1.75)


@pytest.mark.parametrize(
    ("thread", "words"),
    [
        ("20dp", "Worm of 20 DP (3.98982 mm)"),
        ("m1.25", "Worm of module 1.25 (3.92699 mm)"),
        ("M2", "m2 or M2 alone is a worm's module"),
        ("M10x1.5", "Thread M10×1.5, 1.5 mm,"),
        ("1/2-13", "Thread 1/2-13, 13 tpi (1.95385 mm),"),
    ],
)
def test_the_answer_says_how_it_read_the_thread(thread, words):
    assert words in run("change-gears", *SEVENTEEN, "--thread", thread).stdout


def test_every_line_of_a_chart_can_be_mounted_and_is_the_lookups_best():
    chart = run_json("change-gears", "--lathe", TOOLROOM, "--threads", "metric 13tpi m1")
    assert len(chart["settings"]) == 26
    levers = {
        f"{letter}{digit}": Fraction(first) * Fraction(second)
        for letter, first in zip("ABC", ("2", "1", "1/2"), strict=True)
        for digit, second in enumerate(("1", "8/9", "8/11"), 1)
    }
    for line in chart["settings"]:
        pitch = 3.175 / 2 * levers[line["gearbox_name"]] * math.prod(a / b for a, b in pairs_of(line))
        assert line["error_100mm"] == line["error"] == pytest.approx(100 * (pitch / line["wanted_pitch"] - 1), abs=1e-9)
        assert all(60 <= a + b <= 130 for a, b in pairs_of(line))
        assert best("--lathe", TOOLROOM, "--thread", line["thread"]).items() <= line.items()


def test_the_gear_to_buy_does_what_the_chart_says():
    asked = ["change-gears", "--lathe", BENCH, "--threads", "inch"]
    chart = run_json(*asked)
    buy = chart["buy"]
    after = run_json(*asked, "--gears", " ".join(map(str, [*chart["gears"], buy["teeth"]])))
    assert after["worst_error"] == buy["worst_error"] < chart["worst_error"]
    assert buy["settings"] and all(line in after["settings"] for line in buy["settings"])
    assert run(*asked).stdout.splitlines()[-1].startswith(f"The gear to buy has {buy['teeth']} teeth")


def test_fewer_gears_break_a_tie_and_an_exact_chart_buys_nothing():
    asked = ["change-gears", "--gears", "20 30 40 45 50 60 80", "--lead-screw", 2, "--threads", "1 3", "--quadrant", 3]
    rows = list(csv.DictReader(run(*asked, "--format", "csv").stdout.splitlines()))
    assert [(row["thread"], row["pairs"], float(row["error"])) for row in rows] == [
        ("1 mm", "20/40", 0),
        ("3 mm", "30/20", 0),
    ]
    assert run_json(*asked)["buy"] is None


def test_an_inch_thread_from_a_metric_screw_buys_the_127():
    asked = ["--gears", "20 30 40 50 60 80", "--lead-screw", 3, "--threads", "8tpi 10tpi 16tpi 20tpi"]
    buy = run_json("change-gears", *asked, "--quadrant", 3)["buy"]
    assert (buy["teeth"], buy["worst_error"]) == (127, 0)


@pytest.mark.parametrize(
    "text",
    [
        "Gears = 20 30 40x2 127\nLead screw = 1,5 mm\nGearbox = 1 5/6\nconstant = 1/2*3/4\nMin-Sum = 60, 70\n",
        "gears = [20,30,40,40,127]\nlead_screw = 1.5\ngearbox = [1, 5/6]\nconstant = [0.5, 0.75]\nmin_sum = [60,70]",
        'gears = [20; 30; "2x40"; 127]\nlead_screw = “1.5мм”\ngearbox = [1,"5:6"]\nconstant = 3/8\nmin_sum = "60 70"',
    ],
)
def test_a_lathe_file_as_people_type_it(tmp_path, text):
    clean = 'gears = "20 30 40 40 127"\nlead_screw = "1.5mm"\ngearbox = "1 5/6"\nconstant = 0.375\nmin_sum = [60, 70]'
    first, second = (
        run_json("change-gears", "--lathe", saved(tmp_path, each), "--thread", "40tpi") for each in (text, clean)
    )
    assert first == second


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("lead_screw = 2", "`gears` is missing"),
        ('gears = [\n20,\n"3O"]\nlead_screw = 2', "line 3, gears: '3O'"),
        (SMALL + "gearbx = 1", "Did you mean `gearbox`"),
        (SMALL + "gearbox = [1,2, 4]", "line 3, gearbox: the comma in '1,2'"),
        (SMALL + "max_pairs = 4", "line 3, max_pairs"),
        (SMALL + "min_pairs = 3", "above max_pairs"),
        (SMALL + "min_sum = [60, 60, 60]", "3 tooth sums, and max_pairs = 2"),
        (SMALL + "min_sum = 90\nmax_sum = [100, 80]", "in mesh 2"),
        (SMALL + "planes = 1", "line 3, planes"),
        (SMALL + "min_reach = 200\nmax_reach = 100", "above max_reach"),
        (SMALL + "first_gears = [30, 81]", 'like "30..81"'),
        (SMALL + "first_gears = 81..30", "backwards"),
        (SMALL + "first_gears = 30-81\nfirst_gear = 20", "leaves out the fixed"),
        ('gears = "20 30"\nlead_screw = "M12"', "means a worm"),
    ],
)
def test_a_bad_lathe_file(tmp_path, text, words):
    assert words in run("change-gears", "--lathe", saved(tmp_path, text), "--thread", 1, code=2).stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("min_sum = 200", "outside the tooth sums of 200 or more"),
        ("min_reach = 211", "add up to 211 or more"),
        ('first_gears = "61..81"', "a first gear of 61 to 81"),
        ("max_gear = 25", "a gear of over 25"),
        ("min_pairs = 3\nmax_pairs = 3", "three pairs take six gears"),
        ("min_pairs = 2\nclearance = 90", "no two pairs clear the shafts by 90"),
    ],
)
@pytest.mark.parametrize("option", ["--thread", "--threads"])
def test_a_lathe_on_which_nothing_mounts(tmp_path, text, words, option):
    assert words in run("change-gears", "--lathe", saved(tmp_path, SMALL + text), option, 1, code=1).stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--lathe", TOOLROOM], "needs --thread"),
        (["--lathe", TOOLROOM, "--thread", 1, "--quadrant", 3], "does not take 3"),
        (["--lathe", TOOLROOM, "--threads", 1, "--thread", 1], "Leave out --thread"),
        (["--lathe", TOOLROOM, "--thread", 1, "--report", "chart.pdf"], "Give --threads"),
        (["--lathe", TOOLROOM, "--threads", 1, "--report", "chart.doc"], ".pdf or .html"),
        (["--lathe", TOOLROOM, "--threads", 1, "--report", "chart.html", "--lang", "de"], "--lang"),
        (["--lathe", TOOLROOM, "--threads", 1, "--first-gear", 5], "--first-gear"),
        (["--setting", "20/30/40"], "Leave out an idler"),
        (["--setting", "20/3"], "--setting: 3 is out of range"),
        (["--setting", "20/30", "--threads", 1], "Leave out --threads"),
        (["--setting", "20/30", "--thread", 1], "--lead-screw"),
        (["--gears", "20 30", "--ratio", 1, "--gearbox", "8tpi"], "needs --lead-screw"),
        (["--gears", "20 30", "--threads", "metric"], "--lead-screw"),
        (["--gears", " ".join(map(str, range(20, 81))), "--ratio", 1, "--quadrant", 3], "at most 60 sizes"),
        (["--steps", 6, "--phi", 1.26, "--quadrant", 3], "for a lookup"),
    ],
)
def test_bad_options(options, words, tmp_path):
    assert words in run("change-gears", *options, code=2, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("lang", "words"), [("en", "The gear to buy: z = "), ("ru", "Стоит докупить колесо z = ")])
def test_the_page_holds_every_line_of_the_chart(tmp_path, lang, words):
    path = tmp_path / "chart.pdf"
    chart = run_json("change-gears", "--lathe", BENCH, "--threads", "inch", "--report", path, "--lang", lang)
    (page,) = PdfReader(path).pages
    text = " ".join(page.extract_text().split())
    for line in chart["settings"]:
        error = f"{line['error']:+.4f}".replace("-", "−").replace(".", "." if lang == "en" else ",")
        assert f"{line['pairs']}{' —' * (3 - len(pairs_of(line)))} {error}" in text
    assert f"{words}{chart['buy']['teeth']}" in text


def test_the_longest_chart_is_one_page(tmp_path):
    profile = tmp_path / "letter.toml"
    profile.write_text('paper = "Letter"')
    gearbox = " ".join(f"Mark-{number}={number}/37" for number in range(10, 70))
    title = "Широкий " * 10
    lathe = saved(tmp_path, f'{SMALL}title = "{title}"\nfirst_gear = 44\nmax_pairs = 3\ngearbox = "{gearbox}"')
    threads = "metric inch 0.001 m1 " + " ".join(f"M{size}x1.5-6g" for size in range(100, 123))
    asked = ["--lathe", lathe, "--threads", threads, "--profile", profile, "--lang", "ru"]
    assert len(run_json("change-gears", *asked, "--report", tmp_path / "chart.pdf")["settings"]) == 80
    assert len(PdfReader(tmp_path / "chart.pdf").pages) == 1


def test_a_users_words_stay_text_on_the_page(tmp_path):
    lathe = saved(tmp_path, SMALL + 'title = "<script>x</script>"\ngearbox = "<i>=1"')
    run("change-gears", "--lathe", lathe, "--threads", "1 40", "--report", tmp_path / "chart.html")
    page = (tmp_path / "chart.html").read_text(encoding="utf-8")
    assert "<script>" not in page and "<i>" not in page and "&lt;script&gt;" in page
    assert "<svg" in page and "40 mm †" in page
