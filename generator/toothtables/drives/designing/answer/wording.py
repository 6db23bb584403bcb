"""What `toothtables design` prints."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from toothtables.common.figures import plain, rounded
from toothtables.common.terminal import Format, answer, columns, with_sentences_wrapped, wrapped
from toothtables.drives import ranges
from toothtables.drives.cautions import Caution, Kind, cautions, fastest_shaft, shaft_text
from toothtables.drives.designing import Design, Designs
from toothtables.drives.designing.answer import range_words
from toothtables.drives.designing.request import Request
from toothtables.drives.designing.results import Alternative
from toothtables.drives.feeds import in_feed_words
from toothtables.drives.grade import accuracy_lines, tolerance_record, tolerance_text
from toothtables.drives.saving import spelt_out
from toothtables.drives.sizing import explaining
from toothtables.drives.sizing import records as sizing_records
from toothtables.drives.sizing import wording as sizing_wording
from toothtables.drives.steps import in_two_halves, step_records, steps_table
from toothtables.kinematics.drive import judge
from toothtables.kinematics.teeth import belt_count, format_teeth
from toothtables.kinematics.tolerance import TextbookGrade
from toothtables.tables.explaining import describe_limits

_FORMULAS_NAMED = 20


def show(designs: Designs, output: Format, all_fronts: bool, full: bool = False) -> None:
    if output is Format.TEXT:
        text = "\n\n".join(_text(designs, all_fronts, full))
        text = in_feed_words(text) if designs.request.assignment.feeds else text
        answer(output, text=text if full else with_sentences_wrapped(text), document={}, records=[])
        return
    places = {id(each): at for at, each in enumerate(designs.front)}
    document = {
        "profile": designs.profile.name,
        "designs": [_document(each, designs) for each in designs.front if output is Format.JSON],
        "recommended": places[id(designs.recommended)],
        "reason": designs.reason,
        "alternatives": [
            {"design": places[id(each.design)], "gains": each.gains, "costs": each.costs}
            for each in designs.alternatives
        ],
        "notes": designs.notes,
        "working": designs.working,
        "unit": "mm/rev" if designs.request.assignment.feeds else "rpm",
        "formulas": [formula.name for formula in designs.formulas],
    }
    if box := designs.request.range_box:
        document |= range_words.document(box) | ranges.document(designs.recommended.range_box)
    answer(output, text="", document=document, records=[_record(each, designs) for each in designs.front])


def refusal(designs: Designs) -> str:
    """Why the design that was shown is a "no"; empty where it is none."""
    best, causes = designs.recommended, []
    required = designs.request.grade_at(best.phi) or designs.profile.grading.grades[0]
    verdict = judge(designs.request.as_built(best.drive).steps(), designs.profile.grading)
    if designs.teeth_given and not verdict.meets(required):
        causes.append(f"The drive misses the grade {required.name}.")
    if best.sizing and not best.sizing.passed:
        causes.append(explaining.refusal(best.sizing))
    return "\n".join(causes)


def _figures(design: Design) -> dict[str, Any]:
    verdict = design.verdict
    return {
        "phi": design.phi.name,
        "formula": design.formula.name,
        "first": design.drive.terms[0].nominal,
        "last": design.drive.terms[-1].nominal,
        "layout": design.layout.value,
        "size": design.size,
        "scatter": verdict.scatter,
        "w_max": verdict.w_max,
        "w_min": verdict.w_min,
        "teeth": design.teeth,
        "constant": design.constant,
        "input_speed": design.input_speed,
        "balanced": verdict.balanced,
        "grade": verdict.grade and verdict.grade.name,
        "split_block": design.split_block,
    }


def _record(design: Design, designs: Designs) -> dict[str, Any]:
    record = rounded(_figures(design)) | {
        "first": plain(design.drive.terms[0].nominal),
        "last": plain(design.drive.terms[-1].nominal),
        "broken_rules": "; ".join(design.broken_rules),
        "recommended": design is designs.recommended,
        "gears": design.gears,
        "order": spelt_out(design.along),
        "textbook_tolerance_met": design.textbook_tolerance.met,
    }
    return record | {"centre_distances": _distances(design)} if designs.request.sizing else record


def _document(design: Design, designs: Designs) -> dict[str, Any]:
    document = _figures(design) | {
        "gears": design.gears,
        "order": spelt_out(design.along),
        "textbook_tolerance": tolerance_record(design.textbook_tolerance),
        "broken_rules": design.broken_rules,
        "unsound": design.unsound,
        "warnings": _warnings(design, designs),
        "alternatives": [
            {"constant": str(other.choice), "scatter": other.scatter, "w_max": other.w_max, "w_min": other.w_min}
            for other in design.alternatives
        ],
        "steps": step_records(design.verdict, design.drive.stages),
        "unified": [_document(other, designs) for other in design.unified],
        **ranges.document(design.range_box),
    }
    sizing = design.sizing and sizing_records.document(design.sizing)
    return document | {"sizing": sizing} if designs.request.sizing else document


def _cautions(design: Design, designs: Designs) -> list[Caution]:
    return cautions(designs.request.as_built(design.drive), design.verdict, designs.profile)


def _warnings(design: Design, designs: Designs) -> list[str]:
    """All but the practical rules, which a design has for itself."""
    texts = [each.text for each in _cautions(design, designs) if each.kind is not Kind.RULE]
    return [in_feed_words(text) if designs.request.assignment.feeds else text for text in texts] + ranges.warnings(
        design.range_box
    )


def _text(designs: Designs, all_fronts: bool, full: bool) -> Iterator[str]:
    best = designs.recommended
    start = [_request(designs.request, best), *(designs.working if full else [" ".join(designs.working)])]
    if box := designs.request.range_box:
        start.append(" ".join(range_words.why_so_many(box)))
    yield "\n".join(wrapped(line, "  ") for line in start if line)
    yield "\n".join(_head(designs))
    yield "\n".join(_details(best, designs, full))
    compact = best.sizing is not None and not full  # a sizing takes half of a short answer's lines
    steps = steps_table(step_records(best.verdict, best.drive.stages, groups_only=compact), "actual")
    yield ranges.text(best.range_box) if best.range_box else in_two_halves(steps) if compact else steps
    if best.sizing:
        yield sizing_wording.text(best.sizing, _cautions(best, designs), full)
    if best.unified:
        heading = "Unified drives, from the same parts with fewer pairs in the first group:"
        yield "\n".join([heading, *(f"{each.speeds}\n{_front([each], best)}" for each in best.unified)])
    last = list(_alternatives(designs, full))
    if not full:
        sized = "every gear's dimensions, the sizing's assumptions, " * bool(best.sizing)
        last.append(f"--full adds {sized}the runners-up in detail and what was searched.")
    if last:
        yield "\n".join(last)
    if all_fronts:
        for speeds, front in groupby(designs.front, key=lambda each: each.speeds):
            by_formula = sorted(front, key=lambda each: designs.formulas.index(each.formula) if designs.formulas else 0)
            yield f"The fronts for {speeds}; * is recommended:\n{_front(by_formula, best)}"
    if designs.formulas and (full or all_fronts):
        yield "\n".join(_searched(designs, all_fronts))


def _searched(designs: Designs, all_fronts: bool) -> Iterator[str]:
    names = ", ".join(formula.name for formula in designs.formulas[:_FORMULAS_NAMED])
    if len(designs.formulas) > _FORMULAS_NAMED:
        names += f" and {len(designs.formulas) - _FORMULAS_NAMED} more"
    more = "" if all_fronts else " --all lists each formula's most accurate teeth, size by size."
    yield wrapped(f"Searched{' exhaustively' if designs.proved else ''}: {names}.{more}")
    yield wrapped(f"Limits: {describe_limits(designs.profile.limits)}.")


def _head(designs: Designs) -> Iterator[str]:
    shown = designs.recommended
    if refusal(designs):
        yield f"Not recommended: {_title(shown)}."
    else:
        standing = (
            "Chosen" if shown.drive != designs.best.drive else "Nearest found" if shown.unsound else "Recommended"
        )
        yield f"{standing}: {_title(shown)}."
    yield from (wrapped(f"Unsound: {sentence}", "  ") for sentence in shown.unsound)
    if shown.sizing and shown.unsound:
        yield from map(wrapped, explaining.cures(shown.sizing))
    yield wrapped(designs.reason)


def _request(request: Request, best: Design) -> str:
    """The request as it was read."""
    parts, motor, grade = [str(best.speeds)], request.motor, request.grade_asked(best.phi)
    if request.assignment.feeds:
        parts[0] = parts[0].replace(" at φ", " mm/rev at φ")
    if request.range_box:
        parts = [str(request.range_box), range_words.motor_words(request.range_box)]
    elif motor is None:
        parts.append("no motor given")
    elif motor.speeds:
        parts.append(f"a two-speed motor at {'/'.join(map(plain, motor.speeds))} rpm")
    elif motor.is_steady:
        parts.append(f"a motor at {plain(request.motor_speed)} rpm")
    else:
        slowest, fastest = (plain(round(motor.at(best.drive.terms[end].nominal), 1)) for end in (0, -1))
        parts.append(f"a motor at {slowest} rpm on the first step and {fastest} on the last")
    if request.belt:
        pulleys = request.belt.choices[0].pairs[0] if len(request.belt.choices) == 1 else None
        rises = ", which raises the speed" if pulleys and pulleys.ratio > 1 else ""
        parts.append(f"a belt on pulleys of {pulleys} mm{rises}" if pulleys else "a belt")
    if request.direct:
        parts.append("no constant pair")
    if request.whole_powers:
        parts.append("whole powers of φ")
    if request.sizing and request.power:
        parts.append(f"{'/'.join(plain(round(power, 3)) for power in request.sizing.powers or [request.power])} kW")
    if grade:
        parts.append("the textbook tolerance" if isinstance(grade, TextbookGrade) else f"the grade {grade.name}")
    return f"{'; '.join(parts)} ({request.layout} layout, profile {request.profile.name})"


def _title(design: Design, of_what: str = " in centre distances") -> str:
    """A sized drive goes by its millimetres, and any other by its size in teeth."""
    distances = f", {_distances(design)} mm{of_what}" if _distances(design) else ""
    if not design.groups:
        return f"one range, {f'through {design.constant}' if design.constant else 'coupled directly'}{distances}"
    gears = f"{design.gears - 2} gears and a belt" if belt_count(design.drive.stages) else f"{design.gears} gears"
    return f"{design.along.typeset}, {gears + distances if distances else f'size {design.size}, {gears}'}"


def _distances(design: Design) -> str:
    total = design.sizing and design.sizing.centre_distances
    return plain(round(total, 3)) if total else ""


def _along(design: Design) -> str:
    """The groups' teeth along the shafts."""
    return format_teeth(design.shafts_teeth)


