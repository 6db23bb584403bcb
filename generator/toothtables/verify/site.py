"""The site's data files and table pages, held against the rows. `docs/site.md` gives their format."""

import html
import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from pydantic import BaseModel, TypeAdapter

from toothtables.tables.built import UNREADABLE, damaged
from toothtables.verify.figures import Figures, agrees
from toothtables.verify.report import Report
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure
from toothtables.verify.tables import Tables, printed

_SCRIPT = re.compile(r"receiveTables\((.*)\);\s*", re.DOTALL)
_SETTINGS = re.compile(r'<script id="settings"[^>]*>(.*?)</script>', re.DOTALL)
_ROW = re.compile(r'<tr data-label="([^"]*)"(.*?)</tr>', re.DOTALL)
_BAND = re.compile(r'<tr class="band">.*?([\d.,]+)\s–\s([\d.,]+)', re.DOTALL)
_ROUNDED = ("scatter", "w_max", "w_min", "input_speed", "additive_absolute", "additive_relative")
_EXACT = ("size", "w_max_step", "w_min_step")
_CELL = re.compile(rf'class="({"|".join([*_ROUNDED, *_EXACT, "grade", "teeth", "ratios", "fields"])})"[^>]*>([^<]*)<')
_ROW_NAME = re.compile(r'(?<=[=">])[\d.]+-\d[^-"]*-[\d.]+-[PCT]\d+|(?<=>)[PCT]\d+(?=</a>)')


class _Table(BaseModel):
    first: float
    layout: str
    rows: list[list[Any]]


class _Formula(BaseModel):
    phi: str
    formula: str
    columns: list[str]
    tables: list[_Table]
    unsplit: list[_Table] = []
    best: list[_Table] = []
    layouts: list[str] = []


_FORMULAS = TypeAdapter(list[_Formula])


class Site:
    """`grades` has, for each language of the edition, the word for every grade."""

    def __init__(
        self, folder: Path, standard: Standard, grades: Mapping[str, Mapping[str, str]], report: Report
    ) -> None:
        self.folder, self.standard, self.grades, self.report = folder, standard, grades, report
        self._compared: tuple[str, list[_Formula] | None] = ("", None)

    def check(self, structure: Structure, tables: Tables) -> None:
        name = f"data/{structure.phi}-{structure.slug}.js"
        if own := self._own(name, self._script(name), structure, {"size", "scatter", "teeth"}):
            self._check_data(name, own.columns, own.tables, structure, tables)
            if self.standard.textbook and own.layouts != self.standard.layouts(structure):
                self.report.fault(f"site/{name}", f"does not list the layouts of {structure}")
        name = f"compare/{structure.phi}-{structure.steps}.js"
        if name != self._compared[0]:
            self._compared = name, self._script(name)
        if own := self._own(name, self._compared[1], structure, {"size", "scatter"}):
            selected = {table: [row for row in rows if row["selected"]] for table, rows in tables.items()}
            self._check_data(name, own.columns, own.tables, structure, selected)
            if self.standard.textbook:
                unsplit = {table: _unsplit(rows) for table, rows in tables.items()}
                self._check_data(name, own.columns, own.unsplit, structure, unsplit)
            if self.standard.merit:
                best = {at: [row for row in rows if row["best"] and not row["selected"]] for at, rows in tables.items()}
                self._check_data(name, own.columns, own.best, structure, best)
        for code in self.grades:
            name = f"{_language_folder(code)}tables/{structure.phi}/{structure.slug}.html"
            if (page := self._text(name)) is not None:
                for fault in self._page_faults(page, structure, tables, code):
                    self.report.fault(f"site/{name}, {fault[0]}", fault[1])

    def check_finder(self, catalogue: Sequence[Structure], settings: Mapping[str, Any]) -> None:
        """The finder searches, and works out speeds and grades, in the browser, from its own copy of the profile."""
        formulas = defaultdict(list)
        for structure in catalogue:
            formulas[str(structure.stride)].append(structure.formula)
        wanted = {key: settings.get(key) for key in ("strides", "formulas", "limits", "balance")} | {
            "terms": self.standard.series,
            "againstExact": self.standard.errors_against == "exact",
            "centre": self.standard.centre,
            "grades": self.standard.grades,
            "catalogue": formulas,
        }
        if self.standard.textbook:
            own_names = {"rules": "rules", "textbook": "textbook", "margin": "front_margin", "fastShaft": "fast_shaft"}
            wanted |= {key: settings.get(name) for key, name in own_names.items()}
        if self.standard.merit:
            wanted["merit"] = settings.get("merit")
        for name in (f"{_language_folder(code)}index.html" for code in self.grades):
            if (page := self._text(name)) is None:
                continue
            try:
                found = json.loads(_SETTINGS.findall(page)[0])
                found["grades"] = {grade["name"]: (grade["low"], grade["high"]) for grade in found["grades"]}
            except (ValueError, LookupError, TypeError):
                self.report.fault(f"site/{name}", "the finder's settings cannot be read")
                continue
            for key in (key for key in wanted if found.get(key) != wanted[key]):
                self.report.fault(f"site/{name}", f"the finder's setting {key!r} is not the manifest's")

    def _text(self, name: str) -> str | None:
        try:
            return (self.folder / name).read_text(encoding="utf-8")
        except UNREADABLE as problem:
            self.report.add(str(damaged(f"site/{name}", problem)))
            return None

    def _script(self, name: str) -> list[_Formula] | None:
        if (text := self._text(name)) is None:
            return None
        data = "".join(_SCRIPT.findall(text))
        try:
            found = json.loads(data)
            return _FORMULAS.validate_python(found if isinstance(found, list) else [found])
        except ValueError as problem:
            at = getattr(problem, "pos", None)
            near = f", in the row {data[data.rfind('[', 0, at) :][:60]}" if at else ""
            self.report.add(str(damaged(f"site/{name}{near}", problem)))
            return None

    def _own(
        self, name: str, formulas: list[_Formula] | None, structure: Structure, needed: set[str]
    ) -> _Formula | None:
        own = [each for each in formulas or () if (each.phi, each.formula) == (structure.phi, structure.formula)]
        if len(own) == 1 and needed <= set(own[0].columns):
            return own[0]
        if formulas is not None:
            self.report.fault(f"site/{name}", f"does not hold the tables of {structure} once, with their columns")
        return None

    def _check_data(
        self, name: str, columns: list[str], held: list[_Table], structure: Structure, tables: Tables
    ) -> None:
        listed: defaultdict[tuple[float, str], list[list[Any]]] = defaultdict(list)
        for table in held:
            listed[table.first, table.layout] += table.rows
        for (first, layout), rows in tables.items():
            found = listed.pop((float(first), layout), [])
            for label, fault in _data_faults(columns, found, rows):
                place = f"row {label}" if label else f"the {layout} table of {structure} from {first}"
                self.report.fault(f"site/{name}, {place}", fault)
        for unknown, layout in listed:
            self.report.fault(f"site/{name}", f"has a {layout} table from {unknown:g}, which the edition has not")

    def _page_faults(self, page: str, structure: Structure, tables: Tables, code: str) -> Iterator[tuple[str, str]]:
        standard, wanted = self.standard, {row["label"]: row for row in printed(tables)}
        found = _ROW.findall(page)
        if [label for label, _ in found if label in wanted] != list(wanted):
            missing = sorted(wanted.keys() - dict(found))
            yield from ((f"row {label}", "is missing") for label in missing)
            if not missing:
                yield "its rows", "are out of order, or one is there twice"
        for label, body in found:
            if label not in wanted:
                yield f"row {label}", "is not a row selected for print"
            else:
                yield from ((f"row {label}", fault) for fault in _cell_faults(body, wanted[label], self.grades[code]))
        bands = [tuple(speed.replace(",", ".") for speed in band) for band in _BAND.findall(page)]
        for selection, first in enumerate(standard.firsts):
            last = standard.nominal(selection + (structure.steps - 1) * structure.stride)
            if bands[selection : selection + 1] != [(first, last)]:
                yield f"the selection from {first}", f"is not headed {first} – {last}"


