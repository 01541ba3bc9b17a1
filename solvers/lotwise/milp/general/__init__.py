"""The general model: every field of a scenario in one mixed-integer program. Related fields share a file."""

from lotwise.milp.general.model import GeneralModel
from lotwise.milp.general.optimise import Optimum, optimise

__all__ = ["GeneralModel", "Optimum", "optimise"]
