"""The keys of a profile's [ready]."""

from itertools import pairwise
from typing import Annotated

from pydantic import BaseModel, PlainValidator

from toothtables.reading import fields
from toothtables.reading.fields import Fault, number, whole
from toothtables.standards.formula import MAX_PATHS
from toothtables.standards.sizing_keys import described

MAX_POWERS, MAX_RATIOS = 12, 20

_REMEDY = "a row is φ and then its numbers of speeds. Write it like [[1.26, 12, 18], [1.41, 8, 12]]."


def _powers(value: object) -> tuple[float, ...]:
    """up to 12, rising, from 0.01 to 1000"""

    def rising(powers: list[float]) -> tuple[float, ...]:
        if len(powers) > MAX_POWERS:
            raise ValueError(f"the list has {len(powers)} powers, and the most is {MAX_POWERS}. Shorten it.")
        for at, (before, after) in enumerate(pairwise(powers), 1):
            if after <= before:
                raise Fault(at, f"{after:g} follows {before:g}. List the powers rising, each once.")
        return tuple(powers)

    return fields.decimals(value, number(0.01, 1000), rising)


def _row(value: object) -> tuple[float, ...]:
    if not isinstance(value, list) or len(value) < 2:
        raise ValueError(_REMEDY)
    try:
        phi = number(1.01, 10)(value[0])
    except ValueError:
        raise ValueError(f"{fields.shown(value[0])} is no φ: {_REMEDY}") from None
    return phi, *sorted(fields.distinct(whole(2, MAX_PATHS))(value[1:]))


def _speeds(value: object) -> tuple[tuple[float, ...], ...]:
    """up to 20 rows like [1.41, 8, 12]"""
    if not isinstance(value, list):
        raise ValueError(_REMEDY)
    rows = fields.each(_row, fields.at_most(MAX_RATIOS, value))
    for at, row in enumerate(rows):
        if any(row[0] == earlier[0] for earlier in rows[:at]):
            raise Fault(at, f"φ {row[0]:g} has two rows. Put all its numbers of speeds in one.")
    return tuple(rows)


Speed = Annotated[float, PlainValidator(fields.speed)]


class Ready(BaseModel):
    speeds: Annotated[tuple[tuple[float, ...], ...], PlainValidator(_speeds)] = described(
        "each a φ and its numbers of speeds; [] for no ready drives"
    )
    lowest_last: Speed = described("rpm: the lowest last speed that has a drive")
    highest_last: Speed = described("rpm: the highest; there are at most 10,000 drives")
    motor: Speed = described("rpm: the motor's speed")
    powers: Annotated[tuple[float, ...], PlainValidator(_powers)] = described("kW: each drive has modules for these")
