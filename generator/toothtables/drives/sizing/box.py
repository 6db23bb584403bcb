"""One drive under its loads: its shafts, its belts, and the modules that its stages take."""

import math
from collections import defaultdict
from functools import cache, cached_property

from toothtables.drives.sizing.fitting import Mounted, Shafting, Stages, fitting_modules, obstacles
from toothtables.drives.sizing.loads import AnyDrive, Flows, Seat, Span, Train, working_steps
from toothtables.drives.sizing.modules import Workshop
from toothtables.drives.sizing.request import SizingRequest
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


def seat_of(torque: float, request: SizingRequest, profile: Profile) -> float | None:
    """The spindle's seat under this torque; None where the last shaft is an ordinary one."""
    asked = request.spindle or profile.room.spindle
    if not isinstance(asked, str):
        return asked
    if asked == SHAFT or request.power is None:
        return None
    return spindle_seat(request.power, shaft_diameter(torque, profile.sizing.shaft_stress), profile.room)


class Box:
    """It works out only what it is asked, so that many drives can be compared quickly. Stages count from the motor."""

    def __init__(self, drive: AnyDrive, request: SizingRequest, profile: Profile, workshop: Workshop) -> None:
        self._request, self._profile, self._workshop = request, profile, workshop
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
        if self._request.power is None:
            return Shafting((), None, self._profile.room)
        torques = [self.flows.heaviest(shaft).torque for shaft in range(self.train.spindle + 1)]
        cores = tuple(torsion_core(torque, self._profile) for torque in torques)
        return Shafting(cores, seat_of(torques[-1], self._request, self._profile), self._profile.room)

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
    def fitting_modules(self) -> tuple[float, ...] | None:
        """The smallest set that serves and gives every part room, if there is one."""
        if self._request.power is None:
            return None

        def mount(at: int, module: float) -> Mounted | None:
            return self.mount(at, module) if self.serves(at, module) else None

        def from_the_first_that_fits_alone(at: int) -> list[float]:
            """Other stages only thicken its shafts, so a module that leaves it no rim even alone is of no use."""
            for place, module in enumerate(self.choosable):
                if (stage := mount(at, module)) and not self.obstacles({at: stage}):
                    return self.choosable[place:]
            return []

        modules = [from_the_first_that_fits_alone(at) for at in range(len(self.gearings))]
        if not modules or not all(modules):
            return None
        return fitting_modules(self.gearings, modules, mount, self._profile.room)

    @cached_property
    def modules(self) -> list[float | None]:
        """Those given; else those that fit; else the least that serve."""
        given = self._request.modules
        if len(given) == 1:
            return [given[0]] * len(self.gearings)
        return list(given or self.fitting_modules or self.least_modules)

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

    def obstacles(self, stages: Stages) -> list[Rim | Clearance]:
        """Without a power the shafts have no diameters, so no rim is known."""
        return list(obstacles(stages, self._profile.room, with_rims=self._request.power is not None))

    def bendings(self, shaft: int) -> dict[Span, Bending]:
        """Of each stage on a shaft, with its largest force."""
        return {span: each for stage in self.stages.values() for span, each in stage.bendings.get(shaft, {}).items()}

    def bendings_by_path(self, shaft: int) -> list[list[Bending]]:
        """Of all the stages on a shaft, with the forces that act together on each path."""
        forces: dict[Step, dict[Span, float]] = defaultdict(dict)
        for stage in self.stages.values():
            for seat, mesh in zip(stage.gearing.seats, stage.meshes, strict=True):
                for turning in self.flows.seats[seat] if shaft in seat.shafts else ():
                    forces[turning.step][seat.shafts] = self._force(shaft, seat, mesh, turning.torque)
        largest = self.bendings(shaft)
        return [[each._replace(force=own.get(span, 0)) for span, each in largest.items()] for own in forces.values()]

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
            return self._workshop.meshes(pairs, module) is not None
        return self._workshop.serves(pairs, module, self.loads[at])

    def _mount(self, at: int, module: float) -> Mounted | None:
        gearing, assumed = self.gearings[at], self._profile.sizing
        meshes = self._workshop.meshes(gearing.pairs, module)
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
