"""Sizing a drive: its loads, its modules, its warnings and its "no"."""

import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from toothtables.drives.sizing import SizingRequest, explaining, records, size_drive, wording
from toothtables.drives.sizing.results import Kind
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Term
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.teeth import parse_teeth
from toothtables.standards.loading import load_profile

R40 = load_profile()
STEELS = [steel.name for steel in R40.steels]
GROUPS = "22/36,27/31,32/26 22/51,40/33 18/70,59/29"
MILL = f"37/81 {GROUPS}"
STEADY = Motor.steady(1440)


def drive(teeth, motor=STEADY):
    """With a nameplate of the speeds that it gives."""
    bare = Drive(motor, (*motor.stages, *parse_teeth(teeth)), (Term(1, 1, 1),))
    return replace(bare, terms=tuple(Term(*[step.actual] * 3) for step in bare.steps()))


def sized(teeth, *request, motor=STEADY, **named):
    return size_drive(drive(teeth, motor), SizingRequest(*request, **named), R40)


def kinds(sizing):
    return {remark.kind for remark in sizing.remarks}


@st.composite
def groups(draw):
    total = draw(st.integers(50, 110))
    driving = draw(st.lists(st.integers(18, total - 18), min_size=1, max_size=3, unique=True))
    return ",".join(f"{z}/{total - z}" for z in sorted(driving))


@settings(max_examples=20)
@given(st.lists(groups(), min_size=1, max_size=3), st.floats(0.2, 60), st.sampled_from(STEELS), st.floats(300, 2900))
def test_a_sized_stage_meets_both_safeties_and_no_smaller_module_does(stages, power, steel, motor):
    whole, assumed = drive(" ".join(stages), Motor.steady(motor)), R40.sizing

    def serves(stage):
        return all(
            rating.safety_pitting >= assumed.min_safety_pitting
            and rating.safety_root >= assumed.min_safety_root
            and not rating.resonates
            for *_, rating in stage.cases
        )

    def at(*modules):
        return size_drive(whole, SizingRequest(power, steel=steel, modules=modules), R40)

    found, fixed = at(), {module: at(module) for module in assumed.modules}
    for place, stage in enumerate(found.stages):
        assert stage.strength_module == next((module for module in fixed if serves(fixed[module].stages[place])), None)
        assert not stage.module or len(stage.cases) == len(whole.terms)
        assert not stage.module or serves(stage)
    assert found.passed == all(part for part in (*(s.module for s in found.stages), *(s.outside for s in found.shafts)))


def test_the_power_on_its_way_through_a_belt_a_group_and_a_back_gear():
    sizing = sized("125/250*0.985 24/48,36/36 1,24/57*26/55", 4, design_speed=100)
    belt, counter = 1440 * 0.4925, 1440 * 0.4925 / 2 * 24 / 57
    spindle = counter * 26 / 55
    assert spindle < 100 < 2 * spindle
    torques = [4 / 1440, 4 * 0.96 / belt, 4 * 0.96 * 0.97 / (belt / 2)]
    torques += [4 * 0.96 * 0.97**2 * spindle / 100 / counter, 4 * 0.96 * 0.97**3 / 100]
    assert [shaft.torque for shaft in sizing.shafts] == pytest.approx([30_000 / math.pi * each for each in torques])
    assert [len(shaft.speeds) for shaft in sizing.shafts] == [1, 1, 2, 2, 4]
    assert [(stage.index, len(stage.pairs)) for stage in sizing.stages] == [(1, 2), (2, 2)]
    assert sizing.centre_distances == sum(
        stage.module * total / 2 for stage, total in zip(sizing.stages, (72, 81), strict=True)
    )
    assert {case.rating.load.hours for stage in sizing.stages for case in stage.cases} == {5000}


def test_a_two_speed_motor_loads_its_shaft_most_at_the_lower_speed():
    sizing = sized("30/60 20/40,30/30", 3, design_speed=100, motor=Motor.two_speed(710, 1420))
    assert (sizing.shafts[0].speeds, sizing.shafts[0].speed, len(sizing.shafts)) == ((710, 1420), 710, 3)
    assert [stage["stage"] for stage in records.document(sizing)["stages"]] == [1, 2]


def test_a_stepless_drive_is_rated_on_every_range_down_to_its_end():
    terms = tuple(Term(speed, speed, speed) for speed in (125.0, 500.0, 2000.0))
    whole = SteplessDrive((500, 2000), parse_teeth("20/80,50/50"), terms)
    (stage,) = size_drive(whole, SizingRequest(5), R40).stages
    assert [[case.step.actual for case in pair.cases] for pair in stage.pairs] == [[125, 250, 500], [500, 1000, 2000]]


