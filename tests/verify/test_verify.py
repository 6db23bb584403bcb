"""`verify` passes what a build wrote, and no edition in which one digit is changed."""

import re
import shutil
import subprocess
import sys
from html import escape

import pytest
from pypdf import PdfReader, PdfWriter
from pypdfium2 import PdfDocument

from data_editions import each_digit_changed, edited, faults, rows_of
from running import ROOT, run, run_json
from toothtables.companions import COMPANIONS
from toothtables.tables.built import open_edition
from toothtables.typesetting.pdf import write_pdf
from toothtables.verify.shares import check_subject

# Few selections keep each verification short. Every other setting differs in kind from the default's.
UNUSUAL = """
name = "Works 7"
series = "R5"
strides = [1]
errors_against = "exact"
[limits]
max_sum = 64
forbidden_teeth = [23, 31]
[grades]
"=loose 2" = [-2, 3]
precise-3 = [-0.5, 0.9]
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory, shared_build):
    profile = tmp_path_factory.mktemp("verify") / "works.toml"
    profile.write_text(UNUSUAL)
    return shared_build("unusual", "--profile", profile, "--formula", "3", "--formula", "2x2")


@pytest.fixture
def part(built, tmp_path):
    """A copy of the edition with only some of its parts."""

    def copy(*parts):
        for name in parts:
            shutil.copytree(built / name, tmp_path / name)
        return tmp_path

    return copy


def printed_row(folder):
    return next(row for row in rows_of(folder) if row["formula"] == "2x2" and row["selected"] == "accurate")


def test_it_imports_none_of_the_arithmetic_that_it_checks():
    code = (
        "import importlib, pkgutil, sys, toothtables.verify as v\n"
        "for module in pkgutil.walk_packages(v.__path__, v.__name__ + '.'): importlib.import_module(module.name)\n"
        "print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "toothtables.verify.edition" in loaded
    assert [
        name
        for name in loaded
        if re.match(r"toothtables\.(kinematics|search|standards|strength|tables\.rows|companions)\b", name)
    ] == []


def test_the_default_profile_passes(sample_edition):
    answer = run_json("verify", sample_edition, "--sample", "4")
    assert answer["faults"] == []
    assert re.search(r"4 of the 240 small tables.*The site in en, ru.*The handbooks in en, ru", str(answer["checked"]))
    assert "this edition is partial" in answer["not_checked"][0]


def test_an_unusual_profile_passes_with_every_table_solved_again(built):
    answer = run_json("verify", built)
    assert answer["fault_count"] == 0
    assert "30 of the 30 small tables, solved again by brute force (seed 0)." in answer["checked"]
    assert {row["grade"] for row in rows_of(built)} >= {"'=loose 2", "precise-3"}


def test_a_changed_digit_exits_1_and_names_the_row(part):
    folder = part("data")
    row = printed_row(folder)
    with edited(
        folder / "data/rows.csv",
        lambda text: text.replace(f"{row['input_speed']},{row['label']}", f"1.000000,{row['label']}"),
    ):
        answer = run("verify", folder, "--sample", "0", code=1).stdout
    assert f"row {row['label']}: input_speed is 1.000000, but the teeth give {row['input_speed']}" in answer
    assert "has 1 fault." in answer
    assert "The site: the edition has none." in answer


@pytest.mark.parametrize(
    ("name", "pattern"),
    [
        ("data/1.58-2x2.js", r"\[{size},{scatter}.*?\]"),
        ("compare/1.58-4.js", r"\[{size},{scatter}.*?\]"),
        ("tables/1.58/2x2.html", r'<tr data-label="{label}".*?</tr>'),
        ("ru/tables/1.58/2x2.html", r'<td class="size">{size}</td>.*?</tr>'),
    ],
)
def test_every_digit_of_a_row_on_the_site_counts(part, name, pattern):
    folder = part("data", "site")
    row = printed_row(folder)
    pattern = pattern.format(size=row["size"], scatter=float(row["scatter"]), label=row["label"])
    for place in each_digit_changed(folder / "site" / name, pattern):
        found = faults(folder)
        assert all(f"site/{name}" in fault for fault in found)
        assert any(row["label"] in fault or f"row [{row['size']}," in fault for fault in found), place


def test_a_mark_that_is_not_due_counts(part):
    folder = part("data", "site")
    marked = '<small class="flag misses_tolerance"></small></p></td>'
    with edited(folder / "site/tables/1.58/2x2.html", lambda text: text.replace("</p></td>", marked)):
        assert any(fault.endswith("the mark misses_tolerance is not due") for fault in faults(folder))


def test_the_finders_own_copy_of_the_series_counts(part):
    folder = part("data", "site")
    with edited(folder / "site/ru/index.html", lambda text: text.replace("2.5,4.0", "2.5,4.1")):
        assert faults(folder) == ["site/ru/index.html: the finder's setting 'terms' is not the manifest's"]


def test_a_changed_figure_in_print(part):
    folder = part("data", "pdf")
    volume, row = folder / "pdf/ru/phi-1.58.pdf", printed_row(folder)
    text = "\n".join(page.get_textpage().get_text_range() for page in PdfDocument(volume.read_bytes()))
    before, label, after = text.rpartition(row["label"])
    scatter, pair = f"{float(row['scatter']):.2f}".replace(".", ","), row["teeth"].split(",")[0]
    for old, new, expected in [
        (pair, pair, []),
        (f" {scatter} ", " 9,87 ", ["has 9,87"]),
        (pair, "17/17", ["has the teeth"]),
    ]:
        changed = new.join(before.rsplit(old, 1)) + label + after
        write_pdf(f'<meta charset="utf-8"><pre style="font-size: 3pt">{escape(changed)}</pre>', volume)
        found = [fault.partition(f"row {label}: ")[2] for fault in faults(folder)]
        assert len(found) == len(expected)
        assert all(map(str.startswith, found, expected))


def test_a_lost_page_and_a_lost_or_damaged_volume(part):
    folder = part("data", "pdf")
    volume, writer = folder / "pdf/en/phi-1.58.pdf", PdfWriter()
    for page in PdfReader(volume).pages[:-1]:
        writer.add_page(page)
    writer.write(volume)
    (folder / "pdf/ru/phi-1.58.pdf").unlink()
    (folder / "pdf/ru/introduction.pdf").write_text("not a PDF")
    found = "\n".join(faults(folder))
    assert f"pdf/en/phi-1.58.pdf, row {rows_of(folder, ['rows.csv'])[-1]['label'].rpartition('-')[0]}" in found
    assert "pdf/ru/phi-1.58.pdf: was written by the build, and is missing" in found
    assert "pdf/ru/introduction.pdf cannot be read" in found


def test_the_parts_must_belong_together(part):
    folder = part("data", "site")
    with edited(folder / "site/.edition.json", lambda text: text.replace('"fingerprint": "', '"fingerprint": "0')):
        assert faults(folder) == ["site/: belongs to another edition than data/"]
    with edited(folder / "site/downloads/rows.csv", lambda text: text[:-2]):
        assert faults(folder) == ["site/downloads/rows.csv: differs from the edition's own file"]


def test_a_site_alone_and_a_data_folder_alone(part, built):
    assert faults(part("site")) == []
    assert faults(built / "data") == []


def test_a_folder_that_is_no_edition(tmp_path):
    (tmp_path / "notes.txt").write_text("")
    assert "is no edition" in run("verify", tmp_path, code=2).stderr
    assert "is a file" in run("verify", tmp_path / "notes.txt", code=2).stderr
    assert "does not exist" in run("verify", tmp_path / "nothing", code=2).stderr


@pytest.mark.edition
def test_a_changed_digit_in_any_companion_table(tmp_path):
    shutil.copytree(ROOT / "output/data", tmp_path / "data")
    with open_edition(tmp_path) as edition:
        for name in edition.manifest.companions:
            own = next(each for each in COMPANIONS if name.startswith(each.name[:4]))
            with edited(tmp_path / f"data/{name}.csv", lambda text: re.sub(r"(\d)(\D*)$", _other_digit, text)):
                assert f"{name}.csv" in str(check_subject(edition, own.name, own.check).faults)


def _other_digit(match):
    return f"{(int(match[1]) + 1) % 10}{match[2]}"
