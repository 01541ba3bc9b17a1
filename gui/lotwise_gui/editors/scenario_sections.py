"""The scenario's form: its name, its horizon and the resources that its items share."""

from collections.abc import Callable, Iterator

from lotwise.model import Path
from lotwise_gui.document import Document
from lotwise_gui.editors.changes import add_entry, use_for_all_items
from lotwise_gui.editors.rows import ActionLink, Caption, FormRow, Notes, Section, Value
from lotwise_gui.formatting import counted


def scenario_sections(change_horizon: Callable[[Document, Path], object], document: Document) -> Iterator[Section]:
    scenario = document.scenario
    length = counted(scenario.horizon, scenario.period_unit)
    if isinstance(scenario.periods, tuple):
        length += f", from {scenario.period_name(0)} to {scenario.period_name(scenario.horizon - 1)}"
    yield Section("scenario", "", (Value(("name",)), Notes(("description",))))
    change = ActionLink(("periods",), "Change the length or the labels…", change_horizon, "calendar")
    yield Section("horizon", "Horizon", (Caption(("periods",), length), change))
    for position, resource in enumerate(scenario.resources):
        path = ("resources", position)
        users = sum(any(resource.name in supplier.uses for supplier in item.suppliers) for item in scenario.items)
        note = f"Used by {counted(users, 'item')}. The Items view has how much each one takes."
        rows: list[FormRow] = [Value((*path, "name"), "Resource"), Value((*path, "capacity"))]
        rows.append(Caption(path, note if users else "No item uses it yet. Tick it under a supplier’s limits, or:"))
        if users < len(scenario.items):
            rows.append(ActionLink(path, "Use it for all items", use_for_all_items))
        yield Section(f"resource {position}", resource.name, tuple(rows), entry=path)
    add = ActionLink(("resources",), "Add a resource", add_entry)
    if scenario.resources:
        yield Section("add resource", "", (add,))
    else:
        explanation = Caption(("resources",), "A line, a machine, a truck or a budget that the orders of items share.")
        yield Section("resources", "Shared resources", (explanation, add))
