"""The site's pages: links, search, languages, and use on a phone, in the dark and without JavaScript."""

import json
import re
import zipfile
from functools import cache
from html import unescape
from urllib.parse import unquote, urlsplit

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from browsing import ask
from running import ROOT
from toothtables.kinematics.formula import Formula
from toothtables.publish.site.downloads import gather_downloads

VIEWS = ["first=45&steps=18&phi=1.41", "first=45&last=2000&steps=12", "first=45&phi=1.41&formula=6x2&motor=1440"]
SHEET = "row=1.12-6x3x2-31.5-P247&motor=1440"


@cache
def anchors(path):
    return set(re.findall(r' id="([^"]+)"', path.read_text(encoding="utf-8")))


def broken_links(site):
    for page in site.rglob("*.html"):
        for link in set(re.findall(r'(?:href=|src=|url\()"([^"]*)"', page.read_text(encoding="utf-8"))):
            address = urlsplit(unescape(link))
            target = (page.parent / unquote(address.path)).resolve() if address.path else page
            inside = not address.scheme and target.is_relative_to(site) and target.is_file()
            if not inside or (address.fragment and address.fragment not in anchors(target)):
                yield f"{page.relative_to(site)}: {link}"


def test_no_link_is_broken_or_leaves_the_site(site):
    assert list(broken_links(site.resolve())) == []


@pytest.mark.edition
def test_no_link_of_the_whole_edition_is_broken():
    site = ROOT / "output/site"
    manifest = json.loads((ROOT / "output/data/manifest.json").read_bytes())
    formulas = {
        (each["phi"], Formula.named(each["formula"]).slug)
        for each in manifest["catalogue"] + manifest["more_catalogue"]
    }
    assert {(page.parent.name, page.stem) for page in site.glob("ru/tables/*/[0-9]*.html")} == formulas
    assert len(formulas) >= 171 + 97
    assert list(broken_links(site.resolve())) == []


def test_a_table_page_reads_without_javascript(visit, folder, sample_edition):
    files = (pd.read_csv(sample_edition / f"data/{name}.csv", dtype={"phi": str}) for name in ("rows", "more-rows"))
    selected = pd.concat(files).query("selected.notna() or best").sort_values("first", kind="stable")
    rows = selected.query("phi == '1.41' and formula == '3x2x2'")
    page = visit(f"{folder}index.html", java_script_enabled=False)
    page.locator("#start").get_by_role("link", name="1.41").click()
    page.locator(".chip", has_text="31·23·26").click()
    expect(page.locator(".rows tbody")).to_have_count(40)
    assert page.locator(".teeth").all_inner_texts() == list(rows.teeth.str.split().explode().str.replace(",", " "))
    assert [*map(float, page.locator(".scatter").all_inner_texts())] == pytest.approx(list(rows.scatter), abs=6e-5)
    expect(page.locator("tr.compact .name").first).to_contain_text("may not be buildable")
    expect(page.locator("#content")).to_contain_text("The search was exhaustive")
    expect(page.locator("#content svg")).to_be_visible()
    page.goto(f"{folder}tables/1.41/6x2.html")
    expect(page.get_by_text("The practical table is empty")).to_have_count(40)
    page.goto(f"{folder}tables/1.41/index.html")
    expect(page.locator("#steps-12 .chip")).to_have_text(["31·23·26 14 gears", "61·26 16 gears"])
    page.locator("#steps-16 .chip").click()
    expect(page.locator(".rows tbody")).to_have_count(40)
    rows = selected.query("phi == '1.41' and formula == '2x2x2x(1+1)'")
    assert page.locator(".rows .label").all_inner_texts() == list(rows.label)
    expect(page.locator("tr.textbook .name").first).to_contain_text("textbook")


def test_a_table_page_marks_its_rows_and_explains_its_columns(visit, folder):
    page = visit(f"{folder}tables/1.12/6x3x2.html", width=390)
    row = page.locator('[data-label="1.12-6x3x2-10.6-T258"]')
    expect(row).to_contain_text("outside the textbook tolerance")
    expect(row.locator(".label")).to_have_text("1.12-6x3x2-10.6-T258", use_inner_text=True)
    expect(page.locator('[data-label="1.12-6x3x2-10.6-C213"]')).not_to_contain_text("outside")
    page.get_by_text("What the columns and marks mean").click()
    heads = [head.split(",")[0] for head in page.locator(".rows thead th").all_text_contents()]
    explained = page.locator(".key dt").all_text_contents()
    assert [head for head in heads if head not in explained] == ["Row", "Teeth and ratios"]
    assert set(page.locator(".rows .flag").all_text_contents()) <= set(explained)


@pytest.mark.parametrize("width", [390, 1100])
def test_the_keyboard_reaches_nothing_that_is_shut_away(visit, folder, width):
    page = visit(f"{folder}tables/1.41/index.html", width=width)
    on_screen = "({ left, width } = document.activeElement.getBoundingClientRect()), left >= 0 && left < innerWidth"
    for _ in range(12):
        page.keyboard.press("Tab")
        assert page.evaluate(on_screen), page.evaluate("document.activeElement.outerHTML")
    page.locator(".md-header [for=__drawer]").press("Enter")
    expect(page.locator(".md-sidebar--primary a", has_text="3×2×2")).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(page.locator("#__drawer")).not_to_be_checked()
    expect(page.locator(".md-header [for=__drawer]")).to_be_focused()


