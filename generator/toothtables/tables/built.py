"""A built edition, read back from its folder. Nothing is ever written there."""

import csv
import math
import shutil
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, Literal

from pydantic import BaseModel, Field, ValidationError

from toothtables.common.files import FULL_DISK, writing_in
from toothtables.common.problems import InputError

UNREADABLE = (OSError, ValueError, csv.Error, zipfile.BadZipFile, zlib.error)
"""What reading a damaged file can raise."""

ROWS, MORE_ROWS, READY = "rows.csv", "more-rows.csv", "ready-drives.csv"

_FileName = Annotated[str, Field(pattern=r"^[\w-]+$")]
_PhiName = Annotated[str, Field(pattern=r"^[0-9]+(\.[0-9]+)?$")]


class DamagedEdition(InputError):
    """The folder is an edition, but a file of it cannot be read."""


class Listed(BaseModel):
    """One φ and formula of the catalogue, with the number of its rows in each layout."""

    phi: _PhiName
    formula: str = Field(pattern=r"^[0-9]+(x[0-9]+)*$")
    stride: int
    practical: int
    compact: int

    @property
    def steps(self) -> int:
        return math.prod(map(int, self.formula.split("x")))

    @property
    def gears(self) -> int:
        return 2 * sum(map(int, self.formula.split("x")))

    @property
    def rows(self) -> dict[str, int]:
        return {"practical": self.practical, "compact": self.compact}


class MoreListed(BaseModel):
    """One φ and formula of `more-rows.csv`, with the number of its rows there in each layout that it has there."""

    phi: _PhiName
    formula: str = Field(pattern=r"^([0-9]+(x[0-9]+)*(x\(1\+1\))?|([0-9]+\([0-9]+\))+(\(1\+1\)\([0-9]+\))?)$")
    stride: int
    steps: int
    gears: int
    rows: dict[str, int]


class Manifest(BaseModel):
    """`counts` and `catalogue` are those of `rows.csv`. An edition of version 0.1 has no `more-rows.csv`."""

    format: Literal[1]
    version: str
    profile: dict[str, Any]
    whole: bool
    languages: list[_FileName]
    counts: dict[str, int]
    catalogue: list[Listed]
    companions: dict[_FileName, int]
    more_counts: dict[str, int] = {}
    more_catalogue: list[MoreListed] = []
    ready_drives: int = 0
    """The lines of `ready-drives.csv`, which an edition with none does not have."""

    @property
    def listings(self) -> dict[str, Sequence[Listed | MoreListed]]:
        """The formulas of each file of rows that the edition has."""
        return {ROWS: self.catalogue, **({MORE_ROWS: self.more_catalogue} if self.more_counts else {})}

    @property
    def formulas(self) -> list[Listed | MoreListed]:
        """Every φ and formula once, in the edition's order."""
        plain = {(entry.phi, entry.formula) for entry in self.catalogue}
        wider = [entry for entry in self.more_catalogue if (entry.phi, entry.formula) not in plain]
        listed: list[Listed | MoreListed] = [*self.catalogue, *wider]
        return sorted(listed, key=lambda entry: (entry.stride, entry.steps))


@dataclass(frozen=True)
class Built:
    """`data` is the folder with the data files, and `data_name` how a message names it."""

    folder: Path
    data: Path
    data_name: str
    manifest: Manifest

    def named(self, name: str) -> str:
        """A data file's path within the edition."""
        return f"{self.data_name}/{name}".removeprefix("./")

    def records(self, name: str, start: int = 1, stop: int | None = None) -> Iterator[tuple[int, list[str]]]:
        """The records on lines `start` to `stop` of a CSV file, each with its line's number. The header is line 1."""
        try:
            with (self.data / name).open(encoding="utf-8-sig", newline="") as file:
                reader = csv.reader(islice(file, start - 1, stop))
                yield from ((start - 1 + reader.line_num, record) for record in reader if record)
        except UNREADABLE as problem:
            raise damaged(self.folder / self.data_name / name, problem) from None


def damaged(place: object, problem: Exception | str) -> DamagedEdition:
    cause = str(getattr(problem, "strerror", None) or problem)
    if isinstance(problem, ValidationError):
        first = problem.errors()[0]
        cause = ": ".join(filter(None, (".".join(map(str, first["loc"])), first["msg"])))
    return DamagedEdition(f"{place} cannot be read ({cause}). Build the edition again.")


@contextmanager
def open_edition(folder: Path) -> Iterator[Built]:
    """The folder that `build --out` wrote, or its data folder alone. A site built alone has the data for download."""
    if not folder.is_dir():
        cause = "is a file" if folder.exists() else "does not exist"
        raise InputError(f"{folder} {cause}. Name the folder that `toothtables build --out` wrote.")
    for name in ("data", ".", "site/downloads"):
        data = folder / name
        if (data / "manifest.json").is_file() and (name == "data" or any(data.glob("rows.csv*"))):
            with _unpacked(data) as plain:
                yield Built(folder, plain, name, _manifest(data / "manifest.json"))
            return
    raise InputError(
        f"{folder} is no edition: it has no data/manifest.json. Name the folder that `toothtables build --out` wrote, "
        "and add the data with `--only data` if that build left them out."
    )


def _manifest(path: Path) -> Manifest:
    try:
        return Manifest.model_validate_json(path.read_text(encoding="utf-8-sig"), strict=True)
    except UNREADABLE as problem:
        raise damaged(path, problem) from None


@contextmanager
def _unpacked(data: Path) -> Iterator[Path]:
    if all(path.with_suffix("").exists() for path in data.glob("*rows.csv.zip")):
        yield data
        return
    with TemporaryDirectory(prefix="toothtables-") as scratch:
        with writing_in(Path(scratch)):
            for path in [*data.glob("*.csv"), *data.glob("*.json")]:
                shutil.copyfile(path, Path(scratch, path.name))
            for path in data.glob("*.csv.zip"):
                _extract(path, Path(scratch))
        yield Path(scratch)


def _extract(path: Path, folder: Path) -> None:
    try:
        with zipfile.ZipFile(path) as archive:
            archive.extract(path.stem, folder)
    except (*UNREADABLE, KeyError) as problem:
        if getattr(problem, "errno", None) in FULL_DISK:
            raise
        raise damaged(path, problem) from None
