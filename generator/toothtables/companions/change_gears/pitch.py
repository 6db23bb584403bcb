"""The pitches of threads and worms as machinists type them, kept as exact fractions."""

import math
import re
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from toothtables.common.problems import InputError
from toothtables.reading.typed import parse_fraction

INCH = Fraction(254, 10)
_PI = Fraction(math.pi)

_UNIT = re.compile(
    r"(?:(?P<tpi>t\.?p\.?i\.?|threads? per inch|нит\w*(?: на дюйм)?)|(?P<inch>in|inch|\"|″)|mm|мм)$", re.IGNORECASE
)
_DECIMAL = r"(?:\d+(?:[.,]\d+)?|[.,]\d+)"
_MODULE = re.compile(
    rf"(?:m|м|mod|module|модуль) ?=? ?({_DECIMAL})(?: ?(?:mm|мм))?|({_DECIMAL}) ?(?:mod|module)", re.IGNORECASE
)
_DIAMETRAL = re.compile(rf"(?:d\.?p\.?|питч) ?=? ?({_DECIMAL})|({_DECIMAL}) ?(?:d\.?p\.?|питч\w*)", re.IGNORECASE)
# The figure after the sign is the lead, also in Tr40x14(P7). A class of fit and the hand may follow.
_METRIC = re.compile(
    rf"(?:m|м|tr) ?{_DECIMAL} ?[x×х*] ?({_DECIMAL})(?: ?mm)?(?: ?\([pр] ?{_DECIMAL}\))?(?:[ -]?lh|[ -]+(?:\d[a-h])+)*",
    re.IGNORECASE,
)
_INCH_SIZE = r"(?:\d+[ -])?\d+/\d+|\d*[½¼¾]"
_BY_THE_INCH = re.compile(
    rf"(?:(?:{_INCH_SIZE}|#\d+)[\"″]? ?[-–x×]|{_DECIMAL}[\"″]? ?[-–]) ?({_DECIMAL}(?: 1/2|½)?)(?: ?tpi)?"
    r"(?:[ -]?(?:un[cfs]?|unef|bs[wfp]|npt|acme|lh|[1-3][abg]))*",
    re.IGNORECASE,
)


class Measure(StrEnum):
    MM = "mm"
    TPI = "tpi"
    MODULE = "module"
    DIAMETRAL = "dp"


class Pitch(NamedTuple):
    """A `figure` in the `measure` that it was given and is to be shown in. `name` is a thread's, such as M10×1.5."""

    figure: Fraction
    measure: Measure = Measure.MM
    name: str = ""

    @property
    def worm(self) -> bool:
        return self.measure in (Measure.MODULE, Measure.DIAMETRAL)

    @property
    def mm(self) -> Fraction:
        """A worm's pitch is π times its module."""
        length = self.figure if self.measure in (Measure.MM, Measure.MODULE) else INCH / self.figure
        return _PI * length if self.worm else length

    @property
    def short(self) -> str:
        figure = f"{float(self.figure):.6g}"
        forms = {Measure.MODULE: f"module {figure}", Measure.DIAMETRAL: f"{figure} DP"}
        return forms.get(self.measure, f"{figure} {self.measure}")

    @property
    def as_read(self) -> str:
        """A thread's name, if it has one, with the pitch that was taken from it."""
        return f"{self.name} ({self.short})" if self.name else self.short

    def __str__(self) -> str:
        return self.short if self.measure is Measure.MM else f"{self.short} ({float(self.mm):.6g} mm)"


def _pitches(figures: str, measure: Measure) -> tuple[Pitch, ...]:
    return tuple(Pitch(Fraction(figure), measure) for figure in figures.split())


USUAL = {
    "metric": _pitches(
        "0.2 0.25 0.3 0.35 0.4 0.45 0.5 0.6 0.7 0.75 0.8 1 1.25 1.5 1.75 2 2.5 3 3.5 4 4.5 5 5.5 6", Measure.MM
    ),
    "inch": _pitches(
        "80 72 64 56 48 44 40 36 32 28 27 26 24 22 20 19 18 16 14 13 12 11.5 11 10 9 8 7 6 5 4.5 4", Measure.TPI
    ),
}
"""The threads that a word stands for in a list."""


def has_unit(text: str) -> bool:
    """Whether a figure ends in a unit of pitch, and so is no ratio."""
    return bool(_UNIT.search(text.strip()))


def parse_pitch(text: str, place: str) -> Pitch:
    """A pitch in millimetres, which is the default, in threads per inch or in inches; a worm; or a thread's name.

    >>> [float(parse_pitch(text, "--thread").mm) for text in ("1,5", "1.5 mm", "8tpi", "1/4in", "M10x1.5", "1-8")]
    [1.5, 1.5, 3.175, 6.35, 1.5, 3.175]
    >>> [str(parse_pitch(text, "--thread")) for text in ("20dp", "m1.25")]
    ['20 DP (3.98982 mm)', 'module 1.25 (3.92699 mm)']
    """
    bare = text.strip()[:100]
    words = " ".join(bare.split())
    for form, measure in ((_MODULE, Measure.MODULE), (_DIAMETRAL, Measure.DIAMETRAL)):
        if worm := form.fullmatch(words):
            return Pitch(parse_fraction(worm[1] or worm[2], place), measure)
    for form, measure in ((_METRIC, Measure.MM), (_BY_THE_INCH, Measure.TPI)):
        if len(words) <= 24 and (named := form.fullmatch(words)):
            return Pitch(parse_fraction(named[1], place), measure, re.sub(" ?[xXхХ*×] ?", "×", words))
    unit = _UNIT.search(bare)
    figure = bare[: unit.start()] if unit else bare
    if not figure.strip() or re.search(r"[^\W\d½¼¾]|#", figure):
        raise InputError(
            f"{place}: {text[:40]!r} is not a pitch. Write it like 1.5mm or 11tpi, a thread like M10x1.5 or 1/2-13, "
            "or a worm like m1.25 or 20dp."
        )
    value = parse_fraction(figure, place)
    if unit and unit["tpi"]:
        return Pitch(value, Measure.TPI)
    return Pitch(value * INCH if unit and unit["inch"] else value)


def parse_lead_screw(text: str, place: str) -> Pitch:
    screw = parse_pitch(text, place)
    if screw.worm:
        raise InputError(f"{place}: {text.strip()[:40]} means a worm. Give the screw's pitch, like 2mm or 8tpi.")
    return screw
