"""A finished drive as the `Design` that users see: its verdict, its warnings' causes and its sizing."""

from dataclasses import replace

import numpy as np

from toothtables.drives.designing.finishing import Finished
from toothtables.drives.designing.request import Request
from toothtables.drives.designing.results import Design
from toothtables.drives.designing.shaft_orders import thinnings
from toothtables.drives.grade import tolerance_of
from toothtables.drives.ranges import range_box
from toothtables.drives.sizing import Sizer
from toothtables.drives.soundness import too_fast, unsound_sizing
from toothtables.kinematics.constant import Constant
from toothtables.kinematics.drive import Drive, judge
from toothtables.kinematics.formula import Formula, Group
from toothtables.kinematics.limits import Layout
from toothtables.kinematics.series import Phi
from toothtables.kinematics.tolerance import textbook_tolerance
from toothtables.standards.formula import characteristic_order

_OTHER_LINKS = 3


def design_of(finished: Finished, sizer: Sizer | None) -> Design:
    """It has no sizing where the modules given are not as many as its stages."""
    request, drive = finished.gearbox.request, finished.drive
    constant = str(finished.constant) if finished.constant else None
    design = _judged(request, finished.gearbox.bands.speeds.phi, drive, constant, request.motor_speed * finished.ratio)
    built = request.as_built(drive)
    suits = request.modules_suit(finished.candidate.along, finished.candidate.links)
    sizing = sizer.size(built) if sizer and suits else None
    if request.range_box:  # the motor makes up the teeth's errors, so it is graded by the speeds that it reaches
        reached = judge(built.steps(), request.profile.grading)
        tolerance = tolerance_of(reached, request.profile, built.terms) or design.textbook_tolerance
        design = replace(design, verdict=replace(design.verdict, grade=reached.grade), textbook_tolerance=tolerance)
    return replace(
        design,
        range_box=range_box(built, request.profile, sizing),
        alternatives=_other_links(finished),
        unified=tuple(_thinned(request, design, k) for k in thinnings(design.formula)) if request.unified else (),
        sizing=sizing,
        unsound=(*(unsound_sizing(sizing, request.profile) if sizing else ()), *design.unsound),
    )


def _other_links(finished: Finished) -> tuple[Constant, ...]:
    """The most accurate links of other ratios."""
    others = [way for way in finished.gearbox.most_accurate if way.ratio != finished.ratio][:_OTHER_LINKS]
    errors = finished.gearbox.errors(np.array([way.ratio for way in others]))
    return tuple(
        Constant(way.constant, float(own.max()), float(own.min()))
        for way, own in zip(others, errors, strict=True)
        if way.constant
    )


def _judged(request: Request, phi: Phi, drive: Drive, constant: str | None, input_speed: float) -> Design:
    profile, along = request.profile, drive.formula
    assert along
    geared = request.geared(along)
    teeth, verdict = drive.stages[len(drive.stages) - len(geared.groups) :], judge(drive.steps(), profile.grading)
    breaches = profile.rules.breaches(teeth, [phi.power(group.characteristic) for group in geared.groups])
    ruled = Layout.TEXTBOOK if request.layout is Layout.TEXTBOOK else Layout.PRACTICAL
    return Design(
        phi=phi,
        along=along,
        groups=tuple(teeth[at] for at in characteristic_order(geared)),
        constant=constant,
        input_speed=input_speed,
        drive=drive,
        verdict=verdict,
        textbook_tolerance=textbook_tolerance(verdict.steps, phi, profile.textbook.tolerance),
        layout=Layout.COMPACT if breaches else ruled,
        broken_rules=tuple(map(str, breaches)),
        split_block=any(map(profile.rules.splits_block, teeth)),
        unsound=tuple(too_fast(request.as_built(drive), verdict)) if request.motor else (),
    )


def _thinned(request: Request, design: Design, k: int) -> Design:
    """The drive left with every k-th pair of the group whose characteristic is 1. Every other part stays."""
    groups, stages = design.along.groups, list(design.drive.stages)
    first = characteristic_order(design.along)[0]
    kept = [replace(group, characteristic=group.characteristic // k) for group in groups]
    kept[first] = Group(groups[first].pairs // k, 1)
    stages[first - len(groups)] = stages[first - len(groups)][::k]
    drive = Drive(design.drive.motor, tuple(stages), design.drive.terms[::k], Formula(tuple(kept)))
    phi = request.profile.series.phi(design.phi.stride * k)
    return _judged(request, phi, drive, design.constant, design.input_speed)
