"""The introductory chapters: their figures follow the profile, and a pocket calculator reproduces them."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from chapter_text import desk, found, number, pages, tables, text
from toothtables.building.cache import Cache
from toothtables.building.searching import search_entry
from toothtables.kinematics.formula import Formula
from toothtables.publish.introduction import introduction_chapters
from toothtables.publish.introduction.example import papers_example, worked_example
from toothtables.standards.loading import load_profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.overview import narrowest_last_group
from toothtables.typesetting.language import language

USUAL = ("1.06-2", "1.41-2", "1.41-3(1)2(2)", "1.41-6x2", "1.41-2x3x2", "1.41-3x2x2")


@pytest.fixture(scope="module")
def edition(tmp_path_factory):
    """Makes an edition of entries such as `1.41-3x2`, under a profile with the given text."""

    @cache
    def make(settings, *names):
        folder = tmp_path_factory.mktemp("edition")
        (folder / "profile.toml").write_text(settings, encoding="utf-8")
        profile = load_profile(folder / "profile.toml")
        phis = {phi.name: phi for phi in profile.table_phis}
        named = (name.split("-") for name in names)
        entries = tuple(Entry.of(profile, phis[phi], Formula.named(formula)) for phi, formula in named)
        made = Edition(profile, entries, ("en", "ru"), folder, whole=False)
        for entry in entries:
            search_entry(made, Cache(folder / "cache"), entry)
        return made

    return make


@pytest.fixture(scope="module")
def usual(edition):
    return edition("extends = 'r40'", *USUAL)


def constant_pairs(body):
    """Each entry's ratio, pair and asterisk, read down the columns."""
    return [
        (float(line[at]), *re.fullmatch(r"(\d+/\d+)(\*?)", line[at + 1]).groups())
        for heads, *lines in tables(body)
        for at in range(0, len(heads), 2)
        for line in lines
        if line[at]
    ]


def test_the_example_is_an_everyday_course_project(usual):
    example = worked_example(usual)
    assert example.row["label"].startswith("1.41-3x2x2-45-T")
    assert example.row["best"]
    assert example.verdict.grade.name == example.row["grade"] == "especially-precise-3"


@pytest.mark.parametrize(
    ("settings", "names"),
    [
        ("extends = 'r40'", USUAL),
        ("extends = 'r40'", ("1.41-3(1)2(2)",)),
        ("extends = 'r40'", ("2-2x2x(1+1)",)),
        ("extends = 'din804'", ("1.41-3x2",)),
        ("extends = 'feeds'", ("1.58-2x2",)),
        ("[limits]\nmin_teeth = 22\nmin_ratio = 0.25\nmax_ratio = 2", ("1.58-2x2",)),
    ],
)
def test_a_calculator_and_the_desk_handbook_reproduce_the_example(edition, settings, names):
    chapters = desk(edition(settings, *names))
    words = text(chapters["example"])
    (_, *groups), (_, *check), *_ = tables(chapters["example"])
    speed, motor, wanted = found("N/n = #/# = #", words)
    assert wanted == round(speed / motor, 4)

    course = "without an asterisk" in words
    allowed = [entry for entry in constant_pairs(chapters["constant-pairs"]) if not (course and entry[2])]
    pair = re.search(r"is (\d+/\d+), with i", words)[1]
    assert pair == min(allowed, key=lambda entry: round(abs(entry[0] - wanted), 6))[1]

    shift = round(100 * (motor * Fraction(pair) / speed - 1), 2)
    high, _, low = found("extreme errors are # % on step # and # %", words)
    moved = found("With δ added, the extreme errors are # and # %", words)
    assert moved == pytest.approx([high + shift, low + shift])
    least, most = found("band from # to # %, so the drive keeps the grade", words)
    assert least <= moved[1] <= moved[0] <= most

    # The rule of step 5: each next pair of a group adds its characteristic to the step.
    characteristics = [
        {choice: int(x) * at for at, choice in enumerate(pairs.split("; "))} for _, x, pairs, _ in groups
    ]
    assert len(check) == math.prod(map(len, characteristics))
    for step, equation, actual, standard, deviation, limit in check:
        links = equation.split(" · ")
        assert links[:2] == [f"{motor:g}", pair]
        choices = [*links[2 : len(groups) + 1], " · ".join(links[len(groups) + 1 :])]
        assert int(step) == 1 + sum(own[choice] for own, choice in zip(characteristics, choices, strict=True))
        assert number(actual) == pytest.approx(math.prod(map(Fraction, links)), abs=0.00501)
        assert number(deviation) == pytest.approx(100 * (number(actual) / number(standard) - 1), abs=0.018)
        assert abs(number(deviation)) <= number(limit.removeprefix("±"))
    assert "Every speed is within the tolerance" in words


