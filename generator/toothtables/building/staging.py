"""The output folder: one build at a time, and the last edition whole until the next is.

A build writes into a workshop folder and then swaps the parts in. Each part's stamp lists the files that the build
wrote; any other file there is the user's, and moves into the new part.
"""

import json
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock, Timeout

from toothtables.common.files import contents, is_link, remove_folder, writing_in
from toothtables.common.problems import InputError

PARTS = ("data", "site", "pdf")
STAMP = ".edition.json"


@dataclass(frozen=True)
class Output:
    folder: Path

    @property
    def own(self) -> Path:
        return self.folder / ".toothtables"

    @property
    def cache(self) -> Path:
        return self.own / "cache"

    @property
    def workshop(self) -> Path:
        return self.own / "workshop"

    @property
    def _last(self) -> Path:
        """The parts being replaced. While it exists, a swap is unfinished."""
        return self.workshop / "last"

    def staged(self, part: str) -> Path:
        return self.workshop / part

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Hold the folder, with an empty workshop."""
        if self.folder.exists() and not self.folder.is_dir():
            raise InputError(f"--out: {self.folder} is a file. Name a folder.")
        self.own.mkdir(parents=True, exist_ok=True)
        try:
            lock = FileLock(self.own / "lock").acquire(timeout=0)
        except Timeout:
            raise InputError(
                f"--out: another build is writing to {self.folder}. Wait, or use another folder."
            ) from None
        with lock:
            self._clear_workshop()
            self.workshop.mkdir()
            try:
                with writing_in(self.folder):
                    yield
            finally:
                self._clear_workshop()

    def fingerprint(self, part: str) -> str | None:
        """Which edition a part belongs to, or None where no build wrote one."""
        return _read_stamp(self.folder / part)[0]

    def written(self, part: str) -> list[Path]:
        """The files of a part that a build wrote and that are still there."""
        place = self.folder / part
        return [place / name for name in sorted(_files(place) & set(_read_stamp(place)[1]))]

    def check_room(self, parts: Sequence[str], fingerprint: str) -> None:
        """Refuse a build that would leave the parts disagreeing, or that has nowhere to put one."""
        for part in parts:
            place = self.folder / part
            if is_link(place) or place.is_file():
                raise InputError(f"--out: {place} is a file or a link, not a folder. Move it, or use another --out.")
        stale = [part for part in PARTS if part not in parts and self.fingerprint(part) not in (None, fingerprint)]
        if stale:
            raise InputError(
                f"--only: the {' and '.join(stale)} in {self.folder} would be left from another edition (other "
                f"settings, formulas, languages or version) and would disagree with this one. "
                f"Use --only {','.join(part for part in PARTS if part in (*parts, *stale))}, or another --out."
            )

    def swap_in(self, parts: Sequence[str], fingerprint: str) -> None:
        for part in parts:
            staged = self.staged(part)
            stamp = {"fingerprint": fingerprint, "files": sorted(_files(staged))}
            for name in self._users_files(self.folder / part):
                if any(path.is_file() for path in (staged / name).parents) or (staged / name).exists():
                    raise InputError(
                        f"--out: {self.folder / part / name} is in the way, and no build is known to have written it. "
                        "Move it, or use another --out."
                    )
            (staged / STAMP).write_text(json.dumps(stamp, indent=1) + "\n", encoding="utf-8", newline="")
        with _uninterrupted():
            self._last.mkdir()
            try:
                self._swap()
            except InputError:
                self._last.rmdir()  # all is back in its place, so there is no swap to finish
                raise
            self._clear_workshop()

    def _swap(self) -> None:
        """Rename every stamped part into place or, where one folder will not move, none."""
        moves = []
        for part in PARTS:
            place = self.folder / part
            if self.staged(part).joinpath(STAMP).exists():
                moves += [(part, place, self._last / part)] * place.exists() + [(part, self.staged(part), place)]
        for done, (part, old, new) in enumerate(moves):
            try:
                old.rename(new)
            except OSError as problem:
                for _, back, moved in reversed(moves[:done]):
                    moved.rename(back)
                raise InputError(
                    f"--out: {self.folder / part} cannot be replaced ({problem.strerror}), so nothing was changed. "
                    "Close any file in it that is open, and build again. If it is a mount point, use another --out."
                ) from None

    def _clear_workshop(self) -> None:
        """Finish any swap that was begun, even by a build that was killed, and then throw the rest away."""
        last = self._last
        if last.is_dir():
            self._swap()
            for part in PARTS:
                for name in self._users_files(last / part):
                    (self.folder / part / name).parent.mkdir(parents=True, exist_ok=True)
                    (last / part / name).rename(self.folder / part / name)
            last.rename(self.workshop / "spent")  # half deleted, it would have no stamp to tell whose files are whose
        remove_folder(self.workshop)

    @staticmethod
    def _users_files(part: Path) -> list[str]:
        return sorted(_files(part) - {STAMP, *_read_stamp(part)[1]})


def _files(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in contents(folder) if is_link(path) or not path.is_dir()}


def _read_stamp(part: Path) -> tuple[str | None, list[str]]:
    try:
        stamp = json.loads((part / STAMP).read_bytes())
        return str(stamp["fingerprint"]), [str(name) for name in stamp["files"]]
    except (OSError, ValueError, KeyError, TypeError):
        return None, []


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ignore Ctrl-C for the moment that the swap takes."""
    stops = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    handlers = {stop: signal.signal(stop, signal.SIG_IGN) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler)
