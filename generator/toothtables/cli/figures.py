"""Figures in a command's CSV."""

from collections.abc import Mapping
from typing import Any


def rounded(record: Mapping[str, Any]) -> dict[str, Any]:
    """A record with its figures as the data files hold them."""
    from toothtables.rows import figure

    return {key: figure(value) if isinstance(value, float) else value for key, value in record.items()}
