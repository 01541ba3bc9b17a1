from dataclasses import replace

import pytest

from tests.support.build import single
from tests.support.checking import BY_NAME, check_agreement, check_method, milp_optimum, proven_cost
from tests.support.single_items import single_item


def source(name, unit, life, period):
    return {"name": name, "cost": unit, "shelf_life": life, "capacity": [None if t == period else 0 for t in range(4)]}


@pytest.mark.parametrize(("short_first", "handled"), [(True, 5 + 7), (False, 6 + 7)])
def test_lots_that_arrive_together_are_handled_as_their_suppliers_are_listed(short_first, handled):
    together = [source("Short", 0, 1, 1), source("Long", 10, 2, 1)][:: 1 if short_first else -1]
    suppliers = [*together, source("Base", 50, 4, 0)]
    scenario = single([0, 1, 2, 4], suppliers=suppliers, consumption="lifo", insertion={"unit": 1})
    assert proven_cost("stack-insertion", scenario) == 2 * 10 + 4 * 50 + handled


@pytest.mark.parametrize("seed", range(10, 20))
def test_the_stack_finds_the_general_models_optimum(seed):
    scenario = single_item("stack-insertion", seed)
    scenario = replace(scenario, items=(replace(scenario.items[0], whole_units=False),))
    check_method(BY_NAME["stack-insertion"], scenario, milp_optimum(scenario))


def test_with_only_a_fixed_cost_the_stack_agrees_with_blocks():
    scenarios = [single_item("stack-insertion", seed, longest=24) for seed in range(30)]
    fixed = [replace(each, items=(replace(each.items[0], insertion={"fixed": 4}),)) for each in scenarios]
    check_agreement(["stack-insertion", "shelf-life"], fixed, at_least=20)
