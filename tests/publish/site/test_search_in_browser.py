"""The browser's search against the Python's, on seeded requests. Most are small, so that there can be many."""

import itertools
import random
from dataclasses import asdict, replace
from unittest.mock import patch

import pytest

from running import ROOT
from toothtables import design
from toothtables.drives.designing.formulas import formulas_for
from toothtables.drives.designing.pipeline import best_drive
from toothtables.kinematics.constant import distinct_pairs
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import format_teeth
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.loading import load_profile

PROFILES = ["r40", "din804", "feeds"]
FORMULAS = "2 3 4 6 2x2 3x2 2x3 3x3 4x2 2x2x2 3x2x2 2x2x2x2 2x(1+1) 3x(1+1) 2x2x(1+1)"
OVERLAPS = "2(1)2(1) 3(1)2(2) 2(1)2(2)2(3) 3(1)3(3)2(5) 3(1)(1+1)(2) 2(1)2(2)(1+1)(3)"
REQUEST = (
    "({run, limits, motor: motor ?? undefined, layout, query: {}, signal: new AbortController().signal, progress() {}})"
)


@pytest.fixture(scope="module", params=PROFILES)
def finder(request, scripts_under):
    """A profile and its page. The second is lopsided, and the third has teeth that cannot be cut."""
    profile = load_profile(request.param)
    if request.param == "feeds":
        profile = replace(profile, limits=replace(profile.limits, forbidden_teeth=(19, 23, 37)))
    return profile, scripts_under(profile)


