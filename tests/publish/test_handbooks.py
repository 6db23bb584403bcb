"""The volumes, read back as a reader's program would."""

import csv
import re
from itertools import pairwise
from operator import itemgetter

import pytest
from pypdf import PdfReader

from running import ROOT
from toothtables import __version__
from toothtables.publish.handbook.blocks import worth_printing
from toothtables.publish.handbook.desk import write_desk_handbook
from toothtables.publish.handbook.prose import write_introduction
from toothtables.publish.handbook.tables import write_table_volume
from toothtables.tables.overview import printed_rows
from toothtables.typesetting.language import language
from volumes import (
    bookmarks,
    font_names,
    fonts,
    marks_due,
    page_feet,
    page_lines,
    page_texts,
    small_edition,
    smallest_type,
    text_in_margins,
    whole_text,
)

NAMES = ("handbook", "phi-1.12", "phi-1.41", "introduction")
RENAMED = {"Tables of ready drives": "Ready drives", "Таблицы готовых приводов": "Готовые приводы"}
VOLUMES = [f"{code}/{name}.pdf" for code in ("en", "ru") for name in NAMES]
TABLE_VOLUMES = [name for name in VOLUMES if "phi" in name]
FIRST_TABLE_PAGE = 5

TITLE = '<script>alert(1)</script> {{ 1+1 }} *a* "}</style><img src=x> =A1'
NAME = '"><b>{% x %} \\ works'
HOSTILE = f"extends = 'din804'\npaper = 'Letter'\ntitle = '{TITLE}'\nname = '{NAME}'\n"
IMPRINT = "[imprint]\npublisher = 'Works & <b>Sons'\nyear = '1999'\naddress = 'https://example.org/tables'\n"


@pytest.fixture(scope="module")
def pdf(sample_edition):
    return sample_edition / "pdf"


