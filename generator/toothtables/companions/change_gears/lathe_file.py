"""Lathe files: all that a lookup needs to know of one machine."""

import re
from fractions import Fraction
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field, PlainValidator

from toothtables.common.problems import InputError
from toothtables.companions.change_gears.gear_set import FEWEST_TEETH, MOST_GEARS, MOST_TEETH, listed_gears, set_of
from toothtables.companions.change_gears.lathe import ANY_GEAR, ANY_REACH, ANY_SUMS, Lathe, Position
from toothtables.companions.change_gears.lists import MOST_POSITIONS, gearbox_items, gearbox_of, parse_product
from toothtables.companions.change_gears.mechanisms import MOST_PAIRS
from toothtables.companions.change_gears.pitch import Pitch, parse_lead_screw
from toothtables.reading import fields
from toothtables.reading.fields import HERE
from toothtables.reading.text import printable_stem
from toothtables.reading.toml import Document, read_toml
from toothtables.standards.profile import Profile


def _items(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _gears(value: object) -> tuple[int, ...]:
    items = fields.at_most(MOST_GEARS, _items(value))
    listed = fields.each(lambda item: list(listed_gears(str(item), HERE)), items)
    return tuple(set_of((gear for gears in listed for gear in gears), HERE))


def _constant(value: object) -> Fraction:
    return parse_product("*".join(map(str, _items(value))), HERE)


def _gearbox(value: object) -> tuple[Position, ...]:
    if isinstance(value, dict):
        return gearbox_of((f"{name}={ratio}" for name, ratio in value.items()), HERE)
    if not isinstance(value, list):
        return gearbox_of(gearbox_items(str(value), HERE), HERE)
    items = [str(item) for item in fields.at_most(MOST_POSITIONS, value)]
    if len(items) == 1:
        return _gearbox(items[0])
    if joined := next((item for item in items if re.fullmatch(r"[1-9][\d./*]*,\d[\d.,/*: ]*", item)), None):
        raise ValueError(
            f"the comma in {joined!r} may be a decimal comma or may part two positions. "
            "Write a decimal point, or put a space after the comma."
        )
    return gearbox_of(items, HERE)


def _sums(value: object) -> tuple[int, ...]:
    items = [part for item in _items(value) for part in str(item).replace(",", " ").split()]
    if not 1 <= len(items) <= MOST_PAIRS:
        raise ValueError("give one tooth sum for all the meshes, or one for each, like [90, 80, 80].")
    return tuple(fields.each(fields.whole(2 * FEWEST_TEETH, 2 * MOST_TEETH), items))


def _first_gears(value: object) -> tuple[int, int]:
    ends = re.fullmatch(r"(\d+) ?(?:\.{2,3}|…|-|–|to) ?(\d+)", " ".join(str(value).split()))
    if not ends:
        raise ValueError(f'{fields.shown(value)} is not a range. Give the fewest and the most teeth, like "30..81".')
    least, greatest = map(fields.whole(*ANY_GEAR), ends.groups())
    if least > greatest:
        raise ValueError(f'the range runs backwards. Write "{greatest}..{least}".')
    return least, greatest


Reach = Annotated[int, PlainValidator(fields.whole(*ANY_REACH))]
Pairs = Annotated[int, PlainValidator(fields.whole(1, MOST_PAIRS))]
Sums = Annotated[tuple[int, ...], PlainValidator(_sums)]


class LatheFile(BaseModel):
    title: Annotated[str, PlainValidator(fields.text(80))] = ""
    gears: Annotated[tuple[int, ...], PlainValidator(_gears)] = Field(
        description='the teeth of the change gears, like gears = "20 25 40x2 127".'
    )
    lead_screw: Annotated[Pitch, PlainValidator(lambda value: parse_lead_screw(str(value), HERE))] = Field(
        description='the pitch of the lead screw, like lead_screw = "3mm" or "8tpi".'
    )
    first_gear: Annotated[int | None, PlainValidator(fields.whole(FEWEST_TEETH, MOST_TEETH))] = None
    constant: Annotated[Fraction, PlainValidator(_constant)] = Fraction(1)
    gearbox: Annotated[tuple[Position, ...], PlainValidator(_gearbox)] = ()
    min_pairs: Pairs = 1
    max_pairs: Pairs = 2
    clearance: Annotated[int | None, PlainValidator(fields.whole(0, 100))] = None
    min_sum: Sums = ()
    max_sum: Sums = ()
    planes: Annotated[int | None, PlainValidator(fields.whole(2, 3))] = None
    min_reach: Reach = ANY_REACH[0]
    max_reach: Reach = ANY_REACH[1]
    first_gears: Annotated[tuple[int, int], PlainValidator(_first_gears)] = ANY_GEAR
    max_gear: Annotated[int, PlainValidator(fields.whole(*ANY_GEAR))] = MOST_TEETH


def read_lathe(path: Path, profile: Profile) -> Lathe:
    """The profile gives the clearance and the planes, where the file does not."""
    document = read_toml(path)
    given = fields.validated(document, LatheFile)
    if given.min_pairs > given.max_pairs:
        raise InputError(f"{document.place('min_pairs')}: this is above max_pairs = {given.max_pairs}. Change one.")
    if given.min_reach > given.max_reach:
        raise InputError(f"{document.place('min_reach')}: this is above max_reach = {given.max_reach}. Change one.")
    if given.first_gear and not given.first_gears[0] <= given.first_gear <= given.first_gears[1]:
        raise InputError(
            f"{document.place('first_gears')}: this leaves out the fixed first_gear = {given.first_gear}. "
            "Keep first_gear for a gear that cannot be changed, or first_gears for one from the set."
        )
    return Lathe(
        gears=given.gears,
        clearance=profile.companions.quadrant_clearance if given.clearance is None else given.clearance,
        meshes=tuple(range(given.min_pairs, given.max_pairs + 1)),
        first_gear=given.first_gear,
        sums=_sums_of_meshes(given, document),
        gearbox=given.gearbox,
        constant=given.constant,
        lead_screw=given.lead_screw,
        title=given.title or printable_stem(path),
        planes=given.planes or profile.companions.planes,
        reach=(given.min_reach, given.max_reach),
        first_gears=given.first_gears,
        max_gear=given.max_gear,
        clearance_given=given.clearance is not None,
    )


def _sums_of_meshes(given: LatheFile, document: Document) -> tuple[tuple[int, int], ...]:
    ends = []
    for key, sums, untold in zip(("min_sum", "max_sum"), (given.min_sum, given.max_sum), ANY_SUMS[0], strict=True):
        if len(sums) > 1 and len(sums) != given.max_pairs:
            raise InputError(
                f"{document.place(key)}: there are {len(sums)} tooth sums, and max_pairs = {given.max_pairs}. "
                "Give one for each mesh, or one for them all."
            )
        ends.append(sums if len(sums) > 1 else given.max_pairs * (sums or (untold,)))
    for mesh, (least, greatest) in enumerate(zip(*ends, strict=True), 1):
        if least > greatest:
            raise InputError(
                f"{document.place('min_sum')}: {least} is above max_sum = {greatest} in mesh {mesh}. Change one."
            )
    return tuple(zip(*ends, strict=True))
