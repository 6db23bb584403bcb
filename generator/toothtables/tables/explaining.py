"""Why a formula has no tables, and why a table has no rows."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from toothtables.common.figures import plain
from toothtables.common.problems import NoAnswer
from toothtables.kinematics.formula import Formula
from toothtables.kinematics.limits import Layout, Limits, Rule, Rules
from toothtables.kinematics.series import Phi
from toothtables.search.fronts import front
from toothtables.search.question import Question
from toothtables.standards.profile import Profile
from toothtables.tables.catalogue import Entry, plain_formulas, steps_at
from toothtables.tables.wider import wider_formulas

REORDERED = (
    "Note: the order along the shafts changes no error, so these are the teeth of {formula}. "
    "The practical rules assume that formula's own order."
)
_NO_LIMIT = 10_000


def too_wide(formula: Formula, phi: Phi, limits: Limits) -> str | None:
    """The first group whose ratios would span more than the limits allow."""
    for number, group in enumerate(formula.groups, 1):
        if not limits.spans(group, phi):
            low, high = plain(limits.min_ratio), plain(limits.max_ratio)
            limit = f"1/{low}²" if group.back_gear else f"{high}/{low}"
            return (
                f"group {number} ({group.typeset}) spans φ^{group.span} = {phi.power(group.span):.4g}, "
                f"above the limit of {limit} = {limits.max_range(group):.4g}"
            )
    return None


def unbuildable(profile: Profile, phi: Phi, formula: Formula) -> str | None:
    """Why a formula cannot be built at a φ, and which formulas give as many steps."""
    cause = too_wide(formula, phi, profile.limits)
    if cause is None:
        return None
    return f"{formula} cannot be built at φ {phi}: {cause}. {_other_formulas(profile, phi, formula.steps)}"


def _other_formulas(profile: Profile, phi: Phi, steps: int) -> str:
    others = plain_formulas(profile, phi, steps)
    if not others and steps in steps_at(profile, phi):
        others = wider_formulas(profile, phi, steps)
    if others:
        return f"For {steps} steps use {', '.join(other.name for other in others)}."
    return (
        f"The catalogue has no formula for {steps} steps at this φ; "
        f"`toothtables design --first SPEED --phi {phi} --steps {steps}` tries others."
    )


def refuse_unlisted(
    profile: Profile, phis: Sequence[Phi], formulas: Sequence[Formula], listed: Sequence[Entry]
) -> None:
    """Say why one of some formulas is at none of some φ in the catalogue."""
    for formula in formulas:
        if not any(entry.formula == formula and entry.phi in phis for entry in listed):
            others = f" {_other_formulas(profile, phis[0], formula.steps)}" if len(phis) == 1 else ""
            unlisted = f"{formula} is not in the profile's catalogue. `toothtables table` and `design` answer for it."
            raise NoAnswer(unbuildable(profile, phis[0], formula) or unlisted + others)


def emptying_rules(question: Question) -> list[tuple[Rule, ...]]:
    """The smallest sets of rules without which an empty table has rows; none where its limits alone empty it."""
    question = replace(question, smallest_only=True)
    if not front(replace(question, layout=Layout.COMPACT)):
        return []
    for count in range(1, len(Rule) + 1):
        lifted = [
            rules
            for rules in combinations(Rule, count)
            if front(replace(question, rules=without_rules(question.rules, rules)))
        ]
        if lifted:
            return lifted
    return []


def rules_in_the_way(question: Question) -> list[Rule]:
    """Every rule of `emptying_rules`, once."""
    lifted = emptying_rules(question)
    return [rule for rule in Rule if any(rule in rules for rules in lifted)]


def without_rules(rules: Rules, lifted: tuple[Rule, ...]) -> Rules:
    return replace(
        rules,
        max_early_ratio=math.inf if Rule.SLOW_EARLY_SHAFTS in lifted else rules.max_early_ratio,
        block_gap=1 if Rule.SLIDING_BLOCK in lifted else rules.block_gap,
        reduce_late=_NO_LIMIT if Rule.REDUCE_LATE in lifted else rules.reduce_late,
        shaft_clearance=-_NO_LIMIT if Rule.SHAFT_CLEARANCE in lifted else rules.shaft_clearance,
    )


def describe_rule(rule: Rule, rules: Rules) -> str:
    figure = {
        Rule.SLOW_EARLY_SHAFTS: f"no group but the last has a ratio above {plain(rules.max_early_ratio)}",
        Rule.SLIDING_BLOCK: f"a block's driving gears differ by at least {rules.block_gap} teeth",
        Rule.REDUCE_LATE: f"a group's lowest ratio is at most {plain(rules.reduce_late)} times the one before",
        Rule.SHAFT_CLEARANCE: f"a gear clears the next shaft by {rules.shaft_clearance} teeth",
    }
    return f'"{rule}" ({figure[rule]})'


def describe_limits(limits: Limits) -> str:
    uncut = f" (not {', '.join(map(str, limits.forbidden_teeth))})" if limits.forbidden_teeth else ""
    return (
        f"at least {limits.min_teeth} teeth{uncut}, tooth sums up to {limits.max_sum}, ratios "
        f"{plain(limits.min_ratio)} to {plain(limits.max_ratio)}, scatter up to {plain(limits.max_scatter)} %"
    )


def why_empty(question: Question, profile: Profile) -> str:
    """What empties a table, as a sentence."""
    layout, limits = question.layout, question.limits
    wider = replace(question, layout=Layout.PRACTICAL, limits=profile.limits, smallest_only=True)
    if layout is Layout.TEXTBOOK and not front(wider):
        return f"The textbook table is empty, since the practical one is. {why_empty(wider, profile)}"
    lifted = emptying_rules(question) if layout.ruled else []
    if lifted:
        ways = [" together with ".join(describe_rule(rule, question.rules) for rule in rules) for rules in lifted]
        cause = f" because of the rule {', or equally '.join(ways)}"
    else:
        wide = too_wide(question.formula, question.phi, limits)
        cause = f": {wide or f'no teeth keep to the limits of {describe_limits(limits)}'}"
    other = Layout.PRACTICAL if layout is Layout.TEXTBOOK else Layout.COMPACT if lifted else None
    remedy = f" The {other} table has rows: see --layout {other}." if other else ""
    return f"The {layout} table is empty{cause}.{remedy}"
