"""One build, from the profile to the edition in its folder."""

import json
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from toothtables.building.fingerprint import fingerprint_of
from toothtables.building.finished import Finished, contents_digest, part_key
from toothtables.building.searching import search_edition, unsearched
from toothtables.building.staging import Output
from toothtables.building.workers import Workers
from toothtables.companions import companion_chapters
from toothtables.publish.data import write_data
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry, count_tables
from toothtables.tables.edition import Edition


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
        from toothtables.publish.handbook.letters import warn_of_letters
        from toothtables.typesetting.pdf import require_pango

        require_pango("--only data,site needs no Pango.")
        warn_of_letters(profile)
    fingerprint = fingerprint_of(profile, entries, languages)
    with output.locked():
        output.check_room(parts, fingerprint)
        finished = Finished(output.cache / "finished")
        missing = count_tables(profile, unsearched(profile, entries, output.cache))
        formulas = "1 formula" if len(entries) == 1 else f"{len(entries):,} formulas"
        tell(f"{count_tables(profile, entries):,} tables of {formulas}: {missing:,} to search.")

        @cache
        def edition() -> Edition:
            output.staged("rows").mkdir()
            return search_edition(profile, entries, languages, output.staged("rows"), output.cache, workers)

        # The site offers the data and the handbooks for download, so it comes last, and the data are always made.
        for part in ("data", *(part for part in ("pdf", "site") if part in parts)):
            folder, downloads = output.staged(part), _downloads(output, parts) if part == "site" else []
            folder.mkdir()
            key = part_key(part, fingerprint, contents_digest(downloads))
            if finished.restore(part, key, folder):
                tell(f"Nothing has changed for {part}/: it is taken from the cache.")
            else:
                _write(part, edition(), folder, downloads, workers)
                finished.keep(part, key, folder)
        manifest: dict[str, Any] = json.loads((output.staged("data") / "manifest.json").read_bytes())
        output.swap_in(parts, fingerprint)
    return manifest


def _write(part: str, edition: Edition, folder: Path, downloads: Sequence[Path], workers: Workers) -> None:
    if part == "data":
        with workers.stage("Writing the data"):
            write_data(edition, folder)
    elif part == "pdf":
        from toothtables.publish.handbook import write_handbooks

        write_handbooks(edition, folder, companion_chapters, workers)
    else:
        from toothtables.publish.site import write_site

        write_site(edition, folder, downloads, companion_chapters, workers)


def _downloads(output: Output, parts: Sequence[str]) -> list[Path]:
    data = sorted(output.staged("data").iterdir())
    if "pdf" in parts:
        return [*data, *sorted(output.staged("pdf").rglob("*.pdf"))]
    return [*data, *output.written("pdf")]


def summary(manifest: dict[str, Any], parts: Sequence[str], output: Output) -> str:
    tables, rows = (manifest["counts"][key] + manifest["more_counts"][key] for key in ("tables", "rows"))
    lines = [
        f"Built {tables:,} tables with {rows:,} rows from the profile {manifest['profile']['name']}"
        + ("." if manifest["whole"] else ": a part of its catalogue, without the companion volume.")
    ]
    files = {part: output.written(part) for part in parts}
    for part, written in files.items():
        megabytes = sum(path.stat().st_size for path in written) / 1e6
        lines.append(f"  {output.folder / part}: {len(written):,} files, {megabytes:,.1f} MB")
    first = {"site": "index.html", "pdf": f"{manifest['languages'][0]}/handbook.pdf", "data": "rows.csv"}
    part = next(part for part in first if part in parts)
    lines.append(f"Open {output.folder / part / first[part]} first.")
    if part == "site" and "pdf" in parts:
        lines.append(f"The book to print is {output.folder / 'pdf' / first['pdf']}.")
    return "\n".join(lines)