def test_a_calculator_and_the_torque_table_reproduce_the_modules(usual):
    chapters = desk(usual)
    _, (_, *check), (_, *pinions), *_ = tables(chapters["example"])
    (speeds, factors), (_, (_, _, *modules), *lines) = tables(chapters["torque"])
    loads = {}
    for _, equation, actual, *_ in check:
        speed, *pairs = equation.split(" · ")
        speed, power = float(speed), 7.5 * min(1, float(actual) / (45 * (2000 / 45) ** 0.25))
        for pair in pairs:
            pinion = speed * max(1, Fraction(pair))
            loads.setdefault(pair, []).append((round(9550 * power / pinion, 1), pinion))
            speed, power = speed * Fraction(pair), power * 0.97

    needed = {}
    for pair, *_, printed_torque, _, _, _, printed_entry, printed_module in pinions:
        (torque, speed), (small, large) = max(loads[pair]), sorted(map(int, pair.split("/")))
        factor = next(float(k) for top, k in zip(speeds[1:], factors[1:], strict=True) if speed <= int(top))
        line = [line for line in lines if int(line[0]) <= small and float(line[1]) <= large / small][-1]
        carried = next(each for each in zip(line[2:], modules, strict=True) if float(each[0]) >= torque / factor)
        assert float(printed_torque) == pytest.approx(torque, rel=0.005)
        assert (printed_entry, printed_module) == carried
        needed[small + large] = max(needed.get(small + large, 0), float(printed_module))
    assert len(pinions) == len(loads)
    assert found("they are #; #; #; # mm", text(chapters["example"])) == list(needed.values())


def test_the_example_follows_the_one_list_of_steps(usual):
    chapters = desk(usual)
    steps = re.findall(r"<li><b>(.*?)\.</b>", chapters["using"])
    assert len(steps) == 11
    assert re.findall("<h2>(.*?)</h2>", chapters["example"]) == [f"{at}. {step}" for at, step in enumerate(steps, 1)]


def test_step_1_says_how_far_off_a_range_may_be(usual):
    assert "9 speeds from 180 end at 1120 with φ = 1.26, and at 2800 with φ = 1.41" in text(desk(usual)["using"])


def test_step_1_names_the_exam_ratios_where_the_edition_has_them(edition, usual):
    assert "Exam problems" not in desk(usual)["using"]
    words = text(desk(edition("extends = 'r40'", "1.19-3x2", "1.33-3x3"))["using"])
    assert "also take φ = 1.19; 1.33. Those have tables for these numbers of speeds: 6, 9." in words


def test_how_to_read_a_page_comes_straight_after_the_steps(usual):
    assert list(desk(usual))[:2] == ["using", "reading"]
    assert desk(usual)["using"].strip().endswith("</ol>")


def test_z1_is_always_the_driving_gear(usual):
    assert not re.findall(r"z₁(?!/z₂| \+ z₂)|n₁", text(desk(usual)["torque"] + desk(usual)["example"]))


def test_the_order_of_merit_has_the_profiles_prices(edition, usual):
    assert "narrower by 0.3 % is worth 5.6 % of size" in text(desk(usual)["method"])
    assert "times 1.5 to the power" in text(desk(edition("[merit]\ngrade_price = 1.5", "1.58-2x2"))["method"])


def test_a_tolerance_that_no_printed_row_keeps_is_said_to_be_missed_by_all(edition):
    assert (
        "every row that the desk handbook prints at this φ misses"
        in desk(edition("[textbook]\ntolerance = 0.1", "1.06-3x2"))["series"]
    )


def test_the_example_moves_to_a_decade_that_one_pair_can_drive(edition):
    slow = edition("extends = 'r40'", "1.06-2")
    assert worked_example(slow).scale == 10
    assert "Our speeds are 10 times" in desk(slow)["example"]


def test_an_edition_with_no_rows_has_no_example(edition):
    chapters = pages(edition("[limits]\nmax_sum = 50", "2-3x2"))
    assert "no practical row to work through" in chapters["example"]
    assert tables(chapters["formulas"])[-1][-1] == ["6", "3×2", "10", *"——————"]


@pytest.mark.parametrize("code", ["en", "ru"])
def test_the_desk_chapters_need_no_other_volume(usual, code):
    chapters = desk(usual, code)
    whole = "".join(chapters.values())
    targets = set(re.findall('href="([^"]*)"', whole))
    assert {"#series", "#constant-pairs", "#work-1", "#example-check"} <= targets
    assert targets <= {f"#{name}" for name in [*chapters, *re.findall(' id="([^"]*)"', whole)]}


def test_every_table_and_figure_has_a_number(usual):
    whole = "".join(pages(usual).values())
    assert whole.count("<table") + whole.count("<figure") == whole.count('<span class="number">') > 30


