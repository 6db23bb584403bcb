"""The calculation sheet, read back from real PDFs and a real browser."""

import re
from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe
from markupsafe import Markup
from pypdf import PdfReader

from browsing import chromium
from calling import run
from sample_drives import DRIVES, made_up
from toothtables.common.problems import InputError
from toothtables.drives.cautions import Kind, cautions
from toothtables.drives.sheet import Given, check_sheet_path, write_sheet
from toothtables.drives.sizing import SizingRequest, size_drive
from toothtables.kinematics.drive import Step, judge
from toothtables.kinematics.error_balance import error_balance
from toothtables.kinematics.grades import Grade, Grading
from toothtables.kinematics.limits import Rule
from toothtables.kinematics.structure import series_ratio, structure
from toothtables.kinematics.tolerance import textbook_grade
from toothtables.standards.formula import parse_formula
from toothtables.standards.loading import load_profile
from volumes import whole_text

FOUR_DECIMALS = 5e-5
KEPT = "The gears keep the profile’s limits"


@pytest.fixture
def sheet(r40, tmp_path):
    def write(drive, name="sheet.html", *, steps=None, profile=r40, title="Drive", lang="en", **options):
        verdict = judge(steps or drive.steps(), profile.grading)
        write_sheet(tmp_path / name, title=title, verdict=verdict, drive=drive, profile=profile, lang=lang, **options)
        return tmp_path / name

    return write


def words(path):
    body = path.read_text(encoding="utf-8").partition("<body>")[2]
    return Markup(body.replace("</t", " </t").replace("&nbsp;", " ")).striptags()


def balance_of(drive):
    return error_balance(drive, structure(drive), series_ratio(drive.terms, 40))


def test_step_14_in_the_three_ways_of_rudikov():
    parts = balance_of(DRIVES["published-36"]).parts[13]
    figures = [parts.rounding, *parts.groups, parts.input, parts.step.error, parts.plain_sum, parts.with_products]
    assert figures == pytest.approx([0.8876, 0.2859, 0.4755, 0, -0.4779, 1.1688, 1.1711, 1.1688], abs=FOUR_DECIMALS)


@pytest.mark.parametrize("name", ["published-36", "course-mill", "overlap", "two-speed"])
def test_the_products_close_the_balance_on_every_step(name):
    # What is left are products of three parts, each near 1 %.
    assert max(abs(parts.with_products - parts.step.error) for parts in balance_of(DRIVES[name]).parts) < 1e-3


def test_the_structure_is_read_off_the_teeth():
    found = {name: structure(drive) for name, drive in DRIVES.items() if name != "stepless"}
    assert {name: each and each.formula.typeset for name, each in found.items()} == {
        "published-36": "6₁·3₆·2₁₈",
        "course-mill": "3₁·3₃·2₉",
        "back-geared-lathe": "3₁·2₃·(1+1)₅",
        "far-below-the-motor": "4₁·3₄·3₁₂",
        "overlap": "3₁·2₃·2₃",
        "irregular": None,
        "two-speed": "2₂·2₁·2₄",
        "two-routes": None,
        "one-speed": None,
    }
    assert series_ratio(DRIVES["back-geared-lathe"].terms, 40) is None


