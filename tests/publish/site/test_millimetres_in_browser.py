"""With a power, the browser finds the drive that `design` does, by the same amount of work."""

import random
from dataclasses import asdict
from unittest.mock import patch

import pytest

from toothtables import design
from toothtables.drives.designing import powered
from toothtables.drives.designing.formulas import formulas_for
from toothtables.drives.designing.pipeline import best_drive
from toothtables.drives.sizing import Sizer
from toothtables.kinematics.teeth import format_teeth
from toothtables.publish.site.data import worker_scripts
from toothtables.standards.loading import load_profile

RARE = [
    (31.5, 1.41, 12, 1440, {"power": 4}),  # a needless pair
    (90, 1.41, 8, 1440, {"power": 4, "walls": 0}),  # layouts raise the modules
    (45, 1.41, 12, 1440, {"power": 7.5, "spindle": 100}),  # the seat sets the last group
    (20, 1.41, 16, 960, {"power": 3}),  # a back gear
    (10, 1.41, 4, 2880, {"power": 3}),  # two links
    (125, 1.41, 4, 1440, {"power": 45, "belt": True}),  # no belt carries the load
    (125, 1.41, 3, 1440, {"power": 3, "spindle": 1000}),  # nothing fits
    (800, 1.41, 6, 2880, {"power": 22}),  # fast pitch lines
    (1000, 1.26, 9, 1440, {"power": 4, "spindle": 65}),  # only more gears leave room
    (125, 1.26, 18, 1440, {"power": 5.5}),  # no module serves the plain formula
    (100, 1.41, 2, 1440, {"power": 22, "belt": True}),  # a belt carries the load only before a second link
]


def seeded(profile, count):
    chance = random.Random(profile.name)
    for _ in range(count):
        options = {"power": chance.choice([0.75, 3, 7.5, 15]), "whole_powers": chance.random() < 0.2}
        motor = chance.choice([None, 960, 1440, 2880])
        options |= {"belt": True} if motor and chance.random() < 0.3 else {}
        options |= chance.choice([{}, {}, {"steel": "nitrided"}, {"spindle": "shaft"}, {"design_speed": 125}])
        yield chance.choice([63, 90, 125]), chance.choice([1.26, 1.41]), chance.choice([4, 6, 8, 9]), motor, options


def by_design(profile, first, phi, steps, motor, options):
    """The question as the page puts it; the drive and whether it is proved; and the work of each search."""
    with patch("toothtables.drives.designing.api._searched", lambda request, wanted, *_: (request, wanted[0])):
        request, speeds = design(first, phi=phi, steps=steps, motor=motor, profile=profile, **options)
    search, works = powered.best_in_millimetres, []

    def counted(*arguments):
        searched = search(*arguments)
        works.append(searched.work)
        return searched

    with patch.object(powered, "best_in_millimetres", counted):
        outcome = best_drive(request, speeds, Sizer(request.sizing, profile))
    asked = {
        "run": {"first": request.first, "stride": speeds.phi.stride, "steps": steps},
        "limits": asdict(profile.limits),
        "belt": "belt" in options,
        "wholePowers": request.whole_powers,
        "sizing": {
            key: options[key] for key in ("power", "steel", "spindle", "design_speed", "walls") if key in options
        },
    } | ({"motor": motor} if motor else {})
    formulas = [[formula.name for formula in own] for own in formulas_for(profile, speeds.phi, steps)]
    best = outcome.best
    links = [list(pair) for pair in best.constant.pairs] if best.constant else None
    return (
        asked,
        formulas,
        [best.candidate.along.name, format_teeth(best.candidate.teeth), links, outcome.proved],
        works,
    )


@pytest.mark.parametrize(("name", "count"), [("r40", 6), ("din804", 3), ("feeds", 3)])
def test_the_page_recommends_what_design_does(scripts_under, name, count):
    profile = load_profile(name)
    page, requests = scripts_under(profile), [*seeded(profile, count), *(RARE if name == "r40" else ())]
    for request in requests:
        asked, _, wanted, _ = by_design(profile, *request)
        found = page.evaluate(
            """async asked => {
                const request = {...asked, query: {}, signal: new AbortController().signal, progress() {}};
                const {drive, proved} = await recommend(request);
                return [drive.formula, drive.teeth, drive.links ?? null, proved];
            }""",
            asked,
        )
        assert found == wanted, request


def test_both_count_the_same_work(scripts_under, r40):
    """So that where the work runs out, it does so at the same place."""
    page, scripts = scripts_under(r40), worker_scripts()
    page.add_script_tag(content="".join(scripts[folder] for folder in ("designing", "sizing", "millimetres")))
    for request in [*seeded(r40, 3), *RARE[:5]]:
        asked, formulas, _, wanted = by_design(r40, *request)
        found = page.evaluate(
            """([request, formulas]) => {
                const [search, works] = [bestInMillimetres, []];
                bestInMillimetres = (...given) => {
                    const searched = search(...given);
                    works.push(searched.work);
                    return searched;
                };
                bestDrive({request, formulas, ruled: true});
                bestInMillimetres = search;
                return works;
            }""",
            [asked, formulas],
        )
        assert found == wanted and min(wanted) > 0, request
