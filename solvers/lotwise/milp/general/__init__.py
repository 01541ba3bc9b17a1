"""The general model: every field of a scenario in one mixed-integer program. Related fields share a file."""

from lotwise.milp.general.model import MODELLED, GeneralModel
from lotwise.milp.general.optimise import Optimum, optimise

__all__ = ["MODELLED", "GeneralModel", "Optimum", "optimise"]
