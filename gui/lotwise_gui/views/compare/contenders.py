"""What each comparison sets side by side. No Qt. The first contender is the one that the others are measured by."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from lotwise.methods.method import Family
from lotwise.model import BackRoom, Feature, Scenario, features
from lotwise.plan import Plan
from lotwise.solving import MethodFit, list_methods
from lotwise_gui.editors.wording import CHOICES

CONSUMPTION_ORDERS = {
    "any": "You pick the lot",
    **{order: CHOICES[order] for order in ("fefo", "fifo", "lifo", "lefo")},
}
_AGEING = {Feature.SHELF_LIFE, Feature.DECAY, Feature.HOLDING_BY_AGE}


@dataclass(frozen=True, eq=False)
class Contender:
    title: str
    scenario: Scenario
    method: str | None = None
    plan: Plan | None = None
    """If given, this finished plan is priced in place of solving."""
    refusal: str = ""
    """If the contender cannot take part, this says why."""
    remark: str = ""


def against_rules(scenario: Scenario, own_plan: Plan | None) -> list[Contender]:
    """Lists the best plan, the planner's own and the rules. Rules ignore tolerances and goals, so if there are
    any, the best plan without them takes part too."""
    no_edits = "Drag an order in the Plan tab to make one." if own_plan is None else ""
    plain = scenario.plain()
    rules = _by_method(plain, [fit for fit in list_methods(plain) if fit.family == Family.RULE])
    if all(rule.refusal for rule in rules):
        rules = [replace(rules[0], title="The textbook rules")]
    best = [Contender("Best plan", scenario)]
    if plain is not scenario:
        aims = "tolerances" if scenario.fuzzy else "goals"
        best = [Contender(f"Best plan with the {aims}", scenario), Contender("Best plan without them", plain)]
    return [*best, Contender("Your own plan", scenario, plan=own_plan, refusal=no_edits), *rules]


def consumption_orders(scenario: Scenario) -> list[Contender]:
    ages = features(scenario) & _AGEING
    refusal = "" if ages else "Nothing here has a shelf life or ages, so the order of use makes no difference."
    in_use = {item.consumption for item in scenario.items}
    orders = []
    for order, title in CONSUMPTION_ORDERS.items():
        remark = "As in this scenario." if in_use == {order} else ""
        consumed = _consumed_in(scenario, order) if ages else scenario
        orders.append(Contender(title, consumed, refusal=refusal, remark=remark))
    return [*orders, _with_back_room(scenario)] if ages and "any" not in in_use else orders


def methods(scenario: Scenario) -> list[Contender]:
    fits = [fit for fit in list_methods(scenario) if fit.family != Family.RULE]
    return [Contender("Automatic choice", scenario), *_by_method(scenario, fits)]


def scenarios(current: Scenario, every: Sequence[Scenario]) -> list[Contender]:
    others = [_named(scenario) for scenario in every if scenario.name != current.name]
    advice = "Choose Edit > Duplicate Scenario, and change the copy."
    return [_named(current), *(others or [Contender("Another scenario", current, refusal=advice)])]


def _named(scenario: Scenario) -> Contender:
    remark = "With tolerances, so it may serve less demand." if scenario.fuzzy else ""
    return Contender(scenario.name, scenario, remark=remark)


def _by_method(scenario: Scenario, fits: list[MethodFit]) -> list[Contender]:
    return [
        Contender(fit.title, scenario, fit.name, refusal="" if fit.applies else fit.reason)
        for fit in sorted(fits, key=lambda fit: not fit.applies)
    ]


def _with_back_room(scenario: Scenario) -> Contender:
    """Returns the scenario with back rooms added, or removed if it has any. The consumption order stays."""
    habits = {item.consumption for item in scenario.items}
    habit = habits.pop().upper() if len(habits) == 1 else "As now"
    if any(item.back_room for item in scenario.items):
        items = [replace(item, back_room=None) for item in scenario.items]
        return Contender(f"{habit} without a back room", replace(scenario, items=tuple(items)))
    items = [replace(item, back_room=BackRoom(holding_cost=item.holding_cost)) for item in scenario.items]
    remark = "If transfers are free."
    return Contender(f"{habit} with a back room", replace(scenario, items=tuple(items)), remark=remark)


def _consumed_in(scenario: Scenario, order: str) -> Scenario:
    items = [item if item.consumption == order else replace(item, consumption=order) for item in scenario.items]  # type: ignore[arg-type]
    return replace(scenario, items=tuple(items))
