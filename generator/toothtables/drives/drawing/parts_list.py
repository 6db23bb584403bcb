"""The parts of a laid-out drive, as an assembly drawing lists them: those to be made, and then those to be bought."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from toothtables.drives.layout import Layout
from toothtables.drives.layout.model import PlacedGear
from toothtables.drives.sizing.results import Sizing
from toothtables.typesetting.language import Language

_Piece = tuple[str, str, int]
"""One part: its name, its size and its shaft."""


class Part(NamedTuple):
    name: str
    size: str
    shafts: str
    quantity: int


def parts_list(sizing: Sizing, names: Sequence[str], lang: Language) -> list[Part]:
    """`names` are the shafts', by number."""
    assert sizing.layout
    alike: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    for name, size, shaft in (*_made(sizing.layout, lang), *_bought(sizing.layout, lang)):
        alike[name, size].append(shaft)
    parts = [
        Part(name, size, ", ".join(names[shaft] for shaft in dict.fromkeys(shafts)), len(shafts))
        for (name, size), shafts in alike.items()
    ]
    for belt in sizing.belts:
        size = f"{belt.section.name}, L = {lang.number(belt.length)}"
        parts += [Part(lang.pgettext("parts list", "V-belt"), size, "—", belt.count)] if belt.count else []
    return parts


def _made(layout: Layout, lang: Language) -> Iterator[_Piece]:
    def cut(gears: Sequence[PlacedGear]) -> str:
        figures = {
            "z": [str(each.gear.teeth) for each in gears],
            "m": dict.fromkeys(lang.number(each.gear.module) for each in gears),
            "b": dict.fromkeys(lang.number(round(each.width, 3)) for each in gears),
        }
        return "; ".join(f"{symbol} = {'–'.join(own)}" for symbol, own in figures.items())

    for number, shaft in layout.shafts.items():
        span = f"L = {lang.number(round(shaft.supports[-1].at - shaft.supports[0].at, 3))}"
        if shaft.is_seat:
            seat = f"Ø{lang.number(shaft.size.core)}; " if shaft.size else ""
            yield lang.pgettext("parts list", "Spindle"), seat + span, number
        else:
            spline = f"{_by(shaft.size, lang)}; " if shaft.size else ""
            yield lang.pgettext("parts list", "Splined shaft"), spline + span, number
    for block in layout.blocks:
        several, one = lang.pgettext("parts list", "Sliding block"), lang.pgettext("parts list", "Sliding gear")
        yield several if len(block.gears) > 1 else one, cut(block.gears), block.shaft
    sliding = {gear for block in layout.blocks for gear in block.gears}
    for gear in layout.gears:
        if gear not in sliding:
            yield lang.pgettext("parts list", "Fixed gear"), cut([gear]), gear.shaft
    for coupling in layout.couplings:
        yield lang.pgettext("parts list", "Jaw clutch"), "—", coupling.shafts[1]
    for pulley in layout.pulleys:
        yield lang.gettext("Pulley"), "Ø" + _by((pulley.diameter, pulley.width), lang), pulley.shaft
    for number, shaft in layout.shafts.items():
        for support in shaft.supports:
            if support.on_sleeve and support.bearing:
                size = "Ø" + _by((support.bearing.bore, support.bearing.width), lang)
                yield lang.pgettext("parts list", "Sleeve under a bearing"), size, number


def _bought(layout: Layout, lang: Language) -> Iterator[_Piece]:
    for number, shaft in layout.shafts.items():
        for bearing in (support.bearing for support in shaft.supports):
            if bearing:
                size = _by((bearing.bore, bearing.outside, bearing.width), lang)
                yield lang.pgettext("parts list", "Ball bearing"), f"{bearing.designation} ({size})", number
            else:
                yield lang.pgettext("parts list", "Bearing, to be chosen"), "—", number
    for key in layout.keys:
        if key.size:
            size = _by((key.size.width, key.size.height, round(key.length, 1)), lang)
            yield from [(lang.pgettext("parts list", "Parallel key"), size, key.part.shaft)] * key.quantity


def _by(lengths: Sequence[float], lang: Language) -> str:
    return " × ".join(map(lang.number, lengths))
