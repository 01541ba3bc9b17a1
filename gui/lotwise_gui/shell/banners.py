"""Messages in a bar above the work, in place of modal boxes."""

from collections.abc import Callable, Mapping
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QWidget

from lotwise_gui import theme
from lotwise_gui.theme import Role
from lotwise_gui.widgets.controls import STRETCH, column, icon_button, row, text_button
from lotwise_gui.widgets.plain_text import label, tooltip

Level = Literal["info", "warning", "error"]
Buttons = Mapping[str, Callable[[], object]]
LONGEST = 520


class Banner(QFrame):
    def __init__(
        self, text: str, level: Level, buttons: Buttons, offers: Buttons, for_all: Buttons, dismiss: Callable[[], None]
    ) -> None:
        super().__init__()
        self.text, self.level = text, level
        self.setProperty("kind", f"{level}-banner")
        sign = icon_button("info", "")
        role = {"info": Role.ACCENT, "warning": Role.WARNING, "error": Role.ERROR}[level]
        theme.set_icon(sign, "info" if level == "info" else "warning", role)
        sign.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        sign.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        message = label(text if len(text) <= LONGEST else text[:LONGEST] + "…", wrap=True)
        message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        message.setToolTip(tooltip(text[:4000]) if len(text) > LONGEST else "")
        message.setMinimumWidth(120)
        self.buttons = {title: text_button(title, run, "link" if offers else "") for title, run in buttons.items()}
        body = column(message, margins=(0, 4, 0, 4))
        self.offers = {offer: text_button("Apply", run) for offer, run in offers.items()}
        self.for_all = {offer: text_button("Apply to all that it fits", run, "link") for offer, run in for_all.items()}
        for offer, button in self.offers.items():
            button.setAccessibleName(f"Apply: {offer}")
            line = row(button, wording := label(offer, wrap=True), spacing=10)
            line.setStretchFactor(wording, 1)
            if offer in for_all:
                line.addWidget(self.for_all[offer])
            body.addLayout(line)
        if buttons:
            body.addLayout(row(*self.buttons.values(), STRETCH))
            for button in self.buttons.values():
                button.setMinimumWidth(40)
        layout = row(sign, body, close := icon_button("close", "Dismiss", dismiss), on=self, margins=(10, 4, 6, 4))
        layout.setStretch(1, 1)
        for corner in (sign, close):
            layout.setAlignment(corner, Qt.AlignmentFlag.AlignTop)


class Banners:
    """Holds the banners on show. A new banner replaces the one that has the same key."""

    def __init__(self) -> None:
        self.widget = QWidget()
        self._layout = column(on=self.widget, spacing=1)
        self.shown: dict[str, Banner] = {}

    def show(
        self,
        key: str,
        text: str,
        level: Level = "info",
        buttons: Buttons | None = None,
        offers: Buttons | None = None,
        for_all: Buttons | None = None,
    ) -> None:
        """Shows a banner under `key`. Each of the `offers` is a line of text with an Apply button, and
        with a second button if it is in `for_all`."""
        self.hide(key)
        self.shown[key] = Banner(text, level, buttons or {}, offers or {}, for_all or {}, lambda: self.hide(key))
        self._layout.addWidget(self.shown[key])

    def hide(self, key: str) -> None:
        if banner := self.shown.pop(key, None):
            if banner.isAncestorOf(self.widget.window().focusWidget() or self.widget):
                self.widget.setFocus()  # Or Qt would pass it to a button of the tool bar.
            banner.hide()
            banner.deleteLater()
