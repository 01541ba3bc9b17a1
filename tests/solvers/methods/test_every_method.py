"""One checker for the whole catalogue: a method that applies gives a valid plan or a reason, and keeps its claims."""

from functools import cache

import pytest

from lotwise.methods.catalogue import METHODS
from lotwise.methods.method import Family, Pace
from lotwise.model.links import independent_groups
from lotwise.search import Search
from tests.support import build
from tests.support.cases import ROUNDED, cases
from tests.support.checking import BY_NAME, check_method, milp_optimum
from tests.support.random_scenarios import random_scenario
from tests.support.single_items import KINDS, single_item

every_method = pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)


def is_one_group(scenario):
    return len(list(independent_groups(scenario))) == 1


@cache
def known_optima():
    plain = [case for case in cases() if case.plain and is_one_group(case.scenario)]
    return [(case.scenario, case.optimum) for case in plain]


def random_scenarios():
    scenarios = [random_scenario(seed, periods=4, chance=0.08) for seed in range(20)]
    market = {"max_demand": [30, 10, 40], "slope": 1}
    room = {"holding_cost": 0.5, "transfer_cost": [1, 4, 2]}
    shop = build.item(None, {"cost": {"fixed": 40}}, market=market, back_room=room)
    scenarios.append(build.scenario(shop, periods=3))
    return scenarios + [single_item(kind, seed, longest=6) for kind in KINDS for seed in range(3)]


@cache
def random_optima():
    return [(each, milp_optimum(each)) for each in random_scenarios() if is_one_group(each)]


def share_of(method, problems):
    """All that suit a recursion. The others are slower or apply to nearly everything, so they get an even sample."""
    suited = [(scenario, optimum) for scenario, optimum in problems if method.fit(scenario).applies]
    if method.family is Family.RECURSION and method.pace is not Pace.SLOW:
        return suited
    stride = len(suited) // (3 if method.pace is Pace.SLOW else 12) + 1
    return suited[METHODS.index(method) % stride :: stride]


@every_method
def test_a_method_keeps_its_claims(method):
    known, drawn = share_of(method, known_optima()), share_of(method, random_optima())
    assert known or drawn, "No case or random scenario suits this method."
    for scenario, optimum in known:
        check_method(method, scenario, optimum, ROUNDED)
    for scenario, optimum in drawn:
        check_method(method, scenario, optimum)


@every_method
def test_a_method_that_declines_or_proves_nothing_says_why_in_a_sentence(method):
    fits = [method.fit(scenario) for scenario, _ in known_optima()[::5]]
    assert all(fit.reason.endswith(".") for fit in fits if not fit.exact)


@pytest.mark.parametrize("name", KINDS)
def test_a_recursion_that_is_told_to_stop_claims_nothing(name):
    method = BY_NAME[name]
    scenarios = (single_item(name, seed) for seed in range(50))
    scenario = next(each for each in scenarios if method.fit(each).applies and method.solve(each, Search()).bound)
    outcome = method.solve(scenario, Search(stop_requested=lambda: True))
    assert (outcome.plan, outcome.bound, outcome.infeasible) == (None, None, False)


def test_no_two_methods_share_a_name_or_a_title():
    assert len(BY_NAME) == len({method.title for method in METHODS}) == len(METHODS)
