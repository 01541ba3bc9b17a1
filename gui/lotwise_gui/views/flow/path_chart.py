"""The shortest-path graph: every sensible order as an arc above the time axis, and the best path below it."""

import numpy as np
from PySide6.QtCore import QMarginsF, QPointF
from PySide6.QtGui import QPainterPath

from lotwise.model import Ints
from lotwise.plan import lot_number
from lotwise_gui.document import NOTHING, Document, Selection, ShownPlan
from lotwise_gui.formatting import money, number
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import ABOVE, BELOW, CENTRED, ChartCanvas, pen
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.charting.legend import Key, LegendSymbol
from lotwise_gui.views.charting.period_chart import PeriodChart
from lotwise_gui.views.flow.shortest_path import OrderArc, PathGraph, path_graph
from lotwise_gui.views.wording import short_number, stretch

MOST_ARCS_DRAWN = 400
BEST_DEPTH = 0.3


class PathChart(PeriodChart):
    """Node `t` stands between periods, at `x = t - 0.5`."""

    periods_at_first = 53
    overhang = 8
    has_y_axis = False

    def __init__(self, document: Document) -> None:
        super().__init__("Shortest path", document)
        self.graph = PathGraph((), (), (), complete=True)
        self._hovered: OrderArc | None = None

    def show_plan(self, shown: ShownPlan) -> None:
        self._shown, self.graph, self._hovered = shown, path_graph(shown), None
        self._start, self._end = np.array([(arc.start, arc.end) for arc in self.graph.arcs], dtype=float).T - 0.5
        self._longest = float(min(max(3, (self._end - self._start).max()), self.periods_at_first))
        others = "Every possible order" if self.graph.complete else "Other sensible orders"
        self.keys = [
            Key("Best path, with each order's cost", colour(Role.ORDERS), LegendSymbol.LINE),
            Key(others, colour(Role.FAINT), LegendSymbol.LINE),
            Key("From the selected period", colour(Role.TRANSFER), LegendSymbol.LINE),
        ]
        self.show_scenario(shown.scenario)

    def draw_periods(self, canvas: ChartCanvas, periods: Ints) -> None:
        selected, column, text = self.document.selection.period, canvas.x.pixels_a_unit, colour(Role.TEXT)
        for arc in self._arcs_in_view():
            canvas.painter.strokePath(self._curve(arc, self._height(arc)), pen(colour(Role.FAINT, 0.55)))
        best = [arc for arc in self.graph.best if arc.end > canvas.x.low and arc.start < canvas.x.high + 1]
        for arc in best:
            ink = colour(Role.ORDERS, 1 if arc.quantity else 0.4)
            canvas.painter.strokePath(self._curve(arc, self._depth(arc)), pen(ink, 3 if column >= 7 else 1.5))
        leaving = [arc for arc in self.graph.arcs if arc.start == selected][:60]
        for arc in leaving:
            canvas.painter.strokePath(self._curve(arc, self._height(arc)), pen(colour(Role.TRANSFER), 1.6))
        if self._hovered and self.hint:
            canvas.painter.strokePath(self._curve(self._hovered, self._height(self._hovered)), pen(text, 2))
        on_path = {0, *(arc.end for arc in self.graph.best)}
        nodes = range(max(0, int(canvas.x.low)), min(int(canvas.x.high) + 3, self.scenario.horizon + 1))
        for node in nodes if column >= 7 else ():
            fill, outline = (Role.ORDERS, Role.ORDERS) if node in on_path else (Role.SURFACE, Role.MUTED)
            canvas.dot(canvas.point(node - 0.5, 0), min(6, column * 0.28), colour(fill), pen(colour(outline), 1.2))
        for arc in best:
            bottom = canvas.point((arc.start + arc.end - 1) / 2, self._depth(arc)) + QPointF(0, 4)
            canvas.label(money(arc.cost) if column >= 24 else short_number(arc.cost), bottom, text, BELOW, bold=True)
        for arc in leaving:
            top = canvas.point((arc.start + arc.end - 1) / 2, self._height(arc))
            canvas.label(short_number(arc.cost), top, text, CENTRED if self._height(arc) < 1 else ABOVE, backed=True)

    def hint_at(self, point: QPointF) -> Hint | None:
        node, beside = round(self.x_scale.value_at(point.x()) + 0.5), self.beside(self.period_at(point), point)
        centre = QPointF(self.x_scale(node - 0.5), self.y_scale(0.0))
        self._hovered = None
        if (centre - point).manhattanLength() < 11 and 0 < node <= self.scenario.horizon:
            cost = f"The cheapest way here costs {money(self.graph.cost_to_reach[node])}"
            return Hint(beside, f"No stock after {self.scenario.period_name(node - 1)}", (cost,))
        self._hovered = arc = self._arc_at(point)
        if arc is None:
            return None
        order = f"Order {number(arc.quantity)} from {self._shown.item.suppliers[arc.supplier].name}"
        covered = stretch(self.scenario, arc.start, arc.end - 1)
        lines = [f"Covers {covered}", f"Costs {money(arc.cost)}, holding included"]
        lines += ["On the best path"] if arc in self.graph.best else []
        return Hint(beside, order if arc.quantity else "No order is needed", tuple(lines))

    def selection_at(self, point: QPointF) -> Selection:
        if (arc := self._arc_at(point)) is None:
            period = self.period_at(point)
            return NOTHING if period == self.document.selection.period else Selection(period)
        ordered = arc in self.graph.best and arc.quantity
        return Selection(arc.start, lot_number(self._shown.item, arc.supplier, arc.start) if ordered else None)

    def fitting_heights(self) -> tuple[float, float]:
        return -BEST_DEPTH - 0.14, 1.1

    def margins(self) -> QMarginsF:
        margins = super().margins()
        margins.setLeft(16 if self.scenario.has_labels else 56)
        return margins

    def _arcs_in_view(self) -> list[OrderArc]:
        """Returns the arcs in view, or the shortest of them if there are too many to draw."""
        rows = np.flatnonzero((self._end > self.x_scale.low) & (self._start < self.x_scale.high))
        rows = rows[np.argsort((self._end - self._start)[rows], kind="stable")[:MOST_ARCS_DRAWN]]
        return [self.graph.arcs[row] for row in rows.tolist()]

    def _arc_at(self, point: QPointF) -> OrderArc | None:
        x, below = self.x_scale.value_at(point.x()) + 0.5, point.y() > self.y_scale(0.0)

        def distance(arc: OrderArc) -> float:
            along = (x - arc.start) / (arc.end - arc.start)
            height = 4 * along * (1 - along) * (self._depth(arc) if below else self._height(arc))
            slope = 4 * abs(height or 1) * self.y_scale.pixels_a_unit * abs(1 - 2 * along)
            slope /= (arc.end - arc.start) * self.x_scale.pixels_a_unit
            return abs(self.y_scale(height) - point.y()) / (1 + slope**2) ** 0.5

        arcs = [arc for arc in (self.graph.best if below else self._arcs_in_view()) if arc.start <= x <= arc.end]
        nearest = min(arcs, key=distance, default=None)
        return nearest if nearest and (below or distance(nearest) < 7) else None

    def _height(self, arc: OrderArc) -> float:
        return float(((arc.end - arc.start) / self._longest) ** 0.9)

    def _depth(self, arc: OrderArc) -> float:
        return -BEST_DEPTH * min(1.0, 0.35 + 0.16 * (arc.end - arc.start))

    def _curve(self, arc: OrderArc, height: float) -> QPainterPath:
        left, right, level = self.x_scale(arc.start - 0.5), self.x_scale(arc.end - 0.5), self.y_scale(0.0)
        path = QPainterPath(QPointF(left, level))
        path.quadTo(QPointF((left + right) / 2, self.y_scale(2 * height)), QPointF(right, level))
        return path
