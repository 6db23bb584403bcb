"""Teeth as designers type them."""

import itertools
import math
import re
from collections.abc import Sequence

from toothtables.common.problems import InputError
from toothtables.drives.pulleys import FIGURE, as_belts, with_signs
from toothtables.kinematics.teeth import DIRECT, Choice, Pair, Stage, Teeth

MAX_STAGES, MAX_LINKS, MAX_PATHS, MAX_DEPTH = 16, 6, 1000, 4
MAX_TEETH = 9999
"""High enough for a pulley's diameter in millimetres."""

LEAST_FACTOR, MOST_FACTOR = 0.001, 10
_SIGNS = str.maketrans(dict.fromkeys(":∶÷∕⁄", "/") | dict.fromkeys("xXхХ×·⋅∙•", "*"))
_PAIR = re.compile(r"([0-9]{1,9})/([0-9]{1,9})")
_PULLEYS = re.compile(rf"({FIGURE})/({FIGURE})")
# One side must be 1, or 29.5/40 would pass for a ratio when it is a slip of the pen.
_RATIO = re.compile(rf"{FIGURE}(?:/1)?|1/{FIGURE}")
# No gear has one tooth, so the commas of 1:1,5 and 1,5:1 are decimal. After 1/2, a 1 is a direct coupling.
_RATIO_TO_ONE = re.compile(r"(?<![\d./])(?:1/\d+,(?!1(?!\d))\d+|\d+,\d+/1)(?![\d./])")
# No choice is 0 or starts with a 0, so the commas of 0,985 and 1,02 are decimal. That of 1,5 may part two choices.
_DECIMAL_COMMA = re.compile(r"(?<![\d./])(?:0,\d+|[1-9]\d*,0\d+)(?![\d./])")
_DOUBTFUL_COMMA = re.compile(r"(?<![\d./])\d+,\d+(?![\d./])|/\d+,(?!1(?![\d./]))\d+(?![\d./])")


def parse_stages(text: str, place: str, slip: float = 0) -> Teeth:
    """Stages split by spaces and their choices by commas, or stages by semicolons and their choices by spaces.

    A belt with no factor beside it has the `slip`, in per cent.

    >>> from toothtables.kinematics.teeth import format_teeth
    >>> format_teeth(parse_stages("31:38, 29:40  1,24/57*26/55", "--teeth"))
    '29/40,31/38 24/57*26/55,1'
    >>> format_teeth(parse_stages("125/250 × 0,985; 24/48 30/42", "--teeth"))
    '125/250*0.985 24/48,30/42'
    """
    tidy = _tidy(text, place)
    stages = _split(tidy, ";|")
    if len(stages) == 1:
        stages = _split(re.sub(" ?, ?", ",", tidy), " ")
    return limited([_stage(stage, place, slip) for stage in stages if stage.strip()], place)


def parse_stage(text: str, place: str, slip: float = 0) -> Stage:
    """One stage's choices, split by spaces, commas or semicolons, slowest first. Brackets hold alternatives.

    >>> [str(choice) for choice in parse_stage("1 24:57 * 26:61", "stages")]
    ['24/57*26/61', '1']
    >>> [str(choice) for choice in parse_stage("(20/80 1)*26/58 63/50", "stages")]
    ['20/80*26/58', '26/58', '63/50']
    >>> [round(choice.ratio, 4) for choice in parse_stage("1:1.5 1,25:1", "stages")]
    [0.6667, 1.25]
    """
    return _stage(_tidy(text, place), place, slip)


def limited(stages: Sequence[Stage], place: str) -> Teeth:
    """The stages, if they are within the limits on any drive."""
    if not 1 <= len(stages) <= MAX_STAGES:
        raise InputError(f"{place}: there are {len(stages)} stages. Give 1 to {MAX_STAGES}, with pairs like 29/40.")
    check_paths(stages, place)
    return tuple(stages)


def check_paths(stages: Sequence[Stage], place: str) -> None:
    if (paths := math.prod(map(len, stages))) > MAX_PATHS:
        raise InputError(f"{place}: the stages give {paths} paths, and the most is {MAX_PATHS}. Take a part at a time.")


