"""Rules that lengthen a lot until a test says stop (Grewal 1999, section 2.2.2).

Each gives the end of the lot that arrives in `start`, in time proportional to the lot's length.
"""

from collections.abc import Callable, Iterator
from functools import partial

from lotwise.methods.rules.requirements import Requirements
from lotwise.model.precision import ROUNDING

StopRule = Callable[[Requirements, int], int]
Schedule = Callable[[Requirements, int], Iterator[int]]
"""Given the period of one order, yields the period of each order after it, and last the horizon."""


def repeated(rule: StopRule) -> Schedule:
    return partial(_repeat, rule)


def _repeat(rule: StopRule, needs: Requirements, start: int) -> Iterator[int]:
    while start < needs.horizon:
        start = needs.next_need(rule(needs, start))
        yield start


def _lengthen(needs: Requirements, start: int, worth_adding: Callable[[int], bool]) -> int:
    end = start + 1
    while end < needs.latest_end[start] and (not needs.need[end] or worth_adding(end)):
        end += 1
    return end


def least_unit_cost(needs: Requirements, start: int) -> int:
    """Lengthens the lot while its cost a unit falls: while a new unit costs less to carry than the average."""
    return _lengthen(
        needs,
        start,
        lambda end: needs.carrying_rate(start, end) * needs.quantity(start, end) < needs.cost(start, end) - ROUNDING,
    )


def part_period(needs: Requirements, start: int) -> int:
    """Lengthens the lot while its holding cost does not pass the cost of an order (DeMatteis 1968)."""
    return _lengthen(needs, start, lambda end: needs.carrying(start, end + 1) <= needs.setup[start] + ROUNDING)


def part_period_nearest(needs: Requirements, start: int) -> int:
    """As `part_period`, plus a period if that brings holding nearer to the order cost (Blackburn and Millen 1980)."""
    end, setup = part_period(needs, start), needs.setup[start]
    if end == needs.latest_end[start]:
        return end
    return end + (needs.carrying(start, end + 1) - setup < setup - needs.carrying(start, end) - ROUNDING)


def _cost_a_period(needs: Requirements, start: int, end: int) -> float:
    return needs.cost(start, end) / (end - start)


def silver_meal(needs: Requirements, start: int) -> int:
    """Lengthens the lot while its cost a period does not rise (Silver and Meal 1973)."""
    return _lengthen(
        needs, start, lambda end: _cost_a_period(needs, start, end + 1) <= _cost_a_period(needs, start, end) + ROUNDING
    )


def silver_meal_global(needs: Requirements, start: int) -> int:
    """Takes the length with the lowest cost a period of all (Blackburn and Millen 1980), so it reads to the end."""
    return min(range(needs.latest_end[start], start, -1), key=lambda end: round(_cost_a_period(needs, start, end), 9))


def groff(needs: Requirements, start: int) -> int:
    """Lengthens the lot while the marginal saving in ordering exceeds the marginal cost of holding (Groff 1979)."""

    def worth_adding(end: int) -> bool:
        length = end - start
        holding = needs.carrying_rate(start, end) / length
        return holding * needs.need[end] / 2 < needs.setup[start] / (length * (length + 1)) - ROUNDING

    return _lengthen(needs, start, worth_adding)


def incremental(needs: Requirements, start: int) -> int:
    """Lengthens the lot while carrying a period's need costs less than an order (Freeland and Colley 1982)."""
    return _lengthen(
        needs, start, lambda end: needs.carrying_rate(start, end) * needs.need[end] < needs.setup[start] - ROUNDING
    )


def period_order_quantity(needs: Requirements, start: int) -> int:
    """Covers as many periods as the economic order quantity lasts on average (Brown 1977)."""
    periods = int(needs.economic_quantity / needs.average + 0.5) if needs.average else needs.horizon
    return min(start + max(periods, 1), needs.latest_end[start])
