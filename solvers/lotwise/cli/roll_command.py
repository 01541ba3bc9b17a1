"""`lotwise roll`."""

import argparse
from dataclasses import replace
from pathlib import Path

from lotwise.cli.arguments import Commands, add_project_arguments, chosen_scenarios, non_negative, open_project
from lotwise.cli.progress import TerminalObserver
from lotwise.cli.streams import say
from lotwise.cli.text_table import printable
from lotwise.files.project import Project, save
from lotwise.model import Scenario
from lotwise.model.errors import quoted
from lotwise.own_plan import whole_own_plan
from lotwise.plan import Plan
from lotwise.result import Options
from lotwise.rolling import checked_periods
from lotwise.solving import solve
from lotwise.week.moving_on import move_on


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "roll",
        help="move on to a later period, as if the plan had been followed",
        description="A scenario without a saved plan is solved first. Exits 1, and writes nothing, if one has no plan.",
    )
    add_project_arguments(parser)
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar="OUT", help="the project to write, which may be FILE")
    add("--periods", type=int, default=1, metavar="N", help="how many periods have passed (1)")
    add("--keep-end", action="store_true", help="let the horizon shrink, rather than add periods at its end")
    add("--time-limit", type=non_negative, metavar="SECONDS", help="for solving each scenario")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    project, moved = open_project(arguments.file, plans=True), {}
    scenarios = chosen_scenarios(project, arguments.scenario)
    for scenario in scenarios:
        checked_periods(scenario, arguments.periods, keep_end=arguments.keep_end)
    for scenario in scenarios:
        if (plan := _plan_to_follow(project, scenario, arguments.time_limit)) is None:
            return 1
        moved[scenario.name] = move_on(scenario, plan, arguments.periods, keep_end=arguments.keep_end).scenario
    rolled = replace(
        project,
        scenarios=tuple([moved.get(scenario.name, scenario) for scenario in project.scenarios]),
        results={name: result for name, result in project.results.items() if name not in moved},
        own_orders={name: orders for name, orders in project.own_orders.items() if name not in moved},
    )
    save(rolled, arguments.output)
    return 0


def _plan_to_follow(project: Project, scenario: Scenario, time_limit: float | None) -> Plan | None:
    """The saved plan or else the best, with the orders that were changed by hand."""
    if (result := project.results.get(scenario.name)) is None:
        with TerminalObserver() as observer:
            result = solve(scenario, Options(time_limit=time_limit), observer)
    plan = whole_own_plan(scenario, project.own_orders.get(scenario.name, {}), result)
    if plan is None:
        say(f"{printable(quoted(scenario.name))} has no plan to follow. {printable(result.message or '')}".rstrip())
    return plan
