"""The way that the power takes through a drive: which shafts and meshes carry it, how fast and how much."""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from toothtables.kinematics.drive import Drive, Step
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.teeth import DIRECT, Choice, Pair, Stage, Teeth, is_motor, stage_shafts
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.belts import Duty
from toothtables.strength.geometry import Gear, Mesh
from toothtables.strength.rating import Load
from toothtables.strength.shafts import power_at, torque

AnyDrive = Drive | SteplessDrive
Span = tuple[int, int]
"""A driving shaft and a driven one."""
Pairs = tuple[Pair, ...]
Loads = Sequence[tuple[int, Load]]
"""Each with the place of its pair among the stage's."""


@lru_cache(maxsize=4096)
def leading_sum(pairs: Pairs) -> int:
    """The tooth sum that sets a stage's centre distance: the commonest, and of equals the largest."""
    counts = Counter(pair.tooth_sum for pair in pairs)
    return max(counts, key=lambda total: (counts[total], total))


def centre_distance(pairs: Pairs, module: float) -> float:
    return module * leading_sum(pairs) / 2


class Seat(NamedTuple):
    """A pair of gears on its driving and driven shafts. Shafts count from 0 at the motor, countershafts included."""

    pair: Pair
    shafts: Span

    def gears(self, mesh: Mesh) -> tuple[Gear, Gear]:
        """The driving gear and the driven one."""
        return mesh.gears if self.pair.ratio <= 1 else (mesh.wheel, mesh.pinion)

    def teeth_on(self, shaft: int) -> int:
        return self.pair.driving if shaft == self.shafts[0] else self.pair.driven


class BeltSeat(NamedTuple):
    """A belt's pulleys, the shaft that drives it, and which choice of which stage it is."""

    pulleys: Pair
    shaft: int
    stage: int
    choice: int


@dataclass(frozen=True, eq=False)
class Gearing:
    """The gears that share a centre distance, in the drive's stage with this index, and the hours that each works."""

    stage: int
    seats: tuple[Seat, ...]
    hours: tuple[float, ...]

    @cached_property
    def pairs(self) -> Pairs:
        return tuple(seat.pair for seat in self.seats)

    @cached_property
    def ways(self) -> list[tuple[int, int]]:
        """Every two shafts that it joins, both ways round."""
        return sorted({way for seat in self.seats for way in (seat.shafts, seat.shafts[::-1])})

    def centre_distance(self, module: float) -> float:
        return centre_distance(self.pairs, module)


class Transmission(NamedTuple):
    """From one shaft to the next, which is `shaft`. `seat` is None for a belt, a coupling or a motor's winding."""

    ratio: float
    efficiency: float
    shaft: int
    seat: Seat | None = None


class OperatingPoint(NamedTuple):
    """A shaft on one path: its speed in rpm and its power in kW."""

    step: Step
    speed: float
    power: float

    @property
    def torque(self) -> float:
        return torque(self.power, self.speed)

    def load(self, pair: Pair, hours: float) -> Load:
        """Of the pinion of a pair that this shaft drives."""
        speed = self.speed * max(pair.ratio, 1)
        return Load(torque(self.power, speed), speed, hours)


def heaviest(points: Iterable[OperatingPoint]) -> OperatingPoint:
    """Below the design speed the spindle's torque is the same on every step: the fastest of them is named."""
    return max(points, key=lambda each: (float(f"{each.torque:.10g}"), each.power, -each.step.number))


class Train:
    """A drive's stages as shafts and the transmissions between them."""

    def __init__(self, stages: Teeth, assumed: Assumptions) -> None:
        self._routes: list[list[list[Transmission]]] = []
        self.gearings: list[Gearing] = []
        self.belts: list[BeltSeat] = []
        self.uses: Counter[Seat] = Counter()
        """How many choices of its stage go through each pair."""
        self.stages, self.starts = stages, stage_shafts(stages)
        for at, (stage, (start, end)) in enumerate(zip(stages, itertools.pairwise(self.starts), strict=True)):
            routes = [_route(choice, start, end, assumed) for choice in stage]
            self.uses.update(transmission.seat for route in routes for transmission in route if transmission.seat)
            for seats in _on_one_distance(stage, routes):
                hours = tuple(assumed.life * self.uses[seat] / len(stage) for seat in seats)
                self.gearings.append(Gearing(at, seats, hours))
            for taken, choice in enumerate(stage):
                if choice.is_belt and len(choice.pairs) == 1:  # beside several pairs, a factor names none as the belt
                    self.belts.append(BeltSeat(choice.pairs[0], start, at, taken))
            self._routes.append(routes)
        self._windings = bool(stages) and is_motor(stages[0])
        self.spindle = self.starts[-1]

    def efficiency(self, path: tuple[int, ...]) -> float:
        """From the motor to the spindle."""
        return math.prod(transmission.efficiency for transmission in self._along(path))

    def _along(self, path: tuple[int, ...]) -> list[Transmission]:
        return [each for routes, choice in zip(self._routes, path, strict=True) for each in routes[choice]]

    def flow(self, step: Step, power: float, full_from: float) -> Iterator[tuple[int, OperatingPoint, Seat | None]]:
        """Each shaft that turns on a path, from the motor on, with the pair that it drives."""
        transmissions = self._along(step.path)[self._windings :]
        speed, shaft = step.actual / math.prod(transmission.ratio for transmission in transmissions), 0
        power = power_at(power, step.actual, full_from)
        for transmission in transmissions:
            yield shaft, OperatingPoint(step, speed, power), transmission.seat
            speed, power, shaft = speed * transmission.ratio, power * transmission.efficiency, transmission.shaft
        yield shaft, OperatingPoint(step, speed, power), None


