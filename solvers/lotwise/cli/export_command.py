"""`lotwise export`."""

import argparse
from pathlib import Path

from lotwise.cli import window
from lotwise.cli.arguments import Commands, add_project_arguments, chosen_scenarios, non_negative, open_project
from lotwise.cli.progress import TerminalObserver
from lotwise.cli.streams import say
from lotwise.cli.text_table import printable
from lotwise.files.atomic import write_atomically
from lotwise.files.reports.order_list import orders_csv
from lotwise.files.reports.report import Report
from lotwise.files.symlinks import same_file
from lotwise.files.tables.numbers import DECIMAL_MARKS
from lotwise.files.tables.sources.delimited import DELIMITERS, named_delimiter
from lotwise.model import InputError, Scenario
from lotwise.model.errors import quoted
from lotwise.model.kinds import suggestion
from lotwise.result import Options

FORMATS = ("csv", "xlsx", "pdf", "png", "svg")


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "export",
        help="write the order list, a workbook, a PDF report or a chart",
        description="The ending of OUT decides: .csv is the order list, .xlsx a workbook, .pdf a report, and .png or "
        ".svg a chart. A scenario without a saved plan is solved first. Exits 1 if an item has no plan; the "
        "plans of the others are written all the same.",
    )
    add_project_arguments(parser)
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar="OUT", help="the file to write")
    add("--format", choices=FORMATS, help="if the ending of OUT does not say")
    add("--time-limit", type=non_negative, metavar="SECONDS", help="for solving")
    add("--decimal-mark", choices=DECIMAL_MARKS, default="point", help="before the decimals in CSV (point)")
    add(
        "--delimiter",
        metavar="CHARACTER",
        help=f"between the cells in CSV, or one of: {', '.join(DELIMITERS)} (comma; semicolon with a decimal comma)",
    )
    add("--chart", choices=("plan", "costs"), default="plan", help="which chart a picture shows (plan)")
    add("--item", metavar="NAME", help="the item of the plan chart; by default the first")
    add("--paper", choices=("a4", "letter"), default="a4", help="of the PDF report (a4)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    kind = arguments.format or output.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"{quoted(output.name)} must end in one of: {', '.join(f'.{name}' for name in FORMATS)}.")
    delimiter = None if arguments.delimiter is None else named_delimiter(arguments.delimiter)
    project = open_project(arguments.file, plans=True)
    if same_file(output, arguments.file):
        raise InputError("The export would replace the project itself. Give -o another name.")
    scenario, *others = chosen_scenarios(project, arguments.scenario)
    if others:
        say(f"Exporting {printable(quoted(scenario.name))}; --scenario picks another.")
    _item_position(scenario, arguments.item)  # A wrong name is told before any solving.
    result = project.results.get(scenario.name)
    if result is None or result.plan is None:
        from lotwise.solving import solve

        with TerminalObserver() as observer:
            result = solve(scenario, Options(time_limit=arguments.time_limit), observer)
    report = Report.of_planned_items(result, project.own_orders.get(scenario.name, {}))
    if report is None or arguments.item not in (None, *(item.name for item in report.scenario.items)):
        say(f"There is no plan to export. {printable(result.message or '')}".rstrip())
        return 1
    if report.by_hand:
        say(printable(report.verdict))
    if report.omission:
        say(printable(f"{report.omission} {result.message or ''}".rstrip()))
    item = _item_position(report.scenario, arguments.item)
    if kind == "csv":
        data = orders_csv(report, DECIMAL_MARKS[arguments.decimal_mark], delimiter=delimiter)
    elif kind == "xlsx":
        from lotwise.files.reports.workbook import workbook

        data = workbook(report)
    elif kind == "pdf":
        data = window.draw_report(report, arguments.paper)
    else:
        data = window.draw_chart(report, item if arguments.chart == "plan" else None, kind)
    write_atomically(output, data)
    return 1 if result.plan is None else 0


def _item_position(scenario: Scenario, name: str | None) -> int:
    names = [item.name for item in scenario.items]
    if name is not None and name not in names:
        raise InputError(f"There is no item named {quoted(name)}. {suggestion(name, names)}")
    return 0 if name is None else names.index(name)
