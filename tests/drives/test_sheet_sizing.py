"""The sheet's preliminary sizing: its figures as a student would recompute them, and its drawing to scale."""

import math
import re
from dataclasses import replace

import pypdfium2
import pytest
from markupsafe import Markup

from drawn import read_back
from sample_drives import DRIVES, made_up, random_drive
from toothtables.drives.drawing.development import Development
from toothtables.drives.drawing.figure import Figure
from toothtables.drives.sheet import sheet_html
from toothtables.drives.sizing import SizingRequest, size_drive
from toothtables.drives.sizing.results import Kind, Remark, Remedies
from toothtables.kinematics.drive import judge
from toothtables.kinematics.teeth import Pair
from toothtables.typesetting.diagrams import speed_chart
from toothtables.typesetting.diagrams.shafts import shaft_names
from toothtables.typesetting.diagrams.svg import PAGE_WIDTH
from toothtables.typesetting.language import language
from toothtables.typesetting.pdf import pdf_bytes, typeset

EN = language("en")
TWELVE = made_up(1440, "37/81 22/36,27/31,32/26 22/51,40/33 18/70,59/29", 45, 6, 12)
BACK_GEARED = made_up(1440, "26/75 24/48,30/42,36/36 25/59,42/42 24/57*26/55,1", 18, 6, 12)
POINTS_A_MILLIMETRE = 72 / 25.4
FOOT = 18 * POINTS_A_MILLIMETRE


@pytest.fixture
def sheet(r40):
    def write(drive, power=7.5, lang="en", change=lambda sizing: sizing, **asked):
        sizing = change(size_drive(drive, SizingRequest(power, **asked), r40))
        return sheet_html("Drive", judge(drive.steps(), r40.grading), drive, r40, language(lang), sizing=sizing)

    return write


def figure_of(sizing):
    return Figure(Development(sizing), shaft_names(sizing.drive, EN), EN)


def words(page):
    return Markup(re.sub(r"(</t|<br)", r" \1", str(page).partition("<body>")[2])).striptags()


def test_the_twelve_speed_drive(sheet):
    text = words(sheet(TWELVE, modules=(2, 3, 3.5, 3.5)))
    for stage in (
        r"M–I 2 16 118 \S+ 1.580 3.615",
        r"I–II 3 24 87 \S+ 1.169 3.463",
        r"III–IV 3.5 28 154 \S+ 1.117",
    ):
        assert re.search(stage, text), stage
    assert "the centre distances add up to 486.75 mm" in text
    assert "M 1440 4 1440 7.50 49.74 21.5 23 × 26" in text
    assert "37/81 M 37 2 0 16 74.000 78.000 69.000 5 27.606" in text
    order = ["Results", "Modules and centre distances", "Geometry of the gears", "Bearings", "Safety against pitting"]
    assert sorted(order, key=text.index) == order and "YFa" not in text
    for said in (
        "This sizing is preliminary",
        "scuffing, load spectra, the shafts’ fatigue, and the spindle’s bearings and own stiffness",
        "7.5 kW",
    ):
        assert said in text
    assert "Steel case-hardened" in text and "KA; KHβ; KHα 1.25; 1.3; 1.1" in text


@pytest.mark.parametrize("drive", [TWELVE, BACK_GEARED, made_up(960, "20/40,32/29", 475, 14, 2)])
def test_every_worked_line_comes_out_on_a_calculator(sheet, drive):
    lines = re.findall(r"[σS][HF][0G]? = ([\d(][\d.·/√() ]*) = ([\d.]+)", words(sheet(drive)))
    assert len(lines) == 7 * len(drive.stages)
    for sum_, result in lines:
        value = eval(sum_.replace("·", "*").replace("√", "sqrt"), {"sqrt": math.sqrt})
        assert value == pytest.approx(float(result), rel=3e-3), sum_


