"""The rows selected for print, read back from the text of the PDFs."""

import math
import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from itertools import compress, takewhile
from pathlib import Path
from typing import Any

from pypdfium2 import PdfDocument, PdfiumError  # type: ignore[import-untyped]

from toothtables.tables.built import damaged
from toothtables.verify.figures import Figures, agrees
from toothtables.verify.merit import formula_rank
from toothtables.verify.report import Report
from toothtables.verify.standard import Standard
from toothtables.verify.structure import Structure
from toothtables.verify.tables import Tables

_LABEL = re.compile(r"(?<![\d.])([\d.]+-\d[\dx]*-[\d.]+-[PC]\d+)")
_PAIR = re.compile(r"\b[0-9]+/[0-9]+\b")
_NUMBER = re.compile(r"(?<!\S)[+−]?[0-9]+(?:[.,][0-9]+)?(?!\S)")
_MARKS = {"†": "to split the block", "‡": "of a missed textbook tolerance", "↑": "of a fast shaft"}

_RUNNING_HEAD = re.compile(r"[^\n]*φ\s([\d.,]+) · ")
_PATTERN = re.compile(r"(\S+)-\[[^\]]+\]-([PT])\[Σz\]\D+([\d.]+-\S+-[PT]\d+)")
_DESK_LAYOUTS = {"P": "practical", "T": "textbook"}
_DESK_FEWEST_STEPS = 4


def readers(
    folder: Path,
    standard: Standard,
    structures: Sequence[Structure],
    grades: Mapping[str, Mapping[str, str]],
    report: Report,
) -> Iterator["Volume | Desk"]:
    """Those that check the PDFs of one φ. Each is given every formula's tables, and then told to finish."""
    phi = structures[0].phi
    for code, words in grades.items():
        if any(map(standard.is_main, structures)):
            yield Volume(folder, f"{code}/phi-{phi}.pdf", standard, words, report)
        if standard.textbook:
            yield Desk(folder, f"{code}/handbook.pdf", phi, standard, report)


class Volume:
    """The volume of one φ in one language. A printed row starts with its teeth and ends with its label.

    Version 0.1 printed every selected compact row, and did not mark the textbook tolerance.
    """

    def __init__(self, folder: Path, name: str, standard: Standard, grades: Mapping[str, str], report: Report) -> None:
        self.name, self.standard, self.grades, self.report = f"pdf/{name}", standard, grades, report
        self._printed: dict[str, tuple[int, str]] = {}
        self._readable = False
        with opened(folder, name, report) as document:
            left_over = ""
            for index in range(len(document)):
                *parts, left_over = _LABEL.split(f"{left_over}\n{page_text(document, index)}")
                # Where a label comes twice the last counts, since the first pages quote a row as an example.
                self._printed |= {label: (index + 1, row) for row, label in zip(parts[::2], parts[1::2], strict=True)}
                self._readable = True
                report.counts["pages"] += 1

    def check(self, structure: Structure, tables: Tables) -> None:
        for first in self.standard.firsts if self._readable and self.standard.is_main(structure) else ():
            for row in self._due(tables[first, "practical"], tables[first, "compact"]):
                page, text = self._printed.pop(row["label"], (0, ""))
                marks, grade = _marks(self.standard, row), self.grades.get(row["grade"], "")
                for fault in _row_faults(text, row, grade, marks) if page else ["is missing"]:
                    self.report.fault(f"{self.name}, {f'page {page}, ' if page else ''}row {row['label']}", fault)

    def _due(self, practical: Sequence[Figures], compact: Sequence[Figures]) -> list[Figures]:
        """A compact row is printed where it is smaller than the first practical row of its kind."""
        rows = {row["label"]: row for row in practical if row["selected"] or row["best"]}
        for kind in ("selected", "best"):
            rival = next((row["size"] for row in practical if row[kind] and self.standard.textbook), math.inf)
            rows |= {row["label"]: row for row in compact if row[kind] and row["size"] < rival}
        return list(rows.values())

    def finish(self) -> None:
        for label, (page, _) in self._printed.items():
            self.report.fault(f"{self.name}, page {page}, row {label}", "is not a row selected for print")


