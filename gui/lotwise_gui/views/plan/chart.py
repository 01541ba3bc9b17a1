"""The plan chart, with each period above its column of the grid, and the mouse's part in editing it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from operator import itemgetter

from PySide6.QtCore import QMarginsF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QPainter

from lotwise.model import Ints
from lotwise.plan import Violation
from lotwise_gui.document import Document
from lotwise_gui.formatting import editable, number, sentence
from lotwise_gui.period_axis import PeriodAxis
from lotwise_gui.views.charting.canvas import ChartCanvas
from lotwise_gui.views.charting.chart import Ticks
from lotwise_gui.views.charting.hint import Hint, draw_warning
from lotwise_gui.views.charting.legend import in_column
from lotwise_gui.views.charting.period_chart import PeriodChart
from lotwise_gui.views.plan import verdict
from lotwise_gui.views.plan.bars import Bar
from lotwise_gui.views.plan.drag import Drag
from lotwise_gui.views.plan.edits import PlanEdits
from lotwise_gui.views.plan.keyboard import handle_key
from lotwise_gui.views.plan.picture import PlanPicture
from lotwise_gui.views.plan.quantity_box import QuantityBox
from lotwise_gui.views.plan.snapping import Snap
from lotwise_gui.views.prices import price_floor

REACH = 6  # Pixels round a bar that still count as the bar.


class PlanChart(PeriodChart):
    dragging_changed = Signal()
    has_data = True

    def __init__(self, document: Document, axis: PeriodAxis, edits: PlanEdits) -> None:
        self._axis, self.edits = axis, edits
        self.picture = PlanPicture(document)
        self.drag: Drag | None = None
        self._on_its_own = False
        self.broken: list[Violation] = []
        super().__init__("Plan chart", document)
        self.quantity_box = QuantityBox(self)
        axis.changed.connect(self.resized)
        document.inputs_changed.connect(self._abandon_edit)

    def show_plan(self) -> None:
        self.scenario, self.picture = self.document.scenario, PlanPicture(self.document)
        pin_follows = bool(self.drag and (self.drag.bars.is_pinned(self.drag.bar)))
        self.broken = verdict.broken_rules(self.document, pin_follows=pin_follows)
        self.picture.broken = [violation.period for violation in self.broken]
        self.keys, (low, high) = self.picture.keys(), self.picture.heights()
        if self.drag:  # The scale holds still under the mouse, and makes room in a few large steps if it must.
            low = self.y_scale.low if 0.9 * low >= self.y_scale.low else 1.4 * low
            high = self.y_scale.high if 0.8 * high <= self.y_scale.high else 1.1 * high
        self.hint = None
        self.show_range(self._axis.span(self.plot_area.width()), (low, high))
        if self.drag and self.drag.started:
            self.hint = self._drag_hint(self.drag)

    def top_of(self, bar: Bar) -> QPointF:
        bars = self.picture.bars
        return QPointF(self.x_scale(sum(bars.edges(bar)) / 2), self.y_scale(bars.quantity(bar)))

    def bar_at(self, point: QPointF) -> Bar | None:
        """Returns the nearest bar within reach. Where bars are mere lines, an order comes before a demand."""
        bars, reached, slack = self.picture.bars, [], QPointF(2, 0)
        periods = range(self.period_at(point - slack), self.period_at(point + slack) + 1)
        for bar in (bar for period in periods for bar in bars.in_period(period)):
            left, right = map(self.x_scale, bars.edges(bar))
            top = self.top_of(bar).y() - REACH - (10 if bars.is_pinned(bar) else 0)
            if left - 2 <= point.x() <= right + 2 and top <= point.y() <= self.y_scale(0.0) + 2:
                reached.append((abs((left + right) / 2 - point.x()) + 2 * (bar.supplier is None), bar))
        return min(reached, key=itemgetter(0))[1] if reached and point.x() >= self.x_scale.start else None

    def type_quantity(self, bar: Bar, typed: str | None = None) -> None:
        if self._can_change(bar) and self.edits.may_change(bar):
            self.reveal(bar.period)
            self.show_hint(None)
            text = typed or editable(round(self.picture.bars.quantity(bar), 6))
            self.quantity_box.open_at(self.top_of(bar), text, partial(self.edits.set_quantity, bar))
            if not typed:
                self.quantity_box.selectAll()

    def draw_periods(self, canvas: ChartCanvas, periods: Ints) -> None:
        self.picture.draw(canvas, periods)

    def draw_margins(self, painter: QPainter) -> None:
        super().draw_margins(painter)
        if self.broken and not self.drag:
            draw_warning(painter, verdict.rule_summary(self.document, self.broken), self.plot_area)

    def hint_at(self, point: QPointF) -> Hint | None:
        bar, period, picture = self.bar_at(point), self.period_at(point), self.picture
        if bar and bar.supplier is not None:
            return verdict.order_hint(self.document, picture.shown, picture.bars, bar, self.beside(period, point))
        if abs(self.x_scale.value_at(point.x()) - period) > 0.5:
            return None
        return verdict.period_hint(self.document, picture.shown, picture.bars, period, self.beside(period, point))

    # The time axis belongs to the grid

    def margins(self) -> QMarginsF:
        return QMarginsF(self._axis.left, 4, 0, self.text_metrics.height() + 8 if self._on_its_own else 9)

    def x_ticks(self) -> Ticks:
        """Labels the periods only in an exported picture. In the window, the grid's headings name them."""
        return super().x_ticks() if self._on_its_own else []

    @contextmanager
    def on_its_own(self) -> Iterator[None]:
        self._on_its_own = True
        self.resized()
        try:
            with super().on_its_own():
                yield
        finally:
            self._on_its_own = False
            self.resized()

    def legend_boxes(self) -> list[QRectF]:
        numbers = max((self.text_metrics.horizontalAdvance(text) for _, text in self.levels), default=0)
        area = QRectF(8, 4, self._axis.left - 20 - max(numbers, 24), self.plot_area.bottom() - 2)
        return in_column(self.keys, self.text_metrics, area)

    def y_ticks(self) -> Ticks:
        ceiling = price_floor(self.y_scale, self.picture.prices)
        return [(value, text.lstrip("-−")) for value, text in super().y_ticks() if value < ceiling]

    def resized(self) -> None:
        self.hint = None
        self.show_range(self._axis.span(self.plot_area.width()))

    def zoom(self, factor: float, pixel: float | None = None) -> None:
        self._axis.zoom(factor, self.plot_area.width() / 2 if pixel is None else pixel - self._axis.left)

    def pan(self, pixels: float) -> None:
        self._axis.scroll_to(self._axis.offset + pixels)

    def fit(self) -> None:
        self._axis.fit()

    def reveal(self, period: int) -> None:
        self._axis.ensure_visible(period)

    # Editing

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        bar = self.bar_at(event.position())
        if self.drag or bar is None or event.button() != Qt.MouseButton.LeftButton or not self._can_change(bar):
            self._cancel_drag()
            super().mousePressEvent(event)
            return
        self.document.select(bar.selection(self.picture.bars.item))
        if not self.edits.may_change(bar):
            return
        grip = self.x_scale(float(bar.period)) - event.position().x()
        self.drag = Drag(self.document, self.picture.bars, bar, event.position(), grip, 1 / self.y_scale.pixels_a_unit)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if drag := self.drag:
            drag.move(event.position(), self.period_at(event.position() + QPointF(drag.grip, 0)))
            return
        bar = None if event.buttons() else self.bar_at(event.position())
        if bar and self._can_change(bar) and not self.picture.bars.is_placed(bar):
            shape = Qt.CursorShape.SizeVerCursor if bar.supplier is None else Qt.CursorShape.SizeAllCursor
            self.viewport().setCursor(shape)
        elif not event.buttons():
            self.viewport().unsetCursor()
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if drag := self.drag:
            self.drag = None
            drag.drop(self.edits)
            self.dragging_changed.emit()
        else:
            super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if event.button() != Qt.MouseButton.LeftButton or not self.plot_area.contains(point):
            return
        if (bar := self.bar_at(point)) and bar.supplier is not None:
            self.type_quantity(bar)
            return
        bars, place = self.picture.bars, self.edits.free_place(self.period_at(point))
        quantity = Snap.for_bar(bars, place, place, 1 / self.y_scale.pixels_a_unit)(self.y_scale.value_at(point.y()))
        if not bars.quantity(place):
            self.edits.add_order(place, quantity or None)
        elif quantity:
            self.edits.set_quantity(place, quantity)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.drag:
            if event.key() == Qt.Key.Key_Escape:
                self._cancel_drag()
        elif not handle_key(event, self.document, self.edits, self.picture.bars, self.type_quantity):
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._cancel_drag()

    def _can_change(self, bar: Bar) -> bool:
        return bar.supplier is not None or not self.picture.bars.item.market

    def _cancel_drag(self) -> None:
        if drag := self.drag:
            self.drag = None
            drag.cancel()
            self.dragging_changed.emit()

    def _abandon_edit(self) -> None:
        self.drag = None
        self.quantity_box.dismiss()

    def _drag_hint(self, drag: Drag) -> Hint:
        what = "Demand of" if drag.bar.supplier is None else "Order of"
        quantity = number(self.picture.bars.quantity(drag.target))
        title = f"{what} {quantity} in {self.scenario.period_name(drag.target.period)}"
        effect = verdict.against_best(self.document)
        if drag.bar.supplier is None:
            effect = f"Was {number(drag.bars.quantity(drag.bar))}. The orders stay until it is solved again."
        beside = QPointF(self.x_scale(drag.target.period + 0.3), 0)
        return Hint(beside, title, (sentence(effect),), verdict.rule_summary(self.document, self.broken))
