"""A whole verification, and the account of what it did and did not check."""

import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import groupby
from pathlib import Path

from pydantic import ValidationError

from toothtables.tables.built import Built, DamagedEdition, Manifest, damaged, open_edition
from toothtables.verify.brute_force import MOST_GROUPS, MOST_PATHS, is_small
from toothtables.verify.fitting import check_fitting
from toothtables.verify.handbooks import check_opens
from toothtables.verify.lines import sections
from toothtables.verify.manifest import check_catalogue, check_counts
from toothtables.verify.parts import check_downloads, check_stamps, parts_of
from toothtables.verify.ready_pages import check_ready
from toothtables.verify.report import Report
from toothtables.verify.shares import Shared, Verifier, check_ratio, check_subject
from toothtables.verify.site import Site
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure
from toothtables.verify.torque import check_torques

Share = Callable[[], Report]
AsBuilt = Callable[[Manifest, str], bool | None]


def _one_by_one(shares: Sequence[Share]) -> list[Report]:
    return [share() for share in shares]


def verify_edition(
    folder: Path,
    *,
    sample: int,
    seed: int,
    grade_name: Callable[[str, str], str],
    as_built: AsBuilt,
    companions: Mapping[str, Verifier],
    run: Callable[[Sequence[Share]], Iterable[Report]] = _one_by_one,
) -> Report:
    """Check an edition, and solve `sample` of its small tables again. `run` may spread the shares over processes.

    Two things are the build's own knowledge and no arithmetic, so the caller lends them: `grade_name` gives a grade in
    a language, and `as_built` says whether a manifest has a certain fingerprint, or None where that cannot be told.
    """
    report = Report()
    try:
        with open_edition(folder) as built:
            standard = _standard(built)
            catalogue = check_catalogue(built, standard, report)
            small = [(each, *table) for each in filter(is_small, catalogue) for table in standard.tables(each)]
            shared = Shared(
                built,
                standard,
                parts_of(built),
                {code: {name: grade_name(code, name) for name in standard.grades} for code in built.manifest.languages},
                frozenset(random.Random(seed).sample(small, min(sample, len(small)))),
            )
            for share in run(_shares(shared, catalogue, companions if built.manifest.companions else {})):
                report.absorb(share)
            _finish_rows(shared, catalogue, report)
            _finish_sample(len(shared.sample), len(small), seed, report)
            _finish_site(shared, catalogue, report)
            _finish_handbooks(shared, report)
            if copies := report.counts["torque_tables"]:
                report.checked.append(
                    f"The table of torques and its speed factors, rated again: {copies} printed copies."
                )
            if copies := report.counts["fitting_chapters"]:
                report.checked.append(f"The tables of shafts, rims, clearances and belts: {copies} printed chapters.")
            _finish_ready(shared, report)
            _finish_companions(built, report)
            _check_belonging(shared, as_built, report)
    except DamagedEdition as problem:
        report.add(str(problem))
        report.not_checked.append("All the rest, since a data file cannot be read.")
    return report


def _standard(built: Built) -> Standard:
    try:
        return Standard.model_validate(built.manifest.profile)
    except ValidationError as problem:
        raise damaged(f"The profile in {built.named('manifest.json')}", problem) from None


def _shares(shared: Shared, catalogue: Sequence[Structure], companions: Mapping[str, Verifier]) -> list[Share]:
    ratios = {phi: list(alike) for phi, alike in groupby(catalogue, lambda structure: structure.phi)}
    files = [sections(shared.built, shared.standard, name, list(ratios)) for name in shared.standard.files]
    of_chapters = (check_torques, check_fitting) if shared.parts.keys() - {"data"} else ()
    return [
        *(partial(check_ratio, shared, ratios[phi], [file[phi] for file in files]) for phi in ratios),
        partial(check_ready, shared.built, shared.standard, catalogue, shared.parts),
        *(partial(check_subject, shared.built, *companion) for companion in companions.items()),
        *(partial(check, shared.built, shared.parts) for check in of_chapters),
    ]


