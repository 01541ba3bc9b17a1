from collections import Counter

import numpy as np
import pytest

from lotwise.result import Options
from lotwise.solving import solve
from lotwise_gui.views.flow.graph import FlowGraph, Movement, NodeKind
from lotwise_gui.views.flow.shortest_path import path_graph, why_no_path_graph
from tests.support.build import single
from tests.support.charts import story_of, story_of_orders


def random_story(seed):
    rng = np.random.default_rng(seed)
    suppliers = [{"name": "Near", "shelf_life": 3}, {"name": "Far", "lead_time": 1}]
    fields = {"decay_by_age": [0.1, 0.25], "back_room": {}, "backlog_cost": 1, "opening_stock": 7}
    lots = [{"quantity": 7, "age": 2, "on_shelf": 3}, {"quantity": 4, "arrives": 2, "supplier": "Far"}]
    fields |= {"opening_stock": lots, "waiting": [2, 3]} if seed % 2 else {}
    chosen = {name: value for name, value in fields.items() if rng.random() < 0.6}
    case = single(rng.integers(0, 20, 8).tolist(), suppliers=suppliers, **chosen)
    return story_of_orders(case, rng.integers(5, 60, (2, 8)) * (rng.random((2, 8)) < 0.3) * 1.0)


@pytest.mark.parametrize("seed", range(25))
def test_every_unit_is_accounted_for_and_can_be_traced_both_ways(seed):
    story = random_story(seed)
    flow = FlowGraph(story, range(8))
    for node in flow.graph:
        if node.place in (NodeKind.SHELF, NodeKind.BACK_ROOM) and node.period < 8:
            inflow = flow.graph.in_degree(node, weight="quantity")
            assert flow.graph.out_degree(node, weight="quantity") == pytest.approx(inflow)
    wasted = sum(arc.quantity for arc in flow.arcs if arc.end.place is NodeKind.WASTE)
    assert wasted == pytest.approx(story.trace.waste.sum())

    for period in range(-1, 8):
        orders = Counter()
        for arc, quantity in flow.follow_demand(period).items():
            if arc.movement is Movement.ORDER:
                orders[arc.start.lot] += quantity
        assert orders == pytest.approx(story.serving(period))
    for lot in range(len(story.trace.lots.number)):
        served = Counter()
        for arc, quantity in flow.follow_lot(lot).items():
            served[arc.end.period] += quantity * (arc.end.place is NodeKind.DEMAND)
        assert [served[period] for period in range(8)] == pytest.approx(story.served_by(lot))


def test_backlog_runs_backwards():
    story = story_of_orders(single([5, 5], backlog_cost=1), np.array([[0.0, 10]]))
    (late,) = [arc for arc in FlowGraph(story, range(2)).arcs if arc.movement is Movement.BACKLOG]
    assert (late.start.period, late.end.period, late.quantity) == (1, 0, 5)


@pytest.mark.parametrize("seed", range(20))
def test_the_shortest_path_is_the_optimum(seed):
    rng = np.random.default_rng(seed)
    horizon = int(rng.integers(1, 30))

    def series(most):
        return (rng.integers(0, most, horizon) * (rng.random(horizon) < 0.8)).tolist()

    suppliers = [{"name": name, "cost": {"fixed": series(200), "unit": series(6)}} for name in "AB"]
    case = single(series(50), suppliers=suppliers, holding_cost=series(4))
    result = solve(case, Options())
    graph = path_graph(story_of(case, result.plan[0]))
    assert why_no_path_graph(case, 0) is None
    assert graph.cost_to_reach[-1] == pytest.approx(result.cost)
    assert sum(arc.cost for arc in graph.best) == pytest.approx(result.cost)


def test_among_equal_paths_the_plans_own_is_marked():
    case = single([10, 10], {"cost": {"fixed": 10}}, holding_cost=1)
    for orders, starts in (([20.0, 0], [0]), ([10.0, 10], [0, 1])):
        assert [arc.start for arc in path_graph(story_of_orders(case, np.array([orders]))).best] == starts
