"""What the finder reads: the profile, the catalogue, the rows, and the formulas and drawings that it needs at times."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby, islice
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic_core import to_json

from toothtables.common.figures import DECIMALS, plain
from toothtables.common.resources import SITE
from toothtables.drives import teeth
from toothtables.drives.designing.formulas import every_formula
from toothtables.drives.designing.request.start import FITS_WITHIN
from toothtables.drives.quantities import CUTTING_SPEED, LENGTH
from toothtables.drives.sizing.request import KILOWATTS, LARGEST_SEAT, LEAST_POWER, LEAST_SEAT, MOST_POWER, MOST_WALLS
from toothtables.publish.site import released
from toothtables.publish.site.sizing import sizing_settings, sizing_words
from toothtables.publish.site.words import finder_words
from toothtables.reading.typed import FASTEST, FASTEST_LIKELY, SLOWEST
from toothtables.standards.formula import MAX_GROUPS, MAX_PAIRS, MAX_PATHS
from toothtables.standards.profile_keys import FEWEST_TEETH, HIGHEST_RATIO, LOWEST_RATIO, MOST_TEETH
from toothtables.tables.catalogue import Entry
from toothtables.tables.edition import Edition
from toothtables.typesetting.diagrams import scheme_parts
from toothtables.typesetting.language import Language, language

_COMPARED = ("size", "scatter", "grade", "selected", "teeth", "split_block", "best")
_LISTED = (
    *("size", "scatter", "teeth", "input_speed", "w_max", "w_max_step", "w_min", "w_min_step"),
    *("grade", "split_block", "selected", "best"),
)


def by_steps(entries: Sequence[Entry]) -> dict[int, list[Entry]]:
    """The entries of one φ, which the catalogue lists by their number of steps."""
    return {steps: list(alike) for steps, alike in groupby(entries, lambda entry: entry.formula.steps)}


def write_data(edition: Edition, folder: Path) -> None:
    for phi in edition.phis:
        for steps, entries in by_steps(edition.entries_at(phi)).items():
            ranks = released.ranks([entry.formula for entry in entries])
            compared = [_write_formula(edition, entry, folder) | {"rank": ranks[entry.formula]} for entry in entries]
            _write_script(folder / "compare" / f"{phi}-{steps}.js", compared)
    for steps in range(2, edition.profile.formulas.max_steps + 1):
        # At a φ so fine that every formula fits: the visitor's φ and limits sift them.
        formulas = every_formula(edition.profile, edition.profile.series.phi(0), steps)
        _write_script(folder / "tried" / f"{steps}.js", [formula.name for formula in formulas])
        _write_script(folder / "formulas" / f"{steps}.js", released.pools(formulas))
    for code in edition.languages:
        _write_script(folder / "words" / f"{code}.js", finder_words(edition.profile, language(code)))
        _write_script(folder / "symbols" / f"{code}.js", scheme_parts(language(code)))
        _write_script(folder / "sizing" / f"{code}.js", sizing_words(edition.profile, language(code)))
    for name, text in worker_scripts().items():
        _write_script(folder / "worker" / f"{name}.js", text)


def worker_scripts() -> dict[str, str]:
    """The text of each folder of `site/worker/`, since a browser starts no worker from a file on the disk."""
    shared = ("kinematics", "formulas", "constant", "merit", "finishing", "drive")
    arithmetic = [SITE / f"theme/assets/finder/{name}.js" for name in shared]
    files = {"shared": [*arithmetic, SITE / "worker/calls.js"]}
    files |= {folder.name: sorted(folder.glob("*.js")) for folder in (SITE / "worker").iterdir() if folder.is_dir()}
    return {name: "".join(file.read_text(encoding="utf-8") for file in own) for name, own in files.items()}


def _write_formula(edition: Edition, entry: Entry, folder: Path) -> dict[str, Any]:
    """Write a formula's rows, and return those by which it is compared with others."""
    rows, names = edition.rows(entry), {"phi": entry.phi.name, "formula": entry.formula.name}
    emptied = {plain(first): rules for first, rules in edition.rules_in_the_way(entry).items()}
    whole = {"columns": _LISTED, "tables": _tables(rows, _LISTED), "emptied": emptied, "layouts": entry.layouts}
    _write_script(folder / "data" / f"{entry.slug}.js", names | whole)
    selected = rows["selected"] != ""
    compared = {"tables": rows[selected], "unsplit": released.unsplit(rows), "best": rows[rows["best"] & ~selected]}
    return names | {"columns": _COMPARED} | {key: _tables(own, _COMPARED) for key, own in compared.items()}


def _tables(rows: pd.DataFrame, columns: Sequence[str]) -> list[dict[str, Any]]:
    arrays = (rows[column].to_numpy() for column in columns)
    cells = zip(*((each.round(DECIMALS) if each.dtype.kind == "f" else each).tolist() for each in arrays), strict=True)
    return [
        {"first": first, "layout": layout, "rows": list(islice(cells, len(list(alike))))}
        for (first, layout), alike in groupby(zip(rows["first"].tolist(), rows["layout"].tolist(), strict=True))
    ]


def _write_script(path: Path, data: object) -> None:
    """A browser will not fetch JSON from a folder, but it will run a script."""
    path.parent.mkdir(exist_ok=True)
    # Several times quicker than `json`. In ASCII, it does not matter what encoding a server claims for it.
    text = to_json(data, ensure_ascii=True)
    if b"NaN" in text or b"Infinity" in text:
        json.dumps(data, allow_nan=False)  # raises unless the word is only somebody's text
    path.write_bytes(b"receiveTables(%b);\n" % text)


def finder_settings(edition: Edition, lang: Language) -> dict[str, Any]:
    profile, grading = edition.profile, edition.profile.grading
    return {
        "terms": profile.series.terms,
        "againstExact": profile.series.against_exact,
        "speedRange": (SLOWEST, FASTEST),
        "fastestLikely": FASTEST_LIKELY,
        "bounds": {
            "teeth": (FEWEST_TEETH, MOST_TEETH),
            "ratio": (LOWEST_RATIO, HIGHEST_RATIO),
            "formula": (MAX_GROUPS, MAX_PAIRS, MAX_PATHS),
            "drive": {
                "stages": teeth.MAX_STAGES,
                "paths": teeth.MAX_PATHS,
                "teeth": teeth.MAX_TEETH,
                "factor": (teeth.LEAST_FACTOR, teeth.MOST_FACTOR),
            },
            "power": (LEAST_POWER, MOST_POWER),
            "walls": (0, MOST_WALLS),
            "spindle": (LEAST_SEAT, LARGEST_SEAT),
        },
        "kilowatts": KILOWATTS,
        "quantities": {
            field: {"units": quantity.units, "bounds": quantity.bounds}
            for field, quantity in (("cutting_speed", CUTTING_SPEED), ("diameter", LENGTH))
        },
        "assignment": asdict(profile.assignment),
        "fitsWithin": FITS_WITHIN,
        "strides": profile.strides,
        "formulas": asdict(profile.formulas),
        "limits": asdict(profile.limits),
        "rules": asdict(profile.rules),
        "textbook": asdict(profile.textbook),
        "grades": [{**asdict(grade), "shown": lang.grade(grade.name)} for grade in grading.grades],
        "centre": grading.centre,
        "balance": grading.balance,
        "margin": profile.front_margin,
        "belt": asdict(profile.belt),
        "merit": asdict(profile.merit),
        **sizing_settings(profile),
        "fastShaft": profile.fast_shaft,
        "catalogue": {phi.stride: [entry.formula.name for entry in edition.entries_at(phi)] for phi in edition.phis},
    }
