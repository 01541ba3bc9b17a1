"""The one object through which every part of the window reads and edits the project."""

import pathlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from lotwise.files.project import Project
from lotwise.files.tables.choices import Remembered
from lotwise.model import Cell, Flags, Floats, InputError, Item, Path, Scenario
from lotwise.model.errors import quoted
from lotwise.own_plan import whole_own_plan
from lotwise.plan import Plan
from lotwise.result import Result
from lotwise.week.moving_on import Plans
from lotwise.week.new_terms import with_commitments_kept
from lotwise.week.order_changes import EarlierOrders, OrderChange, order_changes
from lotwise_gui.document.blanks import blank_scenario
from lotwise_gui.document.own_orders import own_changes, plans_with_own_orders
from lotwise_gui.document.selection import NOTHING, Selection
from lotwise_gui.document.shown_plan import ShownPlan, own_plan, solver_plan
from lotwise_gui.document.state import Change, ItemLocation, ScenarioEntry, State, UndoPoint, changed_at


@dataclass(frozen=True)
class Milestone:
    """Records the best plan's net cost and the lower bound at one moment of a solve."""

    seconds: float
    best: float | None
    bound: float | None


class Document(QObject):
    """Holds the project, which always has a scenario and an item. A refused edit raises InputError, to no effect."""

    opened = Signal()
    """Another project has replaced this one. The signals below follow."""
    closed = Signal()
    """The planner has closed the project, and a blank one stands in for it."""
    edited = Signal()
    """An undoable change was made, undone or redone."""
    inputs_changed = Signal()
    """`scenario` or `item` changed, by an edit or because the planner went to another."""
    result_changed = Signal()
    """`result`, `stale` or `milestones` changed."""
    plan_changed = Signal()
    """The current item needs redrawing: its inputs, its result, its own orders or a preview changed."""
    selection_changed = Signal()
    file_changed = Signal()
    """`path` or `modified` changed."""
    reveal_requested = Signal(Cell)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.has_project = False
        """This is false until a project is opened, and again once it is closed."""
        self.path: pathlib.Path | None = None
        self.title = "Untitled"
        self.notices: tuple[str, ...] = ()
        """These say what was set aside or guessed when the project was read."""
        self.imports: tuple[Remembered, ...] = ()
        self.state: State = (ScenarioEntry(blank_scenario()),)
        self.selection = NOTHING
        self._saved: State | None = self.state
        self._place = ItemLocation()
        self._results: dict[object, Result] = {}
        self._milestones: dict[object, list[Milestone]] = {}
        self._preview: ScenarioEntry | None = None
        self._last_best: ShownPlan | None = None

    # The project and its file

    def open(
        self, project: Project, path: pathlib.Path | None = None, *, title: str = "Untitled", modified: bool = False
    ) -> None:
        """Replaces everything. `modified` is for work that exists in no file yet: imported or recovered."""
        self.undo_stack.clear()
        self.state = tuple(ScenarioEntry(each, project.own_orders.get(each.name, {})) for each in project.scenarios)
        self._results = {s.key: r for s in self.state if (r := project.results.get(s.scenario.name))}
        self._milestones, self._place, self._preview, self.selection = {}, ItemLocation(), None, NOTHING
        self.path, self.title, self._saved = path, path.stem if path else title, None if modified else self.state
        self.notices, self.imports, self.has_project = project.notices, project.imports, True
        self._forget_plans()
        for signal in (self.opened, self.inputs_changed, self.result_changed, self.plan_changed, self.file_changed):
            signal.emit()
        self.selection_changed.emit()

    def close(self) -> None:
        self.open(Project(scenarios=(blank_scenario(),)))
        self.has_project = False
        self.closed.emit()

    def project(self) -> Project:
        """Returns an immutable snapshot, which is safe to hand to a thread. Stale results are left out."""
        found = ((entry.scenario, self._results.get(entry.key)) for entry in self.state)
        results = {scenario.name: result for scenario, result in found if result and result.scenario is scenario}
        own_orders = {entry.scenario.name: entry.own_orders for entry in self.state}
        return Project(scenarios=self.scenarios, results=results, own_orders=own_orders, imports=self.imports)

    def remember(self, imports: tuple[Remembered, ...]) -> None:
        """Stores the answers given to imports. They are no input of a plan, so Undo leaves them."""
        if imports != self.imports:
            self.imports, self._saved = imports, None
            self.file_changed.emit()

    @property
    def modified(self) -> bool:
        return self.state is not self._saved

    def mark_saved(self, path: pathlib.Path, state: State) -> None:
        """Notes that `state`, which later edits may have replaced by now, was saved to `path`."""
        self.path, self.title, self._saved = path, path.stem, state
        self.file_changed.emit()

    # Where the planner is

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        return tuple(entry.scenario for entry in self.state)

    @property
    def entry(self) -> ScenarioEntry:
        return self.state[self._place.scenario]

    @property
    def scenario(self) -> Scenario:
        return self.entry.scenario

    @property
    def scenario_position(self) -> int:
        return self._place.scenario

    @property
    def item(self) -> Item:
        return self.scenario.items[self._place.item]

    @property
    def item_position(self) -> int:
        return self._place.item

    @property
    def item_path(self) -> Path:
        return ("items", self._place.item)

    def go_to(self, *, scenario: int | None = None, item: int | None = None) -> None:
        """Makes another scenario or item current. In another scenario, the item of the same name stays current."""
        place = replace(self._place, scenario=self._place.scenario if scenario is None else scenario).within(self.state)
        if item is None:
            items, name = self.state[place.scenario].scenario.items, self.item.name
            item = next((position for position, other in enumerate(items) if other.name == name), 0)
        if (place := replace(place, item=item).within(self.state)) != self._place:
            self._arrive(UndoPoint(self.state, place))

    def select(self, selection: Selection) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def reveal(self, cell: Cell) -> None:
        """Goes to an input and puts the cursor in it."""
        if len(cell.path) > 1 and cell.path[0] == "items":
            self.go_to(item=int(cell.path[1]))
        self.reveal_requested.emit(cell)

    # Edits, each one step of undo

    def edit(self, path: Path, value: object, label: str) -> None:
        """Sets the value at `path` in the current scenario. `label` names the undo step, as in "Change demand"."""
        self.set_scenario(changed_at(self.scenario, path, value), label)

    def edit_item(self, path: Path, value: object, label: str) -> None:
        self.edit((*self.item_path, *path), value, label)

    def set_scenario(
        self,
        scenario: Scenario,
        label: str,
        *,
        item: int | None = None,
        drop_own: bool = False,
        own_orders: Mapping[str, Floats] | None = None,
    ) -> None:
        """Replaces the current scenario. `drop_own` also discards the current item's own orders, as pinning needs."""
        entry = self._with_own(None) if drop_own else self.entry
        if own_orders is not None:
            entry = replace(entry, own_orders=own_orders)
        if scenario != self.scenario:
            entry = entry.with_scenario(with_commitments_kept(self.scenario, scenario))
        if entry is not self.entry:
            self._set_entry(entry, label, item)

    def move_on(self, scenario: Scenario, periods: int, label: str, earlier: EarlierOrders | None = None) -> None:
        """Replaces the current scenario by one that starts later. Only own orders with changes ahead are kept."""
        ahead = {
            name: self.own_orders[name] for name, changed in self.own_changes().items() if changed[:, periods:].any()
        }
        self._set_entry(replace(self.entry, own_orders=ahead).moved_on(scenario, periods, earlier), label)

    def add_scenarios(self, scenarios: Sequence[Scenario], label: str) -> None:
        first_added = ItemLocation(len(self.state), self._place.item)
        self._push((*self.state, *map(ScenarioEntry, scenarios)), first_added, label)

    def remove_scenario(self) -> None:
        if len(self.state) == 1:
            raise InputError("A project needs at least one scenario.")
        self._push(tuple(entry for entry in self.state if entry is not self.entry), self._place, "Delete scenario")

    # Results

    @property
    def result(self) -> Result | None:
        """Returns the current scenario's latest result. It may be stale, so read it with `result.scenario`."""
        return self._results.get(self.entry.key)

    @property
    def stale(self) -> bool:
        return self.result is not None and self.result.scenario is not self.scenario

    @property
    def current_result(self) -> Result | None:
        """Returns `result`, unless it is stale."""
        return self.result_of(self._place.scenario)

    @property
    def milestones(self) -> Sequence[Milestone]:
        return self._milestones.get(self.entry.key, ())

    def result_of(self, position: int) -> Result | None:
        """Returns the result of the scenario at `position`, unless it is stale."""
        result = self._results.get(self.state[position].key)
        return result if result and result.scenario is self.state[position].scenario else None

    def set_result(self, result: Result, key: object = None, *, continues: bool = False) -> None:
        """Stores a result for the entry with `key`, or the current one. `continues` keeps the milestones so far."""
        key = key or self.entry.key
        milestone = Milestone(result.seconds, result.audit.net_cost if result.audit else None, result.bound)
        self._results[key] = result
        self._milestones[key] = [*(self._milestones.get(key, ()) if continues else ()), milestone]
        if key is self.entry.key:
            self._forget_plans()
            self.result_changed.emit()
            self.plan_changed.emit()

    # The current item's plan

    @cached_property
    def best(self) -> ShownPlan | None:
        """Returns the solver's plan for the current item."""
        self._last_best = solver_plan(self.result, self.scenario, self._place.item, self._last_best)
        return self._last_best

    @cached_property
    def shown(self) -> ShownPlan | None:
        """Returns the plan to draw: a preview, or else the planner's own orders, or else `best`."""
        entry = self._preview or self.entry
        if self.item.name not in entry.own_orders:
            return self.best
        return own_plan(entry.scenario, self._place.item, entry.own_orders, self.best, self.result)

    @property
    def own_orders(self) -> Mapping[str, Floats]:
        """Returns the orders that the planner has changed by hand, by item name."""
        return self.entry.own_orders

    def set_own_orders(self, orders: Floats | None, label: str) -> None:
        """Sets the current item's orders, with a row for each supplier. None returns to the solver's plan."""
        if (entry := self._with_own(orders)) is not self.entry:
            self._set_entry(entry, label)

    def own_plan(self) -> Plan | None:
        """Returns the whole scenario's plan with the planner's own orders, or None if there are none."""
        return whole_own_plan(self.scenario, self.own_orders, self.result) if self.own_orders else None

    @cached_property
    def plans(self) -> Plans | None:
        """Returns the plan of each item that has one, with the planner's own orders. None if the result is stale."""
        return plans_with_own_orders(self.entry, self.current_result)

    def own_changes(self) -> dict[str, Flags]:
        return own_changes(self.entry, self.current_result)

    def order_changes(self) -> Callable[[], list[OrderChange]]:
        """Returns a function, safe to run in a thread, that finds the orders that have changed since moving on."""
        earlier, plans = self.entry.earlier_orders, self.plans
        return partial(order_changes, earlier, self.scenario, plans) if earlier and plans else list

    def preview(self, orders: Floats, demand: Floats | None = None) -> None:
        """Shows orders, and perhaps another demand, during a drag. Any edit ends it, as does `end_preview`."""
        self._preview = self._with_own(orders)
        if demand is not None:
            scenario = changed_at(self.scenario, (*self.item_path, "demand"), demand)
            self._preview = replace(self._preview, scenario=scenario)
        self.__dict__.pop("shown", None)
        self.plan_changed.emit()

    @property
    def previewing(self) -> bool:
        return self._preview is not None

    def end_preview(self) -> None:
        if self._preview:
            self._preview = None
            self.__dict__.pop("shown", None)
            self.plan_changed.emit()

    def _with_own(self, orders: Floats | None) -> ScenarioEntry:
        others = {name: table for name, table in self.own_orders.items() if name != self.item.name}
        if orders is not None:
            return replace(self.entry, own_orders={**others, self.item.name: orders.astype(float)})
        return replace(self.entry, own_orders=others) if self.item.name in self.own_orders else self.entry

    def _set_entry(self, entry: ScenarioEntry, label: str, item: int | None = None) -> None:
        state = tuple(entry if other is self.entry else other for other in self.state)
        self._push(state, self._place if item is None else replace(self._place, item=item), label)

    def _push(self, state: State, place: ItemLocation, label: str) -> None:
        names = [entry.scenario.name for entry in state]
        if repeated := next((name for name in names if names.count(name) > 1), None):
            raise InputError(f"another scenario is already named {quoted(repeated)}.", "name")
        before, after = UndoPoint(self.state, self._place), UndoPoint(state, place.within(state))
        self.undo_stack.push(Change(label, before, after, self._arrive))

    def _arrive(self, point: UndoPoint) -> None:
        state, place, scenario, selection = self.state, self._place, self.scenario, self.selection
        shape = self._shape()
        self.state, self._place, self._preview = point.state, point.place, None
        self._forget_plans()
        if place != self._place or shape != self._shape():
            self.selection = NOTHING
        for happened, signal in (
            (place != self._place or scenario is not self.scenario, self.inputs_changed),
            (place.scenario != self._place.scenario or scenario is not self.scenario, self.result_changed),
            (True, self.plan_changed),
            (selection != self.selection, self.selection_changed),
            (state is not self.state, self.edited),
            (state is not self.state, self.file_changed),
        ):
            if happened:
                signal.emit()

    def _shape(self) -> tuple[object, ...]:
        """Returns what gives a selection its meaning."""
        scenario, item = self.scenario, self.item
        periods = (scenario.periods, scenario.start, self.entry.earlier_orders)
        return (*periods, len(item.suppliers), len(item.opening_stock))

    def _forget_plans(self) -> None:
        for name in ("best", "shown", "plans"):
            self.__dict__.pop(name, None)
