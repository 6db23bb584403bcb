"""Shafts, rims, clearances and the belt: what a reader finds with the handbook's tables fits."""

import html
import math
import re
from dataclasses import replace

import pytest

import calling
from chapter_text import desk, found, tables, text
from toothtables.drives.sizing import SizingRequest, size_drive
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import parse_teeth
from toothtables.publish.introduction.belts import BeltTables
from toothtables.publish.introduction.fitting import fit
from toothtables.publish.introduction.shafts import ShaftTables
from toothtables.publish.torque import pocket_sizing
from toothtables.strength.belts import Duty, rate_belt, rate_section
from toothtables.tables.built import open_edition
from toothtables.verify.chapters import wrong_lines
from toothtables.verify.fitting import belt_lines, check_fitting, shaft_lines
from toothtables.verify.parts import parts_of
from volumes import small_edition

LINES = {"shafts": shaft_lines, "belt": belt_lines}
WORKS = """
[sizing]
shaft_series = "R10"
modules = [1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 2.75, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7]
[room]
min_rim = 2.5
min_clearance = 5
seat_step = 2
[belt]
pulley_series = "R40"
length_series = "R40"
min_distance = 0.7
min_pulley = 100
"""


@pytest.fixture(scope="module")
def usual(tmp_path_factory):
    return small_edition(tmp_path_factory.mktemp("usual"), "extends = 'r40'", "1.41-3x2x2")


def printed(edition, slug, code="en"):
    return html.unescape(re.sub(r"<[^>]*>", " ", re.sub("</?sub>", "", desk(edition, code)[slug])))


def figures(cells):
    return [float(cell.split()[-1]) for cell in cells]


@pytest.mark.parametrize("code", ["en", "ru"])
def test_the_example_ends_with_its_scheme_and_a_drive_that_check_finds_to_fit(usual, code, tmp_path):
    example = desk(usual, code)["example"]
    assert example.strip().endswith("</figure>")
    (tmp_path / "drive.toml").write_text(html.unescape(re.search("<pre><code>(.*?)</code>", example, re.S)[1]))
    answer = calling.run_json("check", tmp_path / "drive.toml", "--grade", "especially-precise-3")
    sizing = answer["sizing"]
    assert answer["passed"] and sizing["fits"] and sizing["power"] == 7.5
    *_, (_, _, *shafts), _, _, (_, *sags), (_, *bearings), (_, *stages) = tables(example.replace(",", "."))
    assert [figures(row[-3:]) for row in stages] == [
        [stage[key] for key in ("module", "face_width", "centre_distance")] for stage in sizing["stages"]
    ]
    assert all(
        own <= shaft["outside"] for own, shaft in zip(figures(row[-1] for row in shafts), sizing["shafts"], strict=True)
    )
    assert figures(row[-1] for row in sags) == [round(shaft["sag"], 4) for shaft in sizing["shafts"]]
    chosen = [bearing["designation"] or "—" for shaft in sizing["shafts"] for bearing in shaft["bearings"]]
    assert [row[4].strip("*") for row in bearings] == chosen


def test_the_printed_tables_reproduce_the_examples_shafts_rims_and_clearances(usual):
    *_, (_, _, *shafts), (_, _, *rims), (_, _, *clearances), _, _, _ = tables(desk(usual)["example"])
    _, (_, *halves), _, *by_diameter, _, _ = tables(desk(usual)["shafts"])
    splines = [row[:3] for row in halves] + [row[3:] for row in halves]
    for _, torque, *rounds in shafts[:-1]:
        for bending, size in (rounds[:2], rounds[2:]):
            allowed = (name for name, t, q in splines if float(t) >= float(torque) and float(q) >= float(bending))
            assert size == next(allowed)

    least_teeth, least_spare = (
        {(row[0], module): entry for row in rows for module, entry in zip(heads[1:], row[1:], strict=True)}
        for _, heads, *rows in by_diameter
    )
    verdicts = []
    for teeth, _, *rounds in rims:
        for diameter, module, needs in (rounds[:3], rounds[3:]):
            least = least_teeth.get((diameter, module)) or str(
                math.ceil(float(diameter) / float(module) + 6.5)
            )  # keyed
            assert needs == (least if int(teeth) >= int(least) else f"fails: {least}")
            verdicts.append(needs)
    for teeth, _, *rounds in clearances:
        for diameter, module, distance, spare, needs in (rounds[:5], rounds[5:]):
            least = least_spare[diameter, module]
            assert float(spare) == pytest.approx(2 * float(distance) / float(module) - int(teeth), abs=0.0051)
            assert needs == (least if float(spare) >= float(least) else f"fails: {least}")
            verdicts.append(needs)
    assert "fails" in "".join(verdicts[::2]) and "fails" not in "".join(verdicts[1::2])


