"""`toothtables build`."""

import os
import signal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from toothtables.cli.common import DEFAULT_PROFILE, ProfileOption, note, progress_bars
from toothtables.problems import InputError, NoAnswer

if TYPE_CHECKING:
    from collections.abc import Sequence

    from toothtables.building.staging import Output
    from toothtables.catalogue import Entry
    from toothtables.profile import Profile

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
    from toothtables.building.publishing import build_edition
    from toothtables.building.staging import PARTS, Output
    from toothtables.publish.language import LANGUAGES
    from toothtables.reading.profile import load_profile
    from toothtables.workers import Workers

    standard = load_profile(profile)
    parts = PARTS if only is None else _some(only, PARTS, "--only")
    languages = standard.languages if lang is None else _some(lang, LANGUAGES, "--lang")
    entries = _entries(standard, phi or [], formula or [])
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with progress_bars() as progress:
            workers = Workers(jobs or cores, progress)
            manifest = build_edition(standard, entries, languages, parts, Output(out), workers, note)
    except KeyboardInterrupt:
        note(f"Stopped. Any earlier edition in {out} is whole, and the same command resumes the search.")
        raise typer.Exit(130) from None
    print(_summary(manifest, parts, Output(out)))


def _some(text: str, known: "Sequence[str]", place: str) -> list[str]:
    asked = text.lower().replace(",", " ").split()
    if not asked or set(asked) - set(known):
        raise InputError(f"{place}: {text[:40]!r} is not known. Use one or more of {','.join(known)}.")
    return [name for name in known if name in asked]


def _entries(profile: "Profile", phis: list[str], formulas: list[str]) -> "list[Entry]":
    from toothtables import catalogue
    from toothtables.explaining import REORDERED, unbuildable
    from toothtables.reading.formula import parse_formula
    from toothtables.reading.typed import parse_phi

    ratios = sorted({parse_phi(text, profile.series) for text in phis}) or list(profile.phis)
    for ratio in ratios:
        if ratio not in profile.phis:
            raise InputError(
                f"--phi: the profile has no tables at {ratio}. Use one of {', '.join(map(str, profile.phis))}, "
                "or add its stride to a profile."
            )
    typed = [parse_formula(text) for text in formulas]
    entries = [entry for entry in catalogue.entries(profile) if entry.phi in ratios]
    for formula, reordered in typed:
        if reordered:
            note(REORDERED.format(formula=formula.typeset))
        if all(entry.formula != formula for entry in entries):
            raise NoAnswer(
                unbuildable(profile, ratios[0], formula)
                or f"{formula} is not in the profile's catalogue. `toothtables table` and `design` answer for it."
            )
    chosen = [entry for entry in entries if not typed or entry.formula in {formula for formula, _ in typed}]
    if not chosen:
        raise NoAnswer(f"No formula fits the profile's ratio limits at φ {', '.join(map(str, ratios))}.")
    return chosen


def _summary(manifest: dict[str, Any], parts: "Sequence[str]", output: "Output") -> str:
    counts = manifest["counts"]
    lines = [
        f"Built {counts['tables']:,} tables with {counts['rows']:,} rows from the profile {manifest['profile']['name']}"
        + ("." if manifest["whole"] else ": a part of its catalogue, without the companion volume.")
    ]
    files = {part: output.written(part) for part in parts}
    for part, written in files.items():
        megabytes = sum(path.stat().st_size for path in written) / 1e6
        lines.append(f"  {output.folder / part}: {len(written):,} files, {megabytes:,.1f} MB")
    first = {"site": "index.html", "pdf": f"{manifest['languages'][0]}/introduction.pdf", "data": "rows.csv"}
    part = next(part for part in first if part in parts)
    return "\n".join([*lines, f"Open {output.folder / part / first[part]} first."])
