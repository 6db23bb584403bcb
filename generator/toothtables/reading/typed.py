"""Numbers and speeds as people type them. `place` names the option or key in a message."""

import logging
import math
import re
from fractions import Fraction

from toothtables.common.figures import plain
from toothtables.common.problems import InputError

SLOWEST, FASTEST = 1e-4, 1e7
"""Speeds and feeds outside these are slips of the pen."""

FASTEST_LIKELY = 30_000
"""In rpm. So 31.500 has one reading."""

SLIP_OF_THE_PEN = 3
"""The factor by which two speeds that should nearly agree, such as a nominal and a measured one, cannot differ."""

RPM = re.compile(r"(?:rpm|r/min|1/min|u/min|min\^?[-−⁻][1¹]|об\.?/мин|1/мин|мин\^?[-−⁻][1¹])\.?$", re.IGNORECASE)
"""The unit that may follow a speed."""

# 1,440 has two readings. 999,954 has one, as nothing in a machine tool turns at 999954 rpm.
_THOUSANDS = re.compile(r"[1-9]\d?([.,])\d{3}", re.ASCII)
_BOTH_MARKS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+", re.ASCII)
_LEAST, _MOST = Fraction(1, 10_000), 10_000
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)


def parse_number(text: str, place: str, remedy: str = "Write it like 31.5 or 31,5.") -> float:
    """A finite number, with a decimal point or comma.

    >>> parse_number(" 31,5 ", "--first"), parse_number("1 440", "--motor"), parse_number("−2", "--lowest")
    (31.5, 1440.0, -2.0)
    """
    bare = re.sub(r"(?<=\d)[\s'’](?=\d{3}(?!\d))", "", text.strip()).replace("−", "-").replace("–", "-")
    if grouped := _BOTH_MARKS.fullmatch(bare):
        bare = bare.replace(grouped[1], "")
    bare = bare.replace(",", ".")
    if not _NUMBER.fullmatch(bare) or not math.isfinite(float(bare)):
        raise InputError(f"{place}: {text[:40]!r} is not a number. {remedy}")
    return float(bare)


def parse_within(text: str, place: str, low: float, high: float) -> float:
    """A number within inclusive limits. A comma in it is decimal, as no such limit is far past a thousand."""
    remedy = f"Give a value from {plain(low)} to {plain(high)}."
    figure = parse_number(text, place, remedy)
    if not low <= figure <= high:
        raise InputError(f"{place}: {figure:g} is out of range. {remedy}")
    return figure


def parse_whole(text: str, place: str, low: int, high: int) -> int:
    figure = parse_within(text, place, low, high)
    if not figure.is_integer():
        raise InputError(f"{place}: {text.strip()[:40]} is not a whole number. Give one from {low} to {high}.")
    return int(figure)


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


def doubtful_mark(text: str) -> str:
    """The point or comma of a speed in which it may be decimal or may mark thousands; otherwise empty.

    >>> [doubtful_mark(text) for text in ("1,440", "1.440", "0,125", "1498,759", "31,5")]
    [',', '.', '', '', '']
    """
    match = _THOUSANDS.fullmatch(text)
    return match[1] if match else ""


def other_reading(figure: str) -> str:
    """
    >>> other_reading("1.440")
    '1.440 is read as 1.44. If you meant 1440, write it so'
    """
    whole = int(re.sub("[.,]", "", figure))
    return f"{figure} is read as {plain(whole / 1000)}. If you meant {whole}, write it so"


def warn_of_reading(figure: str, place: str) -> None:
    logging.getLogger(__name__).warning(
        f"Warning: {place}: {other_reading(figure)}; if not, write {figure}0, which has one reading."
    )


def warn_of_thousands(typed: object, place: str, most: float = FASTEST_LIKELY) -> None:
    """For an option that takes 1.440 as a decimal, where 1440 makes sense too. A program's number has one reading."""
    for figure in re.findall(r"\d+(?:[.,]\d+)*", typed) if isinstance(typed, str) else ():
        if doubtful_mark(figure) == "." and int(figure.replace(".", "")) <= most:
            warn_of_reading(figure, place)


def parse_large(text: str, place: str, decimal_marks: str = ".") -> float:
    """A number that may pass a thousand. One like 1,440 is refused unless its mark is among the `decimal_marks`."""
    number, bare = parse_number(text, place), text.strip()
    if (mark := doubtful_mark(bare)) not in decimal_marks:
        whole, decimal = bare.replace(mark, ""), f"{number:.4f}"
        kind = "comma" if mark == "," else "point"
        raise InputError(f"{place}: {bare} may have a decimal {kind} or a thousands mark. Write {whole} or {decimal}.")
    return number


def parse_speed(text: str, place: str, decimal_marks: str = ".") -> float:
    """A speed, with its unit or without.

    >>> parse_speed("1440 rpm", "--motor"), parse_speed("1,498.759", "--motor"), parse_speed("999,954", "--motor")
    (1440.0, 1498.759, 999.954)
    """
    bare = RPM.sub("", text.strip()).strip() or text
    speed = parse_large(bare, place, decimal_marks)
    if not SLOWEST <= speed <= FASTEST:
        raise InputError(f"{place}: {bare[:40]} is no speed. Give one from {plain(SLOWEST)} to {plain(FASTEST)}.")
    return speed


def folded(name: str) -> str:
    """A key or a name without its letter case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]+", "", name).casefold()
