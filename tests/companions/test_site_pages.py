"""The companions' chapters as pages of the site."""

import re

import pytest

from browsing import chromium
from running import ROOT
from toothtables.companions import COMPANIONS, companion_chapters
from toothtables.publish.site.downloads import gather_downloads
from toothtables.publish.site.pages import _chapters
from toothtables.publish.site.shell import write_pages
from toothtables.typesetting.language import language

SMALLEST_LABEL = """Math.min(99, ...[...document.querySelectorAll(".drawing > g")].map(drawing => {
    const { width } = drawing.parentNode.getBoundingClientRect();
    return drawing.getAttribute("font-size") * width / drawing.parentNode.viewBox.baseVal.width;
}))"""
OVERFLOW = "Math.max(0, ...[...document.querySelectorAll('.scroll')].map(box => box.scrollWidth - box.clientWidth))"


def check_pages(folder):
    pages = sorted((folder / "companion").glob("*.html"))
    texts = "".join(page.read_text(encoding="utf-8") for page in pages)
    links = re.findall(r'<a href="([^"]+)">[\w-]+\.csv</a>', texts)
    assert len(links) == 5 and all((folder / "companion" / link).is_file() for link in links)
    assert not re.search(r"data/[\w-]+\.csv", texts)
    with chromium() as browser:
        wide, phone = (browser.new_page(viewport={"width": width, "height": 800}) for width in (1280, 390))
        for page in pages:
            wide.goto(page.as_uri())
            phone.goto(page.as_uri())
            assert wide.evaluate(OVERFLOW) <= 1, page
            assert phone.evaluate(SMALLEST_LABEL) >= 10.9, page
            assert phone.evaluate("document.documentElement.scrollWidth") == 390, page


def test_they_link_their_files_and_can_be_read_wide_and_on_a_phone(coarse, built, tmp_path):
    edition, site = built(coarse, *(each.name for each in COMPANIONS)), tmp_path / "site"
    downloads = gather_downloads(sorted(edition.store.glob("*.csv")), site)
    lang = language("en")
    write_pages(edition, lang, _chapters("companion", companion_chapters(edition, lang), downloads, lang), site)
    check_pages(site)
    assert len({file.contents(lang) for file in downloads}) == len(downloads) == 14


@pytest.mark.edition
@pytest.mark.parametrize("folder", ["", "ru"])
def test_in_the_whole_edition_too(folder):
    check_pages(ROOT / "output/site" / folder)
