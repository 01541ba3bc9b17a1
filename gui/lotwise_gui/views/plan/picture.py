"""What the plan chart shows, layer by layer."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor

from lotwise.model import Floats, Ints, expand
from lotwise.model.precision import ROUNDING
from lotwise.plan import tolerance_band
from lotwise_gui.document import Document
from lotwise_gui.document.shown_plan import on_order_by_period
from lotwise_gui.formatting import number
from lotwise_gui.theme import Role, colour, series_colour
from lotwise_gui.views.charting.canvas import BELOW, DASHED, DOTTED, ChartCanvas, blended, faded, pen
from lotwise_gui.views.charting.chart import STALE_OPACITY
from lotwise_gui.views.charting.legend import Key, LegendSymbol, draw_mark
from lotwise_gui.views.charting.period_chart import with_headroom
from lotwise_gui.views.plan.bars import EDGE, MIDDLE, Bar, Bars
from lotwise_gui.views.plan.snapping import price_breaks
from lotwise_gui.views.prices import draw_prices, prices_of, with_price_strip
from lotwise_gui.views.wording import missing_title, short_number

ROOMY_COLUMN = 14  # Pixels a period, from which the small marks are drawn.
MOST_SUPPLIER_KEYS = 4


@dataclass(frozen=True, eq=False)
class _Limit:
    text: str
    role: Role
    levels: Floats


class PlanPicture:
    def __init__(self, document: Document) -> None:
        self._document, self.shown, self.bars = document, document.shown, Bars.of(document)
        scenario, shown, item = document.scenario, self.shown, self.bars.item
        nothing = np.zeros(scenario.horizon)
        self._stock = shown.stock if shown else nothing
        self._back_room = shown.trace.back_room[0] if shown else nothing
        self._backlog = shown.trace.backlog[0] if shown else nothing
        self._waste = shown.trace.waste[0] if shown else nothing
        self._missing = shown.trace.undelivered[0] if shown and not shown.stale else nothing
        self._under = shown.trace.below_safety[0] if shown and not shown.stale else nothing
        self._over = shown.trace.above_max[0] if shown and not shown.stale else nothing
        self._on_order = on_order_by_period(item, scenario.horizon)
        self._waiting = np.append(sum(item.waiting), nothing[1:])
        self.prices = prices_of(shown) if shown else None
        band_of = (shown.scenario, shown.position) if shown and not shown.stale else (scenario, document.item_position)
        self._band = tolerance_band(*band_of) if scenario.fuzzy else nothing
        self._best = document.best.plan.orders if shown and shown.own and document.best else None
        self.broken: list[int] = []
        """A rule is broken in each of these periods."""
        safety = expand(item.safety_stock, scenario.horizon)
        safety[: item.first_arrival] = 0
        limits = (
            _Limit("Safety stock", Role.STOCK, np.where(safety > 0, safety, np.nan)),
            _Limit("Stock limit", Role.MUTED, expand(item.max_stock, scenario.horizon, np.nan)),
        )
        self._limits = [limit for limit in limits if np.isfinite(limit.levels).any()]

    def heights(self) -> tuple[float, float]:
        """Returns the y range of the whole horizon, so that scrolling does not change the scale."""
        bars = self.bars
        tallest = [bars.orders.max(), (bars.forecast + self._band).max(), (bars.demand + self._waiting).max()]
        tallest += [(self._stock + self._under).max(), self._on_order.max()]
        tallest += [] if self._best is None else [self._best.max()]
        headroom = (0.24 if self.broken else 0.16) + (0.14 if (bars.pins > 0).any() else 0)  # A pin lifts its label.
        return with_price_strip(with_headroom(max(tallest) or 90.0, self._backlog + self._waste, headroom), self.prices)

    def keys(self) -> list[Key]:
        bars, suppliers = self.bars, self.bars.item.suppliers
        demand = "Sales" if bars.item.market else "Planned demand" if self._band.any() else "Demand"
        names = [(index, supplier.name) for index, supplier in enumerate(suppliers)]
        if len(names) > MOST_SUPPLIER_KEYS:
            names = [(index, name) for index, name in names if bars.orders[index].any()][:MOST_SUPPLIER_KEYS]
        delayed = any(supplier.lead_time and row.any() for supplier, row in zip(suppliers, bars.orders, strict=True))
        placed = sum(supplier.placed for supplier in suppliers)
        offered = [
            (True, Key(demand, colour(Role.DEMAND))),
            (self._band.any(), Key("Tolerance band", colour(Role.TRANSFER), LegendSymbol.BAND)),
            (self._band.any(), Key("Forecast", colour(Role.TRANSFER), LegendSymbol.LINE)),
            *((True, Key(name if len(suppliers) > 1 else "Orders", series_colour(index))) for index, name in names),
            (delayed, Key("Arrival", colour(Role.ORDERS), LegendSymbol.ARROW)),
            (self._on_order.any(), Key("On order", colour(Role.ORDERS), LegendSymbol.BAND)),
            (self._best is not None, Key("Best plan", colour(Role.MUTED), LegendSymbol.OUTLINE)),
            (self.shown, Key("Total stock" if bars.item.back_room else "Stock", colour(Role.STOCK), LegendSymbol.AREA)),
            (self._back_room.any(), Key("In back room", colour(Role.BACK_ROOM), LegendSymbol.AREA)),
            (self._backlog.any() or self._waiting.any(), Key("Backlog", colour(Role.BACKLOG))),
            (self._waste.any(), Key("Waste", colour(Role.WASTE))),
            (self._missing.any(), Key(missing_title(bars.item), colour(Role.LOST))),
            (self._under.any(), Key("Under safety", colour(Role.WARNING), LegendSymbol.BAND)),
            (self._over.any(), Key("Over maximum", colour(Role.WARNING), LegendSymbol.BAND)),
            (self.prices is not None, Key("Price", colour(Role.PRICE), LegendSymbol.LINE)),
            *((True, Key(limit.text, colour(limit.role), LegendSymbol.DASHES)) for limit in self._limits),
            (np.isfinite(bars.pins).sum() > placed, Key("Pinned", colour(Role.TEXT), LegendSymbol.PIN)),
            (placed, Key("Placed", colour(Role.GOOD), LegendSymbol.TICK)),
            (self.broken, Key("Broken rule", colour(Role.ERROR, 0.5), LegendSymbol.BAND)),
        ]
        return [key for wanted, key in offered if wanted]

    def draw(self, canvas: ChartCanvas, periods: Ints) -> None:
        solved_opacity = STALE_OPACITY if self.shown and self.shown.stale else 1
        self._draw_backdrop(canvas, periods)
        canvas.painter.setOpacity(solved_opacity)
        self._draw_stock(canvas, periods)
        canvas.painter.setOpacity(1)
        self._draw_demand(canvas, periods)
        canvas.painter.setOpacity(solved_opacity)
        self._draw_orders(canvas, periods)
        self._draw_on_order(canvas, periods)
        if self.prices is not None:
            draw_prices(canvas, periods, self.prices)
        canvas.painter.setOpacity(1)
        self._draw_selection(canvas, periods)

    def _draw_backdrop(self, canvas: ChartCanvas, periods: Ints) -> None:
        frozen = self.bars.frozen
        if frozen > 1 or (frozen and len(self.bars.pins) > 1):
            end = min(frozen - 0.5, periods[-1] + 1)
            canvas.bars(periods[0] - 1, end, canvas.y.low, canvas.y.high, colour(Role.FAINT, 0.16))
            corner = QPointF(canvas.x(frozen - 0.5) - 3, canvas.area.top() + 2)
            canvas.label("Frozen", corner, colour(Role.MUTED), QPointF(1, 0))
        canvas.columns(np.intersect1d(self.broken, periods), colour(Role.ERROR, 0.1))

    def _draw_stock(self, canvas: ChartCanvas, periods: Ints) -> None:
        at, stock, room = periods.astype(float), self._stock[periods], self._back_room[periods]
        canvas.bars(at - 0.5, at + 0.5, room, stock, colour(Role.STOCK, 0.16))
        canvas.bars(at - 0.5, at + 0.5, 0, room, colour(Role.BACK_ROOM, 0.2))
        if self._under.any() or self._over.any():
            low, high = stock - self._over[periods], stock + self._under[periods]
            canvas.bars(at - 0.5, at + 0.5, low, high, colour(Role.WARNING, 0.25))
        if room.any():
            canvas.steps(at, room, pen(colour(Role.BACK_ROOM), 1.5))
        if self.shown:
            canvas.steps(at, stock, pen(colour(Role.STOCK), 1.5 if canvas.x.pixels_a_unit > 6 else 1))
        for limit in self._limits:
            canvas.steps(at, limit.levels[periods], pen(colour(limit.role), 1, DASHED))
        backlog, waste = self._backlog[periods], self._waste[periods]
        canvas.bars(at - EDGE, at + EDGE, -backlog, 0, colour(Role.BACKLOG))
        canvas.bars(at - EDGE, at + EDGE, -backlog - waste, -backlog, colour(Role.WASTE))

    def _draw_demand(self, canvas: ChartCanvas, periods: Ints) -> None:
        left, right, demand = periods - EDGE, periods - MIDDLE, self.bars.demand[periods]
        canvas.bars(left, right, 0, demand, colour(Role.DEMAND))
        owed = demand + self._waiting[periods]
        canvas.bars(left, right, demand, owed, colour(Role.BACKLOG))
        canvas.bars(left, right, owed - self._missing[periods], owed, colour(Role.LOST))
        if self._band.any():
            forecast, band, ink = self.bars.forecast[periods], self._band[periods], colour(Role.TRANSFER)
            canvas.bars(left - 0.06, right + MIDDLE, forecast - band, forecast + band, faded(ink, 0.24))
            pixel = 1 / canvas.y.pixels_a_unit
            canvas.bars(left - 0.06, right + MIDDLE, forecast - pixel, forecast + pixel * 0.5, ink)

    def _draw_on_order(self, canvas: ChartCanvas, periods: Ints) -> None:
        """Draws orders on their way where they arrive. Where a new order is placed too, they stand half beside it."""
        due = periods[self._on_order[periods] > 0]
        for period, quantity in zip(due.tolist(), self._on_order[due].tolist(), strict=True):
            shares = self.bars.orders[:, period].any()
            left, right = (period + 0.28, period + 0.58) if shares else (period + MIDDLE, period + EDGE)
            fill = blended(colour(Role.ORDERS), colour(Role.SURFACE), 0.8)
            canvas.bars(left, right, 0, quantity, fill, pen(colour(Role.ORDERS)))
            if canvas.x.pixels_a_unit >= ROOMY_COLUMN and not shares:
                canvas.label(short_number(quantity), canvas.point((left + right) / 2, quantity), colour(Role.MUTED))

    def _draw_orders(self, canvas: ChartCanvas, periods: Ints) -> None:
        bars, (left, right) = self.bars, self.bars.order_slots(periods)
        orders, roomy = bars.orders[:, periods], canvas.x.pixels_a_unit >= ROOMY_COLUMN
        for index, row in enumerate(orders):
            canvas.bars(left[index], right[index], 0, row, series_colour(index))
        if self._best is not None:
            for index, row in enumerate(self._best[:, periods]):
                differing = row * (np.abs(row - orders[index]) > ROUNDING)
                canvas.bars(left[index], right[index], 0, differing, None, pen(colour(Role.MUTED), 1, DASHED))
        pinned = np.isfinite(bars.pins[:, periods]) & ((orders > 0) | (periods >= bars.frozen))
        marked = np.argwhere((orders > 0) | pinned).tolist()
        for index, column in sorted(marked, key=lambda cell: -orders[cell[0], cell[1]]):
            top = canvas.point((left[index, column] + right[index, column]) / 2, orders[index, column])
            if roomy and orders[index, column] and (lead_time := bars.item.suppliers[index].lead_time):
                arrival = canvas.x(periods[column] + lead_time + (EDGE + MIDDLE) / 2)
                _draw_arrival(canvas, top, arrival, series_colour(index))
            if pinned[index, column]:
                placed = bars.is_placed(Bar(periods[column], index))
                mark, ink = (LegendSymbol.TICK, Role.GOOD) if placed else (LegendSymbol.PIN, Role.TEXT)
                draw_mark(canvas.painter, mark, colour(ink), top - QPointF(0, 6))
                top -= QPointF(0, 11)
            if canvas.x.pixels_a_unit >= 8:
                height = orders[index, column]
                # Beside a taller order, the label leans away from it.
                lean = int((orders[index + 1 :, column] > height).any()) - int((orders[:index, column] > height).any())
                at = top + QPointF(lean * (right[index, column] - left[index, column]) / 2 * canvas.x.pixels_a_unit, -1)
                canvas.label(short_number(height), at, colour(Role.TEXT), QPointF(0.5 + lean / 2, 1))

    def _draw_selection(self, canvas: ChartCanvas, periods: Ints) -> None:
        """Highlights an order with the demand that it serves, or a demand with the orders that serve it."""
        bars, shown, selection = self.bars, self.shown, self._document.selection
        bar = Bar.selected(bars.item, selection)
        if shown and (lot := shown.selected_lot(selection)) is not None:
            ink = series_colour(bar.supplier or 0, 0.5) if bar else colour(Role.STOCK, 0.6)
            canvas.bars(periods - EDGE, periods - MIDDLE, 0, shown.served_by(lot)[periods], ink)
        if bar is None:
            return
        if shown and bar.supplier is None:
            for lot, given in shown.serving(bar.period).items():
                if (supplier := int(shown.trace.lots.supplier[lot])) >= 0:
                    canvas.bars(*bars.edges(Bar(shown.start_of(lot), supplier)), 0, given, colour(Role.TEXT, 0.35))
        if bar.supplier is not None:
            self._draw_guides(canvas, bar.supplier, bar.period)
        height = bars.demand[bar.period] if bar.supplier is None else bars.quantity(bar)
        canvas.bars(*bars.edges(bar), 0, max(height, 1 / canvas.y.pixels_a_unit), None, pen(colour(Role.TEXT), 1.5))

    def _draw_guides(self, canvas: ChartCanvas, index: int, period: int) -> None:
        supplier, horizon = self.bars.item.suppliers[index], len(self.bars.demand)
        guides = [("Price break", quantity) for quantity in price_breaks(self.bars, index)[:8]]
        guides += [("Capacity", expand(supplier.capacity, horizon)[period])]
        guides += [("Minimum", expand(supplier.min_order, horizon)[period])]
        for text, level in guides:
            if 0 < level < canvas.y.high:
                canvas.rule(level, pen(colour(Role.MUTED), 1, DOTTED))
                at = QPointF(canvas.area.right() - 2, canvas.y(level))
                canvas.label(f"{text} {number(level)}", at, colour(Role.MUTED), QPointF(1, BELOW.y()), backed=True)


def _draw_arrival(canvas: ChartCanvas, top: QPointF, arrival: float, ink: QColor) -> None:
    canvas.painter.setPen(pen(faded(ink, 0.7), 1, DOTTED))
    canvas.painter.drawLine(QLineF(top.x(), top.y() + 0.5, arrival, top.y() + 0.5))
    draw_mark(canvas.painter, LegendSymbol.ARROW, ink, QPointF(arrival, top.y() + 3))