def test_the_shafts_rims_and_clearances_are_worked_through(sheet):
    text = words(sheet(TWELVE, walls=1))
    assert re.search(r"I–II 4 32 116 \S+ 1.800 8.004 3 a clearance", text) and "unsound" not in text
    assert "between shafts III–IV, the gear z = 18 would have too thin a rim on shaft III." in text
    assert "38·P1/3 = 74.4 mm" in text and "III–IV III 18 69.75 50 9.88 9 yes" in text
    assert "M–I II 81 166.00 116.00 40 13.00 yes" in text
    rows = re.findall(r"(\d+) × (\d+) \d+ (\d+) … (\d+) (\S+) ((?:\d+; \S+ )+)((?:0\.\d{4} )+)", text)
    assert len(rows) == 4
    for *sizes, forces, bends in rows:
        core, outside, left, right, at = map(float, sizes)
        stiffness, span, found = 206_000 * math.pi * ((core + outside) / 2) ** 4 / 64, right - left, []
        for force, place in (map(float, each) for each in re.findall(r"(\d+); (\S+)", forces)):
            u, v = min(at, place) - left, right - max(at, place)
            found.append(force * u * v * (span**2 - u**2 - v**2) / (6 * stiffness * span))
        assert [*found, math.hypot(*found)] == pytest.approx(list(map(float, bends.split())), abs=1e-4)


def test_the_parts_list_has_every_gear_and_bearing(sheet):
    text = words(sheet(made_up(1440, "140/280*1 30/60,45/45", 355, 12, 2), design_speed=355))
    parts = text.partition("The parts list")[2]
    assert "Sliding block z = 30–45" in parts and parts.count("Fixed gear") == 2 and "Pulley Ø280 × 70 I 1" in parts
    assert "Bearing, to be chosen — II 2" in parts and "V-belt A, L = 1600 — 4" in parts
    assert sum(map(int, re.findall(r"Ball bearing 6\d{3} \(.*?\) I (\d)", parts))) == 2


def test_the_belt_is_worked_through(sheet):
    text = words(sheet(made_up(1440, "140/280*1 30/60,45/45", 355, 12, 2), design_speed=355))
    sum_, result = re.search(r"140/280: z ≥ ([\d.·/+() ]*) = ([\d.]+)\.", text).groups()
    assert eval(sum_.replace("·", "*")) == pytest.approx(3.90, abs=0.005) and result == "3.90"
    assert "L 1600" in text and "a 464.9" in text and "α 162.7" in text and "4 × A, L = 1600" in text
    (tension,), (pull,) = (map(float, re.findall(rf"N {symbol} ([\d.]+)", text)) for symbol in ("F0", "Fb"))
    assert pull == pytest.approx(2 * 4 * tension * math.sin(math.radians(162.7 / 2)), abs=1)


@pytest.mark.parametrize(
    ("drive", "asked", "said"),
    [
        (
            TWELVE,
            {"modules": (2, 3, 3.5, 3.5)},
            "do not give every part room. These would: 2; 3; 3.5; 4.5. Thin rim",
        ),
        (TWELVE, {"spindle": 400}, "No modules give every part room"),
        (made_up(1440, "63/126*1 30/60,45/45", 355, 12, 2), {}, "63/126 will not do. It takes 2"),
        (made_up(2900, "60/60 30/60,45/45", 1400, 12, 2), {"modules": (3,)}, "a pitch line runs at 27.3 m/s"),
        (made_up(1440, "60/30 20/80,30/70", 710, 9, 2), {}, "Shaft I turns at 2880 rpm, faster than both"),
    ],
)
def test_the_head_says_where_a_drive_is_unsound(sheet, drive, asked, said):
    head = words(sheet(drive, **asked)).partition("Data")[0]
    assert "This drive is unsound." in head and said in head
    russian = words(sheet(drive, lang="ru", **asked))
    assert set(re.findall(r"\b[a-z]{5,}", russian)) <= {"toothtables", "arcsin"}


def test_no_page_of_the_twelve_speed_sheet_is_half_empty(sheet):
    drive = made_up(1440, "22/29 30/53,37/46,44/39 20/69,40/49 22/88,73/37", 45, 6, 12)
    *text, _, _ = pypdfium2.PdfDocument(pdf_bytes(typeset(sheet(drive))))  # the text's last page, and the appendix
    for page in text:
        bottoms = [part.get_bounds()[1] for part in page.get_objects(max_depth=1)]
        assert min(bottom for bottom in bottoms if bottom > FOOT) < FOOT + page.get_height() / 4


