"""Ready drives: teeth that are searched in millimetres at one power, and given their modules at every other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from toothtables.common.figures import DECIMALS
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.pipeline import best_drive
from toothtables.drives.designing.request import Request, Speeds
from toothtables.drives.sizing import Measures, Sizer, SizingRequest
from toothtables.kinematics.drive import judge
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.merit import Prefer, merit_of_formula
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.series import Phi
from toothtables.kinematics.teeth import format_teeth
from toothtables.kinematics.tolerance import TEXTBOOK
from toothtables.standards.formula import TypedOrder
from toothtables.standards.profile import Profile
from toothtables.tables.ready import Lack, ReadyLine

MOST_EXCESS = 1.25
"""Where one set of teeth would be so many times the smallest found, a drive has a light set and a heavy one."""
LIGHTER, HEAVIER = 0.3, 0.2
"""The smallest drive grows about as P to a power between these. Each errs towards another search."""
LINK_PRICE = 1.15
"""A constant pair adds about so much to the centre distances, so it is not tried for a grade that is worth less."""


class _Sized(NamedTuple):
    """One set of teeth at every power. Where it has a lack, its sum of centre distances is infinite."""

    drive: Finished
    measures: list[Measures]
    lacks: list[Lack | None]

    @property
    def sums(self) -> list[float]:
        return [math.inf if lack else own.centre_distances for own, lack in zip(self.measures, self.lacks, strict=True)]


def ready_lines(profile: Profile, phi: Phi, steps: int) -> Iterator[ReadyLine]:
    """The lines of one table, by last speed and then by power."""
    searcher = _Searcher(profile)
    for last in profile.ready.lasts(profile.series):
        first = last - phi.stride * (steps - 1)
        speeds = Speeds(phi, profile.series.selection(first, phi, steps))
        chosen = _light_and_heavy(searcher.sets(first, speeds)) or [None] * len(profile.ready.powers)
        yield from (_line(profile, speeds, own, at) for at, own in enumerate(chosen))


@lru_cache(maxsize=16)
def _sizer(power: float, profile: Profile) -> Sizer:
    return Sizer(SizingRequest(power), profile)


class _Searcher:
    """Searches the drives of one table in turn. A neighbour's formula nearly always serves, so it is tried first."""

    def __init__(self, profile: Profile) -> None:
        self._profile, self._powers = profile, profile.ready.powers
        self._sizers = [_sizer(power, profile) for power in self._powers]
        self._formula: Formula | None = None

    def sets(self, first: int, speeds: Speeds) -> list[_Sized]:
        """That of the middle power; and on each side, that of the power which it seems to suit worst, if badly."""
        powers, middle = self._powers, (len(self._powers) - 1) // 2
        found = [own] if (own := self._search(first, speeds, middle)) else []
        for side, growth in ((range(middle), LIGHTER), (range(middle + 1, len(powers)), HEAVIER)) if found else ():
            sums = found[0].sums
            # Where the middle power has no sound drive, a power far from it is the likeliest to have one.
            excess = {
                at: sums[at] / (sums[middle] * (powers[at] / powers[middle]) ** growth)
                if sums[middle] < math.inf
                else math.inf
                for at in side
            }
            worst = max(side, key=excess.__getitem__, default=None)
            if worst is not None and excess[worst] > MOST_EXCESS and (other := self._search(first, speeds, worst)):
                found.append(other)
        return found

    def _search(self, first: int, speeds: Speeds, at: int) -> _Sized | None:
        profile, sizer = self._profile, self._sizers[at]
        request = Request(
            profile=profile,
            first=first,
            formula=None,
            layout=Layout.PRACTICAL,
            motor=Motor.steady(profile.ready.motor),
            direct=False,
            belt=None,
            grade=None,
            prefer=Prefer.GEARS,
            sums=(),
            lowest=(),
            input_range=None,
            whole_powers=False,
            unified=False,
            sizing=SizingRequest(self._powers[at]),
            progress=lambda done, total: None,
        )
        drive = self._formula and _best(replace(request, formula=TypedOrder(self._formula, True)), speeds, sizer)
        if not (drive and _is_sound(drive)):
            drive = self._of_any_formula(request, speeds, sizer)
        if drive is None:
            return None
        measures = [each.measure(drive.drive) for each in self._sizers]
        return _Sized(drive, measures, [_lack(drive, each) for each in measures])

    def _of_any_formula(self, request: Request, speeds: Speeds, sizer: Sizer) -> Finished | None:
        outcome = best_drive(request, speeds, sizer)
        if outcome and outcome.best.merit.misses_tolerance:
            outcome = best_drive(replace(request, grade=TEXTBOOK), speeds, sizer) or outcome
        if outcome is None or not outcome.pool.ruled:
            return None
        along = outcome.best.candidate.along
        if (
            along.gears == outcome.pool.formulas[0].gears
            and not merit_of_formula(along, request.profile.merit).departures
        ):
            self._formula = along
        return _better(_direct(replace(request, formula=TypedOrder(along, True)), speeds, sizer), outcome.best)


