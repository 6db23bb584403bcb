"""The box that is drawn is the box that was calculated. The DXF and the JSON are read back and worked through."""

import math
import random
from collections import defaultdict
from itertools import combinations, pairwise, product
from typing import NamedTuple

import ezdxf
import pytest

from calling import run, run_json
from sample_drives import DRIVES, random_drive
from toothtables.drives.drawing import write_drawing
from toothtables.drives.drawing.development import Development
from toothtables.drives.drawing.shapes import Box, Layer
from toothtables.drives.sizing import SizingRequest, size_drive

MILL = "examples/sized-mill.toml"
HAIR = 1e-6


class Outline(NamedTuple):
    left: float
    right: float
    axis: float
    radius: float

    @property
    def x(self):
        return (self.left + self.right) / 2

    def moved(self, by):
        return self._replace(left=self.left + by, right=self.right + by)

    def beside(self, other, gap=0):
        """Whether the two come within a gap of each other along the shafts."""
        return self.left < other.right + gap - HAIR and other.left < self.right + gap - HAIR

    def apart(self, other):
        return abs(self.axis - other.axis) - self.radius - other.radius


def outlines(space, layer):
    found = []
    for each in space.query(f'LWPOLYLINE[layer=="{layer}"]'):
        xs, ys = zip(*each.get_points("xy"), strict=True)
        found.append(Outline(min(xs), max(xs), round((min(ys) + max(ys)) / 2, 6), (max(ys) - min(ys)) / 2))
    return found


def ordinary_requests():
    yield "--first 40 --last 1800 --steps 12 --motor 1440 --power 5.5 --belt"
    yield "--first 10 --phi 1.26 --steps 24 --motor 1450 --power 7.5 --belt"
    yield "--first 710 --phi 1.41 --steps 6 --motor 1440 --power 5.5 --belt"
    yield "--first 90 --phi 1.41 --steps 8 --motor 1440 --power 4 --walls 0"
    yield "--first 125 --phi 1.41 --steps 6 --motor 1440 --power 5.5"  # two bearings are staggered
    chance = random.Random(30)
    for _ in range(8):
        phi, steps = chance.choice([(1.26, 6), (1.26, 9), (1.26, 12), (1.41, 6), (1.41, 8), (1.58, 4)])
        drive = f"--first {chance.choice([63, 100, 160])} --phi {phi} --steps {steps} --motor 1440"
        yield f"{drive} --power {chance.choice([2.2, 4, 7.5, 11])}{chance.choice(['', ' --belt'])}"


@pytest.fixture(scope="module", params=list(ordinary_requests()))
def built(request, tmp_path_factory):
    """The JSON of a recommended drive, and its drawing."""
    path = tmp_path_factory.mktemp("drawn") / "drive.dxf"
    answer = run_json("design", *request.param.split(), "--drawing", path)
    design = answer["designs"][answer["recommended"]]
    assert design["sizing"]["fits"]
    return design, ezdxf.readfile(path).modelspace()


def drawn_shafts(sizing, space):
    """By name: each shaft's outline, and where its bearings are drawn."""
    names = [shaft["shaft"] for shaft in sizing["shafts"] if shaft["bearings"]]
    rings = outlines(space, "BEARINGS")
    middles = [
        (one.x, round((one.axis + other.axis) / 2, 5)) for one, other in zip(rings[::2], rings[1::2], strict=True)
    ]
    return {
        name: (
            own,
            sorted(x for x, axis in middles if abs(axis - own.axis) < 1e-4 and own.left - 20 < x < own.right + 20),
        )
        for name, own in zip(names, outlines(space, "SHAFTS"), strict=True)
    }


def bent(load_at, at, left, right):
    """Times E I, under a unit force in a span or overhung on its left. It integrates M m, by Simpson's rule."""
    span = right - left

    def moment(x, force_at):
        if force_at < left:
            return (left - force_at) * (right - x) / span
        return (min(x, force_at) - left) * (right - max(x, force_at)) / span

    knots = sorted({left, right, at, max(load_at, left)})
    both = lambda x: moment(x, load_at) * moment(x, at)  # noqa: E731
    return sum((b - a) * (both(a) + 4 * both((a + b) / 2) + both(b)) / 6 for a, b in pairwise(knots))


