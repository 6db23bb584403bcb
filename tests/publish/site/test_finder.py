"""The finder, as a visitor uses it."""

import csv
import io
import re
from urllib.parse import parse_qs

import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from browsing import ask
from toothtables import design

TABLE = "phi=1.12&formula=6x3x2&first=31.5"
LAYOUTS = ["practical", "textbook", "compact"]
WORDS = {
    "": ("First speed", "Last speed", "Number of speeds", "Motor speed, if known", "Find", "Open the sheet"),
    "ru/": (
        "Наименьшая частота",
        "Наибольшая частота",
        "Число ступеней",
        "Двигатель, об/мин",
        "Найти",
        "Открыть расчёт",
    ),
}


@pytest.fixture(scope="module")
def rows(sample_edition):
    files = (sample_edition / "data" / name for name in ("more-rows.csv", "rows.csv"))
    rows = pd.concat([pd.read_csv(file, dtype={"phi": str}) for file in files])
    return rows.sort_values("layout", key=lambda column: column.map(LAYOUTS.index), kind="stable")


@pytest.fixture(scope="module")
def table(rows):
    return rows.query("phi == '1.12' and formula == '6x3x2' and first == 31.5")


def labels(page):
    return page.locator("#table tr[data-label]").evaluate_all("rows => rows.map(row => row.dataset.label)")


def slot(page, name):
    return page.locator(f'#sheet [data-slot="{name}"]')


@pytest.mark.parametrize("language", WORDS)
def test_twelve_speeds_from_45_to_2000_on_a_phone(visit, top, language):
    page = visit(f"{top}{language}index.html", width=390)
    *fields, find, open_sheet = WORDS[language]
    for label, text in zip(fields, ("45", "2000", "12", "1440"), strict=True):
        page.get_by_label(label).first.fill(text)
    page.get_by_role("button", name=find).click()
    expect(page.locator("#comparison tbody th")).to_have_text(["31·23·26", "21·32·26"])
    pair, *groups = page.locator(".advice .teeth").all_text_contents()
    best = design(45, last=2000, steps=12, motor=1440).recommended
    assert [pair, *groups] == [best.constant, *(group.replace(",", " ") for group in best.teeth.split())]
    page.get_by_role("link", name=open_sheet).click()
    expect(slot(page, "groups").locator("b")).to_have_text([pair, *" ".join(groups).split()])
    assert slot(page, "chart").bounding_box()["y"] < 1.2 * 844
    expect(slot(page, "steps").locator("tr")).to_have_count(12)
    expect(page.locator("#sheet svg:visible")).to_have_count(4)
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.reload()
    expect(slot(page, "groups").locator("b").first).to_have_text(pair)
    page.go_back()
    expect(page.locator("#comparison")).to_be_visible()
    page.go_back()
    expect(page.locator("#start")).to_be_visible()


def test_by_keyboard_alone(visit, folder):
    page = visit(f"{folder}index.html")

    def tab_to(selector):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    for field, text in (("first", "45"), ("last", "2000"), ("steps", "12")):
        tab_to(f"[name={field}]")
        page.keyboard.type(text)
    for view, next_stop in (("comparison", ".compared th a"), ("table", ".name a"), ("sheet", "#motor [name=motor]")):
        page.keyboard.press("Enter")
        expect(page.locator(f"#{view} h2")).to_be_focused()
        tab_to(next_stop)
    page.keyboard.type("1440")
    expect(slot(page, "constant")).to_have_text("47/73")
    expect(page.locator("#motor [name=motor]")).to_be_focused()
    assert page.url.endswith("motor=1440")


def test_a_table_shows_its_whole_front_and_loads_one_formula(visit, server, table):
    page = visit(f"{server}index.html")
    requests = []
    page.on("request", lambda request: "/assets/" in request.url or requests.append(request.url))
    ask(page, TABLE)
    assert labels(page) == list(table["label"])
    expect(page.locator("#table [data-href]")).to_have_count(len(table))
    teeth = page.locator("#table .teeth").all_text_contents()
    assert teeth == [group.replace(",", " ") for row in table.teeth for group in row.split()]
    assert [url for url in requests if url.endswith(".js")] == [f"{server}words/en.js", f"{server}data/1.12-6x3x2.js"]


def test_a_long_table_comes_whole_and_back_keeps_the_place(visit, folder, rows):
    (phi, formula, first), table = max(rows.groupby(["phi", "formula", "first"]), key=lambda group: len(group[1]))
    assert len(table) > 50
    page = visit(f"{folder}index.html?phi={phi}&formula={formula}&first={first}")
    expect(page.locator("#table tr[data-label]")).to_have_count(len(table))
    last = page.locator("#table .name a").last
    last.click()
    expect(page.locator("#sheet h2")).to_contain_text(table.label.iloc[-1])
    page.go_back()
    expect(last).to_be_in_viewport()


