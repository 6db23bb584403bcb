"""One drive under its loads: its shafts, its belts, and the modules that its stages take."""

import math
from collections import defaultdict
from functools import cache, cached_property
from itertools import dropwhile

from toothtables.drives.layout.assembling import Frame
from toothtables.drives.layout.beams import Beam
from toothtables.drives.layout.places import Placer
from toothtables.drives.layout.row import Row
from toothtables.drives.loads import AnyDrive, Flows, Seat, Span, Train, working_steps
from toothtables.drives.sizing.arranging import Arrangement, Arranger
from toothtables.drives.sizing.fitting import Mounted, Shafting, Stages, first_outsides
from toothtables.drives.sizing.modules import GearMaker
from toothtables.drives.sizing.request import MOST_WALLS, SizingRequest
from toothtables.drives.sizing.results import Clearance, Rim
from toothtables.kinematics.drive import Step
from toothtables.kinematics.stepless import SteplessDrive
from toothtables.standards.profile import Profile
from toothtables.standards.series import named_series
from toothtables.strength.belts import Belt, rate_belt
from toothtables.strength.geometry import Gear, Mesh
from toothtables.strength.room import SHAFT, Bending, least_module, spindle_seat, stage_length, tooth_force
from toothtables.strength.shafts import shaft_diameter

UNROUNDED_SERIES = "R40"
"""The usual `shaft_series`. The splines are a series already, so only a works' own choice rounds before them."""


def torsion_core(torque: float, profile: Profile) -> float:
    """The least core of a spline under this torque."""
    assumed = profile.sizing
    least = shaft_diameter(torque, assumed.shaft_stress)
    if assumed.shaft_series == UNROUNDED_SERIES:
        return least
    below, above = named_series()[assumed.shaft_series].neighbours(least)
    return below if math.isclose(below, least) else above


def seat_of(torque: float, top_speed: float, request: SizingRequest, profile: Profile) -> float | None:
    """The spindle's seat under this torque; None where the last shaft is an ordinary one."""
    asked = request.spindle or profile.room.spindle
    if not isinstance(asked, str):
        return asked
    if asked == SHAFT or request.power is None:
        return None
    return spindle_seat(request.power, top_speed, shaft_diameter(torque, profile.sizing.shaft_stress), profile.room)


