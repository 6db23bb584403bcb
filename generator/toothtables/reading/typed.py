"""Numbers, speeds, series ratios and grades as designers type them. `place` names the option or key in a message."""

import math
import re

from toothtables.kinematics.grades import Grade, Grading
from toothtables.kinematics.series import Phi, Series, plain
from toothtables.problems import InputError
from toothtables.reading.series import named_series

SLOWEST, FASTEST = 1e-4, 1e7
"""Speeds and feeds outside these are slips of the pen."""

SLIP_OF_THE_PEN = 3
"""The factor by which two speeds that should nearly agree, such as a nominal and a measured one, cannot differ."""

RPM = re.compile(r"(?:rpm|r/min|1/min|u/min|min\^?[-−⁻][1¹]|об\.?/мин|1/мин|мин\^?[-−⁻][1¹])\.?$", re.IGNORECASE)
"""The unit that may follow a speed."""

# 1,440 has two readings. 999,954 has one, as nothing in a machine tool turns at 999954 rpm.
_THOUSANDS = re.compile(r"[1-9]\d?([.,])\d{3}", re.ASCII)
_BOTH_MARKS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+", re.ASCII)
_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,3})?", re.ASCII | re.IGNORECASE)
_SERIES_NAME = re.compile(r"[rр]\s*(\d{1,3})(?:\s*/\s*(\d{1,2}))?", re.IGNORECASE)
_ROOT = re.compile(r"(?:√|sqrt)\s*\(?(\d{1,3})\)?", re.IGNORECASE)
_PHI_TOLERANCE = 0.002  # takes 1.259 and √2 = 1.414 for the standard ratios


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


def doubtful_mark(text: str) -> str:
    """The point or comma of a speed in which it may be decimal or may mark thousands; otherwise empty.

    >>> [doubtful_mark(text) for text in ("1,440", "1.440", "0,125", "1498,759", "31,5")]
    [',', '.', '', '', '']
    """
    match = _THOUSANDS.fullmatch(text)
    return match[1] if match else ""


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


def parse_term(text: str, series: Series, place: str) -> int:
    """The index of a speed in the series, in any decade."""
    speed = parse_speed(text, place)
    index = series.index(speed)
    if index is None:
        below, above = series.neighbours(speed)
        raise InputError(
            f"{place}: {plain(speed)} is no term of {series.name or 'the series'}. "
            f"Use one of its neighbours, {plain(below)} or {plain(above)}."
        )
    return index


def parse_phi(text: str, series: Series, place: str = "--phi") -> Phi:
    """Any stride of the series, up to a decade: by its name (1.26), its rounded term (1.25) or its series (R10).

    >>> [parse_phi(text, named_series()["R40"]).stride for text in ("1.26", "1,26", "1.25", "R10", "R20/3", "√2")]
    [4, 4, 4, 4, 6, 6]
    """
    if named := _SERIES_NAME.fullmatch(text.strip()):
        value = math.pow(10, min(int(named[2] or 1) / max(int(named[1]), 1), 2))
    elif root := _ROOT.fullmatch(text.strip()):
        value = math.sqrt(int(root[1]))
    else:
        value = parse_number(text, place, "Write it like 1.26, 1,26 or R10.")
    if not 1 < value <= 10:
        raise InputError(f"{place}: {text.strip()} is no series ratio. Give one above 1 and up to 10, such as 1.26.")
    strides = series.per_decade * math.log10(value)
    phi = series.phi(max(round(strides), 1))
    rounded = (series, named_series()["R40"])
    spellings = [
        float(phi.name),
        *(each.at(round(each.per_decade * math.log10(phi.exact))).nominal for each in rounded),
    ]
    if value in spellings or math.isclose(value, phi.exact, rel_tol=_PHI_TOLERANCE):
        return phi
    near = " or ".join(series.phi(stride).name for stride in (int(strides), int(strides) + 1) if stride)
    raise InputError(f"{place}: no stride of {series.name or 'the series'} has the ratio {text.strip()}. Use {near}.")


def folded(name: str) -> str:
    """A key or a name without its letter case, spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]+", "", name).casefold()


def parse_grade(text: str, grading: Grading, place: str = "--grade") -> Grade:
    for grade in grading.grades:
        if folded(grade.name) == folded(text):
            return grade
    names = ", ".join(grade.name for grade in grading.grades)
    raise InputError(f"{place}: the profile has no grade {text[:40]!r}. Use one of {names}.")