def torques_by_path(design):
    """For every path, each shaft's torque with its gears in mesh."""
    sizing, stages = design["sizing"], defaultdict(list)
    for driving, driven in zip(sizing["gears"][::2], sizing["gears"][1::2], strict=True):
        stages[driving["stage"]].append([(driving, driven)])
    for own in stages.values():
        if own[0][0][0]["shaft"] != own[-1][0][0]["shaft"]:  # a back gear: both pairs, or the coupling
            own[:] = [own[0] + own[1], []]
    for path in product(*stages.values()):
        meshes = [mesh for choice in path for mesh in choice]
        speed = design["input_speed"] if sizing["belt"] or not design["constant"] else design["motor"]
        spindle = speed * math.prod(driving["teeth"] / driven["teeth"] for driving, driven in meshes)
        power = sizing["power"] * min(spindle / sizing["design_speed"], 1) * (0.96 if sizing["belt"] else 1)
        shafts = defaultdict(list)
        for driving, driven in meshes:
            shafts[driving["shaft"]].append((driving, 30_000 * power / (math.pi * speed)))
            speed, power = speed * driving["teeth"] / driven["teeth"], 0.97 * power
            shafts[driven["shaft"]].append((driven, 30_000 * power / (math.pi * speed)))
        yield shafts


def test_each_shaft_as_drawn_sags_as_the_answer_says(built):
    design, space = built
    sizing, worst = design["sizing"], defaultdict(float)
    drawn, sized = drawn_shafts(sizing, space), {shaft["shaft"]: shaft for shaft in sizing["shafts"]}
    for shafts in torques_by_path(design | {"motor": sizing["shafts"][0]["speeds"][0]}):
        for name, loads in shafts.items():
            outline, bearings = drawn[name]
            stiffness = 206_000 * math.pi * (outline.radius + sized[name]["diameter"] / 2) ** 4 / 64
            for gear, _ in loads:
                left, right = next(span for span in pairwise(bearings) if span[0] < gear["at"] < span[1])
                bends = [
                    2000 * torque / (own["pitch_diameter"] * math.cos(math.radians(20)))
                    * bent(own["at"], gear["at"], left, right)
                    for own, torque in loads
                    if left < own["at"] < right
                ]  # fmt: skip
                sag = math.hypot(*bends)
                for pulley in outlines(space, "PULLEYS"):
                    if pulley.axis == outline.axis and left == bearings[0]:
                        sag += sizing["belt"]["pull"] * bent(pulley.x, gear["at"], left, right)
                worst[name] = max(worst[name], sag / stiffness / gear["module"])
    assert worst == pytest.approx({name: sized[name]["sag"] for name in drawn}, rel=1e-4, abs=1e-6)
    assert max(worst.values()) <= 0.03 + HAIR
    assert all(
        bearings == pytest.approx([each["at"] for each in sized[name]["bearings"]])
        for name, (_, bearings) in drawn.items()
    )


def test_every_block_reaches_each_mesh_and_strikes_nothing_on_the_way(built):
    design, space = built
    sizing = design["sizing"]
    gears = list(zip(sizing["gears"], outlines(space, "GEARS"), strict=True))
    rooms = outlines(space, "STROKES")
    blocks = [block for stage in sizing["stages"] for block in stage["blocks"]]
    assert len(rooms) >= len(blocks) > 0
    for block, room in zip(blocks, rooms, strict=False):
        own = [(gear, drawn) for gear, drawn in gears if drawn.axis == room.axis and room.beside(drawn)]
        assert sorted(gear["teeth"] for gear, _ in own) == sorted(block["teeth"])
        for (_, one), (_, other) in combinations(own, 2):
            assert not one.beside(other, 5)  # a groove for the cutter
        shifts = sorted(gear["at"] - drawn.x for gear, drawn in own)
        if len(own) == 1:  # it slides out of mesh, into its room
            shifts = sorted([0, math.copysign(block["stroke"], room.x - own[0][1].x)])
            assert block["stroke"] >= own[0][0]["face_width"] + 2
        assert shifts[-1] - shifts[0] == pytest.approx(block["stroke"])
        others = [drawn for _, drawn in gears if drawn not in (each for _, each in own)]
        walls = [Outline(at - 6, at + 6, 0, 0) for at in sizing["walls"]]
        for shift in (shifts[0] + block["stroke"] * at / 200 for at in range(201)):
            moved = [drawn.moved(shift) for _, drawn in own]
            assert all(room.left - HAIR <= each.left and each.right <= room.right + HAIR for each in moved)
            assert not any(each.beside(wall) for each in moved for wall in walls)
            met = [
                (each, other)
                for each in moved
                for other in others
                if each.beside(other, 1) and each.apart(other) < -HAIR
            ]
            assert len(met) <= 1
            assert all(each.apart(other) == pytest.approx(-2 * own[0][0]["module"]) for each, other in met)


