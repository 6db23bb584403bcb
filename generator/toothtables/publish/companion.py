"""The chapters of the companion volume, which are also a section of the site."""

from toothtables.edition import Edition
from toothtables.publish import axis, bound, change_gears, planetary
from toothtables.publish.language import Language
from toothtables.publish.rendering import Chapter


def companion_chapters(edition: Edition, lang: Language) -> list[Chapter]:
    if not edition.companions:
        return []
    return [
        chapter for subject in (bound, change_gears, planetary, axis) for chapter in subject.chapters(edition, lang)
    ]
