"""The speed chart: every shaft's speeds on a logarithmic scale, and a ray for every mesh."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from statistics import fmean, median_low

from markupsafe import Markup

from toothtables.kinematics.drive import Drive
from toothtables.kinematics.limits import SLACK
from toothtables.kinematics.teeth import DIRECT, is_group, is_motor, stage_shafts
from toothtables.typesetting.diagrams.shafts import (
    AnyDrive,
    Mesh,
    meshes,
    motor_speeds,
    rounded_speed,
    shaft_names,
    written,
)
from toothtables.typesetting.diagrams.svg import GRID, PAGE_HEIGHT, PAGE_WIDTH, THIN, Drawing, Pen, Point, text_width
from toothtables.typesetting.language import Language

_RAY, _RANGE, _FULL_POWER = Pen(0.9), Pen(3, opacity=0.5), Pen(4)
_TOP, _FOOT = 26, 4
_ROW, _LEAST_ROW, _WIDEST_ROW = 11, 8.5, 24
_TALLEST, _WIDEST_COLUMN = 520, 130
_SHORTENED = 44
"""The height given to the way down from a fast motor, where drawing it to scale would crowd the steps."""

_KEY_LINE, _EXPONENT_SIZE = 12, 7.5

Node = tuple[int, float]
"""A shaft and the logarithm of a speed on it."""

_Link = tuple[Mesh, int | None]
"""A mesh, and its driven shaft where that is not the next one."""

_Key = list[tuple[str, str]]
"""The meshes of one column, highest ratio first: each one's name up to φ, and its exponent."""


class _Scale:
    """Heights of speeds. Above `knee` lies only the way from the motor, which may be shortened."""

    def __init__(self, levels: Sequence[float], gearbox: Sequence[float], every: Sequence[float]) -> None:
        self.row = (levels[-1] - levels[0]) / max(len(levels) - 1, 1) or math.log(10) / 10
        self.low = levels[0] - self.row * math.ceil((levels[0] - min(every)) / self.row - 0.5)
        self.high = self.knee = self._line_above(levels[-1], max(every))
        if (self.high - self.low) / self.row * _LEAST_ROW > _TALLEST:
            self.knee = self._line_above(levels[-1], max(gearbox))
        self.knee_y = _TOP + (_SHORTENED if self.knee < self.high else 0)
        rows = max((self.knee - self.low) / self.row, 1)
        self.pitch = min(max(_ROW, min(240 / rows, _WIDEST_ROW)), (_TALLEST + _TOP - self.knee_y) / rows)

    def _line_above(self, start: float, level: float) -> float:
        return start + self.row * max(math.ceil((level - start) / self.row - 0.3), 0)

    def y(self, level: float) -> float:
        if self.knee < self.high and level > self.knee:
            return self.knee_y - _SHORTENED * (level - self.knee) / (self.high - self.knee)
        return self.knee_y + (self.knee - level) / self.row * self.pitch


