"""Asking for a sizing: in options, in a drive file and in a saved design."""

import csv
import io
import re

import pytest

from calling import run, run_json
from running import ROOT
from toothtables import check
from toothtables.common.problems import InputError
from toothtables.drives.checking.wording import notes
from toothtables.drives.sizing import SizingRequest, read_request
from toothtables.drives.sizing.wording import text as sizing_text

MILL = ROOT / "examples" / "sized-mill.toml"
BARE = re.sub(r"(?m)^power.*\n", "", MILL.read_text("utf-8"))


@pytest.fixture
def written(tmp_path):
    def write(keys):
        (tmp_path / "drive.toml").write_text(f"{keys}\n{BARE}", "utf-8")
        return tmp_path / "drive.toml"

    return write


@pytest.mark.parametrize("typed", [7.5, "7,5", " 7.5kW ", "7,5 кВт", "7500 W", "7 500 Вт", "10.0577 HP", "10,197 л.с."])
def test_power_as_it_is_typed(r40, typed):
    assert read_request(r40, power=typed).power == pytest.approx(7.5, abs=2e-4)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"power": "lots"}, "--power: 'lots' is not a power"),
        ({"power": ""}, "--power: '' is not a power"),
        ({"power": "nan"}, "is not a power"),
        ({"power": "7.5 kg"}, "is not a power"),
        ({"power": "3/4.5"}, "--power: 3/4.5 is two powers, which only a two-speed motor has"),
        ({"power": "1/0"}, "out of range"),
        ({"power": "1/2/3"}, "is not a number"),
        ({"power": 3, "spindle": "thick"}, "--spindle: 'thick' is not a number. Give the spindle's diameter"),
        ({"power": 3, "spindle": 0}, "--spindle: 0 is out of range"),
        ({"spindle": 80}, "--spindle: this needs the motor's power"),
        ({"power": 0}, "--power: 0 is out of range"),
        ({"power": "-3 kW"}, "out of range"),
        ({"power": "1e9"}, "out of range"),
        ({"power": "7,500 W"}, "a decimal comma or a thousands mark"),
        ({"power": 3, "steel": "brass"}, "--steel: the profile has no steel 'brass'. Use one of case-hardened"),
        ({"power": 3, "design_speed": "slow"}, "--design-speed: 'slow' is not a number"),
        ({"power": 3, "design_speed": 2500}, "--design-speed: 2500 is above the last speed"),
        ({"steel": "nitrided"}, "--steel: this needs the motor's power"),
        ({"module": "0"}, "--module: 0 is out of range"),
        ({"module": ""}, "--module: '' is not a number"),
        (
            {"module": "2 3"},
            "2 modules are given for 4 stages of gears. Give one, or 4 with spaces between them, for 37/81; 22/36",
        ),
    ],
    ids=str,
)
def test_nonsense_gets_one_message(written, typed, message):
    with pytest.raises(InputError, match=re.escape(message)):
        check(written(""), **typed)


@pytest.mark.parametrize(("typed", "horsepower"), [("1/2 hp", 0.5), ("½hp", 0.5), ("1 1/2 HP", 1.5), ("7-1/2 hp", 7.5)])
def test_a_power_may_be_a_fraction(r40, typed, horsepower):
    assert read_request(r40, power=typed).power == pytest.approx(0.7457 * horsepower, rel=1e-5)


@pytest.mark.parametrize("typed", ["3/4.5", "4,5/3 кВт", "3 kW / 4.5 kW", "3000/4500 W"])
def test_each_speed_of_a_motor_has_its_own_power(tmp_path, typed):
    path = tmp_path / "two.toml"
    path.write_text('motor = "710/1420"\ndesign_speed = 100\nstages = ["30/60", "20/80 50/50"]')
    sizing = check(path, power=typed).sizing
    assert {(round(case.rating.load.speed), case.power) for case in sizing.stages[0].cases} >= {(710, 3), (1420, 4.5)}
    assert (sizing.power, sizing.shafts[-1].diameter) == (4.5, 65)


def test_two_powers_that_may_be_a_fraction_are_refused(r40):
    with pytest.raises(InputError, match=re.escape("Write 0.75 hp for the one, or 3.0/4.0 hp for the two.")):
        read_request(r40, power="3/4 hp", two_speed=True)
    assert read_request(r40, power="3.0/4.0", two_speed=True).powers == (3, 4)


@pytest.mark.parametrize(
    ("routes", "modules", "warned"),
    [
        ("(20/80 50/50)*22/88 55/55", {"20/80 50/50": 2, "22/88": 3, "55/55": 1.5}, True),
        ("55/55 (20/80 50/50)*22/88", {"55/55": 2, "20/80 50/50": 3, "22/88": 1.5}, True),
        ("55/55", {"55/55": 3}, False),
    ],
)
def test_modules_on_routes_go_in_the_order_written(tmp_path, routes, modules, warned):
    path, typed = tmp_path / "routes.toml", " ".join(map(str, modules.values()))
    path.write_text(f'motor = 1440\nmodule = "2 {typed}"\nstages = ["140/248*0.985", "31/49 36/45 40/40", "{routes}"]')
    assert {stage.teeth: stage.module for stage in check(path).sizing.stages[1:]} == modules
    assert ("the modules go in the order written" in "".join(notes(check(path)))) == warned


