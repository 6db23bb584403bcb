"""The ready drive with which the worked example starts."""

import math
from typing import NamedTuple

from toothtables.kinematics.teeth import Choice, Teeth, parse_teeth
from toothtables.publish.introduction.example import Example, Sized
from toothtables.tables.edition import Edition
from toothtables.tables.ready import ReadyLine


class ReadyExample(NamedTuple):
    """The first of its `stages` are so many constant `links`.

    `universal` is the sum of the centre distances that the rest of the example comes to, where its task is the same.
    """

    line: ReadyLine
    stages: Teeth
    links: int
    universal: float | None


def ready_example(edition: Edition, example: Example, sized: Sized | None) -> ReadyExample | None:
    """The drive for the example's own speeds and power, or else the nearest to it."""
    if sized is None:
        return None
    terms = example.drive.terms
    task = len(terms), terms[0].nominal, terms[-1].nominal, sized.power, example.motor

    def distances(line: ReadyLine) -> list[float]:
        own = line.steps, line.first, line.last, line.power, line.motor
        return [abs(math.log(figure / wanted)) for figure, wanted in zip(own, task, strict=True)]

    sound = (line for table in edition.ready for line in table.lines if not line.lack)
    if (line := min(sound, key=distances, default=None)) is None:
        return None
    links = parse_teeth(line.constant)[0][0].pairs if line.constant else ()
    stages = *((Choice((link,)),) for link in links), *parse_teeth(line.teeth)
    universal = sized.sizing.centre_distances if sized.sizing and not any(distances(line)) else None
    return ReadyExample(line, stages, len(links), universal)
