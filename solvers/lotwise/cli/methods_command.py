"""`lotwise methods`."""

import argparse
import json

from lotwise.cli.arguments import Commands, add_project_arguments, chosen_scenarios, open_project
from lotwise.cli.text_table import printable, table
from lotwise.model import Scenario
from lotwise.solving import list_methods


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("methods", help="list the methods that apply to each scenario")
    add_project_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the list for a program to read")
    parser.add_argument("--all", action="store_true", help="in the table, say why each other method does not apply")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    scenarios = chosen_scenarios(open_project(arguments.file), arguments.scenario)
    if arguments.json:
        print(json.dumps({"scenarios": [_as_json(scenario) for scenario in scenarios]}))
    else:
        print("\n\n".join(_as_text(scenario, every=arguments.all) for scenario in scenarios))
    return 0


def _as_json(scenario: Scenario) -> dict[str, object]:
    methods = [{"name": fit.name, "exact": fit.exact} for fit in list_methods(scenario) if fit.applies]
    return {"name": scenario.name, "methods": methods}


def _as_text(scenario: Scenario, *, every: bool) -> str:
    fits = list_methods(scenario)
    rows = [(fit.name, "yes" if fit.exact else "no", fit.title) for fit in fits if fit.applies]
    lines = [printable(scenario.name), table(("Method", "Exact", "What it is"), rows)]
    if every:
        lines += ["", table(("Does not apply", "Why"), [(fit.name, fit.reason) for fit in fits if not fit.applies])]
    return "\n".join(lines)
