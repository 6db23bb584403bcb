"""The keys of a profile file: what each means, and the values that it may take. A key left out is inherited."""

import math
from itertools import pairwise
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, PlainValidator

from toothtables.reading import fields
from toothtables.reading.fields import Fault, distinct, number, one_of, text, whole
from toothtables.reading.typed import folded
from toothtables.standards.assignment_keys import Assignment
from toothtables.standards.formula import MAX_GROUPS, MAX_PAIRS, MAX_PATHS
from toothtables.standards.housing_keys import Housing
from toothtables.standards.inheritance import LATER_KEYS
from toothtables.standards.ready_keys import Ready
from toothtables.standards.series import named_series
from toothtables.standards.sizing_keys import BeltSection, Room, Sizing, Steel, spelt_belt_sections, spelt_steels
from toothtables.standards.sizing_keys import described as _key

MIN_TERMS, MAX_TERMS = 2, 160  # up to 230 terms, every stride has its own two-decimal name
FEWEST_TEETH, MOST_TEETH = 6, 250
LOWEST_RATIO, HIGHEST_RATIO = 0.05, 20
MAX_GRADES, WIDEST_BAND = 40, 50

_teeth = whole(FEWEST_TEETH, MOST_TEETH)
_ratio = fields.ratio(LOWEST_RATIO, HIGHEST_RATIO)
_gap = whole(0, 100)
_MISSING_TERM = 1.7  # steps between two neighbouring terms; the coarsest series in use, E24, has 1.5


def _series(value: object) -> str | tuple[float, ...]:
    """a name; or 2 to 160 terms that rise from 1, 10 or 100, term n of m within half a step of 10^(n/m)"""
    if isinstance(value, list):
        return fields.decimals(value, number(0.001, 100_000), _decade)
    try:
        return one_of(*named_series())(value)
    except ValueError as problem:
        raise ValueError(f"{problem} Or list one decade's terms, like [1.0, 1.6, 2.5, 4.0, 6.3].") from None


def _decade(typed: list[float]) -> tuple[float, ...]:
    """Terms from 1 to under 10. They may be typed in any decade, with or without the first of the next."""
    closed = len(typed) > 1 and math.isclose(typed[-1], 10 * typed[0])
    count = len(typed) - closed
    if not MIN_TERMS <= count <= MAX_TERMS:
        raise ValueError(f"a decade must have {MIN_TERMS} to {MAX_TERMS} terms, not {count}. List one whole decade.")
    for at, (before, after) in enumerate(pairwise(typed), 1):
        if after <= before:
            raise Fault(at, f"the terms must rise, but {after:g} follows {before:g}. Put them in order, each once.")
    scale = 10.0 ** round(math.log10(typed[0]))
    terms = tuple(round(term / scale, 9) for term in typed[:count])
    if terms[0] != 1 or terms[-1] >= 10:
        raise ValueError(f"the terms run from {typed[0]:g} to {typed[-1]:g}. List one decade, from 1 to under 10.")
    steps = [count * math.log10(term) for term in (*terms, 10)]
    for at, (before, after) in enumerate(pairwise(steps)):
        if after - before > _MISSING_TERM:
            raise Fault(at, f"a term seems to be missing after {typed[at]:g}. List every term of the decade.")
    for at, step in enumerate(steps):
        if abs(step - at) > 0.5:
            exact = scale * 10 ** (at / count)
            raise Fault(
                at, f"term {at + 1} of {count} is {typed[at]:g}, far from its exact {exact:.4g}. Check the terms."
            )
    return terms


def _stride(value: object) -> int:
    """1 to the number of terms"""
    try:
        return whole(1, MAX_TERMS)(value)
    except ValueError as problem:
        raise ValueError(f"{problem} A stride counts terms of the series: on R40, 4 gives φ 1.26.") from None


