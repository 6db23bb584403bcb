"""Digests that key the caches."""

import hashlib
from functools import cache

from toothtables.resources import PACKAGE


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:24]


@cache
def source_digest(*packages: str) -> str:
    """Changes whenever the code of these subpackages does."""
    return digest(*(path.read_bytes() for package in packages for path in sorted((PACKAGE / package).rglob("*.py"))))
