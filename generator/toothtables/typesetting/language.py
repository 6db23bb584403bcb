"""The reader's language: its words, from the catalogues in each subject's `locale/`, and its way of writing numbers."""

from collections.abc import Iterator
from functools import cache
from gettext import c2py

from babel import Locale
from babel.messages.catalog import Message
from babel.messages.plurals import get_plural
from babel.messages.pofile import read_po
from babel.numbers import get_decimal_symbol

from toothtables.common.figures import plain
from toothtables.common.resources import PACKAGE

SOURCE_LANGUAGE = "en"
LANGUAGES = (
    SOURCE_LANGUAGE,
    *sorted(folder.name for folder in (PACKAGE / "typesetting/locale").iterdir() if folder.is_dir()),
)


def catalogue_messages(code: str) -> Iterator[Message]:
    for path in sorted(PACKAGE.glob(f"**/locale/{code}/*.po")):
        with path.open("rb") as file:
            yield from (message for message in read_po(file, locale=code) if message.id)


class Language:
    """Has gettext's methods, so that Jinja2 can use it and Babel can find the strings."""

    def __init__(self, code: str) -> None:
        self.code = code
        self.own_name = str(Locale.parse(code).get_display_name()).capitalize()
        self._point = get_decimal_symbol(code)
        self._plural = c2py(get_plural(code).plural_expr)
        self._words = {
            (message.context, message.id if isinstance(message.id, str) else message.id[0]): message.string
            for message in catalogue_messages(code)
        }

    def pgettext(self, context: str | None, message: str) -> str:
        found = self._words.get((context, message))
        return found if found and isinstance(found, str) else message

    def gettext(self, message: str) -> str:
        return self.pgettext(None, message)

    def ngettext(self, singular: str, plural: str, count: int) -> str:
        forms = self._words.get((None, singular))
        if forms and not isinstance(forms, str):
            return forms[self._plural(count)]
        return singular if count == 1 else plural

    def number(self, value: float | str, digits: int | None = None, sign: bool = False) -> str:
        """A number with `digits` decimals, or as a nameplate shows it, with a true minus sign.

        >>> language("ru").number(31.5), language("en").number(-1.22, 3), language("en").number(-0.001, 2, sign=True)
        ('31,5', '−1.220', '0.00')
        """
        value = float(value)
        figures = plain(abs(value)) if digits is None else f"{abs(value):.{digits}f}"
        mark = "" if float(figures) == 0 else "−" if value < 0 else "+" if sign else ""
        return mark + figures.replace(".", self._point)

    def count(self, value: int) -> str:
        """A large whole number, in groups of three.

        >>> language("en").count(305583), language("ru").count(1800)
        ('305,583', '1800')
        """
        if value < 10_000:
            return str(value)
        return f"{value:,}" if self._point == "." else f"{value:,}".replace(",", "\N{NO-BREAK SPACE}")

    def band(self, low: float, high: float) -> str:
        """A grade as its band of errors.

        >>> language("ru").band(-1.4, 1.4), language("en").band(-2, 3)
        ('±1,4', '−2…+3')
        """
        if low == -high:
            return f"±{self.number(high)}"
        return f"{self.number(low, sign=True)}…{self.number(high, sign=True)}"

    def grade(self, name: str) -> str:
        """A grade's name. Those of the built-in profiles are translated, and a user's own stay as typed.

        >>> language("ru").grade("precise-3"), language("en").grade("precise-3")
        ('точный-3', 'precise-3')
        """
        known = {
            "normal": self.pgettext("grade", "normal"),
            "raised": self.pgettext("grade", "raised"),
            "precise": self.pgettext("grade", "precise"),
            "especially-precise": self.pgettext("grade", "especially-precise"),
            "gears": self.pgettext("grade", "gears"),
            "with-motor": self.pgettext("grade", "with-motor"),
        }
        kind, _, level = name.rpartition("-")
        return f"{known[kind]}-{level}" if kind in known and level.isdecimal() else known.get(name, name)

    def rule(self, name: str) -> str:
        """The name of a rule of the practical layout."""
        return {
            "slow early shafts": self.pgettext("rule", "slow early shafts"),
            "sliding block": self.pgettext("rule", "sliding block"),
            "reduce late": self.pgettext("rule", "reduce late"),
            "shaft clearance": self.pgettext("rule", "shaft clearance"),
        }[name]

    def title(self, own: str) -> str:
        """An edition's title: the profile's own, or else the built-in one."""
        return own or self.gettext("Tooth-number tables for gearboxes")


@cache
def language(code: str) -> Language:
    return Language(code)
