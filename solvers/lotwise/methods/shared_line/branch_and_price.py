"""Önal's two branch-and-price algorithms, as he describes them."""

from lotwise.methods.method import Family, Fit, Method, Pace, refused
from lotwise.methods.shared_line.incumbent import LineIncumbent
from lotwise.methods.shared_line.line import read_line
from lotwise.methods.shared_line.master import LinearMaster
from lotwise.methods.shared_line.quadratic_master import QuadraticMaster
from lotwise.methods.shared_line.reach import line_fit
from lotwise.methods.shared_line.root import initial_penalty, objective_scale, relax_root
from lotwise.methods.shared_line.tree import DepthFirstTree
from lotwise.model import Feature, Scenario, features
from lotwise.search import Outcome, Search

MOST_PRICES = 1_000
"""The most selling prices for the quadratic master, whose solver works with dense matrices."""

_ROOT_GAP = 1e-5  # Relative. Column generation tails off, so the root is not solved exactly.


class BranchAndPrice(Method):
    """The infinite formulation of Önal (2009), chapter 3: a linear master over schedules that carry their revenue.

    Each item has one supplier with a fixed charge and a cost a unit, and delivers on time. A round of column
    generation takes O(N T^2) for N items; the tree may grow exponentially.
    """

    name = "branch-and-price"
    title = "Branch-and-price (Önal)"
    family = Family.FORMULATION
    pace = Pace.SLOW
    automatic = False
    master: type[LinearMaster] = LinearMaster

    def fit(self, group: Scenario) -> Fit:
        return line_fit(group)

    def solve(self, group: Scenario, search: Search) -> Outcome:
        line = read_line(group)
        incumbent, master = LineIncumbent(group, line, search), self.master(line, initial_penalty(line))
        tree = DepthFirstTree(master, incumbent)
        tree.explore(relax_root(master, _ROOT_GAP * objective_scale(line), search))
        return incumbent.outcome(tree.nodes)


class QuadraticBranchAndPrice(BranchAndPrice):
    """The finite formulation of the same chapter, whose master is a quadratic program. It is the slower one."""

    name = "branch-and-price-quadratic"
    title = "Branch-and-price with the quadratic master (Önal)"
    master = QuadraticMaster

    def fit(self, group: Scenario) -> Fit:
        fit = line_fit(group)
        if fit.applies and Feature.PRICE_CURVE not in features(group):
            return refused("Without prices to set it is the same as branch-and-price.")
        if fit.applies and len(group.items) * group.horizon > MOST_PRICES:
            return refused("There are too many items and periods for it.")
        return fit
