"""The addresses of the ready drives, and of their sheets."""

from collections import defaultdict
from urllib.parse import urlencode

from toothtables.common.figures import plain
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.ready import ReadyLine, ReadyTable


def anchor(steps: int, last: float) -> str:
    return f"steps-{steps}-to-{plain(last)}"


def address(line: ReadyLine) -> str:
    """From the language's folder."""
    return f"ready/{line.phi}.html#{anchor(line.steps, line.last)}"


def sheet(line: ReadyLine) -> str:
    """From a page of ready drives. The finder sizes the teeth by the same rule, and so finds the same modules."""
    figures = {"first": line.first, "steps": line.steps, "motor": line.motor, "power": line.power}
    query = {"phi": line.phi, **{name: plain(figure) for name, figure in figures.items()}, "teeth": line.stages}
    return f"../index.html?{urlencode(query, safe='/,*')}"


def sound_drives(table: ReadyTable) -> list[ReadyLine]:
    """A line of each drive that has teeth for some power."""
    return list({line.last: line for line in table.lines if not line.lack}.values())


def by_selection(edition: Edition, entry: Entry) -> dict[float, list[ReadyLine]]:
    """The ready drives that have the speeds of an entry's selections, in any decade."""
    series, found = edition.profile.series, defaultdict(list)
    for table in edition.ready:
        for line in sound_drives(table) if (table.phi, table.steps) == (entry.phi, entry.formula.steps) else ():
            found[series.at(series.firsts[series.floor(line.first) % series.per_decade]).nominal].append(line)
    return found
