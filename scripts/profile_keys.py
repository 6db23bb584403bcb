"""Writes docs/profile-keys.md from the keys' own descriptions, their readers' docstrings and the profile r40."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from toothtables.reading.fields import sections
from toothtables.reading.toml import format_value
from toothtables.standards.loading import load_profile
from toothtables.standards.profile_keys import ProfileFile
from toothtables.standards.profile_text import NAMED_SECTIONS

HEAD = """# The keys of a profile

<!-- Written by scripts/profile_keys.py. Change the descriptions in standards/, and run it. -->

[Profiles](profiles.md) tells how to write one. Every limit and rule is inclusive, and ratios are driving ÷ driven.
`toothtables profiles r40` prints the longer lists in full.
"""
LONGEST_VALUE = 70  # characters


def reference() -> str:
    settings = load_profile("r40").settings()
    parts = [key for key in ProfileFile.model_fields if isinstance(settings.get(key), dict)]
    lines = [HEAD, *_table(ProfileFile, {"In `r40`": settings}, leave_out=parts)]
    for name in parts:
        field, values = ProfileFile.model_fields[name], settings[name]
        lines += ["", f"## [{name}{'.NAME' * (name in NAMED_SECTIONS)}]", "", str(field.description)]
        if name in sections(ProfileFile):
            lines += ["", *_table(sections(ProfileFile)[name], {"In `r40`": values})]
            continue
        lines.append(f"There may be {_allowed(field)}.")
        if name in NAMED_SECTIONS:
            lines += ["", *_table(NAMED_SECTIONS[name], values)]
    return "\n".join(lines) + "\n"


def _table(model: type[BaseModel], columns: Mapping[str, Any], leave_out: list[str] | None = None) -> Iterator[str]:
    yield f"| Key | {' | '.join(columns)} | May be | Meaning |"
    yield "|---" * (len(columns) + 3) + "|"
    for key, field in model.model_fields.items():
        if key not in (leave_out or ()):
            values = " | ".join(_shown(each.get(key, "")) for each in columns.values())
            yield f"| `{key}` | {values} | {_allowed(field)} | {field.description} |"


def _allowed(field: FieldInfo) -> str:
    return str(field.metadata[0].func.__doc__)


def _shown(value: Any) -> str:
    text = value if isinstance(value, str) else format_value(value)
    return f"a list of {len(value)}" if len(text) > LONGEST_VALUE else text


if __name__ == "__main__":
    (Path(__file__).parents[1] / "docs/profile-keys.md").write_text(reference(), encoding="utf-8")
