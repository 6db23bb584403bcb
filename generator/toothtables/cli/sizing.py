"""The options that `design` and `check` share: those that size a drive, and those that shape the answer."""

from pathlib import Path
from typing import Annotated

import typer

PowerOption = Annotated[
    str | None,
    typer.Option(
        "--power",
        metavar="KW",
        help="The motor's power, 7.5 or 10hp, or 3/4.5 at two speeds, for a preliminary sizing.",
    ),
]
DesignSpeedOption = Annotated[
    str | None,
    typer.Option(
        "--design-speed",
        metavar="RPM",
        help="The slowest spindle speed with full power; a quarter of the way up the steps, unless told.",
    ),
]
SteelOption = Annotated[
    str | None,
    typer.Option(
        "--steel",
        metavar="NAME",
        help="case-hardened unless told; induction-hardened, nitrided, through-hardened, or a profile's own.",
    ),
]
ModuleOption = Annotated[
    list[str] | None,
    typer.Option(
        "--module",
        metavar="MM",
        help='Fix the modules: 3, or "2 3 3.5" from the motor on. With no power, the geometry alone.',
    ),
]
SpindleOption = Annotated[
    str | None,
    typer.Option(
        "--spindle",
        metavar="MM|shaft",
        help="The spindle's diameter under its gears, found from the power unless told; or shaft, for an ordinary one.",
    ),
]
WallsOption = Annotated[
    str | None,
    typer.Option("--walls", metavar="N", help="The greatest number of inner walls. With fewer, the modules rise."),
]
DrawingOption = Annotated[
    Path | None,
    typer.Option("--drawing", metavar="FILE.dxf", help="Write the box's development, full size, for CAD."),
]
FullOption = Annotated[bool, typer.Option("--full", help="Print the whole text answer, with every gear's dimensions.")]
GearsOption = Annotated[bool, typer.Option("--gears", help="With --format csv, print the table of gears.")]
