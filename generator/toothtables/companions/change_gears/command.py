"""`toothtables change-gears`."""

from pathlib import Path
from typing import Annotated

import typer

from toothtables.common.options import DEFAULT_PROFILE, FormatOption, ProfileOption
from toothtables.common.problems import InputError
from toothtables.common.terminal import Format
from toothtables.companions.use import Use, limits_for

MOST_STEPS = 150
_USUAL_EFFORT = 2
_USUAL_TOP = 10


def change_gears(
    steps: Annotated[
        int | None, typer.Option(min=2, max=MOST_STEPS, help="Find the smallest set for so many speeds or feeds.")
    ] = None,
    phi: Annotated[str | None, typer.Option("--phi", metavar="PHI", help="The series ratio, such as 1.12.")] = None,
    shafts: Annotated[
        int | None, typer.Option(min=2, max=4, help="A constant centre distance, with so many shafts.")
    ] = None,
    quadrant: Annotated[
        int | None, typer.Option(min=1, max=3, help="A quadrant with so many pairs; in a chart, at most so many.")
    ] = None,
    use: Annotated[
        Use | None,
        typer.Option(case_sensitive=False, help="Whose ratio limits apply. Unless told: main, or none in a lookup."),
    ] = None,
    first: Annotated[
        str | None, typer.Option(metavar="SPEED", help="Measure errors against the standard values from this one.")
    ] = None,
    tooth_sum: Annotated[int | None, typer.Option("--sum", help="The tooth sum, if the machine fixes it.")] = None,
    effort: Annotated[
        int | None, typer.Option(min=1, max=5, help="Each level searches four times as long: 2, unless told.")
    ] = None,
    gears: Annotated[
        str | None, typer.Option(metavar="LIST|FILE", help='Look up settings in this set, such as "20 25 40x2 127".')
    ] = None,
    lathe: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Look up settings for the lathe that this file describes.")
    ] = None,
    ratio: Annotated[
        str | None, typer.Option("--ratio", metavar="RATIO", help="The ratio to look up: 0.3183 or 127/240.")
    ] = None,
    thread: Annotated[
        str | None,
        typer.Option(metavar="PITCH", help="The thread to cut: 1.5mm, 11tpi, M10x1.5, 1/2-13; a worm: m1.25, 20dp."),
    ] = None,
    threads: Annotated[
        str | None, typer.Option(metavar="LIST", help='Make a chart: metric, inch, or a list such as "1 1.5 20tpi".')
    ] = None,
    lead_screw: Annotated[
        str | None, typer.Option(metavar="PITCH", help="The pitch of the lead screw: 6mm or 8tpi.")
    ] = None,
    constant: Annotated[
        str | None, typer.Option(metavar="RATIO", help='Any fixed gears from spindle to lead screw: "120/127*4/9".')
    ] = None,
    first_gear: Annotated[
        str | None, typer.Option(metavar="TEETH", help="A first driving gear that is fixed, and not one of the set.")
    ] = None,
    gearbox: Annotated[
        str | None, typer.Option(metavar="RATIOS", help='A gearbox after the quadrant: "1 5/6" or "8tpi 12tpi".')
    ] = None,
    planes: Annotated[
        int | None, typer.Option(min=2, max=3, help="The planes that the quadrant has for three pairs: 2, unless told.")
    ] = None,
    setting: Annotated[
        str | None, typer.Option(metavar="PAIRS", help='What this setting cuts, and if it mounts: "56/75 40/70 20/84".')
    ] = None,
    top: Annotated[
        int | None, typer.Option(min=1, max=100, help="How many settings a lookup lists: 10, unless told.")
    ] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the chart, as .pdf or .html.")] = None,
    lang: Annotated[str, typer.Option(metavar="en|ru", help="The language of the chart's page.")] = "en",
    profile: ProfileOption = DEFAULT_PROFILE,
    output: FormatOption = Format.TEXT,
) -> None:
    """Find the smallest set of change gears, or look up settings and charts in a set that you own.

    With --steps and --phi but neither --shafts nor --quadrant, the five mechanisms are compared.
    """
    from toothtables.standards.loading import load_profile

    of_design = {"--steps": steps, "--phi": phi, "--shafts": shafts, "--first": first, "--sum": tooth_sum}
    of_lookup: dict[str, object] = {"--gears": gears, "--ratio": ratio, "--thread": thread, "--lead-screw": lead_screw}
    of_lookup |= {"--constant": constant, "--top": top, "--lathe": lathe, "--threads": threads}
    of_lookup |= {"--first-gear": first_gear, "--gearbox": gearbox, "--report": report}
    of_lookup |= {"--planes": planes, "--setting": setting}
    designing = [name for name, value in (of_design | {"--effort": effort}).items() if value is not None]
    looking = [name for name, value in of_lookup.items() if value is not None]
    if designing and looking:
        raise InputError(
            f"{designing[0]} is for finding a new set, and {looking[0]} for a lookup in the set of a quadrant. "
            "Leave one of them out."
        )
    if shafts and quadrant:
        raise InputError("--shafts and --quadrant are different mechanisms. Give one, or neither to compare them all.")
    if tooth_sum is not None and quadrant:
        raise InputError("--sum: a quadrant has no fixed tooth sum. Leave it out, or give --shafts.")
    standard = load_profile(profile)
    if (gears, lathe, setting) != (None, None, None):
        from toothtables.companions.change_gears.chart_answer import make_chart
        from toothtables.companions.change_gears.lathe_options import LatheOptions
        from toothtables.companions.change_gears.lookup_answer import look_up
        from toothtables.companions.change_gears.setting_answer import judge_setting

        limits = limits_for(standard, use) if use else None
        options = LatheOptions(lathe, gears, lead_screw, constant, first_gear, gearbox, quadrant, planes, limits)
        if setting is not None:
            if unused := [name for name in ("--threads", "--report", "--top") if name in looking]:
                raise InputError(f"--setting tells what one setting cuts. Leave out {unused[0]}.")
            judge_setting(standard, options, setting, ratio, thread, output)
        elif threads is not None:
            if others := [name for name in ("--thread", "--ratio", "--top") if name in looking]:
                raise InputError(f"--threads gives the best setting for each thread. Leave out {others[0]}.")
            make_chart(standard, options, threads, report, lang, output)
        elif report is not None:
            raise InputError('--report writes a chart. Give --threads metric, inch, or a list like "1 1.5 20tpi".')
        else:
            look_up(standard, options, ratio, thread, top or _USUAL_TOP, output)
    elif looking:
        raise InputError(
            f'{looking[0]} needs the set to look in. Add --gears "20 25 30 …", --gears FILE or --lathe FILE.'
        )
    elif steps is None or phi is None:
        raise InputError("Give --steps and --phi to find a set, or --gears with --ratio or --thread for a lookup.")
    elif quadrant == 3:
        raise InputError("--quadrant: a new set is found for 1 or 2 pairs. Three are for a lookup, with --gears.")
    else:
        from toothtables.companions.change_gears.sets_answer import Order, find_set

        order = Order.of(standard, use or Use.MAIN, steps, phi, first, tooth_sum, effort or _USUAL_EFFORT)
        find_set(order, shafts, quadrant, output)
