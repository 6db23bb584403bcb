"""The last finished data, handbooks and site, kept between builds as links to the edition's own files."""

import hashlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path

from toothtables.common.digest import digest
from toothtables.common.files import copy_file, link_or_copy, remove_folder
from toothtables.common.resources import PACKAGE, SITE, TEMPLATES

_SOURCES = {"data": (PACKAGE,), "pdf": (PACKAGE, TEMPLATES), "site": (PACKAGE, TEMPLATES, SITE)}


def part_key(part: str, *inputs: object) -> str:
    """Changes with the inputs, with any source that the part is made from, and with any installed package."""
    packages = sorted({(each.name, each.version) for each in distributions()}, key=str)
    return digest(inputs, packages, [contents_digest(_files(top)) for top in _SOURCES[part]])


def contents_digest(files: Iterable[Path]) -> str:
    def summed(path: Path) -> bytes:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").digest()

    return digest([(path.name, summed(path)) for path in files])


@dataclass(frozen=True)
class Finished:
    """Each part's seal covers its key and every byte, so a file that was edited in the edition is made again."""

    folder: Path

    def restore(self, part: str, key: str, target: Path) -> bool:
        try:
            if self._seal_file(part).read_bytes() != self._seal(part, key):
                return False
        except OSError:
            return False
        # Copies, since the user may have kept the edition that the cache is linked to. Linking anew frees the room.
        _mirror(self.folder / part, target, copy_file)
        _mirror(target, self.folder / part, link_or_copy)
        return True

    def keep(self, part: str, key: str, source: Path) -> None:
        with suppress(OSError):
            remove_folder(self.folder / part)
        _mirror(source, self.folder / part, link_or_copy)
        self._seal_file(part).write_bytes(self._seal(part, key))

    def _seal_file(self, part: str) -> Path:
        return self.folder / f"{part}.seal"

    def _seal(self, part: str, key: str) -> bytes:
        files = _files(self.folder / part)
        return digest(key, [path.relative_to(self.folder).parts for path in files], contents_digest(files)).encode()


def _files(top: Path) -> list[Path]:
    return sorted(path for path in top.rglob("*") if path.is_file() and "__pycache__" not in path.parts)


def _mirror(source: Path, target: Path, put: Callable[[Path, Path], None]) -> None:
    for path in _files(source):
        put(path, target / path.relative_to(source))
