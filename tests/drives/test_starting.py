"""Starting where an assignment starts: from cutting data, from the power at the tool, and from feeds."""

import csv
import html
import re

import pytest

from calling import run, run_json
from running import ROOT
from toothtables import InputError, check, design
from toothtables.drives.assignment import Work
from toothtables.drives.designing.writing import write_report
from toothtables.drives.quantities import CUTTING_SPEED, LENGTH, parse_range
from toothtables.standards.loading import load_profile

DRILLS = {"cutting_speed": "15..50", "diameter": "5..25"}
FEEDS = {"first": "0.05mm/rev", "last": 0.56, "steps": 8}
OF_A_MAIN_DRIVE = re.compile(r"(?i)\w*(?:speed|rpm|motor|частот|скорост|двигател|об/мин|Δn)\w*")


def series_of(designs):
    terms = designs.recommended.drive.terms
    return terms[0].nominal, terms[-1].nominal, len(terms), designs.recommended.phi.name


def sheet_text(path):
    """Without the list of works, whose titles are their authors'."""
    page = re.sub(r"<style.*?</style>|<section class=\"whole\">.*?</section>", "", path.read_text("utf-8"), flags=re.S)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def test_the_speeds_that_the_work_needs():
    assert Work((30, 30), (10, 60)).speeds == (159.2, 954.9)
    assert Work((15, 50), (5, 25)).speeds == (191.0, 3183)


def test_drills_as_typed():
    answer = run_json("design", "--cutting-speed", "15..50", "--diameter", "5..25", "--steps", 9)
    best = answer["designs"][answer["recommended"]]
    assert (best["first"], best["last"], len(best["steps"]), answer["unit"]) == (190, 3000, 9, "rpm")
    assert answer["working"] == [
        "The first speed is 1000·15/(π·25) = 191 rpm.",
        "The last speed is 1000·50/(π·5) = 3183 rpm.",
        "The standard series has 9 speeds from 190 to 3000 rpm at φ 1.41.",
        "It ends 5.7 % short of what the work needs: Ø5 mm cuts at 47.1 m/min.",
    ]


def test_cutters_as_typed_with_their_sheet_and_file(tmp_path):
    typed = "--cutting-speed 30 --diameter 10..60 --steps 6 --cutting-power 3.6 --lang ru"
    text = run("design", *typed.split(), "--report", tmp_path / "s.html", "--save", tmp_path / "d.toml").stdout
    assert text.startswith("6 speeds from 160 to 900 at φ 1.41; a motor at 1440 rpm; 5.5 kW")
    assert "The motor must give 3.6/0.8 = 4.5 kW." in text and "It starts 0.5 % above" in text
    sheet = sheet_text(tmp_path / "s.html")
    assert "3,6/0,8 = 4,5 кВт" in sheet and "1000·30/(π·10) = 954,9 об/мин" in sheet
    assert check(tmp_path / "d.toml").sizing.power == 5.5


@pytest.mark.parametrize(
    ("typed", "quantity", "wanted"),
    [
        ("15-50", CUTTING_SPEED, (15, 50)),
        ("0,25 – 0,5 м/с", CUTTING_SPEED, (15, 30)),
        ("100 ft/min", CUTTING_SPEED, (30.48, 30.48)),
        ("15 m/min to 1 m/s", CUTTING_SPEED, (15, 60)),
        ('1/4"..1-1/2"', LENGTH, (6.35, 38.1)),
        ("Ø5…Ø25 mm", LENGTH, (5, 25)),
        ((5, 25.5), LENGTH, (5, 25.5)),
    ],
)
def test_units_as_they_are_set(typed, quantity, wanted):
    assert parse_range(typed, quantity, "here") == wanted


