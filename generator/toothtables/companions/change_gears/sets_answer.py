"""The answer of `toothtables change-gears` to a request for the smallest set."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

from toothtables.common.figures import plain, rounded
from toothtables.common.problems import InputError, NoAnswer
from toothtables.common.terminal import Format, answer, columns
from toothtables.companions.change_gears.chart import GearSet
from toothtables.companions.change_gears.mechanisms import Mechanism, ratio_of, spelled
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.smallest import longest_below, smallest_set
from toothtables.companions.change_gears.stocks import most_steps, stocks_of
from toothtables.companions.use import Use, limits_for
from toothtables.kinematics.series import Phi
from toothtables.standards.profile import Profile
from toothtables.standards.typed import parse_phi, parse_term


@dataclass(frozen=True)
class Order:
    """The command's options, read."""

    profile: Profile
    use: Use
    steps: int
    phi: Phi
    first: int | None
    tooth_sum: int | None
    effort: int

    @classmethod
    def of(
        cls, profile: Profile, use: Use, steps: int, phi: str, first: str | None, tooth_sum: int | None, effort: int
    ) -> Self:
        index = None if first is None else parse_term(first, profile.series, "--first")
        order = cls(profile, use, steps, parse_phi(phi, profile.series), index, tooth_sum, effort)
        if tooth_sum is not None and not stocks_of(order.request(Mechanism.TWO_SHAFTS)):
            every = stocks_of(replace(order, tooth_sum=None).request(Mechanism.TWO_SHAFTS))
            nearest = min((sum(stock.pieces[0]) for stock in every), key=lambda total: abs(total - tooth_sum))
            raise InputError(
                f"--sum: no pair within the profile's limits has a sum of {tooth_sum}. "
                f"The nearest is {nearest}; or use a profile with other limits."
            )
        return order

    def request(self, mechanism: Mechanism) -> Request:
        limits = limits_for(self.profile, self.use)
        return Request.of(self.profile, limits, mechanism, self.phi, self.steps, self.first, self.tooth_sum)

    def smallest(self, mechanism: Mechanism) -> GearSet | None:
        return smallest_set(self.request(mechanism), self.effort)


def find_set(order: Order, shafts: int | None, quadrant: int | None, output: Format) -> None:
    """One mechanism's set, or with neither `shafts` nor `quadrant` the comparison and the smallest set in it."""
    wanted = (bool(quadrant), quadrant or (shafts or 0) - 1)
    asked = [each for each in Mechanism if (each.quadrant, each.meshes) == wanted] or list(Mechanism)
    sets = {mechanism: order.smallest(mechanism) for mechanism in asked}
    best = min(filter(None, sets.values()), key=lambda found: len(found.gears), default=None)
    if not best:
        raise NoAnswer(_refusal(order, asked[0] if len(asked) == 1 else Mechanism.FOUR_SHAFTS))
    settings = _settings(order, best)
    about = {"profile": order.profile.name, "use": order.use.value, "phi": order.phi.name, "steps": order.steps}
    speed = None if order.first is None else best.input_speed
    document = {**about, **_summary(best), "input_speed": speed, "settings": settings}
    text, records = _text(order, best, settings), settings
    if len(asked) > 1:
        document["mechanisms"] = summaries = [_summary(found) for found in sets.values() if found]
        text = f"{_comparison(order, sets)}\n\n{text}"
        records = [
            each | {"gears": len(each["gears"]), "teeth": " ".join(map(str, each["gears"]))} for each in summaries
        ]
    answer(output, text=text, document=document, records=[rounded(record) for record in records])


def _summary(found: GearSet) -> dict[str, Any]:
    return {
        "mechanism": found.request.mechanism.value,
        "gears": found.gears,
        "status": found.status,
        "at_least": found.at_least,
        "tooth_sum": found.tooth_sum,
        "scatter": found.scatter,
    }


def _settings(order: Order, found: GearSet) -> list[dict[str, Any]]:
    records = []
    for step, (setting, term, error) in enumerate(zip(found.settings, found.request.terms, found.errors, strict=True)):
        record = {"step": step + 1, "pairs": spelled(setting), "ratio": ratio_of(setting)}
        if order.first is not None:
            record |= {"nominal": term.nominal, "actual": found.input_speed * ratio_of(setting)}
        records.append(record | {"error": error})
    return records


