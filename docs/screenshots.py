"""Redraws the manual's pictures in docs/images, from the examples: python docs/screenshots.py"""

import os
import sys
import tempfile
from collections.abc import Callable
from datetime import date, timedelta
from pathlib import Path

import numpy as np
from PySide6.QtCore import QLocale
from PySide6.QtGui import QFont, QImage
from PySide6.QtWidgets import QApplication, QWidget

from lotwise.files.project import Project
from lotwise.model import Scenario, clock
from lotwise_gui import app, settings
from lotwise_gui.document import Selection
from lotwise_gui.main_window import MainWindow
from lotwise_gui.self_test.checks import wait_until
from lotwise_gui.startup.application import start_application
from lotwise_resources.examples import EXAMPLES

IMAGES = Path(__file__).with_name("images")
MONDAY = date(2027, 3, 1)


def settle(window: MainWindow) -> None:
    QApplication.processEvents()
    wait_until(lambda: not window.solver.busy)
    if window.document.result.audit:
        wait_until(lambda: (found := window.savings.baseline) and found.scenario is window.document.scenario)
    QApplication.processEvents()


def open_example(window: MainWindow, key: str, tab: str = "Plan") -> QWidget:
    window.files.open_example(next(example for example in EXAMPLES if example.key == key))
    window.banners.hide("example")
    settle(window)
    return window.show_tab(tab)


def middle(window: MainWindow) -> QWidget:
    return window.desk.widget(1)


def whole_window(window: MainWindow) -> QWidget:
    open_example(window, "first-plan")
    window.document.select(Selection(period=8, lot=8))
    return window


def own_plan(window: MainWindow) -> QWidget:
    open_example(window, "first-plan")
    orders = window.document.best.plan.orders.copy()
    orders[0, 7], orders[0, 6] = 48, 16
    window.document.set_own_orders(orders, "Change orders")
    return middle(window)


def compare(window: MainWindow) -> QWidget:
    view = open_example(window, "dairy-shelf", "Compare")
    view.kind.buttons[1].click()
    wait_until(lambda: not view.runner.busy)
    return middle(window)


def flow(window: MainWindow) -> QWidget:
    open_example(window, "back-room", "Flow")
    return middle(window)


def no_plan(window: MainWindow) -> QWidget:
    open_example(window, "shared-line")
    window.document.edit(("resources", 0, "capacity"), 20, "Change capacity")
    settle(window)
    return window.banners.widget


def _drug(name: str, demand: float, stock: object, supplier: str, lead_time: int, **fields: object) -> object:
    source = {"name": supplier, "cost": {"fixed": 12}, "lead_time": lead_time}
    return {
        "name": name,
        "demand": demand,
        "opening_stock": stock,
        "holding_cost": 0.4,
        "suppliers": [source],
        **fields,
    }


def to_do(window: MainWindow) -> QWidget:
    late = {"quantity": 30, "arrives": 2, "supplier": "Cold Chain", "due": "2027-02-24", "overdue": True}
    items = [
        _drug("Amoxicillin 500 mg", 42, 36, "Wholesaler", 1),
        _drug("Flu vaccine", 6, [{"quantity": 32, "shelf_life": 3}], "Cold Chain", 2),
        _drug("Ibuprofen 400 mg", 55, 20, "Wholesaler", 0, safety_stock=15),
        _drug("Insulin pens", 12, [{"quantity": 14}, late], "Cold Chain", 1),
        _drug("Metformin 850 mg", 38, 12, "Wholesaler", 0),
        _drug("Zinc tablets", 3, 60, "Wholesaler", 1),
    ]
    weeks = {"periods": 8, "period_unit": "week", "start": str(MONDAY), "best_effort": True}
    clock.today = lambda: MONDAY
    window.document.open(Project((Scenario.from_json({"name": "Pharmacy", **weeks, "items": items}),)))
    settle(window)
    window.show_tab("To do").table.selectRow(1)
    return middle(window)


def move_on(window: MainWindow) -> QWidget:
    to_do(window)
    window.commands["place"].trigger()
    clock.today = lambda: MONDAY + timedelta(weeks=1)
    dialog = window.week.move_on()
    dialog.resize(1000, 400)
    wait_until(lambda: dialog.draft)
    dialog.deliveries.deliveries.toggle([1, 2])
    dialog.counts.counts.enter_by_name([["Flu vaccine", "26"], ["Ibuprofen 400 mg", "11"], ["Zinc tablets", "58"]])
    dialog.confirm_discard = lambda: True
    return dialog


PICTURES: dict[str, Callable[[MainWindow], QWidget]] = {
    "window": whole_window,
    "own-plan": own_plan,
    "compare": compare,
    "flow": flow,
    "no-plan": no_plan,
    "to-do": to_do,
    "move-on": move_on,
}


def save(widget: QWidget, path: Path) -> None:
    """In its 256 commonest colours, which makes the file much smaller."""
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_ARGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    palette = colours[np.argsort(-counts)[:256]].tolist()
    if not image.convertToFormat(QImage.Format.Format_Indexed8, palette).save(str(path), quality=0):
        sys.exit(f"{path} could not be written.")
    print(path.name)


def main() -> int:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["QT_SCALE_FACTOR"] = "2"
    font = start_application().font()
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    QApplication.setFont(font)
    QLocale.setDefault(QLocale("en_GB"))
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, settings.kept_in(Path(scratch)):
        window = MainWindow()
        window.build()
        window.files.ask_to_save = lambda: False
        window.set_theme("light")
        window.resize(1280, 720)
        window.show()
        for name, stage in PICTURES.items():
            widget = stage(window)
            settle(window)
            save(widget, IMAGES / f"{name}.png")
        window.close()
    return app.leave(0)


if __name__ == "__main__":
    sys.exit(main())