def test_the_motors_are_those_of_the_reference(r40):
    with (ROOT / "tests/data/motors.csv").open(encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    listed = [
        (float(kw), poles, float(rpm)) for kw, *own in rows for poles, rpm in zip((2, 4, 6), own, strict=True) if rpm
    ]
    assert list(r40.assignment.motors) == listed


@pytest.mark.parametrize(
    ("asked", "power", "speed"),
    [
        ({"cutting_power": 3.2}, 4, 1440),  # exactly a standard power
        ({"cutting_power": "3 hp", "poles": 6}, 3, 960),
        ({"power": 5, "poles": 2}, 5.5, 2900),
        ({"power": 0.5, "poles": 6}, 0.75, 910),  # the table has no smaller one of six poles
        ({"cutting_power": 2, "motor": 720}, 3, 720),
        ({"power": 5, "motor": 1440}, 5, 1440),
    ],
)
def test_the_motor(asked, power, speed):
    best = design(355, steps=2, phi=1.41, teeth="24/48,30/42", **asked).recommended
    assert (best.sizing.power, best.drive.motor.at(0)) == (power, speed)


def test_with_no_number_of_speeds():
    designs = design(33.5, last=1500, motor=1440, power=4)
    assert series_of(designs) == (33.5, 1500, 12, "1.41")
    assert "34 steps to 1500 at φ 1.12; 17 steps to 1320 at φ 1.26; 18 steps to 1700" in designs.working[-1]
    assert series_of(design(100, last=560)) == (100, 560, 6, "1.41")
    assert series_of(design(100, last=400)) == (100, 400, 7, "1.26")
    assert series_of(design(**DRILLS)) == series_of(design(**DRILLS, steps=9, phi=1.41)) == (190, 3000, 9, "1.41")


def test_a_works_own_motors(tmp_path):
    own = tmp_path / "works.toml"
    own.write_text("[assignment]\nefficiency = 0.5\npoles = 8\nmotors = [[7.5, 8, 720], [4, 8, 710]]", encoding="utf-8")
    best = design(355, steps=2, phi=1.41, teeth="24/48,30/42", cutting_power=1.9, profile=own).recommended
    assert (best.sizing.power, best.drive.motor.at(0)) == (4, 710)
    for text, words in (("poles = 8", "no motor has poles = 8"), ("motors = [[4, 1440, 4]]", "even number of poles")):
        own.write_text(f"[assignment]\n{text}", encoding="utf-8")
        with pytest.raises(InputError, match=words):
            load_profile(own)


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({}, "give --first"),
        (
            {**DRILLS, "first": 45},
            "--cutting-speed: the cutting data give the first and last speeds, and so does --first",
        ),
        ({"diameter": "5..25"}, "Add --cutting-speed"),
        ({**DRILLS, "diameter": "25..5"}, "--diameter: the range is the wrong way round"),
        ({**DRILLS, "cutting_speed": "30 mm"}, "--cutting-speed: '30 mm' is not a cutting speed"),
        ({**DRILLS, "cutting_speed": "1,000 fpm"}, "a decimal comma or a thousands mark"),
        ({**DRILLS, "diameter": "0..25"}, "--diameter: 0 is out of range"),
        ({**DRILLS, "diameter": "5..10..25"}, "neither one figure nor a range"),
        ({"cutting_speed": 30, "diameter": 25}, "gives 382 rpm, and that needs no gearbox"),
        ({**DRILLS, "steps": 6, "phi": 1.12}, "the work needs about 26 speeds, not 6"),
        (
            {**DRILLS, "cutting_power": 25},
            "--cutting-power: the motor must give 31.25 kW, and the profile's table ends at 30",
        ),
        ({**DRILLS, "cutting_power": 3, "power": 4}, "--cutting-power: it chooses the motor's power"),
        ({**DRILLS, "power": 4, "poles": 4, "motor": 1440}, "--poles: they choose the motor's speed"),
        ({**DRILLS, "poles": 4}, "Add --power"),
        ({**DRILLS, "power": 4, "poles": 8}, "Give one of 2, 4, 6"),
        ({"first": 1500, "last": 33.5}, "They may be swapped"),
        ({**FEEDS, "power": 1}, "--power: a feed box is loaded by the force of the feed"),
        ({**FEEDS, "motor": 1440}, "--motor: it is for a main drive"),
        ({**FEEDS, "last": "560 rpm"}, "--last: '560 rpm' is not a feed"),
        ({**FEEDS, "last": 0.02}, "not above the first feed"),
        ({"first": "5 mm/min", "last": 50}, "is not a feed. Write it like 0.05 mm/rev"),
        ({**FEEDS, "steel": "nitrided"}, "--steel: it is for a main drive"),
        ({**FEEDS, "lead": 0}, "--lead: 0 is out of range"),
    ],
)
def test_each_mistake_gets_one_message(asked, words):
    with pytest.raises(InputError, match=re.escape(words)):
        design(**asked)


def test_a_feed_box_says_feeds_throughout(tmp_path):
    file, sheet = tmp_path / "box.toml", tmp_path / "box.html"
    typed = "--first 0.05mm/rev --last 0.56 --steps 8 --lead 4"
    designed = run("design", *typed.split(), "--save", file)
    assert designed.stdout.startswith("8 feeds from 0.05 to 0.56 mm/rev at φ 1.41; a lead of 4 mm")
    assert "0.05/4 = 0.0125 to 0.56/4 = 0.14" in designed.stdout and "profile feeds" in designed.stdout
    checked = run("check", file, "--report", sheet)
    assert OF_A_MAIN_DRIVE.findall(designed.stdout + checked.stdout + sheet_text(sheet)) == []
    assert "loaded by the force of the feed" in run("check", file, "--power", 1, code=2).stderr
    # It is the ordinary drive whose motor turns at the lead, as the profile alone has always given it.
    plain = design(0.05, last=0.56, steps=8, motor=4, profile="feeds")
    assert check(file).drive.stages == plain.recommended.drive.stages
    assert plain.working == [] and "feeds from" not in plain.reason


@pytest.mark.parametrize("code", ["en", "ru"])
def test_so_does_its_sheet(tmp_path, code):
    for asked in ({**FEEDS, "lead": "1/8 in"}, {"first": "0,002 in/rev", "last": 0.4, "profile": "din804"}):
        write_report(design(**asked), tmp_path / "box.html", code)
        text = sheet_text(tmp_path / "box.html")
        assert OF_A_MAIN_DRIVE.findall(text) == []
        assert text.count({"en": "mm/rev", "ru": "мм/об"}[code]) >= 6


def test_a_feed_box_written_by_hand(tmp_path):
    file = tmp_path / "box.toml"
    stages = 'phi = 1.41\nstages = ["18/91", "19/46 24/41", "18/46 28/36", "18/46 39/25"]\n'
    file.write_text(f'first = "0,05 мм/об"\nlead = "4 mm"\n{stages}', encoding="utf-8")
    result = check(file)
    assert (result.profile.name, result.passed, result.broken_rules) == ("feeds", True, ())
    for keys, words in (("motor = 4", "Give its `lead`"), ("", "like lead = 4"), ("lead = 4\npower = 1", "force")):
        file.write_text(f'first = "0.05mm/rev"\n{keys}\n{stages}', encoding="utf-8")
        with pytest.raises(InputError, match=words):
            check(file)
