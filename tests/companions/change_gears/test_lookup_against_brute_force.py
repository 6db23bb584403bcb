"""The lookup and the gear to buy, against every way of taking gears from the set one after another."""

import math
import random
from fractions import Fraction
from itertools import pairwise, permutations

import pytest

from toothtables.companions.change_gears import lookup
from toothtables.companions.change_gears.lathe import Lathe, Position
from toothtables.companions.change_gears.lookup import Lookup
from toothtables.companions.change_gears.mounting import mounting_faults
from toothtables.companions.change_gears.pitch import parse_pitch
from toothtables.companions.change_gears.thread_chart import thread_chart, worst
from toothtables.kinematics.teeth import Pair

SIZES = [20, 24, 25, 30, 36, 40, 48, 50, 60, 71, 80, 100, 120, 127]


def some_lathe(dice, gears, sizes=SIZES):
    sums = tuple((dice.randint(50, 90), dice.randint(130, 230)) for _ in range(3))
    gearbox = tuple(Position(n, Fraction(ratio)) for n, ratio in enumerate(["1", "5/6", "2"], 1))
    return Lathe(
        gears=tuple(dice.choices(sizes, k=gears)),
        clearance=dice.choice([0, 15, 15, 30]),
        meshes=dice.choice([(1,), (2,), (3,), (3,), (1, 2), (1, 2, 3), (1, 2, 3)]),
        first_gear=dice.choice([None, None, 40, 54]),
        between=dice.choice([(0, math.inf), (0, math.inf), (0.245, 2.05)]),
        gearbox=dice.choice([(), gearbox]),
        lead_screw=parse_pitch("3", ""),
        planes=dice.choice([2, 2, 3]),
        **dice.choice([{}, {"sums": sums}]),
        **dice.choice([{}, {}, {"reach": (164, 2400)}, {"reach": (dice.randint(100, 300), dice.randint(300, 400))}]),
        **dice.choice([{}, {}, {"first_gears": (30, 60)}, {"max_gear": 90}]),
    )


def with_an_idler(lathe, bought=()):
    fixed = (lathe.first_gear,) if lathe.first_gear else ()
    for taken in set(permutations(lathe.gears + bought, 3 - len(fixed))) if 1 in lathe.meshes else ():
        a, idler, b = fixed + taken
        if (
            a + b + 4 < lathe.reach[0] <= a + 2 * idler + b <= lathe.reach[1]
            and all(low <= gear + idler <= high for gear, (low, high) in zip((a, b), lathe.sums, strict=False))
            and lathe.between[0] <= a / b <= lathe.between[1]
            and (fixed or lathe.first_gears[0] <= a <= lathe.first_gears[1])
            and max(taken) <= lathe.max_gear
        ):
            yield ((a, b),), idler


def every_train(lathe, bought=()):
    fixed = (lathe.first_gear,) if lathe.first_gear else ()
    yield from (pairs for pairs, _ in with_an_idler(lathe, bought))
    for length in lathe.meshes:
        for taken in set(permutations(lathe.gears + bought, 2 * length - len(fixed))):
            teeth = fixed + taken
            pairs = tuple(zip(teeth[::2], teeth[1::2], strict=True))
            if (
                all(a + b >= c + lathe.clearance and c + d >= b + lathe.clearance for (a, b), (c, d) in pairwise(pairs))
                and all(low <= a + b <= high for (a, b), (low, high) in zip(pairs, lathe.sums, strict=False))
                and all(lathe.between[0] <= a / b <= lathe.between[1] for a, b in pairs)
                and (length < 3 or lathe.planes == 3 or teeth[1] + teeth[4] + 4 < teeth[2] + teeth[3])
                and lathe.reach[0] <= sum(teeth) <= lathe.reach[1]
                and (fixed or lathe.first_gears[0] <= teeth[0] <= lathe.first_gears[1])
                and max(taken) <= lathe.max_gear
            ):
                yield pairs


def sides(pairs):
    return tuple(tuple(sorted(side)) for side in zip(*pairs, strict=True))


def ratios(lathe, trains):
    """With the number of pairs, for each choice of driving gears, driven gears and position."""
    return [
        (Fraction(math.prod(driving), math.prod(driven)) * position.ratio, len(driving))
        for driving, driven in set(map(sides, trains))
        for position in lathe.positions
    ]


@pytest.mark.parametrize("seed", range(60))
def test_the_best_settings(seed, monkeypatch):
    dice = random.Random(seed)
    monkeypatch.setattr(lookup, "_AT_ONCE", dice.choice([50, 500_000]))
    lathe = some_lathe(dice, 8)
    trains, search = set(every_train(lathe)), Lookup(lathe)
    every, idlers = ratios(lathe, trains), set(with_an_idler(lathe))
    for wanted in Fraction(dice.randint(1, 300), 97), Fraction(1, 2), Fraction(1), Fraction(1, 900), Fraction(900):
        ranked = sorted((abs(ratio - wanted), length) for ratio, length in every)
        for count in 1, 7:
            found = search.best(wanted, count)
            assert [(abs(each.ratio - wanted), len(each.pairs)) for each in found] == ranked[:count]
            assert all(each.pairs in trains for each in found)
            for each in found:
                assert each.idler == min((idler for pairs, idler in idlers if pairs == each.pairs), default=0)
            assert len({(sides(each.pairs), each.position) for each in found}) == len(found)


@pytest.mark.parametrize("seed", range(40))
def test_a_given_setting_has_a_fault_exactly_where_it_cannot_be_mounted(seed):
    dice = random.Random(seed)
    lathe = some_lathe(dice, 7)
    trains = set(every_train(lathe))
    for _ in range(400):
        teeth = dice.sample([*lathe.gears, dice.choice(SIZES)], 2 * dice.randint(1, 3))
        teeth[0] = dice.choice([teeth[0], *3 * [lathe.first_gear or teeth[0]]])
        setting = tuple(map(Pair, teeth[::2], teeth[1::2]))
        assert (not mounting_faults(lathe, setting)) == (setting in trains)


@pytest.mark.parametrize("seed", range(16))
def test_the_gear_to_buy(seed):
    dice = random.Random(seed)
    lathe = some_lathe(dice, 5, [45, 48, 50, 55, 60, 64, 72, 80])
    threads = [parse_pitch(name, "") for name in dice.sample(["1", "1.5", "2.5", "3", "11tpi", "19tpi", "m1"], 3)]
    chart = thread_chart(lathe, threads, fewest_teeth=45)
    if chart is None:
        assert not list(every_train(lathe))
        return

    def errors(*bought):
        given = [float(ratio) for ratio, _ in ratios(lathe, every_train(lathe, bought))]
        return [100 * min(abs(ratio / float(thread.mm / 3) - 1) for ratio in given) for thread in threads]

    assert [abs(line.error) for line in chart.lines] == pytest.approx(errors(), abs=1e-9)
    after = {teeth: errors(teeth) for teeth in range(45, min(lathe.max_gear, 127) + 1)}
    best = min(after, key=lambda teeth: (round(max(after[teeth]), 9), round(sum(after[teeth]), 9)))
    if max(after[best]) < max(errors()) - 1e-9:
        assert chart.purchase.teeth == best
        assert abs(worst(chart.purchase.lines).error) == pytest.approx(max(after[best]), abs=1e-9)
    else:
        assert chart.purchase is None
