"""A tab that shows one item or all of them. For many items it does its sums in the background."""

from collections.abc import Callable, Mapping

from lotwise.model import Floats
from lotwise.own_plan import whole_own_plan
from lotwise.result import Result
from lotwise_gui.background.runner import Runner
from lotwise_gui.document import Document
from lotwise_gui.document.shown_plan import shown_part
from lotwise_gui.formatting import counted
from lotwise_gui.views.plan_summary import CELLS_A_STEP, PlanSummary
from lotwise_gui.views.view import STALE, WITH_OWN_ORDERS, View
from lotwise_gui.widgets.choice_buttons import ChoiceButtons

THIS_ITEM = 1


class SummaryView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.scope = ChoiceButtons(("All items", "This item"))
        self.scope.chosen.connect(self.invalidate)
        self.strip.addWidget(self.scope)
        self.runner = Runner(self)
        self.summary: PlanSummary | None = None
        self._source: tuple[Result, Mapping[str, Floats]] | None = None

    def show_summary(self, summary: PlanSummary) -> None:
        raise NotImplementedError

    @property
    def one_item(self) -> bool:
        return self.scope.position == THIS_ITEM or len(self.document.scenario.items) == 1

    @property
    def stale(self) -> bool:
        shown = self.document.shown
        return bool(shown and shown.stale) if self.one_item else self.document.stale

    def whose_plan(self) -> str:
        if self.one_item:
            return super().whose_plan()
        result = self.document.result
        missing = len(result.items) - len(result.planned_positions) if result and not result.audit else 0
        whose = STALE if self.stale else WITH_OWN_ORDERS if self.document.own_orders else ""
        return whose + (f"{counted(missing, 'item')} without a plan left out. " if missing else "")

    def refresh(self) -> None:
        document = self.document
        self.scope.setVisible(len(document.scenario.items) > 1)
        if self.one_item or (part := shown_part(document.result)) is None:
            self.runner.cancel()
            shown, self._source = document.shown if self.one_item else None, None
            self._receive(PlanSummary.of_trace(shown.scenario, shown.position, shown.trace) if shown else None)
        elif self._source and self._source[0] is part and self._source[1] is document.own_orders:
            if not self.runner.busy:
                self._receive(self.summary)
        else:
            self._source = (part, document.own_orders)
            self._add_up(part, document.own_orders)

    def _add_up(self, result: Result, own_orders: Mapping[str, Floats]) -> None:
        def work(given_up: Callable[[], bool]) -> PlanSummary | None:
            own = whole_own_plan(result.scenario, own_orders, result) if own_orders else None
            return PlanSummary.of_plan(result.scenario, own or result.plan or (), given_up)

        if len(result.items) * result.scenario.horizon <= CELLS_A_STEP:
            self.runner.cancel()
            self._receive(work(lambda: False))
        else:
            self.show_notice("Adding up all items…")
            self.runner.start(lambda job: work(job.should_stop), self._receive)

    def _receive(self, summary: PlanSummary | None) -> None:
        self.summary = summary
        self.show_notice(None if summary else self.why_no_plan())
        if summary:
            self.show_summary(summary)
