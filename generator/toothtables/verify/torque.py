"""The table of torques and its speed factors, read back from the site's pages and from the PDFs."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from toothtables.tables.built import Built, damaged
from toothtables.verify.chapters import Chapter, Line, copies, in_parts, words_of, wrong_lines
from toothtables.verify.rating import Assumed, Involutes, Pair, Steel
from toothtables.verify.report import Report

_TEETH = (12, 14, 16, 18, 20, 22, 25, 28, 32, 40, 50)
_SPEEDS = (50, 100, 200, 400, 630, 1000, 1600, 2500, 4000)
_SPEED, _FASTEST = 400, 300_000
_CHAPTER = Chapter("torque", "table of torques", r"ISO\s+1328")


class _Settings(BaseModel):
    limits: dict[str, Any]
    sizing: Assumed
    steels: dict[str, Steel]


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
        for place, text in copies(_CHAPTER, parts, code, report):
            report.counts["torque_tables"] += 1
            for fault in faults(text, lines, life):
                report.fault(place, fault)
    return report


def faults(text: str, lines: list[Line], life: float) -> Iterator[str]:
    yield from wrong_lines(text, lines)
    ungrouped = re.sub(r"(?<=\d)[ .](?=\d{3}\D)", "", words_of(text))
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
    for part in in_parts(range(len(assumed.modules))):
        yield Line("the line of modules", "u", [f"{assumed.modules[at]:.9g}" for at in part])
        for (z, u), row in rows.items():
            yield Line(f"the line for {z} teeth at the ratio {u}", f"{z} {u}", [row[at] for at in part])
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
