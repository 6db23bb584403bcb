"""The rows of a formula's page. An edition has a hundred thousand, which a template would take a minute to write."""

import itertools
from collections.abc import Sequence
from functools import cache

from markupsafe import escape

from toothtables.kinematics.limits import Layout
from toothtables.tables.overview import why_printed
from toothtables.tables.rows import Row
from toothtables.typesetting.language import Language

FINDER = "../../index.html"


def marks(lang: Language) -> dict[str, str]:
    """By the column that calls for it, each warning on a row."""
    return {
        "split_block": lang.pgettext("finder", "split the block"),
        "misses_tolerance": lang.gettext("outside the textbook tolerance"),
        "fast_shaft": lang.gettext("a fast shaft"),
    }


def rows_by_selection(rows: Sequence[Row], lang: Language) -> dict[float, str]:
    """The HTML of each first speed's rows."""
    best = lang.pgettext("row", "best")
    words = {
        "best": f"<b>{best}</b>",
        "smallest": lang.gettext("smallest of the best grade"),
        "accurate": lang.gettext("most accurate"),
        "compact": lang.gettext("compact lower bound: may not be buildable"),
    }
    textbook = lang.pgettext("row", "textbook")
    layouts = {Layout.TEXTBOOK.value: f"<b>{textbook}</b>, "}
    classes = {"split_block": "flag", "misses_tolerance": "flag misses_tolerance", "fast_shaft": "flag fast_shaft"}
    flags = {column: f' <small class="{classes[column]}">{text}</small>' for column, text in marks(lang).items()}
    grades = {name: escape(lang.grade(name)) or "—" for name in {row["grade"] for row in rows}}
    point, number = lang.number(0.5)[1], lang.number

    def listed(figures: str, digits: int) -> list[str]:
        return [f"{float(figure):.{digits}f}".replace(".", point) for figure in figures.split(",")]

    # The rows share most of their groups.
    @cache
    def group(teeth: str, ratios: str) -> str:
        return (
            f'<span class="group"><span class="teeth">{teeth.replace(",", " ")}</span> '
            f'<small class="ratios">{" ".join(listed(ratios, 3))}</small></span>'
        )

    @cache
    def field(figure: str) -> str:
        return f'<span class="fields">{listed(figure, 2)[0]}</span>'

    def extreme(row: Row, key: str) -> str:
        return (
            f'<span><span class="{key}">{number(row[key], 3, True)}</span> '
            f'<small>(<span class="{key}_step">{row[f"{key}_step"]}</span>)</small></span>'
        )

    def html(row: Row) -> str:
        label, layout = row["label"], row["layout"]
        groups = "\n".join(map(group, row["teeth"].split(), row["ratios"].split()))
        fields = " ".join(map(field, row["fields"].split()))
        reasons = ", ".join(words[reason] for reason in why_printed(row))
        flagged = "".join(flag for column, flag in flags.items() if row[column])
        kind = "" if layout == Layout.PRACTICAL else f' class="{layout}"'
        return (
            f'<tr data-label="{label}"{kind}>\n'
            f'<th class="name" scope="row"><a href="{FINDER}?row={label.replace("+", "%2B")}">'
            f"{label.rpartition('-')[2]}</a> <small>{layouts.get(layout, '')}{reasons}</small></th>\n"
            f'<td class="size">{row["size"]}</td>\n'
            f'<td class="scatter">{number(row["scatter"], 4)}</td>\n'
            f'<td class="grade">{grades[row["grade"]]}</td>\n'
            f'<td class="groups">{groups}\n<p><small class="label">{label}</small>{flagged}</p></td>\n'
            f'<td class="spreads">{fields}</td>\n'
            f'<td class="extremes">{extreme(row, "w_max")} {extreme(row, "w_min")}</td>\n'
            f'<td class="input_speed">{number(row["input_speed"], 3)}</td>\n'
            f'<td class="additives"><span class="additive_absolute">{number(row["additive_absolute"], 3, True)}</span> '
            f'<span><span class="additive_relative">{number(row["additive_relative"], 2, True)}</span>&nbsp;%</span>'
            "</td>\n</tr>\n"
        )

    return {first: "".join(map(html, own)) for first, own in itertools.groupby(rows, lambda row: row["first"])}
