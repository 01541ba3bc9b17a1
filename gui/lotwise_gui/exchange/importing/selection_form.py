"""The controls that take only part of a table: some kinds of row, some items, or a range of dates."""

from datetime import date, timedelta

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QDateEdit, QWidget

from lotwise.files.tables.choices import Condition
from lotwise.files.tables.dates import date_spelling
from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.names import name_key
from lotwise.files.tables.selection import meets, values_in
from lotwise_gui.exchange.importing.attempt import Attempt
from lotwise_gui.exchange.importing.chosen import Chosen
from lotwise_gui.exchange.importing.controls import MOST_LISTED, TickList, combo_box, fill, form_layout
from lotwise_gui.widgets.controls import column, row
from lotwise_gui.widgets.plain_text import label


class SelectionForm(QWidget):
    def __init__(self, chosen: Chosen) -> None:
        super().__init__()
        self._chosen, self._attempt, self._form = chosen, Attempt(), form_layout()
        self._column: int | None = None
        self._titles: tuple[str, ...] = ()
        self._item_names: tuple[str, ...] = ()
        self.column, self.values, self.items = combo_box(), TickList("Rows to import"), TickList("Items to import")
        self._too_many = label("This column has too many different values to list.", "caption", wrap=True)
        self.some_items, self.some_dates = QCheckBox("Only some items"), QCheckBox("Only some dates")
        self.first, self.last = QDateEdit(), QDateEdit()
        self._dates = QWidget()
        dates = row(self.first, label("to"), self.last, on=self._dates)
        dates.setStretch(0, 1)
        dates.setStretch(2, 1)
        self.column.setPlaceholderText("Choose a column…")
        self._form.addRow("Filter rows", self.column)
        for widget in (self.values, self._too_many, self.some_items, self.items, self.some_dates, self._dates):
            self._form.addRow(widget)
        column(label("What to take", "heading"), self._form, on=self)
        self.column.activated.connect(self._column_picked)
        self.values.changed.connect(self._values_ticked)
        self.some_items.clicked.connect(lambda on: chosen.choose(only=self._item_names if on else None))
        self.items.changed.connect(lambda: chosen.choose(only=self.items.ticked))
        self.some_dates.clicked.connect(self._dates_changed)
        for edit, name in ((self.first, "First date"), (self.last, "Last date")):
            edit.setAccessibleName(name)
            edit.setCalendarPopup(True)
            edit.setDisplayFormat("yyyy-MM-dd")
            edit.setKeyboardTracking(False)
            edit.dateChanged.connect(self._dates_changed)

    def display(self, attempt: Attempt) -> None:
        self._attempt, reading = attempt, attempt.reading
        self.setVisible(bool(reading and reading.headings))
        if not (reading and reading.headings):
            return
        choices = reading.choices
        self._show_rows()
        self._item_names = reading.item_names or self._item_names
        self.some_items.setChecked(choices.only is not None)
        can_choose = 1 < len(self._item_names) < 10 * MOST_LISTED
        self._form.setRowVisible(self.some_items, can_choose or choices.only is not None)
        self._form.setRowVisible(self.items, choices.only is not None)
        if choices.only is not None:
            wanted = set(map(name_key, choices.only))
            ticked = {name for name in self._item_names if name_key(name) in wanted}
            self.items.display({name: name for name in self._item_names}, ticked)
        limited = bool(choices.first_date or choices.last_date)
        span = _span(attempt.table.forecast) if attempt.table and attempt.table.forecast else None
        self.some_dates.setChecked(limited)
        self._form.setRowVisible(self.some_dates, limited or span is not None)
        self._form.setRowVisible(self._dates, limited)
        for edit, day in zip((self.first, self.last), span if span and not limited else (), strict=False):
            with QSignalBlocker(edit):
                edit.setDate(QDate(day.year, day.month, day.day))

    def _show_rows(self) -> None:
        reading = self._attempt.reading
        assert reading and reading.headings
        headings, stated = reading.headings, self._chosen.choices.where
        conditions = [(headings.find(each.column), each) for each in (*stated, *reading.choices.where)]
        filtered = [position for position, each in conditions if each != Condition.any_value(each.column)]
        if headings.titles != self._titles or self._column is None:
            self._titles, self._column = headings.titles, next(iter(filtered), None)
        columns = range(min(len(headings.titles), MOST_LISTED))
        fill(self.column, {at: headings.label(at) + " ✓" * (at in filtered) for at in columns}, self._column)
        found = {} if self._column is None else values_in(headings, self._column, MOST_LISTED)
        values = {value: value or "(blank)" for value in found.values()}
        self._form.setRowVisible(self.values, bool(values))
        self._form.setRowVisible(self._too_many, self._column is not None and not values)
        own = [each for position, each in conditions if position == self._column]
        passes = meets([each for each in own if each in stated] or own)  # The reading may lag behind the ticks.
        self.values.display(values, {value for value in values if passes(value)})

    def _column_picked(self, index: int) -> None:
        self._column = self.column.itemData(index)
        self._show_rows()

    def _values_ticked(self) -> None:
        """Stores the ticked or the unticked values, whichever are fewer, so a new value joins the majority."""
        reading, position = self._attempt.reading, self._column
        assert reading and reading.headings and position is not None
        ticked = self.values.ticked
        unticked = [value for value in self.values.options if value not in ticked]
        wanted = 0 < len(ticked) < len(unticked)
        own = [Condition(column=position, value=value, wanted=wanted) for value in (ticked if wanted else unticked)]
        others = [each for each in self._chosen.choices.where if reading.headings.find(each.column) != position]
        self._chosen.choose(where=(*others, *(own or [Condition.any_value(position)])))

    def _dates_changed(self) -> None:
        limited = self.some_dates.isChecked()
        first, last = (edit.date().toPython() if limited else None for edit in (self.first, self.last))
        self._chosen.choose(first_date=first, last_date=last)


def _span(forecast: Forecast) -> tuple[date, date] | None:
    """Returns the first and the last day of a forecast, or None if its periods are not dates."""
    first, last = (date_spelling(forecast.label(period)) for period in (0, forecast.horizon - 1))
    if not (first and last and "ymd" in first.readings and "ymd" in last.readings):
        return None
    start = last.readings["ymd"]
    end = start + timedelta(7 if forecast.unit == "week" else 1)
    if forecast.unit == "month":
        end = (start + timedelta(31)).replace(day=1)
    return first.readings["ymd"], end - timedelta(1)
