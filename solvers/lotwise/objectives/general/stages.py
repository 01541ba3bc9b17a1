"""The model for one stage: what it minimises, and the constraints that keep the scores of earlier stages."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lotwise.milp import Linear
from lotwise.milp.general import GeneralModel
from lotwise.model import Scenario
from lotwise.model.precision import LAST_DIGITS
from lotwise.objectives.fuzzy_demand import FuzzyDemand
from lotwise.objectives.lexicographic import COST, DISTANCE, SHORTFALL, budget_of, cost_limit
from lotwise.plan.auditing.memberships import demand_tolerances
from lotwise.search import Scores

_ROOM = 1 + LAST_DIGITS
"""Room for a sum taken in another order. Any more, and a later stage would spend it on orders of 39.9999999."""


@dataclass(frozen=True, eq=False)
class StageModel:
    model: GeneralModel
    objective: Linear


def goal_stage(scenario: Scenario, position: int, incumbent: Scores) -> StageModel:
    """Minimises the goal at `position`, or after the last the net cost. `incumbent` is empty without a plan."""
    goals = scenario.goals
    caps = [cap for goal, cap in zip(goals[:position], incumbent, strict=False) if goal.measure == "cost"]
    model = GeneralModel(scenario, ceiling=incumbent[-1] if position == len(goals) else min(caps, default=math.inf))
    for goal, cap in zip(goals[:position], incumbent, strict=False):
        if goal.is_money:
            model.keep_cost_within("earlier_goal", model.measure(goal), cap * _ROOM, cap)
        else:
            model.program.at_most("earlier_goal", model.measure(goal), cap * _ROOM)
    if position == len(goals):
        return StageModel(model, model.net_cost)
    goal, so_far = goals[position], incumbent[position] if incumbent else math.inf
    unit = model.price_level(so_far) if goal.is_money and incumbent else 1.0
    score = unit * model.program.variables("goal", 1, lower=goal.target / unit)
    if goal.is_money and incumbent:
        model.keep_cost_within("goal_measure", model.measure(goal), score, so_far)
    else:
        model.program.at_most("goal_measure", model.measure(goal), score)
    return StageModel(model, score)


def tolerance_stage(scenario: Scenario, position: int, incumbent: Scores) -> StageModel:
    """Minimises the stage at `position` within the incumbent's λ-cut, which holds every better plan."""
    widest = min(1.0, incumbent[SHORTFALL]) if incumbent else 1.0
    ceiling = cost_limit(scenario, widest)
    model = GeneralModel(narrowed(scenario, widest), ceiling=ceiling)
    program = model.program
    fuzzy = FuzzyDemand(scenario)
    spread = fuzzy.spread[fuzzy.spread > 0]
    change = (Linear.join(item.demand for item in model.items) - fuzzy.forecast.ravel())[fuzzy.spread.ravel() > 0]
    if position == SHORTFALL:
        unit, aspiration = model.quantities().unit, cost_limit(scenario, 0.0)
        shortfall = program.variables("shortfall", 1, upper=widest * unit) * (1 / unit)
        leeway = spread * shortfall[np.zeros(len(change), dtype=np.int64)]
        program.at_most("not_above_band", change, leeway)
        program.at_most("not_below_band", -change, leeway)
        limit = aspiration + (budget_of(scenario) - aspiration) * shortfall
        model.keep_cost_within("budget", model.cost, limit, ceiling)
        return StageModel(model, shortfall)
    distance = program.variables("distance", len(change))
    program.at_least("above_forecast", distance, change)
    program.at_least("below_forecast", distance, -change)
    if position == COST:
        program.at_most("as_near", distance.total(), incumbent[DISTANCE] * _ROOM)
        return StageModel(model, model.net_cost)
    model.keep_cost_within("budget", model.cost, ceiling * _ROOM, ceiling)
    return StageModel(model, distance.total())


def narrowed(scenario: Scenario, share: float) -> Scenario:
    """The scenario with each demand tolerance multiplied by `share`."""
    tolerances = (share * demand_tolerances(scenario)).tolist()
    pairs = zip(scenario.items, tolerances, strict=True)
    return replace(scenario, items=tuple([replace(item, demand_tolerance=row) for item, row in pairs]))
