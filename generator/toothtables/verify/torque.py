"""The table of torques and its speed factors, read back from the site's pages and from the PDFs."""

import html
import math
import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import BaseModel

from toothtables.tables.built import UNREADABLE, Built, damaged
from toothtables.verify.handbooks import opened, page_text
from toothtables.verify.rating import Assumed, Involutes, Pair, Steel
from toothtables.verify.report import Report

_TEETH = (12, 14, 16, 18, 20, 22, 25, 28, 32, 40, 50)
_SPEEDS = (50, 100, 200, 400, 630, 1000, 1600, 2500, 4000)
_SPEED, _FASTEST, _MOST_COLUMNS = 400, 300_000, 14
_VOLUMES = ("handbook", "introduction")
_ASSUMPTIONS = re.compile(r"ISO\s1328")
_CHAPTER_PAGES = 6  # with 60 modules the table has five parts


class _Settings(BaseModel):
    limits: dict[str, Any]
    sizing: Assumed
    steels: dict[str, Steel]


class Line(NamedTuple):
    """What a message calls it, the words that it starts with, and the figures that follow."""

    name: str
    start: str
    figures: list[str]


def check_torques(built: Built, parts: Mapping[str, Path]) -> Report:
    """An edition whose profile has no sizing is an older one, which has no such chapter."""
    report, settings = Report(), built.manifest.profile
    if "sizing" not in settings or not parts.keys() & {"site", "pdf"}:
        return report
    try:
        lines, life = list(expected_lines(settings)), settings["sizing"]["life"]
    except (ValueError, LookupError, ArithmeticError, TypeError) as problem:
        report.add(str(damaged(f"The sizing in {built.named('manifest.json')}", problem)))
        return report
    for code in built.manifest.languages:
        for place, text in _chapters(parts, code, report):
            report.counts["torque_tables"] += 1
            for fault in faults(text, lines, life):
                report.fault(place, fault)
    return report


def faults(text: str, lines: list[Line], life: float) -> Iterator[str]:
    words = f" {' '.join(text.replace(',', '.').split())} "
    for name, start, figures in lines:
        if f" {' '.join([start, *figures])} " in words:
            continue
        ahead = rf" {re.escape(start)}(?=((?: \S+){{{len(figures)}}}))"
        shown = [found.split() for found in re.findall(ahead, words)]
        nearest = max(shown, key=lambda each: sum(map(str.__eq__, each, figures)), default=figures)
        wrong = [f"{found} for {due}" for found, due in zip(nearest, figures, strict=True) if found != due]
        yield f"{name} has {', '.join(wrong)}" if 0 < 2 * len(wrong) <= len(figures) + 1 else f"{name} is missing"
    ungrouped = re.sub(r"(?<=\d)[ .](?=\d{3}\D)", "", words)
    if not re.search(rf" {_SPEED} \D+ {round(life)} ", ungrouped) or f" {_FASTEST}" not in ungrouped:
        yield f"does not say that the torques hold at {_SPEED} rpm for {round(life)} hours, up to m·z·n = {_FASTEST}"


def expected_lines(profile: Mapping[str, Any]) -> Iterator[Line]:
    settings = _Settings.model_validate(profile)
    assumed, steel = settings.sizing, settings.steels[settings.sizing.steel]
    fewest = max(teeth for teeth in _TEETH if teeth <= max(settings.limits["min_teeth"], _TEETH[0]))
    every = [(z, u, int(z * u)) for z in _TEETH if z >= fewest for u in (1, 1.5, 2, 3)]
    rows, entries = {}, []
    for z, u, mate in [each for each in every if each[0] + each[2] <= settings.limits["max_sum"]] or every[:1]:
        teeth = Involutes(z, mate)
        pairs = [Pair(teeth, module, steel, assumed) for module in assumed.modules]
        rows[z, u] = [_entry(pair) for pair in pairs]
        entries += [(pair, float(entry)) for pair, entry in zip(pairs, rows[z, u], strict=True) if entry != "—"]
    count = len(assumed.modules)
    width = math.ceil(count / math.ceil(count / _MOST_COLUMNS))
    for part in (slice(start, start + width) for start in range(0, count, width)):
        yield Line("the line of modules", "u", [f"{module:.9g}" for module in assumed.modules[part]])
        for (z, u), row in rows.items():
            yield Line(f"the line for {z} teeth at the ratio {u}", f"{z} {u}", row[part])
    factors = dict(_factors(entries, steel, assumed.life))
    yield Line("the line of speeds", str(_SPEEDS[0]), [str(speed) for speed in factors][1:])
    yield Line("the line of speed factors", "k", [f"{factor / 100:.2f}" for factor in factors.values()])


def _entry(pair: Pair) -> str:
    """The largest figure of three digits that the pair carries. They are tried downwards, by halves."""

    def figure(place: int) -> str:
        decade, digits = divmod(place, 900)
        return f"{(100 + digits) * 10.0 ** (decade - 2):.{max(2 - decade, 0)}f}"

    if pair.diameter * _SPEED > _FASTEST:
        return "—"
    # From the top, since a light load may resonate where a heavy one does not.
    places = range(900 * 8, 900 * -8, -1)
    coarse = next((at for at in range(0, len(places), 100) if pair.carries(float(figure(places[at])), _SPEED)), None)
    if coarse is None:
        return "—"
    first = bisect_left(
        places, True, max(coarse - 100, 0), coarse, key=lambda at: pair.carries(float(figure(at)), _SPEED)
    )
    return figure(places[first])


def _factors(entries: list[tuple[Pair, float]], steel: Steel, life: float) -> Iterator[tuple[int, int]]:
    """The hundredths of its entry that every pair carries, at each speed and at the life curves' knees below it."""
    knees, hundredths = [knee / 60 / life for *_, knee in steel.curves], 300
    for slower, speed in zip((0, *_SPEEDS), _SPEEDS, strict=False):
        running = [(pair, torque) for pair, torque in entries if pair.diameter * slower < _FASTEST]
        for tried in [knee for knee in knees if slower < knee < speed] + [speed]:
            for pair, torque in running:
                while hundredths and not pair.carries(torque * hundredths / 100, min(tried, _FASTEST / pair.diameter)):
                    hundredths -= 1
        if not running or not hundredths:
            return
        yield speed, hundredths


def _chapters(parts: Mapping[str, Path], code: str, report: Report) -> Iterator[tuple[str, str]]:
    """Each place that has the chapter, with its text."""
    if "site" in parts:
        name = f"{'' if code == 'en' else f'{code}/'}guide/torque.html"
        try:
            page = (parts["site"] / name).read_text(encoding="utf-8")
        except UNREADABLE as problem:
            report.add(str(damaged(f"site/{name}", problem)))
        else:
            yield f"site/{name}", html.unescape(re.sub(r"<[^>]*>", " ", page))
    for name in (f"{code}/{volume}.pdf" for volume in _VOLUMES if "pdf" in parts):
        with opened(parts["pdf"], name, Report()) as document:  # one that does not open is reported elsewhere
            count = len(document)
            from_both_ends = sorted(range(count), key=lambda page: min(page, count - 1 - page))
            first = next((page for page in from_both_ends if _ASSUMPTIONS.search(page_text(document, page))), None)
            if first is not None:
                pages = range(first, min(first + _CHAPTER_PAGES, count))
                yield f"pdf/{name}, from page {first + 1}", " ".join(page_text(document, page) for page in pages)
            elif count:
                report.fault(f"pdf/{name}", "has no table of torques")
