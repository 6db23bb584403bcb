"""What a lookup, a chart and a given setting all say of a lathe in the terminal, and hold of it in JSON."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

from toothtables.common.figures import plain
from toothtables.common.terminal import columns
from toothtables.companions.change_gears.lathe import ANY_GEAR, ANY_RATIO, ANY_REACH, ANY_SUMS, Lathe, Position, Setup
from toothtables.companions.change_gears.lookup import Lookup
from toothtables.companions.change_gears.mechanisms import MOST_PAIRS, spelled
from toothtables.companions.change_gears.pitch import INCH, Measure, Pitch

FAR_OFF = 1
"""Per cent. A setting that is further off does not give the thread."""

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six")


def ratio_words(ratio: Fraction) -> str:
    decimal = plain(round(float(ratio), 7))
    return f"{ratio} = {decimal}" if 1 < ratio.denominator < 10_000 else decimal


def screw_words(lathe: Lathe) -> str:
    through = "" if lathe.constant == 1 else f", through fixed gears of {ratio_words(lathe.constant)}"
    return f"a lead screw of {lathe.lead_screw}{through}"


def position_words(position: Position) -> str:
    return f"{position.label} ({position.quotient})"


def pairs_words(setup: Setup) -> str:
    return f"{spelled(setup.pairs)}{f', idler {setup.idler}' if setup.idler else ''}"


def hand_lines(setups: Iterable[Setup]) -> Iterator[str]:
    if any(setup.idler for setup in setups):
        yield (
            "An idler goes between its pair's gears. It keeps the pitch and adds a mesh, so it cuts the same hand as "
            "two pairs, and the opposite hand to three pairs or to one in direct mesh."
        )


def set_lines(lathe: Lathe) -> Iterator[str]:
    yield f"Set of {len(lathe.gears)} gears: {' '.join(map(str, lathe.gears))}"
    if lathe.first_gear:
        another = f" The set's {lathe.first_gear} is taken as another gear." if lathe.first_gear in lathe.gears else ""
        yield f"The first gear is fixed, with {lathe.first_gear} teeth.{another}"
    elif lathe.first_gears != ANY_GEAR:
        yield f"The first gear has {span_words(*lathe.first_gears)} teeth."
    if too_large := [str(teeth) for teeth in lathe.gears if teeth > lathe.max_gear]:
        yield f"The lathe takes no gear over {lathe.max_gear} teeth, which leaves out {' '.join(too_large)}."


def span_words(least: int, greatest: int) -> str:
    if greatest in (ANY_SUMS[0][1], ANY_REACH[1]):
        return f"{least} or more"
    return f"{least} to {greatest}" if least else f"at most {greatest}"


def rule_lines(lathe: Lathe) -> Iterator[str]:
    """What a setting that can be mounted has been held to."""
    if max(lathe.meshes) > 1:
        pairs = "Each two neighbouring pairs" if MOST_PAIRS in lathe.meshes else "Two pairs"
        yield f"{pairs} clear the shafts by {lathe.clearance} teeth or more."
    if MOST_PAIRS in lathe.meshes and lathe.planes == 2:
        yield "Three pairs lie in two planes, and the first driven gear clears the third driving gear."
    elif MOST_PAIRS in lathe.meshes:
        yield "Three pairs lie in three planes, one in each."
    if lathe.limits_sums:
        yield f"The meshes have tooth sums of {_sums(lathe)}."
    if lathe.reach != ANY_REACH:
        idler = " An idler counts in both its meshes." if 1 in lathe.meshes and lathe.reach[0] else ""
        yield f"The tooth sums of a setting add up to {span_words(*lathe.reach)}.{idler}"


def idler_lines(lathe: Lathe, listed: Iterable[tuple[str, Fraction, Setup]]) -> Iterator[str]:
    """Single pairs that would beat a `listed` setup, through an idler that the set lacks.

    Each setup comes with a name and a ratio.
    """
    if 1 not in lathe.meshes or not lathe.reach[0]:
        return
    singles = Lookup(replace(lathe, meshes=(1,), reach=(0, lathe.reach[1])))
    for name, wanted, setup in listed:
        for single in singles.best(wanted):
            if abs(error := single.error(wanted)) < abs(setup.error(wanted)):
                (pair,) = single.pairs
                idler = math.ceil((lathe.reach[0] - pair.tooth_sum) / 2)  # it is in two meshes
                position = f" in position {single.position.label}" if lathe.gearbox else ""
                how_near = f"{float(error):+.5f} %" if error else "exact"
                yield f"For {name}, {pair}{position} is nearer ({how_near}), with an idler of {idler} teeth or more."


def closing_lines(lathe: Lathe, threads: Iterable[Pitch]) -> Iterator[str]:
    idler = "" if lathe.reach[0] else " A single pair needs an idler."
    yield f"Pairs are driving/driven, from the input shaft on.{idler} Every setting was tried."
    yield from rule_lines(lathe)
    if modules := [thread for thread in threads if thread.measure is Measure.MODULE]:
        size = plain(float(modules[0].figure))
        yield f"m{size} or M{size} alone is a worm's module. For a metric thread give the pitch too, as in M10x1.5."


def setups_table(lathe: Lathe, setups: list[Setup], wanted: Fraction | None, pitches: bool, tpi: bool) -> str:
    table = {"pairs": list(map(pairs_words, setups))}
    if lathe.gearbox:
        table["gearbox"] = [position_words(setup.position) for setup in setups]
    texts = len(table)
    table["ratio of pairs" if lathe.gearbox else "ratio"] = [f"{float(each.quadrant_ratio):.7f}" for each in setups]
    if wanted:
        errors = [setup.error(wanted) for setup in setups]
        table["error, %"] = [f"{float(error):+.5f}" if error else "exact" for error in errors]
    if pitches:
        cut = [lathe.pitch_at(setup.ratio) for setup in setups]
        table["pitch, mm"] = [f"{float(pitch):.5f}" for pitch in cut]
        if tpi:
            table["tpi"] = [f"{float(INCH / pitch):.4f}" for pitch in cut]
    return columns(list(table), zip(*table.values(), strict=True), ("<" * texts).ljust(len(table), ">"))


def setup_record(
    lathe: Lathe, setup: Setup, wanted: Fraction | None, pitches: bool = True, ideal: bool = False
) -> dict[str, Any]:
    record: dict[str, Any] = {"pairs": spelled(setup.pairs)}
    if not ideal:
        record["gearbox"] = setup.position.number if lathe.gearbox else None
        record["gearbox_ratio"] = float(setup.position.ratio) if lathe.gearbox else None
        if any(position.name or position.cuts for position in lathe.gearbox):
            record["gearbox_name"] = setup.position.label
    record["ratio"] = float(setup.quadrant_ratio)
    if wanted:
        record["error"] = float(setup.error(wanted))
    if pitches and lathe.lead_screw:
        pitch = lathe.pitch_at(setup.ratio)
        record |= {"pitch": float(pitch), "tpi": float(INCH / pitch)}
    if lathe.reach[0]:
        record["idler"] = setup.idler or None
    return record


def csv_records(records: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """The idler's column comes last, so that the others are in the same place for every lathe."""
    ordered = (sorted(record.items(), key=lambda cell: cell[0] == "idler") for record in records)
    return [{key: f"{v:.9f}" if isinstance(v, float) else v for key, v in cells} for cells in ordered]


