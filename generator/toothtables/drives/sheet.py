"""The calculation sheet of one drive, or of its tachometer readings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from toothtables.common.files import check_page_path, replace_file
from toothtables.drives.assignment import Assignment
from toothtables.drives.cautions import OF_NO_RULE, cautions, fastest_shaft
from toothtables.drives.drawing import walls_of
from toothtables.drives.drawing.development import Development
from toothtables.drives.drawing.figure import Figure
from toothtables.drives.drawing.parts_list import parts_list
from toothtables.drives.feed_sheet import language_for
from toothtables.drives.grade import phi_of, tolerance_of
from toothtables.drives.ranges import RangeBox, range_box
from toothtables.drives.sizing.explaining import remarks_beside, safety
from toothtables.drives.sizing.results import Remark, Sizing
from toothtables.drives.soundness import fast_stages, too_fast
from toothtables.kinematics.accuracy import drive_error, rounding_error
from toothtables.kinematics.drive import Drive, Step, Verdict
from toothtables.kinematics.error_balance import error_balance
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.range_box import Demand
from toothtables.kinematics.series import Phi, Term
from toothtables.kinematics.structure import Structure, series_ratio, structure
from toothtables.kinematics.teeth import belt_count, gear_count, is_group, is_motor, stage_shafts
from toothtables.kinematics.tolerance import TextbookGrade, Tolerance, textbook_error
from toothtables.standards.profile import Profile
from toothtables.strength.belts import Belt
from toothtables.typesetting.diagrams import Scheme, error_plot, speed_chart, structural_grid
from toothtables.typesetting.diagrams.power import power_chart
from toothtables.typesetting.diagrams.shafts import AnyDrive, meshes, rounded_speed, shaft_names, written
from toothtables.typesetting.language import Language
from toothtables.typesetting.page import page_language, page_style
from toothtables.typesetting.pdf import pdf_bytes, require_pango, typeset
from toothtables.typesetting.rendering import render_document


@dataclass(frozen=True)
class Given:
    """What the user stated, where the drive may differ from it.

    Without a `motor` the drive starts at its ideal input speed, and without a `series` it is judged against the
    nearest. `speeds` are the first and last as typed. `formula` is the plain reading of the one typed, in shaft order.
    `demand` is what a range box was designed for.
    """

    motor: bool = True
    series: bool = True
    speeds: tuple[float, ...] = ()
    formula: Formula | None = None
    demand: Demand | None = None
    assignment: Assignment = field(default_factory=Assignment)


class _Unsound(NamedTuple):
    """What the head of the sheet warns of. `fast_stages` are places in the sizing's stages."""

    cramped: list[Remark]
    belts: list[Belt]
    fast_stages: list[int]
    fast_shaft: bool


def check_sheet_path(path: Path) -> None:
    """Refuse a bad suffix, a folder that is not there, or a PDF with no Pango."""
    check_page_path(path, (".pdf", ".html"), "--report")
    if path.suffix.lower() == ".pdf":
        require_pango("A sheet that ends in .html needs no Pango.")


def write_sheet(
    path: Path,
    *,
    title: str = "",
    verdict: Verdict,
    drive: AnyDrive | None,
    profile: Profile,
    lang: str,
    grade: Grade | None = None,
    given: Given | None = None,
    sizing: Sizing | None = None,
) -> None:
    """Write a PDF or an HTML page, as the suffix says. `drive` is None for readings; `grade` is the one asked for.

    With no `title`, the sheet is named by its speeds.
    """
    check_sheet_path(path)
    html = sheet_html(title, verdict, drive, profile, page_language(lang), grade, given, sizing)
    replace_file(path, pdf_bytes(typeset(html)) if path.suffix.lower() == ".pdf" else html.encode())


