"""The sheets of a workbook in the XML of Excel 2003 (SpreadsheetML)."""

from datetime import date
from functools import lru_cache
from xml.parsers import expat

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.dates import date_numbered
from lotwise.files.tables.sheet import check_size
from lotwise.files.tables.sources.number_formats import PLAIN, NumberFormat, number_format
from lotwise.files.tables.sources.survey import UNCALCULATED, Survey, stored_number
from lotwise.files.tables.sources.xml_parser import Attributes, xml_parser
from lotwise.model import InputError

_DAY_OF_TIMES = "1899-12-31T"


def survey_xml_workbook(text: str) -> list[tuple[str, Survey]]:
    workbook = _Workbook()
    parser = xml_parser(workbook.start, workbook.end, workbook.texts)
    try:
        parser.Parse(text.strip(" \t\r\n\0\x1a\ufeff"), True)
    except InputError:
        raise
    except (expat.ExpatError, ValueError):
        raise InputError(
            f"The file is damaged in line {parser.CurrentLineNumber} of its XML. Export it again, as xlsx or CSV."
        ) from None
    return workbook.sheets


@lru_cache(maxsize=256)
def _without_prefix(name: str) -> str:
    return name.rpartition(":")[2]


class _Workbook:
    def __init__(self) -> None:
        self.sheets: list[tuple[str, Survey]] = []
        self.texts: list[str] = []
        self._survey, self._name, self._visible = Survey(), "", True
        self._formats: dict[str | None, NumberFormat] = {}
        self._style = ""
        self._row_style: str | None = None
        self._column_styles: list[tuple[range, str]] = []
        self._row = self._next_row = self._column = self._next_column = 0
        self._cell: Attributes = {}
        self._type: str | None = None
        self._in_comment = False

    def start(self, tag: str, prefixed: Attributes) -> None:
        tag = _without_prefix(tag)
        attributes = {_without_prefix(name): value for name, value in prefixed.items()} if prefixed else prefixed
        if tag == "Cell":
            self._start_cell(attributes)
        elif tag == "Data" and not self._in_comment:
            self._type = attributes.get("Type", "String")
            self.texts.clear()
        elif tag == "Row":
            rows = _extent(attributes, self._next_row, "Span")
            self._row, self._next_row, self._next_column = rows.start, rows.stop, 0
            self._row_style = attributes.get("StyleID")
            if _is_hidden(attributes, "Height"):
                self._survey.hidden_rows.append(rows)
        elif tag == "Column":
            self._start_column(attributes)
        elif tag == "Style":
            self._style = attributes.get("ID", "")
            self._formats[self._style] = self._formats.get(attributes.get("Parent"), PLAIN)
        elif tag == "NumberFormat":
            self._formats[self._style] = number_format(attributes.get("Format", ""))
        elif tag == "Worksheet":
            self._survey, self._name, self._visible = Survey(), attributes.get("Name", ""), True
            self._next_row, self._next_column, self._column_styles = 0, 0, []
        elif tag == "Comment":
            self._in_comment = True
        elif tag == "Visible":
            self.texts.clear()

    def end(self, tag: str) -> None:
        tag = _without_prefix(tag)
        if tag == "Data" and not self._in_comment:
            if text := "".join(self.texts):
                self._put(self._value(text))
            elif self._type != "String":
                self._type = None
        elif tag == "Cell" and self._type is None and "Formula" in self._cell:
            self._put(UNCALCULATED)
        elif tag == "Comment":
            self._in_comment = False
        elif tag == "Visible":
            self._visible = "Hidden" not in "".join(self.texts)
        elif tag == "Worksheet" and self._visible:
            self.sheets.append((self._name, self._survey))

    def _start_column(self, attributes: Attributes) -> None:
        columns = _extent(attributes, self._next_column, "Span")
        self._next_column = columns.stop
        if _is_hidden(attributes, "Width"):
            self._survey.hidden_columns.append(columns)
        if self._formats.get(style := attributes.get("StyleID", ""), PLAIN) != PLAIN:
            self._column_styles.append((columns, style))

    def _start_cell(self, attributes: Attributes) -> None:
        columns = _extent(attributes, self._next_column, "MergeAcross")
        self._cell, self._type, self._column, self._next_column = attributes, None, columns.start, columns.stop
        height = 1 + max(0, int(attributes.get("MergeDown") or 0))
        self._survey.note_span(self._row, self._column, height, columns.stop - columns.start)

    def _put(self, value: Value) -> None:
        check_size(self._row + 1, self._column + 1)
        self._survey.put(self._row, self._column, value)

    def _value(self, text: str) -> Value:
        if self._type == "Number" and (number := stored_number(text)) is not None:
            style = self._format()
            self._survey.note_number(self._row, self._column, number, style)
            return (date_numbered(number) if style.is_date else None) or number
        if self._type == "DateTime":
            return _date_or_time(text.strip())
        return str(text.strip() == "1") if self._type == "Boolean" else text

    def _format(self) -> NumberFormat:
        of_column = (style for columns, style in self._column_styles if self._column in columns)
        return self._formats.get(self._cell.get("StyleID") or self._row_style or next(of_column, "Default"), PLAIN)


def _extent(attributes: Attributes, following: int, further: str) -> range:
    """The rows or columns of an element. `further` is the attribute that counts those after the first."""
    first = max(0, int(attributes["Index"]) - 1) if "Index" in attributes else following
    return range(first, first + 1 + max(0, int(attributes.get(further) or 0)))


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("Hidden") in ("1", "true") or (size in attributes and stored_number(attributes[size]) == 0)


def _date_or_time(text: str) -> Value:
    if text.startswith(_DAY_OF_TIMES):
        return text.removeprefix(_DAY_OF_TIMES)[:8]
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        return text
