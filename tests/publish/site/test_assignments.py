"""A student's assignments, from the form to the printed sheet, against `design --power`."""

import io
import random
import re
from collections import Counter
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from finder_sheets import SHOWN, printed, sizing_tables
from toothtables import NoAnswer, design

REQUESTS = 30  # from the form to the sheet; test_twin.py holds the arithmetic to many more


def seeded_requests(series):
    """Most have few speeds, so that there can be many."""
    yield {"first": 125, "phi": "1.41", "steps": 4, "motor": 1440, "power": 45, "belt": 1}  # no belt carries it
    chance = random.Random(22)
    for _ in range(REQUESTS):
        steps = chance.choice([2, 3, 3, 4, 4, 4, 5, 6, 6, 6, 8, 9])
        stride = chance.choice([2, 4, 5, 6, 8] if steps < 8 else [4, 5, 6])
        last = series.floor(chance.uniform(500, 2500))
        asked = {
            "first": series.at(last - stride * (steps - 1)).nominal,
            "phi": series.phi(stride).name,
            "steps": steps,
        }
        asked["power"] = chance.choice([0.75, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 18.5, 37])
        at_times = {
            "motor": (0.9, chance.choice([720, 960, 1440, 1440, 2880])),
            "belt": (0.35, 1),
            "course": (0.25, 1),
            "steel": (0.2, chance.choice(["induction-hardened", "nitrided", "through-hardened"])),
            "design_speed": (0.2, asked["first"]),
            "spindle": (0.2, chance.choice(["shaft", 50, 90])),
            "max_sum": (0.3, chance.randint(80, 100)),
        }
        asked |= {key: value for key, (share, value) in at_times.items() if chance.random() < share}
        yield {key: value for key, value in asked.items() if key != "belt" or "motor" in asked}


def recommended(belt=0, course=0, max_sum=None, **options):
    """What `design` recommends for the finder's query."""
    options |= {"layout": "textbook", "whole_powers": True} if course else {}
    return design(belt=bool(belt), limits={"max_sum": max_sum} if max_sum else None, **options).recommended


def pairs_of(best):
    return [str(pair) for stage in best.drive.stages for choice in stage for pair in choice.pairs or ["1:1"]]


def sheet_of(best):
    return {
        "teeth": pairs_of(best),
        "steps": [printed([step.number, step.nominal, step.error]) for step in best.verdict.steps],
        "unsound": bool(best.unsound),
        **sizing_tables(best.sizing),
    }


def test_with_a_power_it_recommends_and_sizes_what_design_does(visit, folder, r40):
    requests, seen = list(seeded_requests(r40.series)), Counter()
    found = visit(f"{folder}index.html").evaluate(SHOWN, list(map(urlencode, requests)))
    for asked, own in zip(requests, found, strict=True):
        try:
            best = recommended(**asked)
        except NoAnswer:
            assert own is None or not own["passed"], asked
            continue
        for key, wanted in sheet_of(best).items():
            assert own[key] == wanted, (key, urlencode(asked))
        seen.update([*asked, "unsound" if best.unsound else "sound"])
    assert min(seen[key] for key in ("belt", "course", "steel", "design_speed", "spindle", "max_sum")) >= 2
    assert seen["unsound"]


ASSIGNMENTS = [
    {"first": 100, "last": 1200, "steps": 12, "motor": 1440, "power": 5},
    {"first": 31.5, "steps": 18, "phi": "1.26", "motor": 1440, "power": 7.5, "belt": 1},
    {"first": 180, "last": 1800, "steps": 9, "motor": 1440, "course": 1},
]


def fill_in(form, asked, point):
    for name, value in asked.items():
        control = form.locator(f"[name={name}]")
        if name == "phi":
            control.select_option(value)
        elif name in ("belt", "course"):
            control.check()
        else:
            control.fill(str(value).replace(".", point))


@pytest.mark.parametrize("asked", ASSIGNMENTS, ids=lambda asked: f"{asked['steps']} speeds")
def test_an_assignment_on_a_phone_and_on_paper(visit, folder, asked):
    best = recommended(**asked)
    for home, point in (("index.html", "."), ("ru/index.html", ",")):
        page = visit(f"{folder}{home}", width=390)
        fill_in(page.locator("#request"), asked, point)
        page.locator("#find").click()
        card = page.locator(".advice")
        assert re.findall(r"\d+/\d+", card.locator("dl").inner_text().replace("Ø", "")) == pairs_of(best)
        if best.sizing:
            modules = "; ".join(f"{stage.module:g}" for stage in best.sizing.stages)
            expect(card.locator('[data-fact="modules"]')).to_contain_text(modules.replace(".", point))
        card.locator(".primary").click()
        expect(page.locator("#sheet .steps tbody tr")).to_have_count(asked["steps"])
        assert page.locator("#whole-powers").is_visible() or "course" not in asked
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        text = page.locator("#sheet").inner_text()
        assert not re.search("undefined|NaN|Infinity|false|[{}]", text)
        page.reload()
        expect(page.locator("#sheet")).to_have_text(text, use_inner_text=True)
        paper = [each.extract_text() for each in PdfReader(io.BytesIO(page.pdf(format="A4"))).pages]
        assert len(paper) <= (5 if best.sizing else 3)
        assert "≈ φ" in paper[0]
        for shaft in best.sizing.shafts[:-1] if best.sizing else ():
            assert f"{shaft.diameter:g}×{shaft.outside:g}" in "".join(paper)


def test_the_sizing_loads_only_with_a_power(visit, server):
    page, requests = visit(f"{server}index.html?row=1.41-3x2x2-45-P219&motor=1440"), []
    page.on("request", lambda request: requests.append(request.url.removeprefix(server)))
    expect(page.locator('[data-slot="sizing"]')).to_contain_text("not yet checked")
    assert not page.evaluate("performance.getEntries().some(({name}) => /siz(ed|ing)/.test(name))")
    page.locator("#motor").get_by_label("Power").fill("7,5")
    expect(page.locator('[data-fact="modules"]')).to_have_text("2; 3; 3.5; 4.5 mm")
    assert {"worker/sizing.js", "sizing/en.js"} <= set(requests) and "worker/designing.js" not in requests