def test_the_worked_example_lists_its_steps(visit, folder):
    page = visit(f"{folder}guide/example.html")
    assert page.locator(".contents a").all_text_contents() == page.locator("#content h2").all_text_contents()


def test_the_language_switch_keeps_the_place(visit, top):
    page = visit(f"{top}index.html?{SHEET}")
    page.get_by_role("link", name="Русский").click()
    expect(page.locator('[data-slot="scatter"]')).to_have_text("1,9152 %")
    expect(page.locator('[data-slot="constant"]')).to_have_text("20/38")
    page.goto(f"{top}ru/tables/1.12/6x3x2.html#from-10")
    page.locator('[id="from-31.5"]').evaluate("selection => selection.scrollIntoView()")
    page.get_by_role("link", name="English").click()
    expect(page).to_have_url(f"{top}tables/1.12/6x3x2.html#from-31.5")


@pytest.mark.parametrize(("language", "width", "scheme"), [("", 390, "light"), ("ru/", 1220, "dark")])
def test_axe_finds_nothing_serious_and_nothing_overflows(visit, folder, language, width, scheme):
    page = visit(f"{folder}{language}index.html", width=width, color_scheme=scheme)
    expect(page.locator("body")).to_have_attribute("data-md-color-scheme", "slate" if scheme == "dark" else "default")

    def faults():
        # A long table repeats itself, and axe is slow.
        page.evaluate(
            "document.querySelectorAll('.rows [id^=from]:nth-of-type(n+5), tr:nth-child(n+9)').forEach(r => r.remove())"
        )
        found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
        serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
        return serious + [("overflow", "")] * (page.evaluate("document.documentElement.scrollWidth") > width)

    assert faults() == []
    sized = "motor=1440&power=15&teeth=125/250*0.985 24/48,30/42,36/36 19/53,36/36"
    for query in [*VIEWS, "motor=1440&teeth=20/4O", sized, SHEET]:
        ask(page, query)
        assert faults() == [], query
    for address in ("tables/1.12/index", "tables/1.12/6x3x2", "guide/example", "downloads"):
        page.goto(f"{folder}{language}{address}.html")
        assert faults() == [], address


def test_the_home_page_is_light(visit, server, site):
    page = visit(f"{server}ru/index.html")
    page.wait_for_load_state("networkidle")
    sizes = page.evaluate("performance.getEntries().map(entry => entry.decodedBodySize ?? 0)")
    assert (site / "ru/index.html").stat().st_size < sum(sizes) < 500_000


def test_downloads_are_the_editions_files(visit, folder, site, sample_edition):
    page = visit(f"{folder}downloads.html")
    files = [*(sample_edition / "pdf").rglob("*.pdf"), *(sample_edition / "data").glob("[a-z]*")]
    expect(page.locator(".downloads a")).to_have_count(len(files))
    keyed = ", ".join(page.locator(".columns dt").all_text_contents()).split(", ")
    assert sorted(keyed) == sorted(pd.read_csv(sample_edition / "data/more-rows.csv", nrows=0).columns)
    for file in files:
        address = f"downloads/{file.relative_to(sample_edition).as_posix().partition('/')[2]}"
        assert (site / address).read_bytes() == file.read_bytes()
        figure, unit = page.locator(f'tr:has([href="{address}"]) td').last.inner_text().split()
        assert float(figure) * {"kB": 1e3, "MB": 1e6}[unit] == pytest.approx(file.stat().st_size, rel=0.05, abs=1e3)


def test_the_site_carries_the_notices_of_what_it_bundles(site):
    text = (site / "licences.txt").read_text(encoding="utf-8-sig")
    notices = dict(re.findall(r"^(.+)\n=+\n\n([\s\S]*?)(?=\n\n\n.+\n=+\n|\Z)", text, re.MULTILINE))
    assert "Martin Donath" in notices["Material for MkDocs"] and "hereby granted" in notices["Material for MkDocs"]
    assert "Zeno Rocha" in notices["clipboard"]
    assert all(re.search("Copyright|©|Licen[cs]e|LICENSE", notice) for notice in notices.values())
    assert "licences.txt" in (site / "ru/tables/index.html").read_text(encoding="utf-8")


def test_a_large_csv_is_packed_repeatably(tmp_path):
    rows = tmp_path / "rows.csv"
    rows.write_bytes(b"29/40\n" * 1_000_000)
    (download,) = gather_downloads([rows], tmp_path / "site")
    with zipfile.ZipFile(tmp_path / "site" / download.address) as archive:
        assert archive.read("rows.csv") == rows.read_bytes()
        assert archive.getinfo("rows.csv").date_time == (1980, 1, 1, 0, 0, 0)
    assert download.size < rows.stat().st_size / 10
