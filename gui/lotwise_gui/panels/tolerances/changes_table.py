"""Where the planned demand leaves the forecast, least satisfied first."""

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QSizePolicy, QTableView

from lotwise.model import value_in
from lotwise_gui import theme
from lotwise_gui.formatting import number, percent
from lotwise_gui.panels.tolerances.verdict import Verdict
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import LEFT, RIGHT, Data, Index, ReadOnlyTable, SizedModel

FEWEST_ROWS_SHOWN, MOST_ROWS_SHOWN = 3, 40


class _Changes(SizedModel):
    shape = (0, 4)  # The view sets up its columns before there are rows.

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.verdict: Verdict | None = None
        self.cells = np.zeros((0, 2), dtype=np.int64)
        self._limiting = 0

    def show_verdict(self, verdict: Verdict) -> None:
        self.beginResetModel()
        changed = verdict.changed
        order = np.argsort(verdict.reached.demand[changed].round(6), kind="stable")
        self.verdict, self.cells, self._limiting = verdict, np.argwhere(changed)[order], int(verdict.limiting.sum())
        self.shape = (len(self.cells), self.shape[1])
        self.endResetModel()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> object:
        if role == Data.TextAlignmentRole:
            return RIGHT if section else LEFT
        if role != Data.DisplayRole or self.verdict is None or orientation == Qt.Orientation.Vertical:
            return None
        scenario = self.verdict.scenario
        where = scenario.period_unit.title() if len(scenario.items) == 1 else f"Item · {scenario.period_unit}"
        return (where, "Forecast", "Change", "Satisfied")[section]

    def data(self, index: Index, role: int = Data.DisplayRole) -> object:
        if (verdict := self.verdict) is None or not index.isValid():
            return None
        item, period = self.cells[index.row()].tolist()
        scenario, change = verdict.scenario, float(verdict.reached.change[item, period])
        forecast = value_in(scenario.items[item].demand, period)
        if role == Data.DisplayRole:
            where = scenario.period_label(period)
            return (
                where if len(scenario.items) == 1 else f"{scenario.items[item].name} · {where}",
                number(forecast),
                ("+" if change > 0 else "−") + number(abs(change)),
                percent(float(verdict.reached.demand[item, period]), 1),
            )[index.column()]
        if role == Data.ToolTipRole:
            planned = f"{number(forecast + change)} planned, against {number(forecast)} in the plain plan"
            return tooltip(f"{scenario.items[item].name}, {scenario.period_name(period)}: {planned}")
        if role == Data.TextAlignmentRole:
            return RIGHT if index.column() else LEFT
        if role == Data.BackgroundRole and index.row() < self._limiting:
            return theme.colour(theme.Role.WARNING_FILL)
        return None


class ChangesTable(ReadOnlyTable):
    chosen = Signal(int, int)
    """Carries the item's position and the period of the chosen row."""

    def __init__(self) -> None:
        super().__init__("Changes to the forecast", "boxed")
        self._changes = _Changes(self)
        self.setModel(self._changes)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(50)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.clicked.connect(self._choose)
        self.activated.connect(self._choose)

    def show_verdict(self, verdict: Verdict) -> None:
        self._changes.show_verdict(verdict)
        self.setColumnHidden(1, len(verdict.scenario.items) > 1)  # Names need the room; the tooltip has the forecast.
        rows, row_height = self._changes.rowCount(), self.verticalHeader().defaultSectionSize()
        header = self.horizontalHeader().sizeHint().height() + 2 * self.frameWidth()
        self.setMinimumHeight(header + min(rows, FEWEST_ROWS_SHOWN) * row_height)
        self.setMaximumHeight(header + min(rows, MOST_ROWS_SHOWN) * row_height)
        self.setVisible(rows > 0)

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(*self._changes.cells[index.row()].tolist())
