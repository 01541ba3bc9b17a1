"""What was read from a source."""

from dataclasses import dataclass

from lotwise.files.tables.demand import Forecast
from lotwise.files.tables.details.item_row import ItemRow
from lotwise.files.tables.own_workbook.inputs import Inputs
from lotwise.model.wording import counted, units


@dataclass(frozen=True, eq=False)
class Table:
    """What a source says: a forecast, details of items, or both."""

    name: str
    forecast: Forecast | None
    item_rows: tuple[ItemRow, ...]
    notes: tuple[str, ...]
    inputs: Inputs | None = None
    """The rest of a scenario, from a workbook that Lotwise exported."""

    @property
    def items(self) -> tuple[str, ...]:
        return self.forecast.items if self.forecast else tuple(dict.fromkeys(row.item for row in self.item_rows))

    @property
    def summary(self) -> str:
        if (forecast := self.forecast) is None:
            return f"{self._subject} of {counted(len(self.items), 'item')}"
        span = f" ({forecast.label(0)} to {forecast.label(-1)})" if isinstance(forecast.periods, tuple) else ""
        size = f"{counted(len(forecast.items), 'item')} over {counted(forecast.horizon, forecast.unit)}"
        return f"{size}{span}, {units(total := forecast.demand.sum(), 3)} {'unit' if total == 1 else 'units'} in all"

    @property
    def _subject(self) -> str:
        stated = {field for row in self.item_rows for field in row.figures}
        if stated - {"opening_stock"} or any(row.supplier and not row.figures for row in self.item_rows):
            return "Details"
        if any(row.order for row in self.item_rows):
            return "Stock on hand and open orders" if stated else "Open orders"
        return "Stock on hand" if stated else "Details"
