"""Whatever the fields, moving on loses nothing."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lotwise import Options, Project, Status, solve
from lotwise.files.project import dumps, loads
from lotwise.model import Feature, features
from lotwise.model.paths import map_series
from lotwise.plan import audit, trace_items
from lotwise.search import no_worse
from lotwise.week.moving_on import move_on
from tests.support.random_scenarios import random_scenario

SEEDS = range(48)
READ_AT_PERIOD_1 = {"holding_by_age", "decay_by_age", "backlog_by_delay"}
"""For what is older than period 1, the model takes these from period 1, so only a steady series carries over."""
FREER_LATER = {Feature.SAFETY_STOCK, Feature.SINGLE_PRICE, Feature.LOST_SALES}
"""After moving on, safety stock waits for a lead time again, the price is set anew, and waiting demand may be lost."""


def drawn(seed):
    rng = random.Random(seed)
    in_turn = list(Feature)[seed % len(Feature)]
    always = {in_turn, *NEEDS.get(in_turn, ()), Feature.LEAD_TIME, *[Feature.BEST_EFFORT] * (seed % 4 > 0)}
    scenario = random_scenario(seed, set(Feature), always=always, periods=rng.randint(3, 4), chance=0.25)

    def steady(path, _, series):
        return series[0] if isinstance(series, tuple) and READ_AT_PERIOD_1 & set(path) else series

    calendar = {"period_unit": ("day", "week", "month")[seed % 3], "start": "2026-12-21"} if seed % 2 else {}
    return map_series(scenario, steady, **calendar), rng.randint(1, scenario.horizon - 1)


NEEDS = {
    Feature.AGED_ORDER: [Feature.CONSUMPTION_ORDER],
    Feature.AGED_COSTS: [Feature.DECAY, Feature.HOLDING_BY_AGE],
    Feature.SHELVED_STOCK: [Feature.BACK_ROOM],
    Feature.STILL_TO_INSERT: [Feature.INSERTION],
    Feature.DISPOSAL: [Feature.SHELF_LIFE],
}


def still_to_pay(scenario, plan, periods):
    """Cost less revenue from a period on. The audit books a delay's cost when the demand comes, not when it is met."""
    traced = trace_items(scenario, 0, plan)
    earlier = tuple(replace(each, deliveries=_delivered_before(each.deliveries, periods)) for each in plan)
    by_delay = replace(scenario, items=[replace(item, backlog_cost=None) for item in scenario.items])
    delays = [trace_items(by_delay, 0, each).costs["backlog"][:, :periods].sum() for each in (plan, earlier)]
    later = sum(table[:, periods:].sum() for table in traced.costs.values()) - traced.revenue[:, periods:].sum()
    return later + delays[0] - delays[1]


def _delivered_before(sent, period):
    return replace(sent, quantity=np.where(sent.period < period, sent.quantity, 0))


def checked_move(scenario, plan, periods):
    moved = move_on(scenario, plan, periods, keep_end=True)
    (reopened,) = loads(dumps(Project((moved.scenario,)))).scenarios
    rest = audit(reopened, moved.rest)
    assert rest.violations == ()
    assert rest.net_cost == pytest.approx(still_to_pay(scenario, plan, periods), abs=1e-5)
    assert rest.short == pytest.approx(trace_items(scenario, 0, plan).short[:, periods:].sum(), abs=1e-5)
    for before, after, own, sold, wasted in zip(
        scenario.items, reopened.items, plan, moved.sold, moved.wasted, strict=True
    ):
        came = sum(lot.quantity for lot in before.opening_stock) + own.orders[:, :periods].sum()
        assert came - sold - wasted == pytest.approx(sum(lot.quantity for lot in after.opening_stock), abs=1e-5)
    return reopened, rest


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_left_of_a_best_plan_stays_valid_and_costs_what_was_left(seed):
    scenario, periods = drawn(seed)
    result = solve(scenario, Options(time_limit=60))
    if result.plan is None:
        assert result.status == Status.INFEASIBLE
        return
    later, rest = checked_move(scenario, result.plan, periods)
    if result.status == Status.OPTIMAL and not (scenario.fuzzy or scenario.goals):
        again = solve(later, Options(time_limit=60)).audit
        best, left = (*again.shortfalls, again.net_cost), (*rest.shortfalls, rest.net_cost)
        assert no_worse(best, (*left[:2], left[2] + 1e-3))
        assert best == pytest.approx(left, abs=1e-3) or features(scenario) & FREER_LATER


def test_the_draws_have_every_feature():
    assert set().union(*(features(drawn(seed)[0]) for seed in SEEDS)) == set(Feature)
