"""Keeps a column of editors in step with the document, rebuilding only the rows that differ."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLineEdit, QWidget

from lotwise.model import Path
from lotwise_gui.document import Document
from lotwise_gui.editors.row_widget import Binding, RowWidget
from lotwise_gui.editors.row_widgets import WIDGETS
from lotwise_gui.editors.rows import Caption, CurvePlot, FormRow, MarketKind, MarketPlot, Pick, Section
from lotwise_gui.editors.section_header import SectionHeader
from lotwise_gui.editors.wording import CHOICES, MARKET_KINDS
from lotwise_gui.widgets.controls import STRETCH, column, scrolling, search_box
from lotwise_gui.widgets.panes import LazyPane

MOST_ROWS_UNASKED = 40  # A longer section stays folded, so that going to its item is quick.


class Form(LazyPane):
    def __init__(
        self, document: Document, sections: Callable[[Document], Iterable[Section]], root: Callable[[], Path]
    ) -> None:
        super().__init__()
        self._binding, self._sections = Binding(document, root), partial(sections, document)
        self._unfolded: dict[str, bool] = {}
        self._used_here: set[str] = set()
        self._place: tuple[object, Path] = (None, ())
        self._widgets: dict[Hashable, RowWidget] = {}
        self.search = search_box("Find a field or a name")
        content = QWidget()
        self._rows = column(STRETCH, on=content, margins=(0, 2, 0, 8), spacing=0)
        self._area = scrolling(content)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        column(column(self.search, margins=(14, 8, 14, 2)), self._area, on=self, spacing=2)
        self.search.textChanged.connect(self.refresh)
        document.opened.connect(self._start_afresh)
        document.inputs_changed.connect(self.refresh)
        document.result_changed.connect(self._mark_blamed)
        document.selection_changed.connect(self._redraw_plots)
        self._had_blame = False

    @property
    def editors(self) -> dict[Path, QWidget]:
        """Returns the visible editors, by their path from the form's item or scenario."""
        return {path: editor for widget in self._widgets.values() for path, editor in widget.editors.items()}

    @property
    def headers(self) -> list[SectionHeader]:
        return [widget for widget in self._widgets.values() if isinstance(widget, SectionHeader)]

    def reveal(self, whole_path: Path) -> None:
        """Unfolds the section that holds an input, and puts the cursor in its editor."""
        path = whole_path[len(self._binding.root()) :]
        self.search.clear()
        sections = list(self._sections())
        closest = max(sections, key=lambda section: max(_closeness(row.path, path) for row in section.rows))
        self._unfolded[closest.key] = True
        if closest.minor:
            self._unfolded[sections[sections.index(closest) - 1].key] = True
        self.refresh()
        editor = self.editors[max(self.editors, key=partial(_closeness, path))]
        self._scroll_to(editor, margin=80)
        editor.setFocus()
        if isinstance(editor, QLineEdit):
            editor.selectAll()

    def _update(self) -> None:
        old, self._widgets, word = self._widgets, {}, self.search.text().strip().casefold()
        order, parent, after_rows = list(old), None, False
        for section in self._current_sections():
            parent = parent if section.minor else section
            assert parent
            is_open = bool(word) or self._is_open(section)
            named = word in section.title.casefold() or word in parent.title.casefold()
            rows = [row for row in section.rows if is_open and (named or self._mentions(row, word))]
            if (word and not rows) or (not word and not self._is_open(parent) and section.minor):
                continue
            if section.title:
                key = replace(section, title="", rows=(), in_use=True)
                header = old.pop(key, None) or SectionHeader(self._binding, section, partial(self._toggle, section.key))
                assert isinstance(header, SectionHeader)
                header.show_section(section, is_open, after_rows)
                self._widgets[key] = header
            after_rows = bool(rows)
            for row in rows:
                self._widgets[row] = old.pop(row) if row in old else WIDGETS[type(row)](self._binding, row)
        if not self._widgets:
            nothing = Caption((), "Nothing here has that name.")
            self._widgets[nothing] = old.pop(nothing) if nothing in old else WIDGETS[Caption](self._binding, nothing)
        for widget in old.values():
            widget.hide()
            self._rows.removeWidget(widget)
            widget.deleteLater()
        for widget in self._widgets.values():
            widget.refresh()
        if order != list(self._widgets):
            self._arrange()

    def _current_sections(self) -> list[Section]:
        """Returns the sections, and notes those in use so that clearing a last value does not fold its section."""
        sections, place = list(self._sections()), (self._binding.document.entry.key, self._binding.root())
        kept = self._used_here if place == self._place else set()
        self._place, self._used_here = place, kept | {section.key for section in sections if section.in_use}
        return sections

    def _arrange(self) -> None:
        for position, widget in enumerate(self._widgets.values()):
            if self._rows.indexOf(widget) != position:
                self._rows.removeWidget(widget)
                self._rows.insertWidget(position, widget)
                widget.show()
        children = (child for widget in self._widgets.values() for child in widget.findChildren(QWidget))
        stops = [self.search, *(child for child in children if _is_tab_stop(child))]
        for first, second in pairwise(stops):
            QWidget.setTabOrder(first, second)

    def _is_open(self, section: Section) -> bool:
        by_default = section.key in self._used_here and len(section.rows) <= MOST_ROWS_UNASKED
        return self._unfolded.get(section.key, by_default) or not section.title

    def _mentions(self, row: FormRow, word: str) -> bool:
        field = self._binding.field(row.path)
        choices = CHOICES if isinstance(row, Pick) else MARKET_KINDS if isinstance(row, MarketKind) else {}
        texts = (field.title, field.tip, getattr(row, "title", ""), getattr(row, "text", ""), *choices.values())
        return word in " ".join(texts).casefold()

    def _toggle(self, key: str) -> None:
        section = next(section for section in self._sections() if section.key == key)
        self._unfolded[key] = not self._is_open(section)
        self.refresh()
        if shown := [self._widgets[row] for row in section.rows if row in self._widgets]:
            self._scroll_to(shown[-1], margin=10)
            self._scroll_to(shown[0], margin=40)

    def _scroll_to(self, widget: QWidget, margin: int) -> None:
        self._rows.activate()
        QApplication.sendPostedEvents(self._area.viewport())  # Lets the content grow before it is scrolled.
        QApplication.sendPostedEvents(self._area)
        self._area.ensureWidgetVisible(widget, 0, margin)

    def _start_afresh(self) -> None:
        self._unfolded.clear()
        self.search.clear()
        self._area.verticalScrollBar().setValue(0)

    def _mark_blamed(self) -> None:
        result = self._binding.document.result
        has_blame, had_blame = bool(result and result.cells), self._had_blame
        self._had_blame = has_blame
        if has_blame or had_blame:
            self.refresh()

    def _redraw_plots(self) -> None:
        if any(isinstance(key, CurvePlot | MarketPlot) for key in self._widgets):
            self.refresh()


def _is_tab_stop(widget: QWidget) -> bool:
    return (
        bool(widget.focusPolicy() & Qt.FocusPolicy.TabFocus)
        and not widget.window().inherits("QMenu")
        and not widget.inherits("QListView")
    )


def _closeness(first: Path, second: Path) -> tuple[int, bool]:
    """Returns how many keys two paths share from their start, and whether they are equal."""
    differing = (depth for depth, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second))), first == second
