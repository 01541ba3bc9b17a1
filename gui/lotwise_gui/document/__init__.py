"""The open project: its inputs with their undo history, its results, and what the planner is looking at."""

from lotwise_gui.document.document import Document, Milestone
from lotwise_gui.document.selection import NOTHING, Selection
from lotwise_gui.document.shown_plan import ShownPlan

__all__ = ["NOTHING", "Document", "Milestone", "Selection", "ShownPlan"]
