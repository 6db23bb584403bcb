"""Which formulas a profile has at each series ratio."""

from collections.abc import Iterable
from dataclasses import dataclass

from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import MAIN_LAYOUTS, Layout
from toothtables.kinematics.series import Phi
from toothtables.standards.profile import Profile


@dataclass(frozen=True)
class Entry:
    """One φ and formula: a page of the site, with a table for every selection and each of its layouts."""

    phi: Phi
    formula: Formula
    layouts: tuple[Layout, ...]

    @classmethod
    def of(cls, profile: Profile, phi: Phi, formula: Formula) -> "Entry":
        main = MAIN_LAYOUTS if formula.plain and phi not in profile.exam_phis else (Layout.PRACTICAL,)
        return cls(phi, formula, (*main, Layout.TEXTBOOK) if has_textbook(profile) else main)

    @property
    def plain(self) -> bool:
        """Whether it is in `rows.csv` and a φ volume. The others make up the wider catalogue."""
        return Layout.COMPACT in self.layouts

    @property
    def slug(self) -> str:
        return f"{self.phi}-{self.formula.slug}"


def has_textbook(profile: Profile) -> bool:
    """Whether the textbook layout differs from the practical one."""
    return profile.textbook_limits != profile.limits


def entries(profile: Profile) -> list[Entry]:
    """Those of the plain formulas, which take no search to list. `wider` has the others."""
    return [Entry.of(profile, phi, formula) for phi in profile.phis for formula in profile.plain_formulas(phi)]


def plain_formulas(profile: Profile, phi: Phi, steps: int) -> list[Formula]:
    """Those of `entries` at one φ and number of steps."""
    listed = profile.plain_formulas(phi) if phi in profile.phis else []
    return [formula for formula in listed if formula.steps == steps]


def steps_at(profile: Profile, phi: Phi) -> list[int]:
    """The numbers of steps that get tables, if any formula gives them."""
    every = range(2, profile.formulas.max_steps + 1)
    return [steps for steps in every if phi not in profile.exam_phis or steps in profile.exams.steps]


def in_order(listed: Iterable[Entry]) -> list[Entry]:
    """By φ and then by steps; otherwise as they come."""
    return sorted(listed, key=lambda entry: (entry.phi, entry.formula.steps))


def count_tables(profile: Profile, listed: Iterable[Entry]) -> int:
    return profile.series.per_decade * sum(len(entry.layouts) for entry in listed)


def tables_per_entry(profile: Profile) -> int:
    """Of a plain formula, in `rows.csv`."""
    return profile.series.per_decade * len(MAIN_LAYOUTS)
