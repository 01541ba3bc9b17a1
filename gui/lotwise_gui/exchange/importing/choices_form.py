"""The controls that correct a reading. Each shows what was worked out, until the planner picks something else."""

from collections.abc import Mapping
from functools import partial
from typing import Any, get_args

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from lotwise.files.tables.choices import Choices, Shape, Weekday
from lotwise.files.tables.headings import Headings
from lotwise.files.tables.layout import SHAPE_NAMES, Layout
from lotwise.files.tables.realigning import first_weekday
from lotwise.files.tables.sources.code_pages import CODE_PAGES
from lotwise.files.tables.sources.delimited import DELIMITERS
from lotwise_gui.exchange.importing.attempt import Attempt
from lotwise_gui.exchange.importing.chosen import Chosen
from lotwise_gui.exchange.importing.controls import MOST_LISTED, TickList, combo_box, fill, form_layout
from lotwise_gui.exchange.importing.details_form import DetailsForm
from lotwise_gui.widgets.controls import column, text_button
from lotwise_gui.widgets.spin_boxes import CountBox

_AUTOMATIC: dict[Any, str] = {None: "Automatic"}
_NO_COLUMN = -1
_DATE_ORDERS = {"dmy": "Day first: 31/12/26", "mdy": "Month first: 12/31/26", "ymd": "Year first: 26/12/31"}
_RARE = {
    "date_order": ("Dates", _DATE_ORDERS),
    "decimal_mark": ("Numbers", {".": "1,234.5", ",": "1.234,5"}),
    "negatives": ("Negatives", {"returns": "Are returns", "demand": "Are the demand"}),
    "part_periods": ("Part periods", {"keep": "Keep their demand", "replace": "Take the table’s"}),
    "hidden": ("Hidden cells", {"keep": "Are imported", "skip": "Are left out"}),
    "delimiter": ("Separator", {name: name.capitalize() for name in DELIMITERS}),
    "encoding": ("Encoding", CODE_PAGES),
}
_SWITCHES = {
    "fill_down": "A blank repeats the name above it",
    "skip_returns": "Leave out negative quantities",
    "skip_unreadable": "Leave out what cannot be read",
    "keep_totals": "Keep rows that look like totals",
    "skip_totals": "Leave out rows that sum others",
}


