"""The wider catalogue and the textbook layout."""

import csv
import hashlib
import io
import json
import re
from collections import Counter
from dataclasses import replace
from itertools import groupby

import pandas as pd
import pytest

import calling
from brute_force import brute_front
from data_editions import faults
from data_editions import rows_of as rows_in
from running import ROOT, run
from toothtables.building.cache import Cache
from toothtables.building.searching import search_entry
from toothtables.common.spreadsheet import write_csv
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.publish.data import write_data
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.formula import parse_formula
from toothtables.standards.loading import load_profile
from toothtables.standards.typed import parse_phi
from toothtables.tables.catalogue import Entry, steps_at
from toothtables.tables.edition import Edition
from toothtables.tables.explaining import why_empty
from toothtables.tables.pages import page_formula
from toothtables.tables.rows import COLUMNS, spelt, table_rows
from toothtables.tables.structures import by_preference, preference
from toothtables.tables.wider import wider_formulas
from toothtables.verify.brute_force import BruteForce
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure
from volumes import whole_text

with (ROOT / "tests/data/more-speeds.csv").open(encoding="utf-8") as reference:
    FEWEST_GEARS = {(row["phi"], int(row["steps"])): int(row["gears"]) for row in csv.DictReader(reference)}
MORE_ROWS_CSV = "e4cb079fc1edb2cf3aeea20dedd16253380e98b1d9e47f33c2b67097a1268066"
FOUR_DECIMALS = 5.1e-5


def ask(profile, phi, formula, first, layout):
    series = profile.series
    return Question.of(profile, parse_phi(phi, series), Formula.named(formula), series.index(first), Layout(layout))


def rows_of(profile, *table):
    question = ask(profile, *table)
    return table_rows(question, profile, front(question))


def with_limits(profile, **limits):
    return replace(profile, limits=replace(profile.limits, **limits))


def searched(profile, folder, phi, *formulas):
    entries = tuple(Entry.of(profile, parse_phi(phi, profile.series), Formula.named(name)) for name in formulas)
    edition = Edition(profile, entries, ("en",), folder, whole=False)
    for entry in entries:
        search_entry(edition, Cache(folder / "cache"), entry)
    return edition


@pytest.fixture(scope="module")
def wider(r40):
    """The two finest ratios take most of the time, and are left to the test of the whole edition."""
    pages = ((phi, steps) for phi in r40.table_phis[2:] for steps in steps_at(r40, phi))
    return {(phi.name, steps): found for phi, steps in pages if (found := wider_formulas(r40, phi, steps))}


def test_every_number_of_speeds_gets_the_fewest_gears(wider):
    assert len(FEWEST_GEARS) == 97
    expected = {page: gears for page, gears in FEWEST_GEARS.items() if float(page[0]) > 1.12}
    assert {page: wider[page][0].gears for page in expected} == expected
    assert {page for page in wider.keys() - expected if page[0] not in ("1.19", "1.33")} == {("1.26", 16)}
    assert all(formula.steps == steps for (_, steps), formulas in wider.items() for formula in formulas)


@pytest.mark.parametrize(
    ("phi", "steps", "names"),
    [
        ("1.26", 7, ["3(1)3(2)"]),  # and not 4(1)2(3)
        ("1.26", 14, ["2(1)2(2)2(4)2(6)", "3(1)3(3)2(5)"]),  # the page's, and the textbook's
        ("1.26", 16, ["3(1)3(3)2(7)"]),  # it beats the plain 2x2x2x2
        ("1.41", 14, ["2(1)2(2)2(4)2(6)"]),  # 3₃ would run its shaft too fast
        ("1.41", 16, ["2x2x2x(1+1)", "3(1)2(3)2(4)2(6)"]),
        ("1.26", 24, ["3x2x2x(1+1)", "3(1)3(3)2(7)2(8)"]),
        ("1.58", 12, ["3x2x(1+1)"]),  # without the back gear it takes two more pairs
        ("1.19", 18, ["2x3x3", "3x3x2"]),
        ("1.33", 9, ["3x3"]),
    ],
)
def test_the_formulas_chosen(wider, phi, steps, names):
    assert [formula.name for formula in wider[phi, steps]] == names


