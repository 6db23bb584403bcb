"""A sized drive's flat layout, and the DXF that `--drawing` writes."""

from pathlib import Path

from toothtables.common.files import check_page_path, replace_file
from toothtables.common.problems import InputError
from toothtables.drives.sizing.results import Sizing
from toothtables.standards.profile import Profile
from toothtables.typesetting.diagrams.plan import Plan, SeatedPair, ShaftSize
from toothtables.typesetting.diagrams.shafts import shaft_names
from toothtables.typesetting.language import Language
from toothtables.typesetting.page import page_language


def plan_of(sizing: Sizing, profile: Profile) -> Plan | None:
    """None where a stage has no module, or there is no stage."""
    if not sizing.centre_distances:
        return None
    pairs = [
        SeatedPair(each.shafts, each.gears, each.face_width, stage.centre_distance or 0)
        for stage in sizing.stages
        for each in stage.pairs
    ]
    sizes = {
        each.number: ShaftSize(each.diameter or 0, each.outside or 0, each.middle_bearing) for each in sizing.shafts
    }
    return Plan(sizing.drive, pairs, sizes, profile.rules.block_gap, sizing.room.bearing_offset)


def check_drawing_path(path: Path, sized: bool) -> None:
    """Refuse a drawing that could not be written, before any work is spent on it."""
    if not sized:
        raise InputError("--drawing: a drive has no sizes without a power or modules. Add --power or --module.")
    check_page_path(path, (".dxf",), "--drawing")


def write_drawing(path: Path, sizing: Sizing, profile: Profile, lang: str) -> str:
    """Gives the line that tells the user what was done."""
    from toothtables.typesetting.diagrams.dxf import dxf_bytes  # ezdxf is slow to load

    language, plan = page_language(lang), plan_of(sizing, profile)
    if plan is None:
        cause = "a stage has no module" if sizing.stages else "the drive has no gears"
        return f"{path} is not written: {cause}, so there is nothing to draw."
    replace_file(path, dxf_bytes(plan, shaft_names(sizing.drive, language), _notes(sizing, language), language))
    return f"Wrote {path}."


def _notes(sizing: Sizing, lang: Language) -> list[str]:
    notes = [
        lang.gettext("Preliminary layout, full size, in millimetres. Bearings are only indicated."),
        lang.gettext("Left out: scuffing, load spectra, the bearings’ life and the spindle’s own stiffness."),
    ]
    if sizing.power:
        notes.append(lang.gettext("Each shaft’s sag was found with bearings just beyond its own gears."))
    if not sizing.fits or not all(belt.fits for belt in sizing.belts):
        notes.insert(0, lang.gettext("This drive cannot be built as it is drawn: the calculation says why."))
    return notes