def _tidy(text: str, place: str) -> str:
    tidy = re.sub(" ?([/*]) ?", r"\1", " ".join(with_signs(text).translate(_SIGNS).split()))
    for decimal in (_RATIO_TO_ONE, _DECIMAL_COMMA):
        tidy = decimal.sub(lambda number: number[0].replace(",", "."), tidy)
    if doubt := _DOUBTFUL_COMMA.search(tidy):
        raise InputError(
            f"{place}: the comma in {doubt[0][:40]!r} may be a decimal comma or may part two choices. "
            "Write a decimal point, or put a space after the comma."
        )
    depths = list(itertools.accumulate(((sign == "(") - (sign == ")") for sign in tidy), initial=0))
    if min(depths) < 0 or depths[-1] or max(depths) > MAX_DEPTH:
        cause = f"lie more than {MAX_DEPTH} deep" if max(depths) > MAX_DEPTH else "do not match"
        raise InputError(f"{place}: the brackets {cause}. Write alternatives like (20/80 50/50)*26/58.")
    return tidy.replace(")(", ")*(")


def _split(tidy: str, marks: str) -> list[str]:
    """The parts between those marks that stand outside all brackets."""
    ends, depth = [-1], 0
    for at, sign in enumerate(tidy):
        depth += (sign == "(") - (sign == ")")
        if sign in marks and not depth:
            ends.append(at)
    return [tidy[start + 1 : end] for start, end in itertools.pairwise([*ends, len(tidy)])]


def _stage(tidy: str, place: str, slip: float) -> Stage:
    alternatives = _alternatives(as_belts(tidy.strip(), slip, place), place)
    choices = (Choice(choice.links, written=at) for at, choice in enumerate(alternatives))
    return tuple(sorted(choices, key=lambda choice: choice.ratio))


def _alternatives(tidy: str, place: str, in_a_belt: bool = False) -> list[Choice]:
    words = [word for word in _split(tidy, " ,;") if word]
    _check_count(len(words), place)
    choices: list[Choice] = []
    for word in words:
        choices += _routes(word, place, in_a_belt)
        _check_count(len(choices), place)
    return choices


def _check_count(choices: int, place: str) -> None:
    if not 1 <= choices <= MAX_PATHS:
        raise InputError(f"{place}: a stage has {choices} choices. Give 1 to {MAX_PATHS}, with pairs like 29/40.")


def _routes(word: str, place: str, in_a_belt: bool) -> list[Choice]:
    """Links in series, with each way through the brackets among them."""
    too_long = InputError(f"{place}: {word[:40]!r} has over {MAX_LINKS} links. Split it into stages.")
    if len(links := _split(word, "*")) > MAX_LINKS:
        raise too_long
    parts: list[list[tuple[Pair | float, ...]]] = []
    for link, following in itertools.pairwise([*links, ""]):
        is_belt = in_a_belt or re.fullmatch(FIGURE, following) is not None
        if link.startswith("(") and link.endswith(")"):
            # A direct coupling is no link here, as a factor beside a pair would make a belt of it.
            ways = _alternatives(link[1:-1], place, is_belt)
            parts.append([() if way == DIRECT else way.links for way in ways])
        else:
            parts.append([(_link(link, f"{place}: {word[:40]!r}", is_belt),)])
    _check_count(math.prod(map(len, parts)), place)
    routes = [tuple(itertools.chain(*way)) for way in itertools.product(*parts)]
    if max(map(len, routes)) > MAX_LINKS:
        raise too_long
    return [Choice(route) if route else DIRECT for route in routes]


def _link(link: str, choice: str, is_belt: bool) -> Pair | float:
    if link == "1/1":  # as a sheet prints a direct coupling
        return 1.0
    if match := _PAIR.fullmatch(link):
        pair = Pair(int(match[1]), int(match[2]))
        if not 1 <= min(pair) <= max(pair) <= MAX_TEETH:
            raise InputError(f"{choice} has an impossible gear. Give tooth numbers from 1 to {MAX_TEETH}.")
        return pair
    if not _RATIO.fullmatch(link):
        if is_belt and (match := _PULLEYS.fullmatch(link)):
            if not all(1 <= float(size) <= MAX_TEETH for size in match.groups()):
                raise InputError(f"{choice} has an impossible pulley. Give diameters from 1 to {MAX_TEETH} mm.")
            return Pair.of_pulleys(float(match[1]), float(match[2]))
        raise InputError(
            f"{choice} is not a pair. Write whole numbers, driving/driven, like 29/40, "
            "or pulleys like belt 125/250, and join pairs or plain factors in series by *."
        )
    top, _, bottom = link.partition("/")
    factor = float(top) / float(bottom or 1) if float(bottom or 1) else math.inf
    if not LEAST_FACTOR <= factor <= MOST_FACTOR:
        raise InputError(
            f"{choice} is neither a pair nor a plain factor from {LEAST_FACTOR} to {MOST_FACTOR}. "
            "Write a pair like 29/40."
        )
    return factor
