"""Room for every part: the modules that fit, what is in the way, and the belt."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from calling import run, run_json
from toothtables import check
from toothtables.drives.sizing import Sizer, SizingRequest, explaining, records, size_drive, wording
from toothtables.drives.sizing.belts import pulleys_taken, rated_pulleys
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import Pair, parse_teeth
from toothtables.standards.loading import load_profile
from toothtables.strength.belts import Duty, rate_belt

R40 = load_profile()
MILL = "37/81 22/36,27/31,32/26 22/51,40/33 18/70,59/29"
STEADY = Motor.steady(1440)


def drive(teeth, motor=STEADY):
    """With a nameplate of the speeds that it gives."""
    bare = Drive(motor, (*motor.stages, *parse_teeth(teeth)), (Term(1, 1, 1),))
    return replace(bare, terms=tuple(Term(*[step.actual] * 3) for step in bare.steps()))


def sized(teeth, *request, profile=R40, **named):
    return size_drive(drive(teeth), SizingRequest(*request, **named), profile)


def some_teeth(chance):
    def group(pairs):
        total = chance.randint(50, 110)
        return ",".join(f"{z}/{total - z}" for z in sorted(chance.sample(range(18, total * 3 // 5), pairs)))

    ends = [
        f"{group(2)} {group(2)} {group(2)}",
        f"{group(3)} {group(2)} 24/57*26/55,1",
        "20/80*26/58,50/50*26/58,63/50",
        f"24/57,27/55,30/51 {group(2)}",
    ]
    return f"{group(1)} {chance.choice(ends)}"


@pytest.mark.parametrize("seed", range(6))
def test_the_modules_are_those_that_trying_every_set_finds(seed):
    chance = random.Random(seed)
    profile = replace(R40, sizing=replace(R40.sizing, modules=(2.0, 3.0, 4.0, 5.0)))
    motor = chance.choice([Motor.steady(960), Motor.two_speed(480, 960)])
    whole, request = drive(some_teeth(chance), motor), SizingRequest(chance.uniform(0.5, 4))
    sizer = Sizer(request, profile)
    found, fitting = sizer.size(whole), {False: [], True: []}
    for modules, shelter in itertools.product(
        itertools.product(profile.sizing.modules, repeat=len(found.stages)), fitting
    ):
        sizer._request = replace(request, modules=modules)  # one sizer, which remembers its gears
        if (given := sizer.measure(whole, shelter)).fits:
            fitting[shelter].append(given.centre_distances)
    plain, sheltered = (min(sums, default=math.inf) for sums in fitting.values())
    assert found.fits == (sheltered < math.inf)
    if found.fits:
        assert found.centre_distances == (sheltered if sheltered <= 0.9 * plain else plain)


@pytest.mark.parametrize("seed", range(12))
def test_the_quick_measures_agree_with_the_whole_sizing(seed):
    chance = random.Random(seed)
    whole = drive(chance.choice(["", "100/200*0.985 "]) + some_teeth(chance))
    sizer = Sizer(SizingRequest(chance.choice([1, 4, 11, 90]), modules=chance.choice([(), (), (4,)])), R40)
    sizing, measures = sizer.size(whole), sizer.measure(whole)
    assert measures.passed == sizing.passed
    assert measures.has_room == sizing.fits
    if sizing.passed:
        velocity = max(stage.velocity for stage in sizing.stages)
        assert measures[2:5] == (not explaining.unsound(sizing), sizing.centre_distances, velocity)


def test_both_sets_of_modules_are_shown_with_the_part_in_the_way():
    text = wording.text(sized(MILL, 7.5, design_speed=116.2, walls=1))
    assert "Strength alone needs the modules 2 3 3.5 3.5, but the parts have room only with 2 4 4.5 4.5." in text
    assert "in group 1, the 81-tooth gear of the constant pair 37/81 would strike shaft II." in text
    assert "the 18-tooth gear of group 3 would have too thin a rim on shaft III." in text


def test_given_modules_that_do_not_fit_are_told_first_and_are_no_refusal():
    head = run("check", "examples/sized-mill.toml", "--module", "2 3 3.5 3.5", "--walls", 1).stdout.split("\n\n")[0]
    head = " ".join(head.split())
    assert "Unsound" in head and "Every part has room with the modules 2 4 4.5 4.5." in head
    assert "37/81 strikes shaft II: its tips reach 83.0 mm, and there is room for 67.0." in head
    assert "18/70 in group 3 has a rim of 2.12 mm on shaft III, and needs 7." in head
    assert "59/29 in group 3 passes 1.00 mm from shaft II, and needs 2." in head
    answer = run_json("check", "examples/sized-mill.toml", "--module", "2 3 3.5 3.5", "--walls", 1)
    assert (answer["passed"], answer["sizing"]["fits"], len(answer["unsound"])) == (True, False, 4)
    assert {stage["governed_by"] for stage in answer["sizing"]["stages"]} == {"given"}


def test_check_names_what_is_too_fast(tmp_path):
    path = tmp_path / "fast.toml"
    path.write_text('motor = 2900\npower = 7.5\nmodule = 3\nstages = ["60/50", "30/60 45/55"]')
    shaft, teeth = check(path).unsound
    assert "faster than both the motor" in shaft and "60/50 runs at 27.3 m/s, above the 25" in teeth


def test_where_no_modules_fit_the_least_that_serve_are_kept():
    sizing = sized("18/90 90/18", 1, spindle=200)
    assert sizing.passed and not sizing.fits and sizing.fitting_modules is None
    assert [stage.module for stage in sizing.stages] == [stage.strength_module for stage in sizing.stages]
    assert explaining.unsound(sizing)[0].startswith("No modules give every part room")


def test_with_no_power_a_gear_must_clear_the_next_axis():
    assert [sized(MILL, modules=(first, 3, 3, 3)).layout.sheltered for first in (2, 2.5)] == [False, True]
    assert [sized(MILL, modules=(first, 3, 3, 3), walls=0).clashes for first in (2, 2.5)] == [0, 1]
    assert records.document(sized(MILL, modules=(2, 3, 3, 3)))["fits"] is None


def test_no_fine_module_is_chosen_for_a_strong_motor():
    weak, strong = (sized("50/70", power, spindle="shaft").stages[0] for power in (1.4, 1.5))
    assert (weak.module, strong.strength_module, strong.module, strong.governed_by) == (1, 1, 2, "least module")
    fine = replace(R40, sizing=replace(R40.sizing, modules=(1.0, 1.5)))
    assert sized("50/70", 1.5, spindle="shaft", profile=fine).stages[0].module == 1


def test_a_back_gears_countershaft_clears_the_gears_on_the_shaft_before_it():
    sizing = sized("30/90,60/60 24/57*26/55,1", 3, spindle="shaft", walls=0)
    assert {(each.gear.teeth, each.shaft) for each in sizing.clearances} == {(90, 2), (24, 0)}
    assert sizing.stages[1].governed_by == "clearance" and sizing.fits


def test_shifted_gears_go_by_their_real_circles():
    sizing = sized("20/39,30/30,40/20", 3, modules=(3,), spindle="shaft")
    shift = sizing.stages[0].pairs[0].mesh.pinion.shift
    thinnest = min(sizing.rims, key=lambda rim: rim.shaft)
    assert shift > 0 and thinnest.thickness == pytest.approx(3 * (10 - 1.25 + shift) - sizing.shafts[0].outside / 2)


def test_a_works_own_series_rounds_the_torsion_diameter_before_a_spline_is_chosen():
    coarse = replace(R40, sizing=replace(R40.sizing, shaft_series="R10"))
    usual, own = (sized("50/70", 7.5, profile=profile).shafts[0] for profile in (R40, coarse))
    assert (round(usual.least_diameter, 2), usual.diameter, own.diameter) == (21.51, 23, 26)


def test_a_shaft_beyond_the_splines_is_a_no():
    sizing = size_drive(drive("60/60", Motor.steady(50)), SizingRequest(45), R40)
    assert sizing.stages[0].module and not sizing.passed
    assert explaining.refusal(sizing).startswith("No spline serves shaft M: its torque needs a core of 120 mm")
    assert "inf" not in str(records.document(sizing)).lower()


def test_given_pulleys_are_rated_and_told_where_they_will_not_do():
    good, bad = (sized(f"{pulleys}*0.985 30/60,45/45", 7.5) for pulleys in ("140/280", "63/126"))
    belt = records.document(good)["belt"]
    assert [belt[key] for key in ("section", "count", "length")] == ["A", 4, 1600] and not explaining.unsound(good)
    assert belt["speed"] == pytest.approx(math.pi * 0.14 * 24)
    (sentence,) = explaining.unsound(bad)
    assert "belts of section A, and at most 4 fit; section A needs a pulley of at least 75 mm" in sentence
    assert bad.passed and "the belt 140/280*1 is not rated" in wording.text(sized("140/280*1 30/60", modules=(2,)))


@pytest.mark.parametrize(
    ("power", "small", "section", "fits"),
    [(0.75, 80, "A", True), (7.5, 140, "A", True), (15, 200, "B", True), (45, 250, "B", False)],
)
def test_the_smallest_pulley_that_fits_is_chosen_and_else_the_fewest_belts(power, small, section, fits):
    duties = [Duty(power, 1440)]
    (taken,) = pulleys_taken([Pair(d, 2 * d) for d in rated_pulleys(R40) if d <= 250], duties, R40)
    belt = rate_belt(taken, duties, R40.belt_rules)
    assert (taken.driving, belt.section.name, belt.fits) == (small, section, fits)