class Flows:
    """How each shaft turns on every path, and how it does so while it drives each pair.

    For a step, `power_on` gives the motor's full power, and `full_from` the spindle's speed from which it gives that.
    """

    def __init__(
        self, train: Train, steps: Sequence[Step], power_on: Callable[[Step], float], full_from: Callable[[Step], float]
    ) -> None:
        self.gearings, self.paths = train.gearings, len(steps)
        self.shafts: dict[int, list[OperatingPoint]] = defaultdict(list)
        self.seats: dict[Seat, list[OperatingPoint]] = defaultdict(list)
        self.meshed: dict[int, list[tuple[Seat, ...]]] = defaultdict(list)
        """For each of a shaft's operating points, the pairs through which the power enters and leaves it."""
        for step in steps:
            before = None
            for shaft, point, seat in train.flow(step, power_on(step), full_from(step)):
                self.shafts[shaft].append(point)
                self.meshed[shaft].append(tuple(filter(None, (before, seat))))
                if before := seat:
                    self.seats[before].append(point)

    def loads(self, gearing: Gearing) -> Loads:
        """The likeliest to fail first, so that a module that is too small is soon found out."""
        loads = [
            (at, point.load(seat.pair, gearing.hours[at]))
            for at, seat in enumerate(gearing.seats)
            for point in self.seats[seat]
        ]
        return sorted(loads, key=lambda each: -each[1].torque / min(gearing.pairs[each[0]]) ** 2)

    def heaviest(self, shaft: int) -> OperatingPoint:
        return heaviest(self.shafts[shaft])

    def largest_torque(self, seat: Seat) -> float:
        """On the driving gear."""
        return max(each.torque for each in self.seats[seat])

    def duties(self, belt: BeltSeat) -> list[Duty]:
        """The largest power that enters a belt at each of its speeds."""
        powers: dict[float, float] = defaultdict(float)
        for each in self.shafts[belt.shaft]:
            if each.step.path[belt.stage] == belt.choice:
                speed = float(f"{each.speed:.10g}")
                powers[speed] = max(powers[speed], each.power)
        return [Duty(power, speed) for speed, power in powers.items()]


def _on_one_distance(stage: Stage, routes: list[list[Transmission]]) -> list[tuple[Seat, ...]]:
    """Those between the same two shafts, in the order written; and all of a back gear, whose ends are in line."""
    seats = list(dict.fromkeys(transmission.seat for route in routes for transmission in route if transmission.seat))
    if DIRECT in stage and {len(choice.pairs) for choice in stage if choice.is_geared} == {2}:
        return [tuple(sorted(seats, key=lambda seat: seat.shafts))]
    written = sorted(zip(stage, routes, strict=True), key=lambda each: each[0].written)
    spans = dict.fromkeys(
        transmission.seat.shafts for _, route in written for transmission in route if transmission.seat
    )
    return [tuple(seat for seat in seats if seat.shafts == span) for span in spans]


def _route(choice: Choice, start: int, end: int, assumed: Assumptions) -> list[Transmission]:
    if not choice.pairs:  # any plain factor but 1 is taken for a belt
        return [Transmission(choice.ratio, 1.0 if choice.ratio == 1 else assumed.belt_efficiency, end)]
    shafts = itertools.pairwise([*range(start, start + len(choice.pairs)), end])
    seats = list(map(Seat, choice.pairs, shafts))
    if choice.is_geared:
        return [Transmission(seat.pair.ratio, assumed.mesh_efficiency, seat.shafts[1], seat) for seat in seats]
    ratios = [pair.ratio for pair in choice.pairs]
    ratios[0] *= choice.ratio / math.prod(ratios)
    return [
        Transmission(ratio, assumed.belt_efficiency, seat.shafts[1]) for ratio, seat in zip(ratios, seats, strict=True)
    ]


def working_steps(drive: AnyDrive) -> tuple[Step, ...]:
    """Every path, at each speed at which it is rated."""
    return drive.steps() if isinstance(drive, Drive) else drive.working_steps()