def test_a_belt_with_no_factor_is_told_how_to_say_so(tmp_path):
    path = tmp_path / "belt.toml"
    path.write_text('motor = 1440\npower = 7.5\nstages = ["140/280", "30/60 45/45"]')
    assert "If 140/280 is a belt's pulleys, write 140/280*1" in run("check", path, code=1).stderr
    path.write_text('motor = 700\npower = 0.5\nstages = ["71/142", "30/60 45/45"]')
    assert "write 71/142*1" in sizing_text(check(path).sizing)


def test_the_spindle_is_given_or_is_an_ordinary_shaft(written):
    def last(keys, *options):
        shaft = run_json("check", written(f"power = 7.5\n{keys}"), *options)["sizing"]["shafts"][-1]
        return shaft["diameter"], shaft["outside"]

    assert (last(""), last("spindle = 90"), last("spindle = 90", "--spindle", "62,5 mm")) == (
        (75, 75),
        (90, 90),
        (62.5, 62.5),
    )
    assert last("spindle = Shaft") == last("", "--profile", "feeds") == (52, 58)
    assert "thin seat: the spindle's 40 mm is less than the 47.8" in run("check", MILL, "--spindle", 40).stdout


def test_a_file_carries_it_all_and_an_option_stands_in_for_its_key(written):
    path = written('Power = 7,5 kW\ndesign-speed = 45\nsteel = Nitrided\nmodule = [2,3, 4, "4,5"]')
    assert check(path).sizing.request == SizingRequest(7.5, 45, "nitrided", (2, 3, 4, 4.5))
    assert check(path, power=3, module=5).sizing.request == SizingRequest(3, 45, "nitrided", (5,))
    assert check(written("steel = 'through'")).sizing is None
    assert check(written("steel = 'through'"), power=1).sizing.steel.name == "through-hardened"


@pytest.mark.parametrize("keys", ["power = 'lots'", "power = [3]", "module = [2, 3]", "module = []", "power = true"])
def test_a_fault_in_a_file_names_its_line(written, keys):
    with pytest.raises(InputError, match=rf"drive\.toml, line 1, {keys.split()[0]}: "):
        check(written(keys))


def test_each_assumption_moves_the_modules():
    def modules(**typed):
        return [stage.strength_module for stage in check(MILL, **typed).sizing.stages]

    assert modules(design_speed=45)[-1] > modules()[-1] > modules(design_speed=500)[-1]
    assert all(map(float.__gt__, modules(steel="through-hardened"), modules()))


def test_what_has_no_gears_cannot_be_sized(tmp_path):
    with pytest.raises(InputError, match="--power: readings have no teeth"):
        check(ROOT / "examples" / "readings.csv", power=3)
    (tmp_path / "belt.toml").write_text('motor = 1440\nstages = ["100/200*0.985"]')
    with pytest.raises(InputError, match="--power: the drive has no gears"):
        check(tmp_path / "belt.toml", power=3)


def test_modules_alone_give_the_geometry(written):
    sizing = run_json("check", written(""), "--module", "2", "--module", "3 3,5 3,5")["sizing"]
    assert [(stage["centre_distance"], stage["safety_pitting"]) for stage in sizing["stages"][:2]] == [
        (118, None),
        (87, None),
    ]
    assert sizing["preliminary"] and sizing["gears"][0]["tip_diameter"] == 78


def test_a_missed_safety_is_a_no_with_its_figures_and_its_sheet(tmp_path):
    done = run("check", MILL, "--module", "3", "--full", "--report", tmp_path / "sheet.html", code=1)
    assert "Module 3 does not serve group 3: 18/70 on step 3 has a safety against pitting of" in done.stderr
    assert "What would help: module 3.5" in done.stderr and "misses" not in done.stderr
    assert "verdict  meets" in done.stdout and "leaves out scuffing, load spectra, the shafts' fatigue" in done.stdout
    assert "This sizing is preliminary" in (tmp_path / "sheet.html").read_text("utf-8")


def test_the_csv_has_the_steps_unless_the_gears_are_asked_for():
    assert run("check", MILL, "--format", "csv").stdout.startswith("step,nominal,actual,error,path\n")
    done = run("check", MILL, "--format", "csv", "--gears")
    gears = list(csv.DictReader(io.StringIO(done.stdout)))
    assert (len(gears), gears[1]["teeth"], gears[1]["root_diameter"]) == (16, "81", "157.000000")
    assert "preliminary" in done.stderr
    assert "Add --format csv" in run("check", MILL, "--gears", code=2).stderr


def test_a_saved_design_is_sized_the_same(tmp_path):
    asked = ["--power", "5 hp", "--steel", "nitrided", "--design-speed", "280", "--save", tmp_path / "saved.toml"]
    answer = run_json("design", "--first", "250", "--phi", "1.41", "--steps", "4", "--motor", "1440", *asked)
    assert run_json("check", tmp_path / "saved.toml")["sizing"] == answer["designs"][answer["recommended"]]["sizing"]


def test_a_limit_of_resonance_that_is_just_passed_does_not_read_as_met(tmp_path):
    stages = '["37/19", "33/37 39/31", "22/78 36/64 53/47", "20/79 66/33"]'
    (tmp_path / "fast.toml").write_text(f"phi = 1.41\nfirst = 180\nmotor = 1440\nstages = {stages}\n")
    said = run("check", tmp_path / "fast.toml", "--power", 5.5, code=1).stderr
    assert "53/47 on step 6 runs too near resonance, at 0.67 of the resonant speed, above 0.66" in said
