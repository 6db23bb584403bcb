"""The grade that a drive is asked to meet, and the textbook tolerance that it is held to besides."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from toothtables.common.problems import InputError
from toothtables.kinematics.drive import Verdict
from toothtables.kinematics.grades import Grade
from toothtables.kinematics.series import Phi, Term
from toothtables.kinematics.structure import usual_ratio
from toothtables.kinematics.tolerance import TEXTBOOK, Tolerance, textbook_grade, textbook_tolerance
from toothtables.reading.typed import folded
from toothtables.standards.profile import Profile
from toothtables.standards.typed import parse_grade


def asks_textbook(text: str, profile: Profile) -> bool:
    """Whether a typed grade is the textbook tolerance. A profile's own grade of that name wins."""
    return folded(text) == TEXTBOOK and all(folded(grade.name) != TEXTBOOK for grade in profile.grading.grades)


def asked_grade(text: str, profile: Profile, phi: Phi | None, place: str = "--grade") -> Grade:
    """One of the profile's grades, or the textbook tolerance at a φ. Judge by it with `Verdict.meets`."""
    if not asks_textbook(text, profile):
        try:
            return parse_grade(text, profile.grading, place)
        except InputError as problem:
            also = f" Or ask for the textbook tolerance, as {TEXTBOOK}." if asks_textbook(TEXTBOOK, profile) else ""
            raise InputError(f"{problem}{also}") from None
    if phi is None:
        raise InputError(f"{place}: the textbook tolerance depends on φ, and one speed has none. Give more speeds.")
    return textbook_grade(phi, profile.textbook.tolerance)


def phi_of(verdict: Verdict, profile: Profile, terms: Sequence[Term] = ()) -> Phi | None:
    """The φ that sets the tolerance. `terms` are the drive's; readings have those of their steps alone."""
    return usual_ratio(terms or list(dict.fromkeys(step.term for step in verdict.steps)), profile.phis)


def tolerance_of(verdict: Verdict, profile: Profile, terms: Sequence[Term] = ()) -> Tolerance | None:
    phi = phi_of(verdict, profile, terms)
    return textbook_tolerance(verdict.steps, phi, profile.textbook.tolerance) if phi else None


def tolerance_record(tolerance: Tolerance | None) -> dict[str, Any] | None:
    """The JSON's `textbook_tolerance`."""
    return None if tolerance is None else asdict(tolerance) | {"met": tolerance.met}


def accuracy_lines(verdict: Verdict, tolerance: Tolerance | None) -> list[tuple[str, str]]:
    """The errors and the grade as the short answers give them: each line's label and its text."""
    errors = f"from {verdict.w_min:+z.4f} to {verdict.w_max:+z.4f} %, a scatter of {verdict.scatter:.4f} %"
    grade = verdict.grade.with_band if verdict.grade else "none"
    if tolerance:
        grade += f"; {'meets' if tolerance.met else 'misses'} the textbook tolerance of ±{tolerance.limit:g} %"
    return [("errors", errors), ("grade", grade)]


def tolerance_text(tolerance: Tolerance, phi: Phi) -> str:
    """
    >>> tolerance_text(Tolerance(2.6, 2.616), Phi(4, 40))
    'misses the tolerance of ±2.6 % at φ 1.26: the worst speed is 2.6160 % off its nominal'
    """
    return (
        f"{'meets' if tolerance.met else 'misses'} the tolerance of ±{tolerance.limit:g} % at φ {phi}: "
        f"the worst speed is {tolerance.worst:.4f} % off its nominal"
    )
