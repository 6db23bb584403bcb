"""Fronts of two-group formulas in which one or two gears are bound."""

from dataclasses import replace

from toothtables.companions.bound.boxes import geometric_terms
from toothtables.companions.bound.rulers import PROVED, listed
from toothtables.companions.bound.twice import twice_bound_front
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import Phi
from toothtables.kinematics.teeth import Teeth
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.rows import COLUMNS, Row, table_rows

BOUND_COUNTS = (1, 2)

FRONT_COLUMNS = [
    *(key for key in COLUMNS if key not in ("selected", "best")),
    *("bound", "gear_count", "gears_saved", "status"),
]

_NEED_A_SELECTION = ("first", "input_speed", "label", "additive_absolute", "additive_relative", "grade")


def shaft_order_name(formula: Formula) -> str:
    """A formula's name, with the characteristics where the groups stand in another order than theirs.

    >>> shaft_order_name(Formula.of([3, 2])), shaft_order_name(Formula(Formula.of([3, 2]).groups[::-1]))
    ('3x2', '2(3)3(1)')
    """
    first, second = formula.groups
    if first.characteristic <= second.characteristic:
        return formula.name
    return "".join(f"{group.pairs}({group.characteristic})" for group in formula.groups)


def bound_teeth(teeth: Teeth) -> list[int]:
    """The driven gears of the first group that are driving gears of the second.

    >>> from toothtables.kinematics.teeth import parse_teeth
    >>> bound_teeth(parse_teeth("24/48,30/42,36/36 18/72,42/48"))
    [42]
    """
    first, second = teeth
    return sorted({choice.pairs[0].driven for choice in first} & {choice.pairs[0].driving for choice in second})


def bound_question(
    profile: Profile, phi: Phi, formula: Formula, first: int | None, layout: Layout, gears: int
) -> Question:
    """The formula's groups are in shaft order. Without `first`, errors are against the geometric series."""
    question = Question.of(profile, phi, formula, first or 0, layout, bound_gears=gears)
    if first is not None:
        return question
    return replace(question, terms=geometric_terms(phi, range(formula.steps)), centre=0.0)


def bound_front(question: Question) -> list[Teeth]:
    return twice_bound_front(question) if question.bound_gears == 2 else front(question)


def front_rows(question: Question, profile: Profile, geometric: bool) -> list[Row]:
    """The rows of a main table, with the bound gears and the gears that they save: one each."""
    found, name = bound_front(question), shaft_order_name(question.formula)
    rows = []
    for teeth, row in zip(found, table_rows(question, profile, found), strict=True):
        bound = bound_teeth(teeth)
        row |= {
            "formula": name,
            "label": f"{row['label'].replace(question.formula.name, name)}-B{question.bound_gears}",
            "bound": listed(bound),
            "gear_count": 2 * sum(question.formula.sizes) - len(bound),
            "gears_saved": len(bound),
            "status": PROVED,
        }
        rows.append({key: None if geometric and key in _NEED_A_SELECTION else row[key] for key in FRONT_COLUMNS})
    return rows
