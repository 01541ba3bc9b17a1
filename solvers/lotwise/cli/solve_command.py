"""`lotwise solve`."""

import argparse
import json

from lotwise.cli.arguments import Commands, add_project_arguments, chosen_scenarios, non_negative, open_project
from lotwise.cli.progress import TerminalObserver
from lotwise.cli.result_text import describe
from lotwise.files.result_json import result_to_json
from lotwise.result import Options
from lotwise.search import DEFAULT_GAP
from lotwise.solving import solve


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "solve",
        help="find the best plan for each scenario",
        description="Exits 0 if every scenario has a plan, 1 if one has none, and 2 for bad input. "
        "Ctrl+C stops the search and prints the best plan so far.",
    )
    add_project_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the results for a program to read")
    parser.add_argument("--method", metavar="NAME", help="use this method; `lotwise methods` lists them")
    parser.add_argument("--time-limit", type=non_negative, metavar="SECONDS", help="for each scenario")
    parser.add_argument(
        "--gap", type=non_negative, default=DEFAULT_GAP, metavar="FRACTION", help="proof that counts as optimal (1e-6)"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    scenarios = chosen_scenarios(open_project(arguments.file), arguments.scenario)
    options = Options(method=arguments.method, time_limit=arguments.time_limit, gap=arguments.gap)
    printed, every_one_has_a_plan = [], True
    with TerminalObserver() as observer:
        for scenario in scenarios:
            result = solve(scenario, options, observer)
            every_one_has_a_plan &= result.audit is not None
            printed.append(json.dumps(result_to_json(result)) if arguments.json else describe(result))
    print(f'{{"scenarios": [{", ".join(printed)}]}}' if arguments.json else "\n\n".join(printed))
    return 0 if every_one_has_a_plan else 1
