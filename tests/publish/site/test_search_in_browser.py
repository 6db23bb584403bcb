"""The browser's search against the Python's, on seeded requests. Most are small, so that there can be many."""

import random
from dataclasses import asdict, replace

import pytest

from toothtables import NoAnswer, design
from toothtables.drives.designing.formulas import pools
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


def test_it_recommends_what_design_does(finder):
    (standard, page), asked, wanted = finder, [], []
    chance = random.Random(standard.name)
    for steps in 2 * [2, 3, 4, 4, 5, 6, 6, 7, 8, 9, 10, 12]:
        profile, request = seeded(standard, chance, steps)
        series, run = profile.series, request["run"]
        options = {"phi": series.phi(run["stride"]).name, "motor": request["motor"], "layout": request["layout"]}
        try:
            best = design(series.at(run["first"]).nominal, steps=steps, profile=profile, **options).recommended
            grade = best.verdict.grade.name if best.verdict.grade else ""
            wanted.append([best.formula.name, best.teeth, best.constant, best.gears, grade])
        except NoAnswer:
            wanted.append(None)
        asked.append(request)
    found = page.evaluate(
        f"""async asked => {{
            const found = [];
            for (const {{run, limits, motor, layout}} of asked) {{
                const answer = await recommend({REQUEST});
                const best = answer.drive ?? null;
                const constant = best?.links?.map(pairText).join("*") ?? null;
                found.push(best && [best.formula, best.teeth, constant, gearCount(best), best.grade]);
            }}
            return found;
        }}""",
        asked,
    )
    assert [each for each in zip(asked, found, wanted, strict=True) if each[1] != each[2]] == []
    assert sum(map(bool, wanted)) > 18


def test_it_tries_the_formulas_that_design_does(finder):
    profile, page = finder
    for steps, share in [(5, 0.3), (11, 0.3), (14, 0.1), (22, 0.1), (36, 0.05)]:
        phi = profile.series.phi(round(share * profile.series.per_decade))
        found = page.evaluate(
            "run => poolsOf({run, limits: SETTINGS.limits}, 'practical')", {"steps": steps, "stride": phi.stride}
        )
        names = [[formula.name for formula in pool] for pool in pools(profile, phi, steps)]
        assert [[each["formula"] for each in pool] for pool in found] == names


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