def sheet_html(
    title: str,
    verdict: Verdict,
    drive: AnyDrive | None,
    profile: Profile,
    lang: Language,
    asked: Grade | None = None,
    given: Given | None = None,
    sizing: Sizing | None = None,
) -> str:
    given = given or Given()
    feeds = given.assignment.feeds
    lang = language_for(lang.code, feeds)
    terms = drive.terms if drive else tuple(sorted({step.term for step in verdict.steps}, key=lambda t: t.nominal))
    phi = series_ratio(terms, profile.series.per_decade)
    unreached = drive.unreached(verdict.steps) if isinstance(drive, Drive) else ()
    steps = sorted(verdict.steps, key=lambda step: (step.number, step.actual))
    # The textbook tolerance has a table of its own, whether it was asked for or not.
    asked = None if isinstance(asked, TextbookGrade) else asked
    band = asked or verdict.grade or profile.grading.grades[0]
    warned = cautions(drive, verdict, profile)
    box = range_box(drive, profile, sizing)
    return render_document(
        "sheet/sheet.html",
        lang,
        style=Markup(page_style()),
        title=title or _title(terms, box, lang),
        profile=profile,
        given=given,
        working=given.assignment.working(terms, None if box else phi, profile.assignment, lang),
        symbol="s" if feeds else "n",
        verdict=verdict,
        steps=steps,
        terms=terms,
        off_series=[term.nominal for term in terms if profile.series.index(term.nominal) is None],
        moved_speeds=[speed for speed in given.speeds if speed not in (terms[0].nominal, terms[-1].nominal)],
        phi=phi,
        usual_phi=phi_of(verdict, profile, terms),
        asked=asked,
        passed=asked and not unreached and verdict.meets(asked),
        unreached=unreached,
        band=band,
        digits=max(3, 4 - math.floor(math.log10(min(step.actual for step in steps)))),
        rounding_error=rounding_error,
        drive_error=drive_error,
        errors=error_plot(verdict, band, lang),
        cautions=warned,
        remarks=remarks_beside(warned, sizing) if sizing else (),
        rules_kept=drive and any(map(is_group, drive.stages)) and all(each.kind in OF_NO_RULE for each in warned),
        apart=partial(_apart, lang),
        rounded_speed=partial(rounded_speed, lang=lang),
        drive=drive,
        box=box,
        power_chart=box and power_chart(box.ranges, box.powers, box.drive.first, box.drive.last, lang),
        **_check_table(steps, terms, tolerance_of(verdict, profile, terms)),
        sizing=sizing,
        unsound=_unsound(drive, verdict, profile, given, sizing) if drive else (),
        **(_drive_parts(drive, verdict, phi, profile, lang) if drive else _READINGS),
        scheme=drive
        and Scheme(drive, lang, profile.rules.block_gap, sizing.power if sizing else None, walls_of(sizing)),
        **(_sizing_parts(sizing, lang) if sizing else {}),
    )


_READINGS = dict.fromkeys(("balance", "motor", "fastest"))


def _title(terms: Sequence[Term], box: RangeBox | None, lang: Language) -> str:
    if box:
        first, last = lang.number(box.drive.first), lang.number(box.drive.last)
        return lang.gettext("Variable-speed drive, {first}–{last} rpm").format(first=first, last=last)
    first, last = lang.number(terms[0].nominal), lang.number(terms[-1].nominal)
    return lang.gettext("{count}-speed drive, {first}–{last} rpm").format(count=len(terms), first=first, last=last)


def _digits(found: float, allowed: float, least: int) -> int:
    """The decimals that show a figure to differ from the limit that it passes.

    >>> _digits(2.616, 2.6, 2), _digits(2.6004, 2.6, 2)
    (2, 4)
    """
    return next((digits for digits in range(least, 9) if round(found, digits) != round(allowed, digits)), least)


def _apart(lang: Language, found: float, allowed: float, least: int = 4) -> list[str]:
    return [lang.number(round(figure, _digits(found, allowed, least))) for figure in (found, allowed)]


def _check_table(steps: Sequence[Step], terms: Sequence[Term], tolerance: Tolerance | None) -> dict[str, Any]:
    def deviation(step: Step) -> float:
        return textbook_error(step.actual, step.nominal)

    limit = tolerance.limit if tolerance else math.inf
    too_far = [step for step in steps if not Tolerance(limit, abs(deviation(step))).met]
    rounded = [textbook_error(term.exact, term.nominal) for term in terms]
    return {
        "tolerance": tolerance,
        "deviation": deviation,
        "deviation_digits": max((_digits(abs(deviation(step)), limit, 2) for step in too_far), default=2),
        "too_far": too_far,
        "rounding_exceeds": (100 + max(rounded)) / (100 + min(rounded)) > (100 + limit) / max(100 - limit, 1),
    }


