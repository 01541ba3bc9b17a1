"""Rows onto a worksheet, in one style. Text is always written as text, never as a formula or a link."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from lotwise.files.reports.inputs import Entry
from lotwise.model import InputError
from lotwise.model.wording import figure

EXCEL_ROWS, EXCEL_COLUMNS = 1_048_576, 16_384
ACCENT = "#0B6BCB"
_FIRST_EXCEL_DATE = date(1900, 3, 1)

_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 16, "font_color": "#1B2330"},
    "muted": {"font_color": "#5F6B7C"},
    "heading": {"bold": True, "font_color": "#FFFFFF", "bg_color": ACCENT, "valign": "vcenter"},
    "left": {"align": "left"},
    "right": {"align": "right"},
    "text": {"num_format": "@"},
    "whole": {"num_format": "#,##0"},
    "fraction": {"num_format": "#,##0.0###"},
    "money": {"num_format": "#,##0.00"},
    "share": {"num_format": "0.0%"},
    "date": {"num_format": "d mmm yyyy"},
    "day": {"num_format": "ddd d mmm yyyy"},
    "month": {"num_format": "mmm yyyy"},
    "strong": {"bold": True},
    "orders": {"bold": True, "font_color": ACCENT},
    "ruled": {"top": 1, "top_color": "#A0A9B6"},
}


class _Exact(float):
    """XlsxWriter formats a number with 16 digits, and some need 17 to be read back as they were."""

    def __format__(self, style: str) -> str:
        return repr(float(self))


class Styles:
    """A style is named by the words of _STYLES that it combines, such as "money strong"."""

    def __init__(self, book: Any) -> None:
        self.book = book
        self._formats: dict[str, Any] = {}

    def __getitem__(self, name: str) -> Any:
        if name not in self._formats:
            combined = {key: value for word in name.split() for key, value in _STYLES[word].items()}
            self._formats[name] = self.book.add_format(combined)
        return self._formats[name]


class SheetWriter:
    def __init__(self, styles: Styles, name: str, widths: Sequence[float]) -> None:
        self._styles, self._name = styles, name
        self.sheet = styles.book.add_worksheet(name)
        self.next_row = 0
        self.sheet.set_landscape()
        self.sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)

    def headings(self, titles: Sequence[Entry], texts: int, frozen_columns: int | None = None, dates: str = "") -> None:
        """Adds a row of headings. The first `texts` columns hold text, and the others numbers. `dates` styles dates."""
        self.sheet.set_row(self.next_row, 20)
        styles = ["heading left" if column < texts else "heading right" for column in range(len(titles))]
        self.add(
            titles, [f"{own} {dates * isinstance(title, date)}" for own, title in zip(styles, titles, strict=True)]
        )
        if frozen_columns is not None:
            self.sheet.freeze_panes(self.next_row, frozen_columns)
            self.sheet.repeat_rows(self.next_row - 1)

    def add(self, entries: Sequence[Entry], style: str | Sequence[str] = "") -> None:
        row = self.next_row
        if row >= EXCEL_ROWS or len(entries) > EXCEL_COLUMNS:
            raise InputError(
                f"The sheet {self._name} would not fit into Excel's {figure(EXCEL_ROWS)} rows and "
                f"{figure(EXCEL_COLUMNS)} columns. Export the order list as CSV instead."
            )
        for column, entry in enumerate(entries):
            name = style if isinstance(style, str) else style[column]
            if isinstance(entry, date) and entry >= _FIRST_EXCEL_DATE:
                self.sheet.write_datetime(row, column, entry, self._styles[f"date {name}"])
            elif isinstance(entry, str | date):
                self._write_text(row, column, str(entry), self._styles[f"text {name}"])
            elif entry is not None:
                shape, number = ("whole", entry) if entry == int(entry) else ("fraction", _Exact(entry))
                self.sheet.write_number(row, column, number, self._styles[f"{shape} {name}"])
            elif "ruled" in name:
                self.sheet.write_blank(row, column, None, self._styles[name])
        self.next_row += 1

    def _write_text(self, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup of its own.
            self.sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
        else:
            self.sheet.write_string(row, column, text, style)
