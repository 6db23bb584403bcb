"""What makes a drive unsound besides its sizing: a shaft that turns too fast."""

from collections.abc import Iterator

from toothtables.drives.cautions import fastest_shaft, shaft_text
from toothtables.kinematics.drive import Drive, Verdict
from toothtables.kinematics.limits import SLACK


def too_fast(drive: Drive, verdict: Verdict) -> Iterator[str]:
    """A sentence where a shaft before the spindle passes both the motor's highest speed and the spindle's."""
    motor = max(drive.motor.speeds or [drive.motor.at(term.nominal) for term in drive.terms])
    spindle = max(step.actual for step in verdict.steps)
    shaft = fastest_shaft(drive, verdict)
    if shaft and shaft.speed > max(motor, spindle) * (1 + SLACK):
        yield (
            f"A shaft turns faster than both the motor ({motor:.0f} rpm) and the spindle ({spindle:.0f} rpm): "
            f"{shaft_text(shaft, drive.stages)}."
        )
