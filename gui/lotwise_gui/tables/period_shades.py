"""The grid when its columns are too narrow for numbers: each row is one strip, darker where the value is larger."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRect
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QTableView

from lotwise_gui import theme
from lotwise_gui.tables.period_rows import PeriodRow
from lotwise_gui.theme import Role
from lotwise_gui.widgets.table_parts import selected_blocks


def paint_shades(painter: QPainter, view: QTableView, rows: Sequence[PeriodRow]) -> None:
    width, offset = view.horizontalHeader().defaultSectionSize(), view.horizontalHeader().offset()
    periods = slice(offset // width, (offset + view.viewport().width()) // width + 1)
    for position, row in enumerate(rows):
        values = np.nan_to_num(np.array(row.values[periods], dtype=float))
        top, height = view.rowViewportPosition(position), view.rowHeight(position)
        strip = QRect(periods.start * width - offset, top, width * len(values), height)
        pixels = np.empty((len(values), 4), dtype=np.uint8)
        ink = theme.colour(row.colour or Role.FAINT)
        pixels[:, :3] = ink.red(), ink.green(), ink.blue()
        pixels[:, 3] = np.where(values > 0, 40 + 215 * values / (row.largest or 1), 0)
        painter.fillRect(strip, theme.colour(Role.SURFACE if row.input else Role.SUNKEN))
        image = QImage(pixels.data, len(values), 1, QImage.Format.Format_RGBA8888)
        painter.drawImage(strip.adjusted(0, 3, 0, -4), image)
        painter.fillRect(strip.left(), strip.bottom(), strip.width(), 1, theme.colour(Role.GRID))
    for part in selected_blocks(view):
        block = view.visualRect(part.topLeft()).united(view.visualRect(part.bottomRight()))
        painter.fillRect(block.adjusted(0, 0, 1, 0), theme.colour(Role.ACCENT, 0.35))
