"""Change gears: the smallest set for a series, and the best settings of a set that one owns."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from toothtables.profile import Profile


def tables(profile: "Profile") -> dict[str, "pd.DataFrame"]:
    """The edition's sets and their door charts."""
    from toothtables.companions.change_gears.catalogue import set_tables  # a lookup must start without numba

    return set_tables(profile)
