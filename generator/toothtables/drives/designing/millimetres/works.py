"""What every drive of a request is made from: modules, gears of known strength, and sizes of shaft."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.drives.designing.millimetres.plan import PLAY, SIZE
from toothtables.drives.designing.millimetres.teeth import Strengths, strengths_of
from toothtables.drives.sizing import SizingRequest
from toothtables.drives.sizing.box import torsion_core
from toothtables.standards.profile import Profile
from toothtables.strength.geometry import COS
from toothtables.strength.room import SHAFT, Spline, deflection, least_module, spindle_seat
from toothtables.strength.shafts import shaft_diameter

_SEATS = 200  # a spindle that needs more steps of its seat than this is beyond any gears


class Works(NamedTuple):
    """`sizes` has the splines, and then from `first_seat` what the spindle may be. `given` modules are one a stage."""

    strengths: Strengths
    given: bool
    sizes: NDArray[np.void]
    first_seat: int


@lru_cache(maxsize=4)
def works_of(sizing: SizingRequest, profile: Profile, power: float, top_speed: float) -> Works:
    """`power` is the motor's greatest, and `top_speed` the spindle's nominal one."""
    assumed, room = profile.sizing, profile.room
    modules = sizing.modules or tuple(each for each in assumed.modules if each >= least_module(power, assumed))
    keyed = profile.housing.over_keyway
    splines = [
        (each.outside, each.outside, _spline_torque(each, profile), _bending(each, profile)) for each in room.splines
    ]
    spindle = sizing.spindle or room.spindle
    if spindle == SHAFT:
        seats = splines
    elif not isinstance(spindle, str):
        seats = [(spindle, keyed(spindle), math.inf, math.inf)]
    else:
        least = spindle_seat(power, top_speed, 0, room)
        outsides = (least + at * room.seat_step for at in range(_SEATS))
        seats = [(outside, keyed(outside), _torque(outside, profile), math.inf) for outside in outsides]
    beyond = math.inf, math.inf, math.inf, math.inf
    sizes = np.array([*splines, beyond, *seats, beyond], SIZE)
    strengths = strengths_of(profile.steel(sizing.steel), assumed, profile.limits, modules)
    return Works(strengths, len(sizing.modules) > 1, sizes, len(splines) + 1)


def _torque(core: float, profile: Profile) -> float:
    """The most that a shaft bears in torsion."""
    return ((core + PLAY) / shaft_diameter(1, profile.sizing.shaft_stress)) ** 3


def _spline_torque(spline: Spline, profile: Profile) -> float:
    """By halving, since a works may round the torsion diameter to a series of its own first."""
    bears, fails = 0.0, 2 * _torque(spline.core, profile)
    for _ in range(50):
        middle = (bears + fails) / 2
        bears, fails = (middle, fails) if torsion_core(middle, profile) <= spline.core + PLAY else (bears, middle)
    return fails


def _bending(spline: Spline, profile: Profile) -> float:
    """The most F_t L³ / m under which a spline is stiff enough."""
    return profile.room.max_sag * (1 + PLAY) * COS / deflection(1, 0.5, 0.5, 1, spline, profile.room)
