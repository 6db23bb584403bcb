"""A companion's table held against the rows that it should have."""

import csv
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

Record = Mapping[str, str | int | float | bool]

FAULT = "fault"
"""Under this key an expected row says what is wrong with the teeth from which its figures would follow."""

_EDGE = 1e-9  # a figure on the very edge between two of six decimals is both


def read_rows(path: Path) -> list[dict[str, str]] | None:
    """None where the file is missing or is no CSV."""
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, restval=""))
    except (OSError, UnicodeError, csv.Error):
        return None


def spelt(value: object) -> str:
    """A value as the data files hold it."""
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:z.6f}" if isinstance(value, float) else str(value)


def differences(path: Path, expected: Sequence[Record], key: Sequence[str]) -> Iterator[str]:
    """Every row that is wrong, missing or left over. The `key` columns name a row."""
    rows = read_rows(path)
    if rows is None:
        yield f"{path.name}: the file is missing or cannot be read"
        return

    def name(row: Record) -> str:
        return ", ".join(f"{column} {spelt(row.get(column, ''))[:60]}" for column in key)

    awaited = {name(row): row for row in expected}
    for line, row in enumerate(rows, 2):
        place, right = f"{path.name}, line {line} ({name(row)})", awaited.pop(name(row), None)
        if right is None:
            yield f"{place}: there should be no such row, or only one"
        elif FAULT in right:
            yield f"{place}: {right[FAULT]}"
        elif set(row) != set(right):
            yield f"{place}: the columns should be {', '.join(right)}"
        else:
            for column, value in right.items():
                if not _agrees(row[column], value):
                    yield f"{place}: {column} is {row[column][:60]!r}, and should be {spelt(value)}"
    for missing in awaited:
        yield f"{path.name}: the row ({missing}) is missing"


def _agrees(shown: str, value: object) -> bool:
    if isinstance(value, float):
        return any(shown == spelt(near) for near in (value, value - _EDGE, value + _EDGE))
    return shown == spelt(value)