@pytest.fixture(scope="module")
def selected(sample_edition):
    """With the best rows, and less the compact rows that are no smaller than the practical one of their kind."""
    with (sample_edition / "data" / "rows.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    table, due = itemgetter("phi", "formula", "first"), set()
    for kind in ([row for row in rows if row["selected"]], [row for row in rows if row["best"] == "true"]):
        least = {table(row): int(row["size"]) for row in kind[::-1] if row["layout"] == "practical"}
        due |= {row["label"] for row in kind if row["layout"] == "practical"}
        due |= {row["label"] for row in kind if int(row["size"]) < least.get(table(row), 1000)}
    return [row for row in rows if row["label"] in due]


def volume_of(edition, folder, code="en"):
    path = folder / f"{code}.pdf"
    write_table_volume(edition, edition.phis[0], language(code), path)
    return path


def printed(row, code):
    """The pattern of a row of the data as a volume should have it, from the first pair to the label."""
    lang = language(code)

    def near(value, digits):
        # The data have six decimals, so a figure that ends in a half may have been rounded either way.
        spellings = {lang.number(float(value) + slip, digits) for slip in (-6e-7, 6e-7)}
        return rf"\+?(?:{'|'.join(map(re.escape, spellings))})"

    return " ".join(
        [
            row["teeth"].replace(",", " "),
            row["size"],
            near(row["scatter"], 2),
            f"(?:{near(row['input_speed'], 2)}|{near(row['input_speed'], 3)})",
            near(row["w_max"], 3),
            row["w_max_step"],
            lang.grade(row["grade"]) or "—",
            r"(?:[^\W\d]+\.? )?" + " ".join(near(ratio, 3) for ratio in re.split("[ ,]", row["ratios"])),
            *(near(field, 2) for field in row["fields"].split()),
            near(row["additive_relative"], 2),
            near(row["additive_absolute"], 2),
            near(row["w_min"], 3),
            row["w_min_step"],
            re.escape(row["label"]),
        ]
    )


def test_there_is_a_desk_handbook_a_volume_for_each_phi_and_an_introduction(pdf):
    assert sorted(path.relative_to(pdf).as_posix() for path in pdf.rglob("*.pdf")) == sorted(VOLUMES)


@pytest.mark.parametrize("name", TABLE_VOLUMES)
def test_every_selected_row_is_printed_whole_once_and_in_order(pdf, selected, r40, name):
    rows = [row for row in selected if f"phi-{row['phi']}.pdf" in name]
    pages = page_texts(pdf / name)[FIRST_TABLE_PAGE - 1 :]
    page_of = [(label, page) for page in pages for label in re.findall(r"\S+-[PC]\d+", page)]
    assert rows
    assert [label for label, _ in page_of] == [row["label"] for row in rows]
    for row, (_, page) in zip(rows, page_of, strict=True):
        found = re.search(rf"(\S+) {printed(row, name[:2])}", page)
        assert found, row["label"]
        assert re.sub("[^†‡↑]", "", found[1]) == marks_due(row, r40.series)
        assert found[1].startswith(("best", "лучш")) == (row["best"] == "true" and row["layout"] == "practical")
        assert found[1].startswith(("compact", "комп")) == (row["layout"] == "compact")


def test_a_compact_row_is_printed_only_where_it_is_smaller():
    def row(first, selected, size):
        layout = "compact" if selected == "compact" else "practical"
        return {"first": first, "selected": selected, "layout": layout, "size": size, "best": False}

    practical = [row(first, "smallest+accurate", 200) for first in (10, 20, 30)]
    compact = [row(10, "compact", 199), row(20, "compact", 200), row(30, "compact", 201), row(40, "compact", 300)]
    assert worth_printing([*practical, *compact]) == [*practical, compact[0], compact[3]]


def test_a_second_reader_finds_a_row_as_two_lines(pdf, selected):
    row = next(row for row in selected if row["label"].startswith("1.12-6x3x2-10-P"))
    page = dict(bookmarks(pdf / "ru/phi-1.12.pdf"))["6x3x2 (6₁·3₆·2₁₈)"]
    lines = PdfReader(pdf / "ru/phi-1.12.pdf").pages[page - 1].extract_text().splitlines()
    assert any(re.search(printed(row, "ru"), " ".join(" ".join(two).split())) for two in pairwise(lines))


@pytest.mark.parametrize("name", VOLUMES)
def test_contents_bookmarks_and_links_lead_to_their_headings(pdf, name):
    pages, marks, reader = page_texts(pdf / name), bookmarks(pdf / name), PdfReader(pdf / name)
    contents = re.sub(r"( ?\.){3,}|( \.)+(?= )", "", pages[2])
    assert marks[0][1] == 3
    assert len(marks) > 3
    for title, page in marks[1:]:
        assert f"{title} {page} " in contents or ("handbook" in name and " · " in title)
    marks = [mark for mark in marks if " · " not in mark[0]]
    for title, page in marks[1:]:
        words = RENAMED.get(title, title).split()[-2 if "φ" in title else 0 :]
        assert all(word.strip("()") in pages[page - 1] for word in words)
    links = [reader.named_destinations[link.get_object()["/Dest"]] for link in reader.pages[2]["/Annots"]]
    assert {reader.get_destination_page_number(link) + 1 for link in links} == {page for _, page in marks[1:]}


@pytest.mark.parametrize("name", VOLUMES)
def test_every_page_has_its_number_and_names_the_profile_and_version(pdf, name):
    imprint = rf"(Profile|Профиль) r40 · toothtables {re.escape(__version__)}"
    title_page, *feet = page_feet(pdf / name)
    assert re.fullmatch(imprint, title_page)
    for number, foot in enumerate(feet, 2):
        assert re.fullmatch(f"{number} ?{imprint}|{imprint} ?{number}", foot), number


def test_a_table_page_says_where_it_is_and_repeats_the_heads_and_warnings(pdf):
    for page in page_texts(pdf / "en/phi-1.41.pdf")[FIRST_TABLE_PAGE - 1 :]:
        places = re.findall(r"1\.41-(\S+)-(\S+)-[PC]\d+", page)
        assert f"φ 1.41 · 12 speeds · {places[0][0]} " in page
        assert f"First speeds from {places[0][1]} to {places[-1][1]} " in page
        assert "z₁/z₂ Σz C, % N max step Grade" in page
        assert re.search("Upper line: teeth.*Lower line: each pair’s ratio i.*tolerance of ±4.1 %", page)
        assert "may not be buildable" in page
        assert "leaves out the constant pair" in page


def test_a_formula_opens_with_its_grid_limits_and_the_cause_of_empty_tables(pdf):
    starts = dict(bookmarks(pdf / "en/phi-1.41.pdf"))
    plain, empty = (
        page_texts(pdf / "en/phi-1.41.pdf")[starts[name] - 1] for name in ("3x2x2 (3₁·2₃·2₆)", "6x2 (6₁·2₆)")
    )
    assert re.search(r" 10 12 I II III IV .*Figure 2\. Structural grid Table 2\. Teeth for 3x2x2 at φ 1.41", plain)
    assert "from 18, tooth sum up to 120, ratios from 0.245 to 2.05" in plain
    assert "The search was exhaustive" in plain
    assert "is empty" not in plain
    assert empty.count(": slow early shafts.") == 1


@pytest.mark.parametrize("name", VOLUMES)
def test_the_type_is_our_own_and_large_enough(pdf, name):
    assert all(font.startswith("SourceSansPro") for font in font_names(pdf / name))
    assert smallest_type(pdf / name) >= 7.5


@pytest.mark.parametrize("name", VOLUMES)
def test_no_two_font_subsets_share_a_tag(pdf, name):
    tags = [re.fullmatch(r"/([A-Z]{6})\+.+", font)[1] for font in fonts(pdf / name)]
    assert len(set(tags)) == len(tags) > 2


@pytest.mark.parametrize("name", VOLUMES)
def test_only_the_thumb_tabs_are_in_the_margins(pdf, name):
    tab = r"φ ([\d.,]+) · \d+ \S+ ·" if "handbook" in name else r"· (\d+) \S+ ·"
    heads = (re.search(tab, lines[0]) for lines in page_lines(pdf / name))
    tabs = [(page, head[1]) for page, head in enumerate(heads, 1) if head]
    ready = (page for page, lines in enumerate(page_lines(pdf / name), 1) if re.search(r"\d \S+, φ [\d.,]+", lines[0]))
    tabs = [(page, "кВт" if name.startswith("ru") else "kW") for page in ready] + tabs
    assert bool(tabs) == ("introduction" not in name)
    assert text_in_margins(pdf / name) == tabs


@pytest.mark.parametrize("code", ["en", "ru"])
def test_the_introduction_cites_true_pages(pdf, code):
    path = pdf / code / "introduction.pdf"
    starts = dict(bookmarks(path))
    cited = re.findall(r"[“«]([^”»]+)[”»] \([pс]\. (\d+)\)", whole_text(path))
    assert len(cited) > 5
    assert [(title, int(page)) for title, page in cited] == [(title, starts[title]) for title, _ in cited]
    assert bookmarks(path)[1][1] == 4, "the contents take one page"
    for phi in ("1.12", "1.41"):
        for title, page in bookmarks(pdf / code / f"phi-{phi}.pdf"):
            if "x" in title:
                assert re.search(
                    rf" {title.split()[0]} [^φ]+φ {phi.replace('.', '[.,]')}, [pс]\. {page}\b", whole_text(path)
                )


def test_a_volume_has_the_same_bytes_whatever_was_typeset_before_it(tmp_path):
    edition = small_edition(tmp_path, "series = 'R10'\nstrides = [3]", "2-2", "2-2x2")
    first = volume_of(edition, tmp_path).read_bytes()
    volume_of(edition, tmp_path, "ru")
    assert volume_of(edition, tmp_path).read_bytes() == first


@pytest.fixture(scope="module")
def din(tmp_path_factory):
    folder = tmp_path_factory.mktemp("din")
    edition = small_edition(folder, f"{HOSTILE}{IMPRINT}[limits]\nmax_sum = 72", "1.41-3x2")
    write_introduction(edition, language("en"), dict.fromkeys(edition.entries, 5), folder / "introduction.pdf")
    write_desk_handbook(edition, language("en"), folder / "handbook.pdf")
    return volume_of(edition, folder), folder / "introduction.pdf", folder / "handbook.pdf"


def test_the_imprint_has_what_the_profile_gives_and_nothing_else(din, pdf):
    for path in din:
        assert "Works & <b>Sons, 1999" in page_texts(path)[0]
        assert f"computed by toothtables {__version__}" in page_texts(path)[1]
        assert "with every row: https://example.org/tables" in page_texts(path)[1]
    assert "The site of this edition" not in page_texts(pdf / "en/handbook.pdf")[1]


def test_a_hostile_title_and_name_stay_text(din):
    for path in din:
        assert TITLE.replace(" ", "") in page_texts(path)[0].replace(" ", "")
        assert PdfReader(path).metadata.title.startswith(TITLE)
        assert all(f"Profile {NAME} (second-hand figures)" in page for page in page_texts(path))


def test_letter_paper(din):
    for path in din:
        assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in PdfReader(path).pages} == {
            (612, 792)
        }
        assert {word for _, word in text_in_margins(path)} <= {"6", "1.41"}


