"""Which formulas a profile has at each series ratio."""

from collections.abc import Iterator
from dataclasses import dataclass

from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import Phi
from toothtables.profile import Profile


@dataclass(frozen=True)
class Entry:
    """One φ and formula: a page of the site, with a table for every selection and layout."""

    phi: Phi
    formula: Formula

    @property
    def slug(self) -> str:
        return f"{self.phi}-{self.formula}"


def formulas(profile: Profile, phi: Phi) -> list[Formula]:
    """Every plain formula whose groups fit the ratio limits, by steps, then by number of groups."""
    shape = profile.formulas

    def grow(sizes: tuple[int, ...], steps: int) -> Iterator[Formula]:
        for pairs in shape.group_sizes:
            if steps * pairs <= shape.max_steps and profile.limits.spans(Group(pairs, steps), phi):
                yield Formula.of((*sizes, pairs))
                if len(sizes) + 1 < shape.max_groups:
                    yield from grow((*sizes, pairs), steps * pairs)

    return sorted(grow((), 1), key=lambda formula: (formula.steps, len(formula.groups), formula.sizes))


def entries(profile: Profile) -> list[Entry]:
    return [Entry(phi, formula) for phi in profile.phis for formula in formulas(profile, phi)]


def tables_per_entry(profile: Profile) -> int:
    return profile.series.per_decade * len(Layout)
