"""The machine code that numba keeps on disk."""

import os
import subprocess
import sys
from unittest.mock import patch

import pytest
from numba.core.registry import cpu_target

from toothtables.companions.change_gears import kernel as change_gears
from toothtables.search import compiled, kernel, windows

PART = "from toothtables.search.compiled import compiled\nSTEP = {}\n@compiled\ndef part(x): return x + STEP\n"
ENTRY = """import logging, parts
from toothtables.search.compiled import entry_point
logging.basicConfig(level="INFO")
@entry_point
def whole(x): return parts.part(x)
print(whole(1))
"""


def test_a_damaged_or_outdated_kernel_is_compiled_again(tmp_path):
    def answer():
        env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
        done = subprocess.run([sys.executable, "-B", tmp_path / "entry.py"], capture_output=True, text=True, env=env)
        assert done.returncode == 0, done.stderr
        return int(done.stdout), "Compiling" in done.stderr

    (tmp_path / "entry.py").write_text(ENTRY)
    (tmp_path / "parts.py").write_text(PART.format(1))
    assert answer() == (2, True)
    for suffix, kept in (("nbi", 0), ("nbi", 60), ("nbc", 0), ("nbc", 500)):
        (file,) = tmp_path.rglob(f"*.{suffix}")
        file.write_bytes(file.read_bytes()[:kept])
        assert answer() == (2, True)
    assert answer() == (2, False)
    (tmp_path / "parts.py").write_text(PART.format(2))
    assert answer() == (3, True)
    # A save that failed after the index was written: the new key names a file that holds the old code.
    old, new = sorted(tmp_path.rglob("*.nbc"))
    new.write_bytes(old.read_bytes())
    assert answer() == (3, True)


def test_a_file_that_another_process_holds_is_a_miss_and_flushes_nothing():
    cache = compiled._KernelCache(compiled.code_used)
    with patch.object(cache, "_load_overload", side_effect=PermissionError), patch.object(cache, "flush") as flush:
        assert cache.load_overload((), cpu_target.target_context) is None
    flush.assert_not_called()


def test_the_key_reaches_a_constant_of_another_file(monkeypatch):
    before = list(compiled.code_used(kernel.search_front.py_func))
    monkeypatch.setattr(windows, "math", type(sys)("math"))
    assert list(compiled.code_used(kernel.search_front.py_func)) != before


@pytest.mark.parametrize("module", [kernel, change_gears])
def test_the_key_is_the_same_in_every_process(module):
    entries = [each.py_func for each in vars(module).values() if isinstance(each, compiled.Dispatcher)]
    assert entries and " at 0x" not in repr([list(compiled.code_used(each)) for each in entries])
