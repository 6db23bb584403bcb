"""`verify` reads every figure of the desk handbook's rows back from the PDF."""

import re
import shutil

import pytest
from pypdf import PdfWriter

import calling
from toothtables.building.fingerprint import as_built
from toothtables.publish.handbook import desk, lines
from toothtables.publish.handbook.faces import encode
from toothtables.typesetting.language import language
from toothtables.verify.edition import verify_edition
from toothtables.verify.report import Report
from volumes import NO_READY, small_edition

# The tolerance is tight enough for every row of the last page to miss it.
SETTINGS = "series = 'R5'\nstrides = [1]\nlanguages = ['ru']\n[textbook]\ntolerance = 1.5\n" + NO_READY
FORMULAS = ("4", "2x2", "3x2x(1+1)")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("desk")
    (folder / "works.toml").write_text(SETTINGS)
    narrowed = (f"--formula={formula}" for formula in FORMULAS)
    calling.build("--profile", "works.toml", "--out", "out", "--only", "data,pdf", *narrowed, cwd=folder)
    return folder / "out"


@pytest.fixture
def copy(built, tmp_path):
    for part in ("data", "pdf"):
        shutil.copytree(built / part, tmp_path / "out" / part)
    return tmp_path / "out"


def faults(folder):
    def grade_name(code, name):
        return language(code).grade(name)

    return verify_edition(folder, sample=0, seed=0, grade_name=grade_name, as_built=as_built, companions={}).faults


def test_a_changed_digit_or_mark_anywhere_in_a_line_is_found(copy, monkeypatch):
    # Rating the torques twenty times would take most of the time.
    monkeypatch.setattr("toothtables.verify.edition.check_torques", lambda *_: Report())
    path = copy / "pdf/ru/handbook.pdf"
    writer = PdfWriter(clone_from=path)
    stream = writer.pages[-1]["/Contents"][0].get_object()
    operators, mark = stream.get_data().decode(), encode("‡")[1:-1]
    line = next(line for line in operators.splitlines() if encode("1:1") in line)
    strings = re.finditer("<([0-9a-f]+)>", line)
    digits = [at + 3 for found in strings for at in range(*found.span(1), 4) if line.startswith("003", at)]
    changes = [line[:at] + str((int(line[at]) + 1) % 10) + line[at + 1 :] for at in digits[::3] if line[at].isdecimal()]
    changes += [line.replace("]TJ", f"{encode(' ' + sign)}]TJ") for sign in "†↑"]
    pages = [operators.replace(line, changed) for changed in [*changes, ""]]
    pages += [operators.replace(mark, other) for other in ("", encode("†‡")[1:-1])]  # said once, above the table
    assert len(pages) > 15
    for page in [operators, *pages]:
        stream.set_data(page.encode())
        writer.write(path)
        found = faults(copy)
        assert bool(found) == (page != operators)
        assert all(fault.startswith("pdf/ru/handbook.pdf") for fault in found)


@pytest.mark.parametrize(
    ("page", "fault"), [(-1, r"row 1.58-3x2x\(1\+1\)-10-T\d+: is missing"), (-4, "φ 1.58 with 4 speeds: is missing")]
)
def test_a_lost_page(copy, page, fault):
    writer = PdfWriter(clone_from=copy / "pdf/ru/handbook.pdf")
    del writer.pages[page]
    writer.write(copy / "pdf/ru/handbook.pdf")
    assert re.search(fault, "\n".join(faults(copy)))


def test_a_damaged_book_is_one_fault(copy):
    (copy / "pdf/ru/handbook.pdf").write_text("not a PDF")
    (fault,) = faults(copy)
    assert fault.startswith("pdf/ru/handbook.pdf cannot be read")


def test_rows_that_are_too_wide_for_one_line_pass(copy, tmp_path, monkeypatch):
    monkeypatch.setattr(lines, "_SIZES", (15.0,))
    edition = small_edition(tmp_path, SETTINGS, *(f"1.58-{formula}" for formula in FORMULAS))
    desk.write_desk_handbook(edition, language("ru"), copy / "pdf/ru/handbook.pdf")
    assert faults(copy) == []