def _finish_rows(shared: Shared, catalogue: Sequence[Structure], report: Report) -> None:
    check_counts(shared.built, shared.standard, report)
    counts, best = report.counts, "its best row " if shared.standard.merit else ""
    report.checked += [
        f"{counts['rows']:,} rows: every column from the teeth, the limits and the rules.",
        f"{counts['tables']:,} tables: the order of each front, {best}and its rows for print.",
        "The manifest: its counts against the rows, and its catalogue against the profile.",
    ]
    if not shared.built.manifest.whole:
        report.not_checked.append("The profile's other formulas and the companion tables: this edition is partial.")
    if not all(map(shared.standard.is_main, catalogue)):
        report.not_checked.append(
            "That no formula outside the edition would be better than a page's, or give other speeds."
        )


def _finish_sample(chosen: int, small: int, seed: int, report: Report) -> None:
    if solved := report.counts["solved"]:
        report.checked.append(f"{solved:,} of the {small:,} small tables, solved again by brute force (seed {seed}).")
    if chosen > solved:
        report.not_checked.append(f"{chosen - solved:,} of the sample: too large for brute force under these limits.")
    if solved < report.counts["tables"]:
        report.not_checked.append(
            "That no better teeth exist, outside the sample. "
            f"Brute force takes up to {MOST_GROUPS} groups and a back gear, with {MOST_PATHS} paths in all"
            + ("." if small else ": no table here.")
        )


def _finish_site(shared: Shared, catalogue: Sequence[Structure], report: Report) -> None:
    if "site" not in shared.parts:
        report.not_checked.append("The site: the edition has none.")
        return
    site = Site(shared.parts["site"], shared.standard, shared.grades, report)
    site.check_finder(catalogue, shared.built.manifest.profile)
    report.checked.append(f"The site in {', '.join(site.grades)}: its data, its table pages and the finder's settings.")


def _finish_handbooks(shared: Shared, report: Report) -> None:
    if "pdf" not in shared.parts:
        report.not_checked.append("The handbooks: the edition has none.")
        return
    due = {"handbook": shared.standard.textbook, "introduction": True, "companion": shared.built.manifest.companions}
    for code in shared.grades:
        for volume in filter(due.get, due):
            check_opens(shared.parts["pdf"], f"{code}/{volume}.pdf", report)
    pages, codes = report.counts["pages"], ", ".join(shared.grades)
    report.checked.append(f"The handbooks in {codes}: every figure of the printed rows, on {pages:,} pages.")


def _finish_ready(shared: Shared, report: Report) -> None:
    if lines := report.counts["ready"]:
        copies = ", and their printed copies" if shared.parts.keys() - {"data"} else ""
        report.checked.append(f"{lines:,} lines of ready drives: their speeds, rims and clearances{copies}.")
        report.not_checked.append("The strength of the ready drives' teeth and shafts, and that none are smaller.")


def _finish_companions(built: Built, report: Report) -> None:
    counts = built.manifest.companions
    for name, said in counts.items():
        try:
            if (rows := sum(1 for _ in built.records(f"{name}.csv", 2))) != said:
                report.fault(built.named("manifest.json"), f"counts {said} rows of {name}.csv, but there are {rows}")
        except DamagedEdition as problem:
            report.add(str(problem))
    if counts:
        report.checked.append(f"{len(counts)} companion tables with {sum(counts.values()):,} rows.")


def _check_belonging(shared: Shared, as_built: AsBuilt, report: Report) -> None:
    built, parts = shared.built, shared.parts
    if "site" in parts:
        check_downloads(built, parts, report)
    if parts.keys() - {"data"}:
        report.not_checked.append(
            "The prose, the drawings and the other tables within chapters, on the site and in print."
        )
    fingerprint = check_stamps(parts, report)
    same = as_built(built.manifest, fingerprint) if fingerprint else None
    if same is None:
        cause = f"it was built by version {built.manifest.version}" if fingerprint else "no part has a fingerprint"
        report.not_checked.append(f"That the manifest's settings are those that the build used: {cause}.")
    elif same:
        report.checked.append("That the manifest's settings, version and languages are those that the build used.")
    else:
        report.fault(built.named("manifest.json"), "its settings, version or languages are not those of the build")
