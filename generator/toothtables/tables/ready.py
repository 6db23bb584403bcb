"""An edition's ready drives as they are tabulated. `drives/ready.py` finds them."""

from collections.abc import Iterable, Sequence
from enum import StrEnum
from itertools import groupby
from typing import NamedTuple

from toothtables.common.figures import figure, plain
from toothtables.kinematics.series import Phi
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry


class Lack(StrEnum):
    """Why a power has no sound drive."""

    NO_TEETH = "no teeth"
    MISSES_TOLERANCE = "misses tolerance"
    NO_MODULE = "no module"
    NO_ROOM = "no room"
    TOO_FAST = "too fast"


class ReadyLine(NamedTuple):
    """One drive at one power: a line of `ready-drives.csv`. With a `lack` it has no teeth and no figures.

    `centre_distances` is their sum, and `shafts` are the outside diameters. An inner wall stands after each of the
    stages in `walls_after`, counted from 1. It is `sheltered` where only such a wall keeps a shaft away from a gear.
    """

    phi: str
    first: float
    last: float
    steps: int
    formula: str
    motor: float
    constant: str
    teeth: str
    power: float
    modules: Sequence[float] = ()
    centre_distances: float = 0.0
    input_speed: float = 0.0
    w_max: float = 0.0
    w_min: float = 0.0
    grade: str = ""
    split_block: bool = False
    shafts: Sequence[float] = ()
    walls_after: Sequence[int] = ()
    sheltered: bool = False
    lack: str = ""

    @property
    def stages(self) -> str:
        """The constant links and the groups, as `design --teeth` and the finder read them."""
        return f"{self.constant} {self.teeth}".strip()

    def cells(self) -> list[object]:
        def spelt(name: str, value: object) -> object:
            if self.lack and not value:
                return ""
            if isinstance(value, list | tuple):
                return " ".join(map(plain, value))
            if isinstance(value, float):
                return figure(value) if name in ("input_speed", "w_max", "w_min") else plain(value)
            return value

        return list(map(spelt, self._fields, self))


class ReadyTable(NamedTuple):
    """The drives of one φ and number of speeds, by last speed and then by power."""

    phi: Phi
    steps: int
    lines: Sequence[ReadyLine]

    @property
    def drives(self) -> list[list[ReadyLine]]:
        return [list(lines) for _, lines in groupby(self.lines, lambda line: line.last)]


def ready_listed(profile: Profile, entries: Iterable[Entry]) -> list[tuple[Phi, int]]:
    """Each φ and number of speeds that has ready drives. An edition has them only beside its universal tables."""
    ready = profile.ready
    listed = {(phi, steps) for phi, *counts in ready.speeds for steps in counts} if ready.powers else set()
    held = sorted({(entry.phi, entry.formula.steps) for entry in entries}) if ready.lasts(profile.series) else []
    return [(phi, steps) for phi, steps in held if (float(phi.name), steps) in listed]
