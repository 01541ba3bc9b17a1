"""The scenario's form: its name, its horizon and the resources that its items share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from lotwise.model.calendar import date_text
from lotwise.week.weekdays import has_weekdays
from lotwise_gui.document import Document
from lotwise_gui.editors.changes import add_entry, use_for_all_items
from lotwise_gui.editors.rows import ActionLink, Caption, FormRow, Notes, Section, Toggle, Value
from lotwise_gui.formatting import counted


@dataclass(frozen=True)
class _MenuCommand:
    """Runs a command of the menus from a link. Equal ones let the link keep its widget."""

    trigger: Callable[[str], object]
    name: str

    def __call__(self, *_: object) -> None:
        self.trigger(self.name)


def scenario_sections(trigger: Callable[[str], object], document: Document) -> Iterator[Section]:
    scenario = document.scenario
    length = counted(scenario.horizon, scenario.period_unit)
    if calendar := scenario.calendar:
        length += f", from {date_text(calendar.start)} to {date_text(calendar.last_day(scenario.horizon - 1))}"
    elif scenario.has_labels:
        length += f", from {scenario.period_name(0)} to {scenario.period_name(scenario.horizon - 1)}"
    yield Section("scenario", "", (Value(("name",)), Notes(("description",))))
    links = [ActionLink(("periods",), "Change the length or the dates…", _MenuCommand(trigger, "horizon"), "calendar")]
    if has_weekdays(scenario):
        links.append(ActionLink(("start",), "Closed days…", _MenuCommand(trigger, "closed-days"), "calendar"))
    yield Section("horizon", "Horizon", (Caption(("periods",), length), *links))
    effect = "Unmet demand and stock outside its limits are kept as low as can be, whatever that costs, and shown."
    effect = (
        effect if scenario.best_effort else "Off: an item that must run short or leave its stock limits has no plan."
    )
    yield Section("shortages", "Shortages", (Toggle(("best_effort",)), Caption(("best_effort",), effect)))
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
