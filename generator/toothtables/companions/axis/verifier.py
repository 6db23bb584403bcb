"""The tables of ball-screw axes, worked out again in the paper's kilograms-force."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from toothtables.verify.expected import Record, differences

_NEWTONS = 9.80665
_MODULUS, _FRICTION_ARM = 20_000, 0.24  # kgf/mm² and mm
_APPROACHES = {"none": 0.0, "formula 1": 2.94, "formula 2": 5.2, "measured": 8.0}


def check(data: Path, settings: dict[str, Any]) -> Iterator[str]:
    yield from differences(data / "axis-published.csv", list(_published()), ("source", "distance"))
    yield from differences(data / "axis-screws.csv", list(_screws()), ("diameter", "gap"))


def _bent(diameter: float, gap: float, distance: float) -> dict[str, float]:
    force = 3 * math.pi / 64 * _MODULUS * gap * diameter**4 / distance**3 * _NEWTONS
    return {"gap": gap, "distance": distance, "force": force, "torque": force * _FRICTION_ARM / 1000}


def _dead_length(diameter: float, gap: float, torque: float) -> float:
    return math.pow(_bent(diameter, gap, 1)["torque"] / torque, 1 / 3)


def _published() -> Iterator[Record]:
    for source, approach in _APPROACHES.items():
        gap = round(120 + approach) / 1000
        stroke = 400 - 2 * _dead_length(32, gap, 0.2 * 7)
        for distance in (30.0, 200.0):
            bent = _bent(32, gap, distance)
            kgf = bent["force"] / _NEWTONS
            yield {"source": source, "approach": approach, **bent, "force_kgf": kgf, "usable_stroke": stroke}


def _screws() -> Iterator[Record]:
    for diameter in map(float, (12, 16, 20, 25, 32, 40, 50, 63, 80, 100)):
        for gap in (0.01, 0.02, 0.05, 0.1, 0.2):
            yield {
                "diameter": diameter,
                "second_moment": math.pi / 4 * (diameter / 2) ** 4,
                **_bent(diameter, gap, 100.0),
                "allowed_torque": 1.0,
                "dead_length": _dead_length(diameter, gap, 1),
            }