def test_the_pdf_of_the_published_drive(tmp_path):
    run("check", "examples/published-36.toml", "--report", tmp_path / "sheet.pdf", "--lang", "ru")
    text, pages = whole_text(tmp_path / "sheet.pdf"), PdfReader(tmp_path / "sheet.pdf").pages
    assert "14 1498,759 · 19/42 · 31/38 · 45/45 · 21/82 141,651 140 +1,18 ±1,2 да" in text
    assert "14 141,254 +0,8876 +0,2859 +0,4755 0,0000 −0,4779 +1,1688 +1,1711 +1,1688" in text
    assert len(re.findall(r"· 19/42 ·", text)) == 36
    assert "Поле рассеивания погрешностей — 2,39 %" in text
    assert re.findall(r"Рисунок (\d)", text) == list("1234") and re.findall(r"Таблица (\d)", text) == list("123456")
    assert "[2]" in text and "10.60797/IRJ.2024.144.12" in text
    assert not re.search(r"^\s*—\s*[а-я]", "\n".join(page.extract_text() for page in pages), re.MULTILINE)
    fonts = {font.get_object()["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values()}
    assert all("Source-Sans-Pro" in font for font in fonts), fonts


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("name", DRIVES)
def test_every_kind_of_drive_has_the_parts_that_apply(sheet, name, lang):
    page = sheet(DRIVES[name], lang=lang).read_text(encoding="utf-8")
    assert page.count("<svg") == (3 if name in ("irregular", "one-speed", "stepless", "two-routes") else 4)
    three_ways = name in ("published-36", "course-mill", "far-below-the-motor", "overlap", "two-speed")
    assert page.count("<table") == page.count("<caption")
    assert ("N<sub>0</sub>" in page) == three_ways


def test_readings_have_no_teeth(sheet, r40):
    steps = [Step(1, r40.series.term(170), 172), Step(2, r40.series.term(333), 330)]
    path = sheet(None, steps=steps)
    assert path.read_text(encoding="utf-8").count("<svg") == 1
    assert "1 167.880 +2.4539 −1.2626 +1.1913" in words(path)
    assert "is its own standard and exact value: 333." in words(path)
    assert "numbers of teeth" not in words(path)


def test_broken_rules_name_their_shafts(sheet):
    text = words(sheet(made_up(1000, "20/40 22/44,25/41,40/26 30/30,48/12", 160, 4, 6)))
    assert "between shafts I–II is not the last, and has a ratio of 1.5385, above 1.3" in text
    assert "driving gears differ by 3. One block needs a difference of at least 4" in text
    assert "between shafts II–III has a lowest ratio of 1, where the group before it allows at most 0.525" in text
    assert KEPT not in text
    assert KEPT in words(sheet(DRIVES["two-speed"]))


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_every_kind_of_warning_reaches_the_sheet_in_its_language(sheet, r40, lang):
    profile, seen = replace(r40, limits=replace(r40.limits, forbidden_teeth=(41,))), set()
    profile = replace(profile, grading=Grading((Grade("7", -1, 9), Grade("5", -1, 1)), balance=0.1))
    for drive in (
        made_up(1000, "20/40 22/44,25/41,40/26 30/30,48/12", 160, 4, 6),
        made_up(2880, "2000/40*0.985 20/110,21/109,22/108 20/30,25/25", 1000, 1, 9),
        made_up(1000, "126/256 100/200*1.5 20/80,50/25 24/48,30/43", 40, 6, 4),
        made_up(1000, "18/31,22/27,26/23", 600, 6, 3),
    ):
        warned = cautions(drive, judge(drive.steps(), profile.grading), profile)
        page = sheet(drive, profile=profile, lang=lang).read_text(encoding="utf-8")
        items = re.findall(r'<li data-kind="(\w+)">(.*?)</li>', page, re.DOTALL)
        assert [kind for kind, _ in items] == [each.kind for each in warned]
        assert not any("unworded" in text for _, text in items)
        assert lang == "en" or not any(re.search("[a-z]{3}", Markup(text).striptags()) for _, text in items)
        seen |= {each.breach.rule if each.breach else each.kind for each in warned}
    assert seen == {*Kind, *Rule} - {Kind.RULE}


def test_a_block_that_must_be_split_is_not_certified(sheet):
    text = words(sheet(DRIVES["published-36"]))
    assert "Split the block. In the group between shafts I–II" in text
    assert "See the warnings" in text and KEPT not in text


def test_a_fast_shaft_is_not_certified_as_slow(sheet):
    text = words(sheet(made_up(1440, "58/20 30/42,36/36 20/80,30/60", 750, 6, 4)))
    assert "Fastest shaft before the spindle shaft I, at 4176 rpm" in text
    assert "Shaft I turns at up to 4176 rpm, above 3000" in text and KEPT not in text


@pytest.mark.parametrize(
    ("request_", "warning"),
    [("--phi 1.12 --formula 6x3x2", "Split the block"), ("--phi 1.41 --steps 16", "No motor")],
)
def test_the_sheet_of_a_design_says_what_its_terminal_does(tmp_path, request_, warning):
    terminal = run("design", "--first", "31.5", *request_.split(), "--full", "--report", tmp_path / "sheet.html").stdout
    text = words(tmp_path / "sheet.html")
    assert warning in text
    for there, here in (("Split the block", "Split the block"), ("shaft is fast", "A fast shaft")):
        assert (there in terminal) == (here in text)
        assert there not in terminal or KEPT not in text
    assert f"at {re.search('fastest +([0-9]+) rpm', terminal)[1]} rpm" in text


def test_a_sheet_with_no_title_is_named_by_its_speeds(sheet):
    assert "36-ступенчатый привод, 31,5–1800 об/мин" in words(sheet(DRIVES["published-36"], title="", lang="ru"))


def test_the_check_table_marks_each_speed_against_the_textbook_tolerance(sheet, r40):
    def readings(actual, **options):
        speeds = ((100, 101), (125, actual), (160, 160))
        steps = [Step(number, r40.series.term(h), f) for number, (h, f) in enumerate(speeds, 1)]
        return words(sheet(None, steps=steps, **options))

    text = readings(128.27, grade=textbook_grade(r40.series.phi(4), 10))
    assert "[Δn] = ±10·(φ − 1) = ±10·(1.26 − 1) = ±2.6 %" in text
    assert "1 101.000 100 +1.00 ±2.6 yes 2 128.270 125 +2.62 ±2.6 no" in text
    assert "the textbook tolerance of ±2.6 % is not met" in text and "is missed on step 2." in text
    assert "even an exact geometric series" not in text
    assert "+2.601 ±2.6 no" in readings(128.251)
    assert "+2.60 ±2.6 yes" in readings(128.25) and "±2.6 % is met" in readings(128.25)
    assert "even an exact geometric series would miss it" in words(sheet(DRIVES["far-below-the-motor"]))
    assert "no textbook tolerance" in words(sheet(DRIVES["one-speed"]))


def test_groups_stand_in_shaft_order_with_their_kinematic_order(sheet):
    text = words(sheet(DRIVES["two-speed"]))
    assert "z = 2₂·2₁·2₄ = 8" in text
    assert "motor 2₂ multiplying group 1 2 2 2.00 I–II 2₁ basic group 2 1 1.41" in text
    assert "3 1420 · 125/246 · 0.985 · 24/48 · 20/80 88.840 90" in text
    assert "z = 3₁·2₃·(1+1)₅ − 1 = 11" in words(sheet(DRIVES["back-geared-lathe"]))


def test_the_caption_explains_a_clutch_where_there_is_one(sheet):
    assert "C is a jaw clutch" in words(sheet(DRIVES["back-geared-lathe"]))
    assert "clutch" not in words(sheet(DRIVES["published-36"]))


def test_what_was_not_given_or_not_kept_is_said(sheet):
    given = Given(motor=False, series=False, speeds=(41, 2000), formula=parse_formula("2x3x3").formula)
    text, plain = words(sheet(DRIVES["course-mill"], given=given)), words(sheet(DRIVES["course-mill"]))
    for said in ("No motor was", "input shaft, rpm 999.954", "No speeds were", "speeds: 41 rpm", "as 2₁·3₂·3₆."):
        assert said in text and said not in plain


def test_a_missed_grade_or_speed_is_said_first(sheet, r40):
    assert "The required grade, especially-precise-3, is not met." in words(
        sheet(DRIVES["published-36"], grade=r40.grading.grades[-1])
    )
    text = words(sheet(made_up(1000, "20/40,30/30", 500, 6, 3), grade=r40.grading.grades[0]))
    assert "No path gives these speeds: 710." in text
    assert "The required grade, normal-1, is not met." in text


def test_the_sheet_follows_the_profile(sheet):
    din = load_profile("din804")
    text = words(sheet(None, steps=[Step(1, din.series.term(125), 129)], profile=din))
    assert "w = 100 · (f − g) / g" in text
    assert "gears (−2 … +3 %)" in text
    assert "second-hand" in text
    assert "R40" not in text


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_page_stands_alone_on_a_phone(sheet, r40, scheme):
    title = "<script>alert(1)</script> {{ 1+1 }}"
    drive = DRIVES["two-speed"]
    path, requests = sheet(drive, title=title, lang="ru", sizing=size_drive(drive, SizingRequest(4), r40)), []
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 390, "height": 844}, color_scheme=scheme, bypass_csp=True)
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        assert (page.locator("h1").inner_text(), page.locator("script").count()) == (title, 0)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert [fault["id"] for fault in Axe().run(page).response["violations"]] == []
    assert requests == [path.as_uri()]


def test_a_bad_path_or_language_is_refused(sheet, tmp_path):
    (tmp_path / "folder.pdf").mkdir()
    for name, cause in (
        ("a.docx", "does not end in .pdf or .html"),
        ("folder.pdf", "is a folder"),
        ("x/a.pdf", "no folder"),
    ):
        with pytest.raises(InputError, match=cause):
            check_sheet_path(tmp_path / name)
    with pytest.raises(InputError, match="Use en or ru"):
        sheet(DRIVES["one-speed"], lang="de")
