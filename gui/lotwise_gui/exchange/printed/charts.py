"""The report's charts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from lotwise.files.reports.report import ItemFigures, Report
from lotwise.model import Floats
from lotwise.model.precision import ROUNDING
from lotwise_gui import formatting
from lotwise_gui.exchange.printed.canvas import CENTRE, RIGHT, PageCanvas, ink, text_width
from lotwise_gui.formatting import with_cents
from lotwise_gui.theme.colours import Role

BAR_ROW = 17
_MOST_BARS = 400
_SMALL = 7.5


@dataclass(frozen=True, eq=False)
class Series:
    title: str
    values: Floats
    role: Role
    is_line: bool = False


def plan_series(figures: ItemFigures) -> list[Series]:
    rare = (
        Series("Waste", figures.waste, Role.WASTE),
        Series("Lost sales", figures.lost, Role.LOST),
        Series("Waiting demand", figures.backlog, Role.BACKLOG, is_line=True),
    )
    return [
        Series("Demand", figures.demand, Role.DEMAND),
        Series("Orders arriving", figures.arrivals, Role.ORDERS),
        Series("Closing stock", figures.stock, Role.STOCK, is_line=True),
        *(series for series in rare if series.values.max() > ROUNDING),
    ]


def draw_period_chart(canvas: PageCanvas, area: QRectF, report: Report, plotted: Sequence[Series]) -> None:
    """Draws series by period. Over a very long horizon, each bar shows the highest of several periods."""
    stride = math.ceil(report.scenario.horizon / _MOST_BARS)
    heights = [np.maximum.reduceat(series.values, np.arange(0, len(series.values), stride)) for series in plotted]
    plot = area.adjusted(30, 20, 0, -16)
    top = _draw_scale(canvas, plot, max(float(values.max()) for values in heights))
    slot = plot.width() / len(heights[0])
    bars = [series for series in plotted if not series.is_line]
    width = min(22.0, 0.76 * slot / len(bars))
    for series, values in sorted(zip(plotted, heights, strict=True), key=lambda pair: pair[0].is_line):
        points = [
            QPointF(plot.left() + (period + 0.5) * slot, plot.bottom() - value / top * plot.height())
            for period, value in enumerate(values.tolist())
        ]
        if series.is_line:
            canvas.line(points, ink(series.role), 1.3 if slot > 4 else 0.7)
            for point in points if slot > 14 else ():
                canvas.dot(point, ink(series.role), 1.9)
            continue
        offset = (bars.index(series) - len(bars) / 2) * width
        for point in points:
            if (height := plot.bottom() - point.y()) > 0.01:
                canvas.box(QRectF(point.x() + offset, point.y(), width * 0.94, height), ink(series.role))
    periods = range(0, report.scenario.horizon, stride)
    _draw_periods(canvas, plot, [report.scenario.period_label(period) for period in periods])
    _draw_legend(canvas, QPointF(plot.left(), area.top()), plotted)


def _draw_scale(canvas: PageCanvas, plot: QRectF, highest: float) -> float:
    """Draws the y axis with its grid lines, and returns the round value at its top."""
    highest = highest if highest > ROUNDING else 1.0
    magnitude = 10 ** math.floor(math.log10(highest / 4))
    step = next(factor * magnitude for factor in (1, 2, 5, 10) if 5 * factor * magnitude >= highest)
    ticks = math.ceil(highest / step - ROUNDING)
    for tick in range(ticks + 1):
        y = plot.bottom() - tick / ticks * plot.height()
        canvas.rule(plot.left(), plot.right(), y, Role.GRID if tick else Role.FAINT)
        canvas.text(QRectF(plot.left() - 34, y - 6, 29, 12), formatting.compact(tick * step), _SMALL, Role.MUTED, RIGHT)
    return float(ticks * step)


def _draw_periods(canvas: PageCanvas, plot: QRectF, labels: Sequence[str]) -> None:
    slot = plot.width() / len(labels)
    room = min(90.0, max(text_width(label, _SMALL) for label in labels) + 8)
    for period in range(0, len(labels), math.ceil(room / slot)):
        box = QRectF(plot.left() + (period + 0.5) * slot - room / 2, plot.bottom() + 3, room, 12)
        if box.right() <= plot.right() + 10:
            canvas.text(box, labels[period], _SMALL, Role.MUTED, CENTRE)


def _draw_legend(canvas: PageCanvas, corner: QPointF, plotted: Sequence[Series]) -> None:
    x, y = corner.x(), corner.y()
    for series in plotted if len(plotted) > 1 else ():
        canvas.box(QRectF(x, y + 5, 9, 2) if series.is_line else QRectF(x, y + 2.5, 9, 7), ink(series.role), 1)
        width = text_width(series.title, _SMALL)
        canvas.text(QRectF(x + 13, y, width + 2, 12), series.title, _SMALL, Role.MUTED)
        x += width + 25


def draw_shares(canvas: PageCanvas, area: QRectF, amounts: Mapping[str, float], total: float) -> None:
    """Draws a bar for each amount, with its share of `total`."""
    names = min(170.0, max([90.0, *(text_width(name, 8.5) + 12 for name in amounts)]))
    room, largest = area.width() - names - 125, max(amounts.values(), default=0) or 1
    for position, (name, amount) in enumerate(amounts.items()):
        y = area.top() + position * BAR_ROW
        canvas.text(QRectF(area.left(), y, names - 8, BAR_ROW), name)
        canvas.box(QRectF(area.left() + names, y + 4, max(1.0, room * amount / largest), 9), ink(Role.ORDERS), 2)
        canvas.text(QRectF(area.right() - 122, y, 78, BAR_ROW), with_cents(amount), align=RIGHT)
        share = formatting.percent(amount / total if total else 0, decimals=1 if amount < total / 100 else 0)
        canvas.text(QRectF(area.right() - 42, y, 42, BAR_ROW), share, role=Role.MUTED, align=RIGHT)
