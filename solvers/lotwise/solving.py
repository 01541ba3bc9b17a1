"""`solve` and `list_methods`, through which every caller reaches the methods."""

from dataclasses import dataclass, replace

from lotwise.engine.dispatcher import Dispatcher
from lotwise.engine.reduction import Reduction
from lotwise.methods.catalogue import EXPLAINER, LAST_RESORT, METHODS
from lotwise.methods.method import Fit, Method, refused
from lotwise.model import Feature, InputError, Scenario
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion
from lotwise.model.links import independent_groups
from lotwise.objectives.catalogue import STAGED_METHODS
from lotwise.objectives.run import StagedRun
from lotwise.objectives.staged_method import StagedMethod
from lotwise.result import Observer, Options, Result


@dataclass(frozen=True)
class MethodFit:
    """How a method stands to a scenario. `reason` says why it does not apply, or why it proves nothing."""

    name: str
    title: str
    family: str
    applies: bool
    exact: bool
    reason: str


def solve(scenario: Scenario, options: Options | None = None, observer: Observer | None = None) -> Result:
    """The best plan that can be found and proven. Raises InputError if a method chosen by name does not apply."""
    expect_scenario(scenario)
    options, observer = options or Options(), observer or Observer()
    if options.method is None:
        methods = [method for method in _methods_for(scenario) if method.automatic]
    else:
        methods = [_method_named(options.method, scenario)]
        groups = _groups(scenario)
        if _refuse_objective(methods[0], scenario) or not all(map(methods[0].applies, groups)):
            fit = _fit(methods[0], groups)
            problem = f"the method {quoted(fit.name)} does not apply. {fit.reason}"
            raise InputError(problem).owned_by(scenario.noun, scenario.name)
    if scenario.fuzzy or scenario.goals:
        staged = [method for method in methods if isinstance(method, StagedMethod)]
        return StagedRun(scenario, options, observer, staged, solve).solve()
    if options.previous and options.previous.plain:
        options = replace(options, previous=options.previous.plain)
    plain = [method for method in methods if not isinstance(method, StagedMethod)]
    return Dispatcher(scenario, options, observer, plain, EXPLAINER, LAST_RESORT).solve()


def list_methods(scenario: Scenario) -> list[MethodFit]:
    """Every method, whether it applies to the scenario or not."""
    expect_scenario(scenario)
    groups = _groups(scenario)
    return [_fit(method, groups) for method in _methods_for(scenario)]


def expect_scenario(value: object) -> None:
    if not isinstance(value, Scenario):
        hint = "Take one of its scenarios." if hasattr(value, "scenarios") else "Scenario.from_json makes one."
        raise InputError(f"Expected a Scenario, but found a {type(value).__name__}. {hint}")


def _methods_for(scenario: Scenario) -> list[Method]:
    """The general model has one name for both its forms; the one that suits the scenario stands for it."""
    first, then = (STAGED_METHODS, METHODS) if scenario.fuzzy or scenario.goals else (METHODS, STAGED_METHODS)
    taken = {method.name for method in first}
    return [*first, *(method for method in then if method.name not in taken)]


def _method_named(name: str, scenario: Scenario) -> Method:
    by_name = {method.name: method for method in _methods_for(scenario)}
    if name not in by_name:
        raise InputError(f"There is no method named {quoted(name)}. {suggestion(name, by_name)}")
    return by_name[name]


def _groups(scenario: Scenario) -> list[Scenario]:
    if scenario.fuzzy or scenario.goals:
        return [scenario.strict()]
    problem = Reduction(scenario).problem
    return [problem.part(positions) for positions in independent_groups(scenario)]


def _fit(method: Method, groups: list[Scenario]) -> MethodFit:
    applies, exact, reason = True, True, ""
    for group in groups:
        fit = _refuse_objective(method, group) or method.fit(group)
        if not fit.applies or (exact and not fit.exact):
            applies, exact = fit.applies, False
            reason = f"{group.items[0].name}: {fit.reason}" if len(groups) > 1 else fit.reason
        if not applies:
            break
    return MethodFit(method.name, method.title, method.family.value, applies, exact, reason)


def _refuse_objective(method: Method, group: Scenario) -> Fit | None:
    if (group.fuzzy or group.goals) and not isinstance(method, StagedMethod):
        return refused(f"It cannot plan with {Feature.FUZZY if group.fuzzy else Feature.GOALS}.")
    return None