def _band(value: object) -> tuple[float, float]:
    def ends(figures: list[float]) -> tuple[float, float]:
        if len(figures) != 2 or figures[0] >= figures[1]:
            raise ValueError("a band is the lowest error and then the highest. Write it like [-2, 3].")
        return figures[0], figures[1]

    if isinstance(value, list):
        return fields.decimals(value, number(-WIDEST_BAND, WIDEST_BAND), ends)
    scatter = number(0.01, WIDEST_BAND)(value)
    return -scatter / 2, scatter / 2


def _grades(value: object) -> dict[str, tuple[float, float]]:
    """up to 40, within ±50 %"""
    if not isinstance(value, dict) or len(value) > MAX_GRADES:
        raise ValueError(f"this must be a section of at most {MAX_GRADES} grades. Write [grades], then `fine = 2.8`.")
    grades: dict[str, tuple[float, float]] = {}
    for typed, band in value.items():
        try:
            name = text(40, 1)(typed)
            if folded(name) in map(folded, grades):
                raise ValueError("this grade is given twice, in two spellings. Keep one.")
            if _misplaced(name.casefold()):
                raise ValueError("this key is not a grade. Move it above [grades], into its own section if it has one.")
            if isinstance(band, dict):
                raise ValueError('a grade\'s name with a point in it needs quotes. Write it like "class 1.5" = 2.8.')
            grades[name] = _band(band)
        except ValueError as problem:
            raise Fault(typed, str(problem)) from None
    return grades


def _misplaced(key: str) -> bool:
    """The list is closed, so that no new setting makes an existing profile's grade unreadable."""
    homes = ("", "formulas", "limits", "rules", "companions", "planetary")
    later = (*LATER_KEYS, "planes", *fields.sections(ProfileFile))
    return fields.homes(ProfileFile).get(key) in homes and key not in later


ToothCount = Annotated[int, PlainValidator(_teeth)]
Ratio = Annotated[float, PlainValidator(_ratio)]
Gap = Annotated[int, PlainValidator(_gap)]
Wholes = tuple[int, ...]


class Formulas(BaseModel):
    group_sizes: Annotated[Wholes, PlainValidator(distinct(whole(2, MAX_PAIRS)))] = _key("pairs that a group may have")
    max_groups: Annotated[int, PlainValidator(whole(1, MAX_GROUPS))] = _key("most groups in a formula")
    max_steps: Annotated[int, PlainValidator(whole(2, MAX_PATHS))] = _key("most steps in a formula")


class Limits(BaseModel):
    min_teeth: ToothCount = _key("fewest teeth on any gear")
    max_sum: ToothCount = _key("largest tooth sum of a pair")
    min_ratio: Ratio = _key("lowest ratio of a pair, driving ÷ driven")
    max_ratio: Ratio = _key("highest ratio of a pair")
    max_scatter: Annotated[float, PlainValidator(number(0.01, 20))] = _key("largest scatter of a row, in per cent")
    forbidden_teeth: Annotated[Wholes, PlainValidator(distinct(whole(1, 999), 0))] = _key("teeth that cannot be cut")


class Rules(BaseModel):
    max_early_ratio: Ratio = _key("highest ratio in any group but the last")
    block_pairs: Annotated[int, PlainValidator(whole(2, MAX_PAIRS))] = _key("pairs in a group that slides as one block")
    block_step: Annotated[float, PlainValidator(number(1, 100))] = _key(
        "the rule holds where its neighbouring ratios differ by this factor or more"
    )
    block_gap: Gap = _key("teeth by which its neighbouring driving gears must differ")
    reduce_late: Annotated[float, PlainValidator(number(0.05, 400))] = _key(
        "most that a group's lowest ratio may be, against that of the group before"
    )
    shaft_clearance: Gap = _key("teeth by which a tooth sum must exceed the next group's gear on the same shaft")


