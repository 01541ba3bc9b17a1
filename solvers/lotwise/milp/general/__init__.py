"""The general model: every field of a scenario in one mixed-integer program, a file for each group of fields."""

from lotwise.milp.general.model import GeneralModel
from lotwise.milp.general.optimise import Optimum, optimise

__all__ = ["GeneralModel", "Optimum", "optimise"]
