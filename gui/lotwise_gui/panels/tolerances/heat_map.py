"""The cells of a sweep as a table model: a row for each demand tolerance, a column for each budget tolerance."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from lotwise.model.precision import ROUNDING
from lotwise.objectives.sweep import SweepCell
from lotwise.result import Status
from lotwise_gui import theme
from lotwise_gui.formatting import editable, money, percent
from lotwise_gui.theme import Role
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import CENTRE, Data, Index, SizedModel

DEEPEST = 0.5
"""The best cell has this share of the accent colour: deep enough to see, and light enough to read on."""


class HeatMap(SizedModel):
    """Holds a sweep's results. A stronger colour is better: more satisfaction, or a lower cost."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.demand: Sequence[float] = ()
        self.budget: Sequence[float] = ()
        self.cells: list[SweepCell] = []
        self._shows_cost = False
        self._least = self._most = 0.0

    def reset(self, demand: Sequence[float], budget: Sequence[float]) -> None:
        self.beginResetModel()
        self.demand, self.budget, self.cells, self.shape = demand, budget, [], (len(demand), len(budget))
        self.endResetModel()

    def add(self, cell: SweepCell) -> None:
        self.cells.append(cell)
        self._rescale()

    def show_cost(self, shown: bool) -> None:
        self._shows_cost = shown
        self._rescale()

    def cell(self, index: Index) -> SweepCell | None:
        position = index.row() * len(self.budget) + index.column()
        return self.cells[position] if 0 <= position < len(self.cells) else None

    def as_text(self) -> str:
        """Returns the map as tab-separated text for a spreadsheet. A cell without a plan is blank."""
        corner = f"{'Cost' if self._shows_cost else 'Satisfaction'} by demand tolerance (down) and budget tolerance"
        lines = [[corner, *(f"{editable(round(100 * share, 6))}%" for share in self.budget)]]
        for row, share in enumerate(self.demand):
            values = [self._value(self.cell(self.index(row, column))) for column in range(len(self.budget))]
            lines.append([f"{editable(round(100 * share, 6))}%", *(editable(v and round(v, 6)) for v in values)])
        return "".join("\t".join(line) + "\n" for line in lines)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> object:
        if role != Data.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return f"Demand ±{percent(self.demand[section], 4)}"
        return percent(self.budget[section], 4)

    def data(self, index: Index, role: int = Data.DisplayRole) -> object:
        if (cell := self.cell(index)) is None:
            return None
        value = self._value(cell)
        if role == Data.DisplayRole:
            if value is None:
                return "no plan" if cell.status == Status.INFEASIBLE else "none yet"
            return (money(value) if self._shows_cost else percent(value, 1)) + "*" * (cell.status != Status.OPTIMAL)
        if role == Data.ToolTipRole:
            return tooltip(_describe(cell))
        if role == Data.TextAlignmentRole:
            return CENTRE
        if role == Data.BackgroundRole:
            return self._shade(value)
        return None

    def _value(self, cell: SweepCell | None) -> float | None:
        return None if cell is None else cell.cost if self._shows_cost else cell.satisfaction

    def _shade(self, value: float | None) -> QColor:
        if value is None:
            return theme.colour(Role.ERROR_FILL)
        share = (value - self._least) / (self._most - self._least) if self._most - self._least > ROUNDING else 0.5
        return theme.colour(Role.ACCENT, 0.04 + DEEPEST * (1 - share if self._shows_cost else share))

    def _rescale(self) -> None:
        values = [value for value in map(self._value, self.cells) if value is not None]
        self._least, self._most = min(values, default=0.0), max(values, default=0.0)
        if self.cells:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.demand) - 1, len(self.budget) - 1))


class OutlinedSelection(QStyledItemDelegate):
    """Outlines the selected cell, since a selection colour would pass for one more shade of the map."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        unselected = QStyleOptionViewItem(option)
        unselected.state &= ~QStyle.StateFlag.State_Selected
        super().paint(painter, unselected, index)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.save()
            painter.setPen(QPen(theme.colour(Role.TEXT), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(option.rect.adjusted(1, 1, -1, -1))
            painter.restore()


def _describe(cell: SweepCell) -> str:
    if cell.satisfaction is None or cell.cost is None:
        return cell.message or ""
    return f"Satisfaction {percent(cell.satisfaction, 1)}, cost {money(cell.cost)}. {cell.message or ''}".strip()