def _text(order: Order, found: GearSet, settings: list[dict[str, Any]]) -> str:
    request = found.request
    heads = ["step", "pairs", "ratio", "error, %"]
    lines = [[each["step"], each["pairs"], f"{each['ratio']:.5f}", f"{each['error']:+.2f}"] for each in settings]
    against = "the geometric series"
    if order.first is not None:
        against = f"the standard values, with {found.input_speed:.6g} at a ratio of 1"
        heads[3:3] = ["nominal", "actual"]
        for line, each in zip(lines, settings, strict=True):
            line[3:3] = [plain(each["nominal"]), f"{each['actual']:#.5g}".rstrip(".")]
    bound = "" if found.proved else f" (no set has fewer than {found.at_least}; a higher --effort may close the gap)"
    return "\n".join(
        [
            f"{_series(order)}, {request.mechanism}: {len(found.gears)} gears, {found.status}{bound}.",
            f"Pairs on a tooth sum of {found.tooth_sum}: {found.teeth}" if found.tooth_sum else f"Gears: {found.teeth}",
            f"Scatter {found.scatter:.2f} % against {against}.",
            "",
            columns(heads, lines, "><" + ">" * (len(heads) - 2)),
            "",
            "Pairs are driving/driven, from the input shaft on.",
            f"Limits: {_limits(request)}.",
        ]
    )


def _comparison(order: Order, sets: dict[Mechanism, GearSet | None]) -> str:
    lines = []
    for mechanism, found in sets.items():
        if found:
            lines.append([mechanism, len(found.gears), found.status, f"{found.scatter:.2f}", found.teeth])
        elif (most := most_steps(order.request(mechanism))) < order.steps:
            lines.append([mechanism, "-", "impossible", "", f"the limits leave it at most {most} steps"])
        else:
            lines.append([mechanism, "-", "none found", "", ""])
    table = columns(["mechanism", "gears", "status", "scatter, %", "teeth"], lines, "<><><")
    return f"{table}\n\nThe smallest set follows. For another's chart, give --shafts or --quadrant."


def _refusal(order: Order, mechanism: Mechanism) -> str:
    request = order.request(mechanism)
    needed = (order.steps - 1) * math.log10(order.phi.exact)
    span = (request.limits.max_ratio / request.limits.min_ratio) ** mechanism.meshes
    if most_steps(request) >= order.steps:
        cause = f"No set was found for {_series(order)}, {mechanism}, with {_limits(request)}."
    elif needed > math.log10(span):
        meshes = "one mesh spans" if mechanism.meshes == 1 else f"{mechanism.meshes} meshes span"
        cause = (
            f"No set gives {_series(order)}, {mechanism}: the series spans {10**needed:.4g}, and {meshes} "
            f"at most {span:.4g} with {_ratios(request)}."
        )
    else:
        cause = f"No set gives {_series(order)}, {mechanism}: whole teeth miss some step with {_limits(request)}."
    ways = []
    if shorter := longest_below(request):
        ways.append((f"--steps {shorter.request.steps}", shorter))
    others = [(_option(each), order.request(each)) for each in Mechanism if each.meshes > mechanism.meshes]
    if order.tooth_sum is not None:
        ways += _first_that_works([("any tooth sum, without --sum", replace(request, tooth_sum=None))])
    if order.use is Use.MAIN:
        ways += _first_that_works([("--use feeds", replace(order, use=Use.FEEDS).request(mechanism))])
    ways += _first_that_works([way for way in others if way[1].mechanism.quadrant == mechanism.quadrant] + others)
    finer = (replace(order, phi=phi) for phi in sorted(order.profile.phis, reverse=True) if phi < order.phi)
    ways += _first_that_works([(f"--phi {each.phi}", each.request(mechanism)) for each in finer])
    nearest = "".join(f"\n  {change}: {len(found.gears)} gears, {found.status}" for change, found in ways)
    return f"{cause}\nThe nearest that work:{nearest}" if ways else f"{cause} Widen the profile's limits."


def _first_that_works(ways: list[tuple[str, Request]]) -> list[tuple[str, GearSet]]:
    return next(([(change, found)] for change, request in ways if (found := smallest_set(request))), [])


def _option(mechanism: Mechanism) -> str:
    return f"--quadrant {mechanism.meshes}" if mechanism.quadrant else f"--shafts {mechanism.meshes + 1}"


def _series(order: Order) -> str:
    start = "" if order.first is None else f" from {plain(order.profile.series.at(order.first).nominal)}"
    return f"{order.steps} {'feeds' if order.use is Use.FEEDS else 'speeds'} at φ {order.phi}{start}"


def _ratios(request: Request) -> str:
    return f"ratios of {plain(request.limits.min_ratio)} to {plain(request.limits.max_ratio)} a mesh"


def _limits(request: Request) -> str:
    limits = request.limits
    if request.mechanism.quadrant:
        teeth = f"{limits.min_teeth} to {request.max_gear} teeth"
    else:
        total = f"a sum of {request.tooth_sum}" if request.tooth_sum else f"sums up to {limits.max_sum}"
        teeth = f"at least {limits.min_teeth} teeth, {total}"
    if limits.forbidden_teeth:
        teeth += f" (no gear of {', '.join(map(str, limits.forbidden_teeth))})"
    if request.mechanism is Mechanism.TWO_PAIRS:
        teeth += f", shafts cleared by {request.clearance}"
    if request.shares_a_plane:
        teeth += ", three pairs in two planes"
    return f"{teeth}, {_ratios(request)}, scatter up to {plain(round(request.max_scatter, 2))} %"
