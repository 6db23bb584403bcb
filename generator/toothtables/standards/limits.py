"""A designer's own limits, from options or from a drive file, in place of the profile's."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.kinematics.limits import Limits
from toothtables.standards import profile_keys

LIMIT_KEYS = tuple(profile_keys.Limits.model_fields)


def _option(key: str) -> str:
    return "--" + key.replace("_", "-")


def pinned_limits(limits: Limits, typed: Mapping[str, object], place: Callable[[str], str] = _option) -> Limits:
    """The profile's limits, with those that the designer gave. They are held to the same bounds as a profile's."""
    known = profile_keys.Limits.model_fields
    for name in typed.keys() - known.keys():
        raise InputError(f"limits: there is no limit {name[:40]!r}. Use {', '.join(known)}.")
    try:
        read = profile_keys.Limits.model_validate(dict(typed))
    except ValidationError as problems:
        first = problems.errors()[0]
        cause = str(first.get("ctx", {}).get("error", first["msg"])).removeprefix(": ")
        raise InputError(f"{place(str(first['loc'][0]))}: {cause}") from None
    given: dict[str, Any] = {name: getattr(read, name) for name in typed}
    pinned = replace(limits, **given)
    if given and (pinned.min_ratio >= pinned.max_ratio or not pinned.pairs()):
        raise InputError(
            f"{place(next(iter(given)))}: no pair has at least {pinned.min_teeth} teeth, a sum up to "
            f"{pinned.max_sum} and a ratio between {plain(pinned.min_ratio)} and {plain(pinned.max_ratio)}. Widen them."
        )
    return pinned
