"""The project's font for text that is drawn straight onto a page: its widths, and its embedding in a PDF.

A letter's code in the PDF is its Unicode number, so text is encoded once, whatever volume it goes into.
"""

import hashlib
import io
import re
from collections.abc import Collection
from functools import cache, lru_cache
from string import ascii_uppercase

from fontTools.subset import Options, Subsetter
from pypdf.generic import PdfObject

from toothtables.publish.handbook.objects import Objects
from toothtables.typesetting.fonts import FONT_FILES, open_font

UNITS_PER_EM = 1000
REGULAR, SEMIBOLD = 400, 600

_MISSING = ".notdef"
_BFCHARS_A_BLOCK = 100
_SEARCHED_AS = {"×": "x", "\N{NO-BREAK SPACE}": " "}
_STRING = re.compile(r"<([0-9a-f]+)>")
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")


@cache
def _advances(weight: int) -> tuple[dict[str, int], int]:
    """Each letter's width, and that of the box which stands for a letter that the font lacks."""
    with open_font(weight) as font:
        metrics = font["hmtx"]
        letters = {chr(code): glyph for code, glyph in font.getBestCmap().items() if code <= 0xFFFF}
        return {letter: metrics[glyph][0] for letter, glyph in letters.items()}, metrics[_MISSING][0]


def lacking(text: str) -> set[str]:
    """The letters that the project's font does not have."""
    return set(text) - set(_advances(REGULAR)[0])


@lru_cache(maxsize=1 << 16)
def width(text: str, weight: int) -> int:
    """The room that some text takes, in thousandths of the type size. All figures are equally wide.

    >>> width("29/40", 400), width("11/11", 400)
    (2338, 2338)
    """
    advances, missing = _advances(weight)
    return sum(advances.get(letter, missing) for letter in text)


@lru_cache(maxsize=1 << 16)
def encode(text: str) -> str:
    """Text as the string of a content stream.

    >>> encode("1/1")
    '<0031002f0031>'
    """
    return "<{}>".format(_ASTRAL.sub("\N{REPLACEMENT CHARACTER}", text).encode("utf-16-be").hex())


def face_name(weight: int) -> str:
    return f"/R{weight}"


class Faces:
    """The faces of one PDF: composite fonts (ISO 32000-1, 9.7) of just the letters that its pages use."""

    def __init__(self) -> None:
        self._strings: set[str] = set()

    def note(self, operators: str) -> None:
        self._strings.update(_STRING.findall(operators))

    def embed(self, objects: Objects) -> dict[str, PdfObject]:
        letters = sorted(set(bytes.fromhex("".join(self._strings)).decode("utf-16-be")))
        return {face_name(weight): _embedded(weight, letters, objects) for weight in (REGULAR, SEMIBOLD)}


def _embedded(weight: int, letters: Collection[str], objects: Objects) -> PdfObject:
    program = io.BytesIO()
    with open_font(weight) as font:
        known = font.getBestCmap()
        glyphs = {ord(letter): known.get(ord(letter), _MISSING) for letter in letters}
        for table in ("GSUB", "GPOS", "GDEF", "BASE"):
            del font[table]  # A PDF has no use for them, and they are slow to cut.
        subsetter = Subsetter(Options(hinting=False, notdef_outline=True))
        subsetter.populate(glyphs=glyphs.values())
        subsetter.subset(font)
        font.save(program)
    # Different subsets must have different tags: ISO 32000-1, 9.6.4.
    tag = "".join(ascii_uppercase[byte % 26] for byte in hashlib.sha256(program.getvalue()).digest()[:6])
    name, head = f"/{tag}+{FONT_FILES[weight].stem}", font["head"]
    numbers = (font.getGlyphID(glyphs.get(code, _MISSING)) for code in range(max(glyphs, default=0) + 1))
    descriptor = {
        "Type": "/FontDescriptor",
        "FontName": name,
        "Flags": 4,
        "FontBBox": [head.xMin, head.yMin, head.xMax, head.yMax],
        "ItalicAngle": 0,
        "Ascent": font["hhea"].ascent,
        "Descent": font["hhea"].descent,
        "CapHeight": font["OS/2"].sCapHeight,
        "StemV": 80,
        "FontFile2": objects.stream(program.getvalue(), Length1=program.tell()),
    }
    descendant = {
        "Type": "/Font",
        "Subtype": "/CIDFontType2",
        "BaseFont": name,
        "CIDSystemInfo": {"Registry": "Adobe", "Ordering": "Identity", "Supplement": 0},
        "FontDescriptor": objects.add(descriptor),
        "W": [part for letter in letters for part in (ord(letter), [width(letter, weight)])],
        "CIDToGIDMap": objects.stream(b"".join(number.to_bytes(2) for number in numbers)),
    }
    return objects.add(
        {
            "Type": "/Font",
            "Subtype": "/Type0",
            "BaseFont": name,
            "Encoding": "/Identity-H",
            "DescendantFonts": [objects.add(descendant)],
            "ToUnicode": objects.stream(_to_unicode(letters).encode()),
        }
    )


def _to_unicode(letters: Collection[str]) -> str:
    """What lets a reader search and copy the text."""
    lines = [f"{encode(letter)} {encode(_SEARCHED_AS.get(letter, letter))}\n" for letter in letters]
    blocks = (lines[start : start + _BFCHARS_A_BLOCK] for start in range(0, len(lines), _BFCHARS_A_BLOCK))
    return (
        "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n"
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n"
        "/CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n"
        "1 begincodespacerange\n<0000> <ffff>\nendcodespacerange\n"
        + "".join(f"{len(block)} beginbfchar\n{''.join(block)}endbfchar\n" for block in blocks)
        + "endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend"
    )
