"""For each method that claims proofs, a scenario for every pair and triple of the features that it takes."""

import random
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations, cycle, islice

from lotwise.engine.reduction import Reduction
from lotwise.methods.catalogue import METHODS
from lotwise.methods.method import Family
from lotwise.model import Feature, InputError, Scenario, features
from lotwise.model.links import independent_groups
from lotwise.objectives.catalogue import STAGED_METHODS
from lotwise.objectives.staged_method import StagedMethod
from tests.referee.sizes import SIZES, resize
from tests.support.random_scenarios import SHAPES, random_scenario

PROVERS = (*(each for each in METHODS if each.family not in (Family.RULE, Family.HEURISTIC)), *STAGED_METHODS)
LEAST_TRIALS = 40
"""For a method that takes few features."""
ATTEMPTS = 30

_ON_A_LINE = [{Feature.SEVERAL_ITEMS}]
_MARKETS = [{Feature.PRICE_CURVE}, {Feature.SEGMENTS}]
_NEEDS = {
    "wagner-whitin-levels": [{Feature.BACKLOG}],
    "two-echelons": [{Feature.BACK_ROOM}],
    "hold-back": [{Feature.BACK_ROOM, Feature.CONSUMPTION_ORDER}],
    "stack-insertion": [{Feature.INSERTION, Feature.CONSUMPTION_ORDER}],
    "hsu": [{Feature.DECAY}, {Feature.HOLDING_BY_AGE}, {Feature.BACKLOG_BY_DELAY}],
    "everyday-search": [{Feature.SHELF_LIFE}],
    "everyday-wide-search": [{Feature.SHELF_LIFE}],
    "constant-capacity": [{Feature.CAPACITY}],
    "price-each-period": _MARKETS,
    "price-shelf-life": _MARKETS,
    "single-price": [{Feature.SINGLE_PRICE}],
    "price-linear-echelons": [market | {Feature.BACK_ROOM} for market in _MARKETS],
    "price-two-echelons": [market | {Feature.BACK_ROOM} for market in _MARKETS],
    "beam-and-bound": _ON_A_LINE,
    "branch-and-price": _ON_A_LINE,
    "branch-and-price-quadratic": [{Feature.SEVERAL_ITEMS, Feature.PRICE_CURVE}],
}
"""For a method that declines the plainest item: sets of features, of which it needs one."""
_SHOWS_ONLY_WITH = {
    Feature.DISPOSAL: Feature.SHELF_LIFE,
    Feature.SEVERAL_ITEMS: Feature.RESOURCES,
    Feature.AGED_ORDER: Feature.CONSUMPTION_ORDER,
    Feature.AGED_COSTS: Feature.DECAY,
    Feature.SHELVED_STOCK: Feature.BACK_ROOM,
    Feature.STILL_TO_INSERT: Feature.INSERTION,
}


@dataclass(frozen=True)
class Trial:
    method: str
    size: str
    changes: list[str]
    scenario: Scenario


def applies(method, scenario):
    if isinstance(method, StagedMethod):
        return bool(scenario.fuzzy or scenario.goals) and not scenario.best_effort and method.applies(scenario)
    one_group = len(independent_groups(scenario)) == 1
    return one_group and not (scenario.fuzzy or scenario.goals) and method.applies(scenario)


@cache
def accepted(method):
    """The features that the method has been seen to take."""
    rng = random.Random(method.name)
    return [feature for feature in Feature if _draw(method, (feature,), (), "ordinary", rng)]


@cache
def deck(method):
    """The combinations to try. Tolerances or goals are one of the three where a method needs them."""
    taken, sizes = accepted(method), (1, 2) if isinstance(method, StagedMethod) else (2, 3)
    found = [combination for size in sizes for combination in combinations(taken, size)] or [tuple(taken)]
    return list(islice(cycle(found), max(len(found), LEAST_TRIALS)))


@cache
def shuffled_deck(seed, method_name=None):
    """Each method with each of its combinations."""
    methods = [method for method in PROVERS if method_name in (None, method.name)]
    cards = [(method, combination) for method in methods for combination in deck(method)]
    random.Random(seed).shuffle(cards)
    return cards


def trial(method, combination, seed):
    """None if the method declines the combination, or the model forbids it."""
    rng = random.Random(seed)
    size = rng.choice(list(SIZES))
    return _draw(method, combination, accepted(method), size, rng) or _draw(method, combination, (), "ordinary", rng)


def trial_with_free_orders(method, feature, seed):
    return _draw(method, (feature,), (), "ordinary", random.Random(seed), free_share=1)


def _draw(method, combination, extras, size, rng, free_share=0.1):
    """With some of the `extras` as well, since some faults need more than three features to show."""
    needs = [{Feature.FUZZY}, {Feature.GOALS}] if isinstance(method, StagedMethod) else _NEEDS.get(method.name, [()])
    most_extras = 7 if method.family is Family.RECURSION else 3  # The others get slow with many.
    for _ in range(ATTEMPTS):
        always = {*combination, *rng.choice(needs)}
        more = set(rng.sample(extras, min(len(extras), rng.randint(0, most_extras))))
        always |= {_SHOWS_ONLY_WITH[feature] for feature in always | more if feature in _SHOWS_ONLY_WITH}
        periods = rng.randint(2, 4) if Feature.SEVERAL_ITEMS in always | more else rng.randint(3, 6)
        # Both solvers take long over power curves, so those get the shortest horizons.
        shapes = SHAPES if periods <= 4 - (Feature.SEVERAL_ITEMS in always | more) * 2 else SHAPES[:-1]
        try:
            scenario = random_scenario(
                rng.getrandbits(32), more, always=always, periods=periods, chance=3, shapes=shapes
            )
            changes = resize(data := scenario.to_json(), size, rng)
            if rng.random() < free_share:
                changes.append(_make_orders_free(data))
            scenario = Scenario.from_json(data)
        except InputError:
            continue
        if not (scenario.fuzzy or scenario.goals) and method.family is not Family.GENERAL and rng.random() < 0.3:
            reduced = Reduction(with_a_past := _with_a_past(scenario, rng)).problem
            if features(reduced) >= set(combination) and applies(method, reduced):
                return Trial(method.name, size, changes, with_a_past)
        if features(scenario) >= set(combination) and applies(method, scenario):
            return Trial(method.name, size, changes, scenario)
    return None


def _with_a_past(scenario, rng):
    """Methods know neither best effort nor waiting demand, and are given the reduction of such a scenario."""
    item = scenario.items[0]
    waiting = [round(item.peak_demand * rng.random())] * (rng.random() < 0.3)
    return replace(scenario.with_items({0: replace(item, waiting=waiting)}), best_effort=True)


def _make_orders_free(data):
    """A model that forgets to switch an order on and off is only wrong where nothing else does that for it."""
    for supplier in (supplier for item in data["items"] for supplier in item["suppliers"]):
        if isinstance(supplier.get("cost"), dict):
            supplier["cost"].pop("fixed", None)
        for usage in supplier.get("uses", {}).values():
            usage.pop("setup", None)
    return "no order costs or setups"
