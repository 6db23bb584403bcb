"""The series that have names."""

import tomllib
from functools import cache

from toothtables.common.resources import PACKAGE
from toothtables.kinematics.series import Series, Term

STEPLESS_SERIES = "R20"


@cache
def named_series() -> dict[str, Series]:
    """The series that a profile can ask for by name."""
    terms = tomllib.loads((PACKAGE / "standards/profiles" / "series.toml").read_text(encoding="utf-8"))
    return {name: Series(name, tuple(decade)) for name, decade in terms.items()}


def stepless_terms(first: float, last: float, own: Series) -> tuple[Term, ...]:
    """The speeds on which a stepless drive is checked. Errors are measured as in the profile's `own` series."""
    series = Series(STEPLESS_SERIES, named_series()[STEPLESS_SERIES].terms, own.against_exact)
    return tuple(map(series.at, range(series.floor(first) + (series.index(first) is None), series.floor(last) + 1)))
