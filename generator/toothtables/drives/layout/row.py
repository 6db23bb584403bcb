"""The order of a drive's parts along the axis, which no module changes.

The gears stand in a row of *sections*. *Joint* k is the place before section k, and the last joint follows them all.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from toothtables.drives.loads import BeltSeat, Seat, Span, Train
from toothtables.kinematics.teeth import DIRECT, is_motor

_FEW_JOINTS = 7  # among more, only evenly spread walls are tried


class Section(NamedTuple):
    """The pairs between two shafts, slowest first, of one of the sizing's stages.

    `sliding_on` is the shaft on which its gears slide, if they do. It is `coupled` where it is part of a back gear.
    """

    stage: int
    seats: tuple[Seat, ...]
    sliding_on: int | None
    coupled: bool

    @property
    def shafts(self) -> Span:
        return self.seats[0].shafts


class Row:
    """A joint in `outer` has a wall whatever is chosen. The first and the last have one, and the others two, with
    `belts`, one of the `couplings` or some other link between them. The `free` joints may have an inner wall.
    """

    def __init__(self, train: Train, has_spindle: bool) -> None:
        self.sections: list[Section] = []
        self.belts: dict[int, list[BeltSeat]] = defaultdict(list)
        self.couplings: dict[int, Span] = {}
        outer = {0}
        for at, stage in enumerate(train.stages):
            if not self._add_sections(train, at) and not is_motor(stage):
                outer.add(len(self.sections))
                self.belts[len(self.sections)] += [belt for belt in train.belts if belt.stage == at]
        self.outer = sorted({*outer, *self.couplings, len(self.sections)})
        self.free = [joint for joint in range(len(self.sections)) if joint not in self.outer]
        self._reach: dict[int, tuple[int, int]] = {}  # the joints between which a shaft must run
        for place, section in enumerate(self.sections):
            for shaft in section.shafts:
                self._reach[shaft] = self._reach.get(shaft, (place, 0))[0], place + 1
        for joint, (shaft, _) in self.couplings.items():
            self._reach[shaft] = self._reach[shaft][0], joint
        self.shafts = sorted(self._reach)
        self.spindle = train.spindle if has_spindle else None

    def choices_of_walls(self, count: int) -> Iterator[tuple[int, ...]]:
        """The joints at which so many inner walls may stand."""
        if len(self.free) <= _FEW_JOINTS:
            yield from combinations(self.free, count)
        else:
            yield tuple(self.free[(at + 1) * len(self.free) // (count + 1)] for at in range(count))

    def supports(self, shaft: int, inner: Sequence[int]) -> list[int]:
        """The joints at which a shaft has bearings: in every wall that it meets, but a spindle in three at most."""
        walls, (first, last) = sorted((*self.outer, *inner)), self._reach[shaft]
        start, end = max(wall for wall in walls if wall <= first), min(wall for wall in walls if wall >= last)
        if shaft == self.spindle:
            return sorted({max(wall for wall in self.outer if wall <= first), start, end})
        return [wall for wall in walls if start <= wall <= end]

    def passes(self, shaft: int, stage: int, carrier: int, inner: Sequence[int]) -> bool:
        """Whether a shaft runs through the bay in which a stage has its gears on the shaft `carrier`."""
        supports = self.supports(shaft, inner)
        return any(
            supports[0] <= place < supports[-1]
            for place, section in enumerate(self.sections)
            if section.stage == stage and carrier in section.shafts
        )

    def torque_ends(self, shaft: int) -> tuple[bool, bool]:
        """Whether the power enters a shaft by its left end, and whether it leaves by its right."""
        spans = [section.shafts for section in self.sections]
        enters = all(driven != shaft for _, driven in spans) or any(shaft == to for _, to in self.couplings.values())
        leaves = all(driving != shaft for driving, _ in spans) or any(shaft == at for at, _ in self.couplings.values())
        return enters, leaves

    def _add_sections(self, train: Train, at: int) -> bool:
        """Those of one stage of the drive. It is false for a stage with no gears."""
        stage, first, last = train.stages[at], train.starts[at], train.starts[at + 1]
        between: dict[Span, list[Seat]] = defaultdict(list)
        owners = {}
        for place, gearing in enumerate(train.gearings):
            for seat in gearing.seats if gearing.stage == at else ():
                between[seat.shafts].append(seat)
                owners[seat.shafts] = place
        coupled = DIRECT in stage and bool(between) and (first, last) not in between
        for span in sorted(between, key=lambda span: (span[1], -span[0])):
            seats = tuple(sorted(between[span], key=lambda seat: seat.pair.ratio))
            if coupled and span[1] == last and (first, last) not in self.couplings.values():
                self.couplings[len(self.sections)] = first, last
            # A back gear's first pair slides on the countershaft, as its last one does.
            sliding_on = span[1] if coupled and span[0] == first and len(seats) == 1 else span[0]
            always_in_mesh = train.uses[seats[0]] == len(stage)
            self.sections.append(Section(owners[span], seats, None if always_in_mesh else sliding_on, coupled))
        return bool(between)
