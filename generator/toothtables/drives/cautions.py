"""Everything that a drive's designer is warned of, as data for the terminal and the sheet to word."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from toothtables.common.figures import plain
from toothtables.kinematics.drive import Drive, Verdict, lopsided_grade
from toothtables.kinematics.limits import SLACK, TOUCHING_GAP, Breach, Rule, Rules
from toothtables.kinematics.motor import Motor
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.structure import stage_breaches
from toothtables.kinematics.teeth import Choice, Pair, Stage, Teeth, is_group, is_motor, odd_pairs
from toothtables.standards.profile import Profile

_LEAST_KEPT = 0.9  # of its speed, by any belt that still drives
_FAR_ABOVE = 1.5  # times the largest tooth sum
_ROUND_PROPORTION = 12  # standard modules are no nearer than 2.75 to 3


class Kind(StrEnum):
    """The profile's limits are named by their keys."""

    ODD_SUM = "odd_sum"
    PULLEYS = "pulleys"
    ODD_SLIP = "odd_slip"
    RULE = "rule"
    MIN_TEETH = "min_teeth"
    FORBIDDEN_TEETH = "forbidden_teeth"
    MAX_SUM = "max_sum"
    MIN_RATIO = "min_ratio"
    MAX_RATIO = "max_ratio"
    MIN_PULLEY = "min_pulley"
    MAX_PULLEY = "max_pulley"
    SPLIT_BLOCK = "split_block"
    TIPS_TOUCH = "tips_touch"
    FAST_SHAFT = "fast_shaft"
    NOT_BALANCED = "not_balanced"
    OTHER_INPUT = "other_input"
    UNREACHED = "unreached"


SLIPS_OF_THE_PEN = Kind.ODD_SUM, Kind.PULLEYS, Kind.ODD_SLIP
OF_NO_RULE = *SLIPS_OF_THE_PEN, Kind.TIPS_TOUCH, Kind.NOT_BALANCED, Kind.OTHER_INPUT, Kind.UNREACHED
"""A drive with these alone keeps every rule of good design."""


@dataclass(frozen=True)
class Caution:
    """One warning, with the terminal's `text`. `stage` is an index, or None where it concerns the whole drive.

    `found` is the drive's figure and `allowed` the profile's. A rule has its `breach`, and a ratio its `pair`.
    Forbidden teeth and unreached speeds are listed in `figures`. Another input speed has its `grade`.
    An odd tooth sum has in `figures` the proportion of the two modules that it takes, where that is a round one.
    """

    kind: Kind
    stage: int | None
    text: str
    found: float = 0
    allowed: float = 0
    breach: Breach | None = None
    pair: Pair | None = None
    figures: tuple[float, ...] = ()
    grade: str = ""

    @property
    def is_broken_rule(self) -> bool:
        """Whether a practical rule or a limit is broken. The other kinds are allowed, and only need saying."""
        return self.kind not in (Kind.SPLIT_BLOCK, Kind.FAST_SHAFT, *OF_NO_RULE)


class Shaft(NamedTuple):
    """A shaft's top speed. It drives the stage with this index, or lies `within` that many pairs into it."""

    speed: float
    stage: int
    within: int = 0


def cautions(drive: Drive | SteplessDrive | None, verdict: Verdict, profile: Profile) -> list[Caution]:
    """Every warning: first what may be mistyped, and then the broken rules. `drive` is None for readings."""
    found = (
        [*_mistyped(drive.stages, profile), *broken_rules(drive, profile), *_of_building(drive, verdict, profile)]
        if drive
        else []
    )
    grading = profile.grading
    # A pair that keeps the grade is often chosen for its size, so only a drive with no grade is told of its balance.
    if not (verdict.grade or verdict.balanced or isinstance(drive, SteplessDrive)):
        middle = (verdict.w_max + verdict.w_min) / 2
        text = f"not balanced: the middle, {middle:+z.4f} %, is more than {grading.balance:g} from {grading.centre:g}"
        found.append(Caution(Kind.NOT_BALANCED, None, text, middle, grading.balance))
    if isinstance(drive, Drive) and (lacking := drive.unreached(verdict.steps)):
        found.append(Caution(Kind.UNREACHED, None, f"no path gives {', '.join(map(plain, lacking))}", figures=lacking))
    elif isinstance(drive, Drive) and not verdict.grade:
        found += _at_another_input(drive, verdict, profile)
    return found


def broken_rules(drive: Drive | SteplessDrive, profile: Profile) -> list[Caution]:
    """The practical rules that a drive's groups break, and the limits that its parts pass, from the motor on."""
    if isinstance(drive, SteplessDrive):  # the rules look at the teeth alone, so any motor speed serves
        drive = Drive(Motor.steady(drive.motor_range[1]), drive.stages, drive.terms)
    names, found = stage_names(drive.stages), []
    for at, breach in stage_breaches(drive, profile.rules, profile.series.per_decade):
        if breach.rule is not Rule.SLIDING_BLOCK or _splits(drive.stages[at], profile.rules):
            own = replace(breach, group=sum(map(is_group, drive.stages[: at + 1])))
            found.append(Caution(Kind.RULE, at, str(own), own.found, own.allowed, own))
    for at, stage in enumerate(drive.stages):
        for each in (*_past_gear_limits(at, stage, profile), *_past_belt_limits(at, stage, profile)):
            found.append(replace(each, text=f"{each.kind}: {names[at]} has {each.text}"))
    return sorted(found, key=lambda each: each.stage or 0)


