"""The answer of `toothtables change-gears` to a lookup of one ratio or thread."""

from dataclasses import replace
from fractions import Fraction

from toothtables.common.problems import InputError, NoAnswer
from toothtables.common.terminal import Format, answer
from toothtables.companions.change_gears import lathe_words as words
from toothtables.companions.change_gears.lathe import ANY_RATIO, Lathe, Setup
from toothtables.companions.change_gears.lathe_options import LatheOptions
from toothtables.companions.change_gears.lookup import Lookup
from toothtables.companions.change_gears.pitch import Measure, Pitch, parse_pitch
from toothtables.reading.typed import parse_fraction
from toothtables.standards.profile import Profile


def look_up(
    profile: Profile, options: LatheOptions, ratio: str | None, typed: str | None, top: int, output: Format
) -> None:
    lathe, wanted, thread = _asked(profile, options, ratio, typed)
    lookup = Lookup(lathe)
    setups = lookup.best(wanted, top)
    if not setups:
        others = [] if options.file else Lookup(replace(lathe, meshes=(1, 2), between=ANY_RATIO)).best(wanted)
        remedy = f" Without --quadrant and --use, {_nearest(lathe, others[0], wanted)}" if others else ""
        raise NoAnswer(f"No setting fits: {words.why_no_setting(lathe)}.{remedy}")
    records = [words.setup_record(lathe, setup, wanted, bool(thread), options.ideal) for setup in setups]
    with_gearbox = ", of quadrant and gearbox together" if lathe.gearbox else ""
    lines = [
        *([lathe.title] if lathe.title else []),
        f"{_subject(lathe, thread)}: ratio {words.ratio_words(wanted)}{with_gearbox}.",
        *words.set_lines(lathe),
        "",
        words.setups_table(lathe, setups, wanted, bool(thread), tpi=bool(thread and thread.measure is Measure.TPI)),
        "",
        *words.closing_lines(lathe, [thread] if thread else []),
        *words.hand_lines(setups),
        *words.idler_lines(lathe, [(thread.short if thread else "this ratio", wanted, setups[0])]),
    ]
    document = {"profile": profile.name, "ratio": float(wanted), "gears": lathe.gears, "settings": records}
    if thread and (thread.worm or thread.name):
        document["thread"] = thread.short
    answer(output, text="\n".join(lines), document=document, records=words.csv_records(records))
    error = setups[0].error(wanted)
    if abs(error) > words.FAR_OFF:
        (end,) = lookup.best(_beyond(lathe, above=error < 0))
        if end.ratio == setups[0].ratio:
            side = "above the highest" if error < 0 else "below the lowest"
            raise NoAnswer(f"The ratio is {side} that the set can give: {_nearest(lathe, setups[0], wanted)}")


def _asked(
    profile: Profile, options: LatheOptions, ratio: str | None, typed: str | None
) -> tuple[Lathe, Fraction, Pitch | None]:
    if ratio is not None:
        if (typed, options.lead_screw, options.constant) != (None, None, None):
            raise InputError("--ratio is the quadrant's own ratio. Leave out --thread, --lead-screw and --constant.")
        wanted = parse_fraction(ratio, "--ratio")
        return options.lathe(profile), wanted, None
    if options.file and typed is None:
        raise InputError("--lathe needs --thread, such as 11tpi, or --threads for a chart, such as metric.")
    if typed is None or (options.lead_screw is None and not options.file):
        raise InputError("--gears needs --ratio, or both --thread and --lead-screw, such as 11tpi and 6mm.")
    thread, lathe = parse_pitch(typed, "--thread"), options.lathe(profile)
    return lathe, lathe.ratio_for(thread), thread


def _subject(lathe: Lathe, thread: Pitch | None) -> str:
    if thread is None:
        return "Wanted"
    kind = "Worm of" if thread.worm else f"Thread {thread.name}," if thread.name else "Thread"
    return f"{kind} {thread}{',' if thread.name else ''} from {words.screw_words(lathe)}"


def _beyond(lathe: Lathe, above: bool) -> Fraction:
    """A ratio that no setup passes."""
    teeth = (*lathe.gears, lathe.first_gear or lathe.gears[0])
    span, gearbox = Fraction(max(teeth), min(teeth)) ** max(lathe.meshes), [each.ratio for each in lathe.positions]
    return max(gearbox) * span if above else min(gearbox) / span


def _nearest(lathe: Lathe, setup: Setup, wanted: Fraction) -> str:
    position = f" in position {setup.position.label}" if lathe.gearbox else ""
    figures = f"{float(setup.ratio):.6g} ({float(setup.error(wanted)):+.3f} %)"
    return f"the nearest is {words.pairs_words(setup)}{position}, with a ratio of {figures}."
