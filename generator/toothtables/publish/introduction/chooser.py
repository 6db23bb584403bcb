"""How an edition's formulas compare, for a reader who has to choose one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from statistics import median

from toothtables.kinematics.formula import Group
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import Phi
from toothtables.tables.catalogue import Entry, steps_at
from toothtables.tables.edition import Edition
from toothtables.tables.overview import narrowest_last_group
from toothtables.tables.rows import Row


@dataclass(frozen=True)
class Typical:
    """Medians over the selections that have a row, and the number of those."""

    size: float
    scatter: float
    selections: int


@dataclass(frozen=True)
class Candidate:
    """A formula by its best row in each layout that has any, and by its most accurate practical row."""

    entry: Entry
    best: dict[Layout, Typical]
    accurate: Typical | None

    @property
    def filled(self) -> int:
        """The selections that have a practical row."""
        return self.accurate.selections if self.accurate else 0


@dataclass(frozen=True)
class Choices:
    """What one φ offers: for each number of steps its formulas, the best first.

    `too_wide` is the last group that rules out a plain formula, for the fewest steps where one does. `gaps` are the
    runs of numbers of steps with no formula at all, as first and last; a narrowed edition cannot tell, and has none.
    """

    by_steps: dict[int, list[Candidate]]
    too_wide: Group | None
    gaps: list[tuple[int, int]]


@lru_cache(maxsize=1)  # it reads every table, and each language of the site and of print asks for it
def choices(edition: Edition) -> dict[Phi, Choices]:
    return {phi: _choices_at(edition, phi) for phi in edition.phis}


def _choices_at(edition: Edition, phi: Phi) -> Choices:
    profile = edition.profile
    by_steps = {
        steps: [_candidate(edition, entry) for entry in edition.best_first(alike)]
        for steps, alike in groupby(edition.entries_at(phi), lambda entry: entry.formula.steps)
    }
    every = steps_at(profile, phi)
    plain = {formula.steps for formula in profile.plain_formulas(phi)}
    too_wide = (narrowest_last_group(profile, steps) for steps in every if steps not in plain)
    gaps = [list(run) for held, run in groupby(every, by_steps.__contains__) if edition.whole and not held]
    return Choices(by_steps, next(filter(None, too_wide), None), [(run[0], run[-1]) for run in gaps])


def _candidate(edition: Edition, entry: Entry) -> Candidate:
    best: defaultdict[Layout, list[Row]] = defaultdict(list)
    accurate = []
    for row in edition.printed(entry):
        if row["best"]:
            best[Layout(row["layout"])].append(row)
        if row["layout"] == Layout.PRACTICAL and row["selected"].endswith("accurate"):
            accurate.append(row)
    typical = {layout: _typical(rows) for layout, rows in best.items()}
    return Candidate(entry, typical, _typical(accurate) if accurate else None)


def _typical(rows: Sequence[Row]) -> Typical:
    return Typical(median(row["size"] for row in rows), median(row["scatter"] for row in rows), len(rows))
