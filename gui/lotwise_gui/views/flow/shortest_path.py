"""The plain problem as a shortest path (Wagner and Whitin, 1958). No Qt.

Node `t` is the start of period `t` with no stock. An arc from `i` to `j` is one order, placed in `i` with the
cheapest supplier, for the demand of the periods from `i` up to `j`.
"""

from dataclasses import dataclass
from itertools import pairwise

import networkx as nx
import numpy as np

from lotwise.model import Feature, Floats, Item, Scenario, expand, item_features, stack
from lotwise.model.precision import ROUNDING
from lotwise_gui.document import ShownPlan

LONGEST_HORIZON = 366
COMPLETE_UP_TO = 12  # Periods. Beyond them, arcs that cannot be on a shortest path are left out.
_PLAIN = {Feature.SEVERAL_SUPPLIERS, Feature.WHOLE_UNITS, Feature.CONSUMPTION_ORDER}


@dataclass(frozen=True)
class OrderArc:
    start: int
    end: int
    supplier: int
    quantity: float
    cost: float


@dataclass(frozen=True)
class PathGraph:
    arcs: tuple[OrderArc, ...]
    best: tuple[OrderArc, ...]
    cost_to_reach: tuple[float, ...]
    complete: bool


def why_no_path_graph(scenario: Scenario, position: int) -> str | None:
    beyond = set(item_features(scenario.items[position]) - _PLAIN)
    beyond |= {feature for feature, on in ((Feature.FUZZY, scenario.fuzzy), (Feature.GOALS, scenario.goals)) if on}
    if beyond:
        return (
            "The shortest path is drawn for items with nothing but demand, order costs, prices and a holding cost.\n"
            f"This item has {' and '.join(sorted(beyond)[:2])}."
        )
    if scenario.horizon > LONGEST_HORIZON:
        return f"The shortest path is drawn for up to {LONGEST_HORIZON} periods."
    return None


def path_graph(shown: ShownPlan) -> PathGraph:
    """Builds the graph and its shortest path. A tie goes to the path that orders when the item's plan does."""
    horizon = shown.scenario.horizon
    quantity, supplier, cost = _price_every_order(shown.item, horizon)
    worth_drawing = np.triu(np.ones_like(cost, dtype=bool), 1)
    if horizon > COMPLETE_UP_TO:
        last_period_apart = cost[:, :-1] + np.diagonal(cost, 1)
        worth_drawing[:, 1:] &= cost[:, 1:] <= last_period_apart + ROUNDING
    planned = shown.plan.orders.sum(axis=0) > 0
    orders_so_far = np.cumsum(planned)
    graph = nx.DiGraph()
    for start, end in np.argwhere(worth_drawing).tolist():
        arc = OrderArc(start, end, int(supplier[start, end]), float(quantity[start, end]), float(cost[start, end]))
        departures = orders_so_far[end - 1] - orders_so_far[start] + (planned[start] != (arc.quantity > 0))
        graph.add_edge(start, end, arc=arc, weight=arc.cost + ROUNDING * departures)
    distances, paths = nx.single_source_dijkstra(graph, 0)
    return PathGraph(
        arcs=tuple(arc for _, _, arc in graph.edges(data="arc")),
        best=tuple(graph.edges[step]["arc"] for step in pairwise(paths[horizon])),
        cost_to_reach=tuple(round(float(distances[node]), 6) for node in range(horizon + 1)),
        complete=horizon <= COMPLETE_UP_TO,
    )


def _price_every_order(item: Item, horizon: int) -> tuple[Floats, Floats, Floats]:
    """Returns each arc's quantity, supplier and cost, with a row for the arc's start and a column for its end."""

    def running(values: Floats) -> Floats:
        return np.concatenate(([0.0], np.cumsum(values)))

    demand = expand(item.demand, horizon)
    sold, kept_since_start = running(demand), running(expand(item.holding_cost.unit, horizon))[:-1]
    kept = running(demand * kept_since_start)
    quantity = np.maximum(sold - sold[:-1, None], 0)
    holding = kept - kept[:-1, None] - quantity * kept_since_start[:, None]
    fixed = stack([supplier.cost.fixed for supplier in item.suppliers], horizon)
    unit = stack([supplier.cost.unit for supplier in item.suppliers], horizon)
    offers = fixed[:, :, None] + unit[:, :, None] * quantity
    return quantity, offers.argmin(axis=0), np.where(quantity > 0, offers.min(axis=0) + np.maximum(holding, 0), 0.0)
