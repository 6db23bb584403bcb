"""The site read from a folder in Firefox, which gives every file an origin of its own."""

import shutil

import pytest
from marionette_driver import Wait
from marionette_driver.marionette import Marionette

from toothtables import design


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    browser = Marionette(
        bin=shutil.which("firefox-esr") or shutil.which("firefox"),
        headless=True,
        gecko_log=str(tmp_path_factory.mktemp("firefox") / "log"),
        prefs={"security.fileuri.strict_origin_policy": True},  # as it is for users
    )
    browser.start_session()
    browser.set_window_rect(width=1300, height=900)
    yield browser
    browser.cleanup()
    browser.instance = None  # or it cleans up again, while Python is shutting down


def until(firefox, script):
    return Wait(firefox, timeout=60).until(lambda _: firefox.execute_script(f"return {script}", sandbox=None))


def test_dark_mode_is_kept_from_page_to_page(firefox, folder):
    firefox.navigate(f"{folder}downloads.html")
    for scheme, page in (("slate", "tables/index.html"), ("default", "downloads.html")):
        firefox.find_element("css selector", "[data-md-component=palette] label:not([hidden])").click()
        assert until(firefox, f"document.body.dataset.mdColorScheme === '{scheme}'")
        firefox.navigate(f"{folder}{page}")
        assert until(firefox, f"document.body.dataset.mdColorScheme === '{scheme}'")


def test_a_label_typed_with_no_pause_finds_its_row(firefox, folder):
    firefox.navigate(f"{folder}tables/index.html")
    box = firefox.find_element("css selector", ".md-search__input")
    box.send_keys("12")
    until(firefox, "document.querySelector('.md-search-result__link')")
    box.clear()
    box.send_keys("1.41-3x2x2-45-P219")
    links = "[...document.querySelectorAll('.md-search-result__link')].map(link => link.search).join()"
    until(firefox, f"{links} === '?row=1.41-3x2x2-45-P219'")
    # Any answer that was overtaken comes in the next turns of the event loop.
    firefox.execute_async_script("setTimeout(arguments[0], 500)")
    assert until(firefox, links) == "?row=1.41-3x2x2-45-P219"


def test_the_search_runs_from_a_folder(firefox, folder):
    firefox.navigate(f"{folder}index.html?first=35.5&last=670&steps=18&motor=1440")
    shown = until(firefox, "document.querySelector('.advice')?.innerText")
    best = design(35.5, last=670, steps=18, motor=1440).recommended
    pairs = [str(pair) for stage in best.drive.stages for choice in stage for pair in choice.pairs]
    assert len(pairs) == 9 and " ".join(pairs) in " ".join(word for word in shown.split() if "/" in word)


def test_a_drive_is_sized_from_a_folder(firefox, folder):
    firefox.navigate(f"{folder}index.html?first=180&phi=1.41&steps=6&motor=1440&power=3")
    modules = until(firefox, "document.querySelector('.advice [data-fact=modules]')?.innerText")
    best = design(180, phi=1.41, steps=6, motor=1440, power=3).recommended
    assert modules.split()[:-1] == "; ".join(f"{stage.module:g}" for stage in best.sizing.stages).split()
