"""The guide's chapter on range boxes."""

import pytest

from toothtables.publish.range_boxes import range_box_chapter
from toothtables.standards.loading import load_profile
from toothtables.typesetting.language import language


@pytest.mark.parametrize(("code", "point"), [("en", "."), ("ru", ",")])
def test_the_example_has_the_methods_figures(code, point):
    body = range_box_chapter(load_profile(), language(code)).body.replace("\N{NO-BREAK SPACE}", " ")
    figures = ["Z = 3", "φ = 2.582", "387.3", "1000.0", "47.7", "477.5", "45 %"]
    assert [each for each in figures if each.replace(".", point) not in body] == []
    assert "<svg" in body and "--motor 1500..4500" in body
