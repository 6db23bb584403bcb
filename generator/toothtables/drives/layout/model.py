"""A layout. A place along the axis is in mm from the middle of the first wall, and forces are in N."""

from dataclasses import dataclass
from typing import NamedTuple

from toothtables.drives.loads import Seat, Span
from toothtables.kinematics.drive import Step
from toothtables.strength.belts import Belt
from toothtables.strength.blocks import Travel
from toothtables.strength.geometry import Gear
from toothtables.strength.housing import Bearing, Housing, KeySize
from toothtables.strength.room import Spline


class PlacedGear(NamedTuple):
    """`stage` is a place in the sizing's stages, and `at` is the gear's middle when it is in mesh."""

    stage: int
    seat: Seat
    shaft: int
    gear: Gear
    width: float
    at: float


class Block(NamedTuple):
    """Gears that slide together, in the order of their `travel`. That counts from `origin`, in a `direction` of ±1.

    The fork is at the far end. `length` is all the room that the block takes, and it is drawn `shifted` so far.
    """

    gears: tuple[PlacedGear, ...]
    travel: Travel
    origin: float
    direction: int
    length: float
    shifted: float

    @property
    def stage(self) -> int:
        return self.gears[0].stage

    @property
    def shaft(self) -> int:
        return self.gears[0].shaft

    def place(self, distance: float) -> float:
        """Along the axis, of what lies so far from the block's own end as it is drawn."""
        return self.origin + self.direction * (self.shifted + distance)


class Pulley(NamedTuple):
    belt: Belt
    shaft: int
    diameter: float
    width: float
    at: float


class Coupling(NamedTuple):
    """A back gear's. It joins two `shafts` that lie end to end, between the two `walls` of their support."""

    shafts: Span
    walls: tuple[float, float]
    stroke: float


class Force(NamedTuple):
    at: float
    size: float


class Sag(NamedTuple):
    """A shaft's worst: on a `step`, under its gear `at` a place, in the `span` between two bearings.

    `forces` are those of the meshes in that span, and `bends` what each alone bends it by there. `pulled` is what the
    belt adds. All are in mm.
    """

    step: Step
    span: tuple[float, float]
    at: float
    module: float
    forces: tuple[Force, ...]
    bends: tuple[float, ...]
    pulled: float
    millimetres: float

    @property
    def in_modules(self) -> float:
        return self.millimetres / self.module


class Support(NamedTuple):
    """A shaft's seat in the `wall` at a place, with its largest `load`, and the rating in kN that it needs.

    There is no `bearing` on a spindle, or where none lasts, or with no power. `life` is in hours. It is `staggered`
    where it comes too near the bearing of another shaft, and is then `at` a little way from the wall's middle.
    """

    wall: float
    at: float
    load: float | None = None
    rating_needed: float | None = None
    bore: float | None = None
    bearing: Bearing | None = None
    life: float | None = None
    on_sleeve: bool = False
    staggered: bool = False


class LaidShaft(NamedTuple):
    """A spindle's `size` is its seat, twice. There is none with no power, or where no spline is large enough.

    `joints` has, for each of its `supports`, how many sections of gears stand before it.
    """

    number: int
    size: Spline | None
    is_seat: bool
    joints: tuple[int, ...]
    supports: tuple[Support, ...]
    sag: Sag | None


class Key(NamedTuple):
    """What holds a gear or a pulley on a seat of this `diameter`. There is no `size` beyond the table.

    `needed` is the working length of one key, and `hub` has the two ends of the hub that holds a `quantity` of them.
    """

    part: PlacedGear | Pulley
    diameter: float
    torque: float
    size: KeySize | None
    needed: float | None
    quantity: int
    hub: tuple[float, float]
    holds: bool

    @property
    def length(self) -> float:
        return self.hub[1] - self.hub[0]


@dataclass(frozen=True)
class Layout:
    """`walls` has the middle of each. `inner_walls` counts those that were chosen, and so neither the outer ones nor
    a back gear's support. It is `sheltered` where a wall keeps a shaft away from a gear that would strike it.

    A shaft that carries no gear, such as a motor's with a pulley, is not among the `shafts`.
    """

    housing: Housing
    walls: tuple[float, ...]
    inner_walls: int
    sheltered: bool
    shafts: dict[int, LaidShaft]
    gears: tuple[PlacedGear, ...]
    blocks: tuple[Block, ...]
    pulleys: tuple[Pulley, ...]
    couplings: tuple[Coupling, ...]
    keys: tuple[Key, ...]

    @property
    def length(self) -> float:
        return self.walls[-1]

    @property
    def sections(self) -> list[Span]:
        """The two shafts of each set of pairs, in their order along the axis."""
        return list(dict.fromkeys(each.seat.shafts for each in self.gears))

    def mesh_at(self, seat: Seat) -> float:
        return next(each.at for each in self.gears if each.seat == seat)

    def pulley_at(self, belt: Belt) -> float | None:
        return next((each.at for each in self.pulleys if each.belt is belt), None)

    @property
    def interlocked(self) -> list[int]:
        """The stages with several blocks, of which only one may be in mesh. A back gear's go with its coupling."""
        coupled = {shaft for each in self.couplings for shaft in range(each.shafts[0] + 1, each.shafts[1] + 1)}
        driven = [(block.stage, block.gears[0].seat.shafts[1]) for block in self.blocks]
        shafts = [shaft for _, shaft in driven]
        return sorted({stage for stage, shaft in driven if shafts.count(shaft) > 1 and shaft not in coupled})
