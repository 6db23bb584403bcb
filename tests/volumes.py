"""Making small editions in this process, and reading their volumes back."""

import math
import re
from contextlib import closing
from functools import cache
from itertools import accumulate
from operator import mul

import pypdfium2
from pypdf import PdfReader

from toothtables.building.cache import Cache
from toothtables.building.searching import search_entry
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.teeth import parse_teeth
from toothtables.standards.loading import load_profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition

MM = 72 / 25.4
NO_READY = "\n[ready]\nspeeds = []\n"


def small_edition(folder, settings, *names):
    """The entries such as `1.41-3x2`, under a profile with the given text. It has no ready drives."""
    (folder / "profile.toml").write_text(settings if NO_READY in settings else settings + NO_READY, encoding="utf-8")
    profile = load_profile(folder / "profile.toml")
    phis = {phi.name: phi for phi in profile.table_phis}
    entries = tuple(Entry.of(profile, phis[phi], Formula.named(name)) for phi, name in (n.split("-") for n in names))
    edition = Edition(profile, entries, ("en", "ru"), folder, whole=False)
    for entry in entries:
        search_entry(edition, Cache(folder / "cache"), entry)
    return edition


@cache
def page_lines(path):
    """Each page's lines, with single spaces for all white space."""
    with closing(pypdfium2.PdfDocument(path)) as document:
        # PDFium marks a hyphen at the end of a line.
        texts = [page.get_textpage().get_text_range().replace("\ufffe", "-") for page in document]
    return [[" ".join(line.split()) for line in text.splitlines() if line.strip()] for text in texts]


@cache
def page_texts(path):
    return [" ".join(lines) for lines in page_lines(path)]


def page_feet(path):
    with closing(pypdfium2.PdfDocument(path)) as document:
        feet = [page.get_textpage().get_text_bounded(0, 0, page.get_width(), 15 * MM) for page in document]
    return [" ".join(foot.split()) for foot in feet]


def whole_text(path):
    return " ".join(page_texts(path))


def bookmarks(path):
    """Each bookmark's title and page, from 1."""
    reader = PdfReader(path)

    def walk(items):
        for item in items:
            if isinstance(item, list):
                yield from walk(item)
            else:
                yield " ".join(item.title.split()), reader.get_destination_page_number(item) + 1

    return list(walk(reader.outline))


def fonts(path):
    """Each embedded font's name, once for every program that has it."""
    found = {font.idnum: font for page in PdfReader(path).pages for font in page["/Resources"]["/Font"].values()}
    return [font["/BaseFont"] for font in found.values()]


def font_names(path):
    return {re.sub(r"^/\w+\+|-", "", name) for name in fonts(path)}


def smallest_type(path, start=1):
    """In points, after every scaling, from a page on."""
    sizes = set()
    with closing(pypdfium2.PdfDocument(path)) as document:
        for index in range(start - 1, len(document)):
            for text in document[index].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT]):
                matrix = text.get_matrix()
                sizes.add(text.get_font_size() * math.hypot(matrix.c, matrix.d))
    return round(min(sizes), 2)


def text_in_margins(path):
    """The pages and words that stand outside the type area, which lies 19 mm from the spine and 12 from the edge."""
    found = []
    with closing(pypdfium2.PdfDocument(path)) as document:
        for number, page in enumerate(document, 1):
            (width, height), text = page.get_size(), page.get_textpage()
            left, right = (19 * MM, width - 12 * MM) if number % 2 else (12 * MM, width - 19 * MM)
            strips = (0, 0, left - 1, height), (right + 1, 0, width + 500, height), (0, -500, width, 5 * MM)
            found += [(number, word) for strip in strips for word in text.get_text_bounded(*strip).split()]
    return found


def marks_due(row, series):
    """The signs that a row of the data should carry, worked out one path at a time."""
    phi, formula = float(row["phi"]), Formula.named(row["formula"])
    stride, first = round(series.per_decade * math.log10(phi)), series.index(float(row["first"]))
    groups = [[way.ratio for way in stage] for stage in parse_teeth(row["teeth"])]
    worst = fastest = 0
    for path in formula.choices():
        ratios = (group[pair] for group, pair in zip(groups, path, strict=True))
        *shafts, spindle = accumulate(ratios, mul, initial=float(row["input_speed"]))
        worst = max(worst, abs(spindle / series.at(first + stride * formula.step_of(path)).nominal - 1))
        fastest = max(fastest, *shafts)
    a_step_more = series.at(first + stride * (formula.steps - 1)).nominal * series.phi(stride).exact
    return "†" * (row["split_block"] == "true") + "‡" * (worst > (phi - 1) / 10) + "↑" * (fastest > a_step_more)
