"""The table of a comparison, whose reasons and remarks wrap within the window however far its columns reach."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QStyleOptionViewItem

from lotwise_gui.views.compare.model import StandingsModel
from lotwise_gui.views.compare.standings import Standing
from lotwise_gui.views.report_table import Padded, ReportTable
from lotwise_gui.widgets.table_parts import Index

WIDEST_TITLE, NARROWEST_SENTENCE, TEXT_MARGINS = 380, 180, 12


class _WithinSight(Padded):
    def __init__(self, table: "StandingsTable") -> None:
        super().__init__(table)
        self._table = table

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if self._table.columnSpan(index.row(), index.column()) > 1:
            option = QStyleOptionViewItem(option)
            option.rect.setWidth(min(option.rect.width(), self._table.room_for_reasons()))
        super().paint(painter, option, index)


class StandingsTable(ReportTable):
    def __init__(self, model: StandingsModel) -> None:
        super().__init__("Comparison", model)
        self._standings = model
        self.setItemDelegate(_WithinSight(self))
        self.horizontalHeader().setMinimumSectionSize(1)  # Without remarks, the last column needs no room.

    def show_standings(self, standings: Sequence[Standing], *, technical: bool) -> None:
        scrolled = self.verticalScrollBar().value()
        self._standings.show_standings(standings, technical=technical)
        self.clearSpans()
        for row, standing in enumerate(standings):
            if standing.audit is None:
                self.setSpan(row, 1, 1, self._standings.columnCount() - 1)
        self.fit_columns(WIDEST_TITLE)
        self._wrap_sentences()
        self.verticalScrollBar().setValue(scrolled)

    def room_for_reasons(self) -> int:
        return max(NARROWEST_SENTENCE, self._room_from(1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._wrap_sentences()

    def _room_from(self, column: int) -> int:
        """Returns the width from a column to the right edge, less a scroll bar, which taller rows may bring out."""
        bar = self.verticalScrollBar().sizeHint().width()
        return self.contentsRect().width() - bar - self.horizontalHeader().sectionPosition(column)

    def _wrap_sentences(self) -> None:
        """Wraps the remarks. Those that start near or past the right edge stay on one line, reached by scrolling."""
        model, metrics = self._standings, self.fontMetrics()
        if not model.standings:
            return
        last = model.columnCount() - 1
        remarks = [standing.note for standing in model.standings if standing.audit and standing.note]
        if (room := self._room_from(last)) < NARROWEST_SENTENCE:
            room = max((metrics.horizontalAdvance(remark) + 2 * TEXT_MARGINS for remark in remarks), default=1)
        self.setColumnWidth(last, room)
        for row, standing in enumerate(model.standings):
            column, width = (last, room) if standing.audit else (1, self.room_for_reasons())
            box, text = QRect(0, 0, max(1, width - TEXT_MARGINS), 0), model.index(row, column).data() or " "
            self.setRowHeight(row, metrics.boundingRect(box, Qt.TextFlag.TextWordWrap, text).height() + 9)
