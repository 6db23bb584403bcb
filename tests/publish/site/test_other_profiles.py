"""The site follows its profile, and shows a user's text as text."""

import json
import re
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

import calling
from browsing import ask
from running import run
from toothtables import design
from volumes import NO_READY

TITLE = '<script>alert(1)</script> {{ 1+1 }} *a* [b](c) !!python/name:os.system "q" </title> <!-- body --> &amp;'
SOURCE = 'https://example.org/tables?a=1&b="2"'
GRADE = "<i>{size}</i> & 'co'"


def build(folder, *options):
    calling.build("--out", folder / "out", "--only", "data,site", *options)
    return folder / "out/site"


@pytest.fixture(scope="module")
def din(tmp_path_factory):
    return build(tmp_path_factory.mktemp("din"), "--profile", "din804", "--phi", "1.41", "--formula", "3x2")


@pytest.fixture(scope="module")
def works(tmp_path_factory):
    """In Russian only, with awkward names, and a grade that few rows meet."""
    folder = tmp_path_factory.mktemp("works")
    text = f"name = {json.dumps(TITLE[:39])}\ntitle = {json.dumps(TITLE)}\nlanguages = ['ru']\n"
    text += f"[imprint]\naddress = {json.dumps(SOURCE)}\n"
    (folder / "works.toml").write_text(f"{text}[grades]\n{json.dumps(GRADE)} = 0.5\n", encoding="utf-8")
    return build(folder, "--profile", folder / "works.toml", "--phi", "2", "--formula", "2x2")


def test_an_r20_edition_has_no_leftovers(din):
    leftover = re.compile(r"\b40 (selections|terms|выбор|член)|\(40\)|их 40|R40|/40\)|1[.,]06\b(?! ?%)|precise|точный-")
    pages = [page for page in din.rglob("*.html") if "guide" not in page.parts]
    assert len(pages) == 14
    for page in pages:
        text = re.sub(r"<svg.*?</svg>|<tr data-label.*?</tr>", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
        assert leftover.findall(text) == [], page
        assert ("вторичного источника" if "ru" in page.relative_to(din).parts else "second-hand") in text
    for page in din.rglob("guide/*.html"):
        assert not re.search(r"\b40\s(selections|выбор)", page.read_text(encoding="utf-8")), page
    assert (din / "tables/1.41/3x2.html").read_text(encoding="utf-8").count("<tbody") == 20


def test_the_finder_follows_a_lopsided_band(visit, din):
    page = visit(f"{din.as_uri()}/index.html")
    expect(ask(page, "first=42.5&steps=6&phi=1.41").locator(".note a")).to_have_text("Or take 40")
    ask(page, "first=45&steps=6&phi=1.41").get_by_role("link", name="Open the sheet").click()
    expect(page.locator('[data-slot="grade"]')).to_have_text("gears")
    extremes = page.locator('[data-slot="extremes"]').inner_text().replace("−", "-")
    assert sum(map(float, re.findall(r"[+-]\d+\.\d+", extremes))) / 2 == pytest.approx(0.5, abs=1e-3)
    expect(page.locator('[data-slot="errors"]')).to_contain_text("−2+3")


def test_a_russian_edition_opens_from_the_top_with_its_words_as_typed(visit, works):
    page = visit(f"{works.as_uri()}/index.html?phi=2&formula=2x2&first=10")
    expect(page).to_have_url(f"{works.as_uri()}/ru/index.html?phi=2&formula=2x2&first=10")
    expect(page.locator("#table td.grade").first).to_have_text("вне классов")
    expect(page.locator("#table td.grade").last).to_have_text(GRADE)
    expect(page.locator(".other-language")).to_have_count(0)
    page.locator("#filters [name=grade]").select_option(GRADE)
    expect(page.locator("#table td.grade").first).to_have_text(GRADE)
    expect(ask(page, "first=10&steps=4&phi=2&max_sum=110").locator(".advice")).to_contain_text(GRADE)
    page.goto((works / "ru/install.html").as_uri())
    expect(page.get_by_role("link", name="example.org")).to_have_attribute("href", SOURCE)
    for address in sorted((works / "ru").rglob("*.html")):
        page.goto(address.as_uri())
        assert page.title().endswith(TITLE)
        assert page.locator(".md-header__title").inner_text().strip() == TITLE
        assert TITLE[:39] in page.locator(".md-copyright").inner_text()
        assert page.evaluate("[...document.scripts].filter(script => script.text.startsWith('alert')).length") == 0
        assert "<i>{size}" not in address.read_text(encoding="utf-8")


def test_stored_formulas_are_ranked_as_design_ranks_them(visit, tmp_path):
    """Two groups have fewer gears than one of six pairs. With every plain formula stored, nothing is searched."""
    formulas = (f"--formula={name}" for name in ("4", "2x2", "6", "3x2", "2x3"))
    (tmp_path / "r40.toml").write_text(NO_READY)
    site = build(tmp_path, "--profile", tmp_path / "r40.toml", "--lang", "en", "--phi", "1.26", *formulas)
    page, firsts = visit(f"{site.as_uri()}/index.html"), [10, 12.5, 18, 28, 45, 71]
    asked = [{"first": first, "steps": 6, "layout": layout} for first in firsts for layout in ("practical", "textbook")]
    for request in [*asked, *({"first": first, "steps": 4} for first in firsts)]:
        best = design(phi=1.26, **request).recommended
        teeth = ask(page, f"phi=1.26&{urlencode(request)}").locator(".advice .teeth").all_text_contents()
        assert " ".join(group.replace(" ", ",") for group in teeth) == best.teeth, request
    assert ask(page, "first=10&steps=6&phi=1.26").locator(".count").all_text_contents()[-2:] == ["10 gears", "12 gears"]
    assert page.workers == []
    compared = site / "compare/1.26-4.js"
    compared.write_text(re.sub(r'"rows":\[\[[^\]]*\],', '"rows":[', compared.read_text("utf-8"), count=1), "utf-8")
    assert re.search(r"compare/1.26-4.js, row 1.26-\S+: is missing", run("verify", site.parent, code=1).stdout)
