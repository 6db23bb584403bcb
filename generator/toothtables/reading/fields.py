"""The kinds of value in a TOML file, for pydantic. Each reads what was typed, or says what to write instead."""

import copy
import difflib
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.reading.toml import Document, Doubt, Keys, format_value
from toothtables.reading.typed import folded, other_reading, parse_fraction, parse_speed, parse_whole, parse_within

Value = TypeVar("Value")
Model = TypeVar("Model", bound=BaseModel)

_MAX_ITEMS = 1000
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff]")  # and marks that turn text round

HERE = ""
"""The place to give a reader in `typed` from inside a model: `validated` puts the true one before its message."""


class Fault(ValueError):
    """A fault at an item or a key within the value being read."""

    def __init__(self, key: str | int, message: str) -> None:
        super().__init__(message)
        self.key = key


def validated(document: Document, model: type[Model]) -> Model:
    """A file as a model, whatever the case of its keys; or one message, about its first fault."""
    try:
        return model.model_validate(_spelt(document, document.values, model, model, ()))
    except ValidationError as problems:
        first = problems.errors()[0]
        cause = first.get("ctx", {}).get("error")
        if first["type"] == "missing":
            what = model.model_fields[str(first["loc"][0])].description
            raise InputError(f"{document.path}: the key `{first['loc'][0]}` is missing. Add it: {what}") from None
        keys = (*first["loc"], cause.key) if isinstance(cause, Fault) else first["loc"]
        message = str(cause or first["msg"]).removeprefix(": ")
        if "out of range" in message and (doubt := document.doubt_at(*keys)) and suits(document, model, doubt):
            message += f" {other_reading(doubt.typed)}."
        raise InputError(f"{document.place(*keys)}: {message}") from None


def suits(document: Document, model: type[BaseModel], doubt: Doubt) -> bool:
    """Whether the file would be valid too, had a key's one number been meant as thousands."""
    values = section = copy.deepcopy(document.values)
    *path, key = map(str, doubt.keys)
    for name in path:
        section = section[name]
    if isinstance(section[key], str) and section[key].strip() != doubt.typed:  # a title with a number in it
        return False
    if isinstance(section[key], list | dict):
        return False
    section[key] = doubt.as_thousands
    try:
        model.model_validate(_spelt(document, values, model, model, ()))
    except ValidationError:
        return False
    return True


def sections(model: type[BaseModel]) -> dict[str, type[BaseModel]]:
    kinds = {name: field.annotation for name, field in model.model_fields.items()}
    return {name: kind for name, kind in kinds.items() if isinstance(kind, type) and issubclass(kind, BaseModel)}


def homes(model: type[BaseModel]) -> dict[str, str]:
    """Every key of a file, with the first section that has it; that of a key at the top is empty."""
    inner = {key: name for name, section in reversed(sections(model).items()) for key in section.model_fields}
    return dict.fromkeys(model.model_fields, "") | inner


def closest(typed: str, names: Iterable[str]) -> str | None:
    """The name that was probably meant, whichever way round its words were put.

    >>> [closest(typed, ["min_teeth", "max_sum"]) for typed in ("min_teth", "sum_max", "colour")]
    ['min_teeth', 'max_sum', None]
    """
    spellings = {folded(form): name for name in names for form in ("".join(name.split("_")[::-1]), name)}
    return next((spellings[near] for near in difflib.get_close_matches(folded(typed), spellings, 1, 0.7)), None)


def _spelt(
    document: Document, values: Mapping[str, Any], model: type[BaseModel], top: type[BaseModel], section: Keys
) -> dict[str, Any]:
    names = {folded(name): name for name in model.model_fields}
    spelt: dict[str, Any] = {}
    for typed, value in values.items():
        place, name = document.place(*section, typed), names.get(folded(typed))
        if name is None:
            raise InputError(f"{place}: {_unknown(typed, model, top)}")
        if name in spelt:
            raise InputError(f"{place}: this is given twice, in two spellings. Keep one.")
        inner = sections(model).get(name)
        if inner and not isinstance(value, dict):
            raise InputError(f"{place}: this is a section. Write [{name}] on a line of its own, and its keys under it.")
        spelt[name] = _spelt(document, value, inner, top, (*section, name)) if inner else value
    return spelt


def _unknown(typed: str, model: type[BaseModel], top: type[BaseModel]) -> str:
    meant = closest(typed, homes(top))
    if meant is None:
        return f"there is no such key. Use {', '.join(model.model_fields)}."
    if meant in model.model_fields:
        return f"there is no such key. Did you mean `{meant}`?"
    where = f"under [{home}]" if (home := homes(top)[meant]) else "above the first [section]"
    return f"there is no such key here. Did you mean `{meant}`? Put it {where}."


def shown(value: object) -> str:
    """A value as a message quotes it."""
    return "a section" if isinstance(value, dict) else repr(value)[:40]


def allowing(allowed: str, read: Callable[[object], Value]) -> Callable[[object], Value]:
    """A reader's docstring says what it allows, and the reference of a profile's keys prints that."""
    read.__doc__ = allowed
    return read


