"""The kinematic scheme: the gearbox unfolded into one plane, put together from the parts in `symbols.py`."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from markupsafe import Markup

from toothtables.kinematics.teeth import DIRECT, Pair, Stage, is_motor, stage_shafts
from toothtables.strength.blocks import sliding_blocks
from toothtables.typesetting.diagrams import symbols
from toothtables.typesetting.diagrams.shafts import (
    AnyDrive,
    Mesh,
    meshes,
    motor_speeds,
    routes,
    shaft_names,
    written,
)
from toothtables.typesetting.diagrams.svg import PAGE_HEIGHT, Drawing, text_width
from toothtables.typesetting.diagrams.symbols import DISTANCE, Part
from toothtables.typesetting.language import Language


class Walls(NamedTuple):
    """`sections` has the two shafts of each set of pairs, from the motor on. For each shaft, `joints` has where its
    bearings stand: joint k is the place before section k.
    """

    sections: Sequence[tuple[int, int]]
    joints: Mapping[int, Sequence[int]]


class Scheme:
    """Draws from the motor to the spindle, rightwards and downwards, so that no gear can cross another's shaft.

    Three gears make one block only where they differ by `block_gap` teeth, and are otherwise drawn as two blocks.
    `power` is the motor's, in kW. `blocks` has each sliding block's name, stage and teeth; `shown`, the less usual
    symbols that a caption should explain: "belt", "back gear", "bypass", "box" and "walls".
    """

    def __init__(
        self,
        drive: AnyDrive,
        lang: Language,
        block_gap: int = 4,
        power: float | None = None,
        walls: Walls | None = None,
    ) -> None:
        self._walls = walls if walls and _can_show_walls(drive, walls) else None
        self._sections: list[tuple[float, float, float, float]] = []
        self.blocks: list[tuple[str, int, list[int]]] = []
        self.shown: set[str] = set()
        self._lang, self._block_gap, self._drawing = lang, block_gap, Drawing(0, 0, "")
        self._route = "; ".join(", ".join(written(choice, lang) for choice in stage) for stage in drive.stages)
        self._x = self._y = self._top = self._bottom = 0.0
        self._at, self._name = 0, ""  # the stage and the shaft in hand; the motor's own shaft has no name
        self._motor(motor_speeds(drive, lang), power)
        names, starts = shaft_names(drive, lang), stage_shafts(drive.stages)
        if names[0] == "I" or (self._walls and 0 in self._walls.joints):
            self._place(symbols.coupling(overhung=True), names[0])
        for at, (stage, (first, last)) in enumerate(zip(drive.stages, pairwise(starts), strict=True)):
            if not is_motor(stage):
                self._at = at
                self._stage(stage, names[first + 1 : last + 1])
            if _is_back_gear(stage) and (self._walls or at + 1 < len(drive.stages)):
                self._place(symbols.past_a_back_gear(), self._name)
        self._place(symbols.spindle(), "")
        if self._walls:
            self._draw_walls(self._walls, names)

    def svg(self) -> Markup:
        title = self._lang.pgettext("drawing", "Kinematic scheme")
        whole = Drawing(self._x, self._bottom - self._top + 2, title, self._route)
        whole.place(self._drawing, 0, 1 - self._top)
        return whole.svg(PAGE_HEIGHT)

    def _draw_walls(self, walls: Walls, names: Sequence[str]) -> None:
        """Each shaft runs from wall to wall, and has its name over its last bearing."""
        self.shown.add("walls")
        drawing, levels = self._drawing, dict[int, float]()
        for shafts, (_, _, *heights) in zip(walls.sections, self._sections, strict=True):
            levels |= dict(zip(shafts, heights, strict=True))
        openings: defaultdict[float, list[tuple[float, float]]] = defaultdict(list)
        for shaft, (first, *others) in walls.joints.items():
            places, y = [self._sections[first][0], *(self._sections[joint - 1][1] for joint in others)], levels[shaft]
            drawing.line(places[0] - 3.5, y, places[-1] + 3.5, y, symbols.SHAFT)
            drawing.text(places[-1], y - 10, names[shaft], bold=True)
            for x in places:
                symbols.bearing(drawing, x, y)
                openings[x].append((y - (16 if x == places[-1] else 4), y + 4))
        for x, own in openings.items():
            edges = [min(levels.values()) - 26, *(y for ends in sorted(own) for y in ends), max(levels.values()) + 16]
            for top, bottom in zip(edges[::2], edges[1::2], strict=True):
                drawing.rect(x - 1.5, top, 3, bottom - top, None, 0.3)
        self._top, self._bottom = min(self._top, -26), max(self._bottom, max(levels.values()) + 16)

    def _motor(self, speeds: str, power: float | None) -> None:
        lang = self._lang
        lines = [speeds, lang.pgettext("drawing", "rpm")]
        lines += [lang.pgettext("drawing", "{power} kW").format(power=lang.number(round(power, 3)))] if power else []
        self._x = max(max(map(text_width, lines)) / 2 - 22, 0)
        for number, line in enumerate(lines):
            self._drawing.text(self._x + 22, 19 + 9 * number, line)
        self._bottom = 15.0 + 9 * len(lines)
        self._place(symbols.motor(lang), "")

    def _stage(self, stage: Stage, names: list[str]) -> None:
        ways = [meshes(choice) for choice in stage]
        belts = [way[0].pair for way in ways if len(way) == 1 and way[0].is_belt and way[0].pair]
        long, *short = routes(stage) or [[]]
        if len(stage) == 1:
            for mesh, name in zip(ways[0], names, strict=True):
                self._constant(mesh, name)
        elif len(belts) == len(stage):
            self._belts(belts, names[0])
        elif _is_back_gear(stage):
            self.shown.add("back gear")
            out, back = long[0][0], long[1][0]
            self._place(symbols.back_gear(self._lang), names[1], [out, back], [[out.driven, back.driving]], names[0])
        elif long and DIRECT not in stage and [len(route) for route in short] in ([], [1]):
            self._routes(long, short[0][0] if short else [], names)
        else:
            self._box([written(choice, self._lang) for choice in stage], names[-1])

    def _constant(self, mesh: Mesh, name: str) -> None:
        if mesh.pair and mesh.is_belt:
            self._belts([mesh.pair], name)
        elif mesh.pair:
            self._place(symbols.fixed_pair(overhung=not self._name), name, [mesh.pair])
        elif mesh.choice == DIRECT:
            self._place(symbols.coupling(overhung=not self._name), name)
        else:
            self._box([written(mesh.choice, self._lang)], name)

    def _routes(self, long: list[list[Pair]], short: list[Pair], names: list[str]) -> None:
        """A plain group is a long route of one mesh. A short route keeps the first shaft open until its own gears."""
        first_name, left_open = self._name, (0.0, 0.0)
        for number, (pairs, name) in enumerate(zip(long, names, strict=True)):
            overhung, y = bool(short) and number == 0, self._y
            if len(pairs) > 1 or (short and name == names[-1]):
                self._group(pairs, name, overhung)
            else:
                self._place(symbols.fixed_pair(overhung), name, pairs)
            if overhung:
                left_open = self._x - 16, y
        if short:
            self.shown.add("bypass")
            self._name = first_name
            part = symbols.bypass(short, (left_open[0] - self._x, left_open[1] - self._y))
            self._place(part, names[-1], blocks=[[pair.driving] for pair in short])

    def _group(self, pairs: list[Pair], name: str, overhung: bool) -> None:
        split = any(larger.driving - smaller.driving < self._block_gap for smaller, larger in pairwise(pairs))
        blocks = [[pairs[rank].driving for rank in block] for block in sliding_blocks(len(pairs), split)]
        self._place(symbols.group(len(pairs), split, overhung), name, pairs, blocks)

    def _belts(self, pulleys: list[Pair], name: str) -> None:
        self.shown.add("belt")
        self._place(symbols.belts(pulleys, not self._name, self._lang), name)

    def _box(self, lines: list[str], name: str) -> None:
        self.shown.add("box")
        self._place(symbols.unit(lines, overhung=not self._name), name)

    def _place(
        self, part: Part, driven: str, pairs: Sequence[Pair] = (), blocks: Sequence[list[int]] = (), counter: str = ""
    ) -> None:
        """Put a part down and fill it in. `driven` names the shaft that it starts, and `counter` its countershaft."""
        drawing, x, y = self._drawing, self._x, self._y
        drawing.place(part.drawing, x, y)
        reach = [y + end for end in part.reach]
        for pair, (x1, y1, x2, y2) in zip(pairs, part.meshes, strict=True):
            radius, side = symbols.driving_radius(pair), (y2 - y1) / DISTANCE
            symbols.wheel(drawing, x + x1, y + y1, radius, str(pair.driving), -side)
            symbols.wheel(drawing, x + x2, y + y2, DISTANCE - radius, str(pair.driven), side)
            reach += [y + y1 - side * (radius + 11), y + y2 + side * (DISTANCE - radius + 11)]
        self._sections += [(x + start, x + end, y + upper, y + lower) for start, end, upper, lower in part.sections]
        if not self._walls:
            for name, (dx, dy) in zip((self._name, counter), part.shafts, strict=False):
                drawing.text(x + dx, y + dy, name, bold=True)
            for dx, dy in part.bearings:
                symbols.bearing(drawing, x + dx, y + dy)
        for teeth, (dx, dy) in zip(blocks, part.blocks, strict=True):
            name = self._lang.pgettext("sliding block", "B") + str(len(self.blocks) + 1)
            self.blocks.append((name, self._at, teeth))
            drawing.text(x + dx, y + dy, name)
        self._top, self._bottom = min(self._top, *reach), max(self._bottom, *reach)
        self._x, self._y, self._name = x + part.advance[0], y + part.advance[1], driven


def _can_show_walls(drive: AnyDrive, walls: Walls) -> bool:
    """In a scheme of routes, or with stages beyond a back gear, shafts that ran from wall to wall would overlap."""
    *stages, last = (stage for stage in drive.stages if not is_motor(stage))
    simple = [stage for stage in (*stages, last) if all(len(choice.pairs) == 1 for choice in stage)]
    if len(simple) + _is_back_gear(last) <= len(stages):
        return False
    mixed = any(len({choice.is_belt for choice in stage}) > 1 for stage in simple)
    return not mixed and all(shaft in walls.joints for shaft in range(1, stage_shafts(drive.stages)[-1] + 1))


def _is_back_gear(stage: Stage) -> bool:
    return len(stage) == 2 and DIRECT in stage and [len(route) for route in routes(stage)] == [2]
