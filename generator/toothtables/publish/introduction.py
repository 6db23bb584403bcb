"""The chapters of the introductory volume, which are also a section of the site."""

from toothtables.edition import Edition
from toothtables.publish.language import Language
from toothtables.publish.rendering import Chapter, render


def introduction_chapters(edition: Edition, lang: Language) -> list[Chapter]:
    """The slugs are: using, method, example, formulas, series, pinions, constant-pairs, sources."""
    return [
        Chapter(
            "method",
            lang.gettext("The method and its terms"),
            render("chapters/method.html", lang, profile=edition.profile),
        )
    ]
