"""`toothtables check`."""

from pathlib import Path
from typing import Annotated

import typer

from toothtables.cli.sizing import (
    DesignSpeedOption,
    DrawingOption,
    FullOption,
    GearsOption,
    ModuleOption,
    PowerOption,
    SpindleOption,
    SteelOption,
    WallsOption,
)
from toothtables.common.options import FormatOption
from toothtables.common.problems import NoAnswer
from toothtables.common.terminal import Format, note


def check(
    source: Annotated[Path, typer.Argument(metavar="DRIVE.toml|READINGS.csv", help="A drive file, or readings.")],
    grade: Annotated[str | None, typer.Option(help="The grade to meet, or textbook; else the file's.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a sheet, as .pdf or .html.")] = None,
    drawing: DrawingOption = None,
    lang: Annotated[str, typer.Option(metavar="en|ru", help="The language of the sheet and the drawing.")] = "en",
    profile: Annotated[
        str | None, typer.Option(metavar="NAME|FILE", help="The standard: the drive file's, or r40, unless told.")
    ] = None,
    power: PowerOption = None,
    design_speed: DesignSpeedOption = None,
    steel: SteelOption = None,
    module: ModuleOption = None,
    spindle: SpindleOption = None,
    walls: WallsOption = None,
    gears: GearsOption = False,
    output: FormatOption = Format.TEXT,
    full: FullOption = False,
) -> None:
    """Judge a drive or its tachometer readings, and say what would help."""
    from toothtables.drives import checking
    from toothtables.drives.checking import wording
    from toothtables.drives.sizing.wording import check_gears_asked

    result = checking.check(
        source,
        grade=grade,
        profile=profile,
        power=power,
        design_speed=design_speed,
        steel=steel,
        module=module,
        spindle=spindle,
        walls=walls,
    )
    if gears:
        check_gears_asked(result.sizing is not None, output)
    if drawing:
        from toothtables.drives.drawing import check_drawing_path, write_drawing  # slow to load

        check_drawing_path(drawing, result.sizing is not None)
    if report:
        wording.write_report(result, report, lang)
    drawn = write_drawing(drawing, result.sizing, lang) if drawing and result.sizing else ""
    wording.show(result, output, gears, full)
    if report:
        note(f"Wrote {report}.")
    if drawn:
        note(drawn)
    if not result.passed:
        raise NoAnswer(wording.refusal(result))
