"""HTML to PDF: in the project's font, the same bytes every time, and with nothing fetched from anywhere."""

import contextlib
import io
import logging
import os
import shutil
import sys
import unicodedata
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from toothtables.common.problems import InputError
from toothtables.common.resources import TEMPLATES
from toothtables.typesetting.fonts import FONT_FAMILY, FONT_FILES, open_font

_TYPE = f"""
html, pre, code, kbd, samp {{ font-family: "{FONT_FAMILY}" }}
html {{ font-variant-ligatures: none }}
em, i, var, cite, dfn, address {{ font-style: normal }}
em {{ font-weight: 600 }}
"""

_INSTALL_PANGO = {
    "apt-get": "sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "sudo dnf install pango",
    "apk": "sudo apk add pango harfbuzz-subset",
    "pacman": "sudo pacman -S pango",
}


def require_pango(otherwise: str = "") -> None:
    """Refuse, with the command that mends it, where no PDF can be made. `otherwise` names a way to do without."""
    try:
        # WeasyPrint prints advice of its own to standard output before it fails.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint  # noqa: F401
    except OSError as problem:
        cause = " ".join(str(problem).split()).rstrip(".")
        raise InputError(
            f"PDFs need the Pango library, which could not be loaded: {cause}. {_remedy()} {otherwise}".rstrip()
        ) from None


def _remedy() -> str:
    """On macOS and Windows an installed library may still lie where this Python does not look."""
    if sys.platform == "darwin":
        return (
            "Install it with `brew install pango`. If it is installed, show this Python where with "
            '`export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib:$DYLD_FALLBACK_LIBRARY_PATH"`.'
        )
    if sys.platform == "win32":
        return (
            "Install it in MSYS2 with `pacman -S mingw-w64-x86_64-pango`. If it is installed, "
            "set WEASYPRINT_DLL_DIRECTORIES to the folder that holds its DLLs."
        )
    command = next((line for tool, line in _INSTALL_PANGO.items() if shutil.which(tool)), _INSTALL_PANGO["apt-get"])
    return f"Install it with `{command}`."


def typeset(html: str, stylesheets: Sequence[str] = ()) -> Any:
    """Lay a page out as a WeasyPrint document, for `pdf_bytes`. `stylesheets` are paths under `templates/`.

    The page itself can fetch nothing, so its drawings and any further style must be inline.
    """
    require_pango()
    from weasyprint import CSS, HTML, URLFetcher

    # Where fontTools has to subset the fonts, it would stamp them with the time.
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")
    nothing = URLFetcher(allowed_protocols=())
    styles = (_TYPE, *((TEMPLATES / name).read_text(encoding="utf-8") for name in stylesheets))
    return HTML(string=html, url_fetcher=nothing).render(
        font_config=_fonts(), stylesheets=[CSS(string=style, url_fetcher=nothing) for style in styles]
    )


def _fonts() -> Any:
    from weasyprint import CSS, URLFetcher
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcherResponse

    class Faces(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            return URLFetcherResponse(url, _font_file(int(url.removeprefix("font:"))))

    fonts = FontConfiguration()
    faces = "".join(
        f'@font-face {{ font-family: "{FONT_FAMILY}"; font-weight: {weight}; src: url("font:{weight}") }}'
        for weight in FONT_FILES
    )
    CSS(string=faces, font_config=fonts, url_fetcher=Faces())
    return fonts


@cache
def _font_file(weight: int) -> bytes:
    file = io.BytesIO()
    with open_font(weight) as font:
        # A revision above any release's, so that a copy installed on the system is never preferred.
        font["head"].fontRevision = 100
        font.save(file)
    return file.getvalue()


def pdf_bytes(document: Any, warn: bool = True) -> bytes:
    """A typeset document as a PDF in which × is searched and copied as x, so that 3×3×2 is found as it is typed.

    With `warn`, the user is told of letters that no font has.
    """

    def times_as_x(_: Any, pdf: Any) -> None:
        for lines in (getattr(part, "stream", []) for part in pdf.objects):
            if b"begincmap" in lines[:3]:
                lines[:] = [line.replace(b"> <00d7>", b"> <0078>") for line in lines]

    pdf = bytes(document.write_pdf(finisher=times_as_x))
    if warn:
        missing = {chr(code) for font in document.fonts.values() for code in font.missing}
        warn_of_boxes(missing, "Install a font that has them, such as one of the Noto family, and make the PDF again.")
    return pdf


def warn_of_boxes(letters: Collection[str], remedy: str) -> None:
    if not letters:
        return
    first = min(letters)
    listed = " ".join(letter if letter.isprintable() else f"U+{ord(letter):04X}" for letter in sorted(letters))
    logging.getLogger(__name__).warning(
        f"Warning: these letters could not be drawn, and the PDF shows a box for each: {listed} "
        f"(the first is U+{ord(first):04X}, {unicodedata.name(first, 'which has no name')}). {remedy}"
    )


def write_pdf(html: str, path: Path, stylesheets: Sequence[str] = ()) -> int:
    """Write a page as a PDF, as `typeset` lays it out, and return the number of pages."""
    document = typeset(html, stylesheets)
    path.write_bytes(pdf_bytes(document))
    return len(document.pages)
