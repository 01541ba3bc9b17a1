"""The Flow tab."""

from PySide6.QtWidgets import QStackedWidget

from lotwise_gui.document import Document, ShownPlan
from lotwise_gui.formatting import money
from lotwise_gui.views.charting.scrolled import Scrolled
from lotwise_gui.views.flow.flow_chart import FlowChart
from lotwise_gui.views.flow.path_chart import PathChart
from lotwise_gui.views.flow.shortest_path import why_no_path_graph
from lotwise_gui.views.view import STALE, View
from lotwise_gui.views.wording import demand_lines, demand_title, lot_service, lot_title
from lotwise_gui.widgets.choice_buttons import ChoiceButtons


class FlowView(View):
    chart: FlowChart | PathChart

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.mode = ChoiceButtons(("Flow of lots", "Shortest path"))
        self.mode.chosen.connect(self.invalidate)
        self.chart = self.flow_chart = FlowChart(document)
        self.path_chart = PathChart(document)
        self._charts = QStackedWidget()
        for chart in (self.flow_chart, self.path_chart):
            self._charts.addWidget(Scrolled(chart))
        self.body.addWidget(self._charts)
        self.strip.addWidget(self.mode)
        self.strip.addWidget(self.caption, 1)
        self.add_zoom_tools(lambda: self.chart)

    def refresh(self) -> None:
        self.chart = self.path_chart if self.mode.position else self.flow_chart
        self._charts.setCurrentIndex(self.mode.position)
        shown = self.document.shown
        obstacle = self.why_no_plan() if shown is None else None
        if shown and self.mode.position:
            obstacle = why_no_path_graph(shown.scenario, shown.position)
        self.show_notice(obstacle)
        if shown and not obstacle:
            self.chart.stale = shown.stale
            self.chart.show_plan(shown)
            self.follow_selection()

    def follow_selection(self) -> None:
        if (shown := self.document.shown) is None or self.notice.text() or not self.chart.has_data:
            return
        if (period := self.document.selection.period) is not None:
            self.chart.reveal(period)
        if self.chart is self.flow_chart:
            self.flow_chart.trace_selection()
            self.caption.setText(self.whose_plan() + self._traced_in_words(shown))
        else:
            super().follow_selection()
            age = STALE if self.chart.stale else ""
            total = money(self.path_chart.graph.cost_to_reach[-1])
            self.caption.setText(f"{age}Each arc is one order. The cheapest path costs {total}.")

    def _traced_in_words(self, shown: ShownPlan) -> str:
        selection = self.document.selection
        if (lot := shown.selected_lot(selection)) is not None:
            return ". ".join((lot_title(shown, lot), lot_service(shown, lot))) + "."
        if selection.lot is None and selection.period is not None:
            demand = demand_title(shown, selection.period)
            return ": ".join(filter(None, (demand, "; ".join(demand_lines(shown, selection.period))))) + "."
        return "Click a lot or a demand to trace it."