def _language_folder(code: str) -> str:
    return "" if code == "en" else f"{code}/"


def _unsplit(rows: list[Figures]) -> list[Figures]:
    """The smallest row of a table's best grade that splits no block, unless it is selected for print anyway."""
    best = next((row["grade"] for row in rows if row["selected"] not in ("", "accurate")), "")
    whole = [row for row in rows if best and row["grade"] == best and not row["split_block"]]
    return [row for row in whole[:1] if not row["selected"]]


def _data_faults(columns: list[str], found: list[list[Any]], rows: list[Figures]) -> Iterator[tuple[str, str]]:
    if len(found) != len(rows):
        sizes = [dict(zip(columns, record, strict=False)).get("size") for record in found]
        yield from ((row["label"], "is missing") for row in rows if row["size"] not in sizes)
        yield "", f"has {len(found)} rows, and should have {len(rows)}"
        return
    for record, row in zip(found, rows, strict=True):
        values = [round(value, 6) if type(value) is float else value for value in map(row.get, columns)]
        if record == values:
            continue
        if len(record) != len(columns):
            yield row["label"], f"has {len(record)} cells for {len(columns)} columns"
        for column, shown, value in zip(columns, record, values, strict=False):
            if shown != value and not (type(shown) is type(value) is float and agrees(f"{shown:.6f}", row[column], 6)):
                yield row["label"], f"{column} is {shown}, but the teeth give {value}"


def _cell_faults(body: str, row: Figures, grades: Mapping[str, str]) -> Iterator[str]:
    cells = defaultdict(list)
    for column, text in _CELL.findall(body):
        cells[column].append(text)
    groups = row["groups"]
    texts = {
        **{column: [str(row[column])] for column in _EXACT},
        "teeth": row["teeth"].replace(" ", "|").replace(",", " ").split("|"),
        "grade": [grades.get(row["grade"], "—")],
    }
    for column, wanted in texts.items():
        if cells[column] != wanted and [*map(html.unescape, cells[column])] != wanted:
            yield f"{column} is {' '.join(cells[column]) or 'missing'}, but should be {' '.join(wanted)}"
    numbers = {
        **{column: [row[column]] for column in _ROUNDED},
        "ratios": [ratio for group in groups for ratio in group.ratios],
        "fields": [group.field for group in groups],
    }
    for column, values in numbers.items():
        shown = " ".join(cells[column]).split()
        if len(shown) != len(values) or not all(map(agrees, shown, values)):
            given = " ".join(f"{value:z.6f}" for value in values)
            yield f"{column} is {' '.join(shown) or 'missing'}, but the teeth give {given}"
    if ('class="flag"' in body) != row["split_block"]:
        yield "the note to split the block is " + ("missing" if row["split_block"] else "not due")
    # Up to version 0.2 a page had neither the whole labels nor these marks.
    for mark in ("misses_tolerance", "fast_shaft") if 'class="label"' in body else ():
        if (f'class="flag {mark}"' in body) != row[mark]:
            yield f"the mark {mark} is " + ("missing" if row[mark] else "not due")
    for name in set(map(unquote, _ROW_NAME.findall(body))) - {row["label"], row["label"].rpartition("-")[2]}:
        yield f"is called or linked to {name}"
