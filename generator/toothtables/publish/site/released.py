"""Parts of the site's files that the finder does not read. Version 0.2 offered them to programs, so they stay."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from toothtables.kinematics.formula import Formula
from toothtables.tables.structures import preference, structure_rank

_USUAL_PATHS, _MOST_OF_A_POOL = 2, 40


def ranks(formulas: Sequence[Formula]) -> dict[Formula, int]:
    """Each formula's place among these by the textbook's preferences."""
    own = {formula: structure_rank(formula) for formula in formulas}
    places = {rank: place for place, rank in enumerate(sorted(set(own.values())))}
    return {formula: places[rank] for formula, rank in own.items()}


def pools(formulas: Sequence[Formula]) -> dict[str, Any]:
    """The plain formulas, the others with up to two paths a speed, and the rest, each with its rank."""
    plain = [formula for formula in formulas if formula.plain]
    others = sorted((formula for formula in formulas if not formula.plain), key=preference)
    usual = [formula for formula in others if formula.paths <= _USUAL_PATHS * formula.steps]
    rest = [formula for formula in others if formula.paths > _USUAL_PATHS * formula.steps]
    ranked = [[(formula.name, rank) for formula, rank in ranks(pool).items()] for pool in (plain, usual, rest)]
    return {"pools": ranked, "most": _MOST_OF_A_POOL}


def unsplit(rows: pd.DataFrame) -> pd.DataFrame:
    """Where a table's smallest row of its best grade splits a block, the next of that grade that does not."""
    firsts, layouts, grades, split, selected = (
        rows[column].tolist() for column in ("first", "layout", "grade", "split_block", "selected")
    )
    found, wanted = [], None
    for at, row in enumerate(zip(firsts, layouts, grades, strict=True)):
        if selected[at].startswith(("smallest", "compact")):
            wanted = row if split[at] and grades[at] else None
        elif row == wanted and not split[at]:
            wanted = None
            if not selected[at]:
                found.append(at)
    return rows.iloc[found]
