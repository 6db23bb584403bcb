"""What `toothtables check` prints and writes."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from toothtables.common.figures import plain, rounded
from toothtables.common.terminal import Format, answer, columns, note, with_sentences_wrapped
from toothtables.drives import ranges
from toothtables.drives.assignment import Assignment
from toothtables.drives.cautions import SLIPS_OF_THE_PEN, Kind, fastest_shaft, shaft_text, stage_names
from toothtables.drives.checking import Change, Check
from toothtables.drives.feeds import in_feed_words
from toothtables.drives.grade import accuracy_lines, tolerance_of, tolerance_record, tolerance_text
from toothtables.drives.sizing import explaining
from toothtables.drives.sizing import records as sizing_records
from toothtables.drives.sizing import wording as sizing_wording
from toothtables.drives.steps import in_two_halves, step_records, steps_table
from toothtables.kinematics.drive import Drive, Verdict
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.kinematics.teeth import Stage, gear_count
from toothtables.kinematics.tolerance import TextbookGrade


def show(result: Check, output: Format, gears: bool = False, full: bool = False) -> None:
    """With `gears`, the CSV has the table of gears in place of the steps."""
    steps = step_records(result.verdict, result.drive.stages if result.drive else ())
    records = [rounded(step) | {"nominal": plain(step["nominal"])} for step in steps]
    for message in notes(result):
        note(in_feed_words(message) if result.feeds else message)
    if gears and result.sizing:
        sizing_wording.show_gears(result.sizing)
        return
    answer(output, text=_text(result, full), document=_document(result, steps), records=records)
    if output is Format.CSV and result.sizing:
        note("These are the steps. Add --gears for the table of gears.")


def refusal(result: Check) -> str:
    """The "no" of a drive that has not passed."""
    causes = [] if result.meets_grade else [f"The drive misses the grade {result.required.with_band}."]
    if result.sizing and not result.sizing.passed:
        causes.append(explaining.refusal(result.sizing))
    return "\n".join(causes)


def write_report(result: Check, path: Path, lang: str) -> None:
    from toothtables.drives.sheet import Given, write_sheet  # slow to load, and most checks write none

    write_sheet(
        path,
        title=result.title,
        verdict=result.verdict,
        drive=result.drive,
        profile=result.profile,
        lang=lang,
        grade=result.required if result.grade_asked else None,
        given=Given(
            motor=result.motor_given, series=not result.series_assumed, assignment=Assignment(feeds=result.feeds)
        ),
        sizing=result.sizing,
    )


def notes(result: Check) -> Iterator[str]:
    if assumed := ranges.assumption(result.drive):
        yield assumed
    if result.series_assumed and result.drive:
        terms, ratio = result.drive.terms, f" at φ {result.phi}" if result.phi else ""
        speeds = " to ".join(dict.fromkeys(plain(term.nominal) for term in (terms[0], terms[-1])))
        yield (
            f"The file names no speeds, so the drive is judged against the nearest standard series: {speeds}{ratio}. "
            "For another, give `phi` and `first`, or list the `speeds`."
        )
    if result.sizing and (warning := explaining.reordered_modules(result.sizing)):
        yield warning


def _warnings(result: Check) -> list[str]:
    """Those that no other line or field of the answer gives."""
    told = Kind.NOT_BALANCED, Kind.UNREACHED
    found = [each.text for each in result.cautions if not each.is_broken_rule and each.kind not in told]
    return [in_feed_words(text) if result.feeds else text for text in found] + ranges.warnings(result.range_box)


def _figures(verdict: Verdict, result: Check) -> dict[str, Any]:
    terms = result.drive.terms if result.drive else ()
    return {
        "scatter": verdict.scatter,
        "w_max": verdict.w_max,
        "w_min": verdict.w_min,
        "balanced": verdict.balanced,
        "grade": verdict.grade and verdict.grade.name,
        "textbook_tolerance": tolerance_record(tolerance_of(verdict, result.profile, terms)),
    }


def _document(result: Check, steps: list[dict[str, Any]]) -> dict[str, Any]:
    drive = result.drive
    unlisted = len(drive.motor.stages) if isinstance(drive, Drive) else 0  # `stage` counts in the file's own list
    shaft = fastest_shaft(drive, result.verdict) if drive else None
    advice = [
        {"stage": change.stage + 1 - unlisted, "old": _teeth(change.old) or None, "new": _teeth(change.new)}
        | _figures(change.verdict, result)
        | {"unreached": change.unreached, "breaks": change.breaks, "added_gears": change.added_gears}
        for change in result.advice
    ]
    return {
        "profile": result.profile.name,
        "phi": result.phi and result.phi.name,
        **_figures(result.verdict, result),
        "required": result.required.name,
        "passed": result.passed,
        "unit": "mm/rev" if result.feeds else "rpm",
        "steps": steps,
        "unreached": result.unreached,
        "broken_rules": result.broken_rules,
        "warnings": _warnings(result),
        "gears": drive and gear_count(drive.stages),
        "fastest_shaft": shaft and shaft.speed,
        "advice": advice,
        "notes": list(notes(result)),
        **ranges.document(result.range_box),
        "unsound": result.unsound,
        **({"sizing": sizing_records.document(result.sizing)} if result.sizing else {}),
    }


def _teeth(stage: Stage) -> str:
    return " ".join(map(str, stage))


def _text(result: Check, full: bool) -> str:
    compact = result.sizing is not None and not full  # a sizing takes half of a short answer's lines
    steps = step_records(result.verdict, result.drive.stages if result.drive else (), groups_only=compact)
    first, last = steps[0], steps[-1]
    speeds = len({step["step"] for step in steps}) + len(result.unreached)
    entries = "" if speeds == len(steps) else f", {len(steps)} {'paths' if result.drive else 'readings'}"
    ends = [term.nominal for term in result.drive.terms] if result.drive else [first["nominal"], last["nominal"]]
    span = f"{speeds} speeds from {plain(ends[0])} to {plain(ends[-1])}" if speeds > 1 else "1 speed"
    assumed = ", the nearest standard series" if result.series_assumed else ""
    blocks = [f"{span}{' mm/rev' * result.feeds}{assumed}{entries} (profile {result.profile.name})"]
    names = stage_names(result.drive.stages) if result.drive else []
    if result.drive:
        blocks[0] += f"\n{_motor_text(result.drive, result.motor_given)}"
    mistyped = [each.text for each in result.cautions if each.kind in SLIPS_OF_THE_PEN]
    blocks[0] += "".join(f"\nWarning: {each}" for each in mistyped)
    if result.unsound:
        blocks[0] += f"\n{sizing_wording.unsound_text(result.unsound, result.sizing)}"
    teeth = list(zip(names, map(_teeth, result.drive.stages if result.drive else ()), strict=True))
    if compact:
        blocks[0] += f"\nTeeth: {'; '.join(f'{name}: {pairs}' for name, pairs in teeth)}."
    elif teeth:
        blocks.append(columns(["stage", "teeth"], teeth, "<<"))
    outside = [not result.required.admits_at(step.term, step.error) for step in result.verdict.steps]
    table = steps_table(steps, "actual" if result.drive else "measured", outside)
    table = in_two_halves(table) if compact else table
    blocks.append(f"{table}\n! is outside {result.required.with_band}." if any(outside) else table)
    blocks.append("\n".join(_summary(result, full)))
    lists = {"Rules broken": result.broken_rules, "Warnings": _warnings(result)[len(mistyped) :]}
    for heading, lines in (*lists.items(), ("What would help", list(_advice(result, names)))):
        if lines:
            blocks.append("\n".join([f"{heading}:", *(f"- {line}" for line in lines)]))
    if box := result.range_box:
        blocks.append(ranges.text(box))
    if result.sizing:
        blocks.append(sizing_wording.text(result.sizing, result.cautions, full))
    if compact:
        blocks[-1] += "\n--full adds every gear's dimensions and the sizing's assumptions."
    text = "\n\n".join(blocks)
    text = f"{result.title}: {in_feed_words(text) if result.feeds else text}"
    return text if full else with_sentences_wrapped(text)


def _motor_text(drive: Drive | SteplessDrive, given: bool) -> str:
    """The motor's speed as it was read, so that a misread one is seen."""
    if isinstance(drive, SteplessDrive):
        return f"The motor runs at {' to '.join(map(plain, drive.motor_range))} rpm."
    if drive.motor.speeds:
        return f"The motor runs at {' or '.join(map(plain, drive.motor.speeds))} rpm."
    if not given:
        return f"No motor is given. The first shaft turns at {drive.motor.at(0):.6g} rpm."
    speeds = sorted(speed for _, speed in drive.motor.points)
    return f"The motor runs at {' to '.join(dict.fromkeys(map(plain, (speeds[0], speeds[-1]))))} rpm."


