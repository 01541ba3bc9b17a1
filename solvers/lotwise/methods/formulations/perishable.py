"""A formulation for items with a shelf life, put together from a base and a consumption rule."""

from dataclasses import dataclass

from lotwise.methods.formulations.bases import Base
from lotwise.methods.formulations.consumption import Rule
from lotwise.methods.formulations.formulation import PLAIN, Formulation, OrderReader
from lotwise.methods.formulations.problem import LotSizingData
from lotwise.methods.method import Fit, refused
from lotwise.milp import Program
from lotwise.model import Consumption, Feature, Scenario, features


@dataclass(eq=False)
class PerishableFormulation(Formulation):
    """One of Wagenaar's twelve (2010), with variables only for the periods in which a lot can be used.

    For a shelf life of L it has O(T L) terms, or O(T L²) where each lot is compared with every other.
    """

    order: Consumption
    variant: str
    base: Base
    rule: Rule

    covers = PLAIN | {Feature.SHELF_LIFE, Feature.DISPOSAL}  # A best plan lets nothing expire.

    def __post_init__(self) -> None:
        self.name = f"{self.order}-{self.variant}"
        self.title = f"{self.order.upper()} formulation ({self.variant.replace('-', ', ')})"

    def fit(self, group: Scenario) -> Fit:
        fit, consumption = super().fit(group), group.items[0].consumption
        best_order = "fefo" if consumption == "any" else consumption
        if fit.applies and Feature.SHELF_LIFE in features(group) and best_order != self.order:
            return refused(f"It is for items that are used up in {self.order.upper()} order.")
        return fit

    def build(self, program: Program, problem: LotSizingData) -> OrderReader:
        flows = self.base(program, problem)
        self.rule(program, problem, flows, problem.ranks(self.order))
        return lambda values: problem.orders_for_draws(flows.drawn.at(values))
