"""The finder's JavaScript against the Python, on rows of a built edition."""

import json
import random
from dataclasses import replace

import pandas as pd
import pytest

from toothtables.drives.cautions import fastest_shaft
from toothtables.kinematics.constant import best_links, pair_links
from toothtables.kinematics.drive import Drive, Step, judge
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import parse_teeth
from toothtables.kinematics.tolerance import textbook_tolerance
from toothtables.standards.formula import parse_formula
from toothtables.standards.loading import load_profile
from toothtables.typesetting.language import language

PRINTED = 6e-7  # half the last of a data file's six decimals, and a little binary rounding
FIGURES = [
    "scatter",
    "input_speed",
    "w_max",
    "w_max_step",
    "w_min",
    "w_min_step",
    "additive_absolute",
    "additive_relative",
]


@pytest.fixture(scope="module")
def rows(sample_edition):
    files = (sample_edition / "data" / name for name in ("rows.csv", "more-rows.csv"))
    return pd.concat(
        [pd.read_csv(file, dtype={"phi": str}, keep_default_na=False) for file in files], ignore_index=True
    )


def cases(rows, profile):
    strides = {phi.name: phi.stride for phi in profile.phis}
    return [[row.teeth, row.formula, strides[row.phi], profile.series.floor(row.first)] for row in rows.itertuples()]


def test_every_row(scripts_under, rows, r40):
    found = scripts_under(r40).evaluate(
        """cases => JSON.stringify(JSON.parse(cases).map(([text, formula, stride, first]) => {
            const teeth = parseTeeth(text);
            const terms = pathTerms({first, stride, steps: stepsOf(formula)}, formula);
            const {speeds, errors, ...figures} = balance(teeth, terms);
            const fields = groupsOf(formula).map((group, at) => groupField(teeth[at], stride, group.characteristic));
            return {...figures, fields, split_block: teeth.some(splitsBlock)};
        }))""",
        json.dumps(cases(rows, r40)),
    )
    found = pd.DataFrame(json.loads(found))
    assert len(found) == len(rows) > 5000
    assert (found[FIGURES] - rows[FIGURES]).abs().max().max() < PRINTED
    assert found[["grade", "split_block"]].equals(rows[["grade", "split_block"]])
    assert (found.fields.explode() - rows.fields.str.split().explode().astype(float)).abs().max() < PRINTED


@pytest.mark.parametrize(("name", "forbidden"), [("r40", ()), ("din804", ()), ("feeds", (19, 37, 61))])
def test_drives_with_constant_pairs(scripts_under, rows, name, forbidden):
    """Under each profile's series, band and limits, with motors near, far and out of reach."""
    profile, chance = load_profile(name), random.Random(name)
    profile = replace(profile, limits=replace(profile.limits, forbidden_teeth=forbidden))
    series, asked, wanted = profile.series, [], []
    for text, formula_name, stride, first in cases(rows.sample(100, random_state=1), profile):
        teeth, motor = parse_teeth(text), chance.choice([20, 100, 720, 960, 1440, 1450.5, 2880, 30000])
        formula, phi = Formula.named(formula_name), series.phi(stride)
        terms = series.selection(first, phi, formula.steps)
        bare, aims = Drive(Motor.steady(motor), teeth, terms), [terms[step] for step in formula.path_steps]
        speeds = [motor * bare.ratio(path) for path in formula.choices()]
        links = [pair_links(profile.limits, True)] * chance.choice([1, 2])
        constants = best_links(speeds, aims, profile.grading.centre, links)
        drive = Drive(Motor.steady(motor), ((constants[0].choice,), *teeth), terms)
        steps = [Step(1, aim, speed * constants[0].choice.ratio) for speed, aim in zip(speeds, aims, strict=True)]
        verdict, tolerance = judge(steps, profile.grading), textbook_tolerance(steps, phi, profile.textbook.tolerance)
        fastest = fastest_shaft(drive, judge(drive.steps(), profile.grading)).speed
        asked.append([text, formula_name, {"first": first, "stride": stride, "steps": len(terms)}, motor, len(links)])
        figures = pytest.approx([*(step.error for step in steps), tolerance.limit, tolerance.worst, fastest], abs=1e-8)
        grade = verdict.grade.name if verdict.grade else ""
        wanted.append([[str(each.choice) for each in constants], figures, grade, tolerance.met, verdict.balanced])
    found = scripts_under(profile).evaluate(
        """asked => asked.map(([text, formula, run, motor, inSeries]) => {
            const [teeth, terms] = [parseTeeth(text), pathTerms(run, formula)];
            const best = constantsOf(teeth, terms, motor, SETTINGS.limits, inSeries);
            const {speeds, errors, grade, balanced, links} = best[0];
            const {limit, worst, met} = textbookTolerance(speeds, terms, run.stride);
            const fastest = fastestShaft({motor, stages: [...constantStages({links}), ...teeth]});
            const figures = [...errors, limit, worst, fastest.speed];
            return [best.map(each => each.links.map(pairText).join("*")), figures, grade, met, balanced];
        })""",
        asked,
    )
    assert found == wanted
    assert {("*" in pairs[0], balanced) for pairs, *_, balanced in found} >= {
        (False, True),
        (True, True),
        (True, False),
    }


def test_numbers_are_written_as_in_print(scripts_under, r40):
    values = [sign * a / b for sign in (1, -1) for a in range(0, 90, 3) for b in (1, 7, 8, 16, 32, 40, 80, 10_000)]
    asked = [[value, digits] for value in values for digits in (0, 2, 3, 4)]
    found = scripts_under(r40, "ru").evaluate("asked => asked.map(each => signed(...each))", asked)
    assert found == [language("ru").number(value, digits, sign=True) for value, digits in asked]


def test_formulas_are_read_as_the_command_reads_them(scripts_under, r40):
    typed = ["6x3x2", "6·3·2", "3₆·6₁·2₁₈", "3₁·3₃·2₅", "3(1)2(3)2(6)(1+1)(10)", "2·2·(1+1)", "2(1)2(2)(1+1)", "5×2"]
    refused = ["3(1)2(4)", "(1+1)x2", "1x2", "13", "2x2x2x2x2x2x2", "12x12x2", "six", "3x2y"]
    found = scripts_under(r40).evaluate(
        """typed => typed.map(tidy).map(formulaName)
            .map(name => name && [name, slugOf(name), stepsOf(name), gearsOf(name)])""",
        typed + refused,
    )
    formulas = [parse_formula(text).formula for text in typed]
    assert found == [[each.name, each.slug, each.steps, each.gears] for each in formulas] + [None] * len(refused)
