"""The Export menu, and Print."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QMargins, QObject, QRectF, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QPagedPaintDevice
from PySide6.QtWidgets import QGraphicsView, QWidget

from lotwise.files.atomic import write_atomically
from lotwise.files.reports.order_list import orders_csv
from lotwise.files.reports.report import Order, Report
from lotwise.files.tables.choices import Progress
from lotwise.model import InputError
from lotwise.model.errors import quoted
from lotwise_gui import theme
from lotwise_gui.background.progress import progress_of
from lotwise_gui.background.runner import Runner
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.background.waiting import wait_for
from lotwise_gui.document import Document
from lotwise_gui.exchange.csv_format import csv_format, csv_format_actions
from lotwise_gui.exchange.export_path import ask_for_path
from lotwise_gui.formatting import cause
from lotwise_gui.shell.actions import Action
from lotwise_gui.shell.activity import Activity
from lotwise_gui.shell.banners import Banners
from lotwise_gui.shell.status_line import StatusLine
from lotwise_gui.widgets.lazy_tabs import LazyTabs

_BORDER = QMargins(8, 14, 16, 10)
_LETTER_COUNTRIES = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)


class Exports(QObject):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        solver: BackgroundSolver,
        tabs: LazyTabs,
        folder: Callable[[], Path],
        banners: Banners,
        status: StatusLine,
    ) -> None:
        super().__init__(parent)
        self._parent, self._document, self._solver, self._tabs = parent, document, solver, tabs
        self._folder, self._banners, self._status = folder, banners, status
        self._tell = partial(banners.show, "export")

    def ask_for_path(self, name: str, kinds: tuple[str, ...]) -> Path | None:
        return ask_for_path(self._parent, self._folder(), name, kinds)

    def visible_chart(self) -> QWidget | None:
        """Returns the chart of the open tab, or None if it shows none."""
        from lotwise_gui.views.view import View

        return tab.visible_chart() if isinstance(tab := self._tabs.current_content, View) else None

    def actions(self) -> Iterator[Action]:
        export = partial(Action, group="export", submenu="&Export")
        yield export("export-orders", "&Order List (CSV)…", run=self.orders)
        yield export("export-workbook", "Excel &Workbook…", run=self.workbook, shortcut="Ctrl+E", icon="export")
        yield export("export-report", "PDF &Report…", run=self.report)
        yield export("export-chart", "&Chart as Picture…", run=self.chart)
        yield export("export-model", "&Model for Another Solver…", run=self.model)
        yield from csv_format_actions()
        yield Action("print", "&Print…", "print", self.print_report, QKeySequence.StandardKey.Print, "print")

    def orders(self) -> None:
        """Exports the order list. While the Orders tab is open, it has only the orders that the tab lists."""
        from lotwise_gui.views.orders.view import OrdersView

        tab = self._tabs.current_content
        wanted, scope = (tab.order_filter(), tab.narrowed_to()) if isinstance(tab, OrdersView) else (None, "")
        remark = f"It has only the orders for {scope}." if wanted else ""
        noun = f"orders {scope}".strip()  # So that next week's list does not replace this week's.
        self.some_orders(wanted, noun, remark)

    def some_orders(self, wanted: Callable[[Order], bool] | None, noun: str, remark: str) -> None:
        delimiter, mark = csv_format()
        self._export_plan(noun, "csv", lambda report, _: orders_csv(report, mark, wanted, delimiter), remark)

    def workbook(self) -> None:
        from lotwise.files.reports.workbook import workbook

        self._export_plan("plan", "xlsx", workbook)

    def report(self) -> None:
        from lotwise_gui.exchange.printed.pages import pdf

        paper = "letter" if QLocale().territory() in _LETTER_COUNTRIES else "a4"
        self._export_plan("report", "pdf", lambda report, progress: pdf(report, paper, progress))

    def chart(self) -> None:
        from lotwise_gui.exchange.pictures import picture

        chart, name = self.visible_chart(), f"{self._document.item.name} {self._tabs.current_title.lower()}"
        if not isinstance(chart, QGraphicsView):
            self._tell("This tab shows no chart. Open one that does, such as Plan or Costs.")
        elif path := self.ask_for_path(name, ("png", "svg")):
            area, kind = chart.rect(), "svg" if path.suffix.lower() == ".svg" else "png"
            background = theme.colour(theme.Role.SURFACE)
            size, target = area.size().grownBy(_BORDER), QRectF(area.translated(_BORDER.left(), _BORDER.top()))
            data = picture(size, background, lambda painter: chart.render(painter, target, area), kind)
            self._write(path, lambda _: data)

    def model(self) -> None:
        from lotwise.milp.general.export import caveats, model_file

        scenario = self._document.scenario
        if path := self.ask_for_path(f"{scenario.name} model", ("lp", "mps")):
            kind = "mps" if path.suffix.lower() == ".mps" else "lp"
            self._write(path, lambda _: model_file(scenario, kind), " ".join(caveats(scenario)))

    def print_report(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        if report := self._current_report():
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            printer.setDocName(report.scenario.name)
            dialog = QPrintDialog(printer, self._parent)
            if dialog.exec():
                self.print_on(printer, report)
            dialog.deleteLater()

    def print_on(self, printer: QPagedPaintDevice, report: Report) -> None:
        from lotwise_gui.exchange.printed.pages import draw_report

        try:
            wait_for(lambda: draw_report(report, printer))
        except OSError as error:
            self._tell(f"The report was not printed. {cause(error)}", "error")
        else:
            file = printer.outputFileName() if hasattr(printer, "outputFileName") else ""
            self._status.say(f"The report was {f'saved as {file}' if file else 'sent to the printer'}.")
            if report.omission:
                self._tell(report.omission, "warning")

    def _current_report(self) -> Report | None:
        """Returns a report of the plan on show, own orders included. Without a plan, a banner says why."""
        document, result, solver = self._document, self._document.current_result, self._solver
        self._banners.hide("export")
        # While the solver runs, an item without a plan may yet get one.
        settled = result if result and (result.plan is not None or not solver.busy) else None
        if settled and (report := Report.of_planned_items(settled, document.own_orders)):
            return report
        if solver.busy:
            self._tell("There is no plan for these inputs yet. Try again in a moment.")
        elif result:
            self._tell("The scenario has no plan to export.")
        else:
            self._tell("Solve first, so that the plan fits the inputs.", buttons={"Solve": solver.solve})
        return None

    def _export_plan(self, noun: str, kind: str, make: Callable[[Report, Progress], bytes], remark: str = "") -> None:
        report = self._current_report()
        if report and (path := self.ask_for_path(f"{report.scenario.name} {noun}", (kind,))):
            self._write(path, partial(make, report), f"{remark} {report.omission}".strip())

    def _write(self, path: Path, make: Callable[[Progress], bytes], remark: str = "") -> None:
        runner, name = Runner(self), quoted(path.name)
        if path == self._document.path:
            self._tell(f"{name} is the project itself. Choose another name.", "error")
            return
        activity = Activity(self._status, "Exporting", runner.cancel)

        def done(_: None) -> None:
            buttons = {"Open": partial(_open, path), "Show the Folder": partial(_open, path.parent)}
            self._tell(f"Exported {name}. {remark}".strip(), buttons=buttons)

        def failed(error: Exception) -> None:
            why = cause(error) if isinstance(error, OSError | InputError) else ""
            hint = " If it is open in another program, close it there." if isinstance(error, PermissionError) else ""
            self._tell(f"{name} was not exported. {why}{hint}", "error")

        def tidy_up(busy: bool) -> None:
            if not busy:
                activity.end()
                runner.deleteLater()

        runner.busy_changed.connect(tidy_up)
        runner.start(lambda job: _make_and_write(path, make, progress_of(job)), done, activity.show_percent, failed)


def _make_and_write(path: Path, make: Callable[[Progress], bytes], progress: Progress) -> None:
    data = make(progress)
    progress(1)  # The last moment at which Cancel leaves the old file alone.
    write_atomically(path, data)


def _open(path: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))
