"""The keys that hold a spindle's gears and a pulley."""

import math

from toothtables.drives.layout.model import Key, PlacedGear, Pulley
from toothtables.strength.housing import Housing, key_length
from toothtables.strength.room import ROUND_OFF

TWO_KEYS = 1.5
"""Two keys never share a load equally, so they count as this many."""


def key_of(
    part: PlacedGear | Pulley, diameter: float, torque: float, room: tuple[float, float], housing: Housing
) -> Key:
    """Where the key is longer than the part, that has a hub within `room`; and where that is too short, two keys."""
    size, ends = housing.key(diameter), (part.at - part.width / 2, part.at + part.width / 2)
    if size is None:
        return Key(part, diameter, torque, None, None, 0, ends, holds=False)
    needed, most = key_length(torque, diameter, size, housing.key_stress), room[1] - room[0] + ROUND_OFF
    count = 1 if needed <= most else 2
    working = needed / (1 if count == 1 else TWO_KEYS)
    length = part.width if working <= part.width else min(math.ceil(working), room[1] - room[0])
    # The hub goes to the side that has more room, so that the other face stays flush.
    to_the_right = room[1] - ends[1] >= ends[0] - room[0]
    left = min(ends[0], room[1] - length) if to_the_right else max(ends[1] - length, room[0])
    return Key(part, diameter, torque, size, needed, count, (left, left + length), holds=working <= most)


def room_for_hub(gear: PlacedGear, others: list[PlacedGear], section: tuple[float, float]) -> tuple[float, float]:
    """Within its section, and halfway to the next gear on each side."""
    left, right = section
    for other in others:
        gap = abs(other.at - gear.at) - (other.width + gear.width) / 2
        if other.at < gear.at:
            left = max(left, gear.at - gear.width / 2 - gap / 2)
        elif other.at > gear.at:
            right = min(right, gear.at + gear.width / 2 + gap / 2)
    return left, right
