"""The table of torques: safe to read as its chapter says, and held to the verifier's own arithmetic."""

import html
import json
import random
import re
import shutil
from dataclasses import replace

import pytest

from toothtables.drives.sizing import SizingRequest, size_drive
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import parse_teeth
from toothtables.publish.torque import pocket_sizing, table_of, torque_chapter
from toothtables.strength.geometry import mesh_of
from toothtables.strength.rating import Load, Rater
from toothtables.strength.torque_table import FASTEST, SPEED
from toothtables.tables.built import open_edition
from toothtables.typesetting.language import language
from toothtables.verify.parts import parts_of
from toothtables.verify.torque import check_torques, expected_lines, faults

STEELS = ["case-hardened", "induction-hardened", "nitrided", "through-hardened"]


def assuming(profile, **changed):
    return replace(profile, sizing=replace(profile.sizing, **changed))


def printed(profile, code):
    return html.unescape(re.sub(r"<[^>]*>", " ", torque_chapter(profile, language(code)).body))


def faults_in(text, profile):
    return list(faults(text, list(expected_lines(json.loads(json.dumps(profile.settings())))), profile.sizing.life))


@pytest.mark.parametrize("steel", STEELS)
def test_any_pair_at_any_speed_carries_what_a_reader_finds(r40, steel):
    profile, chance, pairs, tried = assuming(r40, steel=steel), random.Random(1), r40.limits.pairs(), 0
    table, assumed = table_of(profile), profile.sizing
    for _ in range(1500):
        teeth, column = tuple(sorted(chance.choice(pairs))), chance.randrange(len(table.modules))
        module = table.modules[column]
        speed = chance.choice(
            [10 ** chance.uniform(0.5, 3.6), chance.choice(table.factors)[0], FASTEST / module / teeth[0]]
        )
        if module * teeth[0] * speed <= FASTEST and (factor := table.factor(speed)):
            load = Load(factor * table.line(teeth[0], teeth[1] / teeth[0]).torques[column], speed, assumed.life)
            rater, tried = Rater(mesh_of(module, teeth), profile.steel(), assumed), tried + 1
            assert rater.serves(load) and rater.serves(load._replace(hours=assumed.life / 3)), (teeth, module, speed)
    assert tried > 1000


def test_an_entry_is_within_a_per_cent_of_the_limit(r40):
    table = table_of(r40)
    for line in table.lines:
        for module, torque in zip(table.modules, line.torques, strict=True):
            rater = Rater(mesh_of(module, (line.teeth, int(line.teeth * line.ratio))), r40.steel(), r40.sizing)
            assert not rater.serves(Load(1.01 * torque, SPEED, r40.sizing.life))


@pytest.mark.parametrize("power", [0.75, 2.2, 5.5, 7.5, 11])
def test_a_pocket_calculator_finds_modules_that_serve_and_are_at_most_a_step_too_large(r40, power):
    terms = r40.series.selection(r40.series.index(31.5), r40.series.phi(4), 18)
    drive = Drive(Motor.steady(1440), parse_teeth("26/75 30/38,34/34,38/30 18/58,29/47,42/34 18/70,59/29"), terms)
    modules = tuple(stage.governing.module for stage in pocket_sizing(drive, power, r40).stages)
    assert size_drive(drive, SizingRequest(power, modules=modules), r40).passed
    least = [stage.strength_module for stage in size_drive(drive, SizingRequest(power), r40).stages]
    place = r40.sizing.modules.index
    assert {place(own) - place(best) for own, best in zip(modules, least, strict=True)} <= {0, 1}
    assert pocket_sizing(drive, 1000 * power, r40) is None


@pytest.mark.parametrize(
    "changed",
    [
        *({"steel": steel} for steel in STEELS),
        {"life": 100.0, "face_width": 2.0, "accuracy_class": 11, "min_safety_root": 4.0, "modules": (0.3, 2.25, 9.0)},
        {"life": 1e6, "viscosity": 220.0, "modules": tuple(1.0 + 3 * step for step in range(16))},
    ],
    ids=lambda changed: str(next(iter(changed.values()))),
)
def test_the_verifier_finds_the_same_figures(r40, changed):
    profile = assuming(r40, **changed)
    assert [faults_in(printed(profile, code), profile) for code in ("en", "ru")] == [[], []]


@pytest.mark.parametrize(("fewest", "largest"), [(6, 250), (21, 43), (60, 120)])
def test_the_lines_follow_the_limits(r40, fewest, largest):
    profile = replace(assuming(r40, modules=(2.0, 3.0)), limits=replace(r40.limits, min_teeth=fewest, max_sum=largest))
    assert table_of(profile).line(max(fewest, 12), 1) == table_of(profile).lines[0]
    assert faults_in(printed(profile, "en"), profile) == []


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        ("97.3", "97.8", "the line for 20 teeth at the ratio 2 has 97.8 for 97.3"),
        ("0.87", "0.88", "the line of speed factors has 0.88 for 0.87"),
        (" 4.5 ", " 4.75 ", "the line of modules has 4.75 for 4.5"),
        (" 630 ", " 680 ", "the line of speeds has 680 for 630"),
        ("10,000", "20,000", "does not say that the torques hold at 400 rpm for 10000 hours"),
    ],
)
def test_a_wrong_figure_is_found(r40, right, wrong, fault):
    (found,) = faults_in(printed(r40, "en").replace(right, wrong), r40)
    assert found.startswith(fault)


def test_an_edition_has_it_on_the_site_and_in_two_volumes(sample_edition, tmp_path):
    with open_edition(sample_edition) as built:
        report = check_torques(built, parts_of(built))
        assert (report.faults, report.counts["torque_tables"]) == ([], 6)
        shutil.copytree(sample_edition / "site/guide", tmp_path / "guide")
        assert "site/ru/guide/torque.html cannot be read" in check_torques(built, {"site": tmp_path}).faults[0]
        built.manifest.profile["sizing"]["face_factor"] = 1.4
        assert check_torques(built, {"pdf": sample_edition / "pdf"}).faults[0].startswith("pdf/en/handbook.pdf, from")


def test_of_equal_torques_the_fastest_pinion_is_named_and_then_the_lowest_step(r40):
    terms = r40.series.selection(r40.series.index(45), r40.series.phi(6), 12)
    drive = Drive(Motor.steady(1440), parse_teeth("21/46 22/36,27/31,32/26 22/51,40/33 18/70,59/29"), terms)
    pocket = pocket_sizing(drive, 4, r40)
    assert drive.steps()[2].actual < pocket.design_speed < drive.steps()[3].actual
    # From step 4 up the power is full. Below it, every step loads the last group alike, and step 3 is the fastest.
    steps = [[each.step.number for each in stage.look_ups] for stage in pocket.stages]
    assert steps == [[4], [4, 5, 6], [7, 4], [3, 7]]
