"""Shows banners for what was set aside or guessed when a project was opened, and for withdrawn proofs."""

from PySide6.QtCore import QObject

from lotwise.files.old_proofs import WITHDRAWN
from lotwise_gui.background.solver import BackgroundSolver
from lotwise_gui.document import Document
from lotwise_gui.shell.banners import Banners

NOTICES, WITHDRAWN_PROOF = "notices", "withdrawn-proof"


class LoadNotices(QObject):
    def __init__(self, document: Document, solver: BackgroundSolver, banners: Banners, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._solver, self._banners = document, solver, banners
        document.opened.connect(self._show_notices)
        document.result_changed.connect(self._show_withdrawn_proof)
        self._show_notices()
        self._show_withdrawn_proof()

    def _show_notices(self) -> None:
        # A withdrawn proof is told with its own scenario, where it can be solved again.
        if notices := [notice for notice in self._document.notices if not notice.endswith(WITHDRAWN)]:
            self._banners.show(NOTICES, "\n".join(notices), "warning")
        else:
            self._banners.hide(NOTICES)

    def _show_withdrawn_proof(self) -> None:
        result = self._document.current_result
        if result and result.message == WITHDRAWN:
            text = (
                "An earlier release of Lotwise solved this scenario, and could miss the best plan for one like it. "
                "The saved plan meets every rule, but a better one may exist."
            )
            self._banners.show(WITHDRAWN_PROOF, text, "warning", {"Solve Again": self._solver.solve})
        else:
            self._banners.hide(WITHDRAWN_PROOF)
