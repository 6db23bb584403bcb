"""The search for the smallest set, against published figures and against trying every set in plain Python."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations, product

import numpy as np
import pytest

from toothtables.companions.change_gears.exhaustive import Sweep
from toothtables.companions.change_gears.greedy import greedy_pick
from toothtables.companions.change_gears.layout import Pick, fit_of
from toothtables.companions.change_gears.mechanisms import Mechanism
from toothtables.companions.change_gears.request import Request
from toothtables.companions.change_gears.smallest import counting_bound, smallest_set
from toothtables.companions.change_gears.stocks import Stock, log_limits, most_steps, offsets, stocks_of
from toothtables.standards.loading import load_profile

TWO, THREE, FOUR, ONE_PAIR, TWO_PAIRS = Mechanism
ALL_THE_WORK = 10**12
# Mechanism, pairs, the consecutive steps known to be reached without ratio limits, and an exponent that is enough.
CONSECUTIVE_STEPS = [
    (THREE, 2, 4, 8),
    (THREE, 3, 8, 8),
    (THREE, 4, 16, 8),
    (THREE, 5, 25, 11),
    (THREE, 6, 37, 16),
    (FOUR, 3, 8, 8),
    (FOUR, 4, 27, 8),
    (FOUR, 5, 56, 13),
]


def asked(profile, mechanism, stride, steps, first=None, **limits):
    limits = replace(profile.feed_limits, **limits)
    return Request.of(profile, limits, mechanism, profile.series.phi(stride), steps, first)


def in_two_planes(setting):
    (_, z2), (z3, z4), (z5, _) = setting
    return z2 + z5 + 4 < z3 + z4


def assert_sound(found):
    """Everything that a set promises, from its teeth alone."""
    request, limits = found.request, found.request.limits
    assert len(found.settings) == request.steps
    for setting in found.settings:
        assert len(setting) == request.mechanism.meshes
        assert not Counter(teeth for pair in setting for teeth in pair) - Counter(found.gears)
        assert all(limits.min_ratio <= a / b <= limits.max_ratio for a, b in setting)
        assert request.mechanism.quadrant or {a + b for a, b in setting} == {found.tooth_sum}
        if request.mechanism is TWO_PAIRS:
            (z1, z2), (z3, z4) = setting
            assert z1 + z2 >= z3 + request.clearance and z3 + z4 >= z2 + request.clearance
        if request.mechanism is FOUR and request.planes == 2:
            assert in_two_planes(setting)
    assert min(found.gears) >= limits.min_teeth and not set(found.gears) & set(limits.forbidden_teeth)
    assert max(found.gears) <= request.max_gear if request.mechanism.quadrant else found.tooth_sum <= limits.max_sum
    speeds = [found.input_speed * math.prod(a / b for a, b in setting) for setting in found.settings]
    errors = [100 * (speed - term.standard) / term.exact for speed, term in zip(speeds, request.terms, strict=True)]
    assert sorted(set(speeds)) == speeds
    assert errors == pytest.approx(found.errors)
    assert max(errors) + min(errors) == pytest.approx(2 * request.centre, abs=1e-9)
    assert max(errors) - min(errors) <= limits.max_scatter + 1e-9


def test_39_feeds_need_14_gears_on_three_shafts(r40):
    found = smallest_set(asked(r40, THREE, 2, 39))
    assert_sound(found)
    assert (len(found.gears), found.status) == (14, "proved least")
    assert round(found.scatter, 2) <= 4.22


def test_the_exponents_2_6_6_7_8_9_12_spread_by_4_22_on_a_sum_of_119(r40):
    request = asked(r40, THREE, 2, 39)
    (stock,) = stocks_of(replace(request, tooth_sum=119))
    small = [round(119 / (1 + request.phi.power(exponent))) for exponent in (12, 9, 8, 7, 6, 6, 2)]
    pick = Pick(stock, tuple(stock.pieces.index((119 - teeth, teeth)) for teeth in small))
    assert round(fit_of(request, pick, 5.2).scatter, 2) == 4.22


def ideal_exponents(profile, mechanism, pairs, steps, largest):
    """Exponents, in half steps up to the largest, of exact pairs that give so many consecutive steps."""
    limit = 1.01 * profile.series.phi(1).power(largest)
    request = asked(profile, mechanism, 1, steps, min_ratio=1 / limit, max_ratio=limit, max_scatter=0.01)
    request = replace(request, planes=3)  # these pairs stand for ratios, and have no one tooth sum
    exponents = [half / 2 for half in range(2 * largest, -1, -1)]
    stock = Stock(tuple((round(1e8 * request.phi.power(e)), 10**8) for e in exponents), *log_limits(request.limits))
    found = Sweep(request, [stock], pairs).best(0.01, ALL_THE_WORK, first_will_do=True)
    return found and [exponents[place] for place in found.pick.places]


def longest_run(exponents, meshes):
    sums = {sum(way) for some in combinations(exponents, meshes) for way in product(*((e, -e) for e in some))}
    return max(next(steps for steps in range(99) if start + steps not in sums) for start in sums)


@pytest.mark.parametrize(("mechanism", "pairs", "steps", "largest"), CONSECUTIVE_STEPS)
def test_consecutive_steps_of_exact_pairs(r40, mechanism, pairs, steps, largest):
    assert longest_run(ideal_exponents(r40, mechanism, pairs, steps, largest), mechanism.meshes) >= steps
    assert pairs > 4 or not ideal_exponents(r40, mechanism, pairs, steps + 1, largest)


def test_six_exact_pairs_reach_39_steps(r40):
    assert longest_run([2, 2, 3, 4, 12, 15], 2) == 39
    assert longest_run(ideal_exponents(r40, THREE, 6, 39, 15), 2) == 39


@pytest.mark.parametrize(("mechanism", "pairs", "steps", "largest"), CONSECUTIVE_STEPS)
def test_whole_teeth_reach_as_many_steps(r40, mechanism, pairs, steps, largest):
    found = smallest_set(replace(asked(r40, mechanism, 1, steps), planes=3), effort=2 if steps > 50 else 1)
    assert_sound(found)
    assert len(found.gears) <= 2 * pairs


def plain_ratios(request, pieces):
    low, high, meshes = request.limits.min_ratio, request.limits.max_ratio, request.mechanism.meshes
    if request.mechanism.quadrant:
        settings = [list(zip(z[::2], z[1::2], strict=True)) for z in permutations(pieces, 2 * meshes)]
        if meshes == 2:
            gap = request.clearance
            settings = [[(a, b), (c, d)] for (a, b), (c, d) in settings if a + b >= c + gap and c + d >= b + gap]
    else:
        settings = [way for pairs in permutations(pieces, meshes) for way in product(*((p, p[::-1]) for p in pairs))]
        settings = [way for way in settings if meshes < 3 or request.planes == 3 or in_two_planes(way)]
    return sorted({math.prod(a / b for a, b in way) for way in settings if all(low <= a / b <= high for a, b in way)})


def plain_meets(request, ratios, scatter):
    """If any input speed will do, so will one that puts some ratio on the lower edge of some step."""
    if len(ratios) < request.steps:
        return False
    middle, half = np.array([(t.standard + t.exact * request.centre / 100, t.exact / 200) for t in request.terms]).T
    speeds = np.outer(np.outer(middle - half * scatter, 1 / np.array(ratios)), ratios)
    return (np.abs(speeds[:, :, None] - middle) <= half * (scatter + 1e-9)).any(axis=1).all(axis=1).any()


def plain_sets(request, count):
    limits = request.limits
    if request.mechanism.quadrant:
        stocks = [range(limits.min_teeth, request.max_gear + 1)]
    else:
        sums = range(limits.max_sum + 1)
        stocks = [[(z, total - z) for z in range(limits.min_teeth, total // 2 + 1)] for total in sums]
    return (pieces for stock in stocks for pieces in combinations_with_replacement(stock, count))


@cache
def small_cases():
    r40, din = load_profile("r40"), load_profile("din804")
    tight = {"min_teeth": 14, "max_sum": 46, "min_ratio": 0.47, "max_ratio": 1.7}
    loose = tight | {"min_teeth": 8}
    return [
        *(asked(r40, TWO, stride, steps, **tight) for stride, steps in [(2, 5), (2, 8), (4, 5), (6, 4)]),
        *(asked(r40, THREE, stride, steps, **tight) for stride, steps in [(2, 4), (2, 9), (2, 12), (4, 7), (6, 6)]),
        *(asked(r40, FOUR, stride, steps, **tight) for stride, steps in [(2, 8), (4, 8)]),
        asked(r40, THREE, 2, 9, first=49, **tight),
        asked(r40, THREE, 4, 6, first=47, max_scatter=3, **tight),
        asked(din, THREE, 1, 8, first=23, **tight),
        *(replace(asked(r40, ONE_PAIR, 2, steps, **loose), max_gear=19) for steps in (6, 9)),
        *(replace(asked(r40, TWO_PAIRS, 4, steps, **loose), max_gear=16, clearance=9) for steps in (5, 7)),
    ]


@pytest.mark.parametrize("request_", small_cases(), ids=lambda each: f"{each.mechanism}-{each.phi}-{each.steps}")
def test_against_every_set(request_):
    found = smallest_set(request_)
    assert_sound(found)
    assert found.proved
    count = len(found.pieces)
    assert counting_bound(request_) <= count

    def any_meets(count, scatter):
        return any(plain_meets(request_, plain_ratios(request_, each), scatter) for each in plain_sets(request_, count))

    assert not any_meets(count - 1, request_.max_scatter)
    # A sweep that loses a set would prove too much: it must reach the most accurate of all.
    best = Sweep(request_, stocks_of(request_), count).best(request_.max_scatter, ALL_THE_WORK)
    assert any_meets(count, best.scatter)
    assert not any_meets(count, best.scatter * 0.998)


@pytest.mark.parametrize("mechanism", [TWO, THREE, FOUR])
@pytest.mark.parametrize("stride", [2, 4, 6])
def test_the_bound_on_steps_is_what_unlimited_gears_give(r40, mechanism, stride):
    def reached(steps):
        request = replace(asked(r40, mechanism, stride, steps, min_teeth=8, max_sum=23), planes=3)
        every = (mechanism.meshes * stock.pieces for stock in stocks_of(request))
        return any(plain_meets(request, plain_ratios(request, pieces), 5.2) for pieces in every)

    most = most_steps(asked(r40, mechanism, stride, 60, min_teeth=8, max_sum=23))
    assert reached(max(most - 1, 1))
    assert not reached(most + 1)


def test_a_proof_that_ran_out_of_work_is_not_claimed(r40):
    found = smallest_set(asked(r40, TWO_PAIRS, 2, 39))
    assert_sound(found)
    assert found.at_least == 6 < len(found.gears)
    assert found.status == "best found"


def test_a_sweep_can_be_taken_up_again(r40):
    request = asked(r40, THREE, 4, 12, max_sum=70)
    whole, parts = (Sweep(request, stocks_of(request), 4) for _ in range(2))
    best, stops = None, 0
    while not parts.finished:
        best, stops = parts.best(best.scatter * 0.999 if best else 5.2, 20_000) or best, stops + 1
    assert stops > 10
    assert best.pick == whole.best(5.2, ALL_THE_WORK).pick


def test_a_series_at_the_very_limits_is_built_step_by_step(r40):
    request = asked(r40, FOUR, 6, 22)
    picks = (greedy_pick(request, stock, at) for stock in stocks_of(request) if len(at := offsets(request, stock)))
    assert fit_of(request, next(filter(None, picks)), 5.2)
    assert_sound(smallest_set(request))


@pytest.mark.parametrize("mechanism", Mechanism)
def test_the_profile_is_followed_and_the_answer_repeats(r40, mechanism):
    limits = {"min_teeth": 22, "max_sum": 101, "max_scatter": 3.0, "forbidden_teeth": tuple(range(23, 90, 4))}
    request = replace(asked(r40, mechanism, 2, 10, first=45, **limits), max_gear=80, clearance=40)
    found = smallest_set(request)
    assert_sound(found)
    assert smallest_set(request) == found


def test_a_third_plane_lets_three_like_pairs_mesh_at_once(r40):
    request = asked(r40, FOUR, 6, 24)
    assert smallest_set(request) is None
    assert not all(map(in_two_planes, smallest_set(replace(request, planes=3)).settings))


def test_one_ratio_never_serves_two_steps(r40):
    assert_sound(smallest_set(asked(r40, THREE, 1, 12, max_scatter=9)))


def test_more_effort_is_never_worse(r40):
    less, more = (smallest_set(asked(r40, THREE, 4, 12), effort) for effort in (1, 2))
    assert (len(more.gears), more.scatter) <= (len(less.gears), less.scatter)
