"""Planetary trains of least mass."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas as pd

    from toothtables.profile import Profile


def tables(profile: "Profile") -> "dict[str, pd.DataFrame]":
    import pandas as pd  # the command has no use for it, and starts sooner without

    from toothtables.companions.planetary import records

    return {
        "planetary-stages": pd.DataFrame(
            [row for planets in sorted(profile.planetary.planets) for row in records.stage_records(profile, planets)],
            columns=records.STAGE_COLUMNS,
        ),
        "planetary-trains": pd.DataFrame(records.train_records(profile), columns=records.TRAIN_COLUMNS),
        "planetary-published": pd.DataFrame(records.published_records(profile), columns=records.PUBLISHED_COLUMNS),
    }