def test_the_exam_ratios_have_the_exams_numbers_of_speeds(wider):
    for phi in ("1.19", "1.33"):
        assert [steps for own, steps in wider if own == phi] == [6, 8, 9, 12, 16, 18]


@pytest.mark.parametrize(
    ("settings", "phis"),
    [
        ("extends = 'r40u'", ["1.19", "1.33"]),
        ("series = 'R80'", ["1.19", "1.33"]),
        ("extends = 'din804'", []),
        ("strides = [2, 4]", []),
        ("strides = [3, 4]\n[exams]\nmore_strides = [3, 7]", ["1.5"]),
        ("[exams]\nmore_strides = []", []),
    ],
)
def test_which_profiles_have_exam_ratios(tmp_path, settings, phis):
    (tmp_path / "works.toml").write_text(settings)
    assert [phi.name for phi in load_profile(tmp_path / "works.toml").exam_phis] == phis


def test_an_exam_ratio_is_in_the_second_file_alone(tmp_path):
    calling.build("--phi", 1.33, "--formula", "3x3", "--only", "data", "--out", tmp_path)
    assert rows_in(tmp_path, ["rows.csv"]) == []
    best = [row for row in rows_in(tmp_path) if row["best"] == "true"]
    assert Counter(row["layout"] for row in best) == {"practical": 40, "textbook": 40}
    assert faults(tmp_path, sample=2) == []
    table = calling.run_json("table", "--phi", 1.33, "--formula", "3x3", "--first", 180, "--layout", "practical")
    assert [row["teeth"] for row in table["rows"] if row["best"]] == [
        row["teeth"] for row in best if row["label"].startswith("1.33-3x3-18-P")
    ]


@pytest.mark.parametrize(
    "ranked",
    [
        ["3x2", "2x3", "6"],
        ["2x2x2", "4x2", "2x4", "2x2x(1+1)"],
        ["3(1)3(3)2(5)", "2(1)2(2)2(4)2(6)", "3(1)2(3)3(4)", "3(1)3(2)2(7)", "4(1)2(4)2(6)", "3(1)3(3)(1+1)(5)"],
    ],
)
def test_the_preferences(ranked):
    assert [each.name for each in sorted(map(Formula.named, ranked[::-1]), key=preference)] == ranked


@pytest.mark.parametrize(
    ("profile", "phi", "steps", "expected"),
    [
        ("r40", "1.06", 8, "2x4"),  # it keeps the tolerance in most selections
        ("r40", "1.06", 11, "3(1)2(3)2(5)"),
        ("r40", "1.12", 12, "2x2x3"),  # 3x2x2 must split its first block
        ("r40", "1.26", 6, "2x3"),
        ("r40", "1.41", 12, "3x2x2"),
        ("r40", "1.41", 16, "2x2x2x(1+1)"),
        ("din804", "1.12", 10, None),
    ],
)
def test_the_bounds_choose_the_page_that_whole_tables_do(tmp_path, profile, phi, steps, expected):
    standard = load_profile(profile)
    ratio = parse_phi(phi, standard.series)
    _, alike = next(groupby(by_preference(standard, ratio, steps, 4), lambda formula: formula.gears))
    rivals = list(alike)
    (page,) = searched(standard, tmp_path, phi, *(formula.name for formula in rivals)).best_entries()
    assert page_formula(standard, ratio, rivals) == page.formula
    assert expected in (page.formula.name, None)


