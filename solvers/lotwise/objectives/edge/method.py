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
from lotwise.objectives.band import Band
from lotwise.objectives.edge.bracket import Bracket, Probe
from lotwise.objectives.edge.saving import least_saving
from lotwise.objectives.ranking import Scores, StagedOutcome, budget_of, most_cost, proves, rounding
from lotwise.objectives.staged_method import StagedMethod
from lotwise.objectives.stop_only import StopOnly
from lotwise.result import Options, Result, Status
from lotwise.search import Search

T = TypeVar("T")

FEW_ITEM_PERIODS = 12
MOST_PROBES, MOST_GUESSES = 40, 7
GUESS_SECONDS, GUESS_GAP = 2.0, 1e-4
NARROW = 1e-4


class LowerEdgeSearch(StagedMethod):
    """Where planning for less never costs more, the cheapest demand at any satisfaction is the band's lower edge.

    So λ is the root of one function, and each value of it is a plain problem. If every unit dropped saves something,
    no other demand meets the budget at that λ, which settles the later stages too. Elsewhere it gives a good start.
    """

    name = "lower-edge-search"
    title = "Search along the lower edge of the tolerances"
    family = Family.HEURISTIC

    def fit(self, group: Scenario) -> Fit:
        if group.fuzzy is None:
            return refused("It is for scenarios with tolerances.")
        if Band(group).has_broken_units:
            return refused("It cannot plan whole units for a forecast that is not whole.")
        return inexact("It lowers the demand of all periods in step, which is not always best.")

    def worthwhile(self, group: Scenario) -> bool:
        return len(group.items) * group.horizon > FEW_ITEM_PERIODS

    def is_quick(self, scenario: Scenario) -> bool:
        return True  # The engine moves slow work to its workers.

    def solve(self, group: Scenario, search: Search, known: Scores = ()) -> StagedOutcome:
        return _Walk(group, search).run()


class _Walk:
    """Its plans and bounds all go out as reports."""

    def __init__(self, scenario: Scenario, search: Search) -> None:
        self._scenario, self._search, self._band = scenario, search, Band(scenario)
        self._bracket = Bracket(scenario, self._band)
        rows = self._until_stopped(zip(scenario.items, self._band.lower_edge(1.0), self._band.width, strict=True))
        self._saving = min(
            (least_saving(item, lowest) for item, lowest, width in rows if width.any()), default=math.inf
        )
        self._sure = self._saving >= 0

    def run(self) -> StagedOutcome:
        bracket, widest = self._bracket, self._probe(1.0)
        if bracket.best is None:
            budget = budget_of(self._scenario)
            if self._sure and widest.bound > budget + rounding(budget):
                proven = widest.cost < math.inf and proves(widest.bound, widest.cost, self._search.gap)
                return StagedOutcome(infeasible=True, budget_needed=widest.cost if proven else None)
            return StagedOutcome()
        in_steps, close_tries = self._band.next_step(0.0) > 0, 0
        for _ in range(MOST_PROBES if self._sure else MOST_GUESSES):
            # A jump in cost has no root to find. The general model lands on it exactly, where halving would not.
            close_tries += bracket.width < NARROW and not in_steps
            is_close_enough = bracket.width <= 1e-12 or close_tries > (3 if self._sure else 0)
            if is_close_enough or self._is_proven() or self._search.should_stop():
                break
            self._probe(bracket.next_shortfall())
        return StagedOutcome()

    def _probe(self, shortfall: float) -> Probe:
        band, result = self._band, self._solve_edge(shortfall)
        cut = band.forecast - band.lower_edge(shortfall)
        probe = Probe(
            shortfall,
            cost=math.inf if result.cost is None else result.cost,
            bound=math.inf if result.status == Status.INFEASIBLE else result.bound or 0.0,
            distance=float(cut.sum()),
            band_used=float(np.divide(cut, band.width, out=np.zeros(cut.shape), where=cut > 0).max()),
        )
        self._bracket.add(probe)
        plan = result.plan if self._bracket.best is probe else None
        self._search.report(StagedOutcome(plan, stage_bounds=self._bounds()))
        return probe

    def _solve_edge(self, shortfall: float) -> Result:
        search = self._search
        rows = self._until_stopped(
            zip(self._scenario.items, self._band.tidy(self._band.lower_edge(shortfall)), strict=True)
        )
        items = tuple([replace(item, demand=demand.tolist()) for item, demand in rows])
        if search.should_stop():
            return Result(scenario=self._scenario, status=Status.STOPPED, items=())
        seconds = min(search.seconds_left() / 8, math.inf if self._sure else GUESS_SECONDS)
        options = Options(gap=search.gap / 1000 if self._sure else max(search.gap, GUESS_GAP))
        methods = [method for method in METHODS if method.automatic]
        edge = replace(self._scenario, fuzzy=None, items=items)
        return Dispatcher(edge, options, StopOnly(search.should_stop, seconds), methods).solve()

    def _until_stopped(self, rows: Iterable[T]) -> Iterator[T]:
        """With thousands of items, even preparing a solve takes longer than a stop may."""
        return takewhile(lambda _: not self._search.should_stop(), rows)

    def _bounds(self) -> Scores:
        bracket, best = self._bracket, self._bracket.best
        if best is None or not self._sure:
            return ()
        low = min(bracket.low, bracket.high)
        if self._saving == 0 or bracket.high > best.shortfall + 1e-9 or bracket.high - low > rounding(0.0):
            return (low,)
        # Each unit nearer the forecast takes at least the least saving out of what is left of the budget.
        left = max(0.0, most_cost(self._scenario, bracket.high) - best.bound)
        return low, best.distance - left / self._saving, best.bound

    def _is_proven(self) -> bool:
        bounds, best = self._bounds(), self._bracket.best
        return best is not None and len(bounds) == 3 and proves(bounds[1], best.distance, self._search.gap)
