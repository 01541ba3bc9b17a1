"""The least cost from each level to the end of the horizon, by backward dynamic programming.

The state is the level x (see `problem.py`), and each source and each period's end is a stage. With V' the cost to go
after the stage, and D the demand so far:

    a source:        V(x) = min over its quantities q of  cost(q) + V'(x + q)
    a period's end:  V(x) = holding(x - D) or backlog(D - x), + V'(x), for x within the period's stock limits

For an item that keeps, this is exact. For one that perishes it is a relaxation, since the level does not say how old
the stock is: stock may be thrown away at any time, a lot raises the level by no more than can be used in its life,
and the level stays under what the latest lots can keep.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import takewhile

import numpy as np

from lotwise.methods.everyday.arrival import cheapest_arrival
from lotwise.methods.everyday.problem import GridProblem
from lotwise.methods.everyday.safety_waste import charge_safety_waste
from lotwise.methods.everyday.sources import Piece, Supply, Terms
from lotwise.model import Floats, Ints
from lotwise.model.precision import RELATIVE_ROUNDING


@dataclass
class CostToGo:
    """The tables of V. Each starts at its period's bottom level."""

    problem: GridProblem
    after: dict[Supply, Floats] = field(default_factory=dict)
    """The cost to go once a source has arrived."""
    closing: dict[int, Floats] = field(default_factory=dict)
    """The cost to go once a period's waste is gone, and before its holding cost."""
    total: float = np.inf

    def look_up(self, table: Floats, period: int, levels: Ints) -> Floats:
        """A level above the table is as good as its top, since a perishable item can throw the rest away."""
        return table.take(levels - self.problem.bottom[period], mode="clip")


def cost_to_go(problem: GridProblem, should_stop: Callable[[], bool]) -> CostToGo | None:
    """Takes O(levels) for each source and piece, times the logarithm of the order sizes. None if stopped."""
    found = CostToGo(problem)
    if any(floor > ceiling for floor, ceiling in zip(problem.floor, problem.ceiling, strict=True)):
        return found
    levels = np.arange(max(top - bottom for top, bottom in zip(problem.top, problem.bottom, strict=False)) + 1.0)
    values: Floats = -problem.surcharge * problem.step * np.arange(problem.bottom[-1], problem.top[-1] + 1, dtype=float)
    for period in reversed(range(problem.horizon)):
        values = _close(problem, period, values, levels)
        if problem.perishes:
            np.minimum.accumulate(values, out=values)
            charge_safety_waste(problem, period, values, found.after)
        found.closing[period] = values
        for source in reversed(problem.sources[period]):
            found.after[source] = values
            pieces = _straight_pieces(problem, source, should_stop)
            values = cheapest_arrival(pieces, values, optional=source.terms.optional, may_overshoot=problem.perishes)
        if should_stop():
            return None
    found.total = float(values[0])
    return found


def _close(problem: GridProblem, period: int, later: Floats, counting: Floats) -> Floats:
    bottom, later_bottom = problem.bottom[period : period + 2]
    floor, end = problem.floor[period], problem.ceiling[period] + 1
    costs = problem.closing_costs(period, (counting[: end - floor] + floor) * problem.step - problem.drawn[period])
    values = np.full(problem.top[period] - bottom + 1, np.inf)
    np.add(costs, later[floor - later_bottom : end - later_bottom], out=values[floor - bottom : end - bottom])
    return values


def _straight_pieces(problem: GridProblem, source: Supply, should_stop: Callable[[], bool]) -> Iterable[Piece]:
    """A power curve becomes a piece for each quantity, which takes long enough to ask for a stop in between."""
    pieces = source.terms.pieces
    if problem.perishes:
        return _within(source.terms, problem.usable(source))
    if not pieces or pieces[0].exponent == 1:
        return pieces
    sizes, costs = (column.tolist() for column in problem.choices(source))
    singly = (Piece(size, size, 1, cost, 0.0) for size, cost in zip(sizes, costs, strict=True) if size)
    return takewhile(lambda _: not should_stop(), singly)


def _within(terms: Terms, usable: int) -> list[Piece]:
    """The pieces cut off at `usable`. A larger order adds no more than that, so only the cheapest is kept."""
    pieces, larger = [], []
    for piece in terms.pieces:
        first_above = max(piece.least, (usable // piece.stride + 1) * piece.stride)
        if piece.least <= usable:
            pieces.append(Piece(piece.least, min(piece.most, usable), *piece[2:]))
        if first_above <= piece.most:
            larger.append(piece.fixed + piece.slope * first_above)
    return [*pieces, Piece(usable, usable, 1, min(larger), 0.0)] if larger else pieces


def best_quantities(costs: CostToGo) -> dict[Supply, int]:
    """Follows the tables from the start; ties go to the smaller order. If the item perishes, they may fall short."""
    problem, level, quantities = costs.problem, 0, {}
    for period, sources in enumerate(problem.sources):
        for source in sources:
            sizes, prices = problem.choices(source)
            if not problem.perishes:
                sizes = sizes[: sizes.searchsorted(problem.top[period] - level, side="right")]
            totals = prices[: len(sizes)] + costs.look_up(costs.after[source], period, level + sizes)
            least = float(totals.min())
            quantities[source] = int(sizes[(totals <= least + RELATIVE_ROUNDING * abs(least)).argmax()])
            level += quantities[source]
        level = min(level, problem.ceiling[period])
    return quantities
