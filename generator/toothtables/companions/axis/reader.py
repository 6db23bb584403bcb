"""A ball-screw axis, from a file and from options, which override it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.companions.axis.assembly import Axis
from toothtables.companions.axis.joints import (
    FINISHES,
    Joint,
    Link,
    Side,
    approach_by_finish,
    approach_by_roughness,
    worst_case,
)
from toothtables.companions.axis.screw import Screw
from toothtables.reading import fields
from toothtables.reading.toml import Document, Doubt, read_toml
from toothtables.reading.typed import doubtful_mark, folded, other_reading, parse_number, warn_of_thousands

MOST_PARTS = 200

RANGES = {
    "diameter": (1, 500, "mm"),
    "modulus": (1, 1000, "GPa"),
    "friction_arm": (0.001, 50, "mm"),
    "length": (10, 50_000, "mm"),
    "nearest": (1, 25_000, "mm"),
    "rated_torque": (0.001, 100_000, "N·m"),
    "share": (0.001, 1, "of the rated torque"),
    "gap": (0, 5, "mm"),
    "tolerance": (0, 5, "mm"),
    "upper": (-5, 5, "mm"),
    "lower": (-5, 5, "mm"),
    "approach": (0, 1000, "µm"),
    "area": (1, 10_000_000, "mm²"),
    "load": (0, 100_000_000, "N"),
    "finish": (0.001, 10, f"for C, or {' or '.join(FINISHES)}"),
    "exponent": (0.1, 1, ""),
    "roughness": (0.001, 100, "µm"),
    "lay": (0.001, 100_000, ""),
    "scale": (0.001, 1000, ""),
    "stroke": (0.1, 50_000, "mm"),
    "at": (0, 50_000, "mm"),
}
"""Wide enough for any machine, and narrow enough to catch a figure in the wrong unit."""

_MOST_PRESSURE = 2000  # MPa: beyond the strength of any steel
_SCREW = ("diameter", "modulus", "friction_arm", "length", "nearest", "rated_torque", "share")
_BY_ROUGHNESS = ("area", "load", "roughness", "modulus", "lay", "scale")
_JOINT = ("side", "approach", "finish", "exponent", *_BY_ROUGHNESS)
_LINK = ("side", "tolerance", "upper", "lower")
_LAYOUT = "Put the keys under [screw], [joints.NAME] and [links.NAME]."


def parse_dimension(key: str, value: object, place: str) -> float:
    """One of the `RANGES`. Its own unit may follow it.

    >>> parse_dimension("gap", "0,12 mm", "--gap"), parse_dimension("finish", "Lapped", "--finish")
    (0.12, 0.07)
    """
    low, high, unit = RANGES[key]
    remedy = " ".join(filter(None, [f"Give {plain(low)} to {plain(high)}", unit]))
    typed = str(value).strip().removesuffix(unit).strip()
    if key == "finish" and (named := [c for name, c in FINISHES.items() if folded(name) == folded(typed)]):
        return named[0]
    try:
        figure = parse_number(typed.removeprefix("±") if key == "tolerance" else typed, place)
    except InputError:
        raise InputError(f"{place}: {fields.shown(value)} is not a number. {remedy}.") from None
    if doubtful_mark(typed) == "," and 1000 * figure <= high:
        raise InputError(
            f"{place}: the comma in {typed} may be decimal or may mark thousands. "
            f"Write {plain(figure)} or {plain(1000 * figure)}."
        )
    if not low <= figure <= high:
        doubt = f" {other_reading(typed)}." if doubtful_mark(typed) and low <= 1000 * figure <= high else ""
        raise InputError(f"{place}: {figure:g} is out of range. {remedy}.{doubt}")
    if place.startswith("--"):  # a file's figures are warned of together, once it has been read
        warn_of_thousands(value, place, high)
    return figure + 0.0


@dataclass(frozen=True)
class _Part:
    """The keys of one section or of the options. `place` names a key, or with None the whole part."""

    name: str
    values: Mapping[str, Any]
    place: Callable[[str | None], str]

    def figure(self, key: str) -> float:
        return parse_dimension(key, self.values[key], self.place(key))

    def faces(self, key: str) -> list[float]:
        """One figure for both faces of a joint, or one for each."""
        faces = self.values[key] if isinstance(self.values[key], list) else [self.values[key]]
        if len(faces) not in (1, 2) or (faces is self.values[key] and "," in "".join(map(str, faces))):
            raise InputError(f"{self.place(key)}: give one figure, or two like [0.8, 1.6], with decimal points.")
        return [parse_dimension(key, face, self.place(key)) for face in faces]

    def side(self, *sides: Side) -> Side:
        for side in sides:
            if folded(str(self.values.get("side"))) == side:
                return side
        raise InputError(f"{self.place('side')}: the side is missing or not known. Give {' or '.join(sides)}.")

    def needs(self, *keys: str, may: Sequence[str] = ()) -> None:
        """These keys, and none of another way to describe the part."""
        for key in keys:
            if key not in self.values:
                raise InputError(f"{self.place(None)}: `{key}` is missing. Give {_listed(keys)}.")
        for key in self.values:
            if key not in (*keys, *may, "side"):
                raise InputError(f"{self.place(key)}: this does not go with {_listed(keys)}. Remove one or the other.")


def read_axis(path: Path | None, options: Mapping[str, str | None], tolerances: Sequence[str] = ()) -> Axis:
    """`options` hold the screw's keys, `gap`, and the keys of the nut's joint; `tolerances` are symmetric links."""
    typed = {key: value for key, value in options.items() if value is not None}

    def option(key: str | None) -> str:
        return f"--{key.replace('_', '-')}" if key else "The nut's joint in the options"

    document = read_toml(path) if path else None
    in_file, joint_parts, link_parts = _parts(document) if document else (_Part("", {}, option), [], [])
    joints, links = [_joint(part) for part in joint_parts], [_link(part) for part in link_parts]
    if nut := {key: value for key, value in typed.items() if key in _JOINT and key not in _SCREW}:
        joints = [joint for joint in joints if joint.side is not Side.NUT]
        joints.append(_joint(_Part("nut housing", nut | {"side": Side.NUT}, option)))
    if tolerances and "gap" in typed:
        raise InputError("--gap stands for the whole dimension chain. Give it or --tolerance, not both.")
    if tolerances:
        halves = [parse_dimension("tolerance", each, "--tolerance") for each in tolerances]
        links = [Link(f"link {number}", Side.GUIDE, half, -half) for number, half in enumerate(halves, 1)]
    chain = worst_case(links) if links else None
    if "gap" in typed:
        links, chain = [], parse_dimension("gap", typed["gap"], "--gap")

    sources = {key: part for part in (in_file, _Part("", typed, option)) for key in _SCREW if key in part.values}
    screw = replace(Screw(), **{key: part.figure(key) for key, part in sources.items()})
    for key, least in (("nearest", 2 * screw.nearest), ("diameter", screw.diameter)):
        if screw.length <= least:
            blamed = key if key in sources and "length" not in typed else "length"
            raise InputError(
                f"{sources[blamed].place(blamed)}: length = {screw.length:g} mm is too short for "
                f"{key} = {getattr(screw, key):g} mm. Lessen that, or give a length above {least:g} mm."
            )
    if document:
        document.warn_of_thousands(_is_in_range)
    return Axis(screw, tuple(joints), tuple(links), chain, frozenset(sources))


def _is_in_range(doubt: Doubt) -> bool:
    key = folded(str(doubt.keys[-1]))
    return any(folded(name) == key and doubt.as_thousands <= high for name, (_, high, _) in RANGES.items())


def _parts(document: Document) -> tuple[_Part, list[_Part], list[_Part]]:
    def part(values: object, known: Sequence[str], *section: str) -> _Part:
        if not isinstance(values, dict):
            raise InputError(f"{document.place(*section)}: this is no section. {_LAYOUT}")
        spelt: dict[str, Any] = {}
        for typed, value in values.items():
            key = next((key for key in known if folded(key) == folded(typed)), None)
            if key is None or key in spelt:
                meant = fields.closest(typed, known)
                remedy = f"Did you mean `{meant}`?" if meant else f"Use {', '.join(known)}." if section else _LAYOUT
                cause = "this is given twice. Keep one." if key else f"there is no such key here. {remedy}"
                raise InputError(f"{document.place(*section, typed)}: {cause}")
            spelt[key] = value
        name = "".join(char if char.isprintable() else "?" for char in "".join(section[-1:]))[:60]
        return _Part(name, spelt, lambda key: document.place(*section, *filter(None, [key])))

    def named(section: str, known: Sequence[str]) -> list[_Part]:
        items = top.get(section, {})
        if not isinstance(items, dict):
            raise InputError(f"{document.place(section)}: these need names. {_LAYOUT}")
        if len(items) > MOST_PARTS:
            raise InputError(f"{document.path}: there are {len(items)} {section}. Give at most {MOST_PARTS}.")
        return [part(values, known, section, name) for name, values in items.items()]

    top = part(document.values, ("screw", "joints", "links")).values
    if not top:
        raise InputError(f"{document.path}: the file describes no axis. {_LAYOUT}")
    return part(top.get("screw", {}), _SCREW, "screw"), named("joints", _JOINT), named("links", _LINK)


def _joint(part: _Part) -> Joint:
    if "approach" in part.values:
        part.needs("approach")
        return Joint(part.name, part.side(*Side), part.figure("approach"))
    rough = any(key in part.values for key in ("roughness", "lay", "scale"))
    if rough:
        part.needs(*_BY_ROUGHNESS)
    else:
        part.needs("area", "load", "finish", may=["exponent"])
    pressure = part.figure("load") / part.figure("area")
    if pressure > _MOST_PRESSURE:
        raise InputError(
            f"{part.place('load')}: this load on that area is {pressure:g} MPa, which no joint bears. "
            "Give the load in N and the area in mm²."
        )
    if rough:
        faces = part.faces("roughness"), part.faces("modulus")
        approach = approach_by_roughness(pressure, *faces, part.figure("lay"), part.figure("scale"))
    else:
        approach = approach_by_finish(pressure, *(part.figure(k) for k in ("finish", "exponent") if k in part.values))
    return Joint(part.name, part.side(*Side), approach, pressure)


def _link(part: _Part) -> Link:
    if "upper" not in part.values and "lower" not in part.values:
        part.needs("tolerance")
        upper, lower = part.figure("tolerance"), -part.figure("tolerance")
    else:
        part.needs("upper", "lower")
        upper, lower = part.figure("upper"), part.figure("lower")
    if upper < lower:
        raise InputError(f"{part.place('upper')}: {upper:g} is below the lower deviation, {lower:g}. Swap them.")
    return Link(part.name, part.side(Side.GUIDE, Side.SCREW), upper, lower + 0.0)


def _listed(keys: Sequence[str]) -> str:
    *first, last = keys
    return f"{', '.join(first)} and {last}" if first else last
