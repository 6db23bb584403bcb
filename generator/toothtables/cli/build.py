"""`toothtables build`."""

import os
import signal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toothtables.common.options import DEFAULT_PROFILE, ProfileOption
from toothtables.common.problems import InputError, NoAnswer
from toothtables.common.terminal import note, progress_bars

if TYPE_CHECKING:
    from collections.abc import Sequence

    from toothtables.kinematics.formula import Formula
    from toothtables.kinematics.series import Phi
    from toothtables.standards.profile import Profile

_MOST_JOBS = 256


def build(
    profile: ProfileOption = DEFAULT_PROFILE,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where data/, site/ and pdf/ go.")] = Path("output"),
    phi: Annotated[list[str] | None, typer.Option(help="Only this series ratio; may be repeated.")] = None,
    formula: Annotated[list[str] | None, typer.Option(help="Only this formula; may be repeated.")] = None,
    only: Annotated[str | None, typer.Option(metavar="data,site,pdf", help="Only these parts.")] = None,
    lang: Annotated[str | None, typer.Option(metavar="en,ru", help="The profile's languages, unless told.")] = None,
    jobs: Annotated[int | None, typer.Option(min=1, max=_MOST_JOBS, help="Processes; one a core, unless told.")] = None,
) -> None:
    """Compute every table, and write the data, the site and the handbooks."""
    from toothtables.building.publishing import build_edition, summary
    from toothtables.building.searching import choose_entries
    from toothtables.building.staging import PARTS, Output
    from toothtables.building.workers import Workers
    from toothtables.standards.loading import load_profile
    from toothtables.tables.explaining import refuse_unlisted
    from toothtables.typesetting.language import LANGUAGES

    standard = load_profile(profile)
    parts = PARTS if only is None else _some(only, PARTS, "--only")
    languages = standard.languages if lang is None else _some(lang, LANGUAGES, "--lang")
    phis, formulas = _narrowed(standard, phi or [], formula or [])
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with progress_bars() as progress:
            workers = Workers(jobs or cores, progress)
            with Output(out).locked():
                entries = choose_entries(standard, phis, formulas, Output(out).cache, workers)
            refuse_unlisted(standard, phis, formulas, entries)
            if not entries:
                raise NoAnswer(f"No formula fits the profile's ratio limits at φ {', '.join(map(str, phis))}.")
            manifest = build_edition(standard, entries, languages, parts, Output(out), workers, note)
    except KeyboardInterrupt:
        note(f"Stopped. Any earlier edition in {out} is whole, and the same command resumes the search.")
        raise typer.Exit(130) from None
    print(summary(manifest, parts, Output(out)))


def _some(text: str, known: "Sequence[str]", place: str) -> list[str]:
    asked = text.lower().replace(",", " ").split()
    if not asked or set(asked) - set(known):
        raise InputError(f"{place}: {text[:40]!r} is not known. Use one or more of {','.join(known)}.")
    return [name for name in known if name in asked]


def _narrowed(profile: "Profile", phis: list[str], formulas: list[str]) -> "tuple[list[Phi], list[Formula]]":
    from toothtables.standards.formula import parse_formula
    from toothtables.standards.typed import parse_phi
    from toothtables.tables import catalogue
    from toothtables.tables.explaining import REORDERED, refuse_unlisted

    ratios = sorted({parse_phi(text, profile.series) for text in phis}) or list(profile.table_phis)
    for ratio in ratios:
        if ratio not in profile.table_phis:
            raise InputError(
                f"--phi: the profile has no tables at {ratio}. Use one of {', '.join(map(str, profile.table_phis))}, "
                "or add its stride to a profile."
            )
    typed = [parse_formula(text) for text in formulas]
    for formula, reordered in typed:
        if reordered:
            note(REORDERED.format(formula=formula.typeset))
    asked = [formula for formula, _ in typed]
    # What needs no search is refused before anything is written.
    possible = [catalogue.Entry.of(profile, ratio, each) for ratio in ratios for each in profile.plain_formulas(ratio)]
    refuse_unlisted(profile, ratios, [formula for formula in asked if formula.plain], possible)
    return ratios, asked
