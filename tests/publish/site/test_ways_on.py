"""Where the finder has no plain answer: its offers work, it names the cause, and it keeps what the reader typed."""

import re

import pytest
from playwright.sync_api import expect

from browsing import ask
from toothtables import design
from toothtables.drives.sizing.request import parse_power

CRAMPED = "first=100&last=1200&steps=12&motor=1440&min_teeth=25&max_sum=60"
DEAD_ENDS = {
    CRAMPED: "in the way: teeth from 25; a tooth sum up to 60.",
    "first=45&steps=4&phi=1.41&max_sum=38&min_ratio=0.9&max_ratio=1.1": "together",
    "first=45&steps=4&phi=2&motor=99000": "in the way: the motor’s speed of 99000 rpm.",
    "first=45&steps=12&max_sum=64": "Choose the range",
    "first=45&last=355&steps=4&phi=1.26&max_sum=44": "do not agree",
}


@pytest.fixture
def page(visit, folder):
    return visit(f"{folder}index.html", width=390)


def offers(view):
    return view.locator("a[data-go]").evaluate_all("links => links.map(link => link.search.slice(1))")


def test_every_offer_leads_to_a_gearbox(page):
    for query, cause in DEAD_ENDS.items():
        view = ask(page, query)
        expect(view).to_contain_text(cause)
        offered = offers(view)
        assert offered, query
        for offer in offered:
            assert ask(page, offer).locator(".advice").count() == 1, (query, offer)


def test_one_speed_gets_a_few_ranges_and_the_one_taken_can_be_changed(page):
    page.locator("#find").click()
    page.get_by_role("link", name="18", exact=True).click()
    expect(page.locator("#notice .trying")).to_have_count(0)
    expect(page.locator("#notice a").first).to_have_text("12 speeds from 18 to 800, φ 1.41")
    assert len(offers(page.locator("#notice"))) <= 6
    page.locator("#notice a").first.click()
    for name, text, answer in (("steps", "9", "9 speeds from 18 to 710"), ("last", "112", "9 speeds from 18 to 112")):
        expect(page.locator("#comparison h2")).to_be_focused()
        page.locator(f"#request [name={name}]").fill(text)
        page.keyboard.press("Enter")
        expect(page.locator("#comparison h2")).to_contain_text(answer)
    ask(page, "first=45&steps=12&phi=1.41")
    page.locator("#request [name=last]").fill("560")
    page.keyboard.press("Enter")
    expect(page.locator("#comparison h2")).to_contain_text("12 speeds from 45 to 560, φ 1.26")


def test_the_card_names_the_cause_that_the_command_does(page):
    for teeth, motor, power, remedy in (
        ("60/60 60/60,70/50", 12000, 1.5, "fewer teeth"),
        ("18/72 18/72,24/66", 30, 200, "more teeth"),
    ):
        text = ask(page, f"motor={motor}&power={power}&teeth={teeth}").locator(".unsound").inner_text()
        assert remedy in text and re.search("resonance" if motor > 30 else "pitting", text)
    card = ask(page, "first=20000&steps=2&phi=1.41&motor=24000&power=1.5").locator(".advice")
    sizing = design(20000, steps=2, phi=1.41, motor=24000, power=1.5).recommended.sizing
    named = re.findall(r"(\d+/\d+) on step \d+ runs too near resonance", card.inner_text())
    assert named == [str(each.pair) for each in sizing.remarks if each.kind == "resonance"] != []
    expect(card.locator(".winner")).to_contain_text("Not recommended")
    expect(card).not_to_contain_text("more teeth")


def test_a_table_says_that_it_leaves_out_the_power(page):
    table = ask(page, "first=45&phi=1.41&formula=3x2x2&power=5")
    expect(table.locator(".note")).to_contain_text("takes no account of the power")
    expect(table.locator(".chosen")).to_have_count(0)


def test_what_is_typed_during_a_search_stays(page):
    page.evaluate("history.pushState(null, '', '?first=45&steps=12&phi=1.41&motor=1440')")
    type_meanwhile = """async () => {
        const [answered, { power }] = [showAddress({ arrive: true }), byId("request")];
        power.focus();
        document.execCommand("insertText", false, "7");
        await answered;
    }"""
    page.evaluate(type_meanwhile)
    page.keyboard.type(".5")
    expect(page.locator("#request [name=power]")).to_have_value("7.5")
    expect(page.locator("#request [name=motor]")).to_have_value("1440")


def test_a_power_is_read_as_the_command_reads_it(page):
    typed = ["5hp", "7,5 кВт", "10 л. с.", "750 W", "1 1/2 hp", "1½ hp", "3/4 HP", "4 PS", "1e1"]
    read = page.evaluate("typed => typed.map(text => typedQuantity(text, SETTINGS.kilowatts))", typed)
    assert read == pytest.approx(list(map(parse_power, typed)))
    expect(ask(page, "first=180&steps=2&phi=1.41&motor=720&power=5hp")).to_contain_text("720 rpm; 3.728 kW")
    for refused in ("7,500 W", "5 constructor", "11/2 hp"):
        expect(ask(page, f"first=180&steps=2&phi=1.41&power={refused}")).to_contain_text("is not a power")


def test_course_rules_say_which_limit_they_override(page):
    view = ask(page, "first=180&steps=4&phi=1.41&course=1&min_teeth=17&max_sum=100")
    expect(view.locator(".note")).to_contain_text("the search takes teeth from 20 in place of your 17.")
    expect(ask(page, "first=180&steps=4&phi=1.41&course=1&min_teeth=21").locator(".note")).to_have_count(0)


def test_a_shared_answer_opens_on_the_drive(visit, folder):
    page = visit(f"{folder}ru/index.html?first=45&last=2000&steps=12&motor=1440", width=390)
    expect(page.locator(".advice .teeth").last).to_be_in_viewport()
