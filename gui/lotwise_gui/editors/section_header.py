"""The bar that folds and unfolds a section."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt

from lotwise_gui import theme
from lotwise_gui.editors import changes
from lotwise_gui.editors.row_widget import Binding, RowWidget
from lotwise_gui.editors.rows import Section
from lotwise_gui.widgets.controls import STRETCH, icon_button, row, rule, text_button
from lotwise_gui.widgets.plain_text import label, menu_text


class SectionHeader(RowWidget):
    def __init__(self, binding: Binding, section: Section, toggle: Callable[[], None]) -> None:
        super().__init__(binding)
        self.button = text_button("", toggle, "subsection" if section.minor else "section")
        self._state = label("", "caption")
        self.button.setIconSize(QSize(12, 12))
        self.button.setMinimumWidth(60)
        self.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._layout.setSpacing(0)
        if not section.minor:
            self._layout.addWidget(rule())
        self._layout.addWidget(self.button)
        inside = row(STRETCH, self._state, on=self.button, margins=(0, 0, 6 if section.entry else 30, 0), spacing=0)
        self.is_open, self.delete = False, None
        self._shown: tuple[str, bool, bool] | None = None
        if section.entry:
            noun = str(section.entry[0]).removesuffix("s")
            duplicate = partial(self.attempt, section.entry, changes.duplicate_entry)
            remove = partial(self.attempt, section.entry, changes.remove_entry)
            self.delete = icon_button("delete", f"Delete this {noun}", remove)
            inside.addWidget(icon_button("duplicate", f"Duplicate this {noun}", duplicate))
            inside.addWidget(self.delete)

    def show_section(self, section: Section, is_open: bool, after_rows: bool) -> None:
        self.is_open = is_open
        if self._shown != (shown := (section.title, is_open, after_rows)):  # Setting an icon always lays out anew.
            self._shown = shown
            self._layout.setContentsMargins(0, 7 if after_rows and not section.minor else 0, 0, 0)
            title = self.fontMetrics().elidedText(section.title, Qt.TextElideMode.ElideRight, 190)
            self.button.setText(f" {menu_text(title)}")
            theme.set_icon(self.button, "down" if is_open else "right")
        self._state.setText("" if is_open or section.entry or section.minor else "In use" if section.in_use else "Off")
        if self.delete and section.entry:
            self.delete.setEnabled(section.entry[0] != "suppliers" or len(self.binding.document.item.suppliers) > 1)
