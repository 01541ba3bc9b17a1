"""A look inside xlsx and ods files before they are read.

The reader builds the whole rectangle of a sheet in memory and passes over errors such as #REF! as if they were
empty, so sizes and errors have to be known beforehand. Nor does it see a format's leading zeros or percent sign.
"""

import posixpath
import re
import zipfile
from itertools import product
from xml.etree import ElementTree
from xml.parsers import expat

from lotwise.files.tables.sheet import check_size, column_position
from lotwise.files.tables.sources.number_formats import formatted_numbers, percentage
from lotwise.model import InputError
from lotwise.model.wording import figure

MOST_UNPACKED_BYTES = 512 * 1024 * 1024

ShownCells = dict[tuple[int, int], str]
"""What a spreadsheet shows where the reader would give something else, by row and column from 0."""

_PADDED = re.compile(r"0\d+|\d+(-\d+)+")
_XLSX_ERROR = re.compile(rb'<c (?=[^>]*t="e")[^>]*?r="([A-Z]{1,3})(\d+)"[^>]*>(?:<f[^<]*(?:</f>)?)?(?:<v>([^<]*))?')
_XLSX_UNCALCULATED = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if (size := sum(entry.file_size for entry in archive.infolist())) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to {figure(size / 2**20, ',.0f')} MB; "
            f"the limit is {MOST_UNPACKED_BYTES // 2**20} MB. Save the sheet that you need as CSV."
        )


def survey_xlsx_sheet(archive: zipfile.ZipFile, name: str) -> ShownCells:
    xml = archive.read(_xlsx_sheet_path(archive, name))
    letters, last_row = {b"A"}, 0
    for start in range(0, len(xml), 1 << 22):
        found = re.findall(rb'r=["\']([A-Z]{1,7})(\d{1,12})["\'][^>/]*>', xml[start : start + (1 << 22) + 200])
        letters.update(column for column, _ in found)
        last_row = max([last_row, *(int(row) for _, row in found)])
    check_size(last_row, 1 + max(column_position(column.decode()) for column in letters))
    differing = dict(formatted_numbers(archive, xml))
    if b't="e"' in xml:
        for column, row, shown in _XLSX_ERROR.findall(xml):
            differing[int(row) - 1, column_position(column.decode())] = shown.decode(errors="replace") or "#ERROR"
    if b"<f" in xml:
        for cell in _XLSX_UNCALCULATED.finditer(xml):
            if b't="str"' not in cell[0]:
                differing[int(cell[2]) - 1, column_position(cell[1].decode())] = "a formula that was never calculated"
    return differing


def _xlsx_sheet_path(archive: zipfile.ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    link = next(v for sheet in sheets if sheet.get("name") == name for k, v in sheet.items() if k.endswith("}id"))
    target = next(entry.attrib["Target"] for entry in links if entry.get("Id") == link)
    return posixpath.normpath(posixpath.join("xl", target)).lstrip("/")


class _OdsSurvey:
    """Rows and cells of an ods file may say that they repeat a million times."""

    def __init__(self) -> None:
        self.sheets: dict[str, ShownCells] = {}
        self._sheet: ShownCells = {}
        self._row = self._rows_end = self._column = self._width = 0
        self._number: tuple[str, int] | None = None
        """The value and first column of the cell whose text comes next."""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet = self.sheets.setdefault(attributes.get("table:name", ""), {})
            self._rows_end = self._width = 0
        elif tag == "table:table-row":
            self._row, self._column = self._rows_end, 0
            self._rows_end += int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            if attributes.get("calcext:value-type") == "error":
                self._sheet[self._row, self._column] = "#ERROR"
            first, is_number = self._column, attributes.get("office:value-type") == "float"
            self._number = (attributes.get("office:value", ""), first) if is_number else None
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                self._width = max(self._width, self._column)
                check_size(self._rows_end, self._width)
            if attributes.get("office:value-type") == "percentage" and "office:value" in attributes:
                self._show(first, percentage(attributes["office:value"]))

    def text(self, shown: str) -> None:
        if self._number and _PADDED.fullmatch(shown) and shown.replace("-", "").lstrip("0") == self._number[0]:
            self._show(self._number[1], shown)

    def _show(self, first_column: int, shown: str) -> None:
        places = product(range(self._row, self._rows_end), range(first_column, self._column))
        self._sheet.update(dict.fromkeys(places, shown))


def survey_ods(archive: zipfile.ZipFile) -> dict[str, ShownCells]:
    survey, parser = _OdsSurvey(), expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler, parser.buffer_text = survey.start, survey.text, True
    with archive.open("content.xml") as content:
        parser.ParseFile(content)
    return survey.sheets
