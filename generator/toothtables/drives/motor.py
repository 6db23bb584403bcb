"""A motor: one speed, two, or a curve of its idle speed against the spindle's."""

import logging
import os
import re
import statistics
from collections.abc import Sequence
from pathlib import Path

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.kinematics.motor import Motor
from toothtables.reading.table import Column, SpeedLine, read_speeds
from toothtables.reading.typed import RPM, SLIP_OF_THE_PEN, parse_speed

_COLUMNS = (Column("spindle", r"spindle|шпиндел|(?<![а-я])шп\b"), Column("motor", r"motor|двиг|мотор|(?<![а-я])э?дв\b"))
_FIGURES = re.compile(r"[\d\s.,'’+−eE-]*")
_TWO_BY_COMMA = re.compile(r"([1-9]\d{2,3})(,|[\s,–-]+)([1-9]\d{2,3})", re.ASCII)
_LEAST_RISE, _MOST_RISE = 1.2, 8
"""What changing the poles can do to a speed: from 8/6 poles to 12/2, with room for slip."""


def parse_motor(typed: str | float | Path, place: str = "--motor", folder: Path | None = None) -> Motor:
    """A speed, two speeds, or the path of a curve's CSV file.

    `folder` is that of the drive file that holds the value. There a number is a number, as a float is. Other text
    is refused where its point may mark thousands or its comma may part two speeds.

    >>> parse_motor("1 440,5").at(100), parse_motor(1.445).at(100), parse_motor("1420/710 rpm").speeds
    (1440.5, 1.445, (710.0, 1420.0))
    """
    text = str(typed)
    marks = "" if folder is None and isinstance(typed, str) else "."
    bare = RPM.sub("", text.strip()).strip()
    if _FIGURES.fullmatch(bare):
        _question_two_speeds(bare, place, in_a_file=bool(marks))
        return Motor.steady(parse_speed(text, place, marks))
    parts = [RPM.sub("", part.strip()) for part in re.split(r"/(?=\s*\d)", bare)]
    if not isinstance(typed, Path) and all(part and _FIGURES.fullmatch(part) for part in parts):
        return _two_speed([parse_speed(part, place, marks) for part in parts], place)
    path = (folder or Path()) / text.strip()
    if not text.isprintable() or not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a long name
        raise InputError(
            f"{place}: {text[:200]!r} is neither a speed nor a file. "
            "Give a speed like 1440, two like 710/1420, or the path of a CSV file with the columns spindle and motor."
        )
    return motor_curve(read_speeds(path, _COLUMNS))


def _two_speed(speeds: list[float], place: str) -> Motor:
    if len(speeds) != 2:
        raise InputError(f"{place}: there are {len(speeds)} speeds. Give one, or two like 710/1420.")
    if not _LEAST_RISE <= max(speeds) / min(speeds) <= _MOST_RISE:
        raise InputError(
            f"{place}: {' and '.join(map(plain, speeds))} are not the speeds of a two-speed motor, which differ by "
            f"a factor of {_LEAST_RISE} to {_MOST_RISE}. Give them like 710/1420."
        )
    return Motor.two_speed(*speeds)


def _question_two_speeds(bare: str, place: str, in_a_file: bool) -> None:
    if not (match := _TWO_BY_COMMA.fullmatch(bare)):
        return
    one, mark, other = int(match[1]), match[2], int(match[3])
    # A measured speed such as 1498,759 has three decimals, and a nameplate's lower speed is round.
    measured = one > other and other < 1000 and other % 5
    if (mark == "," and measured) or not _LEAST_RISE <= max(one, other) / min(one, other) <= _MOST_RISE:
        return
    if mark == "," and in_a_file:  # files that were saved with it must still open
        logging.getLogger(__name__).warning(
            f"Warning: {place}: {bare} is read as one speed, {one}.{other}. For a two-speed motor, write "
            f'"{one}/{other}"; if not, write a decimal point.'
        )
        return
    if mark == ",":
        raise InputError(
            f"{place}: {bare} is ambiguous: it may be two speeds, or one with a decimal comma. "
            f"Write {one}/{other} for a two-speed motor, or {one}.{other}."
        )
    varied = "" if in_a_file else f", or {one}..{other} for the base and top speeds of a variable-speed one"
    raise InputError(f"{place}: {bare!r} is not one speed. Write {one}/{other} for a two-speed motor{varied}.")


def motor_curve(points: Sequence[SpeedLine]) -> Motor:
    """The curve through some (spindle speed, motor speed), in any order."""
    usual = statistics.median_low(point.speeds[1] for point in points)
    curve: dict[float, float] = {}
    for place, (spindle, motor) in points:
        if curve.setdefault(spindle, motor) != motor:
            raise InputError(
                f"{place}: the spindle speed {plain(spindle)} has two motor speeds, "
                f"{plain(curve[spindle])} and {plain(motor)}. Keep one, or their mean."
            )
        if not 1 / SLIP_OF_THE_PEN <= motor / usual <= SLIP_OF_THE_PEN:
            raise InputError(
                f"{place}: the motor speeds {plain(motor)} and {plain(usual)} differ by more than slip explains. "
                "Check their decimal marks, and that the spindle's and the motor's speeds have not changed places."
            )
    return Motor(tuple(sorted(curve.items())))
