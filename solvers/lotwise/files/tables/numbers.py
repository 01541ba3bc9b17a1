"""Numbers as people type them and as spreadsheets show them: "1.234,50 €", "(12)", "1 200", "15%"."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from lotwise.model.errors import InputError, quoted

DecimalMark = Literal[".", ","]
DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}

NOT_AVAILABLE = ("#n/a", "#nv", "#n/d", "#n/b")  # As Excel writes it in several languages.
BLANKS = frozenset(("", "-", "--", "–", "—", "−", "n/a", "n.a.", "na", "nan", "null", "none", *NOT_AVAILABLE))
LONGEST = 60

CURRENCIES = (
    r"usd|eur|euros?|gbp|chf|cad|aud|nzd|jpy|cny|inr|sek|nok|dkk|pln|czk|huf|ron|rsd|try|brl|mxn|zar|kr|zł|kč|lei"
    r"|s?fr|rs|tl"
)
_WORDS = rf"{CURRENCIES}|ft|pcs?|pieces?|units?|each|ea|nos|stk|stück"
_DECORATION = rf"(?:[a-z]{{0,2}}[$¢£¤¥\u20a0-\u20c0]|(?:{_WORDS})\.?)"
_DECORATED = re.compile(rf"^([-+(]?) *{_DECORATION} *| *{_DECORATION} *(\)?)$")
_PLAIN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([, '])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?:\.\d*)?")  # Also 12,34,567.
_SWAP_MARKS = str.maketrans(".,", ",.")
_LOOKALIKES = str.maketrans("−–’\u066c\u066a", "--''%")  # The last two are the Arabic group and percent signs.
_ARABIC_DECIMAL_MARK = "\u066b"
_UNSEEN = re.compile("[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")  # Mostly marks of direction.
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True, slots=True)
class Spelling:
    """What a text is worth under each decimal mark; None where it is no number under that mark."""

    with_point: float | None
    with_comma: float | None
    percent: bool = False
    """It has a percent sign, and the values are hundredths of its digits."""

    @property
    def ambiguous(self) -> bool:
        return None not in (self.with_point, self.with_comma) and self.with_point != self.with_comma

    @property
    def mark(self) -> DecimalMark | None:
        """The decimal mark that this text proves."""
        if (self.with_point is None) == (self.with_comma is None):
            return None
        return "," if self.with_point is None else "."

    def value(self, mark: DecimalMark) -> float | None:
        """The number. `mark` only matters if the text is ambiguous: "13,75" is 13.75 under either."""
        first, second = (self.with_point, self.with_comma) if mark == "." else (self.with_comma, self.with_point)
        return second if first is None else first


NO_NUMBER = Spelling(None, None)


def is_blank(text: str) -> bool:
    """Whether a cell says "nothing here", which includes an accountant's dash."""
    word = text.strip().casefold()
    return word in BLANKS or (len(word) <= LONGEST and _DECORATED.sub("", word).strip() in ("-", "–"))


def has_currency_sign(text: str) -> bool:
    return "Sc" in map(unicodedata.category, text)


def has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def plain_signs(text: str) -> str:
    """Replaces the digits, minus and percent signs of any script by ASCII, and removes invisible marks."""
    if text.isascii():
        return text
    text = _UNSEEN.sub("", unicodedata.normalize("NFKC", text)).translate(_LOOKALIKES)
    return _DIGIT.sub(lambda digit: str(int(digit[0])), text)


def spelling(text: str) -> Spelling:
    if len(text := text.strip()) > LONGEST or any(sign in text for sign in "¹²³"):
        return NO_NUMBER
    text = plain_signs(text).casefold().removeprefix("'")
    text = _DECORATED.sub(r"\1\2", text).strip()
    text = re.sub(r"[.,]--?$", lambda found: found[0][0] + "0", text)  # A whole price, written "12,-".
    sign, divisor = 1, 1
    if text.startswith("(") and text.endswith(")"):
        sign, text = -1, text[1:-1]
    elif text.startswith("-") or text.endswith("-"):
        sign, text = -1, text[1:] if text.startswith("-") else text[:-1]
    else:
        text = text.removeprefix("+")
    if text.endswith("%") or text.startswith("%"):  # Turkish puts it first.
        divisor, text = 100, text[:-1] if text.endswith("%") else text[1:]
    forms = (form.strip().replace(_ARABIC_DECIMAL_MARK, ".") for form in (text, text.translate(_SWAP_MARKS)))
    point, comma = (None if value is None else sign * value / divisor + 0.0 for value in map(_with_point, forms))
    return NO_NUMBER if point is None and comma is None else Spelling(point, comma, percent=divisor > 1)


def _with_point(text: str) -> float | None:
    if _GROUPED.fullmatch(text):
        text = re.sub("[, ']", "", text)
    elif not _PLAIN.fullmatch(text):
        return None
    return value if math.isfinite(value := float(text)) else None


def read_number(text: str, decimal_mark: DecimalMark = ".") -> float | None:
    """A typed number, or None for a blank. `decimal_mark` is the user's own, and decides what "1,234" is."""
    if is_blank(text):
        return None
    value = spelling(text).value(decimal_mark)
    if value is None:
        raise InputError(f"{quoted(text.strip())} is not a number.")
    return tidy(value)


def proven_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The decimal mark of a pasted block or a column, if its numbers prove one and only one."""
    marks = {spelling(text).mark for text in set(texts) if "," in text or "." in text} - {None}
    return marks.pop() if len(marks) == 1 else None


def tidy(value: float) -> float:
    """A whole number as an int, so that files and messages show 12 and not 12.0."""
    return int(value) if value == int(value) else value
