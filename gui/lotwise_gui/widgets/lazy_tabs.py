"""Tabs whose content is built when it is first seen."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabWidget, QWidget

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
    """Pages go by their titles. Several may share a tab, which shows the one that was opened last."""

    page_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._pages: dict[str, Page] = {}
        self._tab_of: dict[str, str] = {}
        self._stacks: dict[str, QStackedWidget] = {}
        self.currentChanged.connect(self.page_changed)

    @property
    def titles(self) -> list[str]:
        return list(self._pages)

    @property
    def current_title(self) -> str:
        shown = self._stacks[self.tabText(self.currentIndex())].currentWidget()
        return next(title for title, page in self._pages.items() if page is shown)

    @property
    def current_content(self) -> QWidget:
        return self.content(self.current_title)

    def add(self, title: str, factory: Callable[[], QWidget], *, scrolls: bool = False, tab: str = "") -> None:
        """Adds a page to `tab`, which by default has the page's own title."""
        tab = self._tab_of[title] = tab or title
        self._pages[title] = Page(factory, scrolls)
        is_new = tab not in self._stacks
        if is_new:
            self._stacks[tab] = QStackedWidget()
        self._stacks[tab].addWidget(self._pages[title])
        if is_new:
            self.addTab(self._stacks[tab], tab)

    def sharing_tab_with(self, title: str) -> list[str]:
        """Returns the titles of all pages in this page's tab, its own included."""
        return [other for other, tab in self._tab_of.items() if tab == self._tab_of[title]]

    def content(self, title: str) -> QWidget:
        return self._pages[title].content()

    def turn_to(self, title: str) -> None:
        """Makes a page current. It is not built before it is seen."""
        stack = self._stacks[self._tab_of[title]]
        stack.setCurrentWidget(self._pages[title])
        if stack is self.currentWidget():
            self.page_changed.emit()
        self.setCurrentWidget(stack)

    def open(self, title: str) -> QWidget:
        self.turn_to(title)
        return self.content(title)
