"""What every drive of a request is made from: modules, gears of known strength, and sizes of shaft."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from toothtables.drives.designing.millimetres.strengths import Strengths, strengths_of
from toothtables.drives.designing.millimetres.tree import SHAFT_SIZE
from toothtables.drives.sizing import SizingRequest
from toothtables.drives.sizing.box import torsion_core
from toothtables.kinematics.limits import ROUND_OFF
from toothtables.standards.profile import Profile
from toothtables.strength.geometry import COS
from toothtables.strength.room import SHAFT, Spline, deflection, least_module, spindle_seat
from toothtables.strength.shafts import shaft_diameter

_SEATS = 200  # a spindle that needs more steps of its seat than this is beyond any gears
_NO_SHAFT = math.inf, math.inf, math.inf, math.inf  # it ends a list of sizes, and no gear goes on it


class Stock(NamedTuple):
    """`shaft_sizes` has the splines and then, from `first_seat` on, what the spindle may be.

    Where the user gave a module for each stage, the modules of `strengths` are those, from the motor on.
    """

    strengths: Strengths
    has_a_module_a_stage: bool
    shaft_sizes: NDArray[np.void]
    first_seat: int


@lru_cache(maxsize=16)
def stock_for(sizing: SizingRequest, profile: Profile, power: float, top_speed: float) -> Stock:
    """`power` is the motor's greatest, and `top_speed` the spindle's nominal one."""
    assumed, room, over_keyway = profile.sizing, profile.room, profile.housing.over_keyway
    modules = sizing.modules or tuple(each for each in assumed.modules if each >= least_module(power, assumed))
    splines, spindle = _splines(profile), sizing.spindle or room.spindle
    if spindle == SHAFT:
        seats = splines
    elif not isinstance(spindle, str):
        seats = [(spindle, over_keyway(spindle), math.inf, math.inf)]
    else:
        diameters = (spindle_seat(power, top_speed, 0, room) + at * room.seat_step for at in range(_SEATS))
        seats = [(each, over_keyway(each), _torque_borne(each, profile), math.inf) for each in diameters]
    sizes = np.array([*splines, _NO_SHAFT, *seats, _NO_SHAFT], SHAFT_SIZE)
    strengths = strengths_of(profile.steel(sizing.steel), assumed, profile.limits, modules)
    return Stock(strengths, len(sizing.modules) > 1, sizes, len(splines) + 1)


@lru_cache(maxsize=4)
def _splines(profile: Profile) -> list[tuple[float, float, float, float]]:
    return [
        (each.outside, each.outside, _torque_borne_by_spline(each, profile), _sag_figure_borne(each, profile))
        for each in profile.room.splines
    ]


def _torque_borne(diameter: float, profile: Profile) -> float:
    return ((diameter + ROUND_OFF) / shaft_diameter(1, profile.sizing.shaft_stress)) ** 3


def _torque_borne_by_spline(spline: Spline, profile: Profile) -> float:
    """By bisection, since a works may round the torsion diameter to a series of its own first."""
    bears, fails = 0.0, 2 * _torque_borne(spline.core, profile)
    for _ in range(50):
        middle = (bears + fails) / 2
        bears, fails = (middle, fails) if torsion_core(middle, profile) <= spline.core + ROUND_OFF else (bears, middle)
    return fails


def _sag_figure_borne(spline: Spline, profile: Profile) -> float:
    """The figure has the tangential force, and a shaft bends under that ÷ cos α."""
    under_a_unit_figure = deflection(force=1, at=0.5, where=0.5, span=1, spline=spline, room=profile.room)
    return profile.room.max_sag * (1 + ROUND_OFF) * COS / under_a_unit_figure
