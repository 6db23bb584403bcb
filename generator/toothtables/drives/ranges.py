"""What the ranges of a stepless drive give at the spindle, as `check`, `design` and the sheet report it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from toothtables.common.figures import plain
from toothtables.common.terminal import columns
from toothtables.drives.loads import Train
from toothtables.drives.sizing.belts import rated_pulleys
from toothtables.drives.sizing.results import Kind, Sizing
from toothtables.kinematics.range_box import Dip, SpeedRange, dips
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.standards.profile import Profile
from toothtables.strength.belts import Belt
from toothtables.strength.shafts import torque


class Excess(NamedTuple):
    """In m/s."""

    speed: float
    limit: float


@dataclass(frozen=True)
class RangeBox:
    """A stepless drive's `ranges`, slowest first, and the `dips` in its power.

    `power` is the motor's, in kW, and `powers` has what each range brings of it to the spindle. Both may be unknown.
    `fast_mesh` and `fast_belt` are the highest speeds of teeth and belts, where they pass what is usual.
    `larger_pulley` is that of a belt which is too weak, were it put on the next standard pulley.
    """

    drive: SteplessDrive
    ranges: tuple[SpeedRange, ...]
    dips: tuple[Dip, ...]
    power: float | None
    powers: tuple[float, ...] | None
    fast_mesh: Excess | None
    fast_belt: Excess | None
    larger_pulley: Excess | None
    resonates: bool

    @property
    def least_power(self) -> float:
        """In the deepest dip, as a share of the full power."""
        return min((dip.least for dip in self.dips), default=1.0)

    @property
    def full_power_from(self) -> float:
        return self.ranges[0].base_speed

    @property
    def motor_torque(self) -> float | None:
        return torque(self.power, self.drive.base_speed) if self.power and self.drive.base_speed else None

    @property
    def torques(self) -> list[float | None]:
        """Each range's largest at the spindle, after losses."""
        if self.powers is None:
            return [None] * len(self.ranges)
        return [torque(power, each.base_speed) for each, power in zip(self.ranges, self.powers, strict=True)]


def range_box(drive: object, profile: Profile, sizing: Sizing | None) -> RangeBox | None:
    """None for a drive that is not stepless, or whose motor's base speed is not known."""
    if not isinstance(drive, SteplessDrive) or drive.base_speed is None:
        return None
    ranges, power = drive.ranges(), sizing.power if sizing else None
    found = list(dips(ranges, drive.last))
    slowest, rounding = ranges[0], 1 + profile.grading.grades[0].width / 100
    if drive.design_speed and slowest.base_speed > drive.design_speed * rounding:
        found.insert(0, Dip(drive.design_speed, slowest.base_speed, slowest.share_of_power(drive.design_speed)))
    train = Train(drive.stages, profile.sizing)
    powers = tuple(power * train.efficiency(each.path) for each in ranges) if power else None
    meshes = [Excess(stage.velocity or 0, profile.merit.usual_velocity) for stage in sizing.stages] if sizing else []
    belts = sizing.belts if sizing else ()
    return RangeBox(
        drive=drive,
        ranges=ranges,
        dips=tuple(found),
        power=power,
        powers=powers,
        resonates=bool(sizing and any(remark.kind is Kind.RESONANCE for remark in sizing.remarks)),
        fast_mesh=_worst(meshes),
        fast_belt=_worst([Excess(belt.speed, belt.rules.max_speed) for belt in belts]),
        larger_pulley=_worst(
            [_on_larger_pulley(belt, profile) for belt in belts if belt.too_many and not belt.too_fast]
        ),
    )


def _on_larger_pulley(belt: Belt, profile: Profile) -> Excess:
    own = min(belt.pulleys)
    larger = next((pulley for pulley in rated_pulleys(profile) if pulley > own), own)
    return Excess(belt.speed * larger / own, belt.rules.max_speed)


def _worst(speeds: list[Excess]) -> Excess | None:
    return max((each for each in speeds if each.speed > each.limit), default=None)


