"""`toothtables design`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from typing import Annotated

import typer

from toothtables.cli.sizing import (
    DesignSpeedOption,
    DrawingOption,
    FullOption,
    GearsOption,
    ModuleOption,
    PowerOption,
    SpindleOption,
    SteelOption,
    WallsOption,
)
from toothtables.common.options import FormatOption
from toothtables.common.problems import NoAnswer
from toothtables.common.terminal import Format, answer, note, progress_bars
from toothtables.kinematics.limits import Layout

Typed = str | None


def design(
    first: Annotated[Typed, typer.Option(metavar="SPEED", help="The lowest speed, or feed: 0.05mm/rev.")] = None,
    last: Annotated[Typed, typer.Option(metavar="SPEED", help="The highest speed.")] = None,
    steps: Annotated[Typed, typer.Option(metavar="N", help="The number of speeds.")] = None,
    phi: Annotated[Typed, typer.Option(help="The series ratio: any stride of the series.")] = None,
    formula: Annotated[Typed, typer.Option(help="Only this formula: 6x3x2, 3(1)2(3)2(4) or 2x2x(1+1).")] = None,
    cutting_speed: Annotated[
        Typed, typer.Option(metavar="15..50", help="In m/min: with --diameter, in place of --first and --last.")
    ] = None,
    diameter: Annotated[Typed, typer.Option(metavar="5..25", help="Of the tools or the work, in mm.")] = None,
    cutting_power: Annotated[Typed, typer.Option(metavar="KW", help="The power at the tool: choose the motor.")] = None,
    poles: Annotated[Typed, typer.Option(metavar="N", help="Take the standard motor of so many poles.")] = None,
    lead: Annotated[
        Typed, typer.Option(metavar="MM", help="A feed box: the travel for a turn of its last shaft.")
    ] = None,
    motor: Annotated[
        Typed,
        typer.Option(
            metavar="SPEED|CURVE.csv", help="The motor: 1440; two speeds, 710/1420; or base..top, 1500..4500."
        ),
    ] = None,
    ranges: Annotated[Typed, typer.Option(metavar="N", help="The ranges behind a variable-speed motor.")] = None,
    belt: Annotated[Typed, typer.Option(metavar="[125/250|RATIO]", help="The first link is a V-belt.")] = None,
    no_constant: Annotated[bool, typer.Option("--no-constant", help="No constant pair after the motor.")] = False,
    grade: Annotated[Typed, typer.Option(help="The grade to meet, or textbook for the tolerance.")] = None,
    layout: Annotated[
        Layout, typer.Option(case_sensitive=False, help="Compact drops the rules; textbook has a course's limits.")
    ] = Layout.PRACTICAL,
    prefer: Annotated[
        str,
        typer.Option(metavar="gears|size|accuracy", help="The fewest gears, the least size, or the strictest grade."),
    ] = "gears",
    whole_powers: Annotated[
        bool, typer.Option("--whole-powers", help="Keep every ray of the speed chart on a whole power of φ.")
    ] = False,
    teeth: Annotated[Typed, typer.Option(help="Groups that are settled: find the constant pair alone.")] = None,
    sums: Annotated[Typed, typer.Option(metavar="69,-,99", help="Tooth sums in order of characteristic.")] = None,
    lowest: Annotated[Typed, typer.Option(metavar="-2,-,-6", help="Each lowest ratio, as a power of φ.")] = None,
    input_range: Annotated[
        Typed, typer.Option("--input", metavar="900|600..800", help="The first shaft's speed.")
    ] = None,
    min_teeth: Annotated[Typed, typer.Option(metavar="N", help="The fewest teeth on a gear.")] = None,
    max_sum: Annotated[Typed, typer.Option(metavar="N", help="The largest tooth sum.")] = None,
    min_ratio: Annotated[Typed, typer.Option(metavar="RATIO", help="The lowest ratio of a pair.")] = None,
    max_ratio: Annotated[Typed, typer.Option(metavar="RATIO", help="The highest ratio of a pair.")] = None,
    max_scatter: Annotated[Typed, typer.Option(metavar="PERCENT", help="The largest scatter.")] = None,
    unified: Annotated[bool, typer.Option("--unified", help="Also the drives of fewer speeds from its parts.")] = False,
    power: PowerOption = None,
    design_speed: DesignSpeedOption = None,
    steel: SteelOption = None,
    module: ModuleOption = None,
    spindle: SpindleOption = None,
    walls: WallsOption = None,
    gears: GearsOption = False,
    all_fronts: Annotated[bool, typer.Option("--all", help="List every formula's front.")] = False,
    alternative: Annotated[Typed, typer.Option(metavar="N", help="Detail, save and report this one instead.")] = None,
    size: Annotated[Typed, typer.Option(metavar="N", help="Likewise, the design of this size.")] = None,
    save: Annotated[Path | None, typer.Option(metavar="FILE.toml", help="Write the drive file.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a sheet, as .pdf or .html.")] = None,
    drawing: DrawingOption = None,
    lang: Annotated[str, typer.Option(metavar="en|ru", help="The sheet's language.")] = "en",
    profile: Annotated[
        Typed, typer.Option(metavar="NAME|FILE", help="The standard: r40, or feeds for a feed box, unless told.")
    ] = None,
    output: FormatOption = Format.TEXT,
    full: FullOption = False,
) -> None:
    """Design a drive from its speeds, from cutting data, or from its feeds."""
    from toothtables.drives import designing, feeds
    from toothtables.drives.designing import writing
    from toothtables.drives.designing.answer import wording
    from toothtables.drives.sizing import wording as sizing_wording
    from toothtables.standards.loading import load_profile

    profile = str(feeds.profile_for(profile, feeds.are_meant(first, last, lead)))
    standard, sized = load_profile(profile), any(each is not None for each in (power, cutting_power, module))
    writing.check_files(save, report, drawing, lang, sized)
    if gears:
        sizing_wording.check_gears_asked(sized, output)
    limits = {"min_teeth": min_teeth, "max_sum": max_sum, "min_ratio": min_ratio, "max_ratio": max_ratio}
    limits["max_scatter"] = max_scatter
    try:
        with _progress() as progress:
            designs = designing.design(
                first,
                last=last,
                steps=steps,
                phi=phi,
                formula=formula,
                cutting_speed=cutting_speed,
                diameter=diameter,
                cutting_power=cutting_power,
                poles=poles,
                lead=lead,
                motor=motor,
                ranges=ranges,
                constant=not no_constant,
                belt=belt,
                grade=grade,
                layout=layout,
                prefer=prefer,
                teeth=teeth,
                sums=sums,
                lowest=lowest,
                input_range=input_range,
                limits={name: value for name, value in limits.items() if value is not None},
                whole_powers=whole_powers,
                unified=unified,
                power=power,
                design_speed=design_speed,
                steel=steel,
                module=module,
                spindle=spindle,
                walls=walls,
                size=size,
                alternative=alternative,
                all_fronts=all_fronts,
                profile=standard,
                progress=progress,
            )
    except NoAnswer as reason:
        if output is Format.JSON:
            answer(output, text="", document={"designs": [], "notes": [str(reason)]}, records=[])
        raise
    refusal = wording.refusal(designs)
    kept = [path for path in (save, report, drawing) if path and refusal and path.exists()]
    done = [f"Left {path} as it was, since this drive does not pass." for path in kept]
    if save and save not in kept:
        writing.save_drive(designs, save, profile, standard)
        done.append(f"Wrote {save}.")
    if report and report not in kept:
        writing.write_report(designs, report, lang)
        done.append(f"Wrote {report}.")
    if drawing and drawing not in kept:
        done.append(writing.write_layout(designs, drawing, lang))
    for message in designs.notes:
        note(message)
    if gears and designs.recommended.sizing:
        sizing_wording.show_gears(designs.recommended.sizing)
    else:
        wording.show(designs, output, all_fronts, full)
    for message in done:
        note(message)
    if refusal:
        raise NoAnswer(refusal)


def with_bare_belt(typed: list[str]) -> list[str]:
    """Typer has no option whose value may be left out."""
    words = pairwise([*typed, "--"])
    return ["--belt=any" if word == "--belt" and following.startswith("--") else word for word, following in words]


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and elsewhere a line now and again. How many formulas it will take is never known."""
    from toothtables.search.effort import Ticker

    if not sys.stderr.isatty():
        ticker = Ticker()
        yield lambda done, _: ticker.tell(f"Still working, after {done} formulas." if done > 1 else "Still working.")
        return
    with progress_bars(transient=True) as bars:
        bar = bars.add_task("Searching formulas", total=None)
        yield lambda done, _: bars.update(bar, completed=max(done, bars.tasks[bar].completed))
