"""The desk handbook, read back as a reader's program would, under the default profile and under odd ones."""

import csv
import re
from contextlib import closing

import numpy as np
import pytest
from pypdf import PdfReader
from pypdfium2 import PdfDocument

from running import ROOT
from toothtables.kinematics.formula import Formula
from toothtables.publish.handbook import desk
from toothtables.typesetting.language import language
from volumes import bookmarks, marks_due, page_lines, page_texts, small_edition, smallest_type, text_in_margins

OPENINGS = {
    ("1.12", 12): "3x2x2",
    ("1.12", 14): "3(1)3(3)2(5)",
    ("1.12", 36): "6x3x2",
    ("1.41", 12): "3x2x2",
    ("1.41", 16): "2x2x2x(1+1)",
}
TITLES = {"practical": ("practical", "практические"), "textbook": ("textbook", "учебные")}
A_LINE = re.compile(r"[\d.,]+ [\d.,]+ (\d+/\d+|—) ")


def openings(path):
    """The first page of each, by φ and number of speeds."""
    found, phi = {}, None
    for title, page in bookmarks(path):
        if named := re.search(r"φ ([\d.,]+)$", title):
            phi = named[1].replace(",", ".")
        elif phi:
            found[phi, int(title.split()[0])] = page
    return found


def ready_pages(path):
    return [page for title, page in bookmarks(path) if re.match(r"φ [\d.,]+ · ", title)]


def table_lines(path, page):
    return [line for line in page_lines(path)[page - 1] if A_LINE.match(line)]


@pytest.fixture(scope="module")
def best(sample_edition):
    rows = []
    for name in ("rows.csv", "more-rows.csv"):
        with (sample_edition / "data" / name).open(encoding="utf-8") as file:
            rows += [row for row in csv.DictReader(file) if row["best"] == "true"]
    return rows


@pytest.fixture(scope="module", params=["en", "ru"])
def book(request, sample_edition):
    return sample_edition / "pdf" / request.param / "handbook.pdf"


def test_practical_and_textbook_rows_face_each_other_a_line_to_a_selection(book, best, r40):
    starts, seen, said = openings(book), set(), set()
    bands = {grade.name: f"±{grade.high:g}" for grade in r40.grading.grades}
    assert list(starts) == list(OPENINGS)
    for (phi, steps), formula in OPENINGS.items():
        assert starts[phi, steps] % 2 == 0
        for page, layout in enumerate(("practical", "textbook"), starts[phi, steps]):
            rows = [row for row in best if (row["phi"], row["formula"], row["layout"]) == (phi, formula, layout)]
            lines = [line.replace(",", ".").replace("−", "-").split() for line in table_lines(book, page)]
            assert len(lines) == 40 or not rows
            due = {row["label"]: marks_due(row, r40.series) for row in rows}
            shared = "".join(sign for sign in "†‡↑" if rows and all(sign in own for own in due.values()))
            above, _, below = page_texts(book)[page - 1].partition(" min ")
            assert re.sub("[^†‡↑]", "", above) == shared
            assert not set(shared) & set(below)
            assert page_lines(book)[page - 1][1].endswith(TITLES[layout])
            said.add(shared)
            for row, line in zip(rows, (line for line in lines if line[2] != "—"), strict=True):
                teeth = re.sub(r",1$", ",1:1", row["teeth"]).replace("*", "·").replace(",", " ").split()
                last = r40.series.at(r40.series.index(float(row["first"])) + (steps - 1) * {"1.12": 2, "1.41": 6}[phi])
                assert line[: len(teeth) + 3] == [row["first"], f"{last.nominal:g}", *teeth, row["size"]]
                *figures, band, marks = [*line[len(teeth) + 3 :], ""][:7]
                columns = ("input_speed", "w_max", "w_max_step", "w_min", "w_min_step")
                assert list(map(float, figures)) == pytest.approx([float(row[key]) for key in columns], abs=0.00501)
                assert band == bands[row["grade"]]
                assert marks == "".join(sign for sign in due[row["label"]] if sign not in shared)
                seen.add(marks)
            if rows:
                text = page_texts(book)[page - 1]
                assert len(re.findall(rf"{re.escape(f'{phi}-{formula}')}-\[.+?\]-{layout[0].upper()}\[Σz\]", text)) == 1
                assert f" · {Formula.named(formula).gears} " in text
    assert {"", "‡", "↑"} <= seen, "the sample lacks a mark"
    assert {"", "†"} <= said


def test_the_index_is_one_page_and_leads_to_every_opening(book):
    reader, starts = PdfReader(book), openings(book)
    assert [page for _, page in bookmarks(book)[:3]] == [3, 4, 5]
    lines = [line.replace(",", ".") for line in page_lines(book)[3]]
    assert f"12 3.55 {starts['1.12', 12]} 44.7 {starts['1.41', 12]}" in lines
    assert f"16 178 {starts['1.41', 16]}" in lines
    pages = [*ready_pages(book), *starts.values()]
    links = [reader.named_destinations[link.get_object()["/Dest"]] for link in reader.pages[3]["/Annots"]]
    assert sorted(reader.get_destination_page_number(link) + 1 for link in links) == pages
    assert f"12 44.7 {pages[0]}" in lines and f"16 178 {pages[1]}" in lines
    assert reader.page_layout == "/TwoPageRight"


