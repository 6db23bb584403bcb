import csv
import io
import subprocess
import sys

import pytest

from calling import run, run_json
from toothtables.common.problems import InputError
from toothtables.standards.formula import parse_formula
from toothtables.standards.typed import parse_phi
from toothtables.tables.rows import COLUMNS

TABLE = ["table", "--phi", "1.12", "--formula", "6x3x2", "--first", "31.5"]


@pytest.fixture(scope="module")
def rows():
    return run_json(*TABLE)["rows"]


def test_both_layouts_practical_first(rows):
    assert [row["layout"] for row in rows] == ["practical"] * 10 + ["compact"] * 8
    assert rows[7] | {"ratios": ""} == {
        "phi": "1.12",
        "formula": "6x3x2",
        "first": 31.5,
        "layout": "practical",
        "size": 247,
        "scatter": 1.915218,
        "teeth": "27/42,29/40,31/38,33/36,35/34,37/32 18/72,30/60,45/45 18/70,59/29",
        "input_speed": pytest.approx(757.946, abs=5e-4),
        "label": "1.12-6x3x2-31.5-P247",
        "ratios": "",
        "fields": rows[7]["fields"],
        "w_max": 0.957609,
        "w_max_step": 34,
        "w_min": -0.957609,
        "w_min_step": 36,
        "additive_absolute": pytest.approx(757.946 - 10**1.5 * 42 / 27 * 4 * 70 / 18, abs=5e-4),
        "additive_relative": pytest.approx(100 * (757.946 / (10**1.5 * 42 / 27 * 4 * 70 / 18) - 1), abs=1e-4),
        "grade": "especially-precise-3",
        "split_block": True,
        "selected": "",
        "best": False,
    }


def test_the_rows_selected_for_print(rows):
    selected = [(row["size"], row["selected"]) for row in rows if row["selected"]]
    assert selected == [(233, "smallest"), (281, "accurate"), (210, "compact")]


def test_another_decade_and_shaft_order_scale_the_input_alone(rows):
    done = run("table", "--phi", "R20", "--formula", "3(6)6(1)2(18)", "--first", "3,15", "--format", "csv")
    other = list(csv.DictReader(io.StringIO(done.stdout)))
    assert "practical rules assume" in done.stderr
    assert [(row["label"], row["teeth"]) for row in other] == [(row["label"], row["teeth"]) for row in rows]
    assert [10 * float(row["input_speed"]) for row in other] == pytest.approx([row["input_speed"] for row in rows])


@pytest.mark.parametrize(
    "typed",
    ["6x3x2", "6×3×2", "6·3·2", "6(1)3(6)2(18)", "6₁·3₆·2₁₈", "6х3х2", "6 X 3 X 2", "6*3*2", "36=6[1]·3[6]·2[18]"],
)
def test_formulas_as_typed(typed):
    formula, reordered = parse_formula(typed)
    assert (formula.name, reordered) == ("6x3x2", False)


@pytest.mark.parametrize("typed", ["", "6x", "x3", "1x2", "6(1)3", "6(1)3(7)", "(1+1)x2", "12=6x3", "2x" * 40 + "2"])
def test_what_is_no_formula(typed):
    with pytest.raises(InputError, match=r"--formula: .* Write a formula like"):
        parse_formula(typed)


@pytest.mark.parametrize("typed", ["1.26", "1,26", "1.25", "R10", "r10", "1.259", "R40/4"])
def test_phi_as_typed(r40, typed):
    assert parse_phi(typed, r40.series).stride == 4


@pytest.mark.parametrize(
    ("phi", "formula", "first", "code", "said"),
    [
        ("1.12", "6x3x2", "33", 2, ["--first", "31.5 or 33.5"]),
        ("1.12", "6x3x2", "-5", 2, ["--first"]),
        ("1.3", "6x3x2", "31.5", 2, ["--phi", "1.26 or 1.33"]),
        ("1.5", "3x2", "31.5", 2, ["--phi", "toothtables design"]),
        ("1.26", "2x3x3", "31.5", 1, ["group 3", "15.85", "2.05/0.245", "3x3x2"]),
    ],
)
def test_refusals(phi, formula, first, code, said):
    done = run("table", "--phi", phi, "--formula", formula, "--first", first, code=code)
    assert done.stdout == ""
    assert [words for words in said if words not in done.stderr] == []


def test_an_empty_table_names_its_rule():
    empty = ["table", "--phi", "1.41", "--formula", "6x2", "--first", "20"]
    done = run(*empty, "--layout", "practical", "--format", "csv", code=1)
    assert done.stdout == ",".join(COLUMNS) + "\n"
    assert "slow early shafts" in done.stderr and "--layout compact" in done.stderr
    assert {row["layout"] for row in run_json(*empty)["rows"]} == {"compact"}


def test_help_imports_nothing_heavy():
    code = "import sys, toothtables.cli.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "typer" in loaded
    assert {"numba", "numpy", "pandas", "pydantic", "weasyprint", "jinja2"} & set(loaded) == set()