def test_no_gear_strikes_a_shaft_and_no_keyway_cuts_a_rim(built):
    design, space = built
    shafts, gears = outlines(space, "SHAFTS"), outlines(space, "GEARS")
    for gear, drawn in zip(design["sizing"]["gears"], gears, strict=True):
        in_mesh = drawn.moved(gear["at"] - drawn.x)
        assert drawn.radius == pytest.approx(gear["tip_diameter"] / 2)
        assert all(
            in_mesh.apart(each) >= 2 - HAIR for each in shafts if each.axis != drawn.axis and each.beside(in_mesh)
        )
        inside = [
            each for each in (*shafts, *outlines(space, "KEYS")) if each.beside(in_mesh) and each.apart(drawn) < 0
        ]
        reach = max(abs(each.axis - drawn.axis) + each.radius for each in inside)
        assert gear["root_diameter"] / 2 - reach >= 2 * gear["module"] - HAIR


def test_no_two_bearings_come_within_5_mm(built):
    rings = outlines(built[1], "BEARINGS")
    assert [two for two in combinations(rings, 2) if two[0].beside(two[1]) and two[0].apart(two[1]) < 5 - HAIR] == []


def test_the_drawing_is_full_size_in_millimetres(tmp_path):
    assert "Wrote" in run("check", MILL, "--drawing", tmp_path / "mill.dxf").stderr
    document = ezdxf.readfile(tmp_path / "mill.dxf")
    audit, space = document.audit(), document.modelspace()
    assert not audit.has_errors and not audit.has_fixes and document.units == ezdxf.units.MM
    assert document.header["$LWDISPLAY"] == 1

    def figures(layer):
        dimensions = space.query(f'DIMENSION[layer=="{layer}"]')
        return [part.text for each in dimensions for part in each.get_geometry_block().query("MTEXT")]

    axes = [line.dxf.start.y for line in space.query('LINE[layer=="CENTRE_LINES"]')]
    assert [upper - lower for upper, lower in pairwise(axes)] == pytest.approx([118, 87, 127.75, 198])
    assert figures("DIMENSIONS") == ["118", "87", "127.75", "198"]
    assert figures("LENGTHS") == ["56", "239", "175", "208", "678"]
    assert figures("STROKES") == ["100", "58", "74"]


@pytest.mark.parametrize("request_", [SizingRequest(4), SizingRequest(modules=(2,))])
@pytest.mark.parametrize("name", DRIVES)
def test_every_kind_of_drive_passes_the_audit(r40, tmp_path, name, request_):
    sizing, path = size_drive(DRIVES[name], request_, r40), tmp_path / "drive.dxf"
    write_drawing(path, sizing, "ru")
    assert path.exists() == bool(sizing.centre_distances)
    if path.exists():
        document = ezdxf.readfile(path)
        assert not document.audit().has_errors
        dimensions = document.modelspace().query('DIMENSION[layer=="DIMENSIONS"]')
        measured = {round(each.get_measurement(), 6) for each in dimensions}
        assert measured and measured <= {stage.centre_distance for stage in sizing.stages}
        texts = " ".join(each.dxf.text for each in document.modelspace().query("TEXT"))
        assert "Предварительная" in texts and (sizing.fits or "изготовить нельзя" in texts)


def test_in_a_drive_of_any_kind_that_fits_no_gear_is_drawn_on_a_shaft_a_bearing_or_a_wall(r40):
    def overlap(one, other):
        return one.left < other.right and other.left < one.right and one.top < other.bottom and other.top < one.bottom

    count = 0
    for name, drive in [*DRIVES.items(), *((seed, random_drive(seed)) for seed in range(40))]:
        sizing = size_drive(drive, SizingRequest(4), r40)
        if not sizing.fits or (drawn := Development(sizing)).is_parted:
            continue
        count += 1
        boxes = [
            Box.over(each.points) for each in drawn.shapes if each.layer in (Layer.SHAFTS, Layer.BEARINGS, Layer.WALLS)
        ]
        for gear in drawn.gears:
            others = [box for box in boxes if abs(box.top + box.bottom - 2 * drawn.axes[gear.gear.shaft]) > HAIR]
            assert not any(overlap(gear.outline, box) for box in others), name
    assert count > 20


def test_what_cannot_be_drawn_leaves_no_file(tmp_path):
    path = tmp_path / "drive.dxf"
    assert "Add --power or --module" in run("check", "examples/published-36.toml", "--drawing", path, code=2).stderr
    assert "does not end in .dxf" in run("check", MILL, "--drawing", tmp_path / "a.dwg", code=2).stderr
    assert "a stage has no module" in run("check", MILL, "--power", 4000, "--drawing", path, code=1).stderr
    assert list(tmp_path.iterdir()) == []


def test_a_belt_alone_has_nothing_to_draw(tmp_path):
    one_range = ("--first", 30, "--last", 3000, "--motor", "1500..4500", "--design-speed", 1200, "--belt")
    said = run("design", *one_range, "--power", 3, "--drawing", tmp_path / "belt.dxf").stderr
    assert "the drive has no gears" in said
    assert not (tmp_path / "belt.dxf").exists()
