"""`lotwise import`."""

import argparse
import dataclasses
from itertools import starmap
from pathlib import Path

from lotwise.cli.arguments import Commands, chosen_scenarios, open_project
from lotwise.cli.import_flags import add_choices, as_flags, choices_from
from lotwise.cli.progress import TerminalObserver
from lotwise.cli.streams import say
from lotwise.cli.text_table import printable
from lotwise.files.project import EXTENSION, Project, save
from lotwise.files.tables.choices import Answer, Doubt, Question, Remembered, unwatched
from lotwise.files.tables.holding_rate import HoldingRate, split_span
from lotwise.files.tables.numbers import plain_signs, spelling, tidy
from lotwise.files.tables.reading import Reading
from lotwise.files.tables.remembering import recalled, with_answers
from lotwise.files.tables.scenarios import Costs, Imported, new_scenario, updated_scenario
from lotwise.files.tables.sources.source import open_source
from lotwise.files.tables.table import Table
from lotwise.model import InputError, Scenario
from lotwise.model.errors import quoted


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
    add("--ask-again", action="store_true", help="do without the answers that the project remembers for such a table")
    add("--order-cost", type=_amount, default=0, metavar="N", help="for each order of a new item")
    add(
        "--holding-cost",
        type=_holding,
        default=0,
        metavar="N",
        help="for each unit and period; 25%% is of the unit cost, for a year",
    )
    add("--unit-cost", type=_amount, default=0, metavar="N", help="for each unit bought")
    add_choices(parser)


def run(arguments: argparse.Namespace) -> int:
    output: Path | None = arguments.output
    if output and output.suffix.lower() != EXTENSION and output.is_file():
        raise InputError(f"{output} is not a project, so it is not replaced. Give -o a name that ends in {EXTENSION}.")
    project = open_project(arguments.into, plans=True) if arguments.into else None
    targets = chosen_scenarios(project, arguments.scenario) if project else ()
    if len(targets) > 1:
        raise InputError(f"The project has {len(targets)} scenarios. Name one with --scenario.")
    remembered = project.imports if project else ()
    reading, table, imported = _read(arguments, () if arguments.ask_again else remembered, next(iter(targets), None))

    if project:
        scenarios = tuple(imported.scenario if other is targets[0] else other for other in project.scenarios)
        results = {name: kept for name, kept in project.results.items() if name != targets[0].name}
        own_orders = dict(project.own_orders)
        if imported.moved_by and own_orders.pop(targets[0].name, {}):
            say("Orders that were changed by hand, but not pinned, were dropped as the scenario moved on.")
        project = dataclasses.replace(project, scenarios=scenarios, results=results, own_orders=own_orders)
    for note in (*imported.notes, *starmap(_assumption, reading.answers.items())):
        say(printable(note))
    if output:
        project = project or Project((imported.scenario,))
        save(dataclasses.replace(project, imports=with_answers(remembered, reading)), output)
    print(f"{printable(table.summary)}. " + (f"Saved as {output}." if output else "Add -o OUT.lotwise to save it."))
    return 0


def _read(
    arguments: argparse.Namespace, remembered: tuple[Remembered, ...], into: Scenario | None
) -> tuple[Reading, Table, Imported]:
    source, choices = open_source(arguments.file), choices_from(arguments)
    costs = Costs(arguments.order_cost, arguments.holding_cost, arguments.unit_cost)
    if (earlier := recalled(remembered, source, choices, unwatched)) and earlier != choices:
        flags = as_flags({name: value for name, value in earlier.stated.items() if name not in choices.stated})
        used = f"Used the answers that the project remembers for such a table: {printable(flags)}"
        say(f"{used}. --ask-again does without them.")
    reading = Reading(source, earlier or choices, into)
    try:
        with TerminalObserver() as observer:
            table = reading.read(lambda share: observer.show_share(share, "Reading the table"))
        if into:
            imported = updated_scenario(into, table, costs)
        else:
            imported = new_scenario(table, costs, arguments.scenario, choices.bucket or "period")
    except Question as question:
        raise _asking([*reading.unsettled, question]) from None
    except InputError as error:
        raise (_asking(reading.unsettled) if reading.unsettled else error) from None  # It may come of a wrong guess.
    if reading.unsettled:
        raise _asking(reading.unsettled)
    return reading, table, imported


def _asking(questions: list[Question]) -> InputError:
    paragraphs = []
    for question in questions:
        lines = [
            f"  {printable(as_flags(answer.changes))}    {printable(answer.meaning)}" for answer in question.answers
        ]
        if question.doubt is not Doubt.OPEN:
            lines[0] += " (likeliest)"
        paragraphs.append("\n".join([f"{printable(question.problem)} Add one of:", *lines]))
    return InputError("\n".join(paragraphs))


def _assumption(question: Question, taken: Answer) -> str:
    others = [answer for answer in question.answers if answer is not taken]
    hint = f" Otherwise add {' or '.join(as_flags(other.changes) for other in others[:3])}." if others else ""
    return question.assuming(taken) + hint


def _amount(text: str) -> float:
    spelled = spelling(text)
    if spelled.ambiguous and "," in text:
        raise argparse.ArgumentTypeError(f"write {spelled.with_point:.15g} or {spelled.with_comma:.15g} for {text}")
    if (value := spelled.value(".")) is None or value < 0 or spelled.percent:
        raise argparse.ArgumentTypeError(f"{quoted(text)} is not an amount of 0 or more")
    return tidy(value)


def _holding(text: str) -> float | HoldingRate:
    figure, span = split_span(text)
    if not spelling(figure).percent:
        return _amount(text)
    return HoldingRate(_amount(plain_signs(figure).replace("%", "")) / 100, span or "year")
