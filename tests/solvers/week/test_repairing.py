from lotwise.result import ItemResult, Result, Status
from lotwise.search import Search
from lotwise.solving import solve
from lotwise.week.repairing import repair_all
from tests.support.build import item, scenario


def repaired(case, kind):
    """Repairs a scenario in which no item has a plan."""
    items = (ItemResult(Status.INFEASIBLE),) * len(case.items)
    found = repair_all(Result(scenario=case, status=Status.INFEASIBLE, items=items), kind, solve, Search())
    assert found.left or solve(found.scenario).status == Status.OPTIMAL
    return found


def test_each_lead_time_is_cut_no_more_than_it_must_be():
    case = scenario(*(item([5] * 6, {"lead_time": 4}, f"Item {k}", opening_stock=5 * k) for k in range(4)))
    assert [each.suppliers[0].lead_time for each in repaired(case, "shorten_lead_times").scenario.items] == [0, 1, 2, 3]


def test_an_item_that_the_repair_does_not_help_is_left_as_it_is():
    case = scenario(item([5, 5], {"lead_time": 1}), item([5, 5], name="Full", opening_stock=50, max_stock=9))
    found = repaired(case, "allow_lost_sales")
    assert (found.repaired, found.left) == (1, 1) and found.scenario.items[1] is case.items[1]


def test_limits_and_linked_items_are_sized_too():
    case = scenario(*(item([5, 5 * k], {"capacity": 5}, f"Item {k}") for k in (2, 3)))
    assert [sum(each.suppliers[0].capacity) for each in repaired(case, "capacity").scenario.items] == [15, 20]
    users = [item([5, 5], {"uses": {line: {"unit": 1}}}, f"{line}{k}") for line in "AB" for k in range(2)]
    case = scenario(*users, resources=[{"name": "A", "capacity": [10, 9]}, {"name": "B", "capacity": [10, 7]}])
    assert [each.capacity for each in repaired(case, "resources").scenario.resources] == [(10, 10)] * 2
