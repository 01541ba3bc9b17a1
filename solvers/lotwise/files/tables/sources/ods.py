"""Surveys the sheets of an ods file, whose rows and cells may say that they repeat a million times."""

import re
import zipfile
from itertools import product

from lotwise.files.tables.sheet import check_size
from lotwise.files.tables.sources.number_formats import format_shown
from lotwise.files.tables.sources.survey import UNCALCULATED, UNNAMED_ERROR, Survey, stored_number
from lotwise.files.tables.sources.xml_parser import Attributes, xml_parser

CONTENT_PART = "content.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_GROUPS = ("table:table-row-group", "table:table-column-group")
_NO_LENGTH = re.compile(r"0*\.?0+[a-z]*")


def survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    content = _Content()
    with archive.open(CONTENT_PART) as part:
        xml_parser(content.start, content.end, content.texts).ParseFile(part)
    return content.sheets


class _Content:
    def __init__(self) -> None:
        self.sheets: dict[str, Survey] = {}
        self.texts: list[str] = []
        """The pieces of the latest paragraph. A cell's own comes after its comment."""
        self._survey = Survey()
        self._cell: Attributes = {}
        self._has_paragraph = False
        self._rows = range(0)
        self._column = self._height = self._width = self._declared_columns = 0
        self._groups_collapsed: list[bool] = []
        self._style = ""
        self._styles_of_no_size: set[str] = set()

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "text:p":
            self.texts.clear()
            self._has_paragraph = True
        elif tag in _CELLS:
            self._cell, self._has_paragraph = attributes, False
        elif tag == "table:table-row":
            self._rows, self._column = _following(self._rows.stop, attributes.get("table:number-rows-repeated")), 0
            if self._is_hidden(attributes):
                self._survey.hidden_rows.append(self._rows)
        elif tag == "text:s":
            self.texts.append(" ")
        elif tag == "table:table-column":
            columns = _following(self._declared_columns, attributes.get("table:number-columns-repeated"))
            self._declared_columns = columns.stop
            if self._is_hidden(attributes):
                self._survey.hidden_columns.append(columns)
        elif tag in _GROUPS:
            self._groups_collapsed.append(attributes.get("table:display") == "false")
        elif tag == "table:table":
            self._survey = self.sheets.setdefault(attributes.get("table:name", ""), Survey())
            self._rows, self._height, self._width, self._declared_columns = range(0), 0, 0, 0
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif _NO_LENGTH.fullmatch(attributes.get("style:row-height") or attributes.get("style:column-width", "")):
            self._styles_of_no_size.add(self._style)

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell(self._cell)
        elif tag in _GROUPS:
            self._groups_collapsed.pop()

    def _is_hidden(self, attributes: Attributes) -> bool:
        return (
            attributes.get("table:visibility", "visible") != "visible"
            or attributes.get("table:style-name") in self._styles_of_no_size
            or any(self._groups_collapsed)
        )

    def _end_cell(self, cell: Attributes) -> None:
        first, kind, repeats = self._column, cell.get("office:value-type"), cell.get("table:number-columns-repeated")
        self._column += max(1, int(repeats)) if repeats else 1
        if "table:number-rows-spanned" in cell or "table:number-columns-spanned" in cell:
            self._note_spans(cell, first)
        if not kind and "table:formula" not in cell:
            return
        if self._column > self._width or self._rows.stop > self._height:
            self._height, self._width = self._rows.stop, max(self._width, self._column)
            check_size(self._height, self._width)
        if cell.get("calcext:value-type") == "error":
            self._show(first, self._shown() or UNNAMED_ERROR)
        elif not kind and not self._has_paragraph:
            self._show(first, UNCALCULATED)
        elif kind != "string" and (stored := cell.get("office:value")) and (kind != "float" or self.texts != [stored]):
            self._note_number(first, stored_number(stored), kind)

    def _note_number(self, first_column: int, number: float | None, kind: str | None) -> None:
        if number is None:
            return
        style = format_shown(number, self._shown(), percent=kind == "percentage")
        if (text := style.text(number)) is not None:
            self._show(first_column, text)
        elif style.money or kind == "currency":
            for column in range(first_column, self._column):
                self._survey.amounts[column] += len(self._rows)

    def _note_spans(self, cell: Attributes, column: int) -> None:
        height, width = (int(cell.get(f"table:number-{lines}-spanned", 1)) for lines in ("rows", "columns"))
        rows = self._rows if "office:value-type" in cell else self._rows[:1]
        check_size(len(rows), column + 1)
        for row in rows:
            self._survey.note_span(row, column, height, width)

    def _shown(self) -> str:
        return "".join(self.texts).strip() if self._has_paragraph else ""

    def _show(self, first_column: int, text: str) -> None:
        self._survey.shown.update(dict.fromkeys(product(self._rows, range(first_column, self._column)), text))


def _following(start: int, repeats: str | None) -> range:
    return range(start, start + max(1, int(repeats or 1)))
