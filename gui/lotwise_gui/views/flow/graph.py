"""A plan as a network flow, lot by lot. No Qt.

The graph has a node for each lot, place and period, so following a lot or a demand is a walk along its edges.
A view draws `arcs`, in which the lots that travel together are merged.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import networkx as nx
import numpy as np

from lotwise.model.precision import SOLVER_TOLERANCE
from lotwise_gui.document import ShownPlan

ANY_LOT = -1


class NodeKind(Enum):
    SOURCE = auto()
    BACK_ROOM = auto()
    SHELF = auto()
    DEMAND = auto()
    WASTE = auto()


class Movement(Enum):
    ORDER = auto()
    HOLDING = auto()
    TRANSFER = auto()
    DELIVERY = auto()
    BACKLOG = auto()
    EXPIRY = auto()
    DECAY = auto()


class Node(NamedTuple):
    place: NodeKind
    period: int
    lot: int = ANY_LOT


@dataclass(eq=False)
class Arc:
    movement: Movement
    start: Node
    end: Node
    by_lot: dict[int, float] = field(default_factory=dict)

    @property
    def quantity(self) -> float:
        return sum(self.by_lot.values())


class FlowGraph:
    """Holds the flow within `periods`, which is all of a short horizon and a stretch of a long one."""

    def __init__(self, shown: ShownPlan, periods: range) -> None:
        self.shown, self.periods = shown, periods
        self.graph = nx.DiGraph()
        self._arcs: dict[tuple[Movement, Node, Node], Arc] = {}
        self._add_stock()
        self._add_deliveries()
        self.arcs = list(self._arcs.values())

    def follow_lot(self, lot: int) -> dict[Arc, float]:
        """Returns how much of each arc's flow belongs to this lot."""
        return {arc: arc.by_lot[lot] for arc in self.arcs if lot in arc.by_lot}

    def follow_demand(self, period: int) -> dict[Arc, float]:
        """Returns how much of each arc's flow ends in this period's demand, split pro rata where streams join."""
        demand, shares = Node(NodeKind.DEMAND, period), defaultdict[Arc, float](float)
        if demand not in self.graph:
            return {}
        upstream = self.graph.subgraph(nx.ancestors(self.graph, demand) | {demand})
        needed = defaultdict[Node, float](float)
        needed[demand] = self.graph.in_degree(demand, weight="quantity")
        for node in reversed(list(nx.topological_sort(upstream))):
            inflow = self.graph.in_degree(node, weight="quantity")
            for start, _, edge in self.graph.in_edges(node, data=True):
                share = needed[node] * edge["quantity"] / inflow
                needed[start] += share
                shares[edge["arc"]] += share
        return dict(shares)

    def _add(self, movement: Movement, start: Node, end: Node, quantity: float) -> None:
        if quantity <= SOLVER_TOLERANCE:
            return
        merged = (movement, start if start.place is NodeKind.SOURCE else Node(*start[:2]), Node(*end[:2]))
        arc = self._arcs.get(merged) or self._arcs.setdefault(merged, Arc(*merged))
        arc.by_lot[start.lot] = arc.by_lot.get(start.lot, 0.0) + quantity
        self.graph.add_edge(start, end, quantity=arc.by_lot[start.lot], arc=arc)

    def _add_stock(self) -> None:
        lots, ledger = self.shown.trace.lots, self.shown.trace.lot_stock
        entry = NodeKind.BACK_ROOM if self.shown.item.back_room else NodeKind.SHELF
        kept = 1 - ledger.decayed / np.maximum(ledger.shelf + ledger.back_room, SOLVER_TOLERANCE)
        shelved = lots.on_shelf * (entry is NodeKind.BACK_ROOM)
        fresh = ledger.period == lots.arrives[ledger.lot]
        in_room = np.where(fresh, (lots.quantity - shelved)[ledger.lot], np.roll(ledger.back_room * kept, 1))
        room_waste = (in_room - ledger.moved - ledger.back_room * kept) * (entry is NodeKind.BACK_ROOM)
        shelf_waste = ledger.expired + ledger.decayed - room_waste
        for row in np.flatnonzero((ledger.period >= self.periods.start) & (ledger.period < self.periods.stop)).tolist():
            lot, period = int(ledger.lot[row]), int(ledger.period[row])
            room, shelf = Node(NodeKind.BACK_ROOM, period, lot), Node(NodeKind.SHELF, period, lot)
            if fresh[row]:
                source = Node(NodeKind.SOURCE, self.shown.start_of(lot), lot)
                self._add(Movement.ORDER, source, Node(entry, period, lot), float(lots.quantity[lot] - shelved[lot]))
                self._add(Movement.ORDER, source, shelf, float(shelved[lot]))
            self._add(Movement.TRANSFER, room, shelf, float(ledger.moved[row]))
            loss = Movement.EXPIRY if ledger.expired[row] > 0 else Movement.DECAY
            for node, stock, waste in ((room, ledger.back_room, room_waste), (shelf, ledger.shelf, shelf_waste)):
                self._add(Movement.HOLDING, node, Node(node.place, period + 1, lot), float(stock[row] * kept[row]))
                self._add(loss, node, Node(NodeKind.WASTE, period, lot), float(waste[row]))

    def _add_deliveries(self) -> None:
        """All demand that waited at the start is one node, in period -1."""
        deliveries = self.shown.plan.deliveries
        within = (deliveries.period >= self.periods.start) & (deliveries.for_period < self.periods.stop)
        for row in np.flatnonzero(within).tolist():
            period, due = int(deliveries.period[row]), max(int(deliveries.for_period[row]), -1)
            if (lot := self.shown.lot_numbered(deliveries.lot[row])) is not None:
                movement = Movement.BACKLOG if due < period else Movement.DELIVERY
                shelf = Node(NodeKind.SHELF, period, lot)
                self._add(movement, shelf, Node(NodeKind.DEMAND, due), float(deliveries.quantity[row]))
