"""What the finder's scripts say. They fill in the {names} and set the result as text, never as HTML."""

from typing import Any

from babel import Locale

from toothtables.drives.assignment import working_words
from toothtables.kinematics.limits import Rule
from toothtables.publish.site.sheet_words import sheet_words
from toothtables.standards.profile import Profile
from toothtables.typesetting.language import Language


def speeds(count: int, lang: Language) -> str:
    return _speeds(count, lang).format(count=count)


def _speeds(count: int, lang: Language) -> str:
    return lang.ngettext("{count} speed", "{count} speeds", count)


def first_words(lang: Language) -> dict[str, str]:
    """What the page may have to say before `finder_words` have come."""
    _ = lang.gettext
    return {
        "notLoaded": _("The file {file} did not load. Check the connection, or that the whole site was copied."),
        "retry": _("Try again"),
        "stopped": _("The search was stopped."),
    }


def finder_words(profile: Profile, lang: Language) -> dict[str, Any]:
    plural = Locale.parse(lang.code).plural_form
    return {
        "speeds": {plural(count): _speeds(count, lang) for count in range(1, 6)},
        "gears": {plural(count): lang.ngettext("{count} gear", "{count} gears", count) for count in range(1, 6)},
        "series": profile.series.name or lang.gettext("this edition’s series"),
        "rules": {rule: lang.rule(rule) for rule in Rule},
        "columns": {
            "practical": lang.pgettext("column", "Practical"),
            "textbook": lang.pgettext("column", "Textbook"),
            "compact": lang.pgettext("column", "Compact lower bound"),
        },
        "steels": steel_names(profile, lang),
        **_request(lang),
        **_options(lang),
        **_assignment(lang),
        **_search(lang),
        **_offers(lang),
        **_advice(lang),
        **_tables(lang),
        **_sheet(lang),
        **sheet_words(lang),
    }


def steel_names(profile: Profile, lang: Language) -> dict[str, str]:
    """A heat treatment is translated, and a steel's own name stays as typed."""
    treatments = {
        "case-hardened": lang.pgettext("sizing sheet", "case-hardened"),
        "induction-hardened": lang.pgettext("sizing sheet", "induction-hardened"),
        "nitrided": lang.pgettext("sizing sheet", "nitrided"),
        "through-hardened": lang.pgettext("sizing sheet", "through-hardened"),
    }
    return {steel.name: treatments.get(steel.name, steel.name) for steel in profile.steels}


def _request(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "notSpeed": _("“{text}” is not a speed. Type a number from {least} to {most}."),
        "notSteps": _("“{text}” is not a number of speeds. Type a whole number, 2 or more."),
        "notPhi": _("“{text}” is not a series ratio. Type a number above 1 and up to 10, or take one of these:"),
        "notTeeth": _("“{text}” cannot be a limit on teeth. Type a whole number from {least} to {most}."),
        "notRatio": _("“{text}” cannot be a limit on a ratio. Type a number or a fraction from {least} to {most}."),
        "noPair": _(
            "No pair has at least {min_teeth} teeth a gear, a tooth sum up to {max_sum} and a ratio from {min_ratio} "
            "to {max_ratio}. Widen the limits."
        ),
        "clear": _("Clear the limits"),
        "notTerm": _("{speed} is not a term of {series}, so the answer is for the nearest, {taken}."),
        "between": _("No standard series has exactly these figures, so the answer is for the nearest: {miss}."),
        "takenOther": _("The nearest series, {nearest}, has no practical drive. The answer is for the next: {miss}."),
        "missesLast": _("its last speed is {miss} % off {asked}"),
        "missesPhi": _("its φ is {miss} % off {asked}"),
        "twoReadings": _("{text} may have a decimal mark or a thousands mark. Which do you mean?"),
        "readAs": _("{text} is read as {speed}."),
        "notOneSpeed": _("“{text}” is not one speed. A two-speed or variable-speed motor needs the command."),
        "install": _("Install the command"),
        "instead": _("Or take {other}"),
        "notRising": _("The last speed, {last}, must be above the first, {first}."),
        "swap": _("Swap them"),
        "noFit": _("These four figures do not agree. Each of these keeps three of them:"),
        "needFirst": _("Give the first (lowest) speed too, or start from one of these:"),
        "choose": _("Choose the range"),
        "chooseHow": _("Give two of the last speed, the number of speeds and φ, or take one of these:"),
        "range": _("{speeds} from {first} to {last}, φ {phi}"),
        "tooMany": _("A formula has at most {most} steps. The nearest ranges that the tables hold:"),
        "tooCoarse": _("These speeds would step by more than φ 10. The nearest ranges that the tables hold:"),
        "noFormula": _("“{text}” is not a formula for these speeds."),
        "groupTooWide": _("A group of this formula would span {span}, and the limits on ratios allow {limit}."),
        "notLabel": _(
            "“{text}” is not a row’s label. A label is φ, formula, first speed, then P, T or C and the size."
        ),
        "noRow": _("This table has no row {label}."),
    }


