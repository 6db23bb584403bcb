"""The ready drives as the desk handbook and the site print them, held against `ready-drives.csv`."""

import html
import math
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from urllib.parse import parse_qsl

from toothtables.tables.built import UNREADABLE, Built, DamagedEdition, damaged
from toothtables.verify.chapters import Line, wrong_lines
from toothtables.verify.handbooks import band_of, opened, page_text, phi_of
from toothtables.verify.ready import Cells, check_lines
from toothtables.verify.report import Report
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure

Table = tuple[str, str]
"""Its φ and its number of speeds."""

_RUNNING_HEAD = re.compile(r"[^\n]* · (\d+)\s[^\n]*φ\s([\d.,]+)")
_SECTION = re.compile(r'<h2 id="steps-(\d+)"(.*?)</table>', re.DOTALL)
_SHEET = re.compile(r'href="\.\./index\.html\?([^"]*)"')
_POWER = re.compile(r'data-power="([\d.,]+)')  # a narrow screen shows it in each cell
_WORDS = re.compile(r"[^\W\d₀-₉]+|–")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def check_ready(built: Built, standard: Standard, catalogue: Sequence[Structure], parts: Mapping[str, Path]) -> Report:
    report, lines = Report(), []
    try:
        lines = check_lines(built, standard, catalogue, report)
    except DamagedEdition as problem:
        report.add(str(problem))
    except (ValueError, LookupError, ArithmeticError, TypeError) as problem:
        report.add(str(damaged(f"The settings of the ready drives in {built.named('manifest.json')}", problem)))
    if report.faults or not lines:  # the pages would only repeat a fault of the data
        return report
    tables = {table: list(own) for table, own in groupby(lines, itemgetter("phi", "steps"))}
    for code in built.manifest.languages:
        copies = [
            *(_in_print(parts["pdf"], code, tables) if "pdf" in parts else ()),
            *(_on_the_site(parts["site"], code, tables, report) if "site" in parts else ()),
        ]
        for name, table, text in copies:
            due = _due(tables[table], standard, in_print=name.startswith("pdf"))
            for fault in wrong_lines(_WORDS.sub(" ", text), due) if text else ["is missing"]:
                report.fault(f"{name}, the ready drives of {table[1]} speeds at φ {table[0]}", fault)
    return report


def _in_print(folder: Path, code: str, tables: Mapping[Table, object]) -> list[tuple[str, Table, str]]:
    texts: dict[Table, str] = defaultdict(str)
    with opened(folder, f"{code}/handbook.pdf", Report()) as document:  # one that does not open is reported elsewhere
        # They stand just before the universal tables, or before the page that divides the two.
        end = bisect_right(range(len(document)), 0.0, key=lambda at: phi_of(page_text(document, at)))
        for at in reversed(range(end)):
            if head := _RUNNING_HEAD.match(text := page_text(document, at)):
                texts[head[2].replace(",", "."), head[1]] += f" {text}"
            elif at < end - 1:
                break
        return [(f"pdf/{code}/handbook.pdf", table, texts[table]) for table in tables if len(document)]
    return []


def _on_the_site(
    folder: Path, code: str, tables: Mapping[Table, Sequence[Cells]], report: Report
) -> Iterator[tuple[str, Table, str]]:
    for phi, own in groupby(tables, itemgetter(0)):
        name = f"{'' if code == 'en' else f'{code}/'}ready/{phi}.html"
        try:
            sections = dict(_SECTION.findall((folder / name).read_text(encoding="utf-8")))
        except UNREADABLE as problem:
            report.add(str(damaged(f"site/{name}", problem)))
            continue
        for table in own:
            section = sections.get(table[1], "")
            yield f"site/{name}", table, html.unescape(re.sub(r"<[^>]*>", " ", section))
            links = [dict(parse_qsl(html.unescape(query))) for query in _SHEET.findall(section)]
            if section and links != [_query(line) for line in tables[table] if not line["lack"]]:
                report.fault(f"site/{name}", f"a link among the drives of {table[1]} speeds opens another drive")
            powers, named = list(dict.fromkeys(line["power"] for line in tables[table])), _POWER.findall(section)
            if [power.replace(",", ".") for power in named] != powers * (len(named) // len(powers)):
                report.fault(f"site/{name}", f"a cell among the drives of {table[1]} speeds names another power")


def _query(line: Cells) -> dict[str, str]:
    teeth = f"{line['constant']} {line['teeth']}".strip()
    return {key: line[key] for key in ("phi", "first", "steps", "motor", "power")} | {"teeth": teeth}


def _due(lines: Sequence[Cells], standard: Standard, in_print: bool) -> Iterator[Line]:
    """The heads of the powers, and each set of teeth with its cells, which in print are a second line."""
    drives = [list(own) for _, own in groupby(lines, itemgetter("last"))]
    start, *powers = (line["power"] for line in drives[0])
    yield Line("the line of the powers", start, powers)
    mixed = len({line["formula"] for line in lines} - {""}) > 1
    for own in drives:
        sets = {(line["constant"], line["teeth"]): line for line in own if not line["lack"]}
        for place, (teeth, line) in enumerate(sets.items()):
            of_teeth, words = [_typeset(line["formula"])] * mixed + _of_teeth(line, standard), []
            for cell in own:
                if (cell["constant"], cell["teeth"]) == teeth:
                    total = (
                        str(math.floor(float(cell["centre_distances"]) + 0.5)) if in_print else cell["centre_distances"]
                    )
                    words += [*cell["modules"].split(), total + "*" * (cell["sheltered"] == "true")]
                elif place or not cell["lack"]:  # one that says why it is empty has no figure
                    words.append("—")
            name, start = f"the line from {line['first']} to {line['last']}", f"{line['first']} {line['last']}"
            yield from (Line(name, start, each) for each in ([of_teeth, words] if in_print else [of_teeth + words]))


def _typeset(formula: str) -> str:
    structure = Structure.named(1, 1, formula)
    sizes = ["(1+1)" if structure.is_back_gear(at) else str(pairs) for at, pairs in enumerate(structure.sizes)]
    return "·".join(a + str(b).translate(_SUBSCRIPTS) for a, b in zip(sizes, structure.characteristics, strict=True))


def _of_teeth(line: Cells, standard: Standard) -> list[str]:
    ways = [line["constant"] or "—", *line["teeth"].replace(",", " ").split()]
    errors = (f"{float(line[key]):+.2f}".replace("-", "−") for key in ("w_max", "w_min"))
    return [
        *("1:1" if way == "1" else way.replace("*", "·") for way in ways),
        f"{float(line['input_speed']):.1f}",
        *(error if error[1:] != "0.00" else "0.00" for error in errors),
        band_of(line["grade"] if line["grade"] in standard.grades else line["grade"][1:], standard),
        *["†"] * (line["split_block"] == "true"),
    ]
