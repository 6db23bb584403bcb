"""Power, torque and a shaft's first diameter. Power is in kW, torque in N·m and speeds in rpm."""

import math


def design_speed(first: float, last: float, exponent: float) -> float:
    """The slowest spindle speed that needs the motor's full power: first · (last/first)^exponent.

    >>> round(design_speed(45, 2000, 0.25), 1)
    116.2
    """
    return first * math.pow(last / first, exponent)


def power_at(power: float, spindle: float, full_from: float) -> float:
    """What the motor gives for a spindle speed. Below the design speed the spindle's torque stays as it is there.

    >>> power_at(7.5, 50, 100), power_at(7.5, 400, 100)
    (3.75, 7.5)
    """
    return power * min(spindle / full_from, 1)


def torque(power: float, speed: float) -> float:
    """T = 30000 P / (π n).

    >>> round(torque(7.5, 1440), 2)
    49.74
    """
    return 30_000 * power / (math.pi * speed)


def shaft_diameter(largest_torque: float, stress: float) -> float:
    """∛(1000 T / (0.2 τ)), in mm: torsion alone, at a stress in MPa low enough to leave room for bending.

    >>> round(shaft_diameter(135, 25), 6)
    30.0
    """
    return math.cbrt(1000 * largest_torque / (0.2 * stress))
