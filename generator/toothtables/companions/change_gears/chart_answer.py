"""The answer of `toothtables change-gears --threads`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from toothtables.common.problems import InputError, NoAnswer
from toothtables.common.terminal import Format, answer, columns, note
from toothtables.companions.change_gears import lathe_words as words
from toothtables.companions.change_gears.lathe import Lathe
from toothtables.companions.change_gears.lathe_options import LatheOptions
from toothtables.companions.change_gears.lists import parse_threads
from toothtables.companions.change_gears.thread_chart import Line, ThreadChart, thread_chart, worst
from toothtables.standards.profile import Profile


def make_chart(
    profile: Profile, options: LatheOptions, typed: str, report: Path | None, lang: str, output: Format
) -> None:
    threads, lathe = parse_threads(typed, "--threads"), options.lathe(profile, or_fewer=True)
    if lathe.lead_screw is None:
        raise InputError("--threads needs the lead screw. Add --lead-screw, such as 6mm or 8tpi.")
    if report:
        from toothtables.companions.change_gears.chart_page import ChartPage

        page = ChartPage.checked(report, lang, profile.paper)
    chart = thread_chart(lathe, threads, profile.limits.min_teeth)
    if chart is None:
        raise NoAnswer(f"No setting fits: {words.why_no_setting(lathe)}.")
    if report:
        page.write(chart)
    records = [_record(lathe, line) for line in chart.lines]
    text = [
        *([lathe.title] if lathe.title else []),
        f"Threads from {words.screw_words(lathe)}.",
        *words.set_lines(lathe),
        "",
        _table(lathe, chart.lines),
        "",
        *words.closing_lines(lathe, threads),
        *words.hand_lines(line.setup for line in chart.lines),
        *words.idler_lines(lathe, [(thread.short, lathe.ratio_for(thread), setup) for thread, setup, _ in chart.lines]),
        *_advice(chart),
    ]
    document: dict[str, Any] = {"profile": profile.name, "gears": lathe.gears, "settings": records}
    document |= {"worst_error": float(abs(worst(chart.lines).error)), "buy": _purchase(chart)}
    answer(output, text="\n".join(text), document=document, records=words.csv_records(records))
    if report:
        note(f"Wrote {report}.")


def _record(lathe: Lathe, line: Line) -> dict[str, Any]:
    setup = words.setup_record(lathe, line.setup, lathe.ratio_for(line.thread))
    name = line.thread.name or line.thread.short
    return {"thread": name, "wanted_pitch": float(line.thread.mm), **setup, "error_100mm": float(line.error)}


def _purchase(chart: ThreadChart) -> dict[str, Any] | None:
    if chart.purchase is None:
        return None
    teeth, lines = chart.purchase
    better = [_record(chart.lathe, line) for line in chart.improved]
    return {"teeth": teeth, "worst_error": float(abs(worst(lines).error)), "settings": better}


def _table(lathe: Lathe, lines: list[Line]) -> str:
    table = {"thread": [line.thread.as_read for line in lines]}
    table["pairs"] = [words.pairs_words(line.setup) for line in lines]
    if lathe.gearbox:
        table["gearbox"] = [words.position_words(line.setup.position) for line in lines]
    texts = len(table)
    table["error, %"] = [f"{float(line.error):+.5f}" if line.error else "exact" for line in lines]
    table["over 100 mm, µm"] = [f"{1000 * float(line.error):+z.1f}" if line.error else "0" for line in lines]
    table[""] = ["too far off" if abs(line.error) > words.FAR_OFF else "" for line in lines]
    return columns(list(table), zip(*table.values(), strict=True), "<" * texts + ">><")


def _advice(chart: ThreadChart) -> Iterator[str]:
    line = worst(chart.lines)
    yield ""
    if not line.error:
        yield "Every thread is exact, so there is no gear to buy."
        return
    yield f"The worst error is {float(abs(line.error)):.5f} %, at {line.thread.as_read}."
    sizes = f"{chart.on_sale[0]} to {chart.on_sale[-1]} teeth"
    if chart.purchase is None:
        yield f"No one gear of {sizes} lowers it, so there is none to buy."
        return
    left = abs(worst(chart.purchase.lines).error)
    result = f"lowers the worst error to {float(left):.5f} %" if left else "makes every thread exact"
    yield f"The gear to buy has {chart.purchase.teeth} teeth: it {result}. No other of {sizes} does better."
