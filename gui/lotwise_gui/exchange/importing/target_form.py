"""Where an import goes, and what its new items cost."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Any

from PySide6.QtWidgets import QWidget

from lotwise.files.tables.holding_rate import HoldingRate, read_rate
from lotwise.files.tables.names import name_key
from lotwise.files.tables.scenarios import Costs
from lotwise.model import InputError, Item, Scenario
from lotwise.model.errors import quoted
from lotwise.model.paths import replace_at
from lotwise.model.scenario import PeriodUnit
from lotwise_gui import formatting, theme
from lotwise_gui.editors.holding import Conversion
from lotwise_gui.exchange.importing.controls import combo_box, form_layout
from lotwise_gui.settings import settings
from lotwise_gui.widgets.controls import column
from lotwise_gui.widgets.number_edit import NumberEdit
from lotwise_gui.widgets.plain_text import label, show_or_hide

_COSTS = {
    "order": ("Placing an order", 50),
    "holding": ("Holding, per unit and period", 1),
    "unit": ("Buying a unit", 0),
}
_RATE_OFFER = "Holding may also be a share of the price for a year, such as 25%."


class Target(StrEnum):
    UPDATE = "update"
    SCENARIO = "scenario"
    PROJECT = "project"


class TargetForm(QWidget):
    def __init__(self, current: Scenario | None, has_work: bool) -> None:
        """`has_work` is false for a new project in which nothing has been typed."""
        super().__init__()
        self.box = combo_box()
        self.box.setAccessibleName("Import as")
        if current:
            self.box.addItem(f"An update of {quoted(current.name, 30)}", Target.UPDATE.value)
            self.box.addItem("A new scenario", Target.SCENARIO.value)
        self.box.addItem("A new project", Target.PROJECT.value)
        self.box.setCurrentIndex(0 if has_work else self.box.count() - 1)
        self._picked = not (current and has_work)
        self._known = {name_key(item.name) for item in current.items} if current else set()
        self.box.activated.connect(self._note_pick)
        self.fields: dict[str, NumberEdit] = {}
        self._form, self._problem, self._costs = form_layout(), label("", "error", wrap=True), QWidget()
        for name, (title, usual) in _COSTS.items():
            self.fields[name] = NumberEdit(_remembered(name, usual))
            self.fields[name].textChanged.connect(self._explain_rate)
            self._form.addRow(title, self.fields[name])
        self._example: Item | None = None
        self._unit: PeriodUnit = "period"
        self.came_to = label(_RATE_OFFER, "caption", wrap=True)
        hint = label("Where the table gives none. You can change them later, item by item.", "caption", wrap=True)
        column(label("Costs of new items", "heading"), self._form, self._problem, hint, self.came_to, on=self._costs)
        self._problem.hide()
        self._destination = QWidget()
        column(label("Import as", "heading"), self.box, on=self._destination)
        column(self._destination, self._costs, on=self, spacing=14)
        self._destination.setVisible(current is not None)

    @property
    def target(self) -> Target:
        return Target(self.box.currentData())

    def suit(self, items: Iterable[str]) -> bool:
        """Chooses a new scenario if no item is known, unless the planner has chosen. Returns True on a change."""
        target = Target.SCENARIO if self._known.isdisjoint(map(name_key, items)) else Target.UPDATE
        if self._picked or target is self.target:
            return False
        self.box.setCurrentIndex(self.box.findData(target.value))
        return True

    def _note_pick(self) -> None:
        self._picked = True

    def show_costs(self, example: Item | None, unit: PeriodUnit) -> None:
        """Asks for the costs of new items such as `example`. None hides the fields."""
        self._costs.setVisible(example is not None)
        self._example, self._unit = example, unit
        self._form.labelForField(self.fields["holding"]).setProperty("text", f"Holding, per unit and {unit}")
        self._explain_rate()

    def costs(self) -> Costs | None:
        """Returns the typed costs. If one is not valid, it is pointed out and None is returned."""
        if self._costs.isHidden():
            return Costs()
        values: dict[str, Any] = {}
        for name, field in self.fields.items():
            try:
                values[name] = (name == "holding" and self._rate()) or self._amount(name)
            except InputError as error:
                theme.set_kind(field, "invalid")
                show_or_hide(self._problem, formatting.sentence(error.problem))
                field.setFocus()
                return None
            theme.set_kind(field, "")
        for name, value in values.items():
            stored = f"{100 * value.share:.12g}% a {value.span}" if isinstance(value, HoldingRate) else value
            settings().setValue(f"import/{name}_cost", stored)
        self._problem.hide()
        return Costs(**values)

    def _amount(self, name: str) -> float:
        return formatting.parse_quantity(self.fields[name].text())

    def _rate(self) -> HoldingRate | None:
        return read_rate(self.fields["holding"].text(), formatting.decimal_mark())

    def _explain_rate(self) -> None:
        text = _RATE_OFFER
        try:
            if (item := self._example) and (rate := self._rate()):
                if item.suppliers[0].cost.unit is None:
                    item = replace_at(item, ("suppliers", 0, "cost", "unit"), self._amount("unit") or None)
                text = f"For {quoted(item.name, 30)}, {Conversion(rate, item, self._unit).in_words()}"
        except InputError as error:
            text = formatting.sentence(error.problem)
        self.came_to.setText(text)


def _remembered(name: str, usual: float) -> str:
    text = str(settings().value(f"import/{name}_cost", usual))
    rate = read_rate(text)
    return f"{formatting.editable(100 * rate.share)}% a {rate.span}" if rate else formatting.editable(float(text))
