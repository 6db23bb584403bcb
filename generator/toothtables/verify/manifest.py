"""The manifest: its catalogue against its profile, and its counts against the rows."""

from collections.abc import Iterator

from toothtables.tables.built import MORE_ROWS, ROWS, Built
from toothtables.verify.report import Report
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure
from toothtables.verify.tables import Tables, selected

_COUNTED = ("formulas", "tables", "empty_tables", "rows", "selected")


def check_catalogue(built: Built, standard: Standard, report: Report) -> list[Structure]:
    """Returns the formulas that the edition should hold: the plain ones that are due, and the others that it may."""
    manifest, due = built.manifest, {str(structure): structure for structure in standard.catalogue()}
    names = [f"{entry.phi}-{entry.formula}" for entry in manifest.catalogue]
    listed = set(names)
    wanted = [name for name in due if manifest.whole or name in listed]
    # Version 0.2 added formulas only for steps that no plain one gives.
    taken = set() if standard.merit else {(structure.stride, structure.steps) for structure in due.values()}
    more = (Structure.named(entry.stride, len(standard.series), entry.formula) for entry in manifest.more_catalogue)
    wider = [each for each in more if standard.allows_wider(each) and (each.stride, each.steps) not in taken]
    catalogue = sorted([*map(due.__getitem__, wanted), *dict.fromkeys(wider)], key=lambda s: (s.stride, s.steps))
    faults = [
        *_listing_faults("catalogue", names, wanted),
        *_listing_faults(
            "more_catalogue",
            [f"{entry.phi}-{entry.formula}" for entry in manifest.more_catalogue],
            [str(structure) for structure in catalogue if standard.layouts(structure, MORE_ROWS)],
        ),
    ]
    if manifest.whole != bool(manifest.companions):
        faults.append("lists no companion tables" if manifest.whole else "lists companions in a partial edition")
    for fault in faults:
        report.fault(built.named("manifest.json"), fault)
    return catalogue


def _listing_faults(key: str, names: list[str], wanted: list[str]) -> Iterator[str]:
    listed, due = set(names), set(wanted)
    yield from (f"the {key} lists {name}, which the profile does not allow" for name in names if name not in due)
    yield from (f"the {key} lacks {name}" for name in wanted if name not in listed)
    if names != wanted and listed == due:
        yield f"the {key} is out of order, or lists a formula twice"


def count_rows(built: Built, standard: Standard, structure: Structure, tables: Tables, report: Report) -> None:
    """Counts under each file's name, and in all."""
    place = f"{built.named('manifest.json')}, {structure}"
    for name, listing in built.manifest.listings.items():
        if not (layouts := standard.layouts(structure, name)):
            continue
        own = {table: rows for table, rows in tables.items() if table[1] in layouts}
        rows = {layout: sum(len(own[first, layout]) for first in standard.firsts) for layout in layouts}
        counts = 1, len(own), sum(not each for each in own.values()), sum(rows.values()), len(selected(own))
        report.counts.update({f"{name} {key}": count for key, count in zip(_COUNTED, counts, strict=True)})
        report.counts.update(tables=len(own), rows=sum(rows.values()))
        for entry in (each for each in listing if (each.phi, each.formula) == (structure.phi, structure.formula)):
            for key in ("stride", "steps", "gears"):
                if (said := getattr(entry, key)) != (found := getattr(structure, key)):
                    report.fault(place, f"has {said} for its {key}, not {found}")
            for layout in dict.fromkeys([*rows, *entry.rows]):
                if (said := entry.rows.get(layout)) != rows.get(layout):
                    report.fault(place, f"counts {said} {layout} rows, but there are {rows.get(layout, 'none')}")
    if not standard.is_main(structure):
        for first in (first for first in standard.firsts if not tables[first, "practical"]):
            report.fault(place, f"has no practical row from {first}, so it does not belong in the catalogue")


def check_counts(built: Built, standard: Standard, report: Report) -> None:
    manifest = built.manifest
    for name, field, counts in ((ROWS, "counts", manifest.counts), (MORE_ROWS, "more_counts", manifest.more_counts)):
        found = {"selections": len(standard.series), **{key: report.counts[f"{name} {key}"] for key in _COUNTED}}
        for key in found if name in standard.files else ():
            if (said := counts.get(key)) != found[key]:
                report.fault(built.named("manifest.json"), f"{field}.{key} is {said}, but there are {found[key]}")
