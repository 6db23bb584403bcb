"""The search tree of one class of drives, as the arrays that the compiled code works on.

A drive is a row of *stages* from the motor to the spindle: its constant links, then its groups. A *path* takes one
choice in each, the first changing fastest. A *candidate* is one set of teeth for a stage. A *branch* is a module with
all the candidates that share a tooth sum and a slowest pair, and so a centre distance.

A shaft's *reduction* is what is still to come between it and the spindle, with every later stage in its lowest ratio:
the larger it is, the faster the shaft. It sets the shaft's loads, so bounds are tabulated by it, in *speed bins*. A
shaft's *window* for a path is the range of ratios from the motor with which that path can still keep the grade.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.drives.designing.millimetres.strengths import Strengths
from toothtables.kinematics.accuracy import Floats
from toothtables.search.board import Ints
from toothtables.search.compiled import compiled
from toothtables.strength.geometry import ADDENDUM
from toothtables.strength.shafts import torque

# Finer tables give tighter bounds and take longer to fill. They change no answer.
BIN_RATIO = 1.02
COLUMNS = 512

LOG_BIN_RATIO = math.log(BIN_RATIO)
UNIT_TORQUE = torque(power=1, speed=1)

BY_TIP_ROOM, BY_LOWEST_RATIO = 0, 1
"""The two tables in `Tree.bounds`. A stage sets two minimums for the stage before it: on the room for its own
driving gears' tips, and, by the rule of reducing late, on the lowest ratio. A column is such a minimum, rounded down.
"""

RULES = np.dtype(
    [
        ("design_speed", "f8"),
        ("fastest_motor", "f8"),  # infinite where a shaft may run at any speed
        ("max_velocity", "f8"),  # of a pitch line
        ("has_no_motor", "?"),  # so that the input speed is the one that balances the errors
        ("face_width", "f8"),
        ("bearing_offset", "f8"),
        ("teeth_for_rim", "f8"),  # that a gear needs beyond its bore in modules
        ("min_clearance", "f8"),
        ("reduce_late", "f8"),
        ("shaft_clearance", "i8"),
        ("column_width", "f8"),  # in mm of room for tips
    ],
    align=True,
)
STATE = np.dtype(
    [
        ("stage", "i8"),  # at which the search stands, so that it can pause and go on
        ("work", "i8"),
        ("limit", "f8"),  # on the sum of the centre distances
        ("error_limit", "f8"),  # on the largest |error| of a drive whose sum is exactly the limit
        ("least_cut_off", "f8"),  # the least bound of all the nodes that the limit has pruned
    ],
    align=True,
)
STAGE = np.dtype(
    [
        ("choices", "i8"),
        ("paths", "i8"),  # that lead up to it
        ("fastest_pair", "i8"),  # of those on its driving shaft
        ("belt", "?"),
        ("back_gear", "?"),
        ("has_rules_with_next", "?"),  # the practical rules of reducing late and of shaft clearance
        ("shaft", "i8"),  # that drives it; a back gear's countershaft is the next
        ("length", "f8"),  # in face widths
        ("hours", "f8"),
        ("efficiency", "f8"),  # of one mesh
        ("power_share", "f8"),  # that enters it
        ("least_input", "f8"),  # the ratio from the motor to its driving shaft, on the first path
        ("most_input", "f8"),
        # Its parts of the arrays of all stages.
        ("first_candidate", "i8"),
        ("end_candidate", "i8"),
        ("first_module", "i8"),
        ("end_module", "i8"),
        ("first_branch", "i8"),
        ("end_branch", "i8"),
        # Its driving shaft at a reduction of 1: the most of all load cases, each at the easiest end of its window.
        ("most_torque", "f8"),
        ("top_speed", "f8"),
        # One hard load on its slowest pair, likewise: the least torque, and the range of speeds.
        ("torque", "f8"),
        ("slowest", "f8"),
        ("fastest", "f8"),
        # The speed bins in which its driving shaft can lie, and the row of `bounds` that bin 0 would have.
        ("first_bin", "i8"),
        ("last_bin", "i8"),
        ("row_of_bin_0", "i8"),
        ("upstream_bound", "f8"),  # on the stages before it, whatever the bin and the columns
        # The node in hand: what is chosen here, and what the later stages ask of it.
        ("branch", "i8"),
        ("candidate", "i8"),
        ("downstream_sum", "f8"),  # of their centre distances
        ("reduction", "f8"),  # of its driven shaft
        ("most_tip_radius", "f8"),  # of its driven gears
        ("driven_shaft_outside", "f8"),
    ],
    align=True,
)
BRANCH = np.dtype(
    [
        ("distance", "f8"),
        ("lowest_ratio", "f8"),
        # Each of these three is that of the candidate for which it is easiest to meet.
        ("driving_tip_radius", "f8"),  # of the largest driving gear
        ("driven_tip_radius", "f8"),
        ("largest_driven_shaft", "f8"),
        # What it asks of the stage before it.
        ("tip_column", "i4"),
        ("ratio_column", "i4"),
        ("bin_shift", "i4"),  # its driving shaft's bin is this, or one more, above its driven shaft's
        ("first_driven_bin", "i4"),  # in which it is strong enough and has room
        ("last_driven_bin", "i4"),
        ("module_index", "i4"),
        ("first_candidate", "i4"),
        ("end_candidate", "i4"),
    ],
    align=True,
)
# A size of shaft: the bore from which its gears' rims count, and the most torque and `sag_figure` that it bears.
SHAFT_SIZE = np.dtype([("outside", "f8"), ("bore", "f8"), ("torque", "f8"), ("sag_figure", "f8")])
# A shaft of the node in hand: its loads, the largest bore that its gears allow, and the outside that it needs.
SHAFT = np.dtype([("first_size", "i8"), ("torque", "f8"), ("sag_figure", "f8"), ("most_bore", "f8"), ("outside", "f8")])
LOAD_CASE = np.dtype([("path", "i8"), ("speed", "f8"), ("power", "f8")])


class Tree(NamedTuple):
    rules: NDArray[np.void]  # one RULES
    state: NDArray[np.void]  # one STATE
    stages: NDArray[np.void]  # and one more, for the spindle
    shafts: NDArray[np.void]
    shaft_sizes: NDArray[np.void]  # each list of them ends in an infinite one
    cases: NDArray[np.void]
    paths_up_to: Ints  # by load case and stage: its path as far as that stage
    choices_in: Ints  # by load case and stage
    strengths: Strengths
    sums: Ints  # by candidate
    driving: Ints  # by candidate and pair
    ratios: Floats  # by candidate and choice
    branches: NDArray[np.void]  # a stage's are by rising centre distance
    bounds: Floats  # by a shaft's speed bin, table and column: the least sum of the stages before that shaft
    windows: Floats  # by stage and path up to it: the least and the greatest ratio from the motor
    aims: Floats  # by measure of error and path: the ratio aimed at, and the ratio that is an error of 100 %
    torques: Floats  # by stage and pair: the largest met so far
    path_ratios: Floats  # of a whole drive


def speed_bin_in_python(reduction: float) -> int:
    return math.floor(math.log(reduction) / LOG_BIN_RATIO)


speed_bin = compiled(speed_bin_in_python)


@compiled
def lower_bound(tree: Tree, at: int, number: int, driven_bin: int) -> float:
    """On the centre distances of a branch and of all stages before it, with its driven shaft in a speed bin.

    Both things that it asks must be met, so the larger bound holds. Its driving shaft lies in either of two bins.
    """
    branch = tree.branches[number]
    row = tree.stages[at]["row_of_bin_0"] + driven_bin + branch["bin_shift"]
    tips, ratio = branch["tip_column"], branch["ratio_column"]
    if_slower = max(tree.bounds[row, BY_TIP_ROOM, tips], tree.bounds[row, BY_LOWEST_RATIO, ratio])
    if_faster = max(tree.bounds[row + 1, BY_TIP_ROOM, tips], tree.bounds[row + 1, BY_LOWEST_RATIO, ratio])
    bound: float = branch["distance"] + min(if_slower, if_faster)
    return bound


@compiled
def thinnest_shaft(tree: Tree, index: int, most_torque: float, most_sag_figure: float) -> int:
    """The index of the first size of shaft, from this one on, that bears both."""
    while tree.shaft_sizes[index]["torque"] < most_torque or tree.shaft_sizes[index]["sag_figure"] < most_sag_figure:
        index += 1
    return index


@compiled
def largest_shaft(tree: Tree, module: float, teeth: int) -> float:
    """That leaves a gear its rim."""
    bore: float = module * (teeth - tree.rules[0]["teeth_for_rim"])
    return bore


@compiled
def tip_radius(module: float, teeth: int) -> float:
    return module * (teeth / 2 + ADDENDUM)


@compiled
def tangential_force(driving_torque: float, module: float, teeth: int) -> float:
    return 2000 * driving_torque / (module * teeth)


@compiled
def pitch_line_speed(module: float, teeth: int, speed: float) -> float:
    return math.pi * module * teeth * speed / 60_000


@compiled
def sag_figure(tree: Tree, at: int, module: float, force: float) -> float:
    """F L³ / m, to which a shaft's sag in modules is in proportion, with a bearing just beyond each end of a stage."""
    rules = tree.rules[0]
    span: float = tree.stages[at]["length"] * rules["face_width"] * module + 2 * rules["bearing_offset"]
    return force * span * span * span / module
