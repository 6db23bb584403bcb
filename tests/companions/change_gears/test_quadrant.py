"""What a real quadrant can mount: its planes, its reach and its largest gears; and what a given setting cuts."""

import pytest

from calling import run, run_json

FIXED_56 = """
gears = "20 24 33 35 40 48 50 52 60 60 66 70 72 75 80 80 84"
lead_screw = 2
first_gear = 56
clearance = 24
max_pairs = 3
"""
SMALL = 'gears = "20 30 35 40 45 50 57 60 80 100"\nlead_screw = 2\n'


@pytest.fixture
def lathe(tmp_path):
    def options(text):
        (tmp_path / "lathe.toml").write_text(text, encoding="utf-8")
        return "change-gears", "--lathe", tmp_path / "lathe.toml"

    return options


def teeth_of(setting):
    return [int(teeth) for teeth in setting["pairs"].replace("/", " ").split()]


def test_a_third_pair_clears_the_first(lathe):
    settings = run_json(*lathe(FIXED_56), "--thread", "125tpi", "--top", 30)["settings"]
    assert round(settings[0]["error"], 4) == -0.0125
    assert all(z[1] + z[4] + 4 < z[2] + z[3] for z in map(teeth_of, settings) if len(z) == 6)


@pytest.mark.parametrize(("key", "options"), [("planes = 3", []), ("", ["--planes", 3])])
def test_a_third_plane_lifts_that_rule(lathe, key, options):
    best = run_json(*lathe(FIXED_56 + key), "--thread", "125tpi", *options)["settings"][0]
    assert best["pairs"] == "56/70 20/75 40/84"


def test_the_sketch_has_the_planes(lathe, tmp_path):
    def columns_of_gears(planes):
        run(*lathe(FIXED_56), "--threads", "125tpi", "--planes", planes, "--report", tmp_path / "chart.html")
        rectangles = (tmp_path / "chart.html").read_text(encoding="utf-8").split("<rect ")[1:]
        return len({rectangle.split()[0] for rectangle in rectangles})

    assert (columns_of_gears(2), columns_of_gears(3)) == (2, 3)


def test_the_reach(lathe):
    asked = ["--ratio", "1575/1140", "--top", 100]
    assert sum(teeth_of(run_json(*lathe(SMALL), *asked)["settings"][0])) == 157
    settings = run_json(*lathe(SMALL + "min_reach = 164\nmax_reach = 200"), *asked)["settings"]
    assert len(settings) == 100 and all(
        164 <= sum(teeth_of(each)) + 2 * (each["idler"] or 0) <= 200 for each in settings
    )


def test_a_short_pair_comes_first_with_an_idler_from_the_set(lathe, tmp_path):
    short = lathe(SMALL + "min_reach = 164")
    best = run_json(*short, "--thread", "1")["settings"][0]
    assert (best["pairs"], best["idler"], best["error"]) == ("20/40", 57, 0)
    chart = run(*short, "--threads", "1 2.85", "--report", tmp_path / "chart.html").stdout
    assert "57/40, idler 35" in chart and "cuts the same hand as two pairs" in chart
    assert "57/40&nbsp;[35]" in (tmp_path / "chart.html").read_text(encoding="utf-8")
    assert run(*short, "--setting", "57/40", "--format", "csv").stdout.endswith(",true,35\n")


def test_a_single_pair_whose_idler_the_set_lacks_is_named(lathe):
    text = run(*lathe(SMALL + "min_reach = 300"), "--thread", "2.85").stdout
    assert "57/40 is nearer (exact), with an idler of 102 teeth or more" in text


def test_a_clearance_that_was_not_given_is_called_a_guess(lathe):
    asked = "--setting", "20/50 60/57", "--lead-screw", "16tpi"
    assert "needs one of at most 10. If your" in run("change-gears", *asked, code=1).stdout
    assert "guess" not in run(*lathe(SMALL + "clearance = 11"), *asked, code=1).stdout
    assert run_json(*lathe(SMALL + "clearance = 10"), *asked)["settings"][0]["tpi"] == 38


def test_the_first_gear_and_the_largest_bound_the_gear_to_buy_too(lathe):
    asked = ["--threads", "8tpi 10tpi 16tpi 20tpi"]
    assert run_json(*lathe(SMALL), *asked)["buy"]["teeth"] == 127
    chart = run_json(*lathe(SMALL + 'first_gears = "35..57"\nmax_gear = 90'), *asked)
    assert chart["buy"]["teeth"] <= 90
    assert all(35 <= z[0] <= 57 and max(z) <= 90 for z in map(teeth_of, chart["settings"] + chart["buy"]["settings"]))


@pytest.mark.parametrize("plate", ["8tpi 12tpi", "8 tpi, 12 TPI", "1/1 12tpi", "3.175mm 12tpi"])
def test_a_position_may_be_the_pitch_that_it_cuts(plate):
    asked = ["--gears", "24 25", "--thread", "11.5tpi", "--lead-screw", "8tpi", "--gearbox", plate]
    best = run_json("change-gears", *asked)["settings"][0]
    assert (best["pairs"], best["gearbox"], best["gearbox_name"]) == ("25/24", 2, "12 tpi")
    assert round(best["error"], 3) == -0.174


def test_a_plate_already_allows_for_the_fixed_gears(lathe):
    asked = lathe(SMALL + 'constant = "1/2"\ngearbox = ["A = 1mm", "1,5 mm"]')
    assert [each["pitch"] for each in run_json(*asked, "--setting", "20/40")["settings"]] == [0.5, 0.75]


def test_what_a_setting_cuts(lathe):
    found = run_json(*lathe(FIXED_56), "--setting", "56/75 40/70 20/84", "--thread", "125tpi")
    (line,) = found["settings"]
    assert line["pitch"] == pytest.approx(2 * 56 * 40 * 20 / (75 * 70 * 84))
    assert (round(line["error"], 4), found["mountable"], found["faults"]) == (-0.0125, True, [])


def test_a_setting_needs_no_set():
    text = run("change-gears", "--setting", "56/75*40/70*20/84", "--lead-screw", 2).stdout
    assert "0.20317" in text and "125.0156" in text and "It can be mounted." in text


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("56/70 20/75 40/84", "The 70 and the 40 lie in one plane"),
        ("50/70", "The first gear is fixed"),
        ("56/71", "no gear of 71"),
        ("56/70 70/40", "2 gears of 70"),
        ("56/20 60/40", "The 60 does not clear the other shaft of 56/20"),
    ],
)
def test_a_setting_that_cannot_be_mounted_still_has_its_pitch(lathe, setting, words):
    found = run_json(*lathe(FIXED_56), "--setting", setting, code=1)
    (fault,) = found["faults"]
    assert words in fault and not found["mountable"] and found["settings"][0]["pitch"]


def test_a_chart_shows_each_pitch_as_it_was_read(lathe, tmp_path):
    text = run(*lathe(SMALL), "--threads", "10-32 M10x1.5", "--report", tmp_path / "chart.html").stdout
    assert "10-32 (32 tpi)" in text and "M10×1.5 (1.5 mm)" in text
    assert "(32 tpi)" in (tmp_path / "chart.html").read_text(encoding="utf-8").replace("\xa0", " ")
