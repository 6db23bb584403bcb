"""What `toothtables table` prints."""

from toothtables.common.figures import DECIMALS, plain
from toothtables.common.terminal import Format, answer, columns, note
from toothtables.kinematics.drive import Drive, lopsided_grade
from toothtables.kinematics.grades import Grading
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import parse_teeth
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.explaining import describe_limits, why_empty
from toothtables.tables.rows import COLUMNS, Row, spelt

_HEADINGS = {
    Layout.PRACTICAL: "Practical: the shafts in the formula's order, under the rules of good design.",
    Layout.COMPACT: "Compact: a lower bound on size, in any order along the shafts. A row may not be buildable.",
    Layout.TEXTBOOK: "Textbook: the practical rules, within the limits that courses set.",
}


def show(questions: list[Question], tables: list[list[Row]], profile: Profile, output: Format) -> None:
    rows = [row for each in tables for row in each]
    rounded = [{key: _rounded(row[key]) for key in COLUMNS} for row in rows]
    answer(
        output,
        text=_text(questions, tables, profile),
        document={"profile": profile.name, "exhaustive": True, "rows": rounded},
        records=[spelt(row) for row in rows],
        heads=list(COLUMNS),
    )
    for question, found in zip(questions, tables, strict=True):
        if not found:
            note(why_empty(question, profile))


def _rounded(value: object) -> object:
    return round(value, DECIMALS) + 0.0 if isinstance(value, float) else value


def _at_another_input(row: Row, question: Question, grading: Grading) -> str:
    """A row's input speed centres it on the strictest grade, and a lopsided one may need another."""
    drive = Drive(Motor.steady(row["input_speed"]), parse_teeth(row["teeth"]), question.terms, question.formula)
    found = lopsided_grade(drive.steps(), grading)
    return f"  [{found[0].name} at an input of {found[1] * row['input_speed']:#.6g}]" if found else ""


def _text(questions: list[Question], tables: list[list[Row]], profile: Profile) -> str:
    any_question = questions[0]
    formula, terms = any_question.formula, any_question.terms
    blocks = [
        f"φ {any_question.phi}, {formula.typeset}: {formula.steps} speeds from {plain(terms[0].nominal)} to "
        f"{plain(terms[-1].nominal)} (profile {profile.name})"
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
                row["teeth"]
                + ("  [split the block]" if row["split_block"] else "")
                + ("  [best]" if row["best"] else "")
                + ("" if row["grade"] else _at_another_input(row, question, profile.grading)),
            ]
            for row in rows
        ]
        blocks.append(f"{_HEADINGS[question.layout]}\n{columns(heads, lines, '<>>>>><<') if rows else 'No rows.'}")
    blocks.append(
        f"The search was exhaustive within the limits: {describe_limits(any_question.limits)}.\n"
        "The best row keeps the textbook tolerance and whole blocks if any row does, then weighs size against grade.\n"
        "The grade leaves out the constant pair and slip: `toothtables design --motor` adds them.\n"
        "Errors are in per cent. Ratios, fields and additives are in --format csv and json."
    )
    return "\n\n".join(blocks)
