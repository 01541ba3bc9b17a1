import numpy as np

from lotwise.plan import replay_orders
from lotwise.solving import solve
from lotwise.week.order_changes import EarlierOrders, order_changes
from lotwise.week.to_do import Concern, ToDoLine, to_do
from tests.support.build import item, scenario, single


def test_limits_lost_sales_and_waiting_demand_are_listed_and_the_rest_of_a_pack_is_not():
    case = scenario(
        item([0, 5, 5], {"capacity": 0}, "Low", opening_stock=10, safety_stock=2),
        item([1, 1, 1], {}, "Full", opening_stock=9, max_stock=6),
        item([4, 3, 0], {"lead_time": 2}, "Lost", lost_sale_cost=9),
        item([4, 0, 0], {"lead_time": 1}, "Waits", backlog_cost=1),
        item([0, 1, 0], {"pack_size": 50}, "Packed", holding_cost=1),
        best_effort=True,
    )
    tasks = to_do(solve(case))
    assert [tasks[line] for line in range(len(tasks))] == [
        ToDoLine(Concern.LOST_SALES, 2, 0, 4, 7, -1),
        ToDoLine(Concern.ORDER_NOW, 3, 0, 4, 4, 0),
        ToDoLine(Concern.DEMAND_WAITS, 3, 0, 4, 4, -1),
        ToDoLine(Concern.BELOW_SAFETY, 0, 2, 2, 2, -1),
        ToDoLine(Concern.ABOVE_MAX, 1, 0, 2, 2, -1),
        ToDoLine(Concern.NEVER_USED, 1, 2, 6, 6, -1),
    ]


def changes(before, after, demand):
    case = single(demand)
    plan = replay_orders(case.items[0], np.array([after], dtype=float))
    found = order_changes(EarlierOrders({"Milk": np.array([before], dtype=float)}, 1), case, [plan])
    return [(change.kind, change.old_period, change.period) for change in found]


def test_orders_are_new_gone_moved_or_of_another_size():
    found = changes([0, 5, 0, 5, 5, 5, 0, 5, 5], [0, 5, 6, 4, 0, 0, 5, 5, 9], [0, 5, 6, 4, 0, 0, 5, 5, 9])
    assert found == [("moved", 0, 1), ("more", 2, 2), ("less", 3, 3), ("gone", 4, 4)]
    assert changes([0, 5, 0], [5, 2, 0], [5, 2, 0]) == [("new", 1, 1)]
    assert changes([5, 0, 0], [5, 0, 0], [5, 0, 0]) == [("moved", -1, 0)]


def test_what_is_ordered_for_the_added_period_is_no_change():
    assert changes([0, 10, 0], [15, 0, 0], [5, 5, 5]) == []
