"""Step 3, by teeth: the rows of each formula's front. `millimetres/` is the same step for a request with a power.

A front has, going up in size, each set of teeth that is more accurate than all smaller ones.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from toothtables.drives.designing.request import Aim, Request, Speeds
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.teeth import Teeth, size
from toothtables.search.fronts import is_quick, probe, scored_front, unpack
from toothtables.search.question import Question
from toothtables.search.reach import within_reach
from toothtables.standards.formula import by_characteristic

_A_GLANCE = 1 << 16  # of the kernel's work

ToBeat = tuple[tuple[int, float], ...]
"""Points (size, score): from that size on, only the rows within that score are wanted."""


class Candidate(NamedTuple):
    """The teeth of the groups of gears, in shaft order, that are to have so many constant `links`.

    No links can bring its errors within a narrower band than its `score`, in per cent. Unless it `steps_up`, it is a
    candidate only with the links that do not raise the speed.
    """

    along: Formula
    teeth: Teeth
    links: int
    score: float = 0.0
    steps_up: bool = True

    @property
    def size(self) -> int:
        return size(self.teeth)


class Fronts:
    """Asks the search for the fronts of one selection, and remembers them. `searched` lists the formulas so far."""

    def __init__(self, request: Request, speeds: Speeds) -> None:
        self._request, self._speeds = request, speeds
        self._grade = request.grade_at(speeds.phi)
        self._aim = request.aim(speeds, self._grade)
        self._rows = cache(self._search)
        self._has_any_rows = cache(self._probe)
        self._hopeless: set[Formula] = set()  # these have no rows under any rules or links, and are not asked again
        self.searched: dict[Formula, None] = {}

    def rows(self, along: Formula, ruled: bool, links: int, to_beat: ToBeat = ()) -> list[Candidate]:
        """A formula's candidates, as far as they can meet the grade asked for.

        A link that steps up costs more, so the front through the other links is searched too.
        """
        if along in self._hopeless:
            return []
        if self._grade:
            to_beat = ((0, self._grade.width), *to_beat)
        through_any = self._rows(along, ruled, links, self._aim, to_beat, steps_up=True)
        if links != 1 or not through_any:
            return through_any
        known = {row.teeth for row in through_any}
        slower = self._rows(along, ruled, links, self._aim, to_beat, steps_up=False)
        return through_any + [row for row in slower if row.teeth not in known]

    def least_scatter(self, formulas: Iterable[Formula], ruled: bool) -> list[Candidate]:
        """Rows that include the one front of all these formulas together, with the input as free as it can be."""
        links, aim = self._request.link_counts[-1], self._request.aim(self._speeds)
        found: list[Candidate] = []
        to_beat: ToBeat = ()
        for along in formulas:
            rows = self._rows(along, ruled, links, aim, to_beat, steps_up=True)
            found += rows
            to_beat = _lowest([*to_beat, *((row.size, row.score) for row in rows)])
        return found

    def is_quick(self, along: Formula, ruled: bool, links: int) -> bool:
        """Whether the whole front takes so little work that it is worth searching for a side remark."""
        question = self._request.question(self._speeds, along, ruled, links, self._request.aim(self._speeds))
        return question is None or is_quick(question)

    def _search(
        self, along: Formula, ruled: bool, links: int, aim: Aim, to_beat: ToBeat, steps_up: bool
    ) -> list[Candidate]:
        self._request.progress(len(self.searched), len(self.searched) + 1)
        self.searched[by_characteristic(along)] = None
        if along in self._hopeless:
            return []
        question = self._request.question(self._speeds, along, ruled, links, aim)
        if question and not steps_up:
            question = _without_stepping_up(question)
        if question is None or not within_reach(question):
            return []
        packed, scores = scored_front(replace(question, to_beat=to_beat))
        if not len(packed) and not self._has_any_rows(along):
            self._hopeless.add(along)
        rows = zip(unpack(question.formula, packed), scores.tolist(), strict=True)
        return [Candidate(along, teeth, links, score, steps_up) for teeth, score in rows]

    def _probe(self, along: Formula) -> bool:
        question = loosest_question(self._request, self._speeds, along, self._aim)
        return question is not None and probe(question, _A_GLANCE)[0] is not False


def loosest_question(request: Request, speeds: Speeds, along: Formula, aim: Aim) -> Question | None:
    """With no practical rules, the most links and the `aim` of the grade asked for. None where it can have no rows."""
    grade = request.grade_at(speeds.phi)
    question = request.question(speeds, along, False, request.link_counts[-1], aim)
    if question is None or not within_reach(question):
        return None
    return replace(question, to_beat=((0, grade.width),) if grade else ())


def _without_stepping_up(question: Question) -> Question | None:
    """None where that leaves no link, or changes nothing."""
    links = tuple(ratio for ratio in question.links if ratio <= 1)
    return replace(question, links=links) if 0 < len(links) < len(question.links) else None


def _lowest(points: list[tuple[int, float]]) -> ToBeat:
    lowest: list[tuple[int, float]] = []
    for point in sorted(points):
        if not lowest or point[1] < lowest[-1][1]:
            lowest.append(point)
    return tuple(lowest)
