"""The horizontal scale that the grid and the chart above it share, so that each column stands under its bars."""

from PySide6.QtCore import QObject, Signal

NARROWEST, WIDEST = 1, 160
LEAST_LEFT = 168


class PeriodAxis(QObject):
    """Pixels count from the left edge of a tab's page, which is also the grid's left edge.

    A chart makes its left axis `left` pixels wide, keeps no margins, and shows `span(width of its view box)`.
    """

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.left = LEAST_LEFT
        """This is the width of the grid's frozen first column."""
        self.column_width = 56
        self.offset = 0
        """The columns are scrolled by this many pixels."""
        self._periods, self._room, self._readable = 1, 600, 56
        self._zoomed: int | None = None

    def span(self, pixels: float) -> tuple[float, float]:
        """Returns the x range of a plot this wide, in which period `p` (from 0) is centred on `x = p`."""
        first = self.offset / self.column_width - 0.5
        return first, first + pixels / self.column_width

    def lay_out(self, periods: int, room: int, readable: int) -> None:
        """Takes from the grid the room for its columns, and the width at which their numbers can be read."""
        self._periods, self._room, self._readable = max(1, periods), max(1, room), readable
        self.scroll_to(self.offset)

    def widen_left(self, wanted: int) -> None:
        if (left := max(LEAST_LEFT, wanted)) != self.left:
            self.left = left
            self.changed.emit()

    def ensure_visible(self, period: int) -> None:
        start = period * self.column_width
        self.scroll_to(min(start, max(self.offset, start + self.column_width - self._room)))

    def zoom(self, factor: float, anchor: float = 0) -> None:
        """Scales the columns. The period at `anchor`, in pixels from the first column's edge, stays in place."""
        period, old = (self.offset + anchor) / self.column_width, self.column_width
        wanted = max(old + 1, round(old * factor)) if factor > 1 else min(old - 1, round(old * factor))
        self._zoomed = max(NARROWEST, min(WIDEST, wanted))
        self.scroll_to(period * self._width() - anchor)

    def fit(self) -> None:
        """Shows the whole horizon, even if the grid's numbers no longer fit."""
        self._zoomed = NARROWEST
        self.scroll_to(0)

    def reset_zoom(self) -> None:
        self._zoomed = None
        self.scroll_to(0)

    def _width(self) -> int:
        return max(self._zoomed or self._readable, min(WIDEST, self._room // self._periods))

    def scroll_to(self, offset: float) -> None:
        width = self._width()
        offset = max(0, min(round(offset), width * self._periods - self._room))
        if (width, offset) != (self.column_width, self.offset):
            self.column_width, self.offset = width, offset
            self.changed.emit()
