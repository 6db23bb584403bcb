"""The tables of shafts, their parts and belts, worked out again from the profile's settings and read back."""

import tomllib
from collections.abc import Iterator, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from math import asin, ceil, cos, log10, pi, radians
from pathlib import Path
from typing import Any

from toothtables.common.resources import PACKAGE
from toothtables.tables.built import Built, damaged
from toothtables.verify.chapters import Chapter, Line, copies, in_parts, wrong_lines
from toothtables.verify.report import Report

Settings = Mapping[str, Any]

_SHAFTS = Chapter("shafts", "tables of shafts", r"ISO\s+14\b")
_BELT = Chapter("belt", "tables of belts", "13575")
_POWERS = (0.55, 0.75, 1.1, 1.5, 2.2, 3, 4, 5.5, 7.5, 11, 15, 18.5, 22, 30)
_SPEEDS = (700, 960, 1200, 1440, 1800, 2400, 2900)
_LENGTHS_A_TABLE = 18


def check_fitting(built: Built, parts: Mapping[str, Path]) -> Report:
    """An edition whose profile has no [room] is an older one, which has no such chapters."""
    report, settings = Report(), built.manifest.profile
    if "room" not in settings:
        return report
    try:
        expected = {_SHAFTS: list(shaft_lines(settings)), _BELT: list(belt_lines(settings))}
    except (ValueError, LookupError, ArithmeticError, TypeError) as problem:
        report.add(str(damaged(f"The shafts or belts in {built.named('manifest.json')}", problem)))
        return report
    for chapter, lines in expected.items():
        for code in built.manifest.languages:
            for place, text in copies(chapter, parts, code, report):
                report.counts["fitting_chapters"] += 1
                for fault in wrong_lines(text, lines):
                    report.fault(place, fault)
    return report


def shaft_lines(settings: Settings) -> Iterator[Line]:
    room, sizing = settings["room"], settings["sizing"]

    def torque(core: float) -> str:
        return _three_digits(0.2 * sizing["shaft_stress"] * core**3 / 1000)

    counts = sorted({1, *settings["formulas"]["group_sizes"]})
    lengths = [_plain(sizing["face_width"] * _face_widths(pairs, sizing)) for pairs in counts]
    yield Line("the table of the stages' lengths", "1", [*map(str, counts[1:]), "λ", *lengths])
    for core, outside in room["splines"]:
        # F L³/(48 E I) ≤ sag · m, where F = 2000 T/(m z cos α) and L counts in hundreds of millimetres.
        stiffness = 48 * room["elastic_modulus"] * pi * ((core + outside) / 2) ** 4 / 64
        bending = room["max_sag"] * stiffness * cos(radians(20)) / 2000 / 100**3
        name = f"{_plain(core)} x {_plain(outside)}"
        yield Line(f"the spline {name}", name, [torque(_rounded_core(core, sizing)), _three_digits(bending)])

    seats = []
    if room["spindle"] == "seat":
        seats = [
            room["seat_step"] * ceil(round(room["seat_factor"] * p ** (1 / 3) / room["seat_step"], 9)) for p in _POWERS
        ]
        for name, figures in (
            ("powers", map(_plain, _POWERS)),
            ("seats", map(_plain, seats)),
            ("torques", map(torque, seats)),
        ):
            start, *others = figures
            yield Line(f"the line of the spindle's {name}", start, others)

    diameters = sorted({*seats, *(outside for _, outside in room["splines"])})
    for modules in in_parts(sizing["modules"]):
        rims = [[_up(d / m + 2.5 + 2 * room["min_rim"], "1") for m in modules] for d in diameters]
        spares = [[_up((d + 2 * room["min_clearance"]) / m + 2, "0.1") for m in modules] for d in diameters]
        for name, rows in (("rims", rims), ("clearances", spares)):
            # The two tables have the same heads, so each is known by the line under it.
            yield Line(f"the head of the {name}", "D", [*map(_plain, [*modules, diameters[0]]), *rows[0]])
            for diameter, row in list(zip(map(_plain, diameters), rows, strict=True))[1:]:
                yield Line(f"the line of {name} for a shaft of {diameter}", diameter, row)
    if "housing" in settings:  # an older edition has no such tables
        yield from _bearing_and_key_lines(settings["housing"])


def _bearing_and_key_lines(housing: Settings) -> Iterator[Line]:
    for bore in sorted({row[1] for row in housing["bearings"]}):
        own = [(name, _plain(d), _plain(b), f"{c:.2f}") for name, at, d, b, c, _ in housing["bearings"] if at == bore]
        yield Line(f"the bearings for a bore of {_plain(bore)}", _plain(bore), [cell for row in own for cell in row])
    shafts, widths, heights, _, depths = (list(map(_plain, column)) for column in zip(*housing["keys"], strict=True))
    yield Line("the table of keys", shafts[0], [*shafts[1:], "b", *widths, "h", *heights, "t2", *depths])


