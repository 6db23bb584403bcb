"""`toothtables build`: what it writes, and what it leaves when something goes wrong."""

import csv
import errno
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from rich.progress import Progress

import calling
from running import COMMAND, ROOT, run
from toothtables import __version__
from toothtables.building import finished, publishing
from toothtables.building.staging import Output
from toothtables.building.workers import Workers
from toothtables.common.files import copy_file, link_or_copy
from toothtables.tables import catalogue
from volumes import NO_READY

SMALL = ["--phi", "2", "--formula", "3x2", "--formula", "2x2"]
DATA = [*SMALL, "--only", "data"]


def contents(out, *parts):
    files = (path for part in parts for path in (out / part).rglob("*") if path.is_file())
    return {path.relative_to(out): path.read_bytes() for path in files}


def profile(folder, text):
    (folder / "own.toml").write_text(text, encoding="utf-8")
    return ["--profile", folder / "own.toml"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    out = tmp_path_factory.mktemp("built")
    done = calling.build("--out", out, *SMALL, "--lang", "en")
    assert "240 tables of 2 formulas: 240 to search" in done.stderr and "Searching the tables" in done.stderr
    assert f"Open {out / 'site/index.html'} first" in done.stdout
    assert f"The book to print is {out / 'pdf/en/handbook.pdf'}" in done.stdout
    return out


@pytest.fixture
def out(built, tmp_path):
    return shutil.copytree(built, tmp_path / "out")


def test_the_manifest(built):
    manifest = json.loads((built / "data/manifest.json").read_text(encoding="utf-8"))
    rows = list(csv.DictReader((built / "data/rows.csv").open(encoding="utf-8")))
    assert (manifest["format"], manifest["version"], manifest["whole"]) == (1, __version__, False)
    assert manifest["profile"]["limits"]["max_sum"] == 120 and len(manifest["profile"]["series"]) == 40
    assert (manifest["counts"]["tables"], manifest["counts"]["rows"]) == (160, len(rows))
    assert [(each["formula"], each["practical"]) for each in manifest["catalogue"]] == [("2x2", 436), ("3x2", 318)]


def test_the_data_hold_what_table_prints(built):
    printed = run("table", "--phi", 2, "--formula", "3x2", "--first", 45, "--format", "csv").stdout
    lines = (built / "data/rows.csv").read_text(encoding="utf-8").splitlines()
    assert printed.splitlines() == [lines[0], *(line for line in lines if line.startswith("2,3x2,45,"))]


def test_two_builds_are_the_same_whatever_the_jobs(built, tmp_path):
    run("build", "--out", tmp_path, *SMALL, "--lang", "en", "--jobs", 2)
    first, second = (contents(each, "data", "pdf", "site") for each in (built, tmp_path))
    assert first.keys() == second.keys() and any(name.suffix == ".pdf" for name in first)
    assert [name for name in first if first[name] != second[name]] == []


def test_the_cache_is_keyed_on_what_affects_the_search(tmp_path):
    def searched(text):
        return calling.build("--out", tmp_path, *DATA, *profile(tmp_path, text)).stderr.split(": ")[1].split()[0]

    assert searched('name = "a"') == "240"
    assert searched('name = "b"\ntitle = "Another"\npaper = "Letter"') == "0"
    for text in ("[rules]\nshaft_clearance = 15", 'series = "R40U"', 'errors_against = "exact"'):
        assert searched(text) == "240"


def test_a_damaged_cache_is_computed_again(built, out):
    first, second = sorted(filter(Path.is_file, Output(out).cache.iterdir()))
    (Output(out).cache / "finished/data/rows.csv").write_text("phi")
    second.write_bytes(first.read_bytes())
    first.write_bytes(first.read_bytes()[:-9])
    assert "240 to search" in calling.build("--out", out, *DATA, "--lang", "en").stderr
    assert contents(out, "data") == contents(built, "data")


def test_a_rebuild_takes_finished_parts_from_the_cache_unless_they_were_edited(built, out):
    def rebuilt():
        said = calling.build("--out", out, *SMALL, "--lang", "en").stderr
        assert contents(out, "data", "site", "pdf") == contents(built, "data", "site", "pdf")
        return re.findall(r"Nothing has changed for (\w+)/", said)

    shutil.rmtree(out / "pdf")
    assert rebuilt() == ["data", "pdf", "site"]
    (out / "site/index.html").write_text("edited in place, and so in the cache too")
    assert rebuilt() == ["data", "pdf"]


def test_files_that_a_user_may_open_share_no_inode(out):
    calling.build("--out", out, *SMALL, "--lang", "en")
    (out / "pdf").rename(out / "pdf-kept")
    calling.build("--out", out, *SMALL, "--lang", "en")
    inodes = [(out / path).stat().st_ino for path in contents(out, "data", "site", "pdf", "pdf-kept")]
    assert len(set(inodes)) == len(inodes)
    with (out / "pdf/en/handbook.pdf").open("ab") as book:
        book.write(b"% a note\n")
    assert "site/downloads/en/handbook.pdf: differs" in calling.run("verify", out, "--sample", 0, code=1).stdout


@pytest.mark.parametrize("put", [link_or_copy, copy_file])
def test_a_link_that_was_left_behind_is_not_written_through(tmp_path, put):
    (tmp_path / "live").write_text("old")
    (tmp_path / "new").write_text("new")
    (tmp_path / "hard").hardlink_to(tmp_path / "live")
    (tmp_path / "soft").symlink_to(tmp_path / "live")
    for left in ("hard", "soft"):
        put(tmp_path / "new", tmp_path / left)
        assert ((tmp_path / "live").read_text(), (tmp_path / left).read_text()) == ("old", "new")


def test_letters_that_cannot_be_drawn_are_named_once(tmp_path):
    # No system has a font for U+10FFFD, and grades are set in the project's font alone.
    own = profile(tmp_path, 'title = "Tables \U0010fffd"\n[grades]\n"कम" = 5.2')
    said = calling.build("--out", tmp_path, "--phi", 2, "--formula", 2, "--only", "pdf", "--lang", "en", *own).stderr
    assert re.findall(r"shows a box for each: (.*) \(", said) == ["U+10FFFD", "क म"]


def test_a_changed_template_renews_only_the_parts_made_from_it(tmp_path, monkeypatch):
    monkeypatch.setitem(finished._SOURCES, "pdf", (tmp_path,))
    before = [finished.part_key(part) for part in ("data", "pdf")]
    (tmp_path / "page.html").write_text("new")
    assert [finished.part_key(part) == key for part, key in zip(("data", "pdf"), before, strict=True)] == [True, False]


def test_a_partial_build_that_would_disagree_is_refused(built, out):
    done = calling.build("--out", out, "--phi", "1.78", "--only", "data", code=2)
    assert "site and pdf" in done.stderr and "--only data,site,pdf" in done.stderr
    assert contents(out, "data", "site", "pdf") == contents(built, "data", "site", "pdf")


def test_a_rebuild_keeps_the_users_files_and_drops_its_own(out):
    own = [out / "notes.txt", out / "site/CNAME", out / "pdf/en/mine/drawing.pdf", out / "data/mine.csv"]
    for path in own:
        path.parent.mkdir(exist_ok=True)
        path.write_text(path.name)
    calling.build("--out", out, "--phi", "1.78", "--formula", "2", "--lang", "en")
    assert [path.read_text() for path in own] == [path.name for path in own]
    assert (out / "pdf/en/phi-1.78.pdf").exists() and not (out / "pdf/en/phi-2.pdf").exists()


def test_a_users_file_is_never_overwritten(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/rows.csv").write_text("mine")
    assert "rows.csv is in the way" in calling.build("--out", tmp_path, *DATA, code=2).stderr
    assert contents(tmp_path, "data") == {Path("data/rows.csv"): b"mine"}


def test_a_second_build_is_turned_away(out):
    with Output(out).locked():
        assert "another build" in calling.build("--out", out, *SMALL, code=2).stderr


@pytest.mark.skipif(os.name != "posix", reason="sends signals to a process group")
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_a_stopped_build_leaves_the_last_edition_and_resumes(built, out, stop, tmp_path):
    arguments = ["build", "--out", out, "--phi", "1.58", *profile(tmp_path, NO_READY)]
    build = subprocess.Popen(
        [COMMAND, *arguments],
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a test run in the background ignores it
    )
    while build.poll() is None and all(path.suffix == ".part" for path in Output(out).cache.glob("1.58-[0-9]*")):
        time.sleep(0.02)
    os.killpg(build.pid, getattr(signal, stop))
    said = build.communicate()[1]
    assert "Traceback" not in said and build.returncode == (130 if stop == "SIGINT" else -signal.SIGKILL)
    assert contents(out, "data", "site", "pdf") == contents(built, "data", "site", "pdf")
    for part in ("site", "pdf"):
        shutil.rmtree(out / part)
    said = calling.build(*arguments[1:], "--only", "data").stderr
    assert "2,000 tables" in said and "2,000 to search" not in said


def test_a_full_disk_leaves_the_last_edition(built, out, r40, monkeypatch):
    def fill(edition, folder):
        (folder / "rows.csv").write_text("phi,for")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(publishing, "write_data", fill)
    entries, workers = catalogue.entries(r40)[-1:], Workers(1, Progress(disable=True))
    with pytest.raises(OSError, match="No space"):
        publishing.build_edition(
            r40, entries, ["en"], ["data", "site", "pdf"], Output(out), workers, io.StringIO().write
        )
    assert contents(out, "data", "site", "pdf") == contents(built, "data", "site", "pdf")
    assert not Output(out).workshop.exists()


@pytest.mark.parametrize("renames", range(6))
def test_a_swap_cut_short_is_finished_by_the_next_build(tmp_path, monkeypatch, renames):
    def stage(output, text):
        for part in ("data", "site"):
            output.staged(part).mkdir(parents=True)
            (output.staged(part) / text).write_text(text)

    output = Output(tmp_path)
    stage(output, "old")
    output.swap_in(["data", "site"], "old")
    (tmp_path / "site/CNAME").write_text("mine")
    stage(output, "new")
    allowed, rename = iter(range(renames)), Path.rename
    with monkeypatch.context() as patch, pytest.raises(StopIteration):
        patch.setattr(Path, "rename", lambda old, new: (next(allowed), rename(old, new)))
        output.swap_in(["data", "site"], "new")
    with output.locked():
        names = {str(name) for name in contents(tmp_path, "data", "site") if not name.name.startswith(".")}
    assert names == {"data/new", "site/new", "site/CNAME"}


def test_a_missing_pango_is_reported_before_the_search(tmp_path):
    (tmp_path / "weasyprint.py").write_text("raise OSError('cannot load library libpango-1.0-0')")
    without = os.environ | {"PYTHONPATH": str(tmp_path)}
    done = run("build", "--out", tmp_path / "out", *SMALL, code=2, env=without)
    assert "Pango" in done.stderr and "to search" not in done.stderr
    run("build", "--out", tmp_path / "out", *SMALL, "--only", "data,site", "--lang", "en", "--jobs", 1, env=without)
    assert (tmp_path / "out/site/index.html").exists()


@pytest.mark.parametrize(
    ("arguments", "code", "said"),
    [
        (["--only", "pdfs"], 2, "data,site,pdf"),
        (["--lang", "de"], 2, "en,ru"),
        (["--phi", "1.5"], 2, "1.33, 1.41"),
        (["--phi", "1.26", "--formula", "2x3x3"], 1, "3x3x2"),
        (["--out", ROOT / "README.md"], 2, "is a file"),
    ],
)
def test_refusals(tmp_path, arguments, code, said):
    assert said in calling.build(*arguments, code=code, cwd=tmp_path).stderr
    assert list(tmp_path.iterdir()) == []


def test_a_wheel_builds_all_three_parts_away_from_the_checkout(tmp_path):
    def python(*arguments, **options):
        return subprocess.run([sys.executable, *map(str, arguments)], check=True, capture_output=True, **options).stdout

    # By way of the source archive, as an install from an index would go.
    python("-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", tmp_path / "lib", *tmp_path.glob("*.whl"))
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "lib")}}
    assert str(tmp_path).encode() in python("-c", "from toothtables.common.resources import SITE; print(SITE)", **away)
    # The same source gives the same kernel, which takes half a minute to compile.
    compiled = ROOT / "generator/toothtables/search/__pycache__"
    if compiled.is_dir():
        shutil.copytree(compiled, tmp_path / "lib/toothtables/search/__pycache__", dirs_exist_ok=True)
    python("-m", "toothtables", "build", "--phi", "2", "--formula", "2", "--jobs", "1", **away)
    written = ["data/rows.csv", "site/index.html", "site/ru/index.html", "pdf/en/phi-2.pdf", "pdf/ru/introduction.pdf"]
    assert [name for name in written if not (tmp_path / "output" / name).exists()] == []
