"""`toothtables table`."""

from typing import Annotated

import typer

from toothtables.common.options import DEFAULT_PROFILE, FormatOption, ProfileOption
from toothtables.common.problems import InputError, NoAnswer
from toothtables.common.terminal import Format, note
from toothtables.kinematics.limits import MAIN_LAYOUTS, Layout


def table(
    phi: Annotated[str, typer.Option(help="The series ratio: 1.26, 1,26, 1.25 or R10.")],
    formula: Annotated[str, typer.Option(help="The structure formula: 6x3x2, '3(1)3(3)2(5)' or '2x2x2x(1+1)'.")],
    first: Annotated[str, typer.Option(help="The lowest speed, in any decade.", metavar="SPEED")],
    layout: Annotated[
        Layout | None, typer.Option(case_sensitive=False, help="Practical and compact, unless told.")
    ] = None,
    profile: ProfileOption = DEFAULT_PROFILE,
    output: FormatOption = Format.TEXT,
) -> None:
    """Show one table: the most accurate teeth of each size."""
    from toothtables.reading.typed import warn_of_thousands
    from toothtables.search.fronts import front
    from toothtables.search.question import Question
    from toothtables.standards.formula import parse_formula
    from toothtables.standards.loading import load_profile
    from toothtables.standards.typed import parse_phi, parse_term
    from toothtables.tables.catalogue import has_textbook
    from toothtables.tables.explaining import REORDERED, unbuildable
    from toothtables.tables.rows import table_rows
    from toothtables.tables.wording import show

    standard = load_profile(profile)
    ratio, (structure, reordered) = parse_phi(phi, standard.series), parse_formula(formula)
    start = parse_term(first, standard.series, "--first")
    warn_of_thousands(first, "--first")
    if ratio not in standard.table_phis:
        raise InputError(
            f"--phi: the profile has no tables at {ratio}. Use one of {', '.join(map(str, standard.table_phis))}, "
            "or `toothtables design`, which takes any stride."
        )
    if reason := unbuildable(standard, ratio, structure):
        raise NoAnswer(reason)
    if reordered:
        note(REORDERED.format(formula=structure.typeset))
    if layout is Layout.TEXTBOOK and not has_textbook(standard):
        note("Note: the profile's own limits are as tight as the textbook's, so this is the practical table.")
        layout = Layout.PRACTICAL

    questions = [
        Question.of(standard, ratio, structure, start, each) for each in ([layout] if layout else MAIN_LAYOUTS)
    ]
    tables = [table_rows(question, standard, front(question)) for question in questions]
    show(questions, tables, standard, output)
    if not any(tables):
        raise typer.Exit(1)