class ChoicesForm(QWidget):
    def __init__(self, chosen: Chosen) -> None:
        super().__init__()
        self._chosen = chosen
        self.boxes: dict[str, QComboBox] = {}
        self.switches = {name: QCheckBox(text) for name, text in _SWITCHES.items()}
        self.header_row = CountBox(0, 9999)
        self.header_row.setPrefix("Row ")
        self.header_row.setSpecialValueText("None")
        self.header_row.setKeyboardTracking(False)
        self.columns, self.details, self._form = TickList("Columns to import"), DetailsForm(chosen), form_layout()
        self.more = text_button("More choices", self._show_more, "link", "down")
        self._shows_more, self._attempt = False, Attempt()

        self._add_box("sheet", "Sheet")
        self._add_box("layout", "Layout")
        self._form.addRow("Headings", self.header_row)
        self._add_box("item", "Items")
        self._add_box("second_item", "Together with")
        self._add_box("date", "Periods")
        self._add_box("quantity", "Quantities")
        self._form.addRow(self.columns)
        self._add_box("bucket", "Plan by")
        self._add_box("week_start", "Weeks start")
        self._form.addRow(self.details)
        self._form.addRow(self.more)
        for name, (title, _) in _RARE.items():
            self._add_box(name, title)
        for name, switch in self.switches.items():
            self._form.addRow(switch)
            switch.clicked.connect(partial(self._switched, name))
        column(self._form, on=self)
        self.header_row.valueChanged.connect(lambda row: chosen.choose(header_row=int(row)))
        self.columns.changed.connect(self._columns_ticked)
        self.display(self._attempt)

    def display(self, attempt: Attempt) -> None:
        """Shows the choices behind an attempt. The control for a rare choice appears once it has been made."""
        self._attempt, reading, stated = attempt, attempt.reading, self._chosen.choices
        choices = reading.choices if reading else stated
        source, headings, layout = (reading.source, reading.headings, reading.layout) if reading else (None, None, None)
        sheets = {name: name for name in source.sheet_names} if source else {}
        self._fill("sheet", sheets, reading.sheet.name if reading and reading.sheet else None, len(sheets) > 1)
        shape = (reading and reading.shape) or choices.layout
        self._fill("layout", {each: name.capitalize() for each, name in SHAPE_NAMES.items()}, shape, bool(headings))
        with QSignalBlocker(self.header_row):
            self.header_row.setValue(headings.row + 1 if headings else choices.header_row or 0)
        self._form.setRowVisible(self.header_row, bool(reading and reading.sheet))
        self._show_columns(headings, layout, shape, choices)
        unit = attempt.imported.scenario.period_unit if attempt.imported else None
        units = {None: "The table’s periods", "day": "Day", "week": "Week", "month": "Month"}
        self._fill("bucket", units, choices.bucket or (unit if unit in units else None), bool(headings))
        weekdays = {day: day.capitalize() for day in get_args(Weekday)}
        start = choices.week_start or (attempt.imported and first_weekday(attempt.imported.scenario))
        self._fill("week_start", weekdays, start, unit == "week" and bool(start) and shape is not Shape.ITEM_TABLE)
        offers_details = self._shows_more and shape is not Shape.ITEMS_ACROSS
        has_details = shape is Shape.ITEM_TABLE or bool(choices.details) or offers_details
        self._form.setRowVisible(self.details, self.details.display(reading if has_details else None))
        self._form.setRowVisible(self.more, bool(source) and not self._shows_more)
        is_workbook, has_encoding = (source.is_workbook, source.has_encoding) if source else (False, False)
        applies = {"delimiter": not is_workbook, "hidden": is_workbook, "encoding": has_encoding}
        for name, (_, options) in _RARE.items():
            visible = (self._shows_more or name in stated.stated) and applies.get(name, True)
            self._fill(name, {**_AUTOMATIC, **options}, getattr(choices, name), visible)
        for name, switch in self.switches.items():
            switch.setChecked(getattr(choices, name))
            self._form.setRowVisible(switch, self._shows_more or name in stated.stated)

    def _show_columns(
        self, headings: Headings | None, layout: Layout | None, shape: Shape | None, choices: Choices
    ) -> None:
        count = min(len(headings.titles), MOST_LISTED) if headings else 0
        titles = {position: headings.label(position) for position in range(count)} if headings else {}
        undecided = shape is None and bool(headings)
        first, second, *_ = (*(layout.item_parts if layout else ()), None, None)
        self._fill("item", titles, first, bool(headings) and shape is not Shape.ITEMS_ACROSS)
        others = {_NO_COLUMN: "No other column", **{at: title for at, title in titles.items() if at != first}}
        offers_second = first is not None and (self._shows_more or second is not None)
        self._fill("second_item", others, _NO_COLUMN if second is None else second, offers_second)
        self._fill("date", titles, layout and layout.date, undecided or shape in (Shape.ITEMS_ACROSS, Shape.LIST))
        quantity = layout and (layout.quantities or (_NO_COLUMN,))[0]
        self._fill("quantity", {_NO_COLUMN: "Count the rows", **titles}, quantity, undecided or shape is Shape.LIST)
        wide = shape in (Shape.ITEMS_DOWN, Shape.ITEMS_ACROSS) and 0 < count < MOST_LISTED
        self._form.setRowVisible(self.columns, wide)
        self.columns.title.setText("Columns that are " + ("periods" if shape is Shape.ITEMS_DOWN else "items"))
        if wide and layout:
            keys = (*layout.item_parts, *layout.date_parts)
            self.columns.display({at: title for at, title in titles.items() if at not in keys}, set(layout.quantities))
        elif wide and choices.columns is None:
            self.columns.display(titles, ())

    def _add_box(self, name: str, title: str) -> None:
        self.boxes[name] = box = combo_box()
        self._form.addRow(title, box)
        box.activated.connect(lambda index: self._choose(name, box.itemData(index)))

    def _switched(self, name: str) -> None:
        self._chosen.choose(**{name: self.switches[name].isChecked()})

    def _choose(self, name: str, value: Any) -> None:
        if name in ("item", "second_item"):
            parts = [self.boxes[each].currentData() for each in ("item", "second_item")]
            self._chosen.choose(item=tuple(part for part in parts if part not in (None, _NO_COLUMN)))
        elif name == "quantity" and value == _NO_COLUMN:
            self._chosen.choose(count_rows=True)
        else:
            self._chosen.choose(**{name: value})

    def _fill(self, name: str, options: Mapping[Any, str], current: object, visible: bool) -> None:
        fill(self.boxes[name], options if visible else {}, current)
        self._form.setRowVisible(self.boxes[name], visible)

    def _show_more(self) -> None:
        self._shows_more = True
        self.display(self._attempt)

    def _columns_ticked(self) -> None:
        self._chosen.keep(self._attempt.reading, "layout", "item", "date")
        self._chosen.choose(columns=self.columns.ticked)