def test_the_printed_tables_reproduce_the_examples_belt(usual):
    words = text(desk(usual)["example"])
    (small,), (large, length, distance) = found("d = # mm in", words), found("D = # mm, L = # mm and a = # mm", words)
    (_, (_, _, *speeds), *powers), (lengths, k_length, _), (slopes, k_wrap) = tables(desk(usual)["belt"])
    column = {row[1]: row[2 + speeds.index("1440")] for row in powers if row[0] == "A"}
    entries = [
        column[f"P₀; d = {small:g}"],
        column["ΔP₀; u = 1.5"],
        next(k for most, k in zip(slopes[1:], k_wrap[1:], strict=True) if float(most) >= (large - small) / distance),
        k_length[lengths.index(f"{length:g}")],
    ]
    basic, added, wrap, stretch = map(float, entries)
    needed = 1.2 * 7.5 / ((basic + added) * wrap * stretch)
    assert found("((# + #)·#·#) = #; we take #", words) == [basic, added, wrap, stretch, round(needed, 2), 4]


@pytest.mark.parametrize("shaft_series", ["R40", "R20"])
@pytest.mark.parametrize("power", [0.75, 3, 7.5])
@pytest.mark.parametrize(
    ("first", "stride", "teeth"),
    [
        (45, 6, "37/81 22/36,27/31,32/26 22/51,40/33 18/70,59/29"),
        (31.5, 4, "26/75 30/38,34/34,38/30 18/58,29/47,42/34 18/70,59/29"),
        (180, 6, "19/29 22/37,27/32,32/27 20/63,39/44"),
    ],
)
def test_what_passes_by_the_tables_fits(r40, first, stride, teeth, power, shaft_series):
    profile, stages = replace(r40, sizing=replace(r40.sizing, shaft_series=shaft_series)), parse_teeth(teeth)
    terms = r40.series.selection(r40.series.index(first), r40.series.phi(stride), math.prod(map(len, stages)))
    drive = Drive(Motor.steady(1440), stages, terms)
    last = fit(pocket_sizing(drive, power, profile).stages, power, drive.last, ShaftTables(profile))[-1]
    sizing = size_drive(drive, SizingRequest(power, modules=last.modules), profile)
    assert sizing.fits
    assert all(
        own.outside >= exact.first_estimate.outside for own, exact in zip(last.shafts, sizing.shafts, strict=True)
    )


def test_a_module_is_not_raised_past_the_speed_for_which_the_torques_hold(r40):
    profile = replace(r40, sizing=replace(r40.sizing, shaft_series="R10"))
    terms = r40.series.selection(r40.series.index(45), r40.series.phi(6), 12)
    drive = Drive(Motor.steady(1440), parse_teeth("37/81 22/36,27/31,32/26 22/51,40/33 18/70,59/29"), terms)
    # The rims would hold on a module of 8, at which 59/29 resonates.
    assert fit(pocket_sizing(drive, 15, profile).stages, 15, drive.last, ShaftTables(profile)) == []


@pytest.mark.parametrize("speed", [960, 1440, 2900])
@pytest.mark.parametrize("ratio", [0.35, 0.6, 0.95])
@pytest.mark.parametrize("power", [1.1, 4, 7.5])
def test_a_belt_by_the_tables_fits_and_is_at_most_an_eighth_too_strong(r40, power, ratio, speed):
    belt = BeltTables(r40).choose(power, speed, ratio)
    assert rate_belt(belt.pulleys, [Duty(power, speed)], r40.belt_rules).fits
    exact = rate_section(belt.section, belt.pulleys, [Duty(power, speed)], r40.belt_rules)
    assert 1 <= belt.needed / exact.needed <= 1.125


def test_no_belt_serves_a_motor_that_is_too_strong(r40):
    assert BeltTables(r40).choose(55, 1440, 0.5) is None


@pytest.mark.parametrize("settings", ["extends = 'r40'", "extends = 'feeds'", WORKS])
def test_the_verifier_finds_the_same_figures(tmp_path, settings):
    edition = small_edition(tmp_path, settings, "2-2")
    for slug, lines in LINES.items():
        for code in ("en", "ru"):
            assert list(wrong_lines(printed(edition, slug, code), lines(edition.profile.settings()))) == []


@pytest.mark.parametrize("slug", LINES)
def test_the_verifier_finds_a_wrong_digit_in_any_cell(usual, slug):
    lines, body = list(LINES[slug](usual.profile.settings())), desk(usual)[slug]
    cells = list(re.finditer(r"\d(?=(?:</b>)?</t[dh]>)", body))
    assert len(cells) > 200
    for cell in cells[::3]:
        wrong = f"{body[: cell.start()]}{(int(cell[0]) + 1) % 10}{body[cell.end() :]}"
        words = html.unescape(re.sub(r"<[^>]*>", " ", re.sub("</?sub>", "", wrong)))
        assert next(wrong_lines(words, lines), None), body[cell.start() - 60 : cell.end()]


def test_an_edition_has_them_on_the_site_and_in_two_volumes(sample_edition):
    with open_edition(sample_edition) as built:
        report = check_fitting(built, parts_of(built))
        assert (report.faults, report.counts["fitting_chapters"]) == ([], 12)
        built.manifest.profile["room"]["min_rim"] = 3
        assert "rims" in check_fitting(built, {"pdf": sample_edition / "pdf"}).faults[0]
