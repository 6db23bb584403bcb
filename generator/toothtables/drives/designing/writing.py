"""The files that `toothtables design` writes: the drive file, the calculation sheet and the drawing."""

from dataclasses import asdict
from pathlib import Path

from toothtables.common.files import replace_file
from toothtables.drives.designing import Designs
from toothtables.drives.saving import check_save_path, drive_file
from toothtables.kinematics.drive import judge
from toothtables.standards.profile import Profile


def check_files(save: Path | None, report: Path | None, drawing: Path | None, lang: str, sized: bool) -> None:
    """Refuse what could not be written, before the search."""
    if save or report or drawing:
        from toothtables.typesetting.page import page_language

        page_language(lang)
    if save:
        check_save_path(save)
    if report:
        from toothtables.drives.sheet import check_sheet_path

        check_sheet_path(report)
    if drawing:
        from toothtables.drives.drawing import check_drawing_path

        check_drawing_path(drawing, sized)


def save_drive(designs: Designs, path: Path, profile: str, standard: Profile) -> None:
    """`profile` is as it was asked for, and `standard` what it holds."""
    best, request = designs.recommended, designs.request
    check_save_path(path)  # it may have been edited during the search
    usual = asdict(standard.limits)
    text = drive_file(
        request.as_built(best.drive),
        best.phi,
        profile,
        path.parent,
        request.sizing,
        request.grade_asked(best.phi),
        {key: value for key, value in asdict(request.profile.limits).items() if value != usual[key]},
        designs.with_motor,
        request.assignment.feeds,
    )
    replace_file(path, text.encode())


def write_report(designs: Designs, path: Path, lang: str) -> None:
    from toothtables.drives.sheet import Given, write_sheet

    best, typed = designs.recommended, designs.request.formula
    assignment = designs.request.assignment
    speeds = () if assignment.work else tuple(filter(None, (designs.request.first_asked, designs.request.last)))
    other = typed.along if typed and typed.along != best.along and not best.drive.motor.speeds else None
    verdict, drive = best.verdict, designs.request.as_built(best.drive)
    given = Given(motor=designs.with_motor, speeds=speeds, formula=other, assignment=assignment)
    if box := designs.request.range_box:
        verdict, given = judge(drive.steps(), designs.profile.grading), Given(demand=box.demand, assignment=assignment)
    write_sheet(
        path,
        verdict=verdict,
        drive=drive,
        profile=designs.profile,
        lang=lang,
        grade=designs.request.grade_asked(best.phi),
        given=given,
        sizing=best.sizing,
    )


def write_layout(designs: Designs, path: Path, lang: str) -> str:
    """The drawing, and what to say of it."""
    from toothtables.drives.drawing import write_drawing

    assert designs.recommended.sizing
    return write_drawing(path, designs.recommended.sizing, lang)
