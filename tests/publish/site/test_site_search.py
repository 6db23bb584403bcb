"""The search box: what a designer types, and the first result that they should get."""

import pytest
from playwright.sync_api import expect

PLAIN, OVERLAP = "tables/1.41/3x2x2.html", "tables/1.12/3_1x3_3x2_5.html"
LARGE, ROW = "tables/1.12/6x3x2.html", "index.html?row=1.41-3x2x2-45-P219"
CATALOGUE = {
    LARGE: ["6x3x2", "6х3х2", "6•3•2", "6∙3∙2", "6 3 2", "6(1)3(6)2(18)", "61·36·218", "36 speeds", "36 ступеней"],
    f"{LARGE}#from-31.5": ["6x3x2 1.12 31.5", "315 φ=1,12 Z=36", "36 speeds from 31.5 to 1800 rpm", "6*3*2 R20 31,5"],
    PLAIN: ["3(1) x 2(3) x 2(6)", "3₁ · 2₃ · 2₆", "12 = 3[1]·2[3]·2[6]", "2(3)·3(1)·2(6)", "3×2×2 1,4", "12 скоростей"],
    f"{PLAIN}#from-45": ["450 20000 12", "12-speed gearbox 4.5..200"],
    "ready/1.41.html#steps-12-to-2000": ["45 2000 12", "3x2x2 1.41 45"],
    "tables/1.12/3x2x2.html": ["3x2x2 1.12"],
    OVERLAP: ["3(1)3(3)2(5)", "3x3x2", "14 speeds"],
    "tables/1.41/2x2x2xb.html": ["2x2x2x(1+1)", "2·2·2·(1 + 1)", "2(1)2(2)2(4)(1+1)(8)"],
    "tables/1.12/index.html": ["1.12", "1,12", "φ 1.12"],
    ROW: ["1.41-3x2x2-45-P219", "1,41-3х2х2-45-Р219", "1.41-3·2·2-45-p219.", "see row “1.41-3×2×2-45-P219”."],
    "index.html?row=1.41-2x2x2x(1%2B1)-31.5-T320": ["1.41-2x2x2x(1+1)-31.5-T320"],
    # What the sample lacks, the finder searches.
    "index.html?formula=3x2x2&phi=1.25&first=100": ["3x2x2 1.25 100"],
    "index.html?formula=3x3x2": ["3(1)3(3)2(9)"],
    "index.html?steps=3": ["3 speeds"],
    None: ["1.41-3x2x2-45-P1", "1.41-3x2x2-44-P219", "1.26-3x2x2-45-P219", "3(1)2(4)", "zzzz", "«»"],
}
WORDS = {
    "": {
        "install.html": ["install", "installing"],
        "guide/sources.html": ["misprints"],
        "guide/series.html#s3": ["tolerances", '"textbook tolerance"'],
        "guide/method.html#term11": ["split", "splitting blocks"],
        "guide/belt.html": ["belts", "V-belt"],
        "downloads.html": ["download", "additive_relative"],
    },
    "ru/": {
        "install.html": ["установка"],
        "guide/sources.html": ["опечатки", "опечаток"],
        "guide/example.html": ["расчет", "«расчёт»"],
        "guide/belt.html": ["клиноременная", "ремни", "ремень"],
        "guide/method.html#term11": ["разделить блок"],
    },
}
FIRST_RESULTS = """async queries => {
    const found = [];
    for (const query of queries) found.push((await searchSite(query)).results[0]?.address ?? null);
    return found;
}"""


def type_in(page, query):
    page.locator(".md-search__input").fill(query)
    return page.locator(".md-search-result__link")


@pytest.mark.parametrize("language", WORDS)
def test_the_first_result_is_the_one_wanted(visit, top, language):
    page = visit(f"{top}{language}tables/1.41/6x2.html")
    expect(type_in(page, "6x3x2").first).to_have_attribute("href", f"{top}{language}{LARGE}")
    wanted = {query: address for address, own in (CATALOGUE | WORDS[language]).items() for query in own}
    found = dict(zip(wanted, page.evaluate(FIRST_RESULTS, list(wanted)), strict=True))
    # Where a chapter is wanted, any of its sections will do.
    found |= {query: own.split("#")[0] for query, own in found.items() if own and "#" not in (wanted[query] or "#")}
    assert {query: own for query, own in found.items() if own != wanted[query]} == {}


def test_an_excerpt_keeps_its_powers_and_a_missing_row_is_no_match(visit, folder):
    page = visit(f"{folder}index.html")
    expect(type_in(page, "preferred numbers decade").first.locator("sup")).to_have_text("k/40")
    expect(type_in(page, "1.41-3x2x2-45-P1")).to_have_count(0)
    expect(page.locator("#search [role=status]")).to_have_text("This edition has no row 1.41-3x2x2-45-P1.")


def test_by_keyboard_on_a_phone(visit, folder):
    page = visit(f"{folder}ru/guide/belt.html", width=390)
    page.locator(".md-header__button[for=__search]").press("Enter")
    page.keyboard.type("12 скоростей")
    expect(page.locator(".md-search-result__link").first).to_be_visible()
    page.keyboard.press("ArrowDown")
    expect(page.locator(".md-search-result__link").first).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator(".md-search__input")).to_be_hidden()
    page.keyboard.press("/")
    page.keyboard.press("Enter")
    expect(page).to_have_url(f"{folder}ru/{PLAIN}")
