"""How well a plan keeps to the forecast and the budget, on the scales that the tolerances set."""

from dataclasses import dataclass

import numpy as np

from lotwise.model import Floats, Scenario, stack
from lotwise.plan.item_plan import Plan


@dataclass(frozen=True, eq=False)
class Memberships:
    """Memberships, from 0 at the edge of a tolerance to 1. Tables have a row an item and a column a period."""

    change: Floats
    """The planned demand less the forecast."""
    demand: Floats
    cost: float
    within_budget: bool

    @property
    def satisfaction(self) -> float:
        """The least membership, λ."""
        return min(self.cost, float(self.demand.min()))

    @property
    def distance(self) -> float:
        """How far the planned demand is from the forecast, in units."""
        return float(np.abs(self.change).sum())


def forecasts(scenario: Scenario) -> Floats:
    return stack([item.demand for item in scenario.items], scenario.horizon)


def demand_tolerances(scenario: Scenario) -> Floats:
    """The tolerances as shares of the forecast. An item's own count only where the scenario has some."""
    if scenario.fuzzy is None:
        return np.zeros((len(scenario.items), scenario.horizon))
    return stack([item.demand_tolerance for item in scenario.items], scenario.horizon, scenario.fuzzy.demand_tolerance)


def tolerance_band(scenario: Scenario, position: int) -> Floats:
    """For each period, by how many units the planned demand of one item may leave its forecast."""
    alone = scenario.part([position])
    band: Floats = (forecasts(alone) * demand_tolerances(alone))[0]
    return band


def memberships(scenario: Scenario, plan: Plan, cost: float, budget: float) -> Memberships:
    """`cost` is the plan's, from its audit."""
    forecast = forecasts(scenario)
    change, band = np.array([item.demand for item in plan]) - forecast, forecast * demand_tolerances(scenario)
    used = np.divide(np.abs(change), band, out=np.zeros(change.shape), where=band > 0)
    stretch = budget * (scenario.fuzzy.budget_tolerance if scenario.fuzzy else 0.0)
    within_budget = cost <= budget + 1e-6 + 1e-9 * budget
    of_cost = min(1.0, max(0.0, (budget - cost) / stretch)) if stretch else float(within_budget)
    return Memberships(change, np.clip(1 - used, 0, 1), of_cost, within_budget)
