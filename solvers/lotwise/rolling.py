"""`roll`, which moves a scenario on as if its plan had been followed."""

from lotwise.model import InputError, Scenario
from lotwise.model.kinds import Number
from lotwise.model.wording import counted
from lotwise.result import Result
from lotwise.solving import expect_scenario, solve
from lotwise.week.moving_on import move_on


def roll(scenario: Scenario, result: Result | None = None, *, periods: int = 1, keep_end: bool = False) -> Scenario:
    """The scenario so many periods later, after the plan of `result`, or else the best plan, has been followed."""
    expect_scenario(scenario)
    periods = checked_periods(scenario, periods, keep_end=keep_end)
    if result is not None and not (isinstance(result, Result) and result.scenario == scenario):
        raise InputError("expected a result of this very scenario.", "result")
    result = result or solve(scenario)
    if result.plan is None:
        raise InputError(f"It has no plan to follow. {result.message or ''}".strip()).owned_by(
            scenario.noun, scenario.name
        )
    return move_on(scenario, result.plan, periods, keep_end=keep_end).scenario


def checked_periods(scenario: Scenario, periods: object, *, keep_end: bool) -> int:
    """Refuses a move that the plan does not cover, before any time goes into solving."""
    try:
        count = int(Number(least=1, whole=True).clean(periods))
    except InputError as error:
        raise error.inside("periods") from None
    if count > scenario.horizon - keep_end:
        outcome = "none would be left" if keep_end else "its plan does not reach so far"
        problem = f"It has {counted(scenario.horizon, 'period')}, so {outcome}."
        raise InputError(problem).owned_by(scenario.noun, scenario.name)
    return count