def speed_chart(drive: AnyDrive, lang: Language, width: float = PAGE_WIDTH, half_term: float | None = None) -> Markup:
    """Lines lie at the nominal speeds and points at the actual ones, so a speed off its series shows as such.

    No label stands among the rays: each column's ratios are listed under it, in the order of its fan. Where the speeds
    are no one series, φ is their median step. A stepless drive has rays from both ends of its motor's range, and a bar
    for each range of the spindle. With a base speed it has rays from that too, and the bars are heavy at full power.

    With the `half_term` of its series, ratios are named by whole powers of φ where they all lie near one.
    """
    sources = _sources(drive, lang)
    rays, driven_by = _rays(drive, list(sources))
    speeds: defaultdict[int, set[float]] = defaultdict(set)
    for shaft, level in (node for ray in rays for node in ray):
        speeds[shaft].add(level)
    names, starts = shaft_names(drive, lang), stage_shafts(drive.stages)
    groups = (at for at, stage in zip(starts, drive.stages, strict=False) if len(stage) > 1 and not is_motor(stage))
    first_group = next(groups, starts[-1])
    levels = [math.log(term.nominal) for term in drive.terms]
    gearbox = [level for shaft, own in speeds.items() if shaft >= first_group or len(own) > 1 for level in own]
    every = [*levels, *map(math.log, sources), *(level for own in speeds.values() for level in own)]
    scale = _Scale(levels, gearbox or every, every)

    phi = median_low([b.exact / a.exact for a, b in pairwise(drive.terms)] or [1])
    whole = _whole_powers(drive, phi, half_term) if half_term and phi > 1 else set()
    keys = [_key(driven_by[shaft], phi, whole, names, lang) for shaft in range(len(names) - 1)]
    nominals = [lang.number(term.nominal) for term in drive.terms]
    unit = lang.pgettext("drawing", "n, rpm")
    left, margin = max(map(text_width, sources.values())) + 9, max(map(text_width, [*nominals, unit])) + 14
    xs = list(accumulate(_columns(keys, first_group, width - left - margin), initial=left))
    foot = scale.y(scale.low) + scale.pitch / 2 + 2
    description = lang.gettext("From the motor at {motor} rpm to the spindle at {first} to {last} rpm.")
    drawing = Drawing(
        xs[-1] + margin,
        foot + _KEY_LINE * max(map(len, keys), default=1) + 2 * _FOOT,
        lang.pgettext("drawing", "Speed chart"),
        description.format(motor=motor_speeds(drive, lang), first=nominals[0], last=nominals[-1]),
    )
    _draw_frame(drawing, scale, dict(zip(xs, names, strict=True)), dict(zip(levels, nominals, strict=True)), foot)
    drawing.text(drawing.width - 1, 8, unit, "end")
    for key, column in zip(keys, pairwise(xs), strict=True):
        _draw_key(drawing, key, fmean(column), foot)
    if phi > 1:
        drawing.text(drawing.width - 1, foot + _KEY_LINE - 1, f"φ = {lang.number(round(phi, 2))}", "end")

    def at(node: Node) -> Point:
        return xs[node[0]], scale.y(node[1])

    for ray in rays:
        drawing.polyline(map(at, ray), _RAY)
    for shaft, own in sorted(speeds.items()):
        for level in sorted(own):
            drawing.dot(*at((shaft, level)), 1.7)
    free_from = math.inf
    for speed, label in sources.items():
        free_from = min(scale.y(math.log(speed)), free_from - 9)
        drawing.text(left - 5, free_from, label, "end")
    if not isinstance(drive, Drive):
        low, high = drive.motor_range
        for x, ratio in [(left, 1.0), *((xs[-1], each.ratio) for each in drive.ranges())]:
            for start, pen in ((low, _RANGE), (drive.base_speed, _FULL_POWER)):
                if start:
                    drawing.polyline([(x, scale.y(math.log(speed * ratio))) for speed in (start, high)], pen)
    return drawing.svg(PAGE_HEIGHT)


def _sources(drive: AnyDrive, lang: Language) -> dict[float, str]:
    """The speeds at which the rays start, slowest first, and their labels."""
    speeds = drive.motor.speeds if isinstance(drive, Drive) else drive.motor_range
    if not isinstance(drive, Drive) and drive.base_speed:
        speeds = tuple(sorted({*speeds, drive.base_speed}))
    if isinstance(drive, Drive) and not speeds:
        return {fmean(drive.motor.at(term.nominal) for term in drive.terms): motor_speeds(drive, lang)}
    return {speed: rounded_speed(speed, lang) for speed in speeds}


def _rays(drive: AnyDrive, sources: list[float]) -> tuple[list[tuple[Node, Node]], defaultdict[int, set[_Link]]]:
    """Every ray, and the meshes that each shaft drives.

    Shafts before the spindle turn at the mean motor speed; the spindle's points are the steps' own speeds.
    """
    start = () if is_motor(drive.stages[0]) else (0,)  # a path begins with its source
    actual = {(*start, *step.path): math.log(step.actual) for step in drive.steps() if isinstance(drive, Drive)}
    reached: dict[tuple[int, ...], float] = {(source,): math.log(speed) for source, speed in enumerate(sources)}
    rays: set[tuple[Node, Node]] = set()
    driven_by: defaultdict[int, set[_Link]] = defaultdict(set)
    for stage, (first, last) in zip(drive.stages, pairwise(stage_shafts(drive.stages)), strict=True):
        if is_motor(stage):
            continue
        before, reached = reached, {}
        for index, choice in enumerate(stage):
            levels = {(*path, index): level for path, level in before.items()}
            links = meshes(choice)
            for shaft, mesh in enumerate(links, first):
                target = last if shaft - first == len(links) - 1 else shaft + 1
                ends = {path: level + math.log(mesh.choice.ratio) for path, level in levels.items()}
                if target == last:
                    ends = {path: actual.get(path, level) for path, level in ends.items()}
                rays |= {((shaft, round(levels[path], 3)), (target, round(ends[path], 3))) for path in ends}
                driven_by[shaft].add((mesh, target if target > shaft + 1 else None))
                levels = ends
            reached |= levels
    return sorted(rays), driven_by


