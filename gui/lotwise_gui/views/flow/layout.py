"""Where the nodes and arcs of a flow graph go: a lane for each supplier and place, a column for each period."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainterPath

from lotwise.model import Flags
from lotwise_gui.views.charting.scale import Scale
from lotwise_gui.views.flow.graph import Arc, FlowGraph, Movement, Node, NodeKind

WASTE_MOVEMENTS = (Movement.EXPIRY, Movement.DECAY)
BETWEEN_SOURCES, WASTE_DROP, WASTE_LEAN = 0.42, 0.36, 0.42


@dataclass(frozen=True)
class Lane:
    title: str
    height: float


class FlowLayout:
    """Places a graph's arcs, with an entry for each in every array. A y counts lanes upwards from the demand's."""

    def __init__(self, flow: FlowGraph) -> None:
        self.flow, shown = flow, flow.shown
        self._places = {NodeKind.DEMAND: Lane("Demand", 0), NodeKind.SHELF: Lane("Shelf", 1)}
        if shown.item.back_room:
            self._places[NodeKind.BACK_ROOM] = Lane("Back room", 2)
        self.suppliers: list[int] = np.unique(shown.sources).tolist() or [0]
        lowest, apart = len(self._places) - 0.15, min(BETWEEN_SOURCES, 1.5 / len(self.suppliers))
        self._sources = {
            supplier: Lane(shown.source_name(supplier), lowest + apart * (len(self.suppliers) - 1 - rank))
            for rank, supplier in enumerate(self.suppliers)
        }
        self.lanes = [*self._sources.values(), *reversed(self._places.values())]
        ends = np.array([(*self.position(arc.start), *self._end_of(arc)) for arc in flow.arcs]).reshape(-1, 4)
        self.start_x, self.start_y, self.end_x, self.end_y = ends.T
        self.quantity = np.array([arc.quantity for arc in flow.arcs])
        self.row_of = {arc: row for row, arc in enumerate(flow.arcs)}
        self.straight = (self.start_x == self.end_x) | (self.start_y == self.end_y)

    def position(self, node: Node) -> tuple[float, float]:
        if node.place is not NodeKind.SOURCE:
            return node.period, self._places[node.place].height
        lots = self.flow.shown.trace.lots
        supplier = int(self.flow.shown.sources[node.lot])
        # Lots of one period fan out, so that the upper one's arc does not run through the lower one.
        near = range(max(0, node.lot - len(self.suppliers)), min(len(lots.number), node.lot + len(self.suppliers) + 1))
        near_and_opening = sorted({*near, *range(len(self.flow.shown.item.opening_stock))})
        together = [lot for lot in near_and_opening if self.flow.shown.start_of(lot) == node.period]
        together.sort(key=lambda lot: lots.arrives[lot])
        shift = (together.index(node.lot) - (len(together) - 1) / 2) * min(0.44, 0.72 / max(len(together) - 1, 1))
        return node.period + shift, self._sources[supplier].height

    def between(self, low: float, high: float) -> Flags:
        return (np.maximum(self.start_x, self.end_x) >= low) & (np.minimum(self.start_x, self.end_x) <= high)

    def path(self, row: int, x: Scale, y: Scale) -> QPainterPath:
        start = QPointF(x(float(self.start_x[row])), y(float(self.start_y[row])))
        end = QPointF(x(float(self.end_x[row])), y(float(self.end_y[row])))
        path, middle = QPainterPath(start), (start.y() + end.y()) / 2
        if self.straight[row]:
            path.lineTo(end)
        elif self.flow.arcs[row].movement in WASTE_MOVEMENTS:
            path.quadTo(QPointF(end.x(), (start.y() + middle) / 2), end)
        else:
            path.cubicTo(QPointF(start.x(), middle), QPointF(end.x(), middle), end)
        return path

    def _end_of(self, arc: Arc) -> tuple[float, float]:
        if arc.movement in WASTE_MOVEMENTS:
            period, height = self.position(arc.start)
            return period + WASTE_LEAN, height - WASTE_DROP
        period, height = self.position(arc.end)
        return max(-0.45, min(period, self.flow.shown.scenario.horizon - 0.55)), height
