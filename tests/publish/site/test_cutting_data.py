"""The finder's second way to fill in its form, against `design`."""

import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from browsing import ask
from toothtables import design

DRILLS = {"cutting_speed": "15..50", "diameter": "5..25", "steps": 9}
CUTTERS = {"cutting_speed": "30", "diameter": "10..60", "steps": 6, "cutting_power": "3.6"}
OTHERS = [
    {"cutting_speed": "0,5 m/s", "diameter": '1/2..1-1/2"'},
    {
        "cutting_speed": "80-100 ft/min",
        "diameter": "10 to 30 mm",
        "steps": 6,
        "phi": "1.33",
        "power": "2 hp",
        "poles": 6,
    },
    {"first": 355, "steps": 2, "phi": "1.41", "cutting_power": 2, "motor": 720},
    {"first": 33.5, "last": 1500},
]


def working(view):
    lines = view.locator(".working > span:not(.others)").all_text_contents()
    return [line.replace("\xa0", " ") for line in lines]


def agrees(view, asked):
    designs = design(**asked)
    assert working(view) == [line for line in designs.working if not line.startswith("Other")], asked
    pairs = [str(pair) for stage in designs.recommended.drive.stages for choice in stage for pair in choice.pairs]
    assert re.findall(r"\d+/\d+", view.locator(".advice dl").inner_text()) == pairs, asked
    return designs


@pytest.mark.parametrize("asked", [DRILLS, CUTTERS], ids=["drills", "cutters"])
def test_an_assignment_as_typed_on_a_phone(visit, folder, asked):
    page = visit(f"{folder}index.html", width=390)
    expect(page.get_by_label("Diameters")).to_be_hidden()
    page.get_by_text("From cutting data").click()
    for name, value in asked.items():
        page.locator(f"#request [name={name}]").fill(str(value))
    page.locator("#find").click()
    expect(page.locator(".advice .teeth").last).to_be_in_viewport()
    lines = agrees(page.locator("#comparison"), asked).working
    page.get_by_role("link", name="Open the sheet").click()
    expect(page.locator("#sheet h2")).to_be_visible()
    assert working(page.locator("#sheet")) == lines
    page.locator("#sheet .trail a").last.click()
    expect(page.locator("#comparison h2")).to_be_focused()
    page.get_by_label("Diameters").fill("10..20")
    page.keyboard.press("Enter")
    expect(page.locator("#comparison .working")).to_contain_text("(π·20)")


def test_units_poles_and_no_number_of_speeds(visit, folder):
    page = visit(f"{folder}index.html")
    for asked in OTHERS:
        designs = agrees(view := ask(page, urlencode(asked)), asked)
    offered = "; ".join(view.locator(".others a").all_text_contents()).replace("\xa0", " ")
    assert designs.working[-1] == f"Other series that fit: {offered}."


MISTAKES = {
    "cutting_speed=50..15&diameter=5..25": "the wrong way round",
    "cutting_speed=15..50&diameter=5..25&first=45": "you have typed others",
    "cutting_speed=30&diameter=10..60&steps=4&phi=1.12": "needs about 17 speeds, not 4",
    "first=355&steps=2&phi=1.41&cutting_power=2&power=7.5": "you have typed another",
    "first=355&steps=2&phi=1.41&poles=6&power=3&motor=1440": "you have typed another",
    "first=355&steps=2&phi=1.41&cutting_power=25": "must give 31.25 kW, and the table ends at 30 kW",
    "first=355&steps=2&phi=1.41&poles=4": "depends on its power",
    "cutting_speed=fast&diameter=5..25": "“fast” is not a cutting speed",
    "cutting_speed=30&diameter=25": "no gearbox’s range",
    "diameter=5..25": "Give both",
}


def test_each_mistake_is_named_and_its_offers_mend_it(visit, folder):
    page = visit(f"{folder}index.html")
    for query, words in MISTAKES.items():
        notice = ask(page, query)
        expect(notice).to_contain_text(words)
        expect(page.locator("#request [aria-invalid=true]")).to_be_visible()
        for offer in notice.locator("a").evaluate_all("links => links.map(link => link.search.slice(1))"):
            assert words not in ask(page, offer).inner_text(), offer


def test_the_guide_has_the_steps_and_the_motors(visit, folder, r40):
    page = visit(f"{folder}guide/assignment.html")
    expect(page.locator("#content")).to_contain_text("need 191 to 3183 rpm")
    expect(page.locator("#content")).to_contain_text("a motor of 5.5 kW, at 1440 rpm")
    (_, *powers), *rows = (row.split("\t") for row in page.locator("#content tr").all_inner_texts())
    shown = [
        (float(power), int(head[-1]), float(speed))
        for head, *speeds in rows
        for power, speed in zip(powers, speeds, strict=True)
        if speed != "—"
    ]
    assert sorted(shown) == list(r40.assignment.motors)
