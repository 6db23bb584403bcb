"""The notices of all that the site bundles, taken from the installed packages."""

import json
import re
from importlib.metadata import distribution
from itertools import zip_longest
from pathlib import Path

_UNSIGNED = {
    "rxjs": "Copyright (c) 2015-2018 Google, Inc., Netflix, Inc., Microsoft Corp. and contributors. Apache 2.0.",
    "focus-visible": "By its contributors, under the W3C Software and Document License:\n"
    "https://www.w3.org/Consortium/Legal/2015/copyright-software-and-document",
    "material-design-color": "Copyright (c) Denis Malinochkin. MIT.",
}
"""Libraries in Material's bundles whose code carries no notice."""

_SIGNED = re.compile(r"/\*(?:(?!\*/).)*?(?:Copyright|©).*?\*/", re.DOTALL)


def write_notices(folder: Path) -> None:
    theme = Path(str(distribution("mkdocs-material").locate_file("material/templates")))
    notices = {
        "Material for MkDocs": _licence("mkdocs-material", "LICENSE"),
        "Material Design Icons": (theme / ".icons/material/LICENSE").read_text(encoding="utf-8"),
        "Octicons": (theme / ".icons/octicons/LICENSE").read_text(encoding="utf-8"),
        **_bundled(theme),
        "The typeface": "See fonts/LICENSE.txt.",
        "The Apache License 2.0": _licence("packaging", "LICENSE.APACHE"),
    }
    blocks = ["This site bundles the following. Where a notice names MIT, the terms are those printed first."]
    blocks += [f"{name}\n{'=' * len(name)}\n\n{text.strip()}" for name, text in notices.items()]
    (folder / "licences.txt").write_text("\n\n\n".join(blocks) + "\n", encoding="utf-8-sig", newline="")


def _licence(package: str, name: str) -> str:
    files = distribution(package).files or []
    return next(file for file in files if file.name == name and "-info" in file.parts[0]).read_text(encoding="utf-8")


def _bundled(theme: Path) -> dict[str, str]:
    """Minifying strips the libraries' notices, and the source maps still have them."""
    found: dict[str, str] = {}
    for path in sorted(theme.glob("assets/*/*.map")):
        sources = json.loads(path.read_bytes())
        for source, code in zip_longest(sources["sources"], sources.get("sourcesContent", []), fillvalue=""):
            if (library := re.search(r"node_modules/([^/]+)", source)) and library[1] not in found:
                signed = _SIGNED.search(code)
                found[library[1]] = _UNSIGNED.get(library[1]) or (signed[0] if signed else "")
    return dict(sorted(found.items()))
