"""The bound-gear tables: every ruler measured again, and every box and front worked out again from its teeth."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, pairwise, product
from pathlib import Path
from typing import Any

from toothtables.verify.expected import FAULT, Record, differences, read_rows
from toothtables.verify.figures import Gearboxes
from toothtables.verify.standard import EQUAL, LAYOUTS, Standard, as_written
from toothtables.verify.structure import Structure

Numbers = tuple[int, ...]

_GEARS = range(3, 11)
_MOST_TRIED = 7  # up to so many marks, every longer ruler is tried again
_KINDS = ("cylindrical", "bevel", "norton")
_PROVED = "proved least"
_BOX_KEY = ("use", "phi", "bound_gears", "kind")
_FRONT_KEY = ("phi", "formula", "bound_gears", "layout", "size")


class _Wrong(Exception):
    """What is wrong with a row's marks or teeth."""


def check(data: Path, settings: dict[str, Any]) -> Iterator[str]:
    files = {name: data / f"bound-{name}.csv" for name in ("rulers", "boxes", "misfits", "steps", "fronts")}
    read = {name: read_rows(path) or [] for name, path in files.items()}
    standard = Standard.model_validate(settings)

    rulers = {gears: row.get("marks", "") for gears in _GEARS for row in read["rulers"] if _has(row, bound_gears=gears)}
    ruler_rows = [_ruler_row(gears, rulers.get(gears, "")) for gears in _GEARS]
    yield from differences(files["rulers"], ruler_rows, ("bound_gears",))

    claims = {
        tuple(row.get(column) for column in _BOX_KEY): (name, row)
        for name in ("misfits", "boxes")
        for row in read[name]
    }
    expected: dict[str, list[Record]] = {"boxes": [], "misfits": [], "steps": []}
    for use, stride, ruler, kind in product(("main", "feeds"), standard.strides, ruler_rows, _KINDS):
        if FAULT in ruler:
            return  # every box is judged by its ruler
        box = _Box(standard, settings["companions"], use, stride, kind, _numbers(str(ruler["marks"])))
        name, row = claims.get(tuple(map(str, box.place.values())), ("boxes", {}))
        try:
            if name == "misfits":
                expected[name].append(box.misfit(row))
            else:
                whole, steps = box.fitting(row)
                expected[name].append(whole)
                expected["steps"] += steps
        except _Wrong as wrong:
            expected[name].append({**box.place, FAULT: str(wrong)})
    for name, rows in expected.items():
        yield from differences(files[name], rows, (*_BOX_KEY, "meshes") if name == "steps" else _BOX_KEY)
    yield from differences(files["fronts"], list(_front_rows(standard, read["fronts"])), _FRONT_KEY)


def _has(row: dict[str, str], **values: object) -> bool:
    return all(row.get(column) == str(value) for column, value in values.items())


def _numbers(text: str) -> Numbers:
    return tuple(map(int, re.findall(r"[0-9]{1,4}", text)))


def _listed(numbers: Sequence[int]) -> str:
    return " ".join(map(str, numbers))


def _is_ruler(marks: Numbers, gears: int) -> bool:
    rising = len(marks) == gears and marks[0] == 0 and all(low < high for low, high in pairwise(marks))
    return rising and len({high - low for low, high in combinations(marks, 2)}) == marks[-1]


def _ruler_row(gears: int, text: str) -> Record:
    marks, ones = _numbers(text), math.ceil(gears / 2 - 1)
    rule = [*range(ones + 1), *range(2 * ones + 2, ones + (gears - ones - 1) * (ones + 2), ones + 2)]
    rule.append(rule[-1] + ones + 1)
    if not _is_ruler(marks, gears):
        return {"bound_gears": gears, FAULT: "the marks leave a gap in the series"}
    longer = (
        (0, *inner, length)
        for length in range(marks[-1] + 1, math.comb(gears, 2) + 1 if gears <= _MOST_TRIED else 0)
        for inner in combinations(range(1, length), gears - 2)
    )
    if rule[-1] > marks[-1] or any(_is_ruler(other, gears) for other in longer):
        return {"bound_gears": gears, FAULT: "other marks give a longer series"}
    found: Record = {"bound_gears": gears, "steps": 2 * marks[-1] + 1, "marks": _listed(marks), "status": _PROVED}
    return {**found, "rule_steps": 2 * rule[-1] + 1, "rule_marks": _listed(rule)}


