"""Replacing and removing files. Windows' refusals are played here by the calls that meet them."""

import os
import stat
from pathlib import Path
from types import SimpleNamespace

import pytest

from toothtables.common.files import check_page_path, contents, is_link, remove_folder, replace_file
from toothtables.common.problems import InputError


def refuse(*_, **__):
    raise PermissionError(13, "Access is denied")


def test_a_replaced_file_keeps_its_link_and_its_permissions(tmp_path):
    real, link = tmp_path / "real.html", tmp_path / "link.html"
    real.write_text("old")
    real.chmod(0o640)
    link.symlink_to(real.name)
    replace_file(link, b"new")
    assert (link.is_symlink(), real.read_text(), stat.S_IMODE(real.stat().st_mode)) == (True, "new", 0o640)
    assert sorted(tmp_path.iterdir()) == [link, real]


def test_a_file_that_a_viewer_holds_is_refused_before_the_work_and_after_it(tmp_path, monkeypatch):
    sheet, opened = tmp_path / "sheet.pdf", Path.open
    sheet.write_text("old")
    monkeypatch.setattr(Path, "open", lambda path, *a, **k: (refuse if path == sheet else opened)(path, *a, **k))
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(InputError, match=r"--report: .* is open in another program"):
        check_page_path(sheet, [".pdf"], "--report")
    with pytest.raises(InputError, match="is open in another program"):
        replace_file(sheet, b"new")
    assert list(tmp_path.iterdir()) == [sheet]


def test_a_folder_is_removed_with_its_read_only_files_and_not_with_what_it_links_to(tmp_path, monkeypatch):
    folder, outside, unlink = tmp_path / "workshop", tmp_path / "outside", os.unlink
    (folder / "site").mkdir(parents=True)
    for file in (folder / "site/page", outside):
        file.write_text("")
        file.chmod(0o444)
    (folder / "site/link").symlink_to(outside)

    def as_on_windows(name, **where):
        (unlink if os.lstat(name, **where).st_mode & stat.S_IWUSR else refuse)(name, **where)

    monkeypatch.setattr(os, "unlink", as_on_windows)
    remove_folder(folder)
    assert (list(tmp_path.iterdir()), stat.S_IMODE(outside.stat().st_mode)) == ([outside], 0o444)


def test_a_junction_is_a_link_and_is_not_followed(tmp_path, monkeypatch):
    junction, lstat = tmp_path / "junction", Path.lstat
    (junction / "inner").mkdir(parents=True)
    as_windows_tells = SimpleNamespace(st_mode=stat.S_IFDIR, st_reparse_tag=0xA0000003)
    monkeypatch.setattr(Path, "lstat", lambda path: as_windows_tells if path == junction else lstat(path))
    assert (is_link(junction), is_link(tmp_path), list(contents(tmp_path))) == (True, False, [junction])
