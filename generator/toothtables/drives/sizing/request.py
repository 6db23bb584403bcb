"""What is asked of a sizing, as people type it in options and in drive files."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.kinematics.drive import Step
from toothtables.kinematics.series import Term
from toothtables.reading.typed import (
    folded,
    parse_fraction,
    parse_large,
    parse_number,
    parse_speed,
    parse_whole,
    parse_within,
)
from toothtables.standards.profile import Profile
from toothtables.strength.assumptions import LARGEST_MODULE, LEAST_MODULE
from toothtables.strength.room import SEAT, SHAFT
from toothtables.strength.shafts import design_speed

LEAST_POWER, MOST_POWER = 0.001, 100_000
LEAST_SEAT, LARGEST_SEAT = 5, 1000
MOST_WALLS = 99
NEED_A_POWER = ("design_speed", "steel", "spindle")

_HORSEPOWER, _METRIC_HORSEPOWER = 0.7456998715822701, 0.73549875
KILOWATTS = {"": 1.0, "kw": 1.0, "квт": 1.0, "w": 0.001, "вт": 0.001, "hp": _HORSEPOWER, "bhp": _HORSEPOWER}
KILOWATTS |= dict.fromkeys(("ps", "cv", "лс"), _METRIC_HORSEPOWER)
_UNIT = re.compile(r"[^\W\d½¼¾][^\d]*$")
_MIXED_NUMBER = re.compile(r"\d{1,4}[ -]+\d{1,3}/\d{1,3}|\d{0,4} ?[½¼¾]", re.ASCII)
_MILLIMETRES = re.compile(r"mm|мм", re.IGNORECASE)

Typed = str | float | None
TypedModules = Typed | Sequence[str | float]


def option(key: str) -> str:
    """The option that stands for a key of a drive file."""
    return "--" + key.replace("_", "-")


@dataclass(frozen=True)
class SizingRequest:
    """`power` is in kW; without it there is geometry alone. `modules` has none, one for all stages, or one for each.

    Where each speed of a two-speed motor has its own power, `powers` has the slower's and the faster's, and `power` is
    the larger. `spindle` is the seat in mm, or "seat" for the usual one, or "shaft" for an ordinary shaft. `walls`
    is the greatest number of inner walls.

    What is None is the profile's. `place` gives, for a key, the words with which a message about it begins.
    """

    power: float | None = None
    design_speed: float | None = None
    steel: str | None = None
    modules: tuple[float, ...] = ()
    place: Callable[[str], str] = field(default=option, compare=False, repr=False)
    spindle: float | str | None = None
    powers: tuple[float, ...] = ()
    walls: int | None = None

    def power_on(self, step: Step) -> float:
        """The motor's full power on a path, whose first choice is a two-speed motor's speed."""
        return self.powers[step.path[0]] if self.powers else self.power or 0

    def full_power_from(self, terms: Sequence[Term], profile: Profile) -> float:
        """The design speed of a drive with these speeds."""
        first, last = terms[0].nominal, terms[-1].nominal
        if self.design_speed is None:
            return design_speed(first, last, profile.sizing.design_speed_exponent)
        if self.design_speed > last:
            raise InputError(
                f"{self.place('design_speed')}: {plain(self.design_speed)} is above the last speed, so the motor would "
                f"never give its power. Give a speed of the spindle, from {plain(first)} to {plain(last)}."
            )
        return self.design_speed


def read_request(
    profile: Profile,
    *,
    power: Typed = None,
    design_speed: Typed = None,
    steel: Typed = None,
    module: TypedModules = None,
    spindle: Typed = None,
    walls: Typed = None,
    two_speed: bool = False,
    place: Callable[[str], str] = option,
) -> SizingRequest | None:
    """None where nothing is asked. Text is read as it was typed, and a number stands as it is.

    `two_speed` says that the motor has two speeds, and so may have two powers.

    >>> from toothtables.standards.loading import load_profile
    >>> read_request(load_profile(), power="7,5 kW", steel="Nitrided", module="2,5")
    SizingRequest(power=7.5, design_speed=None, steel='nitrided', modules=(2.5,), spindle=None, powers=(), walls=None)
    """
    marks = "" if isinstance(design_speed, str) else "."
    powers = () if power is None else parse_powers(str(power), place("power"), two_speed)
    request = SizingRequest(
        max(powers, default=None),
        None if design_speed is None else parse_speed(str(design_speed), place("design_speed"), marks),
        None if steel is None else parse_steel(str(steel), profile, place("steel")),
        () if module is None else parse_modules(module, place("module")),
        place,
        None if spindle is None else parse_spindle(str(spindle), place("spindle")),
        powers if len(powers) > 1 else (),
        None if walls is None else parse_whole(str(walls), place("walls"), 0, MOST_WALLS),
    )
    for key in NEED_A_POWER:
        if request.power is None and getattr(request, key) is not None:
            raise InputError(f"{place(key)}: this needs the motor's power. Give that too, like --power 7.5.")
    if request.walls is not None and not (request.power or request.modules):
        raise InputError(f"{place('walls')}: only a sized drive has walls. Give the power too, like --power 7.5.")
    return request if request.power or request.modules else None


def parse_powers(text: str, place: str, two_speed: bool) -> tuple[float, ...]:
    """One power or, for a two-speed motor, one for each speed. The smaller is that of the slower speed.

    >>> parse_powers("3/4", "--power", False), parse_powers("4,5/3 kW", "--power", True)
    ((0.75,), (3.0, 4.5))
    """
    figure, unit = _figure_and_unit(text)
    if figure.count("/") != 1 or _MIXED_NUMBER.fullmatch(figure):
        return (parse_power(text, place),)
    first, second = (part.strip() for part in figure.split("/"))
    if _is_fraction(figure):
        one = parse_power(text, place)
        if two_speed:
            raise InputError(
                f"{place}: {figure} may be a fraction, or a power for each of the motor's two speeds. "
                f"Write {int(first) / int(second):.4g}{unit} for the one, or {first}.0/{second}.0{unit} for the two."
            )
        return (one,)
    own_unit = _figure_and_unit(first)[1]
    powers = parse_power(first if own_unit else first + unit, place), parse_power(second + unit, place)
    if not two_speed:
        raise InputError(
            f"{place}: {text.strip()[:40]} is two powers, which only a two-speed motor has. Give the one to size for, "
            "like 7.5, or a motor with two speeds, like 710/1420."
        )
    return tuple(sorted(powers))


def _figure_and_unit(text: str) -> tuple[str, str]:
    """The unit keeps the space before it."""
    typed = text.strip()
    unit = found[0] if (found := _UNIT.search(typed)) and found.start() else ""
    figure = typed.removesuffix(unit).strip()
    return figure, typed.removeprefix(figure)


def _is_fraction(figure: str) -> bool:
    """Nobody writes one power as 4/3 or as 6/9."""
    found = re.fullmatch(r"(\d{1,3}) ?/ ?(\d{1,3})", figure, re.ASCII)
    return found is not None and int(found[1]) < int(found[2]) and math.gcd(int(found[1]), int(found[2])) == 1


def parse_power(text: str, place: str = "--power") -> float:
    """In kW. It may be typed in kW, W or horsepower; PS and л. с. are the metric one.

    >>> [round(parse_power(text), 3) for text in ("7,5", "7.5 кВт", "10hp", "10 л. с.", "750 W", "1 1/2 hp")]
    [7.5, 7.5, 7.457, 7.355, 0.75, 1.119]
    """
    remedy = "Write it like 7.5, 7,5 kW or 10 hp."
    typed, (figure, unit) = text.strip(), _figure_and_unit(text)
    scale = KILOWATTS.get(folded(unit).replace(".", ""))
    if scale is None or not re.search(r"[\d½¼¾]", figure):
        raise InputError(f"{place}: {typed[:40]!r} is not a power. {remedy}")
    if _is_fraction(figure) or _MIXED_NUMBER.fullmatch(figure):
        figure = repr(float(parse_fraction(figure, place)))
    power = scale * parse_number(figure, place, remedy)
    if scale == KILOWATTS["w"]:
        parse_large(figure, place, "")  # 7,500 W has two readings
    if not LEAST_POWER <= power <= MOST_POWER:
        raise InputError(f"{place}: {typed[:40]} is out of range. Give {plain(LEAST_POWER)} to {MOST_POWER} kW.")
    return power


def parse_spindle(text: str, place: str = "--spindle") -> float | str:
    """
    >>> [parse_spindle(text) for text in ("80", "62,5 мм", "Shaft")]
    [80.0, 62.5, 'shaft']
    """
    if folded(text) in (SEAT, SHAFT):
        return folded(text)
    remedy = f"Give the spindle's diameter under its gears, {LEAST_SEAT} to {LARGEST_SEAT} mm, or the word {SHAFT}."
    seat = parse_number(_MILLIMETRES.sub("", text).lstrip(" ⌀Øø"), place, remedy)
    if not LEAST_SEAT <= seat <= LARGEST_SEAT:
        raise InputError(f"{place}: {seat:g} is out of range. {remedy}")
    return seat


def parse_steel(text: str, profile: Profile, place: str = "--steel") -> str:
    """A steel's name in the profile. The first word of a built-in one is enough."""
    names = [steel.name for steel in profile.steels]
    for spelling in (_alike, lambda name: _alike(name.removesuffix("-hardened"))):
        for name in names:
            if spelling(name) == _alike(text):
                return name
    raise InputError(
        f"{place}: the profile has no steel {text[:40]!r}. Use one of {', '.join(names)}, "
        "or add your own to a profile as [steels.NAME]."
    )


def _alike(name: str) -> str:
    """40Х is typed with a Cyrillic letter or with a Latin one."""
    return folded(name).translate(str.maketrans("авекмнорстх", "abekmhopctx"))


def parse_modules(typed: TypedModules, place: str = "--module") -> tuple[float, ...]:
    """One module or several. A comma is decimal where it makes a module such as 2,5 or 2,25, and else parts two.

    >>> [parse_modules(text) for text in ("2,5", "2,3", "2,3,3.5", "2 2,5; 3", "2, 3 mm")]
    [(2.5,), (2.0, 3.0), (2.0, 3.0, 3.5), (2.0, 2.5, 3.0), (2.0, 3.0)]
    """
    text = " ".join(map(str, typed)) if isinstance(typed, Sequence) and not isinstance(typed, str) else str(typed)
    words = [word for part in re.split(r"[\s;]+", _MILLIMETRES.sub(" ", text)) if (word := part.strip(","))]
    modules = []
    for word in words or [text]:
        decimal = re.fullmatch(r"0,\d+|\d+,(0|00|5|50|25|75|125|375)", word)
        parts = [word] if decimal else word.split(",")
        modules += [parse_within(part, place, LEAST_MODULE, LARGEST_MODULE) for part in parts]
    return tuple(modules)
