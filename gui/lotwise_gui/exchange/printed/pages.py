"""Stacks the report's blocks into pages, and draws them on a printer or into a PDF."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QBuffer, QDate, QIODevice, QLocale, QMarginsF, QRectF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter

from lotwise.files.reports.report import Report
from lotwise.files.tables.choices import Progress, unwatched
from lotwise_gui.exchange.printed.blocks import PageBlock
from lotwise_gui.exchange.printed.canvas import RIGHT, PageCanvas
from lotwise_gui.exchange.printed.contents import contents
from lotwise_gui.theme.colours import Role

MARGIN = 44
_FOOTER = 22


def pdf(report: Report, paper: str = "a4", progress: Progress = unwatched) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(report.scenario.name)
    writer.setCreator("Lotwise")
    writer.setPageSize(QPageSize.PageSizeId.Letter if paper == "letter" else QPageSize.PageSizeId.A4)
    writer.setPageMargins(QMarginsF())
    draw_report(report, writer, progress)
    return bytes(buffer.data().data())


def draw_report(report: Report, device: QPagedPaintDevice, progress: Progress = unwatched) -> None:
    """Draws the pages in the device's page ranges, or all. Raises OSError if the device does not start."""
    layout, ranges = device.pageLayout(), device.pageRanges()
    printable = layout.paintRect(QPageLayout.Unit.Point)
    wanted = layout.fullRect(QPageLayout.Unit.Point).adjusted(MARGIN, MARGIN, -MARGIN, -MARGIN + 12)
    area = wanted.intersected(printable).translated(-printable.topLeft())
    pages = _paginated(contents(report, area.width()), area.height() - _FOOTER)
    numbers = [number for number in range(1, len(pages) + 1) if ranges.isEmpty() or ranges.contains(number)]
    painter = QPainter()
    if not painter.begin(device):
        raise OSError(0, "The printer did not start")
    try:
        painter.scale(device.logicalDpiX() / 72, device.logicalDpiY() / 72)
        canvas = PageCanvas(painter)
        for number in numbers:
            progress(number / len(pages))
            if number != numbers[0]:
                device.newPage()
            draw_stack(canvas, area, pages[number - 1])
            _draw_footer(canvas, area, report, f"Page {number} of {len(pages)}")
    finally:
        painter.end()


def draw_stack(canvas: PageCanvas, area: QRectF, stack: Sequence[PageBlock]) -> None:
    y = area.top()
    for block in stack:
        block.draw(canvas, QRectF(area.left(), y, area.width(), block.height))
        y += block.height


def _paginated(stream: Iterable[PageBlock], height: float) -> list[list[PageBlock]]:
    pages: list[list[PageBlock]] = [[]]
    group: list[PageBlock] = []
    for block in stream:
        group.append(block)
        if not block.stays_with_next:
            if pages[-1] and sum(other.height for other in (*pages[-1], *group)) > height:
                pages.append([group[0].continues] if group[0].continues else [])
            pages[-1] += group
            group = []
    return pages


def _draw_footer(canvas: PageCanvas, area: QRectF, report: Report, page: str) -> None:
    row = QRectF(area.left(), area.bottom() - 12, area.width(), 12)
    today = QLocale().toString(QDate.currentDate(), "d MMMM yyyy")
    canvas.text(row.adjusted(0, 0, -90, 0), f"Lotwise  ·  {today}  ·  {report.scenario.name}", 7.5, Role.MUTED)
    canvas.text(row, page, 7.5, Role.MUTED, RIGHT)
