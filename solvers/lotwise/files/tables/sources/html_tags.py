"""The tags of a web page, and what their attributes and styles say about a table's looks.

Python's own HTML parser takes several times as long, and some damaged pages make it fail or crawl.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass

from lotwise.files.tables.sources.number_formats import NumberFormat, number_format
from lotwise.files.tables.sources.survey import stored_number

_TOKEN = re.compile(
    r"<(?:!--.*?(?:-->|\Z)|(script|style|title|xml|comment)\b[^>]*+(?:(?<=/)>|.*?(?:</\1\s*>|\Z))|[!?][^>]*+>?"
    r"""|(/?[a-z][\w:-]*+)((?:[^>=]++|=\s*+"[^"]*+"|=\s*+'[^']*+'|=)*+)>?)"""
    r"|((?:[^<]++|<(?![!?]|/?[a-z]))++)",
    re.IGNORECASE | re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([^\s=/"']++)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?""")
_STYLE_SHEET = re.compile(r"<style\b(.*?)(?:</style|\Z)", re.IGNORECASE | re.DOTALL)
_CLASS_RULE = re.compile(r"(?:^|[}>]|<!--)\s*+(?:t[dhr]|col)?\.([\w-]++)\s*+\{([^{}]*+)", re.IGNORECASE)
_MEDIA_RULES = re.compile(r"@media[^{}@]*+\{(?:[^{}@]*+\{[^{}]*+\})*+", re.IGNORECASE)
_HIDDEN = re.compile(r"(?<![\w-])(?:display\s*:\s*none|visibility\s*:\s*collapse)", re.IGNORECASE)
_FORMAT = re.compile(r"""mso-number-format\s*:\s*(?:"((?:\\.|[^"])*+)"|'((?:\\.|[^'])*+)'|((?:\\.|[^;])*+))""", re.I)
_CSS_ESCAPE = re.compile(r"\\(?:([0-9A-Fa-f]{4})|(.))")
_MOST_REMEMBERED = 10_000


@dataclass(frozen=True, slots=True)
class TagStyle:
    height: int
    width: int
    hidden: bool
    number: float | None
    """The exact value, which Excel and LibreOffice write beside the one shown."""
    number_format: NumberFormat | None


def tokens(page: str) -> Iterator[tuple[str | None, ...]]:
    """Yields a tag such as "/td", its attributes and any text. All three are None for comments and scripts."""
    return (token.group(2, 3, 4) for token in _TOKEN.finditer(page))


class TagStyleReader:
    """Reads a tag's attributes. It caches them, since most cells of a page have the same few."""

    def __init__(self, page: str) -> None:
        sheets = (_MEDIA_RULES.sub("", sheet) for sheet in _STYLE_SHEET.findall(page))
        self._classes = {name: rules for sheet in sheets for name, rules in _CLASS_RULE.findall(sheet)}
        self._known: dict[str, TagStyle] = {}

    def __call__(self, attributes: str) -> TagStyle:
        if (style := self._known.get(attributes)) is None:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            style = self._known[attributes] = self._read(attributes)
        return style

    def _read(self, attributes: str) -> TagStyle:
        named = {name.lower(): html.unescape(a or b or c) for name, a, b, c in _ATTRIBUTE.findall(attributes)}
        rules = ";".join([named.get("style", ""), *(self._classes.get(c, "") for c in named.get("class", "").split())])
        return TagStyle(
            height=_count(named.get("rowspan", "")),
            width=_count(named.get("colspan") or named.get("span", "")),
            hidden="hidden" in named or bool(_HIDDEN.search(rules)),
            number=stored_number(named.get("x:num") or named.get("sdval", "")),
            number_format=_number_format(rules),
        )


def _count(text: str) -> int:
    digits = re.match(r"\s*([0-9]{1,12})", text)
    return max(1, int(digits[1])) if digits else 1


def _number_format(rules: str) -> NumberFormat | None:
    if not (found := _FORMAT.search(rules)):
        return None
    code = (found[1] or found[2] or found[3] or "").strip()
    return number_format(_CSS_ESCAPE.sub(lambda escape: escape[2] or chr(int(escape[1], 16)), code))
