"""A searched edition: all that the publishers see."""

import pickle
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd

from toothtables.kinematics.limits import Layout
from toothtables.kinematics.merit import Merit, Order
from toothtables.kinematics.series import Phi
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.pages import standing
from toothtables.tables.ready import ReadyTable
from toothtables.tables.rows import Row
from toothtables.tables.structures import preference


@dataclass(frozen=True)
class Edition:
    """The rows stay in the `store` folder and are read a formula at a time, so that memory stays flat.

    `entries` go by φ and then by steps. They are the whole catalogue's unless the build was narrowed; then `whole` is
    false, and there are no `companions`, the names of the companion volume's tables.
    """

    profile: Profile
    entries: tuple[Entry, ...]
    languages: tuple[str, ...]
    store: Path
    whole: bool
    companions: tuple[str, ...] = ()
    ready: tuple[ReadyTable, ...] = ()

    @property
    def phis(self) -> list[Phi]:
        return sorted({entry.phi for entry in self.entries})

    def entries_at(self, phi: Phi) -> list[Entry]:
        return [entry for entry in self.entries if entry.phi == phi]

    def plain(self) -> "Edition":
        """The same, with the plain formulas only."""
        return replace(self, entries=tuple(entry for entry in self.entries if entry.plain))

    def rows(self, entry: Entry, layouts: Collection[Layout] | None = None) -> pd.DataFrame:
        """An entry's rows in all its layouts, or in some: by selection, then in the order of its layouts, then by size.

        They have `rows.COLUMNS` and `rows.MARKS`.
        """
        rows: pd.DataFrame = self._load(entry.slug)
        return rows if layouts is None else rows[rows["layout"].isin(list(layouts))].reset_index(drop=True)

    def printed(self, entry: Entry) -> list[Row]:
        """Of `rows`, each table's best and those selected for print."""
        rows: list[Row] = self._load(f"{entry.slug}-printed")
        return rows

    def rules_in_the_way(self, entry: Entry, layout: Layout = Layout.PRACTICAL) -> dict[float, list[str]]:
        """By first speed, the rules that empty a table which would have rows without them."""
        emptied = self._load(f"{entry.slug}-emptied")
        return {first: rules for first, each, rules in emptied if each == layout}

    def best_first(self, entries: Iterable[Entry]) -> list[Entry]:
        """Entries of one φ and number of steps: those with practical rows in the most selections, then by merit."""

        def rank(entry: Entry) -> tuple[object, ...]:
            merits = self._merits(entry)
            return (
                -len(merits),
                standing(merits, Order(self.profile.merit)) if merits else (),
                preference(entry.formula),
            )

        return sorted(entries, key=rank)

    def best_entries(self) -> list[Entry]:
        """The page's formula for each φ and number of steps. There is none where no formula has a practical row."""
        by_page = groupby(self.entries, lambda entry: (entry.phi, entry.formula.steps))
        leaders = (self.best_first(alike)[0] for _, alike in by_page)
        return [entry for entry in leaders if self._merits(entry)]

    def _merits(self, entry: Entry) -> list[Merit]:
        """Those of an entry's best practical rows."""
        merits: list[Merit] = self._load(f"{entry.slug}-merits")
        return merits

    def companion(self, name: str) -> pd.DataFrame:
        """A table of the companion volume, as written to `data/<name>.csv`."""
        table: pd.DataFrame = self._load(name)
        return table

    def keep(self, name: str, value: object) -> None:
        (self.store / f"{name}.pickle").write_bytes(pickle.dumps(value))

    def _load(self, name: str) -> Any:
        # The store is a private folder that this very build wrote.
        return pickle.loads((self.store / f"{name}.pickle").read_bytes())
