"""Ratios and the pitches of threads as machinists type them, kept as exact fractions."""

import re
from fractions import Fraction
from typing import NamedTuple

from toothtables.problems import InputError
from toothtables.reading.typed import parse_number

INCH = Fraction(254, 10)
_LEAST, _MOST = Fraction(1, 10_000), 10_000
_UNIT = re.compile(
    r"(?:(?P<tpi>t\.?p\.?i\.?|threads? per inch|нит\w*(?: на дюйм)?)|(?P<inch>in|inch|\"|″)|mm|мм)$", re.IGNORECASE
)


class Pitch(NamedTuple):
    """`per_inch` says that it was given, and is to be shown, in threads per inch."""

    mm: Fraction
    per_inch: bool


def parse_fraction(text: str, place: str) -> Fraction:
    """A positive decimal, quotient or mixed number.

    >>> [str(parse_fraction(text, "--ratio")) for text in ("0,25", "127/240", "1:2.5", "11 1/2", "11½")]
    ['1/4', '127/240', '2/5', '23/2', '23/2']
    """
    bare = text.strip().replace("½", " 1/2").replace("¼", " 1/4").replace("¾", " 3/4").strip()
    mixed = re.fullmatch(r"(\d{1,4})[ -]+(\d{1,3}/\d{1,3})", bare, re.ASCII)
    whole, bare = (int(mixed[1]), mixed[2]) if mixed else (0, bare)
    top, *rest = (Fraction(repr(parse_number(part, place))) for part in re.split("[/:]", bare, maxsplit=1))
    bottom = rest[0] if rest else 1
    if top <= 0 or bottom <= 0 or not _LEAST <= whole + top / bottom <= _MOST:
        raise InputError(f"{place}: {text.strip()[:40]} is out of range. Give a value from 0.0001 to {_MOST}.")
    return whole + top / bottom


def parse_pitch(text: str, place: str) -> Pitch:
    """A pitch in millimetres, which is the default, in threads per inch or in inches.

    >>> [float(parse_pitch(text, "--thread").mm) for text in ("1,5", "1.5 mm", "8tpi", "1/4in")]
    [1.5, 1.5, 3.175, 6.35]
    """
    bare = text.strip()[:100]
    unit = _UNIT.search(bare)
    figure = bare[: unit.start()] if unit else bare
    if not figure.strip() or re.search(r"[^\W\d½¼¾]", figure):
        raise InputError(f"{place}: {text[:40]!r} is not a pitch. Write it like 1.5mm or 11tpi.")
    value = parse_fraction(figure, place)
    if unit and unit["tpi"]:
        return Pitch(INCH / value, True)
    return Pitch(value * INCH if unit and unit["inch"] else value, False)
