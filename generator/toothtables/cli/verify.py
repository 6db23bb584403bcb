"""`toothtables verify`."""

import operator
import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toothtables.cli.common import Format, FormatOption, answer, progress_bars

if TYPE_CHECKING:
    from collections.abc import Sequence

    from toothtables.verify.edition import Share
    from toothtables.verify.report import Report

_FAULTS_SHOWN = 20


def verify(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that `build --out` wrote.")],
    sample: Annotated[int, typer.Option(min=0, help="How many small tables to solve again by brute force.")] = 40,
    seed: Annotated[int, typer.Option(help="Another seed takes another sample.")] = 0,
    output: FormatOption = Format.TEXT,
) -> None:
    """Recompute a built edition from its teeth, and check its data, site and handbooks. Exit 1 on any fault."""
    from toothtables.building.fingerprint import as_built
    from toothtables.publish.language import LANGUAGES, language
    from toothtables.verify.edition import verify_edition
    from toothtables.workers import Workers

    def run(shares: "Sequence[Share]") -> "list[Report]":
        if len(shares) < 2:
            return [share() for share in shares]
        with progress_bars(transient=True) as progress:
            return Workers(min(len(shares), os.cpu_count() or 1), progress).map("Verifying", operator.call, shares)

    def grade_name(code: str, name: str) -> str:
        return language(code).grade(name) if code in LANGUAGES else name

    report = verify_edition(folder, sample=sample, seed=seed, grade_name=grade_name, as_built=as_built, run=run)
    lists = {"faults": report.faults, "checked": report.checked, "not_checked": report.not_checked}
    answer(
        output,
        text=_text(folder, report),
        document={"fault_count": report.fault_count, **lists},
        records=[{"kind": kind, "message": line} for kind, lines in lists.items() for line in lines],
    )
    if report.fault_count:
        raise typer.Exit(1)


def _text(folder: Path, report: "Report") -> str:
    faults, count = report.faults[:_FAULTS_SHOWN], report.fault_count
    if count > len(faults):
        faults.append(f"… and {count - len(faults):,} more. `--format csv` lists the first {len(report.faults):,}.")
    sections = {"Faults": faults, "Checked": report.checked, "Not checked": report.not_checked}
    lines = [line for name, own in sections.items() if own for line in (f"{name}:", *(f"  {each}" for each in own))]
    verdict = (
        f"{count:,} {'fault' if count == 1 else 'faults'}. Do not use it: build it again" if count else "no faults"
    )
    return "\n".join([*lines, f"{folder} has {verdict}."])
