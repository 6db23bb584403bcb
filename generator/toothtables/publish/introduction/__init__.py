"""The chapters that the site, the introductory volume and the desk handbook share."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Literal

from markupsafe import Markup

from toothtables.drives.assignment import Work
from toothtables.drives.drawing import walls_of
from toothtables.publish.introduction import auxiliary, belts
from toothtables.publish.introduction.chooser import choices
from toothtables.publish.introduction.example import papers_example, sized_example, worked_example
from toothtables.publish.introduction.ready import ready_example
from toothtables.publish.introduction.shafts import UNIT_SPAN, ShaftTables
from toothtables.publish.range_boxes import range_box_chapter
from toothtables.publish.torque import in_parts, three_digits, torque_chapter
from toothtables.tables.catalogue import Entry, has_textbook
from toothtables.tables.edition import Edition
from toothtables.typesetting.diagrams import Scheme, speed_chart, structural_grid
from toothtables.typesetting.diagrams.shafts import shaft_names
from toothtables.typesetting.language import Language
from toothtables.typesetting.rendering import Chapter, render

_Place = Literal["site", "introduction", "desk"]

_REFERENCE = ("assignment", "series", "constant-pairs", "torque", "shafts", "belt", "method")
_DESK = ("using", "ready", "reading", "example", *_REFERENCE)
_ALL = ("using", "ready", "example", "formulas", *_REFERENCE, "pinions", "sources")


def introduction_chapters(edition: Edition, lang: Language, pages: Mapping[Entry, int] | None = None) -> list[Chapter]:
    """For print, `pages` has each plain formula's page in its volume. Without it, the chapters link to the site."""
    chapters = _chapters(
        edition,
        lang,
        "site" if pages is None else "introduction",
        _ALL,
        pages=pages,
        choices=choices(edition),
        paper=papers_example(),
        **auxiliary.pinions(edition.profile),
    )
    chapters.insert([each.slug for each in chapters].index("method"), range_box_chapter(edition.profile, lang))
    return chapters


def desk_chapters(edition: Edition, lang: Language) -> list[Chapter]:
    """All that a reader of the desk handbook needs beside its tables. They refer to no other chapter."""
    return _chapters(edition, lang, "desk", _DESK)


def _chapters(edition: Edition, lang: Language, place: _Place, slugs: Sequence[str], **own: Any) -> list[Chapter]:
    profile = edition.profile
    example, torque = worked_example(edition), torque_chapter(profile, lang)
    every_title = {
        "using": lang.gettext("How to use the tables"),
        "ready": lang.gettext("Ready drives"),
        "reading": lang.gettext("How to read a page"),
        "example": lang.gettext("A worked example"),
        "formulas": lang.gettext("Choosing a formula"),
        "assignment": lang.gettext("From the work to the speeds and the motor"),
        "series": lang.gettext("The series and the grades"),
        "constant-pairs": lang.gettext("Constant pairs by ratio"),
        torque.slug: torque.title,
        "shafts": lang.gettext("Shafts, walls and bearings"),
        "belt": lang.gettext("The V-belt"),
        "method": lang.gettext("The method and its terms"),
        "pinions": lang.gettext("The pinion’s teeth by tooth sum"),
        "sources": lang.gettext("Completeness, sources and misprints"),
    }
    titles = {slug: every_title[slug] for slug in slugs if slug != "ready" or edition.ready}
    sized = sized_example(example, profile) if example else None
    context = {
        "edition": edition,
        "profile": profile,
        "has_textbook": has_textbook(profile),
        "place": place,
        "see": partial(_reference, titles, lang, place),
        "example": example,
        "sized": sized,
        "ready": example and ready_example(edition, example, sized),
        "drills": Work((15, 50), (5, 25)),
        "motor_powers": in_parts(sorted({motor.power for motor in profile.assignment.motors})),
        "three_digits": partial(three_digits, lang),
        "shaft_tables": ShaftTables(profile),
        "unit_span": UNIT_SPAN,
        "module_parts": in_parts(profile.sizing.modules),
        "belt_tables": belts.BeltTables(profile),
        "belt_speeds": belts.SPEEDS,
        "belt_ratios": belts.RATIOS,
        "walls_of": walls_of,
        "kinematic_scheme": partial(Scheme, lang=lang, block_gap=profile.rules.block_gap),
        "shaft_names": partial(shaft_names, lang=lang),
        "structural_grid": partial(structural_grid, lang=lang),
        "speed_chart": partial(speed_chart, lang=lang),
        **auxiliary.ranges(edition),
        **auxiliary.series(edition),
        **auxiliary.constant_pairs(profile),
        **own,
    }
    return [
        torque if slug == torque.slug else Chapter(slug, title, render(f"chapters/{slug}.html", lang, **context))
        for slug, title in titles.items()
    ]


def _reference(titles: Mapping[str, str], lang: Language, place: _Place, slug: str) -> Markup:
    title = lang.pgettext("chapter reference", "“{title}”").format(title=titles[slug])
    if place == "site":
        return Markup('<a href="{}.html">{}</a>').format(slug, title)
    word = lang.pgettext("chapter reference", "p.")
    return Markup('<a class="see" href="#{}" data-page-word="{}">{}</a>').format(slug, word, title)
