"""One build, from the profile to the edition in its folder."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from toothtables.building.fingerprint import fingerprint_of
from toothtables.building.searching import search_edition, unsearched
from toothtables.building.staging import Output
from toothtables.catalogue import Entry, tables_per_entry
from toothtables.profile import Profile
from toothtables.publish.data import write_data
from toothtables.workers import Workers


def build_edition(
    profile: Profile,
    entries: Sequence[Entry],
    languages: Sequence[str],
    parts: Sequence[str],
    output: Output,
    workers: Workers,
    tell: Callable[[str], None],
) -> dict[str, Any]:
    """Write the parts of an edition, all or none, and return its manifest."""
    if "pdf" in parts:
        from toothtables.publish.pdf import require_pango

        require_pango("--only data,site needs no Pango.")
    fingerprint = fingerprint_of(profile, entries, languages)
    with output.locked():
        output.check_room(parts, fingerprint)
        each, missing = tables_per_entry(profile), unsearched(profile, entries, output.cache)
        formulas = "1 formula" if len(entries) == 1 else f"{len(entries):,} formulas"
        tell(f"{len(entries) * each:,} tables of {formulas}: {len(missing) * each:,} to search.")
        for folder in {"rows", "data", *parts}:
            output.staged(folder).mkdir()
        edition = search_edition(profile, entries, languages, output.staged("rows"), output.cache, workers)
        # The site offers the data for download, so they are made even where they are not kept.
        with workers.stage("Writing the data"):
            manifest = write_data(edition, output.staged("data"))
        if "pdf" in parts:
            from toothtables.publish.handbook import write_handbooks

            write_handbooks(edition, output.staged("pdf"), workers)
        if "site" in parts:
            from toothtables.publish.site import write_site

            write_site(edition, output.staged("site"), _downloads(output, parts), workers)
        output.swap_in(parts, fingerprint)
    return manifest


def _downloads(output: Output, parts: Sequence[str]) -> list[Path]:
    data = sorted(output.staged("data").iterdir())
    if "pdf" in parts:
        return [*data, *sorted(output.staged("pdf").rglob("*.pdf"))]
    return [*data, *output.written("pdf")]