def _summary(result: Check, full: bool) -> Iterator[str]:
    verdict = result.verdict
    if full:
        yield from _accuracy(result)
    else:
        yield from (f"{label:<9}{text}" for label, text in accuracy_lines(verdict, result.textbook_tolerance))
    if result.unreached:
        yield f"missing  no path gives {', '.join(map(plain, result.unreached))}"
    if full and result.drive and not result.feeds and (shaft := fastest_shaft(result.drive, verdict)):
        yield f"shafts   the fastest before the spindle turns at {shaft_text(shaft, result.drive.stages)}"
    if not full and result.sizing and result.sizing.centre_distances:
        yield f"box      {plain(round(result.sizing.centre_distances, 3))} mm in centre distances"
    yield f"verdict  {'meets' if result.meets_grade else 'misses'} {result.required.with_band}"
    if result.profile.second_hand:
        yield "The profile's figures are second-hand: they were not read from the standard itself."


def _accuracy(result: Check) -> Iterator[str]:
    verdict, grading = result.verdict, result.profile.grading
    for name, step in (("w max", verdict.highest), ("w min", verdict.lowest)):
        yield f"{name:<9}{step.error:+z.4f} % on step {step.number} ({plain(step.nominal)})"
    yield f"scatter  {verdict.scatter:.4f} %"
    middle, how = (verdict.w_max + verdict.w_min) / 2, "within" if verdict.balanced else "more than"
    state = "balanced" if verdict.balanced else "not balanced"
    link = "of" if verdict.balanced else "from"
    yield f"balance  {state}: the middle, {middle:+z.4f} %, is {how} {grading.balance:g} {link} {grading.centre:g}"
    yield f"grade    {verdict.grade.with_band if verdict.grade else 'none'}"
    if (tolerance := result.textbook_tolerance) and result.phi:
        yield f"textbook {tolerance_text(tolerance, result.phi)}"