def _whole_powers(drive: AnyDrive, phi: float, half_term: float) -> set[Mesh]:
    """The meshes to name by whole powers of φ: none, unless every group's lowest ratio is within half a term of one."""

    def near(ratio: float, within: float) -> bool:
        power = math.log(ratio, phi)
        return abs(power - round(power)) <= math.log(within, phi) * (1 + SLACK)

    groups = [stage for stage in drive.stages if is_group(stage)]
    if not all(near(min(choice.ratio for choice in stage), half_term) for stage in groups):
        return set()
    # A group's other ratios add their own errors to that of its lowest.
    stepped = {meshes(choice)[0] for stage in groups for choice in stage if len(choice.links) == 1}
    every = (mesh for stage in drive.stages for choice in stage for mesh in meshes(choice))
    return {mesh for mesh in every if near(mesh.choice.ratio, half_term**2 if mesh in stepped else half_term)}


def _key(column: set[_Link], phi: float, whole: set[Mesh], shafts: Sequence[str], lang: Language) -> _Key:
    def line(mesh: Mesh, far: int | None) -> tuple[str, str]:
        name, ratio = "1:1" if mesh.choice == DIRECT else written(mesh.choice, lang), mesh.choice.ratio
        if mesh.pair and mesh.is_belt:
            name = f"Ø{lang.number(mesh.pair.driving)}/Ø{lang.number(mesh.pair.driven)}"
        if far and mesh.pair:
            name += f" (→{shafts[far]})"
        if phi == 1:
            return name, ""
        return f"{name} {'=' if ratio == 1 else '≈'} φ", lang.number(
            round(math.log(ratio, phi), None if mesh in whole else 1)
        )

    return [line(*link) for link in sorted(column, key=lambda link: (-link[0].choice.ratio, str(link)))]


def _key_widths(key: _Key) -> tuple[float, float]:
    return max(text_width(name) for name, _ in key), max(text_width(power, _EXPONENT_SIZE) for _, power in key)


def _columns(keys: Sequence[_Key], first_group: int, room: float) -> list[float]:
    """Each column is as wide as its key. A group, for its fan, takes more of what is left than a constant pair."""
    needs = [sum(_key_widths(key)) + 4 for key in keys]
    shares = [1 if shaft >= first_group else 0.15 for shaft in range(len(keys))]
    spare = max(room - sum(needs), 0) / (sum(shares) or 1)
    return [need + share * min(spare, max(_WIDEST_COLUMN - need, 0)) for need, share in zip(needs, shares, strict=True)]


def _draw_key(drawing: Drawing, key: _Key, middle: float, top: float) -> None:
    names, powers = _key_widths(key)
    x = middle + (names - powers) / 2 - 2
    for number, (name, power) in enumerate(key, 1):
        drawing.text(x, top + _KEY_LINE * number - 1, name, "end")
        if power:
            drawing.text(x + 0.5, top + _KEY_LINE * number - 4, power, "start", size=_EXPONENT_SIZE)


def _draw_frame(
    drawing: Drawing, scale: _Scale, shafts: dict[float, str], nominals: dict[float, str], foot: float
) -> None:
    slowest, fastest = min(nominals), max(nominals)
    below = [slowest - scale.row * n for n in range(1, round((slowest - scale.low) / scale.row) + 1)]
    above = [fastest + scale.row * n for n in range(1, round((scale.knee - fastest) / scale.row) + 1)]
    for level in (*nominals, *(below + above if scale.pitch > 3 else ())):
        drawing.line(min(shafts), scale.y(level), max(shafts), scale.y(level), GRID)
    free_from, edge = math.inf, max(shafts) + 5 + max(map(text_width, nominals.values()))
    for level, label in nominals.items():
        if scale.y(level) <= free_from:
            drawing.text(edge, scale.y(level), label, "end")
            free_from = scale.y(level) - 7.4
    for x, name in shafts.items():
        drawing.text(x, 8, name)
        drawing.line(x, scale.knee_y - 6, x, foot, THIN)
        if scale.knee_y > _TOP:
            drawing.line(x, _TOP - 6, x, scale.knee_y - 6, Pen(0.6, "2 2"))