def test_filters_hide_rows_and_limits_search_again(visit, folder, rows):
    page = visit(f"{folder}index.html?phi=1.41&formula=3x2x2&first=45")
    filters, every = page.locator("#filters"), len(rows.query("phi == '1.41' and formula == '3x2x2' and first == 45"))
    filters.get_by_label("Layout").select_option("practical")
    filters.get_by_label("Grade").select_option("precise-2")
    expect(filters).to_contain_text(f"Rows shown: 17 of {every}.")
    assert [labels(page)[0][-4:], labels(page)[-1][-4:]] == ["P218", "P316"]
    filters.get_by_label("Fewest teeth").fill("2")
    expect(page.locator("#table .note")).to_contain_text("from 6 to 250")
    expect(filters.get_by_label("Fewest teeth")).to_be_focused()
    page.keyboard.type("1")
    expect(filters).to_contain_text("Searched in this browser. Limits, all inclusive: teeth from 21,")
    teeth = re.findall(r"\d+", " ".join(page.locator("#table .teeth").all_text_contents()))
    assert min(map(int, teeth)) == 21
    page.locator("#table td.size").first.click()
    expect(slot(page, "source")).to_contain_text("Searched in this browser")
    expect(page.locator("#sheet h2")).not_to_contain_text("1.41-")
    page.get_by_role("link", name="The whole table").click()
    expect(filters.get_by_label("Fewest teeth")).to_have_value("21")
    filters.get_by_label("Fewest teeth").fill("99")
    page.get_by_role("link", name="Clear the limits").click()
    expect(filters).to_contain_text(f"Rows shown: 17 of {every}.")


def test_only_a_row_of_the_edition_has_a_label(visit, folder, rows):
    page = visit(f"{folder}index.html")
    stored = rows.query("phi == '1.41' and formula == '3x2x2' and first == 45")
    found = ask(page, "phi=1.41&formula=3x2x2&first=45&min_teeth=19").locator("tr.row")
    teeth = (
        """row => [...row.querySelectorAll(".teeth")].map(group => group.innerText.replaceAll(" ", ",")).join(" ")"""
    )
    named = found.evaluate_all(f"rows => rows.map(row => [row.dataset.label, ({teeth})(row)])")
    by_label = dict(zip(stored.label, stored.teeth, strict=True))
    assert all(by_label[label] == own if label else own not in by_label.values() for label, own in named)
    assert {bool(label) for label, _ in named} == {True, False}
    expect(ask(page, "row=1.41-3x2x2-45-P219&min_teeth=21&max_sum=9").locator("h2")).to_contain_text("P219")


def test_a_searched_answer_that_the_edition_holds_keeps_its_label(visit, folder):
    view = ask(visit(f"{folder}index.html"), "first=31.5&steps=16&phi=1.41&layout=textbook")
    link = view.get_by_role("link", name="Open the sheet")
    assert parse_qs(link.get_attribute("href")[1:])["row"] == ["1.41-2x2x2x(1+1)-31.5-T297"]
    view.get_by_role("link", name="The whole table").click()
    expect(view.locator("tr.textbook", has_text="best").first.locator(".name")).to_have_text("T297 best")


def test_a_long_search_shows_progress_and_gives_way(visit, folder):
    endless = "first=10&phi=1.06&formula=2(1)2(1)2(1)2(1)&max_sum=250&min_teeth=6&motor=1440"
    page = visit(f"{folder}index.html?{endless}")
    expect(page.locator("#progress")).to_be_visible()
    with page.workers[0].expect_event("close"):
        expect(ask(page, "first=45&steps=12&phi=1.41")).to_contain_text("14 gears")
    expect(page.locator("#progress")).to_be_hidden()
    page.go_back()
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#notice")).to_contain_text("The search was stopped")


