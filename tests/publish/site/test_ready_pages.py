"""The pages of ready drives: what leads to them, and the sheets that their cells open."""

import csv
import re

import pytest
from playwright.sync_api import expect

from finder_sheets import SHOWN

DRIVE = "ready/1.41.html#steps-12-to-2000"


def test_a_table_page_and_the_search_lead_to_the_drive(visit, folder):
    page = visit(f"{folder}tables/1.41/3x2x2.html", java_script_enabled=False)
    page.get_by_role("link", name="Ready drive, 45 to 2000").click()
    assert page.url == folder + DRIVE
    expect(page.locator("tbody:target")).to_contain_text("45 – 2000")
    page = visit(f"{folder}ru/index.html", width=1280)
    page.locator(".md-search__input").fill("12 скоростей от 45 до 2000")
    expect(page.locator(".md-search-result a").first).to_have_attribute("href", re.compile(f"{DRIVE}$"))


def test_each_cell_opens_a_sheet_with_its_modules(visit, folder, sample_edition):
    lines = list(csv.DictReader((sample_edition / "data/ready-drives.csv").read_text(encoding="utf-8").splitlines()))
    page = visit(f"{folder}ready/1.41.html")
    queries = page.locator(".ready a").evaluate_all("links => links.map(link => link.search.slice(1))")
    page.locator(".ready a").first.click()
    expect(page.locator("#sheet")).to_be_visible()
    for line, sheet in zip(lines, page.evaluate(SHOWN, queries), strict=True):
        assert [stage[1] for stage in sheet["stages"]] == list(map(float, line["modules"].split()))
        assert sheet["passed"] and sheet["tolerance"] and not sheet["unsound"]


@pytest.mark.parametrize("width", [360, 1000, 1280])
def test_the_page_is_no_wider_than_the_window(visit, folder, width):
    page = visit(f"{folder}ru/ready/1.41.html", width=width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
