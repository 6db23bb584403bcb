"""The scripts that carry the finder's data."""

import math

import pytest

from toothtables.publish.site.data import _write_script


@pytest.mark.parametrize("figure", [math.nan, math.inf, -math.inf])
def test_a_figure_that_is_no_number_stops_the_build(tmp_path, figure):
    with pytest.raises(ValueError, match="not JSON compliant"):
        _write_script(tmp_path / "rows.js", {"scatter": [1.5, figure]})
    assert not (tmp_path / "rows.js").exists()


def test_the_same_words_pass_as_text(tmp_path):
    _write_script(tmp_path / "rows.js", {"grade": "NaN Infinity"})
    assert (tmp_path / "rows.js").read_text() == 'receiveTables({"grade":"NaN Infinity"});\n'
