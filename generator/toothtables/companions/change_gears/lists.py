"""A lathe's fixed gears, its gearbox, a setting and the threads of its chart, as people type them."""

import math
import re
from collections.abc import Iterable, Iterator
from fractions import Fraction

from toothtables.common.problems import InputError
from toothtables.companions.change_gears.gear_set import FEWEST_TEETH, MOST_TEETH
from toothtables.companions.change_gears.lathe import Position
from toothtables.companions.change_gears.mechanisms import MOST_PAIRS, Setting
from toothtables.companions.change_gears.pitch import USUAL, Pitch, has_unit, parse_pitch
from toothtables.companions.change_gears.two_readings import doubt_between, doubt_of, has_doubtful_commas, is_bare
from toothtables.kinematics.teeth import Pair
from toothtables.reading.typed import parse_fraction, parse_whole

MOST_POSITIONS = 60
MOST_THREADS = 80
"""What one page holds."""

_LONGEST = 4000
_MOST_FACTORS = 12
_AFTER_A_FIGURE = re.compile(r"mm|мм|in|inch|t\.?p\.?i\.?|нит\w*|d\.?p\.?|un[cfs]?|unef|bs[wfp]|npt|acme|lh", re.I)


def parse_product(text: str, place: str) -> Fraction:
    """A ratio, or several to be multiplied.

    >>> parse_product("120/127*4/9", "--constant"), parse_product("1:2 × 0,5", "--constant")
    (Fraction(160, 381), Fraction(1, 4))
    """
    factors = re.split("[*×·xх]", text)
    if len(factors) > _MOST_FACTORS or (len(factors) > 1 and not all(map(str.strip, factors))):
        raise InputError(f"{place}: {text[:40]!r} is not up to {_MOST_FACTORS} ratios. Write them like 120/127*4/9.")
    if re.search(r"[/:]\s*\d+\s+\d", text):
        raise InputError(f"{place}: {text[:40]!r} has two ratios with no sign between. Write them like 120/127*4/9.")
    product = math.prod((parse_fraction(factor, place) for factor in factors), start=Fraction(1))
    if not Fraction(1, 10_000) <= product <= 10_000:
        raise InputError(f"{place}: the product is {float(product):.3g}. Give one from 0.0001 to 10000.")
    return product


def parse_setting(text: str, place: str) -> Setting:
    """Pairs from the spindle on, each driving/driven.

    >>> parse_setting("56/75 40/70", "--setting") == parse_setting("56 : 75 × 40:70", "--setting")
    True
    """
    closed_up = re.sub(" ?[/:] ?", "/", " ".join(text[:_LONGEST].split()))
    pairs = [word.split("/") for word in re.findall(r"[^ ,;*×·xх]+", closed_up)]
    if not 1 <= len(pairs) <= MOST_PAIRS or any(len(pair) != 2 for pair in pairs):
        raise InputError(
            f"{place}: {text[:40]!r} is not 1 to {MOST_PAIRS} pairs. "
            'Write each as driving/driven, from the spindle on, like "56/75 40/70". Leave out an idler.'
        )
    return tuple(Pair(*(parse_whole(teeth, place, FEWEST_TEETH, MOST_TEETH) for teeth in pair)) for pair in pairs)


def gearbox_items(text: str, place: str) -> list[str]:
    """A space always parts two positions, so 1 5/6 is not a mixed number.

    >>> gearbox_items("1 5/6, 7 / 6", "--gearbox"), gearbox_items("A = 0,5; B = 1", "--gearbox")
    (['1', '5/6', '7/6'], ['A=0,5', 'B=1'])
    """
    items: list[str] = []
    for words in _parts(text, "=/:*×·", place):
        for at, word in enumerate(words):
            if at and _AFTER_A_FIGURE.fullmatch(word):
                items[-1] += f" {word}"
            else:
                items.append(word)
    if len(items) == 1 and re.fullmatch(r"[1-9]\d*,\d+", items[0]):
        raise InputError(f"{place}: {items[0]} may be one position or two. Part positions with spaces.")
    return items


