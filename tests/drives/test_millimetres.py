"""The search in millimetres, against the published drives, brute force and the real rating."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import pytest

from toothtables import design
from toothtables.drives.designing import powered
from toothtables.drives.designing.candidates import Candidate
from toothtables.drives.designing.choosing import Chooser, standing
from toothtables.drives.designing.millimetres import bounds
from toothtables.drives.designing.millimetres import strengths as quickly
from toothtables.drives.designing.powered import sized
from toothtables.drives.sizing import Sizer
from toothtables.drives.soundness import too_fast
from toothtables.kinematics.constant import in_series
from toothtables.kinematics.merit import Prices
from toothtables.kinematics.teeth import DIRECT, Choice, format_teeth
from toothtables.standards.loading import load_profile
from toothtables.strength.geometry import mesh_of
from toothtables.strength.rating import Load, Rater

R40 = load_profile()
STRICTEST = "especially-precise-3"


def written(drive):
    return format_teeth(drive.stages)


@pytest.mark.parametrize(
    ("phi", "formula", "first", "power", "distances", "stages", "modules"),
    [
        (1.41, "3x2x2", 45, 7.5, 445.25, "22/29 30/53,37/46,44/39 20/69,40/49 22/88,73/37", [2.5, 2, 3, 3]),
        (1.26, "3x3x2", 31.5, 7.5, 543.5, "20/36 38/67,44/61,50/55 23/85,38/70,56/52 24/94,79/39", [2.5, 2, 3, 3.5]),
        (1.26, "3x2x2", 100, 5, 319.75, "18/26 28/43,32/39,36/35 22/44,33/33 21/68,49/40", [2.5, 2, 2.5, 2.5]),
        (1.41, "3x2", 180, 3, 190, "19/29 22/37,27/32,32/27 20/63,39/44", [2, 2, 2]),
    ],
)
def test_the_drives_that_two_other_programs_found(phi, formula, first, power, distances, stages, modules):
    answer = design(first, phi=phi, formula=formula, motor=1440, power=power, grade=STRICTEST)
    best = answer.recommended
    assert (written(best.drive), best.sizing.centre_distances) == (stages, distances)
    assert [stage.module for stage in best.sizing.stages] == modules
    assert answer.proved and best.sizing.fits


def every_group(group, phi, limits):
    """Within a tenth of the quotients that the formula asks for, which no grade passes."""
    for _, alike in itertools.groupby(limits.pairs(), lambda pair: pair.tooth_sum):
        if group.back_gear:
            stages = [(Choice(two), DIRECT) for two in itertools.product(list(alike), repeat=2)]
        else:
            stages = [tuple(Choice((pair,)) for pair in each) for each in itertools.combinations(alike, group.pairs)]
        step = phi.power(group.characteristic)
        for stage in stages:
            if all(abs(faster.ratio / slower.ratio / step - 1) < 0.1 for slower, faster in itertools.pairwise(stage)):
                yield stage


def keeps_pins(request, drive):
    phi, slowest = drive.gearbox.bands.speeds.phi, [stage[0] for stage in drive.candidate.teeth]
    powers = [math.log(choice.ratio, phi.exact) for choice in slowest]
    wanted = [round(power) for power in powers] if request.whole_powers else request.lowest
    least, most = request.input_range or (0, math.inf)
    return (
        all(pin in (None, choice.pairs[0].tooth_sum) for pin, choice in zip(request.sums, slowest, strict=False))
        and all(pin is None or abs(own - pin) <= 0.5 / phi.stride for pin, own in zip(wanted, powers, strict=False))
        and least <= drive.ratio * request.motor_speed <= most
    )


def every_drive(request, chooser, along, links):
    """All that keep the limits, the pins and the rules, and meet a grade."""
    phi, limits, groups = chooser.speeds.phi, request.profile.limits, request.geared(along).groups
    constants = [in_series(*each) for each in itertools.product(*(own.choices for own in request.links(links, False)))]
    ratios, steps = np.array([each.ratio for each in constants]), [phi.power(each.characteristic) for each in groups]
    for stages in itertools.product(*(every_group(group, phi, limits) for group in groups)):
        if request.layout.ruled and request.profile.rules.breaches(stages, steps):
            continue
        gearbox = chooser.gearbox(Candidate(along, stages, links))
        if links:
            near = np.abs(gearbox.errors(ratios)).max(axis=1) < 7
            drives = gearbox.through(list(itertools.compress(constants, near))) if near.any() else []
        else:
            drives = gearbox.most_accurate
        for drive in drives:
            if drive.accurate and 2 * drive.merit.error <= limits.max_scatter + 1e-9 and keeps_pins(request, drive):
                yield drive


def by_brute_force(answer):
    request, best = answer.request, answer.recommended
    chooser, sizer = Chooser(request, best.speeds), Sizer(request.sizing, request.profile)
    drives = [sized(drive, sizer, shelter=False) for drive in every_drive(request, chooser, best.along, best.links)]

    def key(drive):
        stages = [[pair for choice in stage for pair in choice.pairs] for stage in drive.drive.stages]
        tie = [teeth for pairs in stages if pairs for teeth in (pairs[0].tooth_sum, *(pair.driving for pair in pairs))]
        return standing(drive, request.order()), tie

    return min(drives, key=key), len(drives)


def coarse(step, **limits):
    """Limits that leave one gear in so many, and so few enough drives to size them all."""
    return {"forbidden_teeth": [teeth for teeth in range(18, 121) if teeth % step]} | limits


USUAL = {"first": 250, "phi": 1.41, "formula": "2x2", "motor": 1440, "power": 7.5, "limits": coarse(5, max_sum=110)}
ONE_GROUP = {"phi": 1.26, "formula": "3", "limits": coarse(3, max_sum=100)}
SMALL = {
    "a pair": {},
    "three groups": {"formula": "2x2x2", "first": 125, "motor": None, "limits": coarse(6, max_sum=110)},
    "a pair that steps up": {"first": 710, "formula": "2", "motor": 480, "power": 3},
    "fast pitch lines": {"first": 1400, "motor": 2880, "power": 22},
    "no motor": {"motor": None, "first": 100},
    "no constant pair": {"constant": False, "motor": 1000, "grade": "normal-1", "limits": coarse(3, max_sum=84)},
    "any belt": {"belt": True, "formula": "2", "first": 500, "limits": coarse(6, max_sum=90)},
    "given pulleys": {"belt": "140/280", "first": 180, "limits": coarse(3, max_sum=84)},
    "pulleys that are too small": {"belt": "80/160", "first": 180, "limits": coarse(3, max_sum=84)},
    "two pairs": {"first": 80, "phi": 2, "formula": "2", "power": 1.5, "limits": coarse(5, max_sum=85)},
    "a motor's curve": {"motor": "examples/mill-motor.csv"},
    "two speeds": {"motor": "720/1440", "phi": 2, "formula": "2x2", "first": 250, "limits": coarse(4, max_sum=100)},
    "a back gear": {"phi": 2, "formula": "2x(1+1)", "first": 125, "power": 3},
    "overlap": {"phi": 1.58, "formula": "2(1)2(1)", "first": 160},
    "a split block": ONE_GROUP | {"phi": 1.12, "limits": coarse(2, max_sum=90)},
    "compact": ONE_GROUP | {"layout": "compact"},
    "the textbook's layout and grade": {"layout": "textbook", "grade": "textbook"},
    "accuracy first": {"prefer": "accuracy"},
    "accuracy first, within a grade": {"phi": 2, "first": 180, "motor": 960, "prefer": "accuracy", "grade": "normal-1"},
    "pinned sums and ratios": {"sums": "-,90", "lowest": "-1,-", "limits": coarse(3, max_sum=90)},
    "a pinned input": {"input_range": "600..900"},
    "a pinned input with no motor": {"input_range": "600..900", "motor": None, "limits": coarse(4, max_sum=100)},
    "whole powers": {"whole_powers": True},
    "given modules": {"module": "3 2.5 4"},
    "a soft steel, at full power throughout": {"steel": "through", "design_speed": 250},
    "a lopsided band": {"profile": "din804"},
    "two powers": {"motor": "720/1440", "power": "4.5/7", "phi": 2, "limits": coarse(4, max_sum=100)},
    "a given seat": {"spindle": 110},
    "no spindle": {"profile": "feeds", "power": 0.75},
}


@pytest.mark.parametrize("name", SMALL)
def test_brute_force_finds_the_same_drive(name, monkeypatch):
    monkeypatch.setattr(Prices, "is_needless", lambda *_: False)  # or a drive with no link may take the winner's place
    answer = design(**USUAL | SMALL[name])
    best, count = by_brute_force(answer)
    assert count >= 5 and answer.proved == (name != "two pairs")
    assert written(answer.recommended.drive) == written(best.drive)


def real_reserve(rater, pair, torque, speed, hours):
    rise = max(pair.ratio, 1)
    return math.log(rater.rate(Load(torque / rise, speed * rise, hours)).reserve(R40.sizing))


@pytest.mark.parametrize("steel", R40.steels, ids=lambda steel: steel.name)
def test_the_quick_rating_is_the_real_one(steel, monkeypatch):
    for name in ("running", "_spring_running", "_life"):  # as plain Python, which spares a compile
        monkeypatch.setattr(quickly, name, getattr(quickly, name).py_func)
    modules, chance = R40.sizing.modules, random.Random(21)
    limits = replace(R40.limits, forbidden_teeth=tuple(coarse(3)["forbidden_teeth"]))
    strengths, quick = quickly.strengths_of(steel, R40.sizing, limits, modules), quickly.log_reserve.py_func
    for pair in chance.choices(limits.pairs(), k=200):
        at = chance.randrange(len(modules))
        torque, speed, hours = (10 ** chance.uniform(0, 4.5) for _ in range(3))
        rater = Rater(mesh_of(modules[at], (min(pair), max(pair))), steel, R40.sizing)
        real = [real_reserve(rater, pair, torque / faster, speed * faster, hours) for faster in (1, 1.02, 1.05)]
        assert quick(strengths, at, *pair, (torque, speed, speed), hours) == pytest.approx(real[0], abs=1e-11)
        # The bounds count on these: no speed of a range bears more, and the reserve grows no faster than this.
        assert max(real) <= quick(strengths, at, *pair, (torque / 1.05, speed, speed * 1.05), hours) + 1e-11
        assert real[-1] - real[0] <= bounds.MOST_GAIN * math.log(1.05)


def test_a_search_that_runs_out_of_work_says_so(monkeypatch):
    monkeypatch.setattr(powered, "BUDGET", powered.BUDGET._replace(work=1))
    answer = design(45, phi=1.41, steps=12, motor=1440, power=7.5)
    assert not answer.proved and "best found" in answer.reason and answer.recommended.sizing.centre_distances > 445.25


def test_a_belt_that_carries_the_load_comes_first():
    best = design(31.5, phi=1.26, steps=18, motor=1440, power=15, belt=True).recommended
    assert best.sizing.belt.fits and (best.sizing.belt.section.name, min(best.sizing.belt.pulleys)) == ("B", 200)


def ordinary_requests(count, seed):
    chance = random.Random(seed)
    while count:
        stride, steps, first = chance.choice([4, 6]), chance.randint(6, 22), chance.randrange(40, 100, 2)
        if R40.series.at(first + stride * (steps - 1)).nominal <= 2000:
            power, count = chance.choice([1.5, 2.2, 3, 4, 5.5, 7.5, 11]), count - 1
            yield R40.series.at(first).nominal, R40.series.phi(stride).name, steps, power


@pytest.mark.parametrize(("first", "phi", "steps", "power"), list(ordinary_requests(12, seed=21)))
def test_an_ordinary_request_gets_a_sound_drive(first, phi, steps, power):
    answer = design(first, phi=phi, steps=steps, motor=1440, power=power)
    best, prices = answer.recommended, R40.merit
    assert best.verdict.grade and best.sizing.fits and not any(too_fast(best.drive, best.verdict))
    assert max(stage.velocity for stage in best.sizing.stages) <= prices.max_velocity
    assert answer.proved == (best.links < 2)