class Desk:
    """One φ's pages of the desk handbook in one language. A page's foot names its formula and layout."""

    def __init__(self, folder: Path, name: str, phi: str, standard: Standard, report: Report) -> None:
        self.name, self.phi, self.standard, self.report = f"pdf/{name}", phi, standard, report
        self._pages: defaultdict[tuple[str, str], list[tuple[int, str, str]]] = defaultdict(list)
        self._merits: defaultdict[int, dict[str, tuple[float, ...]]] = defaultdict(dict)
        self._shown: set[str] = set()
        # Every φ opens the same file, so it is for `check_opens` to say that it cannot be read.
        with opened(folder, name, Report()) as document:
            self._readable = len(document) > 0
            start = bisect_left(range(len(document)), float(phi), key=lambda index: phi_of(page_text(document, index)))
            texts = (page_text(document, index) for index in range(start, len(document)))
            for number, text in enumerate(takewhile(lambda text: phi_of(text) <= float(phi), texts), start + 1):
                report.counts["pages"] += 1
                if pattern := _PATTERN.search(text):
                    self._pages[pattern[1], _DESK_LAYOUTS[pattern[2]]].append((number, text, pattern[3]))

    def check(self, structure: Structure, tables: Tables) -> None:
        filled = [tables[first, "practical"] for first in self.standard.firsts if tables[first, "practical"]]
        if not filled or structure.steps < _DESK_FEWEST_STEPS:
            return
        self._merits[structure.steps][str(structure)] = -len(filled), *formula_rank(self.standard, structure, filled)
        if (str(structure), "practical") in self._pages:
            self._shown.add(str(structure))
            for layout in _DESK_LAYOUTS.values():
                if layout in self.standard.layouts(structure):
                    self._check_table(structure, layout, tables)

    def _is_printed(self, row: Figures) -> bool:
        """Version 0.2 printed the smallest row of the strictest grade."""
        return bool(row["best"] if self.standard.merit else row["selected"].startswith("smallest"))

    def _check_table(self, structure: Structure, layout: str, tables: Tables) -> None:
        standard, pages = self.standard, self._pages.pop((str(structure), layout), [])
        rows = [next(filter(self._is_printed, tables[first, layout]), None) for first in standard.firsts]
        ends = [
            (first, standard.nominal(selection + (structure.steps - 1) * structure.stride))
            for selection, first in enumerate(standard.firsts)
        ]
        lines: dict[tuple[str, ...], tuple[int, list[str], str]] = {}
        for page, text, example in pages:
            if example not in {row["label"] for row in rows if row}:
                self.report.fault(f"{self.name}, page {page}", f"cites {example}, which is none of its rows")
            shared = "".join(mark for mark in _MARKS if mark in text.partition(" min ")[0])  # said above the table
            for line in _desk_lines(text, ends):
                if tuple(line[:2]) in lines or tuple(line[:2]) not in ends:
                    self.report.fault(f"{self.name}, page {page}", f"has a line too many: {' '.join(line)}")
                lines[tuple(line[:2])] = page, line[2:], shared
        for row, speeds in zip(rows, ends, strict=True):
            page, words, shared = lines.get(speeds, (0, [], ""))
            place = f"{self.name}, {f'page {page}, ' if page else ''}row "
            if row:
                for fault in _line_faults(words, shared, row, standard) if page else ["is missing"]:
                    self.report.fault(place + row["label"], fault)
            elif set(words) - {"—"}:
                self.report.fault(f"{place}{structure}-{speeds[0]}", f"is printed, but the {layout} table is empty")

    def finish(self) -> None:
        for (stem, layout), pages in self._pages.items():
            self.report.fault(f"{self.name}, page {pages[0][0]}", f"has {layout} rows of {stem}, which are not due")
        for steps, merits in self._merits.items() if self._readable else ():
            shown, place = sorted(self._shown & merits.keys()), f"{self.name}, φ {self.phi} with {steps} speeds"
            if len(shown) != 1:
                self.report.fault(place, f"has {len(shown)} formulas" if shown else "is missing")
            elif merits[shown[0]] > min(merits.values()):
                self.report.fault(place, f"has {shown[0]}, but another formula has more rows or better ones")


def check_opens(folder: Path, name: str, report: Report) -> None:
    with opened(folder, name, report):
        pass


@contextmanager
def opened(folder: Path, name: str, report: Report) -> Iterator[Any]:
    """A PDF's pages. One that cannot be read is a fault, and has none."""
    with ExitStack() as stack:
        try:
            document = stack.enter_context(closing(PdfDocument(folder / name)))
        except (OSError, PdfiumError) as problem:
            report.add(str(damaged(f"pdf/{name}", problem if (folder / name).exists() else "no such file")))
            document = ()
        try:
            yield document
        except PdfiumError as problem:
            report.add(str(damaged(f"pdf/{name}", problem)))


def page_text(document: Any, index: int) -> str:
    with closing(document[index]) as page, closing(page.get_textpage()) as text:
        # PDFium marks a hyphen at the end of a line.
        return str(text.get_text_range()).replace("\ufffe", "-")