def gearbox_of(items: Iterable[str], place: str) -> tuple[Position, ...]:
    """Each item is a ratio or a pitch, with the lever's mark before it if it has one: 5/6, 12tpi or B=5/6."""
    positions: list[Position] = []
    plain_figures: list[str] = []
    for number, item in enumerate(items, 1):
        name, _, ratio = (part.strip() for part in item.rpartition("="))
        if number > MOST_POSITIONS:
            raise InputError(f"{place}: a gearbox may have at most {MOST_POSITIONS} positions. Leave some out.")
        if len(name) > 8 or not name.isprintable():
            raise InputError(f"{place}: {name[:40]!r} is no mark for a lever. Give up to 8 characters, like B2=5/6.")
        if has_unit(ratio):
            position = Position(number, Fraction(1), name, cuts=parse_pitch(ratio, place))
        else:
            position = Position(number, parse_product(ratio, place), name)
            plain_figures += re.findall(r"^[\d.,½]+$", ratio)
        if position.label in (other.label for other in positions):
            raise InputError(f"{place}: two positions are marked {position.label}. Give each its own mark.")
        positions.append(position)
    if not positions:
        raise InputError(f'{place}: there is no position. Give the ratio of each, like "1 5/6 7/6".')
    if plain_figures and any(position.cuts for position in positions):
        raise InputError(
            f"{place}: {plain_figures[0][:40]} may be a ratio or a pitch. "
            "Give each pitch its own unit, like 8tpi 11.5tpi, and write a ratio among them like 1/1."
        )
    return tuple(positions)


def parse_threads(text: str, place: str) -> tuple[Pitch, ...]:
    """Pitches, and the words `metric` and `inch` for the usual ones.

    >>> [thread.short for thread in parse_threads("0,5 1.25 mm, 11 1/2 tpi; M10 x 1.5 m2", "--threads")]
    ['0.5 mm', '1.25 mm', '11.5 tpi', '1.5 mm', 'module 2']
    """
    threads: list[Pitch] = []
    items = list(_thread_items(text, place))
    for at, item in enumerate(items):
        if item.casefold() in USUAL:
            threads += USUAL[item.casefold()]
            continue
        if item.isalpha():
            raise InputError(f"{place}: {item[:40]!r} is not known. Give metric, inch, or pitches like 1.5mm 11tpi.")
        thread = parse_pitch(item, place)
        doubt = doubt_of(item[:40], thread, alone=len(items) == 1)
        if threads and not doubt:
            doubt = doubt_between(items[at - 1][:40], threads[-1], item[:40], thread)
        if doubt:
            raise InputError(f"{place}: {doubt}")
        threads.append(thread)
    distinct = tuple(dict.fromkeys(threads))
    if not 1 <= len(distinct) <= MOST_THREADS:
        raise InputError(
            f"{place}: a chart has 1 to {MOST_THREADS} threads, not {len(distinct)}. "
            'Give metric, inch, or a list like "1 1.5 20tpi".'
        )
    return distinct


def _thread_items(text: str, place: str) -> Iterator[str]:
    for words in _parts(text, "=/x×х*", place):
        items: list[str] = []
        for at, word in enumerate(words):
            last = items[-1] if items else ""
            is_unit = _AFTER_A_FIGURE.fullmatch(word) and (word.casefold() != "inch" or is_bare(last))
            is_half = word == "1/2" and re.search(r"(^|-)\d+$", last)
            if last.isdecimal() and re.match(r"\d+/\d+\"?[-–]", word):
                raise InputError(
                    f"{place}: '{last} {word[:20]}' may be one thread or two. Write {last}-{word[:20]}, or {last}mm."
                )
            if at and (is_unit or is_half or last.casefold() in ("m", "mod", "module", "модуль", "tr")):
                items[-1] += f" {word}"
            else:
                items.append(word)
        yield from items


def _parts(text: str, signs: str, place: str) -> Iterator[list[str]]:
    """The words between semicolons and commas, closed up round the `signs`. A word's only comma may be decimal."""
    if len(text) > _LONGEST:
        raise InputError(f"{place}: the list is over {_LONGEST} characters. Shorten it.")
    text = re.sub(f" ?([{signs}]) ?", r"\1", " ".join(text.split()))

    def parted(word: re.Match[str]) -> str:
        if has_doubtful_commas(word[0]):
            raise InputError(
                f"{place}: a comma in {word[0][:40]!r} may be a decimal comma or may part two figures. "
                'Part them with spaces, like "1,25 1,5".'
            )
        decimal = re.fullmatch(r"[^,./]*\d,\d+[^,./]*[,;]?", word[0])
        return word[0] if decimal else word[0].replace(",", ";")

    for part in re.split(";|,(?!\\d)", re.sub(r"[^ ;]+", parted, text)):
        yield part.split()
