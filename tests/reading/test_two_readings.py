"""A number with two readings still opens in a file, and a warning names the other."""

import pytest

import calling
from running import ROOT
from toothtables.common.problems import InputError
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