@dataclass
class _Box:
    standard: Standard
    own: dict[str, Any]
    use: str
    stride: int
    kind: str
    ruler: Numbers

    def __post_init__(self) -> None:
        limits, self.series = self.standard.limits, Structure(self.stride, len(self.standard.series), ())
        feeds = self.own["feed_min_ratio"], self.own["feed_max_ratio"]
        lowest, highest = map(as_written, feeds if self.use == "feeds" else (limits.min_ratio, limits.max_ratio))
        self.steepest = min(highest, 1 / lowest)
        self.largest = limits.max_sum - limits.min_teeth if self.kind == "cylindrical" else self.own["max_gear"]
        self.place: Record = {
            "use": self.use,
            "phi": self.series.phi,
            "bound_gears": len(self.ruler),
            "kind": self.kind,
        }

    def fitting(self, row: dict[str, str]) -> tuple[Record, list[Record]]:
        marks, trains = self._read(row)
        steps, spread = self._steps(marks, trains)
        if spread > self.standard.limits.max_scatter + EQUAL:
            raise _Wrong(f"the teeth have a spread of {spread:.6f}, above the limit")
        beside = len(trains) if self.kind == "cylindrical" else len(trains[0]) - 1
        figures: Record = {
            "gear_count": len(trains) + 2 * beside,
            "bound": _listed([train[-1] for train in trains]),
            "size": 2 * max(sum(train[-2:]) for train in trains),
            "spread": spread,
            "teeth": _teeth(trains),
            "status": "best found" if _has(row, status="best found") else _PROVED,
        }
        return {**self._shape(marks), **figures}, steps

    def misfit(self, row: dict[str, str]) -> Record:
        limits, span = self.standard.limits, self.series.power(self.ruler[-1])
        pinion, cone = limits.min_teeth, self.kind != "cylindrical"
        wheel = round(pinion * (span if cone else math.sqrt(span)))
        for limit, needed, allowed in (
            ("ratio", math.sqrt(span), self.steepest),
            ("idler", (span - 1) / 2 if self.kind == "norton" else 0, self.steepest),
            ("tooth sum", 0 if cone else pinion + wheel, limits.max_sum),
            ("largest gear", wheel, self.largest),
        ):
            if needed > allowed and not _has(row, limit="work"):
                figures: Record = {"limit": limit, "needed": float(needed), "allowed": float(allowed), "teeth": ""}
                return {**self._shape(self.ruler), **figures}
        if row.get("limit") in ("tooth numbers", "work"):
            return {**self._shape(self.ruler), "limit": row["limit"], "needed": "", "allowed": "", "teeth": ""}
        marks, trains = self._read(row)
        spread = self._steps(marks, trains)[1]
        if spread <= limits.max_scatter:
            raise _Wrong("the box breaks no limit")
        figures = {"limit": "scatter", "needed": spread, "allowed": limits.max_scatter, "teeth": _teeth(trains)}
        return {**self._shape(marks), **figures}

    def _shape(self, marks: Numbers) -> Record:
        return {**self.place, "steps": 2 * marks[-1] + 1, "marks": _listed(marks)}

    def _read(self, row: dict[str, str]) -> tuple[Numbers, list[Numbers]]:
        """The marks, and for each the train of gears from the input shaft to its bound gear."""
        marks, limits = _numbers(row.get("marks", "")), self.standard.limits
        if not _is_ruler(marks, len(self.ruler)) or marks[-1] != self.ruler[-1]:
            raise _Wrong("the marks do not give the longest gapless series")
        choices = [_numbers(choice) for choice in row.get("teeth", "").partition(" ")[0].split(",")]
        if [len(choice) for choice in choices] != [4 if self.kind == "norton" else 2] * len(marks):
            raise _Wrong("the teeth are not those of this kind of box")
        trains = [(choice[0], *choice[1::2]) for choice in choices]
        gears = {gear for train in trains for gear in train}
        if min(gears) < limits.min_teeth or max(gears) > self.largest or gears & limits.forbidden_teeth:
            raise _Wrong("a gear's teeth are outside the limits")
        if any(Fraction(max(mesh), min(mesh)) > self.steepest for train in trains for mesh in pairwise(train)):
            raise _Wrong("a mesh is outside the ratio limits")
        if any(larger[-1] <= smaller[-1] for larger, smaller in pairwise(trains)):
            raise _Wrong("the ratios do not rise")
        if self.kind == "cylindrical":
            if len(set(map(sum, trains))) > 1 or sum(trains[0]) > limits.max_sum:
                raise _Wrong("the tooth sums differ, or are above the limit")
        elif len({train[:-1] for train in trains}) > 1:
            raise _Wrong("the cone's gears do not share their pinion and idler")
        elif self.kind == "norton" and 2 * trains[0][1] + trains[-1][-1] <= trains[0][-1] + 4:
            raise _Wrong("the idler cannot reach the smallest gear")
        return marks, trains

    def _steps(self, marks: Numbers, trains: list[Numbers]) -> tuple[list[Record], float]:
        """Every path, and their spread."""
        steps: list[Record] = []
        errors = []
        for (up, inward), (down, outward) in product(zip(marks, trains, strict=True), repeat=2):
            ratio, exact = inward[0] * outward[-1] / (inward[-1] * outward[0]), self.series.power(up - down)
            errors.append(100 * (ratio / exact - 1))
            path: Record = {"step": marks[-1] + up - down + 1, "meshes": f"{_meshes(inward)} {_meshes(outward[::-1])}"}
            steps.append({**self.place, **path, "ratio": ratio, "exact": exact, "error": errors[-1]})
        return steps, max(errors) - min(errors)


