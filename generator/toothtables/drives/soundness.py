"""What makes a drive unsound: a part with no room, a belt that will not do, or something too fast."""

from collections.abc import Iterator

from toothtables.common.figures import plain
from toothtables.drives.cautions import fastest_shaft, shaft_text
from toothtables.drives.sizing import Sizing, explaining
from toothtables.kinematics.drive import Drive, Verdict
from toothtables.kinematics.limits import SLACK
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.standards.profile import Profile


def too_fast(drive: Drive | SteplessDrive, verdict: Verdict) -> Iterator[str]:
    """A sentence where a shaft before the spindle passes both the motor's highest speed and the spindle's."""
    if isinstance(drive, SteplessDrive):
        motor, spindle = drive.motor_range[1], drive.ranges()[-1].top_speed
    else:
        motor = max(drive.motor.speeds or [drive.motor.at(term.nominal) for term in drive.terms])
        spindle = max(step.actual for step in verdict.steps)
    shaft = fastest_shaft(drive, verdict)
    if shaft and shaft.speed > max(motor, spindle) * (1 + SLACK):
        yield (
            f"A shaft turns faster than both the motor ({motor:.0f} rpm) and the spindle ({spindle:.0f} rpm): "
            f"{shaft_text(shaft, drive.stages)}."
        )


def fast_stages(sizing: Sizing, profile: Profile) -> list[int]:
    """The places of the stages in which a pitch line is too fast for the power."""
    most = profile.merit.max_velocity
    return [at for at, stage in enumerate(sizing.stages) if sizing.power and (stage.velocity or 0) > most]


def unsound_sizing(sizing: Sizing, profile: Profile) -> list[str]:
    """A sentence for each part with no room, each belt that will not do, and each pitch line that is too fast."""
    most = profile.merit.max_velocity
    return explaining.unsound(sizing) + [
        f"The pitch line of {explaining.stage_label(stage)} runs at {stage.velocity:.1f} m/s, above the {plain(most)} "
        "that spur gears allow. Designers use ground helical gears there, or a belt."
        for stage in (sizing.stages[at] for at in fast_stages(sizing, profile))
    ]
