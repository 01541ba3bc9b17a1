"""The manual, offline: its pages in a list, a search over their text, and the page itself."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextCursor
from PySide6.QtWidgets import QDialog, QListWidget, QWidget

import lotwise_resources
from lotwise_gui import theme
from lotwise_gui.dialogs.help_text import HelpText
from lotwise_gui.widgets.controls import column, row, search_box

READING_ORDER = (
    "first-plan", "week", "window", "views", "importing", "exporting", "saving", "tolerances-and-goals", "model",
    "api", "methods", "installers",
)  # fmt: skip
FOR_DEVELOPERS = ("architecture", "benchmarks")
"""These pages are not listed, though a link to one still opens it."""
BUILD_STEPS = "\n## Building\n"
"""From this heading on, a page is for developers."""


@dataclass(frozen=True)
class HelpPage:
    path: Path
    title: str
    text: str


def read_page(path: Path) -> HelpPage:
    text = path.read_text("utf-8").partition(BUILD_STEPS)[0]
    heading = re.search(r"^# (.+)", text, re.MULTILINE)
    return HelpPage(path, heading[1].replace("`", "") if heading else path.stem, text)


def help_pages() -> list[HelpPage]:
    """Returns the manual's pages in reading order. The pages in a folder follow the page of that name."""
    folder = Path(os.path.normpath(lotwise_resources.help_folder()))

    def place(path: Path) -> tuple[int, bool, str]:
        chapter = path.stem if path.parent == folder else path.parent.name
        return (*READING_ORDER, chapter).index(chapter), path.parent != folder, path.stem

    return [read_page(path) for path in sorted(folder.rglob("*.md"), key=place) if path.stem not in FOR_DEVELOPERS]


class HelpViewer(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Lotwise Help")
        room = self.screen().availableGeometry()
        self.resize(min(1040, room.width() - 40), min(660, room.height() - 100))
        self.pages = help_pages()
        self.shown: HelpPage | None = None
        self.search, self.contents, self.page = search_box("Search the help"), QListWidget(), HelpText()
        self.contents.setProperty("kind", "sidebar")
        self.contents.setSpacing(3)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems(["    " * (p.path.parent != self.pages[0].path.parent) + p.title for p in self.pages])
        side = QWidget()
        side.setFixedWidth(max(self.fontMetrics().horizontalAdvance(page.title) for page in self.pages) + 64)
        column(self.search, self.contents, on=side, margins=(10, 10, 10, 10))
        row(side, self.page, on=self, spacing=0)
        self.contents.currentRowChanged.connect(self._show_listed)
        self.search.textChanged.connect(self._filter)
        self.page.anchorClicked.connect(self.follow)
        theme.signals.changed.connect(self._redraw)
        self.contents.setCurrentRow(0)

    def follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        if self.shown and link.path():
            target = Path(os.path.normpath(self.shown.path.parent / link.path()))
            listed = [page.path for page in self.pages]
            if target.suffix == ".md" and target.is_file():
                self.search.clear()
                self.contents.setCurrentRow(listed.index(target) if target in listed else -1)
                if self.shown.path != target:
                    self.shown = read_page(target)
                    self._redraw()
        self.page.scroll_to_heading(link.fragment())

    def _filter(self, word: str) -> None:
        found = [position for position, page in enumerate(self.pages) if word.casefold() in page.text.casefold()]
        for position in range(len(self.pages)):
            self.contents.setRowHidden(position, position not in found)
        if found and self.contents.currentRow() not in found:
            self.contents.setCurrentRow(found[0])
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self.page.find(word)

    def _show_listed(self, position: int) -> None:
        if position >= 0:
            self.shown = self.pages[position]
            self._redraw()

    def _redraw(self) -> None:
        if self.shown:
            self.page.show_markdown(self.shown.text, self.shown.path.parent)


def show_help(parent: QWidget) -> HelpViewer:
    viewer = parent.findChild(HelpViewer) or HelpViewer(parent)
    viewer.show()
    viewer.raise_()
    viewer.activateWindow()
    return viewer