class Textbook(BaseModel):
    min_teeth: ToothCount = _key("fewest teeth on any gear")
    min_ratio: Ratio = _key("lowest ratio of a pair")
    max_ratio: Ratio = _key("highest ratio of a pair")
    tolerance: Annotated[float, PlainValidator(number(0.1, 100))] = _key(
        "the textbook tolerance is ± this × (φ - 1) per cent"
    )


class Exams(BaseModel):
    more_strides: Annotated[Wholes, PlainValidator(distinct(_stride, 0))] = _key("their values of φ, as strides")
    steps: Annotated[Wholes, PlainValidator(distinct(whole(2, MAX_PATHS)))] = _key(
        "their numbers of speeds, as far as formulas.max_steps allows"
    )


class Merit(BaseModel):
    grade_price: Annotated[float, PlainValidator(number(1, 100))] = _key(
        "factor on a drive's cost for each point of its grade's width"
    )
    departure_price: Annotated[float, PlainValidator(number(1, 100))] = _key(
        "factor on it for each departure from the textbook"
    )
    handy_pairs: Annotated[int, PlainValidator(whole(2, MAX_PAIRS))] = _key("a group of more pairs is avoided")
    usual_velocity: Annotated[float, PlainValidator(number(1, 200))] = _key("m/s: a faster pitch line is a departure")
    max_velocity: Annotated[float, PlainValidator(number(1, 200))] = _key("m/s: a faster pitch line is unsound")
    needless_pair: Annotated[float, PlainValidator(number(0, 0.5))] = _key(
        "a constant pair within this of 1:1 is left out, if a drive without it is as good"
    )


class Belt(BaseModel):
    pulley_series: Annotated[str, PlainValidator(one_of(*named_series()))] = _key(
        "the small pulley's diameters; the other has whole millimetres"
    )
    min_pulley: Annotated[int, PlainValidator(whole(10, 999))] = _key("least diameter of a pulley, in mm")
    max_pulley: Annotated[int, PlainValidator(whole(10, 999))] = _key("largest diameter of a pulley, in mm")
    slip: Annotated[float, PlainValidator(number(0, 10))] = _key("per cent of the speed that the belt loses")
    length_series: Annotated[str, PlainValidator(one_of(*named_series()))] = _key("the belts' lengths")
    min_distance: Annotated[float, PlainValidator(number(0.55, 5))] = _key(
        "least centre distance, as a share of the two pulleys' diameters together"
    )
    service_factor: Annotated[float, PlainValidator(number(1, 5))] = _key("on the power, for shocks and long hours")
    max_belts: Annotated[int, PlainValidator(whole(1, 20))] = _key("most belts side by side")
    min_speed: Annotated[float, PlainValidator(number(0, 100))] = _key("least speed of a belt, in m/s")
    max_speed: Annotated[float, PlainValidator(number(1, 100))] = _key("highest speed of a belt, in m/s")


class Imprint(BaseModel):
    publisher: Annotated[str, PlainValidator(text(200))] = _key("who publishes the edition")
    year: Annotated[str, PlainValidator(text(20))] = _key("its year")
    address: Annotated[str, PlainValidator(text(200))] = _key("the address of its site")


class Companions(BaseModel):
    feed_min_ratio: Ratio = _key("lowest ratio of a mesh in a feed drive")
    feed_max_ratio: Ratio = _key("highest ratio of a mesh in a feed drive")
    max_gear: ToothCount = _key("largest gear where no tooth sum bounds it: cones and quadrants")
    quadrant_clearance: Gap = _key("teeth by which a quadrant's pair must exceed the gear that it passes")
    planes: Annotated[int, PlainValidator(fields.whole(2, 3))] = _key(
        "planes in which three pairs of change gears lie; in two, the third must clear the first"
    )


class Planetary(BaseModel):
    planets: Annotated[Wholes, PlainValidator(distinct(whole(2, 8)))] = _key("numbers of planets to tabulate")
    max_ring: ToothCount = _key("most teeth on a ring")
    planet_clearance: Gap = _key("teeth by which a planet's tip circle exceeds its pitch circle")
    housing_factor: Annotated[float, PlainValidator(number(0, 100))] = _key("mass factor of housing, carrier and ring")


