"""Step 5: the best of the finished drives, by the order of merit in `kinematics/merit.py`.

There are thousands of candidates. Each has a `bound`, the best standing that its teeth could reach, and they are
finished in its order until none can win.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from functools import cache, partial

import numpy as np

from toothtables.drives.designing.candidates import Candidate, Fronts, ToBeat
from toothtables.drives.designing.finishing import Bands, Finished, Gearbox, merit_of_teeth
from toothtables.drives.designing.formulas import Pool
from toothtables.drives.designing.request import Request, Speeds
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.merit import Merit, Order, Prefer, Rank, merit_of_formula
from toothtables.standards.formula import MAX_GROUPS

_SERVES, _DOES_NOT_SERVE, _INACCURATE = 0, 1, 2


def standing(drive: Finished, order: Order) -> Rank:
    """The least is the best. Drives that meet no grade come last, by their errors."""
    if not drive.accurate:
        return _INACCURATE, drive.merit.error, drive.merit.gears, drive.merit.size
    return _SERVES if drive.serves else _DOES_NOT_SERVE, *order.rank(drive.merit)


def best_of(drives: Iterable[Finished | None], order: Order) -> Finished | None:
    """Of equals, the first."""
    return min(filter(None, drives), key=lambda drive: standing(drive, order), default=None)


def with_fewest_links(request: Request, order: Order, best_with: Callable[[int], Finished | None]) -> Finished | None:
    """The one rule for a second constant link: only where no drive with one meets a grade, or size is preferred."""
    single = best_with(request.link_counts[0])
    if len(request.link_counts) == 1 or (single and single.accurate and order.prefer is not Prefer.SIZE):
        return single
    double = best_with(request.link_counts[1])
    if single and double and not double.accurate:
        gain = single.merit.error - double.merit.error
        return double if gain > request.profile.grading.balance and not single.accurate else single
    return best_of([single, double], order)


class Chooser:
    """Chooses by teeth among the candidates for one selection. It remembers what it has searched and finished."""

    def __init__(self, request: Request, speeds: Speeds) -> None:
        self.request, self.speeds = request, speeds
        self.fronts, self.bands = Fronts(request, speeds), Bands(request, speeds)
        self.gearbox = cache(lambda candidate: Gearbox(self.bands, candidate))
        self._scores_to_beat = cache(self._scores_that_beat)

    def best_of_pool(self, pool: Pool, order: Order) -> Finished | None:
        return with_fewest_links(self.request, order, lambda links: self.best_on_fronts(pool, links, order))

    def best_on_fronts(self, pool: Pool, links: int, order: Order) -> Finished | None:
        """The strictest grade is searched first. That is quick, and its winner rules out most of the other rows."""
        best, strictest = None, ((0, self.bands.widest_score[self.bands.accepted[0]]),)
        for formulas in pool.by_gears():
            for within in (strictest, ()):
                for along in formulas:
                    to_beat = self._to_beat(best, along, links, order)
                    if to_beat is not None:
                        rows = self.fronts.rows(along, pool.ruled, links, (*within, *to_beat))
                        best = self.best_among(rows, order, best)
                if self.bands.asked:  # that one grade is all that is searched
                    break
        return best

    def best_among(self, rows: Iterable[Candidate], order: Order, best: Finished | None = None) -> Finished | None:
        """The best of some candidates, or the `best` so far where none beats it."""
        bounded = [(self._bound(row.score, merit_of_teeth(self.request, row), order), row) for row in rows]
        for bound, row in sorted(bounded, key=lambda each: each[0]):
            if best and standing(best, order) <= bound:
                break
            best = best_of([best, self.finish(row, order)], order)
        return best

    def finish(self, row: Candidate, order: Order) -> Finished:
        """With its best constant links by the order of merit."""
        best = best_of(self.gearbox(row).every_way, order)
        assert best
        return best

    def finish_accurately(self, row: Candidate, order: Order) -> Finished:
        """With its most accurate constant links, and as few of them as will do."""

        def best_with(links: int) -> Finished | None:
            if not all(len(each.ratios) for each in self.request.links(links)):  # none gives the input asked for
                return None
            return self.gearbox(Candidate(row.along, row.teeth, links)).most_accurate[0]

        best = with_fewest_links(self.request, order, best_with)
        assert best
        return best

    def _bound(self, score: float, merit: Merit, order: Order) -> Rank:
        """No drive with this merit of its teeth, and this score, has a better standing."""
        bands = self.bands
        if all(score > bands.widest_score[grade] for grade in bands.accepted):
            return _INACCURATE, 0
        within_reach = (grade.width for grade in bands.strictest_first if score <= bands.widest_score[grade])
        hoped = merit._replace(
            grade_width=next(within_reach, math.inf),
            misses_tolerance=score > bands.widest_score[bands.tolerance],
        )
        return _SERVES, *order.rank(hoped)

    def _to_beat(self, best: Finished | None, along: Formula, links: int, order: Order) -> ToBeat | None:
        """The score that a formula's rows need, size by size, to beat the best so far. None where no row can."""
        if best is None or not best.accurate:
            return ()
        own = merit_of_formula(self.request.geared(along), self.request.profile.merit)
        own = own._replace(gears=own.gears + 2 * links, split_block=self._always_splits(along))
        return self._scores_to_beat(standing(best, order), own, order)

    def _scores_that_beat(self, leader: Rank, own: Merit, order: Order) -> ToBeat | None:
        def loses(size: int, score: float) -> bool:
            return leader <= self._bound(score, own._replace(size=size), order)

        if loses(0, 0):
            return None
        # The bound changes only at a grade's score. From the size at which one just past it loses, rows must be within.
        points, sizes = [], range(MAX_GROUPS * self.request.profile.limits.max_sum + 1)
        for score in (-1.0, *self.bands.widest_score.values()):
            past = math.nextafter(score, math.inf)
            points.append((bisect_left(sizes, True, key=partial(loses, score=past)), score))
        return tuple(point for point in points if point[0] < len(sizes))

    def _always_splits(self, along: Formula) -> bool:
        """Whether a block's ratios step so finely that no tooth sum parts its driving gears enough.

        On the sum S, ratios that differ by a factor q have driving gears at most S · ln(q) / 4 teeth apart.
        """
        profile, motor = self.request.profile, self.request.motor
        if motor and not motor.is_steady:  # its slip widens the steps
            return False
        allowed = np.array([self.bands.allowed[grade] for grade in self.bands.accepted])
        for group in self.request.geared(along).groups:
            if group.pairs >= profile.rules.block_pairs:
                widest = float((allowed[:, 1, group.span] / allowed[:, 0, 0]).max()) ** (1 / (group.pairs - 1))
                if profile.limits.max_sum * math.log(widest) / 4 < profile.rules.block_gap:
                    return True
        return False