def test_the_method_has_the_seven_steps_with_rudikovs_figures(usual):
    working = papers_example()
    assert [step.number for step in working.extremes] == [14, 36]
    assert [round(error, 4) for error in working.extremes[0].in_groups] == [0.2859, 0.4755, 0]
    assert round(working.extremes[0].rounding, 4) == 0.8876
    assert round(working.input_speed, 3) == 685.089
    assert working.motor_speeds == (1498.759, 1490.008)
    assert (round(working.verdict.w_max, 4), round(working.verdict.w_min, 4)) == (1.3247, -1.3725)
    steps = pages(usual)["method"].partition("seven steps")[2].partition("</ol>")[0]
    assert steps.count("<li>") == 7
    assert "It is 22/48." in text(steps)


def test_the_chooser_finds_phi_and_ranks_the_formulas(usual):
    body = pages(usual)["formulas"]
    ranges, _, formulas = tables(body)
    assert ranges[1:] == [["2", "1.06", "1.41"], ["5", "—", "3.98"], ["12", "—", "44.7"]]
    assert [row[1:3] for row in formulas[2:]] == [
        ["2", "4"],
        ["3(1)2(2)", "10"],
        ["3×2×2", "14"],
        ["2×3×2", "14"],
        ["6×2 (compact only)", "16"],
    ]
    assert 'href="../tables/1.41/3_1x2_2.html"' in body
    assert "No plain formula gives 16 speeds: even the narrowest last group, 2₈," in text(body)
    rows = usual.rows(usual.entries[-1])
    medians = [
        rows[(rows["layout"] == layout) & chosen][key].median()
        for layout, chosen in (
            ("practical", rows["best"]),
            ("textbook", rows["best"]),
            ("practical", rows["selected"].str.contains("accurate")),
        )
        for key in ("size", "scatter")
    ]
    assert formulas[4][3:] == [f"{median:.{2 * (at % 2)}f}" for at, median in enumerate(medians)]


def test_only_a_whole_edition_claims_that_a_number_of_speeds_has_no_formula(usual):
    claim = "no formula within the limits has a practical row in every selection"
    assert claim not in pages(usual)["formulas"]
    assert f"{claim}: 3–4, 6–11, 13–36." in text(pages(replace(usual, whole=True))["formulas"])


def test_the_printed_chooser_says_where_each_formula_is(usual):
    starts = dict.fromkeys(usual.plain().entries, 7)
    [body] = [
        chapter.body for chapter in introduction_chapters(usual, language("en"), starts) if chapter.slug == "formulas"
    ]
    assert [row[-1] for row in tables(str(body))[-1][2:4]] == ["volume φ 1.41, p. 7", "desk handbook"]


def test_only_products_of_the_group_sizes_are_plain_numbers_of_speeds(r40):
    possible = [steps for steps in range(2, 37) if narrowest_last_group(r40, steps)]
    assert possible == [2, 3, 4, 6, 8, 9, 12, 16, 18, 24, 27, 32, 36]


def test_both_series_have_their_rounding_errors(usual):
    terms, grades, _ = tables(pages(usual)["series"])
    assert terms[0] == ["g", "R40", "%", "R40U", "%"]
    assert terms[10] == ["1.67880", "1.70", "−1.263", "1.68", "−0.071"]
    assert terms[21] == ["3.16228", "3.15", "+0.388", "3.16", "+0.072"]
    assert tables(desk(usual)["series"])[0][1] == terms[1] + terms[21]
    assert grades[-1] == ["especially-precise-3", "−1.10", "+1.10", "2.20"]


def test_the_textbook_tolerance_stands_beside_the_grades(usual):
    body = desk(usual)["series"]
    assert [(phi, limit, grade) for phi, _, _, limit, grade in tables(body)[-1][1:5]] == [
        ("1.06", "±0.6", "none"),
        ("1.12", "±1.2", "especially-precise-3"),
        ("1.19", "±1.9", "precise-1"),
        ("1.26", "±2.6", "normal-2"),  # 128.27 for 125 is normal-1, and misses ±2.6
    ]
    assert re.findall(r"At φ (\S+) the tolerance", text(body)) == ["1.06"]
    assert "less than the rounding of the series itself" in body
    assert "every row that the desk handbook prints" not in body  # this edition has no page at φ 1.06
    assert "precise-3 and especially-precise-1 come to one and the same band" in body
    assert "not a standard in force" in body


