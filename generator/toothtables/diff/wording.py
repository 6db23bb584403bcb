"""What `toothtables diff` prints."""

import sys
from collections.abc import Iterator
from typing import Any

from toothtables.common.spreadsheet import write_csv
from toothtables.common.terminal import Format, answer, columns
from toothtables.diff.ready import ReadyChange, spelt
from toothtables.diff.summary import Move, Summary

_MOVES_SHOWN = 5
_HEADS = (
    *("kind", "change", "name", "phi", "formula", "first", "layout", "size"),
    *("old", "new", "old_scatter", "new_scatter", "columns"),
)


def show(summary: Summary, output: Format) -> None:
    if output is Format.CSV:
        write_csv(sys.stdout, [_HEADS])
        write_csv(sys.stdout, ([record.get(head) for head in _HEADS] for record in _records(summary)))
    else:
        for _ in summary.changes():
            pass
        answer(output, text=_text(summary), document=_document(summary), records=[])


def _records(summary: Summary) -> Iterator[dict[str, Any]]:
    for setting in summary.settings:
        old, new = setting.spelt()
        yield {"kind": "setting", "change": setting.change, "name": setting.key, "old": old, "new": new}
    for pair, change, rows in summary.changes():
        place = {key: getattr(pair.table, key) for key in ("phi", "formula", "first", "layout")}
        record = {"kind": "table", "change": change, **place}
        for side, table in (("old", pair.old), ("new", pair.new)):
            if table:
                record |= {
                    side: len(table.rows),
                    f"{side}_scatter": f"{table.best_scatter:.6f}" if table.rows else None,
                }
        yield record
        for row in rows:
            named = row.new or row.old
            record = {"kind": "row", "change": row.change, "name": named["label"], **place, "size": named["size"]}
            for side, cells in (("old", row.old), ("new", row.new)):
                record |= {side: cells.get("teeth"), f"{side}_scatter": cells.get("scatter")}
            yield record | {"columns": " ".join(row.columns)}
    for ready in summary.ready:
        place = {key: ready.line.get(key) for key in ("phi", "formula", "first")}
        sides = {"old": spelt(ready.old), "new": spelt(ready.new), "columns": " ".join(ready.columns)}
        yield {"kind": "ready", "change": ready.change, "name": _ready_name(ready), **place, **sides}
    for each in summary.companions:
        counts = (built.manifest.companions.get(each.name) for built in (summary.old, summary.new))
        yield {"kind": "companion", "change": each.change, "name": each.name, "old": next(counts), "new": next(counts)}


def _ready_name(ready: ReadyChange) -> str:
    return "{steps} speeds from {first} to {last} at {power} kW".format_map(ready.line)


def _ready_move(ready: ReadyChange) -> dict[str, Any]:
    line, (old, new) = ready.line, ready.sums
    figures = {"steps": int(line["steps"]), "power": float(line["power"]), "old": old, "new": new}
    return {key: line[key] for key in ("phi", "first", "last")} | figures


def _document(summary: Summary) -> dict[str, Any]:
    def moves(found: list[Move]) -> list[dict[str, Any]]:
        return [{key: value for key, value in vars(move).items() if value is not None} for move in found]

    return {
        "differs": summary.differs,
        "settings": [vars(setting) for setting in summary.settings],
        "tables": summary.table_counts,
        "rows": summary.row_counts,
        "size_moves": moves(summary.size_moves),
        "accuracy_moves": moves(summary.accuracy_moves),
        "companions": [vars(companion) for companion in summary.companions],
        "ready_drives": summary.ready_counts,
        "ready_moves": list(map(_ready_move, summary.ready_moves)),
    }


def _text(summary: Summary) -> str:
    def counted(counts: dict[str, int]) -> str:
        words = {"same": "the same", "filled": "no longer empty", "emptied": "now empty"}
        return (
            ", ".join(f"{count:,} {words.get(change, change)}" for change, count in counts.items() if count) or "none"
        )

    def named(move: Move) -> list[str]:
        return [move.phi, move.formula, " → ".join(dict.fromkeys((move.old_first, move.first))), move.layout]

    blocks = [f"Tables: {counted(summary.table_counts)}.\nRows: {counted(summary.row_counts)}."]
    if any(summary.ready_counts.values()):
        blocks[0] += f"\nReady drives, at each power: {counted(summary.ready_counts)}."
    if not summary.differs:
        return f"{blocks[0]}\nThe editions have the same settings and the same data."
    settings = [f"  {each.key}: {' → '.join(text or 'none' for text in each.spelt())}" for each in summary.own_settings]
    if summary.lone_sections:
        settings.append(f"  Only one edition's version knows: {', '.join(summary.lone_sections)}.")
    blocks.insert(0, "\n".join(["Settings:", *settings]) if summary.settings else "The settings are the same.")
    heads = ["φ", "formula", "first", "layout"]
    if moves := summary.size_moves[:_MOVES_SHOWN]:
        lines = [[*named(move), f"{move.scatter:.4f}", move.old, move.new, f"{move.by:+}"] for move in moves]
        table = columns([*heads, "scatter", "old", "new", "by"], lines, "<<<<>>>>")
        blocks.append(f"Size moved most, for the same scatter:\n{table}")
    if moves := summary.accuracy_moves[:_MOVES_SHOWN]:
        lines = [[*named(move), f"{move.old:.4f}", f"{move.new:.4f}", f"{move.by:+.4f}"] for move in moves]
        blocks.append(f"The least scatter moved most:\n{columns([*heads, 'old', 'new', 'by'], lines, '<<<<>>>')}")
    if readies := summary.ready_moves[:_MOVES_SHOWN]:
        lines = [[each.line["phi"], _ready_name(each), *each.sums, f"{each.by:+g}"] for each in readies]
        table = columns(["φ", "ready drive", "old", "new", "by"], lines, "<<>>>")
        blocks.append(f"The sum of the centre distances moved most, in mm:\n{table}")
    if summary.companions:
        lines = [[each.name, each.change, each.appeared, each.went] for each in summary.companions]
        blocks.append(columns(["companion table", "", "rows appeared", "rows went"], lines, "<<>>"))
    return "\n\n".join(blocks)
