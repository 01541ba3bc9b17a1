"""The lists of scenarios and items, with a search over both."""

from collections.abc import Sequence
from operator import attrgetter

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lotwise.model import Item
from lotwise.result import Status
from lotwise_gui.document import Document
from lotwise_gui.formatting import number
from lotwise_gui.shell.actions import Actions
from lotwise_gui.widgets.controls import STRETCH, column, icon_button, row, search_box
from lotwise_gui.widgets.plain_text import label, tooltip
from lotwise_gui.window.name_list import NameList

MOST_SCENARIOS_SHOWN = 6
_DOTS_EXPLAINED = "A dot marks what is not proven best: red has no plan, amber has a valid one, grey is not solved yet."


class Sidebar(QWidget):
    filtered = Signal()

    def __init__(self, document: Document, commands: Actions) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self._listed: tuple[Item, ...] = ()
        self._names: list[str] = []
        self.found: Sequence[int] = ()
        """These are the positions of the items that match the search."""
        self.scenarios = NameList("scenario", commands, self._scenario_status)
        self.items = NameList("item", commands, self._item_status)
        self.search = search_box("Search")
        self.search.setToolTip(tooltip("Finds scenarios by name, and items by their name, a supplier or a resource."))
        self._count, self._nothing = label("Items", "heading"), label("  No item matches.", "muted")
        self._count.setToolTip(tooltip(_DOTS_EXPLAINED))
        scenarios = self._heading(label("Scenarios", "heading"), "scenario", self.scenarios)
        items = self._heading(self._count, "item", self.items)
        parts = (scenarios, self.scenarios, items, self.search, self._nothing, self.items)
        column(*parts, on=self, margins=(8, 4, 8, 4), spacing=4).setStretchFactor(self.items, 1)
        self.setMinimumWidth(150)
        self.scenarios.chosen.connect(lambda position: document.go_to(scenario=position))
        self.items.chosen.connect(lambda position: document.go_to(item=position))
        self.search.textChanged.connect(self._search_again)
        self.search.returnPressed.connect(self._go_to_first)
        document.opened.connect(self.search.clear)
        document.inputs_changed.connect(self._refresh)
        document.result_changed.connect(self.scenarios.refresh_dots)
        document.result_changed.connect(self.items.refresh_dots)

    def find_item(self) -> None:
        self.show()
        self.search.setFocus()
        self.search.selectAll()

    def _heading(self, title: QWidget, noun: str, names: NameList) -> QWidget:
        add = icon_button("add", f"New {noun}", lambda: self._commands[f"add-{noun}"].trigger())
        add.setObjectName(f"add-{noun}")
        more = icon_button("more", f"Duplicate, rename or delete the {noun}")
        more.clicked.connect(lambda: names.menu().exec(more.mapToGlobal(more.rect().bottomLeft())))
        row(title, STRETCH, add, more, on=(heading := QWidget()), margins=(6, 4, 0, 0), spacing=0)
        return heading

    def _search_again(self) -> None:
        self._listed = ()
        self._refresh()
        self.filtered.emit()

    def _go_to_first(self) -> None:
        if self.found:
            self._document.go_to(item=self.found[0])
            self.items.setFocus()

    def _refresh(self) -> None:
        document, word = self._document, self.search.text().strip().casefold()
        scenarios, items = document.scenarios, document.scenario.items
        named = [position for position, scenario in enumerate(scenarios) if word in scenario.name.casefold()]
        shown = sorted({*named, document.scenario_position}) if named else range(len(scenarios))
        self.scenarios.show_names([scenarios[position].name for position in shown], shown, document.scenario_position)
        self.scenarios.ensurePolished()
        self.scenarios.setFixedHeight(self.scenarios.sizeHintForRow(0) * min(len(shown), MOST_SCENARIOS_SHOWN) + 2)
        if items is not self._listed:
            self._listed = items
            self.found = [p for p, item in enumerate(items) if _matches(item, word)] if word else range(len(items))
            self._names = list(map(attrgetter("name"), map(items.__getitem__, self.found) if word else items))
        self.items.show_names(self._names, self.found, document.item_position)
        self._count.setText(f"Items ({number(len(self.found))})" if len(items) > 1 else "Items")
        self._nothing.setVisible(not self.found)

    def _scenario_status(self, position: int) -> Status | None:
        result = self._document.result_of(position)
        return result.status if result else None

    def _item_status(self, position: int) -> Status | None:
        result = self._document.current_result
        return result.items[position].status if result else None


def _matches(item: Item, word: str) -> bool:
    return word in item.name.casefold() or any(
        word in name.casefold() for supplier in item.suppliers for name in (supplier.name, *supplier.uses)
    )
