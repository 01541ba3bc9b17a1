"""Everything that undo restores, as one immutable value, and the command that swaps two such values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from PySide6.QtGui import QUndoCommand

from lotwise.model import Floats, InputError, Path, Scenario
from lotwise.model.paths import replace_at
from lotwise.week.order_changes import EarlierOrders


def changed_at(scenario: Scenario, path: Path, value: object) -> Scenario:
    """Works like `replace_at`, but does not check all the other items again after an edit within one."""
    match path:
        case ("items", int(position), _, *_):
            try:
                item = replace_at(scenario.items[position], path[2:], value)
            except InputError as error:
                raise error.inside(position).inside("items") from None
            return scenario.with_items({position: item})
    return replace_at(scenario, path, value)


@dataclass(frozen=True, eq=False)
class ScenarioEntry:
    """Holds one scenario of the project with the planner's own orders, by item name."""

    scenario: Scenario
    own_orders: Mapping[str, Floats] = field(default_factory=dict)
    key: object = field(default_factory=object)
    """The key survives every edit, so that a result finds its scenario after a rename."""
    longest: Scenario | None = None
    """This is the scenario before its horizon was cut, from which a longer horizon gets its values back."""
    earlier_orders: EarlierOrders | None = None
    """These are the orders of the plan before the scenario moved on to its present periods."""

    def with_scenario(self, scenario: Scenario) -> "ScenarioEntry":
        """Returns the entry with an edited scenario. Own orders follow a rename, and go if they no longer fit."""
        longest = self.longest
        if self.scenario.horizon > scenario.horizon and (longest is None or self.scenario.horizon >= longest.horizon):
            longest = self.scenario
        same_periods = (scenario.start, scenario.horizon) == (self.scenario.start, self.scenario.horizon)
        entry = replace(
            self, scenario=scenario, longest=longest, earlier_orders=self.earlier_orders if same_periods else None
        )
        if not self.own_orders:
            return entry
        items = {item.name: item for item in scenario.items}
        same_count = len(scenario.items) == len(self.scenario.items)
        kept = {}
        for position, old in enumerate(self.scenario.items):
            if (orders := self.own_orders.get(old.name)) is not None:
                item = items.get(old.name) or (scenario.items[position] if same_count else None)
                if item and orders.shape == (len(item.suppliers), scenario.horizon):
                    kept[item.name] = orders
        return replace(entry, own_orders=kept)

    def moved_on(self, scenario: Scenario, periods: int, earlier: EarlierOrders | None) -> "ScenarioEntry":
        """Returns the entry with a scenario that starts some periods later. Own orders keep their dates."""
        own_orders = {
            name: np.pad(orders, ((0, 0), (0, periods)))[:, periods:]
            for name, orders in self.with_scenario(scenario).own_orders.items()
        }
        return ScenarioEntry(scenario, own_orders, self.key, earlier_orders=earlier)


State = tuple[ScenarioEntry, ...]


@dataclass(frozen=True)
class ItemLocation:
    """Holds the positions of the current scenario and item."""

    scenario: int = 0
    item: int = 0

    def within(self, state: State) -> "ItemLocation":
        scenario = max(0, min(self.scenario, len(state) - 1))
        return ItemLocation(scenario, max(0, min(self.item, len(state[scenario].scenario.items) - 1)))


@dataclass(frozen=True, eq=False)
class UndoPoint:
    state: State
    place: ItemLocation


class Change(QUndoCommand):
    """Undo and redo also return to the item that was edited, so that the change is seen."""

    def __init__(self, label: str, before: UndoPoint, after: UndoPoint, go_to: Callable[[UndoPoint], None]) -> None:
        super().__init__(label.replace("&", "&&").replace("\n", " "))
        self._before, self._after, self._go_to = before, after, go_to

    def undo(self) -> None:
        self._go_to(self._before)

    def redo(self) -> None:
        self._go_to(self._after)