def test_a_formula_must_fill_every_selection(r40):
    profile, phi = with_limits(r40, max_scatter=2.0), r40.series.phi(4)

    def filled(formula):
        questions = (Question.of(profile, phi, formula, first, Layout.PRACTICAL) for first in r40.series.firsts)
        return sum(bool(front(replace(question, smallest_only=True))) for question in questions)

    assert 0 < filled(next(by_preference(profile, phi, 14, 4))) < 40
    assert [filled(formula) for formula in wider_formulas(profile, phi, 14)] in ([], [40], [40, 40])
    assert [filled(formula) for formula in wider_formulas(profile, phi, 5)] == [40]


def test_first_groups_with_no_rows_rule_out_no_formula_that_has_some(r40):
    profile = replace(with_limits(r40, max_sum=56), formulas=replace(r40.formulas, max_groups=5))
    phi = r40.series.phi(4)

    def filled(formula):
        questions = (Question.of(profile, phi, formula, first, Layout.PRACTICAL) for first in r40.series.firsts)
        return all(front(replace(question, smallest_only=True)) for question in questions)

    formulas = list(by_preference(profile, phi, 15, 4))
    textbooks = next(filter(filled, formulas))
    assert formulas.index(textbooks) > 5
    assert textbooks in wider_formulas(profile, phi, 15)


def test_names_and_slugs(wider):
    formulas = {formula for each in wider.values() for formula in each}
    assert all(Formula.named(each.name) == each == parse_formula(each.name).formula for each in formulas)
    assert len({each.slug for each in formulas}) == len(formulas)
    assert set("".join(each.slug for each in formulas)) <= set("0123456789x_b")


@pytest.mark.parametrize(
    ("table", "count", "expected"),
    [
        (("1.26", "3x3x2", 31.5, "textbook"), 16, [246, 4.7218, 255, 1.9704, 354, 1.2803]),
        (("1.41", "2x2x2x(1+1)", 31.5, "textbook"), 11, [285, 3.9244, 320, 2.1575, 329, 2.0943]),
        (("1.26", "3(1)3(3)2(5)", 12.5, "practical"), 14, [214, 4.8149, 223, 2.0715, 297, 1.4446]),
    ],
)
def test_tables_of_a_separate_solver(r40, table, count, expected):
    rows = rows_of(r40, *table)
    smallest = next(row for row in rows if row["scatter"] <= 2.2)
    found = [row[key] for row in (rows[0], smallest, rows[-1]) for key in ("size", "scatter")]
    assert (len(rows), found) == (count, pytest.approx(expected, abs=FOUR_DECIMALS))
    assert [row["selected"] for row in rows if row["selected"]] == ["smallest", "accurate"]
    assert smallest["label"] == f"{table[0]}-{table[1]}-{table[2]}-{table[3][0].upper()}{expected[2]}"


@pytest.mark.parametrize(
    ("table", "digest"),
    [
        (("1.26", "3(1)3(3)2(5)", 12.5), "7e0ccb25bc417b96"),
        (("1.41", "2x2x2x(1+1)", 31.5), "80a999528e7ac3d6"),
        (("1.26", "3(1)2(3)2(6)(1+1)(10)", 12.5), "fd70f235dcf5c322"),
    ],
)
def test_labels_name_the_teeth_that_table_gave_in_version_0_1(r40, table, digest):
    text = io.StringIO()
    lines = [list(COLUMNS), *(list(spelt(row).values()) for row in rows_of(r40, *table, "practical"))]
    write_csv(text, [line[: COLUMNS.index("best")] for line in lines])
    assert hashlib.sha256(text.getvalue().encode()).hexdigest().startswith(digest)


