"""The PDF writer fetches nothing, and says what to install where it cannot run."""

import builtins
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread
from types import SimpleNamespace

import pytest
from pypdf import PdfReader
from pypdfium2 import PdfDocument

from toothtables.common.problems import InputError
from toothtables.typesetting import pdf
from toothtables.typesetting.pdf import require_pango, write_pdf


def test_a_page_can_read_no_file(tmp_path):
    (tmp_path / "style.css").write_text("p::after { content: ' leaked' }")
    (tmp_path / "image.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"><text y="20">leaked</text></svg>')
    style, image = (tmp_path / "style.css").as_uri(), (tmp_path / "image.svg").as_uri()
    html = f'<link rel="stylesheet" href="{style}"><link rel="attachment" href="{style}"><p>kept</p><img src="{image}">'
    assert write_pdf(html, tmp_path / "page.pdf") == 1
    reader = PdfReader(tmp_path / "page.pdf")
    assert reader.pages[0].extract_text() == "kept"
    assert not reader.attachments


def test_a_page_reaches_no_server(tmp_path):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        write_pdf(f'<style>@import "{address}/a.css";</style><img src="{address}/b.png">', tmp_path / "page.pdf")
        server.shutdown()
    assert asked == []


def test_phi_has_its_loop_and_formulas_are_found_as_they_are_typed(tmp_path):
    def ink(letter):
        write_pdf(f'<meta charset="utf-8"><p style="font-size: 60pt">{letter}</p>', tmp_path / "page.pdf")
        with closing(PdfDocument(tmp_path / "page.pdf")) as document:
            return bytes(document[0].render(scale=0.5).buffer), document[0].get_textpage().get_text_range()

    looped = ink("\N{GREEK PHI SYMBOL}")[0]
    assert ink("φ") == (looped, "φ")
    assert ink("ф")[0] != looped
    assert ink("3×2")[1] == "3x2"
    assert ink("3×2")[0] != ink("3x2")[0]


@pytest.mark.parametrize(
    ("platform", "remedy"),
    [("linux", "`.*pango.*`"), ("darwin", "brew install pango.*DYLD_FALLBACK_LIBRARY_PATH="), ("win32", "_DLL_DIR")],
)
def test_a_pango_that_will_not_load_gets_the_cause_and_the_remedy(monkeypatch, capsys, platform, remedy):
    real_import = builtins.__import__

    def without_pango(name, *arguments):
        if name == "weasyprint":
            print("WeasyPrint could not import some external libraries.")
            raise OSError("cannot load library 'libpango-1.0-0'")
        return real_import(name, *arguments)

    monkeypatch.setattr(builtins, "__import__", without_pango)
    monkeypatch.setattr(pdf, "sys", SimpleNamespace(platform=platform))
    with pytest.raises(InputError, match=rf"cannot load library 'libpango-1.0-0'\. .*{remedy}.*\. Or do without\.$"):
        require_pango("Or do without.")
    assert capsys.readouterr().out == ""


def test_letters_that_no_font_has_are_named(tmp_path, caplog):
    write_pdf("<p>Коробка φ</p>", tmp_path / "whole.pdf")
    assert not [record for record in caplog.records if record.name.startswith("toothtables")]
    write_pdf("<p>Gearbox \U0010fffd</p>", tmp_path / "boxed.pdf")
    assert "could not be drawn, and the PDF shows a box for each: U+10FFFD" in caplog.text
