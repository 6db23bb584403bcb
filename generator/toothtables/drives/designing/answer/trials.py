"""Trying whether a changed request would have a design, within a fixed amount of work."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from toothtables.drives.designing.candidates import loosest_question
from toothtables.drives.designing.formulas import pools
from toothtables.drives.designing.request import Request, Speeds
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout, Limits
from toothtables.search.fronts import probe
from toothtables.tables.explaining import too_wide

# In the kernel's count, of which a second is about 2**28. A trial that runs out counts as failed, so whatever is
# offered does help, though a smaller change might too.
_WORK_IN_ALL, _WORK_A_TRIAL, _WORK_A_FORMULA, _WORK_TO_START = 1 << 29, 1 << 26, 1 << 24, 1 << 18
_OF_A_KIND = 2


class Trials:
    def __init__(self) -> None:
        self._work_left = _WORK_IN_ALL

    def works(self, request: Request, speeds: Speeds, wider: Request | None = None) -> bool:
        """Whether some teeth keep to the limits and the pins, and come within the scatter of the grade.

        Listing formulas is slow, so trials that differ in a limit take theirs from one `wider` request.
        """
        request.progress(0, 1)
        stop_at = max(self._work_left - _WORK_A_TRIAL, 0)
        aim = request.aim(speeds, request.grade_at(speeds.phi))
        for along in _some_of_each_kind(wider or request, speeds, request.profile.limits):
            if question := loosest_question(request, speeds, along, aim):
                found, work = probe(question, _WORK_A_FORMULA)
                self._work_left -= work + _WORK_TO_START
                if found or self._work_left <= stop_at:
                    return bool(found)
        return False


def _some_of_each_kind(request: Request, speeds: Speeds, limits: Limits) -> Iterator[Formula]:
    """Every plain formula and, since the others are hundreds, the first few of each kind."""
    seen: Counter[tuple[int, int, bool]] = Counter()
    for pool in pools(replace(request, layout=Layout.COMPACT), speeds):
        for along in pool.formulas:
            kind = along.gears, len(along.groups), along.has_back_gear
            if (along.plain or seen[kind] < _OF_A_KIND) and not too_wide(along, speeds.phi, limits):
                seen[kind] += 1
                yield along
