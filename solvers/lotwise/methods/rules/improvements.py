"""Passes that revise a rule's lots (Grewal 1999, section 2.2.3).

Grewal describes them in words only. Here each makes a change only if ordering plus holding gets cheaper.
"""

import heapq
from collections.abc import Iterator

from lotwise.methods.rules.requirements import Requirements
from lotwise.methods.rules.stop_rules import incremental, part_period, repeated
from lotwise.model.precision import ROUNDING


def look_ahead_and_back(needs: Requirements, start: int) -> Iterator[int]:
    """Part-period lots, with each order moved later or else earlier towards a large need (DeMatteis 1968)."""
    return _move_orders(needs, start, repeated(part_period)(needs, start), directions=(1, -1))


def lot_shifting(needs: Requirements, start: int) -> Iterator[int]:
    """Incremental lots, each handing its last needs to the next lot (Gaither 1983)."""
    return _move_orders(needs, start, repeated(incremental)(needs, start), directions=(-1,))


def lot_splitting(needs: Requirements, start: int) -> Iterator[int]:
    """Incremental lots, each cut in two where that saves most (Trux 1972)."""
    for end in repeated(incremental)(needs, start):
        cuts = [(_two_lots(needs, start, cut, end), cut) for cut in range(start + 1, end) if needs.need[cut]]
        if cuts and min(cuts)[0] < _one_lot(needs, start, end) - ROUNDING:
            yield min(cuts)[1]
        yield end
        start = end


def maximum_gain(needs: Requirements, start: int) -> Iterator[int]:
    """From lot for lot, joins the two neighbours that save most until none save (Karni 1981). O(T log T)."""
    orders = [start, *(period for period in range(start + 1, needs.horizon) if needs.need[period])]
    following = dict(zip(orders, [*orders[1:], needs.horizon], strict=True))
    preceding = {later: earlier for earlier, later in following.items()}
    joins: list[tuple[float, int, int, int]] = []

    def consider(second: int) -> None:
        if second in preceding and second in following:
            first, end = preceding[second], following[second]
            heapq.heappush(
                joins, (_one_lot(needs, first, end) - _two_lots(needs, first, second, end), first, second, end)
            )

    for order in orders:
        consider(order)
    while joins and joins[0][0] < -ROUNDING:
        _, first, second, end = heapq.heappop(joins)
        if following.get(first) == second and following.get(second) == end:
            del following[second]
            following[first], preceding[end] = end, first
            consider(first)
            consider(end)
    return iter(following.values())


def _move_orders(needs: Requirements, start: int, ends: Iterator[int], directions: tuple[int, ...]) -> Iterator[int]:
    order = next(ends)
    for end in ends:
        for direction in directions:
            for other in range(order + direction, end if direction > 0 else start, direction):
                if needs.need[other]:
                    if _two_lots(needs, start, other, end) >= _two_lots(needs, start, order, end) - ROUNDING:
                        break
                    order = other
        yield order
        start, order = order, end
    yield order


def _one_lot(needs: Requirements, start: int, end: int) -> float:
    """The cost of a lot, which need not keep through the periods at its end that need nothing."""
    return needs.cost(
        start, min(end, needs.latest_end[start]) if needs.next_need(needs.latest_end[start]) >= end else end
    )


def _two_lots(needs: Requirements, start: int, cut: int, end: int) -> float:
    return _one_lot(needs, start, cut) + _one_lot(needs, cut, end)
