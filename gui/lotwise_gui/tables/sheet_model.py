"""What a spreadsheet-like table asks of its model, and the bookkeeping of refused values."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal

from lotwise.model import Cell
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.editors.cell_edits import enter_cells
from lotwise_gui.theme import Role
from lotwise_gui.widgets.plain_text import tooltip
from lotwise_gui.widgets.table_parts import TOP, Data, Index, SizedModel

_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
MANY_CELLS = 200


class Spot(NamedTuple):
    row: int
    column: int


class Look(NamedTuple):
    text: str = ""
    value: float | None = None
    ink: Role = Role.TEXT
    fill: Role | None = None
    tip: str = ""
    bold: bool = False
    left: bool = False
    flagged: bool = False
    """A flagged cell gets a red corner."""


@dataclass(frozen=True)
class Refusal:
    text: str
    reason: str


class SheetModel(SizedModel):
    refusals_changed = Signal()
    shape: Spot

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.refusals: dict[Spot, Refusal] = {}
        self.left_out = self.converted = ""
        """These remarks tell what the last edit left out, and what it converted from percentages."""
        self.shape = Spot(0, 0)
        self._entered_in = document.entry
        document.inputs_changed.connect(self._forget_outdated)
        document.edited.connect(self._forget_outdated)

    @abstractmethod
    def plain_look(self, spot: Spot) -> Look: ...

    @abstractmethod
    def full_text(self, spot: Spot) -> str:
        """Returns the cell's unabridged text, for the editor and the clipboard."""

    @abstractmethod
    def cell(self, spot: Spot) -> Cell | None:
        """Returns the scenario's input that is shown at a spot, if any."""

    @abstractmethod
    def place(self, spot: Spot) -> str:
        """Names a spot for a message."""

    def editable(self, spot: Spot) -> bool:
        return self.cell(spot) is not None

    def copyable(self, spot: Spot) -> bool:
        """Says whether other cells may be filled from this one. They may not if its text is only a summary."""
        return True

    def takers(self, spots: Iterable[Spot]) -> set[Spot]:
        """Returns the spots that one edit over all of `spots` changes."""
        return set(filter(self.editable, spots))

    @abstractmethod
    def passed_over(self, texts: Mapping[Spot, str], taken: Mapping[Spot, str]) -> str:
        """Tells the planner of `texts` that fell on cells that take none. `taken` has the texts that went in."""

    @abstractmethod
    def overflow(self, first: Spot, needed: Spot) -> str:
        """Tells the planner what does not fit of a paste at `first` that has the size `needed`, if anything."""

    def look(self, spot: Spot) -> Look:
        if refusal := self.refusals.get(spot):
            return Look(refusal.text[:200], ink=Role.ERROR, fill=Role.ERROR_FILL, tip=refusal.reason, flagged=True)
        look = self.plain_look(spot)
        return look._replace(text=" ".join(look.text.splitlines())) if "\n" in look.text else look

    def enter(self, texts: Mapping[Spot, str], label: str, overflow: str = "") -> None:
        """Enters the texts as one step of undo. `overflow` is a remark on what lay beyond the table."""
        takers = self.takers(texts)
        skipped = {spot: text for spot, text in texts.items() if spot not in takers and text.strip()}
        texts = {spot: text for spot, text in texts.items() if spot in takers}
        left_out = (self.passed_over(skipped, texts) if skipped else "", overflow)
        kept = {spot: refusal for spot, refusal in self.refusals.items() if spot not in texts}
        reasons, self.converted = self._enter(texts, label)
        self._entered_in, self.left_out = self.document.entry, " ".join(filter(None, left_out))
        self.refusals = kept | {spot: Refusal(texts[spot], reason) for spot, reason in reasons.items()}
        self.refusals_changed.emit()

    def forget_refusals(self) -> None:
        if self.refusals or self.left_out or self.converted:
            self.refusals, self.left_out, self.converted = {}, "", ""
            self.refusals_changed.emit()

    def _forget_outdated(self) -> None:
        if self.document.entry is not self._entered_in:
            self.forget_refusals()

    def _enter(self, texts: Mapping[Spot, str], label: str) -> tuple[dict[Spot, str], str]:
        """Enters the texts. Returns the reason for each refused spot, and a remark on converted percentages."""
        cells = {spot: cell for spot in texts if (cell := self.cell(spot))}
        if not cells:
            return {}, ""
        scenario, typed = self.document.scenario, {cell: texts[spot] for spot, cell in cells.items()}
        many = len(typed) > MANY_CELLS
        entered = wait_for(lambda: enter_cells(scenario, typed)) if many else enter_cells(scenario, typed)
        self.document.set_scenario(entered.scenario, label)
        return {spot: entered.refused[cell] for spot, cell in cells.items() if cell in entered.refused}, entered.remark

    def reshape(self, shape: Spot) -> None:
        """Adds or removes rows and columns at the end, which leaves the cursor and an open editor in place."""
        rows, columns = self.shape
        if shape.row != rows:
            grows, first, last = shape.row > rows, min(rows, shape.row), max(rows, shape.row) - 1
            (self.beginInsertRows if grows else self.beginRemoveRows)(TOP, first, last)
            self.shape = Spot(shape.row, columns)
            (self.endInsertRows if grows else self.endRemoveRows)()
        if shape.column != columns:
            grows, first, last = shape.column > columns, min(columns, shape.column), max(columns, shape.column) - 1
            (self.beginInsertColumns if grows else self.beginRemoveColumns)(TOP, first, last)
            self.shape = shape
            (self.endInsertColumns if grows else self.endRemoveColumns)()

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE  # Qt asks for every selected cell, so the view checks `editable` when it matters.

    def data(self, index: Index, role: int = Data.DisplayRole) -> Any:
        if role in (Data.DisplayRole, Data.AccessibleTextRole):
            return self.look(Spot(index.row(), index.column())).text
        if role == Data.ToolTipRole:
            look = self.look(Spot(index.row(), index.column()))
            return tooltip(look.tip or look.text)
        return None
