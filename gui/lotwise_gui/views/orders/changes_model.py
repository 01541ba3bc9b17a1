"""The orders that changed by moving on, as a table."""

from collections import Counter
from collections.abc import Sequence

from lotwise.model import Scenario
from lotwise.week.order_changes import OrderChange
from lotwise_gui.formatting import joined, number
from lotwise_gui.views.orders.days import start_text
from lotwise_gui.views.report_table import ReportColumn, ReportModel
from lotwise_gui.widgets.table_parts import LEFT

_KINDS = {"new": "new", "gone": "gone", "moved": "moved", "more": "larger", "less": "smaller"}


def changes_in_words(changes: Sequence[OrderChange]) -> str:
    """Returns "2 new, 1 moved and 3 larger"."""
    counts = Counter(change.kind for change in changes)
    return joined([f"{number(count)} {word}" for kind, word in _KINDS.items() if (count := counts[kind])])  # type: ignore[index]


class ChangesModel(ReportModel):
    def show_changes(self, scenario: Scenario, changes: Sequence[OrderChange], words: str) -> None:
        def supplier(change: OrderChange) -> str:
            return scenario.items[change.item].suppliers[change.supplier].name

        def is_found(change: OrderChange) -> bool:
            names = f"{scenario.items[change.item].name} {supplier(change)}".casefold()
            return all(word in names for word in words.casefold().split())

        def order(period: int, quantity: float) -> str:
            return f"{start_text(scenario, period)}: {number(quantity)}" if quantity else ""

        columns: list[ReportColumn[OrderChange]] = [
            ReportColumn("Change", lambda change: _KINDS[change.kind].capitalize(), LEFT),
            ReportColumn("Item", lambda change: scenario.items[change.item].name, LEFT),
            ReportColumn("Supplier", supplier, LEFT),
            ReportColumn("Before moving on", lambda change: order(change.old_period, change.old_quantity), LEFT),
            ReportColumn("Now", lambda change: order(change.period, change.quantity), LEFT),
        ]
        self.show_rows(list(filter(is_found, changes)) if words.strip() else changes, columns)