def test_overlap_a_back_gear_and_the_textbook_layout(visit, folder):
    page = visit(f"{folder}index.html?row=1.41-2x2x2x(1+1)-31.5-T320")
    expect(slot(page, "scatter")).to_have_text("2.1575 %")
    expect(page.locator('[data-fact="gears"]')).to_have_text("16")
    expect(slot(page, "source")).to_contain_text("teeth from 20")
    expect(page.locator("#clutch")).to_be_visible()
    page.get_by_role("link", name="The whole table").click()
    page.get_by_role("link", name="All selections").click()
    page.get_by_role("link", name="T320").first.click()
    expect(page.locator("#sheet h2")).to_contain_text("1.41-2x2x2x(1+1)-")
    ask(page, "first=12.5&phi=1.12&formula=3(1)3(3)2(5)").locator(".name a").first.click()
    steps = [*range(1, 6), 6, 6, 7, 7, 8, 8, 9, 9, *range(10, 15)]
    expect(slot(page, "steps").locator("th")).to_have_text([str(step) for step in steps])
    expect(slot(page, "grid").locator(".ring")).to_have_count(4)


def test_labels_and_decades(visit, folder):
    page = visit(f"{folder}index.html")
    page.get_by_label("Row label").fill(" 1,12–6х3×2-31,5-р247 ")
    page.keyboard.press("Enter")
    expect(page.locator("#sheet h2")).to_contain_text("1.12-6x3x2-31.5-P247")
    expect(slot(page, "input")).to_have_text("757.946")
    ask(page, "last=18000&phi=R20&formula=6·3·2").get_by_role("link", name="P247").click()
    expect(slot(page, "input")).to_have_text("7579.46")
    expect(page.locator("#sheet h2")).to_contain_text("from 315 to 18000")


NEVER_BLANK = [
    ("first=44&steps=12&phi=1.41", "44 is not a term of R40, so the answer is for the nearest, 45", ["Or take 42.5"]),
    ("last=1990&steps=12&phi=1.41", "12 speeds from 45 to 2000", ["Or take 1900"]),
    ("first=45&last=1950&steps=12", "its last speed is +2.6 % off 1950", []),
    ("first=45&last=65&steps=4", "is −3.1 % off 65", ["Or take 4 speeds from 45 to 75, φ 1.19 (its last speed is +15"]),
    ("first=100&last=1,200&steps=12", "1,200 may have a decimal mark or a thousands mark", ["1200", "1.2000"]),
    ("first=100&last=1.200&steps=12", "1.200 may have a decimal mark or a thousands mark", ["1200", "1.2000"]),
    ("first=45&steps=12&phi=1.41&motor=1,440", "Which do you mean?", ["1440", "1.4400"]),
    ("first=45&steps=12&phi=1.41&motor=1.440 rpm", "Which do you mean?", ["1440"]),
    ("row=1.41-3x2x2-45-P219&motor=1,440", "Which do you mean?", ["1440"]),
    ("first=180&steps=4&phi=1.41&motor=1,440.5 rpm", "1440.5 rpm", []),
    ("first=45&steps=12&phi=1.41&motor=710/1420", "needs the command", ["Install the command"]),
    ("first=45&steps=12&phi=1.41", "The modules and clearances are not yet checked", []),
    ("first=45&steps=12&phi=1.41&belt=1", "A belt needs the motor’s speed", ["Search without the belt"]),
    ("first=45&steps=12&phi=1.41&power=much", "“much” is not a power", []),
    ("first=45&steps=12&phi=1.41&power=5&steel=brass", "no steel “brass”", ["nitrided"]),
    ("first=45&steps=12&phi=1.41&power=5&design_speed=3000", "from 45 to 2000", []),
    ("first=45&steps=12&phi=1.41&power=5&spindle=thick", "“thick” is not a spindle’s seat", []),
    ("first=45&steps=4&phi=1.3", "4 speeds from 45 to 106", ["Or take 4 speeds from 45 to 90"]),
    ("first=45&last=2000&steps=12&phi=1.12", "do not agree", ["12 speeds from 45 to 2000", "34 speeds"]),
    ("first=2000&last=45&steps=12", "The last speed, 45, must be above the first, 2000", ["Swap them"]),
    ("first=45&steps=12", "Choose the range", ["12 speeds from 45 to 160", "12 speeds from 45 to 2000"]),
    ("first=45&steps=5", "Choose the range", ["5 speeds from 45 to 71"]),
    ("first=45&last=50", "With no number of speeds given", ["Open the sheet"]),
    ("steps=12&phi=1.41", "Give the first", ["10", "31.5"]),
    ("first=180&last=1800&steps=9", "Searched in this browser", ["Open the sheet"]),
    ("first=45&steps=30&phi=2", "wider than the limits on ratios allow", ["16 speeds"]),
    ("first=45&steps=4&phi=2&motor=99000", "in the way: the motor’s speed of 99000 rpm", ["Search without the motor"]),
    ("first=10&steps=2&phi=1.41&motor=300", "so two are in series", ["Open the sheet"]),
    ("first=10&last=5000&steps=2", "more than φ 10", ["12 speeds"]),
    ("first=45&steps=1e9&phi=1.41", "at most 36 steps", ["36 speeds"]),
    ("last=2000&steps=1e9&phi=1.41", "at most 36 steps", ["12 speeds from 45 to 2000"]),
    ("first=45&phi=1.41&formula=2x3x2", "Searched in this browser", ["Open"]),
    ("first=45&phi=1.41&formula=2x2x3", "would span 15.85, and the limits on ratios allow 8.37", ["31·23·26"]),
    ("first=45&steps=12&phi=1.41&formula=3x3", "“3x3” is not a formula for these speeds", ["31·23·26"]),
    ("first=45&steps=12&phi=0.9", "“0.9” is not a series ratio", ["φ 1.41"]),
    ("first=45&steps=6&phi=1.41&max_sum=9999", "Type a whole number from 6 to 250", ["Clear the limits"]),
    ("first=45&steps=6&phi=1.41&min_ratio=1/0", "from 0.05 to 20", ["Clear the limits"]),
    ("first=45&steps=6&phi=1.41&min_teeth=70", "No pair has at least 70 teeth", ["Clear the limits"]),
    ("first=45&steps=6&phi=1.41&min_ratio=1/3&max_ratio=1,5", "to 1.5,", ["Open the sheet"]),
    ("first=45&phi=1.41&formula=3x2&found=P1", "This table has no row", ["The whole table"]),
    ("first=1600&steps=6&phi=1.41", "is fast", []),
    ("first=31.5&phi=1.06&teeth=30/30,32/31", "±0.6 % is not met", ["Give the motor’s speed"]),
    ("first=100&last=840&steps=2", "has no practical drive. The answer is for the next", []),
    ("first=45&steps=1.5&phi=1.41", "“1.5” is not a number of speeds", []),
    ("first=-45&steps=12", "“-45” is not a speed", []),
    ("first=45&steps=12&phi=1.41&motor=fast", "“fast” is not a speed", []),
    ("first=<b>45</b>", "“<b>45</b>” is not a speed", []),
    ("row=P247", "is not a row’s label", []),
    ("row=1.12-6x3x2-31.5-P1", "This table has no row", ["The whole table"]),
    ("first=45&phi=1.41&formula=6x2", "rows are shown. Rules in the way: slow early shafts.", ["C200"]),
    ("row=1.41-6x2-45-C200", "may not be buildable", []),
    ("row=1.41-3x2x2-45-P219&motor=10", "Even two pairs cannot", []),
    ("row=1.41-3x2x2-45-P219&motor=2900", "two are set in series", []),
]