def _meshes(train: Numbers) -> str:
    return "*".join(f"{driving}/{driven}" for driving, driven in pairwise(train))


def _teeth(trains: list[Numbers]) -> str:
    return ",".join(map(_meshes, trains)) + " " + ",".join(_meshes(train[::-1]) for train in reversed(trains))


def _front_rows(standard: Standard, rows: list[dict[str, str]]) -> Iterator[Record]:
    """The tables come in order. A row out of its place is not yielded, and so is named as one too many."""
    at = 0
    for structure in standard.catalogue():
        gearboxes = Gearboxes(standard, structure)
        for gears, layout in product((1, 2), LAYOUTS) if len(structure.sizes) == 2 else ():
            place: Record = {"phi": structure.phi, "formula": structure.formula, "bound_gears": gears, "layout": layout}
            before = (0, math.inf)
            # One stray row must not hide the rest of its table.
            while (own := [_has(row, **place) for row in rows[at : at + 2]]) and any(own):
                row, at = rows[at], at + 1
                if not own[0]:
                    continue
                try:
                    figures, now = _front_row(gearboxes, row.get("teeth", ""), gears, layout, before)
                    yield {**place, **figures}
                    before = now
                except _Wrong as wrong:
                    yield {**place, "size": row.get("size", ""), FAULT: str(wrong)}


def _front_row(
    gearboxes: Gearboxes, teeth: str, gears: int, layout: str, before: tuple[int, float]
) -> tuple[Record, tuple[int, float]]:
    """A row's figures, and the size and spread that the next must beat."""
    standard, structure, groups = gearboxes.standard, gearboxes.structure, gearboxes.read(teeth)
    if groups is None:
        raise _Wrong("the teeth are not those of this formula")
    first, second = groups
    if faults := first.faults + second.faults:
        raise _Wrong(faults[0])
    if layout == "practical" and (rule := gearboxes.broken_rule(groups)):
        raise _Wrong(f"the teeth break the rule: {rule}")
    bound = sorted({driven for _, driven in first.pairs} & {driving for driving, _ in second.pairs})
    if len(bound) < gears:
        raise _Wrong(f"the groups share {len(bound)} gears")
    reduced = [a * b / structure.power(step) for step, (b, a) in enumerate(product(second.ratios, first.ratios))]
    size = first.tooth_sum + second.tooth_sum
    spread = 200 * (max(reduced) - min(reduced)) / (max(reduced) + min(reduced))
    if spread > standard.limits.max_scatter + EQUAL:
        raise _Wrong(f"the teeth have a spread of {spread:.6f}, above the limit")
    if size <= before[0] or spread >= before[1] - standard.front_margin + EQUAL:
        raise _Wrong("the row is not both larger and more accurate than the one before it")
    counts: Record = {"gear_count": 2 * sum(structure.sizes) - len(bound), "gears_saved": len(bound)}
    figures: Record = {"size": size, "spread": spread, "teeth": teeth, "bound": _listed(bound), "status": _PROVED}
    return {**figures, **counts}, (size, spread)
