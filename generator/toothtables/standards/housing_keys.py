"""The keys of a profile's [housing]."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated

from pydantic import BaseModel, PlainValidator

from toothtables.reading import fields
from toothtables.reading.fields import Fault, number, text
from toothtables.standards.sizing_keys import described

MAX_ROWS = 300

Figures = tuple[float, ...]


def _figures(value: object, count: int, remedy: str) -> Figures:
    def whole_row(figures: list[float]) -> Figures:
        if len(figures) != count:
            raise ValueError(remedy)
        return tuple(figures)

    return fields.decimals(value, number(0.1, 1_000_000), whole_row)


def _rows(value: object, remedy: str) -> list[object]:
    if not isinstance(value, list) or not value:
        raise ValueError(f"this is a list of rows in brackets: {remedy}")
    return fields.at_most(MAX_ROWS, value)


def _rising(count: int, remedy: str) -> Callable[[object], tuple[Figures, ...]]:
    """A table that is looked up by its first column."""

    def read(value: object) -> tuple[Figures, ...]:
        rows = fields.each(lambda row: _figures(row, count, remedy), _rows(value, remedy))
        for at, (before, after) in enumerate(pairwise(rows), 1):
            if after[0] <= before[0]:
                raise Fault(at, f"the row for {after[0]:g} follows that for {before[0]:g}. List them rising.")
        return tuple(rows)

    return fields.allowing(f"up to {MAX_ROWS} rows, rising", read)


def _bearings(value: object) -> tuple[tuple[object, ...], ...]:
    """up to 300 rows"""
    remedy = (
        "a bearing is its designation, bore, outside diameter, width, rating in kN and top speed. "
        'Write it like ["6205", 25, 52, 15, 14.8, 18000].'
    )

    def bearing(row: object) -> tuple[object, ...]:
        if not isinstance(row, list) or not row:
            raise ValueError(remedy)
        bore, outside, *rest = _figures(row[1:], 5, remedy)
        if outside <= bore:
            raise ValueError(f"the outside diameter {outside:g} is not above the bore {bore:g}. Give the bore first.")
        return text(20, 1)(row[0]), bore, outside, *rest

    return tuple(fields.each(bearing, _rows(value, remedy)))


_grooves = _rising(2, "a groove is the largest module that it serves, and its width. Write it like [4, 6].")
_keys = _rising(
    5,
    "a key is the largest shaft that it serves, its width and height, and its depths in the shaft and in the hub. "
    "Write it like [30, 8, 7, 4, 3.3].",
)
Length = Annotated[float, PlainValidator(number(0, 200))]


class Housing(BaseModel):
    stage_gap: Length = described("between two stages")
    wall_gap: Annotated[float, PlainValidator(number(1, 200))] = described("from the middle of a wall to a stage")
    wall_thickness: Annotated[float, PlainValidator(number(1, 200))] = described("as the walls are drawn")
    grooves: Annotated[tuple[Figures, ...], PlainValidator(_grooves)] = described(
        "each a module, and the groove between a block's gears up to it"
    )
    fork: Length = described("of a block's length, for its fork")
    neutral_gap: Length = described("by which a gear leaves its mate before anything else engages")
    claws: Length = described("by which a back gear's coupling engages")
    pulley_edges: Length = described("of a pulley's width, beside its grooves")
    spindle_span: Annotated[float, PlainValidator(number(0, 20))] = described(
        "least span of a spindle behind a back gear, in diameters of its seat"
    )
    wall_saving: Annotated[float, PlainValidator(number(0, 1))] = described(
        "share of the centre distances that walls must save, to be used against a clash"
    )
    seat_gap: Length = described("bearings in one wall that come nearer are staggered")
    bearing_life: Annotated[float, PlainValidator(number(100, 1_000_000))] = described(
        "hours, shared equally among the paths"
    )
    key_stress: Annotated[float, PlainValidator(number(1, 1000))] = described("σ on a key's side, in MPa")
    bearings: Annotated[tuple[tuple[object, ...], ...], PlainValidator(_bearings)] = described(
        "designation, bore, outside, width, C in kN, top speed; the first that lasts is taken"
    )
    keys: Annotated[tuple[Figures, ...], PlainValidator(_keys)] = described(
        "for shafts up to, width, height, depth in the shaft, depth in the hub"
    )
