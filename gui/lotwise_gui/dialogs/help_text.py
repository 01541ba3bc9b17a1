"""Shows one Markdown page of the manual, with its tables and pictures."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QResizeEvent, QTextCursor, QTextDocument, QTextFormat, QTextFrameFormat, QTextTable
from PySide6.QtWidgets import QTextBrowser

from lotwise_gui import theme
from lotwise_gui.theme import Role

WIDEST_PICTURE = 660
MARGIN = 24
_PICTURE = re.compile(r"!\[[^]]*]\(([^)]*)\)")


class HelpText(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self._pictures: dict[str, QImage] = {}
        self._picture_width = 0

    def show_markdown(self, text: str, folder: Path) -> None:
        document = self.document()
        self.setMarkdown(text)
        self._pictures = {name: QImage(str(folder / name)) for name in _PICTURE.findall(text)}
        self._fit_pictures()
        document.setDocumentMargin(MARGIN)
        _space_out(document)
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def scroll_to_heading(self, anchor: str) -> None:
        block = self.document().begin()
        while block.isValid():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == anchor:
                self.verticalScrollBar().setValue(int(self.document().documentLayout().blockBoundingRect(block).top()))
                return
            block = block.next()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._room() != self._picture_width:
            self._fit_pictures()
        super().resizeEvent(event)

    def _room(self) -> int:
        """Returns the width for pictures. It ignores the scroll bar, which could otherwise come and go for ever."""
        return max(100, min(WIDEST_PICTURE, self.width() - 3 * MARGIN))

    def _fit_pictures(self) -> None:
        document, self._picture_width = self.document(), self._room()
        for name, image in self._pictures.items():
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), self._scaled(image))
        document.markContentsDirty(0, document.characterCount())

    def _scaled(self, image: QImage) -> QImage:
        """Scales a picture smoothly, which the text browser would not do."""
        ratio = self.devicePixelRatioF()
        if not image.isNull():
            width = round(min(image.width(), self._picture_width) * ratio)
            image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
            image.setDevicePixelRatio(ratio)
        return image


def anchor_of(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.casefold()).replace(" ", "-")


def _space_out(document: QTextDocument) -> None:
    """Adds margins to the page's blocks, since Qt's Markdown ignores style sheets."""
    block = document.begin()
    while block.isValid():
        style, cursor = block.blockFormat(), QTextCursor(block)
        if style.headingLevel():
            style.setTopMargin(20 if block.position() else 0)
            style.setBottomMargin(8)
        elif style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
            style.setBackground(theme.colour(Role.WINDOW))
            style.setNonBreakableLines(False)
        elif not cursor.currentTable() and block.text() != "\N{OBJECT REPLACEMENT CHARACTER}":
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
