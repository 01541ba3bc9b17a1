"""The manual, offline: its pages in a list, a search over their text, and the page itself."""

import re
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextCursor, QTextDocument, QTextFormat, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

import lotwise_resources
from lotwise_gui import theme
from lotwise_gui.controls import column, row, search_box
from lotwise_gui.theme import Role

FIRST_PAGES = ("window", "views")


@dataclass(frozen=True)
class HelpPage:
    path: Path
    title: str
    text: str


def help_pages() -> list[HelpPage]:
    pages = []
    for path in lotwise_resources.help_folder().glob("*.md"):
        text = path.read_text("utf-8")
        heading = re.search(r"^# (.+)", text, re.MULTILINE)
        pages.append(HelpPage(path, heading[1].replace("`", "") if heading else path.stem, text))
    return sorted(pages, key=lambda page: ((*FIRST_PAGES, page.path.stem).index(page.path.stem), page.title))


class HelpViewer(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Lotwise Help")
        self.resize(980, 660)
        self.pages = help_pages()
        self.search, self.contents, self.page = (
            search_box("Search the help"),
            QListWidget(),
            QTextBrowser(openLinks=False),
        )
        self.contents.setProperty("kind", "sidebar")
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.contents.addItems([page.title for page in self.pages])
        side = QWidget()
        side.setFixedWidth(240)
        column(self.search, self.contents, on=side, margins=(10, 10, 10, 10))
        row(side, self.page, on=self, spacing=0)
        self.contents.currentRowChanged.connect(self._show_page)
        self.search.textChanged.connect(self._filter)
        self.page.anchorClicked.connect(self.follow)
        theme.signals.changed.connect(self._show_page)
        self.contents.setCurrentRow(0)

    def follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        names = [page.path.name for page in self.pages]
        if link.fileName() in names:
            self.search.clear()
            self.contents.setCurrentRow(names.index(link.fileName()))
        block = self.page.document().begin()
        while link.fragment() and block.isValid():
            if block.blockFormat().headingLevel() and _anchor(block.text()) == link.fragment():
                top = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(int(top))
            block = block.next()

    def _filter(self, word: str) -> None:
        found = [position for position, page in enumerate(self.pages) if word.casefold() in page.text.casefold()]
        for position in range(len(self.pages)):
            self.contents.setRowHidden(position, position not in found)
        if found and self.contents.currentRow() not in found:
            self.contents.setCurrentRow(found[0])
        self.page.moveCursor(QTextCursor.MoveOperation.Start)
        self.page.find(word)

    def _show_page(self) -> None:
        if self.contents.currentRow() < 0:
            return
        page, document = self.pages[self.contents.currentRow()], self.page.document()
        self.page.setSearchPaths([str(page.path.parent)])
        self.page.setMarkdown(
            re.sub(r"!\[[^]]*]\([^)]*\)", "", page.text)
        )  # Screenshots show what is already in sight.
        document.setDocumentMargin(24)
        _space_out(document)
        self.page.moveCursor(QTextCursor.MoveOperation.Start)


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.casefold()).replace(" ", "-")


def _space_out(document: QTextDocument) -> None:
    """Qt's Markdown ignores style sheets, and is cramped without this."""
    block = document.begin()
    while block.isValid():
        style, cursor = block.blockFormat(), QTextCursor(block)
        if style.headingLevel():
            style.setTopMargin(20 if block.position() else 0)
            style.setBottomMargin(8)
        elif style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            style.setBackground(theme.colour(Role.WINDOW))
            style.setNonBreakableLines(False)
        elif not cursor.currentTable():
            style.setLineHeight(125, style.LineHeightTypes.ProportionalHeight.value)
        cursor.setBlockFormat(style)
        block = block.next()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            grid = table.format()
            grid.setBorderCollapse(True)
            grid.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            grid.setBorderBrush(theme.colour(Role.BORDER))
            grid.setCellPadding(5)
            grid.setTopMargin(8)
            grid.setBottomMargin(8)
            table.setFormat(grid)


def show_help(parent: QWidget) -> HelpViewer:
    viewer = parent.findChild(HelpViewer) or HelpViewer(parent)
    viewer.show()
    viewer.raise_()
    viewer.activateWindow()
    return viewer