def why_no_setting(lathe: Lathe) -> str:
    """For a lathe on which nothing can be mounted. Its limits are lifted one after another, until something can."""
    pairs = min(lathe.meshes)
    needed = 2 * pairs - bool(lathe.first_gear)
    if len(lathe.gears) < needed:
        return f"{_NUMBERS[pairs]} pairs take {_NUMBERS[needed]} gears, and the set has {len(lathe.gears)}"
    ratios = f"{plain(lathe.between[0])} to {plain(lathe.between[1])}" if lathe.between != ANY_RATIO else ""
    limits: list[tuple[dict[str, Any], str]] = [
        ({"between": ANY_RATIO}, f"every one has a mesh outside the ratios {ratios}"),
        ({"reach": ANY_REACH}, f"none has tooth sums that add up to {span_words(*lathe.reach)}"),
        ({"sums": ANY_SUMS}, f"every one has a mesh outside the tooth sums of {_sums(lathe)}"),
        ({"first_gears": ANY_GEAR}, f"none has a first gear of {span_words(*lathe.first_gears)} teeth"),
        ({"max_gear": ANY_GEAR[1]}, f"every one takes a gear of over {lathe.max_gear} teeth"),
        ({"planes": 3}, "in two planes, the first driven gear of every one strikes the third driving gear"),
    ]
    freer = lathe
    for lifted, cause in limits:
        before, freer = freer, replace(freer, **lifted)
        if freer != before and Lookup(freer).best(Fraction(1)):
            return cause
    return f"no {_NUMBERS[pairs]} pairs clear the shafts by {lathe.clearance} teeth"


def _sums(lathe: Lathe) -> str:
    each = [span_words(*ends) for ends in lathe.sums[: max(lathe.meshes)]]
    return each[0] if len(set(each)) == 1 else ", then ".join(each)
