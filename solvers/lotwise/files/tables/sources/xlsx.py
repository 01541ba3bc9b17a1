"""Surveys a sheet of an xlsx file. It searches the XML, since parsing it would take several times as long."""

import posixpath
import re
import zipfile
from collections import Counter
from itertools import product
from xml.etree import ElementTree

from lotwise.files.tables.sheet import Block, check_size, column_letter, column_position
from lotwise.files.tables.sources.number_formats import BUILT_IN_FORMATS, NumberFormat, number_format
from lotwise.files.tables.sources.survey import UNCALCULATED, UNNAMED_ERROR, Survey, stored_number

WORKBOOK_PART = "xl/workbook.xml"
_STYLES_PART = "xl/styles.xml"
_PIECE = 1 << 22


def _having(attribute: bytes, value: bytes) -> bytes:
    """A pattern that looks ahead for an attribute anywhere in the rest of a tag. The name comes first for speed."""
    return rb"""(?=[^>]*%b(?<=\s%b)\s*+=\s*+["'](?:%b)["'])""" % (attribute, attribute, value)


_TRUE, _ZERO = rb"1|true", rb"0(?:\.0*)?"
_ADDRESS = rb"([A-Za-z]{1,7})(\d{1,12})"
_PLACE = _having(b"r", _ADDRESS)
_REST_OF_TAG = rb"[^>]*+(?<!/)>\s*+"
_FORMULA = rb"<f\b[^>]*+>(?:(?<=/>)|[^<]*+</f>)\s*+"
_NUMBER = rb"""(?!%b)%b(?:%b)?<v\b[^>]*+>\s*+(?=[-+.\d])""" % (_having(b"t", rb"[^n]\w*"), _REST_OF_TAG, _FORMULA)

_FAR_AWAY = re.compile(rb"""r\s*+=\s*+["'][A-Za-z](?:[A-Za-z]++\d|\d{7})""")  # Up to Z999999 is within limits.
_FILLED = re.compile(rb"""r\s*=\s*["']%b["'][^>/]*>""" % _ADDRESS)
_ERROR = re.compile(rb"<c\b%b%b%b(?:%b)?(?:<v\b[^>]*>([^<]*))?" % (_having(b"t", b"e"), _PLACE, _REST_OF_TAG, _FORMULA))
_NO_RESULT = rb"</c>|<v\b[^>]*+>(?:(?<=/>)|\s*</v>)"
_ZERO_RESULT = rb"<v\b[^>]*+>%b</v>" % _ZERO
_CALCULATED = re.compile(rb"%b(?:<is\b|<v\b[^>]*+(?<!/)>(?!(?:%b|\s*)</v>|#))" % (_FORMULA, _ZERO))
_AWAITS_CALCULATION = re.compile(
    rb"<(?:\w+:)?calcPr\b(?:%b|%b|%b)"
    % (_having(b"fullCalcOnLoad", _TRUE), _having(b"calcOnSave", b"0|false"), _having(b"calcId", b"0"))
)
_SHEET_AWAITS_CALCULATION = re.compile(rb"<sheetCalcPr\b%b" % _having(b"fullCalcOnLoad", _TRUE))
_RANGE = _having(b"ref", rb"%b:%b" % (_ADDRESS, _ADDRESS))
_ARRAY = re.compile(rb"<f\b%b%b" % (_having(b"t", b"array"), _RANGE))
_MERGED = re.compile(rb"<mergeCell\b%b" % _RANGE)
_HIDDEN_ROW = re.compile(
    rb"<row\b(?:%b|%b)%b" % (_having(b"hidden", _TRUE), _having(b"ht", _ZERO), _having(b"r", rb"(\d+)"))
)
_HIDDEN_COLUMNS = re.compile(
    rb"<col\b(?:%b|%b)%b%b"
    % (_having(b"hidden", _TRUE), _having(b"width", _ZERO), _having(b"min", rb"(\d+)"), _having(b"max", rb"(\d+)"))
)
_UNPLACED = re.compile(rb"<(?:c|row)\b(?! r=)(?![^>]*\sr\s*=)")
_ROW_OR_CELL = re.compile(rb"<(?:c|(row))\b(?:%b)?" % _having(b"r", rb"([A-Za-z]{0,7})(\d{1,12})"))


def survey_xlsx_sheet(archive: zipfile.ZipFile, name: str) -> Survey:
    xml = _with_addresses(_without_prefix(archive.read(_sheet_path(archive, name))))
    if _FAR_AWAY.search(xml):  # The reader builds the whole rectangle of a sheet in memory.
        check_size(*_extent(xml))
    survey = Survey(
        merged=[_block(*corners) for corners in _MERGED.findall(xml)],
        hidden_rows=[range(int(row) - 1, int(row)) for row in _HIDDEN_ROW.findall(xml)],
        hidden_columns=[range(int(first) - 1, int(last)) for first, last in _HIDDEN_COLUMNS.findall(xml)],
    )
    _note_formats(survey, xml, _formats(archive))
    if b'"e"' in xml or b"'e'" in xml:
        for column, row, error in _ERROR.findall(xml):
            survey.shown[_place(column, row)] = error.decode(errors="replace").strip() or UNNAMED_ERROR
    if re.search(rb"<f\b", xml):
        awaits = _AWAITS_CALCULATION.search(archive.read(WORKBOOK_PART)) or _SHEET_AWAITS_CALCULATION.search(xml)
        places = _uncalculated(xml, bool(awaits) and not _CALCULATED.search(xml))
        survey.shown.update(dict.fromkeys(places, UNCALCULATED))
    return survey


