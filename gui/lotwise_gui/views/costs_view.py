"""The Costs tab: cost by part and period, and under a market the prices and the profit."""

import numpy as np
from PySide6.QtCore import QPointF

from lotwise.model import COST_PARTS, Floats, Ints
from lotwise.model.objective import COST_TITLES
from lotwise.model.precision import ROUNDING
from lotwise_gui.document import Document
from lotwise_gui.formatting import money, percent
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import ChartCanvas, pen
from lotwise_gui.views.charting.chart import Ticks
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.charting.legend import Key, LegendSymbol
from lotwise_gui.views.charting.period_chart import PeriodChart, with_headroom
from lotwise_gui.views.plan_summary import PlanSummary
from lotwise_gui.views.prices import draw_prices, price_floor, prices_of, with_price_strip
from lotwise_gui.views.summary_view import SummaryView
from lotwise_gui.views.wording import COST_ROLES, short_number
from lotwise_gui.widgets.choice_buttons import ChoiceButtons

HALF_WIDTH = 0.34


def _share(share: float) -> str:
    return percent(share) if share >= 0.01 else "<1%"


class CostChart(PeriodChart):
    summary: PlanSummary
    _prices: Floats | None = None
    _as_profit = False

    def __init__(self, document: Document) -> None:
        super().__init__("Costs by period", document)

    def show_costs(self, summary: PlanSummary) -> None:
        self.summary, self._prices, self._as_profit = summary, None, False
        amounts, total = summary.costs.sum(axis=1), summary.costs.sum()
        self.keys = [
            Key(f"{COST_TITLES[part]} {money(amount)} ({_share(amount / total)})", colour(COST_ROLES[part]))
            for part, amount in zip(COST_PARTS, amounts, strict=True)
            if amount > ROUNDING
        ]
        self.show_scenario(summary.scenario)

    def show_profit(self, summary: PlanSummary, prices: Floats | None) -> None:
        self.summary, self._prices, self._as_profit = summary, prices, True
        self.keys = [
            Key(f"Revenue {money(summary.revenue.sum())}", colour(Role.STOCK)),
            Key(f"Cost {money(summary.costs.sum())}", colour(Role.DEMAND)),
            Key("Profit", colour(Role.TEXT), LegendSymbol.LINE),
            *([] if prices is None else [Key("Price", colour(Role.PRICE), LegendSymbol.LINE)]),
        ]
        self.show_scenario(summary.scenario)

    def fitting_heights(self) -> tuple[float, float]:
        cost, revenue = self.summary.costs.sum(axis=0), self.summary.revenue
        if not self._as_profit:
            return with_headroom(cost)
        return with_price_strip(with_headroom(np.maximum(cost, revenue), cost - revenue, 0.06), self._prices)

    def y_ticks(self) -> Ticks:
        ceiling = price_floor(self.y_scale, self._prices)
        return [tick for tick in super().y_ticks() if tick[0] <= ceiling]

    def draw_periods(self, canvas: ChartCanvas, periods: Ints) -> None:
        column = canvas.x.pixels_a_unit
        costs, half = self.summary.costs[:, periods], HALF_WIDTH if column >= 5 else 0.5
        if self._as_profit:
            revenue, cost = self.summary.revenue[periods], costs.sum(axis=0)
            canvas.bars(periods - half, periods - 0.02, 0, revenue, colour(Role.STOCK))
            canvas.bars(periods + 0.02, periods + half, 0, cost, colour(Role.DEMAND))
            canvas.line(periods.astype(float), revenue - cost, pen(colour(Role.TEXT), 1.6), dots=column >= 12)
            if self._prices is not None:
                draw_prices(canvas, periods, self._prices)
            return
        tops = costs.cumsum(axis=0)
        for part, cost, top in zip(COST_PARTS, costs, tops, strict=True):
            canvas.bars(periods - half, periods + half, top - cost, top, colour(COST_ROLES[part]))
        for period, total in zip(periods.tolist(), tops[-1].tolist(), strict=True) if column >= 28 else ():
            if total > ROUNDING:
                canvas.label(short_number(total), canvas.point(period, total) - QPointF(0, 2), colour(Role.TEXT))

    def hint_at(self, point: QPointF) -> Hint | None:
        period = self.period_at(point)
        costs, revenue = self.summary.costs[:, period], self.summary.revenue[period]
        lines = [f"   {COST_TITLES[part]} {money(cost)}" for part, cost in zip(COST_PARTS, costs, strict=True) if cost]
        lines.insert(0, f"Cost {money(costs.sum())}")
        if self.summary.revenue.any():
            lines += [f"Revenue {money(revenue)}", f"Profit {money(revenue - costs.sum())}"]
        lines += [] if self._prices is None else [f"Price {money(self._prices[period])}"]
        return self.period_hint(point, tuple(lines))


class CostsView(SummaryView):
    chart: CostChart

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.mode = ChoiceButtons(("Costs", "Prices and profit"))
        self.mode.chosen.connect(self.invalidate)
        self.mode.hide()
        self.strip.addWidget(self.mode)
        self.add_period_chart(CostChart(document))

    def show_summary(self, summary: PlanSummary) -> None:
        cost, revenue = summary.costs.sum(), summary.revenue.sum()
        shown = self.document.shown if self.one_item else None
        self.mode.setVisible(bool(revenue))
        self.chart.stale = self.stale
        if revenue and self.mode.position:
            self.chart.show_profit(summary, prices_of(shown) if shown else None)
        elif cost:
            self.chart.show_costs(summary)
        else:
            self.show_notice("This plan costs nothing. Give the item an order cost and a holding cost.")
            return
        profit = f", profit {money(revenue - cost)}" if revenue else ""
        self.caption.setText(f"{self.whose_plan()}Total cost {money(cost)}{profit}.")