def test_routes_have_a_centre_distance_for_each_two_shafts():
    sizing = sized("20/80*22/88,50/50*22/88,55/55", 4)
    assert [(stage.name, stage.teeth) for stage in sizing.stages] == [
        ("group 1a", "20/80 50/50"),
        ("group 1b", "22/88"),
        ("group 1c", "55/55"),
    ]
    assert [round(stage.pitting.rating.load.hours) for stage in sizing.stages] == [3333, 6667, 3333]


@pytest.mark.parametrize(
    ("group", "blocks"),
    [
        ("20/40,30/30", [(2, 86)]),
        ("20/40,24/36,30/30", [(3, 141)]),
        ("20/40,22/38,30/30", [(2, 86), (1, 49)]),
        ("18/42,22/38,26/34,30/30", [(2, 86), (2, 86)]),
        ("18/54,21/51,24/48,27/45,30/42", [(2, 86), (2, 86), (1, 49)]),
    ],
)
def test_sliding_blocks(group, blocks):
    assert [(len(each.gears), each.length) for each in sized(group, modules=(2,)).layout.blocks] == blocks


def test_unequal_sums_are_shifted_to_the_commonest_and_else_to_the_largest():
    for teeth, distance in (("20/40,25/36,30/30", 90), ("20/40,30/29", 90)):
        (stage,) = sized(teeth, 3, modules=(3,)).stages
        assert [each.mesh.centre_distance for each in stage.pairs] == pytest.approx([distance] * len(stage.pairs))
        assert [bool(each.mesh.pinion.shift) for each in stage.pairs] == [e.pair.tooth_sum != 60 for e in stage.pairs]


def test_sums_too_far_apart_need_two_modules():
    sizing = sized("25/35,56/28", 3)
    assert [each.mesh.module for each in sizing.stages[0].pairs] == [3.5, 2.5] and sizing.passed
    assert "group 1 needs two modules" in wording.text(sizing)
    sizing = sized("24/57,26/61", 3)
    assert not sizing.passed and sizing.centre_distances is None
    assert "It needs two modules" in explaining.refusal(sizing) and "from 85 to 88" in explaining.refusal(sizing)
    both = explaining.refusal(sized("25/35,56/28", 100))
    assert "It needs two modules" in both and "at 2.5, which comes nearest, " in both
    assert sized("28/57,27/61,26/61,30/57", 3).passed


@pytest.mark.parametrize(
    ("teeth", "kind", "words"),
    [
        ("17/40", Kind.UNDERCUT, "undercut: the 17-tooth gear"),
        ("9/68,39/39", Kind.POINTED_TIP, "pointed tip: the 9-tooth gear"),
        ("9/23,17/17", Kind.LOW_CONTACT_RATIO, "low contact ratio: 9/23"),
    ],
)
def test_weak_teeth_are_named(teeth, kind, words):
    sizing = sized(teeth, modules=(2,))
    assert kind in kinds(sizing) and words in wording.text(sizing)
    assert not kinds(sized("18/40", modules=(2,)))


@pytest.mark.parametrize("request_", [SizingRequest(7.5, steel="through-hardened", modules=(4,)), SizingRequest(500)])
def test_every_remedy_that_is_named_works(request_):
    sizing = size_drive(drive(MILL), request_, R40)
    refusals = [remark for remark in sizing.remarks if remark.is_refusal]
    assert refusals and not sizing.passed
    for remark in refusals:
        module, steels, power = remark.remedies
        assert power and bool(module) == bool(steels) == bool(request_.modules)
        changes = [{"power": power}, *({"steel": steel} for steel in steels), *[{"modules": (module,)}] * bool(module)]
        for change in changes:
            mended = size_drive(drive(MILL), replace(request_, **change), R40)
            assert not any(each.is_refusal and each.stage == remark.stage for each in mended.remarks)


def test_resonance_and_teeth_beyond_the_method_are_a_no():
    assert "too near resonance" in explaining.refusal(sized("60/60", 5, modules=(6,), motor=Motor.steady(3000)))
    assert "cannot be rated" in explaining.refusal(sized("5/40", 1))


@settings(max_examples=80)
@given(
    st.lists(st.tuples(st.integers(1, 40) | st.integers(1, 999), st.integers(-3, 3)), min_size=1, max_size=3),
    st.integers(4, 60) | st.integers(4, 1200),
    st.sampled_from(
        [SizingRequest(0.001), SizingRequest(3), SizingRequest(1e5, modules=(50,)), SizingRequest(modules=(1,))]
    ),
)
def test_any_teeth_get_an_answer(pinions, total, request_):
    teeth = ",".join(f"{z}/{max(total + more - z, 1)}" for z, more in pinions)
    sizing = size_drive(drive(teeth), request_, R40)
    assert "preliminary" in wording.text(sizing) and "nan" not in str(records.document(sizing)["stages"])
    assert bool(explaining.refusal(sizing)) != sizing.passed
