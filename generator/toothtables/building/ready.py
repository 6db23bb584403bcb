"""An edition's ready drives, searched a table at a time and kept in the cache."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from toothtables.building.cache import Cache
from toothtables.building.workers import Workers
from toothtables.common.digest import digest, source_digest
from toothtables.kinematics.series import Phi
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.ready import ReadyLine, ReadyTable, ready_listed

_CODE = ("drives", "search", "strength", "kinematics", "tables", "standards")


def search_ready(profile: Profile, entries: Sequence[Entry], cache: Cache, workers: Workers) -> tuple[ReadyTable, ...]:
    listed = ready_listed(profile, entries)
    if unknown := [each for each in listed if not cache.has(_key(profile, *each))]:
        # One process compiles the kernel, where that is needed, and the others find it on disk.
        workers.map("Preparing the ready drives", partial(_prepare, profile), unknown[:1])
        # The longest start first, so that the workers end together.
        unknown.sort(key=lambda each: -each[0].power(each[1]))
        workers.map("Searching the ready drives", partial(_table, profile, cache), unknown)
    return tuple(_table(profile, cache, each) for each in listed)


def _key(profile: Profile, phi: Phi, steps: int) -> str:
    unseen = "name", "title", "paper", "languages", "second_hand", "imprint", "strides", "exams"
    settings = replace(profile, ready=replace(profile.ready, speeds=())).settings()
    seen = {key: value for key, value in settings.items() if key not in (*unseen, "companions", "planetary")}
    return f"{phi}-ready-{steps}-{digest(seen, source_digest(*_CODE))}"


def _prepare(profile: Profile, listed: tuple[Phi, int]) -> None:
    from toothtables.drives.ready import ready_lines

    next(ready_lines(profile, *listed))


def _table(profile: Profile, cache: Cache, listed: tuple[Phi, int]) -> ReadyTable:
    def search() -> list[ReadyLine]:
        from toothtables.drives.ready import ready_lines

        return list(ready_lines(profile, *listed))

    records = cache.fetch(_key(profile, *listed), search)
    lines = (ReadyLine._make(tuple(cell) if isinstance(cell, list) else cell for cell in each) for each in records)
    return ReadyTable(*listed, tuple(lines))
