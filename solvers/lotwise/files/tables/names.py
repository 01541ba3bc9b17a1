"""Item names: " MILK" and "Milk" are one item, and the code 007 keeps its zeros."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cached_property

_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\u200e\u200f\ufeff\ud800-\udfff]")
_CURLY = str.maketrans("\u2018\u2019\u201c\u201d\u2013", "''\"\"-")
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


def inert(text: str) -> str:
    """Puts an apostrophe before a text that a spreadsheet would run as a formula, such as "=A1"."""
    return f"'{text}" if text.startswith(_FORMULA_SIGNS) or text.lstrip().startswith(_FORMULA_SIGNS) else text


def restored(text: str) -> str:
    """Removes the apostrophe that `inert` puts in front."""
    return text[1:] if inert(text[1:]) == text != "" else text


def clean_name(text: str) -> str:
    name = " ".join(_INVISIBLE.sub("", unicodedata.normalize("NFC", text)).split())
    if quoted_for_excel := re.fullmatch(r'="(.*)"', name):  # How exports protect leading zeros.
        return quoted_for_excel[1]
    return restored(name)


def name_key(text: str) -> str:
    return unicodedata.normalize("NFKC", clean_name(text)).translate(_CURLY).casefold()


class Names:
    """Gives each item a position as it turns up. `known` names keep their spelling, and are never joined."""

    def __init__(self, known: Iterable[str] = ()) -> None:
        self.known = dict.fromkeys(known)
        self.positions: dict[str, int] = {}
        self.joined: list[str] = []
        """The names that were also met in another spelling."""

    @cached_property
    def _spelling(self) -> dict[str, str]:
        return {name_key(name): name for name in reversed(self.known)}

    def find(self, text: str) -> str | None:
        return text if text in self.known else self._spelling.get(name_key(text))

    def spelling(self, text: str) -> str:
        """The name under which the item is already known, or else the text tidied."""
        if text in self.known:
            return text
        cleaned = clean_name(text)
        name = self._spelling.setdefault(name_key(cleaned), cleaned)
        if name != cleaned:
            self.joined.append(name)
        return name

    def position(self, text: str) -> int:
        return self.positions.setdefault(self.spelling(text), len(self.positions))