@pytest.mark.parametrize(
    ("teeth", "powers"),
    [("20/40,25/36,30/30 20/80,60/30", "−2 −1 0 −4 2"), ("22/36,27/31,32/26 18/70,59/29", "−1.4 −0.4 0.6 −3.9 2.1")],
)
def test_the_chart_names_whole_powers_where_every_group_lies_near_them(r40, teeth, powers):
    chart = speed_chart(made_up(1400, teeth, 180, 6, 6), EN, half_term=r40.series.half_term)
    assert set(powers.split()) <= set(read_back(chart).texts)


def test_a_missed_safety_is_said_first_and_never_certified(sheet):
    text = words(sheet(TWELVE, modules=(2.5,)))
    assert text.index("The drive does not pass the preliminary sizing.") < text.index("Data")
    assert re.search(r"SH = \S+ / \S+ = 0\.\d+ < 1.1: not enough", text)
    assert "Module 3.5 would serve." in text and "not shown to be enough" in text
    assert "No module serves." in words(sheet(TWELVE, power=5000))


def test_modules_without_a_power_give_geometry_and_claim_no_strength(sheet):
    text = words(sheet(made_up(960, "20/40,32/29", 475, 14, 2), power=None, modules=(3,)))
    assert "it checks no strength" in text and "Δy" in text and "to a scale of 1:" in text
    assert "pitting" not in text and "Strength" not in text


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_every_kind_of_remark_reaches_the_sheet_in_its_language(sheet, lang):
    step, helps = TWELVE.steps()[0], Remedies(4, ("nitrided",), 5.5)
    remarks = tuple(Remark(kind, 1, Pair(22, 36), 1.0004, 1, 3, 22, step, 3, helps) for kind in Kind)
    page = sheet(TWELVE, lang=lang, change=lambda sizing: replace(sizing, remarks=remarks))
    items = dict(re.findall(r'<li data-kind="([\w ]+)">(.*?)</li>', page, re.DOTALL))
    assert set(items) >= set(Kind)
    for kind in Kind:
        of_a_shaft = kind in (Kind.TOO_FEW_WALLS, Kind.SAG, Kind.NO_BEARING, Kind.NO_KEY, Kind.SHORT_KEY)
        assert "unworded" not in items[kind] and ("1.0004" if of_a_shaft else "22/36") in items[kind].replace(",", ".")
        assert lang == "en" or not re.search("[a-z]{3}", Markup(items[kind]).striptags())


@pytest.mark.parametrize("drive", [BACK_GEARED, DRIVES["two-speed"]])
def test_the_russian_sizing_has_the_standards_terms_and_no_english(sheet, drive):
    text = words(sheet(drive, lang="ru"))
    for term in ("контактную выносливость", "выносливость при изгибе", "длина общей нормали", "предварительным"):
        assert term in text
    assert set(re.findall(r"\b[a-z]{5,}", text)) - {"arcsin"} == {"toothtables"}


def test_a_steels_own_name_stays_text(sheet):
    page = sheet(TWELVE, change=lambda sizing: replace(sizing, steel=replace(sizing.steel, name="<i>40Х</i>")))
    assert "&lt;i&gt;40Х&lt;/i&gt;, case-hardened" in page


@pytest.mark.parametrize("drive", [TWELVE, BACK_GEARED, DRIVES["overlap"]])
def test_the_layout_is_to_its_scale(r40, drive):
    sizing = size_drive(drive, SizingRequest(7.5), r40)
    figure = figure_of(sizing)
    drawn, scale = read_back(figure.svg()), POINTS_A_MILLIMETRE / figure.reduction
    sides = [math.dist(line[:2], line[2:4]) for line in drawn.lines]
    for gear in sizing.layout.gears:
        assert all(pytest.approx(scale * length, abs=0.03) in sides for length in (gear.width, gear.gear.tip_diameter))
    assert EN.number(sizing.layout.length) in drawn.texts
    assert {EN.number(stage.centre_distance) for stage in sizing.stages} <= set(drawn.texts)


def test_no_label_of_a_layout_lies_on_a_line(r40):
    drawn_at_all = 0
    for name, drive in [*DRIVES.items(), *((seed, random_drive(seed)) for seed in range(60))]:
        for request in (SizingRequest(4), SizingRequest(modules=(2,))):
            sizing = size_drive(drive, request, r40)
            if sizing.centre_distances:
                drawn_at_all += 1
                drawn = read_back(figure_of(sizing).svg())
                assert drawn.faults() == [], name
                assert drawn.width <= PAGE_WIDTH and drawn.height < 620, name
    assert drawn_at_all > 100
