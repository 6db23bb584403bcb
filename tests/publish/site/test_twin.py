"""The finder's sizing is a twin of the Python's. Each step gets seeded inputs, and must give the Python's outputs."""

import random

import pytest

from toothtables.drives.loads import Flows, Seat, Train
from toothtables.drives.sizing import Sizer, SizingRequest
from toothtables.drives.sizing.results import Kind
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.merit import Merit, Order
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Term
from toothtables.kinematics.teeth import DIRECT, Pair, format_teeth, parse_teeth
from toothtables.publish.site.data import worker_scripts
from toothtables.strength import room
from toothtables.strength.belts import Duty, rate_belt
from toothtables.strength.geometry import mesh_of
from toothtables.strength.rating import Load, Rater


@pytest.fixture(scope="module")
def twin(scripts_under, r40):
    """Checks that a function in JavaScript gives each input its output."""
    page = scripts_under(r40)
    page.add_script_tag(content=worker_scripts()["sizing"])

    def agrees(function, vectors):
        inputs, outputs = zip(*vectors, strict=True)
        found = page.evaluate(f"inputs => inputs.map(each => ({function})(...each))", list(inputs))
        for given, own, wanted in zip(inputs, found, outputs, strict=True):
            assert_alike(own, wanted, given)

    return agrees


def assert_alike(found, wanted, where):
    if isinstance(wanted, dict):
        for key, own in wanted.items():
            assert_alike(found.get(key), own, (key, where))
    elif isinstance(wanted, list | tuple):
        assert len(found) == len(wanted), (found, wanted, where)
        for one, other in zip(found, wanted, strict=True):
            assert_alike(one, other, where)
    else:
        assert found == (pytest.approx(wanted, rel=1e-8, abs=1e-9) if isinstance(wanted, float) else wanted), where


def any_drive(chance):
    """Of all that the page accepts, in any order: belts and back gears anywhere, unequal sums, up to 24 speeds."""

    def pairs(count, step):
        total, lowest = chance.randint(60, 115), chance.uniform(0.27, max(1.3 / step ** (count - 1), 0.3))
        driving = [round(total / (1 + 1 / (lowest * step**at))) for at in range(count)]
        return [f"{z}/{total - z + chance.choice([0] * 17 + [1, -2, 24])}" for z in driving]

    stages, speeds = [], 1
    for size in chance.choices([2, 2, 2, 3, 3, 4, 5, 6], k=chance.randint(1, 4)):
        if speeds * size <= 24:
            is_back_gear, speeds = size == 2 and chance.random() < 0.3, speeds * size
            step = chance.uniform(1.12, min(4 ** (1 / (size - 1)), 2.5))
            stages.append("*".join(pairs(2, 1)) + ",1" if is_back_gear else ",".join(pairs(size, step)))
    for _ in range(chance.choice([0, 1, 1, 2])):
        belt = f"{chance.choice([71, 100, 140, 180])}/{chance.randint(125, 280)}*0.985"
        stages.insert(chance.choice([0, chance.randint(0, len(stages))]), chance.choice([belt, *pairs(1, 1)]))
    teeth = tuple(tuple(sorted(stage, key=lambda choice: choice.ratio)) for stage in parse_teeth(" ".join(stages)))
    bare = Drive(Motor.steady(chance.choice([720, 960, 1440, 2880])), teeth, (Term(1, 1, 1),))
    return Drive(bare.motor, teeth, tuple(Term(*[step.actual] * 3) for step in bare.steps()))


def as_the_page_has_it(drive):
    def links(choice):
        return [] if choice == DIRECT else [list(link) if isinstance(link, Pair) else link for link in choice.links]

    return {
        "name": format_teeth(drive.stages),
        "motor": drive.motor.at(1),
        "stages": [list(map(links, stage)) for stage in drive.stages],
        "terms": [dict.fromkeys(("nominal", "standard", "exact"), term.nominal) for term in drive.terms],
    }