def number(low: float, high: float) -> Callable[[object], float]:
    return allowing(f"{plain(low)} to {plain(high)}", lambda value: parse_within(str(value), HERE, low, high))


def ratio(low: float, high: float) -> Callable[[object], float]:
    """A number, or a quotient as textbooks write the limits.

    >>> [ratio(0.05, 20)(typed) for typed in (0.25, "1/4", "1 : 2,5")]
    [0.25, 0.25, 0.4]
    """

    def read(value: object) -> float:
        with suppress(InputError):  # `number` then gives the message, with this key's range
            value = float(parse_fraction(str(value), HERE))
        return number(low, high)(value)

    return allowing(f"{plain(low)} to {plain(high)}, also as a quotient", read)


def whole(low: int, high: int) -> Callable[[object], int]:
    return allowing(f"{low} to {high}, whole", lambda value: parse_whole(str(value), HERE, low, high))


def speed(value: object) -> float:
    """a speed"""
    return parse_speed(str(value), HERE)


def text(longest: int, shortest: int = 0) -> Callable[[object], str]:
    """One line of a user's own words."""

    def read(value: object) -> str:
        if isinstance(value, list | dict):
            raise ValueError('this must be text. Put it in quotes, like "Works standard 7".')
        words = " ".join(str(value).split())
        if _CONTROL.search(words):
            raise ValueError("this has a control character. Remove it, or write a backslash as \\\\.")
        if not shortest <= len(words) <= longest:
            raise ValueError(f"this has {len(words)} characters. Give {shortest} to {longest}.")
        return words

    return allowing(f"{shortest} to {longest} characters", read)


def one_of(*options: str) -> Callable[[object], str]:
    def read(value: object) -> str:
        # А4 and R40У are often typed with Cyrillic letters.
        typed = folded(str(value)).translate(str.maketrans("ару", "aru"))
        for option in options:
            if folded(option) == typed:
                return option
        raise ValueError(f"{shown(value)} is not known. Use {' or '.join(map(format_value, options))}.")

    return allowing(", ".join(options), read)


def truth(value: object) -> bool:
    """true, false"""
    return one_of("true", "false")(value) == "true"


def at_most(most: int, items: list[object]) -> list[object]:
    if len(items) > most:
        raise ValueError(f"the list has {len(items)} items, and the most is {most}. Shorten it.")
    return items


def each(read: Callable[[Any], Value], items: Iterable[object]) -> list[Value]:
    """Every item read, with a fault put down to its own line."""
    values = []
    for at, item in enumerate(items):
        try:
            values.append(read(item))
        except ValueError as problem:
            raise Fault(at, str(problem)) from None
    return values


def distinct(read: Callable[[object], Value], least: int = 1) -> Callable[[object], tuple[Value, ...]]:
    """A list of whole numbers or of names, so that any comma parts two items. One item needs no brackets."""

    def read_all(value: object) -> tuple[Value, ...]:
        items = [read(item) for item in at_most(_MAX_ITEMS, _split(value if isinstance(value, list) else [value]))]
        if len(items) < least:
            raise ValueError("the list is empty. Give at least one item, or remove the key to inherit it.")
        if len(set(items)) < len(items):
            twice = next(item for at, item in enumerate(items) if item in items[:at])
            raise ValueError(f"{twice} is listed twice. List it once; a comma here parts items and is never decimal.")
        return tuple(items)

    return allowing(f"a list{', or []' * (least == 0)}, each {read.__doc__}", read_all)


def decimals(value: object, read: Callable[[object], float], check: Callable[[list[float]], Value]) -> Value:
    """A list in which a bare comma, as in [31,5, 40], may be decimal. `check` refuses a reading that makes no sense.

    >>> def two(figures): low, high = figures; return low, high
    >>> decimals(["-2,3"], number(-9, 9), two), decimals(["-2,5", 3], number(-9, 9), two)
    ((-2.0, 3.0), (-2.5, 3.0))
    """
    if not isinstance(value, list):
        raise ValueError(f"{shown(value)} is not a list. Put numbers in brackets, like [31.5, 40].")
    joined = [item for item in at_most(_MAX_ITEMS, value) if isinstance(item, str) and "," in item]
    if not joined:
        return check(each(read, value))
    readings: list[Value] = []
    parts = at_most(2 * _MAX_ITEMS, _split(value))
    if not any(re.match(r"0\d", str(part)) for part in parts):
        with suppress(ValueError):
            readings.append(check(each(read, parts)))
    try:
        readings.append(check(each(read, value)))
    except ValueError as problem:
        if not readings and all(re.fullmatch(r"[^,.]+,[^,.]+", item) for item in joined):
            raise
        if not readings:
            raise ValueError(
                f"{shown(joined[0])} makes no sense with or without decimal commas. "
                "Write decimal points, and put a comma and a space between the numbers."
            ) from problem
    if len(readings) > 1:
        raise ValueError(
            f"the comma in {shown(joined[0])} may be a decimal comma or may part two numbers. "
            "Write a decimal point, or put a space after the comma."
        )
    return readings[0]


def _split(items: Sequence[object]) -> list[object]:
    return [part for item in items for part in (item.split(",") if isinstance(item, str) else [item])]