def _face_widths(pairs: int, sizing: Settings) -> float:
    """Blocks of three where they come out even; otherwise blocks of two, and perhaps a gear alone."""
    if pairs % 3 == 0:
        return float(pairs // 3 * sizing["block_of_three"])
    return float(pairs // 2 * sizing["block_of_two"] + pairs % 2)


def _rounded_core(core: float, sizing: Settings) -> float:
    """A works' own series of shafts rounds the diameter up before a spline is chosen."""
    if sizing["shaft_series"] == "R40":
        return core
    return max(term for term in _series(sizing["shaft_series"]) if term <= core)


def belt_lines(settings: Settings) -> Iterator[Line]:
    belt, sections = settings["belt"], settings["belt_sections"]
    yield Line("the line of the belt's speeds", str(_SPEEDS[0]), [str(speed) for speed in _SPEEDS[1:]])
    every_pulley = []
    for name, section in sections.items():
        least, most = max(section["min_pulley"], belt["min_pulley"]), min(section["max_pulley"], belt["max_pulley"])
        for pulley in (term for term in _series(belt["pulley_series"]) if least <= term <= most):
            every_pulley.append(pulley)
            powers = [_belt_power(pi * pulley * speed / 60_000, pulley, section, belt) for speed in _SPEEDS]
            yield Line(
                f"the line for a pulley of {_plain(pulley)} in section {name}",
                f"{name} P₀; d = {_plain(pulley)}",
                powers,
            )
        for ratio in (1.1, 1.25, 1.5, 2):
            gain = 1 - ((1 + ratio**-5.3) / 2) ** (1 / 5.3)
            added = [_hundredths(section["bending_factor"] * speed * gain) for speed in _SPEEDS]
            yield Line(f"the line for the ratio {ratio} in section {name}", f"{name} ΔP₀; u = {ratio}", added)

    lengths = _lengths(min(every_pulley), max(every_pulley), belt) if every_pulley else []
    for part in (lengths[start : start + _LENGTHS_A_TABLE] for start in range(0, len(lengths), _LENGTHS_A_TABLE)):
        yield Line("the line of the belt's lengths", "L", [_plain(length) for length in part])
        for name, section in sections.items():
            factors = [_hundredths(1 + log10(length / section["base_length"]) / 2) for length in part]
            yield Line(f"the line of length factors in section {name}", name, factors)

    slopes = [tenths / 10 for tenths in range(min(ceil(round(10 / belt["min_distance"], 9)), 15) + 1)]
    wraps = [_hundredths(1.25 * (1 - 5 ** (2 * asin(slope / 2) / pi - 1))) for slope in slopes]
    yield Line("the table of wrap factors", "0.0", [*(f"{slope:.1f}" for slope in slopes[1:]), "Kα", *wraps])


def _belt_power(speed: float, pulley: float, section: Settings, belt: Settings) -> str:
    pull = section["c1"] - section["c2"] / pulley - section["c3"] * speed**2 - section["c4"] * log10(speed)
    return (
        _hundredths(speed * pull) if belt["min_speed"] <= speed <= belt["max_speed"] and speed * pull >= 0.01 else "—"
    )


def _lengths(smallest: float, largest: float, belt: Settings) -> list[float]:
    """From that for two of the smallest pulleys, to that for the largest small pulley with the largest of all."""
    terms = _series(belt["length_series"])

    def needed(small: float, large: float) -> float:
        apart = belt["min_distance"] * (small + large)
        length = 2 * apart + pi * (small + large) / 2 + (large - small) ** 2 / (4 * apart)
        return min(term for term in terms if term >= length)

    return [term for term in terms if needed(smallest, smallest) <= term <= needed(largest, belt["max_pulley"])]


def _series(name: str) -> list[float]:
    """A named series from 1 to 100,000. Only its terms are shared with the build."""
    decade = tomllib.loads((PACKAGE / "standards/profiles/series.toml").read_text(encoding="utf-8"))[name]
    return [round(term * 10**power, 9) for power in range(5) for term in decade]


def _plain(figure: float) -> str:
    return f"{figure:.9g}"


def _exact(figure: float) -> Decimal:
    """Without the last bits of a float, so that 135 is not taken for 134.999."""
    return Decimal(f"{figure:.12g}")


def _three_digits(figure: float) -> str:
    cut = Context(prec=3, rounding=ROUND_FLOOR).create_decimal(_exact(figure))
    return f"{cut:.{max(2 - cut.adjusted(), 0)}f}"


def _hundredths(figure: float) -> str:
    return str(_exact(figure).quantize(Decimal("0.01"), ROUND_FLOOR))


def _up(figure: float, unit: str) -> str:
    return str(_exact(figure).quantize(Decimal(unit), ROUND_CEILING))
