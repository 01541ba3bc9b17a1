"""The checks of the self-test, which drive a real window."""

import random
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEventLoop, QTimer

from lotwise.files.project import Project, load
from lotwise.files.reports.report import Report
from lotwise.model import Scenario, clock
from lotwise.model.precision import ROUNDING
from lotwise.result import Options, Status
from lotwise.week.count import on_hand, on_order
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.main_window import MainWindow
from lotwise_resources.examples import EXAMPLES

SOLVE_SECONDS = 20


class CheckFailed(Exception):
    pass


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckFailed(otherwise)


def wait_until(condition: Callable[[], object], seconds: float = 3 * SOLVE_SECONDS) -> None:
    """Runs the event loop until the condition holds, then delivers what is queued, such as a redraw."""

    deadline = time.monotonic() + seconds
    while not condition():
        expect(time.monotonic() < deadline, f"still waiting after {seconds:g} seconds")
        loop = QEventLoop()
        QTimer.singleShot(10, loop.quit)
        loop.exec()
    QCoreApplication.processEvents()


def the_window_opens(window: MainWindow, folder: Path) -> None:
    wait_until(lambda: window.windowHandle().isExposed())
    expect(not window.windowIcon().pixmap(32).isNull(), "the icon cannot be drawn")


def every_example_is_solved(window: MainWindow, folder: Path) -> None:
    for example in EXAMPLES:
        window.files.open_example(example)
        expect(window.document.title == example.title, f"{example.title} does not open")
        for position, scenario in enumerate(window.document.scenarios):
            window.document.go_to(scenario=position)
            wait_until(lambda: not window.solver.busy)
            result = window.document.result
            solved = result and result.status in (Status.OPTIMAL, Status.FEASIBLE) and window.document.shown
            expect(solved, f"{example.title}, {scenario.name}: no plan. {(result and result.message) or ''}")


def the_general_model_is_solved_in_a_worker(window: MainWindow, folder: Path) -> None:
    from lotwise.engine import workers
    from lotwise.solving import solve

    scenario = load(EXAMPLES[0].path).scenarios[0]
    workers.shut_down()  # So that a new process has to start.
    result = wait_for(lambda: solve(scenario, Options(method="milp", time_limit=3 * SOLVE_SECONDS)))
    expect(result.status == Status.OPTIMAL, f"it is {result.status}. {result.message or ''}")
    expect(abs((result.cost or 0) - (solve(scenario).cost or 0)) < 1e-3, "its optimum differs from the recursion's")


def _crowded_line() -> Scenario:
    """Returns a scenario in which a plan is found quickly, but cannot be proven best in seconds."""
    draw = random.Random(1).randint
    items = []
    for number in range(20):
        demand, holding = [draw(0, 180) for _ in range(30)], draw(1, 5)
        fixed, setup = draw(400, 2000), draw(20, 90)
        line = {"name": "Line", "cost": {"fixed": fixed}, "uses": {"Line": {"setup": setup, "unit": 1}}}
        costs = {"holding_cost": holding, "lost_sale_cost": 500}
        items.append({"name": f"Item {number + 1}", "demand": demand, **costs, "suppliers": [line]})
    resources = [{"name": "Line", "capacity": 2200}]
    return Scenario.from_json({"name": "Crowded", "periods": 30, "items": items, "resources": resources})


def stop_keeps_the_best_plan(window: MainWindow, folder: Path) -> None:
    document = window.document
    document.open(Project(scenarios=(_crowded_line(),)))
    wait_until(lambda: document.result and document.result.audit)
    expect(window.solver.busy, "the solve was over before it could be stopped")
    window.commands["stop"].trigger()
    wait_until(lambda: not window.solver.busy, seconds=10)
    expect(document.result and document.result.status == Status.FEASIBLE and document.shown, "the plan is gone")


def every_view_is_drawn(window: MainWindow, folder: Path) -> None:
    for title in reversed(window.desk.tabs.titles):
        expect(not window.show_tab(title).grab().isNull(), f"the view {title} is empty")


