"""From the best drive of each selection to the whole answer."""

from dataclasses import dataclass
from functools import cache, partial

from toothtables.common.problems import InputError
from toothtables.drives.designing.answer import reasons, rivals
from toothtables.drives.designing.answer.alternatives import compared, worth_naming
from toothtables.drives.designing.answer.describing import design_of
from toothtables.drives.designing.answer.front import front_by_size, of_size, whole_fronts
from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.pipeline import Outcome, finish_given
from toothtables.drives.designing.results import Design, Designs
from toothtables.reading.typed import parse_whole


@dataclass(frozen=True)
class Showing:
    """`size` or `alternative` puts another design in the recommended one's place. `every` lists all the fronts."""

    size: str | None = None
    alternative: str | None = None
    every: bool = False


def answer(outcomes: list[Outcome], notes: list[str], showing: Showing) -> Designs:
    """`outcomes` are those of the selections that have a drive, the nearer first."""
    main = min(outcomes, key=lambda outcome: outcome.pool.ruled != outcome.request.layout.ruled)
    request, sizer = main.request, main.sizer
    design = cache(lambda drive: design_of(drive, sizer))
    fronts = [front_by_size(outcome) if outcome.pool.formulas else [] for outcome in outcomes]

    best, direct = design(main.best), rivals.with_other_links(main)
    other_series = [outcome.best for outcome in outcomes if outcome is not main]
    always = [rivals.in_the_order_typed(main), *other_series, rivals.most_accurate(main), direct]
    others = (drive for drive in rivals.others(main, fronts[outcomes.index(main)]) if drive and drive.accurate)
    named = worth_naming(request, best, [design(drive) for drive in always if drive], map(design, others))
    reason = reasons.reason(main, outcomes)
    if direct and not main.needless and design(direct) in named:
        reason += reasons.needless_pair(main.best, direct, named.index(design(direct)) + 1)

    by_size = [drive for front in fronts for drive in front]
    chosen = best
    if showing.alternative is not None:
        chosen = _numbered(named, showing.alternative)
        reason = f"It is alternative {named.index(chosen) + 1}, as asked."
    elif showing.size is not None:
        size, reason = parse_whole(showing.size, "--size", 1, 9999), "It is the size that was asked for."
        chosen = _of_size(size, [best, *named], by_size, outcomes)
    if sizer and chosen.sizing is None:
        sizer.size(request.as_built(chosen.drive))  # raises, saying how many modules it needs

    listed = by_size + (_every_row(outcomes) if showing.every else [])
    shown = _once_each([best, *named, chosen])
    return Designs(
        list_front=partial(_front, shown, listed, outcomes),
        recommended=next(each for each in shown if each.drive == chosen.drive),
        reason=reason,
        alternatives=tuple(compared(request, each, best) for each in named),
        notes=tuple(filter(None, notes)),
        formulas=tuple(dict.fromkeys(formula for each in outcomes for formula in each.chooser.fronts.searched)),
        request=request,
        best=best,
        proved=main.proved,
    )


def _once_each(named: list[Design]) -> list[Design]:
    designs: list[Design] = []
    for design in named:
        if all(design.drive != each.drive for each in designs):
            designs.append(design)
    return designs


def _front(shown: list[Design], listed: list[Finished], outcomes: list[Outcome]) -> tuple[Design, ...]:
    """The designs shown, and the listed ones that are not the same teeth behind another link."""
    designs, selections = list(shown), [outcome.speeds for outcome in outcomes]
    known = {(each.speeds, each.along, each.shafts_teeth, each.links) for each in designs}
    for drive in listed:
        row = drive.candidate
        key = drive.gearbox.bands.speeds, row.along, row.teeth, row.links
        if key not in known:
            known.add(key)
            designs.append(design_of(drive, outcomes[0].sizer))
    return tuple(sorted(designs, key=lambda each: (selections.index(each.speeds), each.size)))


def _every_row(outcomes: list[Outcome]) -> list[Finished]:
    drives = (each.chooser.finish(row, each.request.order()) for each in outcomes for row in whole_fronts(each))
    return [drive for drive in drives if drive.accurate or not outcomes[0].request.grade]


def _numbered(named: list[Design], typed: str) -> Design:
    if not named:
        raise InputError("--alternative: this answer has none. Leave it out.")
    return named[parse_whole(typed, "--alternative", 1, len(named)) - 1]


def _of_size(size: int, named: list[Design], by_size: list[Finished], outcomes: list[Outcome]) -> Design:
    """From the front by size if it has one, or else a design that the answer names, or else from any front."""
    drive = next((each for each in by_size if each.candidate.size == size), None)
    for design in named:
        if design.size == size and (drive is None or design.shafts_teeth == drive.candidate.teeth):
            return design
    drive = drive or next(filter(None, (of_size(outcome, size) for outcome in outcomes)), None)
    if drive is None:
        sizes = sorted({design.size for design in named} | {each.candidate.size for each in by_size})
        raise InputError(
            f"--size: no design on the fronts has the size {size}. Use one of {', '.join(map(str, sizes))}; "
            "--all lists more."
        )
    outcome = next(each for each in outcomes if each.speeds == drive.gearbox.bands.speeds)
    if outcome.request.power:
        drive = finish_given(outcome.chooser, outcome.sizer, drive.candidate)
    return design_of(drive, outcome.sizer)