def _marks(standard: Standard, row: Figures) -> str:
    """Version 0.2 did not mark a fast shaft."""
    due = row["split_block"], row["misses_tolerance"], row["fast_shaft"] and standard.merit
    return "".join(compress(_MARKS, due))


def _mark_faults(shown: str, due: str) -> Iterator[str]:
    for mark, meaning in _MARKS.items():
        if (mark in shown) != (mark in due):
            yield f"the mark {meaning} is {'missing' if mark in due else 'not due'}"


def phi_of(page: str) -> float:
    """That in a desk page's running head; 0 for the pages before the tables."""
    head = _RUNNING_HEAD.match(page)
    return float(head[1].replace(",", ".")) if head else 0.0


def _desk_lines(page: str, ends: Sequence[tuple[str, ...]]) -> list[list[str]]:
    """The words of each selection, between the heads and the foot. On a narrow page they run over several lines."""
    lines = [line.split() for line in page.replace(",", ".").partition(" min ")[2].splitlines()[1:]]
    found: list[list[str]] = []
    for words in filter(None, lines):
        if words[0][0].isalpha():
            if found:
                break
        elif found and tuple(words[:2]) not in ends:
            found[-1] += words
        else:
            found.append(words)
    return found


def band_of(grade: str, standard: Standard) -> str:
    if not grade:
        return "—"
    low, high = (f"{edge:+.9f}".rstrip("0").rstrip(".").replace("-", "−") for edge in standard.grades[grade])
    return f"±{high[1:]}" if low[1:] == high[1:] else re.sub(r"[+−]0(?![\d.])", "0", f"{low}…{high}")


def _line_faults(words: Sequence[str], shared: str, row: Figures, standard: Standard) -> Iterator[str]:
    shown_marks = words[-1] if words and set(words[-1]) <= _MARKS.keys() else ""
    yield from _mark_faults(shared + shown_marks, _marks(standard, row))
    teeth = ["1:1" if way == "1" else way.replace("*", "·") for way in row["teeth"].replace(",", " ").split()]
    figures = [row[column] for column in ("size", "input_speed", "w_max", "w_max_step", "w_min", "w_min_step")]
    shown, due = words[: len(words) - bool(shown_marks)], [*teeth, *figures, band_of(row["grade"], standard)]
    if len(shown) != len(due):
        yield f"has {len(shown)} entries, but should have {len(due)}: {' '.join(shown)}"
        return
    for word, value in zip(shown, due, strict=True):
        if not (word == value if isinstance(value, str) else _shows(word, value)):
            yield f"has {word} where the teeth give {round(value, 6) if isinstance(value, float) else value}"


def _row_faults(text: str, row: Figures, grade: str, marks: str) -> Iterator[str]:
    groups = row["groups"]
    pairs = row["teeth"].replace(",", " ").split()
    before, found, after = " ".join(text.split()).rpartition(f" {' '.join(grade.split())} ") if grade else ("", "", "")
    if grade and not found:
        yield f"does not have the grade {grade}"
    text = f"{before} {after}" if found else text
    shown_pairs = list(_PAIR.finditer(text))[-len(pairs) :]
    if [match[0] for match in shown_pairs] != pairs:
        yield f"has the teeth {' '.join(match[0] for match in shown_pairs)}, but should have {' '.join(pairs)}"
        return
    start = shown_pairs[0].start()
    yield from _mark_faults("".join(text[:start].split()[-1:]), marks)
    values = [
        *(row[column] for column in ("size", "scatter", "input_speed", "w_max", "w_max_step")),
        *(ratio for group in groups for ratio in group.ratios),
        *(group.field for group in groups),
        *(row[column] for column in ("additive_relative", "additive_absolute", "w_min", "w_min_step")),
    ]
    shown = _NUMBER.findall(text, start)
    if len(shown) != len(values) or not all(map(_shows, shown, values)):
        yield from _unmatched(shown, values)


def _shows(figure: str, value: float) -> bool:
    return figure == str(value) if isinstance(value, int) else agrees(figure, value)


def _unmatched(shown: list[str], values: list[float]) -> Iterator[str]:
    """A row too wide for its page is set in another order. The longest figures go first, as the least ambiguous."""
    strangers = []
    for figure in sorted(shown, key=lambda figure: -len(figure.lstrip("+−"))):
        at = next((at for at, value in enumerate(values) if _shows(figure, value)), None)
        if at is None:
            strangers.append(figure)
        else:
            del values[at]
    if strangers or values:
        lacking = " ".join(str(round(value, 6)) for value in values)
        yield f"has {' '.join(strangers) or 'nothing'} where the teeth give {lacking or 'nothing'}"