def test_it_is_never_blank(visit, folder):
    page = visit(f"{folder}index.html")
    for query, words, offers in NEVER_BLANK:
        view = ask(page, query)
        expect(view).to_contain_text(words, use_inner_text=True)
        links = [text.replace("\xa0", " ") for text in view.locator("a").all_text_contents()]
        assert all(any(link.startswith(offer) for link in links) for offer in offers), (query, links)
        assert not {"NaN", "undefined", "Infinity"} & set(view.inner_text().split()), query
    expect(ask(page, "first=100&last=1200&steps=12").locator(".note a")).to_have_count(0)  # 670 is not near
    ask(page, NEVER_BLANK[0][0]).get_by_role("link", name="42.5").click()
    expect(page.locator("#comparison h2")).to_contain_text("from 42.5 to 1900")


@pytest.mark.parametrize(("language", "delimiter"), [("", ","), ("ru/", ";")])
def test_a_sheet_downloads_and_prints(visit, folder, language, delimiter):
    page = visit(f"{folder}{language}index.html?row=1.12-6x3x2-31.5-P247&motor=1440", color_scheme="dark")
    with page.expect_download() as download:
        page.locator("#download").click()
    assert download.value.suggested_filename == "1.12-6x3x2-31.5-P247.csv"
    steps = list(csv.DictReader(download.value.path().read_text(encoding="utf-8").splitlines(), delimiter=delimiter))
    assert len(steps) == 36
    assert steps[0]["pairs"] == "20/38*27/42*18/72*18/70"
    assert float(steps[0]["actual"].replace(",", ".")) == pytest.approx(1440 * 20 / 38 * 27 / 42 * 18 / 72 * 18 / 70)
    printed = PdfReader(io.BytesIO(page.pdf(format="A4"))).pages
    assert len(printed) <= 3
    assert "37/32 · 45/45 · 59/29" in printed[1].extract_text()
    assert "toothtables" in printed[-1].extract_text()
