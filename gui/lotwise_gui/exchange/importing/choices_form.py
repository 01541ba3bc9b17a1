"""The controls that correct a reading. Each shows what was worked out, until the planner picks something else."""

import dataclasses
from collections.abc import Mapping
from functools import partial
from typing import Any, get_args

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QListWidget, QListWidgetItem, QWidget

from lotwise.files.tables.choices import Choices, Shape, Weekday
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import Layout
from lotwise.files.tables.sources.code_pages import CODE_PAGES
from lotwise.files.tables.sources.delimited import DELIMITERS
from lotwise_gui.exchange.importing.attempt import Attempt
from lotwise_gui.widgets.controls import STRETCH, column, row, text_button
from lotwise_gui.widgets.plain_text import label
from lotwise_gui.widgets.spin_boxes import CountBox

_AUTOMATIC: dict[Any, str] = {None: "Automatic"}
_COUNT_ROWS = -1
_MOST_LISTED_COLUMNS = 3000
_LAYOUTS = {
    Shape.ITEMS_DOWN: "A row for each item",
    Shape.ITEMS_ACROSS: "A column for each item",
    Shape.LIST: "A list of sales",
    Shape.ITEM_TABLE: "Details of items",
}
_RARE = {
    "date_order": (
        "Dates",
        {"dmy": "Day first: 31/12/26", "mdy": "Month first: 12/31/26", "ymd": "Year first: 26/12/31"},
    ),
    "decimal_mark": ("Numbers", {".": "1,234.5", ",": "1.234,5"}),
    "delimiter": ("Separator", {name: name.capitalize() for name in DELIMITERS}),
    "encoding": ("Encoding", CODE_PAGES),
}
_SWITCHES = {
    "skip_returns": "Leave out negative quantities",
    "skip_unreadable": "Leave out what cannot be read",
    "keep_totals": "Keep rows that look like totals",
}
_COLUMN_CHOICES = ("item", "date", "quantity", "count_rows", "columns")
_OUTDATES = {
    "layout": _COLUMN_CHOICES,
    "header_row": (*_COLUMN_CHOICES, "layout"),
    "delimiter": (*_COLUMN_CHOICES, "layout", "header_row"),
    "sheet": (*_COLUMN_CHOICES, "layout", "header_row", "bucket", "skip_unreadable"),
}
"""The choices that no longer make sense once another has changed."""


def form_layout() -> QFormLayout:
    form = QFormLayout(horizontalSpacing=10, verticalSpacing=6)
    form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return form


def combo_box() -> QComboBox:
    """One that a long heading cannot widen."""
    box = QComboBox(minimumContentsLength=8, placeholderText="Choose…")
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


