"""The model for one stage: what it minimises, and the constraints that keep what earlier stages won."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lotwise.milp import Linear
from lotwise.milp.general import GeneralModel
from lotwise.model import Scenario
from lotwise.objectives.band import Band
from lotwise.objectives.ranking import COST, DISTANCE, SHORTFALL, Scores, budget_of, most_cost
from lotwise.plan.auditing.memberships import demand_tolerances

LAST_DIGITS = 1 + 1e-14
"""Room for a sum taken in another order. Any more, and a later stage would spend it on orders of 39.9999999."""


@dataclass(frozen=True, eq=False)
class Stage:
    model: GeneralModel
    objective: Linear


def goal_stage(scenario: Scenario, position: int, best: Scores) -> Stage:
    """`best` holds the scores of the best plan so far, and is empty without one."""
    goals = scenario.goals
    caps = [cap for goal, cap in zip(goals[:position], best, strict=False) if goal.measure == "cost"]
    model = GeneralModel(scenario, ceiling=best[-1] if position == len(goals) else min(caps, default=math.inf))
    for goal, cap in zip(goals[:position], best, strict=False):
        model.program.at_most("earlier_goal", model.measure(goal), cap * LAST_DIGITS)
    if position == len(goals):
        return Stage(model, model.net_cost)
    score = model.program.variables("goal", 1, lower=goals[position].target)
    model.program.at_least("goal_measure", score, model.measure(goals[position]))
    return Stage(model, score)


def tolerance_stage(scenario: Scenario, position: int, best: Scores) -> Stage:
    """No better plan uses more of the band than the best so far, and a narrower band makes a stronger model."""
    widest = min(1.0, best[SHORTFALL]) if best else 1.0
    model = GeneralModel(narrowed(scenario, widest), ceiling=most_cost(scenario, widest))
    program = model.program
    band = Band(scenario)
    width = band.width[band.width > 0]
    change = (Linear.join(item.demand for item in model.items) - band.forecast.ravel())[band.width.ravel() > 0]
    if position == SHORTFALL:
        shortfall, aim = program.variables("shortfall", 1, upper=widest), most_cost(scenario, 0.0)
        leeway = width * shortfall[np.zeros(len(change), dtype=np.int64)]
        program.at_most("not_above_band", change, leeway)
        program.at_most("not_below_band", -change, leeway)
        program.at_most("budget", model.cost, aim + (budget_of(scenario) - aim) * shortfall)
        return Stage(model, shortfall)
    distance = program.variables("distance", len(change))
    program.at_least("above_forecast", distance, change)
    program.at_least("below_forecast", distance, -change)
    if position == COST:
        program.at_most("as_near", distance.total(), best[DISTANCE] * LAST_DIGITS)
        return Stage(model, model.net_cost)
    program.at_most("budget", model.cost, most_cost(scenario, widest) * LAST_DIGITS)
    return Stage(model, distance.total())


def narrowed(scenario: Scenario, share: float) -> Scenario:
    """With only a share of each demand tolerance."""
    tolerances = (share * demand_tolerances(scenario)).tolist()
    pairs = zip(scenario.items, tolerances, strict=True)
    return replace(scenario, items=tuple([replace(item, demand_tolerance=row) for item, row in pairs]))
