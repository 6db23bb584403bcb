"""What a designer has already fixed: tooth sums, lowest ratios and the input's range."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.kinematics.limits import Limits
from toothtables.kinematics.series import Series
from toothtables.reading.typed import parse_number, parse_speed, parse_whole

Value = TypeVar("Value")
ByGroup = str | Sequence[float | None]

_FREE = {"-", "*", "?", "any", "none"}
_MOST_POWER = 200
# 600,800 and 600 800 are two speeds. 712,5 is one, and so are 1 400 and 1,400, which `parse_speed` reads or refuses.
_TWO_SPEEDS = re.compile(r"(\d{2,}(?:\.\d+)?|\d\.\d+)(?:,(?=[1-9]\d)|\s+(?=[1-9]))(\d+(?:\.\d+)?)")


def _by_group(typed: ByGroup | None, read: Callable[[str], Value]) -> tuple[Value | None, ...]:
    if typed is None:
        return ()
    if isinstance(typed, str):
        # A comma is decimal only where something else parts the groups.
        typed = typed.strip()
        words = re.split(r"\s*;\s*|,?\s+" if re.search(r"[;\s]", typed) else ",", typed)
    else:
        words = [str(value) for value in typed]
    return tuple(None if word.casefold() in _FREE else read(word) for word in words)


def parse_sums(typed: ByGroup | None, limits: Limits) -> tuple[int | None, ...]:
    """Each group's tooth sum, or None where it is free.

    >>> parse_sums("69, -, 99", Limits(18, 120, 0.245, 2.05, 5.2, ()))
    (69, None, 99)
    """

    def read(word: str) -> int:
        total = parse_whole(word, "--sums", 2, 999)
        if not 2 * limits.min_teeth <= total <= limits.max_sum:
            raise InputError(
                f"--sums: {total} is outside the limits of {2 * limits.min_teeth} to {limits.max_sum}. "
                f"Change it, or {'raise --max-sum' if total > limits.max_sum else 'lower --min-teeth'}."
            )
        return total

    return _by_group(typed, read)


def parse_lowest(typed: ByGroup | None) -> tuple[float | None, ...]:
    """Each group's lowest ratio as a power of φ, or None where it is free.

    >>> parse_lowest("-2,-4,any"), parse_lowest("-2,5; -4")
    ((-2.0, -4.0, None), (-2.5, -4.0))
    """

    def read(word: str) -> float:
        power = parse_number(word, "--lowest")
        if abs(power) > _MOST_POWER:
            raise InputError(f"--lowest: {word[:40]} is no power of φ for a ratio. Write them like -2,-4,-6.")
        return power

    return _by_group(typed, read)


def parse_input_range(typed: str | float | Sequence[float] | None, series: Series) -> tuple[float, float] | None:
    """The least and the greatest input speed. One speed is held to half a term of the series.

    >>> r5 = Series("R5", (1.0, 1.6, 2.5, 4.0, 6.3))
    >>> [parse_input_range(text, r5) for text in ("600..800", "712,5 – 800", "600,800")]
    [(600.0, 800.0), (712.5, 800.0), (600.0, 800.0)]
    >>> [round(end) for end in parse_input_range("712,5", r5)]
    [566, 897]
    """
    if typed is None:
        return None
    if isinstance(typed, str | int | float):
        ends = re.split(r"\.{2,3}|[-–—…:;]|to|, ", str(typed))
    else:
        ends = [str(end) for end in typed]
    if len(ends) == 1 and (two := _TWO_SPEEDS.fullmatch(ends[0].strip())):
        ends = list(two.groups()) if float(two[1]) < float(two[2]) or "," not in two[0] else ends
    if len(ends) == 1:
        speed, play = parse_speed(ends[0], "--input"), series.half_term
        return speed / play, speed * play
    if len(ends) != 2:
        raise InputError(f"--input: {str(typed)[:40]!r} is neither a speed nor a range. Write 900, or 600..800.")
    least, most = (parse_speed(end, "--input") for end in ends)
    if least >= most:
        parse_speed(ends[1], "--input", "")  # 1.000 may have been meant as thousands
        raise InputError(
            f"--input: {plain(least)} is not below {plain(most)}. Write a range like 600..800, or one speed like 900."
        )
    return least, most
