"""The flow of one item's lots, which a click traces forwards or backwards."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QPainterPathStroker

from lotwise.model import Ints
from lotwise_gui.document import NOTHING, Document, Selection, ShownPlan
from lotwise_gui.views.charting.canvas import ChartCanvas
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.charting.period_chart import MOST_PERIODS_IN_VIEW, PeriodChart
from lotwise_gui.views.flow.arc_hints import arc_hint
from lotwise_gui.views.flow.graph import Arc, FlowGraph, Movement, NodeKind
from lotwise_gui.views.flow.layout import FlowLayout, Lane
from lotwise_gui.views.flow.picture import FlowPicture
from lotwise_gui.views.wording import demand_lines, demand_title

NODE_REACH = 11


class FlowChart(PeriodChart):
    picture: FlowPicture
    _shown: ShownPlan
    periods_at_first = 53
    overhang = 6
    has_y_axis = False

    def __init__(self, document: Document) -> None:
        self._lanes: Sequence[Lane] = ()
        self.traced: dict[Arc, float] | None = None
        self._hovered: Arc | None = None
        super().__init__("Flow of lots", document)

    def show_plan(self, shown: ShownPlan) -> None:
        self._build(shown, self.x_scale.low if shown.scenario.horizon == self.scenario.horizon else 0)
        self.show_scenario(shown.scenario)

    def trace_selection(self) -> None:
        self.traced, selection = None, self.document.selection
        flow = self.picture.layout.flow
        if (lot := self._shown.selected_lot(selection)) is not None:
            self.traced = flow.follow_lot(lot)
        elif selection.lot is None and selection.period is not None:
            self.traced = flow.follow_demand(selection.period) or None
        self.viewport().update()

    def show_span(self, first: float, length: float) -> None:
        super().show_span(first, length)
        periods = self.periods_in_view()
        flow = self.picture.layout.flow if self.has_data else None
        if flow and (periods[0] < flow.periods.start or periods[-1] >= flow.periods.stop):
            self._build(flow.shown, self.x_scale.low)

    def arc_at(self, point: QPointF) -> Arc | None:
        """Returns the thinnest arc under the mouse, since a wide one can be reached elsewhere."""
        layout, x, column = self.picture.layout, self.x_scale, self.x_scale.pixels_a_unit
        widths, stroker = self.picture.widths(layout.quantity, column), QPainterPathStroker()
        near = np.flatnonzero(layout.between(x.value_at(point.x() - 16), x.value_at(point.x() + 16)))
        for row in near[np.argsort(widths[near])].tolist():
            stroker.setWidth(max(widths[row] + 2, 7))
            path, arc = layout.path(row, x, self.y_scale), layout.flow.arcs[row]
            on_lot = arc.movement is Movement.ORDER and (path.pointAtPercent(0) - point).manhattanLength() < NODE_REACH
            if on_lot or stroker.createStroke(path).contains(point):
                return arc
        return None

    def selection_at(self, point: QPointF) -> Selection:
        if self._on_demand(point):
            return Selection(self.period_at(point))
        if (arc := self.arc_at(point)) is None:
            return NOTHING
        if arc.end.place is NodeKind.DEMAND:
            return (
                Selection(arc.end.period) if arc.end.period >= 0 else self._shown.selection_of(next(iter(arc.by_lot)))
            )
        return self._shown.selection_of(max(arc.by_lot, key=arc.by_lot.__getitem__))

    def hint_at(self, point: QPointF) -> Hint | None:
        shown, period = self._shown, self.period_at(point)
        self._hovered = None if self._on_demand(point) else self.arc_at(point)
        if self._hovered:
            return arc_hint(shown, self._hovered, self.beside(period, point))
        title = demand_title(shown, period)
        return Hint(self.beside(period, point), title, demand_lines(shown, period)) if self._on_demand(point) else None

    def beside(self, period: int, point: QPointF) -> QPointF:
        """Puts the hint below the mouse, where it does not hide the lane that it is about."""
        return super().beside(period, point) + QPointF(0, 70)

    def draw_periods(self, canvas: ChartCanvas, periods: Ints) -> None:
        self.picture.draw(canvas, periods, self.traced, self._hovered if self.hint else None)

    def fitting_heights(self) -> tuple[float, float]:
        top, height = self._lanes[0].height if self._lanes else 1, self.plot_area.height()
        pixel = top / max(height - 70, 20)
        return -30 * pixel, top + 40 * pixel

    def resized(self) -> None:
        self.show_range(y=self.fitting_heights())

    def margins(self) -> QMarginsF:
        margins = super().margins()
        widest = max((self.text_metrics.horizontalAdvance(lane.title) for lane in self._lanes), default=0)
        margins.setLeft(24 + min(130, widest))
        return margins

    def draw_margins(self, painter: QPainter) -> None:
        super().draw_margins(painter)
        for lane in self._lanes:
            self.draw_row_title(painter, lane.title, lane.height)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Moves the selection. Up goes from a demand to a lot that serves it, and Down the other way."""
        shown, selection = self._shown if self.has_data else None, self.document.selection
        lot = shown.selected_lot(selection) if shown else None
        if shown and lot is not None and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = 1 if event.key() == Qt.Key.Key_Right else -1
            self.document.select(shown.selection_of(max(0, min(lot + step, len(shown.trace.lots.number) - 1))))
        elif shown and lot is not None and event.key() == Qt.Key.Key_Down:
            self.document.select(Selection(int((shown.served_by(lot) > 0).argmax())))
        elif shown and lot is None and event.key() == Qt.Key.Key_Up and (given := shown.serving(selection.period or 0)):
            self.document.select(shown.selection_of(max(given, key=given.__getitem__)))
        else:
            super().keyPressEvent(event)

    def _build(self, shown: ShownPlan, first: float) -> None:
        start = max(0, int(first) - MOST_PERIODS_IN_VIEW // 2)
        periods = range(start, min(shown.scenario.horizon, start + 2 * MOST_PERIODS_IN_VIEW))
        self._shown, self.picture = shown, FlowPicture(FlowLayout(FlowGraph(shown, periods)))
        self.keys, self._lanes, self._hovered = self.picture.keys(), self.picture.layout.lanes, None
        self.trace_selection()

    def _on_demand(self, point: QPointF) -> bool:
        return point.y() > self.y_scale(0.0) - NODE_REACH
