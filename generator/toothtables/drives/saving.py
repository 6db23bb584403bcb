"""A drive as the file that `toothtables check` reads, and whether such a file may be replaced."""

import hashlib
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from toothtables.common.figures import plain
from toothtables.common.files import check_page_path
from toothtables.common.problems import InputError
from toothtables.drives.sizing import SizingRequest
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.series import Phi
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.teeth import is_motor
from toothtables.reading.toml import format_value
from toothtables.standards.inheritance import BASE, BUILT_IN

_HEADING = "# Designed by toothtables.\n"
_LONGEST = 1 << 20

# A design saved with no checksum. Its motor's speed is spelt as Python spells it, so that 1450 is a user's own.
_PLAIN, _FLOAT = r"(?:0|[1-9]\d*)(?:\.\d*[1-9])?", r"(?:0|[1-9]\d*)\.(?:0|\d*[1-9])"
_POINT, _CHOICE = rf"\[{_FLOAT}, {_FLOAT}\]", rf"(?:\d+/\d+|{_PLAIN})(?:\*(?:\d+/\d+|{_PLAIN}))*"
_UNSEALED = re.compile(
    rf'{re.escape(_HEADING)}(?:profile = "(?:[^"\\\n]|\\.)*"\n)?phi = {_PLAIN}\nfirst = {_PLAIN}\nsteps = \d+\n'
    rf"motor = (?:{_FLOAT}|\[{_POINT}(?:, {_POINT})+\]  # \[spindle, motor\])\n"
    rf'stages = \[\n(?:  "{_CHOICE}(?: {_CHOICE})*",\n)+\]\n',
    re.ASCII,
)


def drive_file(
    drive: Drive | SteplessDrive,
    phi: Phi,
    profile: str,
    folder: Path,
    sizing: SizingRequest | None = None,
    grade: Grade | None = None,
    limits: Mapping[str, object] | None = None,
    motor_given: bool = True,
    feeds: bool = False,
) -> str:
    """The text of a file in `folder`. Speeds are written to their last digit, so that it gives the same figures.

    `limits` are those that differ from the profile's.
    """
    stages = "".join(f'  "{" ".join(map(str, stage))}",\n' for stage in drive.stages if not is_motor(stage))
    asked = f"grade = {format_value(grade.name)}\n" if grade else ""
    asked += "".join(f"{key} = {format_value(value)}\n" for key, value in (limits or {}).items())
    if isinstance(drive, SteplessDrive):
        speeds = f"first = {_exactly(drive.first)}\nlast = {_exactly(drive.last)}\n"
        motor = f"motor_range = [{', '.join(map(_exactly, drive.motor_range))}]\n"
        wanted = {"base_speed": drive.base_speed, "design_speed": drive.design_speed}
        motor += "".join(f"{key} = {_exactly(speed)}\n" for key, speed in wanted.items() if speed)
        sizing = sizing and replace(sizing, design_speed=None)
    else:
        first = f'"{plain(drive.terms[0].nominal)} mm/rev"' if feeds else plain(drive.terms[0].nominal)
        speeds = f"phi = {phi}\nfirst = {first}\nsteps = {len(drive.terms)}\n"
        speeds += f'formula = "{spelt_out(drive.formula)}"\n' if drive.formula else ""
        motor = f"{('lead' if feeds else 'motor') if motor_given else 'input_speed'} = {_motor(drive)}\n"
    return _sealed(
        f"{_profile_line(profile, folder, feeds)}{speeds}{asked}{motor}{_sizing_lines(sizing)}stages = [\n{stages}]\n"
    )


def spelt_out(formula: Formula) -> str:
    """
    >>> spelt_out(Formula.of([3, 2], back_gear=True))
    '3(1)2(3)(1+1)(6)'
    """
    return "".join(f"{group.symbol}({group.characteristic})" for group in formula.groups)


def check_save_path(path: Path) -> None:
    """Refuse a file that could not be written, or that holds anything but a design as it was saved."""
    check_page_path(path, (".toml",), "--save")
    if not path.exists() or is_saved_design(path):
        return
    cause = "has been changed since it was saved" if _HEADING.strip() in _text(path) else "is not a saved design"
    raise InputError(f"--save: {path} exists, and {cause}. Name another file, or remove it.")


def is_saved_design(path: Path) -> bool:
    """Whether a file is a design, unchanged since it was saved."""
    text = _text(path)
    return text == _sealed(text.split("\n", 2)[-1]) or _UNSEALED.fullmatch(text) is not None


def _text(path: Path) -> str:
    if not path.is_file():
        return ""
    with path.open("rb") as file:
        return file.read(_LONGEST).decode(errors="replace")


def _sealed(body: str) -> str:
    seal = hashlib.sha256(body.encode(errors="replace")).hexdigest()[:12]
    return f"{_HEADING}# Checksum {seal}: once this file is edited, `design --save` will not replace it.\n{body}"


def _exactly(speed: float) -> str:
    return repr(float(speed)).removesuffix(".0")


def _motor(drive: Drive) -> str:
    motor = drive.motor
    if motor.speeds:
        return format_value("/".join(map(_exactly, motor.speeds)))
    if motor.is_steady:
        return repr(motor.points[0][1])
    return f"{[list(point) for point in motor.points]}  # [spindle, motor]"


def _sizing_lines(sizing: SizingRequest | None) -> str:
    """What was asked for. Modules that the sizing found are left out, so that another power finds its own."""
    if sizing is None:
        return ""
    module = sizing.modules[0] if len(sizing.modules) == 1 else sizing.modules
    power = "/".join(map(repr, sizing.powers)) or sizing.power
    asked = {"power": power, "design_speed": sizing.design_speed, "steel": sizing.steel, "module": module}
    asked |= {"spindle": sizing.spindle, "walls": sizing.walls}
    return "".join(
        f"{key} = {format_value(value)}{'  # kW' * (key == 'power')}\n"
        for key, value in asked.items()
        if value not in (None, ())
    )


def _profile_line(profile: str, folder: Path, feeds: bool) -> str:
    if profile.casefold() not in BUILT_IN:
        path = Path(profile).resolve()
        with suppress(ValueError):  # on another Windows drive
            path = Path(os.path.relpath(path, folder.resolve()))
        profile = path.as_posix()
    return "" if profile.casefold() == BASE and not feeds else f"profile = {format_value(profile)}\n"
