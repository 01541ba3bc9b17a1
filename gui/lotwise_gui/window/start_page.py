"""The first page: start something, go on with something, or look at an example."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from lotwise_gui import theme
from lotwise_gui.shell.actions import Actions
from lotwise_gui.shell.file_commands import FileCommands
from lotwise_gui.shell.recent_files import recent_files
from lotwise_gui.theme.icons import application_icon
from lotwise_gui.widgets.controls import STRETCH, column, icon_button, row, scrolling, text_button
from lotwise_gui.widgets.plain_text import ElidedLabel, label
from lotwise_gui.window.gallery import ExampleGallery

WAYS_IN = (
    ("new", "New project", "Type or paste your demand"),
    ("import", "Import a spreadsheet", "From Excel or a CSV file"),
    ("open", "Open a project", "Go on with a saved plan"),
)


class StartPage(QWidget):
    def __init__(self, commands: Actions, files: FileCommands, parent: QWidget) -> None:
        super().__init__(parent)
        self._files = files
        self.cards = {
            name: _card(name, title, text, partial(_trigger, commands, name)) for name, title, text in WAYS_IN
        }
        self.gallery: ExampleGallery | None = None
        self._recent = column(spacing=0)
        self.recent_links: list[QWidget] = []

        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(QSize(52, 52), self.devicePixelRatioF()))
        name = column(label("Lotwise", "title"), label("When to order, how much, from whom", "muted"), spacing=0)
        side = QWidget()
        side.setFixedWidth(320)
        ways = column(*self.cards.values(), margins=(0, 14, 0, 14), spacing=8)
        column(row(logo, name, STRETCH, spacing=12), ways, label("Recent", "heading"), self._recent, STRETCH, on=side)
        self._examples = column(label("Start from an example", "heading"), STRETCH, spacing=10)
        sheet = QWidget()
        sheet.setMaximumWidth(1400)
        row(side, self._examples, on=sheet, margins=(32, 28, 32, 20), spacing=32)
        page = QWidget()
        row(STRETCH, sheet, STRETCH, on=page, spacing=0).setStretch(1, 1000)
        self.body = column(area := scrolling(page), on=self, spacing=0)
        self.body.setStretchFactor(area, 1)

    def showEvent(self, event: QShowEvent) -> None:
        if self.gallery is None:  # Built in place: with a style sheet, each move to another parent styles it again.
            self.gallery = ExampleGallery(self._examples.parentWidget())
            self.gallery.chosen.connect(self._files.open_example)
            self._examples.insertWidget(1, self.gallery)
            self.gallery.show()
        while self.recent_links:
            self.recent_links.pop().deleteLater()
        for path in recent_files():
            name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideMiddle, 270)
            link = text_button(f" {name}", partial(self._files.open_path, path), "link", "file", str(path))
            self.recent_links.append(link)
        if not self.recent_links:
            self.recent_links.append(label("Projects that you save will appear here.", "muted"))
        for widget in self.recent_links:
            self._recent.addWidget(widget)


def _trigger(commands: Actions, name: str) -> None:
    commands[name].trigger()


def _card(icon: str, title: str, text: str, run: Callable[[], object]) -> QPushButton:
    card, sign = text_button("", run, "card"), icon_button(icon, "")
    card.setAccessibleName(title)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    card.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    theme.set_icon(sign, icon, theme.Role.ACCENT)
    sign.setIconSize(QSize(24, 24))
    sign.setFixedSize(34, 34)
    sign.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    words = column(ElidedLabel(title, "heading"), ElidedLabel(text, "muted"), spacing=2)
    card.setMinimumHeight(row(sign, words, on=card, margins=(12, 12, 12, 12), spacing=10).sizeHint().height())
    for child in card.findChildren(QWidget):
        child.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    return card
