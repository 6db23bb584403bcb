"""Belts as courses and makers print them: `belt 126/256`, `⌀126/⌀256`, `3.8875/9.875 in`."""

import re

from toothtables.common.figures import plain
from toothtables.common.problems import InputError

FIGURE = r"(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)"
_INCH = 25.4

# Each word becomes one sign that clings to its figure, so that spaces part only choices and stages.
_WORDS = {
    r"(?:v-)?(?:belt|ремень)\b\s*:?\s*|(?:belt|ремень)(?=\d)": "§",
    r"[⌀ø∅]\s*": "⌀",
    r"\s*(?:in(?:ch(?:es)?)?\b\.?|дюйм\w*|″)": "″",
    r"\s*(?:mm|мм)\b": "㎜",
}
_DECIMAL_COMMA = re.compile(
    r"(?<=[§⌀])(?<!/⌀)\d+,\d+(?=[″㎜]?/)|(?<=/⌀)\d+,\d+(?![\d./])|(?<![\d./])\d+,\d+(?=/[\d.,]+[″㎜])|\d+,\d+(?=[″㎜])"
)
_PAIR = re.compile(rf"(?<![\d./])(§?⌀?)({FIGURE})([″㎜]?)/(⌀?)({FIGURE})([″㎜]?)")
_OWN_FACTOR = re.compile(rf"(?:[^()]*\)[″㎜]?)?\*{FIGURE}(?![\d./])")
_LAST_FACTOR = re.compile(rf"\*{FIGURE}$")
_SIGN = re.compile("[§⌀″㎜]")


def with_signs(text: str) -> str:
    """
    >>> with_signs("Belt: 3,8875 / 9,875 in; Ø 126/Ø256,5")
    '§3.8875/9.875″; ⌀126/⌀256.5'
    """
    for words, sign in _WORDS.items():
        text = re.sub(words, sign, text, flags=re.IGNORECASE)
    return _DECIMAL_COMMA.sub(lambda figure: figure[0].replace(",", "."), re.sub(r"\s*/\s*", "/", text))


def as_belts(stage: str, slip: float, place: str) -> str:
    """A stage with each marked pair in millimetres, and beside a factor: its own, or that for a `slip` in per cent.

    The word belt holds for the choices after it. A unit, or a factor at the end, holds for those before it.

    >>> [as_belts(with_signs(text), 1.5, "") for text in ("belt 126/256*20/40", "belt 4/10 2.5/10 in*1")]
    ['126/256*0.985*20/40', '101.6/254*1 63.5/254*1']
    """
    if not _SIGN.search(stage):
        return stage
    if doubt := re.search(r"(?<![\d./*])\d+,\d+/", stage):
        raise InputError(f"{place}: the comma in {doubt[0][:40]!r} may be a decimal comma. Write a decimal point.")

    def belt(pair: re.Match[str]) -> str:
        before, after = stage[: pair.start()], stage[pair.end() :]
        units = re.findall("[″㎜]", pair[0] + after)
        if not (_SIGN.search(pair[0]) or (("§" in before or units) and not before.endswith("*"))):
            return pair[0]
        pulleys = (plain(float(size) * (_INCH if units[:1] == ["″"] else 1)) for size in (pair[2], pair[5]))
        last = _LAST_FACTOR.search(after)
        factor = "" if _OWN_FACTOR.match(after) else last[0] if last else f"*{plain(1 - slip / 100)}"
        return "/".join(pulleys) + factor

    return _SIGN.sub("", _PAIR.sub(belt, stage))
