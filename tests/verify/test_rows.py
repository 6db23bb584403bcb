"""`verify` on an edition's data: every digit of a row and of the manifest counts."""

import csv
import json
import re
import shutil

import pytest

from data_editions import data_edition, each_digit_changed, edited, faults, rows_of, verified
from running import ROOT
from toothtables.standards.inheritance import BUILT_IN
from toothtables.verify.brute_force import BruteForce
from toothtables.verify.standard import Standard

# Few selections and small sums keep each verification short.
SETTINGS = "series = 'R5'\nstrides = [1]\n[limits]\nmax_sum = 76\n"
FORMULAS = ("1.58-3", "1.58-2x2", "1.58-3(1)2(2)", "1.58-3(1)2(3)(1+1)(4)")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return data_edition(tmp_path_factory.mktemp("rows"), SETTINGS, *FORMULAS)


@pytest.fixture
def data(built, tmp_path):
    shutil.copytree(built / "data", tmp_path / "data")
    return tmp_path


def first_row(folder, formula, layout):
    wanted = {"formula": formula, "layout": layout, "selected": ""}
    return next(row for row in rows_of(folder) if wanted.items() <= row.items())


def file_of(row):
    return "data/more-rows.csv" if "steps" in row else "data/rows.csv"


def without_row(folder, row):
    """Take a row out, and mend the manifest's counts as a faulty search would have left them."""
    rows, manifest = folder / file_of(row), json.loads((folder / "data/manifest.json").read_bytes())
    rows.write_bytes(re.sub(rf".*,{re.escape(row['label'])},.*\n", "", rows.read_bytes().decode()).encode())
    more = "more_" * ("steps" in row)
    manifest[f"{more}counts"]["rows"] -= 1
    entry = next(entry for entry in manifest[f"{more}catalogue"] if entry["formula"] == row["formula"])
    entry.get("rows", entry)[row["layout"]] -= 1
    (folder / "data/manifest.json").write_text(json.dumps(manifest))


def test_every_table_is_solved_again(built):
    report = verified(built, sample=99)
    assert report.faults == []
    assert "50 of the 50 small tables, solved again by brute force (seed 0)." in report.checked
    assert {row["formula"] for row in rows_of(built)} == {name[5:] for name in FORMULAS}


@pytest.mark.parametrize("profile", BUILT_IN)
def test_every_built_in_profile_passes(tmp_path, profile):
    names = ("2-2", "2-3(1)2(2)", "2-3(1)2(2)(1+1)(4)")
    assert faults(data_edition(tmp_path, f"extends = '{profile}'", *names), sample=3) == []


@pytest.mark.parametrize(
    ("settings", "among"),
    [
        ("min_ratio = 1/3\nmax_ratio = 4/3", "24/18"),  # on a limit typed as a quotient
        ("min_teeth = 20\nmin_ratio = 0.25\nmax_ratio = 2", "20/"),  # with no textbook layout
    ],
)
def test_other_limits_pass(tmp_path, settings, among):
    folder = data_edition(tmp_path, f"series = 'R10'\n[limits]\nmax_sum = 64\n{settings}", "1.26-3", "1.58-3")
    assert any(among in row["teeth"] for row in rows_of(folder))
    assert faults(folder, sample=10) == []


@pytest.mark.parametrize(
    ("formula", "layout"), [("2x2", "practical"), ("3(1)2(3)(1+1)(4)", "practical"), ("3", "textbook")]
)
def test_every_digit_of_a_row_counts(data, formula, layout):
    row = first_row(data, formula, layout)
    line = rows_of(data, [file_of(row)[5:]]).index(row) + 2
    for place in each_digit_changed(data / file_of(row), rf"[^\n]*,{re.escape(row['label'])},[^\n]*"):
        assert any(f"{file_of(row)}, line {line}, row " in fault for fault in faults(data)), place


def test_every_number_of_the_manifest_counts(tmp_path):
    folder = data_edition(tmp_path, SETTINGS.replace("72", "64"), "1.58-3", "1.58-3(1)2(2)")
    assert faults(folder) == []
    for place in each_digit_changed(folder / "data/manifest.json", ".*", once_a_number=True):
        assert faults(folder), place


def test_a_row_that_strays_into_another_ratio_moves_no_other(tmp_path):
    folder = data_edition(tmp_path, "series = 'R10'", "1.26-2", "1.58-2")
    with edited(folder / "data/rows.csv", lambda text: text.replace("\n1.26,", "\n1.58,", 1)):
        found = faults(folder)
    assert found[0].startswith("data/rows.csv, line 2, row 1.26-")
    assert all("row 1.26-2-10-" in fault or "manifest.json" in fault for fault in found)


