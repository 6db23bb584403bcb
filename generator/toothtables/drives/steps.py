"""A drive's steps, as `design` and `check` print them."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, Any

from toothtables.common.figures import plain
from toothtables.common.terminal import WIDTH, columns
from toothtables.kinematics.teeth import Stage

if TYPE_CHECKING:
    from toothtables.kinematics.drive import Verdict

_SHORT_TABLE = 6  # rows
_BETWEEN_HALVES = "  | "


def step_records(verdict: "Verdict", stages: Sequence[Stage], groups_only: bool = False) -> list[dict[str, Any]]:
    """With `groups_only`, a path leaves out the stages that every path has."""

    def path(taken: Sequence[int]) -> str:
        choices = zip(stages, taken, strict=True)
        return " ".join(str(stage[at]) for stage, at in choices if len(stage) > 1 or not groups_only)

    return [
        {
            "step": step.number,
            "nominal": step.nominal,
            "actual": step.actual,
            "error": step.error,
            "path": path(step.path),
        }
        for step in verdict.steps
    ]


def steps_table(steps: Sequence[dict[str, Any]], actual: str, flagged: Sequence[bool] = ()) -> str:
    """`actual` heads the speeds' column, and a `flagged` step gets an exclamation mark."""
    digits = max(2, 3 - math.floor(math.log10(min(step["actual"] for step in steps))))
    rows = [
        [s["step"], plain(s["nominal"]), f"{s['actual']:.{digits}f}", f"{s['error']:+z.4f}", "!" * flag, s["path"]]
        for s, flag in zip(steps, flagged or [False] * len(steps), strict=True)
    ]
    heads = ["step", "nominal", actual, "error, %", "", "path" if steps[0]["path"] else ""]
    if not any(flagged):
        heads, rows = heads[:4] + heads[5:], [row[:4] + row[5:] for row in rows]
    return columns(heads, rows, ">>>><<"[: len(heads)])


def in_two_halves(table: str) -> str:
    """A long table's second half beside its first, where the two fit the width."""
    head, *rows = table.splitlines()
    half = math.ceil(len(rows) / 2)
    first, second = [head, *rows[:half]], [head, *rows[half:]]
    width = max(map(len, first))
    if len(rows) <= _SHORT_TABLE or width + len(_BETWEEN_HALVES) + max(map(len, second)) > WIDTH:
        return table
    lines = zip_longest(first, second, fillvalue="")
    return "\n".join(f"{left:<{width}}{_BETWEEN_HALVES}{right}".rstrip() for left, right in lines)
