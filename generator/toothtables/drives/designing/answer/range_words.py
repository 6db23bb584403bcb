"""What `design` says of a range box, besides the ranges themselves: why so many, and how near the teeth come."""

from collections.abc import Iterator
from typing import Any

from toothtables.common.figures import plain
from toothtables.drives.designing.request.range_box import RangeRequest
from toothtables.kinematics.drive import Verdict


def motor_words(box: RangeRequest) -> str:
    demand = box.demand
    return (
        f"full power from {plain(round(demand.design_speed, 1))}; "
        f"a motor with a base speed of {plain(demand.base)} and a top speed of {plain(demand.top)} rpm"
    )


def why_so_many(box: RangeRequest) -> Iterator[str]:
    demand, count, needed = box.demand, box.ranges, box.demand.ranges_needed
    spans = f"Full power spans {demand.motor_span:.3g} to 1 at the motor and {demand.spindle_span:.3g} at the spindle"
    yield f"{spans}, which takes {'one range, and no box' if needed == 1 else f'{needed} ranges'}."
    if count < needed:
        yield f"With {count}, as asked, {_dip(box, count)}."
    elif count > needed:
        yield f"With {count}, as asked, the ranges overlap more than they need."
    if count > 1:
        yield f"With one fewer, {_dip(box, count - 1)}."


def _dip(box: RangeRequest, ranges: int) -> str:
    share = box.demand.least_power(ranges)
    if share == 1:
        return "the power still has no dip"
    where = "between the ranges" if ranges > 1 else "at the design speed"
    return f"the power dips to {min(100 * share, 99.9):.3g} % {where}"


def aim_lines(box: RangeRequest, verdict: Verdict) -> Iterator[str]:
    step = f", a step of {box.phi.exact:.3f}" if box.ranges > 1 else ""
    yield f"nominal   {', '.join(f'{term.nominal:.1f}' for term in box.terms)} rpm at the motor's base speed{step}"
    yield f"errors    {', '.join(f'{each.error:+z.2f}' for each in verdict.steps)} %"


def document(box: RangeRequest) -> dict[str, Any]:
    demand = box.demand
    return {
        "design_speed": demand.design_speed,
        "ranges_needed": demand.ranges_needed,
        "least_power_with_one_fewer": demand.least_power(box.ranges - 1) if box.ranges > 1 else None,
    }
