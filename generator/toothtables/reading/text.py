"""Reading a user's file as text."""

from pathlib import Path

from toothtables.problems import InputError


def read_text(path: Path) -> str:
    """A file's text, with Unix line endings."""
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as problem:
        raise InputError(f"{path}: {problem.strerror}. Check the path.") from None