def test_lopsided_bands_are_printed_as_they_are(din):
    assert "with-motor (−2 … +6); gears (−2 … +3)." in page_texts(din[0])[1]
    assert re.search("−2…\\+3 .*Grade: −2…\\+3 gears", page_texts(din[2])[-2])
    assert "lies at +0.5 %, the middle of the strictest band" in whole_text(din[1])


def test_an_r20_edition_nowhere_claims_forty(din):
    for path in din:
        assert "has 20 selections, with first speeds from 10 to 90" in whole_text(path)
        assert "second-hand: they were not read from the standard" in whole_text(path)
        assert not re.search(
            r"(?<!1800 rpm on )R40|40 selections|40 to a decade|/40\b.{0,9}stride|precise-|OST 2|to 120",
            whole_text(path),
        )


WIDE = """
series = 'R10'
strides = [1]
[limits]
min_teeth = 70
max_sum = 200
[grades]
'A works grade with rather a long name' = 0.5
"""


def test_wide_teeth_long_grades_and_rows_with_no_grade_fit(tmp_path):
    edition = small_edition(tmp_path, WIDE, "1.26-3x2")
    rows = worth_printing(printed_rows(edition, edition.entries[0]))
    path = volume_of(edition, tmp_path)
    assert any(not row["grade"] for row in rows)
    assert any(re.search(r"\d{3}", row["teeth"]) for row in rows)
    for row in rows:
        assert re.search(printed({key: str(value) for key, value in row.items()}, "en"), whole_text(path)), row["label"]
    assert {word for _, word in text_in_margins(path)} == {"6"}


