"""The orders that changed by moving on, as a table."""

from collections import Counter
from collections.abc import Sequence

from PySide6.QtCore import Signal

from lotwise.model import Scenario
from lotwise.week.order_changes import OrderChange
from lotwise_gui.background.runner import Runner
from lotwise_gui.document import Document
from lotwise_gui.formatting import joined, number
from lotwise_gui.views.orders.days import start_text
from lotwise_gui.views.report_table import ReportColumn, ReportModel, ReportTable
from lotwise_gui.widgets.table_parts import LEFT

_KINDS = {"new": "new", "gone": "gone", "moved": "moved", "more": "larger", "less": "smaller"}


def changes_in_words(changes: Sequence[OrderChange]) -> str:
    """Returns "2 new, 1 moved and 3 larger"."""
    counts = Counter[str](change.kind for change in changes)
    return joined([f"{number(count)} {word}" for kind, word in _KINDS.items() if (count := counts[kind])])


class OrderChangesTable(ReportTable):
    """It finds the changes in the background, once for each plan."""

    listed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__("Changes", model := ReportModel(), (1, 2), "Wed 28 May 2027: 1,000")
        self._document, self.changes, self.runner = document, model, Runner(self)
        self._source: tuple[object, ...] = ()
        self._all: Sequence[OrderChange] = ()
        self._words: list[str] = []
        self._only_item: int | None = None

    @property
    def summary(self) -> str:
        if self.changes.rows:
            return f"Since moving on: {changes_in_words(list(self.changes.rows))}"
        if self.runner.busy or not self._document.plans:
            return "Waiting for the new plan…"
        return "No order matches." if self._all else "No order has changed since moving on."

    def refresh(self, words: str, only_item: int | None) -> None:
        document, self._words, self._only_item = self._document, words.casefold().split(), only_item
        if (source := (document.entry, document.current_result)) != self._source:
            self._source, self._all, find = source, (), document.order_changes()
            self.runner.start(lambda _: find(), self._receive)
        self._list()

    def _receive(self, changes: Sequence[OrderChange]) -> None:
        if self._source[0] is self._document.entry:
            self._all = changes
            self._list()
            self.listed.emit()

    def _list(self) -> None:
        scenario = self._document.scenario

        def is_wanted(change: OrderChange) -> bool:
            names = f"{scenario.items[change.item].name} {_supplier(scenario, change)}".casefold()
            return self._only_item in (None, change.item) and all(word in names for word in self._words)

        self.changes.show_rows(list(filter(is_wanted, self._all)), _columns(scenario))
        self.fit_columns()


def _supplier(scenario: Scenario, change: OrderChange) -> str:
    return scenario.items[change.item].suppliers[change.supplier].name


def _columns(scenario: Scenario) -> list[ReportColumn[OrderChange]]:
    def order(period: int, quantity: float) -> str:
        return f"{start_text(scenario, period)}: {number(quantity)}" if quantity else ""

    return [
        ReportColumn("Change", lambda change: _KINDS[change.kind].capitalize(), LEFT),
        ReportColumn("Item", lambda change: scenario.items[change.item].name, LEFT),
        ReportColumn("Supplier", lambda change: _supplier(scenario, change), LEFT),
        ReportColumn("Before moving on", lambda change: order(change.old_period, change.old_quantity), LEFT),
        ReportColumn("Now", lambda change: order(change.period, change.quantity), LEFT),
    ]
