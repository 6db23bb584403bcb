"""What the finder needs to size a drive: the profile's figures, and the words that load with the first power."""

from dataclasses import asdict
from typing import Any

from toothtables.drives.sizing.belts import small_pulleys
from toothtables.drives.sizing.box import UNROUNDED_SERIES
from toothtables.standards.profile import Profile
from toothtables.standards.series import named_series
from toothtables.strength import geometry
from toothtables.strength.steel import AT_LONGEST_LIFE, LONGEST_LIFE
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import render


def sizing_settings(profile: Profile) -> dict[str, Any]:
    shaft_series, housing = profile.sizing.shaft_series, profile.housing
    diameters = None if shaft_series == UNROUNDED_SERIES else named_series()[shaft_series].terms
    return {
        "rack": {
            "pressure_angle": geometry.PRESSURE_ANGLE,
            "addendum": geometry.ADDENDUM,
            "dedendum": geometry.DEDENDUM,
            "root_radius": geometry.ROOT_RADIUS,
        },
        "sizing": asdict(profile.sizing) | {"shaft_series": diameters},
        "steels": [
            asdict(steel) | {"flank_life": steel.flank_life._asdict(), "root_life": steel.root_life._asdict()}
            for steel in profile.steels
        ],
        "longestLife": (LONGEST_LIFE, AT_LONGEST_LIFE),
        "room": asdict(profile.room),
        "housing": asdict(housing)
        | {
            "bearings": [each._asdict() for each in housing.bearings],
            "keys": [each._asdict() for each in housing.keys],
        },
        "beltRules": asdict(profile.belt_rules),
        "smallPulleys": small_pulleys(profile.belt),
    }


def sizing_words(profile: Profile, lang: Language) -> dict[str, Any]:
    """`sizingTables` alone is HTML."""
    _ = lang.gettext
    return {
        "sizingTables": render("site/sizing.html", lang, profile=profile),
        "modules": lang.pgettext("finder", "Modules"),
        "centreDistances": lang.pgettext("finder", "Centre distances"),
        "belts": lang.pgettext("finder", "V-belts"),
        "walls": lang.pgettext("finder", "Walls at"),
        "pulley": _("Pulley"),
        "strokes": _("From the motor on, the blocks’ strokes are {strokes} mm."),
        "interlock": _("In group {shafts}, an interlock must keep all blocks but one out of mesh."),
        "sheltered": _("A wall keeps a shaft away from a gear that would strike it, so that shaft must end there."),
        "millimetres": _("{text} mm"),
        "inAll": _("{sum} in all"),
        "beltSummary": _("{count} of section {section}, {length} mm long"),
        "preliminary": _("Stages count from the motor. The sizing is preliminary, and the sheet has its assumptions."),
        "sizingFails": _("the speeds meet a grade, but the sizing does not pass"),
        "noModule": lang.pgettext("finder", "No module serves."),
        "flank": lang.pgettext("stress", "contact"),
        "root": lang.pgettext("stress", "bending"),
        "governors": {
            "pitting": lang.pgettext("module set by", "pitting"),
            "root": lang.pgettext("module set by", "bending"),
            "rim": lang.pgettext("module set by", "a rim"),
            "clearance": lang.pgettext("module set by", "a clearance"),
            "least module": lang.pgettext("module set by", "the least module"),
        },
        "noRoom": _("No modules give every part room."),
        "teethTooFast": _("The pitch line of stage {shafts} runs at {speed} m/s, above {allowed}."),
        "tooManyBelts": _("It takes {count} belts of section {section}, and at most {allowed} fit."),
        "beltCarriesNothing": _("A belt of section {section} carries no power on these pulleys."),
        "pulleyTooSmall": _("A belt of section {section} needs a pulley of at least {allowed} mm."),
        "beltTooSlow": _("The belt runs at {speed} m/s, below {allowed}."),
        "beltTooFast": _("The belt runs at {speed} m/s, above {allowed}."),
        "otherBelt": _("Take a narrow or a ribbed belt, or a pair of gears in its place."),
        "remarks": _remarks(lang),
        "remedies": {
            "stronger": _("Try less power, a stronger steel, a higher design speed or more teeth on the pinion."),
            "slower": _("A slower shaft would help, or fewer teeth."),
        },
    }


def _remarks(lang: Language) -> dict[str, str]:
    _ = lang.gettext
    return {
        "pitting": _(
            "No module serves stage {shafts}: at {module} mm, which comes nearest, {pair} on step {step} has a safety "
            "against pitting of {found}, below {allowed}."
        ),
        "breakage": _(
            "No module serves stage {shafts}: at {module} mm, which comes nearest, {pair} on step {step} has a safety "
            "against breakage of {found}, below {allowed}."
        ),
        "resonance": _(
            "No module serves stage {shafts}: at {module} mm, which comes nearest, {pair} on step {step} runs too near "
            "resonance, at {found} of the resonant speed, above {allowed}."
        ),
        "no fit": _("The tooth sums of group {shafts} lie too far apart for one centre distance. Bring them closer."),
        "not rated": _("Stage {shafts} cannot be rated: its teeth are too few, or its contact ratio is not 1 to 2."),
        "no spline": _("No spline is large enough for shaft {shaft}. Try less power or a higher design speed."),
        "rim": _("The gear z = {teeth} of stage {shafts} has a rim of {found} mm on shaft {shaft}, under {allowed}."),
        "clearance": _("The gear z = {teeth} of stage {shafts} passes {found} mm from shaft {shaft}, under {allowed}."),
        "clash": _("The gear z = {teeth} of stage {shafts} strikes shaft {shaft}."),
        "two modules": _("Group {shafts} needs two modules: {pair} takes {found} mm, and the rest {allowed} mm."),
        "undercut": _("The gear z = {teeth} of {pair} is undercut. Give it more teeth."),
        "pointed tip": _("The gear z = {teeth} of {pair} has tips {found} mm thick, under {allowed}."),
        "low contact ratio": _("The pair {pair} has a contact ratio of {found}, below {allowed}."),
        "too few walls": _("The inner walls are limited to {allowed}, and the drive needs {found}."),
        "sag": _("The spindle sags by {found} of a module, above {allowed}. It needs a larger seat, or an inner wall."),
        "no bearing": _("No bearing in the table serves {allowed} mm on shaft {shaft}. It needs C = {found} kN."),
        "no key": _("The table of keys ends at {allowed} mm, and the seat on shaft {shaft} is {found} mm."),
        "short key": _(
            "A gear on shaft {shaft} needs {found} mm of key: even two are too short in a hub of {allowed}."
        ),
        "thin seat": _("The spindle’s seat of {found} mm is less than the {allowed} mm that its torque needs."),
    }
