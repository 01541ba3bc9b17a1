"""Driving the main window as a planner would."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from lotwise.files.project import Project
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.tables.period_grid import PeriodGrid


def settle(window):
    """Waits until the solve has ended and is drawn, and returns its result."""
    QApplication.processEvents()
    grids = window.findChildren(PeriodGrid)
    wait_until(lambda: not window.solver.busy and not any(grid.lagging for grid in grids))
    QApplication.processEvents()
    return window.document.result


def show(window, *scenarios):
    window.document.open(Project(scenarios=scenarios))
    return settle(window)


def click(widget, point=None):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())
    QApplication.processEvents()


def _strike(key, modifiers=Qt.KeyboardModifier.NoModifier):
    assert QApplication.focusWidget(), "nothing has the focus"
    QTest.keyClick(QApplication.focusWidget(), key, modifiers)


def press(key, modifiers=Qt.KeyboardModifier.NoModifier):
    _strike(key, modifiers)
    QApplication.processEvents()


def type_text(text):
    """Key by key into whatever has the focus, which may change on the way. A newline is Enter."""
    for character in text:
        _strike({"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(character, character))
    QApplication.processEvents()


def paste(text):
    QApplication.clipboard().setText(text)
    press(Qt.Key.Key_V, Qt.KeyboardModifier.ControlModifier)


def fill_in(box, text):
    box.setFocus()
    box.selectAll()
    _strike(Qt.Key.Key_Delete)
    type_text(f"{text}\n")


def click_cell(view, row, column):
    index = view.model().index(row, column)
    view.scrollTo(index)
    click(view.viewport(), view.visualRect(index).center())


def place_of(table, title):
    """The column of the item table that has this heading."""
    return [table.model.headerData(k, Qt.Orientation.Horizontal) for k in range(table.model.columnCount())].index(title)


def grid_rows(window):
    """The values of the grid's rows, by title."""
    return {row.title: list(row.values) for row in window.desk.grid.model.rows}


def key_figures(window):
    """The headline's value and caption, by the name of each figure that it has."""
    wait_until(lambda: not window.savings.busy)
    QApplication.processEvents()
    tiles = window.desk.headline.tiles
    return {name: (tile.figure.value, tile.figure.caption) for name, tile in tiles.items() if tile.figure}
