"""The tables of a web page as sheets. Many programs export such a page and call it an xls file."""

import html
import re
from collections.abc import Sequence

from lotwise.files.tables.cell_codes import Value
from lotwise.files.tables.dates import date_numbered
from lotwise.files.tables.numbers import plain_signs, spelling
from lotwise.files.tables.sheet import Block, check_size
from lotwise.files.tables.sources.html_tables import HtmlTable, Row, find_tables
from lotwise.files.tables.sources.html_tags import TagStyle
from lotwise.files.tables.sources.number_formats import format_shown
from lotwise.files.tables.sources.survey import Survey
from lotwise.model import InputError

_FRAMES = re.compile(r"<frameset\b|<x:WorksheetSource\b|content=[\"']?Excel Workbook Frameset", re.IGNORECASE)
_SHEET_NAME = re.compile(r"<x:ExcelWorksheet>\s*<x:Name>([^<]*)", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,15}(?:\.[0-9]+)?")
_DIGITS = re.compile(r"[0-9](?:.*[0-9])?")


def survey_web_pages(pages: Sequence[str]) -> list[tuple[str, Survey]]:
    """Each sheet with its name, which may be empty."""
    tables = [table for page in pages for table in _worth_a_sheet(find_tables(page))]
    if not any(table.holds_data for table in tables) and any(map(_FRAMES.search, pages)):
        raise InputError(
            "This web page only points to other files, which have the sheets. Open it in a spreadsheet and save it "
            "as xlsx, or import a sheet from the folder that was saved beside it."
        )
    if not tables:
        raise InputError("This is a web page without a table. Export the table itself, as xlsx or CSV.")
    names = [html.unescape(name) for page in pages for name in _SHEET_NAME.findall(page)]
    if len(names) != len(tables):
        names = [table.caption for table in tables]
    return [(name, _survey(table)) for name, table in zip(names, tables, strict=True)]


def _worth_a_sheet(tables: list[HtmlTable]) -> list[HtmlTable]:
    """Drops tables that are only titles, and joins a single row, such as headings, to a table of its width."""
    runs: list[list[HtmlTable]] = []
    run_has_data = False
    for table in tables:
        if runs and 1 < table.width == runs[-1][-1].width and not (table.holds_data and run_has_data):
            runs[-1].append(table)
            run_has_data |= table.holds_data
        else:
            # Where each table has its headings in a table of their own, the last row taken belongs to this one.
            alike = run_has_data and table.width == runs[-1][-1].width and not runs[-1][0].holds_data
            runs.append([runs[-1].pop(), table] if alike and not runs[-1][-1].holds_data else [table])
            run_has_data = table.holds_data
    joined = [_joined(run) for run in runs]
    return [table for table in joined if table.holds_data] or sorted(joined, key=lambda table: len(table.rows))[-1:]


def _joined(tables: list[HtmlTable]) -> HtmlTable:
    main = max(tables, key=lambda table: len(table.rows))
    return HtmlTable(caption=main.caption, rows=[row for table in tables for row in table.rows], columns=main.columns)


def _survey(table: HtmlTable) -> Survey:
    survey = Survey()
    reaching_down: list[Block] = []
    visible_columns: set[int] = set()
    with_hidden_cells: set[int] = set()
    width = 0
    for number, (row, last_row) in enumerate(zip(table.rows, _section_ends(table.rows), strict=True)):
        if row.hidden:
            survey.hidden_rows.append(range(number, number + 1))
        reaching_down = [block for block in reaching_down if block.bottom >= number]
        in_the_way, column = sorted(reaching_down, key=lambda block: -block.left), 0
        for text, cell in zip(row.texts, row.styles, strict=True):
            while in_the_way and in_the_way[-1].left <= column:
                column = max(column, in_the_way.pop().right + 1)
            if text:
                is_text = cell.number is None and cell.number_format is None
                survey.put(number, column, text if is_text else _value(survey, number, column, text, cell))
            if cell.height > 1 or cell.width > 1:
                block = Block(number, column, min(number + cell.height - 1, last_row), column + cell.width - 1)
                survey.merged.append(block)
                reaching_down.append(block)
            if cell.hidden:
                with_hidden_cells.add(column)
            elif text and cell.width == 1:
                visible_columns.add(column)
            width = max(width, column + 1)
            column += cell.width
        check_size(number + 1, width)
    survey.hidden_columns += (range(column, column + 1) for column in with_hidden_cells - visible_columns)
    start = 0
    for columns in table.columns:
        if columns.hidden:
            survey.hidden_columns.append(range(start, start + columns.width))
        start += columns.width
    return survey


def _section_ends(rows: list[Row]) -> list[int]:
    """For each row, the last one that its cells can reach down to."""
    last = {row.section: number for number, row in enumerate(rows)}
    return [last[row.section] for row in rows]


def _value(survey: Survey, row: int, column: int, text: str, cell: TagStyle) -> Value:
    style, number = cell.number_format, cell.number
    if number is None:
        if not (style and (style.makes_text or style.money) and _PLAIN_NUMBER.fullmatch(text)):
            return text
        number = float(text)
    elif text.isdecimal() and len(text) > 15:
        return text  # A long code, of which the number has lost the last digits.
    elif not _is_rounded(number, text):
        day = date_numbered(number)
        parts = {int(part) % 100 for part in re.findall("[0-9]{1,4}", text)}
        return day if day and not parts.isdisjoint((day.day, day.year % 100)) else text
    survey.note_number(row, column, number, style or format_shown(number, text, percent="%" in text))
    return number


def _is_rounded(number: float, text: str) -> bool:
    """Whether the text shows this number, and not the date or time that it stands for."""
    if not (digits := _DIGITS.search(plain_signs(text))):
        return abs(number) < 1 or text.startswith("#")
    spelled, size = spelling(digits[0]), abs(100 * number if "%" in text else number)
    return any(value is not None and abs(value - size) < 0.51 for value in (spelled.with_point, spelled.with_comma))
