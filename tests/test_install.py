"""`make`'s install step, with pip and a folder of made-up wheels."""

import re
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from running import ROOT


@pytest.mark.parametrize(("pin", "installed", "falls_back"), [("1.0", "1.0", False), ("3.0", "2.0", True)])
def test_a_pin_with_no_wheel_falls_back_on_the_range(tmp_path, pin, installed, falls_back):
    for version in ("1.0", "2.0"):
        with zipfile.ZipFile(tmp_path / f"sample-{version}-py3-none-any.whl", "w") as wheel:
            about = f"sample-{version}.dist-info"
            wheel.writestr(f"{about}/METADATA", f"Metadata-Version: 2.1\nName: sample\nVersion: {version}\n")
            wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
            wheel.writestr(f"{about}/RECORD", "")
    (tmp_path / "sample-3.0.tar.gz").write_bytes(b"a source archive that cannot be built")
    (tmp_path / "pins.txt").write_text(f"sample=={pin}\n")
    pip = ["--no-index", "--find-links", ".", "--target", "lib", "sample>=1"]
    command = ["sh", ROOT / "scripts/install.sh", sys.executable, "pins.txt", *pip]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert (tmp_path / f"lib/sample-{installed}.dist-info").is_dir()
    assert ("Falling back on the ranges" in done.stderr) == falls_back


@pytest.mark.parametrize("name", ["numba", "weasyprint"])
def test_a_library_whose_private_parts_are_used_is_held_below_its_next_release(name):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (allowed,) = (each.specifier for each in map(Requirement, project["dependencies"]) if each.name == name)
    major, minor, *_ = Version(metadata.version(name)).release
    assert metadata.version(name) in allowed
    assert (f"{major + 1}.0" if major else f"0.{minor + 1}") not in allowed


def test_the_requests_made_while_installing_reach_every_compiled_search():
    script = """
import importlib, sys
from toothtables.cli.app import app
from toothtables.cli.compiling import REQUESTS
for request in REQUESTS.values():
    app(request.split(), standalone_mode=False)
for module, name in (each.split(":") for each in sys.argv[1:]):
    assert getattr(importlib.import_module(module), name).signatures, name
"""
    entry_points = [
        f"{'.'.join(path.relative_to(ROOT / 'generator').with_suffix('').parts)}:{name}"
        for path in (ROOT / "generator").rglob("*.py")
        for name in re.findall(r"^@entry_point\ndef (\w+)", path.read_text("utf-8"), re.MULTILINE)
    ]
    done = subprocess.run([sys.executable, "-c", script, *entry_points], capture_output=True, encoding="utf-8")
    assert entry_points and done.returncode == 0, done.stderr
