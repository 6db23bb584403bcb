"""Running the installed command."""

import json
import shutil
import subprocess
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMAND = shutil.which("toothtables", path=sysconfig.get_path("scripts"))


def run(*arguments, code=0, cwd=ROOT, env=None):
    """Run `toothtables`, and expect an exit code and no traceback."""
    done = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", cwd=cwd, env=env)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == code, done.stderr or done.stdout
    return done


def run_json(*arguments, code=0, cwd=ROOT):
    return json.loads(run(*arguments, "--format", "json", code=code, cwd=cwd).stdout)
