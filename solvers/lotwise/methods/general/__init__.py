"""The general model, which takes whatever is left."""

from lotwise.methods.general.explainer import Explainer
from lotwise.methods.general.general_milp import GeneralMilp
from lotwise.methods.method import Method

METHODS: tuple[Method, ...] = (GeneralMilp(),)
EXPLAINER: Method | None = Explainer()
