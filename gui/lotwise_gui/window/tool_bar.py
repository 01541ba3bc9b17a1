"""The commands that are used all day."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QToolBar, QToolButton, QWidget

from lotwise_gui import theme
from lotwise_gui.shell.actions import Actions
from lotwise_gui.widgets.plain_text import tooltip

GROUPS = (("close",), ("new", "open", "save"), ("undo", "redo"), ("horizon", "move-on", "import"))
WITH_TEXT = ("import", "horizon", "move-on", "solve", "stop")


class ToolBar(QToolBar):
    def __init__(self, commands: Actions) -> None:
        super().__init__("Commands", movable=False, iconSize=QSize(18, 18))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for position, group in enumerate(GROUPS):
            if position:
                self.addSeparator()
            self.addActions([commands[name] for name in group])
        self.export = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.export.setText("Export")
        self.export.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.export.setMenu(commands.submenu("export", "&Export"))
        self.export.setIconSize(self.iconSize())
        theme.set_icon(self.export, "export")
        self.addWidget(self.export)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)

        self._switch = commands["as-i-edit"]
        self.as_i_edit = QCheckBox("Solve as I edit  ")
        self.as_i_edit.setChecked(self._switch.isChecked())
        self.as_i_edit.setToolTip(tooltip("Finds the best plan again after every change."))
        self.as_i_edit.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.as_i_edit.clicked.connect(self._switch.trigger)
        self._switch.toggled.connect(self.as_i_edit.setChecked)
        self.addWidget(self.as_i_edit)
        self.addActions([commands["solve"], commands["stop"]])
        theme.set_icon(commands["solve"], "solve", theme.Role.ON_ACCENT)
        commands["solve"].setIconVisibleInMenu(False)
        for name in WITH_TEXT:
            if isinstance(button := self.widgetForAction(commands[name]), QToolButton):
                commands[name].setIconText(name.replace("-", " ").title())
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        theme.set_kind(self.widgetForAction(commands["solve"]), "primary")