def _details(best: Design, designs: Designs, full: bool) -> Iterator[str]:
    verdict, stages = best.verdict, best.drive.stages
    if speeds := best.drive.motor.speeds:
        yield f"motor     {'/'.join(map(plain, speeds))} rpm, as the group {best.along.groups[0].typeset}"
    if best.groups:
        yield f"teeth     {_along(best)}"
        if full or not _distances(best):
            yield f"size      {best.size}: the groups' tooth sums added up"
    for (link,) in (stage for stage in stages if len(stage) == 1 and stage[0].pairs):
        slip = plain(designs.profile.belt.slip)
        yield f"belt      {link}: pulleys in mm, and {slip} % slip" if link.is_belt else f"constant  {link}"
    others = "; ".join(f"{each.choice} ({each.w_max:+z.4f}, {each.w_min:+z.4f})" for each in best.alternatives)
    if others and full:
        yield f"others    {others}"
    box = designs.request.range_box
    if box:
        yield from range_words.aim_lines(box, verdict)
    else:
        yield from _accuracy(best, full, designs.with_motor)
    feeds = designs.request.assignment.feeds
    if full and not feeds and (shaft := fastest_shaft(designs.request.as_built(best.drive), verdict)):
        yield f"fastest   {shaft_text(shaft, stages)}, of those before the spindle"
    yield from (f"breaks {rule}" for rule in best.broken_rules)
    yield from _warnings(best, designs)
    if not designs.with_motor:
        yield "The grade leaves out the constant pair and slip: --motor adds them."
    if feeds:
        yield "The input is the feed, in mm/rev, that groups of ratio 1 would give. Strength is not checked."
    elif not designs.request.power:
        belt = ", and the belt is not rated" if designs.request.belt else ""
        yield f"Strength and room for the parts are not checked{belt}: --power does that."
    if designs.profile.second_hand:
        yield "The profile's figures are second-hand: they were not read from the standard itself."


