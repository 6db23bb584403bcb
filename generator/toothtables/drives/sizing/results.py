"""A sized drive. Lengths are in mm, torque in N·m, power in kW and speeds in rpm.

Shafts count from 0 at the motor, and a back gear's countershaft is one of them. Without a power there is geometry
alone: no cases, and no torque or diameter of a shaft.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from toothtables.drives.layout.model import LaidShaft, Layout, Support
from toothtables.drives.loads import AnyDrive, Seat
from toothtables.drives.sizing.request import SizingRequest
from toothtables.kinematics.drive import Step
from toothtables.kinematics.teeth import Pair
from toothtables.strength.assumptions import Assumptions
from toothtables.strength.belts import Belt
from toothtables.strength.geometry import Gear, Mesh
from toothtables.strength.rating import Rating
from toothtables.strength.room import ROUND_OFF, Room, Spline
from toothtables.strength.steel import Steel


class Case(NamedTuple):
    """A pair on one path, with the power that enters it."""

    pair: Pair
    step: Step
    power: float
    rating: Rating


@dataclass(frozen=True)
class SizedPair:
    """`shafts` are the driving gear's and the driven gear's; `velocity` is the largest at the pitch line, in m/s."""

    pair: Pair
    shafts: tuple[int, int]
    mesh: Mesh
    face_width: float
    velocity: float
    cases: tuple[Case, ...]

    @property
    def gears(self) -> tuple[Gear, Gear]:
        """The driving gear and the driven one."""
        return Seat(self.pair, self.shafts).gears(self.mesh)


class Clearance(NamedTuple):
    """From the tips of the largest gear of a stage on the shaft `carrier`, to the next `shaft` beyond.

    `stage` is a place in `Sizing.stages`. Without a power the `gap` reaches to the `shaft`'s axis. The gear is
    `sheltered` where that shaft ends in a wall before it, and then any gap will do.
    """

    stage: int
    gear: Gear
    carrier: int
    shaft: int
    centre_distance: float
    gap: float
    least: float
    sheltered: bool = False

    @property
    def holds(self) -> bool:
        return self.sheltered or self.gap >= self.least - ROUND_OFF


class Rim(NamedTuple):
    """The metal between a gear's root circle and its `bore`, and the `least` that it should be.

    The bore is the outside of the `shaft` or, on a spindle, the circle round the keyway.
    """

    stage: int
    gear: Gear
    shaft: int
    bore: float
    thickness: float
    least: float

    @property
    def holds(self) -> bool:
        return self.thickness >= self.least - ROUND_OFF


class Governor(StrEnum):
    """Why a stage has its module and no smaller one."""

    PITTING = "pitting"
    ROOT = "root"
    RIM = "rim"
    CLEARANCE = "clearance"
    LEAST_MODULE = "least module"
    GIVEN = "given"


@dataclass(frozen=True)
class SizedStage:
    """The gears on one centre distance, in `drive.stages[index]`. Where no module serves, it has no `pairs`.

    In a group that needs two modules, `module` and `face_width` are those of the pairs with the commonest tooth sum.
    `shafts` are its first and last. `strength_module` is the least that serves, and `obstacle` is what would be in
    the way with the next smaller one.
    """

    index: int
    name: str
    teeth: str
    shafts: tuple[int, int]
    module: float | None = None
    face_width: float | None = None
    centre_distance: float | None = None
    pairs: tuple[SizedPair, ...] = ()
    strength_module: float | None = None
    governed_by: Governor | None = None
    obstacle: Rim | Clearance | None = None

    @property
    def velocity(self) -> float | None:
        return max((pair.velocity for pair in self.pairs), default=None)

    @property
    def cases(self) -> list[Case]:
        return [case for pair in self.pairs for case in pair.cases]

    @property
    def pitting(self) -> Case | None:
        """The pair and step with the least safety against pitting."""
        return min(self.cases, key=lambda case: round(case.rating.safety_pitting, 9), default=None)

    @property
    def root(self) -> Case | None:
        """The pair and step with the least safety against breakage."""
        return min(self.cases, key=lambda case: round(case.rating.safety_root, 9), default=None)


@dataclass(frozen=True)
class SizedShaft:
    """`torque` is its largest, met on `step` at `speed` with `power`. `least_diameter` is for torsion.

    `diameter` is the spline's core or the spindle's seat; it and `outside` are None where no spline is large enough.
    `first_estimate` is the spline before the layout thickened it. A shaft with no gears is not `laid` out.
    """

    number: int
    speeds: tuple[float, ...]
    torque: float | None = None
    step: Step | None = None
    speed: float | None = None
    power: float | None = None
    least_diameter: float | None = None
    diameter: float | None = None
    outside: float | None = None
    is_seat: bool = False
    spline: Spline | None = None
    first_estimate: Spline | None = None
    laid: LaidShaft | None = None

    @property
    def supports(self) -> tuple[Support, ...]:
        return self.laid.supports if self.laid else ()

    @property
    def middle_bearing(self) -> bool:
        return len(self.supports) > 2

    @property
    def sag(self) -> float | None:
        """The largest under a gear, in its modules."""
        return self.laid.sag.in_modules if self.laid and self.laid.sag else None


class Kind(StrEnum):
    """What a remark is about, and so what its `found` and `allowed` are. Those down to NO_SPLINE are a "no"."""

    PITTING = "pitting"  # S_H and the least allowed
    BREAKAGE = "breakage"  # S_F and the least allowed
    RESONANCE = "resonance"  # the speed as a share N of the resonant one, and the most allowed
    NO_FIT = "no fit"  # the pair's tooth sum and the stage's: neither shifts nor two modules that serve join them
    NOT_RATED = "not rated"  # the contact ratio: it is not from 1 to 2, or the teeth are too few for the method
    TOO_FEW_WALLS = "too few walls"  # the inner walls that are needed, and the most allowed
    NO_SPLINE = "no spline"  # the `shaft`'s diameter for torsion, and the core of the largest spline
    TWO_MODULES = "two modules"  # the pair's own module, and the stage's
    UNDERCUT = "undercut"  # the gear's shift, and the least that is free of undercut
    POINTED_TIP = "pointed tip"  # the tip's thickness and the least allowed, in mm
    LOW_CONTACT_RATIO = "low contact ratio"  # the contact ratio and the least allowed
    CLASH = "clash"  # the radius of the gear's tips, and the room to the `shaft`, in mm
    THIN_RIM = "thin rim"  # the rim of the gear on the `shaft`, and the least allowed, in mm
    THIN_SEAT = "thin seat"  # the spindle's seat as it was given, and what torsion needs
    SAG = "sag"  # that of the spindle, which is the `shaft`, and the most allowed, in modules
    NO_BEARING = "no bearing"  # the rating in kN that a seat of the `shaft` needs, and its bore
    NO_KEY = "no key"  # the diameter of a seat on the `shaft`, and the largest in the table
    SHORT_KEY = "short key"  # the working length that one key needs, and the room for a hub
    LIKE_PULLEYS = "like pulleys"  # the pair's tooth sum, and the profile's largest


_REFUSALS = (
    Kind.PITTING,
    Kind.BREAKAGE,
    Kind.RESONANCE,
    Kind.NO_FIT,
    Kind.NOT_RATED,
    Kind.TOO_FEW_WALLS,
    Kind.NO_SPLINE,
)


class Remedies(NamedTuple):
    """Each alone lets the stage serve: another module, one of some other steels, or no more than a power."""

    module: float | None = None
    steels: tuple[str, ...] = ()
    power: float | None = None


@dataclass(frozen=True)
class Remark:
    """`stage` is a place in `Sizing.stages`. `module` is the one at which the figures hold: the stage's, or where no
    module serves, the one that comes nearest. `teeth` names one gear of the `pair`.
    """

    kind: Kind
    stage: int
    pair: Pair
    found: float
    allowed: float
    module: float | None = None
    teeth: int | None = None
    step: Step | None = None
    shaft: int | None = None
    remedies: Remedies = Remedies()  # noqa: RUF009

    @property
    def is_refusal(self) -> bool:
        return self.kind in _REFUSALS

    @property
    def lacks_room(self) -> bool:
        return self.kind in (Kind.CLASH, Kind.THIN_RIM)


class Measures(NamedTuple):
    """All that the order of merit and a ready drive need of a sizing. `pitch_line` is in m/s.

    `has_room` is for the parts in the box, and `fits` for the belts too. It is `raised` where the layout
    needs larger modules than the first estimates do. `shafts` are their outsides, and `walls_after` the joints
    that have an inner wall. It is `sheltered` where only such a wall keeps a shaft away from a gear.
    """

    passed: bool
    has_room: bool
    fits: bool
    centre_distances: float
    pitch_line: float
    raised: bool = False
    modules: tuple[float, ...] = ()
    shafts: tuple[float, ...] = ()
    walls_after: tuple[int, ...] = ()
    sheltered: bool = False


@dataclass(frozen=True)
class Sizing:
    """A preliminary sizing: it leaves out scuffing, load spectra, fatigue and the spindle's bearings.

    `stages` are those with gears, from the motor on: a belt is not among them. `fitting_modules` are the
    smallest that serve and give every part room, whatever modules were given; None where none do.
    There is no `layout` where a stage has no module.
    """

    drive: AnyDrive
    request: SizingRequest
    assumed: Assumptions
    steel: Steel
    design_speed: float
    shafts: tuple[SizedShaft, ...]
    stages: tuple[SizedStage, ...]
    clearances: tuple[Clearance, ...]
    remarks: tuple[Remark, ...]
    room: Room
    rims: tuple[Rim, ...]
    belts: tuple[Belt, ...]
    fitting_modules: tuple[float, ...] | None
    layout: Layout | None

    @property
    def belt(self) -> Belt | None:
        """Of several, the one that is worst off."""
        return max(self.belts, key=lambda belt: (not belt.fits, belt.needed), default=None)

    @property
    def cramped(self) -> list[Remark]:
        """The parts that lack room. While a stage has no module, the others' are not yet chosen to fit."""
        return [each for each in self.remarks if each.lacks_room and (self.passed or self.request.modules)]

    @property
    def fits(self) -> bool:
        """Whether the modules serve, and every rim and clearance that is known holds."""
        return self.passed and not any(remark.lacks_room for remark in self.remarks)

    @property
    def power(self) -> float | None:
        return self.request.power

    @property
    def centre_distances(self) -> float | None:
        """Their sum; None where a stage has no module."""
        distances = [stage.centre_distance for stage in self.stages if stage.centre_distance]
        return round(sum(distances), 9) if len(distances) == len(self.stages) else None

    @property
    def clashes(self) -> int:
        return sum(remark.kind is Kind.CLASH for remark in self.remarks)

    @property
    def passed(self) -> bool:
        return not any(remark.is_refusal for remark in self.remarks)
