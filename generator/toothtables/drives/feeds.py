"""A feed box is an ordinary drive whose motor turns at the lead, and whose speeds are its feeds in mm/rev.

So nothing is calculated otherwise. Only the words differ: here those of the answers, and in `feed_sheet` the sheet's.
"""

import re
from pathlib import Path

from toothtables.common.figures import plain
from toothtables.drives.quantities import FEED, parse_quantity, unit_of
from toothtables.standards.inheritance import BASE

NO_POWER = (
    "a feed box is loaded by the force of the feed, and the motor's power would give torques that it never carries. "
    "Leave it out."
)

_OTHER_WORDS = {
    "a motor at ([\\d.]+) rpm": r"a lead of \1 mm",
    "The motor runs at ([\\d.]+) rpm": r"The box is driven from the spindle, and its last shaft has a lead of \1 mm",
    "No motor is given. The first shaft turns at": "No lead is given. With every ratio 1, the feed would be",
    "it couples the motor directly, and there is none": "it leaves out the constant links, which only a lead brings",
    "no motor given": "no lead given",
    "the constant pair and slip: --motor adds them": "the constant links: --lead finds them",
    "--motor ([\\d.]+), or a belt that gives that speed": r"--lead \1",
    "--motor": "--lead",
    "(another|the) motor(?:'s)? speed": r"\1 lead",
    r"both the motor \(.*?\) and the spindle \(.*?\):.*": "both the spindle and the last shaft.",
    "the motor": "the spindle",
    "speed(s?)": r"feed\1",
    "rpm": "mm/rev",
}


def are_meant(first: object, last: object, lead: object) -> bool:
    """A lead or a unit of feed says so. The profile alone does not."""
    units = {*FEED.units, "mm/min", "мм/мин"} - {""}  # a feed by the minute is then refused as a feed
    return lead is not None or any(unit_of(str(end)) in units for end in (first, last))


def profile_for(named: str | Path | None, for_feeds: bool) -> str | Path:
    return named if named is not None else "feeds" if for_feeds else BASE


def in_millimetres(typed: object, place: str) -> str:
    """A feed as a bare figure, which the readers of speeds then take. It has one reading."""
    figure = plain(parse_quantity(str(typed), FEED, place))
    return f"{figure}0" if re.fullmatch(r"[1-9]\d?\.\d{3}", figure) else figure


def in_feed_words(text: str) -> str:
    """What is said of a drive, as it is said of a feed box. Quoted text, keys and the names of files stay.

    >>> in_feed_words("8 speeds; a motor at 4 rpm. Not 'my speeds', speeds.toml or `input_speed`.")
    "8 feeds; a lead of 4 mm. Not 'my speeds', speeds.toml or `input_speed`."
    """
    pieces = re.split(r"((?<!\w)'[^'\n]*'|`[^`\n]*`|\(profile .*|layout, profile .*)", text)
    for old, new in _OTHER_WORDS.items():
        wrapped = old.replace(" ", r"\s+")
        pattern = re.compile(rf"(?<![\w/\\-]){wrapped}(?![\w/\\-]|\.\w)")
        pieces[::2] = (pattern.sub(new, piece) for piece in pieces[::2])
    return "".join(pieces)
