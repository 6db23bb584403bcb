"""The counts of what changed, and the tables that moved most. Its size does not grow with the rows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from toothtables.diff.ready import ReadyChange, compared_ready
from toothtables.diff.settings import Setting, changed_companions, changed_settings
from toothtables.diff.tables import RowChange, Table, TablePair, paired_tables
from toothtables.tables.built import Built

TABLE_CHANGES = ("appeared", "went", "filled", "emptied", "changed", "same")
ROW_CHANGES = ("appeared", "went", "changed", "same")
MOST_MOVES = 20


@dataclass(frozen=True)
class Move:
    """A figure of one table in both editions. A size is the least that reaches `scatter`."""

    phi: str
    formula: str
    old_first: str
    first: str
    layout: str
    old: float
    new: float
    scatter: float | None = None

    @property
    def by(self) -> float:
        return round(self.new - self.old, 6)


class Summary:
    """Counts are filled in as `changes` is run through. `tables` and `rows` go by φ and formula, then by change."""

    def __init__(self, old: Built, new: Built) -> None:
        self.old, self.new = old, new
        self.settings, self.companions = changed_settings(old, new), changed_companions(old, new)
        self._ready = compared_ready(old, new)
        self.ready = [each for each in self._ready if each.change != "same"]
        self.tables: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.rows: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.size_moves: list[Move] = []
        self.accuracy_moves: list[Move] = []

    def changes(self) -> Iterator[tuple[TablePair, str, list[RowChange]]]:
        """Each table that is not the same, with what became of it and of its rows."""
        for pair in paired_tables(self.old, self.new):
            change, rows = pair.compare()
            entry = pair.table.phi, pair.table.formula
            self.tables[entry][change] += 1
            self.rows[entry].update(row.change for row in rows)
            self.rows[entry]["same"] += len(pair.new.rows) - sum(bool(row.new) for row in rows) if pair.new else 0
            if change == "changed" and pair.old and pair.new:
                self._note_moves(pair.old, pair.new)
            if change != "same":
                yield pair, change, rows

    @property
    def lone_sections(self) -> list[str]:
        """The settings and whole sections that only one edition's version has. They are named, and not listed."""
        return sorted(self.old.manifest.profile.keys() ^ self.new.manifest.profile.keys())

    @property
    def own_settings(self) -> list[Setting]:
        return [setting for setting in self.settings if setting.key.partition(".")[0] not in self.lone_sections]

    @property
    def table_counts(self) -> dict[str, int]:
        return {change: sum(counts[change] for counts in self.tables.values()) for change in TABLE_CHANGES}

    @property
    def row_counts(self) -> dict[str, int]:
        return {change: sum(counts[change] for counts in self.rows.values()) for change in ROW_CHANGES}

    @property
    def ready_counts(self) -> dict[str, int]:
        return {change: sum(each.change == change for each in self._ready) for change in ROW_CHANGES}

    @property
    def ready_moves(self) -> list[ReadyChange]:
        """The ready drives whose sums of centre distances moved most."""
        return sorted((each for each in self.ready if each.by), key=lambda each: -abs(each.by))[:MOST_MOVES]

    @property
    def changed_formulas(self) -> list[tuple[str, str]]:
        return [entry for entry, counts in self.tables.items() if counts.total() > counts["same"]]

    @property
    def differs(self) -> bool:
        return bool(self.settings or self.companions or self.ready or self.changed_formulas)

    def _note_moves(self, old: Table, new: Table) -> None:
        name = new.phi, new.formula, old.first, new.first, new.layout
        both_reach = max(old.best_scatter, new.best_scatter)
        scatters = {float(row["scatter"]) for table in (old, new) for row in table.rows.values()}
        sizes = (Move(*name, old.size_for(c), new.size_for(c), c) for c in sorted(scatters) if c >= both_reach)
        for moves, move in (
            (self.size_moves, max(sizes, key=lambda move: abs(move.by))),
            (self.accuracy_moves, Move(*name, old.best_scatter, new.best_scatter)),
        ):
            if move.by and (len(moves) < MOST_MOVES or abs(move.by) > abs(moves[-1].by)):
                moves[:] = sorted([*moves, move], key=lambda move: -abs(move.by))[:MOST_MOVES]
