"""Bound gears: gears on the middle shaft that work in both groups."""

from typing import TYPE_CHECKING

from toothtables.profile import Profile

if TYPE_CHECKING:
    from pandas import DataFrame


def tables(profile: Profile) -> "dict[str, DataFrame]":
    """The edition's tables. pandas and numba load only here, so a command that needs neither starts quickly."""
    from toothtables.companions.bound.tabulating import edition_tables

    return edition_tables(profile)
