"""A feed box's sheet is the sheet of any drive, in other words."""

from functools import cache

from toothtables.typesetting.language import Language, language


class _FeedLanguage(Language):
    def __init__(self, code: str) -> None:
        super().__init__(code)
        self._names, self._sentences = _names(language(code)), _sentences(language(code))

    def pgettext(self, context: str | None, message: str) -> str:
        own = next((text for start, text in self._sentences.items() if message.startswith(start)), None)
        return self._names.get(message) or own or super().pgettext(context, message)


@cache
def language_for(code: str, feeds: bool) -> Language:
    return _FeedLanguage(code) if feeds else language(code)


def _names(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "M": lang.pgettext("spindle", "S"),
        "rpm": _("mm/rev"),
        "n, rpm": _("s, mm/rev"),
        "n<sub>act</sub>": _("s<sub>act</sub>"),
        "n<sub>std</sub>": _("s<sub>std</sub>"),
        "Largest deviation |Δn|": _("Largest deviation |Δs|"),
        "Textbook tolerance [Δn]": _("Textbook tolerance [Δs]"),
        "Speed chart": _("Feed chart"),
        "Speed chart (ray diagram)": _("Feed chart (ray diagram)"),
        "Spindle speeds, rpm": _("Feeds, mm/rev"),
        "Number of speeds z": _("Number of feeds z"),
        "Paths to the spindle": _("Paths to the last shaft"),
        "Motor speed, rpm": _("Lead: the travel for one turn of the last shaft, mm"),
        "Speed of the input shaft, rpm": _("Feed with every ratio 1, mm/rev"),
        "Profile and series of speeds": _("Profile and series of feeds"),
        "Check of the spindle speeds": _("Check of the feeds"),
        "Actual and standard speeds, in rpm": _("Actual and standard feeds, in mm/rev"),
        "The groups, from the motor to the spindle": _("The groups, from the spindle on"),
        "Modules, from the motor on, mm": _("Modules, from the spindle on, mm"),
    }


def _sentences(lang: Language) -> dict[str, str]:
    """By how the sentence that each replaces begins."""
    _ = lang.gettext
    deviation = (
        "The largest deviation from a standard speed is %(worst)s %%: <b>the textbook tolerance of ±%(limit)s %% is"
    )
    return {
        "{count}-speed drive": _("Feed box with {count} feeds, {first}–{last} mm/rev"),
        "With no number of speeds given": _(
            "With no number of feeds given, φ is {usual} where that gives at least {least}, and otherwise {finer}."
        ),
        "The standard series has": _("The standard series has {steps} feeds from {first} to {last} mm/rev at φ {phi}."),
        "From the motor at": _("From a lead of {motor} mm to the feeds of {first} to {last} mm/rev."),
        "Speed range R": _("Feed range R<sub>s</sub> = s<sub>max</sub>/s<sub>min</sub>"),
        "%(phi)s is the nearest:": _("%(phi)s is the nearest: the feeds are not one geometric series"),
        "%(error)s %% on step %(step)s (": _("%(error)s %% on step %(step)s (%(speed)s mm/rev)"),
        "No speeds were specified": _("No feeds were specified, so the nearest standard series is taken."),
        "The nearest standard series is taken in place": _(
            "The nearest standard series is taken in place of these specified feeds: %(speeds)s mm/rev."
        ),
        "No motor was specified": _(
            "No lead was specified. The calculation starts at the input shaft, from the feed that balances the errors. "
            "The constant links from the spindle will add to the errors."
        ),
        f"{deviation} met": _(
            "The largest deviation from a standard feed is %(worst)s %%: <b>the textbook tolerance of ±%(limit)s %% is "
            "met.</b>"
        ),
        f"{deviation} not met": _(
            "The largest deviation from a standard feed is %(worst)s %%: <b>the textbook tolerance of ±%(limit)s %% is "
            "not met.</b>"
        ),
        "The number subtracted is": _("The number subtracted is the overlap: those paths repeat a feed."),
        "A ring marks a speed": _("A ring marks a feed that more than one path reaches."),
        "A pair is written driving/driven, and its ratio": _(
            "A pair is written driving/driven, and its ratio i is that quotient. Table %(table)s lists the pairs, "
            "figure %(scheme)s shows their arrangement, and figure %(chart)s how they make up each feed."
        ),
        "M is the motor,": _(
            "The box on the left is the drive from the spindle, with the feed that ratios of 1 would give. The last "
            "shaft turns the screw, or the rack’s pinion. A figure is a gear’s number of teeth, and a cross marks a "
            "gear fixed on its shaft. B1, B2, … are sliding blocks, in one arrangement that the teeth allow."
        ),
        "The lines lie at the standard speeds": _(
            "The lines lie at the standard feeds, and the points at the actual ones. A shaft’s point is the feed that "
            "it would give with every later ratio 1. Parallel rays are one pair. Under each column are its pairs, from "
            "the highest ray of a fan down, with their ratios as powers of φ."
        ),
        "By the equation of kinematic balance": _(
            "By the equation of kinematic balance, a step’s actual feed %(actual)s, for one turn of the spindle, is "
            "the lead times the ratios on its path."
        ),
        "The deviation of a speed from": _(
            "The deviation of a feed from its standard value %(standard)s must lie within the textbook tolerance:"
        ),
        "At this φ the tolerance is narrower": _(
            "At this φ the tolerance is narrower than the rounding of the standard feeds themselves."
        ),
        "Every speed in the table": _("Every feed in the table lies within the tolerance."),
        "The grade is judged by the error w. This": _(
            "The grade is judged by the error w. This profile measures a feed f = %(actual)s from the exact value g of "
            "its term of the series:"
        ),
        "The grade is judged by the error w %(paper)s": _(
            "The grade is judged by the error w %(paper)s. It measures a feed f = %(actual)s from the standard value "
            "h = %(standard)s, as a share of the exact, unrounded value g of that term of the series:"
        ),
        "A specified speed that is no term": _(
            "A specified feed that is no term of the series is its own standard and exact value: %(speeds)s."
        ),
        "The error is made up of": _(
            "The error is made up of the series’ rounding error, the error of the step’s pair in each group, and the "
            "error of the input N %(paper)s. N is the lead times the constant ratios. Its error is taken against "
            "N<sub>0</sub> = %(speed)s mm/rev, which would give step 1 its exact value."
        ),
        "<b>Another input speed.</b>": _(
            "<b>Another input.</b> With N = %(speed)s mm/rev, the same groups meet the grade %(grade)s."
        ),
        "<b>A shaft too fast.</b>": _(
            "<b>A shaft too fast.</b> Shaft %(shaft)s turns faster than both the spindle and the last shaft."
        ),
        "No path gives these speeds": _("No path gives these feeds: %(speeds)s."),
    }
