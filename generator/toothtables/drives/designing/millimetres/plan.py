"""The compiled search's plan: one class of drives as arrays, and the room in which it is worked out.

A drive is a chain of *stages* from the motor to the spindle: its constant links, then its groups. A *path* takes one
choice in each, the first changing fastest. An *option* for a stage is a module with all the candidates that share a
lowest ratio and a tooth sum. A shaft's *reduction* is its speed over the spindle's when every later stage is in its
lowest ratio, and its *level* is the power of `STEP` just below that.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.drives.designing.millimetres.teeth import Strengths
from toothtables.kinematics.accuracy import Floats
from toothtables.search.board import Ints
from toothtables.search.compiled import compiled
from toothtables.strength.shafts import torque

# These two change the speed only.
STEP = 1.02
SLOTS = 512  # into which a demand on a stage is sorted

TIPS, LOW = 0, 1
"""A stage's two demands on the one before: to clear its driving gears' tips, and to have a lowest ratio high enough."""

LOG_STEP = math.log(STEP)
UNIT_TORQUE = torque(power=1, speed=1)
PLAY = 1e-9
"""Two lengths, errors or reserves that differ by no more than this are equal, whichever way they were rounded."""

FIGURES = np.dtype(
    [
        ("design_speed", "f8"),
        ("fastest_motor", "f8"),  # infinite where a shaft may run at any speed
        ("max_velocity", "f8"),
        ("balanced", "?"),  # whether there is no motor, and the input is the balancing one
        ("face_width", "f8"),
        ("bearing_offset", "f8"),
        ("bore", "f8"),  # a gear's teeth, less this, are the largest shaft in it, in modules
        ("min_clearance", "f8"),
        ("reduce_late", "f8"),
        ("shaft_clearance", "i8"),
        ("slot", "f8"),  # in mm
        # Where the walk stands, so that it can pause and go on.
        ("at", "i8"),
        ("work", "i8"),
        ("limit", "f8"),  # on the sum of the centre distances
        ("limit_error", "f8"),  # the largest |error| of a drive on the limit itself
        ("beyond", "f8"),  # the least bound of all that the limit has cut off
        ("error", "f8"),  # of the drive found
    ],
    align=True,
)
STAGE = np.dtype(
    [
        ("choices", "i8"),
        ("paths", "i8"),  # that lead up to it
        ("fastest_pair", "i8"),  # of those on its shaft
        ("belt", "?"),
        ("back_gear", "?"),
        ("ruled", "?"),  # whether the practical rules tie it to the next stage
        ("shaft", "i8"),  # that drives it; a back gear's countershaft is the next
        ("length", "f8"),  # in face widths
        ("hours", "f8"),
        ("efficiency", "f8"),  # of one mesh
        ("power_left", "f8"),  # the share that enters it
        ("least_input", "f8"),  # the ratio from the motor to its shaft, on the first path
        ("most_input", "f8"),
        ("first_candidate", "i8"),
        ("end_candidate", "i8"),
        ("first_module", "i8"),
        ("end_module", "i8"),
        ("first_option", "i8"),
        ("end_option", "i8"),
        # Its shaft, at a reduction of 1. All are at their easiest; the load is a heavy one of the lowest ratio.
        ("most_torque", "f8"),
        ("top_speed", "f8"),
        ("torque", "f8"),
        ("slowest", "f8"),
        ("fastest", "f8"),
        ("first_level", "i8"),
        ("last_level", "i8"),
        ("row", "i8"),  # of `before`, for level 0
        ("least_before", "f8"),
        # What the walk has chosen here, and what the later stages come to.
        ("option", "i8"),
        ("candidate", "i8"),
        ("after", "f8"),
        ("reduction", "f8"),  # of the shaft that it drives
        ("most_tip", "f8"),  # radius, for its driven gears
        ("least_bore", "f8"),
    ],
    align=True,
)
OPTION = np.dtype(
    [
        ("distance", "f8"),
        ("low", "f8"),
        ("driving_tip", "f8"),  # the radius of the largest driving gear, in the candidate where that is least
        ("driven_tip", "f8"),
        ("driven_bore", "f8"),  # the largest shaft that every driven gear takes, in the candidate where that is most
        ("tips_slot", "i4"),  # its demands
        ("low_slot", "i4"),
        ("shift", "i4"),  # its shaft's level is this, or one more, above that of the shaft that it drives
        ("first_level", "i4"),  # of the shaft that it drives
        ("last_level", "i4"),
        ("module", "i4"),
        ("first", "i4"),
        ("end", "i4"),
    ],
    align=True,
)
# A size of shaft: the bore from which its gears' rims count, the torque that it bears, and the F L³ / m. The last
# size of a list is infinite.
SIZE = np.dtype([("outside", "f8"), ("bore", "f8"), ("torque", "f8"), ("bending", "f8")])
SHAFT = np.dtype([("first_size", "i8"), ("torque", "f8"), ("bending", "f8"), ("bore", "f8"), ("outside", "f8")])
CASE = np.dtype([("path", "i8"), ("speed", "f8"), ("power", "f8")])


class Plan(NamedTuple):
    figures: NDArray[np.void]  # one FIGURES
    stages: NDArray[np.void]  # and one more, for the spindle
    shafts: NDArray[np.void]
    sizes: NDArray[np.void]
    cases: NDArray[np.void]
    routes: Ints  # by case and stage: the path up to it, and the choice taken in it
    strengths: Strengths
    sums: Ints  # by candidate, of all stages in a row
    driving: Ints  # by candidate and pair
    ratios: Floats  # by candidate and choice
    options: NDArray[np.void]  # a stage's are by rising centre distance
    before: Floats  # by a shaft's level, a demand and its slot: the least sum of the stages before it that meet it
    windows: Floats  # by stage and path up to it: the least and the greatest ratio from the motor to its shaft
    aims: Floats  # by measure of error, then as `Board.aim` and `Board.width` have them
    torques: Floats  # by stage and pair: the largest so far
    scratch: Floats  # by path


def level_in_python(reduction: float) -> int:
    return math.floor(math.log(reduction) / LOG_STEP)


level_of = compiled(level_in_python)


@compiled
def least_with(plan: Plan, at: int, number: int, level: int) -> float:
    """The least that an option and the stages before it come to, with the shaft that it drives at a level."""
    option = plan.options[number]
    row, tips, low = plan.stages[at]["row"] + level + option["shift"], option["tips_slot"], option["low_slot"]
    slower = max(plan.before[row, TIPS, tips], plan.before[row, LOW, low])
    faster = max(plan.before[row + 1, TIPS, tips], plan.before[row + 1, LOW, low])
    least: float = option["distance"] + min(slower, faster)
    return least


@compiled
def least_shaft(plan: Plan, size: int, twisting: float, bending: float) -> int:
    """The first size of shaft, from this one on, that bears both."""
    while plan.sizes[size]["torque"] < twisting or plan.sizes[size]["bending"] < bending:
        size += 1
    return size


@compiled
def bending_of(plan: Plan, at: int, module: float, force: float) -> float:
    """F L³ / m for a stage's tangential force, with a bearing just beyond each of its ends."""
    figures = plan.figures[0]
    span: float = plan.stages[at]["length"] * figures["face_width"] * module + 2 * figures["bearing_offset"]
    return force * span * span * span / module
