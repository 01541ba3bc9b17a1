"""The period grid's cells."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt

from lotwise.model import Cell, InputError
from lotwise.model.calendar import date_text
from lotwise_gui.document import Document
from lotwise_gui.editors.fields import reason
from lotwise_gui.editors.left_out import SEVERAL_ITEMS, listed, past_the_edge, past_the_horizon
from lotwise_gui.editors.lot_edits import PLACED
from lotwise_gui.editors.wording import INFINITY, NO_LIMIT
from lotwise_gui.formatting import counted, editable, money, number, parse_quantity
from lotwise_gui.tables.period_rows import PeriodRow, input_rows, plan_rows
from lotwise_gui.tables.sheet_model import Look, SheetModel, Spot
from lotwise_gui.theme import Role
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import Data


class PeriodModel(SheetModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.rows: list[PeriodRow] = []
        self.input_count = 0
        self._blamed: set[Cell] = set()
        self._broken: dict[int, str] = {}
        self._faded = False
        self._placed: set[int] = set()

    def refresh(self) -> list[int]:
        """Reads the document again, and returns the rows that may look different now."""
        document, before, blamed = self.document, self.rows, self._blamed
        inputs, shown, result = list(input_rows(document)), document.shown, document.current_result
        rows = [*inputs, *plan_rows(document)]
        if inputs != self.rows[: self.input_count] or document.scenario.horizon != self.shape.column:
            self.forget_refusals()
        self.reshape(Spot(min(len(rows), self.shape.row), min(document.scenario.horizon, self.shape.column)))
        self.rows, self.input_count = rows, len(inputs)
        self.refusals = {spot: refusal for spot, refusal in self.refusals.items() if spot.row < len(rows)}
        self._blamed = set(result.cells) if result else set()
        self._broken = {broken.period: broken.message for broken in reversed(shown.violations)} if shown else {}
        self._faded = bool(shown and shown.stale)
        placed, self._placed = self._placed, {at for at, each in enumerate(document.item.suppliers) if each.placed}
        self.reshape(Spot(len(rows), document.scenario.horizon))
        if rows != before or blamed != self._blamed or placed != self._placed:
            return list(range(len(rows)))
        return [at for at, row in enumerate(rows) if not row.input or row.values != before[at].values]

    def plain_look(self, spot: Spot) -> Look:
        row = self.rows[spot.row]
        value = row.values[spot.column]
        if self._is_placed(spot) and value:
            fill = None if row.input else Role.SUNKEN
            return Look(f"✓{_plan_text(row, value)}", value, Role.GOOD, fill, PLACED, bold=not row.input)
        if row.input:
            blamed = bool(self._blamed and self._blamed & {Cell(row.input.path, spot.column), Cell(row.input.path)})
            tip = "This is part of why no plan exists." if blamed else ""
            fill = Role.WARNING_FILL if blamed else None
            if value is None and row.input.blank == NO_LIMIT:
                return Look(INFINITY, None, Role.FAINT, fill, tip or row.input.blank)
            return Look(row.input.shown(value), value, Role.TEXT if value or row.input.gaps else Role.FAINT, fill, tip)
        is_order = row.supplier is not None
        broken = self._broken.get(spot.column, "") if is_order else ""
        ink = Role.FAINT if self._faded or not value else Role.ORDERS if is_order else Role.TEXT
        fill = Role.ERROR_FILL if broken else Role.SUNKEN
        if row.warns and value and not self._faded:
            ink, fill = Role.WARNING, Role.WARNING_FILL
        return Look(_plan_text(row, value), value, ink, fill, broken, bold=is_order, flagged=bool(broken))

    def _is_placed(self, spot: Spot) -> bool:
        row = self.rows[spot.row]
        supplier = int(row.input.path[-2]) if row.input and row.input.path[-1] == "pinned" else row.supplier
        return spot.column == 0 and supplier in self._placed

    def full_text(self, spot: Spot) -> str:
        row = self.rows[spot.row]
        return (row.input.text if row.input else editable)(row.values[spot.column])

    def cell(self, spot: Spot) -> Cell | None:
        found = self.rows[spot.row].input
        return Cell(found.path, spot.column) if found else None

    def editable(self, spot: Spot) -> bool:
        row = self.rows[spot.row]
        return row.input is not None or row.supplier is not None

    def place(self, spot: Spot) -> str:
        return f"{self.rows[spot.row].title.lower()} in {self.document.scenario.period_name(spot.column)}"

    def takers(self, spots: Iterable[Spot]) -> set[Spot]:
        """Returns the spots that an edit changes. If any are inputs, the plan's rows are left out."""
        open_spots = super().takers(spots)
        return {spot for spot in open_spots if spot.row < self.input_count} or open_spots

    def passed_over(self, texts: Mapping[Spot, str], taken: Mapping[Spot, str]) -> str:
        rows = sorted({spot.row for spot in texts})
        where = listed(self.rows[row].title for row in rows)
        return f"Left out {counted(len(rows), 'row')} that fell on {where}, which Lotwise works out."

    def overflow(self, first: Spot, needed: Spot) -> str:
        below = past_the_edge(needed.row, self.shape.row, "row")
        advice = SEVERAL_ITEMS if first.row == 0 and needed.row > self.input_count else ""
        return " ".join(filter(None, (below, past_the_horizon(self.document.scenario, needed.column), advice)))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> Any:
        if role not in (Data.DisplayRole, Data.ToolTipRole):
            return None
        if orientation == Qt.Orientation.Horizontal:
            scenario = self.document.scenario
            title = tip = scenario.period_label(section) if section < scenario.horizon else ""
            if title and (calendar := scenario.calendar):
                tip = " to ".join(map(date_text, sorted({calendar.first_day(section), calendar.last_day(section)})))
        else:
            row = self.rows[section]
            title = f"{row.title}, {row.owner}" if row.owner else row.title
            tip = f"{title}\n{row.tip}"
        return title if role == Data.DisplayRole else tooltip(tip)

    def _enter(self, texts: Mapping[Spot, str], label: str) -> tuple[dict[Spot, str], str]:
        if any(spot.row < self.input_count for spot in texts):
            return super()._enter(texts, label)
        document, refused = self.document, {}
        blank = np.zeros((len(document.item.suppliers), document.scenario.horizon))
        before = document.shown.plan.orders if document.shown else blank
        orders = before.copy()
        for spot, text in texts.items():
            try:
                quantity, cell = parse_quantity(text), (self.rows[spot.row].supplier, spot.column)
                if self._is_placed(spot) and quantity != before[cell]:
                    raise InputError(PLACED)
                orders[cell] = quantity
            except InputError as error:
                refused[spot] = reason(error)
        if (orders != before).any():
            document.set_own_orders(orders, label)
        return refused, ""


def _plan_text(row: PeriodRow, value: float | None) -> str:
    if not value:
        return "" if value is None else "·"
    return money(value) if row.is_money else number(value, 1 if value >= 100 else 2)
