"""The general model, which takes whatever is left."""

from lotwise.methods.general.explainer import Explainer
from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.methods.method import Method

GENERAL_MILP = GeneralMilp()
METHODS: tuple[Method, ...] = (GENERAL_MILP,)
EXPLAINER: Method | None = Explainer()