@pytest.mark.parametrize("layout", ["practical", "textbook"])
@pytest.mark.parametrize(
    ("phi", "formula", "first", "max_sum"),
    [
        ("1.26", "3(1)2(2)", 20, 40),
        ("1.26", "3(1)3(2)", 17, 38),
        ("1.26", "2(1)2(2)2(3)", 45, 32),
        ("1.41", "2x(1+1)", 31.5, 38),
        ("1.26", "3(1)(1+1)(2)", 10, 40),
        ("1.26", "2x2x(1+1)", 71, 32),
        ("1.41", "2x2x2", 25, 34),
    ],
)
def test_the_kernel_against_brute_force(r40, phi, formula, first, max_sum, layout):
    """With about half the teeth, so that every set can be tried."""
    small = replace(
        with_limits(r40, min_teeth=10, max_sum=max_sum),
        textbook=replace(r40.textbook, min_teeth=11),
        rules=replace(r40.rules, block_gap=2, shaft_clearance=7),
    )
    question = ask(small, phi, formula, first, layout)
    assert front(question) == brute_front(question) != []


@pytest.mark.parametrize(
    "table",
    [
        ("1.41", "3(1)3(2)", 45, "practical"),
        ("1.78", "2x2x(1+1)", 20, "practical"),
        ("1.58", "3x2x(1+1)", 31.5, "textbook"),
        ("2", "3x2", 25, "textbook"),  # its last group spans all of ¼ to 2
    ],
)
def test_the_kernel_against_the_verifiers_brute_force_at_full_size(r40, table):
    question, standard = ask(r40, *table), Standard.model_validate(r40.settings())
    structure, selection = Structure.named(question.phi.stride, 40, table[1]), standard.firsts.index(f"{table[2]:g}")
    expected = dict(BruteForce(standard, structure, selection, table[3]).front())
    assert {row["size"]: row["scatter"] for row in rows_of(r40, *table)} == pytest.approx(expected, abs=1e-9)
    assert expected


def test_the_tighter_limit_holds(r40):
    limits = ask(with_limits(r40, min_teeth=22, max_ratio=1.8), "2", "2", 10, "textbook").limits
    assert (limits.min_teeth, limits.min_ratio, limits.max_ratio) == (22, 0.25, 1.8)


def test_the_data_files_share_the_tables_out(r40, tmp_path):
    manifest = write_data(searched(r40, tmp_path, "2", "2x2", "2x2x(1+1)"), tmp_path)
    main, more = (pd.read_csv(tmp_path / name, dtype=str) for name in ("rows.csv", "more-rows.csv"))
    assert list(more.columns) == [*main.columns[:-1], "steps", "best"]
    assert main.columns[-1] == "best"
    assert set(main["formula"] + " " + main["layout"]) == {"2x2 practical", "2x2 compact"}
    counts = more.groupby(["formula", "steps", "layout"]).size()
    assert [(each["formula"], each["gears"], each["rows"]) for each in manifest["more_catalogue"]] == [
        ("2x2", 8, {"textbook": counts["2x2", "4", "textbook"]}),
        ("2x2x(1+1)", 12, counts["2x2x(1+1)", "8"].to_dict()),
    ]
    assert [each["formula"] for each in manifest["catalogue"]] == ["2x2"]
    assert (manifest["counts"]["tables"], manifest["more_counts"]["tables"]) == (80, 120)
    printed = run(
        "table", "--phi", 2, "--formula", "2x2x(1+1)", "--first", 45, "--layout", "textbook", "--format", "csv"
    )
    lines = (tmp_path / "more-rows.csv").read_text(encoding="utf-8").splitlines()
    assert [",8,".join(line.rsplit(",", 1)) for line in printed.stdout.splitlines()[1:]] == [
        line for line in lines if line.startswith("2,2x2x(1+1),45,textbook")
    ]


def test_a_layout_equal_to_the_practical_one_is_left_out(tmp_path):
    (tmp_path / "tight.toml").write_text("[limits]\nmin_teeth = 22\nmin_ratio = 0.25\nmax_ratio = 2")
    manifest = write_data(searched(load_profile(tmp_path / "tight.toml"), tmp_path, "2", "2", "3(1)2(2)"), tmp_path)
    assert [(each["formula"], list(each["rows"])) for each in manifest["more_catalogue"]] == [
        ("3(1)2(2)", ["practical"])
    ]
    table = ["--phi", 2, "--formula", 2, "--first", 20, "--layout", "textbook", "--format", "json"]
    done = run("table", *table, "--profile", tmp_path / "tight.toml")
    assert "this is the practical table" in done.stderr
    assert {row["layout"] for row in json.loads(done.stdout)["rows"]} == {"practical"}


