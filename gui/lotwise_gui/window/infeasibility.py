"""When no plan exists: the explanation, its repairs, and a button to each input that it is about."""

from functools import partial

from PySide6.QtCore import QObject

from lotwise.model import Cell, Path, Scenario
from lotwise.model.paths import value_at
from lotwise.result import Result, Status
from lotwise.search import Repair
from lotwise_gui.document import Document
from lotwise_gui.editors.fields import field_at
from lotwise_gui.formatting import sentence
from lotwise_gui.shell.banners import Banners

KEY = "infeasible"
MOST_BUTTONS = 3


class Infeasibility(QObject):
    def __init__(self, document: Document, banners: Banners, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._banners = document, banners
        self._explained: Result | None = None
        document.result_changed.connect(self._refresh)

    def _refresh(self) -> None:
        result = self._document.current_result
        if result is None or result.status != Status.INFEASIBLE:
            self._explained = None
            self._banners.hide(KEY)
        elif result is not self._explained:
            self._explained = result
            firsts = list({cell.path: cell for cell in reversed(result.cells)}.values())[::-1]
            firsts.sort(key=result.cells.index)
            scenario, reveal = result.scenario, self._document.reveal
            buttons = {_name(scenario, cell): partial(reveal, cell) for cell in firsts[:MOST_BUTTONS]}
            text, offers = result.message or "No plan can meet all the rules.", {}
            if (first := result.explanation) and first.repairs:
                scope = "" if text == first.message else "Several items have no plan. "
                text = f"{scope}{first.cause} {'Any one of these' if len(first.repairs) > 1 else 'This'} repairs it:"
                offers = {f"{sentence(repair.advice)}.": partial(self._apply, repair) for repair in first.repairs}
            self._banners.show(KEY, text, "error", buttons, offers)

    def _apply(self, repair: Repair) -> None:
        """Applies a repair and goes to the input that it changed, since a new cost is only a guess."""
        path, before = list(repair.values)[-1], self._document.scenario
        self._document.set_scenario(repair.applied_to(before), "Apply repair")
        self._document.reveal(Cell(path, _first_change(before, self._document.scenario, path)))


def _first_change(before: Scenario, after: Scenario, path: Path) -> int | None:
    """Returns the first period in which an input changed, or None unless the input now varies by period."""
    new = value_at(after, path)
    if not (field_at(after, path).by_period and isinstance(new, tuple)):
        return None
    old = value_at(before, path)
    olds = old if isinstance(old, tuple) else (old,) * len(new)
    return next((period for period, value in enumerate(new) if value != olds[period]), None)


def _name(scenario: Scenario, cell: Cell) -> str:
    field = field_at(scenario, cell.path)
    owner = field.owner
    if cell.path[:1] == ("items",) and len(scenario.items) > 1:
        owner = scenario.items[int(cell.path[1])].name
    where = [text[:20] for text in (owner, "" if cell.period is None else scenario.period_name(cell.period)) if text]
    return ", ".join([field.title, *where])
