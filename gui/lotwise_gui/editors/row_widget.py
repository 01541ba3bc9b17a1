"""What all rows of a form have in common: a place in the document, and room to say what became of an edit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QBoxLayout, QLabel, QWidget

from lotwise.model import InputError, Path
from lotwise.model.paths import value_at
from lotwise_gui import theme
from lotwise_gui.document import Document
from lotwise_gui.editors.fields import Field, field_at, reason
from lotwise_gui.widgets.controls import Part, column, row
from lotwise_gui.widgets.plain_text import label, show_or_hide

MARGINS = (14, 2, 6, 2)


@dataclass(frozen=True)
class Binding:
    """Turns a form's paths into the document's. The root moves as the planner goes from item to item."""

    document: Document
    root: Callable[[], Path]

    def whole(self, path: Path) -> Path:
        return (*self.root(), *path)

    def value(self, path: Path) -> Any:
        return value_at(self.document.scenario, self.whole(path))

    def field(self, path: Path) -> Field:
        return field_at(self.document.scenario, self.whole(path))

    def blamed(self, path: Path) -> bool:
        """Says whether the explanation of an infeasible scenario points at this input."""
        result, whole = self.document.current_result, self.whole(path)
        cells = result.cells if result else ()
        return any(len(cell.path) > len(self.root()) and cell.path == whole[: len(cell.path)] for cell in cells)


class RowWidget(QWidget):
    def __init__(self, binding: Binding) -> None:
        super().__init__()
        self.binding = binding
        self.editors: dict[Path, QWidget] = {}
        self._layout = column(on=self, margins=MARGINS, spacing=2)
        self._remark: QLabel | None = None

    @property
    def remark(self) -> str:
        return self._remark.text() if self._remark else ""

    def add_line(self, *parts: Part, spacing: int = 2) -> QBoxLayout:
        self._layout.addLayout(line := row(*parts, spacing=spacing))
        return line

    def refresh(self) -> None:
        """Shows the document's values."""

    def attempt(self, path: Path, change: Callable[[Document, Path], object]) -> bool:
        document, whole = self.binding.document, self.binding.whole(path)
        try:
            change(document, whole)
        except InputError as error:
            self.say(reason(error, document.scenario, whole))
            return False
        self.say("")
        return True

    def say(self, text: str, kind: str = "error") -> None:
        """Shows a remark under the row. `kind` is a style of label."""
        if text and not self._remark:
            self._remark = label(wrap=True)
            self._layout.addWidget(self._remark)
        if self._remark:
            theme.set_kind(self._remark, kind)
            show_or_hide(self._remark, text)
