"""The method that the engine runs on a group with no plan."""

import contextlib
from dataclasses import replace

from lotwise.methods.method import EXACT, Family, Fit, Method, Pace, refuse_beyond
from lotwise.milp.general import MODELLED
from lotwise.model import Item, Scenario
from lotwise.search import Outcome, Search


class Explainer(Method):
    """Finds what goes wrong first, and up to three changes that each give a plan.

    It relaxes one rule at a time as little as it can, by elastic programming and deletion filters (Chinneck 2008).
    That takes some tens of short solves of the general model without its costs.
    """

    name = "explainer"
    title = "Why there is no plan"
    family = Family.GENERAL
    pace = Pace.SLOW
    needs_conditioning = False  # It reads no costs, and must name the planner's own numbers.

    def fit(self, group: Scenario) -> Fit:
        return refuse_beyond(group, MODELLED) or EXACT

    def solve(self, group: Scenario, search: Search) -> Outcome:
        from lotwise.methods.general.explaining.diagnosis import diagnose  # Most runs never need it.

        # Without a budget of its own, a plan under tolerances needs a plain one to be measured against.
        rules = replace(group, goals=(), fuzzy=group.fuzzy if group.fuzzy and group.fuzzy.budget is not None else None)
        if group.best_effort:
            rules = replace(rules, best_effort=False, items=tuple(map(_without_soft_rules, rules.items)))
        outcome = Outcome(infeasible=True)
        with contextlib.suppress(MemoryError):
            for diagnosis in diagnose(rules, search):
                if diagnosis.violation.cells or not search.should_stop():
                    outcome = Outcome(infeasible=True, explanation=diagnosis.explanation())
                    search.report(outcome)
        return outcome


def _without_soft_rules(item: Item) -> Item:
    demand = 0 if item.market else item.demand
    return replace(item, demand=demand, market=None, lost_sale_cost=0, safety_stock=None, max_stock=None)
