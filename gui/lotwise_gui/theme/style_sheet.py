"""The look of the standard widgets. `$ROLE` is a colour, and `kind` picks a widget's variant."""

from string import Template

from lotwise_gui.theme.colours import Role
from lotwise_gui.theme.icons import FOLDER

_RULES = Template("""
QToolTip { background: $SURFACE; color: $TEXT; border: 1px solid $BORDER; padding: 5px 7px; }
QLabel[kind="title"] { font-size: ${title}pt; font-weight: 600; }
QLabel[kind="figure"] { font-size: ${figure}pt; font-weight: 600; }
QLabel[kind="good-figure"] { font-size: ${figure}pt; font-weight: 600; color: $GOOD; }
QLabel[kind="warning-figure"] { font-size: ${figure}pt; font-weight: 600; color: $WARNING; }
QLabel[kind="error-figure"] { font-size: ${figure}pt; font-weight: 600; color: $ERROR; }
QLabel[kind="stale-figure"] { font-size: ${figure}pt; font-weight: 600; color: $FAINT; }
QLabel[kind="heading"] { font-weight: 600; }
QLabel[kind="caption"] { font-size: ${caption}pt; color: $MUTED; }
QLabel[kind="muted"] { color: $MUTED; }
QLabel[kind="good"] { color: $GOOD; }
QLabel[kind="warning"] { color: $WARNING; }
QLabel[kind="error"] { color: $ERROR; }
QFrame[kind="surface"] { background: $SURFACE; border: none; }
QFrame[kind="card"] { background: $SURFACE; border: 1px solid $BORDER; border-radius: 8px; }
QFrame[kind="rule"] { background: $BORDER; border: none; }
QFrame[kind="info-banner"] { background: $SELECTION; border: none; }
QFrame[kind="warning-banner"] { background: $WARNING_FILL; border: none; }
QFrame[kind="error-banner"] { background: $ERROR_FILL; border: none; }

QMenuBar { background: $WINDOW; padding: 2px 4px; }
QMenuBar::item { padding: 4px 9px; border-radius: 5px; background: transparent; }
QMenuBar::item:selected { background: $HOVER; }
QMenu { background: $SURFACE; border: 1px solid $BORDER; padding: 5px; }
QMenu::item { padding: 5px 22px 5px 10px; border-radius: 4px; }
QMenu::item:selected { background: $SELECTION; }
QMenu::item:disabled { color: $FAINT; }
QMenu::icon, QMenu::indicator { left: 5px; }
QMenu::separator { height: 1px; background: $GRID; margin: 4px 6px; }
QToolBar { background: $WINDOW; border: none; border-bottom: 1px solid $BORDER; padding: 0 8px 3px; spacing: 3px; }
QToolBar::separator { background: $BORDER; width: 1px; margin: 6px 5px; }
QStatusBar { background: $WINDOW; border-top: 1px solid $BORDER; color: $MUTED; }
QStatusBar::item { border: none; }
QSplitter::handle { background: $BORDER; }
QSplitter::handle:hover { background: $ACCENT; }

QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
QPushButton { background: $SURFACE; border: 1px solid $BORDER; border-radius: 6px; padding: 5px 13px; outline: 0; }
QPushButton:hover, QToolButton:hover { background: $HOVER; }
QPushButton:pressed, QPushButton:checked, QToolButton:pressed, QToolButton:checked { background: $SELECTION; }
QPushButton:focus, QToolButton:focus { border-color: $ACCENT; }
QToolButton { background: transparent; border: 1px solid transparent; border-radius: 5px; padding: 3px; }
QToolButton::menu-indicator { image: none; }
QPushButton[kind="primary"], QToolButton[kind="primary"], QPushButton:default {
    background: $ACCENT; color: $ON_ACCENT; border-color: $ACCENT; font-weight: 600; }
QToolButton[kind="primary"] { padding: 3px 2px 3px 6px; }
QPushButton[kind="primary"]:focus, QPushButton:default:focus { border-color: $TEXT; }
QPushButton:disabled, QToolButton[kind="primary"]:disabled { background: $HOVER; color: $FAINT; border-color: $HOVER; }
QPushButton[kind="link"] { background: transparent; border-color: transparent; color: $ACCENT; padding: 3px 4px;
    text-align: left; font-weight: 400; }
QPushButton[kind="link"]:hover, QPushButton[kind="link"]:focus { background: $HOVER; }
QPushButton[kind="link"]:disabled { color: $FAINT; }
QPushButton[kind="card"] { border-radius: 8px; text-align: left; padding: 0; }
QPushButton[kind="card"]:hover { background: $SURFACE; border-color: $ACCENT; }
QPushButton[kind="section"] { background: transparent; border: none; border-radius: 0; padding: 8px 8px;
    text-align: left; font-weight: 600; }
QPushButton[kind="subsection"] { background: transparent; border: none; border-radius: 0; padding: 5px 12px;
    text-align: left; color: $MUTED; }
QPushButton[kind="subsection"]:hover, QPushButton[kind="subsection"]:focus { color: $ACCENT; }
QPushButton[kind="section"]:hover, QPushButton[kind="section"]:focus { background: $HOVER; }

QLineEdit, QAbstractSpinBox, QComboBox, QPlainTextEdit { background: $SURFACE; border: 1px solid $BORDER;
    border-radius: 5px; padding: 3px 5px; selection-background-color: $ACCENT; selection-color: $ON_ACCENT; }
QLineEdit:focus, QAbstractSpinBox:focus, QComboBox:focus, QPlainTextEdit:focus { border-color: $ACCENT; }
QLineEdit:disabled, QAbstractSpinBox:disabled, QComboBox:disabled { background: $WINDOW; color: $FAINT; }
QLineEdit[kind="invalid"] { border-color: $ERROR; background: $ERROR_FILL; }
QLineEdit[kind="blamed"] { border-color: $WARNING; background: $WARNING_FILL; placeholder-text-color: $WARNING; }
QLineEdit[kind="varies"] { placeholder-text-color: $ACCENT; }
QAbstractItemView QLineEdit { border: 2px solid $ACCENT; border-radius: 0; padding: 0 2px; }
QComboBox { combobox-popup: 0; }
QComboBox::drop-down, QDateEdit::drop-down { border: none; width: 20px; }
QAbstractSpinBox::up-button, QAbstractSpinBox::down-button { border: none; width: 18px; }
QComboBox::down-arrow, QAbstractSpinBox::down-arrow { image: url("$icons/arrow-down.svg"); width: 11px; height: 11px; }
QAbstractSpinBox::up-arrow { image: url("$icons/arrow-up.svg"); width: 11px; height: 11px; }
QComboBox QAbstractItemView { border: 1px solid $BORDER; selection-background-color: $SELECTION;
    selection-color: $TEXT; }
QComboBox QAbstractItemView::item { padding: 4px 3px; }
QComboBox QAbstractItemView::item:selected { background: $SELECTION; color: $TEXT; }
QCheckBox, QRadioButton { spacing: 7px; }
QCheckBox::indicator, QRadioButton::indicator, QAbstractItemView::indicator { width: 14px; height: 14px;
    border: 1px solid $FAINT; border-radius: 4px; background: $SURFACE; }
QRadioButton::indicator { border-radius: 8px; }
QCheckBox::indicator:focus, QCheckBox::indicator:hover, QRadioButton::indicator:focus { border-color: $ACCENT; }
QCheckBox::indicator:checked, QRadioButton::indicator:checked, QAbstractItemView::indicator:checked {
    background: $tick; border-color: $tick; image: url("$icons/tick.svg"); }
QCheckBox::indicator:indeterminate { background: $FAINT; }
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled { background: $HOVER; border-color: $BORDER; }
QSlider::groove:horizontal { height: 4px; background: $BORDER; border-radius: 2px; }
QSlider::sub-page:horizontal { background: $ACCENT; border-radius: 2px; }
QSlider::handle:horizontal { background: $SURFACE; border: 2px solid $ACCENT; width: 10px; margin: -5px 0;
    border-radius: 7px; }
QSlider::sub-page:horizontal:disabled { background: $FAINT; }
QSlider::handle:horizontal:disabled { border-color: $FAINT; }
QProgressBar { background: $BORDER; border: none; border-radius: 3px; max-height: 6px; color: transparent; }
QProgressBar::chunk { background: $ACCENT; border-radius: 3px; }

QTabWidget::pane { border: none; border-top: 1px solid $BORDER; }
QTabWidget::tab-bar { left: 8px; }
QTabBar { qproperty-drawBase: 0; outline: 0; }
QTabBar::tab { background: transparent; color: $MUTED; padding: 7px 12px; border-bottom: 2px solid transparent; }
QTabBar[kind="narrow"]::tab { padding: 7px 9px; }
QTabBar::tab:hover { color: $TEXT; }
QTabBar::tab:selected { color: $ACCENT; border-bottom-color: $ACCENT; }
QScrollArea, QTextBrowser { border: none; }
QTableView, QTreeView { border: none; background: $SURFACE; gridline-color: $GRID; outline: 0;
    selection-background-color: $SELECTION; selection-color: $TEXT; }
QTableView[kind="boxed"] { border: 1px solid $BORDER; }
QHeaderView { background: $SUNKEN; }
QHeaderView::section, QTableCornerButton::section { background: $SUNKEN; color: $MUTED; border: none;
    border-bottom: 1px solid $BORDER; border-right: 1px solid $GRID; padding: 3px 6px; }
QListView[kind="sidebar"], QTableView[kind="sidebar"] { background: transparent; border: none; outline: 0; }
QListView[kind="sidebar"]::item { padding: 5px 6px; border-radius: 5px; }
QListView[kind="sidebar"]::item:hover { background: $HOVER; }
QListView[kind="sidebar"]::item:selected { background: $SELECTION; color: $TEXT; }
QScrollBar { background: transparent; border: none; }
QScrollBar:vertical { width: 11px; }
QScrollBar:horizontal { height: 11px; }
QScrollBar::handle { background: $BORDER; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $FAINT; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page, QAbstractScrollArea::corner { background: transparent; border: none; }
""")


def style_sheet(dark: bool, font_size: float) -> str:
    sizes = {"title": font_size * 2, "figure": font_size * 1.6, "caption": font_size * 0.92}
    return _RULES.substitute(
        {role.name: role.value[dark] for role in Role},
        icons=FOLDER.as_posix(),
        tick=Role.ACCENT.value[0],  # The tick is white in both themes.
        **{name: f"{size:.1f}" for name, size in sizes.items()},
    )
