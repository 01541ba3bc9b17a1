"""A tab that shows one item or all of them. For many items it does its sums in the background."""

from collections.abc import Callable, Mapping

from lotwise.model import Floats
from lotwise.own_plan import whole_own_plan
from lotwise.result import Result
from lotwise_gui.background.runner import Runner
from lotwise_gui.document import Document
from lotwise_gui.views.books import CELLS_A_STEP, Books
from lotwise_gui.views.switch import Switch
from lotwise_gui.views.view import View

ALL_ITEMS, THIS_ITEM = range(2)


class BooksView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.scope = Switch(("All items", "This item"))
        self.scope.chosen.connect(self.invalidate)
        self.strip.addWidget(self.scope)
        self.runner = Runner(self)
        self.books: Books | None = None
        self._source: tuple[Result, Mapping[str, Floats]] | None = None

    def show_books(self, books: Books) -> None:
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
        return (
            "From before the last edit. "
            if self.stale
            else "With your own orders. "
            if self.document.own_orders
            else ""
        )

    def refresh(self) -> None:
        document = self.document
        self.scope.setVisible(len(document.scenario.items) > 1)
        if self.one_item or document.result is None or document.result.audit is None:
            self.runner.cancel()
            shown, self._source = document.shown if self.one_item else None, None
            self._receive(Books.of_trace(shown.scenario, shown.position, shown.trace) if shown else None)
        elif self._source and self._source[0] is document.result and self._source[1] is document.own_orders:
            if not self.runner.busy:
                self._receive(self.books)
        else:
            self._source = (document.result, document.own_orders)
            self._add_up(document.result, document.own_orders)

    def _add_up(self, result: Result, own_orders: Mapping[str, Floats]) -> None:
        def work(given_up: Callable[[], bool]) -> Books | None:
            own = whole_own_plan(result.scenario, own_orders, result) if own_orders else None
            return Books.of_plan(result.scenario, own or result.plan or (), given_up)

        if len(result.items) * result.scenario.horizon <= CELLS_A_STEP:
            self.runner.cancel()
            self._receive(work(lambda: False))
        else:
            self.show_notice("Adding up all items…")
            self.runner.start(lambda job: work(job.should_stop), self._receive)

    def _receive(self, books: Books | None) -> None:
        self.books = books
        self.show_notice(None if books else self.why_no_plan())
        if books:
            self.show_books(books)
