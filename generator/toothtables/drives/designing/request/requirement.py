"""The selections that a first speed and two of last speed, steps and φ ask for."""

import math
from dataclasses import replace

from toothtables.common.figures import plain
from toothtables.common.problems import InputError
from toothtables.drives.designing.request.model import Request, Speeds
from toothtables.kinematics.series import Series
from toothtables.reading.typed import parse_number, parse_speed
from toothtables.standards.formula import MAX_PATHS
from toothtables.standards.typed import parse_phi


def first_term(typed: str, series: Series) -> tuple[int, str]:
    """The index of the term nearest to the first speed, with a note where that is no term itself."""
    speed = parse_speed(typed, "--first")
    index = math.floor(place_of(speed, series) + 0.5)
    if series.index(speed) is not None:
        return index, ""
    nearest = plain(series.at(index).nominal)
    return (
        index,
        f"{plain(speed)} is no term of {series.name or 'the series'}, so the speeds start at the nearest, {nearest}.",
    )


def selections(request: Request, last: str | None, steps: int | None, phi: str | None) -> tuple[list[Speeds], str]:
    """One selection, or the two between which the requirement lies, nearer first, with a note that says so."""
    series, first = request.profile.series, request.first
    if sum(given is not None for given in (last, steps, phi)) < 2:
        raise InputError("design: give --last, or both --steps and --phi, beside --first. A formula fixes the steps.")
    stride = None if phi is None else stride_of(phi, series)
    span = None if request.last is None else place_of(request.last, series) - first
    if span is not None and span <= 0:
        parse_speed(str(last), "--last", "")  # 2.000 may have been meant as thousands
        remedy = "They may be swapped: --first is the lowest speed, and --last the highest." if span else "Raise it."
        raise InputError(f"--last: {last} is not above the first speed, {plain(series.at(first).nominal)}. {remedy}")
    if steps is None:
        assert span is not None and stride is not None
        counts = 2 if stride.is_integer() else 1  # two selections at most, whichever figure falls between
        wanted = [(each, count + 1) for each in around(stride) for count in around(span / each)[:counts]]
    elif stride is None:
        assert span is not None
        wanted = [(each, steps) for each in around(span / (steps - 1))]
    else:
        if span is not None and abs(span - stride * (steps - 1)) >= 1:
            ends = plain(series.at(first + round(stride * (steps - 1))).nominal)
            raise InputError(
                f"--last: {steps} speeds at φ {phi} end at {ends}, not {last}. "
                "Give only two of --last, --steps and --phi."
            )
        wanted = [(each, steps) for each in around(stride)]
    for each, count in wanted:
        if count > MAX_PATHS or each > series.per_decade:
            raise InputError(
                f"design: that is {count} speeds at φ {series.phi(each)}, and the most is {MAX_PATHS} speeds and φ 10. "
                "Change --last, --steps or --phi."
            )
    found = [_with_miss(request.speeds(series.phi(each), count), request, stride) for each, count in wanted]
    name = series.name or "the series"
    if len(found) > 1:
        return (
            found,
            f"The requirement lies between two series taken from {name}, so both are answered: "
            f"{found[0]}, and {found[1]}.",
        )
    exact = span in (None, wanted[0][0] * (wanted[0][1] - 1)) and stride in (None, wanted[0][0])
    return (
        found,
        "" if exact else f"No series taken from {name} meets the requirement exactly. The nearest is {found[0]}.",
    )


def _with_miss(speeds: Speeds, request: Request, stride: float | None) -> Speeds:
    if request.last:
        return replace(speeds, miss=100 * (speeds.terms[-1].nominal / request.last - 1))
    return replace(speeds, miss=100 * (math.pow(10, (speeds.phi.stride - (stride or 0)) / speeds.phi.per_decade) - 1))


def around(value: float) -> list[int]:
    """The whole numbers on either side, from 1 up, nearer first."""
    return sorted({max(math.floor(value), 1), math.ceil(value)}, key=lambda whole: (abs(whole - value), whole))


def place_of(speed: float, series: Series) -> float:
    """A speed's index in the series, with a fraction where it lies between two terms."""
    below, above = series.neighbours(speed)
    return series.floor(speed) + (0.0 if series.index(speed) is not None else math.log(speed / below, above / below))


def stride_of(phi: str, series: Series) -> float:
    try:
        return float(parse_phi(phi, series).stride)
    except InputError as no_stride:
        try:
            ratio = parse_number(phi, "--phi")
        except InputError:
            raise no_stride from None
        if not 1 < ratio <= 10:
            raise
        return series.per_decade * math.log10(ratio)
