"""What is drawn without WeasyPrint stands where WeasyPrint would have put it."""

from contextlib import closing

import numpy as np
import pytest
from markupsafe import Markup
from pypdfium2 import PdfDocument

from toothtables.kinematics.formula import Formula
from toothtables.publish.handbook.binding import Prose, Volume, bind
from toothtables.publish.handbook.bodies import with_plates
from toothtables.publish.handbook.columns import Cells, Column, Gaps, set_columns
from toothtables.publish.handbook.drawings import grid
from toothtables.publish.handbook.pages import Page, Paper
from toothtables.publish.handbook.paragraphs import spans
from toothtables.publish.handbook.plates import Plate, Style
from toothtables.typesetting.diagrams import structural_grid
from toothtables.typesetting.language import language
from volumes import page_lines, text_in_margins

EN, PAPER = language("en"), Paper.named("A4")
FRONT_PAGES = 3


@pytest.fixture
def bound(tmp_path, r40):
    def make(html, plates=(), pages=()):
        bind(Volume(r40, EN, "Test", [], []), Prose(Markup(html), dict(plates)), pages, tmp_path / "test.pdf")
        return tmp_path / "test.pdf"

    return make


def word_box(page, word):
    text = page.get_textpage()
    start, count = text.search(word).get_next()
    (left, bottom, _, _), (_, _, right, _) = text.get_charbox(start), text.get_charbox(start + count - 1)
    return left, bottom, right


def test_a_grid_is_the_drawing_that_the_site_shows(bound):
    formula = Formula.named("3(1)2(3)2(6)(1+1)(10)")
    svg = structural_grid(formula, EN, (230, 180))
    html = f'<section style="line-height: 0">{svg}</section>' * 2
    with closing(PdfDocument(bound(html, pages=[Page(grid(formula, EN, 230, 180))]))) as document:
        crop = (0, PAPER.height - PAPER.top - 190, 0, PAPER.top - 4)
        theirs, ours = (document[n].render(2, crop=crop, grayscale=True).to_numpy() for n in (3, 5))
    assert (theirs < 128).sum() > 5000
    assert (abs(theirs.astype(int) - ours) > 128).sum() < 0.03 * (theirs < 128).sum()


HEAD = """<thead><tr><th colspan="2">Both</th><th rowspan="2">Sum</th></tr>
<tr><th>Ratio</th><th class="text">Pair</th></tr></thead>"""
ROWS = '<tr><td><b>0.725</b></td><td class="text">z<sub>1</sub> &amp; 29/40</td><td>69</td></tr>' * 9
LAST = '<tr><td>1.500</td><td class="text">60/40</td><td>100</td></tr>'


def test_a_tables_body_lines_up_with_its_heads_and_keeps_its_height(bound):
    table = f'<section><table class="figures">{HEAD}<tbody>{ROWS}{LAST}</tbody></table><p>After</p></section>'
    plated = with_plates(table, PAPER.measure)
    assert plated.plates
    assert "29/40" not in plated.html
    path = bound(plated.html + Markup(table), plated.plates)
    assert page_lines(path)[FRONT_PAGES].count("0.725 z1 & 29/40 69") == 9
    assert page_lines(path)[FRONT_PAGES][-4:-2] == ["1.500 60/40 100", "After"]  # and then the page's foot
    with closing(PdfDocument(path)) as document:
        ours, theirs = document[FRONT_PAGES], document[FRONT_PAGES + 1]
        inked = [(page.render(2, grayscale=True).to_numpy() < 128).sum() for page in (ours, theirs)]
        assert inked[0] == pytest.approx(inked[1], rel=0.1)  # text that is clipped away can still be copied
        for word in ("1.500", "After"):
            assert word_box(ours, word)[1] == pytest.approx(word_box(theirs, word)[1], abs=0.5)
        assert word_box(ours, "1.500")[2] == pytest.approx(word_box(ours, "Ratio")[2], abs=0.7)
        assert word_box(ours, "60/40")[0] == pytest.approx(word_box(ours, "Pair")[0], abs=0.7)
        assert word_box(ours, "100")[2] == pytest.approx(word_box(ours, "Sum")[2], abs=0.7)


def test_a_long_table_runs_on_under_its_heads_and_long_cells_wrap(bound):
    words = [f"w{number}" for number in range(70)]
    long = f'<tr><td>2.000</td><td class="text">{" ".join(words)}</td><td>99</td></tr>'
    plated = with_plates(
        f'<section><table class="figures">{HEAD}<tbody>{long}{ROWS * 8}</tbody></table></section>', PAPER.measure
    )
    path = bound(plated.html, plated.plates)
    pages = [" ".join(lines) for lines in page_lines(path)[FRONT_PAGES:]]
    assert [page.count("Ratio") for page in pages] == [1, 1]
    assert sum(page.count("29/40") for page in pages) == 72
    assert [word for word in pages[0].split() if word.startswith("w")] == words
    assert text_in_margins(path) == []


@pytest.mark.parametrize(
    ("before", "cell", "after"),
    [
        ("", '<td><a href="#x">1</a></td>', ""),
        ("", '<td rowspan="2">1</td>', ""),
        ('<div class="columns">', "<td>1</td>", "</div>"),
        ("", f"<td>{'9' * 200}</td>", ""),
    ],
)
def test_any_other_table_is_left_as_it_is(before, cell, after):
    html = f'{before}<table class="figures">{HEAD}<tbody><tr>{cell}</tr></tbody></table>{after}'
    assert with_plates(html, PAPER.measure) == Prose(Markup(html), {})


@pytest.mark.parametrize(("measure", "lines"), [(500, 1), (200, 2), (110, 4)])
def test_a_row_too_wide_for_the_page_takes_more_lines_and_loses_nothing(bound, measure, lines):
    def column(*texts):
        return Column("", [[Cells("", [text], Style(8)) for text in texts]])

    teeth = [column("120/100", "130/90"), column("140/80", "150/70")]
    figures = [column("1234.56", "+1.10"), column("−1.10", "precise-3")]
    (row,) = set_columns(column("31.5"), (teeth, figures), Gaps(3, 6), 0, measure).rows
    plate = Plate()
    for place, line in enumerate(row, 1):
        plate.write(12 * place, line)
    path = bound("", pages=[Page(plate)])
    assert len(row) == lines
    assert " ".join(page_lines(path)[-1][:lines]) == "31.5 120/100 130/90 140/80 150/70 1234.56 +1.10 −1.10 precise-3"
    with closing(PdfDocument(path)) as document:
        picture = document[FRONT_PAGES].render(1, crop=(0, 100, 0, 0), grayscale=True).to_numpy()
    assert np.nonzero(picture < 200)[1].max() <= PAPER.outer + measure


@pytest.mark.parametrize(
    ("markup", "bold", "plain"),
    [
        ("<b>a<br>b</b> plain", "a b", " plain"),
        ('<b title="1 > 0">a</b><!-- <b> --> plain', "a", " plain"),
        ("</sub><STRONG>a<wbr></STRONG> 1 < 2", "a", " 1 < 2"),
    ],
)
def test_markup_is_read_as_a_browser_reads_it(markup, bold, plain):
    found = spans(markup, Style(8))
    assert "".join(text for text, style in found if style != Style(8)) == bold
    assert "".join(text for text, style in found if style == Style(8)) == plain
