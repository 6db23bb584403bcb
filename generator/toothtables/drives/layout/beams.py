"""A shaft on its bearings: how far it sags, and what each bearing carries.

Each span between two bearings is a beam by itself. The forces of a shaft's two meshes act at right angles, and a belt
pulls in the direction that does most harm.
"""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from toothtables.drives.layout.model import Force, Sag
from toothtables.drives.layout.places import Meshes, Placer, Places
from toothtables.drives.loads import BeltSeat, Flows, OperatingPoint, Seat, heaviest
from toothtables.strength.room import Room, Spline, deflection, overhang_deflection, tooth_force


class _Way(NamedTuple):
    """The pairs and the belts that work on a shaft together, on some of the drive's paths."""

    seats: tuple[Seat, ...]
    belts: tuple[BeltSeat, ...]


class Beam:
    """One shaft of a drive under power, for any modules and walls."""

    def __init__(self, shaft: int, flows: Flows, placer: Placer, room: Room) -> None:
        self._shaft, self._placer, self._room = shaft, placer, room
        belts = [belt for belt in placer.belts if shaft in (belt.shaft, belt.shaft + 1)]
        self._points: dict[_Way, list[OperatingPoint]] = defaultdict(list)
        for point, seats in zip(flows.shafts[shaft], flows.meshed[shaft], strict=True):
            pulling = tuple(belt for belt in belts if point.step.path[belt.stage] == belt.choice)
            self._points[_Way(seats, pulling)].append(point)
        # The forces of one way all rise with the shaft's torque, so its heaviest path bends the shaft most.
        self._heaviest = [(way, heaviest(own)) for way, own in self._points.items()]

    def sag(self, meshes: Meshes, places: Places, spline: Spline) -> Sag:
        """The largest under a gear in mesh, in its modules."""
        bearings = self._placer.bearings(self._shaft, places)
        sags = (
            sag for way, point in self._heaviest for sag in self._sags(way, point, meshes, places, bearings, spline)
        )
        return max(sags, key=lambda sag: round(sag.in_modules, 12))

    def loads(self, meshes: Meshes, places: Places) -> list[list[tuple[float, float]]]:
        """For each bearing, its reaction and its speed on each path that turns the shaft."""
        bearings = self._placer.bearings(self._shaft, places)
        loads: list[list[tuple[float, float]]] = [[] for _ in bearings]
        for way, points in self._points.items():
            by_torque = [_reactions(force, bearings) for force in self._forces(way, 1, meshes, places)]
            pulls = [_reactions(pull, bearings) for pull in self._pulls(way, places)]
            for at, own in enumerate(loads):
                unit, pulled = math.hypot(*(each[at] for each in by_torque)), sum(abs(each[at]) for each in pulls)
                own += [(unit * point.torque + pulled, point.speed) for point in points]
        return loads

    def torque_through(self, part: Seat | BeltSeat) -> float:
        """The largest that a pair or a belt passes to or from this shaft."""
        return max(point.torque for way, point in self._heaviest if part in (*way.seats, *way.belts))

    def _sags(
        self, way: _Way, point: OperatingPoint, meshes: Meshes, places: Places, bearings: list[float], spline: Spline
    ) -> Iterator[Sag]:
        forces, pulls = self._forces(way, point.torque, meshes, places), self._pulls(way, places)
        for seat, (at, _) in zip(way.seats, forces, strict=True):
            after = bisect(bearings, at)
            left, right = bearings[after - 1], bearings[after]
            span, within = right - left, tuple(force for force in forces if left < force.at < right)
            bends = tuple(deflection(each.size, each.at - left, at - left, span, spline, self._room) for each in within)
            pulled = 0.0
            for pull in pulls:
                if (end := bearings[0] if pull.at < bearings[0] else bearings[-1]) in (left, right):
                    moment = pull.size * abs(pull.at - end)
                    pulled += overhang_deflection(moment, abs(at - end), span, spline, self._room)
            whole = math.hypot(*bends) + pulled
            yield Sag(point.step, (left, right), at, meshes[seat].module, within, bends, pulled, whole)

    def _forces(self, way: _Way, torque: float, meshes: Meshes, places: Places) -> list[Force]:
        return [
            Force(places.meshes[seat], tooth_force(torque, meshes[seat].module, seat.teeth_on(self._shaft)))
            for seat in way.seats
        ]

    def _pulls(self, way: _Way, places: Places) -> list[Force]:
        belts = self._placer.belts
        return [Force(places.pulleys[seat], belts[seat].pull or 0) for seat in way.belts if seat in places.pulleys]


def _reactions(force: Force, bearings: Sequence[float]) -> list[float]:
    """A force beyond an end bearing is carried by the span next to it."""
    after = min(max(bisect(bearings, force.at), 1), len(bearings) - 1)
    share = (force.at - bearings[after - 1]) / (bearings[after] - bearings[after - 1])
    reactions = [0.0] * len(bearings)
    reactions[after - 1], reactions[after] = force.size * (1 - share), force.size * share
    return reactions
