import pytest

from lotwise.methods.heuristics.allocation import IsikInstance, plan_of
from lotwise.methods.heuristics.isik_components import IsikComponents, allocate
from lotwise.methods.heuristics.isik_feasibility import IsikFeasibility
from lotwise.plan import audit
from lotwise.result import Options
from lotwise.search import Search
from lotwise.solving import solve
from tests.support.build import single
from tests.support.cases import cases

CASES = {case.scenario.name: case for case in cases("papers/decay")}


def test_the_feasibility_test_gives_her_table_5():
    plan = IsikFeasibility().solve(CASES["Işık data set 3"].scenario, Search()).plan
    # Her table has 4.42 in period 5, since it lets period 4's production wait without decay.
    assert plan[0].orders[0] == pytest.approx([20, 20, 20, 20, 5.403, 0], abs=0.001)
    assert plan[0].deliveries.quantity[:6] == pytest.approx([15, 4.75, 5.25, 14, 6, 5], abs=0.02)


def test_failing_the_feasibility_test_proves_nothing():
    group = single([0, 5, 11], {"capacity": [10, 5, 6]}, decay_by_age=[0.5, 0])
    assert solve(group, Options(method="isik-feasibility")).status == "stopped"
    assert solve(group, Options(method="milp")).status == "optimal"


@pytest.mark.parametrize(
    "name",
    [
        "Işık example A, combination 1",
        "Işık example A, combination 3",
        "Işık example B, combination 4",
        "Işık example D",
    ],
)
def test_the_allocation_gives_her_worked_combinations(name):
    group = CASES[name].scenario
    instance, pins = IsikInstance(group.items[0], group.horizon), group.items[0].suppliers[0].pinned
    found = allocate(instance, [made for made, pin in enumerate(pins) if pin], pins.index(None), range(group.horizon))
    report = audit(group, (plan_of(instance, found.flows),))
    assert report.valid
    assert [found.cost, report.cost] == pytest.approx([CASES[name].answer["cost_minus_revenue"]] * 2)


@pytest.mark.parametrize(
    "name", ["Işık data set 3", "Işık data set 4", "Işık example A", "Işık example C", "Işık example F"]
)
def test_the_components_reach_the_optimum_of_her_examples_without_claiming_it(name):
    result = solve(CASES[name].scenario, Options(method="isik-components"))
    assert result.cost == pytest.approx(CASES[name].answer["cost_minus_revenue"])
    assert (result.status, result.bound) == ("feasible", None)


@pytest.mark.parametrize("supplier", [{}, {"capacity": [5, 6]}, {"capacity": [None, None]}, {"capacity": [5, None]}])
def test_the_components_need_one_capacity(supplier):
    assert IsikComponents().fit(single([1, 1], supplier)).reason == "It needs the same capacity in every period."
