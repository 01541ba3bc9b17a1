"""The Resources tab: the load on a shared resource against its capacity."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QComboBox

from lotwise.model import Floats, Ints, Scenario
from lotwise.model.links import linked_items
from lotwise.model.precision import NEGLIGIBLE, ROUNDING
from lotwise.plan import ResourceLoad
from lotwise.plan.auditing.links import resource_loads
from lotwise.result import Status
from lotwise_gui.document import Document
from lotwise_gui.document.shown_plan import shown_part
from lotwise_gui.formatting import counted, number, percent
from lotwise_gui.theme import Role, colour
from lotwise_gui.views.charting.canvas import DASHED, ChartCanvas, pen
from lotwise_gui.views.charting.hint import Hint
from lotwise_gui.views.charting.legend import Key, LegendSymbol
from lotwise_gui.views.charting.period_chart import PeriodChart, with_headroom
from lotwise_gui.views.demand_load import demand_loads
from lotwise_gui.views.view import WITH_OWN_ORDERS, View

HALF_WIDTH = 0.34
NO_RESOURCES = (
    "This scenario has no shared resources. Add one under Scenario, such as a line's hours or a truck's pallet "
    "places, and say under each supplier how much of it an order takes."
)


def overload(load: ResourceLoad) -> Floats:
    excess = load.setup + load.run - load.capacity
    return np.asarray(np.where(excess > NEGLIGIBLE * (1 + load.setup + load.run), excess, 0))


class LoadChart(PeriodChart):
    def __init__(self, document: Document) -> None:
        super().__init__("Load on a resource", document)

    def show_load(self, scenario: Scenario, load: ResourceLoad, own_run: Floats) -> None:
        """Shows a resource's load. `own_run` is the current item's part of it, without its setups."""
        self.load, self._own_run = load, own_run
        keys = (
            (own_run.any(), Key(self.document.item.name, colour(Role.ORDERS))),
            ((load.run - own_run > ROUNDING).any(), Key("Other items", colour(Role.DEMAND))),
            (load.setup.any(), Key("Setups", colour(Role.TRANSFER))),
            (np.isfinite(load.capacity).any(), Key("Capacity", colour(Role.TEXT), LegendSymbol.DASHES)),
            (overload(load).any(), Key("Over capacity", colour(Role.ERROR))),
        )
        self.keys = [key for wanted, key in keys if wanted]
        self.show_scenario(scenario)

    def fitting_heights(self) -> tuple[float, float]:
        used = self.load.setup + self.load.run
        within_reach = self.load.capacity[self.load.capacity <= 5 * (used.max() or np.inf)]
        return with_headroom(np.concatenate((used, within_reach[np.isfinite(within_reach)])))

    def draw_periods(self, canvas: ChartCanvas, periods: Ints) -> None:
        column = canvas.x.pixels_a_unit
        own, run, capacity = self._own_run[periods], self.load.run[periods], self.load.capacity[periods]
        used, half = run + self.load.setup[periods], HALF_WIDTH if column >= 5 else 0.5
        layers = ((0 * own, own, Role.ORDERS), (own, run, Role.DEMAND), (run, used, Role.TRANSFER))
        for low, high, role in (*layers, (used - overload(self.load)[periods], used, Role.ERROR)):
            canvas.bars(periods - half, periods + half, low, high, colour(role))
        canvas.steps(periods.astype(float), capacity, pen(colour(Role.TEXT), 1.4, DASHED))
        for period, load, most in zip(periods.tolist(), used.tolist(), capacity.tolist(), strict=True):
            if column >= 30 and load and 0 < most < np.inf:
                close = (most - load) * canvas.y.pixels_a_unit < canvas.metrics.height() + 4
                top = canvas.point(period, max(load, most) if close else load) - QPointF(0, 2)
                canvas.label(percent(load / most), top, colour(Role.TEXT))

    def hint_at(self, point: QPointF) -> Hint | None:
        load, period = self.load, self.period_at(point)
        used, most, excess = load.setup[period] + load.run[period], load.capacity[period], overload(load)[period]
        lines = (
            f"Load {number(used)}" + (f" of {number(most)}" if np.isfinite(most) else ", no limit"),
            f"   {self.document.item.name} {number(self._own_run[period])}",
            f"   Other items {number(load.run[period] - self._own_run[period])}",
            f"   Setups {number(load.setup[period])}",
        )
        warning = f"{number(excess)} over capacity" if excess else ""
        return self.period_hint(point, lines, warning)


class ResourcesView(View):
    chart: LoadChart

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.resource = QComboBox()
        self.resource.setAccessibleName("Resource")
        self.resource.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.resource.setMaximumWidth(220)
        self.resource.activated.connect(self.invalidate)
        self.strip.addWidget(self.resource)
        self.strip.addSpacing(6)
        self.add_period_chart(LoadChart(document))

    def refresh(self) -> None:
        document, result = self.document, self.document.result
        own = document.own_plan() if document.scenario.resources else None
        planless = not own and result is not None and result.status == Status.INFEASIBLE and not document.stale
        scenario, part = document.scenario, shown_part(result)
        if planless and result:  # Items that use no resource may lack a plan without changing any load.
            planless = any(not result.items[at].plan for users in linked_items(scenario).values() for at in users)
        if own:
            loads = resource_loads(scenario, own)
        elif planless and scenario.resources:
            loads = demand_loads(scenario)
        else:
            scenario, loads = (part.scenario, part.audit.loads) if part and part.audit else (scenario, ())
        self._offer([load.name for load in loads])
        self.show_notice(None if loads else self.why_no_plan() if document.scenario.resources else NO_RESOURCES)
        if not loads:
            return
        load = loads[self.resource.currentIndex()]
        self.chart.stale = document.stale and not own
        self.chart.show_load(scenario, load, self._own_run(load.name, scenario.horizon, planless))
        whose = WITH_OWN_ORDERS if own else self.whose_plan()
        if planless:
            whose = f"No plan. With each {scenario.period_unit}’s demand ordered by itself: "
        self.caption.setText(whose + _summary(load, scenario))

    def _offer(self, names: list[str]) -> None:
        self.resource.setVisible(bool(names))
        if names and names != [self.resource.itemText(row) for row in range(self.resource.count())]:
            chosen = self.resource.currentText()
            self.resource.clear()
            self.resource.addItems(names)
            self.resource.setCurrentIndex(names.index(chosen) if chosen in names else 0)

    def _own_run(self, name: str, horizon: int, planless: bool) -> Floats:
        document, shown = self.document, self.document.shown
        if planless:
            loads = demand_loads(document.scenario.part([document.item_position]))
        else:
            loads = resource_loads(shown.scenario.part([shown.position]), (shown.plan,)) if shown else ()
        return next((load.run for load in loads if load.name == name and len(load.run) == horizon), np.zeros(horizon))


def _summary(load: ResourceLoad, scenario: Scenario) -> str:
    used, limited = load.setup + load.run, np.isfinite(load.capacity) & (load.capacity > 0)
    if over := np.count_nonzero(overload(load)):
        return f"Over capacity in {counted(int(over), scenario.period_unit)}."
    if not any(load.name in supplier.uses for item in scenario.items for supplier in item.suppliers):
        return "No item uses it yet. See the Scenario tab."
    if not limited.any():
        return f"Load {number(used.sum())} in all."
    full = int(np.count_nonzero(limited & (used >= load.capacity * 0.999)))
    share = percent(used[limited].sum() / load.capacity[limited].sum())
    return f"{share} of the capacity is used" + (f", with {counted(full, scenario.period_unit)} full." if full else ".")
