"""The period grid's two headers. They paint themselves, to stay readable however narrow the columns are."""

import math

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView

from lotwise.week.weekdays import WEEK, has_weekdays
from lotwise_gui import theme
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.tables.period_model import PeriodModel
from lotwise_gui.tables.period_rows import PeriodRow
from lotwise_gui.theme import Role

Align = Qt.AlignmentFlag
WIDEST_ON_ONE_LINE, WIDEST_LABEL = 48, 96
INDENT, GAP = 23, 6


class PeriodHeader(QHeaderView):
    def __init__(self, model: PeriodModel, height: int) -> None:
        super().__init__(Qt.Orientation.Horizontal, sectionsClickable=True, minimumSectionSize=1)
        self._document, self._height = model.document, height
        self._two_lines, self.label_width = False, 1
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(1, self._height + (self.fontMetrics().height() - 3 if self._two_lines else 0))

    def measure_labels(self) -> None:
        """Puts long labels such as "Jan 1998" on two lines, so that more periods are in sight."""
        scenario, width_of = self._document.scenario, self.fontMetrics().horizontalAdvance
        sample = [scenario.period_label(p) for p in (*range(min(scenario.horizon, 24)), scenario.horizon - 1)]
        is_long = scenario.start is not None or max(map(width_of, sample)) > WIDEST_ON_ONE_LINE
        two_lines = is_long and all(" " in text for text in sample)
        if two_lines != self._two_lines:
            self._two_lines = two_lines
            self.geometriesChanged.emit()
        widest = max(width_of(line) for text in sample for line in self._lines(text))
        self.label_width = min(WIDEST_LABEL, widest) + (6 if scenario.start else 10)

    def _lines(self, text: str) -> list[str]:
        if has_weekdays(self._document.scenario):
            return text.split(" ", 1)
        return text.rsplit(" ", 1) if self._two_lines else [text]

    def heading(self, period: int) -> list[str]:
        """Returns a heading's lines. A narrow day keeps its weekday and its number, and the 1st gives the month."""
        lines, width = self._lines(self._document.scenario.period_label(period)), self.defaultSectionSize()
        if not self._has_brief_days():
            return lines
        weekday, (day, month, *_) = lines[0], lines[1].split()
        width_of = self.fontMetrics().horizontalAdvance
        letters = next((count for count in (3, 2) if width_of("Wed"[:count]) + 2 <= width), 1)
        return [weekday[:letters], month if day == "1" and width_of(month) <= width else day]

    def _has_brief_days(self) -> bool:
        fits_a_number = self.fontMetrics().horizontalAdvance("28") + 2 <= self.defaultSectionSize()
        return has_weekdays(self._document.scenario) and fits_a_number and self.defaultSectionSize() < self.label_width

    def paintEvent(self, event: QPaintEvent) -> None:
        scenario, width, area = self._document.scenario, self.defaultSectionSize(), self.viewport().rect()
        stride, selected = math.ceil(self.label_width / width), self._document.selection.period
        if is_brief := self._has_brief_days():
            stride = 1
        elif has_weekdays(scenario) and stride > 1:
            stride = WEEK * math.ceil(stride / WEEK)
        first = self.offset() // width // stride * stride
        elided = self.fontMetrics().elidedText
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, theme.colour(Role.SUNKEN))
            if selected is not None:
                left = selected * width - self.offset()
                painter.fillRect(left, 0, width, area.height(), theme.colour(Role.SELECTION))
            painter.fillRect(0, area.bottom(), area.width(), 1, theme.colour(Role.BORDER))
            for period in range(first, min(scenario.horizon, first + area.width() // width + stride + 2), stride):
                box = QRect(period * width - self.offset(), 0, width * stride, area.height())
                room = box.width() - (0 if is_brief else 4)
                text = "\n".join(elided(line, Qt.TextElideMode.ElideRight, room) for line in self.heading(period))
                painter.setPen(theme.colour(Role.ACCENT if period == selected else Role.MUTED))
                if stride == 1:
                    painter.drawText(box, Align.AlignCenter, text)
                else:
                    painter.fillRect(box.left(), 6, 1, area.height() - 6, theme.colour(Role.BORDER))
                    painter.drawText(box.adjusted(4, 0, 0, 0), Align.AlignVCenter, text)


class RowHeader(QHeaderView):
    """Shows the rows' titles as a frozen first column."""

    def __init__(self, model: PeriodModel, axis: PeriodAxis, height: int) -> None:
        super().__init__(Qt.Orientation.Vertical, sectionsClickable=True, minimumSectionSize=1)
        self._model, self._axis = model, axis
        self.wanted_width = 0
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setDefaultSectionSize(height)

    def sizeHint(self) -> QSize:
        return QSize(self._axis.left, 1)

    def measure_titles(self) -> None:
        width_of = self.fontMetrics().horizontalAdvance
        widths = (width_of(_title(row)) + (GAP + width_of(row.owner) if row.owner else 0) for row in self._model.rows)
        self.wanted_width = INDENT + max(widths, default=0) + GAP

    def paintSection(self, painter: QPainter, rect: QRect, position: int) -> None:
        row, metrics = self._model.rows[position], self.fontMetrics()
        painter.fillRect(rect, theme.colour(Role.SURFACE if row.input else Role.SUNKEN))
        rule = Role.FAINT if position == self._model.input_count - 1 else Role.GRID
        painter.fillRect(rect.left(), rect.bottom(), rect.width(), 1, theme.colour(rule))
        painter.fillRect(rect.right(), rect.top(), 1, rect.height(), theme.colour(Role.BORDER))
        if row.colour:
            painter.fillRect(rect.left() + 9, rect.center().y() - 4, 8, 8, theme.colour(row.colour))
        box = rect.adjusted(INDENT, 0, -4, 0)
        kept_for_owner = min(metrics.horizontalAdvance(row.owner) + GAP, 48) if row.owner else 0
        title = metrics.elidedText(_title(row), Qt.TextElideMode.ElideRight, box.width() - kept_for_owner)
        painter.setPen(theme.colour(Role.TEXT))
        painter.drawText(box, Align.AlignVCenter, title)
        box.setLeft(box.left() + metrics.horizontalAdvance(title) + GAP)
        painter.setPen(theme.colour(Role.MUTED))
        owner = metrics.elidedText(row.owner, Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Align.AlignVCenter, owner)


def _title(row: PeriodRow) -> str:
    """Returns a row's title. If it names a supplier or resource too, the unit is left to the tooltip."""
    return row.title.split(" (")[0] if row.owner else row.title
