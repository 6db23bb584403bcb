"""The finder's drawings, measured in the browser and held to those of the printed sheet."""

import random
import re

import pandas as pd
import pytest

from browsing import ask
from toothtables.kinematics.drive import Drive
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.teeth import parse_teeth
from toothtables.typesetting.diagrams.scheme import Scheme
from toothtables.typesetting.language import language

# The labels whose figures a line passes through, or that leave their drawing or lie on one another.
CROSSED = """() => [...document.querySelectorAll("#sheet svg")].filter(svg => svg.checkVisibility()).flatMap(svg => {
    const whole = svg.getBoundingClientRect();
    const points = [...svg.querySelectorAll("path[stroke-opacity]")].flatMap(path =>
        path.getAttribute("d").split("M").slice(1).flatMap(line => {
            const toScreen = path.getScreenCTM();
            const ends = line.split("L").map(end => new DOMPoint(...end.split(" ")).matrixTransform(toScreen));
            return ends.slice(1).flatMap((end, at) => upTo(41).map(n =>
                [ends[at].x + (end.x - ends[at].x) * n / 40, ends[at].y + (end.y - ends[at].y) * n / 40]));
        }));
    const boxes = [...svg.querySelectorAll("text")].map(text => {
        const box = text.getBoundingClientRect(), spare = Math.min(box.height, box.width) / 4;
        const [left, right, top, foot] = [box.left + 1, box.right - 1, box.top + spare, box.bottom - spare];
        return {text: text.textContent, left, right, top, foot};
    });
    return boxes.filter(box =>
        box.left < whole.left || box.right > whole.right || box.top < whole.top || box.foot > whole.bottom ||
        points.some(([x, y]) => box.left < x && x < box.right && box.top < y && y < box.foot) ||
        boxes.some(it => it !== box &&
            it.left < box.right && box.left < it.right && it.top < box.foot && box.top < it.foot)
    ).map(box => `${svg.ariaLabel}: ${box.text}`);
})"""


@pytest.fixture(scope="module")
def rows(sample_edition):
    files = (sample_edition / "data" / name for name in ("rows.csv", "more-rows.csv"))
    return pd.concat(map(pd.read_csv, files)).groupby(["phi", "formula"]).sample(3, random_state=1)


@pytest.mark.parametrize(("home", "width"), [("index.html", 1280), ("ru/index.html", 390)])
def test_no_label_lies_on_a_line(visit, folder, rows, home, width):
    page, chance = visit(f"{folder}{home}", width=width), random.Random(width)
    for label in rows.label:
        query = f"row={label}&motor={chance.choice(['', 960, 1440, 2880])}"
        ask(page, query)
        assert page.evaluate(CROSSED) == [], query


def test_the_chart_gives_each_ratio_as_a_power(visit, folder):
    chart = ask(visit(f"{folder}index.html"), "row=1.41-3x2x2-45-P219").locator('[data-slot="chart"]')
    assert "32/26 ≈ φ|0.6|27/31 ≈ φ|−0.4|22/36 ≈ φ|−1.4" in "|".join(chart.locator("text").all_text_contents())


def test_the_scheme_is_the_printed_one(visit, folder, rows, r40):
    page = visit(f"{folder}index.html")
    for row in rows.itertuples():
        sheet = ask(page, f"row={row.label}&motor=1440")
        links = sheet.locator('[data-slot="constant"]').inner_text().replace(" · ", "*")
        drive = Drive(Motor.steady(1440), parse_teeth(f"{links} {row.teeth}"), (r40.series.at(40),))
        printed, own = Scheme(drive, language("en")).svg(), sheet.locator('[data-slot="scheme"]')
        assert sorted(own.locator("text").all_text_contents()) == sorted(re.findall(r">([^<>]+)</text>", printed))
        sizes = (re.search(r'viewBox="0 0 (\S+) (\S+)"', svg).groups() for svg in (own.inner_html(), printed))
        assert [*map(float, next(sizes))] == pytest.approx([*map(float, next(sizes))], abs=0.02)


def test_the_chart_names_whole_powers_where_the_groups_have_them(visit, folder):
    teeth = "125/280*0.985 24/49,30/43,36/37 19/53,36/36 22/62*22/62,1"  # 24/49 is φ to the power −2.07
    chart = ask(visit(f"{folder}index.html"), f"motor=1440&teeth={teeth}").locator('[data-slot="chart"]')
    powers = [text for text in chart.locator("text").all_text_contents() if re.fullmatch(r"−[\d.]+|0", text)]
    assert powers == ["−2.4", "0", "−1", "−2", "0", "−3", "−3", "−3"]


def test_the_spindle_has_one_number_in_every_drawing(visit, folder):
    """A back gear's countershaft is counted, also by the grid that the tables' pages share with the handbooks."""
    page = visit(f"{folder}index.html")
    ask(page, "row=1.41-2x2x2x(1+1)-31.5-T320")
    drawings = [page.locator(f'[data-slot="{name}"]').text_content() for name in ("chart", "grid")]
    page.goto(f"{folder}tables/1.41/2x2x2xb.html")
    drawings.append(page.locator("#content svg").text_content())
    assert ["".join(re.findall("[IV]", text))[-2:] for text in drawings] == ["VI"] * 3
