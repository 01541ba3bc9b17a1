"""Quick plans that prove nothing."""

from lotwise.methods.heuristics.isik_components import IsikComponents
from lotwise.methods.heuristics.isik_feasibility import IsikFeasibility
from lotwise.methods.heuristics.quick_plan import QuickPlan
from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = (QuickPlan(), IsikFeasibility(), IsikComponents())