def fastest_shaft(drive: Drive | SteplessDrive, verdict: Verdict) -> Shaft | None:
    """The fastest shaft before the spindle. The motor's own counts only where it carries a group."""
    first = int(is_motor(drive.stages[0]))
    shafts = []
    for step in drive.working_steps() if isinstance(drive, SteplessDrive) else verdict.steps:
        speed = step.actual / drive.ratio(step.path)
        for at, (stage, taken) in enumerate(zip(drive.stages, step.path, strict=True)):
            links = stage[taken].links
            starts = [place for place, link in enumerate(links) if isinstance(link, Pair)]
            if at > first or is_group(stage):
                shafts.append(Shaft(speed, at))
            shafts += [Shaft(speed * Choice(links[:end]).ratio, at, n) for n, end in enumerate(starts[1:], 1)]
            speed *= stage[taken].ratio
    return max(shafts, key=lambda shaft: (round(shaft.speed, 6), -shaft.stage), default=None)


def shaft_text(shaft: Shaft, stages: Teeth) -> str:
    """
    >>> from toothtables.kinematics.teeth import parse_teeth
    >>> shaft_text(Shaft(4164.2, 1), parse_teeth("50/25 24/48,36/36"))
    '4164 rpm, on the shaft that drives group 1'
    """
    name = stage_names(stages)[shaft.stage]
    where = "a countershaft of" if shaft.within else "the shaft that drives"
    speed = plain(round(shaft.speed, max(0, 2 - math.floor(math.log10(shaft.speed)))) + 0.0)
    return f"{speed} rpm, on {where} {name if is_group(stages[shaft.stage]) else f'the {name}'}"


def stage_names(stages: Teeth) -> list[str]:
    """Groups of gears are numbered from the motor.

    >>> from toothtables.kinematics.teeth import parse_teeth
    >>> stage_names(Motor.two_speed(710, 1420).stages + parse_teeth("125/250*0.985 19/42 24/48,36/36 0.5,1"))
    ['motor', 'belt', 'constant', 'group 1', 'factor']
    """

    def name(at: int, stage: Stage) -> str:
        if is_group(stage):
            return f"group {sum(map(is_group, stages[: at + 1]))}"
        if all(choice.is_geared for choice in stage):
            return "constant"
        return "motor" if is_motor(stage) else "belt" if any(choice.pairs for choice in stage) else "factor"

    return [name(at, stage) for at, stage in enumerate(stages)]


def _mistyped(stages: Teeth, profile: Profile) -> Iterator[Caution]:
    for at, (stage, name) in enumerate(zip(stages, stage_names(stages), strict=True)):
        usual, odd = odd_pairs(stage)
        yield from (_odd_sum(at, name, pair, usual.tooth_sum) for pair in odd if usual)
        if len(stage) == 1 and stage[0].is_geared and _is_like_pulleys(pair := stage[0].pairs[0], profile):
            text = f"{pair} is taken for gears, of {pair.tooth_sum} teeth in all. For pulleys, write `belt {pair}`."
            yield Caution(Kind.PULLEYS, at, text, pair.tooth_sum, pair=pair)
        for choice in (choice for choice in stage if choice.is_belt):
            factors, kept = [link for link in choice.links if not isinstance(link, Pair)], 1 - profile.belt.slip / 100
            if not any(min(_LEAST_KEPT, kept) <= factor <= 1 for factor in factors):
                text = (
                    f"The factor {factors[0]:.6g} beside {choice.pairs[0]} is no belt's slip: a slip of "
                    f"{plain(profile.belt.slip)} % is written *{plain(kept)}."
                )
                yield Caution(Kind.ODD_SLIP, at, text, factors[0], kept, pair=choice.pairs[0])


def _odd_sum(at: int, name: str, pair: Pair, usual: int) -> Caution:
    modules = Fraction(usual, pair.tooth_sum).as_integer_ratio()
    is_round = max(modules) <= _ROUND_PROPORTION
    needs = "a profile shift, or a module of its own"
    if is_round:
        needs = f"two modules, its own to the other as {modules[0]} to {modules[1]}"
    text = (
        f"In {name}, {pair} has a tooth sum of {pair.tooth_sum}, against {usual}. Unless it is mistyped, "
        f"one centre distance takes {needs}."
    )
    return Caution(Kind.ODD_SUM, at, text, pair.tooth_sum, usual, pair=pair, figures=modules if is_round else ())


