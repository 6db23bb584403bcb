"""What every command shares: closed pipes, full disks and repeated options."""

import os
import resource
import subprocess
import sys

import pytest

from running import COMMAND, ROOT, run


@pytest.mark.parametrize("buffered", [True, False])
@pytest.mark.parametrize(
    ("arguments", "code"),
    [(["check", "examples/published-36.toml"], 0), (["check", "examples/course-mill.toml"], 1), (["--help"], 0)],
)
def test_a_closed_pipe_changes_no_exit_code(arguments, code, buffered):
    reader, writer = os.pipe()
    os.close(reader)
    env = os.environ | {"PYTHONUNBUFFERED": "" if buffered else "1"}
    assert subprocess.run([COMMAND, *arguments], stdout=writer, stderr=writer, cwd=ROOT, env=env).returncode == code
    os.close(writer)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_an_answer_that_cannot_be_written_says_where():
    with open("/dev/full", "w") as full:  # noqa: PTH123
        done = subprocess.run([COMMAND, "profiles"], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr == "Error: standard output: No space left on device. Free some room on that disk.\n"


@pytest.mark.parametrize(
    "arguments",
    [["profiles", "--new", "own.toml"], ["check", ROOT / "examples/published-36.toml", "--report", "own.html"]],
)
def test_a_failed_write_names_the_file_and_leaves_nothing(tmp_path, arguments):
    def no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    env = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run([COMMAND, *arguments], cwd=tmp_path, env=env, capture_output=True, preexec_fn=no_room)
    assert done.returncode == 2 and done.stderr.decode().startswith(f"Error: {arguments[-1]}: ")
    assert list(tmp_path.iterdir()) == []


def test_the_last_of_a_repeated_option_wins_with_a_warning():
    done = run("planetary", "--ratio", 5, "--ratio=6", "--top", 1, "--top", 1)
    assert done.stdout == run("planetary", "--ratio", 6, "--top", 1).stdout
    assert done.stderr == "Warning: --ratio is given more than once. Only the last, 6, counts.\n"
    assert "Warning" not in run("axis", "--tolerance", 0.01, "--tolerance", 0.02).stderr


@pytest.mark.parametrize(
    ("arguments", "quoted"),
    [
        ("check mill.toml --module 2 3 3 4 --gears", '--module "2 3 3 4"'),
        ("check --module=2 3 3 4 mill.toml", '--module "2 3 3 4"'),
        ("design --first 45 --power 7.5 kW --steps 12", '--power "7.5 kW"'),
    ],
)
def test_a_value_with_spaces_is_told_to_take_quotes(arguments, quoted):
    assert f"needs quotes. Write {quoted}." in run(*arguments.split(), code=2).stderr


def test_help_loads_nothing_heavy():
    code = "import sys, toothtables.cli.app; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "toothtables.companions.axis.command" in loaded
    assert {"numpy", "numba", "pandas", "pydantic", "jinja2", "weasyprint", "ezdxf"} & set(loaded) == set()