def _drive_parts(
    drive: AnyDrive, verdict: Verdict, phi: Phi | None, profile: Profile, lang: Language
) -> dict[str, Any]:
    """A stepless drive has a `motor` of None, and no structure."""
    stepped = drive if isinstance(drive, Drive) else None
    found = structure(stepped) if stepped else None
    names, starts = shaft_names(drive, lang), stage_shafts(drive.stages)
    fastest = fastest_shaft(drive, verdict)

    def equation(step: Step) -> str:
        links = [written(stage[at], lang) for stage, at in zip(drive.stages, step.path, strict=True)]
        speed = step.actual / drive.ratio(step.path)
        motor = lang.number(round(speed, 3)) if stepped and stepped.motor.is_steady else lang.number(speed, 3)
        return " · ".join(links if is_motor(drive.stages[0]) else [motor, *links])

    return {
        "motor": stepped.motor if stepped else None,
        "structure": found,
        "kinematic_order": found and _kinematic_order(found),
        "balance": error_balance(stepped, found, phi) if stepped and found and phi else None,
        "shafts": [
            f"{names[first]}–{names[last]}" if last > first else lang.pgettext("sheet", "motor")
            for first, last in pairwise(starts)
        ],
        "gears": gear_count(drive.stages) - 2 * belt_count(drive.stages),
        "has_belt": any(choice.is_belt for stage in drive.stages for choice in stage),
        "fastest": fastest,
        "fastest_name": fastest and names[starts[fastest.stage] + fastest.within],
        "written": partial(written, lang=lang),
        "tooth_sums": lambda choice: [mesh.pair.tooth_sum for mesh in meshes(choice) if mesh.pair and not mesh.is_belt],
        "equation": equation,
        "grid": found and _grid(drive, found, lang),
        "chart": speed_chart(drive, lang, half_term=profile.series.half_term if phi and stepped else None),
    }


def _sizing_parts(sizing: Sizing, lang: Language) -> dict[str, Any]:
    names = shaft_names(sizing.drive, lang)
    spans = [f"{names[stage.shafts[0]]}–{names[stage.shafts[1]]}" for stage in sizing.stages]

    def short(value: float, figures: int = 4) -> str:
        """To so many significant figures, but with every one before the point."""
        return lang.number(value, max(figures - 1 - math.floor(math.log10(float(f"{value:.{figures}g}"))), 0))

    return {
        "names": names,
        "stage_shafts": spans,
        "rated": [(span, stage) for span, stage in zip(spans, sizing.stages, strict=True) if stage.cases],
        "shifted": any(gear.shift for stage in sizing.stages for each in stage.pairs for gear in each.gears),
        "layout": sizing.layout,
        "development": sizing.layout and Figure(Development(sizing), names, lang),
        "parts_list": sizing.layout and parts_list(sizing, names, lang),
        "short": short,
        "safety": lambda found, least: lang.number(safety(found, least), 3),
        "degree": math.radians(1),
    }


def _unsound(drive: AnyDrive, verdict: Verdict, profile: Profile, given: Given, sizing: Sizing | None) -> _Unsound:
    fast_shaft = given.motor and any(too_fast(drive, verdict))
    if sizing is None:
        return _Unsound([], [], [], fast_shaft)
    return _Unsound(
        cramped=sizing.cramped,
        belts=[belt for belt in sizing.belts if not belt.fits],
        fast_stages=fast_stages(sizing, profile),
        fast_shaft=fast_shaft,
    )


def _kinematic_order(found: Structure) -> list[int]:
    """The groups' stages by characteristic: the basic group's first."""
    return sorted(found.stages, key=lambda at: found.groups[found.stages.index(at)].characteristic)


def _grid(drive: AnyDrive, found: Structure, lang: Language) -> Markup:
    names, starts = shaft_names(drive, lang), stage_shafts(drive.stages)
    shafts = [names[starts[at]] for at in (*found.stages, found.stages[-1] + 1)]
    if is_motor(drive.stages[0]):
        shafts[0] = lang.pgettext("motor shaft", "M")
    return structural_grid(found.formula, lang, shafts=shafts)