def _accuracy(best: Design, full: bool, with_motor: bool) -> Iterator[str]:
    verdict = best.verdict
    if full or not with_motor:
        yield f"input     {best.input_speed:#.6g}"
    if not full:
        yield from (f"{label:<10}{text}" for label, text in accuracy_lines(verdict, best.textbook_tolerance))
        return
    yield f"grade     {verdict.grade.name if verdict.grade else 'none'}"
    yield f"scatter   {verdict.scatter:.4f} %"
    for name, step in (("w max", verdict.highest), ("w min", verdict.lowest)):
        yield f"{name:<10}{step.error:+z.4f} % on step {step.number} ({plain(step.nominal)})"
    yield f"textbook  {tolerance_text(best.textbook_tolerance, best.phi)}"


def _alternatives(designs: Designs, full: bool) -> Iterator[str]:
    if designs.alternatives:
        chosen = designs.recommended.drive != designs.best.drive
        against = f" to the recommended {_title(designs.best, '')}" if chosen else ""
        yield f"Alternatives{against} (--alternative N details one):"
    for number, alternative in enumerate(designs.alternatives, 1):
        yield from _alternative(number, alternative) if full else [f"{number}. {_in_one_line(alternative)}"]


def _in_one_line(alternative: Alternative) -> str:
    design = alternative.design
    gains, costs = (
        [each for each in words if each not in alternative.told_by_figures]
        for words in (alternative.gains, alternative.costs)
    )
    if broken := len(design.broken_rules):
        costs.append(f"{broken} broken rule{'s' * (broken > 1)}")
    figures = _title(design, "") + ("" if design.range_box else f", scatter {design.verdict.scatter:.2f} %")
    return figures + f": {', '.join(gains)}" * bool(gains) + f"; but {', '.join(costs)}" * bool(costs)


