"""The sets of change gears and their door charts, worked out again from the pairs of each setting.

That no smaller set exists is the search's claim: only what counting alone shows of it is checked here.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from typing import Any

from toothtables.verify.expected import FAULT, Record, differences, read_rows
from toothtables.verify.standard import EQUAL, as_written
from toothtables.verify.structure import Structure

_KEY = ("use", "phi", "steps", "mechanism")
_MESHES = {"2 shafts": 1, "3 shafts": 2, "4 shafts": 3, "1-pair quadrant": 1, "2-pair quadrant": 2}
_PAIR = re.compile(r"([1-9][0-9]{0,3})/([1-9][0-9]{0,3})")

Setting = list[tuple[int, int]]


class _Wrong(Exception):
    """What is wrong with a chart's teeth or its key."""


def check(data: Path, settings: dict[str, Any]) -> Iterator[str]:
    sets_file, charts_file = data / "change-gear-sets.csv", data / "change-gear-settings.csv"
    claimed = {_key(row): row.get("status", "") for row in read_rows(sets_file) or []}
    charts = defaultdict(list)
    for row in read_rows(charts_file) or []:
        charts[_key(row)].append(row.get("pairs", ""))
    sets: list[Record] = []
    steps: list[Record] = []
    for key, written in charts.items():
        named = dict(zip(_KEY, key, strict=True))
        try:
            whole, *parts = _figures(named, written, claimed.get(key, ""), settings)
        except _Wrong as wrong:
            whole, parts = {FAULT: str(wrong)}, [{FAULT: str(wrong)}] * len(written)
        sets.append({**named, **whole})
        steps += [{**named, "step": step, **part} for step, part in enumerate(parts, 1)]
    yield from differences(sets_file, sets, _KEY)
    yield from differences(charts_file, steps, (*_KEY, "step"))


def _key(row: dict[str, str]) -> tuple[str, ...]:
    return tuple(row.get(column, "") for column in _KEY)


def _figures(key: dict[str, str], written: list[str], status: str, profile: dict[str, Any]) -> list[Record]:
    """The set's row, and then a row for each step."""
    strides = {each.phi: each for each in (Structure(n, len(profile["series"]), ()) for n in profile["strides"])}
    if key["use"] not in ("main", "feeds") or key["phi"] not in strides or key["mechanism"] not in _MESHES:
        raise _Wrong("the profile has no such use, φ or mechanism")
    if key["steps"] != str(len(written)):
        raise _Wrong(f"the chart has {len(written)} settings")
    quadrant, meshes = "quadrant" in key["mechanism"], _MESHES[key["mechanism"]]
    chart = [_setting(text, key, profile) for text in written]
    if not quadrant and len({sum(pair) for setting in chart for pair in setting}) > 1:
        raise _Wrong("the pairs are not all on one tooth sum")
    ratios = [math.prod(Fraction(*pair) for pair in setting) for setting in chart]
    against = [float(ratio) / strides[key["phi"]].power(step) for step, ratio in enumerate(ratios)]
    errors = [100 * (2 * each / (max(against) + min(against)) - 1) for each in against]
    scatter = max(errors) - min(errors)
    if scatter > profile["limits"]["max_scatter"] + EQUAL or any(a >= b for a, b in pairwise(ratios)):
        raise _Wrong(f"the settings scatter by {scatter:.4f} %, which is too much for this series")
    held: Counter[tuple[int, ...]] = Counter()
    for setting in chart:
        gears = [(teeth,) for pair in setting for teeth in pair]
        held |= Counter(gears if quadrant else (tuple(sorted(pair)) for pair in setting))
    fewer = held.total() - 1
    ways = math.perm(fewer, 2 * meshes) // meshes**2 if quadrant else math.comb(fewer, meshes) * 2**meshes
    whole: Record = {
        "gears": sum(map(len, held.elements())),
        "teeth": " ".join("/".join(map(str, piece)) for piece in sorted(held.elements())),
        "scatter": scatter,
        "status": "proved least" if ways < len(chart) or status == "proved least" else "best found",
    }
    rows = [whole]
    for text, ratio, error in zip(written, ratios, errors, strict=True):
        rows.append({"pairs": text, "ratio": float(ratio), "error": error})
    return rows


def _setting(text: str, key: dict[str, str], profile: dict[str, Any]) -> Setting:
    setting = [(int(match[1]), int(match[2])) for word in text.split(" ") if (match := _PAIR.fullmatch(word))]
    if not len(setting) == len(text.split(" ")) == _MESHES[key["mechanism"]]:
        raise _Wrong(f"{text[:60]!r} is no setting of this mechanism")
    limits, own = profile["limits"], profile["companions"]
    lowest, highest = (
        as_written(own[f"feed_{end}"] if key["use"] == "feeds" else limits[end]) for end in ("min_ratio", "max_ratio")
    )
    for pair in setting:
        small_enough = (
            max(pair) <= own["max_gear"] if "quadrant" in key["mechanism"] else sum(pair) <= limits["max_sum"]
        )
        if min(pair) < limits["min_teeth"] or not small_enough or set(pair) & set(limits["forbidden_teeth"]):
            raise _Wrong(f"{text} has teeth outside the limits")
        if not lowest <= Fraction(*pair) <= highest:
            raise _Wrong(f"{text} has a mesh outside the ratio limits")
    if key["mechanism"] == "2-pair quadrant":
        (z1, z2), (z3, z4) = setting
        if min(z1 + z2 - z3, z3 + z4 - z2) < own["quadrant_clearance"]:
            raise _Wrong(f"{text} does not clear the shafts")
    # An edition whose profile has no `planes` gave each pair a plane of its own.
    if len(setting) == 3 and own.get("planes", 3) == 2:
        (_, z2), (z3, z4), (z5, _) = setting
        if (z2 + 2) + (z5 + 2) >= z3 + z4:  # tip diameters against twice the centre distance, in modules
            raise _Wrong(f"{text} does not fit in two planes: the {z2} and the {z5} do not clear each other")
    return setting
