"""Paints a table's cells in one pass. Qt's way, a call into Python for each cell, takes several times as long."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen, QRegion
from PySide6.QtWidgets import QHeaderView, QTableView

from lotwise_gui.formatting import compact
from lotwise_gui.tables.sheet_model import Look, SheetModel, Spot
from lotwise_gui.theme import Role, colour
from lotwise_gui.widgets.table_parts import selected_blocks

PADDING = 5


def _sections(header: QHeaderView, first_pixel: int, last_pixel: int) -> dict[int, range]:
    """Returns the range of pixels of each visible row or column."""
    first, last = header.logicalIndexAt(first_pixel), header.logicalIndexAt(last_pixel)
    shown = range(first, header.count() if last < 0 else last + 1) if first >= 0 else ()
    return {at: range(start := header.sectionViewportPosition(at), start + header.sectionSize(at)) for at in shown}


class CellPainter:
    def __init__(self, painter: QPainter, view: QTableView, model: SheetModel, inset: int) -> None:
        self._inset = inset
        self._painter, self._view, self._model = painter, view, model
        self._fonts = (QFont(view.font()), QFont(view.font()))
        self._fonts[True].setBold(True)
        self._metrics = tuple(map(QFontMetrics, self._fonts))
        self._style: tuple[Role, bool] | None = None
        self._widths: dict[tuple[str, bool], int] = {}

    def paint(self, region: QRegion) -> None:
        painter, view, area = self._painter, self._view, region.boundingRect()
        rows = _sections(view.verticalHeader(), area.top(), area.bottom())
        columns = _sections(view.horizontalHeader(), area.left(), area.right())
        if not rows or not columns:
            return
        blocks = [(range(p.top(), p.bottom() + 1), range(p.left(), p.right() + 1)) for p in selected_blocks(view)]
        for row, ys in rows.items():
            if not region.intersects(QRect(area.left(), ys.start, area.width(), len(ys))):
                continue
            selected = [across for down, across in blocks if row in down]
            for column, xs in columns.items():
                look = self._model.look(Spot(row, column))
                is_selected = not look.flagged and any(column in across for across in selected)
                if fill := Role.SELECTION if is_selected else look.fill:
                    painter.fillRect(xs.start, ys.start, len(xs), len(ys), colour(fill))
                if look.text:
                    self._draw_text(look, xs, ys)
                if look.flagged:
                    self._draw_flag(QPoint(xs.start, ys.start))
        right, bottom = max(xs.stop for xs in columns.values()), max(ys.stop for ys in rows.values())
        for ys in rows.values():
            painter.fillRect(0, ys[-1], right, 1, colour(Role.GRID))
        for xs in columns.values():
            painter.fillRect(xs[-1], 0, 1, bottom, colour(Role.GRID))
        if view.hasFocus() and view.currentIndex().isValid():
            painter.setPen(QPen(colour(Role.ACCENT), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(view.visualRect(view.currentIndex()).adjusted(1, 1, -1, -1))

    def _draw_text(self, look: Look, xs: range, ys: range) -> None:
        metrics, text, room = self._metrics[look.bold], look.text, len(xs) - PADDING - 2
        if (width := self._widths.get((text, look.bold))) is None:
            width = self._widths[text, look.bold] = metrics.horizontalAdvance(text)
        if width > room:
            if look.value is None:
                text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, room - PADDING)
            elif metrics.horizontalAdvance(text := compact(look.value)) > room:
                text = "#"
            width = metrics.horizontalAdvance(text)
        if self._style != (look.ink, look.bold):
            self._style = (look.ink, look.bold)
            self._painter.setPen(colour(look.ink))
            self._painter.setFont(self._fonts[look.bold])
        baseline = ys.start + (len(ys) + metrics.ascent() - metrics.descent()) // 2
        left = xs.start + PADDING if look.left else max(xs[-1] - PADDING - self._inset - width, xs.start + 1)
        self._painter.drawText(left, baseline, text)

    def _draw_flag(self, corner: QPoint) -> None:
        self._style = None
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(colour(Role.ERROR))
        self._painter.drawPolygon([corner, corner + QPoint(7, 0), corner + QPoint(0, 7)])