def _alternative(number: int, alternative: Alternative) -> Iterator[str]:
    design, verdict = alternative.design, alternative.design.verdict
    grade = verdict.grade.name if verdict.grade else "no grade"
    accuracy = "" if design.range_box else f"; scatter {verdict.scatter:.2f} %, {grade}"
    yield f"{number}. {_title(design, '')}{accuracy}"
    start = f"after {design.constant}" if design.constant else f"from {design.input_speed:#.6g} rpm"
    yield f"   teeth  {_along(design)}, {start}"
    for head, words in (("gains", alternative.gains), ("costs", alternative.costs)):
        yield wrapped(f"   {head}  {'; '.join(words) or 'nothing'}", " " * 10)
    if design.broken_rules and not any(cost.startswith("breaks") for cost in alternative.costs):
        yield from (f"   breaks {rule}" for rule in design.broken_rules)


def _front(front: Sequence[Design], best: Design) -> str:
    heads = ["", "formula", "size", "gears", *["mm"] * bool(best.sizing), "scatter", "w max", "w min", "grade"]
    rows = [
        [
            "*" * (each is best),
            each.formula if each.along == each.formula else spelt_out(each.along),
            each.size,
            each.gears,
            *[_distances(each) or "-"] * bool(best.sizing),
            f"{each.verdict.scatter:.4f}",
            f"{each.verdict.w_max:+z.4f}",
            f"{each.verdict.w_min:+z.4f}",
            each.verdict.grade.name if each.verdict.grade else "none",
            each.constant or f"{each.input_speed:#.6g}",
            _along(each),
        ]
        for each in front
    ]
    align = f"<<{'>' * (len(heads) - 3)}<<<"
    head, *lines = columns([*heads, "constant" if best.constant else "input", "teeth"], rows, align).splitlines()
    broken = ["".join(f"\n     breaks {rule}" for rule in each.broken_rules) for each in front]
    return "\n".join([head, *(line + rules for line, rules in zip(lines, broken, strict=True))])
