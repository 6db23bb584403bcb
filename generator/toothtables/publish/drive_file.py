"""A drive as the file that `toothtables check` reads."""

from toothtables.kinematics.drive import Drive
from toothtables.kinematics.series import Phi, plain
from toothtables.reading.toml import format_value


def drive_file(drive: Drive, phi: Phi, profile: str) -> str:
    """Speeds are written to their last digit, so that the file gives the same figures."""
    points = drive.motor.points
    motor = repr(points[0][1]) if drive.motor.is_steady else f"{[list(point) for point in points]}  # [spindle, motor]"
    stages = "".join(f'  "{" ".join(map(str, stage))}",\n' for stage in drive.stages)
    return (
        f"# Designed by toothtables under the profile {format_value(profile)}. Check it under the same one.\n"
        f"phi = {phi}\nfirst = {plain(drive.terms[0].nominal)}\nsteps = {len(drive.terms)}\n"
        f"motor = {motor}\nstages = [\n{stages}]\n"
    )
