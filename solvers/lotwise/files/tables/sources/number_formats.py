"""Formats that change what a number means: the code 417 as 00417, 0.25 as 25%, 14 as 14 days, and 3 as $3.00."""

import re
from dataclasses import dataclass
from functools import lru_cache

from lotwise.files.tables.numbers import CURRENCIES, has_currency_sign
from lotwise.files.tables.time_spans import span_in

BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"} | dict.fromkeys((5, 6, 7, 8, 42, 44), "$0")
"""Format codes by their numbers in xls and xlsx. 41 and 43 are left out, since they have no currency."""

_NAMED_FORMATS = {"percent": "0%", "currency": "$0", "euro currency": "€0", "standard": "0", "fixed": "0",
                  "scientific": "0", "general number": "0", "yes/no": "0", "true/false": "0"}  # fmt: skip
"""Format codes by the names that Excel writes in XML and HTML."""

_LONGEST_CODE = 255
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^]]*\]|general|e[-+]|.', re.IGNORECASE | re.DOTALL)
_DIGIT_PLACES = ("0", "#", "?", "general")
_PADDING = re.compile(r"00+|0+(-0+)+")
_PADDED = re.compile(r"0\d+|\d+(-\d+)+")
_CURRENCY_NAME = re.compile(f"{CURRENCIES}|rmb|rub|rp|руб|грн|лв|元|円|원")  # noqa: RUF001
_UNITS_IN_A_SPAN = re.compile(r"[^\W\d]\.?\s*(?:/|\s(?:per|pro|par|a)\s)", re.IGNORECASE)  # As in "kg/week".
_AS_ZEROS = str.maketrans("123456789", "0" * 9)


@dataclass(frozen=True)
class NumberFormat:
    percent: bool = False
    """Whether it shows a hundred times the number."""
    before: str = ""
    after: str = ""
    """What it shows round the digits, if that is a percent sign or a span of time."""
    padding: str = ""
    money: bool = False
    is_date: bool = False

    @property
    def makes_text(self) -> bool:
        return bool(self.before or self.after or self.padding)

    def text(self, number: float) -> str | None:
        """The number as text with its unit or padding, unrounded. None if the format adds no meaning."""
        if self.before or self.after:
            return self.before + _unmistakable(100 * number if self.percent else number) + self.after
        if self.padding and 0 <= number < 1e15 and number == int(number):
            return _padded(str(int(number)), self.padding)
        return None


PLAIN = NumberFormat()


@lru_cache(maxsize=4096)
def number_format(code: str) -> NumberFormat:
    tokens = _usual_section(_TOKEN.findall(_NAMED_FORMATS.get(code.casefold(), code[:_LONGEST_CODE])))
    signs = [token.lower() for token in tokens]
    if not {"d", "m", "y", "h", "s"}.isdisjoint(signs):
        return NumberFormat(is_date="d" in signs or "y" in signs)
    places = [position for position, sign in enumerate(signs) if sign in _DIGIT_PLACES]
    if not places:
        return PLAIN
    if _PADDING.fullmatch(zeros := "".join(map(_literal, tokens))):
        return NumberFormat(padding=zeros)
    before = "".join(map(_literal, tokens[: places[0]])).lstrip().rstrip(".")
    after = "".join(map(_literal, tokens[places[-1] + 1 :])).rstrip().lstrip(".,")
    names_currency = any(re.match(r"\[\$[^-\]]", token) for token in tokens)
    return _with_words(before, after, percent="%" in signs, money=names_currency)


def format_shown(number: float, shown: str, percent: bool) -> NumberFormat:
    """Infers a number's format from the text shown, for files that do not have the format's code."""
    if _PADDED.fullmatch(shown) and shown.replace("-", "").lstrip("0") == f"{number:.15g}":
        return NumberFormat(padding=shown.translate(_AS_ZEROS))
    return _format_like(shown[:_LONGEST_CODE].translate(_AS_ZEROS), percent)


@lru_cache(maxsize=4096)
def _format_like(zeros: str, percent: bool) -> NumberFormat:
    before, digit, rest = zeros.partition("0")
    if not digit:
        before = ""
    return _with_words(before.strip("-(.,").lstrip(), rest.rpartition("0")[2].rstrip().lstrip(".,"), percent)


def _with_words(before: str, after: str, percent: bool, money: bool = False) -> NumberFormat:
    words = f"{before} {after}"
    if percent or after.lstrip().startswith("%"):  # In quotes, the sign is shown but does not scale.
        span = after.rpartition("%")[2]
        return NumberFormat(percent, after="%" + (span if span_in(span) else ""))
    money = money or _has_currency(words)
    if span_in(words) and (money or not _UNITS_IN_A_SPAN.search(words)):
        return NumberFormat(before=before, after=after, money=money)
    return NumberFormat(money=money)


def _has_currency(words: str) -> bool:
    names = re.findall(r"[^\W\d]+", words.casefold())
    return has_currency_sign(words) or any(map(_CURRENCY_NAME.fullmatch, names))


def _usual_section(tokens: list[str]) -> list[str]:
    """The part of a code for positive numbers, passing over special cases such as [=1]0 "day"."""
    sections: list[list[str]] = [[]]
    for token in tokens:
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    usual = (part for part in sections if not any(token.startswith(("[=", "[<", "[>")) for token in part))
    return next(usual, sections[0])


def _literal(token: str) -> str:
    """What a piece of a code shows. Colours, languages, and the spacing of _ and * show nothing."""
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*":
        return ""
    return token[1:] if token[0] == "\\" else token.strip('"')


def _unmistakable(number: float) -> str:
    """Writes a number, but never with three decimals, which could pass for a group of thousands."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{number:.13g}")


def _padded(digits: str, pattern: str) -> str:
    """Digits fill the pattern from the right, and any that are left over stand in front."""
    left = list(digits.zfill(pattern.count("0")))
    filled = [left.pop() if place == "0" else place for place in reversed(pattern)]
    return "".join([*left, *reversed(filled)])
