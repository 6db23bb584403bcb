"""A sized drive's layout as a drawing: the sheet's figure, and the DXF that `--drawing` writes."""

from pathlib import Path

from toothtables.common.files import check_page_path, replace_file
from toothtables.common.problems import InputError
from toothtables.drives.drawing.development import Development
from toothtables.drives.sizing.results import Sizing
from toothtables.typesetting.diagrams.scheme import Walls
from toothtables.typesetting.diagrams.shafts import shaft_names
from toothtables.typesetting.language import Language
from toothtables.typesetting.page import page_language


def walls_of(sizing: Sizing | None) -> Walls | None:
    """For the kinematic scheme."""
    if sizing is None or sizing.layout is None:
        return None
    return Walls(sizing.layout.sections, {number: shaft.joints for number, shaft in sizing.layout.shafts.items()})


def check_drawing_path(path: Path, sized: bool) -> None:
    """Refuse a drawing that could not be written, before any work is spent on it."""
    if not sized:
        raise InputError("--drawing: a drive has no sizes without a power or modules. Add --power or --module.")
    check_page_path(path, (".dxf",), "--drawing")


def write_drawing(path: Path, sizing: Sizing, lang: str) -> str:
    """Gives the line that tells the user what was done."""
    from toothtables.drives.drawing.dxf import dxf_bytes  # ezdxf is slow to load

    language = page_language(lang)
    if sizing.layout is None:
        cause = "a stage has no module" if sizing.stages else "the drive has no gears"
        return f"{path} is not written: {cause}, so there is nothing to draw."
    names, notes = shaft_names(sizing.drive, language), _notes(sizing, language)
    replace_file(path, dxf_bytes(Development(sizing), names, notes, language))
    return f"Wrote {path}."


def _notes(sizing: Sizing, lang: Language) -> list[str]:
    assert sizing.layout
    notes = [
        lang.gettext("Preliminary development, full size, in millimetres. A bearing with no number is not chosen."),
        lang.gettext("Left out: scuffing, load spectra, the shafts’ fatigue, the spindle’s bearings and stiffness."),
    ]
    if sizing.layout.blocks:
        notes.append(lang.gettext("A dashed box is the room that a sliding part takes, and its figure is the stroke."))
    if sizing.layout.interlocked:
        notes.append(lang.gettext("Where a group has several blocks, an interlock must keep all but one out of mesh."))
    if any(support.staggered for shaft in sizing.shafts for support in shaft.supports):
        notes.append(lang.gettext("Two bearings in one wall come too near each other: stagger them on a boss."))
    if not sizing.fits or not all(belt.fits for belt in sizing.belts):
        notes.insert(0, lang.gettext("This drive cannot be built as it is drawn: the calculation says why."))
    return notes