def test_the_best_formula_has_practical_rows(r40, tmp_path):
    edition = searched(r40, tmp_path, "1.41", "6", "2x3", "3x2", "6x2")
    assert [entry.formula.name for entry in edition.best_entries()] == ["3x2"]
    assert edition.rules_in_the_way(edition.entries[-1], Layout.TEXTBOOK)[20] == ["slow early shafts"]


@pytest.mark.parametrize(
    ("profile", "limits", "table", "said"),
    [
        (
            "r40",
            {},
            ("1.41", "6x2"),
            'since the practical one is. The practical table is empty because of the rule "slow',
        ),
        ("r40", {"max_sum": 39}, ("1.26", "2"), "at least 20 teeth, tooth sums up to 39"),
        ("feeds", {}, ("1.78", "2x2x2"), "spans φ^4 = 10, above the limit of 2/0.25 = 8. The practical table has rows"),
    ],
)
def test_why_a_textbook_table_is_empty(profile, limits, table, said):
    standard = with_limits(load_profile(profile), **limits)
    question = ask(standard, *table, 20, "textbook")
    assert front(question) == []
    assert said in why_empty(question, standard)


def test_a_formula_outside_the_catalogue_is_refused_with_the_one_inside(tmp_path):
    done = run("build", "--out", tmp_path, "--phi", 1.26, "--formula", "2(1)4(2)2(6)", code=1)
    assert "For 14 steps use 2(1)2(2)2(4)2(6), 3(1)3(3)2(5)." in done.stderr


@pytest.mark.edition
def test_the_whole_edition_has_every_number_of_speeds():
    rows = pd.read_csv(ROOT / "output/data/more-rows.csv", dtype={"phi": str, "formula": str})
    practical = rows[rows["layout"] == "practical"].groupby(["phi", "steps", "formula"])["first"].nunique()
    assert set(practical) == {40}
    gears = {}
    for phi, steps, name in practical.index:
        gears[phi, steps] = min(gears.get((phi, steps), 99), Formula.named(name).gears)
    assert {page: gears[page] for page in FEWEST_GEARS} == FEWEST_GEARS
    assert rows["label"].is_unique
    textbook = rows[rows["layout"] == "textbook"]
    assert not textbook["teeth"].str.contains(r"\b1[0-9]\b").any()


@pytest.mark.edition
def test_the_whole_edition_keeps_every_further_row_of_version_0_2():
    released = {tuple(line.split(b",")) for line in (ROOT / "tests/tables/wider-0.2.csv").read_bytes().splitlines()}
    manifest = json.loads((ROOT / "output/data/manifest.json").read_bytes())
    released |= {(entry["phi"].encode(), entry["formula"].encode()) for entry in manifest["catalogue"]}
    lines = (ROOT / "output/data/more-rows.csv").read_bytes().splitlines()
    kept = b"".join(line.rpartition(b",")[0] + b"\n" for line in lines if tuple(line.split(b",", 2)[:2]) in released)
    assert hashlib.sha256(kept).hexdigest() == MORE_ROWS_CSV


@pytest.mark.edition
def test_every_page_has_the_formula_that_whole_tables_choose():
    """pages.csv was made with no bounds, from the whole practical tables of every formula with the fewest gears."""
    with (ROOT / "tests/tables/pages.csv").open(encoding="utf-8") as file:
        pages = {f"{row['phi']}-{row['formula']}" for row in csv.DictReader(file) if int(row["steps"]) >= 4}
    assert set(re.findall(r"(\S+)-\[first speed\]-P", whole_text(ROOT / "output/pdf/en/handbook.pdf"))) == pages
