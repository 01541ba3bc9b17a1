"""`lotwise model`."""

import argparse
from pathlib import Path

from lotwise.cli.arguments import Commands, add_project_arguments, chosen_scenarios, open_project
from lotwise.cli.streams import say
from lotwise.cli.text_table import printable
from lotwise.engine.reduction import Reduction
from lotwise.files.atomic import write_atomically
from lotwise.files.symlinks import same_file
from lotwise.milp.general.export import MODEL_FORMATS, caveats, model_file
from lotwise.model import InputError
from lotwise.model.errors import quoted


def add_to(commands: Commands) -> None:
    parser = commands.add_parser("model", help="write a scenario's mixed-integer model for another solver")
    add_project_arguments(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT", help="ends in .lp or .mps")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    output: Path = arguments.output
    kind = output.suffix.lower().removeprefix(".")
    if kind not in MODEL_FORMATS:
        raise InputError(f"{quoted(output.name)} must end in .lp or .mps.")
    scenario, *others = chosen_scenarios(open_project(arguments.file), arguments.scenario)
    if same_file(output, arguments.file):
        raise InputError("The model would replace the project itself. Give -o another name.")
    write_atomically(output, model_file(Reduction(scenario).problem if scenario.best_effort else scenario, kind))
    notes = [f"Wrote {printable(quoted(scenario.name))}; --scenario picks another."] if others else []
    if scenario.best_effort:
        notes.append("Best effort is left out, but for what is short or outside the limits whatever is ordered.")
    for note in notes + caveats(scenario):
        say(note)
    return 0
