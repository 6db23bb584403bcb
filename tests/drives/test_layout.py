"""The layout: walls, spans, bearings, keys and the belt's pull. The figures are from a separate program."""

from dataclasses import replace

import pytest

from calling import run
from sample_drives import made_up
from toothtables import design
from toothtables.drives.sizing import Sizer, SizingRequest, explaining, size_drive, wording
from toothtables.drives.sizing.results import Kind
from toothtables.kinematics.teeth import Pair
from toothtables.standards.loading import load_profile
from toothtables.strength.belts import Duty, rate_belt

R40 = load_profile()
TWELVE = made_up(1440, "22/29 30/53,37/46,44/39 20/69,40/49 22/88,73/37", 45, 6, 12)
X62W = made_up(1450, "26/54 16/39,19/36,22/33 18/47,28/37,39/26 19/71,82/38", 30, 4, 18)


def sized(drive, *request, profile=R40, **named):
    return size_drive(drive, SizingRequest(*request, **named), profile)


def bearings(sizing):
    return "; ".join(" ".join(each.bearing.designation for each in own.supports) for own in sizing.shafts[:-1])


@pytest.mark.parametrize(
    ("teeth", "asked", "power", "total", "spans"),
    [
        ("22/29 30/53,37/46,44/39 20/69,40/49 22/88,73/37", (45, 6, 12), 7.5, 445.25, [206, 283]),
        ("20/36 38/67,44/61,50/55 23/85,38/70,56/52 24/94,79/39", (31.5, 4, 18), 7.5, 543.5, [206, 239, 175]),
        ("18/26 28/43,32/39,36/35 22/44,33/33 21/68,49/40", (100, 4, 12), 5, 319.75, [206, 251]),
        ("19/29 22/37,27/32,32/27 20/63,39/44", (180, 6, 6), 3, 190, [202, 126]),
    ],
)
def test_the_four_drives_keep_their_modules_between_the_same_walls(teeth, asked, power, total, spans):
    drive = made_up(1440, teeth, *asked)
    sizing, unwalled = sized(drive, power), sized(drive, power, walls=0)
    assert sizing.fits and sizing.centre_distances == total
    assert sizing.layout.walls == tuple(sum(spans[:at]) for at in range(len(spans) + 1))
    assert unwalled.fits and len(unwalled.layout.walls) == 2 and 1.4 <= unwalled.centre_distances / total <= 1.5


def test_splines_bearings_and_keys():
    sizing = sized(TWELVE, 7.5)
    assert [shaft.spline for shaft in sizing.shafts] == [(23, 26), (26, 30), (32, 36), (42, 46), None]
    assert sizing.shafts[2].first_estimate == (28, 32)
    assert bearings(sizing) == "6206 6004; 6205 6005; 6006 6008 6006; 6008 6008"
    assert [len(shaft.supports) for shaft in sizing.shafts] == [2, 2, 3, 2, 3]
    assert all(each.life >= 10_000 for shaft in sizing.shafts[:-1] for each in shaft.supports)
    key = sizing.layout.keys[0]
    assert (key.size.width, key.size.height, key.quantity, key.length) == (20, 12, 1, 24)
    assert key.needed == pytest.approx(4000 * sizing.shafts[-1].torque / (75 * 12 * 110))


def test_a_bearings_life_is_summed_over_the_paths():
    """The first shaft has one gear, 30 mm from the first wall in a span of 206."""
    sizing = sized(TWELVE, 7.5)
    shares = [min(step.actual / sizing.design_speed, 1) for step in TWELVE.steps()]
    reactions = [share * 2000 * 49.7359 / (55 * 0.9396926) * 176 / 206 for share in shares]
    life = 1e6 / (60 * 1440 * sum((reaction / 20_300) ** 3 for reaction in reactions) / 12)
    assert sizing.shafts[0].supports[0].life == pytest.approx(life, rel=1e-4)


def test_the_belts_pull_is_that_of_a_courses_example():
    """Its wrap of 151.9° is not the one that our length gives, so it is put in."""
    belt = rate_belt(Pair(140, 420), [Duty(5.5, 720)], replace(R40.belt_rules, sections=R40.belt_sections[1:]))
    belt = replace(belt, needed=4, wrap=151.9, wrap_factor=0.93)
    assert (belt.tension, belt.pull) == pytest.approx((268.6, 2084.5), rel=2e-4)


def test_walls_keep_the_x62w_from_clashing():
    sizing = sized(X62W, 7.5)
    assert sizing.fits and sizing.layout.sheltered and sizing.centre_distances == 626.25
    assert [each.mesh.module for each in sizing.stages[-1].pairs] == [6, 4.5]
    assert Sizer(SizingRequest(7.5), R40).measure(X62W, shelter=False).centre_distances == 870
    assert sized(X62W, 7.5, modules=(2.5, 4, 4.5, 4.5)).layout == sizing.layout


