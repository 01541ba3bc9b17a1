"""`lotwise import`."""

import argparse
import csv
import dataclasses
import shlex
import sys
from pathlib import Path
from typing import get_args

from lotwise.cli.arguments import Commands, chosen_scenarios, open_project
from lotwise.cli.progress import TerminalObserver
from lotwise.cli.text_table import printable
from lotwise.files.project import EXTENSION, Project, save
from lotwise.files.tables.choices import Answer, Bucket, Choices, DateOrder, Question, Shape, Weekday
from lotwise.files.tables.holding_rate import HoldingRate, split_span
from lotwise.files.tables.numbers import DecimalMark, plain_signs, spelling
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.scenarios import Costs, new_scenario, updated_scenario
from lotwise.files.tables.sources.delimited import DELIMITERS
from lotwise.files.tables.sources.source import open_source
from lotwise.model import InputError
from lotwise.model.errors import quoted

DECIMAL_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ","}


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "import",
        help="make a project from a spreadsheet, or update one",
        description="Reads demand, details of items, or both. Whatever is not stated is worked out from the table; "
        "where that is not possible, the message names the flag that settles it. A COLUMN is a heading or a letter.",
    )
    parser.add_argument("file", type=Path, metavar="FILE", help="a CSV, TSV, xlsx, xls or ods file")
    parser.set_defaults(run=run)

    add = parser.add_argument_group("the project").add_argument
    add("-o", "--output", type=Path, metavar="OUT.lotwise", help="the project to write; without it, only a preview")
    add("--into", type=Path, metavar="PROJECT", help="start from this project, and keep what the table does not say")
    add("--scenario", metavar="NAME", help="the scenario to update, or the name of the new one")
    add("--order-cost", type=_amount, default=0, metavar="N", help="for each order of a new item")
    add(
        "--holding-cost",
        type=_holding,
        default=0,
        metavar="N",
        help="for each unit and period; 25%% is of the unit cost, for a year",
    )
    add("--unit-cost", type=_amount, default=0, metavar="N", help="for each unit bought")

    add = parser.add_argument_group("the table").add_argument
    add("--sheet", metavar="NAME", help="a workbook's sheet, by name or number")
    add("--header-row", type=_row, metavar="ROW", help="the row of headings; 0 if there is none")
    add("--layout", type=Shape, choices=list(Shape), help="which way the table runs")
    add("--item", metavar="COLUMN", help="the column that names the items")
    add("--date", metavar="COLUMN", help="the column of dates or periods")
    quantities = parser.add_argument_group("the quantities").add_mutually_exclusive_group().add_argument
    quantities("--quantity", metavar="COLUMN", help="the column of quantities in a list")
    quantities("--count-rows", action="store_true", help="each row is one unit, as in a till log")
    quantities("--columns", type=_names, metavar="A,B", help="which columns are items (with items down: periods)")

    add = parser.add_argument_group("the periods").add_argument
    add("--bucket", type=str.lower, choices=get_args(Bucket), help="sum into these periods")
    add(
        "--week-start",
        type=str.lower,
        choices=get_args(Weekday),
        metavar="DAY",
        help="the first day of a week (monday)",
    )

    add = parser.add_argument_group("how it is written").add_argument
    add("--date-order", type=str.lower, choices=get_args(DateOrder), help="the order of day, month and year in 1/2/26")
    add("--decimal-mark", choices=DECIMAL_MARKS, help="the mark before decimals, which settles 1,234")
    add(
        "--delimiter", metavar="CHARACTER", help=f"between the cells of a text file, or one of: {', '.join(DELIMITERS)}"
    )
    add("--encoding", metavar="NAME", help="of a text file, such as cp1250")

    add = parser.add_argument_group("what to leave out").add_argument
    add("--skip-returns", action="store_true", help="leave out negative quantities instead of taking them off")
    add("--skip-unreadable", action="store_true", help="leave out cells and rows that cannot be read, and list them")
    add("--keep-totals", action="store_true", help='keep rows that look like totals, such as an item named "Total"')


def run(arguments: argparse.Namespace) -> int:
    output: Path | None = arguments.output
    if output and output.suffix.lower() != EXTENSION and output.is_file():
        raise InputError(f"{output} is not a project, so it is not replaced. Give -o a name that ends in {EXTENSION}.")
    project = open_project(arguments.into, plans=True) if arguments.into else None
    targets = chosen_scenarios(project, arguments.scenario) if project else ()
    if len(targets) > 1:
        raise InputError(f"The project has {len(targets)} scenarios. Name one with --scenario.")
    stated = {field.name: getattr(arguments, field.name) for field in dataclasses.fields(Choices)}
    choices = dataclasses.replace(Choices(**stated), decimal_mark=DECIMAL_MARKS.get(arguments.decimal_mark))
    costs = Costs(arguments.order_cost, arguments.holding_cost, arguments.unit_cost)
    try:
        with TerminalObserver() as observer:
            reading = Reading(open_source(arguments.file), choices, targets[0] if targets else None)
            table = reading.read(lambda share: observer.show_share(share, "Reading the table"))
        if targets:
            imported = updated_scenario(targets[0], table, costs)
        else:
            imported = new_scenario(table, costs, arguments.scenario, choices.bucket or "period")
    except Question as question:
        flags = "".join(f"\n  {_flag(answer)}    {printable(answer.meaning)}" for answer in question.answers)
        raise InputError(f"{printable(question.problem)} Add one of:{flags}") from None

    if project:
        scenarios = tuple(imported.scenario if other is targets[0] else other for other in project.scenarios)
        results = {name: kept for name, kept in project.results.items() if name != targets[0].name}
        project = dataclasses.replace(project, scenarios=scenarios, results=results)
    else:
        project = Project((imported.scenario,))
    for note in imported.notes:
        print(f"lotwise: {printable(note)}", file=sys.stderr)
    if output:
        save(project, output)
    print(f"{printable(table.summary)}. " + (f"Saved as {output}." if output else "Add -o OUT.lotwise to save it."))
    return 0


def _flag(answer: Answer) -> str:
    flag = f"--{answer.choice.replace('_', '-')}"
    if isinstance(answer.value, bool):
        return flag
    if answer.choice == "decimal_mark":
        return f"{flag} {'point' if answer.value == '.' else 'comma'}"
    return f"{flag} {shlex.quote(printable(answer.value))}"


def _amount(text: str) -> float:
    spelled = spelling(text)
    if spelled.ambiguous and "," in text:
        raise argparse.ArgumentTypeError(f"write {spelled.with_point:.15g} or {spelled.with_comma:.15g} for {text}")
    if (value := spelled.value(".")) is None or value < 0 or spelled.percent:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not an amount of 0 or more")
    return int(value) if value.is_integer() else value


def _holding(text: str) -> float | HoldingRate:
    figure, span = split_span(text)
    if not spelling(figure).percent:
        return _amount(text)
    return HoldingRate(_amount(plain_signs(figure).replace("%", "")) / 100, span or "year")


def _row(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not a row number")
    return int(text)


def _names(text: str) -> tuple[str, ...]:
    """Quotes protect a heading that has a comma."""
    row = next(csv.reader([" ".join(text.splitlines())], skipinitialspace=True), [])
    return tuple(name.strip() for name in row if name.strip())
