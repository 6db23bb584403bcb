"""Cutting speeds, lengths and feeds, in the units in which assignments set them."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.reading.typed import parse_fraction, parse_large

_INCH, _FOOT = 25.4, 0.3048
_UNIT = re.compile(r"(?:[^\W\d½¼¾]\D*|[\"″])?$")
_BETWEEN = re.compile(r"\s*(?:\.{2,3}|[…–—]|\bto\b|\bдо\b|(?<=.)-(?!\d+/))\s*")


class Quantity(NamedTuple):
    """`units` has the worth of each spelling in the `unit` that a bare figure has, and `bounds` are in that too."""

    name: str
    unit: str
    units: Mapping[str, float]
    bounds: tuple[float, float]
    sample: str


CUTTING_SPEED = Quantity(
    "a cutting speed",
    "m/min",
    dict.fromkeys(("", "m/min", "м/мин"), 1.0)
    | dict.fromkeys(("m/s", "м/с"), 60.0)
    | dict.fromkeys(("ft/min", "fpm", "sfm", "sfpm"), _FOOT),
    (0.1, 10_000),
    "30, 15..50, 0.5 m/s or 50..160 ft/min",
)
LENGTH = Quantity(
    "a length",
    "mm",
    dict.fromkeys(("", "mm", "мм"), 1.0)
    | dict.fromkeys(("in", "inch", "inches", '"', "″", "дюйм", "дюйма", "дюймов"), _INCH),
    (0.05, 10_000),
    "25, 25 mm or 1/4 in",
)
FEED = Quantity(
    "a feed",
    "mm/rev",
    dict.fromkeys(("", "mm/rev", "mm/r", "mm/u", "мм/об"), 1.0) | dict.fromkeys(("in/rev", "ipr"), _INCH),
    (0.0001, 1000),
    "0.05 mm/rev or 0.002 in/rev",
)


def unit_of(text: str) -> str:
    """
    >>> unit_of("0,05 мм/об."), unit_of("1e3"), unit_of('1/4"')
    ('мм/об', '', '"')
    """
    found = _UNIT.search(text.strip())
    return re.sub(r"[\s.]", "", found[0] if found else "").casefold()


def parse_quantity(text: str, quantity: Quantity, place: str, unit: str = "") -> float:
    """`unit` is that of a bare figure."""
    figure, scale = _UNIT.sub("", text.strip(), 1).strip(" ⌀Øø"), quantity.units.get(unit_of(text) or unit)
    unread = InputError(f"{place}: {text.strip()[:40]!r} is not {quantity.name}. Write it like {quantity.sample}.")
    if scale is None or not re.fullmatch(r"[\d\s.,/½¼¾e+-]+", figure):
        raise unread
    value = scale * (
        float(parse_fraction(figure, place)) if re.search("[/½¼¾]", figure) else parse_large(figure, place)
    )
    least, most = quantity.bounds
    if not least <= value <= most:
        raise InputError(
            f"{place}: {text.strip()[:40]} is out of range. Give {plain(least)} to {plain(most)} {quantity.unit}."
        )
    return round(value, 9)


def parse_range(typed: str | float | Sequence[float], quantity: Quantity, place: str) -> tuple[float, float]:
    """One figure is both ends. A unit at the end holds for both.

    >>> parse_range("1/4..1 in", LENGTH, "--diameter"), parse_range("0,5 м/с", CUTTING_SPEED, "--cutting-speed")
    ((6.35, 25.4), (30.0, 30.0))
    """
    ends = list(map(str, typed)) if isinstance(typed, list | tuple) else _BETWEEN.split(str(typed).strip())
    if len(ends) not in (1, 2) or not all(ends):
        raise InputError(f"{place}: {str(typed)[:40]!r} is neither one figure nor a range. Write it like 25 or 5..25.")
    least, most = (parse_quantity(end, quantity, place, unit_of(ends[-1])) for end in (ends[0], ends[-1]))
    if least > most:
        raise InputError(
            f"{place}: the range is the wrong way round, as {plain(least)} {quantity.unit} is above {plain(most)}. "
            "Give the smaller figure first."
        )
    return least, most
