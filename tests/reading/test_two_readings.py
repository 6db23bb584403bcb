"""A number with two readings still opens in a file or an option, and a warning names the other."""

import pytest

import calling
from running import ROOT
from toothtables.common.problems import InputError
from toothtables.drives.motor import parse_motor
from toothtables.drives.teeth import parse_stage

STAGES = "\nstages = ['30/60 37/53']\n"
AXIS = (ROOT / "examples/axis.toml").read_text(encoding="utf-8")


@pytest.fixture
def opened(tmp_path):
    def run(command, text, code=0):
        (tmp_path / "own.toml").write_text(text, encoding="utf-8")
        return calling.run(command, "own.toml", cwd=tmp_path, code=code)

    return run


def warnings(done):
    return [line for line in done.stderr.splitlines() if line.startswith("Warning")]


@pytest.mark.parametrize(
    ("command", "text", "warning"),
    [
        ("check", "motor = 1.440" + STAGES, "line 1, motor: 1.440 is read as 1.44. If you meant 1440, write it so"),
        ("check", "Motor = '1.440 rpm'" + STAGES, "If you meant 1440"),
        ("check", "motor = '1.400/2.800'\nstages = ['1']", "If you meant 1400"),
        ("check", "motor = 710,1420" + STAGES, 'one speed, 710.1420. For a two-speed motor, write "710/1420"'),
        ("check", "motor = [[710, 1.440], [1000, 1.430]]" + STAGES, "If you meant 1440"),
        ("check", "motor_range = [500, 4.500]\nfirst = 50\nlast = 100" + STAGES, "motor_range: 4.500 is read as 4.5"),
        ("profiles", "[sizing]\nlife = 100.000", "line 2, sizing.life: 100.000 is read as 100. If you meant 100000"),
        ("profiles", "[sizing]\nlife = 100,000", "If you meant 100000"),
        ("profiles", "fast_shaft = 3.000", "If you meant 3000"),
        ("axis", AXIS.replace("rated_torque = 7 ", "rated_torque = 7.000 "), "If you meant 7000"),
    ],
)
def test_the_other_reading_is_named(opened, command, text, warning):
    (said,) = warnings(opened(command, text))
    assert warning in said


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("check", "motor = 1.4400" + STAGES),
        ("check", "motor = 1498,759" + STAGES),
        ("check", "motor = 999.954  # not 1.440" + STAGES),
        ("check", "title = 'Order 1.440'\nmotor = 1440\nphi = 1.410\nfirst = 710" + STAGES),
        ("profiles", "title = 'Standard 7.100'\n[limits]\nmax_ratio = 2.050\n[sizing]\nface_width = 8.000"),
    ],
)
def test_a_number_with_one_sensible_reading_gets_no_warning(opened, command, text):
    assert warnings(opened(command, text)) == []


def test_a_number_that_is_in_range_only_as_thousands_is_refused_with_the_cause(opened):
    assert "10.000 is read as 10. If you meant 10000" in opened("profiles", "[sizing]\nlife = 10.000", code=2).stderr


@pytest.mark.parametrize(
    ("text", "motor"),
    [
        ("motor = 1.440" + STAGES, "1.44"),
        ("motor = '1420/710'\nstages = ['1']", "710 or 1420"),
        ("motor = [[710, 1440], [1000, 1430]]" + STAGES, "1430 to 1440"),
        ((ROOT / "examples/stepless.toml").read_text(encoding="utf-8"), "500 to 3000"),
    ],
)
def test_the_answer_repeats_the_motors_speed(opened, text, motor):
    assert f"The motor runs at {motor} rpm." in opened("check", text).stdout


@pytest.mark.parametrize(
    ("typed", "ratios"),
    [("1:1.5", [2 / 3]), ("1 : 1,5", [2 / 3]), ("1.5:1", [1.5]), ("1,5:1 1/2.5", [0.4, 1.5]), ("1/2,1", [0.5, 1])],
)
def test_a_stage_may_be_a_ratio_to_one(typed, ratios):
    assert [choice.ratio for choice in parse_stage(typed, "stages")] == pytest.approx(ratios)


@pytest.mark.parametrize("typed", ["29.5/40", "1:0.0", "1:0.01"])
def test_what_is_no_ratio_is_refused(typed):
    with pytest.raises(InputError, match="a pair"):
        parse_stage(typed, "stages")


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        (
            "axis --area 5000 --finish lapped --gap 0.1 --load 60.000",
            "--load: 60.000 is read as 60. If you meant 60000",
        ),
        ("design --first 1.000 --phi 1.26 --steps 2", "--first: 1.000 is read as 1. If you meant 1000"),
        ("design --first 1 --last 1.120 --steps 2", "--last: 1.120 is read as 1.12."),
        ("table --first 1.000 --phi 1.41 --formula 2", "--first: 1.000 is read as 1."),
        ("planetary --ratio 12.500", "--ratio: 12.500 is read as 12.5."),
        ("design --first 31.500 --phi 1.260 --steps 2", None),
    ],
)
def test_an_option_names_the_other_reading_and_goes_on(line, warning):
    said = warnings(calling.run(*line.split()))
    assert [warning in each for each in said] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("design --first 45 --last 2.000 --steps 12", "may have a decimal point or a thousands mark. Write 2000 or"),
        ("design --first 30 --last 3.000 --motor 1500..4500", "Write 3000 or"),
        ("design --first 45 --phi 1.41 --steps 4 --input 600..1.000", "Write 1000 or"),
        ("axis --length 1.200", "1.200 is read as 1.2. If you meant 1200"),
        ("design --first 45 --phi 1.41 --steps 4 --motor 1440 --belt 5mm", "'5mm' is not two pulleys"),
    ],
)
def test_a_misread_option_is_refused_with_its_cause(line, cause):
    (said,) = calling.run(*line.split(), code=2).stderr.splitlines()
    assert cause in said


def test_a_column_of_another_quantity_is_no_speed(tmp_path):
    (tmp_path / "m.csv").write_text("Spindle speed,Motor power kW,n\n100,5.5,1490\n1000,5.4,1470\n")
    with pytest.raises(InputError, match="'Motor power kW' is no speed"):
        parse_motor(tmp_path / "m.csv")
    (tmp_path / "m.csv").write_text("Spindle speed,Motor power kW,Motor\u00a0n\n100,5.5,1490\n1000,5.4,1470\n", "utf-8")
    assert parse_motor(tmp_path / "m.csv").points == ((100, 1490), (1000, 1470))


@pytest.mark.parametrize(
    "line",
    [
        "check d.html --report d.html",
        "check ./d.dxf --module 3 --drawing=d.dxf",
        "change-gears --lathe d.html --threads metric --report d.html",
        "design --first 45 --phi 1.41 --steps 4 --motor d.html --report d.html",
    ],
)
def test_no_command_replaces_its_own_input(line, tmp_path):
    for name in ("d.html", "d.dxf"):
        (tmp_path / name).write_text("motor = 1440" + STAGES)
    assert "would be lost" in calling.run(*line.split(), code=2, cwd=tmp_path).stderr
    assert {each.read_text() for each in tmp_path.iterdir()} == {"motor = 1440" + STAGES}
