"""Tabs whose content is built when it is first seen."""

from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QWidget

from lotwise_gui.widgets.controls import column, scrolling


class Page(QWidget):
    def __init__(self, factory: Callable[[], QWidget], scrolls: bool) -> None:
        super().__init__()
        self._factory, self._scrolls = factory, scrolls
        self._content: QWidget | None = None

    def content(self) -> QWidget:
        if self._content is None:
            self._content = self._factory()
            outermost = scrolling(self._content) if self._scrolls else self._content
            column(outermost, on=self)
            outermost.show()
        return self._content

    def showEvent(self, event: QShowEvent) -> None:
        self.content()


class LazyTabs(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self._pages: dict[str, Page] = {}

    @property
    def titles(self) -> list[str]:
        return list(self._pages)

    @property
    def current_title(self) -> str:
        return self.tabText(self.currentIndex())

    @property
    def current_content(self) -> QWidget:
        return self.content(self.current_title)

    def add(self, title: str, factory: Callable[[], QWidget], *, scrolls: bool = False) -> None:
        self._pages[title] = Page(factory, scrolls)
        self.addTab(self._pages[title], title)

    def content(self, title: str) -> QWidget:
        return self._pages[title].content()

    def open(self, title: str) -> QWidget:
        self.setCurrentWidget(self._pages[title])
        return self.content(title)
