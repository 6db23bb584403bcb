"""TOML as people type it: it is mended where that has one meaning, and every key keeps its line for the messages.

A value that TOML would refuse, such as `R20`, `True` or `0,245`, is handed on as text. So are numbers in a list that
are joined by a bare comma. Only the key's own type, in `reading.fields`, can say what those mean.
"""

import json
import logging
import re
import tomllib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from toothtables.common.problems import InputError
from toothtables.reading.text import read_guessing
from toothtables.reading.typed import folded, warn_of_reading

Keys = tuple[str | int, ...]

_MAX_DEPTH, _MAX_TOKENS = 8, 50_000
_QUOTES = tuple("\"'“„«‘”")
# Atomic groups, since before Python 3.11.5 a possessive repeat of a group can match wrongly.
_STRING = r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?\'{3,5}|"(?>(?:\\[^\n]|[^"\\\n])*)"|'[^'\n]*+\''''
_CURLY = r"[“„«‘”][^\n]{0,400}?[”“»’](?=[^\S\n]*+(?:[,;\]}#\n]|\Z))"
_NAME = r"""(?>(?:"(?>(?:\\.|[^"\\\n]){0,200})"|'[^'\n]{0,200}'|[^\n=#"'\[\]]){1,200})"""
_BLANK = re.compile(r"(?>(?:\s|#[^\n]*)*)")
_SECTION = re.compile(rf"\[(?P<name>{_NAME})\]")
_KEY = re.compile(rf"(?P<name>{_NAME})=[^\S\n]*")
_KEY_PART = re.compile(r"""\s*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|([^."']+))""")
_BARE = re.compile(r"""[^\s"'“„«‘”\[{#][^\n#]*""")
_TOKEN = re.compile(
    rf"(?P<string>{_STRING})|(?P<curly>{_CURLY})|(?P<comment>#[^\n]*)"
    r"|(?P<numbers>[+−-]?[0-9][0-9._eE/*]*+(?>(?:,[+−-]?[0-9][0-9._eE/*]*+)*))|(?P<word>\w+)|[^\S\n]+|.",
    re.DOTALL,
)
_FOREIGN = re.compile(r"[^\x00-\x7f\xa0·–—]")  # these few signs are alike in both Windows code pages
_THOUSANDS = re.compile(r"(?<![\w.])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9.])")
_UNREADABLE = "this line cannot be read. Write `key = value`, `[section]` or `# comment`"
_REMEDIES = {
    "overwrite|twice|Duplicate|redefine": "this key or section is given twice. Keep one",
    "Unclosed array": "a list goes wrong here. Put quotes round text and commas between items, and close it with ]",
    "escape|hex value|Unescaped": "text in double quotes has a backslash. Use / in a path, or single quotes",
    "Invalid value": "a value is missing or cannot be read. Put quotes round text, and close every list with ]",
    "Expected newline": "something follows the value. Give one key a line, and start a comment with #",
    "": _UNREADABLE,
}


class Doubt(NamedTuple):
    """A number such as 1.440, which is read as a decimal and may have been meant as thousands."""

    keys: Keys
    typed: str

    @property
    def as_thousands(self) -> int:
        return int(re.sub("[.,]", "", self.typed))


@dataclass(frozen=True)
class Document:
    """A file's values, under their keys as typed."""

    path: Path
    values: dict[str, Any]
    lines: dict[Keys, int]
    doubts: tuple[Doubt, ...] = ()

    def doubt_at(self, *keys: str | int) -> Doubt | None:
        return next((doubt for doubt in self.doubts if _folded(doubt.keys) == _folded(keys)), None)

    def warn_of_thousands(self, is_plausible: Callable[[Doubt], bool]) -> None:
        """Name the other reading of a number, where that makes sense too. Each key gets one warning at most."""
        first_of_key = {doubt.keys: doubt for doubt in reversed(self.doubts) if is_plausible(doubt)}
        for keys, doubt in reversed(first_of_key.items()):
            warn_of_reading(doubt.typed, self.place(*keys))

    def place(self, *keys: str | int) -> str:
        """The file, the line and the key, with which a message begins. A number among the keys is a list's item."""
        known = _folded(keys)
        line = next((self.lines[known[:end]] for end in range(len(known), 0, -1) if known[:end] in self.lines), None)
        name = ".".join(key[:40] for key in keys if isinstance(key, str))
        return ", ".join(filter(None, [str(self.path), f"line {line}" if line else "", name]))


def read_toml(path: Path) -> Document:
    """A TOML file. No message quotes it, as it may be a file that the user never meant to show."""
    text, guess = read_guessing(path)
    guessed = f"The file is not in UTF-8, and was read as {guess} by a guess."
    mender = _Mender(text, path)
    try:
        values = tomllib.loads(mender.mended())
    except tomllib.TOMLDecodeError as problem:
        found = re.search(r"\(at line (\d+), column \d+\)$", str(problem))
        line = int(found[1]) if found else mender.last_key_line
        remedy = next(remedy for cause, remedy in _REMEDIES.items() if re.search(cause, str(problem)))
        doubt = (
            f" {guessed} Save it as UTF-8."
            if guess and not "".join(text.split("\n")[line - 1 : line]).isascii()
            else ""
        )
        raise InputError(f"{path}, line {line}: {remedy}.{doubt}") from None
    if guess and _FOREIGN.search(json.dumps(values, ensure_ascii=False, default=str)):
        logging.getLogger(__name__).warning(f"Warning: {path}: {guessed} If its words look wrong, save it as UTF-8.")
    return Document(path, values, mender.lines, tuple(mender.doubts))


def format_value(value: object) -> str:
    """Text, a number, a truth value or a list of them, as TOML, which writes these as JSON does.

    >>> print(format_value(("Ряд \\"7\\"", 1e-06, True)))
    ["Ряд \\"7\\"", 1e-06, true]
    """
    return json.dumps(value, ensure_ascii=False)


class _Mender:
    """Copies a text statement by statement as strict TOML, line for line."""

    def __init__(self, text: str, path: Path) -> None:
        self.lines: dict[Keys, int] = {}
        self.doubts: list[Doubt] = []
        self.last_key_line = 1
        self._text, self._path = text, path
        self._at, self._line = 0, 1
        self._copy: list[str] = []

    def mended(self) -> str:
        section: Keys = ()
        while self._skip_blank():
            if match := _SECTION.match(self._text, self._at):
                section = self._name(match, (), "[{}]")
            elif match := _KEY.match(self._text, self._at):
                self._value(self._name(match, section, "{} = "))
            else:
                raise self._refusal(_UNREADABLE)
        return "".join(self._copy)

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{self._path}, line {self._line}: {cause}.")

    def _take(self, match: re.Match[str], instead: str) -> None:
        if len(self._copy) > _MAX_TOKENS:
            raise self._refusal(
                "the file holds far more values than any such file needs. Check that it is the right one"
            )
        self._copy.append(instead)
        self._line += match[0].count("\n")
        self._at = match.end()

    def _skip_blank(self) -> bool:
        if blank := _BLANK.match(self._text, self._at):
            self._take(blank, "\n" * blank[0].count("\n"))
        return self._at < len(self._text)

    def _name(self, match: re.Match[str], section: Keys, form: str) -> Keys:
        parts = [
            _unescaped(double) + single + bare.strip()
            for double, single, bare in _KEY_PART.findall(match["name"].strip())
        ]
        keys = (*section, *parts)
        self.lines[_folded(keys)] = self.last_key_line = self._line
        self._take(match, form.format(".".join(map(format_value, parts))))
        return keys

    def _value(self, keys: Keys) -> None:
        if bare := _BARE.match(self._text, self._at):
            self.doubts += _doubts(keys, bare[0])
            self._take(bare, _scalar(bare[0].strip().rstrip(",;")))
            return
        depth = item = 0
        while (token := _TOKEN.match(self._text, self._at)) and (depth or token[0] != "\n"):
            if depth == 1 and token[0].strip() and token.lastgroup != "comment":
                self.lines.setdefault(_folded((*keys, item)), self._line)
                item += token[0] in (",", ";")
            depth += (token[0] in ("[", "{")) - (token[0] in ("]", "}"))
            if depth > _MAX_DEPTH:
                raise self._refusal("lists are nested too deeply. Check the brackets")
            if token[0] in _QUOTES:
                raise self._refusal("a quote is left open. Close it on the same line")
            if token.lastgroup != "comment":
                # A comma in a list is left to `fields.decimals`, which refuses one that has two readings.
                self.doubts += _doubts(keys, token[0].replace(",", " ") if depth else token[0])
            self._take(token, _mended(token) if depth or token[0] not in (",", ";") else "")


def _folded(keys: Keys) -> Keys:
    return tuple(key if isinstance(key, int) else folded(key) for key in keys)


def _doubts(keys: Keys, text: str) -> Iterator[Doubt]:
    return (Doubt(keys, typed) for typed in _THOUSANDS.findall(text))


def _mended(token: re.Match[str]) -> str:
    match token.lastgroup:
        case "curly":
            return format_value(token[0][1:-1])
        case "numbers":
            return _scalar(token[0])
        case None if token[0].isspace() and token[0] != "\n":
            return " "
    return "," if token[0] == ";" else token[0]


def _scalar(typed: str) -> str:
    """A number or a truth value as it stands, and anything else as text."""
    number = r"[+-]?(0|[1-9](_?[0-9]){0,17})(\.[0-9]+)?([eE][+-]?[0-9]{1,3})?"
    return typed if re.fullmatch(f"{number}|true|false", typed) else format_value(typed)


def _unescaped(quoted: str) -> str:
    return str(tomllib.loads(f'text = "{quoted}"')["text"]) if "\\" in quoted else quoted
