"""Feasibility tests and elastic programs: short solves of the general model without its costs."""

import time
from dataclasses import dataclass, replace

import numpy as np

from lotwise.milp import Linear, Solver
from lotwise.milp.dive import dive
from lotwise.milp.general import GeneralModel
from lotwise.milp.general.polish import Polisher
from lotwise.model import Floats, Ints, Path, Scenario
from lotwise.model.precision import SOLVER_TOLERANCE
from lotwise.plan import audit, replay_orders
from lotwise.search import Search, within_gap

SOLVE_SECONDS = 2.0
ANY_PLAN = 1.0  # A gap that every solution meets.
EARLINESS_PENALTY = 1e-3  # A rule is broken as late as it can be, which is when a planner would meet the problem.


@dataclass(frozen=True, eq=False)
class ElasticSlack:
    """How far the input at `path` has to move in some periods: up if `sign` is 1, down if it is -1."""

    path: Path
    periods: Ints
    amounts: Floats
    sign: int


class FeasibilityOracle:
    """A solve that runs out of time counts as infeasible, so every repair that is suggested has been seen to work."""

    def __init__(self, search: Search) -> None:
        self.search = search

    def has_plan(self, scenario: Scenario) -> bool:
        model = GeneralModel(scenario, soft=set())
        # A plan with little stock and no needless waiting holds up under any consumption order.
        stock = Linear.join(item.stock.held + scenario.horizon * item.service.backlog for item in model.items)
        while (values := self._solve(model, stock, ANY_PLAN)) is not None:
            plan = model.plan(values)
            replayed = tuple(
                replay_orders(i, p.orders, p.demand, p.prices) for i, p in zip(scenario.items, plan, strict=True)
            )
            if audit(scenario, plan).valid or audit(scenario, replayed).valid:
                return True
            if not model.refine(values):
                break
        return False

    def least_slacks(self, scenario: Scenario, *rules: str, strict: bool = False) -> list[ElasticSlack] | None:
        """Makes these rules elastic and minimises their slacks. Returns None if there is still no plan.

        Unless `strict`, the consumption order and whole units may be ignored: far quicker, but it can come out too low.
        """
        model = GeneralModel(scenario, soft=set(rules))
        if not any(len(slack.periods) for slack in model.slacks):
            return None
        if strict:
            model.enforce_all_rules()
        weighted = [(1 + EARLINESS_PENALTY * (1 - s.periods / scenario.horizon)) * s.amount for s in model.slacks]
        values = self._solve(model, Linear.join(weighted), SOLVER_TOLERANCE)
        if values is None:
            return None
        positive = []
        for slack in model.slacks:
            amounts = slack.amount.at(values)
            if (violated := np.flatnonzero(amounts > SOLVER_TOLERANCE)).size:
                positive.append(ElasticSlack(slack.path, slack.periods[violated], amounts[violated], slack.sign))
        if not positive and not strict:
            return self.least_slacks(scenario, *rules, strict=True)
        return sorted(positive, key=lambda slack: slack.periods[0])

    def _solve(self, model: GeneralModel, objective: Linear, gap: float) -> Floats | None:
        program, give_up_at, bounds = model.program, time.thread_time() + SOLVE_SECONDS, [-np.inf]
        program.minimise(objective)

        def is_over() -> bool:
            return time.thread_time() > give_up_at or self.search.stop_requested()

        brief = replace(self.search, gap=gap, stop_requested=is_over)
        values = dive(program, brief, bounds.append)
        if values is None or not within_gap(program.objective.at(values)[0], bounds[-1], gap):
            solver = Solver(program, mip_heuristic_run_feasibility_jump=False)
            if values is not None:
                solver.start_from(values)
            better = solver.solve(brief).values
            values = values if better is None else better
        return None if values is None else Polisher(model).polish(values)