def test_loads(twin, r40):
    def vector(drive):
        flows = Flows(Train(drive.stages, r40.sizing), drive.steps(), lambda _: 4.0, lambda _: 200.0)
        shafts = [[[each.speed, each.power, each.torque] for each in flows.shafts[at]] for at in sorted(flows.shafts)]
        return [as_the_page_has_it(drive)], shafts

    chance = random.Random(1)
    twin(
        "drive => flowsOf(drive, 4, 200).shafts.map(own => own.map(each => [each.speed, each.power, each.torque]))",
        [vector(any_drive(chance)) for _ in range(60)],
    )


def some_meshes(chance, count):
    for _ in range(count):
        pinion = chance.randint(14, 60)
        shifts = chance.choice([(0, 0), (chance.uniform(-0.1, 0.6), chance.uniform(-0.3, 0.6))])
        yield [chance.choice([1, 2, 3.5, 6, 12]), [pinion, pinion + chance.randint(0, 70)], list(shifts)]


def test_geometry(twin):
    def vector(given):
        mesh = mesh_of(given[0], tuple(given[1]), tuple(given[2]))
        circles = [[each.tip_diameter, each.root_diameter, each.span, each.span_teeth] for each in mesh.gears]
        return given, [mesh.centre_distance, mesh.contact_ratio, mesh.can_be_rated, circles]

    twin(
        """(...given) => {
            const {centreDistance, contactRatio, canBeRated, gears} = meshOf(...given);
            const circles = own => [own.tipDiameter, own.rootDiameter, spanOfGear(own).span, spanOfGear(own).spanTeeth];
            return [centreDistance, contactRatio, canBeRated, gears.map(circles)];
        }""",
        map(vector, some_meshes(random.Random(2), 200)),
    )


def test_rating(twin, r40):
    def vector(given):
        steel, load = chance.choice(r40.steels), Load(*(10 ** chance.uniform(0.5, 3.7) for _ in range(3)))
        rating = Rater(mesh_of(given[0], tuple(given[1]), tuple(given[2])), steel, r40.sizing).rate(load)
        figures = {"safetyPitting": rating.safety_pitting, "safetyRoot": rating.safety_root}
        return [given, steel.name, load._asdict()], figures | {
            "dynamicFactor": rating.k_v,
            "resonates": rating.resonates,
        }

    chance = random.Random(3)
    meshes = [each for each in some_meshes(chance, 300) if mesh_of(each[0], *map(tuple, each[1:])).can_be_rated]
    twin("(mesh, steel, load) => new Rater(meshOf(...mesh), steelNamed(steel)).rate(load)", map(vector, meshes))


def test_belt(twin, r40):
    def vector():
        pulleys = Pair(chance.randint(50, 320), chance.randint(50, 500))
        duties = [Duty(chance.uniform(0.3, 15), chance.uniform(200, 3000)) for _ in range(chance.randint(1, 4))]
        belt = rate_belt(pulleys, duties, r40.belt_rules)
        figures = {name: getattr(belt, name) for name in ("length", "wrap", "speed", "needed", "pull", "fits")}
        return [list(pulleys), *(each._asdict() for each in duties)], figures | {"section": {"name": belt.section.name}}

    chance = random.Random(4)
    twin("rateBelt", [vector() for _ in range(200)])


def test_room(twin, r40):
    def vector():
        pairs, module, force = chance.randint(1, 7), chance.choice(r40.sizing.modules), 10 ** chance.uniform(2, 4.5)
        core, power, top = chance.uniform(5, 115), 10 ** chance.uniform(-1, 2), 10 ** chance.uniform(2.5, 4.2)
        length = room.stage_length(pairs, module, r40.sizing)
        spline = room.least_spline(core, [room.Bending(force, length, module)], r40.room)
        seat = room.spindle_seat(power, top, core / 2, r40.room)
        return [pairs, module, force, core, power, top], [length, spline, seat, r40.housing.over_keyway(seat)]

    chance = random.Random(5)
    twin(
        """(pairs, module, force, core, power, top) => {
            const [length, seat] = [stageLength(pairs, module), spindleSeat(power, top, core / 2)];
            return [length, leastSpline(core, [{force, length, module}]), seat, overKeyway(seat)];
        }""",
        [vector() for _ in range(200)],
    )