def test_empty_tables_say_so(tmp_path):
    settings = "series = 'R10'\nstrides = [3]\n[limits]\nmax_sum = 50\nmax_scatter = 0.2"
    edition = small_edition(tmp_path, settings, "2-2", "2-3x2")
    some, none = (edition.rows(entry) for entry in edition.entries)
    assert none.empty
    assert 0 < some["first"].nunique() < 10
    assert whole_text(volume_of(edition, tmp_path)).count("The table is empty") == 10 - some["first"].nunique() + 1


@pytest.mark.edition
@pytest.mark.parametrize("code", ["en", "ru"])
@pytest.mark.parametrize("name", ["companion", "introduction", "phi-1.06", "handbook"])
def test_the_whole_editions_volumes_keep_their_type_and_margins(code, name):
    path = ROOT / "output" / "pdf" / code / f"{name}.pdf"
    assert all(font.startswith("SourceSansPro") for font in font_names(path))
    assert smallest_type(path) >= 7.5
    stray = text_in_margins(path)
    head_of_tables = r"φ \S+ · \d+ \S+ ·|(Ready drives|Готовые приводы) · \d"
    tabbed = [page for page, lines in enumerate(page_lines(path), 1) if re.search(head_of_tables, lines[0])]
    assert [page for page, _ in stray] == tabbed
    assert all(re.fullmatch(r"[\d.,]+|kW|кВт", word) for _, word in stray)
