"""A drive's shafts and the meshes between them, named alike in every drawing."""

import math
from dataclasses import dataclass, replace

from toothtables.kinematics.drive import Drive
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.teeth import DIRECT, Choice, Pair, Stage, Winding, is_motor, stage_shafts
from toothtables.typesetting.language import Language

AnyDrive = Drive | SteplessDrive

_NUMERALS = ((100, "C"), (90, "XC"), (50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))


@dataclass(frozen=True)
class Mesh:
    """What takes the motion from one shaft to the next: a pair with the plain factors beside it, or factors alone."""

    pair: Pair | None
    factors: tuple[float, ...] = ()

    @property
    def choice(self) -> Choice:
        return Choice((self.pair, *self.factors) if self.pair else self.factors)

    @property
    def is_belt(self) -> bool:
        return self.choice.is_belt


def meshes(choice: Choice) -> list[Mesh]:
    """A choice, shaft by shaft. A factor goes with the pair before it, or else with the first.

    >>> [str(mesh.choice) for mesh in meshes(Choice((0.985, Pair(125, 250), Pair(20, 40))))]
    ['125/250*0.985', '20/40']
    """
    found = [Mesh(None)]
    for link in choice.links:
        if not isinstance(link, Pair):
            found[-1] = replace(found[-1], factors=(*found[-1].factors, link))
        elif found[-1].pair:
            found.append(Mesh(link))
        else:
            found[-1] = replace(found[-1], pair=link)
    return found


def routes(stage: Stage) -> list[list[list[Pair]]]:
    """A stage's ways through gears, the longest first, as the pairs to choose from at each mesh; or none at all.

    >>> from toothtables.kinematics.teeth import parse_teeth
    >>> found = routes(parse_teeth("20/80*26/58,50/50*26/58,63/50")[0])
    >>> [[",".join(map(str, pairs)) for pairs in route] for route in found]
    [['20/80,50/50', '26/58'], ['63/50']]
    """
    if not all(choice.is_geared or choice == DIRECT for choice in stage):
        return []
    found = []
    for length in sorted({len(choice.pairs) for choice in stage} - {0}, reverse=True):
        ways = sorted(choice.pairs for choice in stage if len(choice.pairs) == length)
        found.append([sorted(set(pairs)) for pairs in zip(*ways, strict=True)])
        if math.prod(map(len, found[-1])) != len(set(ways)):
            return []
    return found


def rounded_speed(speed: float, lang: Language) -> str:
    return lang.number(round(speed) if speed >= 100 else float(f"{speed:.3g}"))


def motor_speeds(drive: AnyDrive, lang: Language) -> str:
    """As on a nameplate: 1440, 710/1420, or the ends of a range or of a curve."""
    if isinstance(drive, Drive) and drive.motor.speeds:
        return "/".join(rounded_speed(speed, lang) for speed in drive.motor.speeds)
    speeds = [drive.motor.at(term.nominal) for term in drive.terms] if isinstance(drive, Drive) else drive.motor_range
    return "–".join(dict.fromkeys(rounded_speed(speed, lang) for speed in (min(speeds), max(speeds))))


def written(choice: Choice, lang: Language) -> str:
    """A choice as a kinematic balance writes it."""
    if isinstance(choice, Winding):
        return lang.number(choice.speed)
    return str(choice).replace("*", " · ").replace(".", lang.number(0.5)[1])


def shaft_names(drive: AnyDrive, lang: Language) -> list[str]:
    """Roman numerals. The motor's shaft has one only where it carries the first group itself."""
    numerals = [roman(number) for number in range(1, stage_shafts(drive.stages)[-1] + 2)]
    first = next((stage for stage in drive.stages if not is_motor(stage)), ())
    return numerals if len(first) != 1 else [lang.pgettext("motor shaft", "M"), *numerals[:-1]]


def roman(number: int) -> str:
    """
    >>> roman(4), roman(19)
    ('IV', 'XIX')
    """
    letters = ""
    for value, numeral in _NUMERALS:
        times, number = divmod(number, value)
        letters += numeral * times
    return letters
