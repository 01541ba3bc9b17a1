"""Reports and charts for the command line, which may have no screen."""

import sys
from functools import cache

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QFont, QFontDatabase, QGuiApplication, QPainter

from lotwise.files.reports.report import Report
from lotwise.model import InputError
from lotwise_gui.exchange.pictures import picture
from lotwise_gui.exchange.printed import contents, pages
from lotwise_gui.exchange.printed.canvas import PageCanvas, ink
from lotwise_gui.theme.colours import Role

_FAMILIES = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial", "DejaVu Sans")
_WIDTH, _MARGIN = 620, 18


def report_pdf(report: Report, paper: str) -> bytes:
    _application()
    return pages.pdf(report, paper)


def chart_picture(report: Report, item: int | None, kind: str) -> bytes:
    _application()
    stack = contents.cost_chart(report) if item is None else contents.item_chart(report, report.item(item), 260)
    size = QSize(_WIDTH, round(sum(block.height for block in stack)) + _MARGIN)

    def paint(painter: QPainter) -> None:
        pages.draw_stack(PageCanvas(painter), QRectF(_MARGIN, 0, _WIDTH - 2 * _MARGIN, size.height()), stack)

    return picture(size, ink(Role.SURFACE), paint, kind)


@cache
def _application() -> object:
    if running := QGuiApplication.instance():
        return running
    # On Windows the offscreen platform finds no fonts, and the native one needs no screen.
    application = QGuiApplication(["lotwise", "-platform", "windows" if sys.platform == "win32" else "offscreen"])
    if not (installed := QFontDatabase.families()):
        raise InputError("This computer has no fonts to write with. Install some, such as the package fonts-dejavu.")
    if family := next((family for family in _FAMILIES if family in installed), None):
        application.setFont(QFont(family))
    return application