class ProfileFile(BaseModel):
    extends: Annotated[str, PlainValidator(text(1000, 1))] = _key("a built-in profile, or a file beside this one")
    name: Annotated[str, PlainValidator(text(80, 1))] = _key("printed on every page; the file's name if left out")
    title: Annotated[str, PlainValidator(text(200))] = _key("the edition's title; empty for the built-in one")
    series_name: Annotated[str, PlainValidator(text(20))] = _key(
        "what the pages call a series given by its terms; not the name of a built-in one with other terms"
    )
    series: Annotated[str | tuple[float, ...], PlainValidator(_series)] = _key(
        f"{', '.join(named_series())}, or the terms of one decade"
    )
    strides: Annotated[Wholes, PlainValidator(distinct(_stride))] = _key(
        "terms from one speed to the next: with m a decade, φ = 10^(stride/m), so in R40 4 gives 1.26"
    )
    errors_against: Annotated[str, PlainValidator(one_of("standard", "exact"))] = _key(
        'measure errors from the "standard" (rounded) or the "exact" value'
    )
    balance: Annotated[float, PlainValidator(number(0, 10))] = _key(
        "per cent by which the middle of the errors may miss that of the strictest band, in a balanced drive"
    )
    front_margin: Annotated[float, PlainValidator(number(1e-8, 1))] = _key(
        "percentage points by which a row's scatter must beat that of the row before it"
    )
    fast_shaft: Annotated[float, PlainValidator(fields.speed)] = _key(
        "rpm above which a shaft before the spindle is warned of"
    )
    second_hand: Annotated[bool, PlainValidator(fields.truth)] = _key(
        "true: the pages say that the figures were not read from the standard itself"
    )
    paper: Annotated[str, PlainValidator(one_of("A4", "Letter"))] = _key('of handbooks and sheets: "A4" or "Letter"')
    languages: Annotated[tuple[str, ...], PlainValidator(distinct(one_of("en", "ru")))] = _key('"en", "ru" or both')
    formulas: Formulas = _key("Which structure formulas the catalogue holds.")
    limits: Limits = _key("The limits on every gearbox, all inclusive.")
    rules: Rules = _key("The further rules of the practical layout.")
    textbook: Textbook = _key("The textbook layout: the practical one with these limits, where they are tighter.")
    assignment: Assignment = _key("Where an assignment starts from the work: the standard motors, and the usual φ.")
    exams: Exams = _key("Further tables, for the series ratios that only exam papers use.")
    ready: Ready = _key("Ready drives: teeth that are searched in millimetres, with their modules for each power.")
    merit: Merit = _key("The order of merit: which of several gearboxes is the best.")
    belt: Belt = _key("A V-belt as the first link.")
    belt_sections: Annotated[dict[str, BeltSection], BeforeValidator(spelt_belt_sections)] = _key(
        "One belt carries v (c1 - c2/d - c3 v² - c4 lg v) kW, at v m/s on pulleys of d mm. Only mass is optional."
    )
    imprint: Imprint = _key("Printed in each volume, where given.")
    grades: Annotated[dict[str, tuple[float, float]], PlainValidator(_grades)] = _key(
        "Each grade's scatter, or its band [lowest, highest], in per cent. Any grades here replace all inherited ones."
    )
    companions: Companions = _key("Bound gears and change gears.")
    planetary: Planetary = _key("Planetary trains.")
    sizing: Sizing = _key("What the preliminary sizing assumes.")
    room: Room = _key("Shafts, rims and clearances.")
    housing: Housing = _key("The layout along the shafts, in mm, with its bearings and keys.")
    steels: Annotated[dict[str, Steel], BeforeValidator(spelt_steels)] = _key(
        "The steels, each in a section. A new one needs its treatment, and starts from the steel of that name."
    )
