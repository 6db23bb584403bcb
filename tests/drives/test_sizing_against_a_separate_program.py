"""Figures from a separate program of the same method and conventions. They are from no publication."""

import pytest

from calling import run_json
from toothtables.drives.sizing import SizingRequest, size_drive
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import parse_teeth


def test_twelve_speeds_through_check():
    sizing = run_json("check", "examples/sized-mill.toml", "--module", "2 3 3.5 3.5")["sizing"]
    found = [
        (each["module"], each["centre_distance"], round(each["safety_pitting"], 3), round(each["safety_root"], 3))
        for each in sizing["stages"]
    ]
    assert found == [
        (2, 118, 1.580, 3.615),
        (3, 87, 1.169, 3.463),
        (3.5, 127.75, 1.241, 3.568),
        (3.5, 154, 1.117, 3.286),
    ]
    assert [each["face_width"] for each in sizing["stages"]] == [16, 24, 28, 28]
    assert sizing["centre_distances"] == 486.75


def sized(profile, teeth, first=45, stride=6, steps=12, power=7.5):
    terms = profile.series.selection(profile.series.index(first), profile.series.phi(stride), steps)
    return size_drive(Drive(Motor.steady(1440), parse_teeth(teeth), terms), SizingRequest(power), profile)


def test_teeth_that_fit_only_with_larger_modules():
    sizing = run_json("check", "examples/sized-mill.toml", "--walls", 1)["sizing"]
    assert [(each["strength_module"], each["module"], each["governed_by"]) for each in sizing["stages"]] == [
        (2, 2, "pitting"),
        (3, 4, "clearance"),
        (3.5, 4.5, "clearance"),
        (3.5, 4.5, "rim"),
    ]
    assert (sizing["centre_distances"], sizing["fits"], sizing["belt"]) == (596.25, True, None)


def test_teeth_that_fit_with_the_modules_that_serve(r40):
    sizing = sized(r40, "22/29 30/53,37/46,44/39 20/69,40/49 22/88,73/37")
    assert [each.module for each in sizing.stages] == [each.strength_module for each in sizing.stages] == [2.5, 2, 3, 3]
    assert [round(each.pitting.rating.safety_pitting, 3) for each in sizing.stages] == [1.168, 1.147, 1.128, 1.146]
    shafts = [each.first_estimate for each in sizing.shafts]
    assert shafts == [(23, 26), (26, 30), (28, 32), (42, 46), (75, 75)]
    assert sizing.centre_distances == 445.25


@pytest.mark.parametrize(
    ("teeth", "asked", "modules", "total"),
    [
        ("20/36 38/67,44/61,50/55 23/85,38/70,56/52 24/94,79/39", (31.5, 4, 18, 7.5), [2.5, 2, 3, 3.5], 543.5),
        ("18/26 28/43,32/39,36/35 22/44,33/33 21/68,49/40", (100, 4, 12, 5), [2.5, 2, 2.5, 2.5], 319.75),
        ("19/29 22/37,27/32,32/27 20/63,39/44", (180, 6, 6, 3), [2, 2, 2], 190),
    ],
)
def test_the_smallest_drives_that_it_found(r40, teeth, asked, modules, total):
    sizing = sized(r40, teeth, *asked)
    assert ([stage.module for stage in sizing.stages], sizing.centre_distances, sizing.fits) == (modules, total, True)


@pytest.mark.parametrize(
    ("teeth", "groups", "whole"),
    [
        ("26/75 30/38,34/34,38/30 18/58,29/47,42/34 18/70,59/29", 430, 531),
        ("21/48 45/58,51/52,57/46 18/72,30/60,45/45 18/70,59/29", 436.5, 522.75),
    ],
    ids=["size 232", "size 281"],
)
def test_tooth_sums_are_a_poor_guide_to_the_millimetres_that_strength_needs(r40, teeth, groups, whole):
    stages = sized(r40, teeth, 31.5, 4, 18).stages
    found = [stage.strength_module * stage.pairs[0].pair.tooth_sum / 2 for stage in stages]
    assert (sum(found[1:]), sum(found)) == (groups, whole)
