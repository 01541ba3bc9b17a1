"""A table with a spreadsheet's keys: type to replace, copy and paste ranges, fill, clear."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractItemView, QMenu, QTableView

from lotwise_gui.formatting import number, sentence
from lotwise_gui.tables.cell_delegate import CellDelegate
from lotwise_gui.tables.cell_painter import CellPainter
from lotwise_gui.tables.sheet_model import Refusal, SheetModel, Spot
from lotwise_gui.widgets.clipboard import CellBlock, copy_block, filled_size, pasted_block
from lotwise_gui.widgets.controls import passing_menu
from lotwise_gui.widgets.table_parts import Index, selected_blocks

Key, Modifier, Standard = Qt.Key, Qt.KeyboardModifier, QKeySequence.StandardKey
Trigger = QAbstractItemView.EditTrigger
Select = QItemSelectionModel.SelectionFlag
_STEPS = {Key.Key_Left: (0, -1), Key.Key_Right: (0, 1), Key.Key_Up: (-1, 0), Key.Key_Down: (1, 0)}
MOST_SUMMED = 3000


class SheetView(QTableView):
    summarised = Signal(str)
    """Carries the sum and average of the selection, as Excel's status bar shows them."""
    complained = Signal(str, str)
    """Carries a remark on the last edit, and its level. The remark is blank once all is well."""

    enter_moves = Key.Key_Down
    inset = 0
    """Numbers stand this many pixels in from the right of their cells."""

    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self.sheet, self._delegate = model, CellDelegate(self, model)
        self.setModel(model)
        self.setItemDelegate(self._delegate)
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self._marked: dict[Spot, Refusal] = {}
        self.row_height = self.fontMetrics().height() + 9
        self._delegate.left_by_key.connect(self.keyPressEvent)
        self._delegate.filled.connect(self._fill_with)
        self._delegate.block_pasted.connect(self.paste)
        model.refusals_changed.connect(self._complain)
        self.selectionModel().selectionChanged.connect(self.summarise)
        self.selectionModel().currentChanged.connect(self._complain)

    @property
    def spot(self) -> Spot:
        return Spot(self.currentIndex().row(), self.currentIndex().column())

    def go_to(self, spot: Spot) -> None:
        self.selectionModel().setCurrentIndex(self.sheet.index(*spot), Select.ClearAndSelect)

    def select(self, first: Spot, last: Spot) -> None:
        self.selectionModel().setCurrentIndex(self.sheet.index(*first), Select.NoUpdate)
        block = QItemSelection(self.sheet.index(*first), self.sheet.index(*last))
        self.selectionModel().select(block, Select.ClearAndSelect)

    def selected_spots(self) -> list[Spot]:
        spots = {
            Spot(row, column)
            for part in selected_blocks(self)
            for row in range(part.top(), part.bottom() + 1)
            for column in range(part.left(), part.right() + 1)
        }
        return sorted(spots) or ([self.spot] if self.currentIndex().isValid() else [])

    def copy(self) -> None:
        spots = set(self.selected_spots())
        rows, columns = sorted({spot.row for spot in spots}), sorted({spot.column for spot in spots})
        copy_block([[self.sheet.full_text(Spot(r, c)) if (r, c) in spots else "" for c in columns] for r in rows])

    def cut(self) -> None:
        self.copy()
        self.sheet.enter(dict.fromkeys(filter(self.sheet.copyable, self.selected_spots()), ""), "Cut")

    def clear(self) -> None:
        self.sheet.enter(dict.fromkeys(self.selected_spots(), ""), "Clear cells")

    def paste(self) -> None:
        """Pastes the clipboard. A block repeats to fill a selection that is a multiple of its size."""
        spots, block = self.selected_spots(), self.arranged(pasted_block())
        if not spots or not block:
            return
        first, height, width = spots[0], len(block), max(map(len, block))
        rows, columns = spots[-1].row - first.row + 1, spots[-1].column - first.column + 1
        if height == width == 1:
            self.sheet.enter(dict.fromkeys(spots, block[0][0]), "Paste")
            return
        if len(spots) != rows * columns or rows % height or columns % width:
            rows, columns = height, width
        shape, filled = self.sheet.shape, Spot(*filled_size(block))
        last = Spot(min(first.row + rows, shape.row) - 1, min(first.column + columns, shape.column) - 1)
        overflow = self.sheet.overflow(first, Spot(first.row + filled.row, first.column + filled.column))
        texts = {
            Spot(row, column): line[at]
            for row in range(first.row, last.row + 1)
            for column in range(first.column, last.column + 1)
            if (at := (column - first.column) % width) < len(line := block[(row - first.row) % height])
        }
        last_taken = max((spot.row for spot in self.sheet.takers(texts)), default=last.row)
        self.select(first, Spot(last_taken, last.column))  # Rows that are left out must not look pasted.
        self.sheet.enter(texts, "Paste", overflow)

    def arranged(self, block: CellBlock) -> CellBlock:
        """Lets a table turn or trim what is pasted into it."""
        return block

    def fill_right(self) -> None:
        self._fill(lambda spot: spot.row, Spot(0, -1), "Fill right")

    def fill_down(self) -> None:
        self._fill(lambda spot: spot.column, Spot(-1, 0), "Fill down")

    def _fill(self, line_of: Callable[[Spot], int], back: Spot, label: str) -> None:
        """Fills each selected row or column from its first cell, or from the cell before if only one is selected."""
        spots = self.selected_spots()
        sources = {line_of(spot): spot for spot in reversed(spots)}
        if len(sources) == len(spots):
            up, left = back
            sources = {line: Spot(max(0, s.row + up), max(0, s.column + left)) for line, s in sources.items()}
        texts = {line: self.sheet.full_text(spot) for line, spot in sources.items() if self.sheet.copyable(spot)}
        targets = [spot for spot in spots if line_of(spot) in texts and spot != sources[line_of(spot)]]
        self.sheet.enter({spot: texts[line_of(spot)] for spot in targets}, label)

    def _fill_with(self, text: str) -> None:
        self.sheet.enter(dict.fromkeys(self.selected_spots(), text), "Fill cells")

    def edit(self, index: Index, trigger: Trigger = Trigger.AllEditTriggers, event: QEvent | None = None) -> bool:  # type: ignore[override]
        if not index.isValid() or not self.sheet.editable(Spot(index.row(), index.column())):
            return False
        if trigger & self.editTriggers():
            self._delegate.arrows_leave = trigger == Trigger.AnyKeyPressed
        return super().edit(index, trigger, event)  # type: ignore[arg-type]

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            CellPainter(painter, self, self.sheet, self.inset).paint(event.region())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = Key(event.key()), event.modifiers()
        commands = {Standard.Copy: self.copy, Standard.Cut: self.cut, Standard.Paste: self.paste}
        if command := next((run for keys, run in commands.items() if event.matches(keys)), None):
            command()
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            self.clear()
        elif key == Key.Key_Escape:
            self.sheet.forget_refusals()
        elif key in (Key.Key_Return, Key.Key_Enter):
            self._move(_STEPS[self.enter_moves], -1 if modifiers & Modifier.ShiftModifier else 1)
        elif key in _STEPS and modifiers & Modifier.ControlModifier:
            self._move(_STEPS[key], max(self.sheet.shape), extend=bool(modifiers & Modifier.ShiftModifier))
        else:
            super().keyPressEvent(event)

    def _move(self, step: tuple[int, int], times: int, extend: bool = False) -> None:
        here, shape = self.spot, self.sheet.shape
        there = Spot(*(max(0, min(at + by * times, size - 1)) for at, by, size in zip(here, step, shape, strict=True)))
        corners = [here, there, *self.selected_spots()] if extend else [there]
        rows, columns = zip(*corners, strict=True)
        self.select(Spot(min(rows), min(columns)), Spot(max(rows), max(columns)))
        self.selectionModel().setCurrentIndex(self.sheet.index(*there), Select.NoUpdate)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = passing_menu(self)
        for text, run in (("Cut", self.cut), ("Copy", self.copy), ("Paste", self.paste), ("Clear", self.clear)):
            menu.addAction(text, run)
        menu.addSeparator()
        menu.addAction("Fill Right", self.fill_right)
        menu.addAction("Fill Down", self.fill_down)
        self.extend_menu(menu)
        menu.popup(event.globalPos())

    def extend_menu(self, menu: QMenu) -> None:
        """Lets a table add its own commands."""

    def summarise(self) -> None:
        if not self.isVisible():  # The status line is shared with the table that is in sight.
            return
        size = sum(part.width() * part.height() for part in selected_blocks(self))
        looks = map(self.sheet.look, self.selected_spots()) if 1 < size <= MOST_SUMMED else ()
        values = [look.value for look in looks if look.value is not None]
        total, count = sum(values), len(values)
        text = f"Sum {number(total)}    Average {number(total / count)}    Count {number(count)}" if count > 1 else ""
        self.summarised.emit(text)

    def _complain(self) -> None:
        refusals, text = self.sheet.refusals, ""
        if refusals:
            spot = self.spot if self.spot in refusals else next(iter(refusals))
            more = f" {len(refusals) - 1} more marked in red." if len(refusals) > 1 else ""
            place = self.sheet.place(spot)
            text = f"{sentence(place)}: {refusals[spot].reason}{more} Not entered; type again or press Esc."
        level = "error" if refusals else "warning" if self.sheet.left_out else "info"
        self.complained.emit("\n".join(filter(None, (text, self.sheet.left_out, self.sheet.converted))), level)
        if refusals != self._marked:
            self._marked = refusals
            self.viewport().update()
