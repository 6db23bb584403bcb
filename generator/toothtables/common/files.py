"""Writing a file that the user named: checked beforehand, and written whole or not at all."""

import errno
import os
import shutil
import stat
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from toothtables.common.problems import InputError

FULL_DISK = (errno.ENOSPC, errno.EDQUOT)
_HELD_OPEN = "is open in another program. Close it there, or name another file."
_JUNCTION = 0xA0000003  # the tag of Windows' own link to a folder
_ROOM = 10_000_000  # bytes: more than any library's temporary file


def check_page_path(path: Path, suffixes: Sequence[str], place: str) -> None:
    """Refuse a file that could not be written, before any work is spent on it."""
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{place}: {path} does not end in {' or '.join(suffixes)}. Name it like report{suffixes[0]}.")
    if path.is_dir():
        raise InputError(f"{place}: {path} is a folder. Name a file.")
    if not path.parent.is_dir():
        raise InputError(f"{place}: there is no folder {path.parent}. Make it, or name another.")
    target = Path(os.path.realpath(path))
    if not os.access(target.parent, os.W_OK) or (target.exists() and not os.access(target, os.W_OK)):
        raise InputError(f"{place}: {path} cannot be written. Check the permissions, or name another file.")
    if _is_held_open(target):
        raise InputError(f"{place}: {path} {_HELD_OPEN}")


def _is_held_open(path: Path) -> bool:
    """Windows lets nobody write to a file that a viewer has open, whatever its permissions."""
    if not (path.is_file() and os.access(path, os.W_OK)):
        return False
    try:
        path.open("r+b").close()
    except PermissionError:
        return True
    return False


def replace_file(path: Path, content: bytes) -> None:
    """A full disk or Ctrl-C leaves the file that was there. A link stays a link, and the permissions stay too."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{os.getpid()}.draft")
    try:
        draft.write_bytes(content)
        with suppress(OSError):  # the file is new, or its disk keeps no permissions
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as problem:
        if isinstance(problem, PermissionError) and _is_held_open(target):
            raise InputError(f"{path} {_HELD_OPEN}") from None
        raise OSError(problem.errno, problem.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def create_file(path: Path, content: bytes) -> None:
    """Raises `FileExistsError` rather than replace a file. A full disk leaves nothing."""
    path.touch(exist_ok=False)
    try:
        replace_file(path, content)
    except BaseException:
        path.unlink()
        raise


@contextmanager
def writing_in(folder: Path) -> Iterator[None]:
    """Name the full disk: a failed write names no file, and a failed copy names its source."""
    try:
        yield
    except OSError as problem:
        if problem.errno not in FULL_DISK:
            raise
        # Libraries write to the temporary folder too.
        places = folder, Path(tempfile.gettempdir())
        full = min(places, key=lambda place: min(shutil.disk_usage(place).free, _ROOM) if place.exists() else 0)
        raise OSError(problem.errno, problem.strerror, str(full)) from None


def is_link(path: Path) -> bool:
    """A symbolic link, or a junction on Windows."""
    return path.is_symlink() or (path.exists() and getattr(path.lstat(), "st_reparse_tag", 0) == _JUNCTION)


def contents(folder: Path) -> Iterator[Path]:
    """All that lies in a folder and below it, each folder before its own. A link is listed, and not followed."""
    for path in folder.iterdir() if folder.is_dir() else ():
        yield path
        if not is_link(path):
            yield from contents(path)


def remove_folder(folder: Path) -> None:
    """With what is read-only in it, which Windows would refuse to delete. One that is not there is no fault."""
    try:
        shutil.rmtree(folder)
    except FileNotFoundError:
        pass
    except PermissionError:
        for path in contents(folder):
            if not is_link(path):
                path.chmod(path.stat().st_mode | stat.S_IWUSR)
        shutil.rmtree(folder)


def copy_file(file: Path, place: Path) -> None:
    """A copy that can be edited by itself."""
    _vacate(place)
    shutil.copyfile(file, place)


def link_or_copy(file: Path, place: Path) -> None:
    """A second name for the same bytes. An edit shows under both, so only one of them may be a user's to open."""
    _vacate(place)
    try:
        os.link(file, place)
    except OSError:  # another disk, or a file system without hard links
        copy_file(file, place)


def _vacate(place: Path) -> None:
    """A name that is there already may be a link, and writing to it would change another file."""
    place.parent.mkdir(parents=True, exist_ok=True)
    place.unlink(missing_ok=True)
