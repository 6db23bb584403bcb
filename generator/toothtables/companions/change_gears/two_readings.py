"""What has two readings in a typed list of threads or of a gearbox's positions. It is refused, and never guessed."""

import re
from fractions import Fraction

from toothtables.companions.change_gears.pitch import USUAL, Measure, Pitch

_BARE = re.compile(r"[\d.,/½¼¾ ]+")
_UNIFIED = """
    0-80 1-64 1-72 2-56 2-64 3-48 3-56 4-40 4-48 5-40 5-44 6-32 6-40 8-32 8-36 10-24 10-32 12-24 12-28 12-32
    .25-20 .25-28 .3125-18 .3125-24 .375-16 .375-24 .4375-14 .4375-20 .5-13 .5-20 .5625-12 .5625-18 .625-11 .625-18
    .75-10 .75-16 .875-9 .875-14 1-8 1-12 1-14 1.125-7 1.125-12 1.25-7 1.25-12 1.375-6 1.375-12 1.5-6 1.5-12 2-4.5
"""
"""The standard inch threads that are named by two plain figures: a number or a diameter, and the threads per inch."""
_FEWEST_TURNS = 2.5  # of any real thread, in a length equal to its diameter
_USUAL_MM, _USUAL_TPI = ({pitch.figure for pitch in USUAL[word]} for word in ("metric", "inch"))


def is_bare(item: str) -> bool:
    """Whether this is a figure with no unit, which is taken as millimetres."""
    return bool(_BARE.fullmatch(item))


def has_doubtful_commas(word: str) -> bool:
    """Whether one of several commas, with no spaces between them, could be a decimal comma.

    >>> [has_doubtful_commas(word) for word in ("1,25,1,5", "1,5mm,2mm", "1,2,3", "0.5,1,2", "1,5/6,7/6")]
    [True, True, False, False, False]
    """
    if word.rstrip(",").count(",") < 2 or re.search(r"\.\d", word):
        return False
    neighbours = re.findall(r"(?<![\d/:])(?=(\d{1,6}),(\d{1,6})(?![\d/:–-]))", word)
    if any(Fraction(f"{whole}.{part}") in _USUAL_MM or part == "5" or part[0] == "0" for whole, part in neighbours):
        return True
    # Whole numbers are listed in order, and the halves of decimals go up and down.
    return len({int(whole) < int(part) for whole, part in neighbours}) > 1


def doubt_of(item: str, pitch: Pitch, alone: bool) -> str:
    """How else one item of a list could be read, and what to write; or nothing. `alone` says that it is the list."""
    if re.fullmatch(r"[MМ] ?[\d.,]+", item):
        size = item[1:].strip()
        return f"{item} may be a metric thread or a worm. Give the pitch too, as in M10x1.5, or write module {size}."
    if _may_be_a_range(item, pitch):
        return f'{item} may be a range or one inch thread. List every pitch, like "0.5 0.75 1", or write {item} UN.'
    if comma := re.match(r"([1-9]\d*),(\d+)", item):
        by_the_inch = pitch.measure in (Measure.TPI, Measure.DIAMETRAL)
        usual = pitch.figure.denominator <= 2 or (not by_the_inch and pitch.figure in _USUAL_MM)
        if not usual and not pitch.name and (alone or by_the_inch):
            return f"{item} may be one pitch or two. Write {comma[1]}.{comma[2]}, or part the two with a space."
    return ""


def doubt_between(first: str, before: Pitch, second: str, after: Pitch) -> str:
    """How else two neighbours in a list could be read, and what to write; or nothing. Each comes with its pitch."""
    if first.isdecimal() and re.fullmatch(r"\d+/\d+\D*", second) and after.measure is Measure.MM:
        return f"'{first} {second}' may be one pitch or two. Write decimals, like 1.25, and give each its own unit."
    if is_bare(first) and "/" in first and is_bare(second) and _looks_like_tpi(after):
        return f"'{first} {second}' may be one thread or two. Write {first}-{second}, or {first}mm {second}mm."
    if is_bare(first) and _may_share_unit(first, before, second, after):
        return _shared_unit(second, first)
    if is_bare(second) and not before.name and before.measure is not Measure.MM:
        unit_leads = first[0].isalpha() and before.worm
        if unit_leads or before.measure is Measure.MODULE or _looks_like_tpi(after):
            return _shared_unit(first, second)
    return ""


def _shared_unit(with_unit: str, bare: str) -> str:
    return (
        f"it is not clear whether the unit of {with_unit!r} is also that of {bare}. "
        "Give each its own, like 8tpi 10tpi or 2mm 10tpi."
    )


def _may_share_unit(bare: str, before: Pitch, item: str, after: Pitch) -> bool:
    """Whether the unit that ends an item could be meant for the bare figure before it too."""
    unit = re.fullmatch(r"[\d.,/½¼¾ -]+?( ?)([^\d\s.,/½¼¾-]\D*)", item)
    if not unit or after.name or unit[2].casefold() in ("mm", "мм"):
        return False
    if unit[1] or after.measure is Measure.MODULE:  # a unit that stands apart may close the whole list
        return True
    if after.measure is Measure.MM:  # it was given in inches
        return before.figure < 1
    return before.figure.denominator == 1 or before.figure in _USUAL_TPI or "/" in bare


def _looks_like_tpi(pitch: Pitch) -> bool:
    return pitch.figure > max(_USUAL_MM)


def _may_be_a_range(item: str, pitch: Pitch) -> bool:
    """Two figures and a dash, with nothing that marks them as a thread's name, and that name no usual thread."""
    ends = re.fullmatch(r"([\d.,/]+)[-–][\d.,½]+(?: 1/2)?( ?tpi)?", item, re.IGNORECASE)
    if not ends or not pitch.name:
        return False
    top, slash, bottom = ends[1].replace(",", ".").partition("/")
    if slash:
        return int(top) * pitch.figure < _FEWEST_TURNS * int(bottom)
    standard = {tuple(map(Fraction, name.split("-"))) for name in _UNIFIED.split()}
    return bool(ends[2]) or (Fraction(top), pitch.figure) not in standard
