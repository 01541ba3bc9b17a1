"""Brings what an exported workbook describes into a scenario that is open."""

import dataclasses
from collections.abc import Container

from lotwise.files.tables.notes import Notes
from lotwise.files.tables.own_workbook.titles import ELSEWHERE
from lotwise.model import Item, Limits, Path, Scenario, value_in
from lotwise.model.horizon import Positions, with_periods
from lotwise.model.kinds import ByPeriod
from lotwise.model.paths import map_series, value_at, walk_series
from lotwise.model.record import ListOf, declared_fields
from lotwise.week.count import on_hand, with_count


def with_workbook(
    scenario: Scenario, workbook: Scenario, described: Container[str | None], covered: list[int]
) -> Scenario:
    """Takes over the workbook's inputs. The scenario keeps its name, and the items that are not `described`.

    It must have the workbook's items and demand already, in the periods that are `covered`.
    """
    if covered != list(range(scenario.horizon)):
        workbook = _on_all_periods(workbook, scenario, covered)
    replacing = {item.name: item for item in workbook.items if item.name in described}
    items = tuple(old if (new := replacing.get(old.name, old)) == old else new for old in scenario.items)
    fields = {}
    for name, (kind, _) in declared_fields(Scenario).items():
        if name != "name" and name not in ELSEWHERE[Scenario]:
            fields[name] = getattr(workbook, name)
            if isinstance(kind, ListOf) and kind.named and len(replacing) < len(items):  # Other items may need them.
                stated = {each.name for each in fields[name]}
                fields[name] += tuple(each for each in getattr(scenario, name) if each.name not in stated)
    return dataclasses.replace(scenario, items=items, **fields)


def with_state_of(updated: Scenario, current: Scenario, exported: Scenario, notes: Notes) -> Scenario:
    """Keeps the stock, orders and waiting demand of `current`, where a workbook states them for another day.

    Stock that differs from that of `exported` was typed in, and is a count.
    """
    items = list(updated.items)
    for position, (now, then) in enumerate(zip(current.items, exported.items, strict=False)):
        item = dataclasses.replace(items[position], opening_stock=now.opening_stock, waiting=now.waiting)
        if on_hand(items[position]) != on_hand(then):
            item = with_count(item, on_hand(items[position]))
        items[position] = _with_placed_orders(item, now)
    notes.append("Demand starts with another period than Inputs, so the scenario keeps its own lots and placed orders.")
    return dataclasses.replace(updated, items=tuple(items))


def _with_placed_orders(item: Item, earlier: Item) -> Item:
    placed = {supplier.name: supplier.pinned for supplier in earlier.suppliers if supplier.placed}
    suppliers = [
        dataclasses.replace(each, placed=True, pinned=each.pinned if value_in(each.pinned, 0) else placed[each.name])
        if each.name in placed
        else each
        for each in item.suppliers
    ]
    return dataclasses.replace(item, suppliers=tuple(suppliers))


def _on_all_periods(workbook: Scenario, scenario: Scenario, covered: list[int]) -> Scenario:
    """Extends the workbook to all the scenario's periods, in which values by period stay as they were."""
    own = {period: position for position, period in enumerate(covered)}
    positions: Positions = [own.get(period) for period in range(scenario.horizon)]
    wide = with_periods(workbook, scenario.periods, scenario.period_unit, positions)
    before = {_by_name(scenario, path): series for path, series in walk_series(scenario)}

    def spliced(path: Path, kind: ByPeriod, series: Limits) -> Limits:
        old = before.get(_by_name(wide, path))
        if path[-1] == "demand" and old is not None:
            return old
        if not (isinstance(series, tuple) and isinstance(old, tuple)):
            return series
        return tuple(value if period in own else old[period] for period, value in enumerate(series))

    return map_series(wide, spliced)


def _by_name(scenario: Scenario, path: Path) -> Path:
    """The path with names in place of positions, which differ between the two scenarios."""
    node: object = scenario
    named = []
    for key in path:
        node = value_at(node, (key,))
        named.append(getattr(node, "name", key) if isinstance(key, int) else key)
    return tuple(named)
