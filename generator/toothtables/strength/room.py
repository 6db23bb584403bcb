"""Room for every part: splined shafts, the spindle's seat, rims and clearances. These rules are course practice.

Lengths are in mm, forces in N, torque in N·m and power in kW.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from toothtables.strength.assumptions import Assumptions
from toothtables.strength.blocks import sliding_blocks
from toothtables.strength.geometry import COS

SEAT, SHAFT = "seat", "shaft"
"""The last shaft is a spindle with a seat under its gears, or an ordinary splined shaft."""

ROUND_OFF = 1e-9
"""A gap that misses its least by no more than this, in mm, holds."""


class Spline(NamedTuple):
    """A straight-sided spline of ISO 14."""

    core: float
    outside: float

    @property
    def mean(self) -> float:
        return (self.core + self.outside) / 2

    @property
    def inertia(self) -> float:
        """I, in mm⁴, of its mean diameter."""
        return math.pi * self.mean**4 / 64


@dataclass(frozen=True)
class Room:
    """The figures of a profile's [room]. `max_sag` and `min_rim` are in modules, and `elastic_modulus` is in MPa."""

    splines: tuple[Spline, ...]
    max_sag: float
    bearing_offset: float
    elastic_modulus: float
    spindle: str
    seat_factor: float
    seat_speed: float
    seat_step: float
    min_rim: float
    min_clearance: float


class Bending(NamedTuple):
    """What one stage does to one shaft: its largest force, its length along the shaft, and its module."""

    force: float
    length: float
    module: float


def least_module(power: float, assumed: Assumptions) -> float:
    """The least module that is chosen for a motor. Finer teeth do not stand the shifting of gears.

    >>> from toothtables.standards.loading import load_profile
    >>> least_module(1.1, load_profile().sizing), least_module(1.5, load_profile().sizing)
    (1.0, 2.0)
    """
    large = [module for module in assumed.modules if module >= assumed.least_module]
    return large[0] if large and power >= assumed.least_module_power else assumed.modules[0]


def stage_length(pairs: int, module: float, assumed: Assumptions) -> float:
    """For a first estimate: that of its sliding blocks, or one face width for a gear alone.

    >>> from toothtables.standards.loading import load_profile
    >>> [stage_length(pairs, 2, load_profile().sizing) for pairs in (1, 2, 3, 4)]
    [16.0, 64.0, 112.0, 128.0]
    """
    widths = {1: 1.0, 2: assumed.block_of_two, 3: assumed.block_of_three}
    return assumed.face_width * module * sum(widths[len(block)] for block in sliding_blocks(pairs, split=False))


def tooth_force(torque: float, module: float, teeth: int) -> float:
    """F = 2000 T / (m z cos α), along the line of action.

    >>> round(tooth_force(100, 2, 50))
    2128
    """
    return 2000 * torque / (module * teeth * COS)


def deflection(force: float, at: float, where: float, span: float, spline: Spline, room: Room) -> float:
    """Of a shaft on two bearings `span` apart, `where` along it, under a force `at` another place or the same.

    Under a force in the middle it is F L³ / (48 E I).
    """
    left, right = min(at, where), span - max(at, where)
    stiffness = room.elastic_modulus * spline.inertia
    return force * left * right * (span**2 - left**2 - right**2) / (6 * stiffness * span)


def sag_alone(stage: Bending, spline: Spline, room: Room) -> float:
    """In modules, under a stage that has a bearing just beyond each of its ends."""
    span = stage.length + 2 * room.bearing_offset
    return deflection(stage.force, span / 2, span / 2, span, spline, room) / stage.module


def overhang_deflection(moment: float, where: float, span: float, spline: Spline, room: Room) -> float:
    """Of a shaft on two bearings, `where` from the one beyond which an overhung force has this moment, in N·mm."""
    stiffness = room.elastic_modulus * spline.inertia
    return moment * where * (span - where) * (2 * span - where) / (6 * stiffness * span)


def least_spline(core: float, stages: Sequence[Bending], room: Room) -> Spline | None:
    """The smallest that has this core, for torsion, and is stiff enough under each stage; None if none is.

    >>> from toothtables.standards.loading import load_profile
    >>> room = load_profile().room
    >>> least_spline(21.5, [], room), least_spline(21.5, [Bending(5000, 168, 3)], room)
    (Spline(core=23.0, outside=26.0), Spline(core=32.0, outside=36.0))
    """
    for spline in room.splines:
        if spline.core >= core - ROUND_OFF and all(sag_alone(stage, spline, room) <= room.max_sag for stage in stages):
            return spline
    return None


def spindle_seat(power: float, top_speed: float, torsion_diameter: float, room: Room) -> float:
    """A spindle is sized for stiffness and a bore: 38 ∛P, or 250,000 over its top speed where its bearings allow no
    more. It is no less than torsion needs, and is rounded up to 5.

    >>> from toothtables.standards.loading import load_profile
    >>> asked = (3, 2000), (7.5, 2000), (15, 2000), (4, 6300)
    >>> [spindle_seat(power, top_speed, 30, load_profile().room) for power, top_speed in asked]
    [55.0, 75.0, 95.0, 40.0]
    """
    least = max(min(room.seat_factor * math.cbrt(power), room.seat_speed / top_speed), torsion_diameter)
    return room.seat_step * math.ceil(least / room.seat_step - ROUND_OFF)


def rim(root_diameter: float, outside: float) -> float:
    """The metal between a gear's root circle and its shaft. It must be `min_rim` modules thick."""
    return (root_diameter - outside) / 2


def clearance(tip_diameter: float, centre_distance: float, outside: float) -> float:
    """From a gear's tips to a shaft that it does not mesh with. It must be `min_clearance` wide."""
    return centre_distance - (tip_diameter + outside) / 2
