"""Two editions' ready drives, matched by φ, number of speeds, the exact last speed and the power."""

import math
from typing import NamedTuple

from toothtables.diff.tables import Cells
from toothtables.tables.built import READY, Built, damaged

_NEEDED = ("phi", "first", "last", "steps", "power", "constant", "teeth", "modules", "centre_distances", "lack")


class ReadyChange(NamedTuple):
    """One drive at one power. `old` or `new` is empty where only the other edition has it."""

    change: str
    old: Cells
    new: Cells
    columns: list[str]

    @property
    def line(self) -> Cells:
        return self.new or self.old

    @property
    def sums(self) -> list[float | None]:
        """Of the centre distances, old and new."""
        return [float(total) if (total := each.get("centre_distances")) else None for each in (self.old, self.new)]

    @property
    def by(self) -> float:
        old, new = self.sums
        return round(new - old, 6) if old and new else 0.0


def compared_ready(old: Built, new: Built) -> list[ReadyChange]:
    """Every line of either edition, those that are the same too."""
    before, after, changes = _lines(old), _lines(new), []
    for key in sorted({*before, *after}):
        was, stays = before.get(key, {}), after.get(key, {})
        columns = [column for column in was if was[column] != stays.get(column, was[column])]
        change = "appeared" if not was else "went" if not stays else "changed" if columns else "same"
        changes.append(ReadyChange(change, was, stays, columns))
    return changes


def spelt(line: Cells) -> str:
    """The teeth and the modules, or why there are none."""
    return (line["lack"] or "{constant} {teeth}; m {modules}".format_map(line).strip()) if line else ""


def _lines(built: Built) -> dict[tuple[float, ...], Cells]:
    (_, header), *records = list(built.records(READY) if built.manifest.ready_drives else ()) or [(0, [])]
    lines: dict[tuple[float, ...], Cells] = {}
    for number, record in records:
        try:
            line = dict(zip(header, record, strict=True))
            phi, _, last, steps, power, *_ = (line[column] for column in _NEEDED)
            float(line["centre_distances"] or 0), float(line["first"])
            per_decade = len(built.manifest.profile["series"])
            # 1180 of R40 meets 1190 of R40U.
            exact_last = round(per_decade * math.log10(float(last))) / per_decade
            lines[float(phi), int(steps), round(exact_last, 9), float(power)] = line
        except (ValueError, LookupError, TypeError):
            raise damaged(built.folder / built.named(READY), f"line {number} is no ready drive") from None
    if len(lines) != built.manifest.ready_drives:
        raise damaged(built.folder / built.named(READY), "a line is missing or repeated")
    return lines