def _options(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "notPower": _("“{text}” is not a power. Type it like 7.5 or 10 hp, from {least} to {most} kW."),
        "notSteel": _("This edition has no steel “{text}”. Take one of these:"),
        "notDesignSpeed": _(
            "The design speed, {speed}, is above the last speed. Give a speed of the spindle, from {first} to {last}."
        ),
        "notWalls": _("“{text}” is not a number of inner walls. Type a whole number from 0 to {most}."),
        "notSpindle": _("“{text}” is not a spindle’s seat. Type its diameter, from {least} to {most} mm, or “shaft”."),
        "beltNeedsMotor": _("A belt needs the motor’s speed. Give that too."),
        "withoutBelt": _("Search without the belt"),
        "withoutCourse": _("Search without the course rules"),
        "wholePowers": _("Every group’s ratios are near whole powers of φ."),
        "courseTable": _("Under the course rules, the table has only textbook rows with whole powers of φ."),
        "tableLacksPower": _(
            "This table takes no account of the power: its rows have the fewest teeth. Small pinions need large "
            "modules, so in millimetres its rows are usually larger than the drive recommended for your power."
        ),
        "toPowered": _("The drive for this power"),
        "tableLacksBelt": _("A table’s rows have a constant pair in place of the belt."),
    }


def _assignment(lang: Language) -> dict[str, Any]:
    _ = lang.gettext
    return {
        "working": working_words(lang),
        "notCuttingSpeed": _(
            "“{text}” is not a cutting speed. Type it like 30, 15..50 or 50..160 ft/min, from {least} to {most} m/min."
        ),
        "notDiameter": _("“{text}” is not a diameter. Type it like 25, 5..25 or 1/4..1 in, from {least} to {most} mm."),
        "wrongWayRound": _("The range “{text}” is the wrong way round. Give the smaller figure first."),
        "needBothCutting": _("The speeds follow from cutting speeds and diameters together. Give both."),
        "noRangeOfWork": _("These cutting data give {first} to {last} rpm, which is no gearbox’s range. Check them."),
        "workAndSpeeds": _("The cutting data give the first and last speeds, and you have typed others."),
        "byTheWork": _("Go by the cutting data"),
        "byTheSpeeds": _("Go by the speeds"),
        "workMisfits": _("At this φ the work needs about {needed} speeds, not {steps}. Keep one of the two:"),
        "polesNeedPower": _("A motor’s speed depends on its power too. Give that, or the power at the tool."),
        "notPoles": _("The table has no motor with “{text}” poles. Choose them from the list."),
        "beyondTheMotors": _(
            "The motor must give {needed} kW, and the table ends at {most} kW. Give your own motor’s speed and power."
        ),
        "twoMotors": _("The motor is to be chosen from the table, and you have typed another."),
        "byTheTable": _("Take the standard motor"),
        "byYourMotor": _("Take my own"),
    }


def _search(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "searched": _("Searched in this browser."),
        "limits": _(
            "Limits, all inclusive: teeth from {min_teeth}, tooth sum up to {max_sum}, ratios from {min_ratio} to "
            "{max_ratio}, scatter up to {max_scatter} %."
        ),
        "textbookLimits": _("Textbook rows: teeth from {min_teeth}, ratios from {min_ratio} to {max_ratio}."),
        "forbidden": _("Tooth numbers left out: {teeth}."),
        "pairInside": _("The teeth were searched together with one constant pair, for a motor at {speed} rpm."),
        "fittedAfter": _("The teeth were searched first, among those that two pairs can drive from {speed} rpm."),
        "twoLinksSearched": _("No teeth meet a grade through one constant pair from this motor, so two are in series."),
        "crowded": _(
            "A group has too many sets of teeth within these limits for a browser to hold. Narrow the limits."
        ),
        "noWorker": _("This browser could not run the search. The stored tables still open."),
        "noGearbox": _("No gearbox found for {range}"),
        "noneFits": _(
            "Every formula of up to {groups} groups has a group that is wider than the limits on ratios allow, "
            "even with overlap or a back gear."
        ),
        "noTeeth": _("No teeth within the limits give these speeds."),
        "noTeethForMotor": _(
            "No teeth within the limits give these speeds from a motor at {speed} rpm, through one link or two."
        ),
        "pairAfterBelt": _("No teeth meet a grade through the belt alone, so a constant pair follows it."),
        "linkForTheLoad": _("No drive of one constant link was found that carries the load, so this has two."),
    }