def test_the_limits_are_explained_as_the_profile_has_them(edition, usual):
    assert "0.245 and 2.05 are the usual 0.25 and 2 with room" in desk(usual)["method"]
    assert "0.196 and 2.9 are those of feed drives" in desk(edition("extends = 'feeds'", "1.58-2x2"))["method"]
    tight = desk(edition("[limits]\nmin_teeth = 22\nmin_ratio = 0.25\nmax_ratio = 2", "1.58-2x2"))
    assert not re.search("with room for|textbook (row|layout)|asterisk", "".join(tight.values()))


def test_the_classical_table_has_every_pinion_within_its_tolerance_and_no_other(usual):
    shown = {
        (int(total), row[0]): int(teeth)
        for heads, *rows in tables(pages(usual)["pinions"])
        for row in rows
        for total, teeth in zip(heads[1:-1], row[1:-1], strict=True)
        if teeth != "·"
    }
    assert shown == {
        (total, f"{ratio:.2f}"): pinion
        for ratio in (10 ** (n / 40) for n in range(25))
        for total in range(36, 121)
        for pinion in range(18, total // 2 + 1)
        if abs((total - pinion) / pinion / ratio - 1) <= 0.011 and pinion / (total - pinion) >= 0.245
    }


@pytest.mark.parametrize("chapters", [pages, desk])
def test_the_constant_pairs_rise_down_the_columns_and_serve_20_teeth_too(usual, chapters):
    def smallest_pairs(teeth, low, high):
        falling = ((z, total - z) for total in range(120, 0, -1) for z in range(teeth, total - teeth + 1))
        pairs = {Fraction(*pair): "{}/{}".format(*pair) for pair in falling if low <= pair[0] / pair[1] <= high}
        return [pairs[ratio] for ratio in sorted(pairs)]

    entries = constant_pairs(chapters(usual)["constant-pairs"])
    course = smallest_pairs(20, 0.25, 2)
    assert [pair for _, pair, asterisk in entries if not asterisk] == course
    assert {pair for _, pair, _ in entries} == {*course, *smallest_pairs(18, 0.245, 2.05)}
    assert [Fraction(pair) for _, pair, _ in entries] == sorted(Fraction(pair) for _, pair, _ in entries)
    assert all(abs(ratio - Fraction(pair)) < 5.001e-5 for ratio, pair, _ in entries)
    assert entries[entries.index((0.5, "18/36", "*")) + 1] == (0.5, "20/40", "")


def test_two_pairs_or_a_belt_reach_a_ratio_beyond_the_table(usual):
    words = text(desk(usual)["constant-pairs"])
    wanted, *first, quotient = found("For #, say, the pair #/# leaves #", words)
    *second, product = found("The nearest entry is #/#, and together they give #", words)
    assert wanted < 0.245
    assert min(*first, *second) >= 20
    assert quotient == round(wanted * first[1] / first[0], 4)
    assert product == round(first[0] / first[1] * second[0] / second[1], 4) == pytest.approx(wanted, rel=1e-3)
    assert found("d₂ = #·#/# ≈ # mm", words) == [0.985, 100, quotient, round(98.5 / quotient)]


def test_our_own_readings_are_marked(usual):
    assert re.findall(r"<dt>(\w+).* \(our reading\)", pages(usual)["method"]) == ["Selection", "Compensating"]


def test_the_textbooks_words_are_there_to_be_found(usual):
    english, russian = (text(" ".join(desk(usual, code).values())).lower() for code in ("en", "ru"))
    assert [term for term in ("ray diagram", "structure diagram", "progression ratio") if term not in english] == []
    terms = "основная", "переборная", "суммарное число зубьев σz", "12-ступенчатую", "(nф − nст)/g"
    assert [term for term in terms if term not in russian] == []
    of_speeds = text(" ".join(body for slug, body in desk(usual, "ru").items() if slug != "shafts"))  # it has a key's h
    assert not re.findall(r"\b[fh]\b|никаким", of_speeds)  # a speed has one symbol, the textbooks'


@pytest.mark.parametrize("code", ["en", "ru"])
def test_sentences_stand_apart(usual, code):
    for body in (*pages(usual, code).values(), *desk(usual, code).values()):
        assert not re.findall(r".{9}[.:][A-ZА-Я].{9}", text(re.sub(r"doi:[^<]+", "", body)))


def test_russian_has_decimal_commas_and_the_words_of_a_textbook(usual):
    for slug, body in pages(usual, "ru").items():
        words = text(re.sub(r"(?s)<code>.*?</code>|doi:[^<]+|13575\.1|[\d.]+-\w+-[\d.]+-[PT]\d+", "", body))
        assert not re.search(r"\d\.\d", words), slug
        assert set(re.findall("[a-z]{4,}", words)) <= {each + end for each in "wnvd" for end in ("max", "min")}, slug
        assert not re.findall(
            r"габарит|фронт|(практическ|компактн)\w+ строк|редукц|коробк\w+ передач", words.lower()
        ), slug
