"""Short solves of changed scenarios, without their costs."""

import time
from dataclasses import dataclass, replace

import numpy as np

from lotwise.milp import Linear, Solver
from lotwise.milp.general import GeneralModel
from lotwise.milp.general.polish import Polisher
from lotwise.model import Floats, Ints, Path, Scenario
from lotwise.search import Search

TRIAL_SECONDS = 2.0
EARLINESS_PENALTY = 1e-3  # A rule is broken as late as it can be, which is when a planner would meet the problem.


@dataclass(frozen=True, eq=False)
class Bend:
    """How far the input at `path` has to move in some periods: up if `sign` is 1, down if it is -1."""

    path: Path
    periods: Ints
    amounts: Floats
    sign: int


class Trials:
    """A trial that runs out of time counts as a failure, so every change that is suggested has been seen to work."""

    def __init__(self, search: Search) -> None:
        self.search = search

    def has_plan(self, scenario: Scenario) -> bool:
        return self._solve(GeneralModel(scenario, soft=set()), Linear.zeros()) is not None

    def least_bends(self, scenario: Scenario, *rules: str) -> list[Bend] | None:
        """The least by which these rules must give way for a plan to exist. None if they are not enough."""
        model = GeneralModel(scenario, soft=set(rules))
        if not any(len(slack.periods) for slack in model.slacks):
            return None
        weighted = [(1 + EARLINESS_PENALTY * (1 - s.periods / scenario.horizon)) * s.amount for s in model.slacks]
        values = self._solve(model, Linear.join(weighted))
        if values is None:
            return None
        bends = []
        for slack in model.slacks:
            amounts = slack.amount.at(values)
            if (bent := np.flatnonzero(amounts > 1e-7)).size:
                bends.append(Bend(slack.path, slack.periods[bent], amounts[bent], slack.sign))
        return sorted(bends, key=lambda bend: bend.periods[0])

    def _solve(self, model: GeneralModel, objective: Linear) -> Floats | None:
        model.enforce_all_rules()
        model.program.minimise(objective)
        brief = replace(self.search, gap=1e-7, deadline=min(self.search.deadline, time.monotonic() + TRIAL_SECONDS))
        values = Solver(model.program, mip_heuristic_run_feasibility_jump=False).solve(brief).values
        return None if values is None else Polisher(model).polish(values)