def _offers(lang: Language) -> dict[str, Any]:
    _ = lang.gettext
    return {
        "limitNames": {
            "min_teeth": _("teeth from {value}"),
            "max_sum": _("a tooth sum up to {value}"),
            "min_ratio": _("ratios from {value}"),
            "max_ratio": _("ratios up to {value}"),
        },
        "theMotor": _("the motor’s speed of {speed} rpm"),
        "theBelt": _("the belt"),
        "theCourse": _("the course rules"),
        "theTextbook": _("the textbook limits"),
        "binds": _("What stands in the way: {causes}."),
        "bindTogether": _("These stand in the way together, and easing one is not enough: {causes}."),
        "allow": _("Allow {limit}"),
        "withoutMotor": _("Search without the motor"),
        "withoutConditions": _("Search by the speeds alone"),
        "nearest": _("Change the request, or take one of these:"),
        "trying": _("Trying which of the nearest requests have a gearbox…"),
        "nothingNear": _("None of the nearest requests has a gearbox."),
        "inPlaceOf": _("{limit} in place of your {typed}"),
        "textbookForCompact": _("the textbook layout in place of the compact one"),
        "courseOverrules": _("The course rules are stricter than your own, so the search takes {limits}."),
        "textbookOverrules": _("The textbook limits are stricter than your own, so the search takes {limits}."),
    }


def _advice(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "best": lang.pgettext("finder", "Recommended"),
        "bestFound": _("Recommended: the best found, though a smaller drive may exist"),
        "bestUnsound": _("The nearest found"),
        "notRecommended": _("Not recommended: it cannot be sized for this power"),
        "leastBad": _("Nothing meets a grade. This comes nearest"),
        "constant": lang.pgettext("finder", "Constant pair"),
        "teeth": _("Teeth"),
        "input": lang.pgettext("finder", "Input speed"),
        "errorsRange": lang.pgettext("finder", "Errors"),
        "tolerance": _("Textbook tolerance"),
        "toleranceMet": _("±{limit} % is met: the largest deviation is {worst} %"),
        "toleranceMissed": _("±{limit} % is not met: the largest deviation is {worst} %"),
        "onlyCompact": _("No teeth were found that keep all the rules of good design, so these are compact."),
        "openBest": _("Open the sheet"),
        "compared": _(
            "The order is: the fewest gears; no shaft too fast; the textbook tolerance; no split block, back gear or "
            "large group; then the least size for the grade. Each link gives a row’s size, the sum of its groups’ "
            "tooth sums, and its scatter, the range of its speeds’ errors."
        ),
        "formula": lang.pgettext("finder", "Formula"),
        "gearCount": lang.pgettext("finder", "Gears"),
        "bestGrade": lang.pgettext("finder", "Best grade"),
        "smallest": lang.pgettext("finder", "Best row"),
        "accurate": lang.pgettext("finder", "Most accurate"),
        "noRows": _("none in this layout"),
    }


def _tables(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "allFormulas": _("All formulas"),
        "wholeTable": _("The whole table"),
        "allSelections": _("All selections of this formula"),
        "shown": _("Rows shown: {shown} of {all}."),
        "allHidden": _("The filters hide every row."),
        "clearFilters": _("Clear the filters"),
        "noPractical": _("No teeth meet all the rules of the practical layout here, so the compact rows are shown."),
        "inTheWay": _("Rules in the way: {names}."),
        "front": _("Scatter against size"),
        "size": _("Size Σz"),
        "scatter": lang.pgettext("finder", "Scatter"),
        "score": lang.pgettext("finder", "Band needed"),
        "practical": lang.pgettext("finder", "practical"),
        "textbook": lang.pgettext("finder", "textbook"),
        "compact": lang.pgettext("finder", "compact"),
        "open": lang.pgettext("finder", "Open"),
        "whyBest": lang.pgettext("row", "best"),
        "whySmallest": _("smallest of the best grade"),
        "whyAccurate": _("most accurate"),
        "splitBlock": lang.pgettext("finder", "split the block"),
        "missesTolerance": _("outside the textbook tolerance"),
        "noGrade": lang.pgettext("finder", "no grade"),
    }


def _sheet(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "onStep": _("{error} % on step {step}"),
        "onShaft": _("{shaft}, at {speed} rpm"),
        "askMotor": _("Type the motor’s speed to get the constant pair, and the final errors and grade."),
        "unbalanced": _(
            "Even two pairs cannot bring this motor to the input speed {speed}. Change the motor, or add a belt."
        ),
        "twoLinks": _("With these teeth no single pair will do, so two are set in series."),
        "gradeLost": _("With this motor the drive misses the row’s grade, {grade}."),
        "searchTogether": _("Search the teeth and the pair together for this motor"),
        "smaller": lang.pgettext("neighbouring row", "Smaller"),
        "larger": lang.pgettext("neighbouring row", "More accurate"),
        "band": _("The errors by step, in the band of the grade {grade}"),
        "grid": lang.pgettext("finder", "Structural grid"),
        "chart": lang.pgettext("finder", "Ray diagram (speed chart)"),
        "errors": lang.pgettext("finder", "Error of each step"),
        "scheme": lang.pgettext("drawing", "Kinematic scheme"),
        "step": lang.pgettext("finder", "Step"),
        "error": lang.pgettext("finder", "Error"),
        "motorShaft": lang.pgettext("motor shaft", "M"),
        "block": lang.pgettext("sliding block", "B"),
        "rpm": lang.pgettext("drawing", "rpm"),
    }
