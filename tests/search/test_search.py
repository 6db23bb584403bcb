"""The kernel against brute force: the same teeth, ties included."""

import logging
import math
from dataclasses import replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from brute_force import brute_front, stages
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import MAIN_LAYOUTS, Layout, Limits, Rules
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import format_teeth
from toothtables.search import effort, fronts
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.formula import parse_formula
from toothtables.standards.loading import load_profile

R40 = load_profile()
FORMULAS = ["2", "3", "4", "6", "2x2", "3x2", "2x3", "4x2", "2x2x2", "3x2x2", "2x2x2x2", "3(1)2(2)", "2x(1+1)"]


def ask(phi_stride, formula, first=60, layout=Layout.PRACTICAL, profile=R40, limits=None, **pins):
    question = Question.of(
        profile, profile.series.phi(phi_stride), parse_formula(formula).formula, first, layout, **pins
    )
    return replace(question, limits=replace(question.limits, **limits or {}))


def written(rows):
    return [format_teeth(teeth) for teeth in rows]


@st.composite
def small_questions(draw):
    formula = draw(st.sampled_from(FORMULAS))
    question = ask(draw(st.integers(1, 6)), formula, draw(st.integers(40, 79)), draw(st.sampled_from(MAIN_LAYOUTS)))
    least = draw(st.integers(8, 18))
    limits = Limits(
        min_teeth=least,
        max_sum=2 * least + draw(st.integers(5, 26)),
        min_ratio=draw(st.sampled_from([0.245, 0.4, 0.5])),
        max_ratio=draw(st.sampled_from([1.5, 2.05, 2.9])),
        max_scatter=draw(st.sampled_from([5.2, 9.0, 14.0])),
        forbidden_teeth=tuple(draw(st.lists(st.integers(least, least + 14), max_size=2))),
    )
    rules = Rules(
        max_early_ratio=draw(st.sampled_from([1.0, 1.3, 2.0])),
        block_pairs=3,
        block_step=draw(st.sampled_from([1.12, 1.26])),
        block_gap=draw(st.integers(2, 4)),
        reduce_late=draw(st.sampled_from([1.0, 1.05, 1.3])),
        shaft_clearance=draw(st.integers(4, 14)),
    )
    question = replace(question, limits=limits, rules=rules)
    # Shrink the sums until brute force is quick.
    while math.prod(len(list(stages(question, at))) for at in range(len(question.formula.groups))) > 30_000:
        question = replace(question, limits=replace(question.limits, max_sum=question.limits.max_sum - 2))
    return question


@settings(max_examples=120)
@given(small_questions())
def test_random_limits(question):
    assert written(front(question)) == written(brute_front(question))


@settings(max_examples=30)
@given(small_questions(), st.floats(0.7, 3), st.sampled_from([1, 5, 20]))
def test_random_limits_with_the_pair_inside(question, rise, thinning):
    ratios = sorted({pair.ratio for pair in question.limits.pairs()})[::thinning]
    assume(ratios)
    question = replace(question, motor=Motor.steady(rise * question.terms[-1].nominal), links=tuple(ratios))
    assert written(front(question)) == written(brute_front(question))


@settings(max_examples=25)
@given(small_questions())
def test_the_smallest_row_alone(question):
    whole = front(question)
    assume(whole)
    assert front(replace(question, smallest_only=True))[0] == whole[0]


def gapped(name, steps, **pins):
    """Groups in any order, which need not give every step by themselves."""
    question = ask(4, str(steps), limits={"max_sum": 58, "min_teeth": 16}, **pins)
    return replace(question, formula=Formula.named(name))


