"""Codes that a workbook stores as numbers and shows with leading zeros, such as 417 in the format 00000."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from lotwise.files.tables.sheet import column_position

_STYLES = "xl/styles.xml"
_PADDING = re.compile(r"00+|0+(-0+)+")
_STYLED_NUMBER = re.compile(
    rb'<c (?![^>]*t="[^n])(?=[^>]*?\bs="(\d+)")[^>]*?r="([A-Z]{1,3})(\d+)"[^>/]*>'
    rb"(?:<f[^<]*(?:</f>)?)?<v>(\d{1,15})(?:\.0)?</v>"
)


def padded_codes(archive: zipfile.ZipFile, sheet_xml: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    """Each by row and column from 0, with the text that the spreadsheet shows."""
    if patterns := _padding_styles(archive):
        for style, column, row, digits in (cell.groups() for cell in _STYLED_NUMBER.finditer(sheet_xml)):
            if pattern := patterns.get(int(style)):
                yield (int(row) - 1, column_position(column.decode())), _shown(digits.decode(), pattern)


def _padding_styles(archive: zipfile.ZipFile) -> dict[int, str]:
    if _STYLES not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read(_STYLES))
    codes = {
        entry.get("numFmtId"): re.sub(r'[\\"]', "", entry.get("formatCode", ""))
        for entry in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = (codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {position: code for position, code in enumerate(used) if _PADDING.fullmatch(code)}


def _shown(digits: str, pattern: str) -> str:
    """Digits fill the pattern from the right, and any that are left over stand in front."""
    left = list(digits.zfill(pattern.count("0")))
    filled = [left.pop() if place == "0" else place for place in reversed(pattern)]
    return "".join([*left, *reversed(filled)])
