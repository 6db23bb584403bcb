"""Sizing a drive in full, or only as far as it takes to compare it with others."""

import math
from collections.abc import Sequence
from dataclasses import replace
from string import ascii_lowercase

from toothtables.common.problems import InputError
from toothtables.drives.cautions import stage_names
from toothtables.drives.layout import Layout
from toothtables.drives.loads import AnyDrive
from toothtables.drives.sizing import fitting, remarks
from toothtables.drives.sizing.box import Box
from toothtables.drives.sizing.modules import GearMaker
from toothtables.drives.sizing.request import SizingRequest
from toothtables.drives.sizing.results import (
    Case,
    Governor,
    Kind,
    Measures,
    Remark,
    Rim,
    SizedPair,
    SizedShaft,
    SizedStage,
    Sizing,
)
from toothtables.standards.profile import Profile
from toothtables.strength.shafts import shaft_diameter

_NOT_PASSED = Measures(passed=False, has_room=False, fits=False, centre_distances=math.inf, pitch_line=0)


def size_drive(drive: AnyDrive, request: SizingRequest, profile: Profile) -> Sizing:
    """A request that does not suit the drive raises `InputError`. A "no" is a sizing that has not `passed`."""
    return Sizer(request, profile).size(drive)


class Sizer:
    """Sizes drives to one request. Keep one for many drives: it remembers the gears that it has made."""

    def __init__(self, request: SizingRequest, profile: Profile) -> None:
        self._request, self._profile, self._assumed = request, profile, profile.sizing
        self._maker = GearMaker(profile.steel(request.steel), profile.sizing)
        others = (steel for steel in profile.steels if steel != self._maker.steel)
        self._makers = [self._maker, *(GearMaker(steel, profile.sizing) for steel in others)]

    def measure(self, drive: AnyDrive, shelter: bool = True) -> Measures:
        """Quicker than `size`, and agrees with it. A drive that the request does not suit has not passed.

        The search for teeth measures without `shelter`: it never counts on a wall to keep a shaft from a gear.
        """
        box = Box(drive, self._request, self._profile, self._maker, shelter)
        if not box.has_parts_to_size or len(box.modules) != len(box.gearings):
            return _NOT_PASSED
        if not all(box.passes(at) for at in range(len(box.gearings))):
            return _NOT_PASSED
        if math.inf in box.outsides.values() or (shelter and box.walls_needed):
            return _NOT_PASSED._replace(raised=box.arranger.raised)
        speeds = (
            box.pitch_line(at, place, mesh.module)
            for at, stage in box.stages.items()
            for place, mesh in enumerate(stage.meshes)
        )
        has_room = not box.obstacles
        return Measures(
            passed=True,
            has_room=has_room,
            fits=has_room and all(belt.fits for belt in box.belts),
            centre_distances=round(sum(stage.centre_distance for stage in box.stages.values()), 9),
            pitch_line=max(speeds, default=0),
            raised=box.arranger.raised,
            modules=tuple(stage.module for stage in box.stages.values()),
            shafts=tuple(outside for _, outside in sorted(box.outsides.items())),
            walls_after=tuple(box.arrangement.places.inner) if box.arrangement else (),
            sheltered=bool(box.arrangement and box.arrangement.shelter and box.arranger.shelters(box.arrangement)),
        )

    def size(self, drive: AnyDrive) -> Sizing:
        box, room = Box(drive, self._request, self._profile, self._maker), self._profile.room
        bare = [_bare(drive, box, at) for at in range(len(box.gearings))]
        self._check(box, bare)
        stages, found = [], []
        for at, each in enumerate(bare):
            stage, refusals = self._stage(box, at, each)
            stages.append(self._with_governor(box, at, stage))
            found += [*refusals, *remarks.weak_teeth(at, stage, self._assumed)]
            found += remarks.like_pulleys(at, box.gearings[at].pairs, self._profile)
        layout = box.arrangement and box.arranger.layout(box.arrangement)
        shafts = tuple(self._shaft(box, number, layout) for number in range(box.train.spindle + 1))
        if not any(remark.is_refusal for remark in found):
            if box.walls_needed:
                found.append(remarks.too_few_walls(box.walls_needed, self._request.walls or 0, stages))
            found += remarks.weak_shafts(shafts, stages, room)
            found += remarks.weak_keys(layout, stages) if layout else ()
        sized = {shaft.number for shaft in shafts if shaft.outside or not self._request.power}
        obstacles = (each for each in box.obstacles if each.shaft in sized)
        clashes_first = sorted(obstacles, key=lambda each: isinstance(each, Rim))
        found += [remarks.no_room(each, stages[each.stage]) for each in clashes_first]
        if box.arrangement:
            gaps = box.arranger.clearances(box.arrangement)
        else:
            gaps = fitting.clearances(box.stages, box.outsides, room)
        return Sizing(
            drive=box.drive,
            request=self._request,
            assumed=self._assumed,
            steel=self._maker.steel,
            design_speed=box.design_speed,
            shafts=shafts,
            stages=tuple(stages),
            clearances=tuple(each for each in gaps if each.shaft in sized),
            remarks=tuple(found),
            room=room,
            rims=tuple(each for each in box.shafting.rims(box.stages, box.outsides) if each.shaft in sized),
            belts=box.belts,
            fitting_modules=box.fitting and box.fitting.modules,
            layout=layout,
        )

    def _check(self, box: Box, stages: Sequence[SizedStage]) -> None:
        request, count = self._request, len(stages)
        if not box.has_parts_to_size:
            raise InputError(
                f"{request.place('power' if request.power else 'module')}: the drive has no gears to size, only "
                "belts or plain factors. Write a pair of gears by its teeth alone, like 19/42."
            )
        if len(request.modules) not in (0, 1, count):
            listed = "; ".join(stage.teeth for stage in stages)
            each = f", or {count} with spaces between them, for {listed}. A belt takes none" * (count > 1)
            raise InputError(
                f"{request.place('module')}: {len(request.modules)} modules are given for {count} "
                f"stage{'s' * (count > 1)} of gears. Give one{each}."
            )

    def _stage(self, box: Box, at: int, bare: SizedStage) -> tuple[SizedStage, list[Remark]]:
        """A stage, and why it does not pass. With a given module it keeps its figures even so."""
        pairs, module = box.gearings[at].pairs, box.modules[at]
        if module and box.passes(at):
            return self._filled(box, at, bare, module), []
        tried = [self._filled(box, at, bare, each) for each in ([module] if module else box.choosable)]
        nearest = max(tried, key=self._margin)
        refusals = list(remarks.failures(at, nearest, self._assumed))
        if not all(each.pairs for each in tried):
            refusals.insert(0, remarks.misfit(at, pairs, module))
        if refusals[0].kind is not Kind.NOT_RATED:
            power, margin = self._request.power, self._margin(nearest)
            helps = remarks.remedies(self._makers, pairs, box.loads[at], module, power, margin)
            refusals = [replace(each, remedies=helps) for each in refusals]
        return nearest if module else bare, refusals

    def _margin(self, stage: SizedStage) -> float:
        """How near a stage comes to serving: 1 is enough."""
        ratings = (case.rating for case in stage.cases)
        shares = (min(each.reserve(self._assumed), each.resonance_limit / each.resonance) for each in ratings)
        return min(shares, default=0)

    def _with_governor(self, box: Box, at: int, stage: SizedStage) -> SizedStage:
        """With the least module that serves it, and the reason for the one that it has."""
        assumed = self._assumed
        if self._request.power:
            stage = replace(stage, strength_module=self._maker.least_module(box.gearings[at].pairs, box.loads[at]))
        if self._request.modules:
            return replace(stage, governed_by=Governor.GIVEN)
        if not (stage.module and stage.pitting and stage.root):
            return stage
        smaller = [module for module in box.choosable if module < stage.module and box.serves(at, module)]
        if smaller and (obstacle := box.obstacle_with(at, smaller[-1])):
            governor = Governor.RIM if isinstance(obstacle, Rim) else Governor.CLEARANCE
            return replace(stage, governed_by=governor, obstacle=obstacle)
        if stage.module != stage.strength_module or stage.module == assumed.modules[0]:
            return replace(stage, governed_by=Governor.LEAST_MODULE)
        # The contact stress goes with the root of the load, so its safety counts twice.
        pitting = (stage.pitting.rating.safety_pitting / assumed.min_safety_pitting) ** 2
        root = stage.root.rating.safety_root / assumed.min_safety_root
        return replace(stage, governed_by=Governor.PITTING if pitting <= root else Governor.ROOT)

    def _filled(self, box: Box, at: int, bare: SizedStage, module: float) -> SizedStage:
        gearing, assumed = box.gearings[at], self._assumed
        meshes = self._maker.meshes(gearing.pairs, module)
        if meshes is None:
            return bare
        sized = []
        for place, (seat, hours, mesh) in enumerate(zip(gearing.seats, gearing.hours, meshes, strict=True)):
            pair, points = seat.pair, box.flows.seats[seat]
            cases = tuple(
                Case(pair, each.step, each.power, self._maker.rate(mesh, each.load(pair, hours)))
                for each in (points if self._request.power and mesh.can_be_rated else ())
            )
            velocity = box.pitch_line(at, place, mesh.module)
            sized.append(SizedPair(pair, seat.shafts, mesh, assumed.face_width * mesh.module, velocity, cases))
        return replace(
            bare,
            module=module,
            face_width=assumed.face_width * module,
            centre_distance=gearing.centre_distance(module),
            pairs=tuple(sized),
        )

    def _shaft(self, box: Box, number: int, layout: Layout | None) -> SizedShaft:
        speeds = tuple(sorted({float(f"{each.speed:.10g}") for each in box.flows.shafts[number]}))
        laid = layout.shafts.get(number) if layout else None
        if self._request.power is None:
            return SizedShaft(number, speeds, laid=laid)
        most, is_seat = box.flows.heaviest(number), box.shafting.has_seat(number)
        least = shaft_diameter(most.torque, self._assumed.shaft_stress)
        estimate = box.shafting.first_estimate(number, box.stages)
        size = laid.size if laid else estimate
        return replace(
            SizedShaft(number, speeds, most.torque, most.step, most.speed, most.power, least),
            diameter=size.core if size else None,
            outside=size.outside if size else None,
            is_seat=is_seat,
            spline=None if is_seat else size,
            first_estimate=estimate,
            laid=laid,
        )


def _bare(drive: AnyDrive, box: Box, at: int) -> SizedStage:
    """A stage by its name and teeth. Where a group spreads over several centre distances, each has a letter."""
    gearing = box.gearings[at]
    choices, name = drive.stages[gearing.stage], stage_names(drive.stages)[gearing.stage]
    shafts = gearing.ways[0][0], gearing.ways[-1][0]
    parts = [each for each in box.gearings if each.stage == gearing.stage]
    if len(parts) == 1:
        return SizedStage(gearing.stage, name, " ".join(map(str, choices)), shafts)
    letter = ascii_lowercase[parts.index(gearing)] if len(choices) > 1 else ""
    return SizedStage(gearing.stage, name + letter, " ".join(map(str, gearing.pairs)), shafts)
