"""A profile written as a profile file, with a comment on every key."""

import re
import textwrap
from collections.abc import Iterator

from pydantic import BaseModel

from toothtables.reading.fields import sections
from toothtables.reading.toml import format_value
from toothtables.standards.profile import Profile
from toothtables.standards.profile_keys import ProfileFile
from toothtables.standards.series import named_series
from toothtables.standards.sizing_keys import BeltSection, Steel

_COMMENT_AT, _ONE_LINE, _WIDTH = 30, 88, 112
NAMED_SECTIONS: dict[str, type[BaseModel]] = {"steels": Steel, "belt_sections": BeltSection}


def filled_in(profile: Profile) -> str:
    """A file that gives this very profile, whatever it extends."""
    return "\n".join(["# A profile with everything filled in.", *_lines(profile, "")])


def starter(parent: Profile, extends: str, name: str) -> str:
    """A file that changes nothing yet: each setting of its parent is there as a comment."""
    heading = [
        "# A standard for toothtables. To change a setting, remove the # before it; the others are inherited.",
        "# `toothtables profiles FILE` checks this file and shows the result, and `--profile FILE` uses it.",
        _setting("extends", extends, ProfileFile.model_fields["extends"].description, ""),
        _setting("name", name, ProfileFile.model_fields["name"].description, ""),
    ]
    return "\n".join([*heading, *_lines(parent, "# ")]) + "\n"


def _lines(profile: Profile, prefix: str) -> Iterator[str]:
    settings = profile.settings()
    if prefix:
        del settings["name"]
        if profile.series.name in named_series():
            settings["series"] = profile.series.name
    for key, value in settings.items():
        about = ProfileFile.model_fields[key].description
        if not isinstance(value, dict):
            yield _setting(key, value, about, prefix)
            continue
        yield from ("", f"# {about}")
        if key in NAMED_SECTIONS:
            for at, (name, figures) in enumerate(value.items()):
                yield "\n" * bool(at) + f"[{key}.{_name(name)}]"
                for inner, figure in figures.items():
                    yield _setting(inner, figure, NAMED_SECTIONS[key].model_fields[inner].description, prefix)
            continue
        yield f"[{key}]"
        section = sections(ProfileFile).get(key)
        for inner, figure in value.items():
            if section:
                yield _setting(inner, figure, section.model_fields[inner].description, prefix)
            else:
                low, high = figure
                yield f"{prefix}{_name(inner)} = {format_value(high - low if low == -high else figure)}"


def _name(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else format_value(name)


def _setting(key: str, value: object, about: str | None, prefix: str) -> str:
    line = f"{prefix}{key} = {format_value(value)}"
    if len(line) <= _ONE_LINE or not isinstance(value, tuple):
        return f"{line:<{_COMMENT_AT}}  # {about}"
    if isinstance(value[0], tuple):  # a table, with a line for each row
        items = [f"  {format_value(row)}," for row in value]
    else:
        items = textwrap.wrap(format_value(value)[1:-1], _WIDTH, initial_indent="  ", subsequent_indent="  ")
    return "\n".join([f"{prefix + key + ' = [':<{_COMMENT_AT}}  # {about}", *(prefix + row for row in (*items, "]"))])