class ChoicesForm(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.choices = Choices()
        self.boxes: dict[str, QComboBox] = {}
        self.switches = {name: QCheckBox(text) for name, text in _SWITCHES.items()}
        self.header_row = CountBox(0, 9999)
        self.header_row.setPrefix("Row ")
        self.header_row.setSpecialValueText("None")
        self.header_row.setKeyboardTracking(False)
        self.columns = QListWidget()
        self.columns.setAccessibleName("Columns to import")
        self._line = self.fontMetrics().height() + 8
        self.columns.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._columns_title, self._picker, self._form = label(), QWidget(), form_layout()
        links = (
            text_button(text, partial(self._tick_all, on), "link") for text, on in (("All", True), ("None", False))
        )
        column(row(self._columns_title, STRETCH, *links, spacing=0), self.columns, on=self._picker, spacing=0)
        self._more = text_button("More choices", self._show_more, "link", "down")
        self._shows_more, self._attempt = False, Attempt()

        self._add_box("sheet", "Sheet")
        self._add_box("layout", "Layout")
        self._form.addRow("Headings", self.header_row)
        for name, title in (("item", "Items"), ("date", "Periods"), ("quantity", "Quantities")):
            self._add_box(name, title)
        self._form.addRow(self._picker)
        self._add_box("bucket", "Plan by")
        self._add_box("week_start", "Weeks start")
        self._form.addRow(self._more)
        for name, (title, _) in _RARE.items():
            self._add_box(name, title)
        for name, switch in self.switches.items():
            self._form.addRow(switch)
            switch.clicked.connect(partial(self.choose, name))
        column(self._form, on=self)
        self.header_row.valueChanged.connect(lambda row: self.choose("header_row", int(row)))
        self.columns.itemChanged.connect(self._columns_ticked)
        self.display(self._attempt)

    def choose(self, name: str, value: object) -> None:
        changes: dict[str, Any] = {outdated: getattr(Choices(), outdated) for outdated in _OUTDATES.get(name, ())}
        if name == "quantity":
            changes["count_rows"], value = value == _COUNT_ROWS, None if value == _COUNT_ROWS else value
        self.choices = dataclasses.replace(self.choices, **{**changes, name: value})
        self.changed.emit()

    def display(self, attempt: Attempt) -> None:
        self._attempt, reading, choices = attempt, attempt.reading, self.choices
        source, headings, layout = (reading.source, reading.headings, reading.layout) if reading else (None, None, None)
        sheets = {name: name for name in source.sheet_names} if source else {}
        self._fill("sheet", sheets, reading.sheet.name if reading and reading.sheet else None, len(sheets) > 1)
        shape = layout.shape if layout else choices.layout
        self._fill("layout", _LAYOUTS, shape, bool(headings))
        with QSignalBlocker(self.header_row):
            self.header_row.setValue(headings.row + 1 if headings else choices.header_row or 0)
        self._form.setRowVisible(self.header_row, bool(reading and reading.sheet))
        self._show_columns(headings, layout, shape)
        unit = attempt.imported.scenario.period_unit if attempt.imported else None
        units = {None: "The table’s periods", "day": "Day", "week": "Week", "month": "Month"}
        self._fill("bucket", units, choices.bucket or (unit if unit in units else None), bool(headings))
        weekdays = {day: day.capitalize() for day in get_args(Weekday)}
        self._fill("week_start", weekdays, choices.week_start or "monday", choices.bucket == "week")
        self._form.setRowVisible(self._more, bool(source) and not self._shows_more)
        for name, (_, options) in _RARE.items():
            applies = name not in ("delimiter", "encoding") or not (source and source.is_workbook)
            self._fill(name, {**_AUTOMATIC, **options}, getattr(choices, name), self._shows_more and applies)
        for name, switch in self.switches.items():
            switch.setChecked(getattr(choices, name))
            self._form.setRowVisible(switch, self._shows_more)

    def _show_columns(self, headings: Headings | None, layout: Layout | None, shape: Shape | None) -> None:
        count = min(len(headings.titles), _MOST_LISTED_COLUMNS) if headings else 0
        titles = {position: headings.label(position) for position in range(count)} if headings else {}
        undecided = shape is None and bool(headings)
        self._fill("item", titles, layout and layout.item, undecided or shape not in (None, Shape.ITEMS_ACROSS))
        self._fill("date", titles, layout and layout.date, undecided or shape in (Shape.ITEMS_ACROSS, Shape.LIST))
        quantity = layout and (layout.quantities or (_COUNT_ROWS,))[0]
        self._fill("quantity", {_COUNT_ROWS: "Count the rows", **titles}, quantity, undecided or shape is Shape.LIST)
        wide = shape in (Shape.ITEMS_DOWN, Shape.ITEMS_ACROSS) and bool(headings) and count < _MOST_LISTED_COLUMNS
        self._form.setRowVisible(self._picker, wide)
        self._columns_title.setText("Columns that are " + ("periods" if shape is Shape.ITEMS_DOWN else "items"))
        if wide and self.choices.columns is None:
            ticked, keys = (set(layout.quantities), (layout.item, layout.date)) if layout else (set(), ())
            with QSignalBlocker(self.columns):
                self.columns.clear()
                for position in (position for position in titles if position not in keys):
                    entry = QListWidgetItem(titles[position], self.columns)
                    entry.setSizeHint(QSize(10, self._line))
                    entry.setData(Qt.ItemDataRole.UserRole, position)
                    entry.setCheckState(Qt.CheckState.Checked if position in ticked else Qt.CheckState.Unchecked)
            self.columns.setFixedHeight(min(6, self.columns.count()) * self._line + 4)

    def _add_box(self, name: str, title: str) -> None:
        self.boxes[name] = box = combo_box()
        self._form.addRow(title, box)
        box.activated.connect(partial(self._picked, name))

    def _picked(self, name: str, index: int) -> None:
        value = self.boxes[name].itemData(index)
        self.choose(name, Shape(value) if name == "layout" else value)

    def _fill(self, name: str, options: Mapping[Any, str], current: object, visible: bool) -> None:
        box = self.boxes[name]
        box.clear()
        for value, text in options.items() if visible else ():
            box.addItem(text, str(value) if isinstance(value, Shape) else value)
        box.setCurrentIndex(list(options).index(current) if visible and current in options else -1)
        self._form.setRowVisible(box, visible)

    def _show_more(self) -> None:
        self._shows_more = True
        self.display(self._attempt)

    def _entries(self) -> list[QListWidgetItem]:
        return [self.columns.item(position) for position in range(self.columns.count())]

    def _tick_all(self, on: bool) -> None:
        with QSignalBlocker(self.columns):
            for entry in self._entries():
                entry.setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
        self._columns_ticked()

    def _columns_ticked(self) -> None:
        if (reading := self._attempt.reading) and reading.layout:
            self.choices = dataclasses.replace(self.choices, layout=reading.layout.shape)
        ticked = [entry for entry in self._entries() if entry.checkState() == Qt.CheckState.Checked]
        self.choose("columns", tuple(entry.data(Qt.ItemDataRole.UserRole) for entry in ticked))
