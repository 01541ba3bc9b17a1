"""Small live plots of a cost curve and of a market, for the selected period."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from lotwise.model import Curve, Floats, Market, value_in
from lotwise.model.cost_curve import CostCurve
from lotwise.model.precision import ROUNDING
from lotwise_gui import theme
from lotwise_gui.editors import rows
from lotwise_gui.editors.row_widget import Binding, RowWidget
from lotwise_gui.formatting import compact
from lotwise_gui.theme import Role

Align = Qt.AlignmentFlag
SAMPLES = 240


@dataclass(frozen=True, eq=False)
class PlotLine:
    title: str
    role: Role
    y: Floats


@dataclass(frozen=True, eq=False)
class Sales:
    """Holds the units sold and the revenue, at prices from 0 to where nothing more sells."""

    prices: Floats
    units: Floats
    revenue: Floats


def market_sales(market: Market, period: int) -> Sales:
    if market.segments:
        paid, units = np.array([[value_in(s.price, period), value_in(s.quantity, period)] for s in market.segments]).T
        prices = np.linspace(0, 1.1 * paid.max() or 1, SAMPLES)
        served = prices[:, None] <= paid
        return Sales(prices, served @ units, served @ (paid * units))  # Each segment pays its own price.
    most, slope = value_in(market.max_demand, period), value_in(market.slope, period)
    prices = np.linspace(0, (most / slope if slope else value_in(market.max_price, period)) or 1, SAMPLES)
    units = np.maximum(most - slope * prices, 0)
    return Sales(prices, units, prices * units)


class Sketch(QWidget):
    """Plots one or two lines, each on its own scale from 0: the first on the left and the second on the right."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(132)
        self.x_title, self.x_values = "", np.zeros(0)
        self.lines: tuple[PlotLine, ...] = ()

    def plot(self, x_title: str, x_values: Floats, *lines: PlotLine) -> None:
        self.x_title, self.x_values, self.lines = x_title, x_values, lines
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        card = QRectF(self.rect()).adjusted(0.5, 2.5, -24.5, -2.5)
        words, area = card.adjusted(10, 5, -10, -4), card.adjusted(10, 26, -10, -22)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.colour(Role.BORDER))
            painter.setBrush(theme.colour(Role.SURFACE))
            painter.drawRoundedRect(card, 5, 5)
            painter.drawPolyline([area.topLeft(), area.bottomLeft(), area.bottomRight()])
            font = painter.font()
            font.setPointSizeF(0.88 * font.pointSizeF())
            painter.setFont(font)
            widest = float(self.x_values.max(initial=ROUNDING))
            painter.setPen(theme.colour(Role.MUTED))
            marks = {Align.AlignLeft: "0", Align.AlignHCenter: self.x_title, Align.AlignRight: compact(widest)}
            for side, text in marks.items():
                painter.drawText(words, side | Align.AlignBottom, text)
            for line, side in zip(self.lines, (Align.AlignLeft, Align.AlignRight), strict=False):
                highest = float(line.y.max())
                x = area.left() + area.width() * self.x_values / widest
                y = area.bottom() - area.height() * line.y / (highest or 1)
                painter.setPen(QPen(theme.colour(line.role), 1.8))
                painter.drawPolyline(QPolygonF(list(map(QPointF, x.tolist(), y.tolist()))))
                painter.drawText(words, side | Align.AlignTop, f"{line.title}, max {compact(highest)}")


class _PlotRow(RowWidget):
    def __init__(self, binding: Binding, row: rows.FormRow) -> None:
        super().__init__(binding)
        self._path, self.sketch = row.path, Sketch()
        self.add_line(self.sketch)

    def _period(self) -> int:
        return min(self.binding.document.selection.period or 0, self.binding.document.scenario.horizon - 1)

    def _titled(self, axis: str, varies: bool) -> str:
        return f"{axis} in {self.binding.document.scenario.period_name(self._period())}" if varies else axis


class CurvePlotRow(_PlotRow):
    def refresh(self) -> None:
        curve: Curve = self.binding.value(self._path)
        largest = curve.last_point if curve.points else 1.5 * curve.starts[-1]
        quantities = np.linspace(ROUNDING, largest or 100, SAMPLES)  # Not from 0, which has no fixed charge.
        prices = CostCurve(curve, self.binding.document.scenario.horizon)
        costs = PlotLine("Total cost", Role.ORDERS, prices.cost(self._period(), quantities))
        self.sketch.plot(self._titled("Quantity", bool(curve.series_lengths)), quantities, costs)


class MarketPlotRow(_PlotRow):
    def refresh(self) -> None:
        market: Market = self.binding.value(self._path)
        sales = market_sales(market, self._period())
        lines = PlotLine("Demand", Role.ORDERS, sales.units), PlotLine("Revenue", Role.PRICE, sales.revenue)
        self.sketch.plot(self._titled("Price", bool(market.series_lengths)), sales.prices, *lines)
