"""An edition's printed rows, and which of them make a good example."""

import math
from collections.abc import Collection, Iterator, Sequence

from toothtables.kinematics.formula import Group
from toothtables.kinematics.limits import MAIN_LAYOUTS, Layout
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.tables.rows import Row
from toothtables.tables.structures import preference

# An everyday main drive. The example is whatever the edition holds that comes nearest to it.
_USUAL_STEPS, _USUAL_PHI, USUAL_FIRST = 12, 1.41, 45


def printed_rows(edition: Edition, entry: Entry, layouts: Collection[Layout] = MAIN_LAYOUTS) -> list[Row]:
    """Each table's best row, and those selected for print."""
    return [row for row in edition.printed(entry) if row["layout"] in layouts]


def why_printed(row: Row) -> list[str]:
    """Some of compact, best, smallest and accurate, in that order."""
    best = ["best"] if row["best"] else []
    if row["layout"] == Layout.COMPACT:
        return ["compact", *best]
    return [*best, *filter(None, row["selected"].split("+"))]


def desk_rows(edition: Edition, entry: Entry, layout: Layout) -> list[Row]:
    """The lines of a page of the desk handbook: each selection's best row."""
    return [row for row in printed_rows(edition, entry, [layout]) if row["best"]]


def narrowest_last_group(profile: Profile, steps: int) -> Group | None:
    """The last group that would span least in a formula of so many steps; None where no group sizes multiply to it."""
    shape = profile.formulas
    before = {1}
    for _ in range(shape.max_groups - 1):
        before |= {product * pairs for product in before for pairs in shape.group_sizes if product * pairs < steps}
    groups = [Group(pairs, product) for product in before for pairs in shape.group_sizes if product * pairs == steps]
    return min(groups, key=lambda group: group.span, default=None)


def unusual(entry: Entry) -> tuple[int, float, object]:
    """A key that puts the most everyday drive first."""
    return abs(entry.formula.steps - _USUAL_STEPS), abs(entry.phi.exact - _USUAL_PHI), preference(entry.formula)


def typical_rows(edition: Edition, entries: Sequence[Entry]) -> Iterator[tuple[Entry, Row]]:
    """Each table's best row, from the most everyday drive on; the compact ones come last."""
    for layout in MAIN_LAYOUTS:
        for entry in sorted(entries, key=unusual):
            for row in sorted(
                desk_rows(edition, entry, layout), key=lambda row: abs(math.log(row["first"] / USUAL_FIRST))
            ):
                yield entry, row
