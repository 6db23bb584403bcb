"""The warnings on a drive."""

from dataclasses import replace

import pytest

from toothtables.drives.cautions import SLIPS_OF_THE_PEN, Kind, cautions, fastest_shaft
from toothtables.drives.teeth import parse_stages
from toothtables.kinematics.drive import Drive, judge
from toothtables.kinematics.motor import Motor


@pytest.fixture
def built(r40):
    def build(motor, stages, first, stride, steps):
        terms = r40.series.selection(r40.series.index(first), r40.series.phi(stride), steps)
        drive = Drive(motor, (*motor.stages, *parse_stages(stages, "")), terms)
        return drive, judge(drive.steps(), r40.grading)

    return build


def test_shafts_that_keep_the_rule_and_are_in_truth_fast(built, r40):
    stages = "34/22*58/31 20/26,24/22 20/40,30/30 18/58,42/34 23/91*23/91,1"
    drive, verdict = built(Motor.steady(1440), stages, 31.5, 6, 16)
    (only,) = cautions(drive, verdict, r40)
    assert (only.kind, only.stage, only.is_broken_rule) == (Kind.FAST_SHAFT, 4, False)
    assert only.found == pytest.approx(1440 * 34 / 22 * 58 / 31 * 24 / 22 * 42 / 34)
    assert cautions(drive, verdict, replace(r40, fast_shaft=6000)) == []


@pytest.mark.parametrize(
    ("motor", "stages", "shaft"),
    [
        (Motor.steady(2900), "20/80 30/60,45/45", (725, 1, 0)),
        (Motor.steady(2900), "30/60,60/30", (2900, 0, 0)),
        (Motor.steady(1000), "60/30*20/80 30/60,45/45", (2000, 0, 1)),
        (Motor.two_speed(700, 1400), "100/200*0.985 30/60,45/45", (689.5, 2, 0)),
        (Motor.steady(1000), "20/80", None),
    ],
)
def test_the_fastest_shaft_is_neither_the_spindle_nor_a_bare_motor(built, motor, stages, shaft):
    assert fastest_shaft(*built(motor, stages, 355, 12, 2)) == (shaft and pytest.approx(shaft))


def test_every_kind_is_found(built, r40):
    drive, verdict = built(Motor.steady(9000), "50/600*0.985 90/30*90/30 17/110,19/108,20/107 30/60,47/43", 100, 4, 12)
    profile = replace(r40, limits=replace(r40.limits, forbidden_teeth=(107,)))
    found = {each.kind: each for each in cautions(drive, verdict, profile)}
    assert set(Kind) - set(found) == {Kind.TIPS_TOUCH, Kind.OTHER_INPUT, *SLIPS_OF_THE_PEN}  # each has its own test
    assert found[Kind.MIN_PULLEY].text == "min_pulley: belt has a pulley of 50 mm, below 63"
    assert (found[Kind.SPLIT_BLOCK].stage, found[Kind.FORBIDDEN_TEETH].figures) == (2, (107,))


def test_routes_through_one_gear_are_no_block_to_split(built, r40):
    drive, verdict = built(Motor.steady(1000), "26/58*(20/80,50/50),63/35", 112, 24, 3)
    assert [each.text for each in cautions(drive, verdict, r40) if each.stage is not None] == []