def test_a_row_in_the_wrong_file_and_a_lost_file(data):
    line = (data / "data/more-rows.csv").read_text().splitlines()[1].rpartition(",")[0]
    with edited(data / "data/rows.csv", lambda text: f"{text}{line}\n"):
        assert "textbook belongs here" in faults(data)[0]
    (data / "data/more-rows.csv").unlink()
    assert "more-rows.csv cannot be read" in faults(data)[0]


def test_a_wider_formula_must_have_rows_in_every_selection(data):
    with edited(data / "data/more-rows.csv", lambda text: re.sub(r".*\(2\),25,practical.*\n", "", text)):
        assert any("3(1)2(2): has no practical row from 25" in fault for fault in faults(data))


@pytest.mark.parametrize(
    ("formula", "layout"), [("2x2", "compact"), ("3(1)2(2)", "textbook"), ("3(1)2(3)(1+1)(4)", "practical")]
)
def test_brute_force_finds_a_row_that_the_search_lost(data, formula, layout):
    without_row(data, row := first_row(data, formula, layout))
    assert f"{file_of(row)}, row {row['label']}: is missing: brute force finds it" in str(faults(data, sample=99))


def test_a_row_that_only_one_layout_lost_needs_no_brute_force(data):
    without_row(data, row := first_row(data, "3", "practical"))
    assert f"{row['label'].replace('-P', '-C')}: beats every row" in str(faults(data))


@pytest.mark.parametrize(
    ("setting", "value", "fault"),
    [
        ("limits.min_teeth", 19, "with fewer than 19 teeth"),
        ("limits.max_sum", 60, "above 60"),
        ("limits.min_ratio", 0.6, "outside the ratios"),
        ("limits.max_scatter", 1.0, "above the limit of 1.0"),
        ("limits.forbidden_teeth", [18], "forbidden tooth number"),
        ("rules.max_early_ratio", 0.7, "slow early shafts"),
        ("rules.block_gap", 9, "sliding block"),
        ("rules.reduce_late", 0.5, "reduce late"),
        ("rules.shaft_clearance", 30, "shaft clearance"),
        ("textbook.min_teeth", 21, "with fewer than 21 teeth"),
        ("textbook.max_ratio", 1.2, "outside the ratios 0.25 to 1.2"),
        ("formulas.max_groups", 2, "more_catalogue lists 1.58-3(1)2(3)(1+1)(4), which the profile does not allow"),
        ("formulas.group_sizes", [2], "lists 1.58-3, which the profile does not allow"),
    ],
)
def test_rows_are_held_to_the_limits_and_rules(data, setting, value, fault):
    path = data / "data/manifest.json"
    manifest, (section, key) = json.loads(path.read_bytes()), setting.split(".")
    manifest["profile"][section][key] = value
    path.write_text(json.dumps(manifest))
    assert any(fault in found for found in faults(path.parents[1]))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda lines: lines[:2] + lines[3:], "counts.rows is"),
        (lambda lines: lines[:3] + lines[2:], "is no larger than the row before it"),
        (lambda lines: [lines[0], lines[2], lines[1], *lines[3:]], "is no larger than the row before it"),
        (lambda lines: [lines[0], *lines[2:], lines[1]], "stands apart"),
        (lambda lines: [line for line in lines if "-2x2-25-" not in line], "counts.empty_tables is"),
        (lambda lines: [*lines[:-1], lines[-1][:30]], "cells for 21 columns"),
        (lambda lines: [line.replace(",", ";") for line in lines], "its columns are not an edition's"),
        (lambda lines: [], "its columns are not an edition's"),
    ],
)
def test_missing_repeated_and_misplaced_rows(data, change, fault):
    with edited(data / "data/rows.csv", lambda text: "".join(change(text.splitlines(keepends=True)))):
        assert any(fault in found for found in faults(data))


@pytest.mark.parametrize(
    "table", ["1.12,3x4,23.6,practical", "1.26,6x2,95,practical", "1.58,3x2,50,compact", "1.41,4,28,compact"]
)
def test_brute_force_agrees_with_the_reference_solver(r40, table):
    phi, formula, first, layout = name = table.split(",")
    with (ROOT / "tests/data/fronts.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if list(row.values())[:4] == name]
    standard = Standard.model_validate(r40.settings())
    structure = next(each for each in standard.catalogue() if str(each) == f"{phi}-{formula}")
    found = dict(BruteForce(standard, structure, standard.firsts.index(first), layout).front())
    assert found == pytest.approx({int(row["size"]): float(row["scatter"]) for row in rows}, abs=1e-6)
