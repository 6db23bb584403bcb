"""The `toothtables` command."""

import logging
import os
import sys
from collections.abc import Callable, Sequence
from itertools import pairwise, permutations
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperGroup, TyperOption

from toothtables import __version__
from toothtables.cli.build import build
from toothtables.cli.check import check
from toothtables.cli.design import design, with_bare_belt
from toothtables.cli.diff import diff
from toothtables.cli.profiles import profiles
from toothtables.cli.streams import open_streams
from toothtables.cli.table import table
from toothtables.cli.verify import verify
from toothtables.common.files import FULL_DISK
from toothtables.common.problems import InputError, NoAnswer
from toothtables.common.resources import collect_seldom
from toothtables.common.terminal import note
from toothtables.companions import COMPANIONS

_WRITING = ("--report", "--drawing", "--save")


class _Commands(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        name, command, typed = super().resolve_command(ctx, args)
        typed = with_bare_belt(typed) if name == "design" else typed
        _refuse_unquoted(command.params if command else [], typed)
        _refuse_replacing_input(typed)
        for option, values in _repeated(command.params if command else [], typed).items():
            note(f"Warning: {option} is given more than once. Only the last, {values[-1][:80]}, counts.")
        return name, command, typed


def _refuse_unquoted(parameters: Sequence[Any], typed: list[str]) -> None:
    """Words left over after an option's value are most likely the rest of that value."""
    arguments = [each for each in parameters if isinstance(each, TyperArgument)]
    options = [each for each in parameters if isinstance(each, TyperOption)]
    with_value = {name for each in options if not each.is_flag and each.nargs == 1 for name in each.opts}
    runs = [[""]]  # each option with the words after it
    for word in typed:
        if word.startswith("--"):
            runs.append(word.split("=", 1))
        else:
            runs[-1].append(word)
    known = {"", *(name for each in options for name in (*each.opts, *each.secondary_opts))}
    if any(each.nargs != 1 for each in arguments) or any(run[0] not in known for run in runs):
        return
    spare = sum(len(run) - 1 - (run[0] in with_value) for run in runs) - len(arguments)
    option, *words = max((run for run in runs if run[0] in with_value), key=len, default=[""])
    if spare > 0 and len(words) > 1:
        value = " ".join(words[: spare + 1])[:200]
        raise InputError(f'{option}: a value with spaces in it needs quotes. Write {option} "{value}".')


def _refuse_replacing_input(typed: list[str]) -> None:
    """A file that is to be written may not be one that the same line names for reading, by whatever path."""
    words = [part for word in typed for part in (word.split("=", 1) if word.startswith("--") else [word])]
    files = [(option, word) for option, word in pairwise(["", *words]) if os.path.isfile(word)]  # noqa: PTH113 - Path's raises on a long name
    for (option, written), (other, read) in permutations(files, 2):
        if option in _WRITING and other not in _WRITING and Path(written).samefile(read):
            raise InputError(f"{option}: {written} is also read by this command, and would be lost. Name another file.")


def _repeated(parameters: Sequence[Any], typed: list[str]) -> dict[str, list[str]]:
    """The options that take one value and were given different ones."""
    options = {name: each for each in parameters if isinstance(each, TyperOption) for name in each.opts}
    given: dict[str, list[str]] = {}
    for word, following in pairwise([*typed, ""]):
        name, equals, value = word.partition("=")
        if name in options and not (options[name].is_flag or options[name].multiple):
            given.setdefault(name, []).append(value if equals else following)
    return {name: values for name, values in given.items() if len(set(values)) > 1}


app = typer.Typer(
    cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None
)

_OWN: tuple[Callable[..., None], ...] = (table, design, check, build, profiles, verify, diff)
for command in (*_OWN, *(each.command() for each in COMPANIONS)):
    app.command(short_help=str(command.__doc__).splitlines()[0])(command)  # or the list cuts it short


def _show_version(asked: bool) -> None:
    if asked:
        print(f"toothtables {__version__}")
        raise typer.Exit


@app.callback()
def toothtables(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Tooth numbers for machine-tool gearboxes. Exit 0 is success, 1 is a "no", 2 is bad input."""


def main() -> None:
    collect_seldom()
    open_streams()
    log = logging.getLogger("toothtables")
    log.setLevel(logging.INFO)
    log.addHandler(logging.StreamHandler())
    try:
        try:
            app(prog_name="toothtables")
        finally:
            sys.stdout.flush()
    except NoAnswer as reason:
        note(str(reason))
        sys.exit(1)
    except InputError as problem:
        note(f"Error: {problem}")
        sys.exit(2)
    except OSError as problem:
        place = f"{problem.filename}: " if problem.filename else ""
        remedy = "Free some room on that disk" if problem.errno in FULL_DISK else "Check the path and its permissions"
        note(f"Error: {place}{problem.strerror or problem}. {remedy}.")
        sys.exit(2)
