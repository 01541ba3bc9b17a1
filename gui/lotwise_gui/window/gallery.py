"""The examples as cards on the start page."""

from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from lotwise_gui import theme
from lotwise_gui.widgets.controls import column
from lotwise_gui.widgets.plain_text import label
from lotwise_resources.examples import EXAMPLES, Example

COLUMNS = 3


class ExampleCard(QPushButton):
    """Shows an example as a button. It takes its size from its wrapping labels, and not from a text of its own."""

    def __init__(self, example: Example) -> None:
        super().__init__()
        self.example = example
        theme.set_kind(self, "card")
        self.setAccessibleName(example.title)
        self.setAccessibleDescription(f"{example.what_to_try} {example.source}")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._column = column(on=self, margins=(14, 12, 14, 10), spacing=4)
        for text, style, stretch in (
            (example.title, "heading", 0),
            (example.what_to_try, "muted", 1),
            (example.source, "caption", 0),
        ):
            line = label(text, style, wrap=True)
            line.setAlignment(Qt.AlignmentFlag.AlignTop)
            line.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self._column.addWidget(line, stretch)
        font = line.font()
        font.setItalic(True)
        line.setFont(font)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(policy.Policy.Ignored)
        policy.setVerticalPolicy(policy.Policy.Preferred)
        self.setSizePolicy(policy)

    def sizeHint(self) -> QSize:
        return self._column.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._column.minimumSize()


class ExampleGallery(QWidget):
    chosen = Signal(Example)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.cards = [ExampleCard(example) for example in EXAMPLES]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(12)
        for position, card in enumerate(self.cards):
            card.clicked.connect(partial(self._choose, card.example))
            grid.addWidget(card, *divmod(position, COLUMNS))
            grid.setColumnStretch(position % COLUMNS, 1)

    def _choose(self, example: Example, *_: object) -> None:
        self.chosen.emit(example)
