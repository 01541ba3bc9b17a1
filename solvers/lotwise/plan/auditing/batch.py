"""Some items and their plans, laid out as tables for the checks to share."""

from collections.abc import Callable, Sequence

import numpy as np

from lotwise.model import Cell, Feature, Flags, Floats, Ints, Item, Limits, Path, Scenario, item_features, stack
from lotwise.plan.auditing.findings import Violation
from lotwise.plan.item_plan import ItemPlan

MOST_VIOLATIONS_OF_A_KIND = 1000
NEGLIGIBLE = 1e-6


def tolerance(size: Floats) -> Floats:
    """How far a quantity may be off by rounding: far below 0.001 even beside 10,000,000."""
    return NEGLIGIBLE + 1e-12 * np.abs(size)


def fractional(values: Floats) -> Flags:
    return np.abs(values - np.rint(values)) > tolerance(values)


class Batch:
    """Items are known by their row here, and by `first + row` in the scenario."""

    def __init__(self, scenario: Scenario, first: int, plans: Sequence[ItemPlan]) -> None:
        self.scenario = scenario
        self.horizon = scenario.horizon
        self.first = first
        self.plans = plans
        self.items = scenario.items[first : first + len(plans)]
        self.features = frozenset[Feature]().union(*map(item_features, self.items))
        self.violations: list[Violation] = []
        for item, plan in zip(self.items, plans, strict=True):
            if plan.orders.shape != (len(item.suppliers), self.horizon) or plan.demand.shape != (self.horizon,):
                raise ValueError(f"The plan for {item.name} is for other suppliers or another horizon.")
        self.demand: Floats = np.array([plan.demand for plan in plans], dtype=float)
        self.rounding: Floats = 2e-15 * self.demand.sum(axis=1)
        """For each item, what a float loses of its running totals. It passes `tolerance` at half a billion units."""
        self.suppliers = [supplier for item in self.items for supplier in item.suppliers]
        self.supplier_count = np.array([len(item.suppliers) for item in self.items])
        self.first_supplier = np.cumsum(self.supplier_count) - self.supplier_count
        self.supplier_item = np.repeat(np.arange(len(plans)), self.supplier_count)
        self.orders: Floats = np.concatenate([plan.orders for plan in plans], dtype=float)

    def table(self, series: Callable[[Item], Limits | None], absent: float = 0.0) -> Floats:
        return stack([series(item) for item in self.items], self.horizon, absent)

    def slack(self, sizes: Floats) -> Floats:
        """The tolerance for a table of quantities that come about as differences of running totals."""
        return np.fmax(tolerance(sizes), self.rounding[:, None])

    def rows_with(self, feature: Feature) -> Flags:
        return np.array([feature in item_features(item) for item in self.items])

    def zeros(self) -> Floats:
        return np.zeros(self.demand.shape)

    def total(self, row: Ints, period: Ints, values: Floats) -> Floats:
        """Sums values into a table with a row an item and a column a period."""
        sums = np.bincount(row * self.horizon + period, values, self.demand.size)
        return sums.reshape(self.demand.shape).astype(float, copy=False)

    def flag(self, broken: Flags, row: Ints, period: Ints, field: Path, problem: Callable[[int], str]) -> None:
        """Reports entries of parallel arrays; `problem` words the one at a position."""
        if broken.any():
            for entry in _first_of_each_row(broken, row):
                self.report(int(row[entry]), int(period[entry]), field, problem(entry))

    def flag_table(self, broken: Flags, field: Path, problem: Callable[[int, int], str]) -> None:
        if broken.any():
            rows, periods = np.nonzero(broken)
            for entry in _first_of_each_row(broken[rows, periods], rows):
                row, period = int(rows[entry]), int(periods[entry])
                self.report(row, period, field, problem(row, period))

    def report(self, row: int, period: int, field: Path, problem: str) -> None:
        period = min(max(period, 0), self.horizon - 1)
        message = f"{self.items[row].name}, {self.scenario.period_name(period)}: {problem}"
        cell = Cell(("items", self.first + row, *field), period)
        self.violations.append(Violation(self.first + row, period, message, cell))


def _first_of_each_row(broken: Flags, row: Ints) -> list[int]:
    """The entries to word. A long list is cut, but every item that breaks the rule stays in it."""
    entries = np.flatnonzero(broken)
    firsts = entries[np.unique(row[entries], return_index=True)[1]]
    chosen: list[int] = np.union1d(entries[:MOST_VIOLATIONS_OF_A_KIND], firsts).tolist()
    return chosen
