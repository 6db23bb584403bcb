"""The edition's files, gathered into the site so that it stands alone."""

import shutil
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from toothtables.common.files import copy_file
from toothtables.typesetting.language import Language, language

_ZIP_ABOVE = 5_000_000
"""Bytes. Static hosts refuse large files, and the rows pack to a quarter of their size."""


@dataclass(frozen=True)
class Download:
    """`address` is from the top of the site, and `size` is in bytes. Only a handbook has a `language`."""

    address: str
    stem: str
    size: int
    language: str

    def contents(self, lang: Language) -> str:
        """What the file holds, and what it lacks."""
        _ = lang.gettext
        if self.stem.startswith("phi-"):
            return _(
                "The plain formulas at φ {phi}, with a few rows of each selection: the best, the smallest of the best "
                "grade, the most accurate, and a compact one. No overlap, back gear or textbook rows."
            ).format(phi=lang.number(self.stem.removeprefix("phi-")))
        known = {
            "handbook": _(
                "The desk handbook, the one book to print: the best formula for each number of speeds, the best row of "
                "each selection, and the tables for sizing. No other formulas or rows."
            ),
            "introduction": _("The guide: method, worked example and choice of formula. No tables of teeth."),
            "companion": _("Drives beyond the ordinary gearbox"),
            "rows": _("Every practical and compact row of the plain formulas. The rest are in more-rows.csv."),
            "more-rows": _("Every row with overlap, a back gear, an exam’s φ or the textbook limits."),
            "ready-drives": _("The ready drives: their teeth, and for each power the modules and the shafts."),
            "manifest": lang.pgettext("download", "The profile, the version and the counts"),
            "axis-published": _("Ball-screw axes: the paper’s gaps and forces, beside those recomputed."),
            "axis-screws": _("Ball-screw axes: the bending force and the dead length, by diameter and gap."),
            "bound-rulers": _("Bound gears: the longest series for each number of gears, beside the paper’s."),
            "bound-boxes": _("Bound gears: the teeth of each box that keeps within the limits."),
            "bound-steps": _("Bound gears: the meshes, ratio and error of each step of those boxes."),
            "bound-misfits": _("Bound gears: the boxes that do not fit, each with the limit that it breaks."),
            "bound-fronts": _("Two groups with one or two bound gears: the smallest gearbox for every accuracy."),
            "change-gear-sets": _("Change gears: the teeth and scatter of each set, by mechanism and series."),
            "change-gear-settings": _("Change gears: the pairs, ratio and error of each step of those sets."),
            "planetary-stages": _("Planetary trains: every stage that assembles, with its ratio and relative mass."),
            "planetary-trains": _("Planetary trains: the lightest for each ratio, number of stages and of planets."),
            "planetary-published": _("Planetary trains: the paper’s, beside the lightest of the same ratio."),
        }
        return known[self.stem]

    def size_text(self, lang: Language) -> str:
        if self.size < 999_500:
            return lang.gettext("{size} kB").format(size=max(round(self.size / 1e3), 1))
        return lang.gettext("{size} MB").format(size=lang.number(self.size / 1e6, 1))


def shelves(downloads: Sequence[Download], lang: Language) -> dict[str, Any]:
    """The handbooks by language, the reader's own first, and the data; all in reading order."""
    order = {
        "handbook": -2,
        "introduction": -1,
        "rows": -4,
        "more-rows": -3,
        "ready-drives": -2,
        "manifest": -1,
        "companion": 1,
    }
    files = sorted(downloads, key=lambda file: (order.get(file.stem, 0), file.stem))
    codes = sorted({file.language for file in files} - {""}, key=lambda code: (code != lang.code, code))
    return {
        "handbooks": [(language(code).own_name, [file for file in files if file.language == code]) for code in codes],
        "data": [file for file in files if not file.language],
    }


def gather_downloads(files: Sequence[Path], site: Path) -> list[Download]:
    downloads = []
    for file in files:
        packed = file.suffix == ".csv" and file.stat().st_size > _ZIP_ABOVE
        code = file.parent.name if file.suffix == ".pdf" else ""
        place = site / "downloads" / code / (f"{file.name}.zip" if packed else file.name)
        (_pack if packed else copy_file)(file, place)
        downloads.append(Download(place.relative_to(site).as_posix(), file.stem, place.stat().st_size, code))
    return downloads


def _pack(file: Path, place: Path) -> None:
    place.parent.mkdir(parents=True, exist_ok=True)
    # Opened by name, the member is dated 1980, so the bytes repeat.
    with (
        zipfile.ZipFile(place, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive,
        file.open("rb") as source,
        archive.open(file.name, "w", force_zip64=file.stat().st_size > 2**30) as target,
    ):
        shutil.copyfileobj(source, target)