def _advice(result: Check, names: list[str]) -> Iterator[str]:
    if isinstance(result.drive, SteplessDrive):
        if any(step.actual != step.term.standard for step in result.verdict.steps):
            low, high = result.drive.range_needed()
            ends = plain(math.floor(round(low * 10, 6)) / 10), plain(math.ceil(round(high * 10, 6)) / 10)
            yield f"A motor range of {ends[0]} to {ends[1]} gives every speed exactly."
    elif not result.verdict.balanced and not result.unreached and all(len(each.new) > 1 for each in result.advice):
        factor, verdict = result.rebalanced()
        what = "the motor's speed" if result.drive else "the constant pair or belt"
        yield f"Change {what} by a factor of {factor:.4f}.\n  {_outcome(verdict, result)}"
    for change in result.advice:
        yield _change(change, names, result)
        if not change.old:
            yield f"Or change the motor's speed by the same factor, {change.new[0].ratio:.4f}."


def _change(change: Change, names: list[str], result: Check) -> str:
    what = "Add, after the motor, the constant"
    if change.old:
        name = names[change.stage] if len(change.old) > 1 else f"the {names[change.stage]}"
        what = f"Change {name} from {_teeth(change.old)} to"
    lines = [f"{what} {_teeth(change.new)}.", _outcome(change.verdict, result)]
    if change.added_gears > 0:
        lines.append(f"It takes {change.added_gears} more gears.")
    if change.unreached:
        lines.append(f"No path then gives {', '.join(map(plain, change.unreached))}.")
    return "\n  ".join([*lines, *(f"It breaks {how}." for how in change.breaks)])


def _outcome(verdict: Verdict, result: Check) -> str:
    grade = f"grade {verdict.grade.name}" if verdict.grade else "still no grade"
    if isinstance(result.required, TextbookGrade):
        grade += f", {'within' if verdict.meets(result.required) else 'outside'} the textbook tolerance"
    return (
        f"That alone gives {verdict.w_min:+z.4f} to {verdict.w_max:+z.4f} %, scatter {verdict.scatter:.4f} %: {grade}."
    )
