"""A rule of thumb as a method."""

from lotwise.methods.method import Family, Fit, Method, inexact, refuse_beyond, refused
from lotwise.methods.rules.buyer import COVERED, Policy, walk
from lotwise.model import Feature, Item, Scenario, Supplier, expand, features, value_in
from lotwise.model.packs import order_multiple
from lotwise.model.precision import round_up
from lotwise.plan import audit
from lotwise.search import Outcome, Search

_RULE_OF_THUMB = inexact("A rule of thumb does not look for the cheapest plan.")


class Rule(Method):
    """Orders whenever stock would run short, as much as its policy says. It needs a forecast, and proves nothing."""

    family = Family.RULE
    automatic = False

    def __init__(self, name: str, title: str, policy: Policy) -> None:
        self.name, self.title, self.policy = name, title, policy

    def fit(self, group: Scenario) -> Fit:
        if any(item.market for item in group.items):
            return refused("A rule needs a forecast, and in a market the demand is still to be chosen.")
        return refuse_beyond(group, COVERED) or _RULE_OF_THUMB

    def solve(self, group: Scenario, search: Search) -> Outcome:
        demands = [expand(item.demand, group.horizon) for item in group.items]
        plan = walk(group, demands, self.policy, search.should_stop)
        if plan is None:
            return Outcome()
        if broken := audit(group, plan).violations:
            first = min(broken, key=lambda violation: violation.period)
            return Outcome(note=f'The rule "{self.title}" finds no valid plan. {first.message}')
        return Outcome(plan)


class FixedQuantity(Rule):
    """Pull tags: every order is a whole number of tags, each for the smallest order that the supplier takes."""

    def __init__(self) -> None:
        super().__init__("fixed-quantity", "Fixed quantity (pull tags)", Policy(multiple=_tag_size))

    def fit(self, group: Scenario) -> Fit:
        if not features(group) & {Feature.PACKS, Feature.MIN_ORDER}:
            return refused("It needs a pack size or a minimum order, which is the quantity on a tag.")
        return super().fit(group)


def _tag_size(item: Item, supplier: Supplier, placed: int) -> float:
    multiple = order_multiple(item, supplier)
    return round_up(max(value_in(supplier.min_order, placed), multiple), multiple)
