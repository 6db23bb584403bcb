"""`design`, as programs and the command call it: it reads the request, runs the pipeline, and makes the answer."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from toothtables.common.problems import InputError, NoAnswer
from toothtables.drives import feeds
from toothtables.drives.designing.answer.assembling import Showing, answer
from toothtables.drives.designing.answer.reasons import direct_coupling, fallbacks
from toothtables.drives.designing.answer.remedies import no_design
from toothtables.drives.designing.pipeline import best_drive, given_drive
from toothtables.drives.designing.request import Progress, Request, Speeds
from toothtables.drives.designing.request.agreement import check_agreement, named, steps_of
from toothtables.drives.designing.request.belt import duties_of, parse_belt
from toothtables.drives.designing.request.given_teeth import along_the_shafts, parse_groups, with_formula_of
from toothtables.drives.designing.request.pins import ByGroup, parse_input_range, parse_lowest, parse_sums
from toothtables.drives.designing.request.range_box import read_range_box
from toothtables.drives.designing.request.requirement import first_term, selections
from toothtables.drives.designing.request.start import Range, Start, start_of_feeds, start_of_speeds, with_series
from toothtables.drives.designing.results import Designs
from toothtables.drives.motor import parse_motor
from toothtables.drives.sizing import Sizer, read_request
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.merit import Prefer
from toothtables.kinematics.teeth import Teeth
from toothtables.reading.typed import parse_speed, warn_of_thousands
from toothtables.standards.formula import parse_order
from toothtables.standards.limits import pinned_limits
from toothtables.standards.loading import load_profile
from toothtables.standards.profile import Profile


def design(
    first: float | str | None = None,
    *,
    last: float | str | None = None,
    steps: int | str | None = None,
    phi: float | str | None = None,
    formula: str | None = None,
    cutting_speed: Range = None,
    diameter: Range = None,
    cutting_power: float | str | None = None,
    poles: int | str | None = None,
    lead: float | str | None = None,
    motor: float | str | Path | None = None,
    ranges: int | str | None = None,
    constant: bool = True,
    belt: bool | float | str | None = None,
    grade: str | None = None,
    layout: str = "practical",
    prefer: str = "gears",
    teeth: str | None = None,
    sums: ByGroup | None = None,
    lowest: ByGroup | None = None,
    input_range: str | float | Sequence[float] | None = None,
    limits: Mapping[str, float | str] | None = None,
    whole_powers: bool = False,
    unified: bool = False,
    power: float | str | None = None,
    design_speed: float | str | None = None,
    steel: str | None = None,
    module: float | str | Sequence[float | str] | None = None,
    spindle: float | str | None = None,
    walls: int | str | None = None,
    size: int | str | None = None,
    alternative: int | str | None = None,
    all_fronts: bool = False,
    profile: str | Path | Profile | None = None,
    progress: Progress | None = None,
) -> Designs:
    """Drives for a first speed and any two of `last`, `steps` and `phi`; a `formula` or `teeth` fix the steps.

    Cutting data may stand for the first and last speed, a `cutting_power` for the power, and `poles` for the motor.
    A unit of feed or a `lead` makes it a feed box, whose `profile` is feeds unless told; any other drive's is r40.
    With a variable-speed motor, such as "1500..4500", it is a range box from `first` to `last`.
    The arguments are the options of `toothtables design`. Bad input raises `InputError`, and a request that nothing
    meets raises `NoAnswer`, whose message says what blocks it and what helps.

    >>> best = design(45, last=2000, steps=12, motor=1440).recommended
    >>> best.phi.name, len(best.verdict.steps), best.gears
    ('1.41', 12, 16)
    """
    for_feeds = feeds.are_meant(first, last, lead)
    standard = profile if isinstance(profile, Profile) else load_profile(feeds.profile_for(profile, for_feeds))
    work = {"cutting_speed": cutting_speed, "diameter": diameter}
    if for_feeds:
        others = {"power": power, "cutting_power": cutting_power, "motor": motor, "poles": poles, "belt": belt, **work}
        others |= {"design_speed": design_speed, "steel": steel, "ranges": ranges}
        start = start_of_feeds(standard, (first, last), lead, others)
    else:
        start = start_of_speeds(standard, (first, last), motor, power, cutting_power=cutting_power, poles=poles, **work)
    first, last, motor, power = start.first, start.last, start.motor, start.power
    kind = named(Layout, layout, "--layout")
    in_force = standard.textbook_limits if kind is Layout.TEXTBOOK else standard.limits
    standard = replace(standard, limits=pinned_limits(in_force, limits or {}))
    lowest_term, _ = first_term(str(first), standard.series)
    order = None if formula is None else parse_order(formula)
    typed = None if teeth is None else parse_groups(teeth)
    box = read_range_box(
        motor=motor,
        first=str(first),
        last=_text(last),
        wanted=design_speed,
        ranges=ranges,
        ranges_given=order.along.steps if order else (typed and math.prod(map(len, typed))) or None,
        others={"--steps": steps, "--phi": phi, "--whole-powers": whole_powers, "--unified": unified},
        profile=standard,
    )
    if box:
        motor, design_speed = box.demand.base, None if power is None else box.demand.design_speed
    the_motor = None if motor is None else parse_motor(motor)
    sizing = read_request(
        standard,
        power=power,
        design_speed=design_speed,
        steel=steel,
        module=module,
        spindle=spindle,
        walls=walls,
        two_speed=bool(the_motor and the_motor.speeds),
    )
    request = Request(
        profile=standard,
        first=lowest_term,
        formula=order,
        layout=kind,
        motor=the_motor,
        direct=not constant,
        belt=parse_belt(belt, standard, duties_of(the_motor, sizing, box)),
        grade=standard.grading.grades[0].name if box and not grade else grade,
        prefer=named(Prefer, prefer, "--prefer"),
        sums=parse_sums(sums, standard.limits),
        lowest=parse_lowest(lowest),
        input_range=parse_input_range(input_range, standard.series),
        whole_powers=whole_powers,
        unified=unified,
        sizing=sizing,
        progress=progress or (lambda done, total: None),
        range_box=box,
        last=None if last is None else parse_speed(str(last), "--last"),
        grade_assumed=not grade,
        assignment=start.assignment,
        first_asked=parse_speed(str(first), "--first"),
    )
    showing = Showing(_text(size), _text(alternative), all_fronts)
    try:
        designs = _designs(
            request,
            start,
            typed,
            steps,
            _text(phi),
            showing,
            {"--first": first, "--last": last, "--input": input_range},
        )
    except (InputError, NoAnswer) as problem:
        raise type(problem)(feeds.in_feed_words(str(problem))) if for_feeds else problem from None
    return designs.in_words(feeds.in_feed_words) if for_feeds else designs


def _designs(
    request: Request,
    start: Start,
    typed: Teeth | None,
    steps: int | str | None,
    phi: str | None,
    showing: Showing,
    typed_speeds: Mapping[str, object],
) -> Designs:
    box, standard = request.range_box, request.profile
    # Where there are cutting data, the working says how their speeds became terms of the series.
    moved = "" if start.assignment.work else first_term(str(start.first), standard.series)[1]
    if typed:
        request = with_formula_of(request, typed, phi)
    if showing.size is not None and showing.alternative is not None:
        raise InputError("--size: it chooses a design, and so does --alternative. Leave out one of them.")
    check_agreement(request, typed)
    if box:
        wanted, moved, between = [Speeds(box.phi, box.terms, str(box))], "", ""
    else:
        count = steps_of(steps, request)
        start, phi = with_series(start, count, phi, standard)
        request = replace(request, assignment=start.assignment, last=request.last if start.last else None)
        wanted, between = selections(request, _text(start.last), count, phi)
    request = replace(request, selections=tuple(wanted))
    for place, speeds in typed_speeds.items():
        warn_of_thousands(speeds, place)
    if request.sizing:
        request.sizing.full_power_from(wanted[0].terms, standard)
    sizer = Sizer(request.sizing, standard) if request.sizing else None
    if box and box.ranges == 1:
        return _one_range(request, wanted[0], sizer, showing)
    if typed:
        along, geared, reordered = along_the_shafts(request, typed, wanted[0].phi)
        between = between and f"The teeth are taken for the nearest series, {wanted[0]}."
        return answer([given_drive(request, wanted[0], sizer, along, geared)], [moved, between, reordered], showing)
    return _searched(request, wanted, sizer, [moved, between], showing)


def _one_range(request: Request, speeds: Speeds, sizer: Sizer | None, showing: Showing) -> Designs:
    """There is no box, so only the constant links are to be found."""
    if request.pinned_groups or request.input_range:
        raise InputError(
            "design: one range needs no box, so there is nothing to pin. Leave out --sums, --lowest, --input."
        )
    outcome = given_drive(request, speeds, sizer, Formula(()), ())
    return answer([outcome], [direct_coupling(outcome)], showing)


def _searched(
    request: Request, wanted: list[Speeds], sizer: Sizer | None, notes: list[str], showing: Showing
) -> Designs:
    outcomes, refusals = [], []
    for speeds in wanted:
        if outcome := best_drive(request, speeds, sizer):
            outcomes.append(outcome)
            notes += fallbacks(outcome)
        else:
            refusals.append(no_design(request, speeds))
    if not outcomes:
        raise NoAnswer("\n".join(filter(None, [*notes, *refusals])))
    return answer(outcomes, [*notes, *refusals], showing)


def _text(value: float | str | None) -> str | None:
    return None if value is None else str(value)
