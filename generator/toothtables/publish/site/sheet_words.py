"""What the finder's scripts say of one drive: its verdict, its warnings, and the mistakes in typed teeth."""

from typing import Any

from toothtables.typesetting.language import Language


def sheet_words(lang: Language) -> dict[str, Any]:
    return {**_verdict(lang), **_typed_teeth(lang), "cautions": _cautions(lang)}


def _verdict(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "motor": lang.pgettext("finder", "Motor"),
        "belt": lang.pgettext("finder", "Belt’s pulleys"),
        "andBelt": _("{gears} and a belt"),
        "atRpm": _("{speed} rpm"),
        "kilowatts": _("{power} kW"),
        "fastest": _("Fastest shaft"),
        "verdict": lang.pgettext("finder", "Verdict"),
        "meets": _("the speeds are within the loosest grade, {grade} ({low} … {high} %)"),
        "misses": _("the speeds miss even the loosest grade, {grade} ({low} … {high} %)"),
        "unsound": _("This drive is unsound."),
        "tooFast": _("Shaft {shaft} turns at {speed} rpm, faster than both the motor and the spindle."),
        "unsized": _("The modules and clearances are not yet checked. Give the motor’s power to check them."),
        "unsizedBelt": _(
            "The modules, the clearances and the belt are not yet checked. Give the motor’s power to check them."
        ),
        "balance": _("A step’s actual speed, in rpm, is {factors} times its pairs in mesh."),
        "noMotor": _("With no motor given, the first shaft is taken at the speed that balances the errors."),
        "giveMotor": _("Give the motor’s speed, to get a drive with its constant pair"),
        "irregular": _("Your teeth"),
        "toRecommended": _("The recommended drive for these speeds"),
    }


def _typed_teeth(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "badStages": _("The teeth could not be read"),
        "notPair": _("“{text}” is not a pair. Write whole numbers, driving/driven, like 29/40."),
        "impossibleGear": _("{text} has an impossible gear. Give tooth numbers from 1 to {most}."),
        "impossiblePulley": _("{text} has an impossible pulley. Give diameters from 1 to {most} mm."),
        "unusualStage": _(
            "Here a stage is a pair, one belt like Ø125/Ø250, a group of pairs, or a back gear like 1 24/57*26/55. "
            "The command checks any other."
        ),
        "noGroup": _("No stage has a choice of pairs. Put each group on its own line, like 24/48, 30/42, 36/36."),
        "tooManyStages": _("A drive has at most {stages} stages and {paths} paths. Take a part at a time."),
        "wildSpeeds": _("These teeth give speeds that no machine has. Check the pairs and the motor’s speed."),
        "teethNeedMotor": _("Give the motor’s speed too."),
        "teethNeedSeries": _("To name the series, give its first speed and either its last speed or φ."),
        "takeNearest": _("Take the nearest standard series"),
        "takeAsBelt": _("Take it for a belt’s pulleys"),
        "twoModules": _(
            "Unless it is mistyped, one centre distance takes two modules, its own to the other as {own} to {other}."
        ),
        "shiftOrModule": _("Unless it is mistyped, one centre distance takes a profile shift, or a module of its own."),
        "changeLink": _("What would help: {new} in place of {old}. That alone gives errors of {errors}, {grade}."),
        "addLink": _(
            "What would help: the constant pair {new} after the motor. That alone gives errors of {errors}, {grade}."
        ),
        "checkItSo": _("Check it so"),
        "seriesAssumed": _("No speeds were given, so the drive is judged against the nearest standard series."),
    }


def _cautions(lang: Language) -> dict[str, str]:
    """By the names of the rules, and the kinds of `drives/cautions.py`."""
    _ = lang.gettext
    return {
        "odd_sum": _("In group {shafts}, {pair} has a tooth sum of {found}, against {allowed}."),
        "pulleys": _("{pair} is taken for gears, of {found} teeth in all."),
        "odd_slip": _("Belt {shafts} has the factor {found}, where a usual slip leaves {allowed}."),
        "slow early shafts": _("Group {shafts} is not the last, and has a ratio of {found}, above {allowed}."),
        "sliding block": _(
            "In group {shafts}, neighbouring driving gears are {found} teeth apart. One block needs {allowed}."
        ),
        "reduce late": _("Group {shafts} has a lowest ratio of {found}, where the group before it allows {allowed}."),
        "shaft clearance": _(
            "Group {shafts} has a tooth sum of {found}. A gear of its neighbour needs {allowed} to clear the shaft."
        ),
        "min_teeth": _("Stage {shafts} has a gear with z = {found}, where the least allowed is {allowed}."),
        "forbidden_teeth": _("Stage {shafts} has tooth numbers that cannot be cut: {figures}."),
        "max_sum": _("Stage {shafts} has a tooth sum of {found}, above {allowed}."),
        "min_ratio": _("Stage {shafts} has a ratio of {found}, below {allowed}."),
        "max_ratio": _("Stage {shafts} has a ratio of {found}, above {allowed}."),
        "min_pulley": _("Belt {shafts} has a pulley of {found} mm, below {allowed} mm."),
        "max_pulley": _("Belt {shafts} has a pulley of {found} mm, above {allowed} mm."),
        "split_block": _(
            "Split the block of group {shafts}: its driving gears are less than {allowed} teeth apart, and cannot "
            "slide as one."
        ),
        "tips_touch": _(
            "Turn the tips of the block of group {shafts} down a little, to let it pass its mates: two of its gears "
            "differ by no more than {allowed} teeth."
        ),
        "other_input": _("With the first group driven at {speed} rpm, the same groups meet the grade {grade}."),
        "fast_shaft": _("Shaft {shaft} is fast: {speed} rpm, above {allowed}."),
        "not_balanced": _("The errors are not balanced: their middle is {found} %."),
        "unreached": _("No path gives these speeds: {figures}."),
    }
