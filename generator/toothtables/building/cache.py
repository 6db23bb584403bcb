"""Search results kept between builds. Whatever is damaged or missing is simply computed again."""

import hashlib
import json
import os
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_CHECK_BYTES = hashlib.sha256().digest_size


@dataclass(frozen=True)
class Cache:
    """A file for each key: a checksum, then compressed JSON. It is data only, so a copied cache can run nothing."""

    folder: Path

    def has(self, key: str) -> bool:
        return self._read(key) is not None

    def fetch(self, key: str, compute: Callable[[], Any]) -> Any:
        body = self._read(key)
        if body is None:
            body = zlib.compress(json.dumps(compute(), separators=(",", ":")).encode())
            self.folder.mkdir(parents=True, exist_ok=True)
            unfinished = self.folder / f"{key}.{os.getpid()}.part"
            try:
                unfinished.write_bytes(_checksum(key, body) + body)
                unfinished.replace(self.folder / key)
            finally:
                unfinished.unlink(missing_ok=True)
        return json.loads(zlib.decompress(body))

    def _read(self, key: str) -> bytes | None:
        try:
            stored = (self.folder / key).read_bytes()
        except OSError:
            return None
        body = stored[_CHECK_BYTES:]
        return body if stored[:_CHECK_BYTES] == _checksum(key, body) else None


def _checksum(key: str, body: bytes) -> bytes:
    # With the key in it, a sound file under another's name counts as damaged too.
    return hashlib.sha256(key.encode() + body).digest()
