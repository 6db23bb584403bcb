"""`toothtables profiles`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toothtables.common.files import create_file
from toothtables.common.options import DEFAULT_PROFILE, FormatOption
from toothtables.common.problems import InputError
from toothtables.common.terminal import Format, answer, columns, note

if TYPE_CHECKING:
    from toothtables.standards.profile import Profile


def profiles(
    source: Annotated[str | None, typer.Argument(metavar="[NAME|FILE]", help="The profile to show or extend.")] = None,
    new: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a commented file to start from.")] = None,
    output: FormatOption = Format.TEXT,
) -> None:
    """List the built-in standards, show one with everything filled in, or start your own."""
    if new:
        _start(new, source or DEFAULT_PROFILE)
    elif source is None:
        _list(output)
    else:
        _show(source, output)


def _size(profile: "Profile") -> dict[str, int]:
    """That of `rows.csv`. The wider catalogue is known only after a search."""
    from toothtables.tables import catalogue

    formulas = len(catalogue.entries(profile))
    return {"formulas": formulas, "tables": formulas * catalogue.tables_per_entry(profile)}


def _list(output: Format) -> None:
    from toothtables.standards.inheritance import BUILT_IN
    from toothtables.standards.loading import load_profile

    records = [
        {"name": name, "series": load_profile(name).series.name, **_size(load_profile(name)), "description": about}
        for name, about in BUILT_IN.items()
    ]
    table = columns(list(records[0]), [list(record.values()) for record in records], "<<>><")
    hint = "`toothtables profiles NAME` shows one, and `toothtables profiles --new FILE` starts your own."
    answer(output, text=f"{table}\n\n{hint}", document={"profiles": records}, records=records)


def _show(source: str, output: Format) -> None:
    from toothtables.standards.loading import load_profile
    from toothtables.standards.profile import flat_settings
    from toothtables.standards.profile_text import filled_in
    from toothtables.tables.catalogue import has_textbook

    profile = load_profile(source)
    records = [
        {"key": key, "value": f"[{', '.join(map(str, value))}]" if isinstance(value, tuple) else value}
        for key, value in flat_settings(profile.settings())
    ]
    answer(output, text=filled_in(profile), document=profile.settings(), records=records)
    size, phis = _size(profile), ", ".join(map(str, profile.phis))
    exams = ", ".join(map(str, profile.exam_phis))
    note(
        f"Its catalogue has {size['formulas']:,} formulas and {size['tables']:,} tables, at φ {phis}. A build adds "
        f"{'the textbook layout, and ' * has_textbook(profile)}overlap or a back gear for other numbers of speeds."
        + (f" It also adds a few tables at φ {exams}, for exams." if exams else "")
    )


def _start(path: Path, source: str) -> None:
    from toothtables.reading.text import printable_stem
    from toothtables.standards.inheritance import BUILT_IN
    from toothtables.standards.loading import load_profile
    from toothtables.standards.profile_text import starter

    parent, extends = load_profile(source), source.strip().casefold()
    if extends not in BUILT_IN:
        extends = Path(os.path.relpath(Path(source).resolve(), path.resolve().parent)).as_posix()
    for file in (path, *([] if extends in BUILT_IN else [Path(source)])):
        if file.suffix.lower() != ".toml":
            raise InputError(f"--new: {file} does not end in .toml. Name a profile like works.toml.")
    text = starter(parent, extends, printable_stem(path))
    try:
        create_file(path, text.encode())
    except FileExistsError:
        raise InputError(f"--new: {path} is already there, and was left as it is. Name another file.") from None
    note(f"Wrote {path}. Edit it, then check it with `toothtables profiles {path}`.")
