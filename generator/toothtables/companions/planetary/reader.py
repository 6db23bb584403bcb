"""A planetary train, its ratio and its tolerance as designers type them."""

import math
import re

from toothtables.common.problems import InputError
from toothtables.companions.planetary.stage import Stage
from toothtables.reading.typed import parse_large, parse_number, warn_of_thousands

MOST_TYPED_STAGES = 12
MOST_TEETH = 9999


def parse_ratio(text: str, place: str = "--ratio") -> float:
    """A reduction, as a number or as a quotient.

    >>> parse_ratio("31,5"), parse_ratio("339:1"), parse_ratio("1440/32")
    (31.5, 339.0, 45.0)
    """
    first, *second = (parse_large(part, place) for part in re.split("[:/]", text, maxsplit=1))
    if min([first, *second]) <= 0 or not 1e-9 < first / math.prod(second) < 1e12:
        raise InputError(f"{place}: {text.strip()[:40]} is no ratio. Give input speed over output speed, such as 339.")
    warn_of_thousands(text, place)
    return first / math.prod(second)


def parse_tolerance(text: str, place: str = "--within") -> float:
    """In per cent.

    >>> parse_tolerance("0,5"), parse_tolerance("±1 %")
    (0.5, 1.0)
    """
    tolerance = parse_number(text.strip().removeprefix("±").removesuffix("%"), place)
    if not 0 <= tolerance <= 100:
        raise InputError(f"{place}: {text.strip()[:40]} is no tolerance. Give one from 0 to 100 per cent.")
    return tolerance


def parse_train(text: str, place: str = "--train") -> list[Stage]:
    """Stages from the motor end, each sun/planet/ring, split by spaces, commas or semicolons.

    >>> [str(stage) for stage in parse_train("19/44/107, 61 / 20 / 101")]
    ['19/44/107', '61/20/101']
    """
    parts = re.findall(r"[^\s,;*×xх]+", re.sub(r" ?/ ?", "/", " ".join(text.split())))
    if not 1 <= len(parts) <= MOST_TYPED_STAGES:
        raise InputError(
            f'{place}: a train has 1 to {MOST_TYPED_STAGES} stages. Write them like "18/45/108 18/27/72", in quotes.'
        )
    return [_stage(part, f"{place}, stage {number}") for number, part in enumerate(parts, 1)]


def _stage(text: str, place: str) -> Stage:
    found = re.fullmatch(r"(\d{1,9})/(\d{1,9})/(\d{1,9})", text, re.ASCII)
    if not found:
        raise InputError(f"{place}: {text[:40]!r} is not three tooth numbers. Write sun/planet/ring, like 18/45/108.")
    stage = Stage(*map(int, found.groups()))
    if min(stage) < 1 or max(stage) > MOST_TEETH:
        raise InputError(f"{place}: {stage} cannot be cut. Give each gear from 1 to {MOST_TEETH} teeth.")
    if stage.ring <= max(stage.sun, stage.planet):
        raise InputError(f"{place}: in {stage} the ring is not the largest gear. Write sun/planet/ring, in that order.")
    return stage
