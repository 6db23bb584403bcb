"""The flat layout: its parts keep clear of one another, and its DXF reads back."""

from itertools import combinations, pairwise

import ezdxf
import pytest

from calling import run
from sample_drives import DRIVES, random_drive
from toothtables.drives.drawing import plan_of, write_drawing
from toothtables.drives.sizing import SizingRequest, size_drive

MILL = "examples/sized-mill.toml"


def heights(space, layer):
    corners = (sorted(y for _, y in each.get_points("xy")) for each in space.query(f'LWPOLYLINE[layer=="{layer}"]'))
    return [round(ys[-1] - ys[0], 6) for ys in corners]


def test_the_drawing_is_full_size_in_millimetres(tmp_path):
    assert "Wrote" in run("check", MILL, "--drawing", tmp_path / "mill.dxf").stderr
    document = ezdxf.readfile(tmp_path / "mill.dxf")
    audit, space = document.audit(), document.modelspace()
    assert not audit.has_errors and not audit.has_fixes and document.units == ezdxf.units.MM
    distances = [118, 116, 164.25, 198]
    assert [each.get_measurement() for each in space.query('DIMENSION[layer=="DIMENSIONS"]')] == pytest.approx(
        distances
    )
    axes = [line.dxf.start.y for line in space.query('LINE[layer=="CENTRE_LINES"]')]
    assert [upper - lower for upper, lower in pairwise(axes)] == pytest.approx(distances)
    figures = [part.text for each in space.query("DIMENSION") for part in each.get_geometry_block().query("MTEXT")]
    assert figures == ["118", "116", "164.25", "198"]
    assert heights(space, "SHAFTS") == [26, 32, 40, 50, 75]
    assert len(heights(space, "GEARS")) == 16 and heights(space, "GEARS")[:2] == [78, 166]
    assert len(heights(space, "BEARINGS")) == 2 * (2 * 5 + 2)  # shafts I and II have a middle one


@pytest.mark.parametrize("request_", [SizingRequest(4), SizingRequest(modules=(2,))])
@pytest.mark.parametrize("name", DRIVES)
def test_every_kind_of_drive_passes_the_audit(r40, tmp_path, name, request_):
    sizing, path = size_drive(DRIVES[name], request_, r40), tmp_path / "drive.dxf"
    write_drawing(path, sizing, r40, "ru")
    assert path.exists() == bool(sizing.centre_distances)
    if path.exists():
        document = ezdxf.readfile(path)
        assert not document.audit().has_errors
        measured = {round(each.get_measurement(), 6) for each in document.modelspace().query("DIMENSION")}
        assert measured and measured <= {stage.centre_distance for stage in sizing.stages}
        texts = " ".join(each.dxf.text for each in document.modelspace().query("TEXT"))
        assert "Предварительная" in texts and (sizing.fits or "изготовить нельзя" in texts)


def test_in_a_drive_that_fits_no_part_is_drawn_on_another(r40):
    def overlap(one, other):
        return one.left < other.right and other.left < one.right and one.top < other.bottom and other.top < one.bottom

    drawn = 0
    for name, drive in [*DRIVES.items(), *((seed, random_drive(seed)) for seed in range(40))]:
        sizing = size_drive(drive, SizingRequest(4), r40)
        if not sizing.fits or (plan := plan_of(sizing, r40)).parted:
            continue
        drawn += 1
        bearings = [box for shaft in plan.shafts for box in shaft.bearings]
        assert not any(overlap(*two) for two in combinations(bearings, 2)), name
        for gear in plan.gears:
            others = [shaft.outline for shaft in plan.shafts if shaft.axis != gear.axis]
            assert not any(overlap(gear.outline, box) for box in (*bearings, *others)), name
        assert all(len(each.bearings) == 4 + 2 * each.size.middle_bearing for each in plan.shafts), name
    assert drawn > 20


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
