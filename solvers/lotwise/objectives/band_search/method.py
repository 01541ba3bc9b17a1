"""The three stages under tolerances, by level searches for the bounds and linear programs for the plans."""

import math
from collections.abc import Iterator

from lotwise.methods.everyday.everyday_item import COVERED as EVERYDAY
from lotwise.methods.everyday.everyday_item import refuse_unless_everyday
from lotwise.methods.everyday.grid import only_packs
from lotwise.methods.level_search.sweep import LevelPath
from lotwise.methods.method import Family, Fit, inexact, refused
from lotwise.model import Feature, Scenario
from lotwise.model.precision import ROUNDING
from lotwise.objectives.band_search.band_problem import BandProblem, band_step
from lotwise.objectives.band_search.polish import polish
from lotwise.objectives.fuzzy_demand import FuzzyDemand
from lotwise.objectives.lexicographic import (
    COST,
    DISTANCE,
    SHORTFALL,
    FuzzyObjective,
    StagedOutcome,
    budget_of,
    cost_limit,
    cost_shortfall,
)
from lotwise.objectives.root_search.bracket import JUST_BELOW
from lotwise.objectives.staged_method import StagedMethod, refuse_unless_tolerances
from lotwise.plan import Plan, audit
from lotwise.search import Scores, Search, no_worse, proves, score_tolerance

COVERED = (EVERYDAY - {Feature.SHELF_LIFE, Feature.WHOLE_UNITS}) | {Feature.FUZZY, Feature.SEVERAL_ITEMS}
QUICK_ITEM_PERIODS, MOST_ITEM_PERIODS = 1_000, 30_000
NEWTON_STEPS, MOST_SEARCHES = 3, 60
NEAR = 0.002  # In satisfaction. From here on, the next plan is usually the best.


class BandSearch(StagedMethod):
    """For items whose cost can rise as their demand falls, as with packs, minimum orders and discounts.

    The least cost over the whole λ-cut does fall as the cut widens, and a level search finds it. So a search just
    inside the best plan's cut either proves its λ or finds better orders. The later stages get Lagrangian bounds.
    """

    name = "band-search"
    title = "Search over all demand within the tolerances"
    family = Family.RECURSION

    def fit(self, group: Scenario) -> Fit:
        if refusal := refuse_unless_tolerances(group, COVERED):
            return refusal
        if len(group.items) * group.horizon > MOST_ITEM_PERIODS:
            return refused("There are too many items or periods for it.")
        fuzzy, plain = FuzzyDemand(group), group.plain()
        for position, item in enumerate(group.items):
            if refusal := refuse_unless_everyday(plain.part([position])):
                return refusal
            if band_step(item, fuzzy.forecast[position], fuzzy.spread[position]) is None:
                return refused("Its quantities are too large or too small, or its suppliers' terms too finely divided.")
        return inexact("It proves the satisfaction, and usually that no plan is nearer the forecast or cheaper.")

    def is_quick(self, scenario: Scenario) -> bool:
        return len(scenario.items) * scenario.horizon <= QUICK_ITEM_PERIODS

    def solve(self, group: Scenario, search: Search, known: Scores = ()) -> StagedOutcome:
        return _Stages(group, search, known).run()