def _best(request: Request, speeds: Speeds, sizer: Sizer) -> Finished | None:
    """With no constant link, wherever that is as good as a drive with one."""
    direct, profile = _direct(request, speeds, sizer), request.profile
    if direct and not direct.merit.split_block:
        looser = direct.merit.grade_width - profile.grading.grades[-1].width
        if profile.merit.grade_price**looser <= LINK_PRICE:
            return direct
    return _better(direct, _practical(request, speeds, sizer))


def _direct(request: Request, speeds: Speeds, sizer: Sizer) -> Finished | None:
    drive = _practical(replace(request, direct=True), speeds, sizer)
    return drive if drive and _is_sound(drive) else None


def _practical(request: Request, speeds: Speeds, sizer: Sizer) -> Finished | None:
    outcome = best_drive(request, speeds, sizer)
    assert request.formula
    return (
        outcome.best
        if outcome and outcome.pool.ruled and outcome.best.candidate.along == request.formula.along
        else None
    )


def _better(direct: Finished | None, linked: Finished | None) -> Finished | None:
    if direct and linked and not direct.gearbox.request.order().does_without_link(direct.merit, linked.merit):
        return linked
    return direct or linked


def _is_sound(drive: Finished) -> bool:
    merit = drive.merit
    return drive.accurate and drive.serves and not (merit.lacks_room or merit.too_fast or merit.misses_tolerance)


def _lack(drive: Finished, measures: Measures) -> Lack | None:
    """A drive's merit is that at the power of its search, so its shafts' speeds are asked of its teeth again."""
    unsized = drive.gearbox.through([drive.constant])[0] if drive.constant else drive.gearbox.most_accurate[0]
    lacks = {
        Lack.MISSES_TOLERANCE: unsized.merit.misses_tolerance or not unsized.accurate,
        Lack.NO_MODULE: not measures.passed,
        Lack.NO_ROOM: not measures.fits,
        Lack.TOO_FAST: unsized.merit.too_fast or measures.pitch_line > drive.gearbox.request.profile.merit.max_velocity,
    }
    return next((lack for lack, applies in lacks.items() if applies), None)


def _light_and_heavy(sets: Sequence[_Sized]) -> Sequence[_Sized | None]:
    """For each power, its set: one for all where that will do, and otherwise one up to some power and one above."""
    if not sets:
        return []
    least = [min(sums) for sums in zip(*(each.sums for each in sets), strict=True)]

    def rank(chosen: list[_Sized]) -> tuple[float, ...]:
        excesses = [own.sums[at] / least[at] for at, own in enumerate(chosen) if not own.lacks[at]]
        worst = max([MOST_EXCESS, *excesses])
        return -len(excesses), worst, chosen[0] is not chosen[-1], sum(excesses)

    ways = (
        [light] * split + [heavy] * (len(least) - split)
        for light, heavy in product(sets, repeat=2)
        for split in range(1, len(least) + 1)
    )
    return min(ways, key=rank)


def _line(profile: Profile, speeds: Speeds, own: _Sized | None, at: int) -> ReadyLine:
    terms, ready = speeds.terms, profile.ready
    ends = terms[0].nominal, terms[-1].nominal
    bare = ReadyLine(speeds.phi.name, *ends, len(terms), "", ready.motor, "", "", ready.powers[at])
    if own is None or own.lacks[at]:
        return bare._replace(lack=(own and own.lacks[at]) or Lack.NO_TEETH)
    drive, measures = own.drive, own.measures[at]
    verdict = judge(drive.drive.steps(), profile.grading)
    return bare._replace(
        formula=drive.candidate.along.name,
        constant=str(drive.constant or ""),
        teeth=format_teeth(drive.candidate.teeth),
        modules=measures.modules,
        centre_distances=measures.centre_distances,
        input_speed=round(ready.motor * drive.ratio, DECIMALS),
        w_max=round(verdict.w_max, DECIMALS),
        w_min=round(verdict.w_min, DECIMALS),
        grade=verdict.grade.name if verdict.grade else "",
        split_block=drive.merit.split_block,
        shafts=measures.shafts,
        walls_after=measures.walls_after,
        sheltered=measures.sheltered,
    )