def _sheet_path(archive: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read(WORKBOOK_PART)).iterfind(".//{*}sheet")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    link = next(v for sheet in sheets if sheet.get("name") == name for k, v in sheet.items() if k.endswith("}id"))
    target = next(entry.attrib["Target"] for entry in links if entry.get("Id") == link)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


def _without_prefix(xml: bytes) -> bytes:
    if found := re.search(rb"<([\w.-]+:)?sheetData\b", xml):
        return xml.replace(b"<" + found[1], b"<").replace(b"</" + found[1], b"</") if found[1] else xml
    return xml


def _with_addresses(xml: bytes) -> bytes:
    """Gives an address to each row and cell that lacks one, and so follows the one before."""
    if not _UNPLACED.search(xml):
        return xml
    row = column = 0
    letters: dict[int, bytes] = {}

    def placed(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        is_row, stated_column, stated_row = tag.groups()
        if is_row:
            row, column = int(stated_row or row + 1), -1
            return tag[0] if stated_row else b'<row r="%d"' % row
        if stated_row:
            column = _column(stated_column)
            return tag[0]
        column += 1
        if column not in letters:
            letters[column] = column_letter(column).encode()
        return b'<c r="%b%d"' % (letters[column], row)

    return _ROW_OR_CELL.sub(placed, xml)


def _extent(xml: bytes) -> tuple[int, int]:
    letters, height = {b"A"}, 0
    for start in range(0, len(xml), _PIECE):
        found = _FILLED.findall(xml, start, start + _PIECE + 200)
        letters |= {column for column, _ in found}
        height = max([height, *map(int, {row for _, row in found})])
    return height, 1 + max(map(_column, letters))


def _formats(archive: zipfile.ZipFile) -> list[NumberFormat]:
    """The number format of each cell style, in the order of the styles."""
    if _STYLES_PART not in archive.namelist():
        return []
    styles = ElementTree.fromstring(archive.read(_STYLES_PART))
    own = {entry.get("numFmtId", ""): entry.get("formatCode", "") for entry in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()} | own
    return [number_format(codes.get(style.get("numFmtId", ""), "")) for style in styles.iterfind("{*}cellXfs/{*}xf")]


def _note_formats(survey: Survey, xml: bytes, formats: list[NumberFormat]) -> None:
    if telling := [b"%d" % style for style, each in enumerate(formats) if each.makes_text]:
        cells = rb"<c\b%b%b%b([^<]*)" % (_having(b"s", b"(%b)" % b"|".join(telling)), _PLACE, _NUMBER)
        for style, column, row, value in map(re.Match.groups, re.finditer(cells, xml)):
            if (number := stored_number(value.decode(errors="replace"))) is not None:
                survey.note_number(*_place(column, row), number, formats[int(style)])
    if money := [b"%d" % style for style, each in enumerate(formats) if each.money and not each.makes_text]:
        cells = rb"<c\b%b%b%b" % (_having(b"s", b"|".join(money)), _having(b"r", rb"([A-Za-z]{1,7})\d+"), _NUMBER)
        for column, count in Counter(re.findall(cells, xml)).items():
            survey.amounts[_column(column)] += count


def _uncalculated(xml: bytes, zero_is_no_result: bool) -> set[tuple[int, int]]:
    """The cells whose formulas have no result, or a 0 from a program that cannot calculate."""
    result = rb"%b(?:%b)" % (_FORMULA, _NO_RESULT + (b"|" + _ZERO_RESULT if zero_is_no_result else b""))
    if not re.search(result, xml):
        return set()
    places, arrays = set(), []
    for cell in re.finditer(rb"<c\b(?=%b(%b))%b(%b)?" % (_REST_OF_TAG, result, _PLACE, _having(b"t", b"str|e")), xml):
        formula, column, row, is_text = cell.groups()
        if is_text is None or zero_is_no_result or formula.endswith(b"</c>"):  # Empty text is a result.
            places.add(_place(column, row))
            if array := _ARRAY.match(formula):
                arrays.append(_block(*array.groups()))
    height, width = _extent(xml) if arrays else (0, 0)
    for top, left, bottom, right in arrays:
        places.update(product(range(top, min(bottom + 1, height)), range(left, min(right + 1, width))))
    return places


def _column(letters: bytes) -> int:
    return column_position(letters.decode())


def _place(column: bytes, row: bytes) -> tuple[int, int]:
    return max(0, int(row) - 1), _column(column)


def _block(left: bytes, top: bytes, right: bytes, bottom: bytes) -> Block:
    return Block(*_place(left, top), *_place(right, bottom))