def figures_of(sizing):
    """A whole sizing, under the page's names."""

    def support(each):
        designation = each.bearing and {"designation": each.bearing.designation}
        return {"at": each.at, "load": each.load, "bearing": designation, "life": each.life} | {
            "staggered": each.staggered or None
        }

    def stage(each):
        places = [layout and layout.mesh_at(Seat(own.pair, own.shafts)) for own in each.pairs for _ in own.gears]
        return {"module": each.module, "governedBy": each.governed_by, "gears": [{"at": at} for at in places]}

    layout = sizing.layout
    return {
        "passed": sizing.passed,
        "stages": list(map(stage, sizing.stages)),
        "shafts": [
            {"outside": each.outside, "sag": each.sag, "supports": list(map(support, each.supports))}
            for each in sizing.shafts
        ],
        "belts": [{"fits": each.fits, "speed": each.speed, "pull": each.pull} for each in sizing.belts],
        "layout": layout
        and {
            "walls": layout.walls,
            "sheltered": layout.sheltered,
            "blocks": [{"stroke": each.travel.stroke, "length": each.length} for each in layout.blocks],
            "keys": [{"needed": each.needed, "count": each.quantity, "length": each.length} for each in layout.keys],
        },
    }


def test_layout(twin, r40):
    def vector():
        asked = {"power": chance.choice([0.55, 1.5, 3, 3, 7.5, 15, 45])}
        asked |= chance.choice([{}, {}, {}, {"walls": 0}, {"walls": 1}, {"spindle": "shaft"}, {"spindle": 30}])
        drive = any_drive(chance)
        sizings.append(Sizer(SizingRequest(**asked), r40).size(drive))
        return [{"drive": as_the_page_has_it(drive), "request": asked}], figures_of(sizings[-1])

    chance, sizings = random.Random(6), []
    twin("sizeDrive", [vector() for _ in range(150)])
    layouts = [each.layout for each in sizings if each.fits]
    assert {each.inner_walls for each in layouts} >= {0, 1, 2} and any(each.sheltered for each in layouts)
    assert any(own.at != own.wall for each in layouts for shaft in each.shafts.values() for own in shaft.supports)
    assert any(pulley.at > 0 for each in layouts for pulley in each.pulleys)
    assert {Kind.SAG, Kind.TOO_FEW_WALLS, Kind.TWO_MODULES} <= {own.kind for each in sizings for own in each.remarks}


def test_merit(twin, r40):
    def vector():
        faults = {name: chance.random() < 0.3 for name, usual in Merit._field_defaults.items() if usual is False}
        figures = chance.randint(6, 20), chance.uniform(100, 900), chance.choice([2.2, 2.8, 5.2]), chance.random()
        merit = Merit(*figures, **faults, departures=chance.randint(0, 3), shortfall=chance.randint(0, 9))
        rank = Order(r40.merit).rank(merit)
        return [merit._asdict()], rank[:4] + rank[5:]  # the page has no preference for accuracy

    chance = random.Random(7)
    twin("rankOf", [vector() for _ in range(100)])


@pytest.mark.parametrize(
    ("teeth", "motor", "power", "fits", "speed"),
    [
        ("24/48,30/42,36/36 19/53,36/36 180/180*0.985 22/62*22/62,1", 1440, 3, True, 13.57),
        ("24/48,30/42,36/36 180/180*0.985 22/62*22/62,1", 2880, 4, False, 27.14),
    ],
)
def test_a_belt_after_a_group_is_rated_at_every_speed(twin, teeth, motor, power, fits, speed):
    bare = Drive(Motor.steady(motor), parse_teeth(teeth), (Term(1, 1, 1),))
    drive = Drive(bare.motor, bare.stages, tuple(Term(*[step.actual] * 3) for step in bare.steps()))
    twin(
        "given => sizeDrive(given).belts.map(({fits, speed}) => [fits, roundedTo(speed, 2)])",
        [([{"drive": as_the_page_has_it(drive), "request": {"power": power}}], [[fits, speed]])],
    )
