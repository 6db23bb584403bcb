"""The chapter on range boxes for variable-speed motors."""

from toothtables.kinematics.range_box import Demand, SpeedRange
from toothtables.standards.profile import Profile
from toothtables.strength.shafts import torque
from toothtables.typesetting.diagrams.power import power_chart
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import Chapter, render

_EXAMPLE = Demand(base=1500, top=4500, design_speed=150, last=3000)
_FIRST, _POWER = 30, 7.5


def range_box_chapter(profile: Profile, lang: Language) -> Chapter:
    demand, count = _EXAMPLE, _EXAMPLE.ranges_needed
    lowest = _FIRST * demand.base / demand.design_speed
    ratios = [speed / demand.base for speed in demand.nominal_speeds(count)]
    ranges = [SpeedRange(ratio, lowest * ratio, demand.base * ratio, demand.top * ratio) for ratio in ratios]
    body = render(
        "chapters/range-boxes.html",
        lang,
        profile=profile,
        demand=demand,
        first=_FIRST,
        power=_POWER,
        motor_lowest=lowest,
        ranges=ranges,
        torque=torque,
        chart=power_chart(ranges, count * [_POWER], _FIRST, demand.last, lang),
    )
    return Chapter("range-boxes", lang.gettext("Range boxes for variable-speed motors"), body)
