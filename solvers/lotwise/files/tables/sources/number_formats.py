"""Numbers whose format changes what they mean: the code 417 in the format 00000, and 0.25 shown as 25%."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from lotwise.files.tables.sheet import column_position

_STYLES = "xl/styles.xml"
_PADDING = re.compile(r"00+|0+(-0+)+")
_PERCENT = "%"
_BUILT_IN = {"9": "0%", "10": "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*\]')  # A percent sign within these does not scale the number.
_STYLED_NUMBER = (
    rb'<c (?=[^>]*?\bs="(%b)")(?![^>]*t="[^n])[^>]*?r="([A-Z]{1,3})(\d+)"[^>/]*>'
    rb"(?:<f[^<]*(?:</f>)?)?<v>(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)</v>"
)
_CODE = re.compile(r"(\d{1,15})(?:\.0)?")


def formatted_numbers(archive: zipfile.ZipFile, sheet_xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    """Each by row and column from 0, with the text that stands for it."""
    if patterns := _telling_styles(archive):
        styled = re.finditer(_STYLED_NUMBER % "|".join(map(str, patterns)).encode(), sheet_xml)
        for style, column, row, value in (map(bytes.decode, cell.groups()) for cell in styled):
            place, pattern = (int(row) - 1, column_position(column)), patterns[int(style)]
            if pattern == _PERCENT:
                yield place, percentage(value)
            elif code := _CODE.fullmatch(value):
                yield place, _shown(code[1], pattern)


def percentage(stored: str) -> str:
    """A stored "0.25" as "25%". It never has three decimals, which could pass for a group of thousands."""
    return re.sub(r"\.\d{3}$", r"\g<0>0", f"{100 * float(stored):.13g}") + _PERCENT


def _telling_styles(archive: zipfile.ZipFile) -> dict[int, str]:
    """By the number of the style: a pattern of zeros, or the percent sign."""
    if _STYLES not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read(_STYLES))
    own = {entry.get("numFmtId", ""): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes, patterns = _BUILT_IN | own, {}
    for position, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        code = codes.get(style.get("numFmtId", ""), "")
        if _PERCENT in _LITERAL.sub("", code):
            patterns[position] = _PERCENT
        elif _PADDING.fullmatch(zeros := re.sub(r'[\\"]', "", code)):
            patterns[position] = zeros
    return patterns


def _shown(digits: str, pattern: str) -> str:
    """Digits fill the pattern from the right, and any that are left over stand in front."""
    left = list(digits.zfill(pattern.count("0")))
    filled = [left.pop() if place == "0" else place for place in reversed(pattern)]
    return "".join([*left, *reversed(filled)])