def test_each_step_has_pairs_that_give_it(sample_edition):
    book = sample_edition / "pdf/en/handbook.pdf"
    for place, name in OPENINGS.items():
        formula, lines = Formula.named(name), page_lines(book)[openings(book)[place]]
        start = lines.index(f"Step {' '.join(map(str, range(1, formula.steps + 1)))}") + 1
        pairs = [line.split()[-formula.steps :] for line in lines[start : start + len(formula.groups)]]
        paths = [tuple(int(pair) - 1 for pair in path) for path in zip(*pairs, strict=True)]
        assert set(paths) <= set(formula.choices())
        assert list(map(formula.step_of, paths)) == list(range(formula.steps))


def test_no_page_of_the_chapters_is_mostly_empty_and_each_is_headed_by_the_chapter_that_it_begins_in(book):
    starts = [(title, page) for title, page in bookmarks(book) if page > 4]
    (first_title, first), tables_begin = starts[0], ready_pages(book)[0]
    references = max(page for _, page in starts if page < tables_begin)
    with closing(PdfDocument(book)) as document:
        for number in range(first, references):
            page = document[number - 1]
            inked = np.nonzero(page.render(0.5, crop=(0, 45, 0, 0), grayscale=True).to_numpy() < 200)[0]
            assert inked.max() / 0.5 > page.get_height() / 2, number
        heads = [page.get_textpage().get_text_bounded(0, 800, 600, 900) for page in document]
    assert heads[first - 1].endswith(first_title)  # although the next chapter starts lower down
    opens_its_page = any(
        re.fullmatch("References|Список литературы", line) for line in page_lines(book)[references - 1][:2]
    )
    assert bool(re.search("References|литературы", heads[references - 1])) == opens_its_page


def test_the_tables_have_type_of_eight_points(book):
    assert smallest_type(book, min(openings(book).values())) >= 8


def test_tables_and_figures_are_numbered_right_through(sample_edition):
    lines = [line for page in page_lines(sample_edition / "pdf/en/handbook.pdf") for line in page]
    for kind in ("Table", "Figure"):
        numbers = [int(found[1]) for line in lines if (found := re.match(rf"{kind} (\d+)\. ", line))]
        assert numbers == list(range(1, len(numbers) + 1))
        assert len(numbers) > len(OPENINGS)


@pytest.fixture
def tables_of(tmp_path, monkeypatch):
    """Makes a desk handbook without its chapters, which take most of the time."""
    monkeypatch.setattr(desk, "desk_chapters", lambda *_: [])

    def make(settings, *names, code="ru"):
        desk.write_desk_handbook(small_edition(tmp_path, settings, *names), language(code), tmp_path / "handbook.pdf")
        return tmp_path / "handbook.pdf"

    return make


def test_eighty_terms_take_two_openings_on_letter(tables_of):
    book = tables_of("series = 'R80'\nstrides = [8]\npaper = 'Letter'\n[limits]\nmax_sum = 76", "1.26-2x2", "1.26-3x2")
    start, following = openings(book).values()
    assert (start % 2, following) == (0, start + 4)
    firsts = [[line.split()[0] for line in table_lines(book, page)] for page in range(start, following)]
    assert firsts[0] == firsts[1]
    assert firsts[2] == firsts[3]
    assert len(firsts[0]) == len(firsts[2]) == 40
    assert len({*firsts[0], *firsts[2]}) == 80
    assert {word for _, word in text_in_margins(book)} == {"1,26"}


def test_with_no_textbook_layout_a_formula_has_one_page(tables_of):
    limits = "[limits]\nmin_teeth = 22\nmin_ratio = 0.25\nmax_ratio = 2\nmax_sum = 70"
    book = tables_of(f"series = 'R10'\nstrides = [1]\n{limits}", "1.26-2x2", "1.26-3x2", code="en")
    start, following = openings(book).values()
    assert (following, len(page_lines(book))) == (start + 1, start + 1)
    assert len(table_lines(book, start)) == 10
    assert not re.search("right-hand|Textbook rows", " ".join(page_texts(book)))


def test_empty_textbook_tables_say_so(tables_of):
    settings = "series = 'R10'\nstrides = [1]\n[limits]\nmax_sum = 90\n[textbook]\nmin_teeth = 40"
    book = tables_of(settings, "1.26-2x2", "1.26-3x3", code="en")
    assert len(table_lines(book, openings(book)["1.26", 9])) == 10
    assert "In no selection does a gearbox" in page_texts(book)[-1]


def test_an_edition_with_no_opening_still_has_the_book(tables_of):
    assert openings(tables_of("series = 'R10'\nstrides = [1]\n[limits]\nmax_sum = 50", "1.26-3")) == {}


def test_a_profile_with_many_ratios_has_more_index_pages(r40):
    anchors = {(r40.series.phi(stride), 4): f"opening-{stride}" for stride in range(1, 11)}
    plates = list(desk._index(anchors, language("en"), desk.Paper.named("A4"), 17))
    assert [sum(hasattr(cell, "anchor") for _, line in plate.linked for cell in line) for plate in plates] == [9, 1]


@pytest.mark.edition
@pytest.mark.parametrize("code", ["en", "ru"])
def test_the_whole_desk_handbook_can_be_bound(code):
    book = ROOT / "output" / "pdf" / code / "handbook.pdf"
    starts = list(openings(book).values())
    assert len(page_lines(book)) <= 360
    assert starts == list(range(starts[0], starts[0] + 2 * 150, 2))
    assert starts[0] % 2 == 0
    assert ready_pages(book) == list(range(ready_pages(book)[0], ready_pages(book)[0] + 15))
    assert bookmarks(book)[2][1] == 5, "the index has one page"
    assert all(len(table_lines(book, page)) == 40 for page in starts)
    assert smallest_type(book, starts[0]) >= 8