def seeded(profile, chance, steps):
    """The profile under a visitor's limits, and the request as the page takes it."""
    own = {
        "min_teeth": chance.choice([17, 18, 20, 21]),
        "max_sum": chance.randint(66, 96),
        "min_ratio": chance.choice([profile.limits.min_ratio, 0.22, 1 / 3]),
        "max_ratio": chance.choice([profile.limits.max_ratio, 1.6, 2.5]),
    }
    profile, per_decade = replace(profile, limits=replace(profile.limits, **own)), profile.series.per_decade
    stride = chance.randint(1, max(min(per_decade // 4, 3 * per_decade // (2 * steps)), 1))
    run = {"first": chance.randint(per_decade * 3 // 2, per_decade * 11 // 4), "stride": stride, "steps": steps}
    motor = chance.choice([None, None, 720, 960, 1440, 2880.5])
    return profile, {"run": run, "limits": asdict(profile.limits), "motor": motor, "layout": chance.choice([*Layout])}


def test_whole_fronts(finder):
    """With a motor, one pair is inside the search, or the input is held to the reach of two."""
    (standard, page), asked, wanted = finder, [], []
    chance = random.Random(standard.name)
    for name in 5 * [*FORMULAS.split(), *OVERLAPS.split()]:
        formula, in_series = Formula.named(name), chance.choice([1, 1, 2])
        profile, request = seeded(standard, chance, formula.steps)
        run, motor = request["run"], request["motor"]
        question = Question.of(profile, profile.series.phi(run["stride"]), formula, run["first"], request["layout"])
        if motor:
            ratios = distinct_pairs(question.limits)[1].tolist()
            pins = {"links": tuple(ratios)} if in_series == 1 else {"input_range": (ratios[0] ** 2, ratios[-1] ** 2)}
            question = replace(question, motor=Motor.steady(motor), **pins)
        asked.append(request | {"formula": name, "inSeries": in_series})
        wanted.append(list(map(format_teeth, front(question))))
    found = page.evaluate(
        f"""async asked => {{
            const found = [];
            for (const {{run, limits, motor, layout, formula, inSeries}} of asked) {{
                found.push((await frontOf({REQUEST}, formula, layout, inSeries, () => {{}})).map(row => row.teeth));
            }}
            return found;
        }}""",
        asked,
    )
    assert [request for request, own, other in zip(asked, found, wanted, strict=True) if own != other] == []
    filled = [request for request, rows in zip(asked, wanted, strict=True) if rows]
    assert len(filled) > 70 and {request["layout"] for request in filled} == {*Layout}
    assert len({request["formula"] for request in filled if request["motor"]}) > 15


def recommended_by_design(profile, asked):
    """`design`'s own pipeline, without the alternatives and the remedies, which take most of its time."""
    run, series = asked["run"], profile.series
    options = {"layout": asked["layout"], "whole_powers": asked["wholePowers"], "profile": profile}
    if asked["motor"]:
        options |= {"motor": asked["motor"], "belt": asked["belt"]}
    with patch("toothtables.drives.designing.api._searched", lambda request, *_: request):
        request = design(series.at(run["first"]).nominal, phi=series.phi(run["stride"]).name, steps=2, **options)
    outcome = best_drive(request, request.speeds(series.phi(run["stride"]), run["steps"]), sizer=None)
    if outcome is None:
        return None
    best = outcome.best
    links = [list(pair) for pair in best.constant.pairs] if best.constant else None
    return [best.candidate.along.name, format_teeth(best.candidate.teeth), links]


def recommended_by_the_page(page, asked):
    return page.evaluate(
        f"""async asked => {{
            const found = [];
            for (const {{run, limits, motor, layout, belt, wholePowers}} of asked) {{
                const {{drive}} = await recommend({{...{REQUEST}, belt: Boolean(motor && belt), wholePowers}});
                found.push(drive ? [drive.formula, drive.teeth, drive.links ?? null] : null);
            }}
            return found;
        }}""",
        asked,
    )


def test_it_recommends_what_design_does(finder):
    (standard, page), asked, wanted = finder, [], []
    chance = random.Random(standard.name)
    for steps in [*range(2, 13), *range(2, 25)]:
        profile, request = seeded(standard, chance, steps)
        asked.append(request | {"belt": chance.random() < 0.3, "wholePowers": chance.random() < 0.3})
        wanted.append(recommended_by_design(profile, asked[-1]))
    found = recommended_by_the_page(page, asked)
    assert [each for each in zip(asked, found, wanted, strict=True) if each[1] != each[2]] == []
    assert sum(map(bool, wanted)) > 24


@pytest.mark.edition
@pytest.mark.parametrize("motors", [[None], [960, 1440, 2880]], ids=["no motor", "a motor"])
def test_the_built_site_recommends_what_design_does_at_every_phi_and_number_of_speeds(visit, r40, motors):
    page, chance, asked = visit((ROOT / "output/site/index.html").as_uri()), random.Random(len(motors)), []
    for stride, steps in itertools.product(r40.strides, range(2, r40.formulas.max_steps + 1)):
        run = {"first": chance.randint(52, 84), "stride": stride, "steps": steps}
        request = {"run": run, "limits": asdict(r40.limits), "motor": chance.choice(motors), "layout": "practical"}
        asked.append(request | {"belt": False, "wholePowers": False})
    wanted = [recommended_by_design(r40, request) for request in asked]
    page.evaluate("loadAnswers()")
    found = recommended_by_the_page(page, asked)
    assert [each for each in zip(asked, found, wanted, strict=True) if each[1] != each[2]] == []
    assert sum(map(bool, wanted)) > 150


def test_it_tries_the_formulas_that_design_does(finder):
    profile, page = finder
    for steps, share in [(5, 0.3), (11, 0.3), (14, 0.1), (22, 0.1), (36, 0.05)]:
        phi = profile.series.phi(round(share * profile.series.per_decade))
        found = page.evaluate(
            "run => formulaLists({run, limits: SETTINGS.limits}, 'practical')", {"steps": steps, "stride": phi.stride}
        )
        assert found == [[formula.name for formula in own] for own in formulas_for(profile, phi, steps)]


def test_the_methods_figures_for_a_pair_inside_the_search(scripts_under, r40):
    found = scripts_under(r40).evaluate(
        f"""async asked => {{
            const [limits, motor, layout, found] = [SETTINGS.limits, 1440, "practical", []];
            for (const [stride, formula, first] of asked) {{
                const run = {{first: termBelow(first), stride, steps: stepsOf(formula)}};
                const row = (await frontOf({REQUEST}, formula, layout, 1, () => {{}})).find(row => row.score <= 2.2);
                found.push([row.size, row.score.toFixed(4)]);
            }}
            return found;
        }}""",
        [[4, "3x3x2", 20], [6, "3x2x2", 42.5], [6, "2x2x2", 71]],
    )
    assert found == [[235, "1.7694"], [241, "2.1997"], [152, "2.1129"]]
