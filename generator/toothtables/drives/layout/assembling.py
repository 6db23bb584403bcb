"""From a drive's modules, walls and shafts to its whole `Layout`, with the bearings and the keys."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from toothtables.drives.layout.beams import Beam
from toothtables.drives.layout.bearings import Duty, crowded_seats, supports_of
from toothtables.drives.layout.keys import key_of, room_for_hub
from toothtables.drives.layout.model import Key, LaidShaft, Layout, PlacedGear, Support
from toothtables.drives.layout.places import Meshes, Placer, Places
from toothtables.drives.loads import Flows
from toothtables.standards.profile import Profile
from toothtables.strength.room import Spline
from toothtables.strength.shafts import shaft_diameter


class Frame(NamedTuple):
    """What all layouts of one drive share. With no power there are no `beams`."""

    placer: Placer
    flows: Flows
    beams: Mapping[int, Beam]
    profile: Profile


def assemble_layout(
    frame: Frame, meshes: Meshes, places: Places, sizes: Mapping[int, Spline | None], sheltered: bool
) -> Layout:
    """`sizes` has each shaft's spline, or the spindle's seat twice."""
    placer, housing = frame.placer, frame.profile.housing
    shafts = _shafts(frame, meshes, places, sizes)
    gears = list(placer.gears(meshes, places))
    return Layout(
        housing=housing,
        walls=tuple(sorted({wall for both in places.walls.values() for wall in both})),
        inner_walls=len(places.inner),
        sheltered=sheltered,
        shafts=shafts,
        gears=tuple(gears),
        blocks=tuple(placer.blocks(meshes, places)),
        pulleys=tuple(placer.pulleys(places)),
        couplings=tuple(placer.couplings(meshes, places)),
        keys=(*_pulley_keys(frame, places, shafts), *_spindle_keys(frame, meshes, places, shafts, gears)),
    )


def _shafts(frame: Frame, meshes: Meshes, places: Places, sizes: Mapping[int, Spline | None]) -> dict[int, LaidShaft]:
    """Bearings that crowd each other in a wall move apart by half their widths, whichever way round still holds."""

    def holds(moved: LaidShaft) -> bool:
        same = [each.bearing for each in moved.supports] == [each.bearing for each in shafts[moved.number].supports]
        return same and moved.sag is not None and moved.sag.in_modules <= frame.profile.room.max_sag

    shafts = {number: _shaft(frame, number, meshes, places, sizes.get(number)) for number in frame.placer.row.shafts}
    distances = {seat.shafts: mesh.centre_distance for seat, mesh in meshes.items()}
    crowded = crowded_seats(shafts, distances, frame.profile.housing)
    for wall, bearings in sorted(crowded.items()):
        for side in (-1, 1):
            offsets = {(number, wall): side * (-1) ** number * each.width / 2 for number, each in bearings.items()}
            tried = places._replace(offsets=places.offsets | offsets)
            moved = {number: _shaft(frame, number, meshes, tried, sizes[number]) for number in bearings}
            if all(map(holds, moved.values())):
                places, shafts = tried, shafts | moved
                break
    return {
        number: shaft._replace(
            supports=tuple(each._replace(staggered=number in crowded.get(each.wall, ())) for each in shaft.supports)
        )
        for number, shaft in shafts.items()
    }


def _shaft(frame: Frame, number: int, meshes: Meshes, places: Places, size: Spline | None) -> LaidShaft:
    row, walls = frame.placer.row, frame.placer.walls_of(number, places)
    is_seat, joints = number == row.spindle, tuple(row.supports(number, places.inner))
    if size is None:
        return LaidShaft(number, None, is_seat, joints, tuple(Support(wall, wall) for wall in walls), None)
    beam, profile = frame.beams[number], frame.profile
    loads = zip(walls, frame.placer.bearings(number, places), beam.loads(meshes, places), strict=True)
    duties = [Duty.of(wall, at, own, frame.flows.paths) for wall, at, own in loads]
    if is_seat:
        supports = [Support(duty.wall, duty.at, duty.load) for duty in duties]
    else:
        torsion = shaft_diameter(frame.flows.heaviest(number).torque, profile.sizing.shaft_stress)
        supports = supports_of(duties, size, torsion, row.torque_ends(number), profile.housing)
    return LaidShaft(number, size, is_seat, joints, tuple(supports), beam.sag(meshes, places, size))


def _pulley_keys(frame: Frame, places: Places, shafts: Mapping[int, LaidShaft]) -> Iterator[Key]:
    """A pulley's seat is as large as the bearing beside it lets it be, and its hub may grow away from the wall."""
    seats = {id(belt): seat for seat, belt in frame.placer.belts.items()}
    for pulley in frame.placer.pulleys(places):
        shaft = shafts[pulley.shaft]
        if shaft.size is None:
            continue
        is_left = pulley.at < shaft.supports[0].at
        support = shaft.supports[0 if is_left else -1]
        diameter = shaft.size.core if support.on_sleeve else support.bore or shaft.size.core
        room = (-math.inf, pulley.at + pulley.width / 2) if is_left else (pulley.at - pulley.width / 2, math.inf)
        torque = frame.beams[pulley.shaft].torque_through(seats[id(pulley.belt)])
        yield key_of(pulley, diameter, torque, room, frame.profile.housing)


def _spindle_keys(
    frame: Frame, meshes: Meshes, places: Places, shafts: Mapping[int, LaidShaft], gears: list[PlacedGear]
) -> Iterator[Key]:
    for spindle in shafts.values():
        if spindle.is_seat and spindle.size:
            own = [gear for gear in gears if gear.shaft == spindle.number]
            for gear in own:
                room = room_for_hub(gear, own, frame.placer.room_of(gear.seat, meshes, places))
                torque = frame.beams[spindle.number].torque_through(gear.seat)
                yield key_of(gear, spindle.size.outside, torque, room, frame.profile.housing)
