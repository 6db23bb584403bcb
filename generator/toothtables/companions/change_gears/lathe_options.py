"""The lathe that the command line describes. An option stands in for the same key of a lathe file."""

from dataclasses import dataclass, replace
from pathlib import Path

from toothtables.common.problems import InputError
from toothtables.companions.change_gears.gear_set import FEWEST_TEETH, MOST_TEETH, read_gears
from toothtables.companions.change_gears.lathe import Lathe
from toothtables.companions.change_gears.lathe_file import read_lathe
from toothtables.companions.change_gears.lists import gearbox_items, gearbox_of, parse_product
from toothtables.companions.change_gears.mechanisms import MOST_PAIRS
from toothtables.companions.change_gears.pitch import parse_lead_screw
from toothtables.kinematics.limits import Limits
from toothtables.reading.typed import parse_whole
from toothtables.standards.profile import Profile

MOST_SIZES = 60
"""With three pairs. Memory grows as the fourth power of the number of sizes."""


@dataclass(frozen=True)
class LatheOptions:
    file: Path | None
    gears: str | None
    lead_screw: str | None
    constant: str | None
    first_gear: str | None
    gearbox: str | None
    pairs: int | None
    planes: int | None
    limits: Limits | None

    @property
    def ideal(self) -> bool:
        """Whether this is a bare quadrant of one or two pairs, whose answer says nothing of a gearbox."""
        return (self.file, self.first_gear, self.gearbox) == (None, None, None) and self.pairs != MOST_PAIRS

    def lathe(self, profile: Profile, or_fewer: bool = False) -> Lathe:
        """`or_fewer` takes `pairs` as the most."""
        own = profile.companions
        lathe = read_lathe(self.file, profile) if self.file else Lathe((), own.quadrant_clearance, planes=own.planes)
        if self.planes:
            lathe = replace(lathe, planes=self.planes)
        if self.lead_screw is not None:
            lathe = replace(lathe, lead_screw=parse_lead_screw(self.lead_screw, "--lead-screw"))
        if self.constant is not None:
            lathe = replace(lathe, constant=parse_product(self.constant, "--constant"))
        if self.gears is not None:
            lathe = replace(lathe, gears=tuple(read_gears(self.gears)))
        if self.first_gear is not None:
            lathe = replace(lathe, first_gear=parse_whole(self.first_gear, "--first-gear", FEWEST_TEETH, MOST_TEETH))
        if self.gearbox is not None:
            lathe = replace(lathe, gearbox=gearbox_of(gearbox_items(self.gearbox, "--gearbox"), "--gearbox"))
        if lathe.lead_screw is None and any(position.cuts for position in lathe.gearbox):
            raise InputError("--gearbox: a position that is a pitch needs --lead-screw and --thread, such as 8tpi.")
        if self.limits:
            lathe = replace(lathe, between=(self.limits.min_ratio, self.limits.max_ratio))
        if self.pairs:
            if self.file and self.pairs not in lathe.meshes:
                raise InputError(
                    f"--quadrant: the lathe in {self.file} does not take {self.pairs}. "
                    f"Give {' or '.join(map(str, lathe.meshes))}, or change min_pairs or max_pairs there."
                )
            lathe = replace(lathe, meshes=tuple(range(lathe.meshes[0] if or_fewer else self.pairs, self.pairs + 1)))
        if MOST_PAIRS in lathe.meshes and (sizes := len(set(lathe.gears))) > MOST_SIZES:
            raise InputError(
                f"{self.file if self.gears is None else '--gears'}: three pairs are searched among at most "
                f"{MOST_SIZES} sizes of gear, and the set has {sizes}. Leave some out, or give --quadrant 2."
            )
        return lathe
