"""MkDocs makes each page's shell: its navigation and its contents list.

The bodies go in afterwards, one at a time. So Markdown never reads a figure or a user's text, and memory stays flat.
"""

import json
import os
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from markupsafe import Markup, escape

from toothtables.common.resources import SITE
from toothtables.publish.site.pages import Contents, Page, language_folder, pages_of, top_of
from toothtables.publish.site.screen import HEADING, is_wide
from toothtables.tables.edition import Edition
from toothtables.typesetting.language import Language, language
from toothtables.typesetting.rendering import render

_BODY = "<!-- body -->"


def write_pages(edition: Edition, lang: Language, contents: Contents, folder: Path) -> None:
    """Write one language's pages and assets into the site's folder."""
    pages = pages_of(contents)
    target = folder / language_folder(lang.code)
    with TemporaryDirectory(dir=folder.resolve().parent) as scratch:
        source, built = Path(scratch, "source"), Path(scratch, "built")
        for page in pages:
            path = source / f"{page.address}.md"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(_markdown(page).encode())
        _run_mkdocs(edition, lang, _navigation(contents), source, built)
        for page in pages:
            path = built / f"{page.address}.html"
            shell = re.sub(r"\n\s+", "\n", path.read_text(encoding="utf-8"))
            path.write_bytes(shell.replace(_BODY, page.body()).encode())
        for path in filter(Path.is_file, built.rglob("*")):
            place = target / path.relative_to(built)
            place.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, place)


def _navigation(contents: Contents) -> list[dict[str, Any]]:
    return [
        {escape(name): f"{item.address}.md" if isinstance(item, Page) else _navigation(item)} for name, item in contents
    ]


def _markdown(page: Page) -> str:
    """A page's headings, from which MkDocs makes its contents list."""
    headings = HEADING.findall(page.prose)
    hidden = ["navigation"] * page.alone + ["toc"] * (is_wide(page.prose) or not headings)
    meta = {"title": escape(page.title), "hide": hidden}
    blocks = [f"# {_literal(escape(page.title))} {{#content}}"]
    blocks += [f"{'#' * int(level)} {_literal(heading)} {{#{anchor}}}" for level, anchor, heading in headings]
    return f"---\n{json.dumps(meta)}\n---\n" + "\n\n".join(blocks) + "\n"


def _literal(html: str) -> str:
    """The text of some HTML, in Markdown that stands for itself.

    >>> _literal("<p>*a* &lt;b&gt;</p>")
    '&#42;a&#42; &#60;b&#62;'
    """
    text = Markup(html).striptags()
    return re.sub(r"[!-/:-@\[-`{-~]", lambda mark: f"&#{ord(mark[0])};", text)


def _run_mkdocs(edition: Edition, lang: Language, nav: list[dict[str, Any]], source: Path, built: Path) -> None:
    os.environ["NO_MKDOCS_2_WARNING"] = "1"
    from mkdocs.commands.build import build  # after the line above, and only in the worker that needs it
    from mkdocs.config import load_config

    config = load_config(
        str(SITE / "mkdocs.yml"),
        site_name=escape(lang.title(edition.profile.title)),
        copyright=render("site/imprint.html", lang, profile=edition.profile),
        nav=nav,
        docs_dir=str(source),
        site_dir=str(built),
    )
    config.theme["language"] = lang.code
    config.theme.static_templates = set()  # a sitemap and a 404 page both need to know where the site is published
    light, dark = config.theme["palette"]
    light["toggle"]["name"] = lang.gettext("Switch to dark mode")
    dark["toggle"]["name"] = lang.gettext("Switch to light mode")
    config.extra["licences"] = lang.gettext("Licences of the theme and the typeface")
    config.extra["search_hint"] = lang.gettext("Type a formula, φ, a number of speeds, a row’s label or any words")
    config.extra["search_failed"] = lang.gettext("The search did not load. Check the connection, and reload the page.")
    config.extra["top"] = top_of(lang)
    config.extra["languages"] = [
        {"code": code, "name": language(code).own_name, "folder": language_folder(code)}
        for code in edition.languages
        if code != lang.code
    ]
    build(config)
