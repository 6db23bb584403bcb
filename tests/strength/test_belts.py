"""The V-belt against the table of GB/T 13575.1, and against a separate program of the same method."""

import pytest

from toothtables.kinematics.teeth import Pair
from toothtables.strength.belts import Duty, basic_power, rate_belt

FIT_TO_THE_TABLE = 0.015


@pytest.mark.parametrize(
    ("section", "pulley", "power"), [(0, 75, 0.68), (0, 125, 1.92), (1, 160, 3.62), (1, 200, 5.13)]
)
def test_one_belt_at_1450_rpm(r40, section, pulley, power):
    assert basic_power(r40.belt_sections[section], pulley, 1450) == pytest.approx(power, rel=FIT_TO_THE_TABLE)


def test_against_a_separate_program(r40):
    light = rate_belt(Pair(140, 280), [Duty(7.5, 1440)], r40.belt_rules)
    assert (light.section.name, round(light.needed, 2), light.count, light.length) == ("A", 3.90, 4, 1600)
    assert (round(light.centre_distance, 1), round(light.wrap, 1)) == (464.9, 162.7)
    heavy = rate_belt(Pair(160, 240), [Duty(11, 1440)], r40.belt_rules)
    assert (heavy.section.name, round(heavy.needed, 2), heavy.fits) == ("B", 3.64, True)


@pytest.mark.parametrize(
    ("pulleys", "duty", "faults"),
    [
        ((100, 200), (15, 1440), {"too_many"}),
        ((71, 142), (0.25, 1440), {"too_small"}),
        ((80, 160), (0.25, 720), {"too_slow"}),
        ((180, 360), (3, 2900), {"too_fast"}),
        ((20, 40), (1, 1440), {"too_many", "too_small", "too_slow"}),
        ((315, 400), (15, 960), set()),
    ],
)
def test_where_given_pulleys_will_not_do(r40, pulleys, duty, faults):
    belt = rate_belt(Pair(*pulleys), [Duty(*duty)], r40.belt_rules)
    assert {fault for fault in ("too_many", "too_small", "too_slow", "too_fast") if getattr(belt, fault)} == faults
    assert belt.fits == (not faults)


def test_a_belt_that_steps_up_is_rated_on_its_small_pulley(r40):
    up = rate_belt(Pair(280, 140), [Duty(7.5, 720)], r40.belt_rules)
    assert up.needed == rate_belt(Pair(140, 280), [Duty(7.5, 1440)], r40.belt_rules).needed


def test_the_hardest_duty_counts(r40):
    belt = rate_belt(Pair(125, 250), [Duty(3, 710), Duty(4.5, 1420)], r40.belt_rules)
    assert (belt.duty, round(belt.speed, 2)) == (Duty(3, 710), 9.29)
