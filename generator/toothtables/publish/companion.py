"""The chapters of the companion volume, which are also a section of the site."""

import importlib.util

from toothtables.edition import Edition
from toothtables.publish.language import Language
from toothtables.publish.rendering import Chapter


def companion_chapters(edition: Edition, lang: Language) -> list[Chapter]:
    if not edition.companions:
        return []
    names = [f"toothtables.publish.{name}" for name in ("bound", "change_gears", "planetary", "axis")]
    subjects = [importlib.import_module(name) for name in names if importlib.util.find_spec(name)]
    return [chapter for subject in subjects for chapter in subject.chapters(edition, lang)]
