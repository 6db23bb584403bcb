"""Finding a profile by its name or its path."""

import os
from functools import cache
from pathlib import Path

from toothtables.problems import InputError
from toothtables.profile import Profile
from toothtables.reading.inheritance import BASE, BUILT_IN, built_in_settings, profile_of
from toothtables.reading.series import named_series

__all__ = ["load_profile", "named_series"]


def load_profile(source: str | Path = BASE) -> Profile:
    """A built-in profile by its name, or a profile file by its path.

    >>> [phi.name for phi in load_profile("din804").phis]
    ['1.12', '1.26', '1.41', '1.58', '2']
    """
    if isinstance(source, str) and source.strip().casefold() in BUILT_IN:
        return _built_in(source.strip().casefold())
    if not os.path.lexists(source):
        raise InputError(
            f"{str(source)[:300]}: there is no such profile or file. "
            f"Give one of {', '.join(BUILT_IN)}, or the path of a profile file."
        )
    from toothtables.reading.profile_file import (
        read_profile,
    )  # only a user's file needs pydantic, which is slow to load

    return read_profile(Path(source))


@cache
def _built_in(name: str) -> Profile:
    return profile_of(built_in_settings(name))
