"""Reading profiles."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from toothtables.kinematics.grades import Grade, Grading
from toothtables.kinematics.series import Series
from toothtables.profile import Profile
from toothtables.reading.text import read_text
from toothtables.resources import PACKAGE

_BUILT_IN = PACKAGE / "profiles"


@cache
def named_series() -> dict[str, Series]:
    """The series that a profile can ask for by name."""
    terms = tomllib.loads((_BUILT_IN / "series.toml").read_text(encoding="utf-8"))
    return {name: Series(name, tuple(decade)) for name, decade in terms.items()}


def load_profile(source: str | Path = "r40") -> Profile:
    """A built-in profile by its name, or a profile file by its path."""
    settings = _settings(str(source))
    series = settings["series"]
    name, terms = (series, named_series()[series].terms) if isinstance(series, str) else ("", tuple(series))
    grades = [
        Grade(grade, *band) if isinstance(band, list) else Grade(grade, -band / 2, band / 2)
        for grade, band in settings["grades"].items()
    ]
    settings["series"] = Series(name, terms, settings["errors_against"] == "exact")
    settings["grading"] = Grading(tuple(sorted(grades, key=lambda grade: -grade.width)), settings["balance"])
    return TypeAdapter(Profile).validate_python(settings)


def _settings(source: str) -> dict[str, Any]:
    built_in = _BUILT_IN / f"{source}.toml"
    own = tomllib.loads(read_text(built_in if built_in.is_file() else Path(source)))
    merged = {} if source == "r40" else _settings(own.get("extends", "r40"))
    for key, value in own.items():
        merged[key] = merged.get(key, {}) | value if isinstance(value, dict) and key != "grades" else value
    return merged