class _Stages:
    def __init__(self, scenario: Scenario, search: Search, known: Scores) -> None:
        self._scenario, self._search, self._fuzzy = scenario, search, FuzzyDemand(scenario)
        self._objective = FuzzyObjective(scenario, search.bound)
        rows = list(zip(scenario.items, self._fuzzy.forecast, self._fuzzy.spread, strict=True))
        self._rows = [(*row, step) for row in rows if (step := band_step(*row))]
        self._plan: Plan | None = None
        self._scores: Scores = (math.inf,) * 3
        self._bounds = [max([0.0, *known[:1]]), 0.0, 0.0]
        self._change_price = 0.0
        if search.start:
            self._offer(search.start)

    def run(self) -> StagedOutcome:
        if self._plan is None:
            widest, budget = self._cheapest(1.0), budget_of(self._scenario)
            if widest.bound > budget + score_tolerance(budget):
                is_proven = widest.bound >= widest.cost and widest.cost < math.inf
                return StagedOutcome(infeasible=True, budget_needed=widest.cost if is_proven else None)
        if self._plan:
            self._raise_satisfaction()
        for _ in range(3):  # A nearer plan has other prices.
            if not self._is_proven(SHORTFALL) or not self._bound_later_stages():
                break
        return self._outcome()

    def _raise_satisfaction(self) -> None:
        """Newton steps come near the answer. Then most searches go just inside the best plan's cut, and some bisect."""
        scenario, shortfall = self._scenario, 0.0
        excess = (self._search.bound or budget_of(scenario)) - cost_limit(scenario, 0.0)
        savings = sum([BandProblem(*row).unit_price * row[2].sum() for row in self._rows])
        slope = savings + cost_limit(scenario, 1.0) - cost_limit(scenario, 0.0)
        for _ in range(NEWTON_STEPS if slope else 0):
            shortfall += excess / slope
            if not self._bounds[SHORTFALL] < shortfall < self._scores[SHORTFALL] - NEAR or self._search.should_stop():
                break
            excess = self._search_cut(shortfall, math.inf) - cost_limit(scenario, shortfall)
        for count in range(MOST_SEARCHES):
            low, high = self._bounds[SHORTFALL], self._scores[SHORTFALL]
            if self._is_proven(SHORTFALL) or self._search.should_stop():
                break
            shortfall = (low + high) / 2 if count % 2 and high - low > NEAR else max(high - JUST_BELOW, 0.0)
            self._search_cut(shortfall, cost_limit(scenario, shortfall) * (1 + 2 * ROUNDING))
            if (low, high) == (self._bounds[SHORTFALL], self._scores[SHORTFALL]):
                break

    def _search_cut(self, shortfall: float, cutoff: float) -> float:
        """Returns the cost of the best path found. Any plan of less shortfall lies within this cut too."""
        found = self._cheapest(shortfall, cutoff=cutoff, proves=False)
        ruled_out = min(shortfall, cost_shortfall(self._scenario, found.bound))
        self._bounds[SHORTFALL] = max(self._bounds[SHORTFALL], ruled_out)
        self._search.report(self._outcome())
        return found.cost

    def _bound_later_stages(self) -> bool:
        """With a price p on the distance, cost + p × distance has a least value L. So a plan within the cost limit is
        at least (L − limit) / p away, and one that is no further away than the best costs at least L − p × that.

        Returns whether it found a better plan on the way.
        """
        start = self._plan
        for price in self._prices():
            if self._search.should_stop() or (self._is_proven(DISTANCE) and self._is_proven(COST)):
                return False
            shortfall, distance, cost = self._scores
            limit = max(cost_limit(self._scenario, shortfall), cost)
            if price is None:
                if not self._is_proven(DISTANCE):
                    self._bounds[DISTANCE] = max(self._bounds[DISTANCE], self._distance_by_packs(shortfall, limit))
            else:
                least = self._cheapest(shortfall, price, cutoff=limit + price * distance).bound
                self._bounds[DISTANCE] = max(self._bounds[DISTANCE], (least - limit) / price if price else 0.0)
                self._bounds[COST] = max(self._bounds[COST], least - price * distance)
            self._search.report(self._outcome())
            if self._plan is not start:
                return True
        return False

    def _prices(self) -> Iterator[float | None]:
        """The dual price of the best plan, then about what a unit costs, and about what it costs to hold one.

        None stands for the bound that counts packs instead.
        """
        problems = [BandProblem(*row) for row in self._rows]
        unit = min(problem.unit_price for problem in problems)
        holding = min(float(problem.holding.mean()) / problem.step for problem in problems)
        yield self._change_price or unit / 2
        yield None
        yield from (
            price for price in (unit / 2 * bool(self._change_price), holding / 2, 0.95 * unit, holding / 50) if price
        )
        yield 0.0

    def _distance_by_packs(self, shortfall: float, limit: float) -> float:
        """For one item in packs: what the forecast needs beyond the most packs that the cost limit can pay for."""
        item, forecast, spread, step = self._rows[0]
        if len(self._rows) > 1 or not only_packs(item):
            return 0.0
        problem = BandProblem(item, forecast, shortfall * spread, step, net=True)
        path = problem.cheapest_path(math.inf, self._search.should_stop)
        pack = math.gcd(*[piece.stride for lot in problem.lots for piece in lot.terms.pieces]) * step
        if path is None or not problem.unit_price * pack or not math.isfinite(path.bound):
            return 0.0
        packs = math.floor((limit - path.bound + score_tolerance(limit)) / (problem.unit_price * pack))
        needed = forecast.sum() + item.safety_levels(len(forecast))[-1] - item.opening_arrivals(len(forecast)).sum()
        return float(needed - packs * pack)

    def _cheapest(
        self, shortfall: float, price: float = 0.0, *, cutoff: float = math.inf, proves: bool = True
    ) -> LevelPath:
        """The least cost plus `price` times the distance within a cut, and its bound. The path is made a plan."""
        paths: list[tuple[BandProblem, LevelPath]] = []
        for item, forecast, spread, step in self._rows:
            problem = BandProblem(item, forecast, shortfall * spread, step, price)
            own_cutoff = cutoff if len(self._rows) == 1 else math.inf
            if (path := problem.cheapest_path(own_cutoff, self._search.should_stop, proves=proves)) is None:
                return LevelPath(-math.inf)
            paths.append((problem, path))
        bound, cost = sum([path.bound for _, path in paths]), sum([path.cost for _, path in paths])
        if cost < cutoff and (found := polish(self._scenario, paths, self._search)) and self._offer(found.plan):
            self._change_price = found.change_price
        return LevelPath(bound, cost)

    def _offer(self, plan: Plan) -> bool:
        report = audit(self._scenario, plan)
        scores = self._objective.scores(plan, report) if report.valid else None
        if scores is None or (self._plan and no_worse(self._scores, scores)):
            return False
        self._plan, self._scores = plan, scores
        self._bounds[DISTANCE:] = 0.0, 0.0  # They held for the plan before.
        return True

    def _is_proven(self, stage: int) -> bool:
        return self._plan is not None and proves(self._bounds[stage], self._scores[stage], self._search.gap)

    def _outcome(self) -> StagedOutcome:
        return StagedOutcome(self._plan, stage_bounds=tuple(map(min, self._bounds, self._scores)))