def test_walls_against_a_clash_must_save_their_share():
    mill = made_up(1440, "37/81 22/36,27/31,32/26 22/51,40/33 18/70,59/29", 45, 6, 12)
    strict = replace(R40, housing=replace(R40.housing, wall_saving=0.12))
    usual, plain = sized(mill, 7.5), sized(mill, 7.5, profile=strict)
    assert (usual.centre_distances, usual.layout.inner_walls, plain.centre_distances) == (530.75, 3, 596.25)


def test_too_few_walls_are_a_no_that_names_those_needed():
    sizing = sized(X62W, 7.5, walls=0)
    assert not sizing.passed and explaining.refusal(sizing).endswith("needs 1 inner wall: give --walls 1.")
    assert sized(X62W, 7.5, walls=1).fits
    said = run("check", "examples/sized-mill.toml", "--module", "2 3 3.5 4.5", "--walls", 1, code=1).stderr
    assert "The modules given do not fit with at most 1 inner wall. The drive needs 3 inner walls" in said


@pytest.mark.parametrize("walls", ["-1", "1.5", "some", "100"])
def test_a_bad_number_of_walls_is_refused(walls):
    assert "--walls" in run("check", "examples/sized-mill.toml", f"--walls={walls}", code=2).stderr


def test_a_back_gear_can_be_shifted_and_its_spindle_is_no_stub():
    sizing = sized(made_up(1440, "25/50 24/48,30/42,36/36 22/62*22/62,1", 45, 6, 6), 3, walls=0)
    (coupling,) = sizing.layout.couplings
    before, countershaft, spindle = (sizing.shafts[coupling.shafts[0] + at] for at in range(3))
    assert sizing.layout.inner_walls == 0 and (before.supports[-1].at, spindle.supports[0].at) == coupling.walls
    assert spindle.supports[-1].at - spindle.supports[0].at >= 3 * spindle.diameter
    sliding = [block for block in sizing.layout.blocks if block.shaft == countershaft.number]
    assert [block.travel.stroke for block in sliding] == [sizing.stages[-1].face_width + 2 + 8] * 2
    assert coupling.stroke == sliding[0].travel.stroke


def test_a_belt_after_a_group_joins_two_boxes_and_pulls_on_both():
    sizing = sized(made_up(1440, "24/48,36/36 180/180*0.985 20/80,50/50", 180, 12, 4), 3)
    driving, driven = sizing.layout.pulleys
    assert driving.at == driven.at == pytest.approx(sum(sizing.layout.walls[1:3]) / 2)
    assert all(sizing.layout.shafts[pulley.shaft].sag.pulled > 0 for pulley in (driving, driven))


def test_a_long_key_gets_a_hub_then_a_second_key_and_then_a_warning():
    def key(stress):
        sizing = sized(TWELVE, 7.5, profile=replace(R40, housing=replace(R40.housing, key_stress=stress)))
        own = sizing.layout.keys[0]
        return own.quantity, own.length > 24, [each.kind for each in sizing.remarks]

    assert [key(stress) for stress in (60, 40, 20)] == [(1, True, []), (2, True, []), (2, True, [Kind.SHORT_KEY])]


def test_beyond_the_tables_no_key_and_no_bearing_is_chosen():
    weak = replace(R40.housing, bearing_life=1_000_000, keys=R40.housing.keys[:8])
    text = wording.text(sized(TWELVE, 7.5, profile=replace(R40, housing=weak)))
    assert "no key: the table ends at 58 mm, and the seat on shaft IV is 75." in text
    assert "no bearing: none in the table serves a seat of 30 mm on shaft M. It needs a rating of" in text


def test_a_fast_spindle_has_a_smaller_seat():
    best = design(1000, phi=1.26, steps=9, motor=2880, power=4).recommended
    assert best.formula.name == "3x3" and best.sizing.shafts[-1].diameter == 40 and not best.unsound


def test_a_pair_near_one_to_one_is_left_out_and_so_it_stays_when_the_teeth_are_typed_back():
    asked = {"last": 1400, "steps": 12, "motor": 1440, "power": 4}
    designs = design(31.5, **asked)
    best, (linked, *_) = designs.recommended, designs.alternatives
    assert (best.constant, best.gears, linked.design.gears) == (None, 14, 16)
    assert "drives the first group directly" in designs.reason
    assert design(31.5, **asked, teeth=best.teeth).recommended.drive == best.drive


def test_where_layouts_raise_the_modules_the_answer_is_the_best_found_with_a_bound():
    free, limited = (design(90, phi=1.41, steps=8, motor=1440, power=4, walls=walls) for walls in (None, 0))
    bound = float(limited.reason.partition("no less than ")[2].split()[0])
    assert not limited.proved and "best found" in limited.reason
    assert 0.9 * free.recommended.sizing.centre_distances < bound < limited.recommended.sizing.centre_distances
