"""Each table's best row."""

from dataclasses import replace

import pytest

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.typed import parse_phi
from toothtables.tables.rows import table_rows


def table(profile, phi, formula, first):
    series = profile.series
    ratio, start = parse_phi(phi, series), series.index(first)
    question = Question.of(profile, ratio, Formula.named(formula), start, Layout.PRACTICAL)
    rows = table_rows(question, profile, front(question))
    (best,) = (row for row in rows if row["best"])
    return rows, best


@pytest.mark.parametrize(
    ("place", "strictest", "expected"),
    [
        (("1.26", "3x3x2", 10.6), (299, 2.2), (241, 2.5)),
        (("1.26", "3x2x2x(1+1)", 53), (460, 2.8), (294, 3.2)),
        (("1.41", "3x2x2", 45), (219, 2.2), (219, 2.2)),
    ],
)
def test_the_best_rows_of_a_separate_solver(r40, place, strictest, expected):
    rows, best = table(r40, *place)
    widths = {grade.name: grade.width for grade in r40.grading.grades}
    smallest = next(row for row in rows if row["selected"].startswith("smallest"))
    assert [(row["size"], widths[row["grade"]]) for row in (smallest, best)] == [strictest, expected]


def test_the_price_of_a_grade_is_the_profiles(r40):
    dear, free = (replace(r40, merit=replace(r40.merit, grade_price=price)) for price in (10, 1))
    assert table(dear, "1.26", "3x3x2", 10.6)[1]["size"] == 299
    rows, best = table(free, "1.41", "3x2x2", 45)
    assert best is rows[0]


def test_the_tolerance_comes_before_size(r40):
    rows, best = table(r40, "1.06", "2x2", 10)
    assert rows[0]["misses_tolerance"]
    assert best is next(row for row in rows if not row["misses_tolerance"])


def test_a_whole_block_comes_before_size(r40):
    rows, best = table(r40, "1.12", "3", 10)
    assert rows[0]["split_block"]
    assert best["split_block"] == all(row["split_block"] for row in rows if not row["misses_tolerance"])


def test_a_fast_shaft(r40):
    rows, _ = table(r40, "1.26", "3x2x2x(1+1)", 53)
    largest = next(row for row in rows if row["size"] == 460)
    assert (round(largest["input_speed"]), largest["fast_shaft"]) == (35838, True)
    assert not table(r40, "1.41", "3x2x2", 45)[1]["fast_shaft"]