def warnings(box: RangeBox | None) -> list[str]:
    """A variable-speed motor often runs spur gears or a V-belt too fast."""
    found = []
    if box and (mesh := box.fast_mesh):
        found.append(
            f"At the top speed the pitch line runs at {mesh.speed:.1f} m/s, above {plain(mesh.limit)}. "
            "Designers use ground helical gears there."
        )
    elif box and box.resonates:
        found.append(
            "At the top speed these spur gears run too near resonance. Designers use ground helical gears there."
        )
    if box and (belt := box.fast_belt):
        found.append(
            f"At the top speed the V-belt runs at {belt.speed:.1f} m/s, above {plain(belt.limit)}. "
            "Designers use a poly-V (ribbed) or a toothed belt there."
        )
    if box and (belt := box.larger_pulley):
        found.append(
            f"On a larger pulley the V-belt would run at {belt.speed:.1f} m/s, above {plain(belt.limit)}. "
            "Designers use a poly-V (ribbed) or a toothed belt there."
        )
    return found


def document(box: RangeBox | None) -> dict[str, Any]:
    if box is None:
        return {}
    ranges = [
        {"path": _path(box, each), "ratio": each.ratio, "lowest_speed": each.lowest_speed}
        | {"base_speed": each.base_speed, "top_speed": each.top_speed, "torque": most}
        for each, most in zip(box.ranges, box.torques, strict=True)
    ]
    return {
        "motor_range": box.drive.motor_range,
        "base_speed": box.drive.base_speed,
        "motor_torque": box.motor_torque,
        "ranges": ranges,
        "full_power_from": box.full_power_from,
        "dips": [{"from": dip.start, "to": dip.end, "least_power": dip.least} for dip in box.dips],
        "least_power": box.least_power,
    }


def text(box: RangeBox) -> str:
    table = {
        "range": [str(number) for number in range(1, len(box.ranges) + 1)],
        "ratio": [f"{each.ratio:.4f}" for each in box.ranges],
        "lowest, rpm": [f"{each.lowest_speed:.1f}" for each in box.ranges],
        "full power from": [f"{each.base_speed:.1f}" for each in box.ranges],
        "top": [f"{each.top_speed:.1f}" for each in box.ranges],
    }
    if box.powers:
        table["torque, N·m"] = [f"{most:.1f}" for most in box.torques]
    table["path"] = [_path(box, each) for each in box.ranges]
    lines = columns(list(table), zip(*table.values(), strict=True), "<".rjust(len(table), ">"))
    heading = f"Ranges, at the spindle{' and after losses' if box.powers else ''}:"
    return "\n".join([heading, lines, *_sentences(box)])


def assumption(drive: object) -> str:
    """The note that a base speed was not given, but taken; or nothing."""
    if not isinstance(drive, SteplessDrive) or not drive.base_speed or not drive.base_assumed:
        return ""
    why = "at which the slowest range reaches the design speed"
    if drive.base_speed in drive.motor_range:
        why = f"the nearest within `motor_range` to that {why}"
    return (
        f"The file gives no `base_speed`, so the motor is taken to have its full power from {drive.base_speed:.1f} "
        f"rpm, {why}. Add the base speed from its nameplate."
    )


def _path(box: RangeBox, speeds: SpeedRange) -> str:
    return " ".join(str(stage[at]) for stage, at in zip(box.drive.stages, speeds.path, strict=True))


def _sentences(box: RangeBox) -> Iterator[str]:
    base, top = plain(round(box.drive.base_speed or 0, 1)), plain(box.drive.motor_range[1])
    most = f", {box.motor_torque:.1f} N·m," if box.motor_torque else ""
    taken = " (assumed)" if box.drive.base_assumed else ""
    yield f"The motor has its full torque{most} up to its base speed of {base} rpm{taken}, and its full power to {top}."
    if box.full_power_from > box.drive.last:
        yield f"The spindle never has full power: that takes {box.full_power_from:.1f} rpm, above its last speed."
    else:
        yield f"The spindle has full power from {box.full_power_from:.1f} rpm{'' if box.dips else ', with no dip'}."
    if (most_speed := box.ranges[-1].top_speed) < box.drive.last - 0.05:
        short = 100 * (1 - most_speed / box.drive.last)
        yield f"It reaches {most_speed:.1f} rpm, {short:.1f} % short of its last speed."
    for dip in box.dips:
        span = f"Between {dip.start:.1f} and {dip.end:.1f} rpm"
        if dip.least:
            yield f"{span} the power dips, to {min(100 * dip.least, 99.9):.1f} % of the full."
        else:
            yield f"{span} the power dips, and just above {dip.start:.1f} no range gives the speed at all."
