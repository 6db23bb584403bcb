"""`toothtables table`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from toothtables.cli.common import (
    DEFAULT_PROFILE,
    Format,
    FormatOption,
    ProfileOption,
    answer,
    columns,
    note,
)
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import plain
from toothtables.problems import InputError, NoAnswer

if TYPE_CHECKING:
    from toothtables.search.question import Question

_HEADINGS = {
    Layout.PRACTICAL: "Practical: the shafts in the formula's order, under the rules of good design.",
    Layout.COMPACT: "Compact: a lower bound on size, in any order along the shafts. A row may not be buildable.",
}


def table(
    phi: Annotated[str, typer.Option(help="The series ratio: 1.26, 1,26, 1.25 or R10.")],
    formula: Annotated[str, typer.Option(help="The structure formula: 6x3x2 or 6(1)3(6)2(18).")],
    first: Annotated[str, typer.Option(help="The lowest speed, in any decade.", metavar="SPEED")],
    layout: Annotated[Layout | None, typer.Option(case_sensitive=False, help="Both, unless told.")] = None,
    profile: ProfileOption = DEFAULT_PROFILE,
    output: FormatOption = Format.TEXT,
) -> None:
    """Show one table: the most accurate teeth of each size."""
    from toothtables.explaining import REORDERED, unbuildable, why_empty
    from toothtables.reading.formula import parse_formula
    from toothtables.reading.profile import load_profile
    from toothtables.reading.typed import parse_phi, parse_term
    from toothtables.rows import COLUMNS, DECIMALS, spelt, table_rows
    from toothtables.search.fronts import front
    from toothtables.search.question import Question

    standard = load_profile(profile)
    ratio, (structure, reordered) = parse_phi(phi, standard.series), parse_formula(formula)
    start = parse_term(first, standard.series, "--first")
    if ratio not in standard.phis:
        raise InputError(
            f"--phi: the profile has no tables at {ratio}. Use one of {', '.join(map(str, standard.phis))}, "
            "or `toothtables design`, which takes any stride."
        )
    if reason := unbuildable(standard, ratio, structure):
        raise NoAnswer(reason)
    if reordered:
        note(REORDERED.format(formula=structure.typeset))

    questions = [Question.of(standard, ratio, structure, start, each) for each in ([layout] if layout else Layout)]
    tables = [table_rows(question, standard, front(question)) for question in questions]
    rows = [row for each in tables for row in each]
    rounded = [{key: round(v, DECIMALS) + 0.0 if isinstance(v, float) else v for key, v in r.items()} for r in rows]
    answer(
        output,
        text=_text(questions, tables, standard.name),
        document={"profile": standard.name, "exhaustive": True, "rows": rounded},
        records=[spelt(row) for row in rows],
        heads=list(COLUMNS),
    )
    for question, found in zip(questions, tables, strict=True):
        if not found:
            note(why_empty(question))
    if not rows:
        raise typer.Exit(1)


def _text(questions: "list[Question]", tables: list[list[dict[str, Any]]], profile: str) -> str:
    from toothtables.explaining import describe_limits

    any_question = questions[0]
    formula, terms = any_question.formula, any_question.terms
    blocks = [
        f"φ {any_question.phi}, {formula.typeset}: {formula.steps} speeds from {plain(terms[0].nominal)} to "
        f"{plain(terms[-1].nominal)} (profile {profile})"
    ]
    heads = ["label", "size", "scatter", "w max (step)", "w min (step)", "input", "grade", "teeth"]
    for question, rows in zip(questions, tables, strict=True):
        lines = [
            [
                row["label"],
                row["size"],
                f"{row['scatter']:.4f}",
                f"{row['w_max']:+.4f} {'(' + str(row['w_max_step']) + ')':>4}",
                f"{row['w_min']:+.4f} {'(' + str(row['w_min_step']) + ')':>4}",
                f"{row['input_speed']:#.6g}",
                row["grade"] or "none",
                row["teeth"] + ("  [split the block]" if row["split_block"] else ""),
            ]
            for row in rows
        ]
        blocks.append(f"{_HEADINGS[question.layout]}\n{columns(heads, lines, '<>>>>><<') if rows else 'No rows.'}")
    blocks.append(
        f"The search was exhaustive within the limits: {describe_limits(any_question.limits)}.\n"
        "The grade leaves out the constant pair and slip: `toothtables design --motor` adds them.\n"
        "Errors are in per cent. Ratios, fields and additives are in --format csv and json."
    )
    return "\n\n".join(blocks)
