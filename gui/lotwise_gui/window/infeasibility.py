"""When no plan exists: the explanation, with a button to each input that it is about."""

from functools import partial

from PySide6.QtCore import QObject

from lotwise.model import Cell, Scenario
from lotwise.result import Result, Status
from lotwise_gui.document import Document
from lotwise_gui.editors.fields import field_at
from lotwise_gui.window.banners import Banners

KEY = "infeasible"
MOST_BUTTONS = 3


class Infeasibility(QObject):
    def __init__(self, document: Document, banners: Banners, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._banners = document, banners
        self._explained: Result | None = None
        document.result_changed.connect(self._refresh)

    def _refresh(self) -> None:
        result = self._document.result
        if result is None or result.status != Status.INFEASIBLE or self._document.stale:
            self._explained = None
            self._banners.hide(KEY)
        elif result is not self._explained:
            self._explained = result
            firsts = list({cell.path: cell for cell in reversed(result.cells)}.values())[::-1]
            firsts.sort(key=result.cells.index)
            buttons = {
                _name(result.scenario, cell): partial(self._document.reveal, cell) for cell in firsts[:MOST_BUTTONS]
            }
            self._banners.show(KEY, result.message or "No plan can meet all the rules.", "error", buttons)


def _name(scenario: Scenario, cell: Cell) -> str:
    field = field_at(scenario, cell.path)
    owner = field.owner
    if cell.path[:1] == ("items",) and len(scenario.items) > 1:
        owner = scenario.items[int(cell.path[1])].name
    where = [text[:20] for text in (owner, "" if cell.period is None else scenario.period_name(cell.period)) if text]
    return ", ".join([field.title, *where])
