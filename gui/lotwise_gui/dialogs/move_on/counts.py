"""Each item's expected stock beside its count, which is typed or pasted as in a spreadsheet."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QHeaderView

from lotwise.files.tables.names import name_key
from lotwise.files.tables.notes import name_list
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise.model.precision import NEGLIGIBLE
from lotwise.week.count import on_hand, on_order
from lotwise.week.move_draft import MoveDraft
from lotwise_gui.document import Document
from lotwise_gui.formatting import counted, editable, number, parse_quantity
from lotwise_gui.tables.sheet_model import Look, SheetModel, Spot
from lotwise_gui.tables.sheet_view import SheetView
from lotwise_gui.theme import Role
from lotwise_gui.widgets.clipboard import filled_size, pasted_block
from lotwise_gui.widgets.table_parts import LEFT, RIGHT, Data

HEADINGS = ("Item", "Expected", "Count", "Difference", "On order")
NAME, EXPECTED, COUNT, DIFFERENCE, ON_ORDER = range(len(HEADINGS))


class CountsModel(SheetModel):
    """It edits the draft, not the document. A blank count stands for the expected stock."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self._draft: MoveDraft | None = None
        self._words: list[str] = []
        self.positions: list[int] = []
        """For each row, this has the position of its item."""

    @property
    def draft(self) -> MoveDraft:
        assert self._draft
        return self._draft

    def show_draft(self, draft: MoveDraft) -> None:
        self._draft, words = draft, self._words
        items = enumerate(draft.scenario.items)
        positions = [position for position, item in items if all(word in item.name.casefold() for word in words)]
        if positions != self.positions:
            self.forget_refusals()
        self.positions = positions
        self.reshape(Spot(len(positions), len(HEADINGS)))
        self.redraw()

    def search(self, words: str) -> None:
        self._words = words.casefold().split()
        self.show_draft(self.draft)

    def redraw(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(self.shape.row - 1, ON_ORDER))

    def may_hold_a_delivery(self, position: int) -> bool:
        """Says whether a count is so far above the expected stock that an order on its way is likely to be in it."""
        item = self.draft.expected.items[position]
        surplus = self.draft.counts.get(position, 0) - on_hand(item)
        near = (lot for lot in item.opening_stock if not lot.is_on_hand and (lot.overdue or lot.arrives == 1))
        return any(0 < lot.quantity / 2 < surplus for lot in near)

    def plain_look(self, spot: Spot) -> Look:
        position = self.positions[spot.row]
        if spot.column == NAME:
            return Look(self.draft.scenario.items[position].name, fill=Role.SUNKEN, left=True)
        value = self._value(spot)
        if spot.column == COUNT:
            return Look("" if value is None else number(value), value, bold=True)
        if spot.column == DIFFERENCE and value is not None and abs(value) > NEGLIGIBLE:
            fill = Role.WARNING_FILL if self.may_hold_a_delivery(position) else Role.SUNKEN
            return Look(("+" if value > 0 else "−") + number(abs(value)), value, Role.WARNING, fill)
        blank = value is None or (spot.column == ON_ORDER and not value)
        ink = Role.TEXT if spot.column == EXPECTED else Role.MUTED
        return Look("" if blank else number(value or 0), value, ink, Role.SUNKEN)

    def full_text(self, spot: Spot) -> str:
        return self.plain_look(spot).text if spot.column == NAME else editable(self._value(spot))

    def cell(self, spot: Spot) -> None:
        return None

    def editable(self, spot: Spot) -> bool:
        return spot.column == COUNT

    def place(self, spot: Spot) -> str:
        return f"count of {quoted(self.draft.scenario.items[self.positions[spot.row]].name)}"

    def passed_over(self, texts: Mapping[Spot, str], taken: Mapping[Spot, str]) -> str:
        return "Only the Count column takes numbers."

    def overflow(self, first: Spot, needed: Spot) -> str:
        extra = needed.row - self.shape.row
        return f"The paste is {counted(extra, 'row')} longer than the list. Check that it lines up." * (extra > 0)

    def enter_by_name(self, lines: list[list[str]]) -> None:
        """Enters lines of a name and a count. An item that has several, as for several shelves, gets their sum."""
        row_of = {
            name_key(self.draft.scenario.items[position].name): row for row, position in enumerate(self.positions)
        }
        texts: dict[Spot, str] = {}
        unknown, repeated = [], []
        for line, (name, count, *_) in enumerate([*each, ""] for each in lines):
            if (row := row_of.get(name_key(name))) is None:
                is_heading = line == 0 and not any(map(str.isdigit, count))
                unknown += [name] if name.strip() and not is_heading else []
            elif (spot := Spot(row, COUNT)) in texts and count.strip():
                repeated.append(name)
                texts[spot] = _added(texts[spot], count)
            elif count.strip():
                texts[spot] = count
        remarks = {"Not in the list, so left out": unknown, "Added up from several rows": repeated}
        self.enter(texts, "", " ".join(f"{what}: {name_list(names)}." for what, names in remarks.items() if names))

    def _enter(self, texts: Mapping[Spot, str], label: str) -> tuple[dict[Spot, str], str]:
        refused = {}
        for spot, text in texts.items():
            position = self.positions[spot.row]
            try:
                if text.strip():
                    self.draft.counts[position] = parse_quantity(text)
                else:
                    self.draft.counts.pop(position, None)
            except InputError as error:
                refused[spot] = error.problem
        self.redraw()
        return refused, ""

    def _value(self, spot: Spot) -> float | None:
        position = self.positions[spot.row]
        item, count = self.draft.expected.items[position], self.draft.counts.get(position)
        difference = None if count is None else round(count - on_hand(item), 9)
        return {EXPECTED: on_hand(item), COUNT: count, DIFFERENCE: difference, ON_ORDER: on_order(item)}[spot.column]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Data.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Data.TextAlignmentRole:
            return LEFT if section == NAME else RIGHT
        return HEADINGS[section] if role == Data.DisplayRole else None


def _added(one: str, other: str) -> str:
    try:
        return editable(parse_quantity(one) + parse_quantity(other))
    except InputError:
        return f"{one} + {other}"  # Which is refused in its cell.


class CountsTable(SheetView):
    table_pasted = Signal()
    """The clipboard has more columns than a name and a count, so it is for the import to read."""

    def __init__(self, model: CountsModel) -> None:
        super().__init__(model)
        self.counts = model
        self.setAccessibleName("Stock count")
        self.setProperty("kind", "boxed")
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.row_height)
        self.horizontalHeader().setHighlightSections(False)
        model.columnsInserted.connect(self._fit_columns)

    def paste(self) -> None:
        block = pasted_block()
        if (width := filled_size(block)[1]) > 2:
            self.table_pasted.emit()
        elif width == 2:
            self.counts.enter_by_name(block)
        else:
            super().paste()

    def _fit_columns(self) -> None:
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        for column in range(EXPECTED, len(HEADINGS)):
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(HEADINGS[DIFFERENCE]) + 18)
