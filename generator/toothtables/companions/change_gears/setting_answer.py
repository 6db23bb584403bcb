"""The answer of `toothtables change-gears --setting`: what a setting cuts, and whether it can be mounted."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from toothtables.common.problems import InputError, NoAnswer
from toothtables.common.terminal import Format, answer
from toothtables.companions.change_gears import lathe_words as words
from toothtables.companions.change_gears.lathe import Lathe, Setup
from toothtables.companions.change_gears.lathe_options import LatheOptions
from toothtables.companions.change_gears.lists import parse_setting
from toothtables.companions.change_gears.mechanisms import MOST_PAIRS, TIPS, Setting, spelled
from toothtables.companions.change_gears.mounting import idler_for, most_clearance, mounting_faults
from toothtables.companions.change_gears.pitch import parse_pitch
from toothtables.reading.typed import parse_fraction
from toothtables.standards.profile import Profile


def judge_setting(
    profile: Profile, options: LatheOptions, typed: str, ratio: str | None, thread: str | None, output: Format
) -> None:
    """There is a line for each position of the gearbox, with its error where a `ratio` or a `thread` is wanted."""
    setting, lathe = parse_setting(typed, "--setting"), options.lathe(profile)
    if not options.file and not options.pairs:
        lathe = replace(lathe, meshes=tuple(range(1, MOST_PAIRS + 1)))
    wanted = _wanted(lathe, ratio, thread)
    faults = mounting_faults(lathe, setting)
    setups = [Setup(setting, position, idler_for(lathe, setting)) for position in lathe.positions]
    records = [words.setup_record(lathe, setup, wanted) for setup in setups]
    text = [
        *([lathe.title] if lathe.title else []),
        f"Setting {spelled(setting)}{f', with {words.screw_words(lathe)}' if lathe.lead_screw else ''}.",
        *(words.set_lines(lathe) if lathe.gears else []),
        "",
        words.setups_table(lathe, setups, wanted, pitches=bool(lathe.lead_screw), tpi=True),
        "",
        *_verdict(lathe, setting, faults),
        *words.hand_lines(setups),
    ]
    document = {
        "profile": profile.name,
        "gears": lathe.gears,
        "settings": records,
        "most_clearance": most_clearance(setting),
    }
    rows = words.csv_records(record | {"mountable": str(not faults).lower()} for record in records)
    answer(output, text="\n".join(text), document=document | {"mountable": not faults, "faults": faults}, records=rows)
    if faults:
        raise NoAnswer(f"The setting {spelled(setting)} cannot be mounted.")


def _wanted(lathe: Lathe, ratio: str | None, thread: str | None) -> Fraction | None:
    if ratio is not None and thread is not None:
        raise InputError("--setting is compared with --ratio or with --thread. Leave one of them out.")
    if thread is None:
        return None if ratio is None else parse_fraction(ratio, "--ratio")
    if lathe.lead_screw is None:
        raise InputError("--thread needs the lead screw. Add --lead-screw, such as 6mm or 8tpi.")
    return lathe.ratio_for(parse_pitch(thread, "--thread"))


def _verdict(lathe: Lathe, setting: Setting, faults: list[str]) -> Iterator[str]:
    if faults:
        yield "It cannot be mounted:"
        yield from (f"  {fault}" for fault in faults)
        most = most_clearance(setting)
        # With less, the gear's own tip would reach the other shaft's axis.
        if not lathe.clearance_given and most is not None and TIPS / 2 < most < lathe.clearance:
            yield (
                f"The clearance of {lathe.clearance} is the profile's guess, and this setting needs one of at most "
                f"{most}. If your lathe's shafts are that slim, write `clearance = {most}` in a file for --lathe, or "
                f"`quadrant_clearance = {most}` under [companions] in a profile."
            )
        return
    in_direct_mesh = len(setting) > 1 or 0 < lathe.reach[0] <= setting[0].tooth_sum
    yield "It can be mounted." if in_direct_mesh else "It can be mounted, with an idler."
    yield from words.rule_lines(replace(lathe, meshes=(len(setting),)))
    if not lathe.lead_screw:
        yield "For the pitch that it cuts, add --lead-screw, such as 6mm or 8tpi."