class Box:
    """It works out only what it is asked, so that many drives can be compared quickly. Stages count from the motor.

    Without `shelter`, it never counts on a wall to keep a shaft away from a gear.
    """

    def __init__(
        self, drive: AnyDrive, request: SizingRequest, profile: Profile, maker: GearMaker, shelter: bool = True
    ) -> None:
        self._request, self._profile, self._maker, self._shelter = request, profile, maker, shelter
        self._most_walls = MOST_WALLS if request.walls is None else request.walls
        self.train = Train(drive.stages, profile.sizing)
        self.gearings = self.train.gearings
        if isinstance(drive, SteplessDrive) and drive.base_speed:
            self.design_speed = request.design_speed or drive.ranges()[0].base_speed
        else:
            self.design_speed = request.full_power_from(drive.terms, profile)
        if isinstance(drive, SteplessDrive) and request.power:
            drive = drive.with_base_speed(self.design_speed)
        self.drive = drive
        self.flows = Flows(self.train, working_steps(drive), request.power_on, self._full_power_from)
        self.loads = [self.flows.loads(gearing) for gearing in self.gearings]
        least = least_module(request.power or 0, profile.sizing)
        self.choosable = [module for module in profile.sizing.modules if module >= least]
        self.serves, self.mount = cache(self._serves), cache(self._mount)

    @cached_property
    def shafting(self) -> Shafting:
        room, housing = self._profile.room, self._profile.housing
        if self._request.power is None:
            return Shafting((), None, room, housing)
        torques = [self.flows.heaviest(shaft).torque for shaft in range(self.train.spindle + 1)]
        cores = tuple(torsion_core(torque, self._profile) for torque in torques)
        return Shafting(cores, seat_of(torques[-1], self.drive.last, self._request, self._profile), room, housing)

    @cached_property
    def belts(self) -> tuple[Belt, ...]:
        if self._request.power is None:
            return ()
        rules = self._profile.belt_rules
        return tuple(rate_belt(each.pulleys, self.flows.duties(each), rules) for each in self.train.belts)

    @cached_property
    def least_modules(self) -> list[float | None]:
        """Of each stage, the least that serves and may be chosen, if there is one."""
        places = range(len(self.gearings))
        return [next((module for module in self.choosable if self.serves(at, module)), None) for at in places]

    @cached_property
    def arranger(self) -> Arranger:
        request, profile = self._request, self._profile
        row = Row(self.train, has_spindle=(request.spindle or profile.room.spindle) != SHAFT)
        placer = Placer(row, dict(zip(self.train.belts, self.belts, strict=False)), self.shafting.seat, profile)
        beams = {shaft: Beam(shaft, self.flows, placer, profile.room) for shaft in row.shafts if request.power}
        return Arranger(Frame(placer, self.flows, beams, profile), self.shafting)

    @cached_property
    def fitting(self) -> Arrangement | None:
        """The smallest that serves and gives every part room, if there is one, whatever modules were given."""
        return self._smallest(self._most_walls)

    @cached_property
    def arrangement(self) -> Arrangement | None:
        """That of `modules`, whether they fit or not; None where a stage cannot be made, or there is none."""
        if not self._request.modules and self.fitting:
            return self.fitting
        if not self.gearings or len(self.stages) < len(self.gearings):
            return None
        return self._arranged(self.stages, self._most_walls)

    @cached_property
    def walls_needed(self) -> int | None:
        """Where only the limit on the inner walls is in the way, the fewest with which the drive fits."""
        if self.arrangement is None or not self.arrangement.obstacles or self._request.walls is None:
            return None

        def fits(walls: int) -> bool:
            found = self._arranged(self.stages, walls) if self._request.modules else self._smallest(walls)
            return found is not None and not found.obstacles

        more = range(self._request.walls + 1, self.arranger.joints + 1)
        return next(filter(fits, more)) if more and fits(more[-1]) else None

    def obstacle_with(self, at: int, module: float) -> Rim | Clearance | None:
        """What would be in the way if one stage had another module."""
        mounted = self.mount(at, module)
        if mounted is None or self.arrangement is None:
            return None
        tried = self.arranger.with_best_walls({**self.stages, at: mounted}, self._most_walls, self.arrangement.shelter)
        return next(iter(tried.obstacles), None)

    def _arranged(self, stages: Stages, most_walls: int) -> Arrangement:
        """Modules that are settled take the shelter of walls only where they need it."""
        plain = self.arranger.with_best_walls(stages, most_walls, shelter=False)
        if plain.obstacles and self._shelter:
            return self.arranger.with_best_walls(stages, most_walls, shelter=True)
        return plain

    def _smallest(self, most_walls: int) -> Arrangement | None:
        if self._request.power is None or not self.gearings or not all(self._worth_trying):
            return None
        plain = self.arranger.smallest(self._worth_trying, self._serving, most_walls, shelter=False)
        if not self._shelter:
            return plain
        most_sum = round(plain.centre_distances * (1 - self._profile.housing.wall_saving), 9) if plain else math.inf
        return self.arranger.smallest(self._worth_trying, self._serving, most_walls, True, most_sum) or plain

    @cached_property
    def _worth_trying(self) -> list[list[float]]:
        """Other stages only thicken a stage's shafts, so a module that leaves it no rim even alone is of no use."""

        def fits_alone(at: int, module: float) -> bool:
            stage = self._serving(at, module)
            return stage is not None and all(rim.holds for rim in self.shafting.rims({at: stage}, stage.outsides))

        return [
            list(dropwhile(lambda module: not fits_alone(at, module), self.choosable))  # noqa: B023
            for at in range(len(self.gearings))
        ]

    def _serving(self, at: int, module: float) -> Mounted | None:
        return self.mount(at, module) if self.serves(at, module) else None

    @cached_property
    def modules(self) -> list[float | None]:
        """Those given; else those that fit; else the least that serve."""
        given = self._request.modules
        if len(given) == 1:
            return [given[0]] * len(self.gearings)
        return list(given or (self.fitting.modules if self.fitting else self.least_modules))

    @cached_property
    def stages(self) -> Stages:
        """Those that can be made at their modules."""
        mounted = {at: self.mount(at, module) for at, module in enumerate(self.modules) if module}
        return {at: stage for at, stage in mounted.items() if stage}

    @property
    def has_parts_to_size(self) -> bool:
        """A variable-speed motor with one range may have a belt and no gears."""
        return bool(self.gearings or (isinstance(self.drive, SteplessDrive) and self._request.power))

    def passes(self, at: int) -> bool:
        module = self.modules[at]
        return module is not None and self.serves(at, module)

    @property
    def outsides(self) -> dict[int, float]:
        """Of the shafts that carry gears: as they are laid out, or else by their first estimates."""
        return self.arrangement.outsides if self.arrangement else first_outsides(self.stages)

    @property
    def obstacles(self) -> list[Rim | Clearance]:
        if self.arrangement:
            return self.arrangement.obstacles
        return self.arranger.obstacles(self.stages, self.outsides, sheltering=None)

    def pitch_line(self, at: int, place: int, module: float) -> float:
        """The highest speed of one pair's teeth, in m/s."""
        seat = self.gearings[at].seats[place]
        return math.pi * module * seat.pair.driving * max(each.speed for each in self.flows.seats[seat]) / 60_000

    def _full_power_from(self, step: Step) -> float:
        """A variable-speed motor has it from its own base speed, in every range."""
        if isinstance(self.drive, SteplessDrive) and self.drive.base_speed:
            return self.drive.base_speed * self.drive.ratio(step.path)
        return self.design_speed

    def _serves(self, at: int, module: float) -> bool:
        """Without a power, whether its pairs can be brought to one centre distance."""
        pairs = self.gearings[at].pairs
        if self._request.power is None:
            return self._maker.meshes(pairs, module) is not None
        return self._maker.serves(pairs, module, self.loads[at])

    def _mount(self, at: int, module: float) -> Mounted | None:
        gearing, assumed = self.gearings[at], self._profile.sizing
        meshes = self._maker.meshes(gearing.pairs, module)
        if meshes is None:
            return None
        gears: dict[int, list[Gear]] = defaultdict(list)
        forces: dict[tuple[int, Span], list[float]] = defaultdict(list)
        for seat, mesh in zip(gearing.seats, meshes, strict=True):
            for shaft, gear in zip(seat.shafts, seat.gears(mesh), strict=True):
                gears[shaft].append(gear)
                forces[shaft, seat.shafts].append(self._force(shaft, seat, mesh, self.flows.largest_torque(seat)))
        bendings: dict[int, dict[Span, Bending]] = defaultdict(dict)
        for (shaft, span), own in forces.items():  # a back gear bends its countershaft twice
            bendings[shaft][span] = Bending(max(own), stage_length(len(own), module, assumed), module)
        outsides = {shaft: self.shafting.outside(shaft, list(own.values())) for shaft, own in bendings.items()}
        return Mounted(gearing, module, meshes, dict(gears), dict(bendings), outsides)

    def _force(self, shaft: int, seat: Seat, mesh: Mesh, driving_torque: float) -> float:
        """On one of a pair's two shafts. The driven one has the torque that the mesh passes on."""
        force = tooth_force(driving_torque, mesh.module, seat.pair.driving)
        return force if shaft == seat.shafts[0] else force * self._profile.sizing.mesh_efficiency