SMALL = {"max_sum": 60}
PAIRS = tuple(sorted({pair.ratio for pair in replace(R40.limits, max_sum=44).pairs()}))
FIVE_LOWS = ((1.16, 1.18), (0.74, 0.76), (0.75, 0.76), (0.75, 0.77), (0.56, 0.62))
SETTINGS = {
    "a motor curve": ask(4, "3x2", limits=SMALL, motor=Motor(((31.5, 1500), (100, 1460)))),
    "a lopsided band against exact values": ask(2, "3x2", 30, profile=load_profile("din804"), limits=SMALL),
    "R40U": ask(4, "3x2", profile=load_profile("r40u"), limits=SMALL),
    "feed ratios": ask(12, "2x2", profile=load_profile("feeds"), limits={"max_sum": 76}),
    "teeth that cannot be cut": ask(4, "3x2", limits=SMALL | {"forbidden_teeth": (19, 23, 29, 31)}),
    "a pinned sum": ask(4, "3x2", limits=SMALL, sums=(None, 57)),
    "a pinned lowest ratio": ask(4, "3x2", limits=SMALL, lowest=((0.6, 0.7), None)),
    "a range of inputs": ask(4, "3x2", limits=SMALL, input_range=(90, 110)),
    "a fixed input": ask(4, "3x2", limits=SMALL, links=(100,)),
    "a fixed input and three groups": ask(4, "2x2x2", limits={"max_sum": 58}, links=(93,), sums=(None, 54, 57)),
    "the constant pair": ask(4, "3x2", limits=SMALL, motor=Motor.steady(200), links=PAIRS),
    "the constant pair under a motor curve": ask(
        4, "3x2", limits=SMALL, motor=Motor(((31.5, 150), (100, 146))), links=PAIRS
    ),
    "the constant pair at the end of its range": ask(4, "3x2", limits=SMALL, motor=Motor.steady(215), links=PAIRS[:12]),
    "belts": ask(4, "3x2", limits=SMALL, links=tuple(150 * 63 / large * 0.985 for large in range(130, 62, -1))),
    "a two-speed motor": gapped("3(1)2(6)", 12, shifts=((0, 1), (3, 1440 / 715))),
    "a two-speed motor and its pair": gapped("3(1)2(6)", 12, shifts=((0, 1), (3, 1.99)), links=(90, 96, 99, 110, 150)),
    "another order along the shafts": gapped("2(3)3(1)", 6),
    "one bound gear": ask(4, "3x2", limits=SMALL, bound_gears=1),
    "two bound gears": ask(4, "2x2", limits={"max_sum": 56, "min_teeth": 10, "max_scatter": 9}, bound_gears=2),
    "a back gear": ask(8, "2x(1+1)", limits=SMALL),
    "overlap": ask(4, "3(1)2(2)", limits=SMALL),
    "four groups": ask(2, "2x2x2x2", limits={"max_scatter": 7}, sums=(37, 38, 43, 49)),
    "five groups": ask(1, "2x2x2x2x2", limits={"max_sum": 62}, sums=(None, 42, 51, 44, None), lowest=FIVE_LOWS),
    "two groups of three pairs, and a third": ask(2, "3x3x2", limits={"max_sum": 56}, sums=(40, 47, None)),
}


@pytest.mark.parametrize("layout", MAIN_LAYOUTS)
@pytest.mark.parametrize("setting", SETTINGS)
def test_each_kind_of_setting(setting, layout):
    question = replace(SETTINGS[setting], layout=layout)
    expected = brute_front(question)
    assert expected or layout is Layout.PRACTICAL
    assert written(front(question)) == written(expected)


def test_a_motor_whose_speeds_part_the_windows_has_no_rows():
    question = gapped("3(1)2(6)", 12, shifts=((0, 1), (3, 2.2)), layout=Layout.COMPACT)
    assert front(question) == brute_front(question) == []


def test_a_board_without_room_is_laid_out_again(monkeypatch):
    question = ask(1, "2x2x2")
    expected = front(question)
    monkeypatch.setattr(fronts, "_CAPACITIES", (8, 1 << 14))
    assert front(question) == expected
    monkeypatch.setattr(fronts, "_CAPACITIES", (8,))
    with pytest.raises(ValueError, match="more than 8 sets of teeth"):
        front(question)


def test_pauses_change_nothing(monkeypatch):
    question = ask(2, "3x2x2")
    expected = front(question)
    monkeypatch.setattr(fronts, "_SLICE", 50)
    assert front(question) == expected


def test_a_long_search_tells_how_far_it_is(monkeypatch, caplog):
    caplog.set_level(logging.INFO, "toothtables")
    monkeypatch.setattr(effort, "_FIRST_WAIT", 0)
    monkeypatch.setattr(fronts, "_SLICE", 1000)
    front(ask(2, "3x2x2"))
    assert caplog.text.count("Still searching 3x2x2 at φ 1.12: the sizes up to") == 1


def test_a_hopeless_search_is_refused():
    with pytest.raises(ValueError, match=r"64 paths to 7 speeds .* too many .* Use fewer groups"):
        front(ask(1, "2(1)" * 6, R40.series.index(45)))


def test_the_work_of_any_search_is_bounded_but_not_that_of_an_edition(monkeypatch):
    monkeypatch.setattr(effort, "_MOST_WORK", 1000)
    monkeypatch.setattr(fronts, "_SLICE", 1000)
    with pytest.raises(ValueError, match="there are too many sets of teeth"):
        front(ask(2, "3x2x2"))
    assert len(fronts.packed_front(ask(2, "3x2x2")))
