"""Numbers as nameplates and data files spell them."""

import math
from collections.abc import Mapping
from typing import Any

DECIMALS = 6
"""Of every computed figure in a data file."""


def plain(value: float) -> str:
    """A number as a nameplate shows it: no exponent and no trailing zeros.

    >>> plain(31.5), plain(1800.0), plain(0.00001)
    ('31.5', '1800', '0.00001')
    """
    return f"{value:.9f}".rstrip("0").rstrip(".")


def figure(value: float) -> str:
    """A computed figure as the data files hold it.

    >>> figure(1.9152181), figure(-1e-12)
    ('1.915218', '0.000000')
    """
    return f"{value:z.{DECIMALS}f}"


def digits_down(value: float) -> float:
    """To three digits, for a table whose entries must err on the safe side.

    >>> digits_down(87.88), digits_down(1236), digits_down(135)
    (87.8, 1230.0, 135.0)
    """
    decade = math.floor(math.log10(value)) - 2
    return float(f"{math.floor(value / 10**decade + 1e-9)}e{decade}")


def rounded(record: Mapping[str, Any]) -> dict[str, Any]:
    """A record with its figures as the data files hold them."""
    return {key: figure(value) if isinstance(value, float) else value for key, value in record.items()}
