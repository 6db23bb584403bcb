"""`toothtables diff`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from toothtables.cli.common import Format, FormatOption, answer, columns, note

if TYPE_CHECKING:
    from collections.abc import Iterator

    from toothtables.diff.summary import Move, Summary

_MOVES_SHOWN = 5
_HEADS = (
    *("kind", "change", "name", "phi", "formula", "first", "layout", "size"),
    *("old", "new", "old_scatter", "new_scatter", "columns"),
)


def diff(
    old: Annotated[Path, typer.Argument(metavar="OLD", help="The folder of the earlier edition.")],
    new: Annotated[Path, typer.Argument(metavar="NEW", help="The folder of the later edition.")],
    report: Annotated[Path | None, typer.Option(metavar="FILE.html", help='Also write a "what changed" page.')] = None,
    lang: Annotated[str, typer.Option(metavar="en|ru", help="The language of that page.")] = "en",
    output: FormatOption = Format.TEXT,
) -> None:
    """Show what changed between two built editions; the CSV lists every row. Exit 1 if they differ."""
    from toothtables.diff.summary import Summary
    from toothtables.publish.changes import write_changes
    from toothtables.publish.page import check_page_path, page_language
    from toothtables.publish.spreadsheet import write_csv
    from toothtables.reading.edition import open_edition

    language = page_language(lang)
    if report:
        check_page_path(report, (".html",), "--report")
    with open_edition(old) as before, open_edition(new) as after:
        summary = Summary(before, after)
        if output is Format.CSV:
            write_csv(sys.stdout, [_HEADS])
            write_csv(sys.stdout, ([record.get(head) for head in _HEADS] for record in _records(summary)))
        else:
            for _ in summary.changes():
                pass
            answer(output, text=_text(summary), document=_document(summary), records=[])
    if report:
        write_changes(report, summary, language)
        note(f"Wrote {report}.")
    if summary.differs:
        raise typer.Exit(1)


def _records(summary: "Summary") -> "Iterator[dict[str, Any]]":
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
    for each in summary.companions:
        counts = (built.manifest.companions.get(each.name) for built in (summary.old, summary.new))
        yield {"kind": "companion", "change": each.change, "name": each.name, "old": next(counts), "new": next(counts)}


def _document(summary: "Summary") -> dict[str, Any]:
    def moves(found: "list[Move]") -> list[dict[str, Any]]:
        return [{key: value for key, value in vars(move).items() if value is not None} for move in found]

    return {
        "differs": summary.differs,
        "settings": [vars(setting) for setting in summary.settings],
        "tables": summary.table_counts,
        "rows": summary.row_counts,
        "size_moves": moves(summary.size_moves),
        "accuracy_moves": moves(summary.accuracy_moves),
        "companions": [vars(companion) for companion in summary.companions],
    }


def _text(summary: "Summary") -> str:
    def counted(counts: dict[str, int]) -> str:
        words = {"same": "the same", "filled": "no longer empty", "emptied": "now empty"}
        return (
            ", ".join(f"{count:,} {words.get(change, change)}" for change, count in counts.items() if count) or "none"
        )

    def named(move: "Move") -> list[str]:
        return [move.phi, move.formula, " → ".join(dict.fromkeys((move.old_first, move.first))), move.layout]

    blocks = [f"Tables: {counted(summary.table_counts)}.\nRows: {counted(summary.row_counts)}."]
    if not summary.differs:
        return f"{blocks[0]}\nThe editions have the same settings and the same data."
    settings = (f"  {each.key}: {' → '.join(text or 'none' for text in each.spelt())}" for each in summary.settings)
    blocks.insert(0, "\n".join(["Settings:", *settings]) if summary.settings else "The settings are the same.")
    heads = ["φ", "formula", "first", "layout"]
    if moves := summary.size_moves[:_MOVES_SHOWN]:
        lines = [[*named(move), f"{move.scatter:.4f}", move.old, move.new, f"{move.by:+}"] for move in moves]
        table = columns([*heads, "scatter", "old", "new", "by"], lines, "<<<<>>>>")
        blocks.append(f"Size moved most, for the same scatter:\n{table}")
    if moves := summary.accuracy_moves[:_MOVES_SHOWN]:
        lines = [[*named(move), f"{move.old:.4f}", f"{move.new:.4f}", f"{move.by:+.4f}"] for move in moves]
        blocks.append(f"The least scatter moved most:\n{columns([*heads, 'old', 'new', 'by'], lines, '<<<<>>>')}")
    if summary.companions:
        lines = [[each.name, each.change, each.appeared, each.went] for each in summary.companions]
        blocks.append(columns(["companion table", "", "rows appeared", "rows went"], lines, "<<>>"))
    return "\n\n".join(blocks)
