import json
import shutil

import pytest

from browsing import chromium, served
from toothtables.common.resources import SITE
from toothtables.publish.site.data import finder_settings, write_data
from toothtables.publish.site.words import finder_words
from toothtables.tables.edition import Edition
from toothtables.typesetting.language import language


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def scripts_under(browser, tmp_path_factory):
    """Opens, from a folder, a page with the finder's scripts and no tables, set up for a profile."""

    def open_page(profile, code="en"):
        folder, lang = tmp_path_factory.mktemp("scripts"), language(code)
        edition = Edition(profile, (), (code,), folder, False)
        write_data(edition, folder)
        scripts = shutil.copytree(SITE / "theme/assets/finder", folder / "assets/finder")
        settings = finder_settings(edition, lang) | {"top": "", "words": finder_words(profile, lang)}
        html = f'<html lang="{code}"><script id="settings" type="application/json">{json.dumps(settings)}</script>'
        (folder / "index.html").write_text(html, encoding="utf-8")
        page = browser.new_page()
        page.goto((folder / "index.html").as_uri())
        names = "text kinematics formulas constant merit finishing drive request loading searching"
        for name in names.split():
            page.add_script_tag(path=scripts / f"{name}.js")
        return page

    return open_page


@pytest.fixture(scope="module")
def site(sample_edition):
    return sample_edition / "site"


@pytest.fixture(scope="module")
def folder(site):
    return f"{site.as_uri()}/"


@pytest.fixture(scope="module")
def server(site):
    with served(site) as address:
        yield address


@pytest.fixture(params=["folder", "server"])
def top(request):
    """The site's address, as a folder and then under a sub-path of a local server."""
    return request.getfixturevalue(request.param)


@pytest.fixture
def visit(browser):
    """Opens a page. Whatever the test does there, no script may fail and no request may fail or leave the site."""
    contexts, faults = [], []

    def open_page(address, width=1280, **options):
        context = browser.new_context(viewport={"width": width, "height": 844}, reduced_motion="reduce", **options)
        contexts.append(context)
        home = "/".join(address.split("/")[:3]) + "/"
        context.route(lambda url: not url.startswith((home, "blob:")), lambda route: route.abort())
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("request", lambda request: request.url.startswith((home, "blob:")) or faults.append(request.url))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
