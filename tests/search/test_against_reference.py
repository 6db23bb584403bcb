"""Whole tables against those of a separate solver."""

import hashlib

import pandas as pd
import pytest

from running import ROOT
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.teeth import parse_teeth
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.formula import parse_formula
from toothtables.standards.loading import load_profile
from toothtables.standards.typed import parse_phi
from toothtables.tables import catalogue
from toothtables.tables.rows import table_rows

NAMES = {"phi": str, "formula": str}
FRONTS = pd.read_csv(ROOT / "tests/data/fronts.csv", dtype=NAMES).groupby(["phi", "formula", "first", "layout"])
COUNTS = pd.read_csv(ROOT / "tests/data/catalogue.csv", dtype=NAMES)
LABELS = "bb9c51eb5c7886ce1c3a53cd762657192dfaeb90c9fb307bd69c51f0d54fd312"
ROWS_CSV = "5d674cd951442e254204ee735fed75ce1280d4c7c46981fb8f288171f4a574bd"
SIX_DECIMALS, FOUR_DECIMALS = 5.1e-7, 5.1e-5


def solve(profile, phi, formula, first, layout):
    series = profile.series
    question = Question.of(profile, parse_phi(phi, series), parse_formula(formula).formula, series.index(first), layout)
    return question, table_rows(question, profile, front(question))


@pytest.mark.parametrize("table", FRONTS.groups, ids=str)
def test_reference_front(r40, table):
    expected = FRONTS.get_group(table)
    question, rows = solve(r40, *table[:3], Layout(table[3]))
    assert [row["size"] for row in rows] == expected["size"].tolist()
    assert [row["scatter"] for row in rows] == pytest.approx(expected["scatter"].tolist(), abs=SIX_DECIMALS)
    for teeth in (parse_teeth(row["teeth"]) for row in rows):
        assert all(r40.limits.admits(choice.pairs[0]) for stage in teeth for choice in stage)
        assert table[3] == "compact" or r40.rules.breaches(teeth, question.group_steps) == []


def test_the_catalogue_has_the_reference_formulas(r40):
    assert FRONTS.ngroups == 44
    assert [len(r40.plain_formulas(phi)) for phi in r40.phis] == [67, 51, 21, 14, 8, 5, 5]
    assert {entry.slug for entry in catalogue.entries(r40)} == set(COUNTS["phi"] + "-" + COUNTS["formula"])


@pytest.mark.parametrize(
    ("profile", "table", "layout", "among", "last"),
    [
        ("r40u", ("1.12", "6x3x2", 31.6), Layout.COMPACT, (211, 1.4373), (299, 1.0370)),
        ("r40u", ("1.12", "6x3x2", 31.6), Layout.PRACTICAL, (234, 1.3206), (329, 1.0490)),
        ("r40", ("1.26", "3(1)2(3)2(6)2(9)", 12.5), Layout.COMPACT, (241, 1.9489), (None, 1.6464)),
        ("r40", ("1.26", "3(1)2(3)2(6)2(9)", 12.5), Layout.PRACTICAL, (292, 2.0520), (None, 1.6464)),
    ],
)
def test_fronts_beyond_the_catalogue(profile, table, layout, among, last):
    rows = {row["size"]: row["scatter"] for row in solve(load_profile(profile), *table, layout)[1]}
    assert rows[among[0]] == pytest.approx(among[1], abs=FOUR_DECIMALS)
    assert rows[max(rows)] == pytest.approx(last[1], abs=FOUR_DECIMALS)
    assert last[0] in (None, max(rows))
    assert (profile, layout) != ("r40u", Layout.COMPACT) or len(rows) == 15


@pytest.fixture(scope="module")
def every_row():
    return pd.read_csv(ROOT / "output/data/rows.csv", dtype=str, keep_default_na=False)


@pytest.mark.edition
def test_row_counts_of_the_whole_edition(every_row):
    counts = every_row.groupby(["phi", "formula", "layout"]).size().to_dict()
    assert counts == {(phi, formula, layout): rows for phi, formula, layout, rows in COUNTS.to_numpy() if rows}
    assert len(every_row) == 305_583
    assert len(every_row.drop_duplicates(["phi", "formula", "first", "layout"])) == 13_680 - 80


@pytest.mark.edition
def test_rows_csv_is_byte_for_byte_that_of_version_0_1_with_one_more_column():
    lines = (ROOT / "output/data/rows.csv").read_bytes().splitlines()
    assert hashlib.sha256(b"".join(line.rpartition(b",")[0] + b"\n" for line in lines)).hexdigest() == ROWS_CSV


@pytest.mark.edition
def test_every_label_names_the_teeth_that_it_always_has(every_row):
    """Drawings cite labels. If this fails, the search or its tie rule has changed: mend that, not the digest."""
    assert every_row["label"].is_unique
    named = "\n".join(sorted(every_row["label"] + " " + every_row["teeth"]))
    assert hashlib.sha256(named.encode()).hexdigest() == LABELS
