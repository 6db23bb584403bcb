"""Finished drives, and the answer that they make up."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

from toothtables.drives.designing.request import Request, Speeds
from toothtables.drives.ranges import RangeBox
from toothtables.drives.sizing import Sizing
from toothtables.kinematics.constant import Constant
from toothtables.kinematics.drive import Drive, Verdict
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import Phi
from toothtables.kinematics.teeth import Teeth, format_teeth, size
from toothtables.kinematics.tolerance import Tolerance
from toothtables.standards.formula import by_characteristic
from toothtables.standards.profile import Profile


@dataclass(frozen=True)
class Design:
    """One drive. Its `verdict` is that with its real `constant` links, where there are any.

    `along` is the formula in shaft order, a two-speed motor first. `groups` are those of gears, in order of
    characteristic. `input_speed` is the first group's on the slowest step. `alternatives` are the next best constant
    links. `unified` are the drives with fewer speeds that the same parts give. `unsound` has a sentence for each
    reason not to build it. A variable-speed motor is at its base speed in `drive`; `range_box` has its ranges.
    """

    phi: Phi
    along: Formula
    groups: Teeth
    constant: str | None
    input_speed: float
    drive: Drive
    verdict: Verdict
    textbook_tolerance: Tolerance
    layout: Layout
    broken_rules: tuple[str, ...]
    split_block: bool
    unsound: tuple[str, ...]
    alternatives: tuple[Constant, ...] = ()
    unified: tuple["Design", ...] = ()
    sizing: Sizing | None = None
    range_box: RangeBox | None = None

    @property
    def formula(self) -> Formula:
        return by_characteristic(self.along)

    @property
    def teeth(self) -> str:
        return format_teeth(self.groups)

    @property
    def shafts_teeth(self) -> Teeth:
        """The groups of gears in their order along the shafts."""
        return self.drive.stages[len(self.drive.stages) - len(self.groups) :]

    @property
    def size(self) -> int:
        return size(self.groups)

    @property
    def gears(self) -> int:
        return self.drive.gears

    @property
    def links(self) -> int:
        """The constant pairs and belts."""
        return sum(len(stage[0].pairs) for stage in self.drive.stages if len(stage) == 1)

    @property
    def speeds(self) -> Speeds:
        return Speeds(self.phi, self.drive.terms)


@dataclass(frozen=True)
class Alternative:
    """A design with what it `gains` over the recommended one and what it `costs`, in words.

    `told_by_figures` are those of both that a line with its gears, size, scatter and broken rules has said already.
    """

    design: Design
    gains: tuple[str, ...]
    costs: tuple[str, ...]
    told_by_figures: tuple[str, ...] = ()


@dataclass(frozen=True)
class Designs:
    """The one `recommended`, with the `reason` and some `alternatives`.

    `formulas` are all that were searched. `best` is first by the order of merit, and the alternatives are set against
    it. It is the recommended one too, unless an alternative or a size was asked for. Unless it is `proved`
    best, it is the best found.
    """

    recommended: Design
    reason: str
    alternatives: tuple[Alternative, ...]
    notes: tuple[str, ...]
    formulas: tuple[Formula, ...]
    request: Request
    best: Design
    proved: bool
    list_front: Callable[[], tuple[Design, ...]] = field(compare=False, repr=False)

    @cached_property
    def front(self) -> tuple[Design, ...]:
        """For each selection answered and by rising size: the front of size against scatter, and the designs named.

        It is made when it is first asked for, since sizing all of it takes as long as the search.
        """
        return self.list_front()

    @property
    def working(self) -> list[str]:
        """From the cutting data, the power at the tool or the lead to the request: a line for each step."""
        assignment, best = self.request.assignment, self.recommended
        if not assignment.has_working:
            return []
        from toothtables.drives.feed_sheet import language_for  # slow to load, and most requests have no working

        phi = None if self.request.range_box else best.phi
        return assignment.working(best.drive.terms, phi, self.profile.assignment, language_for("en", assignment.feeds))

    def in_words(self, reworded: Callable[[str], str]) -> "Designs":
        """The same answer, with its reason, notes and alternatives reworded."""
        alternatives = (
            Alternative(
                each.design, *(tuple(map(reworded, own)) for own in (each.gains, each.costs, each.told_by_figures))
            )
            for each in self.alternatives
        )
        notes = tuple(map(reworded, self.notes))
        return replace(self, reason=reworded(self.reason), notes=notes, alternatives=tuple(alternatives))

    @property
    def profile(self) -> Profile:
        """With the limits in force."""
        return self.request.profile

    @property
    def teeth_given(self) -> bool:
        return not self.formulas

    @property
    def with_motor(self) -> bool:
        return self.request.motor is not None
