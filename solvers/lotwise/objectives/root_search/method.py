"""Satisfaction by a few plain solves, each with all the speed of the automatic choice of method."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile
from typing import TypeVar

import numpy as np

from lotwise.engine.dispatcher import Dispatcher
from lotwise.methods.catalogue import METHODS
from lotwise.methods.method import Family, Fit, inexact, refused
from lotwise.model import Scenario
from lotwise.model.precision import RELATIVE_ROUNDING, ROUNDING
from lotwise.objectives.band_search.method import BandSearch
from lotwise.objectives.fuzzy_demand import FuzzyDemand
from lotwise.objectives.lexicographic import StagedOutcome, budget_of, cost_limit
from lotwise.objectives.root_search.bracket import CutEvaluation, RootBracket
from lotwise.objectives.root_search.monotonicity import COVERED, least_saving
from lotwise.objectives.staged_method import StagedMethod, refuse_unless_tolerances
from lotwise.objectives.stop_only import StopOnlyObserver
from lotwise.result import Options, Result, Status
from lotwise.search import Scores, Search, proves, score_tolerance

T = TypeVar("T")

FEW_ITEM_PERIODS = 12
MOST_SOLVES, MOST_HEURISTIC_SOLVES = 40, 7
HEURISTIC_SECONDS, HEURISTIC_GAP = 2.0, 1e-4  # Without monotonicity, a solve gives only a warm start.
NARROW = 1e-4  # A bracket this narrow that still has no root probably holds a jump.


class LowerEdgeSearch(StagedMethod):
    """Finds the root of C(λ) = L(λ), where L is the cost limit and C the least cost for the lower end of the λ-cut.

    Where less demand never costs more, that root is the highest satisfaction. If every unit dropped saves something,
    no other demand meets the limit there, which settles the later stages too. Elsewhere it gives a warm start.
    """

    name = "lower-edge-search"
    title = "Search along the lower edge of the tolerances"
    family = Family.HEURISTIC

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_unless_tolerances(group, COVERED):
            return refusal
        if FuzzyDemand(group).has_fractional_forecast:
            return refused("It cannot plan whole units for a forecast that is not whole.")
        return inexact("It lowers the demand of all periods in step, which is not always best.")

    def worthwhile(self, group: Scenario) -> bool:
        """Where it could give only a warm start, a quick band search needs none."""
        if len(group.items) * group.horizon <= FEW_ITEM_PERIODS:
            return False
        rival = BandSearch()
        if not (rival.is_quick(group) and rival.applies(group)):
            return True
        return min(map(least_saving, group.items, FuzzyDemand(group).lower_end(1.0))) > 0

    def is_quick(self, scenario: Scenario) -> bool:
        return True  # The engine moves slow work to its workers.

    def solve(self, group: Scenario, search: Search, known: Scores = ()) -> StagedOutcome:
        return _SecantSearch(group, search).run()


class _SecantSearch:
    """One run of the method. Its plans and bounds go out as reports, not in the outcome that it returns."""

    def __init__(self, scenario: Scenario, search: Search) -> None:
        self._scenario, self._search, self._fuzzy = scenario, search, FuzzyDemand(scenario)
        self._bracket = RootBracket(scenario, self._fuzzy)
        rows = self._until_stopped(zip(scenario.items, self._fuzzy.lower_end(1.0), self._fuzzy.spread, strict=True))
        savings = (least_saving(item, lowest) for item, lowest, spread in rows if spread.any())
        self._saving = min(savings, default=math.inf)
        self._is_monotone = self._saving >= 0

    def run(self) -> StagedOutcome:
        bracket, widest = self._bracket, self._evaluate(1.0)
        if bracket.best is None:
            budget = budget_of(self._scenario)
            if self._is_monotone and widest.bound > budget + score_tolerance(budget):
                proven = widest.cost < math.inf and proves(widest.bound, widest.cost, self._search.gap)
                return StagedOutcome(infeasible=True, budget_needed=widest.cost if proven else None)
            return StagedOutcome()
        in_steps, close_tries = self._fuzzy.next_breakpoint(0.0) > 0, 0
        for _ in range(MOST_SOLVES if self._is_monotone else MOST_HEURISTIC_SOLVES):
            # A jump in cost has no root to find. The general model lands on it exactly, where bisection would not.
            close_tries += bracket.width < NARROW and not in_steps
            is_close_enough = bracket.width <= RELATIVE_ROUNDING or close_tries > (3 if self._is_monotone else 0)
            if is_close_enough or self._is_proven() or self._search.should_stop():
                break
            self._evaluate(bracket.next_shortfall())
        return StagedOutcome()

    def _evaluate(self, shortfall: float) -> CutEvaluation:
        fuzzy, result = self._fuzzy, self._solve_lower_end(shortfall)
        reduction = fuzzy.forecast - fuzzy.lower_end(shortfall)
        shares = np.divide(reduction, fuzzy.spread, out=np.zeros(reduction.shape), where=reduction > 0)
        evaluation = CutEvaluation(
            shortfall,
            cost=math.inf if result.cost is None else result.cost,
            bound=math.inf if result.status == Status.INFEASIBLE else result.bound or 0.0,
            distance=float(reduction.sum()),
            demand_shortfall=float(shares.max()),
        )
        self._bracket.add(evaluation)
        plan = result.plan if self._bracket.best is evaluation else None
        self._search.report(StagedOutcome(plan, stage_bounds=self._bounds()))
        return evaluation

    def _solve_lower_end(self, shortfall: float) -> Result:
        search = self._search
        lowest = self._fuzzy.rounded(self._fuzzy.lower_end(shortfall))
        rows = self._until_stopped(zip(self._scenario.items, lowest, strict=True))
        items = tuple([replace(item, demand=demand.tolist()) for item, demand in rows])
        if search.should_stop():
            return Result(scenario=self._scenario, status=Status.STOPPED, items=())
        seconds = min(search.seconds_left() / 8, math.inf if self._is_monotone else HEURISTIC_SECONDS)
        options = Options(gap=search.gap / 1000 if self._is_monotone else max(search.gap, HEURISTIC_GAP))
        methods = [method for method in METHODS if method.automatic]
        crisp = replace(self._scenario, fuzzy=None, items=items)
        return Dispatcher(crisp, options, StopOnlyObserver(search.should_stop, seconds), methods).solve()

    def _until_stopped(self, rows: Iterable[T]) -> Iterator[T]:
        """Ends the rows at a stop: with thousands of items, even preparing a solve takes too long to wait for."""
        return takewhile(lambda _: not self._search.should_stop(), rows)

    def _bounds(self) -> Scores:
        bracket, best = self._bracket, self._bracket.best
        if best is None or not self._is_monotone:
            return ()
        low = min(bracket.low, bracket.high)
        if self._saving == 0 or bracket.high > best.shortfall + ROUNDING or bracket.high - low > score_tolerance(0.0):
            return (low,)
        # Each unit nearer the forecast takes at least the least saving out of what is left of the budget.
        left = max(0.0, cost_limit(self._scenario, bracket.high) - best.bound)
        return low, best.distance - left / self._saving, best.bound

    def _is_proven(self) -> bool:
        bounds, best = self._bounds(), self._bracket.best
        return best is not None and len(bounds) == 3 and proves(bounds[1], best.distance, self._search.gap)