def _is_like_pulleys(pair: Pair, profile: Profile) -> bool:
    return pair.tooth_sum > _FAR_ABOVE * profile.limits.max_sum and min(pair) >= profile.belt.min_pulley


def _at_another_input(drive: Drive, verdict: Verdict, profile: Profile) -> Iterator[Caution]:
    """Errors are centred on the strictest grade, and a lopsided one may need another speed of the first group."""
    first = next((at for at, stage in enumerate(drive.stages) if is_group(stage)), None)
    if first is not None and (found := lopsided_grade(verdict.steps, profile.grading)):
        (grade, factor), step = found, verdict.steps[0]
        after = math.prod(stage[at].ratio for stage, at in zip(drive.stages[first:], step.path[first:], strict=True))
        speed = factor * step.actual / after
        text = f"At an input speed of {speed:#.6g} rpm the same groups meet {grade.with_band}."
        yield Caution(Kind.OTHER_INPUT, None, text, speed, grade=grade.name)


def _block(stage: Stage) -> Stage:
    """Routes that start with the same pair share its gear."""
    return tuple(dict.fromkeys(Choice(choice.links[:1]) for choice in stage)) if is_group(stage) else ()


def _splits(stage: Stage, rules: Rules) -> bool:
    return rules.splits_block(_block(stage))


def _of_building(drive: Drive | SteplessDrive, verdict: Verdict, profile: Profile) -> Iterator[Caution]:
    for at, (stage, name) in enumerate(zip(drive.stages, stage_names(drive.stages), strict=True)):
        if _splits(stage, profile.rules):
            text = f"Split the block: the driving gears of {name} are too close in size to slide as one."
            yield Caution(Kind.SPLIT_BLOCK, at, text, allowed=profile.rules.block_gap)
        elif profile.rules.tips_touch(_block(stage)):
            text = (
                f"Turn the tips of the block of {name} down a little, to let it pass its mates: two of its gears "
                f"differ by no more than {TOUCHING_GAP} teeth."
            )
            yield Caution(Kind.TIPS_TOUCH, at, text, allowed=TOUCHING_GAP)
    shaft = fastest_shaft(drive, verdict)
    if shaft and shaft.speed > profile.fast_shaft * (1 + SLACK):
        text = f"An early shaft is fast: {shaft_text(shaft, drive.stages)}, is above {plain(profile.fast_shaft)}."
        yield Caution(Kind.FAST_SHAFT, shaft.stage, text, shaft.speed, profile.fast_shaft)


def _past_gear_limits(at: int, stage: Stage, profile: Profile) -> Iterator[Caution]:
    pairs, limits = [pair for choice in stage if choice.is_geared for pair in choice.pairs], profile.limits
    if not pairs:
        return
    gears = sorted({teeth for pair in pairs for teeth in pair})
    if gears[0] < (least := limits.min_teeth):
        yield Caution(Kind.MIN_TEETH, at, f"a gear of {gears[0]} teeth, fewer than {least}", gears[0], least)
    if uncut := tuple(teeth for teeth in gears if teeth in limits.forbidden_teeth):
        text = f"{', '.join(map(str, uncut))} teeth, which cannot be cut"
        yield Caution(Kind.FORBIDDEN_TEETH, at, text, figures=uncut)
    if (largest := max(pair.tooth_sum for pair in pairs)) > (most := limits.max_sum):
        yield Caution(Kind.MAX_SUM, at, f"a tooth sum of {largest}, above {most}", largest, most)
    lowest, highest = min(pairs, key=lambda pair: pair.ratio), max(pairs, key=lambda pair: pair.ratio)
    if lowest.ratio < limits.min_ratio * (1 - SLACK):
        text = f"the ratio {lowest} = {lowest.ratio:.4g}, below {plain(limits.min_ratio)}"
        yield Caution(Kind.MIN_RATIO, at, text, lowest.ratio, limits.min_ratio, pair=lowest)
    if highest.ratio > limits.max_ratio * (1 + SLACK):
        text = f"the ratio {highest} = {highest.ratio:.4g}, above {plain(limits.max_ratio)}"
        yield Caution(Kind.MAX_RATIO, at, text, highest.ratio, limits.max_ratio, pair=highest)


def _past_belt_limits(at: int, stage: Stage, profile: Profile) -> Iterator[Caution]:
    """Beside several pairs, a factor does not say which of them is the belt."""
    pulleys = sorted(size for choice in stage if choice.is_belt and len(choice.pairs) == 1 for size in choice.pairs[0])
    least, most = profile.belt.min_pulley, profile.belt.max_pulley
    if pulleys and pulleys[0] < least:
        yield Caution(Kind.MIN_PULLEY, at, f"a pulley of {pulleys[0]} mm, below {least}", pulleys[0], least)
    if pulleys and pulleys[-1] > most:
        yield Caution(Kind.MAX_PULLEY, at, f"a pulley of {pulleys[-1]} mm, above {most}", pulleys[-1], most)
