"""A whole scenario: its items, the resources that they share, and what makes one plan better than another."""

from pyscipopt import quicksum

from tests.referee.literal.item import Item
from tests.referee.literal.program import Program, at


class LiteralModel:
    """`stages` are minimised one after the other; each comes with its unit. Tolerances need a stated budget."""

    def __init__(self, data, unit, money, presolve):
        self.program = program = Program(unit, money, presolve)
        self.horizon = data["periods"] if isinstance(data["periods"], int) else len(data["periods"])
        best_effort = data.get("best_effort", False)
        self.items = [Item(program, item, self.horizon, data.get("fuzzy"), best_effort) for item in data["items"]]
        for resource in data.get("resources", ()):
            for period in range(self.horizon):
                if (capacity := at(resource.get("capacity"), period, None)) is not None:
                    program.at_most(quicksum(item.loads[resource["name"], period] for item in self.items), capacity)
        self.cost = quicksum(part for item in self.items for part in item.costs.values())
        first = self._tolerances(data["fuzzy"]) if "fuzzy" in data else map(self._goal, data.get("goals", ()))
        if best_effort:  # Under tolerances or goals, what is short is not a matter of totals alone.
            assert not data.keys() & {"fuzzy", "goals"}
            first = [
                (quicksum(getattr(item, name) for item in self.items), unit) for name in ("short", "outside_limits")
            ]
        self.stages = [*first, (self.cost - quicksum(item.revenue for item in self.items), money)]

    def minimise(self, earlier=()):
        """The least score on the next stage, among plans that score no more than `earlier` on the stages before."""
        for (stage, unit), score in zip(self.stages, earlier, strict=False):
            self.program.at_most(stage, score, unit)
        return self.program.minimise(*self.stages[len(earlier)])

    def _tolerances(self, fuzzy):
        """1 − λ, and the distance from the forecast."""
        program, shortfall, distances = self.program, self.program.number(most=1), []
        allowed = fuzzy["budget"] * (1 - fuzzy.get("budget_tolerance", 0) * (1 - shortfall))
        program.at_most(self.cost, allowed, program.money)
        for item in self.items:
            for period, demand in enumerate(item.demand):
                above, below = self._sides(demand - at(item.data["demand"], period))
                program.at_most(above + below, item.leeway[period] * shortfall)
                distances.append(above + below)
        return (shortfall, 1), (quicksum(distances), program.unit)

    def _goal(self, goal):
        """The measure, or the target if that is more."""
        program = self.program
        unit = {"orders": 1, "waste": program.unit, "mismatch": program.unit}.get(goal["measure"], program.money)
        score = unit * program.number(least=goal.get("target", 0) / unit)
        program.at_most(quicksum(self._measure(goal, item) for item in self.items), score, unit)
        return score, unit

    def _measure(self, goal, item):
        match goal["measure"]:
            case "cost":
                return quicksum(item.costs.values())
            case "orders":
                return quicksum(lot.ordered for lot in item.orders)
            case "waste":
                return item.waste
            case "mismatch":
                sides = [
                    self._sides(quicksum(lot.quantity for lot in item.orders if lot.arrives == period) - demand)
                    for period, demand in enumerate(item.demand)
                ]
                return quicksum(goal.get("over", 1) * over + goal.get("under", 1) * under for over, under in sides)
        return item.costs[goal["measure"]]

    def _sides(self, difference):
        above, below = self.program.quantity(), self.program.quantity()
        self.program.equal(above - below, difference)
        return above, below