def a_project_is_saved_and_reopened(window: MainWindow, folder: Path) -> None:
    document, path = window.document, folder / "Self-test é.lotwise"
    window.files.open_example(EXAMPLES[0])
    wait_until(lambda: not window.solver.busy)
    scenarios, cost = document.scenarios, document.result and document.result.cost
    expect(window.files.write(path), "it cannot be saved")
    window.files.new()
    expect(window.files.open_path(path), "it cannot be opened again")
    expect(document.scenarios == scenarios, "its inputs have changed")
    found = document.result and document.result.cost
    expect(cost and found and abs(found - cost) <= ROUNDING * cost, "its plan has changed")


def orders_are_placed_and_the_plan_moves_on(window: MainWindow, folder: Path) -> None:
    document, supplier = window.document, {"name": "Wholesaler", "lead_time": 1}
    item = {"name": "Aspirin", "demand": 40, "opening_stock": 45, "holding_cost": 1, "suppliers": [supplier]}
    stated = {"name": "Week", "periods": 4, "period_unit": "week", "start": str(clock.today()), "items": [item]}
    document.open(Project(scenarios=(Scenario.from_json(stated),)))
    wait_until(lambda: document.result and not window.solver.busy)
    window.commands["place"].trigger()
    dialog = window.week.move_on()
    wait_until(lambda: dialog.draft)
    dialog.accept()
    wait_until(lambda: not window.solver.busy)
    stock = (on_hand(document.item), on_order(document.item))
    document.close()  # Or the next check would be asked to save it.
    expect(stock == (5, 35), f"on hand and on order are {stock}")


def _report_of_first_example(window: MainWindow) -> Report:

    window.files.open_example(EXAMPLES[0])
    wait_until(lambda: window.document.result and not window.solver.busy)
    assert window.document.result
    return Report.of_result(window.document.result)


def a_workbook_is_exported_and_imported(window: MainWindow, folder: Path) -> None:
    from lotwise.files.reports.workbook import workbook

    report, path = _report_of_first_example(window), folder / "Self-test.xlsx"
    path.write_bytes(workbook(report))
    dialog = window.imports.from_file(path)
    wait_until(lambda: not dialog.runner.busy)
    attempt = dialog.attempt
    dialog.reject()
    demand = attempt.imported and [item.demand for item in attempt.imported.scenario.items]
    expect(demand == [item.demand for item in report.scenario.items], f"its demand differs. {attempt.problem or ''}")


def a_report_is_exported_as_pdf(window: MainWindow, folder: Path) -> None:
    from PySide6.QtPrintSupport import QPrinter  # noqa: F401 - printing needs it, and an installer could lack it

    from lotwise_gui.exchange.printed.pages import pdf

    expect(pdf(_report_of_first_example(window)).startswith(b"%PDF"), "it is no PDF")


def help_is_there(window: MainWindow, folder: Path) -> None:
    from lotwise_gui.dialogs.help import help_pages

    expect(help_pages(), "there are no help pages")


CHECKS: list[Callable[[MainWindow, Path], None]] = [
    the_window_opens,
    every_example_is_solved,
    every_view_is_drawn,
    the_general_model_is_solved_in_a_worker,
    stop_keeps_the_best_plan,
    a_project_is_saved_and_reopened,
    orders_are_placed_and_the_plan_moves_on,
    a_workbook_is_exported_and_imported,
    a_report_is_exported_as_pdf,
    help_is_there,
]
"""Each check gets the window and a scratch folder, and raises if something is wrong. Its name is printed."""


def passes(check: Callable[[MainWindow, Path], None], window: MainWindow, folder: Path) -> bool:
    faults: list[BaseException] = []
    hook, sys.excepthook = sys.excepthook, lambda kind, error, trace: faults.append(error)  # Errors in slots go here.
    try:
        check(window, folder)
    except Exception as error:
        faults.append(error)
    finally:
        sys.excepthook = hook
    print(f"{'FAILED' if faults else 'ok':7}{check.__name__.replace('_', ' ')}", flush=True)
    for fault in faults:
        print(fault if isinstance(fault, CheckFailed) else "".join(traceback.format_exception(fault)), file=sys.stderr)
    return not faults
