"""Letters in a profile's own words that the handbooks cannot draw."""

from dataclasses import astuple

from markupsafe import escape

from toothtables.publish.handbook.faces import lacking
from toothtables.standards.profile import Profile
from toothtables.typesetting.pdf import pdf_bytes, typeset, warn_of_boxes


def warn_of_letters(profile: Profile) -> None:
    """Once for the whole edition, where each volume would say the same."""
    words = " ".join([profile.title, profile.name, profile.series.name, *astuple(profile.imprint)])
    if lacking(words):  # these may still be found in the system's fonts
        pdf_bytes(typeset(f"<p>{escape(words)}</p>"))
    grades = "".join(grade.name for grade in profile.grading.grades)
    warn_of_boxes(lacking(grades), "Name the grades in Latin, Greek or Cyrillic letters.")
